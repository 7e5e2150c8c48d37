//! Tone mapping on its own, with no plan and no walker, against its formula and its twins.

use std::ops::ControlFlow;

use rand_xoshiro::Xoshiro256PlusPlus;
use rand_xoshiro::rand_core::{Rng, SeedableRng};

use super::brush::Brush;
use super::buffer::CellBuffer;
use super::density::LogDensity;
use super::estimation::{Blur, Estimation, Sources};
use super::progress::{BandProgress, BlockProgress};
use super::{ChannelType, Exposure, ToneMapper, ToneSetup};
use crate::geometry::{Affine, Bounds, Rect};
use crate::grid::{ColorTable, Frame, Grid, Margin};
use crate::histogram::{Canvas, Layout};
use crate::machine::Machine;
use crate::scene::{Estimator, Map, Samples, Scene, Size, System};
use crate::simd::{Backend, Isa, Kernel};

fn four_cells() -> (Scene, Grid) {
    let mut scene = Scene::new(System::new(vec![Map::new(Affine::IDENTITY, 1.0)]).unwrap());
    scene.look.transparent = true;
    scene.settings.supersample = 1;
    // The hits of a depth have no noise to be corrected for.
    scene.settings.samples = Some(Samples::Depth(1));
    let view = Bounds::from_corners([0.0, 0.0, 4.0, 1.0]).unwrap();
    scene.camera.show(view);
    let frame = Frame::new(&scene.camera, |_| Ok(view)).unwrap();
    let grid = Grid::new(&frame, Size::new(4, 1), 1, None, Margin::default()).unwrap();
    (scene, grid)
}

#[test]
fn opacity_is_the_log_density_to_the_power_of_one_over_gamma() {
    let (scene, grid) = four_cells();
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

struct Estimate<'a, 'b, 'm>(
    &'a Estimation,
    Blur<'a>,
    &'a mut Sources,
    &'a mut BlockProgress<'b, 'm>,
);

impl Kernel for Estimate<'_, '_, '_> {
    type Output = ControlFlow<()>;

    #[inline(always)]
    fn run<I: Isa>(self, isa: I) -> ControlFlow<()> {
        self.0.apply(isa, self.1, self.2, self.3)
    }
}

/// Fills `buffer` with patches that are blank, sparse or dense, in which a hit weighs 1.
fn scatter_hits(buffer: &mut CellBuffer, random: &mut Xoshiro256PlusPlus) {
    let rect = buffer.rect;
    for row in rect.rows() {
        for (column, cell) in rect.columns().zip(buffer.row_mut(row, rect.columns())) {
            let patch = (column.div_euclid(19) + 2 * row.div_euclid(7)).rem_euclid(7) as usize;
            let (one_in, most) =
                [(1, 0), (30, 1), (2, 2), (1, 0), (1, 12), (1, 60), (3, 9000)][patch];
            if random.next_u32().is_multiple_of(one_in) {
                let hits = (random.next_u32() % (most + 1)) as f32;
                *cell = [1, 4095, 2000, 7].map(|most| hits * (1 + random.next_u32() % most) as f32);
            }
        }
    }
}

#[test]
fn density_estimation_equals_its_twin_on_every_back_end() {
    let (scene, grid) = four_cells();
    let density = LogDensity::new(&ToneSetup {
        scene: &scene,
        grid: &grid,
        color_table: &ColorTable::new(&scene),
        point_mass: 0.01,
        exposure: None,
        channels: ChannelType::F32,
    });
    let mut monitor = |_| ControlFlow::Continue(());
    let band = BandProgress::new(1, &mut monitor);
    let progress = &mut band.block(1, 1.0);
    let random = &mut Xoshiro256PlusPlus::seed_from_u64(1);
    let [mut input, mut expected, mut output]: [CellBuffer; 3] = Default::default();
    let mut sources = Sources::default();

    // With a unit of 3, most counts of hits are fractions.
    for (supersample, [radius, minimum, curve], unit, wanted) in [
        (4, [5.0, 0.0, 0.6], 1.0, Rect::new(-3..58, 5..36)),
        (3, [3.0, 0.5, 0.4], 3.0, Rect::new(7..39, -9..12)),
        (2, [4.5, 0.0, 0.2], 1.0, Rect::new(20..37, 8..10)),
        (1, [9.0, 0.0, 0.4], 3.0, Rect::new(0..64, 0..20)),
        (1, [20.0, 2.0, 1.0], 1.0, Rect::new(30..31, 3..4)),
    ] {
        let estimator = Estimator { radius, minimum, curve };
        let estimation = Estimation::new(&estimator, supersample, unit);
        let known = wanted.grown(Estimation::reach(&estimator, supersample));
        assert!(input.reset(known, progress).is_continue());
        assert!(expected.reset(wanted, progress).is_continue());
        scatter_hits(&mut input, random);
        estimation.twin(&input, &density, &mut expected);
        let bits = |buffer: &CellBuffer| -> Vec<u32> {
            let rows = wanted.rows().map(|row| buffer.row(row, wanted.columns()));
            rows.flatten().flatten().map(|sum| sum.to_bits()).collect()
        };
        assert!(bits(&expected).iter().any(|&bits| bits != 0));

        for backend in Backend::available() {
            assert!(output.reset(Brush::canvas(wanted), progress).is_continue());
            let blur =
                Blur { input: &input, known, density: &density, output: &mut output, wanted };
            let kernel = Estimate(&estimation, blur, &mut sources, progress);
            assert!(Machine::new(1, backend, 0).unwrap().dispatch().run(kernel).is_continue());
            assert!(bits(&output) == bits(&expected), "{estimator:?} on {backend}");
        }
    }
}
