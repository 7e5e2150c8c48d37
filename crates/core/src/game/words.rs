//! The deterministic construction: every word of a given length, applied to one point.
//!
//! A word is a sequence of maps, and its letters are those maps. With n maps there are nᵈ words of
//! length d, and applying each letter by letter would cost d maps a point. So a word is split in
//! two. The images of the start under every inner part, the letters applied first, are worked out
//! once and kept in a table. Each outer part is composed into one affine map and applied to that
//! whole table. A point then costs one affine map, whatever the depth.

use std::ops::Range;

use super::color_blend::ColorBlend;
use super::visit::{ColoredVisit, Visit};
use crate::error::{Error, Result};
use crate::geometry::{Affine, Point};
use crate::scene::{Scene, System};

/// The most words. At a billion a second, so many take twenty minutes.
const MAX_WORDS: u64 = 1 << 40;

/// The most points in the table of inner parts.
const MAX_INNER: u64 = 4096;

/// Where a depth's words start: by default on the attractor, at the first map's fixed point.
pub(crate) fn depth_start(scene: &Scene) -> Point {
    let system = &scene.system;
    let fixed = || system.maps_in_use().find_map(|i| system.maps()[i].as_affine()?.fixed_point());
    scene.settings.start.or_else(fixed).unwrap_or_default()
}

/// The words of one length. They are numbered with the last map applied as the leading digit, so
/// that neighbours in the numbering are neighbours in the plane, and their hits share cache lines.
pub(crate) struct Words {
    /// The maps in use, each with its index in the system.
    letters: Vec<(usize, Affine, ColorBlend)>,
    /// Whether xaos lets letter j follow letter i; empty if all may.
    follows: Vec<Vec<bool>>,
    final_map: (Affine, ColorBlend),
    depth: u32,
    outer_length: u32,
    /// The point, colour and last letter of each inner word that xaos allows.
    inner: Vec<Option<(Point, f64, usize)>>,
}

/// The outer part of a word, composed.
#[derive(Clone, Copy)]
pub(crate) struct Outer {
    pub map: Affine,
    pub blend: ColorBlend,
    /// The letters applied first and last, unless it has none.
    pub ends: Option<(usize, usize)>,
}

impl Words {
    pub fn new(system: &System, depth: u32, start: Point) -> Result<Self> {
        let (maps, final_map) =
            system.affine_maps().zip(system.affine_final_map()).ok_or_else(|| {
                if system.camera_map().is_some_and(|map| map.as_affine().is_none())
                    && !system.has_depth()
                {
                    let allowed = "without perspective, blur or symmetry to draw to a depth";
                    Error::invalid("the camera", "nonlinear", allowed)
                } else if system.has_depth() {
                    Error::invalid("the system", "3D", "flat to be drawn to a depth")
                } else {
                    Error::invalid("the system", "nonlinear", "affine to be drawn to a depth")
                }
            })?;
        let used: Vec<usize> = system.maps_in_use().collect();
        let base = used.len() as u64;
        if base.checked_pow(depth).is_none_or(|words| words > MAX_WORDS) {
            let most = MAX_WORDS.ilog(base);
            let allowed =
                format_args!("at most {most} with {base} maps, to stay within 2^40 words");
            return Err(Error::invalid("the depth", depth, allowed));
        }
        let allowed = |row: &Vec<f64>| used.iter().map(|&next| row[next] > 0.0).collect();
        let mut words = Self {
            letters: used.iter().map(|&i| (i, maps[i], ColorBlend::of_map(system, i))).collect(),
            follows: system
                .xaos()
                .map_or_else(Vec::new, |rows| used.iter().map(|&i| allowed(&rows[i])).collect()),
            final_map: (final_map, ColorBlend::of_final_map(system)),
            depth,
            outer_length: 0,
            inner: Vec::new(),
        };
        let inner_length = depth.min(MAX_INNER.checked_ilog(base).unwrap_or(depth));
        words.outer_length = depth - inner_length;
        words.inner = (0..base.pow(inner_length))
            .map(|number| {
                let word =
                    words.compose(number, inner_length, (Affine::IDENTITY, ColorBlend::NONE))?;
                Some((word.map.apply(start), word.blend.apply(0.5), word.ends?.1))
            })
            .collect();
        Ok(words)
    }

    /// The greatest depth that has at most `words` words, which is at least 1.
    pub fn depth_within(&self, words: u64) -> u32 {
        words.checked_ilog(self.letters.len() as u64).unwrap_or(self.depth).clamp(1, self.depth)
    }

    /// How many words are numbered, including those that xaos forbids.
    pub fn numbered(&self) -> u64 {
        (self.letters.len() as u64).pow(self.depth)
    }

    /// How many words xaos allows.
    pub fn count(&self) -> u64 {
        let letters = 0..self.letters.len();
        let mut ending_in = vec![1; letters.len()];
        for _ in 1..self.depth {
            let before = |j| letters.clone().filter(move |&i| self.may_follow(i, j));
            ending_in = letters.clone().map(|j| before(j).map(|i| ending_in[i]).sum()).collect();
        }
        ending_in.iter().sum()
    }

    /// The words in a batch, which is a whole number of groups.
    pub fn batch_size(&self) -> u64 {
        (1u64 << 21).next_multiple_of(self.inner.len() as u64)
    }

    /// The words in a group, which are those that share one outer part.
    pub fn group_size(&self) -> u64 {
        self.inner.len() as u64
    }

    /// The number of letters.
    pub fn letters(&self) -> usize {
        self.letters.len()
    }

    /// The index in the system of the map that is this `letter`.
    pub fn map_of(&self, letter: usize) -> usize {
        self.letters[letter].0
    }

    /// The letters that xaos lets `later` follow, in stretches that are as long as they can be.
    pub fn letters_before(&self, later: usize) -> impl Iterator<Item = Range<usize>> {
        let (count, mut end) = (self.letters.len(), 0);
        std::iter::from_fn(move || {
            let start = (end..count).find(|&letter| self.may_follow(letter, later))?;
            end = (start..self.follows.len())
                .find(|&letter| !self.may_follow(letter, later))
                .unwrap_or(count);
            Some(start..end)
        })
    }

    /// The point, colour and last letter of each inner word that xaos allows, in the order of those
    /// letters.
    pub fn inner(&self) -> impl Iterator<Item = (Point, f64, usize)> {
        self.inner.iter().flatten().copied()
    }

    /// The outer part of the group with this number, and the final map, unless xaos forbids it.
    pub fn outer(&self, group: u64) -> Option<Outer> {
        self.compose(group, self.outer_length, self.final_map)
    }

    /// Hands `take` the points of the words with these `numbers`, which are whole groups.
    #[inline(always)]
    pub fn for_each(&self, numbers: Range<u64>, mut take: impl FnMut(ColoredVisit)) {
        let groups = numbers.start / self.group_size()..numbers.end / self.group_size();
        for outer in groups.filter_map(|number| self.outer(number)) {
            for (point, color, letter) in self.inner() {
                let last = match outer.ends {
                    Some((first, _)) if !self.may_follow(letter, first) => continue,
                    Some((_, last)) => last,
                    None => letter,
                };
                let point = outer.map.apply(point);
                if point.x.is_finite() && point.y.is_finite() {
                    take(ColoredVisit {
                        visit: Visit { point, depth: 0.0, map: self.map_of(last) },
                        color: outer.blend.apply(color),
                    });
                }
            }
        }
    }

    /// The points of the group that starts at the number `first`.
    pub fn group(&self, first: u64) -> Vec<Visit> {
        let mut visits = Vec::new();
        self.for_each(first..first + self.group_size(), |step| visits.push(step.visit));
        visits
    }

    /// The points of 64 groups that are spread evenly from the first to the last, or of all the
    /// groups if there are no more.
    pub fn sample(&self) -> Vec<Point> {
        let last = self.numbered() / self.group_size() - 1;
        let mut groups: Vec<u64> = (0..64).map(|i| last * i / 63).collect();
        groups.dedup();
        let visits = groups.iter().flat_map(|group| self.group(group * self.group_size()));
        visits.map(|visit| visit.point).collect()
    }

    fn may_follow(&self, earlier: usize, later: usize) -> bool {
        self.follows.get(earlier).is_none_or(|row| row[later])
    }

    /// The word of `length` letters with this `number`, followed by `last`, unless xaos forbids it.
    fn compose(&self, mut number: u64, length: u32, last: (Affine, ColorBlend)) -> Option<Outer> {
        let mut word = Outer { map: Affine::IDENTITY, blend: ColorBlend::NONE, ends: None };
        for _ in 0..length {
            let letter = (number % self.letters.len() as u64) as usize;
            number /= self.letters.len() as u64;
            if word.ends.is_some_and(|(_, previous)| !self.may_follow(previous, letter)) {
                return None;
            }
            let (_, map, blend) = &self.letters[letter];
            let ends = Some((word.ends.map_or(letter, |ends| ends.0), letter));
            word = Outer { map: map.after(&word.map), blend: blend.after(word.blend), ends };
        }
        Some(Outer { map: last.0.after(&word.map), blend: last.1.after(word.blend), ..word })
    }
}
