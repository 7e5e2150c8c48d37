//! The xforms of a flame as a system of maps.

use std::f64::consts::TAU;

use fernery_core::scene::{Affine, Formula, Map, System, Variation};

use super::diagnostics::Diagnostics;
use super::element::{Attribute, Element};
use super::extensions;
use super::{depth, space, variations};
use super::{jwildfire, own, ranges};
use crate::formats::{Dialect, ParseError};

/// The system of the `<xform>`, `<finalxform>` and `<symmetry>` children of `flame`.
pub fn system(flame: &Element, diagnostics: &mut Diagnostics) -> Result<System, ParseError> {
    let mut xforms: Vec<Xform> = Vec::new();
    let mut finals = Vec::new();
    let is_ours = flame.get("version").is_some_and(|version| version.is("fernery"));
    let has_one_final = flame.dialect != Dialect::JWildfire && !is_ours;
    // flam3 counts a final xform among the others when it gives them their default colours.
    let mut follows_final = false;
    let mut size = 0;
    for child in &flame.children {
        let position = xforms.len() + usize::from(follows_final);
        follows_final |= child.name == "finalxform";
        let counts = (xforms.len(), finals.len());
        match &*child.name {
            "xform" => xforms.push(Xform::read(child, position, diagnostics)?),
            "symmetry" => xforms.extend(symmetry(child, diagnostics)?),
            // Apophysis keeps a final xform that is switched off.
            "finalxform" if child.number_or("enabled", 1.0)? == 0.0 => {}
            "finalxform" if flame.conventions().skips_empty_final && is_empty(child) => {}
            "finalxform" if has_one_final && !finals.is_empty() => {
                diagnostics.unsupported(child.line, "a second <finalxform>");
            }
            "finalxform" => finals.push(Xform::read(child, xforms.len(), diagnostics)?),
            _ => {}
        }
        // A short attribute can stand for a long formula, so the limit is checked on the way.
        let added = xforms[counts.0..].iter().chain(&finals[counts.1..]);
        size += added.flat_map(|it| &it.map.variations).map(Variation::size).sum::<usize>();
        if size > Formula::MAX_TOTAL_SIZE {
            let most = Formula::MAX_TOTAL_SIZE;
            return Err(child.error(format_args!("the variations come to over {most} operations")));
        }
        if xforms.len().max(finals.len()) > System::MAX_MAPS {
            return Err(child.error(format_args!("the flame has over {} xforms", System::MAX_MAPS)));
        }
    }
    if xforms.is_empty() {
        return Err(flame.error("the flame has no transforms: it needs at least one <xform>"));
    }
    let all = xforms.iter_mut().chain(&mut finals);
    depth::settle(flame, &mut all.map(|it| (it.element, &mut it.map)).collect::<Vec<_>>())?;
    if let Ok(solo) = usize::try_from(flame.get("soloxform").map_or(Ok(-1), Attribute::integer)?) {
        for (index, xform) in xforms.iter_mut().enumerate() {
            if index != solo {
                xform.map.opacity = 0.0;
            } else if flame.conventions().solo_is_opaque {
                xform.map.opacity = 1.0;
            }
        }
    }

    let xaos = xaos(flame, &xforms, diagnostics)?;
    let mut system = System::new(xforms.into_iter().map(|xform| xform.map).collect());
    if let Some(xaos) = xaos {
        system = system.and_then(|system| system.with_xaos(xaos));
    }
    let finals = finals.into_iter().map(|xform| xform.map).collect();
    system.and_then(|system| system.with_final_maps(finals)).map_err(|error| flame.error(error))
}

/// Whether `xform` has no variation, and its affine map moves nothing.
fn is_empty(xform: &Element) -> bool {
    const SETTINGS: &str =
        "weight color color_speed symmetry var_color opacity name animate animate_origin post";
    xform.attributes.iter().all(|attribute| match &*attribute.key {
        "coefs" => attribute.numbers().map(affine) == Ok(Affine::IDENTITY),
        key => SETTINGS.split(' ').any(|setting| setting == key) || attribute.is_off(),
    })
}

struct Xform<'e> {
    element: &'e Element<'e>,
    map: Map,
    /// The row of the xaos matrix, of any length.
    chaos: Vec<f64>,
}

impl<'e> Xform<'e> {
    /// Reads the xform at `position` among the flame's, which sets its default colour.
    fn read(
        element: &'e Element,
        position: usize,
        diagnostics: &mut Diagnostics,
    ) -> Result<Self, ParseError> {
        let is_final = element.name == "finalxform";
        let conventions = element.conventions();
        let mut map = Map::new(Affine::IDENTITY, 0.0);
        map.color = Some((position % 2) as f64);
        let mut chaos = Vec::new();
        let mut others = Vec::new();
        for attribute in &element.attributes {
            match &*attribute.key {
                "weight" | "chaos" | "enabled" if is_final => {}
                "weight" => map.weight = attribute.number()?,
                "chaos" => chaos = attribute.list()?,
                "coefs" => map.affine = affine(attribute.numbers()?),
                "post" => map.post = affine(attribute.numbers()?),
                "color" => match attribute.list()?[..] {
                    // The second number is a relic of two-dimensional palettes.
                    [color] | [color, _] => {
                        map.color = Some(ranges::limit(attribute, color, diagnostics))
                    }
                    _ => return Err(attribute.invalid("one number")),
                },
                "color_speed" => map.color_speed = ranges::number(attribute, diagnostics)?,
                "symmetry"
                    if conventions.prefers_color_speed && element.get("color_speed").is_some() => {}
                "symmetry" => {
                    map.color_speed = (1.0 - ranges::number(attribute, diagnostics)?) / 2.0
                }
                "opacity" => map.opacity = ranges::number(attribute, diagnostics)?,
                own::paint::KEY => map.paint = own::paint::read(attribute)?,
                "plotmode" if attribute.is("off") => map.opacity = 0.0,
                "plotmode" | depth::RULE => {}
                "color_type" if attribute.is("none") => {}
                _ => others.push(attribute),
            }
        }
        if let Some(weight) = element.get("weight").filter(|_| map.weight < 0.0) {
            return Err(weight.invalid("0 or more"));
        }
        if !is_final {
            map.opacity = conventions.opacity.in_scene(map.opacity);
        }
        if conventions.unsigned_xaos {
            chaos.iter_mut().for_each(|factor| *factor = factor.abs());
        }
        if element.get("color_type").is_some_and(|kind| kind.is("none")) {
            map.color_speed = 0.0;
        }

        if element.dialect == Dialect::JWildfire {
            jwildfire::colors::read(element, &mut map)?;
        }

        // What an xform that is never applied holds cannot change the picture.
        let is_applied = if is_final { map.opacity > 0.0 } else { map.weight > 0.0 };
        let diagnostics = if is_applied { diagnostics } else { &mut Diagnostics::default() };
        for child in element.children.iter().filter(|child| child.name != "motion") {
            diagnostics.unknown_element(child);
        }
        let others = extensions::check(element, others, extensions::XFORM, diagnostics);
        map.variations = variations::read(element, &others, diagnostics)?;
        if map.variations.iter().any(Variation::sets_color) {
            map.direct_color_mix = element.number_or("var_color", 1.0)?;
        }
        space::affine::read(element, &mut map, diagnostics)?;
        Ok(Self { element, map, chaos })
    }
}

/// Flames list a matrix column by column.
fn affine([a, c, b, d, e, f]: [f64; 6]) -> Affine {
    Affine::new([a, b, c, d, e, f])
}

/// The xaos matrix, if it changes anything. Short rows are filled with ones, and long ones cut.
fn xaos(
    flame: &Element,
    xforms: &[Xform],
    diagnostics: &mut Diagnostics,
) -> Result<Option<Vec<Vec<f64>>>, ParseError> {
    let count = xforms.len();
    if xforms.iter().flat_map(|xform| xform.chaos.iter().take(count)).all(|&factor| factor == 1.0) {
        return Ok(None);
    }
    if count > System::MAX_XAOS_MAPS {
        let most = System::MAX_XAOS_MAPS;
        return Err(flame.error(format_args!("the flame has xaos and over {most} xforms")));
    }
    let mut rows = Vec::new();
    for xform in xforms {
        let mut row: Vec<f64> = (0..count).map(|j| *xform.chaos.get(j).unwrap_or(&1.0)).collect();
        if row.iter().any(|&factor| factor < 0.0) {
            diagnostics.replaced(xform.element.line, "a negative xaos factor", 0);
            row.iter_mut().for_each(|factor| *factor = factor.max(0.0));
        }
        let is_dead_end =
            xforms.iter().zip(&row).all(|(next, factor)| next.map.weight * factor == 0.0);
        if is_dead_end && flame.conventions().dead_end_leads_to_first && xforms[0].map.weight > 0.0
        {
            row[0] = 1.0;
        } else if is_dead_end && xform.map.weight > 0.0 {
            let what = "an xform that no other may follow";
            diagnostics.replaced(xform.element.line, what, "one that any may follow");
            row.fill(1.0);
        }
        rows.push(row);
    }
    Ok(Some(rows))
}

/// The xforms that `<symmetry kind="n">` stands for: a mirror if n is negative, and the turns by
/// multiples of 1/|n| of a circle.
fn symmetry<'e>(
    element: &'e Element,
    diagnostics: &mut Diagnostics,
) -> Result<Vec<Xform<'e>>, ParseError> {
    let kind: i16 = element.get("kind").map_or(Ok(0), Attribute::integer)?;
    if kind == 0 {
        diagnostics.unsupported(element.line, "a symmetry chosen at random (kind 0)");
    }
    let order = kind.unsigned_abs();
    // flam3 keeps six decimals. Adding zero turns -0 into 0.
    let round = |value: f64| (value * 1e6).round() / 1e6 + 0.0;
    let turns = (1..order).map(|step| {
        let (sin, cos) = libm::sincos(TAU * f64::from(step) / f64::from(order));
        affine([cos, sin, -sin, cos, 0.0, 0.0].map(round))
    });
    let mirror = (kind < 0).then_some(Affine::scaling(-1.0, 1.0));
    let linear = variations::linear(element, 1.0)?;
    let xform = |affine| {
        let mut map = Map::new(affine, 1.0);
        map.variations = vec![linear.clone()];
        map.color = Some(0.0);
        map.color_speed = 0.0;
        Xform { element, map, chaos: Vec::new() }
    };
    // One too many is enough for the flame to be refused.
    Ok(mirror.into_iter().chain(turns).take(System::MAX_MAPS + 1).map(xform).collect())
}
