//! Rings on the vertices of a vertex game.

use fernery::ndarray::{Array3, Axis};
use fernery::{BitDepth, Plan, Point};

/// Draws a ring about each vertex, in white or in black, whichever shows on the background.
pub fn mark_vertices(pixels: &mut Array3<u8>, plan: &Plan) {
    let (scene, (height, width, _)) = (plan.scene(), pixels.dim());
    let radius = ((plan.size().area() as f64).sqrt() / 70.0).max(2.0);
    let thickness = (radius / 4.0).max(1.0);
    let ink = if scene.look.background.channels().iter().sum::<f64>() > 1.5 { 0.0 } else { 1.0 };
    let corner =
        scene.settings.region.map_or([0.0; 2], |region| [region.x, region.y].map(f64::from));
    for &vertex in scene.system.vertices() {
        let Point { x, y } = plan.to_pixels(vertex);
        let (x, y, reach) = (x - corner[0], y - corner[1], radius + thickness);
        let span = |middle: f64, end: usize| {
            (middle - reach) as usize..((middle + reach + 1.0) as usize).min(end)
        };
        for (row, column) in
            span(y, height).flat_map(|row| span(x, width).map(move |column| (row, column)))
        {
            let distance = libm::hypot(column as f64 + 0.5 - x, row as f64 + 0.5 - y);
            let cover = (thickness / 2.0 + 0.5 - (distance - radius).abs()).clamp(0.0, 1.0);
            let mut pixel = pixels.index_axis_mut(Axis(0), row).index_axis_move(Axis(0), column);
            if let Some(bytes) = pixel.as_slice_mut().filter(|_| cover > 0.0) {
                lay_over(bytes, ink, cover, scene.look.bits);
            }
        }
    }
}

/// Lays a grey `ink` with alpha `cover` over a pixel that may have straight alpha.
fn lay_over(pixel: &mut [u8], ink: f64, cover: f64, bits: BitDepth) {
    let length = if bits == BitDepth::Eight { 1 } else { 2 };
    let read =
        |bytes: &[u8]| f64::from(u16::from_be_bytes([bytes[0], bytes[length - 1]])) / 65535.0;
    let below = pixel.chunks(length).nth(3).map_or(1.0, read) * (1.0 - cover);
    for (channel, bytes) in pixel.chunks_mut(length).enumerate() {
        let value = if channel == 3 {
            cover + below
        } else {
            (ink * cover + read(bytes) * below) / (cover + below)
        };
        bytes.copy_from_slice(&((value * 65535.0).round() as u16).to_be_bytes()[..length]);
    }
}
