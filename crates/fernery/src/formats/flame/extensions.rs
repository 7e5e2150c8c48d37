//! The attributes that do not reach the scene, and whether the picture can do without them.
//!
//! Most programs write every setting that they have. One that is switched off, at its default or
//! only for animation passes quietly; one that is in use is unsupported.

use std::collections::HashSet;

use super::diagnostics::Diagnostics;
use super::element::{Attribute, Element};
use super::{depth, space};
use crate::formats::Dialect;

/// The values at which an attribute leaves a still picture alone.
#[derive(Clone, Copy)]
enum Harmless {
    Always,
    /// Another module reads it.
    Read,
    /// Another module reads it in this dialect. In the others, the rules that follow apply.
    ReadIn(Dialect),
    At(&'static [f64]),
    Named(&'static [&'static str]),
    /// A corner of the background that is black, or that is not used since there is one colour.
    PlainBackground,
}
use Harmless::{Always, At, Named, PlainBackground, Read, ReadIn};

/// What some attributes stand for, when they are harmless, and their keys. A key that ends in `*`
/// is a prefix. The first rule that matches applies.
pub struct Rule(&'static str, Harmless, &'static str);

const OFF: Harmless = At(&[0.0]);
const UNIT: Harmless = At(&[1.0]);

/// The rules for a `<flame>`.
pub const FLAME: &[Rule] = &[
    Rule("the contrast", Read, "contrast"),
    Rule("the 3D camera", Read, "cam_pitch cam_yaw cam_persp cam_perspective cam_zpos"),
    Rule("our own camera", Read, space::own::KEYS),
    Rule("the request to keep the depth", Read, depth::KEEP),
    Rule("depth of field", Read, "cam_dof blur_curve"),
    Rule("JWildfire's camera", ReadIn(Dialect::JWildfire), "cam_roll cam_pos_*"),
    Rule("JWildfire's camera", OFF, "cam_roll cam_pos_*"),
    Rule("dimming with depth", ReadIn(Dialect::JWildfire), "cam_zdimish"),
    Rule("dimming with depth", OFF, "cam_zdimish"),
    Rule("solid rendering", OFF, "sld_render_enabled"),
    Rule("stereo", Named(&["none"]), "stereo3d_mode"),
    Rule("colour curves", Read, "curves overall_curve red_curve green_curve blue_curve"),
    Rule("the colour correction", UNIT, "saturation balancing_*"),
    Rule("the channel mixer", Named(&["off"]), "mixer_mode"),
    Rule("the white level", At(&[200.0, 220.0]), "white_level"),
    Rule("the fixed exposure", Read, "logscale_k2"),
    Rule("the glow of thin areas", At(&[0.0, 0.24]), "low_density_brightness"),
    Rule("the foreground's opacity", At(&[0.0, 1.0]), "fg_opacity"),
    Rule("the shaded background", PlainBackground, "background_ul background_ur background_cc"),
    Rule("the shaded background", PlainBackground, "background_ll background_lr"),
    Rule("the image", Named(&[""]), "background_image gradient_map"),
    Rule("the smoothed palette", OFF, "smooth_gradient"),
    Rule("the blur", OFF, "post_blur_radius motion_blur_length"),
    Rule("the symmetry", Read, "post_symmetry_*"),
    Rule("the shading", Named(&["flat"]), "shading_shading"),
    Rule("the range of starting points", Read, "rand_range"),
    Rule("several passes", UNIT, "passes"),
    Rule(
        "details of a feature whose switch is above",
        Always,
        "cam_dof_* cam_xfocus cam_yfocus cam_zfocus cam_zdim* new_dof sld_render_* \
         stereo3d_* mixer_* background_type gradient_map_* post_blur_* motion_blur_* \
         post_bokeh_* shading_* \
         preserve_z new_linear",
    ),
    Rule(
        "credits and editors' notes",
        Always,
        "version nick url notes author meta_* plugins brood genebank parents singularity gen id \
         varset resolution_profile quality_profile grad_edit_* zbuffer_* flam3h_f3c flam3h_rip \
         flam3h_fps flam3h_mb* flam3h_shutter",
    ),
    Rule(
        "animation",
        Always,
        "time interpolation interpolation_* palette_interpolation hsv_rgb_palette_blend \
         temporal_* frame frame_count fps stagger rotations rotations_per_blend \
         seconds_per_rotation rotate_xforms_cw blend_* linear_blend",
    ),
    Rule(
        "another renderer's way to fight noise",
        Always,
        "batches sub_batch_size enable_de antialias_* ai_post_denoiser* post_noise_filter* \
         post_optix_denoiser* filter_type filter_indicator filter_sharpness filter_low_density \
         color_oversample sample_jittering de_radius de_curve",
    ),
];

/// The rules for an `<xform>` or a `<finalxform>`.
pub const XFORM: &[Rule] = &[
    Rule("the colouring", ReadIn(Dialect::JWildfire), "color_type targetcolor"),
    Rule("the colouring", Named(&["diffusion", "unset"]), "color_type"),
    Rule("the colour modifier", OFF, "mod_gamma mod_contrast mod_saturation mod_hue"),
    Rule("the weighting field", Named(&["none", "0"]), "wfield_type"),
    Rule("the 3D transform", Read, "yzcoefs zxcoefs yzpost zxpost"),
    Rule(
        "names, animation, and details of features that are refused where they are switched on",
        Always,
        "name animate animate_* motion_* mirror_pre_post_translations antialias_* var_color \
         material material_speed mod_* wfield_*",
    ),
];

/// The endings of the attributes of a JWildfire motion curve, less the numbers of its points.
const CURVE_PARTS: &str = "_enabled _interpolation _locked _point_count _selected_idx _view_xmin \
                           _view_xmax _view_ymin _view_ymax _x _y";

/// Checks those `attributes` of `element` that `rules` or a motion curve account for, and returns
/// the others.
pub fn check<'e, 'a>(
    element: &Element,
    attributes: Vec<&'e Attribute<'a>>,
    rules: &[Rule],
    diagnostics: &mut Diagnostics,
) -> Vec<&'e Attribute<'a>> {
    let curves: HashSet<&str> =
        element.attributes.iter().filter_map(|a| a.key.strip_suffix("_point_count")).collect();
    let mut others = Vec::new();
    let mut named = HashSet::new();
    for attribute in attributes {
        let (what, harmless) =
            match rules.iter().find(|rule| rule.covers(&attribute.key, element.dialect)) {
                Some(&Rule(what, harmless, _)) => (what, harmless),
                None => match curve_part(&attribute.key, &curves) {
                    // A curve that is switched on replaces the value that it animates, even in a still.
                    Some("_enabled") => ("the motion curve", Named(&["false"])),
                    Some(_) => continue,
                    None => {
                        others.push(attribute);
                        continue;
                    }
                },
            };
        if !harmless.admits(attribute, element) && named.insert(what) {
            diagnostics.unsupported(attribute.line, format_args!("{what} ({attribute})"));
        }
    }
    others
}

fn curve_part<'k>(key: &'k str, curves: &HashSet<&str>) -> Option<&'k str> {
    let key = key.trim_end_matches(|c: char| c.is_ascii_digit());
    let curve = CURVE_PARTS.split(' ').find_map(|part| key.strip_suffix(part))?;
    curves.contains(curve).then(|| &key[curve.len()..])
}

impl Rule {
    fn covers(&self, key: &str, dialect: Dialect) -> bool {
        if matches!(self.1, ReadIn(only) if only != dialect) {
            return false;
        }
        self.2.split(' ').any(|pattern| match pattern.strip_suffix('*') {
            Some(prefix) => key.starts_with(prefix),
            None => key == pattern,
        })
    }
}

impl Harmless {
    /// Whether `attribute`, of `element`, leaves the picture alone.
    fn admits(self, attribute: &Attribute, element: &Element) -> bool {
        match self {
            Always | Read | ReadIn(_) => true,
            At(values) => {
                attribute.list().is_ok_and(|list| list.iter().all(|v| values.contains(v)))
            }
            PlainBackground => {
                let kind = element.get("background_type");
                kind.is_some_and(|kind| kind.is("single_color")) || OFF.admits(attribute, element)
            }
            Named(words) => words.iter().any(|word| attribute.is(word)),
        }
    }
}
