//! Factoring integers into proved primes.

use super::ring::Ring;
use super::small_primes::{first_primes, primes_in_order};
use super::{Int, congruent_squares, ecm, primality};
use crate::Error;
use crate::context::Context;
use malachite::Natural;
use malachite::base::num::arithmetic::traits::{CheckedRoot, Gcd};
use malachite::base::num::factorization::traits::{Factor, RemovePowerAssign};
use malachite::base::num::logic::traits::SignificantBits;
use smallvec::SmallVec;

/// Primes with their exponents.
pub(crate) type Factors = Vec<(Natural, u32)>;

/// Trial division uses this many primes: those below 4096.
const TRIAL_PRIMES: usize = 564;

/// Past this no proof of primality is to be had, and a test would hold up the deadline.
const MAX_PRIME_BITS: u64 = 4096;

/// Before the sieve, elliptic curves get about a quarter of its expected time. That is this much of
/// [`ecm::BUDGET`] at 100 bits.
const CURVE_BUDGET: f64 = 60_000.0;
const BITS_FOR_TWICE_THE_TIME: f64 = 9.5;

/// The factorisation of a positive word, in increasing order.
pub(crate) fn factor_word(mut value: u64) -> SmallVec<[(u64, u32); 8]> {
    let mut factors = SmallVec::new();
    for entry in &first_primes()[..TRIAL_PRIMES] {
        if entry.prime * entry.prime > value {
            factors.extend((value > 1).then_some((value, 1)));
            return factors;
        }
        if entry.divisor.divides(value) {
            factors.push((entry.prime, entry.divisor.remove(&mut value)));
        }
    }
    factors.extend(
        value
            .factor()
            .into_iter()
            .map(|(prime, exponent)| (prime, exponent.into())),
    );
    factors.sort_unstable();
    factors
}

/// The primes whose square divides a positive word.
pub(crate) fn square_divisors(mut value: u64) -> SmallVec<[u64; 8]> {
    let mut primes = SmallVec::new();
    for entry in primes_in_order() {
        if entry.prime.pow(3) > value {
            // At most two prime factors are left.
            let root = value.isqrt();
            primes.extend((root > 1 && root * root == value).then_some(root));
            return primes;
        }
        if entry.divisor.divides(value) && entry.divisor.remove(&mut value) > 1 {
            primes.push(entry.prime);
        }
    }
    primes.extend(
        value
            .factor()
            .into_iter()
            .filter(|(_, exponent)| *exponent > 1)
            .map(|(prime, _)| prime),
    );
    primes
}

/// Removes the primes below 4096 from a positive number, and returns them.
pub(crate) fn remove_small_primes(value: &mut Natural) -> Factors {
    let mut factors = Factors::new();
    let number = Int::from(value.clone());
    for entry in &first_primes()[..TRIAL_PRIMES] {
        if entry.field.reduce(&number) == 0 {
            let prime = Natural::from(entry.prime);
            let exponent = value.remove_power_assign(&prime) as u32;
            factors.push((prime, exponent));
        }
    }
    factors
}

/// The least number of which `value` is a power; it has no prime factor below 4096.
pub(crate) fn primitive_root(mut value: Natural, context: &Context) -> Result<Natural, Error> {
    for exponent in primes_in_order().map(|entry| entry.prime) {
        if 12 * exponent > value.significant_bits() {
            break;
        }
        context.check()?;
        while let Some(root) = (&value).checked_root(exponent) {
            value = root;
        }
    }
    Ok(value)
}

/// A proper factor of `value` that one of the caller's known primes reveals.
pub(crate) fn hinted_factor(value: &Natural, context: &Context) -> Option<Natural> {
    let mut divisors = context
        .options
        .known_primes
        .iter()
        .map(|hint| hint.gcd(value));
    divisors.find(|divisor| *divisor != 1u32 && divisor != value)
}

/// A proper factor of a number above 2^64 with no small prime factor, or `None` for a proved prime.
pub(crate) fn split(value: &Natural, context: &mut Context) -> Result<Option<Natural>, Error> {
    let root = primitive_root(value.clone(), context)?;
    if root != *value {
        return Ok(Some(root));
    }
    if let Some(factor) = hinted_factor(value, context) {
        return Ok(Some(factor));
    }
    let bits = value.significant_bits();
    if bits <= MAX_PRIME_BITS && primality::is_prime(value, context)? {
        return Ok(None);
    }
    if bits > congruent_squares::MAX_BITS {
        return ecm::split(value, ecm::BUDGET, context)?
            .map(Some)
            .ok_or_else(|| Error::Unfactored(value.clone()));
    }
    let budget = CURVE_BUDGET * 2f64.powf((bits as f64 - 100.0) / BITS_FOR_TWICE_THE_TIME);
    match ecm::split(value, budget as u64, context)? {
        Some(factor) => Ok(Some(factor)),
        None => congruent_squares::split(value, context).map(Some),
    }
}

/// Factors a positive number, until `enough` accepts the primes found or none is left.
pub(super) fn factor_until(
    value: &Natural,
    enough: impl Fn(&Factors) -> bool,
    context: &mut Context,
) -> Result<Factors, Error> {
    let mut rest = value.clone();
    let mut factors = remove_small_primes(&mut rest);
    while rest != 1u32 && !enough(&factors) {
        let mut piece = rest.clone();
        let primes: Vec<Natural> = loop {
            if let Ok(word) = u64::try_from(&piece) {
                break factor_word(word)
                    .into_iter()
                    .map(|(prime, _)| prime.into())
                    .collect();
            }
            match split(&piece, context)? {
                Some(factor) => piece = (&piece / &factor).min(factor),
                None => break vec![piece],
            }
        };
        for prime in primes {
            let exponent = rest.remove_power_assign(&prime) as u32;
            factors.push((prime, exponent));
        }
    }
    factors.sort_unstable();
    Ok(factors)
}

/// The factorisation of a positive number, in increasing order.
pub(crate) fn factor(value: &Natural, context: &mut Context) -> Result<Factors, Error> {
    match u64::try_from(value) {
        Ok(word) => Ok(factor_word(word)
            .into_iter()
            .map(|(prime, exponent)| (prime.into(), exponent))
            .collect()),
        Err(_) => factor_until(value, |_| false, context),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Options;
    use malachite::base::num::arithmetic::traits::Pow;

    #[test]
    fn recovers_the_primes_of_a_product() {
        // The fourth case is a strong pseudoprime to the 13 bases; 2^89 - 1 is a Mersenne prime.
        // The last has 228 bits, and curves find its small primes.
        let cases: [&[(u128, u32)]; 8] = [
            &[(4_294_967_291, 1), (4_294_967_311, 1)],
            &[(1_000_000_000_000_037, 1), (10_000_000_000_000_061, 1)],
            &[(1_000_000_000_039, 2), (1_000_000_000_061, 1)],
            &[(1_287_836_182_261, 1), (2_575_672_364_521, 1)],
            &[(2, 3), (4_099, 2), (1_000_000_007, 3), ((1 << 89) - 1, 1)],
            &[
                (4_099, 1),
                (4_111, 1),
                (4_127, 1),
                (4_129, 1),
                (4_133, 1),
                (4_139, 1),
            ],
            &[((1 << 89) - 1, 2)],
            &[
                (1_000_000_007, 1),
                ((1 << 31) - 1, 1),
                (1_000_000_000_039, 1),
                ((1 << 127) - 1, 1),
            ],
        ];
        for case in cases {
            let expected: Factors = case
                .iter()
                .map(|&(prime, exponent)| (prime.into(), exponent))
                .collect();
            let value: Natural = expected
                .iter()
                .map(|(prime, exponent)| prime.pow((*exponent).into()))
                .product();
            assert_eq!(
                factor(&value, &mut Context::new(&Options::default())),
                Ok(expected)
            );
        }
    }

    #[test]
    fn square_divisors_agree_with_malachite() {
        for value in (1..3000).chain([4099 * 4099 * 4111, 4093 * 4093 * 4093, u64::MAX]) {
            let expected: Vec<u64> = value
                .factor()
                .into_iter()
                .filter(|f| f.1 > 1)
                .map(|f| f.0)
                .collect();
            assert_eq!(square_divisors(value).to_vec(), expected);
        }
    }
}
