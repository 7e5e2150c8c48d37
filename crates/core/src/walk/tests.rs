//! The tuned walkers on their own, with no plan, against a measure that is known.

use super::piece::{PieceWalk, subdivide};
use super::pool::PoolWalk;
use super::{Sampler, Source};
use crate::attractor::Hull;
use crate::geometry::{Affine, Bounds};
use crate::grid::{ColorTable, Frame, Grid, Margin};
use crate::histogram::{HitCounter, Layout};
use crate::scene::{Map, Run, Scene, Size, System};
use crate::simd::Dispatch;

#[test]
fn each_quarter_of_a_square_gets_the_weight_of_its_map() {
    // In the order of the pixels: the top row first.
    let quarters = [(0.0, 0.5, 0.1), (0.5, 0.5, 0.2), (0.0, 0.0, 0.3), (0.5, 0.0, 0.4)];
    let maps = quarters.map(|(x, y, p)| Map::new(Affine::new([0.5, 0.0, 0.0, 0.5, x, y]), p));
    let mut scene = Scene::new(System::new(maps.into()).unwrap());
    scene.camera.show(Bounds::from_corners([0.0, 0.0, 1.0, 1.0]).unwrap());
    let frame = Frame::new(&scene.camera, |_| scene.system.bounds()).unwrap();
    let grid = Grid::new(&frame, Size::new(2, 2), 8, None, Margin::default()).unwrap();
    let (table, hull) = (ColorTable::new(&scene), Hull::new(&scene.system).unwrap());

    let pieces = subdivide(&scene.system, &hull, &Affine::IDENTITY, &grid, &table).pieces;
    for source in [
        Source::Pieces(PieceWalk::new(&scene.system, &hull, pieces, 32).into()),
        Source::Pool(vec![PoolWalk::new(&scene, &grid, &table, 32)]),
    ] {
        let sampler = Sampler::new(source, &[Run { seed: 5, iterations: 1_000_000 }]);
        let strips = sampler.histogram(Dispatch::best(), &Layout::new(grid.window), &table);
        let hits = HitCounter::for_grid(&grid, table.unit).push(&strips[0]);
        for (&hits, (.., weight)) in hits.iter().zip(quarters) {
            // Four standard deviations.
            assert!((hits as f64 - 1e6 * weight).abs() < 2000.0, "{hits} for {weight}");
        }
        let mass = sampler.mass_in(grid.window).unwrap();
        assert_eq!((mass * 1e6).round() as u64, hits.iter().sum::<u64>());
    }
}
