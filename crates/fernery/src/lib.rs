//! A fast, reproducible renderer for iterated function systems and fractal flames.

pub mod formats;
pub mod presets;

pub use fernery_core::scene::*;
