//! Stored histograms that add up to one.

use std::collections::BTreeMap;
use std::path::Path;
use std::sync::Arc;

use fernery_core::scene::{Samples, Scene};
use fernery_core::{Error as EngineError, Plan, Shard};

use super::reader::Reader;
use crate::error::{Error, Result};
use crate::files::paths::is_same_file;
use crate::files::recipe::difference;

/// A whole histogram in one or more `.hist` files: all the shards of a render, or of several renders
/// that differ only in their seeds and iterations.
#[derive(Debug)]
pub struct Histogram {
    pub(crate) readers: Vec<Reader>,
    plan: Plan,
}

/// The files of one render.
struct Render<'a> {
    scene: Scene,
    first: &'a Reader,
    shards: BTreeMap<Shard, &'a Path>,
}

impl Histogram {
    /// Checks that the files belong together, and names any that is missing, repeated or foreign.
    /// Their order does not matter.
    pub fn open(paths: impl IntoIterator<Item: AsRef<Path>>) -> Result<Self> {
        let mut readers: Vec<Reader> = Vec::new();
        for path in paths {
            let mut reader = Reader::open(path.as_ref())?;
            if let Some(last) =
                readers.last().filter(|last| last.header.recipe == reader.header.recipe)
            {
                reader.header.recipe = Arc::clone(&last.header.recipe);
            }
            readers.push(reader);
        }
        let renders = group(&readers)?;
        renders.iter().try_for_each(|render| render.check_complete(&renders))?;
        let Some(Render { scene, .. }) = renders.first() else {
            return Err(EngineError::invalid("the number of histograms", 0, "at least 1").into());
        };
        let mut scene = scene.clone();
        if renders.len() > 1 {
            let mut runs: Vec<_> =
                renders.iter().flat_map(|render| render.scene.settings.runs()).collect();
            runs.sort();
            let (first, settings) = (runs.remove(0), &mut scene.settings);
            (settings.seed, settings.samples) =
                (first.seed, Some(Samples::Iterations(first.iterations)));
            settings.more_runs = runs;
        }
        let plan = Plan::new(&scene)?;
        if let Some(reader) = readers.iter().find(|reader| reader.cursor.finished != plan.strips())
        {
            let fault =
                "is the checkpoint of an unfinished render; run that render again to finish it";
            return Err(Error::unusable(&reader.path, fault));
        }
        Ok(Self { readers, plan })
    }

    /// The recipe in one file, which may be a lone shard or an unfinished checkpoint.
    pub fn scene_of(path: impl AsRef<Path>) -> Result<Scene> {
        Reader::open(path.as_ref())?.scene()
    }

    /// The plan that would render the same histogram directly.
    pub fn plan(&self) -> &Plan {
        &self.plan
    }

    /// The same histogram with the look of `scene`, unless that needs new iterations.
    pub fn with_scene(self, scene: &Scene) -> Result<Self> {
        let plan = Plan::new(scene)?;
        plan.check_same_histogram(&self.plan)?;
        Ok(Self { plan, ..self })
    }

    /// Whether the file at `path` is one of those that are added up.
    pub(crate) fn includes(&self, path: &Path) -> bool {
        self.readers.iter().any(|reader| is_same_file(&reader.path, path))
    }
}

/// Sorts the files by the render that each is a shard of, and checks that the renders can be added.
fn group(readers: &[Reader]) -> Result<Vec<Render<'_>>> {
    let mut renders: Vec<Render> = Vec::new();
    for reader in readers {
        let is_own = |render: &Render| {
            render.first.header.recipe == reader.header.recipe
                && render.first.header.shard.count() == reader.header.shard.count()
        };
        let index = renders.iter().position(is_own).unwrap_or(renders.len());
        if index == renders.len() {
            let new = Render { scene: reader.scene()?, first: reader, shards: BTreeMap::new() };
            renders.iter().try_for_each(|render| new.check_can_join(render))?;
            renders.push(new);
        }
        if let Some(earlier) = renders[index].shards.insert(reader.header.shard, &reader.path) {
            let fault = format_args!(
                "is repeated: {} is also shard {} of that render",
                earlier.display(),
                reader.header.shard
            );
            return Err(Error::unusable(&reader.path, fault));
        }
    }
    Ok(renders)
}

impl Render<'_> {
    /// Checks that the two renders differ only in their seeds and iterations, and share no seed.
    fn check_can_join(&self, other: &Self) -> Result<()> {
        let (ours, theirs) = (&self.scene.settings, &other.scene.settings);
        let mut alike = self.scene.clone();
        (alike.settings.seed, alike.settings.samples) = (theirs.seed, theirs.samples);
        alike.settings.more_runs.clone_from(&theirs.more_runs);
        let shared =
            ours.runs().into_iter().find(|run| theirs.runs().iter().any(|r| r.seed == run.seed));
        let reason = if let Some(part) = difference(&alike, &other.scene) {
            format!("they differ in {part}")
        } else if ours.runs().is_empty() || theirs.runs().is_empty() || ours.start.is_some() {
            "renders of a depth or from a start point cannot be added up".into()
        } else if let Some(run) = shared {
            format!(
                "both have seed {} but other iterations or shard counts, so points would be repeated",
                run.seed
            )
        } else {
            return Ok(());
        };
        let fault = format_args!("is foreign to {}: {reason}", other.first.path.display());
        Err(Error::unusable(&self.first.path, fault))
    }

    /// Checks that no shard is missing. If one is, another of `all` the renders may be its stand-in.
    fn check_complete(&self, all: &[Self]) -> Result<()> {
        let count = self.first.header.shard.count();
        let shards = (1..=count).filter_map(|number| Shard::new(number, count).ok());
        let mut missing = shards.filter(|shard| !self.shards.contains_key(shard));
        let mut names: Vec<String> =
            missing.by_ref().take(8).map(|shard| shard.to_string()).collect();
        if names.is_empty() {
            return Ok(());
        }
        names.extend(
            Some(missing.count()).filter(|&more| more > 0).map(|more| format!("{more} more")),
        );
        let mut fault = format!("is part of a render with missing shards: {}", names.join(", "));
        if let Some(other) =
            all.iter().find(|other| other.first.header.recipe != self.first.header.recipe)
        {
            let (path, seed) = (other.first.path.display(), other.scene.settings.seed);
            fault += &format!("; {path} is foreign to it, with seed {seed}");
        }
        Err(Error::unusable(&self.first.path, fault))
    }
}
