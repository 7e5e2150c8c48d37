//! `fernery convert`.

use std::path::Path;

use fernery::formats::{self, Format};
use fernery::{EngineError, Plan, Samples, Scene, presets};

use crate::failure::{Failure, Outcome};
use crate::flags::Convert;
use crate::resolve::{self, Source, is_same_file};
use crate::terminal::{print, warn};

pub fn run(flags: &Convert) -> Outcome {
    let output = flags.output.as_deref().filter(|&path| path != "-");
    let format = output.map_or(Ok(Format::Toml), format_of)?;
    if output.is_some_and(|output| is_same_file(output, &flags.system)) {
        return Err(Failure::usage(
            "the output is the input, whose comments and other entries would be lost; name another file",
        ));
    }
    let source = Source::with_flags(&flags.system, &flags.source)?;
    let mut scene = source.chosen(&flags.source)?;
    resolve::apply(&mut scene, &flags.scene, source.is_recipe())?;
    if format == Format::Flame {
        fix_view(&mut scene)?;
    }
    let mut written = formats::write(&scene, format).map_err(Failure::other)?;
    // An unchanged preset is better as its own file, which has comments.
    if let Some(name) = flags.system.to_str().filter(|_| format == Format::Toml)
        && presets::load(name).is_ok_and(|preset| preset == scene)
    {
        written.text = presets::source(name).map_or(written.text, String::from);
    }
    let Some(path) = output else { return print(written.text.trim_end()) };
    super::fill(super::create(path)?, path, written.text.as_bytes())?;
    if !written.lost.is_empty() {
        warn(format_args!("{} cannot hold {}", path.display(), written.lost.join(", ")));
    }
    Ok(())
}

fn format_of(path: &Path) -> Outcome<Format> {
    let is_tsv = path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("tsv"));
    let unknown =
        || EngineError::invalid("the output", path.display(), "a .toml, .ifs, .csv or .flame file");
    Ok(Format::from_path(path).filter(|_| !is_tsv).ok_or_else(unknown)?)
}

/// A flame has no automatic framing, so it gets the view and the size that a render would choose.
fn fix_view(scene: &mut Scene) -> Outcome {
    if scene.camera.center.is_none()
        || scene.camera.frame.is_none()
        || scene.settings.size.is_none()
    {
        let mut probe = scene.clone();
        probe.settings.samples.get_or_insert(Samples::Iterations(1));
        let plan = Plan::new(&probe)?;
        scene.camera.show(plan.view());
        scene.settings.size = Some(plan.size());
    }
    Ok(())
}
