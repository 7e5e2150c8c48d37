//! Colour-table entries for colours that are not in the palette.
//!
//! A hit can only name an entry of the colour table. To let it have any colour, the entries are laid
//! out as a coarse cube, and each channel of a hit is rounded up or down at random, with the odds
//! that make its mean exact. With 16 steps to a side, one hit errs by less than 1/15, which is far
//! below the noise that it adds by being there at all.

/// The steps along each side, where the table has room. The 4,096 entries then fit in cache.
const FINEST: u32 = 16;

/// The random bits that round one channel.
const DITHER_BITS: u32 = 10;

/// A cube of colours, with the palette from which walkers take theirs. All are in the space where
/// colours are averaged.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct ColorCube {
    side: u32,
    /// The palette at equal steps.
    palette: Vec<[f32; 3]>,
}

impl ColorCube {
    /// The finest cube of at most `room` entries, which must be 8 or more.
    pub fn new(room: u32, palette: impl Iterator<Item = [f64; 3]>) -> Self {
        let side = (2..=FINEST).rfind(|side| side.pow(3) <= room).unwrap_or(2);
        Self { side, palette: palette.map(|color| color.map(|v| v as f32)).collect() }
    }

    /// The colour of each entry.
    pub fn colors(&self) -> Vec<[f64; 3]> {
        let side = self.side;
        let steps = (0..side.pow(3)).map(|entry| [entry / side / side, entry / side, entry]);
        steps.map(|rgb| rgb.map(|step| f64::from(step % side) / f64::from(side - 1))).collect()
    }

    /// The palette's colour at `place`.
    #[inline]
    pub fn palette(&self, place: f32) -> [f32; 3] {
        let count = self.palette.len();
        self.palette[((place * count as f32) as u32 as usize).min(count - 1)]
    }

    /// An entry near `color`, chosen by a random `word`.
    #[inline]
    pub fn entry(&self, color: [f32; 3], mut word: u32) -> u32 {
        let last = self.side - 1;
        color.into_iter().fold(0, |entry, channel| {
            let fine = (channel * (last << DITHER_BITS) as f32 + 0.5) as u32;
            let step = fine.saturating_add(word >> (32 - DITHER_BITS)) >> DITHER_BITS;
            word <<= DITHER_BITS;
            entry * self.side + step.min(last)
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_mean_of_the_entries_is_the_colour() {
        for room in [8, 64, 5000] {
            let cube = ColorCube::new(room, [[0.0; 3]].into_iter());
            let (colors, color) = (cube.colors(), [0.013, 0.62, 1.0]);
            assert!(colors.len() <= room as usize);
            let mut mean = [0.0; 3];
            for draw in 0..1024 {
                let entry = cube.entry(color, draw << 22 | draw << 12 | draw << 2);
                (0..3).for_each(|i| mean[i] += colors[entry as usize][i] / 1024.0);
            }
            assert!((0..3).all(|i| (mean[i] - f64::from(color[i])).abs() < 5e-4), "{mean:?}");
        }
    }
}
