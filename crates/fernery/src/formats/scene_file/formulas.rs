//! Reading formulas: those of maps, `[parameters]` and `[variation.NAME]`.

use fernery_core::Error;
use fernery_core::scene::{Formula, Parameters, Part, UserVariation, Variation};

use super::value::{Table, Value};
use crate::formats::ParseError;
use crate::formats::memory::{Budget, for_formulas};

/// What the maps of a file can refer to, and what its formulas have taken so far.
pub(super) struct Definitions {
    parameters: Parameters,
    variations: Vec<UserVariation>,
    budget: Budget,
    /// The size of the formulas that have been read.
    size: usize,
}

/// The keys that state a formula.
pub(super) fn keys() -> Vec<&'static str> {
    Part::ALL.map(Part::key).into()
}

impl Definitions {
    pub fn read(root: &Table<'_>, budget: Budget) -> Result<Self, ParseError> {
        let parameters = root.optional("parameters", parameters)?.unwrap_or_default();
        let mut definitions = Self { parameters, variations: Vec::new(), budget, size: 0 };
        if let Some(value) = root.get("variation") {
            if value.is_list() {
                return Err(value.error("each variation starts with [variation.NAME]"));
            }
            value.open_table()?.values().try_for_each(|each| definitions.define(each))?;
        }
        Ok(definitions)
    }

    /// The formula of a map, if its `table` has one.
    pub fn formula(&mut self, table: &Table<'_>) -> Result<Option<Formula>, ParseError> {
        let Some(first) = table.values().find(|value| keys().contains(&value.key)) else {
            return Ok(None);
        };
        let formula = Formula::new(parts(table)?, &self.parameters)
            .map_err(|error| located(error, table, first))?;
        self.count(formula.size(), first)?;
        Ok(Some(formula))
    }

    /// An entry of a map's list of variations: a bare name, or a table. Parameters have a table of
    /// their own, as one is called `weight`.
    pub fn variation(&mut self, value: Value<'_>) -> Result<Variation, ParseError> {
        let variation = match value.as_str() {
            Some(name) => value.check(Variation::named(name, 1.0, &self.variations))?,
            None => self.variation_of_table(value)?,
        };
        self.count(variation.size(), value)?;
        Ok(variation)
    }

    fn variation_of_table(&self, value: Value<'_>) -> Result<Variation, ParseError> {
        let table = value.table(&["name", "weight", "adds", "parameters"])?;
        let weight = table.optional("weight", Value::number)?.unwrap_or(1.0);
        let name = table.required("name")?.string()?;
        let mut variation = value.check(Variation::named(name, weight, &self.variations))?;
        if table.optional("adds", Value::boolean)? == Some(true) {
            variation = value.check(variation.adding())?;
        }
        let Some(given) = table.get("parameters") else { return Ok(variation) };
        if variation.user_definition().is_some() {
            // Setting them together compiles the formula only once.
            return given.check(variation.with_values(parameters(given)?.iter()));
        }
        let mut values = Vec::new();
        for parameter in given.open_table()?.values() {
            let value = (parameter.key, parameter.number()?.into());
            if variation.parameters().all(|(known, _)| known != parameter.key) {
                return parameter.check(variation.with_values([value]));
            }
            values.push(value);
        }
        given.check(variation.with_values(values))
    }

    /// Reads one `[variation.NAME]`.
    fn define(&mut self, value: Value<'_>) -> Result<(), ParseError> {
        if self.variations.len() == UserVariation::MAX {
            let most = UserVariation::MAX;
            return Err(value.error(format_args!("a file may define at most {most} variations")));
        }
        let table = value.table(&[keys(), vec!["parameters"]].concat())?;
        let defaults = table.optional("parameters", parameters)?.unwrap_or_default();
        let variation = UserVariation::new(value.key, parts(&table)?, &defaults, &self.parameters)
            .map_err(|error| located(error, &table, value))?;
        // Definitions are few, and have an allowance of their own, so that any system that is within
        // the limit can be read back.
        self.budget = self.budget.reserve(for_formulas(variation.formula().size()))?;
        self.variations.push(variation);
        Ok(())
    }

    /// Refuses a file as soon as its formulas pass their limit, or the memory allowed.
    fn count(&mut self, size: usize, value: Value<'_>) -> Result<(), ParseError> {
        self.size += size;
        if self.size > Formula::MAX_TOTAL_SIZE {
            let most = Formula::MAX_TOTAL_SIZE;
            let cause = format_args!("the formulas come to over {most} characters and operations");
            return Err(value.error(cause));
        }
        self.budget = self.budget.reserve(for_formulas(size))?;
        Ok(())
    }
}

/// Whether `text`, which is no colour, would be a formula for one.
pub(super) fn is_color_formula(text: &str, definitions: &Definitions) -> bool {
    Formula::new([(Part::Color, text)], &definitions.parameters).is_ok()
}

fn parameters(value: Value<'_>) -> Result<Parameters, ParseError> {
    let mut parameters = Parameters::default();
    for entry in value.open_table()?.values() {
        entry.check(parameters.set(entry.key, entry.complex_number()?))?;
    }
    Ok(parameters)
}

fn parts(table: &Table<'_>) -> Result<Vec<(Part, String)>, ParseError> {
    let given = Part::ALL.into_iter().filter_map(|part| Some((part, table.get(part.key())?)));
    given.map(|(part, value)| Ok((part, value.formula()?))).collect()
}

/// `error` on the file's line of the mistake in a formula of `table`, or else on that of `owner`.
fn located(error: Error, table: &Table<'_>, owner: Value<'_>) -> ParseError {
    let line = match &error {
        Error::Formula { key, line, .. } => table.get(key).map(|value| value.line_of_text(*line)),
        _ => None,
    };
    ParseError::at(line.unwrap_or(owner.line), error)
}
