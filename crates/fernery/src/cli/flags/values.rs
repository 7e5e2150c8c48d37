//! Reading the values of flags. Ranges are the library's business.

use std::time::Duration;

use fernery::formats::{Dialect, palette, parse_complex, parse_count, parse_number};
use fernery::{BitDepth, Bounds, Color, Coloring, Filter, Number, Point, Region, Shard, Size};
use fundu::{CustomDurationParser, CustomTimeUnit, TimeUnit};

type Parsed<T> = Result<T, String>;

/// A value, or the word that leaves the choice to the program.
#[derive(Clone, Copy, Debug)]
pub enum OrAuto<T> {
    Given(T),
    Auto,
}

fn or_auto<T>(text: &str, word: &str, parse: impl Fn(&str) -> Parsed<T>) -> Parsed<OrAuto<T>> {
    if text.eq_ignore_ascii_case(word) {
        return Ok(OrAuto::Auto);
    }
    parse(text).map(OrAuto::Given).map_err(|fault| format!("{fault}; or give {word:?}"))
}

pub fn number(text: &str) -> Parsed<f64> {
    parse_number(text).map_err(|fault| fault.to_string())
}

pub fn parameter(text: &str) -> Parsed<(String, Number)> {
    let (name, value) = text.split_once('=').ok_or("it must be NAME=VALUE, such as a=1.4")?;
    Ok((name.trim().into(), parse_complex(value).map_err(|fault| fault.to_string())?))
}

pub fn count(text: &str) -> Parsed<u64> {
    parse_count(text).map_err(|fault| fault.to_string())
}

pub fn small_count(text: &str) -> Parsed<u32> {
    count(text)?.try_into().map_err(|_| "it is far too large".into())
}

fn list<T>(text: &str, item: impl Fn(&str) -> Parsed<T>) -> Parsed<Vec<T>> {
    text.split(',').map(|part| item(part.trim())).collect()
}

fn exactly<T, const N: usize>(items: Vec<T>, form: &str) -> Parsed<[T; N]> {
    items.try_into().map_err(|_| format!("it must be {N} numbers, as {form}"))
}

pub fn point(text: &str) -> Parsed<Point> {
    let [x, y] = exactly(list(text, number)?, "X,Y")?;
    Ok(Point::new(x, y))
}

pub fn view(text: &str) -> Parsed<Bounds> {
    let corners = exactly(list(text, number)?, "X0,Y0,X1,Y1")?;
    Bounds::from_corners(corners)
        .map_err(|_| "it must be X0,Y0,X1,Y1 with X0 below X1 and Y0 below Y1".into())
}

pub fn region(text: &str) -> Parsed<Region> {
    let [x, y, width, height] = exactly(list(text, small_count)?, "X,Y,W,H")?;
    Ok(Region { x, y, width, height })
}

pub fn size(text: &str) -> Parsed<Size> {
    let sides = text
        .split_once(['x', 'X', '×'])
        .map(|(w, h)| (small_count(w.trim()), small_count(h.trim())));
    match sides {
        Some((Ok(width), Ok(height))) => Ok(Size::new(width, height)),
        _ => Err(format!(
            "it must be WxH, such as 1920x1080, with 1 to {} pixels a side",
            Size::MAX_SIDE
        )),
    }
}

/// Numbers that count from 1.
#[derive(Clone, Debug)]
pub struct Ordinals(pub Vec<usize>);

pub fn ordinals(text: &str) -> Parsed<Ordinals> {
    let numbers = list(text, small_count)?;
    if numbers.contains(&0) || (1..numbers.len()).any(|i| numbers[..i].contains(&numbers[i])) {
        return Err("it must be different numbers from 1 up, with commas between them".into());
    }
    Ok(Ordinals(numbers.into_iter().map(|number| number as usize).collect()))
}

pub fn weights(text: &str) -> Parsed<OrAuto<Vec<f64>>> {
    or_auto(text, "auto", |text| list(text, number))
}

pub fn seed(text: &str) -> Parsed<OrAuto<u64>> {
    or_auto(text, "random", count)
}

pub fn shard(text: &str) -> Parsed<OrAuto<Shard>> {
    or_auto(text, "auto", |text| {
        let (number, count) = text.split_once('/').ok_or("it must be I/N, such as 2/8")?;
        Shard::new(small_count(number)?, small_count(count)?).map_err(|fault| fault.to_string())
    })
}

pub fn color(text: &str) -> Parsed<Color> {
    palette::parse_color(text).map_err(|fault| fault.to_string())
}

fn one_of<T: Copy>(text: &str, choices: &[(&str, T)]) -> Parsed<T> {
    let found = choices.iter().find(|choice| choice.0.eq_ignore_ascii_case(text));
    let names = || choices.iter().map(|choice| choice.0).collect::<Vec<_>>().join(", ");
    found.map(|choice| choice.1).ok_or_else(|| format!("it must be one of {}", names()))
}

pub fn coloring(text: &str) -> Parsed<Coloring> {
    text.parse().map_err(|fault: fernery::EngineError| fault.to_string())
}

pub fn dialect(text: &str) -> Parsed<OrAuto<Dialect>> {
    let mut choices = vec![("auto", OrAuto::Auto)];
    choices.extend(Dialect::ALL.iter().map(|&dialect| (dialect.name(), OrAuto::Given(dialect))));
    one_of(text, &choices)
}

pub fn bits(text: &str) -> Parsed<BitDepth> {
    one_of(text, &[("8", BitDepth::Eight), ("16", BitDepth::Sixteen)])
}

pub fn filter(text: &str) -> Parsed<Filter> {
    let (shape, radius) =
        text.split_once(',').ok_or("it must be SHAPE,RADIUS, such as mitchell,1")?;
    Ok(Filter::new(shape.parse().map_err(|fault| format!("{fault}"))?, number(radius)?))
}

/// A time in one or more parts, as in `90`, `1.5m` or `1h0m30s`. A bare number is seconds.
pub fn duration(text: &str) -> Parsed<Duration> {
    const UNITS: [CustomTimeUnit; 5] = [
        CustomTimeUnit::with_default(TimeUnit::MilliSecond, &["ms"]),
        CustomTimeUnit::with_default(TimeUnit::Second, &["s"]),
        CustomTimeUnit::with_default(TimeUnit::Minute, &["m", "min"]),
        CustomTimeUnit::with_default(TimeUnit::Hour, &["h"]),
        CustomTimeUnit::with_default(TimeUnit::Day, &["d"]),
    ];
    let parser = CustomDurationParser::builder()
        .time_units(&UNITS)
        .allow_time_unit_delimiter()
        .parse_multiple(None)
        .disable_infinity()
        .build();
    let time = parser.parse(&text.trim().to_lowercase()).ok();
    time.and_then(|time| Duration::try_from(time).ok())
        .filter(|time| !time.is_zero() && time.as_secs() < 1_000_000_000)
        .ok_or_else(|| "it must be a time above 0, such as 500ms, 30s, 5m or 1h30m".into())
}

/// Bytes. As in Slurm, the prefixes are powers of 1,024 however they are spelled.
pub fn memory(text: &str) -> Parsed<u64> {
    let prefixes = [("", 0), ("k", 10), ("m", 20), ("g", 30), ("t", 40)];
    let bare = text.trim_end_matches(['b', 'B']).trim_end_matches(['i', 'I']);
    let digits = bare.trim_end_matches(char::is_alphabetic);
    let amount = digits.trim().parse::<f64>().ok().filter(|amount| amount.is_finite());
    match (amount, one_of(&bare[digits.len()..], &prefixes)) {
        (Some(amount), Ok(bits)) if amount > 0.0 => {
            Ok((amount * (1u64 << bits) as f64).min(1e18) as u64)
        }
        _ => Err("it must be an amount above 0, such as 512M or 1.5G".into()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn amounts_take_their_units() {
        assert_eq!(["512M", "0.5GiB", "524288 kB"].map(memory), [const { Ok(512 << 20) }; 3]);
        for text in [
            "90",
            "1.5m",
            "1m30s",
            "90000ms",
            "1M30",
            "9e1 s",
            ".025h",
            "+90.",
            "0h1min30s",
            "90s0ms",
        ] {
            assert_eq!(duration(text), Ok(Duration::from_secs(90)), "{text}");
        }
        for text in ["", "0", "-1s", "nan", "inf", "1e400", "5 parsecs", "1é"] {
            assert!(memory(text).is_err() && duration(text).is_err(), "{text}");
        }
    }
}
