//! Files: the inputs that scenes come from, and the outputs that renders go to.
//!
//! | module | job |
//! | --- | --- |
//! | [`draft`], [`atomic`] | a file appears whole or not at all |
//! | [`outbox`], [`syncer`] | it is written and synced while the render goes on |
//! | [`png`], [`npy`], [`hist`] | the formats that a render writes |
//! | [`source`], [`palette`] | from a name or a pipe to scenes and palettes |
//! | [`outputs`] | which files a job may replace |

pub(crate) mod atomic;
pub(crate) mod draft;
pub(crate) mod hist;
pub(crate) mod input;
pub(crate) mod kind;
pub(crate) mod npy;
pub(crate) mod outbox;
pub(crate) mod outputs;
pub(crate) mod palette;
pub(crate) mod paths;
pub(crate) mod png;
pub(crate) mod recipe;
pub(crate) mod source;
pub(crate) mod stream;
mod syncer;
