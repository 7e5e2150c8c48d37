//! The library: the built-in variations that are written as formulas, in the text files beside this.
//!
//! Compiled code costs build time for each variation and each back end. A formula costs none, and
//! the interpreter runs it in full vectors. The files are indexed when a name is first looked up, and
//! only the entries that a scene uses are ever compiled. [`entry`] gives their notation.

mod entry;
mod files;
#[cfg(test)]
mod tests;

use std::sync::LazyLock;

pub(super) use entry::Entry;

/// Every entry, in the order in which they are listed to users.
pub(super) fn all() -> &'static [Entry] {
    static ALL: LazyLock<Vec<Entry>> = LazyLock::new(|| {
        files::FILES.iter().flat_map(|&(family, text)| entry::read_file(family, text)).collect()
    });
    &ALL
}

/// The form in space of the compiled variation called `name`, if it has a depth of its own.
pub(super) fn in_space(name: &str) -> Option<&'static Entry> {
    static FORMS: LazyLock<Vec<Entry>> =
        LazyLock::new(|| entry::read_file("in_space", include_str!("in_space.txt")));
    FORMS.iter().find(|entry| entry.info.name == name)
}
