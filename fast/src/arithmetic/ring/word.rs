//! Z/p^k for a modulus below 2^63.

use super::{Ring, WrappingRing, combine_by_columns, combine_by_rows};
use crate::arithmetic::Int;
use crate::arithmetic::unrolled::{by_degree, known};
use crate::arithmetic::vectors::Vectors;
use malachite::Integer;
use malachite::base::num::arithmetic::traits::{Mod, ModInverse};
use malachite::base::num::conversion::traits::WrappingFrom;

/// Up to this many words Horner's rule beats a division, which allocates.
const HORNER_LIMBS: u64 = 8;

/// From this length on, a row repays the choice of vector instructions.
const VECTOR_LENGTH: usize = 16;

/// The ring Z/p^k in one word. Moduli up to 2^32 need no division.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct WordRing {
    prime: u64,
    digits: u32,
    modulus: u64,
    /// floor((2^64 - 1) / modulus), for Barrett's reduction.
    reciprocal: u64,
}

impl WordRing {
    /// The field with `prime` elements; `prime` is below 2^63.
    #[inline]
    pub(crate) const fn field(prime: u64) -> Self {
        Self {
            prime,
            digits: 1,
            modulus: prime,
            reciprocal: u64::MAX / prime,
        }
    }

    /// The ring Z/p^k, if its modulus is below 2^63.
    #[inline]
    pub(crate) fn try_new(prime: &Int, digits: u32) -> Option<Self> {
        let Int::Small(prime) = *prime else {
            return None;
        };
        let modulus = prime.checked_pow(digits)? as u64;
        Some(Self {
            prime: prime as u64,
            digits,
            modulus,
            reciprocal: u64::MAX / modulus,
        })
    }

    #[inline]
    pub(crate) fn modulus(&self) -> u64 {
        self.modulus
    }

    /// Any word modulo the modulus.
    #[inline]
    pub(crate) fn word(&self, value: u64) -> u64 {
        // The estimated quotient falls short by at most 1.
        let quotient = ((u128::from(value) * u128::from(self.reciprocal)) >> 64) as u64;
        self.fold(value - quotient * self.modulus)
    }

    /// The value of a linear form on a vector of integers.
    #[inline(never)]
    pub(crate) fn evaluate(&self, form: &[u64], vector: &[i64]) -> u64 {
        by_degree!(vector.len(), self.evaluate_apart(form, vector))
    }

    /// In a function of its own, a short sum saves no registers.
    #[inline(never)]
    fn evaluate_apart<const N: usize>(&self, form: &[u64], vector: &[i64]) -> u64 {
        self.evaluate_as::<N>(form, vector)
    }

    /// Writes the values of some forms, which stand one after another. The coefficients of the forms may be
    /// any signed words if those of the vector are residues.
    #[inline(never)]
    pub(crate) fn evaluate_each(&self, values: &mut [i64], forms: &[u64], vector: &[i64]) {
        by_degree!(vector.len(), self.evaluate_each_as(values, forms, vector))
    }

    #[inline(never)]
    fn evaluate_each_as<const N: usize>(&self, values: &mut [i64], forms: &[u64], vector: &[i64]) {
        let forms = forms.chunks_exact(known::<N>(vector.len()));
        for (value, form) in values.iter_mut().zip(forms) {
            *value = self.evaluate_as::<N>(form, vector) as i64;
        }
    }

    /// The same, inside a function that is called through [`by_degree`].
    #[inline(always)]
    pub(crate) fn evaluate_as<const N: usize>(&self, form: &[u64], vector: &[i64]) -> u64 {
        let n = known::<N>(vector.len());
        let (form, vector) = (&form[..n], &vector[..n]);
        if self.modulus <= 1 << 32 {
            // Each term is below 2^95.
            let mut sum = 0;
            for k in 0..n {
                sum += i128::from(form[k] as i64) * i128::from(vector[k]);
            }
            return i64::try_from(sum)
                .map_or_else(|_| self.double_word(sum), |sum| self.small(sum));
        }
        self.evaluate_widely(form, vector)
    }

    #[inline(never)]
    fn double_word(&self, value: i128) -> u64 {
        value.rem_euclid(self.modulus.into()) as u64
    }

    /// The same for any modulus. A term is at most 2^126, so a reduced sum has room for one.
    #[inline(never)]
    fn evaluate_widely(&self, form: &[u64], vector: &[i64]) -> u64 {
        let modulus = i128::from(self.modulus);
        let sum = form.iter().zip(vector).fold(0i128, |sum, (a, x)| {
            let term = i128::from(*a as i64) * i128::from(*x);
            sum.checked_add(term)
                .unwrap_or_else(|| sum % modulus + term)
        });
        self.double_word(sum)
    }

    /// [`Ring::add_multiple`] on vectors, by Shoup's multiplication, for a modulus below 2^31.
    #[inline(never)]
    fn add_long_multiple(&self, target: &mut [u64], factor: u64, source: &[u64]) {
        let wide = |a: u32, b: u32| u64::from(a) * u64::from(b);
        let (ratio, modulus) = (((factor << 32) / self.modulus) as u32, self.modulus as u32);
        let fold = |value: u32| value.min(value.wrapping_sub(modulus));
        Vectors::best().run(
            #[inline(always)]
            || {
                for (x, &y) in target.iter_mut().zip(source) {
                    // The quotient falls short by at most 1.
                    let quotient = (wide(ratio, y as u32) >> 32) as u32;
                    let product = wide(factor as u32, y as u32) - wide(quotient, modulus);
                    *x = fold(fold(product as u32) + *x as u32).into();
                }
            },
        );
    }

    #[inline(never)]
    fn combine_as<const N: usize>(&self, target: &mut [u64], weights: &[u64], rows: &[u64]) {
        match N {
            0 => combine_by_rows(self, target, weights, rows),
            _ => combine_by_columns::<N>(target, weights, rows, |sum| self.word(sum)),
        }
    }

    /// [`Ring::combine`] on vectors, for sums that fit a word.
    #[inline(never)]
    fn combine_long_rows(&self, target: &mut [u64], weights: &[u64], rows: &[u64]) {
        let (ring, width) = (*self, target.len());
        target.fill(0);
        Vectors::best().run(
            #[inline(always)]
            || {
                for (i, &weight) in weights
                    .iter()
                    .enumerate()
                    .filter(|(_, weight)| **weight != 0)
                {
                    for (sum, &term) in target.iter_mut().zip(&rows[i * width..]) {
                        *sum += u64::from(weight as u32) * u64::from(term as u32);
                    }
                }
                match ring.prime {
                    2 => target.iter_mut().for_each(|sum| *sum &= ring.modulus - 1),
                    _ => target.iter_mut().for_each(|sum| *sum = ring.word(*sum)),
                }
            },
        );
    }

    /// Reduces a value below twice the modulus.
    #[inline]
    fn fold(&self, value: u64) -> u64 {
        value.min(value.wrapping_sub(self.modulus))
    }

    #[inline(never)]
    fn reduce_big(&self, value: &Integer) -> u64 {
        if self.modulus > 1 << 32 || value.unsigned_abs_ref().limb_count() > HORNER_LIMBS {
            return u64::wrapping_from(&value.mod_op(Integer::from(self.modulus)));
        }
        let wrap = self.fold(self.word(u64::MAX) + 1);
        let limbs = value.unsigned_abs_ref().limbs().rev();
        let size = limbs.fold(0, |high, limb| self.word(high * wrap + self.word(limb)));
        if *value < 0 { self.neg(&size) } else { size }
    }
}

impl Ring for WordRing {
    type Element = u64;

    fn prime(&self) -> Int {
        Int::Small(self.prime as i64)
    }

    fn digits(&self) -> u32 {
        self.digits
    }

    #[inline]
    fn zero(&self) -> u64 {
        0
    }

    #[inline]
    fn one(&self) -> u64 {
        1
    }

    #[inline]
    fn small(&self, value: i64) -> u64 {
        // For a negative value, !value = -value - 1.
        let mask = (value >> 63) as u64;
        (self.word(value as u64 ^ mask) ^ mask).wrapping_add(self.modulus & mask)
    }

    #[inline]
    fn reduce(&self, value: &Int) -> u64 {
        match value {
            Int::Small(small) => self.small(*small),
            Int::Big(big) => self.reduce_big(big),
        }
    }

    fn reduce_all(&self, values: &[Int]) -> Vec<u64> {
        let (ring, mask) = (*self, self.modulus - 1);
        let low_bits = |value: &Int| WrappingRing.reduce(value) & mask;
        match self.prime {
            2 => values.iter().map(low_bits).collect(),
            _ => values.iter().map(|value| ring.reduce(value)).collect(),
        }
    }

    #[inline]
    fn lift(&self, a: &u64) -> Int {
        Int::Small(*a as i64)
    }

    #[inline]
    fn is_zero(&self, a: &u64) -> bool {
        *a == 0
    }

    #[inline]
    fn add(&self, a: &u64, b: &u64) -> u64 {
        self.fold(a + b)
    }

    #[inline]
    fn sub(&self, a: &u64, b: &u64) -> u64 {
        self.fold(a + (self.modulus - b))
    }

    #[inline]
    fn mul_add(&self, a: &u64, b: &u64, c: &u64) -> u64 {
        if self.modulus <= 1 << 32 {
            // At most (m - 1)^2 + (m - 1) < 2^64.
            self.word(a * b + c)
        } else {
            ((u128::from(*a) * u128::from(*b) + u128::from(*c)) % u128::from(self.modulus)) as u64
        }
    }

    #[inline]
    fn add_multiple(&self, target: &mut [u64], factor: &u64, source: &[u64]) {
        if *factor == 0 {
        } else if target.len().min(source.len()) >= VECTOR_LENGTH && self.modulus < 1 << 31 {
            self.add_long_multiple(target, *factor, source);
        } else {
            for (x, y) in target.iter_mut().zip(source) {
                *x = self.mul_add(factor, y, x);
            }
        }
    }

    #[inline(never)]
    fn combine(&self, target: &mut [u64], weights: &[u64], rows: &[u64]) {
        if self.modulus > 1 << 30 {
            combine_by_rows(self, target, weights, rows);
        } else if target.len() >= VECTOR_LENGTH && self.modulus < 1 << 24 && weights.len() < 1 << 16
        {
            self.combine_long_rows(target, weights, rows);
        } else {
            // A sum of up to seven products is below 2^63.
            by_degree!(weights.len(), self.combine_as(target, weights, rows));
        }
    }

    #[inline]
    fn dot(&self, a: &[u64], b: &[u64]) -> u64 {
        let terms = a.iter().zip(b);
        if self.modulus > 1 << 32 {
            return terms.fold(0, |sum, (x, y)| self.mul_add(x, y, &sum));
        }
        let sum: u128 = terms.map(|(x, y)| u128::from(x * y)).sum();
        u64::try_from(sum).map_or_else(
            |_| (sum % u128::from(self.modulus)) as u64,
            |sum| self.word(sum),
        )
    }

    #[inline]
    fn inverse(&self, a: &u64) -> Option<u64> {
        match *a {
            0 => None,
            a if a == 1 || a == self.modulus - 1 => Some(a),
            a => a.mod_inverse(self.modulus),
        }
    }

    #[inline]
    fn valuation(&self, a: &u64) -> u32 {
        if *a == 0 {
            return self.digits;
        }
        let (mut rest, mut exponent) = (*a, 0);
        while self.digits > 1 && rest % self.prime == 0 {
            rest /= self.prime;
            exponent += 1;
        }
        exponent
    }

    #[inline]
    fn shift_down(&self, a: &u64, shift: u32) -> u64 {
        if shift == 0 {
            *a
        } else {
            self.prime.checked_pow(shift).map_or(0, |power| a / power)
        }
    }

    fn random(&self, rng: &mut fastrand::Rng) -> u64 {
        rng.u64(..self.modulus)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn long_rows_agree_with_one_product_at_a_time() {
        let mut rng = fastrand::Rng::with_seed(1);
        for prime in [
            2,
            257,
            (1 << 31) - 1,
            (1 << 31) + 11,
            4_294_967_291,
            4_294_967_311,
        ] {
            let ring = WordRing::field(prime);
            let mut entry = || {
                if rng.bool() {
                    prime - 1
                } else {
                    ring.random(&mut rng)
                }
            };
            let (a, b): (Vec<u64>, Vec<u64>) = (0..2 * VECTOR_LENGTH + 3)
                .map(|_| (entry(), entry()))
                .unzip();
            let pairs = || a.iter().zip(&b);
            assert_eq!(
                ring.dot(&a, &b),
                pairs().fold(0, |sum, (x, y)| ring.mul_add(x, y, &sum))
            );
            for factor in &a {
                let mut sums = a.clone();
                ring.add_multiple(&mut sums, factor, &b);
                assert!(
                    sums.into_iter()
                        .eq(pairs().map(|(x, y)| ring.mul_add(factor, y, x)))
                );
            }
        }
    }

    #[test]
    fn a_linear_form_agrees_with_malachite_where_its_sum_passes_128_bits() {
        for prime in [4_294_967_291, 4_294_967_311, (1 << 63) - 25] {
            for entry in [5, i64::MAX, i64::MIN] {
                let sum = Integer::from(9) * Integer::from(prime - 2) * Integer::from(entry);
                let found = WordRing::field(prime).evaluate(&[prime - 2; 9], &[entry; 9]);
                assert_eq!(found, sum.mod_op(Integer::from(prime)));
            }
        }
    }
}
