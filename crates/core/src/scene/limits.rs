//! The range of a camera's angles, lengths and factors.

use crate::error::{Result, check_range};

/// Products of a few such numbers still fit an `f32`.
pub(super) const LIMIT: f64 = 1e9;

/// Checks that each of the named `values` is within the [`LIMIT`], on either side of zero.
pub(super) fn check_signed(values: &[(&str, f64)]) -> Result<()> {
    values.iter().try_for_each(|&(name, value)| check_range(name, value, -LIMIT..=LIMIT))
}
