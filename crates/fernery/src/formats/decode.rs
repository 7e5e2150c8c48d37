//! From a file's bytes to text: the one step that knows about encodings and line ends.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::ParseError;

/// The size of the largest file that is read.
pub const MAX_FILE_BYTES: u64 = 64 << 20;

/// The end-of-file mark of DOS.
const CTRL_Z: char = '\x1a';

/// Decodes UTF-8, UTF-16 or Windows-1252, with or without a byte-order mark, into text whose lines
/// end in `\n`. Binary data is refused.
pub fn decode(bytes: &[u8]) -> Result<String, ParseError> {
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
    let text = characters(bytes)?;
    let text = text.trim_end_matches(['\0', CTRL_Z]);
    if is_binary(text) {
        return Err(ParseError::new("the file holds binary data, not text"));
    }
    // Files that were joined keep their marks in the middle.
    let text = text.replace([CTRL_Z, '\u{feff}'], "");
    Ok(text.replace("\r\n", "\n").replace(['\r', '\u{85}', '\u{2028}', '\u{2029}'], "\n"))
}

fn characters(bytes: &[u8]) -> Result<Cow<'_, str>, ParseError> {
    let Some((encoding, mark)) = Encoding::for_bom(bytes).or_else(|| Some((utf16(bytes)?, 0)))
    else {
        return Ok(utf8_or_legacy(bytes).into());
    };
    encoding.decode_without_bom_handling_and_without_replacement(&bytes[mark..]).ok_or_else(|| {
        let name = encoding.name();
        ParseError::new(format_args!("the file starts as {name} text, but is damaged or binary"))
    })
}

/// Text in a legacy code page is almost never valid UTF-8, so each stretch can speak for itself,
/// even in a file that two editors have saved. Only names and comments can tell one code page from
/// another, so the commonest stands for them all.
fn utf8_or_legacy(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text += chunk.valid();
        text += &WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0;
    }
    text
}

/// Recognises UTF-16 without a mark: the formats are mostly ASCII, so every other byte is zero.
fn utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let zeros = |first| bytes.iter().skip(first).step_by(2).filter(|&&byte| byte == 0).count();
    let dominates = |many: usize, few: usize| many > bytes.len() / 8 && many > 4 * few;
    match (zeros(0), zeros(1)) {
        (even, odd) if dominates(odd, even) => Some(UTF_16LE),
        (even, odd) if dominates(even, odd) => Some(UTF_16BE),
        _ => None,
    }
}

/// A few control characters are allowed, since DOS drew symbols with them.
fn is_binary(text: &str) -> bool {
    let controls =
        text.chars().filter(|&c| c.is_control() && !c.is_whitespace() && c != CTRL_Z).count();
    text.contains('\0') || controls > text.len() / 20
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
            (b"\xff\xfea\0b", "UTF-16LE"),
            (b"\xff\xfe\0\0a\0\0\0", "UTF-32"),
            (&vec![b' '; MAX_FILE_BYTES as usize + 1], "64 MiB"),
        ] {
            let message = decode(bytes).unwrap_err().to_string();
            assert!(message.contains(cause), "{message}");
        }
    }
}
