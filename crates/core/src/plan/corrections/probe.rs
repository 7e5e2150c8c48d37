//! A sample of a scene's points, as exact as they can be had, for a look at the edges of its view.

use crate::game::{Odds, Orbit, Words, depth_start};
use crate::geometry::Point;
use crate::grid::{ColorTable, Grid};
use crate::plan::sampler::SamplerBuilder;
use crate::random::Seeder;
use crate::scene::{Samples, Scene};
use crate::walk::piece::words_in_view;

/// The points in a sample of the chaos game. They take well under a millisecond.
const POINTS: usize = 8192;

/// The first points of a single walker that are looked at, however many will be plotted.
const SINGLE_POINTS: usize = 1 << 16;

/// Points in the coordinates of a grid's cells.
pub(super) enum Probe {
    /// The very points of a depth or of a single walker, or as many of them as are looked at.
    Plotted(Vec<Point>),
    /// Points of the measure that pieces will draw, from a fixed seed.
    Pieces(Vec<Point>),
    /// Points of the measure that a pool will draw, from a fixed seed.
    Pool(Vec<Point>),
}

impl Probe {
    pub fn points(&self) -> &[Point] {
        let (Self::Plotted(points) | Self::Pieces(points) | Self::Pool(points)) = self;
        points
    }

    pub fn new(
        scene: &Scene,
        builder: &SamplerBuilder,
        grid: &Grid,
        color_table: &ColorTable,
    ) -> Option<Self> {
        let Scene { system, settings, .. } = scene;
        if let Some(Samples::Depth(depth)) = settings.samples {
            let points = Words::new(system, depth, depth_start(scene)).ok()?.sample();
            return Some(Self::Plotted(
                points.into_iter().map(|p| grid.to_cells.apply(p)).collect(),
            ));
        }
        if settings.start.is_none()
            && let Some(points) = through_words(scene, builder, grid, color_table)
        {
            return Some(Self::Pieces(points));
        }
        let orbit = Orbit::new(system);
        let walk = |mut seeder: Seeder, steps: usize| {
            let walker = orbit.walker(&mut seeder, settings.start, builder.burn_in);
            let visits = walker.take(steps).flatten().map(|step| step.visit);
            let visible = visits.filter(|visit| color_table.is_visible(visit.map));
            visible.map(|visit| grid.to_cells.apply(visit.point))
        };
        if settings.start.is_some() {
            // This is the address of the render's first batch.
            return Some(Self::Plotted(
                walk(Seeder::new(settings.seed, [0, 0]), SINGLE_POINTS).collect(),
            ));
        }
        let walks = (0..4).flat_map(|number| walk(Seeder::new(0, [u64::MAX, number]), POINTS / 4));
        Some(Self::Pool(walks.collect()))
    }
}

/// Points of an affine attractor, taken through the words that are in view as a piece's are. Unlike
/// a plain walk, this finds the view at any zoom.
fn through_words(
    scene: &Scene,
    builder: &SamplerBuilder,
    grid: &Grid,
    color_table: &ColorTable,
) -> Option<Vec<Point>> {
    let system = &scene.system;
    let hull = builder.hull.as_ref().filter(|_| system.xaos().is_none())?;
    let words = words_in_view(system, hull, &system.affine_final_map()?, grid, color_table);
    let probabilities = system.probabilities(None);
    let probabilities: Vec<f64> = hull.maps.iter().map(|map| probabilities[map.0]).collect();
    let odds = Odds::independent(&probabilities);

    // The hull's origin is on the attractor, so this walk needs no burn-in to get there.
    let (mut point, mut stream) = (Point::default(), Seeder::new(0, [u64::MAX, 0]).stream());
    let mut walk = std::iter::repeat_with(|| {
        point = hull.maps[odds.first(&mut stream) as usize].1.apply(point);
        point
    })
    .skip(64);
    let per_mass = POINTS as f64 / words.iter().map(|&(_, mass)| mass).sum::<f64>();
    let (mut points, mut due) = (Vec::with_capacity(POINTS), 0.0);
    for (to_cells, mass) in words {
        due += mass * per_mass;
        let count = (due as usize).min(POINTS) - points.len();
        points.extend(walk.by_ref().take(count).map(|point| to_cells.apply(point)));
    }
    Some(points)
}
