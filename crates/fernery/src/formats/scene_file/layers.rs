//! Reading `[[layer]]`.

use fernery_core::scene::{Camera, DepthTerms, Interpolation, Layer, Palette};

use super::formulas::Definitions;
use super::value::Value;
use super::{affine, maps, projection, sections};
use crate::formats::ParseError;

const KEYS: &[&str] = &[
    "map",
    "final",
    "game",
    "vertices",
    "brightness",
    "palette",
    "interpolation",
    "placement",
    "camera",
];

pub(super) fn read(
    value: Value<'_>,
    definitions: &mut Definitions,
) -> Result<Vec<Layer>, ParseError> {
    if !value.is_list() {
        return Err(value.error("each layer starts with [[layer]], in double brackets"));
    }
    value.list(|item| layer(item, definitions))
}

fn layer(value: Value<'_>, definitions: &mut Definitions) -> Result<Layer, ParseError> {
    let table = value.table(KEYS)?;
    let missing = || value.error("the layer has no [[layer.map]] and no [layer.game]");
    let (system, map_colors) = maps::whole_system(&table, definitions)?.ok_or_else(missing)?;
    let mut layer = Layer::new(system);
    if let Some(colors) = map_colors {
        layer.palette = Some(value.check(Palette::new(colors, Interpolation::Smooth))?);
    }
    for value in table.values() {
        match value.key {
            "brightness" => layer.brightness = value.number()?,
            "palette" if layer.palette.is_some() => {
                return Err(value.error("give a palette or CSS colours for the maps, not both"));
            }
            "palette" => layer.palette = Some(sections::palette(value, &table)?),
            "interpolation" => _ = table.required("palette")?,
            "placement" => match affine::read(&value.table(affine::KEYS)?)? {
                (placement, DepthTerms::NONE) => layer.placement = placement,
                _ => {
                    return Err(
                        value.error("a layer's placement is a map of the plane, with no depth")
                    );
                }
            },
            "camera" => {
                let mut camera = Camera::default();
                for value in value.open_table()?.values() {
                    if value.key == "symmetry" || !projection::read(value, &mut camera)? {
                        return Err(value.error("a layer's camera has only the keys of depth"));
                    }
                }
                layer.projection = Some(camera.projection);
            }
            _ => {}
        }
    }
    Ok(layer)
}
