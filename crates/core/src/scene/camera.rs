//! Which part of the plane a picture shows.

use super::map::MAX_COORDINATE;
use super::projection::Projection;
use super::symmetry::Symmetry;
use crate::error::{Result, check_range};
use crate::geometry::{Affine, Affine3, Bounds, Point};

/// The view. What it leaves open is chosen so that the whole attractor shows, with a margin.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Camera {
    /// The point in the middle of the picture.
    pub center: Option<Point>,
    /// The width and height, in the plane's units, of a frame that is fitted into the picture
    /// without distortion.
    pub frame: Option<[f64; 2]>,
    /// Magnification of the frame: 2 shows half of its width.
    pub zoom: f64,
    /// Degrees by which the plane is turned about the centre, from its x axis towards its y axis.
    /// That is anticlockwise, unless [`y_down`](Self::y_down) is set.
    pub rotate: f64,
    /// Whether y grows downwards in the picture, as it does in flames.
    pub y_down: bool,
    /// The copies that are made of each point.
    pub symmetry: Symmetry,
    /// How space becomes the plane that the fields above frame.
    pub projection: Projection,
}

impl Default for Camera {
    fn default() -> Self {
        Self {
            center: None,
            frame: None,
            zoom: 1.0,
            rotate: 0.0,
            y_down: false,
            symmetry: Symmetry::default(),
            projection: Projection::default(),
        }
    }
}

impl Camera {
    /// Sets the centre and the frame to show `view`, and takes off any zoom.
    pub fn show(&mut self, view: Bounds) {
        self.center = Some(view.center());
        self.frame = Some([view.width(), view.height()]);
        self.zoom = 1.0;
    }

    /// Where the [`projection`](Self::projection) takes a point with this x, y and depth, without any
    /// blur, unless it is hidden behind the camera.
    pub fn project(&self, [x, y, depth]: [f64; 3]) -> Option<Point> {
        let Projection { height, yaw, bank, pitch, shift, perspective, shows_behind, .. } =
            self.projection;
        let turns =
            [(-yaw, [0, 1]), (bank, [2, 0]), (if self.y_down { pitch } else { -pitch }, [1, 2])];
        let turned = turns.into_iter().fold([x, y, depth - height], |point, (degrees, plane)| {
            Affine3::in_plane(Affine::rotation(degrees), plane).apply(point)
        });
        let [x, y, near] = std::array::from_fn(|i| turned[i] + shift[i]);
        let distance = 1.0 - perspective * near;
        (distance > 0.0 || (shows_behind && distance < 0.0))
            .then(|| Point::new(x / distance, y / distance))
    }

    pub(super) fn validate(&self) -> Result<()> {
        for coordinate in self.center.iter().flat_map(|center| [center.x, center.y]) {
            check_range(
                "a coordinate of the centre",
                coordinate,
                -MAX_COORDINATE..=MAX_COORDINATE,
            )?;
        }
        for (name, &extent) in
            ["the view's width", "the view's height"].iter().zip(self.frame.iter().flatten())
        {
            check_range(name, extent, 1e-30..=MAX_COORDINATE)?;
        }
        self.symmetry.validate()?;
        self.projection.validate()?;
        check_range("the zoom", self.zoom, 1e-9..=1e30)?;
        check_range("the rotation in degrees", self.rotate, -1e9..=1e9)
    }
}
