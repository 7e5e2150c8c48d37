//! A file of one or more systems, whose scenes are built one at a time.

use std::fmt;

use super::contents::Contents;
use super::flame::library::Library;
use super::memory::Budget;
use super::options::FlameReading;
use super::{Entry, Format, ParseError, ReadOptions, decode, flame};

/// The systems of one file, in any text format. Opening it finds their names, and a scene is built
/// only when its [`entry`](Self::entry) is asked for, so a large pack costs little beyond its text.
///
/// ```
/// use fernery::formats::{Format, Pack, ReadOptions};
///
/// let bytes = b"dust { .4 0 0 .4 0 0 .5  .4 0 0 .4 1 0 .5 }\nbroken { 1 2 3 }".to_vec();
/// let pack = Pack::new(bytes, None, &ReadOptions::default())?;
/// assert_eq!(pack.format(), Format::Ifs);
/// assert_eq!(pack.names(), ["dust", "broken"]);
/// assert_eq!(pack.entry(0).scene?.system.maps().len(), 2);
/// assert!(pack.entry(1).scene.is_err());
/// # Ok::<(), fernery::formats::ParseError>(())
/// ```
pub struct Pack {
    text: String,
    contents: Contents,
    library: Library,
    reading: FlameReading,
}

impl Pack {
    /// Decodes `bytes` as [`decode`](fn@super::decode) does, and finds the entries.
    ///
    /// The content decides the format. `hint`, which usually comes from the file's extension, is
    /// used where the content shows no format, or cannot be read in the one that it suggests.
    pub fn new(
        bytes: Vec<u8>,
        hint: Option<Format>,
        options: &ReadOptions,
    ) -> Result<Self, ParseError> {
        let budget = Budget::new(options.memory);
        let text = decode::into_text(bytes, budget)?;
        let budget = budget.reserve(text.len())?;
        let library = Library::for_text(&text, options, budget)?;
        let contents = find_contents(&text, hint, &library, budget)?;
        Ok(Self { text, contents, library, reading: options.into() })
    }

    /// The format in which the file was read.
    pub fn format(&self) -> Format {
        self.contents.format
    }

    /// The name of each entry, which may be empty. There is at least one.
    pub fn names(&self) -> &[String] {
        &self.contents.names
    }

    /// Builds the entry at `index`, counted from 0.
    ///
    /// # Panics
    /// If `index` is not that of one of the [`names`](Self::names).
    pub fn entry(&self, index: usize) -> Entry {
        self.contents.entry(&self.text, index, &self.library, self.reading)
    }

    /// Whether an entry may need flam3's numbered palettes, which have not been given.
    pub fn needs_palette_library(&self) -> bool {
        self.format() == Format::Flame
            && self.library.is_missing()
            && flame::mentions_numbered_palette(&self.text)
    }

    /// Takes numbered palettes from `text`, which is that of `flam3-palettes.xml`.
    #[must_use]
    pub fn with_palette_library(self, text: String) -> Self {
        Self { library: Library::new(text), ..self }
    }
}

impl fmt::Debug for Pack {
    /// Leaves out the text, which may be many megabytes.
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = formatter.debug_struct("Pack");
        fields.field("format", &self.format()).field("names", &self.names()).finish_non_exhaustive()
    }
}

/// The contents of `text` in the format that it shows, or else in that of `hint`. If it can be read
/// in neither, the first choice gets to say what is wrong.
fn find_contents(
    text: &str,
    hint: Option<Format>,
    library: &Library,
    budget: Budget,
) -> Result<Contents, ParseError> {
    let hint = hint.map(|format| format.settled_by(text));
    let (first, second) = match Format::shown_by(text) {
        Some(shown) => (shown, hint),
        // A table has no mark of its own, so it is what remains.
        None => (hint.unwrap_or(Format::Table), Some(Format::Table)),
    };
    let Some(second) = second.filter(|&second| second != first) else {
        return Contents::new(text, first, budget);
    };
    let lenient = FlameReading { lenient: true, dialect: None, keep_depth: false };
    let has_scene = |contents: &Contents| {
        (0..contents.names.len()).any(|i| contents.entry(text, i, library, lenient).scene.is_ok())
    };
    let readable = |format| Contents::new(text, format, budget).ok().filter(has_scene);
    readable(first)
        .or_else(|| readable(second))
        .map_or_else(|| Contents::new(text, first, budget), Ok)
}
