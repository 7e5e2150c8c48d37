//! The range of a sample, without its far outliers.

/// The range of `values`, cut to the middle 99% grown on each side by `allowance` of its length.
pub(super) fn spread(values: &mut [f64], allowance: f64) -> [f64; 2] {
    let Some(last) = values.len().checked_sub(1) else { return [-1.0, 1.0] };
    let [least, low, high, most] = [0, last / 200, last - last / 200, last]
        .map(|rank| *values.select_nth_unstable_by(rank, f64::total_cmp).1);
    let slack = allowance * (high - low);
    [least.max(low - slack), most.min(high + slack)]
}
