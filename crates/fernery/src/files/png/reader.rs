//! Finding the recipe in a PNG, which other programs may have rewritten since.

use std::io::{self, BufRead, Read, Seek, SeekFrom};
use std::path::Path;

use png::{Decoder, DecodingError, Info, Limits};

use super::header::RECIPE_KEYWORD;
use crate::error::{Error, Result};
use crate::formats::MAX_FILE_BYTES;

pub(crate) const SIGNATURE: &[u8] = b"\x89PNG";

/// The text of the recipe. Finding it takes up to about `memory` bytes.
pub(crate) fn read_recipe(source: impl BufRead, path: &Path, memory: u64) -> Result<String> {
    let broken = |cause| match cause {
        DecodingError::LimitsExceeded => {
            Error::unusable(path, "has more text than fits the memory for reading")
        }
        cause => Error::unusable(path, format_args!("is not a whole PNG: {cause}")),
    };
    // A chunk is held as it was read, as it was parsed, and as it was decompressed.
    let limit = (memory / 4).min(MAX_FILE_BYTES) as usize;
    let decoder = Decoder::new_with_limits(ForwardOnly(source), Limits { bytes: limit });
    let mut reader = decoder.read_info().map_err(broken)?;
    if let Some(recipe) = recipe_chunk(reader.info(), limit).map_err(broken)? {
        return Ok(recipe);
    }
    // Programs that rewrite a PNG may move its text behind the pixels.
    reader.finish().map_err(broken)?;
    let fault = "has no recipe: fernery did not make it, or the recipe was removed or damaged";
    recipe_chunk(reader.info(), limit).map_err(broken)?.ok_or_else(|| Error::unusable(path, fault))
}

/// Whether `source` is a PNG with its recipe in the place and the form that fernery gives it.
pub(crate) fn is_as_written(source: impl BufRead) -> bool {
    Decoder::new(ForwardOnly(source)).read_info().is_ok_and(|reader| {
        reader.info().utf8_text.iter().any(|chunk| chunk.keyword == RECIPE_KEYWORD)
    })
}

/// The recipe in any of the three kinds of text chunk, decompressed to at most `limit` bytes.
fn recipe_chunk(info: &Info, limit: usize) -> Result<Option<String>, DecodingError> {
    if let Some(chunk) = info.utf8_text.iter().find(|chunk| chunk.keyword == RECIPE_KEYWORD) {
        let mut chunk = chunk.clone();
        chunk.decompress_text_with_limit(limit)?;
        return chunk.get_text().map(Some);
    }
    let mut compressed = info.compressed_latin1_text.iter();
    if let Some(chunk) = compressed.find(|chunk| chunk.keyword == RECIPE_KEYWORD) {
        let mut chunk = chunk.clone();
        chunk.decompress_text_with_limit(limit)?;
        return chunk.get_text().map(undo_latin1).map(Some);
    }
    let plain = info.uncompressed_latin1_text.iter().find(|chunk| chunk.keyword == RECIPE_KEYWORD);
    Ok(plain.map(|chunk| undo_latin1(chunk.text.clone())))
}

/// Some programs copy the recipe's UTF-8 bytes into a Latin-1 chunk as they are.
fn undo_latin1(text: String) -> String {
    String::from_utf8(text.chars().map(|c| c as u8).collect()).unwrap_or(text)
}

/// Lets the decoder read a pipe. It demands a source that can seek, but never seeks.
struct ForwardOnly<R>(R);

impl<R: Read> Read for ForwardOnly<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(buffer)
    }
}

impl<R: BufRead> BufRead for ForwardOnly<R> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        self.0.fill_buf()
    }

    fn consume(&mut self, count: usize) {
        self.0.consume(count);
    }
}

impl<R> Seek for ForwardOnly<R> {
    fn seek(&mut self, _: SeekFrom) -> io::Result<u64> {
        Err(io::ErrorKind::NotSeekable.into())
    }
}
