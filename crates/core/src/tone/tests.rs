//! Tone mapping on its own, with no plan and no walker, against its formula.

use super::{ChannelType, Exposure, ToneMapper, ToneSetup};
use crate::geometry::{Affine, Bounds};
use crate::grid::{ColorTable, Frame, Grid, Margin};
use crate::histogram::{Canvas, Layout};
use crate::machine::Machine;
use crate::scene::{Map, Samples, Scene, Size, System};
use crate::simd::Backend;

#[test]
fn opacity_is_the_log_density_to_the_power_of_one_over_gamma() {
    let mut scene = Scene::new(System::new(vec![Map::new(Affine::IDENTITY, 1.0)]).unwrap());
    scene.look.transparent = true;
    scene.settings.supersample = 1;
    // The hits of a depth have no noise to be corrected for.
    scene.settings.samples = Some(Samples::Depth(1));
    let view = Bounds::from_corners([0.0, 0.0, 4.0, 1.0]).unwrap();
    scene.camera.show(view);
    let frame = Frame::new(&scene.camera, |_| Ok(view)).unwrap();
    let grid = Grid::new(&frame, Size::new(4, 1), 1, None, Margin::default()).unwrap();
    let (color_table, layout) = (ColorTable::new(&scene), Layout::new(grid.window));

    let hits = [0, 1, 10, 100];
    let mut strips = layout.blank_strips();
    let canvas = Canvas::new(&layout, &mut strips, &color_table.entries);
    for (column, count) in (0..).zip(hits) {
        (0..count).for_each(|_| canvas.plot(column, 0, 0));
    }
    drop(canvas);

    // A cell is a unit square and a hit has unit mass, so a density is a number of hits.
    let setup = ToneSetup {
        scene: &scene,
        grid: &grid,
        color_table: &color_table,
        point_mass: 1.0,
        exposure: Some(Exposure { typical: 2.0, peak: 100.0, floor: 0.0 }),
        channels: ChannelType::F32,
    };
    let machine = Machine::new(1, Backend::best(), 0).unwrap();
    let mut mapper = ToneMapper::from_setup(&setup, &machine, 1);
    let channels = mapper.push(strips).unwrap().as_chunks().0;
    assert_eq!(channels.len(), 16);
    for (pixel, count) in channels.chunks(4).zip(hits) {
        let expected = libm::pow(libm::log1p(count.into()) / libm::log1p(100.0), 1.0 / 2.2);
        let alpha = f64::from(f32::from_ne_bytes(pixel[3]));
        assert!((alpha - expected).abs() < 1e-5, "{alpha} for {count} hits");
    }
}
