//! How an entry of the library is written down.
//!
//! ```text
//! variation petals
//!     about: Ripples the radius with the angle.
//!     also: petal_wave
//!     parameters: count = 5, whole, from 1 to 64, also n; height = 0.2
//!     notes: passes depth
//!     z' = z*(1 + height*cos(count*arg(z)))
//! ```
//!
//! The lines with a key come first, and may be repeated. The rest is definitions in the language of
//! formulas, among which `x'` and `y'` or `z'`, `depth'` and `color'` are the results. Whatever comes
//! before a file's first entry, and all of `common.txt`, defines functions for the entries to call.
//! `README.md`, beside this file, is the guide.

use std::fmt;
use std::sync::OnceLock;

use crate::error::{Error, Result};
use crate::formula::{Formula, Number};
use crate::variation::info::{ParameterInfo, VariationInfo};

const COMMON: &str = include_str!("common.txt");

/// One variation of the library.
#[derive(Default)]
pub(in crate::variation) struct Entry {
    pub info: VariationInfo,
    /// Whether its `pre_` and `post_` forms add to the walker. Otherwise they replace it.
    pub adds: bool,
    /// Whether, as a variation of the plane, it usually passes the depth.
    pub passes_depth: bool,
    /// How it differs from the variation that other programs have under its name.
    pub caveat: Option<&'static str>,
    /// Whether its weight only switches it on.
    is_unweighted: bool,
    /// The functions of its file.
    helpers: &'static str,
    text: &'static str,
    with_defaults: OnceLock<Formula>,
}

/// The entries in the `text` of a file, whose first line names their family. The files are part of the program, and the tests read them
/// all, so a mistake in one is a panic.
pub(super) fn read_file(file: &'static str, text: &'static str) -> Vec<Entry> {
    let mut pieces = text.split("\nvariation ");
    let helpers = pieces.next().unwrap_or_default();
    let family = text.lines().next().unwrap_or_default().trim_matches(['#', ' ', '.']);
    let entry = |piece: &'static str| {
        let (name, text) = piece.split_once('\n').unwrap_or((piece, ""));
        let info = VariationInfo { name: name.trim(), family, ..VariationInfo::default() };
        let mut entry = Entry { info, helpers, text, ..Entry::default() };
        entry.read_keys().unwrap_or_else(|cause| panic!("{name} in {file}.txt: {cause}"));
        entry
    };
    pieces.map(entry).collect()
}

impl Entry {
    /// The default of each parameter.
    pub fn defaults(&self) -> Vec<f64> {
        self.info.parameters.iter().map(|parameter| parameter.default).collect()
    }

    /// Its formula, with one of the `values` for each parameter.
    pub fn formula(&self, values: &[f64]) -> Result<Formula> {
        if values != self.defaults() {
            return self.compile(values);
        }
        if let Some(formula) = self.with_defaults.get() {
            return Ok(formula.clone());
        }
        let formula = self.compile(values)?;
        Ok(self.with_defaults.get_or_init(|| formula).clone())
    }

    fn compile(&self, values: &[f64]) -> Result<Formula> {
        let parameters = self.info.parameters.iter().zip(values);
        let parameters: Vec<_> =
            parameters.map(|(it, &value)| (it.name, it.allowed(value))).collect();
        let helpers = [COMMON, self.helpers];
        Formula::built_in(&helpers, &parameters, self.text, self.is_unweighted).map_err(|error| {
            Error::Definition(format!(
                "the variation {} cannot be compiled: {error}",
                self.info.name
            ))
        })
    }

    /// Takes the lines that have a key off the front of the text.
    fn read_keys(&mut self) -> Result<(), String> {
        while let Some((line, rest)) = self.text.split_once('\n') {
            match line.trim().split_once(": ") {
                Some(("about", text)) => self.info.description = text,
                Some(("caveat", text)) => self.caveat = Some(text),
                Some(("also", names)) => self.info.other_names.extend(items(names, ',')),
                Some(("parameters", list)) => {
                    for text in items(list, ';') {
                        self.info.parameters.push(parameter(text)?);
                    }
                }
                Some(("notes", notes)) => {
                    for note in items(notes, ',') {
                        match note {
                            "adds" => self.adds = true,
                            "passes depth" => self.passes_depth = true,
                            "unweighted" => self.is_unweighted = true,
                            _ => return Err(format!("unknown note {note:?}")),
                        }
                    }
                }
                _ => break,
            }
            self.text = rest;
        }
        Ok(())
    }
}

/// Reads `name = default`, and any notes after it.
fn parameter(text: &'static str) -> Result<ParameterInfo, String> {
    let number = |text: &str| match text.parse() {
        Ok(plain) => Ok(plain),
        Err(_) => Number::parse(text).map(|number| number.re).map_err(|error| error.to_string()),
    };
    let mut notes = items(text, ',');
    let (name, default) = (notes.next().and_then(|first| first.split_once(" = ")))
        .ok_or_else(|| format!("{text:?} has no default"))?;
    let mut info = ParameterInfo { name, default: number(default)?, ..ParameterInfo::default() };
    for note in notes {
        match note.split_once(' ').unwrap_or((note, "")) {
            ("whole", "") => info.is_whole = true,
            ("nonzero", "") => info.is_nonzero = true,
            ("cyclic", "") => info.is_cyclic = true,
            ("also", name) => info.other_names.push(name),
            ("to", greatest) => info.greatest = Some(number(greatest)?),
            ("from", range) => {
                let (least, greatest) = range.split_once(" to ").unzip();
                info.least = Some(number(least.unwrap_or(range))?);
                info.greatest = greatest.map(number).transpose()?;
            }
            _ => return Err(format!("unknown note {note:?} on the parameter {name}")),
        }
    }
    Ok(info)
}

fn items(list: &str, separator: char) -> impl Iterator<Item = &str> {
    list.split(separator).map(str::trim).filter(|item| !item.is_empty())
}

impl PartialEq for Entry {
    fn eq(&self, other: &Self) -> bool {
        self.info.name == other.info.name
    }
}

impl fmt::Debug for Entry {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.info.name)
    }
}
