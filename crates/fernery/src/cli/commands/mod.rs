//! The commands. Each resolves its flags, makes one call to the library, and prints the result.

pub mod bench;
pub mod info;
pub mod list;
pub mod manual;
pub mod render;
pub mod text;
