//! From flags as typed to a job of the library. Each group of flags fills in its own part.

use fernery::jobs::{Curve, Job, Orientation, Seed, Weights};
use fernery::{Renderer, Samples, Warning};

use crate::flags::{
    FrameFlags, HardwareFlags, LookFlags, MachineFlags, OrAuto, ProjectionFlags, SampleFlags,
    SceneFlags, SystemFlags, ToneName,
};
use crate::{progress, terminal};

/// A job with these `groups` of flags, which prints its warnings, shows its progress unless it is
/// `quiet`, and stops at a signal.
pub fn job(groups: &[&dyn Group], quiet: bool) -> Job {
    let renderer = Renderer::new().with_progress(progress::monitor(quiet, false));
    let mut job = Job::new(renderer).with_warnings(move |warning| {
        if !(quiet && matches!(warning, Warning::Resumed(_))) {
            terminal::warn(&warning);
        }
    });
    groups.iter().for_each(|group| group.fill(&mut job));
    job
}

/// Flags that several commands share.
pub trait Group {
    fn fill(&self, job: &mut Job);
}

impl Group for SystemFlags {
    fn fill(&self, Job { selection, overrides, .. }: &mut Job) {
        selection.entry.clone_from(&self.entry);
        selection.lenient = self.lenient;
        selection.dialect = match self.dialect {
            Some(OrAuto::Given(dialect)) => Some(dialect),
            Some(OrAuto::Auto) | None => None,
        };
        selection.flam3_palettes.clone_from(&self.flam3_palettes);
        overrides.set.clone_from(&self.set);
        overrides.maps =
            self.maps.as_ref().map(|numbers| numbers.0.iter().map(|n| n - 1).collect());
        overrides.weights = self.weights.clone().map(|weights| match weights {
            OrAuto::Given(weights) => Weights::Given(weights),
            OrAuto::Auto => Weights::ByArea,
        });
    }
}

impl Group for SceneFlags {
    fn fill(&self, job: &mut Job) {
        self.frame.fill(job);
        self.projection.fill(job);
        self.samples.fill(job);
        self.look.fill(job);
    }
}

impl Group for FrameFlags {
    fn fill(&self, Job { overrides, .. }: &mut Job) {
        overrides.size = self.size;
        overrides.paper = self.paper;
        overrides.orientation = match (self.landscape, self.portrait) {
            (true, _) => Some(Orientation::Landscape),
            (_, true) => Some(Orientation::Portrait),
            _ => None,
        };
        overrides.dpi = self.dpi;
        overrides.view = self.view;
        overrides.center = self.center;
        overrides.zoom = self.zoom;
        overrides.rotate = self.rotate;
        overrides.supersample = self.supersample;
        overrides.region = self.region;
    }
}

impl Group for ProjectionFlags {
    fn fill(&self, job: &mut Job) {
        let projection = &mut job.overrides.projection;
        projection.pitch = self.pitch;
        projection.yaw = self.yaw;
        projection.bank = self.bank;
        projection.height = self.camera_height;
        projection.perspective = self.perspective;
        projection.blur = self.blur;
        projection.focus = self.focus;
    }
}

impl Group for SampleFlags {
    fn fill(&self, Job { overrides, .. }: &mut Job) {
        let (quality, depth) = (self.quality.map(Samples::Quality), self.depth.map(Samples::Depth));
        overrides.samples = self.iterations.map(Samples::Iterations).or(quality).or(depth);
        overrides.seed = self.seed.map(|seed| match seed {
            OrAuto::Given(seed) => Seed::Given(seed),
            OrAuto::Auto => Seed::Random,
        });
        overrides.start = self.start;
        overrides.burn_in = self.burn_in;
    }
}

impl Group for LookFlags {
    fn fill(&self, Job { overrides, .. }: &mut Job) {
        overrides.color = self.color;
        overrides.palette.clone_from(&self.palette);
        overrides.palette_entry.clone_from(&self.palette_entry);
        overrides.tone = self.tone.map(|name| match name {
            ToneName::Auto => Curve::Auto,
            ToneName::Flam3 => Curve::Flam3,
        });
        overrides.gamma = self.gamma;
        overrides.brightness = self.brightness;
        overrides.background = self.background;
        overrides.transparent = (self.transparent || self.opaque).then_some(self.transparent);
        overrides.bits = self.bits;
        overrides.filter = self.filter;
        overrides.point_size = self.point_size;
    }
}

impl Group for HardwareFlags {
    fn fill(&self, Job { renderer, .. }: &mut Job) {
        let backend = self.simd.unwrap_or(renderer.backend());
        let memory = self.memory.unwrap_or(renderer.memory());
        *renderer = renderer.clone().with_backend(backend).with_memory(memory);
    }
}

impl Group for MachineFlags {
    fn fill(&self, job: &mut Job) {
        self.hardware.fill(job);
        if let Some(threads) = self.threads {
            job.renderer = job.renderer.clone().with_threads(threads as usize);
        }
    }
}
