//! Walkers that a variation has hidden.
//!
//! A variation that crops can hide a walker, which then goes on unplotted until another shows it
//! again. That is one bit, and few systems have it, so it gets no array of its own in the maps. It
//! leaves a map in the walker's colour, as an offset that is far outside the palette, and whoever
//! plots the walker takes it off again at once. A walker that is shown keeps its colour exactly.

use crate::formula::Term;

/// What is added to the colour of a hidden walker. A map's own colour is within ±1000.
const OFFSET: f32 = 4096.0;

/// The colour that also says whether the walker is `hidden`.
pub(super) fn joined<'g>(color: Term<'g>, hidden: Term<'g>) -> Term<'g> {
    hidden.select(color + color.like(OFFSET.into()), color)
}

/// The reverse of [`joined`].
pub(super) fn parted(color: Term<'_>) -> (Term<'_>, Term<'_>) {
    let hidden = color.like(f64::from(OFFSET) / 2.0).less(color);
    (hidden.select(color - color.like(OFFSET.into()), color), hidden)
}

/// The true colour of a walker that a hiding map has given `color`, and whether it is hidden.
#[inline]
pub(crate) fn unveiled(color: f32) -> (f32, bool) {
    let hidden = color > OFFSET / 2.0;
    (color - OFFSET * f32::from(hidden), hidden)
}
