//! The one home of vectors.
//!
//! Kernels are written once, over an instruction set [`Isa`] and its lanes of [`Real`] and
//! [`Word`]. Plain `f32` and `u32` are lanes too, so the scalar twin shares formulas with the
//! vector paths. Every operation here is exactly specified by IEEE 754 or by integer arithmetic,
//! which is why all back ends give the same bits. There is no approximate reciprocal, and
//! [`Real::mul_add`] is fused everywhere. The sign and payload of a NaN do differ between
//! processors, so no result may depend on them.
//!
//! Code compiles for an instruction set only if it is inlined into [`Isa::run`]: mark every
//! function and closure that touches a vector `#[inline(always)]`.

mod aligned;
mod backend;
mod isa;
mod kernel;
mod lanes;
pub(crate) mod math;
mod scalar;
mod table;
#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
mod vector;
#[cfg(target_arch = "x86_64")]
mod x86;

pub(crate) use aligned::Aligned;
pub use backend::Backend;
pub(crate) use backend::Dispatch;
pub(crate) use isa::{Isa, Rows};
pub(crate) use kernel::Kernel;
pub(crate) use lanes::{LANES, Mask, Real, Word};
pub(crate) use scalar::Scalar;
pub(crate) use table::{Column, Fields, Records, Table};
