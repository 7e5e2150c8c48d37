//! Automatic exposure: which densities count as faint, and which as full.
//!
//! It is read from the percentiles of a small picture of the scene, as a camera's meter reads a few
//! points. The plan renders that picture.

/// Three densities of a scene, as shares of the measure per unit of area.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Exposure {
    /// The median over the area that is hit at all.
    pub typical: f64,
    /// What only a hundredth of that area exceeds.
    pub peak: f64,
    /// For a solid shape such as the dragon, a density just below that of its interior, so that
    /// anything fainter is known to be an edge. For other shapes it is 0.
    pub floor: f64,
}

impl Exposure {
    /// The exposure of a small picture whose pixels have these `weights`, in rows of `width`. One
    /// hit has the weight `unit`, and a weight of 1 stands for the density `per_weight`.
    pub fn of_weights(weights: &[f32], width: usize, unit: f64, per_weight: f64) -> Self {
        let mut hit: Vec<f32> = weights.iter().copied().filter(|&weight| weight > 0.0).collect();
        let [typical, peak] = [50, 99].map(|percent| percentile(&mut hit, percent).unwrap_or(unit));
        // A shape is solid if much of it is interior, and little of that is fainter than the
        // median. The dragon's `faint` is 0.9 of its median, and that of no other preset passes a
        // half.
        let mut interior = interior(weights, width);
        let has_interior = interior.len() > hit.len() / 10;
        let faint = percentile(&mut interior, 5).filter(|_| has_interior).unwrap_or(0.0);
        let floor = (4.0 * faint - 2.0 * typical).clamp(0.0, 0.8 * typical);
        let [typical, peak, floor] = [typical, peak, floor].map(|weight| weight * per_weight);
        Self { typical, peak, floor }
    }

    /// Below this density the logarithm is nearly straight, so thin areas fade out evenly.
    pub fn knee(&self) -> f64 {
        self.typical / 2.0
    }

    /// The factor on the logarithm that brings the peak to 1.
    pub fn gain(&self) -> f64 {
        1.0 / libm::log1p(self.peak / self.knee())
    }
}

fn percentile(values: &mut [f32], percent: usize) -> Option<f64> {
    let rank = (values.len().checked_sub(1)? * percent).div_ceil(100);
    Some((*values.select_nth_unstable_by(rank, f32::total_cmp).1).into())
}

/// The weights of the pixels that are well inside what is hit: in the middle of a full square.
fn interior(weights: &[f32], width: usize) -> Vec<f32> {
    const SQUARE: usize = 7;
    // `run` counts the pixels that are hit in an unbroken line to the left. For each column,
    // `heights` counts the unbroken rows above in which that run is as wide as the square.
    let (mut heights, mut found) = (vec![0; width], Vec::new());
    for (row, line) in weights.chunks(width).enumerate() {
        let mut run = 0;
        for (column, (&weight, height)) in line.iter().zip(&mut heights).enumerate() {
            run = if weight > 0.0 { run + 1 } else { 0 };
            *height = if run >= SQUARE { *height + 1 } else { 0 };
            if *height >= SQUARE {
                found.push(weights[(row - SQUARE / 2) * width + column - SQUARE / 2]);
            }
        }
    }
    found
}
