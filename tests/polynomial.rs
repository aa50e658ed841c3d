//! Reading and printing polynomials.

use logclass::{Error, Natural, Polynomial, Rational, limits};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

fn read(text: &str) -> String {
    text.parse::<Polynomial>()
        .unwrap_or_else(|error| panic!("{text}: {error}"))
        .to_string()
}

#[test]
fn as_people_type_and_paste_them() {
    for text in [
        "x^3-10x+1",
        " x**3 - 10*x + 1 ",
        "1 - 10 t + t^3",
        "X(X^2 - 10) + 1",
        "theta^3 - 10*theta + 1",
        "x_1^3 - 10x_1 + 1",
        "x_{1}^3 - 10x_1 + 1",
        "x₁³ - 10x₁ + 1",
        "\\alpha_{1}^{3} - 10\\alpha_1 + 1",
        "x^3 - ZZ(10)*x + QQ(1, 2)*Integer(2)",
        "x³ − 10·x + 1",
        "𝑥ˆ3 – １０𝑥\u{a0}+ 1",
        "$\\alpha^{3} - 10\\,\\alpha + 1$",
        "\\[ x \\left( x^2 - \\frac{20}{2} \\right) + 1 \\]",
        "f(x) = x^3 + -10x + 1 = 0;",
        "(x-1)(x+1)x - 3^2x + 2^0",
        "x^3\n - 10x + 1",
        "[1, -10, 0, 1]",
        "[1, -2*5, 0, 1, 0]",
    ] {
        assert_eq!(read(text), "x^3 - 10*x + 1", "{text}");
    }
}

#[test]
fn precedence() {
    for (text, meaning) in [
        ("-x^2", "-x^2"),
        ("-2^2 + x", "x - 4"),
        ("2^3^2*x", "512*x"),
        ("1/2x^2 - x/3", "1/2*x^2 - 1/3*x"),
        ("2^-2*x - 12/2/3", "1/4*x - 2"),
        ("x^2 - x + 2^36", "x^2 - x + 68719476736"),
        ("x^2 + 18446744073709551616", "x^2 + 18446744073709551616"),
        ("x^2 - 9999999999999999999", "x^2 - 9999999999999999999"),
        ("x + x + 0*x^2", "2*x"),
        ("x = 0", "x"),
        ("0", "0"),
    ] {
        assert_eq!(read(text), meaning, "{text}");
    }
}

#[test]
fn a_fault_has_its_position_and_cause() {
    for (text, at, words) in [
        ("", 1, "found the end"),
        ("x^2 +", 6, "found the end"),
        ("x^2 + 3 // 4", 9, "a fraction or start a comment"),
        ("x^2 + 3 % 4", 9, "a remainder or start a comment"),
        ("x_{1}^2 + x_{2}", 1, "not a variable"),
        ("x^2 + ZZ(1/2)", 10, "expected an integer"),
        ("x^2 + ZZ(x)", 10, "expected a number"),
        ("x^2 + QQ(1, 0)", 13, "division by zero"),
        ("x^2 ++ 1", 6, "found \"+\""),
        ("x² − 3 4", 8, "expected an operator"),
        ("(x^2 + 1", 9, "match position 1"),
        ("x^2 + 1)", 8, "found \")\""),
        ("x^2 + y", 7, "second variable"),
        ("xy^2 + 1", 1, "not a variable"),
        ("hello", 1, "not a variable"),
        ("x3 - 10x + 1", 1, "write x^3"),
        ("x^2 - 0.5", 8, "decimal point"),
        ("x^2 + 1/x", 9, "division by a polynomial"),
        ("x^2 + 1/0", 9, "division by zero"),
        ("x^-2", 3, "negative power"),
        ("x^(1/2)", 3, "integer"),
        ("x^2 = 2", 7, "expected 0"),
        ("x = x^2 + 1", 5, "expected 0"),
        ("x^2 + \\sqrt{2}", 7, "LaTeX"),
        ("x^2 ± 1", 5, "unexpected character"),
        ("[1, x]", 5, "must be a number"),
    ] {
        match text.parse::<Polynomial>() {
            Err(Error::Syntax {
                position, cause, ..
            }) => assert!(
                position == at && cause.contains(words),
                "{text}: {position}, {cause}"
            ),
            other => panic!("{text}: {other:?}"),
        }
    }
}

#[test]
fn each_limit_holds_exactly() {
    let nested = |depth: usize| format!("{}x{}", "(".repeat(depth), ")".repeat(depth));
    let texts: [(usize, &dyn Fn(usize) -> String); 6] = [
        (limits::MAX_DEGREE, &|degree| format!("x^{degree} + 2")),
        (limits::MAX_DEGREE, &|degree| {
            format!("[{}1]", "2,".repeat(degree))
        }),
        (limits::MAX_DIGITS, &|digits| {
            format!("x + {}", "9".repeat(digits))
        }),
        (limits::MAX_DIGITS, &|digits| {
            format!("x + 1/10^{}", digits - 1)
        }),
        (limits::MAX_NESTING, &nested),
        (limits::MAX_LINE_BYTES, &|bytes| " ".repeat(bytes - 1) + "x"),
    ];
    for (limit, text) in texts {
        assert_eq!(text(limit).parse::<Polynomial>().err(), None);
        assert!(
            matches!(
                text(limit + 1).parse::<Polynomial>(),
                Err(Error::Limit { .. })
            ),
            "{limit}"
        );
    }
}

#[test]
fn the_largest_polynomial_reads_back() {
    let large: Natural = "9".repeat(limits::MAX_DIGITS).parse().unwrap();
    let polynomial = Polynomial::from_coefficients(vec![large; limits::MAX_DEGREE + 1]).unwrap();
    assert!(polynomial.to_string().parse() == Ok(polynomial));
}

/// An expression, and its value at 3/2 worked out beside it.
fn expression() -> impl Strategy<Value = (String, Rational)> {
    let leaf = prop_oneof![
        Just(("x".to_owned(), Rational::from_signeds(3, 2))),
        any::<u64>().prop_map(|n| (n.to_string(), n.into())),
        (0..9u8, 1..9u8).prop_map(|(n, d)| (format!("{n}/{d}"), Rational::from_unsigneds(n, d))),
    ];
    leaf.prop_recursive(4, 20, 2, |inner| {
        (inner.clone(), inner, 0..6).prop_map(|((a, x), (b, y), operation)| match operation {
            0 => (format!("{a} + {b}"), x + y),
            1 => (format!("{a}-({b})"), x - y),
            2 => (format!("({a})*({b})"), x * y),
            3 => (format!("({a}){{{b}}}"), x * y),
            4 => (format!("-({a})**2"), -(&x * &x)),
            _ => (format!("({a})³"), &x * &x * &x),
        })
    })
}

proptest! {
    #![proptest_config(Config { cases: 2000, rng_seed: RngSeed::Fixed(5), failure_persistence: None, ..Config::default() })]

    #[test]
    fn an_expression_keeps_its_value((text, value) in expression()) {
        let coefficients = text.parse::<Polynomial>().unwrap().coefficients();
        let horner = |sum: Rational, c: &Rational| sum * Rational::from_signeds(3, 2) + c;
        prop_assert_eq!(coefficients.iter().rev().fold(Rational::from(0), horner), value);
    }

    #[test]
    fn printing_and_reading_are_inverse(
        fractions in prop::collection::vec((prop_oneof![-2..3i128, any::<i128>()], prop_oneof![Just(1), 1..7i128]), 0..8)
    ) {
        let coefficients = fractions.into_iter().map(|(n, d)| Rational::from_signeds(n, d));
        let polynomial = Polynomial::from_coefficients(coefficients).unwrap();
        prop_assert_eq!(polynomial.to_string().parse(), Ok(polynomial));
    }

    #[test]
    fn any_text_is_read_or_refused_at_a_position_in_it(text in r"([-+*/^(){}\[\]$\\,.= x0-9²−]|\\frac|\PC){0,16}") {
        match text.parse::<Polynomial>() {
            Ok(polynomial) => prop_assert_eq!(polynomial.to_string().parse(), Ok(polynomial)),
            Err(Error::Syntax { position, .. }) => prop_assert!((1..=text.chars().count() + 1).contains(&position)),
            Err(other) => prop_assert!(matches!(other, Error::Limit { .. }), "{}", other),
        }
    }
}
