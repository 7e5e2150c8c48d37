//! Print formats.

use std::str::FromStr;

use fernery_core::Error as EngineError;
use fernery_core::scene::Size;

const MM_PER_INCH: f64 = 25.4;

/// The sides of size 0 of each ISO 216 series, in millimetres.
const SERIES: [(char, [u32; 2]); 2] = [('a', [841, 1189]), ('b', [1000, 1414])];

/// In inches.
const US_SIZES: [(&str, [f64; 2]); 14] = [
    ("letter", [8.5, 11.0]),
    ("legal", [8.5, 14.0]),
    ("tabloid", [11.0, 17.0]),
    ("ledger", [17.0, 11.0]),
    ("ansi-a", [8.5, 11.0]),
    ("ansi-b", [11.0, 17.0]),
    ("ansi-c", [17.0, 22.0]),
    ("ansi-d", [22.0, 34.0]),
    ("ansi-e", [34.0, 44.0]),
    ("arch-a", [9.0, 12.0]),
    ("arch-b", [12.0, 18.0]),
    ("arch-c", [18.0, 24.0]),
    ("arch-d", [24.0, 36.0]),
    ("arch-e", [36.0, 48.0]),
];

/// A sheet of paper, read from a name such as `A1` or `letter`, or from sides such as `50x70cm`.
///
/// ```
/// let paper: fernery::Paper = "A4".parse()?;
/// assert_eq!(paper.landscape().size(300.0), fernery::Size::new(3508, 2480));
/// # Ok::<(), fernery::EngineError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Paper {
    /// Width and height.
    inches: [f64; 2],
}

impl Paper {
    /// The same sheet with its longer side across.
    pub fn landscape(self) -> Self {
        let [a, b] = self.inches;
        Self { inches: [a.max(b), a.min(b)] }
    }

    /// The same sheet with its longer side upright.
    pub fn portrait(self) -> Self {
        let [long, short] = self.landscape().inches;
        Self { inches: [short, long] }
    }

    /// The pixels that cover it at `dpi` to the inch.
    pub fn size(self, dpi: f64) -> Size {
        let [width, height] = self.inches.map(|inches| (inches * dpi).round() as u32);
        Size::new(width, height)
    }
}

impl FromStr for Paper {
    type Err = EngineError;

    fn from_str(text: &str) -> Result<Self, EngineError> {
        let name = text.trim().to_lowercase();
        let us =
            || US_SIZES.iter().find(|size| size.0 == name.replace(' ', "-")).map(|size| size.1);
        let allowed = "A0 to A10, B0 to B10, letter, legal, tabloid, ledger, ansi-a to ansi-e, arch-a \
                       to arch-e, or a size in mm, cm or in such as 50x70cm";
        let inches = iso(&name).or_else(us).or_else(|| measured(&name));
        inches
            .map(|inches| Self { inches })
            .ok_or_else(|| EngineError::invalid("the paper", text, allowed))
    }
}

/// Each size is the one before, cut in half and rounded down to a millimetre.
fn iso(name: &str) -> Option<[f64; 2]> {
    let (first, number) =
        SERIES.iter().find_map(|&(series, sides)| Some((sides, name.strip_prefix(series)?)))?;
    let number: u32 = number.parse().ok().filter(|&number| number <= 10)?;
    let sides = (0..number).fold(first, |[short, long], _| [long / 2, short]);
    Some(sides.map(|mm| f64::from(mm) / MM_PER_INCH))
}

fn measured(name: &str) -> Option<[f64; 2]> {
    let units = [("mm", MM_PER_INCH), ("cm", MM_PER_INCH / 10.0), ("in", 1.0)];
    let (unit, per_inch) = units.into_iter().find(|unit| name.ends_with(unit.0))?;
    let (width, height) = name.split_once(['x', '×'])?;
    let side = |text: &str| {
        let length: f64 = text.trim().trim_end_matches(unit).trim().parse().ok()?;
        (length > 0.0 && length.is_finite()).then_some(length / per_inch)
    };
    Some([side(width)?, side(height)?])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sheets_have_their_published_sizes() {
        for (name, width, height) in [
            ("A0", 841, 1189),
            ("a3", 297, 420),
            ("A10", 26, 37),
            ("B5", 176, 250),
            ("Letter", 216, 279),
            ("70 x 50 cm", 700, 500),
            ("24inx36in", 610, 914),
        ] {
            assert_eq!(
                name.parse::<Paper>().unwrap().size(25.4),
                Size::new(width, height),
                "{name}"
            );
        }
    }

    #[test]
    fn a_size_without_a_unit_or_an_area_is_refused() {
        for name in ["A11", "24x36", "0x10cm", "nanx1in", "10cmx10in", ""] {
            assert!(name.parse::<Paper>().is_err(), "{name}");
        }
    }
}
