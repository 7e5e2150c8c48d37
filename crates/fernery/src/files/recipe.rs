//! Recipes: the scene files that pictures and histograms carry, so that they can be made again.

use std::path::Path;

use fernery_core::Plan;
use fernery_core::scene::Scene;

use crate::error::{Error, Result};
use crate::formats::{self, Format};

/// The scene file that repeats `plan`.
pub(crate) fn recipe_of(plan: &Plan) -> Result<String> {
    let written = formats::write(plan.scene(), Format::Toml);
    Ok(written.map_err(Error::parsing(Path::new("the recipe")))?.text)
}

/// The first part in which two recipes differ, as words for a message.
pub(crate) fn difference(a: &Scene, b: &Scene) -> Option<&'static str> {
    let (ours, theirs) = (&a.settings, &b.settings);
    let parts = [
        (a.system != b.system, "the maps"),
        (a.layers != b.layers, "the layers"),
        (a.camera != b.camera, "the view"),
        (ours.size != theirs.size, "the size"),
        (ours.seed != theirs.seed, "the seed"),
        (ours.samples != theirs.samples, "the iterations"),
        (a.look != b.look, "the look"),
        (ours != theirs, "the render settings"),
        (a != b, "the name"),
    ];
    parts.into_iter().find_map(|(differs, part)| differs.then_some(part))
}
