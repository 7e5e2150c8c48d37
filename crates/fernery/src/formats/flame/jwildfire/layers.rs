//! The layers of a flame, each as a plain flame of its own.
//!
//! A `<jwf-flame>` holds a `<layer>` for each system of maps, with its palette. The layers share the
//! iterations equally, and are summed in one histogram. A plain `<flame>` is its own only layer.

use fernery_core::scene::Scene;

use super::colors;
use crate::formats::ParseError;
use crate::formats::flame::diagnostics::Diagnostics;
use crate::formats::flame::element::Element;
use crate::formats::number::spaced;

/// The common reader, which turns a plain flame into a scene.
pub type ReadPlain<'a> = &'a dyn Fn(&Element, &mut Diagnostics) -> Result<Scene, ParseError>;

/// One layer that is shown.
pub struct Layer<'a> {
    /// The flame's attributes and the layer's, around the layer's children.
    flame: Element<'a>,
    /// The factor on its colours.
    pub weight: f64,
}

/// The layers of `flame` that are shown, of which there is at least one.
pub fn split<'a>(
    mut flame: Element<'a>,
    diagnostics: &mut Diagnostics,
) -> Result<Vec<Layer<'a>>, ParseError> {
    if flame.children.iter().all(|child| child.name != "layer") {
        return Ok(vec![Layer { flame, weight: 1.0 }]);
    }
    let mut layers = Vec::new();
    for mut layer in std::mem::take(&mut flame.children) {
        if layer.name != "layer" {
            diagnostics.unknown_element(&layer);
            continue;
        }
        let own = layer.take("name visible weight density");
        let (weight, density) = (own.number_or("weight", 1.0)?, own.number_or("density", 1.0)?);
        let has_xforms = layer.children.iter().any(|child| child.name == "xform");
        if own.number_or("visible", 1.0)? != 1.0 || weight.min(density) < 0.0 || !has_xforms {
            continue;
        }
        // A layer that is less than fully dense skips some of its iterations.
        if density < 1.0 {
            for xform in layer.children.iter_mut().filter(|child| child.name == "xform") {
                let opacity = colors::opacity(xform)? * density * density;
                xform.set("opacity", opacity.to_string());
            }
        }
        layer.attributes.splice(0..0, flame.attributes.iter().cloned());
        layers.push(Layer { flame: layer, weight });
    }
    if layers.is_empty() {
        return Err(flame.error("the flame has no visible <layer> with an <xform>"));
    }
    Ok(layers)
}

impl Layer<'_> {
    /// The scene of this layer alone, with flam3's tone curve, and with its colours divided by
    /// `headroom`.
    pub fn scene(
        mut self,
        headroom: f64,
        read_plain: ReadPlain,
        diagnostics: &mut Diagnostics,
    ) -> Result<Scene, ParseError> {
        let own = self.flame.take("layer_name smooth_gradient palette_shift");
        for xform in self.flame.children.iter_mut().filter(|it| it.get("targetcolor").is_some()) {
            let target = colors::divided(colors::color(xform, "targetcolor")?, headroom);
            xform.set("targetcolor", spaced(target.channels()));
        }
        let mut scene = read_plain(&self.flame, diagnostics)?;
        let stored = scene.look.palette.take();
        scene.look.palette = stored.map(|it| colors::palette(&it, &own, headroom)).transpose()?;
        scene.camera.projection.haze = colors::haze(&self.flame)?.0;
        Ok(scene)
    }
}
