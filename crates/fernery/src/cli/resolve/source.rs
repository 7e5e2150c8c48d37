//! The SYSTEM argument: a preset or a file, and one of its entries.

use std::path::{Path, PathBuf};

use fernery::formats::{self, Entry, ReadOptions};
use fernery::{Error, OutputKind, Scene, presets};

use crate::failure::{Failure, Outcome};
use crate::flags::{OrAuto, SystemFlags};
use crate::terminal::{note, warn};

pub struct Source {
    path: PathBuf,
    pub entries: Vec<Entry>,
}

impl Source {
    /// A bare word is a preset's name, so no file in the working folder can change what it means.
    pub fn open(path: &Path, options: &ReadOptions) -> Outcome<Self> {
        let is_bare = path.extension().is_none() && path.components().count() <= 1 && path != "-";
        let entries = if is_bare {
            let name = path.to_string_lossy();
            let scene = presets::load(&name).map_err(|error| {
                let advice = if error.to_string().ends_with('?') {
                    ""
                } else {
                    "; `fernery list` shows them"
                };
                Failure::usage(format_args!("{error}{advice}"))
            })?;
            vec![Entry::new(name.to_lowercase(), scene)]
        } else {
            fernery::read_entries(path, options)?
        };
        Ok(Self { path: path.into(), entries })
    }

    pub fn with_flags(path: &Path, flags: &SystemFlags) -> Outcome<Self> {
        let mut options = ReadOptions::default();
        options.lenient = flags.lenient;
        options.palette_library =
            flags.flam3_palettes.as_ref().map(fernery::read_text).transpose()?;
        Self::open(path, &options)
    }

    /// Whether it is the recipe of an earlier render.
    pub fn is_recipe(&self) -> bool {
        OutputKind::from_path(&self.path).is_ok()
    }

    /// The scene of the entry that the flags choose.
    pub fn chosen(&self, flags: &SystemFlags) -> Outcome<Scene> {
        let index = match &flags.entry {
            Some(which) => {
                formats::select(&self.entries, which).map_err(Error::parsing(&self.path))?
            }
            None => 0,
        };
        if let (None, count @ 2..) = (&flags.entry, self.entries.len()) {
            let (path, name) = (self.path.display(), &self.entries[0].name);
            note(format_args!(
                "{path} has {count} entries; this is the first, {name:?}, and --entry picks another"
            ));
        }
        self.scene(index, flags)
    }

    /// The scene at `index`, with the maps and weights that the flags ask for.
    pub fn scene(&self, index: usize, flags: &SystemFlags) -> Outcome<Scene> {
        let entry = &self.entries[index];
        let mut scene = entry.scene.clone().map_err(Error::parsing(&self.path))?;
        for warning in &entry.warnings {
            warn(format_args!("{}: {warning}", self.path.display()));
        }
        if let Some(numbers) = &flags.maps {
            let indices: Vec<usize> = numbers.0.iter().map(|number| number - 1).collect();
            scene.system = scene.system.subset(&indices)?;
        }
        scene.system = match &flags.weights {
            Some(OrAuto::Given(weights)) => scene.system.with_weights(weights)?,
            Some(OrAuto::Auto) => scene.system.with_area_weights()?,
            None => scene.system,
        };
        Ok(scene)
    }

    /// What to call the outputs, in the working folder, when the user does not say.
    pub fn stem(&self, flags: &SystemFlags) -> String {
        let stem = self.path.file_stem().filter(|_| self.path != Path::new("-"));
        let stem = stem.map_or("fernery".into(), |stem| stem.to_string_lossy());
        match &flags.entry {
            Some(entry) => format!("{stem}-{}", file_stem(entry)),
            None => stem.into(),
        }
    }
}

/// A user's text as part of a file's name: short, and with nothing that any system reads as a path.
pub fn file_stem(text: &str) -> String {
    let words =
        text.split(|c: char| !c.is_alphanumeric() && c != '_').filter(|word| !word.is_empty());
    let joined = words.collect::<Vec<_>>().join("-");
    joined[..joined.floor_char_boundary(100)].into()
}

pub fn is_same_file(a: &Path, b: &Path) -> bool {
    let resolved = |path: &Path| path.canonicalize().or_else(|_| std::path::absolute(path)).ok();
    resolved(a).is_some_and(|a| Some(a) == resolved(b))
}
