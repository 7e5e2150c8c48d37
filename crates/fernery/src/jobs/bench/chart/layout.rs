//! The layout of a chart, from the top down: what was measured, a row for each scene, and the key.

use std::collections::BTreeSet;
use std::path::Path;

use fernery_core::Error as EngineError;

use super::axis::Axis;
use super::page::{MARGIN, PANEL_LEFTS, Page, SAMPLE, WIDTH};
use super::panel::{self, Curve, Panel};
use super::style::{AMDAHL, BLACK, GREY, IDEAL, RED, SMALL_TEXT, Style, TEXT, UNIVERSAL};
use crate::drawing::{Drawing, font};
use crate::error::{Error, Result};
use crate::jobs::bench::machine::Tier;
use crate::jobs::bench::results::{Benchmark, Fit, Run, Scaling};
use crate::units::short_count;

/// A PNG has so many pixels to the unit and to the inch, which prints it 7 inches wide.
const PNG_SCALE: f64 = 2.1;
const PNG_DPI: f64 = 300.0;

/// More scenes than this would make a chart several pages long.
const MOST_SCENES: usize = 12;

/// The axes are logarithmic if one benchmark has this many times the threads of another, which
/// would otherwise be squeezed into a corner.
const LOGARITHMIC_FROM: usize = 4;

/// A benchmark in a chart. Its letter and its name are shown only beside others.
pub(in crate::jobs::bench) struct Subject<'a> {
    pub letter: char,
    pub name: &'a str,
    pub benchmark: &'a Benchmark,
}

pub(in crate::jobs::bench) struct Chart<'a> {
    pub subjects: Vec<Subject<'a>>,
    /// Lines for the reader of a row, each after the label of that row's scene.
    pub warnings: Vec<(&'a str, String)>,
}

impl Benchmark {
    /// A chart of each scene's iterations a second and speed-up, as SVG.
    pub fn to_svg(&self) -> Result<String> {
        self.chart().to_svg()
    }

    /// The same chart as a PNG, for printing. It needs no font on the machine.
    pub fn to_png(&self) -> Result<Vec<u8>> {
        self.chart().to_png()
    }

    fn chart(&self) -> Chart<'_> {
        let subject = Subject { letter: 'A', name: "", benchmark: self };
        Chart { subjects: vec![subject], warnings: Vec::new() }
    }
}

impl Chart<'_> {
    pub fn to_svg(&self) -> Result<String> {
        Ok(self.draw()?.to_svg())
    }

    pub fn to_png(&self) -> Result<Vec<u8>> {
        self.draw()?.to_png(PNG_SCALE, PNG_DPI).map_err(Error::writing(Path::new("the chart")))
    }

    fn draw(&self) -> Result<Drawing> {
        let mut seen = BTreeSet::new();
        let runs = self.subjects.iter().flat_map(|subject| &subject.benchmark.runs);
        let scenes = Vec::from_iter(runs.map(|run| &*run.scene).filter(|&one| seen.insert(one)));
        if scenes.len() > MOST_SCENES {
            let (what, allowed) =
                ("the number of scenes in a chart", format!("at most {MOST_SCENES}"));
            return Err(EngineError::invalid(what, scenes.len(), allowed).into());
        }
        let mut page = Page::default();
        self.head(&mut page);
        scenes.into_iter().for_each(|scene| self.row(scene, &mut page));
        self.foot(&mut page);
        page.drawing.size = (WIDTH, (page.y + MARGIN).ceil());
        Ok(page.drawing)
    }

    /// The benchmark, if there is only one.
    fn only(&self) -> Option<&Benchmark> {
        if let [subject] = &self.subjects[..] { Some(subject.benchmark) } else { None }
    }

    fn head(&self, page: &mut Page) {
        let setup = |benchmark: &Benchmark| {
            let host = &benchmark.host;
            let (cores, method) = (host.describe_cores(), benchmark.method());
            format!("{cores} · {} · fernery {} · {method}", host.simd, host.version)
        };
        page.y = 12.0;
        if let Some(benchmark) = self.only() {
            page.line_with_score(0.0, &benchmark.host.processor, 20.0, benchmark);
            return page.line(0.0, &setup(benchmark), TEXT, GREY);
        }
        page.line(0.0, "Benchmarks of fernery, compared", 20.0, BLACK);
        for (index, Subject { letter, name, benchmark }) in self.subjects.iter().enumerate() {
            page.y += 4.0;
            let words = format!("{letter}: {} ({name})", benchmark.host.processor);
            page.line_with_score(SAMPLE, &words, TEXT, benchmark);
            let style = Style::new(index, false);
            page.sample(MARGIN, style.pen, Some(style));
            page.line(SAMPLE, &setup(benchmark), SMALL_TEXT, GREY);
        }
    }

    fn curves(&self, scene: &str) -> Vec<Curve<'_>> {
        let mut curves = Vec::new();
        for (index, Subject { letter, benchmark, .. }) in self.subjects.iter().enumerate() {
            for runs in benchmark.series().filter(|runs| runs[0].scene == scene) {
                let (scaling, is_weak) = (runs[0].scaling, runs[0].scaling == Scaling::Weak);
                let (index, name) = match self.only() {
                    Some(_) => (usize::from(is_weak), font::shortened(scene, SMALL_TEXT, 300.0)),
                    None => (index, letter.to_string()),
                };
                let (style, label) =
                    (Style::new(index, is_weak), format!("{name}, {scaling} scaling"));
                curves.push(Curve { runs, host: &benchmark.host, style, label });
            }
        }
        curves
    }

    fn row(&self, scene: &str, page: &mut Page) {
        let curves = self.curves(scene);
        let Run { width, height, iterations, .. } = curves[0].runs[0];
        let (name, count) = (font::shortened(scene, 15.0, 400.0), short_count(iterations as f64));
        page.y += 16.0;
        let title = format!("{name}: {width} × {height} pixels, {count} iterations");
        page.line(0.0, &title, 15.0, BLACK);
        for (_, warning) in self.warnings.iter().filter(|(label, _)| *label == scene) {
            page.line(0.0, warning, SMALL_TEXT, RED);
        }

        let fit = self.only().and_then(|benchmark| benchmark.fit_of(curves[0].runs));
        page.y += 26.0;
        for (left, is_speedup) in PANEL_LEFTS.into_iter().zip([false, true]) {
            self.panel(&curves, is_speedup, fit, left, page);
        }
        page.y += panel::HEIGHT + 42.0;

        let measured =
            curves.iter().map(|curve| (&*curve.label, curve.style.pen, Some(curve.style)));
        page.legend(measured.chain([("ideal", IDEAL, None)]));
        let laws = fit.map_or_else(Vec::new, Fit::lines);
        if !laws.is_empty() {
            page.legend(laws.iter().zip([AMDAHL, UNIVERSAL]).map(|(law, pen)| (&**law, pen, None)));
        }
    }

    /// Draws the rates of the `curves` or, with the ideal and any `fit`, their speed-up.
    fn panel(
        &self,
        curves: &[Curve<'_>],
        is_speedup: bool,
        fit: Option<&Fit>,
        left: f64,
        page: &mut Page,
    ) {
        let unit = |curve: &Curve<'_>| match is_speedup {
            true => curve.runs[0].iterations_per_second,
            false => 1.0,
        };
        let (mut least, mut most) = (f64::MAX, 0.0_f64);
        let (mut fewest_threads, mut most_threads, mut ideal) = (usize::MAX, 1, 1);
        for curve in curves {
            for (slowest, fastest) in curve.runs.iter().map(Run::range) {
                (least, most) = (least.min(slowest / unit(curve)), most.max(fastest / unit(curve)));
            }
            let threads = curve.runs[curve.runs.len() - 1].threads;
            (fewest_threads, most_threads) =
                (fewest_threads.min(threads), most_threads.max(threads));
            ideal = ideal.max(threads.min(curve.host.cores));
            if is_speedup {
                // The ideal stays in view for as long as every thread has an equal core.
                most = most.max(threads.min(curve.host.equal_cores()) as f64);
            }
        }
        let is_logarithmic = most_threads >= (LOGARITHMIC_FROM * fewest_threads).max(16);
        let across = Axis::threads(most_threads, is_logarithmic);
        let up = if is_logarithmic { Axis::logarithmic(least, most) } else { Axis::linear(most) };
        let ideal = up.high.min(ideal as f64);

        let mut panel = Panel { drawing: &mut page.drawing, corner: (left, page.y), across, up };
        if let Some(benchmark) = self.only() {
            panel.shade_tiers(&benchmark.host, most_threads);
        }
        panel.frame(if is_speedup { "speed-up over one thread" } else { "iterations a second" });
        if is_speedup {
            panel.law(|threads| threads, ideal, IDEAL);
        }
        for curve in curves {
            panel.curve(curve, unit(curve));
            if self.only().is_none() {
                panel.letter_tiers(curve, unit(curve));
            }
        }
        if let Some(Fit { threads, amdahl, universal, .. }) = fit.filter(|_| is_speedup) {
            panel.law(|threads| amdahl.speedup(threads), *threads as f64, AMDAHL);
            if let Some(universal) = universal {
                panel.law(|threads| universal.speedup(threads), *threads as f64, UNIVERSAL);
            }
        }
    }

    fn foot(&self, page: &mut Page) {
        let (mut tiers, mut has_weak) = (BTreeSet::new(), false);
        for Subject { benchmark, .. } in &self.subjects {
            tiers.extend(benchmark.runs.iter().map(|run| benchmark.host.tier(run.threads)));
            has_weak |= benchmark.runs.iter().any(|run| run.scaling == Scaling::Weak);
        }
        let is_lettered = |tier| self.only().is_none() && tiers.contains(&tier);
        let remarks = [
            (has_weak, "Weak scaling multiplies the iterations by the threads."),
            (is_lettered(Tier::EfficientCores), "e: efficient cores begin."),
            (is_lettered(Tier::HardwareThreads), "h: hardware threads (SMT) begin."),
            (tiers.contains(&Tier::Oversubscribed), "Hollow: more threads than cores."),
        ];
        let remarks = Vec::from_iter(remarks.iter().filter(|one| one.0).map(|one| one.1));
        page.y += 14.0;
        let points = "Each point is the median of whole renders, from the plan to a compressed PNG. \
                      Its bar runs from the slowest to the fastest.";
        page.line(0.0, points, SMALL_TEXT, GREY);
        if !remarks.is_empty() {
            page.line(0.0, &remarks.join(" "), SMALL_TEXT, GREY);
        }
    }
}
