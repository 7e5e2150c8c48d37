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
mod count;
mod decode;
mod entry;
pub mod flame;
mod format;
mod ifs;
mod message;
mod number;
pub mod palette;
#[cfg(test)]
mod properties;
pub(crate) mod scene_file;
mod select;
mod table;
mod weights;

pub use count::parse_count;
pub use decode::{MAX_FILE_BYTES, decode};
pub use entry::{Entry, ParseError, Written};
pub use flame::Options as ReadOptions;
pub use format::Format;
pub use number::parse_number;
pub use select::{select, select_name};

use crate::Scene;

/// Reads the systems in `text`, of which there is at least one.
///
/// Tables are often saved as `.ifs`, and Fractint entries as `.txt`, so between those two formats
/// the content decides.
pub fn read(text: &str, format: Format, options: &ReadOptions) -> Result<Vec<Entry>, ParseError> {
    match format {
        Format::Toml => {
            let scene = scene_file::read(text)?;
            let name = scene.name.clone().unwrap_or_default();
            Ok(vec![Entry::new(name, scene)])
        }
        Format::Ifs | Format::Table if ifs::has_entry(text) => ifs::read(text),
        Format::Ifs | Format::Table => Ok(vec![table::read(text)?]),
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
