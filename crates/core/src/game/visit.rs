//! What one iteration of the game gives.

use crate::geometry::Point;

/// A point, and the map that put it there.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Visit {
    /// The point, after the final map if there is one.
    pub point: Point,
    /// Its third coordinate, which is 0 unless the system [has depth](crate::scene::System::has_depth).
    pub depth: f64,
    /// The index of the last map applied, counted from 0.
    pub map: usize,
}

/// A visit with the walker's blended colour, which is a place in the palette from 0 to 1.
#[derive(Clone, Copy)]
pub(crate) struct ColoredVisit {
    pub visit: Visit,
    pub color: f64,
}
