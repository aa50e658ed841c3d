//! A defining polynomial for a field that is given by generators, such as Q(sqrt 2, zeta_5).
//!
//! A radical stands for any of its values, and the generators may lie in an algebraic closure in any
//! way. Every choice is followed, and a polynomial is returned only if all give isomorphic fields.
//! A field that is given by relative polynomials, or inside such a field, is a [`Tower`].

pub(crate) mod abelian;
pub(crate) mod compositum;
mod jacobi_sums;
mod layer;
pub(crate) mod monic;
mod number;
pub(crate) mod periods;
mod primitive;
mod quadratic;
mod radicals;
mod tower;
mod work;

pub use layer::layer;
pub use number::Number;
pub use periods::{MAX_PERIOD_CONDUCTOR, cyclotomic_degree, cyclotomic_subfield};
pub use quadratic::{quadratic_discriminant, quadratic_polynomial, squarefree_word};
pub use tower::{Terms, Tower};
pub use work::Work;

use crate::Error;
use crate::context::Context;
use compositum::Field;
use malachite::{Integer, Rational};

/// The largest degree of a field, and of a polynomial.
const MAX_DEGREE: usize = 128;

/// The largest degree of an algebra that is built on the way. It is twice that of a field, since a
/// real cyclotomic field has index 2 in the field that it is found in.
const MAX_DIMENSION: usize = 2 * MAX_DEGREE;

/// What is adjoined to Q.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Generator {
    /// A number.
    Number(Number),
    /// 2 cos(2 pi / n), for n at least 1.
    RealCyclotomic(u64),
    /// A generator of the field of this degree whose conductor is a power of the odd prime, as
    /// [`cyclotomic_subfield`] gives it.
    Period {
        /// The one prime that ramifies.
        prime: u64,
        /// The degree over Q.
        degree: u64,
    },
    /// A root of this polynomial, constant term first. It must be irreducible.
    RootOf(Vec<Integer>),
}

/// Why generators give no polynomial.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Refusal {
    /// Two choices give the fields of these polynomials, which are not isomorphic.
    Ambiguous(Vec<Integer>, Vec<Integer>),
    /// Two choices give fields of this degree, which is too large to compare them.
    Undecided(usize),
    /// A divisor is zero, for some choice of the radicals.
    DivisionByZero,
    /// The degree is too large.
    Degree,
    /// The coefficients are too large.
    Size,
    /// The steps that were allowed are used up.
    Steps,
    /// A conductor is above [`MAX_PERIOD_CONDUCTOR`].
    Conductor,
    /// A polynomial of a tower is reducible over the field below it.
    Reducible,
    /// The deadline passed, or a given polynomial is constant or reducible.
    Engine(Error),
}

impl From<Error> for Refusal {
    fn from(error: Error) -> Self {
        Self::Engine(error)
    }
}

/// The n-th cyclotomic polynomial, constant term first, for n at least 1.
pub fn cyclotomic_polynomial(order: u64) -> Result<Vec<Integer>, Refusal> {
    abelian::cyclotomic(order)
}

/// The minimal polynomial of 2 cos(2 pi / n), constant term first; x where that is rational.
pub fn real_cyclotomic_polynomial(order: u64) -> Result<Vec<Integer>, Refusal> {
    abelian::real_cyclotomic(order)
}

/// A monic irreducible polynomial of the field, constant term first.
pub fn defining_polynomial(generators: &[Generator], work: &Work) -> Result<Vec<Integer>, Refusal> {
    let is_high =
        |one: &Generator| matches!(one, Generator::Number(n) if radicals::is_high_root(n));
    if generators.iter().any(is_high) {
        return Err(Refusal::Degree);
    }
    work.run(|context| only_compositum(generators, context))
}

fn only_compositum(
    generators: &[Generator],
    context: &mut Context,
) -> Result<Vec<Integer>, Refusal> {
    let (start, others) = abelian::evident_part(generators, context)?;
    let mut candidates = vec![start];
    for generator in others {
        let mut larger = Vec::new();
        for adjoined in fields_of(generator, context)? {
            for field in &candidates {
                if compositum::is_past_the_limit(field, &adjoined) {
                    return Err(Refusal::Degree);
                }
                larger.extend(compositum::composita(field, &adjoined, context)?);
            }
        }
        candidates = compositum::up_to_isomorphism(larger, context)?;
    }
    candidates.sort_by_key(Field::degree);
    match candidates.as_slice() {
        [only] => Ok(only.polynomial.clone()),
        [first, .., last] if compositum::can_tell_apart(first, last) => Err(Refusal::Ambiguous(
            first.polynomial.clone(),
            last.polynomial.clone(),
        )),
        several => Err(Refusal::Undecided(several.first().map_or(0, Field::degree))),
    }
}

/// The fields that one generator may give.
fn fields_of(generator: &Generator, context: &mut Context) -> Result<Vec<Field>, Refusal> {
    match generator {
        Generator::RealCyclotomic(order) => {
            Ok(vec![Field::new(abelian::real_cyclotomic(*order)?, true)])
        }
        Generator::Period { prime, degree } => {
            let polynomial = periods::period_polynomial(*prime, *degree, context)?;
            Ok(vec![Field::new(monic::shrunk(polynomial), true)])
        }
        Generator::RootOf(polynomial) => {
            crate::polynomial::Polynomial::new(polynomial, context)?;
            let rational: Vec<Rational> = polynomial.iter().map(Rational::from).collect();
            Ok(vec![Field::new(
                monic::with_integral_roots(&rational)?,
                false,
            )])
        }
        Generator::Number(number) => {
            let work = &mut Work::until(context.options.deadline);
            let conjugates = radicals::characteristic_polynomial(number, work)?;
            let factors = monic::factors(monic::with_integral_roots(&conjugates)?, context)?;
            let field = |factor| Field::new(monic::shrunk(factor), number.is_abelian());
            Ok(factors.into_iter().map(field).collect())
        }
    }
}
