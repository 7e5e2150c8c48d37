//! What every command starts with: reading a system, and laying the options over it.

use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Once};

use fernery_core::Plan;
use fernery_core::scene::Scene;

use super::overrides::{Overrides, Seed};
use super::unused::no_effect;
use crate::edit;
use crate::error::Result;
use crate::files::outputs::Outputs;
use crate::files::paths::{STANDARD_INPUT, safe_stem};
use crate::files::source::{Source, read_text_within};
use crate::formats::{Dialect, Format, ReadOptions};
use crate::renderer::Renderer;
use crate::warning::Warning;

/// The memory of the program itself, which reading cannot use.
const PROGRAM_BYTES: u64 = 8 << 20;

/// Which system of a file is read, and how.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Selection {
    /// One of several entries: its number from 1, its name, or a part of the name that no other
    /// has. By default the first.
    pub entry: Option<String>,
    /// Whether to leave out, with a warning, the parts of a flame that cannot be drawn.
    pub lenient: bool,
    /// The path of `flam3-palettes.xml`; by default an installed one.
    pub flam3_palettes: Option<PathBuf>,
    /// The program whose meaning a flame is given; by default the one that wrote it.
    pub dialect: Option<Dialect>,
}

/// The options that the commands share. See [the module](super) for an example.
#[derive(Clone)]
#[must_use]
pub struct Job {
    /// Which system of a file is read, and how.
    pub selection: Selection,
    /// The changes to its scene.
    pub overrides: Overrides,
    /// The threads, memory, shard and checkpoint, and the callback for progress.
    pub renderer: Renderer,
    on_warning: Arc<dyn Fn(Warning) + Send + Sync>,
}

impl Default for Job {
    fn default() -> Self {
        Self::new(Renderer::new())
    }
}

impl Job {
    /// A job that runs on `renderer`, changes nothing in a scene, and drops its warnings.
    pub fn new(renderer: Renderer) -> Self {
        let (selection, overrides) = Default::default();
        Self { selection, overrides, renderer, on_warning: Arc::new(drop) }
    }

    /// Hands each warning to `on_warning` as it arises, which for most is before the long work.
    pub fn with_warnings(self, on_warning: impl Fn(Warning) + Send + Sync + 'static) -> Self {
        Self { on_warning: Arc::new(on_warning), ..self }
    }

    /// Opens a preset or a file, as [`Source::open`] does, within the renderer's memory budget.
    pub fn open(&self, system: impl AsRef<Path>) -> Result<Source> {
        let Selection { lenient, flam3_palettes, dialect, .. } = &self.selection;
        let memory = self.reading_memory();
        let library = flam3_palettes.as_ref().map(|path| read_text_within(path, memory));
        let options = ReadOptions {
            lenient: *lenient,
            palette_library: library.transpose()?,
            memory: Some(memory),
            dialect: *dialect,
            keep_depth: self.overrides.projection.shows_depth(),
        };
        let source = Source::open(system, &options)?;
        if source.format() != Some(Format::Flame) {
            let given = [
                ("lenient", *lenient),
                ("flam3_palettes", flam3_palettes.is_some()),
                ("dialect", dialect.is_some()),
            ];
            self.warn_all(no_effect(&given, "it is for flame files"));
        }
        Ok(source)
    }

    /// The chosen scene of `source`, with the overrides applied. A recipe at another size stays the
    /// same picture, while a scene file keeps the numbers that it gives.
    pub fn scene(&self, source: &Source) -> Result<Scene> {
        let scene = self.overridden(self.chosen(source)?, source.recipe().is_some())?;
        self.report_random_seed(&scene);
        Ok(scene)
    }

    /// The chosen scene of `source`, as its file has it.
    pub(super) fn chosen(&self, source: &Source) -> Result<Scene> {
        let (scene, warnings) = source.scene(self.selection.entry.as_deref())?;
        self.warn_all(warnings);
        Ok(scene)
    }

    /// This job for the entry of `source` at `index`. If parts of that entry's maps are left out,
    /// it blames them for a picture that collapses or leaves the view.
    pub(super) fn for_entry(&self, source: &Source, index: usize) -> Self {
        let parts = if self.selection.lenient { source.entry(index).left_out } else { Vec::new() };
        let on_warning = self.on_warning.clone();
        let blamed = Once::new();
        self.clone().with_warnings(move |warning| {
            if parts.is_empty() || !warning.tells_of_a_collapse() {
                return on_warning(warning);
            }
            blamed.call_once(|| on_warning(Warning::BlankWithout { parts: parts.clone() }));
        })
    }

    /// This job [for the entry](Self::for_entry) that is chosen.
    pub(super) fn for_chosen(&self, source: &Source) -> Result<Self> {
        Ok(self.for_entry(source, source.index_of(self.selection.entry.as_deref())?))
    }

    pub(super) fn overridden(&self, mut scene: Scene, is_recipe: bool) -> Result<Scene> {
        let mut warnings = Vec::new();
        if let Some(size) = self.overrides.size_for(&scene).filter(|_| is_recipe) {
            warnings.extend(edit::resize(&mut scene, size));
        }
        warnings.extend(self.overrides.apply_within(&mut scene, self.reading_memory())?);
        warnings.extend(self.overrides.unused_in(&scene));
        self.warn_all(warnings);
        Ok(scene)
    }

    pub(super) fn report_random_seed(&self, scene: &Scene) {
        if self.overrides.seed == Some(Seed::Random) {
            self.warn(Warning::RandomSeed(scene.settings.seed));
        }
    }

    /// Passes on the doubts about `plan` that can be had before it is rendered.
    pub(super) fn report_plan(&self, plan: &Plan) {
        self.warn_all(plan.diagnostics().iter().cloned().map(Warning::Engine));
        if self.renderer.is_limited() {
            self.warn(Warning::MemoryLimited { budget: self.renderer.budget() });
        }
    }

    /// The gate for this job's outputs, which knows the `inputs` and every file that an option names.
    pub(super) fn outputs(&self, inputs: &[PathBuf]) -> Outputs {
        let mut outputs = Outputs::default();
        let palette = self.overrides.palette.as_ref().map(PathBuf::from);
        for path in inputs.iter().chain(&self.selection.flam3_palettes).chain(&palette) {
            outputs.protect(path);
        }
        outputs
    }

    /// What to call the outputs of `source`, in the working folder, when the user does not say.
    pub(super) fn stem(&self, source: &Source) -> String {
        let stem = source.label.file_stem().filter(|&stem| stem != STANDARD_INPUT);
        let stem = stem.map_or("fernery".into(), |stem| stem.to_string_lossy());
        match &self.selection.entry {
            Some(entry) => format!("{stem}-{}", safe_stem(entry)),
            None => stem.into(),
        }
    }

    pub(super) fn warn(&self, warning: Warning) {
        (self.on_warning)(warning);
    }

    pub(super) fn warn_all(&self, warnings: impl IntoIterator<Item = Warning>) {
        warnings.into_iter().for_each(|warning| self.warn(warning));
    }

    /// The bytes that reading may take. A budget too small for any render still lets a small file
    /// be read, so that the refusal can say what the render needs.
    pub(super) fn reading_memory(&self) -> u64 {
        self.renderer.budget().saturating_sub(PROGRAM_BYTES).max(PROGRAM_BYTES)
    }
}

impl fmt::Debug for Job {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("Job")
            .field("selection", &self.selection)
            .field("overrides", &self.overrides)
            .field("renderer", &self.renderer)
            .finish_non_exhaustive()
    }
}
