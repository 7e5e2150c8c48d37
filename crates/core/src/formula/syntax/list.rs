//! Lists of values. As in R, every expression is one, and a lone value is a list of one.
//!
//! Operators and functions act on each place in turn, and a lone value goes with every place. So a
//! point in space is scaled, added or chosen as a whole. The lengths are known while the text is
//! read, and no list is left in a program.

use std::rc::Rc;

use super::value::Value;
use crate::formula::algebra::term::Term;

/// The most values in one list.
pub(crate) const MAX_VALUES: usize = 4096;

/// One value or more.
#[derive(Clone, Debug)]
pub(crate) struct List<'g>(Rc<[Value<'g>]>);

impl<'g> From<Value<'g>> for List<'g> {
    fn from(value: Value<'g>) -> Self {
        Self(Rc::new([value]))
    }
}

impl<'g> List<'g> {
    /// The values of all the `parts`, one after another.
    pub fn joined(parts: &[Self]) -> Result<Self, String> {
        if !(1..=MAX_VALUES).contains(&parts.iter().map(|part| part.0.len()).sum()) {
            return Err(format!("a list holds from 1 to {MAX_VALUES} values"));
        }
        Ok(Self(parts.iter().flat_map(Self::values).copied().collect()))
    }

    /// `function` of the first values of the `arguments`, then of their second, and so on.
    pub fn zipped(
        arguments: &[Self],
        function: impl Fn(&[Value<'g>]) -> Result<Value<'g>, String>,
    ) -> Result<Self, String> {
        let lengths = arguments.iter().map(|list| list.0.len());
        let longest = lengths.clone().max().unwrap_or(1);
        if let Some(other) = lengths.into_iter().find(|&length| length != 1 && length != longest) {
            return Err(format!("a list of {longest} values cannot go with one of {other}"));
        }
        let at = |place: usize| arguments.iter().map(move |list| list.0[place % list.0.len()]);
        let values = (0..longest).map(|place| function(&at(place).collect::<Vec<_>>()));
        values.collect::<Result<_, _>>().map(Self)
    }

    pub fn values(&self) -> &[Value<'g>] {
        &self.0
    }

    /// Its only value.
    pub fn lone(&self) -> Result<Value<'g>, String> {
        match *self.0 {
            [value] => Ok(value),
            _ => Err(format!("this is a list of {} values, where one is needed", self.0.len())),
        }
    }

    /// Whether both come from one definition.
    pub fn is_same(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }

    pub fn prefixed(self, sign: &str) -> Result<Self, String> {
        Self::zipped(&[self], |a| a[0].prefixed(sign))
    }

    pub fn infix(self, sign: &str, other: Self) -> Result<Self, String> {
        Self::zipped(&[self, other], |a| a[0].infix(sign, a[1]))
    }

    pub fn select(self, yes: Self, no: Self) -> Result<Self, String> {
        Self::zipped(&[self, yes, no], |a| a[0].select(a[1], a[2]))
    }

    /// The values at `places`, which count from 0, are rounded down, and are held within the list.
    pub fn at(&self, places: Self) -> Result<Self, String> {
        Self::zipped(&[places], |a| pick(&self.0, 0, a[0].real("a place in a list")?))
    }
}

/// The value at `place`, where the first of `values` is at `first`. It halves the list at each choice.
fn pick<'g>(values: &[Value<'g>], first: usize, place: Term<'g>) -> Result<Value<'g>, String> {
    if let [value] = values {
        return Ok(*value);
    }
    let (low, high) = values.split_at(values.len() / 2);
    let middle = first + low.len();
    let is_high = place.like(middle as f64).at_most(place);
    match is_high.as_constant() {
        Some(0.0) => pick(low, first, place),
        Some(_) => pick(high, middle, place),
        None => {
            Value::Condition(is_high).select(pick(high, middle, place)?, pick(low, first, place)?)
        }
    }
}
