//! Colours as hexadecimal text.

/// The colours in `text`, of `N` bytes each, unless it holds anything else or their number is not
/// the `count` that the file states.
///
/// White space normally means nothing. But some writers pad a byte with a space instead of a zero,
/// which shows as a shortage of digits.
pub fn colors<const N: usize>(text: &str, count: Option<usize>) -> Option<Vec<[u8; N]>> {
    let plain = text.chars().filter(|character| !character.is_whitespace());
    let padded = text.lines().map(str::trim).flat_map(|line| {
        // Trimming takes the padding of a line's first byte too.
        let first = (line.len() % 2 == 1).then_some('0');
        first.into_iter().chain(line.chars().map(|c| if c == ' ' { '0' } else { c }))
    });
    decode(plain, count).or_else(|| decode(padded, count))
}

fn decode<const N: usize>(
    digits: impl Iterator<Item = char>,
    count: Option<usize>,
) -> Option<Vec<[u8; N]>> {
    let digits: Vec<u8> = digits.map(|c| Some(c.to_digit(16)? as u8)).collect::<Option<_>>()?;
    let (pairs, []) = digits.as_chunks() else { return None };
    let bytes: Vec<u8> = pairs.iter().map(|[high, low]| high << 4 | low).collect();
    let (colors, []) = bytes.as_chunks() else { return None };
    count.is_none_or(|count| count == colors.len()).then(|| colors.to_vec())
}
