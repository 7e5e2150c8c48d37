//! Telling plain odds from cumulative ones, which many programs store instead.

use crate::formats::ParseError;
use crate::formats::number::exact;
use crate::formats::weights::StatedMap;

/// The weight of each of `maps`, if all have one.
pub(super) fn of(maps: &[StatedMap]) -> Option<Vec<f64>> {
    maps.iter().map(|stated| stated.weighted.then_some(stated.map.weight)).collect()
}

/// Whether `numbers` could be probabilities or percentages: they are above 0 and sum to 1 or 100,
/// give or take the rounding of 0.33 + 0.33 + 0.33.
pub(super) fn sum_to_whole(numbers: &[f64]) -> bool {
    numbers.iter().all(|&number| number > 0.0) && is_whole(numbers.iter().sum(), 0.025)
}

fn is_whole(number: f64, tolerance: f64) -> bool {
    [1.0, 100.0].iter().any(|whole| (number / whole - 1.0).abs() < tolerance)
}

/// Whether `odds` climb to 1 or to 100, as a running sum does.
pub(super) fn look_cumulative(odds: &[f64]) -> bool {
    let [first, .., last] = *odds else { return false };
    odds.is_sorted()
        && first < last
        && is_whole(last, 0.005)
        && odds.iter().sum::<f64>() > 1.005 * last
}

pub(super) fn check_not_cumulative(maps: &[StatedMap]) -> Result<(), ParseError> {
    match maps.last() {
        Some(last) if of(maps).is_some_and(|odds| look_cumulative(&odds)) => Err(ParseError::at(
            last.line,
            format_args!(
                "the odds climb to {}, so they may be cumulative; in a header row, name their \
                 column \"cumulative\" or \"weight\"",
                exact(last.map.weight)
            ),
        )),
        _ => Ok(()),
    }
}

/// Turns cumulative odds into plain ones.
pub(super) fn take_differences(maps: &mut [StatedMap]) -> Result<(), ParseError> {
    let mut sum_before = 0.0;
    for stated in maps {
        let sum = stated.map.weight;
        if !stated.weighted || sum < sum_before {
            let message = "cumulative odds must be on every row, and must never fall";
            return Err(ParseError::at(stated.line, message));
        }
        stated.map.weight = sum - sum_before;
        sum_before = sum;
    }
    Ok(())
}
