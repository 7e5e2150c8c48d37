//! The cells and the colour-table entries that some words can hit.

use crate::geometry::{Affine, Bounds, Point, Rect};
use crate::walk::plotter::{FAR, cell_index};

/// A rectangle of cells for each of a run of entries. It is also the shape of a tally.
#[derive(Clone, Copy)]
pub(super) struct Reach {
    pub cells: Rect,
    pub first_entry: u32,
    pub last_entry: u32,
}

impl Reach {
    /// The reach of the points within `bounds` after each of the `maps` in turn, with the entries
    /// between these two. Points that may be infinite or far out can reach every cell.
    ///
    /// It needs no margin for rounding. A rounded product or sum never falls as an operand grows,
    /// so the rounded image of a point lies between the rounded images of the corners.
    pub fn new(bounds: Option<Bounds>, maps: [&Affine; 2], [one, other]: [u32; 2]) -> Self {
        let bounds = maps.into_iter().fold(bounds, |bounds, map| image(bounds?, map));
        let near = bounds.filter(|bounds| bounds.corners().iter().all(|side| side.abs() < FAR));
        let corners = near.map_or([-FAR, -FAR, FAR, FAR].map(|side| side as i32), |bounds| {
            bounds.corners().map(|side| cell_index(side) as i32)
        });
        let [left, top, right, bottom] = corners;
        Self {
            cells: Rect::new(left..right + 1, top..bottom + 1),
            first_entry: one.min(other),
            last_entry: one.max(other),
        }
    }

    pub fn union(self, other: Self) -> Self {
        let (a, b) = (self.cells, other.cells);
        let columns = a.left.min(b.left)..a.right.max(b.right);
        Self {
            cells: Rect::new(columns, a.top.min(b.top)..a.bottom.max(b.bottom)),
            first_entry: self.first_entry.min(other.first_entry),
            last_entry: self.last_entry.max(other.last_entry),
        }
    }

    /// The number of its entries.
    pub fn layers(self) -> u32 {
        self.last_entry - self.first_entry + 1
    }

    /// The counts in a tally of this shape.
    pub fn volume(self) -> u64 {
        self.cells.area().saturating_mul(self.layers().into())
    }

    /// The place in such a tally of a hit that is within reach.
    #[inline(always)]
    pub fn index(self, column: i32, row: i32, entry: u32) -> u32 {
        let (x, y) = ((column - self.cells.left) as u32, (row - self.cells.top) as u32);
        (entry - self.first_entry) * self.cells.area() as u32 + y * self.cells.width() as u32 + x
    }
}

/// The bounds of the images of the corners, if all are finite.
fn image(Bounds { min, max }: Bounds, map: &Affine) -> Option<Bounds> {
    let corners = [min, Point::new(min.x, max.y), Point::new(max.x, min.y), max];
    let corners = corners.map(|corner| map.apply(corner));
    let is_finite = corners.iter().all(|corner| corner.x.is_finite() && corner.y.is_finite());
    is_finite.then(|| Bounds::around(corners))
}
