//! `fernery points`.

use std::io::{self, BufWriter, Write};

use fernery::{EngineError, Error, Samples, Visit};

use crate::failure::{Failure, Outcome};
use crate::flags::{OrAuto, Points};
use crate::resolve::{Source, apply_samples};
use crate::terminal::{check_interrupt, note};

pub fn run(flags: &Points) -> Outcome {
    if flags.samples.quality.is_some() {
        return Err(Failure::usage(
            "points have no pixels for --quality to count; give their number with -n",
        ));
    }
    let output = flags.output.as_deref().filter(|&path| path != "-");
    if let Some(path) = output {
        let extension = path.extension().unwrap_or_default();
        if !["csv", "txt"].iter().any(|known| extension.eq_ignore_ascii_case(known)) {
            return Err(EngineError::invalid(
                "the output",
                path.display(),
                "a .csv file, or - for standard output",
            )
            .into());
        }
        if crate::resolve::is_same_file(path, &flags.system) {
            return Err(Failure::usage(
                "the output is the input, which would be lost; name another file",
            ));
        }
    }
    let mut scene = Source::with_flags(&flags.system, &flags.source)?.chosen(&flags.source)?;
    // A file's iterations are for a picture, and would be gigabytes of text.
    scene.settings.samples.take_if(|samples| !matches!(samples, Samples::Depth(_)));
    apply_samples(&mut scene.settings, &flags.samples);
    if let Some(OrAuto::Auto) = flags.samples.seed {
        note(format_args!("the seed is {}", scene.settings.seed));
    }
    let points = fernery::Points::new(&scene)?;
    let Some(path) = output else {
        return write(points, &mut BufWriter::new(io::stdout().lock()), Failure::on_stdout, || {
            Ok(())
        });
    };
    let mut file = super::create(path)?;
    write(points, &mut file, |cause| Error::writing(path)(cause).into(), check_interrupt)?;
    Ok(file.commit()?)
}

fn write(
    points: fernery::Points,
    out: &mut impl Write,
    failed: impl Fn(io::Error) -> Failure,
    check: impl Fn() -> Outcome,
) -> Outcome {
    writeln!(out, "x,y,map").map_err(&failed)?;
    for visit in points {
        check()?;
        let Visit { point, map, .. } = visit?;
        // These are the shortest digits that read back as the same numbers.
        writeln!(out, "{:?},{:?},{}", point.x, point.y, map + 1).map_err(&failed)?;
    }
    out.flush().map_err(failed)
}
