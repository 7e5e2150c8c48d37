//! Tone mapping: strips of the histogram become rows of pixels.
//!
//! Each cell goes through these stages, in this order:
//!
//! 1. Its sums are spread by any jitter ([`stencil`]) and over any dot ([`splat`], which
//!    a [`brush`] paints).
//! 2. Its weight is replaced by a logarithm, and its colour is scaled to match and goes through
//!    any mixer ([`density`]).
//! 3. If flam3's density estimation is on, it is blurred by a Gaussian that is the wider the fewer
//!    hits it has ([`estimation`]).
//! 4. The spatial filter joins it with its neighbours into pixels ([`filters`], and
//!    [`stencil`] for a radial one).
//! 5. A tone curve turns each pixel into sRGB levels ([`curve`]) over the [`background`]. They
//!    go through any colour curves ([`grade`]), and are dithered and rounded ([`quantize`]).
//!
//! The logarithm comes before the filter, so an edge is as smooth where it is dense as where it is
//! faint. The picture is cut into [`block`]s that fit the cache, and a thread takes one block
//! through all five stages before it starts another.

mod background;
mod block;
mod brush;
mod buffer;
mod curve;
mod density;
mod estimation;
mod exposure;
mod filters;
mod grade;
mod mapper;
mod progress;
mod quantize;
mod setup;
mod splat;
mod stencil;
#[cfg(test)]
mod tests;

pub(crate) use exposure::Exposure;
pub(crate) use filters::Filters;
pub use mapper::ToneMapper;
pub use setup::ChannelType;
pub(crate) use setup::ToneSetup;
