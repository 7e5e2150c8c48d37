//! One piece: where its points land, and which colours they can have.

use crate::geometry::Rect;
use crate::histogram::Tally;
use crate::simd::{Real, Word};

/// The attractor's image under one word of maps.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Piece {
    /// The cells that it can hit.
    pub rect: Rect,
    /// From a walker's coordinates to cells, counted from the corner of `rect`.
    pub to_cells: [f32; 6],
    /// From a walker's colour to its layer: a factor and an addend.
    pub to_layer: [f32; 2],
    /// The colour-table entry of its first layer.
    pub first_entry: u32,
    /// The number of consecutive entries that it can use. Its tally has a layer of counts for each.
    pub layers: u32,
    /// Its share of the invariant measure.
    pub mass: f64,
}

impl Piece {
    /// The most counts in a tally that stays in a core's own cache.
    pub const SMALL: u64 = Tally::NARROW - 1;
    /// The most counts in any tally. Larger pieces go through bins.
    pub const LARGE: u64 = 1 << 21;

    /// Stands in when nothing is in view. It lies above every grid, so it is never walked.
    pub const NOWHERE: Self = Self {
        rect: Rect { left: 0, top: i32::MIN, right: 1, bottom: i32::MIN + 1 },
        to_cells: [0.0; 6],
        to_layer: [0.0; 2],
        first_entry: 0,
        layers: 1,
        mass: 1.0,
    };

    /// The counts that its tally needs.
    pub fn volume(&self) -> u64 {
        self.rect.area().saturating_mul(self.layers.into())
    }

    /// The index in its tally of a column, row and layer.
    #[inline(always)]
    pub fn place<W: Word>(&self, [column, row, layer]: [W; 3]) -> W {
        let (width, area) =
            (row.splat(self.rect.width() as u32), row.splat(self.rect.area() as u32));
        layer.wrapping_mul(area).wrapping_add(row.wrapping_mul(width)).wrapping_add(column)
    }

    /// The layer of a walker with this blended `color`.
    #[inline(always)]
    pub fn layer<V: Real>(&self, color: V) -> V::Word {
        let [factor, addend] = self.to_layer;
        let layer = color.mul_add(color.splat(factor), color.splat(addend));
        layer.greater(color.splat(0.0)).lesser(color.splat((self.layers - 1) as f32)).to_int()
    }

    pub fn is_small(&self) -> bool {
        self.volume() <= Self::SMALL
    }
}
