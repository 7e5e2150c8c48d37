//! Affine maps of space, whose third coordinate is called the depth.

use std::array::from_fn;
use std::f64::consts::TAU;

use super::plane::Affine;

/// The coefficients that an [`Affine`] of the plane lacks to be an [`Affine3`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct DepthTerms {
    /// The multiples of the depth that are added to x and to y.
    pub to_point: [f64; 2],
    /// The new depth: the factors of x, of y and of the depth, and a constant.
    pub row: [f64; 4],
}

impl DepthTerms {
    /// Those of a map that neither reads the depth nor changes it.
    pub const NONE: Self = Self { to_point: [0.0; 2], row: [0.0, 0.0, 1.0, 0.0] };

    /// Whether they take some point off the plane.
    pub fn lifts(&self) -> bool {
        [self.row[0], self.row[1], self.row[3]] != [0.0; 3]
    }

    /// Whether they let the depth move x or y.
    pub fn shows_depth(&self) -> bool {
        self.to_point != [0.0; 2]
    }
}

/// An affine map of space.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Affine3 {
    /// For the new x, y and depth in turn: the factors of x, of y and of the depth, and a constant.
    pub rows: [[f64; 4]; 3],
}

impl From<Affine> for Affine3 {
    fn from(plane: Affine) -> Self {
        Self::from_parts(plane, DepthTerms::NONE)
    }
}

impl Affine3 {
    /// The map that moves nothing.
    pub const IDENTITY: Self = Self::from_parts(Affine::IDENTITY, DepthTerms::NONE);

    /// The map with this `matrix`, given by rows, which then adds `offset`.
    pub fn new(matrix: [[f64; 3]; 3], offset: [f64; 3]) -> Self {
        Self { rows: from_fn(|i| [matrix[i][0], matrix[i][1], matrix[i][2], offset[i]]) }
    }

    /// The map of the `plane`, completed by `terms`.
    pub const fn from_parts(plane: Affine, terms: DepthTerms) -> Self {
        let (Affine { a, b, c, d, e, f }, [to_x, to_y]) = (plane, terms.to_point);
        Self { rows: [[a, b, to_x, e], [c, d, to_y, f], terms.row] }
    }

    /// What [`Self::from_parts`] takes.
    pub const fn parts(&self) -> (Affine, DepthTerms) {
        let [[a, b, to_x, e], [c, d, to_y, f], row] = self.rows;
        (Affine { a, b, c, d, e, f }, DepthTerms { to_point: [to_x, to_y], row })
    }

    /// The map that does what `plane` does, to the two coordinates with these indices, and leaves
    /// the third alone.
    ///
    /// # Panics
    ///
    /// If an index is above 2.
    pub fn in_plane(plane: Affine, [i, j]: [usize; 2]) -> Self {
        let mut rows = Self::IDENTITY.rows;
        [rows[i][i], rows[i][j], rows[j][i], rows[j][j], rows[i][3], rows[j][3]] =
            plane.coefficients();
        Self { rows }
    }

    /// Scaling along the axes, about the origin.
    pub fn scaling([x, y, depth]: [f64; 3]) -> Self {
        Self::new([[x, 0.0, 0.0], [0.0, y, 0.0], [0.0, 0.0, depth]], [0.0; 3])
    }

    /// The linear part, by rows.
    pub fn matrix(&self) -> [[f64; 3]; 3] {
        self.rows.map(|[x, y, depth, _]| [x, y, depth])
    }

    /// The image of the origin.
    pub fn offset(&self) -> [f64; 3] {
        self.rows.map(|row| row[3])
    }

    /// The image of a point.
    pub fn apply(&self, [x, y, depth]: [f64; 3]) -> [f64; 3] {
        self.rows.map(|row| row[0] * x + row[1] * y + row[2] * depth + row[3])
    }

    /// The map that applies `inner` first and then `self`.
    pub fn after(&self, inner: &Self) -> Self {
        let columns = inner.columns();
        let matrix = self.matrix().map(|row| columns.map(|column| dot(row, column)));
        Self::new(matrix, self.apply(inner.offset()))
    }

    /// The factor by which volumes change; negative for a reflection.
    pub fn determinant(&self) -> f64 {
        determinant(self.matrix())
    }

    /// The singular values, from the greatest factor by which lengths change to the least. They are
    /// good to about seven digits of the greatest.
    pub fn stretches(&self) -> [f64; 3] {
        // Their squares are the eigenvalues of MᵀM. Less their mean, these are the roots of a cubic
        // with no square term, which are cosines.
        let columns = self.columns();
        let mut gram = columns.map(|left| columns.map(|right| dot(left, right)));
        let mean = (gram[0][0] + gram[1][1] + gram[2][2]) / 3.0;
        (0..3).for_each(|i| gram[i][i] -= mean);
        let spread = (gram.iter().map(|&row| dot(row, row)).sum::<f64>() / 6.0).sqrt();
        if spread == 0.0 {
            return [mean.sqrt(); 3];
        }
        let cosine = determinant(gram.map(|row| row.map(|entry| entry / spread))) / 2.0;
        let angle = libm::acos(cosine.clamp(-1.0, 1.0));
        let square = |phase: f64| mean + 2.0 * spread * libm::cos((angle + phase) / 3.0);
        [0.0, -TAU, TAU].map(|phase| square(phase).max(0.0).sqrt())
    }

    /// The point that the map leaves in place, if there is exactly one.
    pub fn fixed_point(&self) -> Option<[f64; 3]> {
        // This is Cramer's rule for (I − M) p = offset.
        let own = self.columns();
        let columns = from_fn(|j| from_fn(|i| f64::from(i == j) - own[j][i]));
        let point = from_fn(|j| {
            let mut replaced = columns;
            replaced[j] = self.offset();
            determinant(replaced) / determinant(columns) + 0.0
        });
        point.iter().all(|part| part.is_finite()).then_some(point)
    }

    fn columns(&self) -> [[f64; 3]; 3] {
        from_fn(|j| self.rows.map(|row| row[j]))
    }
}

fn dot(left: [f64; 3], right: [f64; 3]) -> f64 {
    left[0] * right[0] + left[1] * right[1] + left[2] * right[2]
}

fn determinant([[a, b, c], [d, e, f], [g, h, i]]: [[f64; 3]; 3]) -> f64 {
    a * (e * i - f * h) - b * (d * i - f * g) + c * (d * h - e * g)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn turn(degrees: f64, plane: [usize; 2]) -> Affine3 {
        Affine3::in_plane(Affine::rotation(degrees), plane)
    }

    fn assert_close(found: [f64; 3], expected: [f64; 3]) {
        let is_close = found.iter().zip(expected).all(|(a, b)| (a - b).abs() < 1e-7);
        assert!(is_close, "{found:?}, not {expected:?}");
    }

    #[test]
    fn turns_keep_the_stretches_and_the_volume_of_a_scaling() {
        for sides in [[3.0, 2.0, 0.5], [0.5; 3], [2.0, 2.0, 1.0], [2.0, 1.0, 1.0], [1.0, 0.0, 0.0]]
        {
            let inner = turn(20.0, [0, 1]).after(&turn(-70.0, [1, 2]));
            let map = turn(33.0, [2, 0]).after(&Affine3::scaling(sides)).after(&inner);
            assert_close(map.stretches(), sides);
            assert!((map.determinant() - sides.iter().product::<f64>()).abs() < 1e-12);
        }
    }

    #[test]
    fn a_fixed_point_stays_in_place() {
        let matrix = [[0.5, 0.1, -0.2], [0.3, -0.4, 0.1], [0.0, 0.6, 0.2]];
        let map = Affine3::new(matrix, [1.0, 2.0, 3.0]);
        let point = map.fixed_point().unwrap();
        assert_close(map.apply(point), point);
        assert_eq!(Affine3::IDENTITY.fixed_point(), None);
    }
}
