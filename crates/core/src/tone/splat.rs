//! Splatting: spreading a cell's sums over a disc of its neighbours.
//!
//! It has two uses. A dot is a flat disc of fixed size, and in density estimation the disc is a
//! Gaussian. This file says what a splat is, and a `Brush` adds it quickly.

/// A disc of weights. Each is the product of one for its row and one for its column, so a disc of
/// any size is stored in two short arrays.
pub(super) struct Splat {
    /// The weight at each offset along an axis, from `-reach` to `reach`.
    profile: Vec<f32>,
    /// For each row's distance from the centre, the greatest offset inside the disc.
    half_widths: Vec<i32>,
    /// The factor that makes the weights sum to 1.
    norm: f32,
}

impl Splat {
    /// A disc of `radius` cells. It is drawn out to `reach` cells from its centre, but scaled so
    /// that its weights sum to 1 out to `counted`. flam3 lets the two differ.
    pub fn new(radius: f64, reach: i32, counted: i32, weight: impl Fn(f64) -> f64) -> Self {
        let half_width = |row: i32| (radius * radius - f64::from(row * row)).max(0.0).sqrt() as i32;
        let counted = counted.min(radius as i32);
        let weights: Vec<f64> = (0..=counted).map(|offset| weight(offset.into())).collect();
        let at = |offset: i32| weights[offset.unsigned_abs() as usize];
        let row_sum = |half: i32| (-half..=half).map(at).sum::<f64>();
        let total: f64 =
            (-counted..=counted).map(|row| at(row) * row_sum(half_width(row).min(counted))).sum();
        Self {
            profile: (-reach..=reach).map(|offset| at(offset) as f32).collect(),
            half_widths: (0..=reach).map(|row| half_width(row).min(reach)).collect(),
            norm: (1.0 / total) as f32,
        }
    }

    /// A flat disc.
    pub fn dot(radius: f64) -> Self {
        Self::new(radius, radius as i32, radius as i32, |_| 1.0)
    }

    #[inline(always)]
    pub fn reach(&self) -> i32 {
        self.half_widths.len() as i32 - 1
    }

    /// The cells in the square around the disc.
    #[inline(always)]
    pub fn area(&self) -> usize {
        self.profile.len() * self.profile.len()
    }

    /// The factor of the row at this `offset` from the centre.
    pub fn row_weight(&self, offset: i32) -> f32 {
        self.norm * self.column_weight(offset)
    }

    /// The factor of the column at this `offset` from the centre.
    pub fn column_weight(&self, offset: i32) -> f32 {
        let index = usize::try_from(offset + self.reach()).ok();
        index.and_then(|index| self.profile.get(index)).copied().unwrap_or(0.0)
    }

    /// The number of rows that the column at this `offset` has, from the centre down.
    pub fn depth(&self, offset: i32) -> usize {
        self.half_widths.partition_point(|&half| half >= offset.abs())
    }

    /// Adds `sums`, spread about a cell, to `buffer`: the slow, readable twin of a brush.
    #[cfg(test)]
    pub fn add_to(&self, sums: [f32; 4], x: i32, y: i32, buffer: &mut super::buffer::CellBuffer) {
        for down in -self.reach()..=self.reach() {
            let half = self.half_widths[down.unsigned_abs() as usize];
            for across in -half..=half {
                let (column, row) = (x + across, y + down);
                if buffer.rect.contains(column, row) {
                    let cell = &mut buffer.row_mut(row, column..column + 1)[0];
                    for (total, sum) in cell.iter_mut().zip(sums) {
                        *total += sum * self.row_weight(down) * self.column_weight(across);
                    }
                }
            }
        }
    }
}
