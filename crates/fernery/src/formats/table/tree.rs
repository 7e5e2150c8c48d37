//! The data of a program: values, and lists of them.

use super::cell::Cell;
use super::names::Column;
use crate::formats::ParseError;

/// How programs spell what a number's expression may hold, and how the reader spells it.
const SPELLINGS: [(&str, &str); 7] =
    [("np.", ""), ("numpy.", ""), ("math.", ""), ("**", "^"), ("*^", "e"), ("[", "("), ("]", ")")];

/// A value in a list, or at the top of the program.
pub(super) struct Item {
    pub line: usize,
    /// The variable, key or argument that it is bound to.
    pub name: Option<String>,
    pub value: Value,
    pub starts_line: bool,
    pub follows_semicolon: bool,
}

pub(super) enum Value {
    /// A number, or any other word that is not in quotes.
    Word(Cell),
    /// A string.
    Text(String),
    List(List),
}

pub(super) struct List {
    /// The function that is called on it, in lower case and without its package, or nothing.
    pub function: String,
    pub items: Vec<Item>,
    /// How many numbers it holds, and how many levels of lists, at any depth.
    pub numbers: usize,
    levels: usize,
}

impl List {
    pub fn new(function: &str, items: Vec<Item>) -> Self {
        let below = items.iter().filter_map(Item::list).map(|list| list.levels).max();
        Self {
            function: match function {
                "np.reshape" | "numpy.reshape" => ".reshape".into(),
                _ => function.rsplit('.').next().unwrap_or_default().to_lowercase(),
            },
            numbers: items.iter().map(Item::numbers).sum(),
            levels: 1 + below.unwrap_or(0),
            items,
        }
    }

    /// The call of the method `name` on this list, with further `arguments`.
    pub fn passed_to(self, name: &str, line: usize, mut arguments: Vec<Item>) -> Self {
        let value = Value::List(self);
        let first = Item { line, name: None, value, starts_line: false, follows_semicolon: false };
        arguments.insert(0, first);
        // The dot tells NumPy's method `reshape` from the function of MATLAB and Julia.
        Self { function: name.to_lowercase(), ..Self::new("", arguments) }
    }

    /// The list, unless it has more than `most` levels. Methods add levels without any nesting.
    pub fn within(self, most: usize, line: usize) -> Result<Self, ParseError> {
        if self.levels > most {
            return Err(ParseError::at(line, format_args!("the lists nest more than {most} deep")));
        }
        Ok(self)
    }

    /// The item with one of these `names`.
    pub fn argument(&self, names: &[&str]) -> Option<&Item> {
        self.items.iter().find(|item| item.is_named(names))
    }
}

impl Item {
    pub fn list(&self) -> Option<&List> {
        if let Value::List(list) = &self.value { Some(list) } else { None }
    }

    /// Its value, unless that is a list.
    pub fn cell(&self) -> Option<Cell> {
        match &self.value {
            Value::Word(cell) => Some(cell.clone()),
            Value::Text(text) => Some(Cell::new(text)),
            Value::List(_) => None,
        }
    }

    /// Every value that it holds, at any depth, in the order written.
    pub fn cells(&self) -> Vec<Cell> {
        match self.list() {
            Some(list) => list.items.iter().flat_map(Self::cells).collect(),
            None => self.cell().into_iter().collect(),
        }
    }

    /// How many numbers it holds, at any depth.
    pub fn numbers(&self) -> usize {
        match self.list() {
            Some(list) => list.numbers,
            None => self.cell().and_then(|cell| cell.number).map_or(0, |_| 1),
        }
    }

    /// The column that its name stands for.
    pub fn column(&self) -> Option<Column> {
        Column::named(self.name.as_ref()?)
    }

    pub fn is_named(&self, names: &[&str]) -> bool {
        self.name
            .as_ref()
            .is_some_and(|own| names.iter().any(|name| own.eq_ignore_ascii_case(name)))
    }
}

/// The cell of a `word` of a program, in which `0.5f`, `4L`, `np.float64(0.5)`, `Math.sqrt(3)/4` and
/// `Sqrt[3]/4` are numbers too.
pub(super) fn literal(word: &str) -> Cell {
    let cell = Cell::new(word);
    if cell.number.is_some() || !word.contains(|c: char| c.is_ascii_digit()) {
        return Cell { text: word.into(), ..cell };
    }
    let mut plain = word.to_lowercase();
    for (theirs, ours) in SPELLINGS {
        plain = plain.replace(theirs, ours);
    }
    let bare = match plain.split_once('(') {
        Some(("" | "float" | "float32" | "float64" | "int64", rest)) => rest.strip_suffix(')'),
        _ => plain.strip_suffix(['f', 'l', 'd']),
    };
    let number = Cell::new(&plain).number.or_else(|| Cell::new(bare?).number);
    Cell { text: word.into(), number }
}
