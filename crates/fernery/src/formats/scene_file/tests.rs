//! Scene files, read and written.
