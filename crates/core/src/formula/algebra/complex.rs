//! Complex values, as pairs of real terms. Functions with several branches give the principal one.

use std::f64::consts::{FRAC_PI_2, TAU};
use std::ops::{Add, Div, Mul, Neg, Sub};

use super::term::{Term, whole_power};

/// The value `re` + i `im`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Complex<'g> {
    pub re: Term<'g>,
    pub im: Term<'g>,
}

impl<'g> From<Term<'g>> for Complex<'g> {
    fn from(re: Term<'g>) -> Self {
        Self { re, im: re.like(0.0) }
    }
}

impl<'g> Complex<'g> {
    pub fn polar(radius: Term<'g>, angle: Term<'g>) -> Self {
        Self { re: angle.cos(), im: angle.sin() }.scaled(radius)
    }

    /// A real constant in the same graph.
    fn like(self, value: f64) -> Self {
        self.re.like(value).into()
    }

    fn is_real(self) -> bool {
        self.im.as_constant() == Some(0.0)
    }

    /// `function` of each part.
    pub fn map(self, function: impl Fn(Term<'g>) -> Term<'g>) -> Self {
        Self { re: function(self.re), im: function(self.im) }
    }

    pub fn scaled(self, factor: Term<'g>) -> Self {
        self.map(|part| part * factor)
    }

    pub fn conjugate(self) -> Self {
        Self { re: self.re, im: -self.im }
    }

    fn times_i(self) -> Self {
        Self { re: -self.im, im: self.re }
    }

    fn over_i(self) -> Self {
        Self { re: self.im, im: -self.re }
    }

    /// The square of the absolute value.
    fn norm(self) -> Term<'g> {
        self.re * self.re + self.im * self.im
    }

    pub fn abs(self) -> Term<'g> {
        self.norm().sqrt()
    }

    pub fn arg(self) -> Term<'g> {
        self.im.atan2(self.re)
    }

    pub fn sqrt(self) -> Self {
        // The larger part of the root comes from a sum, which cannot cancel, and gives the smaller.
        let larger = ((self.abs() + self.re.abs()) * 0.5).sqrt();
        let is_zero = larger.equals(larger.like(0.0));
        let smaller = is_zero.select(larger, self.im * 0.5 / larger);
        let leftwards = self.re.is_negative();
        let re = leftwards.select(smaller.abs(), larger);
        let im = leftwards.select(larger.flipped_by(self.im), smaller);
        re.graph.note_square_root([re.operand, im.operand]);
        Self { re, im }
    }

    /// One of the `count` roots, each with the same odds.
    pub fn random_root(self, count: Term<'g>) -> Self {
        let graph = count.graph;
        if count.as_constant() == Some(2.0) {
            return self.sqrt().scaled(Term::random_sign(graph));
        }
        let turns = (Term::uniform(graph) * count.abs()).floor();
        Self::polar(self.norm().power(count.like(0.5) / count), (self.arg() + turns * TAU) / count)
    }

    pub fn exp(self) -> Self {
        Self::polar(self.re.exp(), self.im)
    }

    pub fn ln(self) -> Self {
        Self { re: self.norm().ln() * 0.5, im: self.arg() }
    }

    pub fn power(self, exponent: Self) -> Self {
        if !exponent.is_real() {
            return (exponent * self.ln()).exp();
        }
        let fixed = exponent.re.as_constant();
        match fixed.and_then(|fixed| whole_power(self, fixed, self.like(1.0))) {
            Some(product) => product,
            None if fixed == Some(0.5) => self.sqrt(),
            None => Self::polar(self.norm().power(exponent.re * 0.5), self.arg() * exponent.re),
        }
    }

    pub fn sin(self) -> Self {
        Self { re: self.re.sin() * self.im.cosh(), im: self.re.cos() * self.im.sinh() }
    }

    pub fn cos(self) -> Self {
        Self { re: self.re.cos() * self.im.cosh(), im: -(self.re.sin() * self.im.sinh()) }
    }

    pub fn tan(self) -> Self {
        // From here on the result rounds to ±i, and the hyperbolic functions would soon overflow.
        let im = self.im.like(20.0).min(self.im.like(-20.0).max(self.im));
        let (cos, sinh) = (self.re.cos(), im.sinh());
        let divisor = cos * cos + sinh * sinh;
        Self { re: self.re.sin() * cos / divisor, im: sinh * im.cosh() / divisor }
    }

    pub fn sinh(self) -> Self {
        self.times_i().sin().over_i()
    }

    pub fn cosh(self) -> Self {
        self.times_i().cos()
    }

    pub fn tanh(self) -> Self {
        self.times_i().tan().over_i()
    }

    pub fn asinh(self) -> Self {
        // The function is odd, and on the right the sum does not cancel.
        let right = self.map(|part| part.flipped_by(self.re));
        let value = (right + (right * right + self.like(1.0)).sqrt()).ln();
        value.map(|part| part.flipped_by(self.re))
    }

    pub fn acosh(self) -> Self {
        let one = self.like(1.0);
        (self + (self + one).sqrt() * (self - one).sqrt()).ln()
    }

    pub fn atanh(self) -> Self {
        let one = self.like(1.0);
        ((one + self).ln() - (one - self).ln()).map(|part| part * 0.5)
    }

    pub fn asin(self) -> Self {
        self.times_i().asinh().over_i()
    }

    pub fn acos(self) -> Self {
        self.like(FRAC_PI_2) - self.asin()
    }

    pub fn atan(self) -> Self {
        self.times_i().atanh().over_i()
    }
}

impl Neg for Complex<'_> {
    type Output = Self;

    fn neg(self) -> Self {
        // A real number keeps its imaginary part of +0, and so its side of a branch cut.
        self.like(0.0) - self
    }
}

impl Add for Complex<'_> {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self { re: self.re + other.re, im: self.im + other.im }
    }
}

impl Sub for Complex<'_> {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self { re: self.re - other.re, im: self.im - other.im }
    }
}

impl Mul for Complex<'_> {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        Self {
            re: self.re * other.re - self.im * other.im,
            im: self.re * other.im + self.im * other.re,
        }
    }
}

impl Div for Complex<'_> {
    type Output = Self;

    fn div(self, other: Self) -> Self {
        if other.is_real() {
            return self.map(|part| part / other.re);
        }
        self.mul(other.conjugate()).map(|part| part / other.norm())
    }
}
