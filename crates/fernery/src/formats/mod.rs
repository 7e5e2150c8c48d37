//! The text formats that state a system or a palette. Each reader turns decoded text into a
//! validated [`Scene`]; none of them touches a file.
//!
//! ```
//! use fernery::formats::{self, Format, ReadOptions};
//!
//! let text = formats::decode(b"a;b;c;d;e;f\r\n0,5;0;0;0,5;0;0\r\n0,5;0;0;0,5;1;0\r\n")?;
//! let entries = formats::read(&text, Format::sniff(&text), &ReadOptions::default())?;
//! let scene = entries[0].scene.clone()?;
//! assert!(formats::write(&scene, Format::Toml)?.text.contains("offset = [1, 0]"));
//! # Ok::<(), formats::ParseError>(())
//! ```

mod blocks;
mod coefficients;
mod contents;
mod count;
mod decode;
mod dialect;
mod entry;
pub mod flame;
mod format;
mod ifs;
mod memory;
mod message;
mod number;
mod options;
mod pack;
pub mod palette;
#[cfg(test)]
mod properties;
pub(crate) mod scene_file;
mod select;
mod table;
mod weights;

pub use count::parse_count;
pub use decode::{MAX_FILE_BYTES, decode};
pub use dialect::Dialect;
pub use entry::{Entry, ParseError, Remedy, Written};
pub use format::Format;
pub use number::{parse_complex, parse_number};
pub use options::ReadOptions;
pub use pack::Pack;
pub use select::{select, select_name};

use fernery_core::scene::Scene;
use memory::Budget;

/// Reads all the systems in `text`, of which there is at least one. A [`Pack`] reads only those
/// that are wanted.
///
/// Tables are often saved as `.ifs`, and Fractint entries as `.txt`, so between those two formats
/// the content decides.
pub fn read(text: &str, format: Format, options: &ReadOptions) -> Result<Vec<Entry>, ParseError> {
    let budget = Budget::new(options.memory).reserve(text.len())?;
    match format.settled_by(text) {
        Format::Toml => Ok(vec![contents::scene_file_entry(text, budget)?]),
        Format::Table => Ok(vec![table::read(text, budget)?]),
        Format::Ifs => ifs::read(text, budget),
        Format::Flame => flame::read(text, options),
    }
}

/// Writes `scene`, and names what `format` cannot hold. [`Format::Toml`] holds everything: its
/// text reads back as an equal scene.
pub fn write(scene: &Scene, format: Format) -> Result<Written, ParseError> {
    scene.validate().map_err(ParseError::new)?;
    match format {
        Format::Toml => Ok(Written { text: scene_file::write(scene)?, lost: Vec::new() }),
        Format::Ifs => ifs::write(scene),
        Format::Table => table::write(scene),
        Format::Flame => flame::write(scene),
    }
}
