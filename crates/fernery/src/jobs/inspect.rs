//! What can be said of a system without rendering it.

use fernery_core::scene::{Map, Number, Point, Projection, Scene};
use fernery_core::{Behavior, Dynamics, Plan};
use serde::Serialize;

use super::job::Job;
use super::projection::has_true_depth;
use crate::error::Result;
use crate::files::source::Source;
use crate::formats::Dialect;
use crate::warning::Warning;

/// A contraction this near to 1 is taken for a rotation whose coefficients were rounded.
const ROUNDING: f64 = 1e-12;

/// The facts of a scene.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Info {
    /// What the author calls it.
    pub name: Option<String>,
    /// The program whose meaning it was given, if it is a flame.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub dialect: Option<Dialect>,
    /// The rectangle that holds the attractor, if there is one: x0, y0, x1 and y1.
    pub bounds: Option<[f64; 4]>,
    /// Its least and greatest depth, if it leaves the plane.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub depths: Option<[f64; 2]>,
    /// The similarity dimension, if the maps are contracting similarities without xaos.
    pub dimension: Option<f64>,
    /// The largest Lyapunov exponent, in natural logarithms a step, if there is one map in use.
    pub lyapunov: Option<f64>,
    /// The orbit for which that was measured.
    pub orbit: Option<OrbitInfo>,
    /// The parameters that its formulas share.
    pub parameters: Vec<ParameterInfo>,
    /// What the picture shows.
    pub camera: CameraInfo,
    /// The maps, in order.
    pub maps: Vec<MapInfo>,
    /// For each map, the factors on the weights of those that may follow it.
    pub xaos: Option<Vec<Vec<f64>>>,
    /// Whether every point is seen through a final map.
    pub has_final_map: bool,
    /// What may spoil the picture.
    pub warnings: Vec<Warning>,
    /// The text of the recipe, if the scene is from a picture or a histogram.
    pub recipe: Option<String>,
    /// The seed of that recipe's first run.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub seed: Option<u64>,
    /// The iterations of all that recipe's runs.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub iterations: Option<u64>,
}

/// What the orbit of a lone map does.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct OrbitInfo {
    /// Where it starts.
    pub start: [f64; 2],
    /// The [name](Behavior::name) of its behaviour.
    pub behavior: &'static str,
    /// The points of its cycle, if it is periodic.
    pub period: Option<usize>,
}

/// A parameter of a system's formulas.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct ParameterInfo {
    /// What the formulas call it.
    pub name: String,
    /// Its value, or the real part of that.
    pub value: f64,
    /// The imaginary part, if it is complex.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub imaginary: Option<f64>,
}

/// The camera of a scene, and what a render makes of it.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct CameraInfo {
    /// The point in the middle of the picture, unless that is automatic and there is no picture.
    pub center: Option<[f64; 2]>,
    /// The width and height that must show before the zoom, unless those are automatic.
    pub frame: Option<[f64; 2]>,
    /// The magnification of the frame.
    pub zoom: f64,
    /// The turn about the centre, in degrees.
    pub rotate: f64,
    /// Whether y grows downwards, as in flames.
    pub y_down: bool,
    /// The rectangle that a render shows before its turn, if it can be rendered: x0, y0, x1 and y1.
    pub view: Option<[f64; 4]>,
    /// The width and height of that render, in pixels.
    pub size: Option<[u32; 2]>,
    /// How it looks at space, unless that is straight down from far away.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub projection: Option<ProjectionInfo>,
    /// How many times its symmetry draws each point, if more than once.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub copies: Option<u32>,
}

/// The main facts of a [`Projection`].
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct ProjectionInfo {
    /// Degrees about the x axis.
    pub pitch: f64,
    /// Degrees about the depth axis.
    pub yaw: f64,
    /// Degrees about the y axis.
    pub bank: f64,
    /// The depth that the camera is aimed at.
    pub height: f64,
    /// One over the camera's distance.
    pub perspective: f64,
    /// The amount of the depth of field.
    pub blur: f64,
}

/// The facts of one map. A nonlinear map has no single contraction or determinant.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct MapInfo {
    /// The probability that it is chosen.
    pub weight: f64,
    /// The greatest factor by which it scales a length.
    pub contraction: Option<f64>,
    /// The factor by which it scales an area, or in space a volume; negative for a reflection.
    pub determinant: Option<f64>,
    /// The point that it leaves in place, if there is exactly one.
    pub fixed_point: Option<[f64; 2]>,
    /// The depth of that point, if it is a map of space.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub fixed_depth: Option<f64>,
    /// The names of its variations.
    pub variations: Vec<String>,
    /// The key and the text of each part of its formula, if it has one.
    pub formula: Vec<(&'static str, String)>,
}

impl Job {
    /// The facts of the chosen system of `source`, with the overrides applied. Its warnings also go
    /// to the job's callback.
    pub fn inspect(&self, source: &Source) -> Result<Info> {
        let scene = self.scene(source)?;
        let mut info = Info::new(&scene);
        info.dialect = source.dialect(self.selection.entry.as_deref())?;
        info.depths.take_if(|_| !has_true_depth(source, &scene));
        if let Some(recipe) = source.recipe() {
            let runs = scene.settings.runs();
            info.recipe = Some(recipe.into());
            info.seed = runs.first().map(|run| run.seed);
            info.iterations = runs.iter().map(|run| run.iterations).reduce(u64::saturating_add);
        }
        self.warn_all(info.warnings.iter().cloned());
        Ok(info)
    }
}

impl Info {
    /// The facts of `scene`.
    pub fn new(scene: &Scene) -> Self {
        let system = &scene.system;
        let maps = system.maps().iter().zip(system.probabilities(None));
        let maps: Vec<MapInfo> = maps.map(|(map, odds)| MapInfo::new(map, odds)).collect();
        let (bounds, plan) = (system.bounds_from(scene.settings.start), Plan::new(scene).ok());
        let dynamics = system.dynamics(scene.settings.start).ok().flatten();
        let mut warnings = weak_maps(&maps, system.has_depth());
        warnings.extend(bounds.clone().err().map(Warning::NoAttractor));
        warnings.extend(plan.iter().flat_map(Plan::diagnostics).cloned().map(Warning::Engine));
        Self {
            name: scene.name.clone(),
            dialect: None,
            bounds: bounds.ok().map(|bounds| bounds.corners()),
            depths: system.depth_range(scene.settings.start).ok().flatten(),
            dimension: system.similarity_dimension(),
            lyapunov: dynamics.as_ref().map(|dynamics| dynamics.lyapunov_exponent),
            orbit: dynamics.as_ref().map(OrbitInfo::new),
            parameters: system.parameters().iter().map(ParameterInfo::new).collect(),
            camera: CameraInfo::new(scene, plan.as_ref()),
            maps,
            xaos: system.xaos().map(<[_]>::to_vec),
            has_final_map: system.final_map().is_some(),
            warnings,
            recipe: None,
            seed: None,
            iterations: None,
        }
    }
}

impl OrbitInfo {
    fn new(&Dynamics { start, behavior, .. }: &Dynamics) -> Self {
        let period = match behavior {
            Behavior::Periodic { period } => Some(period),
            _ => None,
        };
        Self { start: coordinates(start), behavior: behavior.name(), period }
    }
}

impl ParameterInfo {
    fn new((name, Number { re, im }): (&str, Number)) -> Self {
        Self { name: name.into(), value: re, imaginary: (im != 0.0).then_some(im) }
    }
}

impl CameraInfo {
    fn new(Scene { camera, settings, .. }: &Scene, plan: Option<&Plan>) -> Self {
        let view = plan.map(Plan::view);
        let Projection { pitch, yaw, bank, height, perspective, blur, .. } = camera.projection;
        let projection =
            ProjectionInfo { pitch, yaw, bank, height, perspective, blur: blur.amount };
        Self {
            projection: (!camera.projection.is_plain()).then_some(projection),
            copies: Some(camera.symmetry.copies()).filter(|&copies| copies > 1),
            center: camera.center.or(view.map(|view| view.center())).map(coordinates),
            frame: camera.frame,
            zoom: camera.zoom,
            rotate: camera.rotate,
            y_down: camera.y_down,
            view: view.map(|view| view.corners()),
            size: plan.map(Plan::size).or(settings.size).map(|size| [size.width, size.height]),
        }
    }
}

impl MapInfo {
    fn new(map: &Map, probability: f64) -> Self {
        let affine = map.as_affine();
        let in_space = map.as_affine3().filter(|_| affine.is_none());
        let fixed = in_space.and_then(|affine| affine.fixed_point());
        let parts = map.formula.iter().flat_map(|formula| formula.parts());
        Self {
            weight: probability,
            contraction: affine
                .map(|affine| affine.contraction())
                .or(in_space.map(|it| it.stretches()[0])),
            determinant: affine
                .map(|affine| affine.determinant())
                .or(in_space.map(|it| it.determinant())),
            fixed_point: affine
                .and_then(|affine| affine.fixed_point())
                .map(coordinates)
                .or(fixed.map(|[x, y, _]| [x, y])),
            fixed_depth: fixed.map(|point| point[2]),
            variations: map.variations.iter().map(|variation| variation.name()).collect(),
            formula: parts.map(|(part, text)| (part.key(), text.into())).collect(),
        }
    }
}

fn coordinates(point: Point) -> [f64; 2] {
    [point.x, point.y]
}

/// The maps that do not contract, and those that get under half of the points due to their area.
/// `in_space`, a volume says little about the points that a map needs.
fn weak_maps(maps: &[MapInfo], in_space: bool) -> Vec<Warning> {
    let total_area: Option<f64> = maps.iter().map(|map| map.determinant.map(f64::abs)).sum();
    let mut warnings = Vec::new();
    for (facts, map) in maps.iter().zip(1..) {
        if let Some(factor) = facts.contraction.filter(|&factor| factor >= 1.0 - ROUNDING) {
            warnings.push(Warning::NotContracting { map, factor });
        }
        let area = facts.determinant.zip(total_area).map_or(0.0, |(own, all)| own.abs() / all);
        if facts.weight == 0.0 || (facts.weight < area / 2.0 && !in_space) {
            warnings.push(Warning::Starved { map, points: facts.weight, area });
        }
    }
    warnings
}
