//! Where a histogram's strips go: to a PNG, a NumPy array or a `.hist` file.

mod atomic;
mod deflate;
mod png;

use std::io::{self, Write};
use std::path::Path;

use fernery_core::{HitCounter, Machine, Strip, ToneMapper};
use ndarray_npy::WritableElement;
use ndarray_npy::npy::header::{Header, Layout};

pub use atomic::AtomicFile;
pub use png::png_encoder;
pub(crate) use png::{PngWriter, RECIPE_KEYWORD};

use crate::formats::{self, Format};
use crate::{EngineError, Error, Plan, Result, Shard, Timings, hist};

/// What a render writes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum OutputKind {
    /// The picture, with its recipe.
    Png,
    /// The hits of each pixel, unfiltered: unsigned 64-bit numbers, with row 0 at the top.
    Npy,
    /// The whole histogram, with its recipe.
    Hist,
}

impl OutputKind {
    /// The kind that the extension of `path` stands for, in any letter case.
    pub fn from_path(path: impl AsRef<Path>) -> Result<Self, EngineError> {
        let path = path.as_ref();
        match path.extension().unwrap_or_default().to_ascii_lowercase().to_str() {
            Some("png") => Ok(Self::Png),
            Some("npy") => Ok(Self::Npy),
            Some("hist") => Ok(Self::Hist),
            _ => Err(EngineError::invalid(
                "the output",
                path.display(),
                "a .png, .npy or .hist file",
            )),
        }
    }
}

/// The scene file that repeats `plan`.
pub(crate) fn recipe_of(plan: &Plan) -> Result<String> {
    let written = formats::write(plan.scene(), Format::Toml);
    Ok(written.map_err(Error::parsing(Path::new("the recipe")))?.text)
}

/// Takes a plan's strips from the top down.
pub(crate) trait Sink: Send {
    /// Adds the time spent on tone mapping to `timings`.
    fn push(&mut self, strips: Vec<Strip>, timings: &mut Timings) -> Result<()>;

    fn finish(self: Box<Self>) -> Result<()> {
        Ok(())
    }
}

/// Tone-maps strips into [`Rows`].
pub(crate) struct Pixels<'a, R> {
    pub mapper: ToneMapper<'a>,
    pub rows: R,
}

/// Takes rows of pixels.
pub(crate) trait Rows: Send {
    fn write(&mut self, rows: &[u8]) -> Result<()>;

    fn finish(self) -> Result<()>;
}

impl Rows for &mut Vec<u8> {
    fn write(&mut self, rows: &[u8]) -> Result<()> {
        self.extend_from_slice(rows);
        Ok(())
    }

    fn finish(self) -> Result<()> {
        Ok(())
    }
}

impl<R: Rows> Sink for Pixels<'_, R> {
    fn push(&mut self, strips: Vec<Strip>, timings: &mut Timings) -> Result<()> {
        let started = std::time::Instant::now();
        let rows = self.mapper.push(strips)?;
        timings.tone += started.elapsed();
        self.rows.write(rows)
    }

    fn finish(self: Box<Self>) -> Result<()> {
        self.rows.finish()
    }
}

/// Counts each pixel's hits, and hands the rows to a function.
pub(crate) struct Hits<F> {
    pub counter: HitCounter,
    pub rows: F,
}

impl<F: FnMut(&[u64]) -> Result<()> + Send> Sink for Hits<F> {
    fn push(&mut self, strips: Vec<Strip>, _: &mut Timings) -> Result<()> {
        strips.into_iter().try_for_each(|strip| (self.rows)(&self.counter.push(&strip)))
    }
}

/// The sink that writes a file of this `kind` to `out`. Its errors name `path`.
pub(crate) fn file_sink<'a>(
    kind: OutputKind,
    (out, path): (&'a mut (dyn Write + Send), &'a Path),
    plan: &'a Plan,
    machine: &'a Machine,
    shard: Shard,
) -> Result<Box<dyn Sink + 'a>> {
    Ok(match kind {
        OutputKind::Png => {
            let mapper = ToneMapper::new(plan, machine)?;
            Box::new(Pixels { mapper, rows: PngWriter::new(out, path, plan)? })
        }
        OutputKind::Npy => {
            let size = plan.output_size();
            let header = Header {
                type_descriptor: u64::type_descriptor(),
                layout: Layout::Standard,
                shape: vec![size.height as usize, size.width as usize],
            };
            let bytes = header.to_bytes().map_err(io::Error::other);
            bytes.and_then(|bytes| out.write_all(&bytes)).map_err(Error::writing(path))?;
            let rows = move |hits: &[u64]| {
                u64::write_slice(hits, &mut *out)
                    .map_err(io::Error::other)
                    .map_err(Error::writing(path))
            };
            Box::new(Hits { counter: HitCounter::new(plan), rows })
        }
        OutputKind::Hist => Box::new(hist::Writer::new(out, path, plan, shard)?),
    })
}
