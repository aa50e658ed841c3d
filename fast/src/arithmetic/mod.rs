//! Integers, residue rings, matrices and polynomials. Nothing here knows of number fields.

mod congruent_squares;
pub(crate) mod discrete_log;
mod ecm;
pub(crate) mod factor;
mod int;
pub(crate) mod jacobi;
mod matrix;
pub(crate) mod poly;
pub(crate) mod poly_factor;
mod primality;
pub(crate) mod ring;
pub(crate) mod sieve;
pub(crate) mod small_primes;
pub(crate) mod sorting;
pub(crate) mod unrolled;
pub(crate) mod vectors;

pub(crate) use int::Int;
pub(crate) use matrix::{Matrix, filled, zeros};

/// The nearest integer, without the library call that `f64::round` is on baseline x86-64.
/// Past 2^51 the result is an integer within a few units of `x`.
#[inline]
pub(crate) fn nearest(x: f64) -> f64 {
    const SHIFT: f64 = 1.5 * (1u64 << 52) as f64;
    (x + SHIFT) - SHIFT
}

/// The positions of the bits that are set, from the lowest.
#[inline]
pub(crate) fn set_bits(mut mask: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let position = (mask != 0).then_some(mask.trailing_zeros() as usize);
        mask &= mask.wrapping_sub(1);
        position
    })
}
