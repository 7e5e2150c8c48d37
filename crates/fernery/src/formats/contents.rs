//! A file's table of contents: the names of its entries, and where to find each in the text.
//!
//! A pack may hold thousands of flames, of which a command wants one. So a library is only scanned
//! here, and an entry's scene is built when it is asked for. A scene file or a table holds one
//! system, which is read at once.

use super::blocks::{self, Block};
use super::decode::refuse_damage;
use super::flame::document::{self, Span};
use super::flame::library::Library;
use super::memory::{self, Budget};
use super::options::FlameReading;
use super::{Entry, Format, ParseError, flame, ifs, scene_file, table};

/// The entries of one text. The text itself is kept by the caller.
#[derive(Debug)]
pub(super) struct Contents {
    pub format: Format,
    /// One for each entry, and at least one.
    pub names: Vec<String>,
    places: Places,
    /// What is left for building a scene.
    budget: Budget,
}

#[derive(Debug)]
enum Places {
    Whole(Box<Entry>),
    Blocks(Vec<Block>),
    Flames(Vec<Span>),
}

impl Contents {
    /// The entries that `text` has in `format`. The text is already counted in `budget`.
    pub fn new(text: &str, format: Format, mut budget: Budget) -> Result<Self, ParseError> {
        let whole = |entry: Entry| (vec![entry.name.clone()], Places::Whole(Box::new(entry)));
        let (names, places) = match format {
            Format::Toml => whole(scene_file_entry(text, budget)?),
            Format::Table => whole(table::read(text, budget)?),
            Format::Ifs => {
                let blocks = blocks::split(text, "entry", &mut budget)?;
                let names = blocks.iter().map(|block| ifs::name(block, text).into());
                (names.collect(), Places::Blocks(blocks))
            }
            Format::Flame => {
                let spans = document::split(text, &mut budget)?;
                (spans.iter().map(|span| span.name(text)).collect(), Places::Flames(spans))
            }
        };
        Ok(Self { format, names, places, budget })
    }

    /// Builds the entry at `index` of `text`, which is the text that was scanned.
    pub fn entry(
        &self,
        text: &str,
        index: usize,
        library: &Library,
        reading: FlameReading,
    ) -> Entry {
        match &self.places {
            Places::Whole(entry) => {
                assert_eq!(index, 0, "the file has one entry");
                Entry::clone(entry)
            }
            Places::Blocks(blocks) => ifs::entry(&blocks[index], text, self.budget),
            Places::Flames(spans) => {
                flame::entry(&spans[index], text, library, reading, self.budget)
            }
        }
    }
}

/// The one entry of the scene file `text`.
pub(super) fn scene_file_entry(text: &str, budget: Budget) -> Result<Entry, ParseError> {
    refuse_damage(text, 1)?;
    let scene = scene_file::read_within(text, budget.reserve(memory::for_scene_file(text))?)?;
    Ok(Entry::new(scene.name.clone().unwrap_or_default(), scene))
}
