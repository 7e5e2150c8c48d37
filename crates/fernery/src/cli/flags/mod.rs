//! The command line, as typed.

mod commands;
mod groups;
mod values;

pub use commands::*;
pub use groups::*;
pub use values::OrAuto;
