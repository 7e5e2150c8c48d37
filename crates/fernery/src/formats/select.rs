//! Picking one entry of a file that holds several.

use fernery_core::nearest_name;

use super::message::quoted;
use super::{Entry, ParseError};

/// The index of the entry that `which` stands for: its number from 1, or its name in any case.
pub fn select(entries: &[Entry], which: &str) -> Result<usize, ParseError> {
    let names: Vec<&str> = entries.iter().map(|entry| entry.name.as_str()).collect();
    select_name(&names, which)
}

/// [`select`] among any `names`, such as those of a file's palettes.
pub fn select_name(names: &[&str], which: &str) -> Result<usize, ParseError> {
    let (which, count) = (which.trim(), names.len());
    let lowercase = which.to_lowercase();
    // Numbers go first, because they reach every entry even where names repeat or are numbers.
    let index = which.parse().ok().filter(|n| (1..=count).contains(n)).map(|n: usize| n - 1);
    index
        .or_else(|| names.iter().position(|name| name.trim() == which))
        .or_else(|| names.iter().position(|name| name.trim().to_lowercase() == lowercase))
        .ok_or_else(|| {
            let advice = match nearest_name(which, names) {
                Some(nearest) if which.parse::<i64>().is_err() => {
                    format!("did you mean {}?", quoted(&nearest))
                }
                _ => format!("the file has {count}, numbered from 1"),
            };
            ParseError::new(format_args!("there is no entry {}; {advice}", quoted(which)))
        })
}

#[cfg(test)]
mod tests {
    use super::*;

    const NAMES: [&str; 5] = ["3", "Fern", "fern", "Érable rouge", "1999"];

    #[test]
    fn numbers_come_first_and_then_the_closest_case() {
        for (which, index) in [("3", 2), ("fern", 2), ("FERN", 1), ("éRABLE Rouge", 3), ("1999", 4)]
        {
            assert_eq!(select_name(&NAMES, which), Ok(index), "{which}");
        }
    }

    #[test]
    fn a_miss_comes_with_advice() {
        let message = |which| select_name(&NAMES, which).unwrap_err().to_string();
        assert_eq!(message("fren"), "there is no entry \"fren\"; did you mean \"Fern\"?");
        assert_eq!(message("0"), "there is no entry \"0\"; the file has 5, numbered from 1");
    }
}
