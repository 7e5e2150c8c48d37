//! What a PNG says before its pixels.

use std::io::{self, Write};
use std::path::Path;

use fernery_core::Plan;
use fernery_core::scene::BitDepth;
use png::{ColorType, PixelDimensions, SrgbRenderingIntent, Unit};

use crate::error::{Error, Result};
use crate::files::recipe::recipe_of;

/// The keyword of the text chunk that holds the recipe.
pub(super) const RECIPE_KEYWORD: &str = "fernery";

const METERS_PER_INCH: f64 = 0.0254;

/// An encoder that is set up for the pixels of `plan`, with its recipe and its size in print. It
/// adds no clock time and no version, so equal recipes give equal files.
pub(super) fn encoder<W: Write>(
    out: W,
    path: &Path,
    plan: &Plan,
) -> Result<png::Encoder<'static, W>> {
    let (size, scene) = (plan.output_size(), plan.scene());
    let mut encoder = png::Encoder::new(out, size.width, size.height);
    encoder.set_color(if scene.look.transparent { ColorType::Rgba } else { ColorType::Rgb });
    let is_deep = scene.look.bits == BitDepth::Sixteen;
    encoder.set_depth(if is_deep { png::BitDepth::Sixteen } else { png::BitDepth::Eight });
    encoder.set_source_srgb(SrgbRenderingIntent::Perceptual);
    encoder.set_pixel_dims(scene.settings.dpi.map(|dpi| {
        let per_meter = (dpi / METERS_PER_INCH).round() as u32;
        PixelDimensions { xppu: per_meter, yppu: per_meter, unit: Unit::Meter }
    }));
    encoder.add_itxt_chunk(RECIPE_KEYWORD.into(), recipe_of(plan)?).map_err(failed(path))?;
    Ok(encoder)
}

/// For `map_err` on the encoding of `path`.
pub(super) fn failed(path: &Path) -> impl Fn(png::EncodingError) -> Error {
    move |cause| Error::writing(path)(io::Error::from(cause))
}
