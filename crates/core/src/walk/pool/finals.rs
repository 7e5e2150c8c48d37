//! Final maps that are always applied, one after another.
//!
//! A lone final map of flam3's kind has a stage of its own in the pool, which applies it by chance.
//! This stage serves for several final maps, and for those that paint, cycle or hide.

use rand_xoshiro::Xoshiro128Plus;

use super::paint::{Painter, Rgb, wrapped};
use crate::game::{ColorBlend, Scratch, Transform, Walkers, unveiled};
use crate::random::{Noise, Streams};
use crate::scene::Map;
use crate::simd::{Aligned, Dispatch, Isa, Kernel};

/// One final map of a chain.
pub(crate) struct ChainedMap {
    pub transform: Transform,
    /// The `keep` and `add` of its colour blend.
    blend: [f32; 2],
    cycles: bool,
    pub hides: bool,
}

impl ChainedMap {
    pub fn new(map: &Map) -> Self {
        let ColorBlend { keep, add } = ColorBlend::of_final(map);
        Self {
            transform: Transform::new(map),
            blend: [keep as f32, add as f32],
            cycles: map.cycles(),
            hides: map.hides(),
        }
    }

    /// Where it moves a place in the palette.
    #[inline]
    pub fn blend(&self, place: f32) -> f32 {
        let blended = self.blend[0] * place + self.blend[1];
        if self.cycles { wrapped(blended) } else { blended }
    }
}

/// The working memory of the chain.
#[derive(Default)]
pub(super) struct Chain {
    /// What the walkers show after it, if there is a painter.
    shown: Vec<Rgb>,
    /// Whether each is hidden after it, if any can be.
    hidden: Vec<bool>,
    /// The x, y and depths before the present map, if the painter measures steps.
    origins: [Vec<f32>; 3],
}

impl Chain {
    /// Takes the x, y, depths and colours in `plotted` through `maps`, each with its own streams. A
    /// painter starts from what the walkers show. Those that end up hidden get a NaN, which misses
    /// the picture.
    #[inline(never)]
    pub fn apply(
        &mut self,
        dispatch: Dispatch,
        (maps, streams): (&[ChainedMap], &mut [Vec<Streams>]),
        paint: Option<(&Painter, &[Rgb])>,
        hidden: &[bool],
        plotted: &mut [Aligned<f32>; 4],
        scratch: &mut Scratch,
    ) {
        if let Some((_, shown)) = paint {
            shown.clone_into(&mut self.shown);
        }
        hidden.clone_into(&mut self.hidden);
        for (index, (map, streams)) in maps.iter().zip(streams).enumerate() {
            if paint.is_some_and(|(painter, _)| painter.measures) {
                for (origins, plotted) in self.origins.iter_mut().zip(&*plotted) {
                    plotted[..].clone_into(origins);
                }
            }
            let [xs, ys, depths, colors] = &mut *plotted;
            colors.iter_mut().for_each(|place| *place = map.blend(*place));
            let walkers = Walkers { xs, ys, depths, colors };
            dispatch.run(Apply { transform: &map.transform, walkers, scratch, streams });
            if map.hides {
                for (color, hidden) in colors.iter_mut().zip(&mut self.hidden) {
                    (*color, *hidden) = unveiled(*color);
                }
            }
            if let Some((painter, _)) = paint {
                let (rule, from) =
                    (painter.final_rules[index], self.origins.each_ref().map(|it| &it[..]));
                painter.paint_all(|_| rule, &mut self.shown, colors, [from, [xs, ys, depths]]);
            }
        }
        for (x, &hidden) in plotted[0].iter_mut().zip(&self.hidden) {
            *x = if hidden { f32::NAN } else { *x };
        }
    }

    /// Sets the colours in `plotted` to those that plot what the chain has left the walkers showing.
    /// The camera has put the clarity of any haze in place of the depths.
    #[inline(never)]
    pub fn settle_colors(
        &self,
        painter: &Painter,
        [.., clarities, colors]: &mut [Aligned<f32>; 4],
        dither: &mut Xoshiro128Plus,
    ) {
        for ((color, &shown), &clarity) in colors.iter_mut().zip(&self.shown).zip(&clarities[..]) {
            *color = painter.coordinate(shown, clarity, Noise::<f32>::word(dither));
        }
    }
}

struct Apply<'a> {
    transform: &'a Transform,
    walkers: Walkers<'a>,
    scratch: &'a mut Scratch,
    streams: &'a mut [Streams],
}

impl Kernel for Apply<'_> {
    type Output = ();

    #[inline(always)]
    fn run<I: Isa>(self, isa: I) {
        self.transform.apply_all(isa, self.walkers, self.scratch, self.streams);
    }
}
