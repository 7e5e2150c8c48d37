//! Rectangles of cells or pixels.

use std::ops::Range;

/// The columns `left..right` of the rows `top..bottom`. The picture's top left is at zero, so a
/// margin has negative coordinates.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Rect {
    pub left: i32,
    pub top: i32,
    pub right: i32,
    pub bottom: i32,
}

impl Rect {
    pub fn new(columns: Range<i32>, rows: Range<i32>) -> Self {
        Self { left: columns.start, top: rows.start, right: columns.end, bottom: rows.end }
    }

    pub fn columns(self) -> Range<i32> {
        self.left..self.right
    }

    pub fn rows(self) -> Range<i32> {
        self.top..self.bottom
    }

    pub fn width(self) -> usize {
        self.columns().len()
    }

    pub fn height(self) -> usize {
        self.rows().len()
    }

    pub fn area(self) -> u64 {
        self.width() as u64 * self.height() as u64
    }

    pub fn is_empty(self) -> bool {
        self.left >= self.right || self.top >= self.bottom
    }

    pub fn contains(self, column: i32, row: i32) -> bool {
        self.columns().contains(&column) && self.rows().contains(&row)
    }

    /// The place of a cell when the rectangle is stored row by row.
    #[inline(always)]
    pub fn offset(self, column: i32, row: i32) -> usize {
        (row - self.top) as usize * self.width() + (column - self.left) as usize
    }

    /// What the two have in common, which may be empty.
    pub fn intersection(self, other: Self) -> Self {
        Self {
            left: self.left.max(other.left),
            top: self.top.max(other.top),
            right: self.right.min(other.right),
            bottom: self.bottom.min(other.bottom),
        }
    }

    pub fn intersects(self, other: Self) -> bool {
        !self.intersection(other).is_empty()
    }

    pub fn grown(self, by: i32) -> Self {
        Self::new(self.left - by..self.right + by, self.top - by..self.bottom + by)
    }

    pub fn scaled(self, by: i32) -> Self {
        Self::new(self.left * by..self.right * by, self.top * by..self.bottom * by)
    }
}
