//! The library's files.

/// Defines [`FILES`] from their names.
macro_rules! files {
    ($($name:literal,)*) => {
        /// The name and text of each family, in the order in which they are listed to users.
        pub(super) const FILES: &[(&str, &str)] =
            &[$(($name, include_str!(concat!($name, ".txt"))),)*];
    };
}

files! {
    // Analytic and conformal maps.
    "analytic",
    "powers",
    "confocal",
    "inversions",
    "algebraic",
    "radial",

    // Tiles, shapes and crops.
    "hiding",
    "tiles",
    "truchet",
    "hexagons",
    "bubbles",
    "crops",
    "mirrors",
    "perimeters",
    "outlines",

    // Waves, blurs, space and colour.
    "waves",
    "blurs",
    "scatter",
    "colors",
    "quaternions",
    "space",
    "surfaces",

    // Plane curves, and other later additions.
    "curves",
    "symmetries",
    "detuned",
    "ripples",
    "solids",
    "warps",
    "figures",
    "stencils",
    "variants",

    // Plug-ins that only Apophysis has.
    "apophysis",

    // The third axis, and cells.
    "depth",
    "lattices",
    "cells",
    "polygons",
    "synthesisers",

    // Compiled variations, with parameters or meanings that later programs gave them.
    "extended",
}
