//! The layers of a scene. Each is an element within the flame, and reads as a flame of its own, of
//! which only the xforms, the palette and the projection count.

use fernery_core::scene::{Affine, Layer, Scene};

use crate::formats::ParseError;
use crate::formats::flame::element::{Attribute, Element};

pub const ELEMENT: &str = "fernery_layer";
pub const BRIGHTNESS: &str = "layer_brightness";
/// Its coefficients are in the order of an xform's.
pub const PLACEMENT: &str = "layer_placement";

/// The scene of `flame` with its layers. `read_plain` reads an element that has none.
pub fn read(
    mut flame: Element,
    mut read_plain: impl FnMut(&Element) -> Result<Scene, ParseError>,
) -> Result<Scene, ParseError> {
    let elements: Vec<_> = flame.children.extract_if(.., |child| child.name == ELEMENT).collect();
    let mut scene = read_plain(&flame)?;
    if elements.is_empty() {
        return Ok(scene);
    }
    if elements.len() > Layer::MAX {
        return Err(flame.error(format_args!("the flame has over {} layers", Layer::MAX)));
    }
    for mut element in elements {
        let own = element.take(&format!("{BRIGHTNESS} {PLACEMENT}"));
        let mut layer = beside(&scene, read_plain(&element)?);
        layer.brightness = own.number_or(BRIGHTNESS, 1.0)?;
        if let Some([a, c, b, d, e, f]) = own.get(PLACEMENT).map(Attribute::numbers).transpose()? {
            layer.placement = Affine::new([a, b, c, d, e, f]);
        }
        scene.layers.push(layer);
    }
    scene.validate().map_err(|error| flame.error(error))?;
    Ok(scene)
}

/// The layer of `scene` that has the system, the palette and the projection of `other`.
pub fn beside(scene: &Scene, other: Scene) -> Layer {
    let mut layer = Layer::new(other.system);
    layer.palette = other.look.palette.filter(|own| Some(own) != scene.look.palette.as_ref());
    layer.projection = Some(other.camera.projection).filter(|own| *own != scene.camera.projection);
    layer
}
