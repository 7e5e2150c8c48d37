//! What the fuzz targets check, besides that nothing panics.

use fernery::Scene;
use fernery::formats::{self, Format, ParseError, ReadOptions};

/// The value of `result`, if any. An error must be one line.
pub fn accepted<T>(result: Result<T, ParseError>) -> Option<T> {
    result.inspect_err(|error| assert!(!error.to_string().contains(['\n', '\r']), "{error:?}")).ok()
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
            assert_eq!(round_trip(&scene, Format::Table).unwrap().system, scene.system);
            round_trip(&scene, Format::Ifs).unwrap();
        }
    }
}

fn round_trip(scene: &Scene, format: Format) -> Option<Scene> {
    let text = formats::decode(formats::write(scene, format).ok()?.text.as_bytes()).ok()?;
    let mut entries = formats::read(&text, format, &ReadOptions::default()).ok()?;
    assert_eq!(entries.len(), 1);
    entries.remove(0).scene.ok()
}
