//! The names of the files that results go to.

use std::path::Path;

use fernery_core::Error as EngineError;

use crate::error::Result;
use crate::files::outputs::Outputs;
use crate::files::paths::extension;

/// The extensions that promise some content. A result may have its own, or one that is not here.
const PROMISING_EXTENSIONS: [&str; 19] = [
    "csv", "svg", "png", "jpg", "jpeg", "gif", "webp", "tif", "tiff", "pdf", "npy", "hist", "toml",
    "ifs", "flame", "flam3", "json", "xls", "xlsx",
];

/// Claims the file of a result in this `format`, unless its name promises another.
pub(super) fn claim(path: Option<&Path>, format: &str, outputs: &mut Outputs) -> Result<()> {
    let Some(path) = path else { return Ok(()) };
    let extension = extension(path);
    if extension != format && PROMISING_EXTENSIONS.contains(&extension.as_str()) {
        let allowed = format_args!("a .{format} file, which is what it will hold");
        return Err(EngineError::invalid("the output", path.display(), allowed).into());
    }
    outputs.claim(path)
}
