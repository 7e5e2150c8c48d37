//! Rings on the vertices of a vertex game, which are drawn over the finished pixels.

use fernery_core::scene::Point;
use fernery_core::{ChannelType, Plan};

/// The rings of one picture.
pub(super) struct Marks {
    /// In pixels from the top left corner of what is rendered.
    centers: Vec<Point>,
    radius: f64,
    thickness: f64,
    /// 0 for black or 1 for white, whichever shows on the background.
    gray: f64,
    channels: ChannelType,
    pixel_bytes: usize,
    width: usize,
    /// The row that is due next.
    row: usize,
}

impl Marks {
    /// The rings that the look of `plan` asks for, if it asks for any.
    pub fn new(plan: &Plan, channels: ChannelType) -> Option<Self> {
        let scene = plan.scene();
        let [left, top] = scene.settings.region.map_or([0; 2], |region| [region.x, region.y]);
        let center = |&vertex: &Point| {
            let Point { x, y } = plan.to_pixels(scene.camera.project([vertex.x, vertex.y, 0.0])?);
            Some(Point::new(x - f64::from(left), y - f64::from(top)))
        };
        let radius = ((plan.size().area() as f64).sqrt() / 70.0).max(2.0);
        let is_light = scene.look.background.channels().iter().sum::<f64>() > 1.5;
        scene.look.mark_vertices.then(|| Self {
            centers: scene.system.vertices().iter().filter_map(center).collect(),
            radius,
            thickness: (radius / 4.0).max(1.0),
            gray: if is_light { 0.0 } else { 1.0 },
            channels,
            pixel_bytes: channels.bytes() * (3 + usize::from(scene.look.transparent)),
            width: plan.output_size().width as usize,
            row: 0,
        })
    }

    /// Draws on the next whole rows down.
    pub fn draw(&mut self, rows: &mut [u8]) {
        let reach = self.radius + self.thickness;
        let span = |middle: f64| (middle - reach) as usize..(middle + reach + 1.0) as usize;
        for line in rows.chunks_mut(self.width * self.pixel_bytes) {
            for center in self.centers.iter().filter(|center| span(center.y).contains(&self.row)) {
                for column in span(center.x).take_while(|&column| column < self.width) {
                    let (x, y) = (column as f64 + 0.5, self.row as f64 + 0.5);
                    let off_ring = (libm::hypot(x - center.x, y - center.y) - self.radius).abs();
                    let cover = (self.thickness / 2.0 + 0.5 - off_ring).clamp(0.0, 1.0);
                    if cover > 0.0 {
                        let pixel = &mut line[column * self.pixel_bytes..][..self.pixel_bytes];
                        self.lay_over(pixel, cover);
                    }
                }
            }
            self.row += 1;
        }
    }

    /// Lays the rings' gray, with the alpha `cover`, over a pixel that may have straight alpha.
    fn lay_over(&self, pixel: &mut [u8], cover: f64) {
        let length = self.channels.bytes();
        let below = pixel.chunks(length).nth(3).map_or(1.0, read) * (1.0 - cover);
        for (channel, bytes) in pixel.chunks_mut(length).enumerate() {
            let value = if channel == 3 {
                cover + below
            } else {
                (self.gray * cover + read(bytes) * below) / (cover + below)
            };
            write(value, bytes);
        }
    }
}

/// A channel of one, two or four bytes, as a number from 0 to 1.
fn read(bytes: &[u8]) -> f64 {
    match *bytes {
        [a, b, c, d] => f32::from_ne_bytes([a, b, c, d]).into(),
        _ => f64::from(u16::from_be_bytes([bytes[0], bytes[bytes.len() - 1]])) / 65535.0,
    }
}

fn write(value: f64, bytes: &mut [u8]) {
    match bytes.len() {
        4 => bytes.copy_from_slice(&(value as f32).to_ne_bytes()),
        length => {
            bytes.copy_from_slice(&((value * 65535.0).round() as u16).to_be_bytes()[..length])
        }
    }
}
