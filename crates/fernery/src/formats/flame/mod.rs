//! Flame files, as flam3, Apophysis, Fractorium and JWildfire write them.
//!
//! A flame is read in two steps. `scanner` and `document` cut the text into one tree of elements for
//! each `<flame>`. Then `scene` turns a tree into a scene, with `xform`, `variations`, `palette` and
//! `curves` for its parts. `authorship` tells which program's meaning the tree has, and `conventions`
//! what that is. `extensions` checks what programs add to flam3's, `ranges` limits the numbers that
//! flam3 leaves unchecked, and `diagnostics` collects whatever cannot be drawn, so that nothing is
//! dropped in silence.

mod authorship;
mod conventions;
mod curves;
mod defaults;
mod depth;
mod diagnostics;
pub(super) mod document;
mod element;
mod extensions;
mod hex;
mod jwildfire;
pub(super) mod library;
mod mirror;
mod own;
mod palette;
mod palette_writer;
mod ranges;
mod scanner;
mod scene;
mod space;
#[cfg(test)]
mod tests;
mod variation_defaults;
mod variation_names;
mod variation_writer;
mod variations;
mod writer;
mod xform;

pub use super::options::ReadOptions as Options;
use element::Element;
pub use library::mentions_numbered_palette;
pub use writer::write;

use super::memory::{self, Budget};
use super::options::FlameReading;
use super::{Dialect, Entry, ParseError};
use diagnostics::Diagnostics;
use document::Span;
use library::Library;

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
    let mut budget = Budget::new(options.memory).reserve(text.len())?;
    let library = Library::for_text(text, options, budget)?;
    let spans = document::split(text, &mut budget)?;
    memory::collect_entries(&spans, budget, |span, budget| {
        entry(span, text, &library, options.into(), budget)
    })
}

/// The flame at `span` of `text`.
pub(super) fn entry(
    span: &Span,
    text: &str,
    library: &Library,
    reading: FlameReading,
    budget: Budget,
) -> Entry {
    let read = || {
        budget.holding(library.bytes()).reserve(span.bytes_to_read())?;
        let mut diagnostics = Diagnostics::default();
        let mut flame = span.tree(text)?;
        flame.set_dialect(reading.dialect.unwrap_or_else(|| authorship::detect(&flame)));
        if reading.keep_depth {
            flame.set(depth::KEEP, "1".into());
        }
        let read_plain = |flame: &Element, diagnostics: &mut Diagnostics| {
            scene::read(flame, library, diagnostics)
        };
        let dialect = flame.dialect;
        let scene = match dialect {
            Dialect::JWildfire => jwildfire::read(flame, &read_plain, &mut diagnostics)?,
            _ => own::layers::read(flame, |it| read_plain(it, &mut diagnostics))?,
        };
        let left_out = diagnostics.left_out();
        Ok((scene, diagnostics.into_warnings(reading.lenient)?, left_out, Some(dialect)))
    };
    let name = span.name(text);
    match read() {
        Ok((scene, warnings, left_out, dialect)) => {
            Entry { name, scene: Ok(scene), warnings, left_out, dialect }
        }
        Err(error) => Entry::refused(name, error),
    }
}
