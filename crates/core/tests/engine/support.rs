//! Small scenes, and the stages joined in memory.

use std::ops::ControlFlow;

use fernery_core::scene::{Affine, Map, Samples, Scene, Size, System};
use fernery_core::{
    Backend, ChannelType, Machine, Plan, Shard, Step, Strip, Sweep, ToneMapper, Totals,
};

pub fn gasket(side: u32) -> Scene {
    let corner = |[x, y]: [f64; 2]| Map::new(Affine::new([0.5, 0.0, 0.0, 0.5, x, y]), 1.0);
    let maps = [[0.0, 0.0], [0.5, 0.0], [0.25, 0.5]].map(corner);
    let mut scene = Scene::new(System::new(maps.into()).unwrap());
    scene.settings.size = Some(Size::new(side, side));
    scene.settings.samples = Some(Samples::Iterations(200_000));
    scene
}

pub fn machine(backend: Backend) -> Machine {
    Machine::new(2, backend, 1 << 30).unwrap()
}

pub fn histogram(plan: &Plan, shard: Shard) -> Vec<Strip> {
    let machine = machine(Backend::best());
    let mut sweep = Sweep::new(plan, &machine, shard).unwrap();
    let mut all = Vec::new();
    while let Step::Strips(strips) = sweep.advance(|_| ControlFlow::Continue(())) {
        all.extend(strips);
    }
    all
}

pub fn totals(plan: &Plan, strips: &[Strip]) -> Totals {
    let mut totals = Totals::new(plan);
    totals.add(strips);
    totals
}

pub fn pixels(scene: &Scene, backend: Backend, channels: Option<ChannelType>) -> Vec<u8> {
    let (plan, machine) = (Plan::new(scene).unwrap(), machine(backend));
    let mapper = match channels {
        Some(channels) => ToneMapper::with_channels(&plan, &machine, channels),
        None => ToneMapper::new(&plan, &machine),
    };
    mapper.unwrap().push(histogram(&plan, Shard::WHOLE)).unwrap().to_vec()
}
