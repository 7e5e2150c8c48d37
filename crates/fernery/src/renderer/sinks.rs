//! Where a histogram's strips go: to pixels, to hits, or into memory as they are. The sinks for
//! files are in [`file_sinks`](super::file_sinks).

use std::ops::ControlFlow;
use std::time::Instant;

use fernery_core::scene::BitDepth;
use fernery_core::{ChannelType, HitCounter, Machine, Plan, Strip, ToneMapper};

use super::flatness::Flatness;
use super::marks::Marks;
use super::meter::Meter;
use super::progress::Stage;
use crate::error::{Error, Result};

/// Takes a plan's strips from the top down.
pub(super) trait Sink: Send {
    /// Takes the next strips, and tells `meter` what it does with them and for how long.
    fn push(&mut self, strips: Vec<Strip>, meter: &mut Meter) -> Result<()>;

    /// Whether it has made pixels, which are all alike.
    fn is_flat(&self) -> bool {
        false
    }

    /// Ends the output, after the last strip.
    fn finish(self: Box<Self>, _: &mut Meter) -> Result<()> {
        Ok(())
    }
}

/// The channels that the look of `plan` asks for.
pub(super) fn channels_of(plan: &Plan) -> ChannelType {
    if plan.scene().look.bits == BitDepth::Sixteen { ChannelType::U16 } else { ChannelType::U8 }
}

/// Takes whole rows of pixels from the top down.
pub(super) trait RowWriter: Send {
    fn write_rows(&mut self, rows: &[u8], meter: &mut Meter) -> Result<()>;

    fn finish(self, meter: &mut Meter) -> Result<()>;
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
        encode_timed(meter, |meter| self.writer.write_rows(rows, meter))
    }

    fn is_flat(&self) -> bool {
        self.flatness.is_flat()
    }

    fn finish(self: Box<Self>, meter: &mut Meter) -> Result<()> {
        self.writer.finish(meter)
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
        strips.into_iter().try_for_each(|strip| {
            encode_timed(meter, |_| {
                let rows = self.counter.push_all(&[strip]);
                rows.iter().try_for_each(|row| (self.write)(row))
            })
        })
    }
}

/// Keeps the strips themselves.
impl Sink for &mut Vec<Strip> {
    fn push(&mut self, strips: Vec<Strip>, _: &mut Meter) -> Result<()> {
        self.extend(strips);
        Ok(())
    }
}

/// Runs `work` as a step of the stage that encodes the output.
pub(super) fn encode_timed(
    meter: &mut Meter,
    work: impl FnOnce(&mut Meter) -> Result<()>,
) -> Result<()> {
    meter.tell_finishing(Stage::Writing)?;
    let started = Instant::now();
    let result = work(meter);
    meter.timings.encode += started.elapsed();
    result
}
