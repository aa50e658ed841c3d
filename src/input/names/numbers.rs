//! Builds the numbers of a name. Rational parts are worked out at once, within the limits.

use super::refusal::no_field;
use crate::error::Error;
use crate::input::limits;
use logclass_fast::named::Number;
use malachite::base::num::arithmetic::traits::{Mod, Pow, Reciprocal};
use malachite::base::num::basic::traits::{NegativeOne, One, OneHalf, Zero};
use malachite::base::num::logic::traits::SignificantBits;
use malachite::{Integer, Rational};

/// No name has a longer sum or product. The bound keeps the work on its rational parts small.
const MAX_PARTS: usize = 256;

pub(super) fn sum(terms: Vec<Number>) -> Result<Number, Error> {
    combined(terms, Rational::ZERO, |a, b| a + b, Number::Sum)
}

pub(super) fn product(factors: Vec<Number>) -> Result<Number, Error> {
    combined(factors, Rational::ONE, |a, b| a * b, Number::Product)
}

fn combined(
    parts: Vec<Number>,
    neutral: Rational,
    operation: fn(Rational, Rational) -> Rational,
    whole: fn(Vec<Number>) -> Number,
) -> Result<Number, Error> {
    if parts.len() > MAX_PARTS {
        return Err(limits::EXPANSION);
    }
    let (mut rational, mut others) = (neutral.clone(), Vec::new());
    for part in parts {
        match part {
            Number::Rational(value) => rational = within_limits(operation(rational, value))?,
            other => others.push(other),
        }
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

fn within_limits(value: Rational) -> Result<Rational, Error> {
    limits::check_size(value.numerator_ref())?;
    limits::check_size(value.denominator_ref())?;
    Ok(value)
}

pub(super) fn negated(number: Number) -> Result<Number, Error> {
    product(vec![Number::Rational(Rational::NEGATIVE_ONE), number])
}

pub(super) fn inverse(number: Number) -> Result<Number, Error> {
    match number {
        Number::Rational(value) if value == 0 => Err(no_field("the name divides by zero")),
        Number::Rational(value) => Ok(Number::Rational(value.reciprocal())),
        other => Ok(Number::Power(Box::new(other), -1)),
    }
}

/// With the exponent p/q in lowest terms, the p-th power of a q-th root.
pub(super) fn power(base: Number, exponent: &Rational) -> Result<Number, Error> {
    let index = u64::try_from(exponent.denominator_ref()).map_err(|_| limits::DEGREE)?;
    let size = u32::try_from(exponent.numerator_ref()).map_err(|_| limits::DIGITS)?;
    let base = if index > 1 {
        Number::Root(index, Box::new(base))
    } else {
        base
    };
    let power = match base {
        Number::Rational(value) => {
            let bits = value
                .numerator_ref()
                .max(value.denominator_ref())
                .significant_bits();
            if (bits - 1) * u64::from(size) > limits::MAX_BITS {
                return Err(limits::DIGITS);
            }
            Number::Rational(within_limits(value.pow(u64::from(size)))?)
        }
        base if size == 1 => base,
        base => Number::Power(Box::new(base), size.into()),
    };
    if *exponent < 0 {
        inverse(power)
    } else {
        Ok(power)
    }
}

/// exp(r pi i).
pub(super) fn exponential(half_turns: &Rational) -> Result<Number, Error> {
    let turns = half_turns * Rational::ONE_HALF;
    let order = u64::try_from(turns.denominator_ref()).map_err(|_| limits::DEGREE)?;
    let exponent = Integer::from_sign_and_abs(turns >= 0, turns.into_numerator());
    let exponent = exponent.mod_op(Integer::from(order));
    power(Number::RootOfUnity(order), &exponent.into())
}

/// cos(r pi).
pub(super) fn cosine(half_turns: &Rational) -> Result<Number, Error> {
    let both = sum(vec![exponential(half_turns)?, exponential(&-half_turns)?])?;
    product(vec![both, Number::Rational(Rational::ONE_HALF)])
}

pub(super) fn positive_word(number: &Number) -> Option<u64> {
    match number {
        Number::Rational(value) if *value > 0 => u64::try_from(value).ok(),
        _ => None,
    }
}
