//! One pair of axes, with threads across, and what is plotted between them.

use super::axis::{Axis, label};
use super::style::{BLACK, GREY, SMALL_TEXT, Style, TEXT};
use crate::drawing::{Anchor, Drawing, Pen, Text, Xy, font};
use crate::jobs::bench::machine::{Host, Tier};
use crate::jobs::bench::results::Run;

/// The size of the area between the axes.
pub(super) const WIDTH: f64 = 400.0;
pub(super) const HEIGHT: f64 = 240.0;

/// The measurements of one scene and scaling on one host.
pub(super) struct Curve<'a> {
    pub runs: &'a [Run],
    pub host: &'a Host,
    pub style: Style,
    pub label: String,
}

pub(super) struct Panel<'a> {
    pub drawing: &'a mut Drawing,
    /// The top left corner of the area between the axes.
    pub corner: Xy,
    pub across: Axis,
    pub up: Axis,
}

impl Panel<'_> {
    /// Shades the thread counts of each tier of `host` after the first, and names it.
    pub fn shade_tiers(&mut self, host: &Host, most_threads: usize) {
        let ends = Vec::from_iter(host.tiers().map(|(_, last)| last));
        let (top, bottom) = (self.corner.1, self.corner.1 + HEIGHT);
        for (index, &start) in ends.iter().enumerate().filter(|(_, end)| **end < most_threads) {
            let end = ends.get(index + 1).filter(|&&end| end < most_threads);
            let (left, right) = (self.x(start as f64), self.x(end.map_or(f64::MAX, |&n| n as f64)));
            let tier = host.tier(start + 1);
            let (shade, short_name) = match tier {
                Tier::EfficientCores => ([238, 247, 238], "efficient"),
                Tier::HardwareThreads => ([236, 240, 248], "with SMT"),
                _ => ([243; 3], "> cores"),
            };
            let corners = [(left, top), (right, top), (right, bottom), (left, bottom)];
            self.drawing.polygon(corners, shade);
            self.drawing.line([(left, top), (left, bottom)], Pen::new(GREY, 0.7).dashed(3.0, 3.0));

            let (name, room) = (tier.to_string(), right - left - 6.0);
            let fits = |name: &&str| font::width(name, SMALL_TEXT) <= room;
            if let Some(name) = [&name, short_name].into_iter().find(fits) {
                self.drawing.text(Text::new(name, (left + 3.0, top - 5.0), SMALL_TEXT, GREY));
            } else if room >= SMALL_TEXT / 2.0 {
                let at = (left + SMALL_TEXT, bottom - 6.0);
                self.drawing.text(Text::new(short_name, at, SMALL_TEXT, GREY).upward());
            }
        }
    }

    /// Draws the grid and the axes, with the `title` of the upright one.
    pub fn frame(&mut self, title: &str) {
        let ((left, top), axis) = (self.corner, Pen::new(GREY, 1.0));
        let (right, bottom) = (left + WIDTH, top + HEIGHT);
        for tick in self.up.ticks.clone() {
            let y = self.y(tick);
            self.drawing.line([(left, y), (right, y)], Pen::new([220; 3], 0.6));
            let text = Text::new(&label(tick), (left - 7.0, y + 4.0), SMALL_TEXT, BLACK);
            self.drawing.text(text.anchored(Anchor::End));
        }
        for tick in self.across.ticks.clone() {
            let x = self.x(tick);
            self.drawing.line([(x, bottom), (x, bottom + 4.0)], axis);
            let text = Text::new(&label(tick), (x, bottom + 18.0), SMALL_TEXT, BLACK);
            self.drawing.text(text.anchored(Anchor::Middle));
        }
        self.drawing.line([(left, top), (left, bottom), (right, bottom)], axis);
        let centered = |words, at| Text::new(words, at, TEXT, BLACK).anchored(Anchor::Middle);
        self.drawing.text(centered("threads", (left + WIDTH / 2.0, bottom + 36.0)));
        self.drawing.text(centered(title, (left - 50.0, top + HEIGHT / 2.0)).upward());
    }

    /// Draws a `law` of the speed-up, from one thread to so many `threads`.
    pub fn law(&mut self, law: impl Fn(f64) -> f64, threads: f64, pen: Pen) {
        const PIECES: u8 = 48;
        let counts =
            (0..=PIECES).map(|piece| libm::pow(threads, f64::from(piece) / f64::from(PIECES)));
        let points = Vec::from_iter(counts.map(|count| (self.x(count), self.y(law(count)))));
        self.drawing.line(points, pen);
    }

    /// Draws the rates of a `curve` as multiples of a `unit`, each with a bar for its range.
    pub fn curve(&mut self, curve: &Curve<'_>, unit: f64) {
        let points = Vec::from_iter(curve.runs.iter().map(|run| self.place(run, unit)));
        self.drawing.line(points.iter().copied(), curve.style.pen);
        let bar = Pen::new(curve.style.pen.color, 1.0);
        for (run, (x, y)) in curve.runs.iter().zip(points) {
            let (slowest, fastest) = run.range();
            let (low, high) = (self.y(slowest / unit), self.y(fastest / unit));
            self.drawing.line([(x, low), (x, high)], bar);
            for end in [low, high] {
                self.drawing.line([(x - 3.0, end), (x + 3.0, end)], bar);
            }
            curve.style.mark(self.drawing, (x, y), run.threads > curve.host.cores);
        }
    }

    /// Puts a tier's letter by the first run in it. Curves of several hosts cannot share shading.
    pub fn letter_tiers(&mut self, curve: &Curve<'_>, unit: f64) {
        for (before, run) in curve.runs.iter().zip(&curve.runs[1..]) {
            let tier = curve.host.tier(run.threads);
            if tier != curve.host.tier(before.threads) && tier != Tier::Oversubscribed {
                let ((x, y), color) = (self.place(run, unit), curve.style.pen.color);
                let text = Text::new(&tier.mark().to_string(), (x + 3.0, y + 17.0), TEXT, color);
                self.drawing.text(text.anchored(Anchor::Middle));
            }
        }
    }

    fn place(&self, run: &Run, unit: f64) -> Xy {
        (self.x(run.threads as f64), self.y(run.iterations_per_second / unit))
    }

    fn x(&self, threads: f64) -> f64 {
        self.corner.0 + WIDTH * self.across.share(threads)
    }

    fn y(&self, value: f64) -> f64 {
        self.corner.1 + HEIGHT * (1.0 - self.up.share(value))
    }
}
