//! What is typed on a command line: numbers, counts and lists of colours.

#![no_main]

use fernery::formats::{palette, parse_count, parse_number};
use fernery_fuzz::accepted;

libfuzzer_sys::fuzz_target!(|text: &str| {
    assert!(accepted(parse_number(text)).is_none_or(f64::is_finite));
    accepted(parse_count(text));
    accepted(palette::parse_list(text));
});
