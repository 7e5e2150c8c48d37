//! The grammar, as a recursive-descent parser that builds each value as it reads it.
//!
//! From the loosest binding to the tightest:
//!
//! ```text
//! formula     (definition, ended by ";" or by its line)*  choice
//! choice      either  |  either ? choice : choice  |  either if either else choice
//! either      both (or both)*
//! both        denial (and denial)*
//! denial      not denial  |  comparison
//! comparison  sum (< <= > >= == != sum)*
//! sum         product (+ - product)*
//! product     factor (* / // % factor)*
//! factor      + - ± √ factor  |  item  |  item ^ factor
//! item        atom  |  item[choice]
//! atom        number  |  name  |  name(choice, ...)  |  (choice)  |  [choice, ...]
//! ```
//!
//! [Definitions](super::statements) have a file of their own.

use super::fault::{Fault, quoted};
use super::functions;
use super::lexer::{Kind, Lexer, Place, Token};
use super::list::List;
use super::scope::Scope;
use super::value::Value;
use crate::formula::algebra::complex::Complex;
use crate::formula::algebra::term::Term;

/// How deep brackets, signs, powers, choices and calls may nest. It bounds the parser's recursion.
pub(crate) const MAX_NESTING: usize = 32;

/// What a text is allowed.
#[derive(Clone, Copy)]
pub(crate) struct Limits {
    /// The most operations on real numbers in one map or variation. It bounds the time of a step.
    pub operations: usize,
    /// The most tokens and values that reading one text may pass over, with each function read at
    /// each call and each `repeat` at each turn. It bounds the time to compile.
    pub work: usize,
    /// Whether names with a prime may be defined.
    pub has_results: bool,
}

impl Limits {
    pub const USER: Self = Self { operations: 4096, work: 200_000, has_results: false };
    /// The library's entries are trusted, and most of their operations are in modes that fold away.
    pub const LIBRARY: Self = Self { operations: 65_536, work: 2_000_000, has_results: true };
}

pub(super) type Parsed<'g> = Result<List<'g>, Fault>;

pub(crate) struct Parser<'s, 'g, 't> {
    pub(super) scope: &'s mut Scope<'g, 't>,
    pub(super) lexer: Lexer<'t>,
    /// The first token that has not been taken.
    pub(super) next: Token<'t>,
    pub(super) nesting: usize,
    /// Whether the end of a line ends the expression, as in a definition outside all brackets.
    pub(super) ends_with_line: bool,
    pub(super) limits: Limits,
    work: usize,
}

impl<'s, 'g, 't> Parser<'s, 'g, 't> {
    pub fn new(text: &'t str, scope: &'s mut Scope<'g, 't>, limits: Limits) -> Result<Self, Fault> {
        let mut lexer = Lexer::new(text);
        let next = lexer.next()?;
        // Reading a text once is always allowed.
        let limits = Limits { work: limits.work + 2 * text.len(), ..limits };
        Ok(Self { scope, next, lexer, nesting: 0, ends_with_line: false, limits, work: 0 })
    }

    /// Reads an expression that is all the rest of the text. Returns its offset too.
    pub fn result(&mut self) -> Result<(Value<'g>, usize), Fault> {
        let offset = self.next.offset;
        let list = self.choice()?;
        self.end()?;
        Ok((list.lone().map_err(|cause| Fault { offset, cause })?, offset))
    }

    /// Checks that nothing but definitions has been given.
    pub fn no_result(&self) -> Result<(), Fault> {
        match self.next.kind {
            Kind::End => Ok(()),
            _ => Err(Fault::new(self.next.offset, "expected a definition, such as r = abs(z)")),
        }
    }

    pub(super) fn end(&self) -> Result<(), Fault> {
        if self.next.kind == Kind::End { Ok(()) } else { Err(self.missing_operator()) }
    }

    pub(super) fn choice(&mut self) -> Parsed<'g> {
        let first = self.either()?;
        let Some((sign, offset)) = self.operator(&["?", "if"])? else { return Ok(first) };
        let is_python = sign == "if";
        let second = self.nested(if is_python { Self::either } else { Self::choice })?;
        self.expect(if is_python { "else" } else { ":" })?;
        let no = self.nested(Self::choice)?;
        self.at(offset, if is_python { second.select(first, no) } else { first.select(second, no) })
    }

    fn either(&mut self) -> Parsed<'g> {
        self.chain(&["or"], |parser| parser.chain(&["and"], Self::denial))
    }

    fn denial(&mut self) -> Parsed<'g> {
        let Some((sign, offset)) = self.accept(&["not"])? else { return self.comparison() };
        let value = self.nested(Self::denial)?;
        self.at(offset, value.prefixed(sign))
    }

    /// As in Python, `a < b < c` holds if both comparisons do.
    fn comparison(&mut self) -> Parsed<'g> {
        let mut left = self.sum()?;
        let mut all: Option<List> = None;
        while let Some((sign, offset)) = self.operator(&["<", "<=", ">", ">=", "==", "!="])? {
            let right = self.sum()?;
            let holds = self.at(offset, left.infix(sign, right.clone()))?;
            all = Some(match all {
                Some(all) => self.at(offset, all.infix("and", holds))?,
                None => holds,
            });
            left = right;
        }
        Ok(all.unwrap_or(left))
    }

    fn sum(&mut self) -> Parsed<'g> {
        self.chain(&["+", "-"], |parser| {
            parser.chain(&["*", "/", "//", "%"], |parser| parser.nested(Self::factor))
        })
    }

    fn factor(&mut self) -> Parsed<'g> {
        if let Some((sign, offset)) = self.accept(&["+", "-", "±", "√"])? {
            let value = self.nested(Self::factor)?;
            return self.at(offset, value.prefixed(sign));
        }
        let base = self.item()?;
        let Some((sign, offset)) = self.operator(&["^"])? else { return Ok(base) };
        let exponent = self.nested(Self::factor)?;
        self.at(offset, base.infix(sign, exponent))
    }

    fn item(&mut self) -> Parsed<'g> {
        let mut list = self.atom()?;
        while let Some((_, offset)) = self.operator(&["["])? {
            let places = self.until_bracket("]", Self::choice)?;
            self.spend(list.values().len() * places.values().len())?;
            list = self.at(offset, list.at(places))?;
        }
        Ok(list)
    }

    fn atom(&mut self) -> Parsed<'g> {
        let (token, graph) = (self.next, self.scope.graph);
        let constant = |value| Term::constant(graph, value);
        let value = match token.kind {
            Kind::Number(value) => Value::Real(constant(value)),
            Kind::Imaginary(im) => Value::Complex(Complex { re: constant(0.0), im: constant(im) }),
            Kind::Name | Kind::Sign("if") => return self.named(),
            Kind::Sign("(") => {
                self.take()?;
                return self.until_bracket(")", Self::choice);
            }
            Kind::Sign("[") => {
                self.take()?;
                let parts = self.until_bracket("]", Self::arguments)?;
                return self.at(token.offset, List::joined(&parts));
            }
            Kind::Sign(_) | Kind::End => return Err(token.unexpected()),
        };
        self.take()?;
        Ok(value.into())
    }

    fn named(&mut self) -> Parsed<'g> {
        let name @ Token { text, offset, .. } = self.take()?;
        if self.operator(&["("])?.is_none() {
            return self.scope.value(text, offset);
        }
        if let Some(function) = self.scope.own_function(text) {
            let arguments = self.until_bracket(")", Self::arguments)?;
            return self.call(name, &function, arguments);
        }
        let (function, graph) = (self.scope.function(text, offset)?, self.scope.graph);
        let arguments = self.until_bracket(")", Self::arguments)?;
        self.at(offset, List::zipped(&arguments, |values| functions::call(graph, function, values)))
    }

    fn arguments(&mut self) -> Result<Vec<List<'g>>, Fault> {
        let mut arguments = Vec::new();
        if self.next.kind != Kind::Sign(")") {
            arguments.push(self.choice()?);
            while self.accept(&[","])?.is_some() {
                arguments.push(self.choice()?);
            }
        }
        Ok(arguments)
    }

    /// Reads operands with any of `signs` between them, from left to right.
    fn chain(&mut self, signs: &[&str], operand: fn(&mut Self) -> Parsed<'g>) -> Parsed<'g> {
        let mut value = operand(self)?;
        while let Some((sign, offset)) = self.operator(signs)? {
            let right = operand(self)?;
            value = self.at(offset, value.infix(sign, right))?;
        }
        Ok(value)
    }

    /// Reads by `rule`, one level deeper. Every cycle of the grammar passes through here.
    pub(super) fn nested<T>(
        &mut self,
        rule: fn(&mut Self) -> Result<T, Fault>,
    ) -> Result<T, Fault> {
        if self.nesting > MAX_NESTING {
            let cause = format_args!("it nests more than {MAX_NESTING} deep");
            return Err(Fault::new(self.next.offset, cause));
        }
        self.nesting += 1;
        let value = rule(self)?;
        self.nesting -= 1;
        Ok(value)
    }

    /// Reads what is inside brackets by `rule`, and then the `closing` one.
    fn until_bracket<T>(
        &mut self,
        closing: &str,
        rule: fn(&mut Self) -> Result<T, Fault>,
    ) -> Result<T, Fault> {
        let outside = std::mem::replace(&mut self.ends_with_line, false);
        let inside = rule(self)?;
        self.ends_with_line = outside;
        self.expect(closing)?;
        Ok(inside)
    }

    /// The `result` of what stands at `offset`, unless it has failed or the graph has grown too large.
    pub(super) fn at(&mut self, offset: usize, result: Result<List<'g>, String>) -> Parsed<'g> {
        if self.scope.graph.nodes().len() > self.limits.operations {
            let cause = format_args!("it takes more than {} operations", self.limits.operations);
            return Err(Fault::new(offset, cause));
        }
        let list = result.map_err(|cause| Fault { offset, cause })?;
        self.spend(list.values().len())?;
        Ok(list)
    }

    pub(super) fn spend(&mut self, work: usize) -> Result<(), Fault> {
        self.work += work;
        if self.work > self.limits.work {
            let cause = "it is too long with its functions, lists and repeats written out";
            return Err(Fault::new(self.next.offset, cause));
        }
        Ok(())
    }

    pub(super) fn place(&self) -> Place<'t> {
        (self.next, self.lexer.clone())
    }

    pub(super) fn go_to(&mut self, place: Place<'t>) {
        (self.next, self.lexer) = place;
    }

    pub(super) fn take(&mut self) -> Result<Token<'t>, Fault> {
        self.spend(1)?;
        Ok(std::mem::replace(&mut self.next, self.lexer.next()?))
    }

    /// Takes the next token if it is one of `signs`, and returns that sign and its offset.
    pub(super) fn accept(
        &mut self,
        signs: &[&str],
    ) -> Result<Option<(&'static str, usize)>, Fault> {
        match self.next.kind {
            Kind::Sign(sign) if signs.contains(&sign) => Ok(Some((sign, self.take()?.offset))),
            _ => Ok(None),
        }
    }

    /// As [`Self::accept`], for a sign that would go on with an expression that could end here.
    fn operator(&mut self, signs: &[&str]) -> Result<Option<(&'static str, usize)>, Fault> {
        if self.ends_with_line && self.next.starts_line { Ok(None) } else { self.accept(signs) }
    }

    pub(super) fn expect(&mut self, sign: &str) -> Result<(), Fault> {
        match self.accept(&[sign])? {
            Some(_) => Ok(()),
            None if self.next.kind == Kind::End => {
                let cause = format_args!("it ends too early, with {} missing", quoted(sign));
                Err(Fault::new(self.next.offset, cause))
            }
            None => Err(self.missing_operator()),
        }
    }

    /// The fault of a token that stands where an expression should have ended or gone on.
    fn missing_operator(&self) -> Fault {
        let mut fault = self.next.unexpected();
        if matches!(self.next.kind, Kind::Name | Kind::Sign("(" | "√")) {
            fault.cause += "; write * to multiply";
        }
        fault
    }
}
