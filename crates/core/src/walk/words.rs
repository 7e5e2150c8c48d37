//! The deterministic construction: every word of a given length, applied to one point.

use std::ops::Range;

use super::orbit::{Step, Tint, Visit};
use crate::scene::{Affine, Point, System};
use crate::{Error, Result};

/// The most words. At some hundred million a second, more would take hours.
const MAX_WORDS: u64 = 1 << 40;

/// The most points that the inner letters are worked out for, once and for all.
const MAX_INNER: u64 = 4096;

/// The words, numbered with the last map applied as the leading digit, so that neighbours in the
/// numbering are neighbours in the plane. A word is an outer part, composed into one map, and an
/// inner part whose image is in a table: a point costs one affine map, whatever the depth.
pub(crate) struct Words {
    /// The maps in use, each with its index in the system.
    letters: Vec<(usize, Affine, Tint)>,
    /// Whether xaos lets letter j follow letter i; empty if all may.
    follows: Vec<Vec<bool>>,
    lens: (Affine, Tint),
    depth: u32,
    outer_length: u32,
    /// The point, colour and last letter of each inner word that xaos allows.
    inner: Vec<Option<(Point, f64, usize)>>,
}

/// The outer part of a word, composed.
#[derive(Clone, Copy)]
struct Outer {
    map: Affine,
    tint: Tint,
    /// The letters applied first and last, unless it has none.
    ends: Option<(usize, usize)>,
}

impl Words {
    pub fn new(system: &System, depth: u32, start: Point) -> Result<Self> {
        let (maps, lens) = system.affine_maps().zip(system.affine_lens()).ok_or_else(|| {
            Error::invalid("the system", "nonlinear", "affine to be drawn to a depth")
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
            letters: used.iter().map(|&i| (i, maps[i], Tint::of_map(system, i))).collect(),
            follows: system
                .xaos()
                .map_or_else(Vec::new, |rows| used.iter().map(|&i| allowed(&rows[i])).collect()),
            lens: (lens, Tint::of_final_map(system)),
            depth,
            outer_length: 0,
            inner: Vec::new(),
        };
        let inner_length = depth.min(MAX_INNER.checked_ilog(base).unwrap_or(depth));
        words.outer_length = depth - inner_length;
        words.inner = (0..base.pow(inner_length))
            .map(|number| {
                let word = words.compose(number, inner_length, (Affine::IDENTITY, Tint::NONE))?;
                Some((word.map.apply(start), word.tint.apply(0.5), word.ends?.1))
            })
            .collect();
        Ok(words)
    }

    /// The greatest depth that has at most `words` words, which is at least 1.
    pub fn depth_within(&self, words: u64) -> u32 {
        words.checked_ilog(self.letters.len() as u64).unwrap_or(self.depth).clamp(1, self.depth)
    }

    /// How many words are numbered, those that xaos forbids among them.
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

    /// A whole number of outer words.
    pub fn batch_size(&self) -> u64 {
        (1u64 << 21).next_multiple_of(self.inner.len() as u64)
    }

    /// The words of one outer part.
    pub fn group_size(&self) -> u64 {
        self.inner.len() as u64
    }

    /// Hands `take` the points of the words with these `numbers`, which are whole groups.
    #[inline(always)]
    pub fn for_each(&self, numbers: Range<u64>, mut take: impl FnMut(Step)) {
        let groups = numbers.start / self.group_size()..numbers.end / self.group_size();
        for outer in groups.filter_map(|number| self.compose(number, self.outer_length, self.lens))
        {
            for &(point, color, letter) in self.inner.iter().flatten() {
                let last = match outer.ends {
                    Some((first, _)) if !self.may_follow(letter, first) => continue,
                    Some((_, last)) => last,
                    None => letter,
                };
                let point = outer.map.apply(point);
                if point.x.is_finite() && point.y.is_finite() {
                    take(Step {
                        visit: Visit { point, map: self.letters[last].0 },
                        color: outer.tint.apply(color),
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

    fn may_follow(&self, earlier: usize, later: usize) -> bool {
        self.follows.get(earlier).is_none_or(|row| row[later])
    }

    /// The word of `length` letters with this `number`, followed by `last`, unless xaos forbids it.
    fn compose(&self, mut number: u64, length: u32, last: (Affine, Tint)) -> Option<Outer> {
        let mut word = Outer { map: Affine::IDENTITY, tint: Tint::NONE, ends: None };
        for _ in 0..length {
            let letter = (number % self.letters.len() as u64) as usize;
            number /= self.letters.len() as u64;
            if word.ends.is_some_and(|(_, previous)| !self.may_follow(previous, letter)) {
                return None;
            }
            let (_, map, tint) = &self.letters[letter];
            let ends = Some((word.ends.map_or(letter, |ends| ends.0), letter));
            word = Outer { map: map.after(&word.map), tint: tint.after(word.tint), ends };
        }
        Some(Outer { map: last.0.after(&word.map), tint: last.1.after(word.tint), ..word })
    }
}
