//! The functions that a formula can call, under the names that R, Python and C give them.

use std::f64::consts::{FRAC_PI_2, LN_2, LN_10, PI};

use super::value::Value;
use crate::formula::algebra::complex::Complex;
use crate::formula::algebra::graph::Graph;
use crate::formula::algebra::operation::Operation;
use crate::formula::algebra::term::Term;
use crate::formula::algebra::word::Word;

/// How a function is worked out, which also says what it takes.
#[derive(Clone, Copy)]
enum Body {
    /// A real function of one real number, which is also a complex function of a complex one.
    Analytic(for<'g> fn(Term<'g>) -> Term<'g>, for<'g> fn(Complex<'g>) -> Complex<'g>),
    /// A real function of so many real numbers.
    Real(usize, for<'g> fn(&[Term<'g>]) -> Term<'g>),
    /// A word that is a function of so many words.
    Words(usize, for<'g> fn(&[Word<'g>]) -> Word<'g>),
    /// A random real number.
    Draw(for<'g> fn(&'g Graph) -> Term<'g>),
    /// Any other function of so many values.
    General(usize, for<'g> fn(&[Value<'g>]) -> Result<Value<'g>, String>),
}

use Body::{Analytic, Draw, General, Real, Words};

/// Each function's names, and its body. A name is listed once for each number of arguments.
const FUNCTIONS: &[(&[&str], Body)] = &[
    (&["sqrt"], Analytic(|a| a.sqrt(), |a| a.sqrt())),
    (&["exp"], Analytic(|a| a.exp(), |a| a.exp())),
    (&["ln", "log"], Analytic(|a| a.ln(), |a| a.ln())),
    (&["log2"], Analytic(|a| a.unary(Operation::Log2), |a| a.ln().map(|part| part / LN_2))),
    (&["log10"], Analytic(|a| a.unary(Operation::Log10), |a| a.ln().map(|part| part / LN_10))),
    (&["log"], General(2, |a| ln(a[0]).infix("/", ln(a[1])))),
    (&["pow", "power"], General(2, |a| a[0].infix("^", a[1]))),
    (&["square"], General(1, |a| a[0].infix("*", a[0]))),
    (&["cbrt"], Real(1, |a| a[0].abs().power(a[0].like(1.0 / 3.0)).flipped_by(a[0]))),
    (&["hypot"], Real(2, |a| Complex { re: a[0], im: a[1] }.abs())),
    // Angles are in radians.
    (&["sin"], Analytic(|a| a.sin(), |a| a.sin())),
    (&["cos"], Analytic(|a| a.cos(), |a| a.cos())),
    (&["tan"], Analytic(|a| a.unary(Operation::Tan), |a| a.tan())),
    (&["asin", "arcsin"], Analytic(asin, |a| a.asin())),
    (&["acos", "arccos"], Analytic(|a| a.like(FRAC_PI_2) - asin(a), |a| a.acos())),
    (&["atan", "arctan"], Analytic(|a| a.unary(Operation::Atan), |a| a.atan())),
    (&["atan2", "arctan2"], Real(2, |a| a[0].atan2(a[1]))),
    (&["sinh"], Analytic(|a| a.sinh(), |a| a.sinh())),
    (&["cosh"], Analytic(|a| a.cosh(), |a| a.cosh())),
    (&["tanh"], Analytic(|a| a.unary(Operation::Tanh), |a| a.tanh())),
    (&["asinh", "arcsinh"], Analytic(asinh, |a| a.asinh())),
    (&["acosh", "arccosh"], Analytic(acosh, |a| a.acosh())),
    (&["atanh", "arctanh"], Analytic(|a| ((a + 1.0) / a.complement()).ln() * 0.5, |a| a.atanh())),
    (&["radians", "deg2rad"], Real(1, |a| a[0] * (PI / 180.0))),
    (&["degrees", "rad2deg"], Real(1, |a| a[0] * (180.0 / PI))),
    // Rounding, signs and choices.
    (&["floor"], Real(1, |a| a[0].floor())),
    (&["ceil", "ceiling"], Real(1, |a| -(-a[0]).floor())),
    (&["trunc", "int"], Real(1, |a| a[0].trunc())),
    (&["round", "rint"], Real(1, |a| a[0].unary(Operation::Round))),
    (&["fract"], Real(1, |a| a[0] - a[0].floor())),
    (&["mod"], Real(2, |a| a[0].modulo(a[1]))),
    (&["fmod"], Real(2, |a| a[0] - (a[0] / a[1]).trunc() * a[1])),
    (&["sign", "sgn"], Real(1, |a| a[0].sign())),
    (&["copysign"], Real(2, |a| a[0].abs().flipped_by(a[1]))),
    (&["min", "minimum", "pmin", "fmin"], Real(2, |a| a[0].min(a[1]))),
    (&["min", "pmin"], Real(3, |a| a[0].min(a[1]).min(a[2]))),
    (&["max", "maximum", "pmax", "fmax"], Real(2, |a| a[0].max(a[1]))),
    (&["max", "pmax"], Real(3, |a| a[0].max(a[1]).max(a[2]))),
    (&["clamp", "clip"], Real(3, |a| a[2].min(a[1].max(a[0])))),
    (&["mix", "lerp"], Real(3, |a| a[0] + (a[1] - a[0]) * a[2])),
    (&["if", "ifelse", "where"], General(3, |a| a[0].select(a[1], a[2]))),
    // Complex numbers. R's `Mod` is the absolute value.
    (&["abs", "fabs", "absolute", "mod"], General(1, |a| Ok(Value::Real(abs(a[0]))))),
    (&["arg", "angle", "phase"], General(1, |a| Ok(Value::Real(a[0].complex().arg())))),
    (&["re", "real"], General(1, |a| Ok(Value::Real(a[0].complex().re)))),
    (&["im", "imag"], General(1, |a| Ok(Value::Real(a[0].complex().im)))),
    (&["conj", "conjugate"], Analytic(|a| a, |a| a.conjugate())),
    (&["complex"], General(2, complex)),
    (&["polar", "rect"], General(2, polar)),
    // Integers of 32 bits, and noise that is the same throughout a cell.
    (&["word"], Words(1, |a| a[0])),
    (&["bit_and"], Words(2, |a| a[0].binary(Operation::WordAnd, a[1]))),
    (&["bit_xor"], Words(2, |a| a[0].binary(Operation::WordXor, a[1]))),
    (&["shift_right"], Words(2, |a| a[0].shifted_right(a[1]))),
    (&["hash"], Real(1, hash)),
    (&["hash"], Real(2, hash)),
    (&["hash"], Real(3, hash)),
    // Each call draws anew.
    (&["random", "rand", "uniform"], Draw(|graph| Term::uniform(graph))),
    (&["random", "uniform"], Real(2, |a| a[0] + (a[1] - a[0]) * Term::uniform(a[0].graph))),
    (&["normal", "randn", "gauss"], Draw(|graph| Term::normal(graph))),
    (&["normal", "gauss"], Real(2, |a| a[0] + a[1] * Term::normal(a[0].graph))),
    (&["randint", "randrange"], Real(1, |a| (Term::uniform(a[0].graph) * a[0]).floor())),
    (&["random_sign"], Draw(|graph| Term::random_sign(graph))),
    (&["random_root"], General(2, random_root)),
];

impl Body {
    fn arity(self) -> usize {
        match self {
            Draw(_) => 0,
            Analytic(..) => 1,
            Real(arity, _) | Words(arity, _) | General(arity, _) => arity,
        }
    }
}

/// Every name of every function.
pub(super) fn names() -> impl Iterator<Item = &'static str> {
    FUNCTIONS.iter().flat_map(|(names, _)| names.iter().copied())
}

/// The result of the function called `name`, which is one of [`names`], or else the cause.
pub(super) fn call<'g>(
    graph: &'g Graph,
    name: &str,
    arguments: &[Value<'g>],
) -> Result<Value<'g>, String> {
    let bodies = FUNCTIONS.iter().filter(|(names, _)| names.contains(&name)).map(|entry| entry.1);
    match bodies.clone().find(|body| body.arity() == arguments.len()) {
        Some(Analytic(real, complex)) => Ok(arguments[0].map(real, complex)),
        Some(Real(_, function)) => {
            let terms: Result<Vec<_>, _> = arguments.iter().map(|value| value.real(name)).collect();
            Ok(Value::Real(function(&terms?)))
        }
        Some(Words(_, function)) => {
            let words: Result<Vec<_>, _> = arguments.iter().map(|value| value.word(name)).collect();
            Ok(Value::Word(function(&words?)))
        }
        Some(Draw(function)) => Ok(Value::Real(function(graph))),
        Some(General(_, function)) => function(arguments),
        None => {
            let counts: Vec<String> = bodies.map(|body| body.arity().to_string()).collect();
            let noun = if counts == ["1"] { "argument" } else { "arguments" };
            Err(format!("{name} takes {} {noun}, not {}", counts.join(" or "), arguments.len()))
        }
    }
}

fn ln(value: Value<'_>) -> Value<'_> {
    value.map(Term::ln, Complex::ln)
}

fn abs(value: Value<'_>) -> Term<'_> {
    value.as_real().map_or_else(|| value.complex().abs(), Term::abs)
}

fn asin(a: Term<'_>) -> Term<'_> {
    a.atan2((a.complement() * (a + 1.0)).sqrt())
}

fn asinh(a: Term<'_>) -> Term<'_> {
    (a.abs() + (a * a + 1.0).sqrt()).ln().flipped_by(a)
}

fn acosh(a: Term<'_>) -> Term<'_> {
    (a + (a - 1.0).sqrt() * (a + 1.0).sqrt()).ln()
}

/// A number from 0 up to 1 that looks random, but depends only on the floors of the `coordinates`.
fn hash<'g>(coordinates: &[Term<'g>]) -> Term<'g> {
    // Zero mixes to zero, so the first word is another.
    let first = Word(coordinates[0]).like(0x9e37_79b9);
    let mix = |word: Word<'g>, coordinate: &Term<'g>| {
        word.binary(Operation::WordAdd, Word::of(coordinate.floor())).mixed()
    };
    coordinates.iter().fold(first, mix).fraction()
}

fn complex<'g>(parts: &[Value<'g>]) -> Result<Value<'g>, String> {
    Ok(Value::Complex(Complex { re: parts[0].real("complex")?, im: parts[1].real("complex")? }))
}

fn polar<'g>(parts: &[Value<'g>]) -> Result<Value<'g>, String> {
    Ok(Value::Complex(Complex::polar(parts[0].real("polar")?, parts[1].real("polar")?)))
}

fn random_root<'g>(arguments: &[Value<'g>]) -> Result<Value<'g>, String> {
    let count = arguments[1].real("the count of random_root")?;
    Ok(Value::Complex(arguments[0].complex().random_root(count)))
}
