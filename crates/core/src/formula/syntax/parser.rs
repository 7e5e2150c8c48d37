//! The grammar, as a recursive-descent parser that builds each value as it reads it.
//!
//! From the loosest binding to the tightest:
//!
//! ```text
//! formula     (name = choice, ended by ";" or by its line)*  choice
//! choice      either  |  either ? choice : choice  |  either if either else choice
//! either      both (or both)*
//! both        denial (and denial)*
//! denial      not denial  |  comparison
//! comparison  sum (< <= > >= == != sum)*
//! sum         product (+ - product)*
//! product     factor (* / // % factor)*
//! factor      + - ± √ factor  |  atom  |  atom ^ factor
//! atom        number  |  name  |  name(choice, ...)  |  (choice)
//! ```

use super::fault::{Fault, quoted};
use super::functions;
use super::lexer::{Kind, Lexer, Token};
use super::scope::{Scope, check_name};
use super::value::Value;
use crate::formula::algebra::complex::Complex;
use crate::formula::algebra::term::Term;

/// How deep brackets, signs, powers and choices may nest. It bounds the parser's recursion.
pub(crate) const MAX_NESTING: usize = 32;

/// The most operations on real numbers in one map or variation. It bounds the time of a step.
pub(crate) const MAX_OPERATIONS: usize = 4096;

type Parsed<'g> = Result<Value<'g>, Fault>;

pub(crate) struct Parser<'s, 'g, 't> {
    scope: &'s mut Scope<'g, 't>,
    lexer: Lexer<'t>,
    /// The first token that has not been taken.
    next: Token<'t>,
    nesting: usize,
    /// Whether the end of a line ends the expression, as in a definition outside all brackets.
    ends_with_line: bool,
}

impl<'s, 'g, 't> Parser<'s, 'g, 't> {
    pub fn new(text: &'t str, scope: &'s mut Scope<'g, 't>) -> Result<Self, Fault> {
        let mut lexer = Lexer::new(text);
        Ok(Self { scope, next: lexer.next()?, lexer, nesting: 0, ends_with_line: false })
    }

    /// Reads any definitions of local names, and adds them to the scope.
    pub fn definitions(&mut self) -> Result<(), Fault> {
        while self.next.kind == Kind::Name && self.lexer.clone().next()?.kind == Kind::Sign("=") {
            let name = self.take()?;
            check_name(name.text).map_err(|cause| Fault::new(name.offset, cause))?;
            self.take()?;
            self.ends_with_line = true;
            let value = self.choice()?;
            self.ends_with_line = false;
            self.scope.define(name.text, value);
            if self.accept(&[";"])?.is_none() && !self.next.starts_line {
                self.end()?;
            }
        }
        Ok(())
    }

    /// Reads an expression that is all the rest of the text. Returns its offset too.
    pub fn result(&mut self) -> Result<(Value<'g>, usize), Fault> {
        let offset = self.next.offset;
        let value = self.choice()?;
        self.end()?;
        Ok((value, offset))
    }

    /// Checks that nothing but definitions has been given.
    pub fn no_result(&self) -> Result<(), Fault> {
        match self.next.kind {
            Kind::End => Ok(()),
            _ => Err(Fault::new(self.next.offset, "expected a definition, such as r = abs(z)")),
        }
    }

    fn end(&self) -> Result<(), Fault> {
        if self.next.kind == Kind::End { Ok(()) } else { Err(self.missing_operator()) }
    }

    fn choice(&mut self) -> Parsed<'g> {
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
        let mut all: Option<Value> = None;
        while let Some((sign, offset)) = self.operator(&["<", "<=", ">", ">=", "==", "!="])? {
            let right = self.sum()?;
            let holds = self.at(offset, left.infix(sign, right))?;
            all = Some(self.at(offset, all.map_or(Ok(holds), |all| all.infix("and", holds)))?);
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
        let base = self.atom()?;
        let Some((sign, offset)) = self.operator(&["^"])? else { return Ok(base) };
        let exponent = self.nested(Self::factor)?;
        self.at(offset, base.infix(sign, exponent))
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
                return self.until_bracket(Self::choice);
            }
            Kind::Sign(_) | Kind::End => return Err(token.unexpected()),
        };
        self.take()?;
        Ok(value)
    }

    fn named(&mut self) -> Parsed<'g> {
        let Token { text, offset, .. } = self.take()?;
        if self.operator(&["("])?.is_none() {
            return self.scope.value(text, offset);
        }
        let function = self.scope.function(text, offset)?;
        let arguments = self.until_bracket(|parser| {
            let mut arguments = Vec::new();
            if parser.next.kind != Kind::Sign(")") {
                arguments.push(parser.choice()?);
                while parser.accept(&[","])?.is_some() {
                    arguments.push(parser.choice()?);
                }
            }
            Ok(arguments)
        })?;
        self.at(offset, functions::call(self.scope.graph, function, &arguments))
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
    fn nested(&mut self, rule: fn(&mut Self) -> Parsed<'g>) -> Parsed<'g> {
        if self.nesting > MAX_NESTING {
            let cause = format_args!("it nests more than {MAX_NESTING} deep");
            return Err(Fault::new(self.next.offset, cause));
        }
        self.nesting += 1;
        let value = rule(self)?;
        self.nesting -= 1;
        Ok(value)
    }

    /// Reads what is inside brackets by `rule`, and then the closing one.
    fn until_bracket<T>(&mut self, rule: fn(&mut Self) -> Result<T, Fault>) -> Result<T, Fault> {
        let outside = std::mem::replace(&mut self.ends_with_line, false);
        let inside = rule(self)?;
        self.ends_with_line = outside;
        self.expect(")")?;
        Ok(inside)
    }

    /// The `result` of what stands at `offset`, unless it has failed or the graph has grown too large.
    fn at(&self, offset: usize, result: Result<Value<'g>, String>) -> Parsed<'g> {
        if self.scope.graph.nodes().len() > MAX_OPERATIONS {
            let cause = format_args!("it takes more than {MAX_OPERATIONS} operations");
            return Err(Fault::new(offset, cause));
        }
        result.map_err(|cause| Fault { offset, cause })
    }

    fn take(&mut self) -> Result<Token<'t>, Fault> {
        Ok(std::mem::replace(&mut self.next, self.lexer.next()?))
    }

    /// Takes the next token if it is one of `signs`, and returns that sign and its offset.
    fn accept(&mut self, signs: &[&str]) -> Result<Option<(&'static str, usize)>, Fault> {
        match self.next.kind {
            Kind::Sign(sign) if signs.contains(&sign) => Ok(Some((sign, self.take()?.offset))),
            _ => Ok(None),
        }
    }

    /// As [`Self::accept`], for a sign that would go on with an expression that could end here.
    fn operator(&mut self, signs: &[&str]) -> Result<Option<(&'static str, usize)>, Fault> {
        if self.ends_with_line && self.next.starts_line { Ok(None) } else { self.accept(signs) }
    }

    fn expect(&mut self, sign: &str) -> Result<(), Fault> {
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
