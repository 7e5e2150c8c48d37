//! Where a histogram's strips go: to pixels, to hits, to a `.hist` file, or into memory.

use std::io::Write;
use std::ops::ControlFlow;
use std::path::Path;
use std::time::Instant;

use fernery_core::scene::BitDepth;
use fernery_core::{ChannelType, Cursor, HitCounter, Machine, Plan, Shard, Strip, ToneMapper};

use super::flatness::Flatness;
use super::marks::Marks;
use super::meter::{Meter, timed};
use super::progress::Stage;
use crate::error::{Error, Result};
use crate::files::kind::OutputKind;
use crate::files::png::PngWriter;
use crate::files::recipe::recipe_of;
use crate::files::{hist, npy};

/// Takes a plan's strips from the top down.
pub(super) trait Sink: Send {
    /// Takes the next strips, and tells `meter` what it does with them and for how long.
    fn push(&mut self, strips: Vec<Strip>, meter: &mut Meter) -> Result<()>;

    /// Whether it has made pixels, which are all alike.
    fn is_flat(&self) -> bool {
        false
    }

    /// Ends the output, after the last strip.
    fn finish(self: Box<Self>) -> Result<()> {
        Ok(())
    }
}

/// The sink that writes a file of this `kind` to `out`. Its errors name `path`.
pub(super) fn file_sink<'a>(
    kind: OutputKind,
    (out, path): (&'a mut (dyn Write + Send), &'a Path),
    plan: &'a Plan,
    machine: &'a Machine,
    shard: Shard,
) -> Result<Box<dyn Sink + 'a>> {
    Ok(match kind {
        OutputKind::Png => {
            let writer = PngWriter::new(out, path, plan)?;
            Box::new(Pixels::new(plan, machine, channels_of(plan), writer)?)
        }
        OutputKind::Npy => {
            npy::write_header(out, plan.output_size()).map_err(Error::writing(path))?;
            let write =
                move |hits: &[u64]| npy::write_rows(out, hits).map_err(Error::writing(path));
            Box::new(Hits::new(plan, write))
        }
        OutputKind::Hist => {
            let writer = hist::Writer::start(out, &recipe_of(plan)?, shard);
            Box::new(HistFile { writer: writer.map_err(Error::writing(path))?, out, path, plan })
        }
    })
}

/// The channels that the look of `plan` asks for.
pub(super) fn channels_of(plan: &Plan) -> ChannelType {
    if plan.scene().look.bits == BitDepth::Sixteen { ChannelType::U16 } else { ChannelType::U8 }
}

/// Takes whole rows of pixels from the top down.
pub(super) trait RowWriter: Send {
    fn write_rows(&mut self, rows: &[u8]) -> Result<()>;

    fn finish(self) -> Result<()>;
}

impl<W: Write + Send> RowWriter for PngWriter<'_, W> {
    fn write_rows(&mut self, rows: &[u8]) -> Result<()> {
        PngWriter::write_rows(self, rows)
    }

    fn finish(self) -> Result<()> {
        PngWriter::finish(self)
    }
}

/// Tone-maps strips into rows of pixels.
pub(super) struct Pixels<'a, W> {
    mapper: ToneMapper<'a>,
    marks: Option<Marks>,
    flatness: Flatness,
    writer: W,
}

impl<'a, W: RowWriter> Pixels<'a, W> {
    pub fn new(
        plan: &'a Plan,
        machine: &'a Machine,
        channels: ChannelType,
        writer: W,
    ) -> Result<Self> {
        Ok(Self {
            mapper: ToneMapper::with_channels(plan, machine, channels)?,
            marks: Marks::new(plan, channels),
            flatness: Flatness::new(channels, plan.scene().look.transparent),
            writer,
        })
    }
}

impl<W: RowWriter> Sink for Pixels<'_, W> {
    fn push(&mut self, strips: Vec<Strip>, meter: &mut Meter) -> Result<()> {
        meter.tell_finishing(Stage::Toning)?;
        let (first, count) = (strips.first().map_or(0, Strip::index), strips.len());
        let started = Instant::now();
        let rows = self.mapper.push_with(strips, |share| {
            meter.set_finished(first as f64 + share * count as f64);
            match meter.tell_finishing(Stage::Toning) {
                Ok(()) => ControlFlow::Continue(()),
                Err(_) => ControlFlow::Break(()),
            }
        })?;
        let rows = rows.ok_or(Error::Cancelled)?;
        let marked = self.marks.as_mut().map(|marks| {
            let mut copy = rows.to_vec();
            marks.draw(&mut copy);
            copy
        });
        let rows = marked.as_deref().unwrap_or(rows);
        self.flatness.add(rows);
        meter.timings.tone += started.elapsed();
        write_timed(meter, || self.writer.write_rows(rows))
    }

    fn is_flat(&self) -> bool {
        self.flatness.is_flat()
    }

    fn finish(self: Box<Self>) -> Result<()> {
        self.writer.finish()
    }
}

/// Counts each pixel's hits, and hands the rows to a function.
pub(super) struct Hits<F> {
    counter: HitCounter,
    write: F,
}

impl<F> Hits<F> {
    pub fn new(plan: &Plan, write: F) -> Self {
        Self { counter: HitCounter::new(plan), write }
    }
}

impl<F: FnMut(&[u64]) -> Result<()> + Send> Sink for Hits<F> {
    fn push(&mut self, strips: Vec<Strip>, meter: &mut Meter) -> Result<()> {
        let mut write = |strip| write_timed(meter, || (self.write)(&self.counter.push(&strip)));
        strips.into_iter().try_for_each(&mut write)
    }
}

struct HistFile<'a> {
    writer: hist::Writer,
    out: &'a mut (dyn Write + Send),
    path: &'a Path,
    plan: &'a Plan,
}

impl Sink for HistFile<'_> {
    fn push(&mut self, strips: Vec<Strip>, meter: &mut Meter) -> Result<()> {
        for strip in strips {
            let write = || self.writer.strip(self.out, &strip).map_err(Error::writing(self.path));
            write_timed(meter, write)?;
        }
        Ok(())
    }

    fn finish(self: Box<Self>) -> Result<()> {
        let strips = self.plan.strips();
        let end = Cursor { finished: strips, reach: strips, batches: self.plan.batches() };
        self.writer.trailer(self.out, end).map_err(Error::writing(self.path))
    }
}

/// Keeps the strips themselves.
impl Sink for &mut Vec<Strip> {
    fn push(&mut self, strips: Vec<Strip>, _: &mut Meter) -> Result<()> {
        self.extend(strips);
        Ok(())
    }
}

fn write_timed(meter: &mut Meter, write: impl FnOnce() -> Result<()>) -> Result<()> {
    meter.tell_finishing(Stage::Writing)?;
    timed(&mut meter.timings.encode, write)
}
