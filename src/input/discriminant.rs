//! Fundamental discriminants, and the polynomials that stand for them.

use super::limits;
use crate::engines::Computation;
use crate::error::Error;
use crate::polynomial::Polynomial;
use logclass_fast::named;
use malachite::base::num::arithmetic::traits::ModPowerOf2;
use malachite::base::num::factorization::traits::{Factor, IsSquare};
use malachite::{Integer, Natural};

/// x^2 - D/4 or x^2 - x + (1 - D)/4, for D = 0 or 1 modulo 4.
pub(crate) fn polynomial(discriminant: &Integer) -> Polynomial {
    Polynomial::from_integers(named::quadratic_polynomial(discriminant))
}

/// Primes with their exponents.
type Factors = Vec<(Natural, u32)>;

/// Proves that a number is the discriminant of a quadratic field, and returns its prime factors.
pub(crate) fn check_fundamental(
    number: &Integer,
    computation: &Computation,
) -> Result<Vec<Natural>, Error> {
    let size = number.unsigned_abs_ref();
    limits::check_size(size)?;
    let refuse = |mut cause: String, factors: Option<&Factors>| {
        if let Some(meant) = factors.map(|factors| named::quadratic_discriminant(number, factors)) {
            cause += &format!("; did you mean {meant}, the discriminant of Q(sqrt({number}))?");
        }
        let number = number.clone();
        Err(Error::NotFundamental { number, cause })
    };
    if *number >= 0 && size.is_square() {
        let cause = "it is a square, so it belongs to no quadratic field";
        return refuse(cause.into(), None);
    }
    // A refusal that needs no factors does not wait for those of a large number.
    let widened = |(prime, exponent): (u64, u8)| (prime.into(), exponent.into());
    let factored = |word: u64| Factors::from_iter(word.factor().into_iter().map(widened));
    let small_factors = u64::try_from(size).ok().map(factored);
    let (residue, quarter) = (number.mod_power_of_2(2), (number >> 2u32).mod_power_of_2(2));
    if residue > 1u32 {
        let cause = format!("it is {residue} modulo 4, and not 0 or 1");
        return refuse(cause, small_factors.as_ref());
    } else if residue == 0u32 && quarter < 2u32 {
        let cause =
            format!("it has the square factor 2^2, and D/4 is {quarter} modulo 4, and not 2 or 3");
        return refuse(cause, small_factors.as_ref());
    }
    let factors = small_factors.map_or_else(|| computation.factor(size), Ok)?;
    if let Some((prime, _)) = factors.iter().find(|pair| pair.0 != 2u32 && pair.1 > 1) {
        let cause = format!("it has the square factor {prime}^2");
        return refuse(cause, Some(&factors));
    }
    Ok(factors.into_iter().map(|(prime, _)| prime).collect())
}
