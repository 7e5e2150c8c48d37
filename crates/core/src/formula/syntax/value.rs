//! The four types of value, and what the operators do with each.
//!
//! A condition counts as 1 or 0 wherever a number is wanted, a word as its signed value, and a real
//! number as a complex one. The other way round is a mistake, except that sums and products with a
//! word are words. An `Err` here is its cause, in words; the parser knows its place.

use crate::formula::algebra::complex::Complex;
use crate::formula::algebra::operation::Operation;
use crate::formula::algebra::term::Term;
use crate::formula::algebra::word::Word;

#[derive(Clone, Copy, Debug)]
pub(crate) enum Value<'g> {
    Real(Term<'g>),
    Complex(Complex<'g>),
    Condition(Term<'g>),
    Word(Word<'g>),
}

impl<'g> Value<'g> {
    /// This as a real number, for the function or operator called `user`.
    pub fn real(self, user: &str) -> Result<Term<'g>, String> {
        self.as_real().ok_or_else(|| {
            format!("{user} needs a real number, not a complex one; take its re, im or abs")
        })
    }

    pub fn as_real(self) -> Option<Term<'g>> {
        match self {
            Self::Real(term) | Self::Condition(term) => Some(term),
            Self::Word(word) => Some(word.signed()),
            Self::Complex(_) => None,
        }
    }

    pub fn complex(self) -> Complex<'g> {
        match self {
            Self::Real(term) | Self::Condition(term) => term.into(),
            Self::Word(word) => word.signed().into(),
            Self::Complex(complex) => complex,
        }
    }

    /// This as a word, for the function or operator called `user`.
    pub fn word(self, user: &str) -> Result<Word<'g>, String> {
        match self {
            Self::Word(word) => Ok(word),
            _ => self.real(user).map(Word::of),
        }
    }

    /// This as a condition, for the function or operator called `user`.
    pub fn condition(self, user: &str) -> Result<Term<'g>, String> {
        match self {
            Self::Condition(term) => Ok(term),
            _ => Err(format!("{user} needs a condition, such as x > 0, and not a number")),
        }
    }

    /// `real` of a real number, or `complex` of a complex one.
    pub fn map(
        self,
        real: impl FnOnce(Term<'g>) -> Term<'g>,
        complex: impl FnOnce(Complex<'g>) -> Complex<'g>,
    ) -> Self {
        match self.as_real() {
            Some(term) => Self::Real(real(term)),
            None => Self::Complex(complex(self.complex())),
        }
    }

    /// `real` of two real numbers, or else `complex`.
    fn combine(
        self,
        other: Self,
        real: impl FnOnce(Term<'g>, Term<'g>) -> Term<'g>,
        complex: impl FnOnce(Complex<'g>, Complex<'g>) -> Complex<'g>,
    ) -> Self {
        match self.as_real().zip(other.as_real()) {
            Some((a, b)) => Self::Real(real(a, b)),
            None => Self::Complex(complex(self.complex(), other.complex())),
        }
    }

    /// `yes` where this condition holds, and `no` elsewhere.
    pub fn select(self, yes: Self, no: Self) -> Result<Self, String> {
        let test = self.condition("a choice")?;
        if let (Self::Condition(yes), Self::Condition(no)) = (yes, no) {
            return Ok(Self::Condition(test.select(yes, no)));
        }
        if let (Self::Word(_), _) | (_, Self::Word(_)) = (yes, no) {
            let (yes, no) = (yes.word("a choice")?, no.word("a choice")?);
            return Ok(Self::Word(Word(test.select(yes.0, no.0))));
        }
        Ok(yes.combine(
            no,
            |yes, no| test.select(yes, no),
            |yes, no| Complex { re: test.select(yes.re, no.re), im: test.select(yes.im, no.im) },
        ))
    }

    /// The result of a `sign` that stands before this value.
    pub fn prefixed(self, sign: &str) -> Result<Self, String> {
        Ok(match sign {
            "-" => self.map(|a| -a, |a| -a),
            "√" => self.map(Term::sqrt, Complex::sqrt),
            "±" => {
                let factor = Term::random_sign(self.complex().re.graph);
                self.map(|a| a * factor, |a| a.scaled(factor))
            }
            "not" => Self::Condition(self.condition(sign)?.complement()),
            _ => self,
        })
    }

    /// The result of a `sign` that stands between this value and `other`.
    pub fn infix(self, sign: &str, other: Self) -> Result<Self, String> {
        let has_word = matches!((self, other), (Self::Word(_), _) | (_, Self::Word(_)));
        Ok(match sign {
            "+" | "-" | "*" if has_word => {
                let (a, b) = (self.word(sign)?, other.word(sign)?);
                Self::Word(match sign {
                    "+" => a.binary(Operation::WordAdd, b),
                    "*" => a.binary(Operation::WordMultiply, b),
                    _ => {
                        a.binary(Operation::WordAdd, b.binary(Operation::WordMultiply, b.like(!0)))
                    }
                })
            }
            "+" => self.combine(other, |a, b| a + b, |a, b| a + b),
            "-" => self.combine(other, |a, b| a - b, |a, b| a - b),
            "*" => self.combine(other, |a, b| a * b, |a, b| a * b),
            "/" => self.combine(other, |a, b| a / b, |a, b| a / b),
            "^" => self.combine(other, Term::power, Complex::power),
            "%" => Self::Real(self.real(sign)?.modulo(other.real(sign)?)),
            "//" => Self::Real((self.real(sign)? / other.real(sign)?).floor()),
            "and" => Self::Condition(self.condition(sign)? * other.condition(sign)?),
            "or" => Self::Condition(self.condition(sign)?.max(other.condition(sign)?)),
            "<" => Self::Condition(self.real(sign)?.less(other.real(sign)?)),
            "<=" => Self::Condition(self.real(sign)?.at_most(other.real(sign)?)),
            ">" => Self::Condition(other.real(sign)?.less(self.real(sign)?)),
            ">=" => Self::Condition(other.real(sign)?.at_most(self.real(sign)?)),
            "==" => Self::Condition(self.equals(other)),
            "!=" => Self::Condition(self.equals(other).complement()),
            _ => unreachable!("the parser names no other operator"),
        })
    }

    fn equals(self, other: Self) -> Term<'g> {
        let (a, b) = (self.complex(), other.complex());
        a.re.equals(b.re) * a.im.equals(b.im)
    }
}
