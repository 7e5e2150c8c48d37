//! Cutting an affine attractor into pieces.
//!
//! The words of maps form a tree, in which a word's children apply one more map before it. The
//! invariant measure is the weighted sum of its own images, μ = Σ p_w f_w(μ), over any set of words
//! w that meets each branch of that tree once. So a word can be replaced by its children without
//! changing the picture. That is done until each image fits a small tally, and a word is dropped as
//! soon as its image misses the picture, which is why a deep zoom wastes no iterations.
//!
//! The pieces depend on the grid's extent and on the colour table. They do not depend on the seed,
//! the iterations or the region, so histograms that differ in those have the same pieces.

use super::image::Piece;
use crate::attractor::Hull;
use crate::game::ColorBlend;
use crate::geometry::{Affine, Bounds, Rect};
use crate::grid::{ColorTable, Grid};
use crate::scene::System;

/// The most words that a zoom follows on its way down to the view.
const MAX_ZOOMING: usize = 8192;

/// Cells added around an image, for the rounding of its `f32` map.
const PAD: f64 = 1.0 / 64.0;

/// The pieces that touch the picture, from the top down.
pub(crate) struct Subdivision {
    pub pieces: Vec<Piece>,
    /// Whether so many images overlap in the view that a sample of them stands for all.
    pub is_sampled: bool,
}

/// A word of maps, composed, with the bounds of its image in cells.
#[derive(Clone, Copy)]
struct Word {
    /// From the hull's coordinates to cells.
    to_cells: Affine,
    blend: ColorBlend,
    first_entry: u32,
    /// The product of its maps' probabilities.
    mass: f64,
    bounds: Bounds,
}

/// When a word is small enough.
#[derive(Clone, Copy)]
struct Limit {
    /// The most counts in its tally.
    volume: u64,
    /// The most counts if it has several layers. This may be lower, because a split or two more
    /// often leaves one layer, and then its walkers need carry no colour.
    blended: u64,
    /// The most rows. The tallest piece sets how much of the histogram must be in memory at once.
    height: usize,
}

struct Subdivider<'a> {
    hull: &'a Hull,
    color_table: &'a ColorTable,
    extent: Rect,
    /// The probability and colour blend of each of the hull's maps.
    letters: Vec<(f64, ColorBlend)>,
    /// The least and the greatest colour that a walker can have.
    colors: [f64; 2],
    is_sampled: bool,
}

/// The pieces of `system` on `grid`, where the system's final map is the affine `final_map`.
pub(crate) fn subdivide(
    system: &System,
    hull: &Hull,
    final_map: &Affine,
    grid: &Grid,
    color_table: &ColorTable,
) -> Subdivision {
    let (subdivider, words) = Subdivider::start(system, hull, final_map, grid, color_table);

    // Where images overlap or barely shrink, small pieces are too many, and larger ones must do.
    let limits = [
        Limit { volume: Piece::SMALL, blended: Piece::SMALL / 4, height: 256 },
        Limit { volume: Piece::SMALL, blended: Piece::SMALL, height: 256 },
        Limit { volume: Piece::SMALL * 4, blended: Piece::SMALL * 4, height: 512 },
        Limit { volume: Piece::LARGE, blended: Piece::LARGE, height: 2048 },
        Limit { volume: u64::MAX, blended: u64::MAX, height: usize::MAX },
    ];
    let mut limits =
        limits.into_iter().filter(|limit| color_table.levels > 1 || limit.blended == limit.volume);
    let split = limits.find_map(|limit| subdivider.split(&words, limit));
    let mut pieces =
        split.unwrap_or_else(|| words.iter().map(|word| subdivider.piece(word)).collect());
    pieces.sort_by_key(|piece| piece.rect.top);
    pieces.shrink_to_fit();
    Subdivision { pieces, is_sampled: subdivider.is_sampled }
}

/// The words whose images make up what is in view, each as its map from the hull's coordinates to
/// cells, and its mass. No image is much larger than the picture, however deep the zoom.
pub(crate) fn words_in_view(
    system: &System,
    hull: &Hull,
    final_map: &Affine,
    grid: &Grid,
    color_table: &ColorTable,
) -> Vec<(Affine, f64)> {
    let (_, words) = Subdivider::start(system, hull, final_map, grid, color_table);
    words.iter().map(|word| (word.to_cells, word.mass)).collect()
}

impl<'a> Subdivider<'a> {
    /// A subdivider, and the words that it has followed down to the size of the picture.
    fn start(
        system: &System,
        hull: &'a Hull,
        final_map: &Affine,
        grid: &Grid,
        color_table: &'a ColorTable,
    ) -> (Self, Vec<Word>) {
        let odds = system.probabilities(None);
        let colors = || system.maps_in_use().map(|index| system.color(index));
        let mut subdivider = Self {
            hull,
            color_table,
            extent: grid.extent,
            letters: hull
                .maps
                .iter()
                .map(|map| (odds[map.0], ColorBlend::of_map(system, map.0)))
                .collect(),
            colors: [colors().fold(f64::MAX, f64::min), colors().fold(f64::MIN, f64::max)],
            is_sampled: false,
        };
        let to_cells = grid.to_cells.after(final_map).after(&hull.to_plane);
        let blend = ColorBlend::of_final_map(system);
        let root =
            Word { to_cells, blend, first_entry: 0, mass: 1.0, bounds: hull.bounds(&to_cells) };
        // The root is always split, because a point's colour depends on the last map applied to it.
        let visible = hull.maps.iter().enumerate().filter(|(_, map)| color_table.is_visible(map.0));
        let words = visible.filter_map(|(letter, map)| {
            Some(Word { first_entry: color_table.first(map.0), ..subdivider.child(&root, letter)? })
        });
        let words = subdivider.zoom_in(words.collect());
        (subdivider, words)
    }

    /// `word` with one more map applied first, unless its image misses the picture.
    fn child(&self, word: &Word, letter: usize) -> Option<Word> {
        let to_cells = word.to_cells.after(&self.hull.maps[letter].1);
        let (probability, blend) = self.letters[letter];
        let child = Word {
            to_cells,
            blend: word.blend.after(blend),
            first_entry: word.first_entry,
            mass: word.mass * probability,
            bounds: self.hull.bounds(&to_cells),
        };
        let (Bounds { min, max }, extent) = (child.bounds, self.extent);
        let touches = max.x >= extent.left.into()
            && min.x < extent.right.into()
            && max.y >= extent.top.into()
            && min.y < extent.bottom.into();
        (touches && child.mass > 0.0).then_some(child)
    }

    fn children(&self, word: Word) -> impl DoubleEndedIterator<Item = Word> {
        (0..self.letters.len()).filter_map(move |letter| self.child(&word, letter))
    }

    /// Follows a zoom down, a halving at a time, until no image is much larger than the picture.
    fn zoom_in(&mut self, mut words: Vec<Word>) -> Vec<Word> {
        let target = 2.0 * self.extent.width().max(self.extent.height()) as f64;
        let mut span = words.iter().map(|word| word.bounds.span()).fold(0.0, f64::max);
        while span > target {
            span = target.max(span / 2.0);
            let mut large = std::mem::take(&mut words);
            while !large.is_empty() {
                words.extend(large.extract_if(.., |word| word.bounds.span() <= span));
                self.sample(&mut words, MAX_ZOOMING);
                self.sample(&mut large, MAX_ZOOMING.min(32 * MAX_ZOOMING / self.letters.len()));
                large = large.into_iter().flat_map(|word| self.children(word)).collect();
            }
        }
        words
    }

    /// Thins the `words` to about `most`, by systematic sampling: a light word survives with a
    /// chance in proportion to its mass, and then carries the mass of those that did not.
    fn sample(&mut self, words: &mut Vec<Word>, most: usize) {
        if words.len() <= most {
            return;
        }
        self.is_sampled = true;
        let quantum = words.iter().map(|word| word.mass).sum::<f64>() / most as f64;
        let mut owed = quantum / 2.0;
        words.retain_mut(|word| {
            if word.mass >= quantum {
                return true;
            }
            owed += std::mem::replace(&mut word.mass, quantum);
            let survives = owed >= quantum;
            owed -= if survives { quantum } else { 0.0 };
            survives
        });
    }

    /// Splits `words` down to `limit`, unless that takes too many pieces for a picture of this
    /// size.
    fn split(&self, words: &[Word], limit: Limit) -> Option<Vec<Piece>> {
        let cells = self.extent.area();
        let max_pieces = (cells / 128).clamp(1 << 14, 1 << 20) as usize;
        let mut volume_left =
            if limit.volume == u64::MAX { u64::MAX } else { 32 * cells + (1 << 24) };
        let mut splits_left = 4 * max_pieces;
        let mut pieces = Vec::new();
        let mut stack: Vec<Word> = words.iter().rev().copied().collect();
        while let Some(word) = stack.pop() {
            let piece = self.piece(&word);
            // Beyond 4,096 columns, the rounding of `f32` would exceed the padding.
            let fits = piece.volume()
                <= if piece.layers > 1 { limit.blended } else { limit.volume }
                && piece.rect.height() <= limit.height
                && piece.rect.width() <= limit.height.saturating_mul(16);
            if fits && !self.overhangs(&word.bounds) {
                volume_left = volume_left.checked_sub(piece.volume())?;
                pieces.push(piece);
            } else {
                splits_left = splits_left.checked_sub(1 + self.letters.len() / 4)?;
                stack.extend(self.children(word).rev());
            }
            if pieces.len() + stack.len() > max_pieces {
                return None;
            }
        }
        Some(pieces)
    }

    /// Whether enough of an image lies outside the picture to waste many iterations.
    fn overhangs(&self, Bounds { min, max }: &Bounds) -> bool {
        let beyond = |least: f64, most: f64, range: std::ops::Range<i32>| {
            let overhang = (f64::from(range.start) - least).max(most - f64::from(range.end));
            overhang > range.len() as f64 / 16.0
        };
        beyond(min.x, max.x, self.extent.columns()) || beyond(min.y, max.y, self.extent.rows())
    }

    fn piece(&self, word: &Word) -> Piece {
        let Bounds { min, max } = word.bounds;
        let cells =
            |least: f64, most: f64| (least - PAD).floor() as i32..(most + PAD).floor() as i32 + 1;
        let rect = Rect::new(cells(min.x, max.x), cells(min.y, max.y));
        let corner = Affine::translation(-f64::from(rect.left), -f64::from(rect.top));

        let [from, to] = self.colors.map(|color| word.blend.apply(color));
        let first = self.color_table.level(from.min(to));
        // A range that ends exactly where a level starts has no share in it.
        let last = self.color_table.level(from.max(to) - 1e-9).max(first);
        let levels = f64::from(self.color_table.span);
        Piece {
            rect,
            to_cells: corner.after(&word.to_cells).coefficients().map(|v| v as f32),
            to_layer: [word.blend.keep * levels, word.blend.add * levels - f64::from(first)]
                .map(|v| v as f32),
            first_entry: word.first_entry + first,
            layers: last - first + 1,
            mass: word.mass,
        }
    }
}
