//! The tuned walker for contracting affine maps.
//!
//! The plain chaos game jumps all over the picture, so in a large histogram nearly every hit misses
//! the cache. But the attractor is made of small copies of itself: for any word w, which is a
//! sequence of maps, the image f_w(x) of a point x of the attractor is a point of one such copy. A
//! [`Piece`] is that copy. [`subdivide`] cuts the attractor into pieces that are small on the
//! screen, and each gets its share of the iterations.
//!
//! For a batch, sixteen [`walkers`] play the plain game on the whole attractor, and each point is
//! plotted through the map of one piece. All the hits then land in a rectangle small enough to
//! count in cache, which is what makes this the fastest way. They need no clipping, and `f32` is
//! enough at any zoom, since the zoom is all in the piece's map, which is composed in `f64`.

mod image;
mod sink;
mod subdivide;
mod walkers;

pub(crate) use image::Piece;
pub(crate) use sink::Sink;
use sink::{ToBins, ToTally};
pub(crate) use subdivide::{subdivide, words_in_view};
pub(crate) use walkers::PieceWalk;

use crate::grid::Batch;
use crate::histogram::{Bins, Canvas, Tally};
use crate::simd::{Isa, Kernel};

/// The kernel that runs one batch of a piece.
pub(super) struct RunPiece<'a, 'c> {
    pub walk: &'a PieceWalk,
    pub batch: &'a Batch,
    pub tally: &'a mut Tally,
    pub bins: &'a mut Bins,
    pub canvas: &'a Canvas<'c>,
}

impl Kernel for RunPiece<'_, '_> {
    type Output = ();

    #[inline(always)]
    fn run<I: Isa>(self, isa: I) {
        let Self { walk, batch, tally, bins, canvas } = self;
        let piece = &walk.pieces[batch.piece];
        // Both ways give the same sums. A large tally is not worth scanning for a few hits.
        if piece.is_small() || piece.volume() <= Piece::LARGE.min(8 * batch.iterations) {
            walk.play(isa, batch, &mut ToTally { tally, piece });
            tally.empty_into(canvas, piece.rect, piece.first_entry, piece.layers);
        } else {
            walk.play(isa, batch, &mut ToBins { bins, canvas, piece });
        }
    }
}
