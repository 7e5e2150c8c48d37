//! Flame files, as flam3, Apophysis, Fractorium and JWildfire write them.
//!
//! [`read`] works in two steps. `scanner` and `document` cut the text into one tree for each
//! `<flame>`, and `scene` turns a tree into a [`Scene`], with `xform`, `variations` and `palette`
//! for its parts. flam3 is the authority on what a tree means. `foreign` judges what other programs
//! add, and `findings` collects whatever cannot be drawn, so that nothing is dropped in silence.

mod document;
mod element;
mod findings;
mod foreign;
mod hex;
mod library;
mod palette;
mod scanner;
mod scene;
mod spelling;
#[cfg(test)]
mod tests;
mod upright;
mod variations;
mod writer;
mod xform;

use super::{Entry, ParseError};
use crate::{Color, Map, Scene};
use document::{Flame, Flames};
use findings::Findings;
use library::Library;
pub use writer::write;

/// The most flames that a file may hold.
const MAX_FLAMES: usize = 10_000;

/// The most memory that the scenes of a file may take. The length of the text does not bound it,
/// since one `<symmetry>` stands for thousands of maps.
const MAX_BYTES: usize = 256 << 20;

/// The unplotted steps of a fresh walker in flam3.
const FUSE: u32 = 15;

/// How flames are read.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// Whether to leave out, with a warning, what cannot be drawn, instead of refusing the flame.
    pub lenient: bool,
    /// The text of `flam3-palettes.xml`, which flames with a numbered palette need.
    pub palette_library: Option<String>,
}

/// Reads every flame in `text`, of which there is at least one. A faulty flame leaves the others
/// usable.
///
/// ```
/// use fernery::formats::flame::{Options, read};
///
/// let text = r#"<flame name="dust" size="640 480" scale="160">
///   <xform weight="1" linear="1" coefs="0.4 0 0 0.4 -1 0"/>
///   <xform weight="1" linear="1" coefs="0.4 0 0 0.4 1 0"/>
///   <color index="0" rgb="255 128 0"/>
/// </flame>"#;
/// let scene = read(text, &Options::default())?.remove(0).scene?;
/// assert_eq!(scene.camera.frame, Some([4.0, 3.0]));
/// # Ok::<(), fernery::formats::ParseError>(())
/// ```
pub fn read(text: &str, options: &Options) -> Result<Vec<Entry>, ParseError> {
    let library = Library::new(options.palette_library.as_deref());
    let mut flames = Flames::new(text);
    let mut entries = Vec::new();
    let mut bytes = 0;
    for flame in &mut flames {
        let line = flame.line;
        let entry = entry(flame, &library, options.lenient);
        bytes += entry.scene.as_ref().map_or(0, footprint);
        if entries.len() == MAX_FLAMES || bytes > MAX_BYTES {
            let limit = format!("{MAX_FLAMES} flames or {} MiB of scenes", MAX_BYTES >> 20);
            return Err(ParseError::at(line, format!("the file has over {limit}; split it")));
        }
        entries.push(entry);
    }
    if entries.is_empty() {
        return Err(flames.why_none());
    }
    Ok(entries)
}

fn entry(Flame { name, tree, .. }: Flame, library: &Library, lenient: bool) -> Entry {
    let mut findings = Findings::default();
    let scene = tree.and_then(|tree| scene::read(&tree, library, &mut findings));
    match scene.and_then(|scene| Ok((scene, findings.into_warnings(lenient)?))) {
        Ok((scene, warnings)) => Entry { name, scene: Ok(scene), warnings },
        Err(error) => Entry { name, scene: Err(error), warnings: Vec::new() },
    }
}

/// Roughly the bytes that `scene` takes beyond those in proportion to its text.
fn footprint(scene: &Scene) -> usize {
    let maps = scene.system.maps().len();
    let xaos = scene.system.xaos().map_or(0, |_| maps * maps);
    let colors = scene.look.palette.as_ref().map_or(0, |palette| palette.colors().len());
    2 * maps * size_of::<Map>() + xaos * size_of::<f64>() + colors * size_of::<Color>()
}

/// Whether reading `text` may need [`Options::palette_library`]. It errs towards yes.
pub fn mentions_numbered_palette(text: &str) -> bool {
    text.match_indices('=').any(|(at, _)| {
        let before = text[..at].trim_end().as_bytes();
        ["palette", "index0", "index1"].iter().any(|name| {
            let start = before.len().saturating_sub(name.len());
            before[start..].eq_ignore_ascii_case(name.as_bytes())
        })
    })
}
