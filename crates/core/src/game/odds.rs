//! Choosing a map from one random word, by Walker's alias method.
//!
//! The usual search through running sums of the weights takes longer the more maps there are, and
//! branches in a way that vectors cannot. The alias method deals the probabilities into equal slots
//! instead, so that each slot holds at most two maps: its own, and an alias that fills it up. The
//! top bits of a random word pick a slot, and the other bits are compared with the slot's threshold
//! to pick one of its two maps. A choice is then one look-up for any number of maps, and the
//! probabilities are exact to 2⁻³².
//!
//! With xaos the odds depend on the previous map, so each map names the row of slots that follows
//! it.

use rand_xoshiro::Xoshiro128Plus;

use crate::random::Noise;
use crate::scene::System;
use crate::simd::{Column, Isa, Table, Word};

/// Rows of slots. A slot is one word, with its threshold in the high bits and its alias in the low.
#[derive(Clone, Debug)]
pub(crate) struct Odds {
    /// A row has 2^`bits` slots.
    bits: u32,
    /// The distinct rows that follow a map, one after another.
    entries: Table,
    /// For each map, where the row that follows it starts.
    pub row_after: Table,
    /// The row of a walker's first choice.
    plain: Vec<u32>,
}

impl Odds {
    pub fn new(system: &System) -> Self {
        let count = system.maps().len();
        let mut odds = Self::independent(&system.probabilities(None));
        if system.xaos().is_some() {
            let mut rows: Vec<Vec<u32>> = Vec::new();
            let start = |map| {
                let row = alias_row(&system.probabilities(Some(map)), odds.bits);
                let known = rows.iter().position(|known| *known == row).unwrap_or(rows.len());
                if known == rows.len() {
                    rows.push(row);
                }
                (known as u32) << odds.bits
            };
            odds.row_after = Table::new((0..count).map(start));
            odds.entries = Table::new(rows.concat());
        }
        odds
    }

    /// Odds that do not depend on the last choice.
    pub fn independent(probabilities: &[f64]) -> Self {
        let bits = probabilities.len().next_power_of_two().ilog2().max(1);
        let plain = alias_row(probabilities, bits);
        Self {
            bits,
            entries: Table::new(plain.iter().copied()),
            row_after: Table::new(probabilities.iter().map(|_| 0)),
            plain,
        }
    }

    /// The slots of all the rows, which are at least as many as the maps.
    pub fn slots(&self) -> usize {
        self.entries.len().max(self.plain.len())
    }

    /// A walker's first map, chosen by the plain weights.
    pub fn first(&self, stream: &mut Xoshiro128Plus) -> u32 {
        let word: u32 = stream.word();
        decide(self.bits, word, self.plain[slot(self.bits, word) as usize])
    }

    /// The map that follows the map `previous`.
    #[inline]
    pub fn after(&self, previous: u32, stream: &mut Xoshiro128Plus) -> u32 {
        let word: u32 = stream.word();
        let entry = self.entries.get(self.row_after.get(previous) + slot(self.bits, word));
        decide(self.bits, word, entry)
    }

    /// The odds, ready for a loop. `SMALL` is as in [`Table::column`].
    #[inline(always)]
    pub fn chooser<I: Isa, const SMALL: bool>(&self, isa: I) -> Chooser<'_, I, SMALL> {
        Chooser { bits: self.bits, entries: self.entries.column(isa) }
    }
}

/// [`Odds`] for a vector of walkers.
#[derive(Clone, Copy)]
pub(crate) struct Chooser<'a, I: Isa, const SMALL: bool> {
    bits: u32,
    entries: Column<'a, I, SMALL>,
}

impl<I: Isa, const SMALL: bool> Chooser<'_, I, SMALL> {
    /// A map from the row that starts at `row`.
    #[inline(always)]
    pub fn choose(&self, row: I::Word, word: I::Word) -> I::Word {
        decide(self.bits, word, self.entries.words(row | slot(self.bits, word)))
    }
}

/// The slot that a random `word` falls in.
#[inline(always)]
fn slot<W: Word>(bits: u32, word: W) -> W {
    word >> (32 - bits)
}

/// The slot's own map if the rest of `word` is below the threshold in `entry`, or else its alias.
#[inline(always)]
fn decide<W: Word>(bits: u32, word: W, entry: W) -> W {
    let mask = word.splat((1 << bits) - 1);
    // Setting the draw's low bits keeps the alias in the entry's low bits from deciding a tie.
    W::select((word << bits | mask).less(entry), slot(bits, word), entry & mask)
}

/// A row of 2^`bits` slots, by Vose's construction: each slot that is short of its share is filled
/// up from one that has too much. It works in whole counts of the 2³² words, so it is exact.
fn alias_row(probabilities: &[f64], bits: u32) -> Vec<u32> {
    let (slots, full) = (1 << bits, 1u64 << (32 - bits));
    let mut shares = vec![0; slots];
    let (mut sum, mut given) = (0.0, 0);
    let last = probabilities.iter().rposition(|&p| p > 0.0).unwrap_or(0);
    for (map, probability) in probabilities[..=last].iter().enumerate() {
        sum += probability;
        let end = if map == last { 1 << 32 } else { ((sum * 4_294_967_296.0) as u64).min(1 << 32) };
        shares[map] = end - given;
        given = end;
    }
    // A slot that is never topped up is full of its own map: threshold 0, and itself as the alias.
    let mut row: Vec<u32> = (0..slots as u32).collect();
    let (mut short, mut over): (Vec<usize>, Vec<usize>) =
        (0..slots).partition(|&s| shares[s] < full);
    while let (Some(taker), Some(&giver)) = (short.pop(), over.last()) {
        row[taker] = (shares[taker] as u32) << bits | giver as u32;
        shares[giver] -= full - shares[taker];
        if shares[giver] < full {
            short.extend(over.pop());
        }
    }
    row
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The share of all 2³² words that choose each map.
    fn exact_odds(probabilities: &[f64]) -> Vec<f64> {
        let Odds { bits, plain, .. } = Odds::independent(probabilities);
        let mut odds = vec![0.0; plain.len()];
        for (slot, entry) in plain.iter().enumerate() {
            let (threshold, first) = (entry >> bits, (slot as u32) << (32 - bits));
            if threshold > 0 {
                odds[decide(bits, first + threshold - 1, *entry) as usize] += f64::from(threshold);
            }
            let rest = (1 << (32 - bits)) - threshold;
            odds[decide(bits, first + threshold, *entry) as usize] += f64::from(rest);
        }
        odds.iter().map(|words| words / 4_294_967_296.0).collect()
    }

    #[test]
    fn every_map_gets_its_probability_and_one_without_any_is_never_chosen() {
        let cases: [&[f64]; 4] =
            [&[1.0], &[0.85, 0.07, 0.07, 0.01], &[0.0, 0.3, 0.0, 0.7, 0.0], &[0.01; 100]];
        for probabilities in cases {
            for (map, found) in exact_odds(probabilities).into_iter().enumerate() {
                let wanted = probabilities.get(map).copied().unwrap_or(0.0);
                let tolerance = if wanted == 0.0 { 0.0 } else { 1e-9 };
                assert!((found - wanted).abs() <= tolerance, "map {map}: {found} for {wanted}");
            }
        }
    }
}
