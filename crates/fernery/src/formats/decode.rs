//! From a file's bytes to text: the one step that knows about encodings and line ends.
//!
//! A crash or a bad disk leaves runs of NUL bytes in a file. They stay in the decoded text, as
//! [`DAMAGE`], so that each reader can refuse the entry that holds them and keep the others.

use encoding_rs::WINDOWS_1252;

use super::ParseError;
use super::memory::Budget;

/// The size of the largest file that is read.
pub const MAX_FILE_BYTES: u64 = 64 << 20;

/// What stands in decoded text where the file is damaged.
pub(super) const DAMAGE: char = '\0';

/// The end-of-file mark of DOS.
const CTRL_Z: char = '\x1a';

/// Each line end, and each mark that means nothing, with the character that replaces it. Files that
/// were joined keep their marks in the middle.
const REPLACEMENTS: [(&str, Option<u8>); 7] = [
    ("\r\n", Some(b'\n')),
    ("\r", Some(b'\n')),
    ("\u{85}", Some(b'\n')),
    ("\u{2028}", Some(b'\n')),
    ("\u{2029}", Some(b'\n')),
    ("\x1a", None),
    ("\u{feff}", None),
];

/// Decodes UTF-8, UTF-16 or Windows-1252, with or without a byte-order mark, into text whose lines
/// end in `\n`. Binary data is refused. NUL bytes within text are kept, and the readers refuse the
/// entry that holds them.
pub fn decode(bytes: &[u8]) -> Result<String, ParseError> {
    refuse_by_size_or_signature(bytes)?;
    into_text(bytes.to_vec(), Budget::UNLIMITED)
}

/// [`decode`] within `budget`. UTF-8 is decoded in place.
pub(super) fn into_text(bytes: Vec<u8>, budget: Budget) -> Result<String, ParseError> {
    refuse_by_size_or_signature(&bytes)?;
    let budget = budget.reserve(bytes.len())?;
    let mut text = match utf16_order(&bytes) {
        Some(order) => collect(|| utf16(&bytes, order), budget)?,
        None => String::from_utf8(bytes)
            .or_else(|error| collect(|| utf8_or_legacy(error.as_bytes()), budget))?,
    };
    text.truncate(text.trim_end_matches([DAMAGE, CTRL_Z]).len());
    if is_binary(&text) {
        return Err(ParseError::new("the file holds binary data, not text"));
    }
    even_out(text)
}

/// Refuses `text`, which starts on `line`, if it is damaged.
pub(super) fn refuse_damage(text: &str, line: usize) -> Result<(), ParseError> {
    let Some((before, _)) = text.split_once(DAMAGE) else { return Ok(()) };
    let line = line + before.matches('\n').count();
    Err(ParseError::at(line, "the file is damaged here: it holds NUL bytes or other binary data"))
}

fn refuse_by_size_or_signature(bytes: &[u8]) -> Result<(), ParseError> {
    if bytes.len() as u64 > MAX_FILE_BYTES {
        let limit = MAX_FILE_BYTES >> 20;
        return Err(ParseError::new(format_args!("the file is larger than {limit} MiB")));
    }
    if bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"\xd0\xcf\x11\xe0") {
        return Err(ParseError::new("this is a workbook or an archive; save the table as CSV"));
    }
    if bytes.starts_with(b"\xff\xfe\0\0") || bytes.starts_with(b"\0\0\xfe\xff") {
        return Err(ParseError::new("the file is in UTF-32; save it as UTF-8"));
    }
    Ok(())
}

/// The text of `characters`, which are gone through twice so that its size is known beforehand.
fn collect<I: Iterator<Item = char>>(
    characters: impl Fn() -> I,
    budget: Budget,
) -> Result<String, ParseError> {
    let length = characters().map(char::len_utf8).sum();
    budget.reserve(length)?;
    let mut text = String::with_capacity(length);
    text.extend(characters());
    Ok(text)
}

/// Text in a legacy code page is almost never valid UTF-8, so each stretch can speak for itself,
/// even in a file that two editors have saved. Only names and comments can tell one code page from
/// another, so the commonest stands for them all.
fn utf8_or_legacy(bytes: &[u8]) -> impl Iterator<Item = char> {
    let legacy = |&byte: &u8| WINDOWS_1252.decode_without_bom_handling(&[byte]).0.chars().next();
    bytes
        .utf8_chunks()
        .flat_map(move |chunk| chunk.valid().chars().chain(chunk.invalid().iter().flat_map(legacy)))
}

/// How two bytes make a unit of UTF-16.
type ByteOrder = fn([u8; 2]) -> u16;

/// The byte order, if `bytes` are UTF-16. That shows even without a mark: the formats are mostly
/// ASCII, so every other byte is zero.
fn utf16_order(bytes: &[u8]) -> Option<ByteOrder> {
    let (units, _) = bytes.as_chunks::<2>();
    let little = units.iter().filter(|unit| matches!(unit, [1..=u8::MAX, 0])).count();
    let big = units.iter().filter(|unit| matches!(unit, [0, 1..=u8::MAX])).count();
    let dominates = |many: usize, few: usize| many > bytes.len() / 8 && many > 4 * few;
    match bytes {
        [0xff, 0xfe, ..] => Some(u16::from_le_bytes),
        [0xfe, 0xff, ..] => Some(u16::from_be_bytes),
        _ if dominates(little, big) => Some(u16::from_le_bytes),
        _ if dominates(big, little) => Some(u16::from_be_bytes),
        _ => None,
    }
}

fn utf16(bytes: &[u8], order: ByteOrder) -> impl Iterator<Item = char> {
    let (units, half_a_unit) = bytes.as_chunks::<2>();
    let characters = char::decode_utf16(units.iter().copied().map(order));
    // The second character keeps the first from being trimmed away as padding.
    let cut_short = half_a_unit.iter().filter(|&&byte| !matches!(byte, 0 | 0x1a));
    let cut_short = cut_short.flat_map(|_| [DAMAGE, char::REPLACEMENT_CHARACTER]);
    characters.map(|character| character.unwrap_or(DAMAGE)).chain(cut_short)
}

/// A few control characters are allowed, since DOS drew symbols with them. A run of NULs counts as
/// one, so that a lost disk block does not make a small file binary.
fn is_binary(text: &str) -> bool {
    let is_control = |&c: &char| c.is_control() && !c.is_whitespace() && c != CTRL_Z;
    let stretches = text.split(DAMAGE).filter(|stretch| !stretch.is_empty());
    let (mut controls, mut length) = (0, 0);
    for (index, stretch) in stretches.enumerate() {
        controls += usize::from(index > 0) + stretch.chars().filter(is_control).count();
        length += stretch.len();
    }
    controls > length / 20
}

/// Makes the [`REPLACEMENTS`] in place, which works because none is longer than what it replaces.
fn even_out(text: String) -> Result<String, ParseError> {
    let mut bytes = text.into_bytes();
    let (mut read, mut written) = (0, 0);
    while let Some(&byte) = bytes.get(read) {
        let is_here = |(old, _): &&(&str, _)| bytes[read..].starts_with(old.as_bytes());
        let is_plain = matches!(byte, b' '..=b'~');
        let found = if is_plain { None } else { REPLACEMENTS.iter().find(is_here) };
        let (length, new) = found.map_or((1, Some(byte)), |&(old, new)| (old.len(), new));
        read += length;
        if let Some(new) = new {
            bytes[written] = new;
            written += 1;
        }
    }
    bytes.truncate(written);
    bytes.shrink_to_fit();
    String::from_utf8(bytes).map_err(ParseError::new)
}

#[cfg(test)]
mod tests {
    use super::*;

    const TEXT: &str = "Farn \u{e4} \u{20ac}\n1 2\n";

    #[test]
    fn every_encoding_gives_the_same_text() {
        for text in [TEXT.to_owned(), format!("\u{feff}{TEXT}")] {
            let little: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
            let big: Vec<u8> = text.encode_utf16().flat_map(u16::to_be_bytes).collect();
            for bytes in [text.as_bytes(), &little, &big] {
                assert_eq!(decode(bytes).unwrap(), TEXT);
            }
        }
        assert_eq!(decode(b"Farn \xe4 \x80\n1 2\n").unwrap(), TEXT);
        assert_eq!(decode(b"Farn \xc3\xa4 \x80\n1 2\n").unwrap(), TEXT);
    }

    #[test]
    fn line_ends_and_dos_marks_are_evened_out() {
        assert_eq!(decode(b"a\r\nb\rc\n\x1ad\r\n\x1a\x1a\0\0").unwrap(), "a\nb\nc\nd\n");
    }

    #[test]
    fn what_is_not_text_is_refused_with_its_cause() {
        for (bytes, cause) in [
            (&b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR"[..], "binary"),
            (b"PK\x03\x04 sheet", "save the table as CSV"),
            (b"\xff\xfea\0b", "binary"),
            (b"\xff\xfe\0\0a\0\0\0", "UTF-32"),
            (&vec![b' '; MAX_FILE_BYTES as usize + 1], "64 MiB"),
        ] {
            let message = decode(bytes).unwrap_err().to_string();
            assert!(message.contains(cause), "{message}");
        }
    }
}
