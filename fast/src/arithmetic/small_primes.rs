//! Tables of the primes below 2^16, shared by every field of a run.

use super::jacobi::jacobi;
use super::ring::{WordRing, odd_inverse};
use malachite::base::num::factorization::traits::{IsPrime, Primes};
use std::borrow::Cow;
use std::sync::{LazyLock, OnceLock};

/// Tables of residues are kept for this many primes, those below 1024.
pub(crate) const TABULATED: usize = 172;

/// Exact division by a fixed prime, with one multiplication.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Divisor {
    multiplier: u64,
    limit: u64,
}

impl Divisor {
    pub(crate) fn new(prime: u64) -> Self {
        match prime {
            2 => Self {
                multiplier: 1 << 63,
                limit: 0,
            },
            _ => Self {
                multiplier: odd_inverse(prime),
                limit: u64::MAX / prime,
            },
        }
    }

    /// Multiplying by the inverse of an odd p sends the multiples of p to their quotients, and so
    /// sends every other word past the largest quotient.
    #[inline]
    pub(crate) fn divides(self, value: u64) -> bool {
        value.wrapping_mul(self.multiplier) <= self.limit
    }

    /// Removes the prime from a nonzero value, and returns its exponent.
    #[inline]
    pub(crate) fn remove(self, value: &mut u64) -> u32 {
        if self.limit == 0 {
            let exponent = value.trailing_zeros();
            *value >>= exponent;
            return exponent;
        }
        let mut exponent = 0;
        while self.divides(*value) {
            *value = value.wrapping_mul(self.multiplier);
            exponent += 1;
        }
        exponent
    }
}

/// A prime with what is worth computing once.
pub(crate) struct SmallPrime {
    pub(crate) prime: u64,
    pub(crate) field: WordRing,
    pub(crate) divisor: Divisor,
    pub(crate) log: f64,
    pub(crate) inverse_sqrt: f64,
}

impl SmallPrime {
    pub(crate) fn new(prime: u64) -> Self {
        Self {
            prime,
            field: WordRing::field(prime),
            divisor: Divisor::new(prime),
            log: (prime as f64).ln(),
            inverse_sqrt: 1.0 / (prime as f64).sqrt(),
        }
    }
}

/// The primes below 2^13, increasing. Most runs need no more, and so save the millisecond that the
/// longer table takes.
pub(crate) fn first_primes() -> &'static [SmallPrime] {
    static TABLE: LazyLock<Vec<SmallPrime>> = LazyLock::new(|| {
        u64::primes_less_than(&(1 << 13))
            .map(SmallPrime::new)
            .collect()
    });
    &TABLE
}

/// The primes of [`small_primes`], for a loop that seldom gets past the first.
#[inline]
pub(crate) fn primes_in_order() -> impl Iterator<Item = &'static SmallPrime> {
    let later = std::iter::once_with(|| &small_primes()[first_primes().len()..]);
    first_primes().iter().chain(later.flatten())
}

/// The primes below 2^16, increasing.
pub(crate) fn small_primes() -> &'static [SmallPrime] {
    static TABLE: LazyLock<Vec<SmallPrime>> = LazyLock::new(|| {
        u64::primes_less_than(&(1 << 16))
            .map(SmallPrime::new)
            .collect()
    });
    &TABLE
}

/// One bit for each nonzero square modulo the odd prime number `index`.
#[inline]
pub(crate) fn squares(index: usize, prime: &SmallPrime) -> Cow<'static, [u64]> {
    static KEPT: [OnceLock<Vec<u64>>; TABULATED] = [const { OnceLock::new() }; TABULATED];
    let bits = || {
        let mut bits = vec![0; prime.prime as usize / 64 + 1];
        for square in (1..=prime.prime / 2).map(|x| prime.field.word(x * x)) {
            bits[square as usize / 64] |= 1 << (square % 64);
        }
        bits
    };
    (KEPT.get(index)).map_or_else(|| bits().into(), |kept| kept.get_or_init(bits).into())
}

/// Whether a nonzero residue is not a square modulo the odd prime number `index` of the table.
#[inline]
pub(crate) fn is_non_square(index: usize, residue: u64) -> bool {
    match first_primes()[..TABULATED].get(index) {
        Some(prime) => squares(index, prime)[residue as usize / 64] >> (residue % 64) & 1 == 0,
        None => jacobi(residue, small_primes()[index].prime) < 0,
    }
}

/// The largest prime factor of a number below 2^16, or 1 for 1.
#[inline]
pub(crate) fn largest_factor(value: u64) -> Option<u64> {
    /// The compiler fills it, which spares each run a third of a millisecond.
    static TABLE: [u16; 1 << 16] = {
        let (mut table, mut number) = ([1; 1 << 16], 2);
        while number < 1 << 16 {
            if table[number] == 1 {
                let mut multiple = number;
                while multiple < 1 << 16 {
                    table[multiple] = number as u16;
                    multiple += number;
                }
            }
            number += 1;
        }
        table
    };
    TABLE
        .get(usize::try_from(value).ok()?)
        .map(|&prime| prime.into())
}

/// Whether a word is prime.
#[inline]
pub(crate) fn is_prime(value: u64) -> bool {
    largest_factor(value).map_or_else(|| value.is_prime(), |largest| value > 1 && largest == value)
}
