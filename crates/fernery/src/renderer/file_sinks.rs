//! The sinks that write files: PNG, `.npy` and `.hist`.
//!
//! Each encodes a band on all the render's threads, and hands the bytes to an [`Output`], which
//! writes them while the next band is drawn.

use fernery_core::{Cursor, HitCounter, Machine, Plan, Shard, Strip};

use super::meter::Meter;
use super::output::Output;
use super::sinks::{Pixels, RowWriter, Sink, channels_of, encode_timed};
use crate::error::{Error, Result};
use crate::files::kind::OutputKind;
use crate::files::png::PngEncoder;
use crate::files::recipe::recipe_of;
use crate::files::{hist, npy};

/// The sink that writes a file of this `kind` to `output`.
pub(super) fn file_sink<'a>(
    kind: OutputKind,
    mut output: Output<'a, '_>,
    plan: &'a Plan,
    machine: &'a Machine,
    shard: Shard,
) -> Result<Box<dyn Sink + 'a>> {
    let (mut header, failed) = (Vec::new(), Error::writing(output.path));
    Ok(match kind {
        OutputKind::Png => {
            let (encoder, header) = PngEncoder::start(output.path, plan)?;
            output.begin(header)?;
            Box::new(Pixels::new(plan, machine, channels_of(plan), PngFile { encoder, output })?)
        }
        OutputKind::Npy => {
            npy::write_header(&mut header, plan.output_size()).map_err(failed)?;
            output.begin(header)?;
            let strip_bytes = npy::bytes_of(plan.output_size()).div_ceil(plan.strips() as u64);
            Box::new(NpyFile { counter: HitCounter::new(plan), strip_bytes, output })
        }
        OutputKind::Hist => {
            let writer = hist::Writer::start(&mut header, &recipe_of(plan)?, shard);
            let writer = writer.map_err(failed)?;
            output.begin(header)?;
            Box::new(HistFile { writer, plan, output })
        }
    })
}

struct PngFile<'a, 'd> {
    encoder: PngEncoder,
    output: Output<'a, 'd>,
}

impl RowWriter for PngFile<'_, '_> {
    fn write_rows(&mut self, rows: &[u8], meter: &mut Meter) -> Result<()> {
        // The budget has room for one compressed band. The last had all of this one's time to go.
        self.output.drain(meter)?;
        let parts = self.encoder.push(rows).map_err(Error::writing(self.output.path))?;
        self.output.send(parts)
    }

    fn finish(mut self, meter: &mut Meter) -> Result<()> {
        self.output.send([PngEncoder::end()])?;
        self.output.drain(meter)
    }
}

struct NpyFile<'a, 'd> {
    counter: HitCounter,
    /// About how much of the file a strip makes.
    strip_bytes: u64,
    output: Output<'a, 'd>,
}

impl Sink for NpyFile<'_, '_> {
    fn push(&mut self, strips: Vec<Strip>, meter: &mut Meter) -> Result<()> {
        // Half of the memory is filled while the other half is written.
        let at_once = (self.output.memory / 2 / self.strip_bytes).max(1);
        strips.chunks(at_once as usize).try_for_each(|strips| {
            encode_timed(meter, |meter| {
                self.output.make_room(self.strip_bytes * strips.len() as u64, meter)?;
                self.output.send(npy::encode_rows(self.counter.push_all(strips)))
            })
        })
    }

    fn finish(mut self: Box<Self>, meter: &mut Meter) -> Result<()> {
        self.output.drain(meter)
    }
}

struct HistFile<'a, 'd> {
    writer: hist::Writer,
    plan: &'a Plan,
    output: Output<'a, 'd>,
}

impl Sink for HistFile<'_, '_> {
    fn push(&mut self, strips: Vec<Strip>, meter: &mut Meter) -> Result<()> {
        let strip_bytes = self.plan.histogram_bytes() / self.plan.strips() as u64;
        strips.into_iter().try_for_each(|strip| {
            encode_timed(meter, |meter| {
                self.output.make_room(strip_bytes, meter)?;
                self.output.send(self.writer.encode_strip(&strip))
            })
        })
    }

    fn finish(mut self: Box<Self>, meter: &mut Meter) -> Result<()> {
        let (strips, mut trailer) = (self.plan.strips(), Vec::new());
        let end = Cursor { finished: strips, reach: strips, batches: self.plan.batches() };
        self.writer.trailer(&mut trailer, end).map_err(Error::writing(self.output.path))?;
        self.output.send([trailer])?;
        self.output.drain(meter)
    }
}
