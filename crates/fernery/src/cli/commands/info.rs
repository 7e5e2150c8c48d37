//! `fernery info`.

use fernery::{Bounds, Map, Point, System};
use serde_json::{Value, json};

use crate::failure::Outcome;
use crate::flags::Info;
use crate::resolve::Source;
use crate::terminal::{plain, print, warn};

/// What can be said of one map. A nonlinear one has no single contraction.
struct MapFacts {
    probability: f64,
    contraction: Option<f64>,
    determinant: Option<f64>,
    fixed_point: Option<Point>,
    variations: Vec<String>,
}

impl MapFacts {
    fn new(map: &Map, probability: f64) -> Self {
        let affine = map.as_affine();
        Self {
            probability,
            contraction: affine.map(|affine| affine.contraction()),
            determinant: affine.map(|affine| affine.determinant()),
            fixed_point: affine.and_then(|affine| affine.fixed_point()),
            variations: map.variations.iter().map(|variation| variation.name()).collect(),
        }
    }
}

pub fn run(flags: &Info) -> Outcome {
    let scene = Source::with_flags(&flags.system, &flags.source)?.chosen(&flags.source)?;
    let (system, recipe) = (&scene.system, fernery::recipe(&flags.system)?);
    let maps = system.maps().iter().zip(system.probabilities(None));
    let maps: Vec<MapFacts> =
        maps.map(|(map, probability)| MapFacts::new(map, probability)).collect();
    let bounds = system.bounds();
    let mut warnings = warnings(&maps);
    warnings.extend(bounds.as_ref().err().map(ToString::to_string));
    let bounds = bounds.ok();
    warnings.iter().for_each(warn);

    if flags.json {
        let rows = maps.iter().map(|map| {
            json!({
                "weight": map.probability,
                "contraction": map.contraction,
                "determinant": map.determinant,
                "fixed_point": map.fixed_point.map(|point| [point.x, point.y]),
                "variations": map.variations,
            })
        });
        let mut object = json!({
            "name": scene.name,
            "bounds": bounds.map(|Bounds { min, max }| [min.x, min.y, max.x, max.y]),
            "dimension": system.similarity_dimension(),
            "maps": rows.collect::<Value>(),
            "xaos": system.xaos(),
            "warnings": warnings,
            "recipe": recipe,
        });
        if let (Some(_), [run, ..]) = (&recipe, &scene.settings.runs()[..]) {
            object["seed"] = run.seed.into();
            object["iterations"] = scene
                .settings
                .runs()
                .iter()
                .map(|run| run.iterations)
                .fold(0, u64::saturating_add)
                .into();
        }
        return print(object);
    }
    let mut lines: Vec<String> =
        scene.name.iter().map(|name| format!("name       {name}")).collect();
    lines.extend(overview(system, bounds));
    lines.extend(table(&maps));
    if let Some(recipe) = &recipe {
        lines.extend(["", "recipe", ""].into_iter().chain(recipe.lines()).map(String::from));
    }
    lines.iter().try_for_each(|line| print(plain(line).trim_end()))
}

fn warnings(maps: &[MapFacts]) -> Vec<String> {
    let area: Option<f64> = maps.iter().map(|map| map.determinant.map(f64::abs)).sum();
    let mut warnings = Vec::new();
    for (map, number) in maps.iter().zip(1..) {
        if let Some(contraction) = map.contraction.filter(|&contraction| contraction >= 1.0 - 1e-12)
        {
            warnings.push(format!(
                "map {number} does not contract: it scales some lengths by {}",
                decimal(contraction)
            ));
        }
        let due = map.determinant.zip(area).map_or(0.0, |(own, all)| own.abs() / all);
        if map.probability == 0.0 {
            warnings
                .push(format!("map {number} is starved: its weight is 0, so it is never chosen"));
        } else if map.probability < due / 2.0 {
            let [has, due] = [map.probability, due].map(|share| 100.0 * share);
            warnings.push(format!("map {number} is starved: it gets {has:.1}% of the points for {due:.1}% of the area; try --weights auto"));
        }
    }
    warnings
}

fn overview(system: &System, bounds: Option<Bounds>) -> Vec<String> {
    let bounds = bounds.map_or("none".into(), |Bounds { min, max }| {
        let [left, right, bottom, top] = [min.x, max.x, min.y, max.y].map(decimal);
        format!("x from {left} to {right}, y from {bottom} to {top}")
    });
    let dimension = match system.similarity_dimension() {
        Some(dimension) => {
            format!("{dimension:.6} (similarity dimension; an upper bound if the images overlap)")
        }
        None => "no similarity dimension, which needs contracting similarities and no xaos".into(),
    };
    let mut lines = vec![format!("bounds     {bounds}"), format!("dimension  {dimension}")];
    lines.extend(system.xaos().map(|_| "xaos       the odds depend on the map before".into()));
    lines.extend(system.final_map().map(|_| "final map  every point is seen through one".into()));
    lines
}

fn table(maps: &[MapFacts]) -> Vec<String> {
    let row = |[number, weight, contraction, determinant, last]: [&str; 5]| {
        format!("{number:>3}  {weight:<10}  {contraction:<11}  {determinant:<11}  {last}")
    };
    let mut lines =
        vec![String::new(), row(["map", "weight", "contraction", "determinant", "fixed point"])];
    for (map, number) in maps.iter().zip(1..) {
        let [contraction, determinant] =
            [map.contraction, map.determinant].map(|value| value.map_or("-".into(), decimal));
        let last = match map.fixed_point {
            Some(point) => format!("{}, {}", decimal(point.x), decimal(point.y)),
            None if map.contraction.is_some() => "none".into(),
            None => format!("nonlinear: {}", map.variations.join(", ")),
        };
        lines.push(row([
            &number.to_string(),
            &decimal(map.probability),
            &contraction,
            &determinant,
            &last,
        ]));
    }
    lines
}

/// Six decimals without trailing zeros, or an exponent where those would say too little or too much.
fn decimal(value: f64) -> String {
    if value.abs() >= 1e9 || (1e-14..1e-4).contains(&value.abs()) {
        return format!("{value:.3e}");
    }
    ((value * 1e6).round() / 1e6 + 0.0).to_string()
}
