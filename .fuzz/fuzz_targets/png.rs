//! The recipes in PNG files. When it is built for fuzzing, the `png` crate skips its checksums.

#![no_main]

use fernery::Source;
use fernery::formats::ReadOptions;
use fernery_fuzz::{accepted, with_file};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut options = ReadOptions::default();
    options.memory = Some(64 << 20);
    with_file("input.png", bytes, |path| {
        if let Some(source) = accepted(Source::read(path, &options)) {
            accepted(source.scene(None));
        }
    });
});
