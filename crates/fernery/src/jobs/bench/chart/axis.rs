//! From values to places along the side of a panel, with round numbers to label it.

/// A range of values, and those that are labelled.
#[derive(Clone, Debug)]
pub(super) struct Axis {
    pub low: f64,
    pub high: f64,
    pub ticks: Vec<f64>,
    is_logarithmic: bool,
}

impl Axis {
    /// From zero to the first round number that is no less than `most`.
    pub fn linear(most: f64) -> Self {
        let decade = libm::exp10(libm::log10(most / 7.0).floor());
        let steps = [1.0, 2.0, 5.0].map(|factor| factor * decade);
        let step = steps.into_iter().find(|step| most <= 7.0 * step).unwrap_or(10.0 * decade);
        let count = (most / step).ceil().clamp(1.0, 8.0) as u8;
        let ticks = (0..=count).map(|index| f64::from(index) * step).collect();
        Self { low: 0.0, high: f64::from(count) * step, ticks, is_logarithmic: false }
    }

    /// From the round number below `least` to that above `most`, with equal ratios equally long.
    pub fn logarithmic(least: f64, most: f64) -> Self {
        let factors: &[f64] = if most / least > 2000.0 { &[1.0] } else { &[1.0, 2.0, 5.0] };
        let in_decade = |power: i8| factors.iter().map(move |f| f * libm::exp10(power.into()));
        let round = Vec::from_iter((-40..=40).flat_map(in_decade));
        let first = round.iter().rposition(|&tick| tick <= least).unwrap_or(0);
        let last = round.iter().position(|&tick| tick >= most).unwrap_or(round.len() - 1);
        let first = first.min(last.max(1) - 1);
        let ticks = round[first..=last.max(1)].to_vec();
        Self { low: ticks[0], high: ticks[ticks.len() - 1], ticks, is_logarithmic: true }
    }

    /// For up to `most` threads, with a little room at the ends. Cores come in powers of two, and
    /// so do the steps.
    pub fn threads(most: usize, is_logarithmic: bool) -> Self {
        let step = most.div_ceil(10).next_power_of_two();
        let is_tick = |count: &usize| match is_logarithmic {
            true => count.is_power_of_two(),
            false => *count == 1 || count.is_multiple_of(step),
        };
        let ticks = (1..=most).filter(is_tick).map(|count| count as f64).collect();
        let most = most as f64;
        let (low, high) =
            if is_logarithmic { (0.85, most / 0.85) } else { (0.0, most + (0.03 * most).max(0.3)) };
        Self { low, high, ticks, is_logarithmic }
    }

    /// How far along the axis `value` is, from 0 to 1. A value beyond an end stays at that end.
    pub fn share(&self, value: f64) -> f64 {
        let scaled = |value: f64| if self.is_logarithmic { libm::log(value) } else { value };
        let share = (scaled(value) - scaled(self.low)) / (scaled(self.high) - scaled(self.low));
        if share.is_nan() { 0.0 } else { share.clamp(0.0, 1.0) }
    }
}

/// A round `value` with a prefix and no needless zeros, such as `1.5G`.
pub(super) fn label(value: f64) -> String {
    let prefixes = [(1e12, "T"), (1e9, "G"), (1e6, "M")];
    let found = prefixes.into_iter().find(|&(unit, _)| value >= 0.999 * unit);
    let (unit, prefix) = found.unwrap_or(if value >= 9999.0 { (1e3, "k") } else { (1.0, "") });
    format!("{}{prefix}", crate::units::short_decimal(value / unit))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn labels(axis: &Axis) -> String {
        Vec::from_iter(axis.ticks.iter().copied().map(label)).join(" ")
    }

    #[test]
    fn axes_hold_their_values_and_stop_at_round_numbers() {
        assert_eq!(labels(&Axis::linear(2.3e9)), "0 500M 1G 1.5G 2G 2.5G");
        assert_eq!(labels(&Axis::linear(1.0)), "0 0.2 0.4 0.6 0.8 1");
        assert_eq!(labels(&Axis::logarithmic(0.9, 70.0)), "0.5 1 2 5 10 20 50 100");
        assert_eq!(labels(&Axis::logarithmic(1.0, 1.0)), "0.5 1");
        assert_eq!(labels(&Axis::threads(3, false)), "1 2 3");
        assert_eq!(labels(&Axis::threads(64, false)), "1 8 16 24 32 40 48 56 64");
        assert_eq!(labels(&Axis::threads(20, true)), "1 2 4 8 16");
        assert_eq!(Axis::linear(4.0).share(1.0), 0.25);
        assert!((Axis::logarithmic(1.0, 100.0).share(10.0) - 0.5).abs() < 1e-12);
    }
}
