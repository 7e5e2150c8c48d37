//! The text of a formula: it is read, compiled, run, and written to a scene file and read back.

#![no_main]

use fernery::formats::{self, Format};
use fernery::{Formula, Parameters, Point, Points, Samples, Scene, System};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let parameters = Parameters::new([("a", 1.5), ("n", 3.0)]).unwrap();
    let system = match Formula::complex(text, &parameters).and_then(System::from_formula) {
        Ok(system) => system,
        Err(error) => return assert!(!error.to_string().contains(['\n', '\r']), "{error:?}"),
    };
    let mut scene = Scene::new(system);
    scene.settings.start = Some(Point::new(0.3, -0.7));
    scene.settings.burn_in = Some(0);
    scene.settings.samples = Some(Samples::Iterations(4));
    for visit in Points::new(&scene).unwrap().flatten() {
        assert!(visit.point.x.is_finite() && visit.point.y.is_finite());
    }
    let written = formats::write(&scene, Format::Toml).unwrap().text;
    let again = formats::read(&written, Format::Toml, &Default::default()).unwrap();
    assert_eq!(again[0].scene, Ok(scene));
});
