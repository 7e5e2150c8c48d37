//! Palette files.

#![no_main]

use fernery::formats::{decode, palette};
use fernery_fuzz::accepted;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Some(entries) = accepted(decode(bytes).and_then(|text| palette::read(&text))) {
        assert!(!entries.is_empty());
        for (_, palette) in entries {
            accepted(palette);
        }
    }
});
