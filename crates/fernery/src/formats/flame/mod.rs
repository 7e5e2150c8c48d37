//! Flame files.
