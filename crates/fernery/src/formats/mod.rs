//! The text formats that state a system or a palette. Each reader turns decoded text into a
//! validated [`Scene`](crate::Scene); none of them touches a file.

mod entry;
pub mod flame;

pub use entry::{Entry, ParseError, Written};
