//! Finding a variation by its name.

use std::collections::HashMap;
use std::sync::LazyLock;

use super::definition::Definition;
use super::families;
use super::info::VariationInfo;
use super::library::{self, Entry};
use super::stage::{PRE_BLUR, Stage};
use super::user::UserVariation;
use crate::error::Error;

/// Where a variation is defined.
#[derive(Clone, Copy)]
pub(super) enum Source<'a> {
    Compiled(&'static Definition),
    Library(&'static Entry),
    User(&'a UserVariation),
}

/// What is known about each built-in variation.
pub(super) fn catalog() -> impl Iterator<Item = &'static VariationInfo> {
    static COMPILED: LazyLock<Vec<VariationInfo>> = LazyLock::new(|| {
        families::all().map(|(family, definition)| definition.info(family)).collect()
    });
    COMPILED.iter().chain(library::all().iter().map(|entry| &entry.info))
}

/// The stage and the definition that `name` stands for. The user's `own` come first.
pub(super) fn look_up<'a>(name: &str, own: &'a [UserVariation]) -> Option<(Stage, Source<'a>)> {
    let user = |name: &str| own.iter().find(|it| it.name() == name).map(Source::User);
    let form_of = |find: &dyn Fn(&str) -> Option<Source<'a>>| {
        Stage::ALL.into_iter().find_map(|stage| {
            let base = name.strip_prefix(stage.prefix()).filter(|&base| base != PRE_BLUR)?;
            Some((stage, find(base)?))
        })
    };
    form_of(&user).or_else(|| match name {
        PRE_BLUR => Some((Stage::Pre, built_in(name)?)),
        _ => form_of(&|name| built_in(name)),
    })
}

fn built_in(name: &str) -> Option<Source<'static>> {
    static BY_NAME: LazyLock<HashMap<&str, Source>> = LazyLock::new(|| {
        let compiled = families::all().map(|(_, it)| (it.name, Source::Compiled(it)));
        compiled
            .chain(library::all().iter().map(|it| (it.info.name, Source::Library(it))))
            .collect()
    });
    BY_NAME.get(name).copied()
}

/// The error that `name` stands for nothing, with the nearest name that does.
pub(super) fn unknown(name: &str, own: &[UserVariation]) -> Error {
    let own_names = own.iter().map(|definition| definition.name().to_owned());
    let forms = own_names
        .chain(catalog().map(|info| info.name.into()))
        .map(|name| Stage::ALL.map(|stage| format!("{}{name}", stage.prefix())))
        .collect::<Vec<_>>();
    let by_stage = (0..Stage::ALL.len()).flat_map(|i| forms.iter().map(move |of| &of[i]));
    Error::unknown("variation", name, by_stage.filter(|form| look_up(form, own).is_some()))
}
