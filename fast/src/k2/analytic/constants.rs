//! Constants in fixed point, each within two units of the last place.
//!
//! malachite has pi and log 2 only in its crate of floats, which the engine does not build.

use malachite::base::num::arithmetic::traits::PowerOf2;
use malachite::base::num::basic::traits::{One, Zero};
use malachite::{Integer, Natural};
use std::sync::OnceLock;

/// The most binary places that a constant has.
pub(super) const MAX_BITS: u64 = 2048;

/// The constants are kept at the multiples of this precision.
const STEP: u64 = 256;

/// Each series has fewer than 2^11 terms, and its error is multiplied by at most 2^5.
const GUARD_BITS: u64 = 24;

/// The constants at one precision.
pub(in crate::k2) struct Constants {
    bits: u64,
    pi: Integer,
    log_two: Integer,
    bernoulli: Vec<Integer>,
}

impl Constants {
    /// A table with `bits` binary places or more, up to [`MAX_BITS`].
    pub(in crate::k2) fn with(bits: u64) -> &'static Self {
        const TABLES: usize = (MAX_BITS / STEP) as usize + 1;
        static KNOWN: [OnceLock<Constants>; TABLES] = [const { OnceLock::new() }; TABLES];
        let steps = bits.div_ceil(STEP);
        KNOWN[steps as usize].get_or_init(|| Self::new(steps * STEP))
    }

    fn new(bits: u64) -> Self {
        let wide = bits + GUARD_BITS;
        // Machin's formula, and log 2 = 2 artanh(1 / 3).
        let pi = (odd_series(5, -1, wide) << 4u32) - (odd_series(239, -1, wide) << 2u32);
        Self {
            bits,
            pi: pi >> GUARD_BITS,
            log_two: odd_series(3, 1, wide) >> (GUARD_BITS - 1),
            bernoulli: bernoulli(bits),
        }
    }

    pub(in crate::k2) fn pi(&self, bits: u64) -> Integer {
        &self.pi >> (self.bits - bits)
    }

    pub(super) fn log_two(&self, bits: u64) -> Integer {
        &self.log_two >> (self.bits - bits)
    }

    /// 32^k B_2k / (2k + 1)! for k from 0 to `bits` / 4. None exceeds 1 in absolute value.
    pub(super) fn bernoulli(&self, bits: u64) -> Vec<Integer> {
        let terms = &self.bernoulli[..=(bits / 4) as usize];
        terms.iter().map(|c| c >> (self.bits - bits)).collect()
    }
}

/// The sum of sign^k / ((2k + 1) n^(2k + 1)), with an error below three units for each term.
fn odd_series(n: i32, sign: i32, bits: u64) -> Integer {
    let mut power = Integer::power_of_2(bits) / Integer::from(n);
    let (mut sum, mut odd) = (Integer::ZERO, 1u32);
    while power != 0 {
        sum += &power / Integer::from(odd);
        power /= Integer::from(sign * n * n);
        odd += 2;
    }
    sum
}

/// From the tangent numbers T_k, as B_2k = (-1)^(k - 1) 2k T_k / (4^k (4^k - 1)).
fn bernoulli(bits: u64) -> Vec<Integer> {
    let count = bits / 4;
    let mut tangent = vec![Natural::ONE; count as usize + 1];
    for k in 2..tangent.len() {
        tangent[k] = &tangent[k - 1] * Natural::from(k - 1);
    }
    for k in 2..tangent.len() {
        for j in k..tangent.len() {
            tangent[j] =
                &tangent[j - 1] * Natural::from(j - k) + &tangent[j] * Natural::from(j - k + 2);
        }
    }
    let (mut terms, mut factorial) = (vec![Integer::power_of_2(bits)], Natural::ONE);
    for k in 1..=count {
        factorial *= Natural::from(2 * k * (2 * k + 1));
        let numerator = (&tangent[k as usize] * Natural::from(2 * k)) << (bits + 3 * k);
        let size = numerator / (&factorial * (Natural::power_of_2(2 * k) - Natural::ONE));
        terms.push(Integer::from_sign_and_abs(k % 2 == 1, size));
    }
    terms
}
