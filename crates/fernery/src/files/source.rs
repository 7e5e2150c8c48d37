//! Where scenes come from: a preset, a file of any kind, a pipe, or the caller's own code.

use std::io::BufReader;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use fernery_core::Error as EngineError;
use fernery_core::scene::Scene;

use super::kind::OutputKind;
use super::paths::STANDARD_INPUT;
use super::stream::Input;
use super::{hist, png};
use crate::error::{Error, Result};
use crate::formats::{self, Dialect, Entry, Format, Pack, ReadOptions};
use crate::presets;
use crate::warning::Warning;

/// The folders in which flam3 installs its library of palettes.
const FLAM3_FOLDERS: [&str; 3] =
    ["/usr/share/flam3", "/usr/local/share/flam3", "/opt/homebrew/share/flam3"];

/// One or more named systems. A system's scene is built only when it is asked for, so a large pack
/// of flames takes little more memory than its text.
///
/// ```
/// let source = fernery::Source::open("fern", &Default::default())?;
/// let (scene, warnings) = source.scene(None)?;
/// assert_eq!((scene.system.maps().len(), warnings.len()), (4, 0));
/// # Ok::<(), fernery::Error>(())
/// ```
#[derive(Debug)]
pub struct Source {
    /// What messages call it.
    pub(crate) label: PathBuf,
    content: Content,
    /// The files that were read for it.
    pub(crate) inputs: Vec<PathBuf>,
    /// The memory that it holds, in bytes, and the time that it took to read.
    pub(crate) bytes: u64,
    pub(crate) reading_time: Duration,
}

#[derive(Debug)]
enum Content {
    Scene(Box<Scene>),
    /// The text of a recipe, and the kind of file that carried it.
    Recipe(Box<Scene>, String, OutputKind),
    Pack(Pack),
}

impl Source {
    /// Opens a preset or a file. A bare word is always a preset's name, so that no file in the
    /// working folder can change what it means.
    pub fn open(system: impl AsRef<Path>, options: &ReadOptions) -> Result<Self> {
        let path = system.as_ref();
        if path.extension().is_some() || path.components().count() > 1 || path == STANDARD_INPUT {
            return Self::read(path, options);
        }
        let scene = presets::load(&path.to_string_lossy())?;
        Ok(Self { label: path.into(), ..scene.into() })
    }

    /// Reads a scene file, a Fractint library, a table, a flame file, or the recipe in a PNG or a
    /// `.hist` file. The path `-` is standard input. The content decides the format, and the
    /// extension settles only what the content leaves open.
    ///
    /// Unless `options` has a library of flam3's palettes, an installed one is used.
    pub fn read(path: impl AsRef<Path>, options: &ReadOptions) -> Result<Self> {
        let (path, started) = (path.as_ref(), Instant::now());
        let memory = options.memory.unwrap_or(u64::MAX);
        let mut input = open_known(path)?;
        let mut inputs = vec![path.to_owned()];
        let mut held = 0;
        let content = if let Some((text, kind)) = embedded_recipe(&mut input, path, memory)? {
            input.drain();
            let pack = Pack::new(text.clone().into(), Some(Format::Toml), options);
            let scene = pack.and_then(|pack| pack.entry(0).scene).map_err(Error::parsing(path))?;
            Content::Recipe(scene.into(), text, kind)
        } else {
            let bytes = input.into_bytes(memory)?;
            held = bytes.len() as u64;
            let pack = Pack::new(bytes, Format::from_path(path), options);
            let mut pack = pack.map_err(|cause| match OutputKind::from_path(path) {
                Ok(OutputKind::Png) => Error::unusable(path, "is not a whole PNG"),
                Ok(OutputKind::Hist) => Error::unusable(path, "is not a fernery histogram"),
                _ => Error::parsing(path)(cause),
            })?;
            if options.palette_library.is_none()
                && pack.needs_palette_library()
                && let Some(library) = installed_palettes(path)
            {
                pack = pack.with_palette_library(read_text_within(&library, memory)?);
                inputs.push(library);
            }
            Content::Pack(pack)
        };
        Ok(Self {
            label: path.into(),
            content,
            inputs,
            bytes: held,
            reading_time: started.elapsed(),
        })
    }

    /// The name of each system, which may be empty. There is at least one.
    pub fn names(&self) -> Vec<&str> {
        match &self.content {
            Content::Scene(scene) | Content::Recipe(scene, ..) => {
                vec![scene.name.as_deref().unwrap_or_default()]
            }
            Content::Pack(pack) => pack.names().iter().map(String::as_str).collect(),
        }
    }

    /// Every system in turn, each with its scene or the reason why it has none.
    pub fn entries(&self) -> impl Iterator<Item = Entry> {
        (0..self.names().len()).map(|index| self.entry(index))
    }

    /// The scene of the entry that `which` stands for, as in [`formats::select`], or else of the
    /// first. With it comes all that the user should know about how it was read.
    pub fn scene(&self, which: Option<&str>) -> Result<(Scene, Vec<Warning>)> {
        let names = self.names();
        let (scene, mut warnings) = self.scene_at(self.index_of(which)?)?;
        if which.is_none() && names.len() > 1 {
            let (path, count, name) = (self.label.clone(), names.len(), names[0].into());
            warnings.insert(0, Warning::FirstEntry { path, count, name });
        }
        Ok((scene, warnings))
    }

    /// The dialect in which the entry that `which` stands for is read, if it is a flame.
    pub(crate) fn dialect(&self, which: Option<&str>) -> Result<Option<Dialect>> {
        Ok(self.entry(self.index_of(which)?).dialect)
    }

    pub(crate) fn index_of(&self, which: Option<&str>) -> Result<usize> {
        let index = which.map_or(Ok(0), |which| formats::select_name(&self.names(), which));
        index.map_err(Error::parsing(&self.label))
    }

    /// The text of the recipe, if this is a picture or a histogram that fernery made.
    pub fn recipe(&self) -> Option<&str> {
        match &self.content {
            Content::Recipe(_, text, _) => Some(text),
            _ => None,
        }
    }

    /// The text format that was read, unless this is a preset, a recipe or a scene made in code.
    pub fn format(&self) -> Option<Format> {
        match &self.content {
            Content::Pack(pack) => Some(pack.format()),
            _ => None,
        }
    }

    /// The kind of file that carried the recipe, if this is one.
    pub(crate) fn recipe_carrier(&self) -> Option<OutputKind> {
        match self.content {
            Content::Recipe(_, _, kind) => Some(kind),
            _ => None,
        }
    }

    pub(crate) fn scene_at(&self, index: usize) -> Result<(Scene, Vec<Warning>)> {
        let Entry { scene, warnings, .. } = self.entry(index);
        let warning = |message| Warning::Reading { path: self.label.clone(), message };
        let scene = scene.map_err(Error::parsing(&self.label))?;
        Ok((scene, warnings.into_iter().map(warning).collect()))
    }

    pub(crate) fn entry(&self, index: usize) -> Entry {
        match &self.content {
            Content::Scene(scene) | Content::Recipe(scene, ..) => {
                Entry::new(scene.name.clone().unwrap_or_default(), Scene::clone(scene))
            }
            Content::Pack(pack) => pack.entry(index),
        }
    }
}

impl From<Scene> for Source {
    fn from(scene: Scene) -> Self {
        Self {
            label: "scene".into(),
            content: Content::Scene(scene.into()),
            inputs: Vec::new(),
            bytes: 0,
            reading_time: Duration::ZERO,
        }
    }
}

/// Opens `path`. A missing file with a strange extension is more likely a mistake about what can
/// be read than a mistyped name, so its error lists the formats.
fn open_known(path: &Path) -> Result<Input<'_>> {
    let is_known = Format::from_path(path).is_some() || OutputKind::from_path(path).is_ok();
    if !is_known && path != STANDARD_INPUT && !path.exists() {
        let allowed = "a .toml, .ifs, .csv, .tsv, .txt, .flame, .flam3, .png or .hist file";
        return Err(EngineError::invalid("the input", path.display(), allowed).into());
    }
    Input::open(path)
}

/// The recipe in a PNG or a histogram, or `None` if the input is neither.
pub(crate) fn embedded_recipe(
    input: &mut Input,
    path: &Path,
    memory: u64,
) -> Result<Option<(String, OutputKind)>> {
    if input.starts_with(png::SIGNATURE) {
        let recipe = png::read_recipe(BufReader::new(input), path, memory)?;
        return Ok(Some((recipe, OutputKind::Png)));
    }
    if input.starts_with(&hist::MAGIC) {
        return Ok(Some((hist::Header::read(input, path)?.recipe.to_string(), OutputKind::Hist)));
    }
    Ok(None)
}

/// The text of a file, unless that and its bytes together could take more than `memory`.
pub(crate) fn read_text_within(path: &Path, memory: u64) -> Result<String> {
    let bytes = Input::open(path)?.into_bytes(memory / 4)?;
    formats::decode(&bytes).map_err(Error::parsing(path))
}

/// `flam3-palettes.xml`, beside the flame or where flam3 installs it.
fn installed_palettes(flame: &Path) -> Option<PathBuf> {
    let folders = flame.parent().into_iter().chain(FLAM3_FOLDERS.map(Path::new));
    folders.map(|folder| folder.join("flam3-palettes.xml")).find(|path| path.is_file())
}
