//! The definitions that come before a formula's result.
//!
//! ```text
//! definition  name = choice  |  [name, ...] = choice
//!             name(name, ...) = choice  |  name(name, ...) = { definition* choice }
//!             if choice { definition* } (else if ...)* (else { definition* })?
//!             repeat choice (as name)? { definition* }
//! ```
//!
//! None of these leaves a jump in the program. A function's text is read again at each call, and
//! that of a `repeat` at each turn. Both branches of an `if` are read, and each name that they
//! define becomes a choice. A function sees only what was defined before it, so it cannot recurse.

use std::mem::replace;
use std::rc::Rc;

use super::fault::Fault;
use super::lexer::{Kind, Token};
use super::list::List;
use super::parser::{Parsed, Parser};
use super::scope::{Function, RESULTS, Scope, check_name};
use super::value::Value;
use crate::formula::algebra::term::Term;

impl<'g, 't> Parser<'_, 'g, 't> {
    /// Reads any definitions, and adds them to the scope.
    pub fn definitions(&mut self) -> Result<(), Fault> {
        loop {
            let first = self.next;
            match (first.kind, self.lexer.clone().next().map(|second| second.kind)) {
                (Kind::Name, Ok(Kind::Sign("="))) => self.assignment()?,
                (Kind::Sign("["), _) if self.names_are_defined(0) => self.assignment()?,
                (Kind::Name, Ok(Kind::Sign("("))) if self.names_are_defined(1) => {
                    self.function()?;
                }
                (Kind::Sign("if"), _) if self.block_follows() => self.branches()?,
                (Kind::Name, _) if first.text == "repeat" && self.block_follows() => {
                    self.repeat()?;
                }
                _ => return Ok(()),
            }
            let is_ended = self.next.starts_line || self.next.kind == Kind::Sign("}");
            if self.accept(&[";"])?.is_none() && !is_ended {
                self.end()?;
            }
        }
    }

    /// The result of the function called `name`, with its text read for these `arguments`.
    pub(super) fn call(
        &mut self,
        name: Token<'t>,
        function: &Function<'g, 't>,
        arguments: Vec<List<'g>>,
    ) -> Parsed<'g> {
        let (wanted, given) = (function.arguments.len(), arguments.len());
        if wanted != given {
            let noun = if wanted == 1 { "argument" } else { "arguments" };
            let cause = format_args!("{} takes {wanted} {noun}, not {given}", name.text);
            return Err(Fault::new(name.offset, cause));
        }
        let mut scope = Scope::inside(&function.scope);
        for (name, value) in function.arguments.iter().zip(arguments) {
            scope.define(name, value);
        }
        let caller = (replace(self.scope, scope), self.place(), self.ends_with_line);
        self.go_to(function.body.clone());
        let result = self.nested(Self::body);
        (*self.scope, self.ends_with_line) = (caller.0, caller.2);
        self.go_to(caller.1);
        // The function may be in another text, so the fault is reported at the call.
        result.map_err(|fault| {
            Fault::new(name.offset, format_args!("in {}, {}", name.text, fault.cause))
        })
    }

    fn body(&mut self) -> Parsed<'g> {
        self.ends_with_line = self.accept(&["{"])?.is_none();
        if self.ends_with_line {
            let value = self.choice()?;
            if !self.next.starts_line && self.next.kind != Kind::Sign(";") {
                self.end()?;
            }
            return Ok(value);
        }
        self.definitions()?;
        let value = self.choice()?;
        self.expect("}")?;
        Ok(value)
    }

    fn assignment(&mut self) -> Result<(), Fault> {
        let is_list = self.accept(&["["])?.is_some();
        let names = if is_list { self.names("]")? } else { vec![self.take()?] };
        for name in
            names.iter().filter(|it| !self.limits.has_results || !RESULTS.contains(&it.text))
        {
            check_name(name.text).map_err(|cause| Fault::new(name.offset, cause))?;
        }
        let offset = self.take()?.offset;
        self.ends_with_line = true;
        let list = self.choice()?;
        self.ends_with_line = false;
        if !is_list {
            self.scope.define(names[0].text, list);
        } else if names.len() == list.values().len() {
            for (name, &value) in names.iter().zip(list.values()) {
                self.scope.define(name.text, value);
            }
        } else {
            let (names, values) = (names.len(), list.values().len());
            return Err(Fault::new(
                offset,
                format_args!("{names} names are given {values} values"),
            ));
        }
        Ok(())
    }

    fn function(&mut self) -> Result<(), Fault> {
        let name = self.take()?;
        if self.nesting > 0 {
            return Err(Fault::new(name.offset, "a function cannot be defined inside braces"));
        }
        self.take()?;
        let arguments = self.names(")")?.iter().map(|argument| argument.text).collect();
        self.take()?;
        self.spend(self.scope.len())?;
        let function = Function { arguments, body: self.place(), scope: self.scope.clone().into() };
        self.scope.define_function(name.text, Rc::new(function));
        self.skip()
    }

    fn branches(&mut self) -> Result<(), Fault> {
        let offset = self.take()?.offset;
        let test = self.choice()?;
        let at_test = |cause| Fault { offset, cause };
        test.lone().and_then(|test| test.condition("if")).map_err(at_test)?;
        self.spend(self.scope.len())?;
        let before = self.scope.clone();
        self.nested(Self::block)?;
        let yes = replace(self.scope, before);
        if self.accept(&["else"])?.is_some() {
            let is_chained = self.next.kind == Kind::Sign("if");
            self.nested(if is_chained { Self::branches } else { Self::block })?;
        }
        if let Some(name) = self.scope.one_sided_result(&yes) {
            return Err(at_test(format!("only one branch gives {name}")));
        }
        for (name, yes, no) in self.scope.differences(&yes) {
            let chosen = self.at(offset, test.clone().select(yes, no))?;
            self.scope.define(name, chosen);
        }
        Ok(())
    }

    fn repeat(&mut self) -> Result<(), Fault> {
        self.take()?;
        let offset = self.next.offset;
        let count = self.choice()?.lone().ok().and_then(|count| count.as_real()?.as_constant());
        let Some(count) = count.filter(|count| *count >= 0.0 && count.fract() == 0.0) else {
            let cause = "the count must be a whole number from 0 up, the same for every walker";
            return Err(Fault::new(offset, cause));
        };
        let mut counter = None;
        if self.next.text == "as" {
            self.take()?;
            let name = self.take()?;
            check_name(name.text).map_err(|cause| Fault::new(name.offset, cause))?;
            counter = Some(name.text);
        }
        if count == 0.0 {
            return self.skip();
        }
        let start = self.place();
        for turn in 0..count as u64 {
            if let Some(name) = counter {
                let turn = Term::constant(self.scope.graph, turn as f64);
                self.scope.define(name, Value::Real(turn));
            }
            self.go_to(start.clone());
            self.nested(Self::block)?;
        }
        Ok(())
    }

    fn block(&mut self) -> Result<(), Fault> {
        self.expect("{")?;
        self.definitions()?;
        self.expect("}")
    }

    /// Takes names with commas between them, and then the bracket `closing`.
    fn names(&mut self, closing: &str) -> Result<Vec<Token<'t>>, Fault> {
        let mut names = Vec::new();
        while self.next.kind == Kind::Name {
            names.push(self.take()?);
            if self.accept(&[","])?.is_none() {
                break;
            }
        }
        self.expect(closing)?;
        Ok(names)
    }

    /// Passes over a block in braces, or else over the rest of a definition.
    fn skip(&mut self) -> Result<(), Fault> {
        let mut open = 0_usize;
        loop {
            let token = self.take()?;
            let could_end = match token.kind {
                Kind::End => return Err(token.unexpected()),
                Kind::Sign("(" | "[" | "{") => {
                    open += 1;
                    false
                }
                Kind::Sign(")" | "]" | "}") => {
                    open = open.checked_sub(1).ok_or_else(|| token.unexpected())?;
                    true
                }
                kind => !matches!(kind, Kind::Sign(_)),
            };
            let ends = token.kind == Kind::Sign("}")
                || self.next.starts_line
                || matches!(self.next.kind, Kind::End | Kind::Sign(";"));
            if open == 0 && could_end && ends {
                return Ok(());
            }
        }
    }

    /// Whether, after the next token and `skipped` more, names in brackets come before an `=`.
    fn names_are_defined(&self, skipped: usize) -> bool {
        let mut lexer = self.lexer.clone();
        let mut kinds = std::iter::from_fn(|| Some(lexer.next().ok()?.kind))
            .skip(skipped)
            .skip_while(|kind| matches!(kind, Kind::Name | Kind::Sign(",")));
        matches!(kinds.next(), Some(Kind::Sign(")" | "]"))) && kinds.next() == Some(Kind::Sign("="))
    }

    /// Whether a brace opens before one closes. No expression holds one, so this is a definition.
    fn block_follows(&self) -> bool {
        let mut lexer = self.lexer.clone();
        let mut kinds = std::iter::from_fn(|| Some(lexer.next().ok()?.kind));
        kinds.find(|kind| matches!(kind, Kind::End | Kind::Sign("{" | "}")))
            == Some(Kind::Sign("{"))
    }
}
