//! From a path to scenes.

use std::fs::File;
use std::io::{BufRead, BufReader, Cursor, Read, Seek};
use std::path::{Path, PathBuf};

use crate::formats::{self, Entry, Format, MAX_FILE_BYTES, ReadOptions, flame};
use crate::output::RECIPE_KEYWORD;
use crate::{EngineError, Error, OutputKind, Result, Scene, hist};

const PNG_SIGNATURE: &[u8] = b"\x89PNG";

/// The first scene in the file at `path`, of any kind that [`read_entries`] takes.
pub fn open(path: impl AsRef<Path>) -> Result<Scene> {
    let path = path.as_ref();
    read_entries(path, &ReadOptions::default())?.swap_remove(0).scene.map_err(Error::parsing(path))
}

/// The systems in a scene file, Fractint library, table or flame file, or the recipe in a PNG or a
/// `.hist` file. There is at least one. The path `-` is standard input.
///
/// Unless `options` has a library of flam3's palettes, an installed one is used.
pub fn read_entries(path: impl AsRef<Path>, options: &ReadOptions) -> Result<Vec<Entry>> {
    let path = path.as_ref();
    let (text, format) = if path == Path::new("-") {
        let bytes = read_bounded(std::io::stdin().lock(), path)?;
        if bytes.starts_with(PNG_SIGNATURE) {
            (png_recipe(Cursor::new(bytes), path)?, Format::Toml)
        } else {
            let text = formats::decode(&bytes).map_err(Error::parsing(path))?;
            let format = Format::sniff(&text);
            (text, format)
        }
    } else if let Some(recipe) = recipe(path)? {
        (recipe, Format::Toml)
    } else {
        let allowed = "a .toml, .ifs, .csv, .tsv, .txt, .flame, .flam3, .png or .hist file";
        let unknown = || EngineError::invalid("the input", path.display(), allowed);
        let format = Format::from_path(path).ok_or_else(unknown)?;
        (read_text(path)?, format)
    };
    let mut options = options.clone();
    if format == Format::Flame
        && options.palette_library.is_none()
        && flame::mentions_numbered_palette(&text)
    {
        options.palette_library = installed_palettes(path).map(read_text).transpose()?;
    }
    formats::read(&text, format, &options).map_err(Error::parsing(path))
}

/// The content of a text file, in any of the encodings that [`formats::decode`] knows.
pub fn read_text(path: impl AsRef<Path>) -> Result<String> {
    let path = path.as_ref();
    let bytes = read_bounded(File::open(path).map_err(Error::reading(path))?, path)?;
    formats::decode(&bytes).map_err(Error::parsing(path))
}

/// The scene file inside a `.png` or a `.hist` file, or `None` for any other extension.
pub fn recipe(path: impl AsRef<Path>) -> Result<Option<String>> {
    let path = path.as_ref();
    match OutputKind::from_path(path) {
        Ok(OutputKind::Png) => {
            png_recipe(BufReader::new(File::open(path).map_err(Error::reading(path))?), path)
                .map(Some)
        }
        Ok(OutputKind::Hist) => Ok(Some(hist::Reader::open(path)?.recipe.to_string())),
        _ => Ok(None),
    }
}

/// Stops a byte past the limit, which is enough for the decoder to refuse the file.
fn read_bounded(source: impl Read, path: &Path) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    source.take(MAX_FILE_BYTES + 1).read_to_end(&mut bytes).map_err(Error::reading(path))?;
    Ok(bytes)
}

fn png_recipe(source: impl BufRead + Seek, path: &Path) -> Result<String> {
    let broken = |cause| Error::unusable(path, format_args!("is not a whole PNG: {cause}"));
    let mut reader = png::Decoder::new(source).read_info().map_err(broken)?;
    if let Some(recipe) = recipe_chunk(reader.info()).map_err(broken)? {
        return Ok(recipe);
    }
    // Programs that rewrite a PNG may move its text behind the pixels, or compress it.
    reader.finish().map_err(broken)?;
    recipe_chunk(reader.info()).map_err(broken)?.ok_or_else(|| {
        Error::unusable(
            path,
            "has no recipe: fernery did not make it, or the recipe was removed or damaged",
        )
    })
}

fn recipe_chunk(info: &png::Info) -> Result<Option<String>, png::DecodingError> {
    if let Some(mut chunk) = info.utf8_text.iter().find(|c| c.keyword == RECIPE_KEYWORD).cloned() {
        chunk.decompress_text_with_limit(MAX_FILE_BYTES as usize)?;
        return chunk.get_text().map(Some);
    }
    let mut compressed = info.compressed_latin1_text.iter();
    let latin1 = if let Some(mut chunk) = compressed.find(|c| c.keyword == RECIPE_KEYWORD).cloned()
    {
        chunk.decompress_text_with_limit(MAX_FILE_BYTES as usize)?;
        Some(chunk.get_text()?)
    } else {
        info.uncompressed_latin1_text
            .iter()
            .find(|c| c.keyword == RECIPE_KEYWORD)
            .map(|c| c.text.clone())
    };
    // Some of those programs copy the UTF-8 bytes into these Latin-1 chunks as they are.
    Ok(latin1
        .map(|text| String::from_utf8(text.chars().map(|c| c as u8).collect()).unwrap_or(text)))
}

/// `flam3-palettes.xml`, beside the flame or where flam3 installs it.
fn installed_palettes(flame: &Path) -> Option<PathBuf> {
    let folders = ["/usr/share/flam3", "/usr/local/share/flam3", "/opt/homebrew/share/flam3"];
    let folders = flame.parent().into_iter().chain(folders.map(Path::new));
    folders.map(|folder| folder.join("flam3-palettes.xml")).find(|path| path.is_file())
}
