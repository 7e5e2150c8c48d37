//! Tables.

#![no_main]

use fernery::formats::Format;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| fernery_fuzz::check_reader(bytes, Format::Table));
