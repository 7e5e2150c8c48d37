//! The language against plain Rust, and the vector interpreter against its twin.

use std::f64::consts::{E, PI};

use proptest::prelude::*;

use super::algebra::graph::{Channel, Graph};
use super::definition::Formula;
use super::inputs::Inputs;
use super::parameters::{Number, Parameters};
use super::parts::Part;
use super::program::instruction::Program;
use super::program::vector::Registers;
use crate::error::Error;
use crate::geometry::Affine;
use crate::random::{Noise, Seeder, Streams};
use crate::simd::{Dispatch, LANES};

fn parameters() -> Parameters {
    let mut parameters = Parameters::new([("a", 1.5), ("n", 3.0), ("lambda", -2.0)]).unwrap();
    parameters.set("c", Number { re: -0.4, im: 0.6 }).unwrap();
    parameters
}

fn program_of(formula: &Formula) -> Program {
    let graph = Graph::default();
    let outputs = formula.apply(&Inputs::new(&graph, Affine::IDENTITY));
    let [x, y] = outputs.point.unwrap();
    Program::new(&graph.nodes(), &[(Channel::X, x.operand), (Channel::Y, y.operand)])
}

fn program(text: &str) -> Program {
    program_of(&Formula::complex(text, &parameters()).unwrap_or_else(|e| panic!("{text}: {e}")))
}

/// A walker's channels, with nothing in those after the first two.
fn channels<T: Default>(x: T, y: T) -> [T; Channel::COUNT] {
    let mut channels: [T; Channel::COUNT] = Default::default();
    (channels[0], channels[1]) = (x, y);
    channels
}

/// The value at (`x`, `y`) in `f64`, after a check that `f32` comes close to it.
fn value(text: &str, [x, y]: [f64; 2]) -> [f64; 2] {
    let program = program(text);
    let mut exact = channels(x, y);
    let mut rounded = exact.map(|number| number as f32);
    program.run(&mut exact, &mut []);
    program.run(&mut rounded, &mut []);
    for (exact, rounded) in exact.into_iter().zip(rounded) {
        let error = (exact - f64::from(rounded)).abs();
        assert!(error < 2e-5 * exact.abs().max(1.0), "{text}: {rounded} in f32, for {exact}");
    }
    [exact[0], exact[1]]
}

fn assert_close(text: &str, point: [f64; 2], wanted: [f64; 2]) {
    let found = value(text, point);
    let error = (found[0] - wanted[0]).abs() + (found[1] - wanted[1]).abs();
    assert!(error < 1e-9, "{text} at {point:?}: {found:?}, not {wanted:?}");
}

#[test]
fn functions_lists_branches_and_repeats_are_written_out() {
    for (text, wanted) in [
        ("twice(v) = 2*v\ntwice(twice(x))", 2.0),
        ("k = 3; f(v) = { w = v*k; w + 1 }\nk = 5; f(y) + k", 0.0),
        ("[u, v] = [x, y]*[2, 3] + 1; u - v", 7.0),
        ("[10, 20, 30][x + 1] + [1, 2][y] + [100, 200][9]", 221.0),
        ("if x > 1 { s = 1 } else if y < 0 { s = 2 } else { s = 3 }\ns", 2.0),
        ("s = 1; if x > 0 { s = s + y }\ns", -1.0),
        ("s = 0; repeat n as k { s = s + k*x }\ns", 1.5),
        ("s = 4; repeat 0 { s = 5 }\ns", 4.0),
    ] {
        assert_close(text, [0.5, -2.0], [wanted, 0.0]);
    }
}

#[test]
fn words_wrap_as_integers_of_32_bits_do() {
    let product = 12_345_i32.wrapping_mul(1_103_515_245).wrapping_sub(7);
    for (text, wanted) in [
        ("word(x)*1103515245 - 7", product),
        ("bit_and(word(x)*1103515245 - 7, 255)", product & 255),
        ("bit_xor(x, y)", 12_345 ^ -3),
        ("shift_right(y, 29)", 7),
        ("shift_right(y, 16)", 0xffff),
    ] {
        assert_close(text, [12_345.0, -3.0], [wanted.into(), 0.0]);
    }
}

#[test]
fn a_hash_is_even_and_the_same_throughout_a_cell() {
    assert_eq!(value("hash(x, y)", [2.1, -0.9]), value("hash(x, y)", [2.9, -0.1]));
    let program = program("complex(hash(x, y), hash(x + 1, y))");
    let mut counts = [0_u32; 16];
    for cell in 0..10_000 {
        let mut walker = channels(f64::from(cell % 100 - 50), f64::from(cell / 100 - 50));
        program.run(&mut walker, &mut []);
        counts[(walker[0] * 4.0) as usize * 4 + (walker[1] * 4.0) as usize] += 1;
    }
    // Four standard deviations.
    assert!(counts.iter().all(|count| count.abs_diff(625) < 100), "{counts:?}");
}

#[test]
fn writing_out_has_limits() {
    for (text, cause) in [
        ("f(v) = f(v)\nf(x)", "unknown function"),
        ("repeat 1e9 { s = 1 }\nx", "too long"),
        ("s = x; repeat 5000 { s = sin(s) }\ns", "more than 4096 operations"),
        ("repeat x { s = 1 }\nx", "the same for every walker"),
        ("[x, y] + [1, 2, 3]", "cannot go with"),
    ] {
        let error = Formula::complex(text, &parameters()).unwrap_err().to_string();
        assert!(error.contains(cause), "{text}: {error}");
    }
}

#[test]
fn real_formulas_mean_what_they_do_in_r_and_python() {
    let (x, y) = (0.3, -1.7);
    for (text, wanted) in [
        ("1 - a*x**2 + y", 1.0 - 1.5 * x * x + y),
        ("-x^2 + 2^-x + y^n + y^-2", -x * x + libm::exp2(-x) + y * y * y + 1.0 / (y * y)),
        ("y^floor(x + 3) + x^a", y * y * y + libm::pow(x, 1.5)),
        ("np.sin(a*y) * math.cos(a*y) + TAN(x)", libm::sin(3.0 * y) / 2.0 + libm::tan(x)),
        ("asin(x) + 2*arccos(x) + atan(y)", libm::asin(x) + 2.0 * libm::acos(x) + libm::atan(y)),
        ("sinh(y) + cosh(y) + tanh(y) + tanh(200*y)", libm::exp(y) + libm::tanh(y) - 1.0),
        ("asinh(y) + acosh(-y) + atanh(x)", libm::asinh(y) + libm::acosh(-y) + libm::atanh(x)),
        ("log(x) + log(x, 3)", libm::log(x) * (1.0 + 1.0 / libm::log(3.0))),
        ("log2(x) - log10(x) + cbrt(y)", libm::log2(x) - libm::log10(x) + libm::cbrt(y)),
        ("atan2(y, x) + hypot(x, y)", libm::atan2(y, x) + libm::hypot(x, y)),
        ("y % 1 + y %% 1 + mod(y, 1) + fract(y) + fmod(y, 1) + y // 1", 4.0 * 0.3 - 0.7 - 2.0),
        ("floor(y) + 10*ceiling(y) + 100*trunc(y) + 1000*round(y)", -2112.0),
        ("sign(y) + sign(x - x) + copysign(x, y) + abs(y)", -1.0 - x - y),
        ("min(x, y) + pmax(x, y, 2) + clip(y, -1, 1) + mix(1, 3, x)", y + 2.0 - 1.0 + 1.6),
        ("if(x > y, 1, 2) + ifelse(x <= y, 10, 20) + np.where((x > 0) & (y > 0), 100, 200)", 221.0),
        ("(1 if y < x < 0.2 else 2 if not x == y else 3) + (x < 0 || y != 0 ? 10 : 20)", 12.0),
        ("(x >= 0)*5 + (y > 0)", 5.0),
        ("r = x*x; r = r + 1\n s = (r\n + 1) # a comment\n -s", -(x * x + 2.0)),
        ("lambda*e + π + z.real - Im(z) + Mod(3 + 4j)", -2.0 * E + PI + x - y + 5.0),
        ("e = 2; degrees(radians(e*x))", 2.0 * x),
    ] {
        assert_close(text, [x, y], [wanted, 0.0]);
    }
}

#[test]
fn complex_functions_give_their_principal_values() {
    // From Python's cmath, at z = -1.2 + 0.7i.
    for (text, wanted) in [
        ("sqrt(z)", [0.3076072162, 1.1378146595]),
        ("exp(z)", [0.2303660398, 0.1940346386]),
        ("log(z)", [0.3287600015, 2.6135182052]),
        ("sin(z)", [-1.1698665727, 0.2748786868]),
        ("cos(z)", [0.4548202224, 0.7070296601]),
        ("tan(z)", [-0.4778641038, 1.3472197399]),
        ("sinh(z)", [-1.1544997247, 1.1664563420]),
        ("cosh(z)", [1.3848657645, -0.9724217034]),
        ("tanh(z)", [-0.9544807060, 0.1720734198]),
        ("asin(z)", [-0.9113541895, 0.9786545956]),
        ("acos(z)", [2.4821505163, -0.9786545956]),
        ("atan(z)", [-0.9702403078, 0.2600749517]),
        ("asinh(z)", [-1.0927647858, 0.4356135791]),
        ("acosh(z)", [0.9786545956, 2.4821505163]),
        ("atanh(z)", [-0.5770573777, 1.0785743834]),
        ("z^c", [0.1208681055, -0.1370761958]),
        ("z^a", [-1.1655989211, -1.1500525401]),
        ("z^-n", [0.0050076109, -0.3729279097]),
        ("(z - 1)/(conj(z) + c)", [1.3424124514, -0.5214007782]),
        ("polar(sqrt(abs(z)), arg(z)/2)", [0.3076072162, 1.1378146595]),
    ] {
        assert_close(text, [-1.2, 0.7], wanted);
    }
    for point in [[0.4, 0.9], [-0.4, 0.9], [-0.4, -0.9], [0.4, -0.9], [-2.0, 0.0], [0.0, 0.0]] {
        assert_close("sqrt(z)^2", point, point);
        assert!(value("sqrt(z)", point)[0] >= 0.0);
    }
}

#[test]
fn random_numbers_have_their_distributions() {
    // Each with its mean and its mean square.
    for (text, mean, square) in [
        ("random()", 0.5, 1.0 / 3.0),
        ("random() - random()", 0.0, 1.0 / 6.0),
        ("u = random(); u - u", 0.0, 0.0),
        ("np.random.uniform(1, 3)", 2.0, 13.0 / 3.0),
        ("normal(1, 0.5)", 1.0, 1.25),
        ("randint(3)", 1.0, 5.0 / 3.0),
        ("±1", 0.0, 1.0),
        ("random_root(8, 3)", 0.0, 2.0),
    ] {
        let (program, mut seeder) = (program(text), Seeder::new(1, [0, 0]));
        let mut streams = [seeder.stream(), seeder.stream()];
        let (mut sum, mut squares) = (0.0, 0.0);
        for _ in 0..100_000 {
            let mut channels = [0.0_f64; Channel::COUNT];
            program.run(&mut channels, &mut streams);
            sum += channels[0] / 1e5;
            squares += channels[0] * channels[0] / 1e5;
        }
        assert!((sum - mean).abs() < 0.02 && (squares - square).abs() < 0.03, "{text}: {sum}");
    }
}

#[test]
fn affine_formulas_are_recognised() {
    let affine = |text| {
        Formula::complex(text, &parameters()).unwrap().affine().map(|map| map.coefficients())
    };
    assert_eq!(affine("(1 + i)*z/2 + c"), Some([0.5, -0.5, 0.5, 0.5, -0.4, 0.6]));
    assert_eq!(affine("conj(z)^1 * sqrt(n + 1) - 0*sin(x)"), Some([2.0, 0.0, 0.0, -2.0, 0.0, 0.0]));
    for text in ["z*z", "1/z", "abs(x)", "z + random()", "z + depth", "z/0"] {
        assert_eq!(affine(text), None, "{text}");
    }
}

#[test]
fn constants_and_common_terms_cost_no_instructions() {
    let length = |text| program(text).len();
    assert_eq!(length("x * sqrt(a^2 + sin(n))"), 1);
    assert_eq!(length("unused = exp(x); a*x + y"), 1);
    assert_eq!(length("complex(sin(x*y), cos(y*x))"), 2);
}

#[test]
fn a_mistake_is_named_with_its_line_and_column() {
    for (text, place, wanted) in [
        ("sinn(x)", (1, 1), "unknown function \"sinn\"; did you mean \"sin"),
        ("r = 1\nπ*r + lamda", (2, 7), "did you mean \"lambda\"?"),
        ("x + q", (1, 5), "missing from the parameters"),
        ("2x", (1, 2), "write * to multiply"),
        ("a(x + 1)", (1, 1), "write * to multiply"),
        ("sin x", (1, 1), "write sin(...)"),
        ("sin(x", (1, 6), "\")\" missing"),
        ("atan2(x)", (1, 1), "takes 2 arguments, not 1"),
        ("1 + floor(z)", (1, 5), "needs a real number"),
        ("x and y > 0", (1, 3), "needs a condition"),
        ("z", (1, 1), "the third coordinate is called depth"),
        ("x = 1; x", (1, 1), "the walker's own"),
        ("r = r + 1; r", (1, 5), "unknown name \"r\""),
        ("x $ y", (1, 3), "'$' is unexpected"),
        ("", (1, 1), "ends too early"),
        (&"(".repeat(9000), (1, 34), "nests more than 32"),
        (&"!".repeat(9000), (1, 35), "nests more than 32"),
        (&"x>0?1:".repeat(1000), (1, 197), "nests more than 32"),
        (&"x+".repeat(6000), (1, 10_001), "longer than 10000"),
        (&"x+".repeat(4500), (1, 8192), "more than 4096 operations"),
    ] {
        match Formula::real(text, "y", &parameters()) {
            Err(Error::Formula { key: "x", line, column, cause }) => {
                assert!(
                    cause.contains(wanted) && (line, column) == place,
                    "{line}:{column} {cause}"
                );
            }
            other => panic!("{text}: {other:?}"),
        }
    }
}

#[test]
fn only_the_shared_definitions_reach_other_parts() {
    let with = |shared| {
        let parts = [(Part::Let, shared), (Part::X, "s = r; s"), (Part::Y, "s")];
        Formula::new(parts, &parameters())
    };
    assert!(with("r = x; s = y").is_ok());
    assert!(matches!(with("r = x"), Err(Error::Formula { key: "y", .. })));
}

/// Expressions that use every operation, on values of every kind, infinities and NaNs included.
fn expressions() -> impl Strategy<Value = String> {
    let leaves =
        ["x", "y", "a", "0", "-2", "1e30", "random()", "normal()", "re(z^c)", "im(tan(z))"];
    let unary = [
        "-", "abs", "sqrt", "floor", "trunc", "round", "sin", "cos", "tan", "atan", "sinh", "cosh",
        "tanh", "exp", "ln", "log2", "log10", "sign",
    ];
    let infix = ["+", "-", "*", "/", "^", "%", "<", "<=", "=="];
    let pick = |names: &[&'static str]| prop::sample::select(names.to_vec());
    pick(&leaves).prop_map(String::from).prop_recursive(6, 48, 2, move |inner| {
        let two = (inner.clone(), inner.clone());
        prop_oneof![
            (pick(&unary), inner).prop_map(|(name, a)| format!("{name}({a})")),
            (pick(&infix), two.clone()).prop_map(|(sign, (a, b))| format!("(({a}) {sign} ({b}))")),
            (pick(&["min", "max", "atan2", "copysign"]), two)
                .prop_map(|(name, (a, b))| format!("{name}({a}, {b})")),
        ]
    })
}

fn seeded(cases: u32) -> ProptestConfig {
    let rng_seed = prop::test_runner::RngSeed::Fixed(1);
    ProptestConfig { cases, rng_seed, failure_persistence: None, ..ProptestConfig::default() }
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn every_back_end_equals_the_twin(x in expressions(), y in expressions(), blocks in 1..40_usize) {
        let program = program_of(&Formula::real(&x, &y, &parameters()).unwrap());
        let mut seeder = Seeder::new(7, [0, 0]);
        let mut starts = seeder.stream();
        let mut coordinates = || -> Vec<[f32; LANES]> {
            let mut draw = |_| Noise::<f32>::uniform(&mut starts) * 8.0 - 4.0;
            (0..blocks).map(|_| std::array::from_fn(&mut draw)).collect()
        };
        let (xs, ys) = (coordinates(), coordinates());
        let generators: Vec<_> = (0..program.streams()).map(|_| seeder.lanes()).collect();
        // The sign and payload of a NaN differ between processors.
        let bits = |value: f32| if value.is_nan() { u32::MAX } else { value.to_bits() };

        for dispatch in Dispatch::all() {
            let (mut new_xs, mut new_ys) = (xs.clone(), ys.clone());
            let mut streams: Vec<_> = generators.iter().map(Streams::new).collect();
            let arrays = channels(&mut new_xs[..], &mut new_ys[..]);
            program.run_all(dispatch, arrays, &mut Registers::default(), &mut streams);
            for lane in 0..LANES {
                let mut streams: Vec<_> = generators.iter().map(|set| set[lane].clone()).collect();
                for block in 0..blocks {
                    let mut twin = channels(xs[block][lane], ys[block][lane]);
                    program.run(&mut twin, &mut streams);
                    let found = [new_xs[block][lane], new_ys[block][lane]];
                    prop_assert_eq!(found.map(bits), [twin[0], twin[1]].map(bits));
                }
            }
        }
    }

    #[test]
    fn any_text_is_a_formula_or_a_one_line_error(text in "[xyzi0-9.e+*/^()<>=!&|?:;,#\n√−é -]{0,24}") {
        if let Err(error) = Formula::complex(&text, &parameters()) {
            prop_assert!(!error.to_string().contains('\n'));
        }
    }
}
