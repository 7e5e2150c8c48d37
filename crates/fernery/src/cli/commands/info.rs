//! `fernery info`.

use fernery::jobs::{CameraInfo, Info, MapInfo, ParameterInfo, ProjectionInfo};
use fernery::units::short_decimal;

use crate::failure::Outcome;
use crate::terminal::{plain, print, print_json};
use crate::{flags, resolve};

pub fn info(flags: &flags::Info) -> Outcome {
    let job = resolve::job(&[&flags.source], true);
    let info = job.inspect(&job.open(&flags.system)?)?;
    if flags.json {
        return print_json(&info);
    }
    let mut lines: Vec<String> =
        overview(&info).into_iter().map(|(label, text)| format!("{label:10} {text}")).collect();
    lines.push(String::new());
    lines.extend(table(&info.maps));
    if let Some(recipe) = &info.recipe {
        lines.extend(["", "recipe", ""].into_iter().chain(recipe.lines()).map(String::from));
    }
    lines.iter().try_for_each(|line| print(plain(line).trim_end()))
}

/// The facts of the whole system, each with its label.
fn overview(info: &Info) -> Vec<(&'static str, String)> {
    let mut facts = Vec::new();
    facts.extend(info.name.clone().map(|name| ("name", name)));
    facts.extend(info.dialect.map(|dialect| ("dialect", dialect.to_string())));
    let depths =
        info.depths.map(|range| format!(", depth from {}", range.map(short_decimal).join(" to ")));
    let bounds = info.bounds.map_or("none".into(), rectangle);
    facts.push(("bounds", bounds + &depths.unwrap_or_default()));
    let dimension = match info.dimension {
        Some(dimension) => {
            format!("{dimension:.6} (similarity dimension; an upper bound if the images overlap)")
        }
        None => "no similarity dimension, which needs contracting similarities and no xaos".into(),
    };
    facts.push(("dimension", dimension));
    if let Some((exponent, orbit)) = info.lyapunov.zip(info.orbit.as_ref()) {
        let period =
            orbit.period.map_or_else(String::new, |period| format!(", with period {period}"));
        facts.push(("orbit", format!("{}{period}, from {}", orbit.behavior, point(orbit.start))));
        facts
            .push(("Lyapunov", format!("{exponent:.3} (the largest exponent; above 0 for chaos)")));
    }
    if !info.parameters.is_empty() {
        let parameters: Vec<String> = info.parameters.iter().map(parameter).collect();
        facts.push(("parameters", parameters.join(", ")));
    }
    facts.push(("camera", camera(&info.camera)));
    facts.extend(info.camera.projection.as_ref().map(|it| ("3D camera", projection(it))));
    facts.extend(
        info.camera.copies.map(|copies| ("symmetry", format!("{copies} copies of each point"))),
    );
    if let (Some(view), Some([width, height])) = (info.camera.view, info.camera.size) {
        facts.push(("view", format!("{}, in {width}x{height} pixels", rectangle(view))));
    }
    if info.xaos.is_some() {
        facts.push(("xaos", "the odds depend on the map before".into()));
    }
    if info.has_final_map {
        facts.push(("final map", "every point is seen through one".into()));
    }
    facts
}

fn parameter(ParameterInfo { name, value, imaginary, .. }: &ParameterInfo) -> String {
    let imaginary = imaginary.map_or_else(String::new, |part| format!("{part:+}i"));
    format!("{name} = {value}{imaginary}")
}

fn camera(camera: &CameraInfo) -> String {
    let center = camera.center.map_or("automatic".into(), point);
    let frame =
        camera.frame.map_or("automatic".into(), |sides| sides.map(short_decimal).join(" by "));
    let [zoom, rotate] = [camera.zoom, camera.rotate].map(short_decimal);
    let y = if camera.y_down { "down" } else { "up" };
    format!("center {center}; frame {frame}; zoom {zoom}; rotate {rotate}; y points {y}")
}

fn projection(
    &ProjectionInfo { pitch, yaw, bank, height, perspective, blur, .. }: &ProjectionInfo,
) -> String {
    let [pitch, yaw, bank, height, perspective, blur] =
        [pitch, yaw, bank, height, perspective, blur].map(short_decimal);
    format!(
        "pitch {pitch}; yaw {yaw}; bank {bank}; height {height}; perspective {perspective}; blur {blur}"
    )
}

fn table(maps: &[MapInfo]) -> Vec<String> {
    let row = |[number, weight, contraction, determinant, last]: [&str; 5]| {
        format!("{number:>3}  {weight:<10}  {contraction:<11}  {determinant:<11}  {last}")
    };
    let mut lines = vec![row(["map", "weight", "contraction", "determinant", "fixed point"])];
    for (map, number) in maps.iter().zip(1..) {
        let [weight, contraction, determinant] =
            [Some(map.weight), map.contraction, map.determinant]
                .map(|value| value.map_or("-".into(), short_decimal));
        let last = match map.fixed_point {
            Some(fixed) => {
                let parts: Vec<String> =
                    fixed.into_iter().chain(map.fixed_depth).map(short_decimal).collect();
                parts.join(", ")
            }
            None if map.contraction.is_some() => "none".into(),
            None => {
                let formula = map.formula.first().map(|_| "a formula".to_string());
                let parts: Vec<String> =
                    formula.into_iter().chain(map.variations.clone()).collect();
                format!("nonlinear: {}", parts.join(", "))
            }
        };
        lines.push(row([&number.to_string(), &weight, &contraction, &determinant, &last]));
        for (key, text) in &map.formula {
            let one_line: Vec<&str> = text.trim().lines().map(str::trim).collect();
            lines.push(format!("     {key}: {}", one_line.join("; ")));
        }
    }
    lines
}

fn rectangle(corners: [f64; 4]) -> String {
    let [left, bottom, right, top] = corners.map(short_decimal);
    format!("x from {left} to {right}, y from {bottom} to {top}")
}

fn point(coordinates: [f64; 2]) -> String {
    coordinates.map(short_decimal).join(", ")
}
