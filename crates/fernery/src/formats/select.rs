//! Picking one entry of a file that holds several.

use fernery_core::nearest_name;

use super::message::quoted;
use super::{Entry, ParseError};

/// The index of the entry that `which` stands for: its number from 1, its name in any letter case,
/// or a part of its name that no other name has.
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
    let exact = index
        .or_else(|| names.iter().position(|name| name.trim() == which))
        .or_else(|| names.iter().position(|name| name.trim().to_lowercase() == lowercase));
    if let Some(index) = exact {
        return Ok(index);
    }
    // A number just past the last entry is a slip, and must not pick the entry named "take 12".
    let is_entry_number =
        which.parse::<i64>().is_ok() && which.len() <= count.to_string().len() + 1;
    let has_part = |index: &usize| names[*index].to_lowercase().contains(&lowercase);
    let is_part = !which.is_empty() && !is_entry_number;
    let matches: Vec<usize> = (0..count).filter(|index| is_part && has_part(index)).collect();
    match matches[..] {
        [] => Err(no_match(names, which)),
        [index] => Ok(index),
        _ => Err(several_matches(names, which, &matches)),
    }
}

fn no_match(names: &[&str], which: &str) -> ParseError {
    let advice = match nearest_name(which, names) {
        Some(nearest) if which.parse::<i64>().is_err() => {
            format!("did you mean {}?", quoted(&nearest))
        }
        _ => format!("the file has {}, numbered from 1", names.len()),
    };
    ParseError::new(format_args!("there is no entry {}; {advice}", quoted(which)))
}

fn several_matches(names: &[&str], which: &str, matches: &[usize]) -> ParseError {
    const MAX_LISTED: usize = 6;
    let describe = |&index: &usize| format!("{} ({})", quoted(names[index]), index + 1);
    let listed: Vec<String> = matches.iter().take(MAX_LISTED).map(describe).collect();
    let more = if matches.len() > MAX_LISTED { " and more" } else { "" };
    ParseError::new(format_args!(
        "{} is in the names of {} entries: {}{more}; give more of a name, or its number",
        quoted(which),
        matches.len(),
        listed.join(", ")
    ))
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
    fn a_part_of_a_name_must_be_unique() {
        assert_eq!(select_name(&NAMES, "ROUGE"), Ok(3));
        assert_eq!(select_name(&NAMES, "999"), Ok(4));
        assert_eq!(select_name(&["fern leaf", "fern"], "fern"), Ok(1));
        assert!(select_name(&NAMES, "9").is_err() && select_name(&["only"], " ").is_err());
        let message = select_name(&NAMES, "ern").unwrap_err().to_string();
        assert!(message.contains("2 entries: \"Fern\" (2), \"fern\" (3);"), "{message}");
    }

    #[test]
    fn a_miss_comes_with_advice() {
        let message = |which| select_name(&NAMES, which).unwrap_err().to_string();
        assert_eq!(message("fren"), "there is no entry \"fren\"; did you mean \"Fern\"?");
        assert_eq!(message("0"), "there is no entry \"0\"; the file has 5, numbered from 1");
    }
}
