//! What the fuzz targets check, besides that nothing panics.

use std::fmt::Display;
use std::path::Path;

use fernery::Scene;
use fernery::formats::{self, Format, ReadOptions};

/// The value of `result`, if any. An error must be one line.
pub fn accepted<T>(result: Result<T, impl Display>) -> Option<T> {
    let message = result.map_err(|error| error.to_string());
    message.inspect_err(|message| assert!(!message.contains(['\n', '\r']), "{message:?}")).ok()
}

/// Calls `check` with the path of a temporary file called `name`, which holds `bytes`.
pub fn with_file(name: &str, bytes: &[u8], check: impl FnOnce(&Path)) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join(name);
    std::fs::write(&path, bytes).unwrap();
    check(&path);
}

/// Reads `bytes` as a file in `format`, and takes each scene through the writers and back.
pub fn check_reader(bytes: &[u8], format: Format) {
    let Some(text) = accepted(formats::decode(bytes)) else { return };
    Format::sniff(&text);
    let Some(entries) = accepted(formats::read(&text, format, &ReadOptions::default())) else {
        return;
    };
    assert!(!entries.is_empty());
    for scene in entries.into_iter().filter_map(|entry| accepted(entry.scene)) {
        assert_eq!(round_trip(&scene, Format::Toml).as_ref(), Some(&scene));
        if matches!(format, Format::Ifs | Format::Table) {
            round_trip(&scene, Format::Ifs).unwrap();
            // A table has no columns for the third axis.
            if !scene.system.maps().iter().any(|map| map.has_depth_terms()) {
                assert_eq!(round_trip(&scene, Format::Table).unwrap().system, scene.system);
            }
        }
    }
}

fn round_trip(scene: &Scene, format: Format) -> Option<Scene> {
    let text = formats::decode(formats::write(scene, format).ok()?.text.as_bytes()).ok()?;
    let mut entries = formats::read(&text, format, &ReadOptions::default()).ok()?;
    assert_eq!(entries.len(), 1);
    entries.remove(0).scene.ok()
}
