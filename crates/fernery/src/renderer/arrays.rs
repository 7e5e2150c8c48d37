//! Rendering to arrays in memory.

use fernery_core::{ChannelType, Plan};
use ndarray::{Array2, Array3};

use super::config::Renderer;
use super::meter::Meter;
use super::pipeline::Pipeline;
use super::pool::Lease;
use super::report::Report;
use super::shards::check_shard_kind;
use super::sinks::{Hits, Pixels, RowWriter, channels_of};
use super::source::HitSource;
use crate::error::Result;
use crate::files::kind::OutputKind;

/// A type of number that holds one channel of a pixel: `u8`, `u16`, or `f32` from 0 to 1.
pub trait Channel: sealed::Decode + Send {}

impl<T: sealed::Decode + Send> Channel for T {}

mod sealed {
    use fernery_core::ChannelType;

    pub trait Decode: Sized {
        const TYPE: ChannelType;

        /// Appends the channels that the tone mapper gave as `bytes`.
        fn append(channels: &mut Vec<Self>, bytes: &[u8]);
    }

    impl Decode for u8 {
        const TYPE: ChannelType = ChannelType::U8;

        fn append(channels: &mut Vec<Self>, bytes: &[u8]) {
            channels.extend_from_slice(bytes);
        }
    }

    impl Decode for u16 {
        const TYPE: ChannelType = ChannelType::U16;

        fn append(channels: &mut Vec<Self>, bytes: &[u8]) {
            channels.extend(bytes.as_chunks().0.iter().copied().map(Self::from_be_bytes));
        }
    }

    impl Decode for f32 {
        const TYPE: ChannelType = ChannelType::F32;

        fn append(channels: &mut Vec<Self>, bytes: &[u8]) {
            channels.extend(bytes.as_chunks().0.iter().copied().map(Self::from_ne_bytes));
        }
    }
}

impl<T: Channel> RowWriter for &mut Vec<T> {
    fn write_rows(&mut self, rows: &[u8], _: &mut Meter) -> Result<()> {
        T::append(self, rows);
        Ok(())
    }

    fn finish(self, _: &mut Meter) -> Result<()> {
        Ok(())
    }
}

impl Renderer {
    /// The hits of each pixel, unfiltered: height × width, with row 0 at the top.
    pub fn hits(&self, plan: &Plan) -> Result<Array2<u64>> {
        self.hits_of(plan)
    }

    /// [`Self::hits`] of a plan, or of a histogram in files or in memory.
    pub fn hits_of<'a>(&self, source: impl Into<HitSource<'a>>) -> Result<Array2<u64>> {
        let source = source.into();
        let size = source.plan().output_size();
        let machine = self.machine_beside(source, 8 * size.area())?;
        let mut hits = Vec::with_capacity(size.area() as usize);
        let keep = |rows: &[u64]| {
            hits.extend_from_slice(rows);
            Ok(())
        };
        let mut pipeline = Pipeline::new(self, source, &machine);
        let supply = pipeline.supply(source)?;
        pipeline.run(supply, Box::new(Hits::new(source.plan(), keep)))?;
        let shape = (size.height as usize, size.width as usize);
        Ok(Array2::from_shape_vec(shape, hits).expect("a pipeline yields every row"))
    }

    /// The picture: height × width × the bytes of a pixel. Those are sRGB, and then straight alpha
    /// if the look is transparent. At 16 bits, a channel's high byte comes first.
    pub fn pixels(&self, plan: &Plan) -> Result<Array3<u8>> {
        Ok(self.pixels_with_report(plan)?.0)
    }

    /// The picture of a plan, or of a histogram in files or in memory: height × width × channels.
    /// The channels are sRGB, and then straight alpha if the look is transparent.
    ///
    /// Their type decides the depth, whatever the look says. `u8` is dithered, and `u16` and `f32`
    /// are not.
    pub fn pixels_as<'a, T: Channel>(&self, source: impl Into<HitSource<'a>>) -> Result<Array3<T>> {
        Ok(self.tone_into_array(source.into(), T::TYPE)?.0)
    }

    pub(crate) fn pixels_with_report(&self, plan: &Plan) -> Result<(Array3<u8>, Report)> {
        self.tone_into_array(plan.into(), channels_of(plan))
    }

    /// The picture with these `channels`, whose bytes are read as numbers of the type `T`.
    fn tone_into_array<T: Channel>(
        &self,
        source: HitSource,
        channels: ChannelType,
    ) -> Result<(Array3<T>, Report)> {
        check_shard_kind(self.shard_of(source), OutputKind::Png)?;
        let (plan, size) = (source.plan(), source.plan().output_size());
        let pixel_bytes = channels.bytes() * (3 + usize::from(plan.scene().look.transparent));
        let shape = (size.height as usize, size.width as usize, pixel_bytes / size_of::<T>());
        let machine = self.machine_beside(source, pixel_bytes as u64 * size.area())?;
        let mut numbers = Vec::with_capacity(shape.0 * shape.1 * shape.2);
        let mut pipeline = Pipeline::new(self, source, &machine);
        let supply = pipeline.supply(source)?;
        pipeline.run(supply, Box::new(Pixels::new(plan, &machine, channels, &mut numbers)?))?;
        let array = Array3::from_shape_vec(shape, numbers).expect("a pipeline yields every row");
        Ok((array, pipeline.report()))
    }

    /// A machine that can run `source` beside a result of these `bytes`. Asking first means that
    /// too large a result is refused, and not allocated.
    pub(super) fn machine_beside(&self, source: HitSource, bytes: u64) -> Result<Lease> {
        let machine = self.machine(bytes.saturating_add(source.bytes()))?;
        source.plan().strips_at_once(&machine)?;
        Ok(machine)
    }
}
