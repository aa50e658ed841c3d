//! What a name says about its field, and the way from there to a polynomial.

use super::label::Label;
use super::refusal::no_field;
use crate::error::Error;
use crate::input::limits;
use crate::polynomial::Polynomial;
use logclass_fast::named::{self, Generator, Number, Refusal};
use malachite::base::num::arithmetic::traits::{CheckedRoot, Parity};
use malachite::base::num::factorization::traits::Factor;
use malachite::{Integer, Rational};
use std::time::{Duration, Instant};

/// A field that was read, and for which no work has been done yet.
pub(super) enum Recipe {
    Polynomial(Polynomial),
    Generators(Vec<Generator>),
    Label(Label),
}

impl Recipe {
    pub(super) fn polynomial(self) -> Result<Polynomial, Error> {
        match self {
            Self::Polynomial(polynomial) => Ok(polynomial),
            Self::Label(label) => label.polynomial(),
            Self::Generators(generators) if generators.iter().any(is_high_root) => {
                Err(limits::DEGREE)
            }
            Self::Generators(generators) => {
                let mut options = logclass_fast::Options::default();
                options.deadline =
                    Some(Instant::now() + Duration::from_secs(limits::MAX_NAME_SECONDS));
                let coefficients = named::defining_polynomial(&generators, &options);
                Polynomial::from_coefficients(coefficients.map_err(explained)?)
            }
        }
    }

    /// The field as a part of a compositum.
    pub(super) fn generators(self) -> Result<Vec<Generator>, Error> {
        Ok(match self {
            Self::Generators(generators) => generators,
            other => vec![Generator::RootOf(
                other.polynomial()?.integer_coefficients().to_vec(),
            )],
        })
    }
}

/// Whether a generator is a root of a rational whose degree is past the limit. Capelli's theorem
/// tells at once if x^n - a is irreducible, which takes seconds by factoring.
fn is_high_root(generator: &Generator) -> bool {
    let Generator::Number(Number::Root(index, radicand)) = generator else {
        return false;
    };
    let Number::Rational(radicand) = &**radicand else {
        return false;
    };
    let is_power = |number: &Rational, exponent: u64| {
        (*number >= 0 || exponent.odd()) && number.checked_root(exponent).is_some()
    };
    let splits = || {
        (index.factor().into_iter()).any(|(prime, _)| is_power(radicand, prime))
            || (index.is_multiple_of(4) && is_power(&(-radicand >> 2u32), 4))
    };
    // The engine refuses a far larger index at once, whatever the radicand.
    (limits::MAX_DEGREE as u64 + 1..=u16::MAX.into()).contains(index) && !splits()
}

fn explained(refusal: Refusal) -> Error {
    use logclass_fast::Error as Engine;
    let shown = |coefficients: Vec<Integer>| match coefficients.len() - 1 {
        1 => "Q".to_owned(),
        degree @ 2..=8 => format!(
            "the field of {} (degree {degree})",
            Polynomial::from_integers(coefficients)
        ),
        degree => format!("a field of degree {degree}"),
    };
    match refusal {
        Refusal::Ambiguous(first, second) => no_field(format!(
            "the name does not determine one field: one choice of the roots gives {}, and another {}, \
             which is not isomorphic to it; give a polynomial",
            shown(first),
            shown(second)
        )),
        Refusal::Undecided(degree) => no_field(format!(
            "the name may not determine one field: two choices of the roots give fields of degree \
             {degree}, which are too large to compare; give a polynomial"
        )),
        Refusal::DivisionByZero => no_field("the name divides by a number that may be zero"),
        Refusal::Degree => limits::DEGREE,
        Refusal::Size => limits::DIGITS,
        Refusal::Engine(Engine::Timeout(_)) => limits::NAME,
        Refusal::Engine(Engine::Constant) => Error::Constant,
        Refusal::Engine(Engine::Reducible { factor }) => Error::Reducible {
            factor: Polynomial::from_integers(factor),
        },
        Refusal::Engine(other) => Error::Unproved(other.to_string()),
    }
}
