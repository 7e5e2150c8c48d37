//! `.hist` files. Almost every change to one fails a checksum and goes no further, so each input is
//! also tried with its checksums made right, and as the content of a sound file's only tile.

#![no_main]

use std::sync::LazyLock;

use fernery::{Histogram, OutputKind, Renderer};
use fernery_fuzz::{accepted, with_file};
use xxhash_rust::xxh3::{xxh3_64, xxh3_64_with_seed};

/// The header's length before its recipe, and the length of a tile's planes.
const HEADER_BYTES: usize = 24;
const PLANE_BYTES: usize = 16 * 16_384;

/// A recipe with one tile, whose plan needs no pilot render.
const RECIPE: &str = "[[map]]\nscale = 0.5\n[look.flam3]\nestimator = { radius = 1 }\n\
                      [render]\nsize = [8, 8]\niterations = 100\n";

static RENDERER: LazyLock<Renderer> =
    LazyLock::new(|| Renderer::new().with_threads(1).with_memory(256 << 20));

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    develop(bytes);
    if let Some(repaired) = with_sound_header(bytes) {
        develop(&repaired);
    }
    develop(&with_tile(bytes));
    // The same bytes at the start of the planes, and as the carries behind them.
    let mut tile = bytes.to_vec();
    tile.resize(PLANE_BYTES, 0);
    tile.extend(&bytes[..bytes.len() / 40 * 40]);
    develop(&with_tile(&lz4_flex::compress_prepend_size(&tile)));
});

fn develop(bytes: &[u8]) {
    with_file("input.hist", bytes, |path| {
        accepted(fernery::recipe(path));
        let Some(histogram) = accepted(Histogram::open([path])) else { return };
        // A recipe may rightly ask for a picture that takes minutes.
        if histogram.plan().histogram_bytes() <= 1 << 20 {
            for kind in [OutputKind::Png, OutputKind::Npy, OutputKind::Hist] {
                accepted(RENDERER.encode(&histogram, kind, std::io::sink()));
            }
        }
    });
}

/// Appends `record` and its checksum to `file`.
fn push_record(file: &mut Vec<u8>, record: &[u8], header_checksum: u64) -> u64 {
    let checksum = xxh3_64_with_seed(record, header_checksum.wrapping_add(file.len() as u64));
    file.extend(record);
    file.extend(checksum.to_le_bytes());
    checksum
}

/// `bytes` with the right checksums for their header and their trailer.
fn with_sound_header(bytes: &[u8]) -> Option<Vec<u8>> {
    let recipe = u32::from_le_bytes(*bytes.get(HEADER_BYTES - 4..)?.first_chunk()?) as usize;
    let (header, rest) = bytes.split_at_checked(HEADER_BYTES + recipe)?;
    let (strips, trailer) = rest.get(8..)?.split_last_chunk::<32>()?;
    let mut file = Vec::new();
    let header_checksum = push_record(&mut file, header, 0);
    file.extend(strips);
    push_record(&mut file, &trailer[..24], header_checksum);
    Some(file)
}

/// A finished histogram of [`RECIPE`], whose tile is `packed`.
fn with_tile(packed: &[u8]) -> Vec<u8> {
    let numbers = [1, 1, 1, RECIPE.len() as u32].map(u32::to_le_bytes);
    let header = [b"\x89FERNH\r\n", numbers.as_flattened(), RECIPE.as_bytes()].concat();
    let table = [&(packed.len() as u32).to_le_bytes()[..], &xxh3_64(packed).to_le_bytes()].concat();
    let mut file = Vec::new();
    let header_checksum = push_record(&mut file, &header, 0);
    push_record(&mut file, &table, header_checksum);
    file.extend(packed);
    push_record(&mut file, [1u64; 3].map(u64::to_le_bytes).as_flattened(), header_checksum);
    file
}
