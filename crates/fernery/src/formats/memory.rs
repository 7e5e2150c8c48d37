//! Keeping a reader within [`ReadOptions::memory`](super::ReadOptions::memory).
//!
//! Parsed text can take a hundred times the memory of the text itself. So before each step a
//! reader works out, by counting and without allocating, the most that the step can take, and asks
//! its [`Budget`]. The bounds are generous multiples of the peaks that a counting allocator showed
//! on the worst text for each reader.

use fernery_core::scene::{Map, Scene, System};

use super::{Entry, ParseError};

/// The most memory that the scenes of a file may take when all are read at once. The length of the
/// text does not bound it, since one `<symmetry>` stands for thousands of maps.
const MAX_SCENE_BYTES: usize = 256 << 20;

/// The memory that is allowed, and how much of it is in use, in bytes.
#[derive(Clone, Copy, Debug)]
pub(super) struct Budget {
    limit: Option<u64>,
    held: u64,
}

impl Budget {
    pub const UNLIMITED: Self = Self::new(None);

    pub const fn new(limit: Option<u64>) -> Self {
        Self { limit, held: 0 }
    }

    /// The budget once `bytes` more are in use, whether or not they fit.
    pub fn holding(self, bytes: usize) -> Self {
        Self { held: self.held.saturating_add(bytes as u64), ..self }
    }

    /// The budget once `bytes` more are in use, or the refusal if they do not fit.
    pub fn reserve(self, bytes: usize) -> Result<Self, ParseError> {
        let after = self.holding(bytes);
        match self.limit {
            Some(limit) if after.held > limit => Err(ParseError::new(format_args!(
                "reading this needs {} MiB of memory, but only {} MiB is allowed",
                after.held.div_ceil(1 << 20),
                limit >> 20
            ))),
            _ => Ok(after),
        }
    }
}

/// The most that it takes to list `count` entries by a `Place` and a name each, not counting the
/// text of the names.
pub(super) fn for_list<Place>(count: usize) -> usize {
    const SMALLEST_ALLOCATION: usize = 32;
    count * (size_of::<Place>() + size_of::<String>() + SMALLEST_ALLOCATION)
}

/// The most that it takes to build a system of `maps` maps, not counting their variations.
pub(super) fn for_maps(maps: usize) -> usize {
    // A system is copied as it is validated and weighted, and its lists grow by doubling.
    6 * size_of::<Map>() * maps.min(2 * System::MAX_MAPS)
}

/// The most that it takes to build the xaos matrix of `maps` maps.
pub(super) fn for_xaos(maps: usize) -> usize {
    2 * size_of::<f64>() * maps.min(System::MAX_XAOS_MAPS).pow(2)
}

/// The most that formulas of this [size](fernery_core::scene::Formula::size) take.
pub(super) fn for_formulas(size: usize) -> usize {
    100 * size
}

/// The most that it takes to parse the scene file `text`.
pub(super) fn for_scene_file(text: &str) -> usize {
    // The TOML parser keeps a token and an event for each piece of syntax, and a node for each
    // value. An opening bracket may start a table, which takes far more, and so may a dot that is
    // not a decimal point.
    let cost = |byte: u8| match byte {
        b'[' | b'{' => 1024,
        b',' | b'=' | b']' | b'}' => 512,
        b'.' | b'\n' | b' ' | b'\t' | b'#' | b'"' | b'\'' => 256,
        _ => 16,
    };
    let syntax: usize = text.bytes().map(cost).sum();
    let words = text.split(|c: char| !c.is_ascii_digit() && c != '.');
    let dots: usize =
        words.filter(|word| word.parse::<f64>().is_err()).map(|w| w.matches('.').count()).sum();
    // Two lines of a vertex game can stand for the largest system.
    let game = for_maps(System::MAX_MAPS).max(for_xaos(System::MAX_MAPS));
    syntax + 768 * dots + if text.contains("game") { game } else { 0 }
}

/// The entry that `build` makes of each of `places`, with what the earlier ones leave of `budget`.
pub(super) fn collect_entries<P>(
    places: impl IntoIterator<Item = P>,
    budget: Budget,
    build: impl Fn(P, Budget) -> Entry,
) -> Result<Vec<Entry>, ParseError> {
    let mut entries = Vec::new();
    let mut bytes = 0;
    for place in places {
        let entry = build(place, budget.holding(bytes));
        bytes += 3 * size_of::<Entry>() + entry.scene.as_ref().map_or(0, of_scene);
        budget.reserve(bytes)?;
        if bytes > MAX_SCENE_BYTES {
            let limit = MAX_SCENE_BYTES >> 20;
            let message = format_args!("the file has over {limit} MiB of scenes; split it");
            return Err(ParseError::new(message));
        }
        entries.push(entry);
    }
    Ok(entries)
}

/// Roughly what `scene` keeps, once it is built.
fn of_scene(scene: &Scene) -> usize {
    let systems = scene.systems().map(|system| {
        let maps = system.maps();
        let variations: usize = maps.iter().map(|map| size_of_val(&map.variations[..])).sum();
        let xaos = system.xaos().map_or(0, |_| maps.len().pow(2));
        2 * (size_of_val(maps) + variations) + xaos * size_of::<f64>()
    });
    let palettes = scene.layers.iter().flat_map(|layer| &layer.palette).chain(&scene.look.palette);
    systems.chain(palettes.map(|palette| size_of_val(palette.colors()))).sum()
}
