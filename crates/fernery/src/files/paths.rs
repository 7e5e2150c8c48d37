//! What a path really names, and safe names made from users' text.

use std::fs::{self, Metadata};
use std::io;
use std::path::{Path, PathBuf};

/// The longest chain of symbolic links that is followed, which is Linux's own limit.
const MAX_LINKS: usize = 40;

/// The path that stands for standard input.
pub(crate) const STANDARD_INPUT: &str = "-";

/// The extension of `path` in lower case, which is empty if it has none.
pub(crate) fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_ascii_lowercase()
}

/// The folder that holds `path`.
pub(crate) fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// The file at the end of any symbolic links from `path`. It need not exist yet.
pub(crate) fn follow_links(path: &Path) -> io::Result<PathBuf> {
    let mut path = path.to_owned();
    for _ in 0..MAX_LINKS {
        if !path.is_symlink() || is_open_descriptor(&path) {
            return Ok(path);
        }
        path = folder_of(&path).join(fs::read_link(&path)?);
    }
    Err(io::Error::other("its symbolic links form a loop"))
}

/// Whether `path` names a file that the process already has open, such as its standard output.
pub(crate) fn is_open_descriptor(path: &Path) -> bool {
    ["/dev/stdout", "/dev/stderr", "/dev/fd", "/proc/self/fd"].iter().any(|n| path.starts_with(n))
}

/// Whether two paths name one file, through any links. Neither need exist yet.
pub(crate) fn is_same_file(a: &Path, b: &Path) -> bool {
    if let (Ok(a), Ok(b), true) = (fs::metadata(a), fs::metadata(b), cfg!(unix)) {
        return is_same_inode(&a, &b);
    }
    resolved(a) == resolved(b)
}

/// The one spelling of `path` that has no link and no `..` in it, as far as it exists.
pub(crate) fn resolved(path: &Path) -> PathBuf {
    let path = follow_links(path).unwrap_or_else(|_| path.into());
    let in_folder = || Some(folder_of(&path).canonicalize().ok()?.join(path.file_name()?));
    path.canonicalize().ok().or_else(in_folder).unwrap_or(path)
}

/// Whether two descriptions are of one file. Where the system does not tell, they are taken to be.
pub(crate) fn is_same_inode(a: &Metadata, b: &Metadata) -> bool {
    #[cfg(unix)]
    {
        use std::os::unix::fs::MetadataExt;
        a.dev() == b.dev() && a.ino() == b.ino()
    }
    #[cfg(not(unix))]
    {
        a.file_type() == b.file_type()
    }
}

/// A user's text as part of a file's name: short, and with nothing that any system reads as a path.
pub(crate) fn safe_stem(text: &str) -> String {
    let is_separator = |c: char| !c.is_alphanumeric() && c != '_';
    let words: Vec<&str> = text.split(is_separator).filter(|word| !word.is_empty()).collect();
    let joined = words.join("-");
    joined[..joined.floor_char_boundary(100)].into()
}
