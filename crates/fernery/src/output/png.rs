//! PNG files, written a band at a time.

use std::io::{self, Write};
use std::path::Path;

use png::{ColorType, PixelDimensions, SrgbRenderingIntent, Unit, chunk};

use super::deflate::Compressor;
use super::{Rows, recipe_of};
use crate::{BitDepth, Error, Plan, Result};

/// The keyword of the text chunk that holds the recipe.
pub(crate) const RECIPE_KEYWORD: &str = "fernery";

/// An encoder that is set up for the pixels of `plan`, with its recipe and its size in print. It
/// adds no clock time and no version, so equal recipes give equal files.
pub fn png_encoder<W: Write>(out: W, path: &Path, plan: &Plan) -> Result<png::Encoder<'static, W>> {
    let (size, scene) = (plan.output_size(), plan.scene());
    let mut encoder = png::Encoder::new(out, size.width, size.height);
    encoder.set_color(if scene.look.transparent { ColorType::Rgba } else { ColorType::Rgb });
    let is_deep = scene.look.bits == BitDepth::Sixteen;
    encoder.set_depth(if is_deep { png::BitDepth::Sixteen } else { png::BitDepth::Eight });
    encoder.set_source_srgb(SrgbRenderingIntent::Perceptual);
    encoder.set_pixel_dims(scene.settings.dpi.map(|dpi| {
        let per_meter = (dpi / 0.0254).round() as u32;
        PixelDimensions { xppu: per_meter, yppu: per_meter, unit: Unit::Meter }
    }));
    encoder.add_itxt_chunk(RECIPE_KEYWORD.into(), recipe_of(plan)?).map_err(failed(path))?;
    Ok(encoder)
}

fn failed(path: &Path) -> impl Fn(png::EncodingError) -> Error {
    move |cause| Error::writing(path)(io::Error::from(cause))
}

/// The `png` crate frames the chunks. It compresses on one thread, so that part is ours.
pub(crate) struct PngWriter<'a, W: Write> {
    writer: png::Writer<W>,
    path: &'a Path,
    compressor: Compressor,
}

impl<'a, W: Write> PngWriter<'a, W> {
    pub fn new(out: W, path: &'a Path, plan: &Plan) -> Result<Self> {
        let writer = png_encoder(out, path, plan)?.write_header().map_err(failed(path))?;
        let (pixel_bytes, rows) = (plan.scene().look.pixel_bytes(), plan.output_size().height);
        Ok(Self {
            writer,
            path,
            compressor: Compressor::new(pixel_bytes, plan.row_bytes(), rows as usize),
        })
    }
}

impl<W: Write + Send> Rows for PngWriter<'_, W> {
    fn write(&mut self, rows: &[u8]) -> Result<()> {
        let parts = self.compressor.push(rows).map_err(Error::writing(self.path))?;
        parts
            .iter()
            .try_for_each(|part| self.writer.write_chunk(chunk::IDAT, part))
            .map_err(failed(self.path))
    }

    /// A dropped writer would swallow its errors.
    fn finish(self) -> Result<()> {
        self.writer.finish().map_err(failed(self.path))
    }
}
