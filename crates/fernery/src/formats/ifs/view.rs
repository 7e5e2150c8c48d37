//! The camera of an entry in space.

use fernery_core::scene::Projection;

/// How a 3D entry is seen, since a library holds no camera: from a little below and to one side,
/// with y upright. No two edges of a cube then hide each other.
pub(super) fn view_of_space() -> Projection {
    let mut projection = Projection::default();
    (projection.bank, projection.pitch) = (-20.0, 15.0);
    projection
}
