//! Z/2^64, which is the machine's own arithmetic.

use super::{Ring, combine_by_columns, combine_by_rows};
use crate::arithmetic::Int;
use crate::arithmetic::unrolled::by_degree;
use malachite::base::num::conversion::traits::WrappingFrom;

/// The ring Z/2^64.
pub(crate) struct WrappingRing;

/// The inverse of an odd number modulo 2^64.
#[inline]
pub(crate) const fn odd_inverse(a: u64) -> u64 {
    // 3a xor 2 is right to 5 bits, and each of Newton's steps doubles that.
    let mut inverse = a.wrapping_mul(3) ^ 2;
    let mut step = 0;
    while step < 4 {
        inverse = inverse.wrapping_mul(2u64.wrapping_sub(a.wrapping_mul(inverse)));
        step += 1;
    }
    inverse
}

impl WrappingRing {
    #[inline(never)]
    fn combine_as<const N: usize>(&self, target: &mut [u64], weights: &[u64], rows: &[u64]) {
        match N {
            0 => combine_by_rows(self, target, weights, rows),
            // The compiler would use vector instructions, which have no product of words.
            _ => combine_by_columns::<N>(target, weights, rows, std::hint::black_box),
        }
    }
}

impl Ring for WrappingRing {
    type Element = u64;

    fn prime(&self) -> Int {
        Int::Small(2)
    }

    fn digits(&self) -> u32 {
        64
    }

    #[inline]
    fn small(&self, value: i64) -> u64 {
        value as u64
    }

    #[inline]
    fn reduce(&self, value: &Int) -> u64 {
        match value {
            Int::Small(small) => *small as u64,
            Int::Big(big) => u64::wrapping_from(&**big),
        }
    }

    fn lift(&self, a: &u64) -> Int {
        (*a).into()
    }

    #[inline]
    fn is_zero(&self, a: &u64) -> bool {
        *a == 0
    }

    #[inline]
    fn add(&self, a: &u64, b: &u64) -> u64 {
        a.wrapping_add(*b)
    }

    #[inline]
    fn sub(&self, a: &u64, b: &u64) -> u64 {
        a.wrapping_sub(*b)
    }

    #[inline]
    fn mul_add(&self, a: &u64, b: &u64, c: &u64) -> u64 {
        a.wrapping_mul(*b).wrapping_add(*c)
    }

    #[inline(never)]
    fn combine(&self, target: &mut [u64], weights: &[u64], rows: &[u64]) {
        by_degree!(weights.len(), self.combine_as(target, weights, rows));
    }

    #[inline]
    fn inverse(&self, a: &u64) -> Option<u64> {
        (a & 1 == 1).then(|| odd_inverse(*a))
    }

    #[inline]
    fn valuation(&self, a: &u64) -> u32 {
        a.trailing_zeros()
    }

    #[inline]
    fn shift_down(&self, a: &u64, shift: u32) -> u64 {
        a.unbounded_shr(shift)
    }

    fn random(&self, rng: &mut fastrand::Rng) -> u64 {
        rng.u64(..)
    }
}
