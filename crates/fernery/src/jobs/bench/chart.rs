//! Speed-up against thread count, as SVG.

use std::path::Path;

use plotters::prelude::*;

use super::results::Benchmark;
use crate::error::{Error, Result};

/// Okabe and Ito's colours, which stay apart for colour-blind readers.
const COLORS: [RGBColor; 6] = [
    RGBColor(0, 114, 178),
    RGBColor(213, 94, 0),
    RGBColor(0, 158, 115),
    RGBColor(204, 121, 167),
    RGBColor(230, 159, 0),
    RGBColor(86, 180, 233),
];

impl Benchmark {
    /// A chart of each series' speed-up against ideal scaling, as SVG.
    pub fn to_svg(&self) -> Result<String> {
        let failed =
            |cause: String| Error::writing(Path::new("the chart"))(std::io::Error::other(cause));
        draw(self).map_err(|cause| failed(cause.to_string()))
    }
}

fn draw(benchmark: &Benchmark) -> Result<String, Box<dyn std::error::Error>> {
    let Benchmark { host, runs, .. } = benchmark;
    let mut text = String::new();
    let page = SVGBackend::with_string(&mut text, (760, 520)).into_drawing_area();
    page.fill(&WHITE)?;
    let most = runs.iter().map(|run| run.threads).max().unwrap_or(1);
    let top = runs.iter().map(|run| run.speedup).fold(most.min(host.cores) as f64, f64::max);
    let mut chart = ChartBuilder::on(&page)
        .caption(host.to_string(), ("sans-serif", 20))
        .margin(16)
        .x_label_area_size(48)
        .y_label_area_size(56)
        .build_cartesian_2d(0.0..most as f64 + 0.5, 0.0..1.1 * top)?;
    let axis =
        if most > host.cores { "threads (hollow: more threads than cores)" } else { "threads" };
    let whole =
        |threads: &f64| if threads.fract() == 0.0 { threads.to_string() } else { String::new() };
    let mut mesh = chart.configure_mesh();
    mesh.x_label_formatter(&whole);
    mesh.x_desc(axis)
        .y_desc("speed-up over one thread")
        .label_style(("sans-serif", 16))
        .max_light_lines(0)
        .draw()?;

    let legend = |style: ShapeStyle| move |(x, y)| PathElement::new([(x, y), (x + 24, y)], style);
    let grey = RGBColor(130, 130, 130).stroke_width(1);
    let ideal = (1..=most).map(|threads| (threads as f64, threads.min(host.cores) as f64));
    chart.draw_series(LineSeries::new(ideal, grey))?.label("ideal").legend(legend(grey));
    for (series, color) in benchmark.series().zip(COLORS.iter().cycle()) {
        let points = || series.iter().map(|run| (run.threads as f64, run.speedup));
        let style = color.stroke_width(2);
        let label = format!("{}, {}", series[0].scene, series[0].scaling);
        chart.draw_series(LineSeries::new(points(), style))?.label(label).legend(legend(style));
        let dot = |point: (f64, f64)| {
            Circle::new(point, 4, if point.0 > host.cores as f64 { style } else { color.filled() })
        };
        chart.draw_series(points().map(dot))?;
    }
    let mut labels = chart.configure_series_labels();
    labels
        .position(SeriesLabelPosition::LowerRight)
        .label_font(("sans-serif", 16))
        .background_style(WHITE)
        .draw()?;
    page.present()?;
    drop((chart, page));
    Ok(text)
}
