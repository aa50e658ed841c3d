//! The numbers of a name. Their rational parts are worked out at once, within the limits.

use super::{Refusal, monic};
use malachite::base::num::arithmetic::traits::{CheckedSqrt, Mod, Pow, Reciprocal};
use malachite::base::num::basic::traits::{NegativeOne, One, OneHalf, Zero};
use malachite::base::num::logic::traits::SignificantBits;
use malachite::{Integer, Rational};

/// No name has a longer sum or product. The bound keeps the work on its rational parts small.
const MAX_PARTS: usize = 256;

/// The bits of a rational part: a few more than those of the largest number that is read.
const MAX_RATIONAL_BITS: u64 = monic::MAX_BITS / 7;

/// An algebraic number, up to the choice of its radicals.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Number {
    /// A rational number.
    Rational(Rational),
    /// exp(2 pi i / n), for n at least 1.
    RootOfUnity(u64),
    /// An n-th root, for n at least 1. Within one number, equal radicals have equal values.
    Root(u64, Box<Number>),
    /// A power. With a negative exponent the base must not vanish.
    Power(Box<Number>, i64),
    /// A sum.
    Sum(Vec<Number>),
    /// A product.
    Product(Vec<Number>),
}

impl Number {
    /// The sum of the terms.
    pub fn sum(terms: Vec<Self>) -> Result<Self, Refusal> {
        combined(terms, Rational::ZERO, |a, b| a + b, Self::Sum)
    }

    /// The product of the factors.
    pub fn product(factors: Vec<Self>) -> Result<Self, Refusal> {
        combined(factors, Rational::ONE, |a, b| a * b, Self::Product)
    }

    /// The opposite.
    pub fn negated(self) -> Result<Self, Refusal> {
        Self::product(vec![Self::Rational(Rational::NEGATIVE_ONE), self])
    }

    /// The reciprocal.
    pub fn inverse(self) -> Result<Self, Refusal> {
        match self {
            Self::Rational(value) if value == 0 => Err(Refusal::DivisionByZero),
            Self::Rational(value) => Ok(Self::Rational(value.reciprocal())),
            other => Ok(Self::Power(Box::new(other), -1)),
        }
    }

    /// With the exponent p/q in lowest terms, the p-th power of a q-th root.
    pub fn power(self, exponent: &Rational) -> Result<Self, Refusal> {
        let index = u64::try_from(exponent.denominator_ref()).map_err(|_| Refusal::Degree)?;
        let size = u32::try_from(exponent.numerator_ref()).map_err(|_| Refusal::Size)?;
        let base = if index > 1 {
            Self::Root(index, Box::new(self))
        } else {
            self
        };
        let power = match base {
            Self::Rational(value) => {
                check_bits((bits(&value) - 1) * u64::from(size))?;
                Self::Rational(value.pow(u64::from(size)))
            }
            base if size == 1 => base,
            base => Self::Power(Box::new(base), size.into()),
        };
        if *exponent < 0 {
            power.inverse()
        } else {
            Ok(power)
        }
    }

    /// exp(r pi i).
    pub fn exponential(half_turns: &Rational) -> Result<Self, Refusal> {
        let turns = half_turns * Rational::ONE_HALF;
        let order = u64::try_from(turns.denominator_ref()).map_err(|_| Refusal::Degree)?;
        let exponent = Integer::from_sign_and_abs(turns >= 0, turns.into_numerator());
        Self::RootOfUnity(order).power(&exponent.mod_op(Integer::from(order)).into())
    }

    /// cos(r pi).
    pub fn cosine(half_turns: &Rational) -> Result<Self, Refusal> {
        let both = vec![
            Self::exponential(half_turns)?,
            Self::exponential(&-half_turns)?,
        ];
        Self::product(vec![Self::sum(both)?, Self::Rational(Rational::ONE_HALF)])
    }

    /// Whether it is made of rationals, of roots of their squares, and of powers of roots of unity that are 1 or -1.
    pub fn is_evidently_rational(&self) -> bool {
        match self {
            Self::Rational(_) => true,
            Self::RootOfUnity(order) => *order <= 2,
            Self::Root(index, radicand) => {
                let is_square = |n: &Rational| *n >= 0 && n.checked_sqrt().is_some();
                *index == 2 && matches!(&**radicand, Self::Rational(n) if is_square(n))
            }
            Self::Power(base, exponent) => match **base {
                Self::RootOfUnity(order) => (2 * i128::from(*exponent)) % i128::from(order) == 0,
                _ => base.is_evidently_rational(),
            },
            Self::Sum(parts) | Self::Product(parts) => {
                parts.iter().all(Self::is_evidently_rational)
            }
        }
    }

    /// Whether it is made of roots of unity and square roots of rationals alone.
    pub(super) fn is_abelian(&self) -> bool {
        match self {
            Self::Rational(_) | Self::RootOfUnity(_) => true,
            Self::Root(index, radicand) => *index <= 2 && matches!(**radicand, Self::Rational(_)),
            Self::Power(base, _) => base.is_abelian(),
            Self::Sum(parts) | Self::Product(parts) => parts.iter().all(Self::is_abelian),
        }
    }
}

fn combined(
    parts: Vec<Number>,
    neutral: Rational,
    operation: fn(Rational, Rational) -> Rational,
    whole: fn(Vec<Number>) -> Number,
) -> Result<Number, Refusal> {
    if parts.len() > MAX_PARTS {
        return Err(Refusal::Steps);
    }
    let (mut rational, mut others) = (neutral.clone(), Vec::new());
    for part in parts {
        match part {
            Number::Rational(value) => rational = operation(rational, value),
            other => others.push(other),
        }
        check_bits(bits(&rational))?;
    }
    if rational != neutral || others.is_empty() {
        others.push(Number::Rational(rational));
    }
    Ok(if others.len() == 1 {
        others.remove(0)
    } else {
        whole(others)
    })
}

fn bits(value: &Rational) -> u64 {
    let larger = value.numerator_ref().max(value.denominator_ref());
    larger.significant_bits()
}

fn check_bits(bits: u64) -> Result<(), Refusal> {
    let is_small = bits <= MAX_RATIONAL_BITS;
    is_small.then_some(()).ok_or(Refusal::Size)
}
