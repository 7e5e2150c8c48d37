//! The numbered list of batches: the unit of work, of seeding, of sharding and of resuming.
//!
//! A batch takes its random streams from the seed and its own number, and never from the thread
//! that runs it. Since the histogram's sums are integers, batches can then be run in any order, by
//! any thread or machine, and give the same picture.

use rand_xoshiro::rand_core::Rng;

use crate::random::Seeder;
use crate::scene::Run;

/// Some iterations of one piece, with random streams of their own.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Batch {
    pub piece: usize,
    pub seed: u64,
    /// Its place among the batches of its piece and seed.
    pub number: u64,
    pub iterations: u64,
}

impl Batch {
    pub fn seeder(&self) -> Seeder {
        Seeder::new(self.seed, [self.piece as u64, self.number])
    }
}

/// The batches, piece by piece and within a piece run by run. They are worked out on demand.
///
/// The pieces' masses are laid end to end, and a run's iterations are spaced evenly along them from
/// a seeded offset. So the shares sum to exactly the run's iterations, each is within one of its
/// due, and a piece that is due a tenth of an iteration gets one for a tenth of all seeds.
pub(crate) struct Batches {
    /// Each run, with the offset of its first iteration along the masses.
    runs: Vec<(Run, u64)>,
    /// The iterations of a full batch.
    size: u64,
    /// Where each piece's mass starts, and the end of the last.
    marks: Vec<u64>,
    /// The index of each piece's first batch, and the number of batches.
    firsts: Vec<u64>,
}

impl Batches {
    /// The batches of at most `size` iterations that share `runs` among pieces of these `masses`.
    pub fn new(masses: &[f64], runs: &[Run], size: u64) -> Self {
        let total: f64 = masses.iter().sum();
        let lengths =
            masses.iter().map(|mass| ((mass / total * (1u64 << 62) as f64) as u64).max(1));
        let marks = running_sums(lengths);
        let offset =
            |seed| Seeder::new(seed, [u64::MAX; 2]).stream().next_u64() % marks[masses.len()];
        let runs = runs.iter().map(|&run| (run, offset(run.seed))).collect();
        let mut batches = Self { runs, size, marks, firsts: Vec::new() };
        let count = |piece| batches.shares(piece).map(|(_, share)| share.div_ceil(size)).sum();
        batches.firsts = running_sums((0..masses.len()).map(count));
        batches
    }

    pub fn pieces(&self) -> usize {
        self.marks.len() - 1
    }

    pub fn len(&self) -> u64 {
        self.first_of(self.pieces())
    }

    /// The index of the first batch of `piece`, which may be one past the last piece.
    pub fn first_of(&self, piece: usize) -> u64 {
        self.firsts[piece]
    }

    pub fn iterations_of(&self, piece: usize) -> u64 {
        self.shares(piece).map(|(_, share)| share).sum()
    }

    /// The number of full batches that the first run gives `piece`.
    pub fn full_batches_of(&self, piece: usize) -> u64 {
        self.shares(piece).next().map_or(0, |(_, share)| share / self.size)
    }

    /// The piece of the batch at `index`.
    pub fn piece_of(&self, index: u64) -> usize {
        self.firsts.partition_point(|&first| first <= index) - 1
    }

    pub fn get(&self, index: u64) -> Batch {
        let piece = self.piece_of(index);
        let mut number = index - self.firsts[piece];
        for (seed, share) in self.shares(piece) {
            match number.checked_sub(share.div_ceil(self.size)) {
                Some(further) => number = further,
                None => {
                    let iterations = self.size.min(share - number * self.size);
                    return Batch { piece, seed, number, iterations };
                }
            }
        }
        unreachable!("`firsts` counts these same batches")
    }

    /// Each run's seed, and the iterations that it gives `piece`.
    fn shares(&self, piece: usize) -> impl Iterator<Item = (u64, u64)> {
        let total = u128::from(self.marks[self.pieces()]);
        self.runs.iter().map(move |&(run, offset)| {
            let before = |mark: u64| {
                (u128::from(mark) * u128::from(run.iterations) + u128::from(offset)) / total
            };
            (run.seed, (before(self.marks[piece + 1]) - before(self.marks[piece])) as u64)
        })
    }
}

/// Zero, and then the sum after each term.
fn running_sums(terms: impl Iterator<Item = u64>) -> Vec<u64> {
    let sums = terms.scan(0, |sum, term| {
        *sum += term;
        Some(*sum)
    });
    std::iter::once(0).chain(sums).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn batches_sum_to_exactly_the_iterations_asked_for() {
        for iterations in [1, 999, 1000, 1001, 123_457] {
            let runs = [Run { seed: 1, iterations }, Run { seed: 2, iterations: 77 }];
            let batches = Batches::new(&[0.3, 1e-9, 0.2, 0.01], &runs, 1000);
            let all: Vec<Batch> = (0..batches.len()).map(|index| batches.get(index)).collect();
            for run in runs {
                let own = all.iter().filter(|batch| batch.seed == run.seed);
                assert_eq!(own.map(|batch| batch.iterations).sum::<u64>(), run.iterations);
            }
            assert!(all.iter().all(|batch| (1..=1000).contains(&batch.iterations)));
        }
    }

    #[test]
    fn a_rare_piece_gets_its_due_on_average() {
        let given: u64 = (0..4000)
            .map(|seed| Batches::new(&[0.5, 0.001, 0.499], &[Run { seed, iterations: 100 }], 64))
            .map(|batches| batches.iterations_of(1))
            .sum();
        // A tenth of an iteration for each seed, within four standard deviations.
        assert!((324..=476).contains(&given), "{given}");
    }
}
