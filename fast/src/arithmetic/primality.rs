//! Proofs that a number above 2^64 is prime.

use super::Int;
use super::factor::{Factors, factor_until};
use super::ring::{Ring, power, with_odd_modulus};
use super::small_primes::{first_primes, primes_in_order};
use crate::Error;
use crate::context::Context;
use malachite::Natural;
use malachite::base::num::arithmetic::traits::{CheckedSub, DivMod, Gcd, Pow, Square};
use malachite::base::num::basic::traits::One;
use malachite::base::num::factorization::traits::IsSquare;

/// The least composite that passes the strong test to each of the first 13 prime bases (OEIS A014233).
const LEAST_PSEUDOPRIME: u128 = 3_317_044_064_679_887_385_961_981;
const STRONG_BASES: usize = 13;

/// Decides whether an odd number above 2^64 is prime.
pub(super) fn is_prime(value: &Natural, context: &mut Context) -> Result<bool, Error> {
    if !with_odd_modulus!(value, |ring| passes_strong_tests(ring, value, context))? {
        return Ok(false);
    }
    if *value < LEAST_PSEUDOPRIME {
        return Ok(true);
    }
    let enough = |factors: &Factors| product(factors).pow(3) > *value;
    let factors =
        factor_until(&(value - Natural::ONE), enough, context).map_err(|error| match error {
            Error::Unfactored(_) => Error::Unfactored(value.clone()),
            other => other,
        })?;
    for (prime, _) in &factors {
        if !with_odd_modulus!(value, |ring| has_witness(ring, value, prime, context))? {
            return Ok(false);
        }
    }
    Ok(!splits_in_two(value, &product(&factors)))
}

fn product(factors: &Factors) -> Natural {
    let power = |(prime, exponent): &(Natural, u32)| prime.pow((*exponent).into());
    factors.iter().map(power).product()
}

/// A positive power.
fn raised<R: Ring>(ring: &R, base: &R::Element, exponent: Natural) -> R::Element {
    power(base, &Int::from(exponent), |a, b| ring.mul(a, b)).unwrap_or_else(|| ring.one())
}

fn passes_strong_tests<R: Ring>(
    ring: &R,
    value: &Natural,
    context: &Context,
) -> Result<bool, Error> {
    let even = value - Natural::ONE;
    let (twos, minus_one) = (even.trailing_zeros().unwrap_or(0), ring.small(-1));
    for base in &first_primes()[..STRONG_BASES] {
        context.check()?;
        let first = raised(ring, &ring.small(base.prime as i64), &even >> twos);
        let squares = std::iter::successors(Some(first.clone()), |x| Some(ring.square(x)));
        if first != ring.one() && !squares.take(twos as usize).any(|x| x == minus_one) {
            return Ok(false);
        }
    }
    Ok(true)
}

/// Pocklington's condition for a prime q of n - 1: some a has a^(n-1) = 1, and a^((n-1)/q) - 1 prime
/// to n. Each prime of n is then 1 modulo the power of q in n - 1. False means that n is composite.
fn has_witness<R: Ring>(
    ring: &R,
    value: &Natural,
    q: &Natural,
    context: &Context,
) -> Result<bool, Error> {
    for base in primes_in_order() {
        context.check()?;
        let root = raised(
            ring,
            &ring.small(base.prime as i64),
            (value - Natural::ONE) / q,
        );
        if root != ring.one() {
            let difference = ring.lift(&ring.sub(&root, &ring.one())).magnitude();
            return Ok(
                raised(ring, &root, q.clone()) == ring.one() && difference.gcd(value) == 1u32
            );
        }
    }
    Err(Error::Unfactored(value.clone()))
}

/// Let every prime of n be 1 modulo F, with F^3 > n. A composite n is then (a F + 1)(b F + 1) with
/// a b < F, and so a + b < F or {a, b} = {1, F - 1}, which would give n = F^3 + 1. Hence a b and a + b
/// are digits of n in base F, and (a - b)^2 is a square. The converse is plain.
fn splits_in_two(value: &Natural, factored: &Natural) -> bool {
    let (product, sum) = (value / factored).div_mod(factored);
    let square = sum.square().checked_sub(&product << 2u32);
    product != 0u32 && square.is_some_and(|square| square.is_square())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_digits_show_exactly_the_products_of_two_numbers_that_are_1_modulo_f() {
        for f in [6u32, 10, 12] {
            for n in (f + 1..f.pow(3)).step_by(f as usize) {
                let expected = (f + 1..n).step_by(f as usize).any(|d| n % d == 0);
                assert_eq!(splits_in_two(&n.into(), &f.into()), expected, "{n} and {f}");
            }
        }
    }
}
