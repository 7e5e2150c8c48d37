//! The names of entries, which may end in a mark for a 3D system.

/// `name` without its `(3D)`, if it has one.
pub(super) fn without_3d_mark(name: &str) -> Option<&str> {
    name.strip_suffix("(3D)").or_else(|| name.strip_suffix("(3d)")).map(str::trim_end)
}

/// `name` without anything that the format would take for syntax; it has no way to escape.
pub(super) fn entry_name(name: &str) -> String {
    let is_syntax = |c: char| c.is_control() || "{};\"#\u{2028}\u{2029}\u{feff}".contains(c);
    let name = name.replace(is_syntax, "_");
    match name.trim() {
        "" => "untitled".into(),
        name if name.eq_ignore_ascii_case("comment") || without_3d_mark(name).is_some() => {
            format!("{name}_")
        }
        name => name.into(),
    }
}
