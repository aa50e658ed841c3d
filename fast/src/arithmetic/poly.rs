//! Polynomials over Z/p^k: lists of coefficients, constant term first, with no zero at the top.

use super::Int;
use super::ring::{Ring, power};
use smallvec::{SmallVec, smallvec};

/// A polynomial over the ring `R`. Zero is the empty list. With 15 words, moving one needs no call.
pub(crate) type Poly<R> = SmallVec<[<R as Ring>::Element; 15]>;

#[inline]
pub(super) fn trimmed<R: Ring>(ring: &R, mut a: Poly<R>) -> Poly<R> {
    while a.last().is_some_and(|top| ring.is_zero(top)) {
        a.pop();
    }
    a
}

pub(crate) fn reduce<R: Ring>(ring: &R, coefficients: &[Int]) -> Poly<R> {
    let mut a: Poly<R> = match coefficients.len() {
        length @ ..=15 => SmallVec::from_buf_and_len(std::array::from_fn(|_| ring.zero()), length),
        length => smallvec![ring.zero(); length],
    };
    (a.iter_mut().zip(coefficients)).for_each(|(residue, c)| *residue = ring.reduce(c));
    trimmed(ring, a)
}

pub(crate) fn random<R: Ring>(ring: &R, length: usize, rng: &mut fastrand::Rng) -> Poly<R> {
    trimmed(ring, (0..length).map(|_| ring.random(rng)).collect())
}

/// `a + factor * b`.
pub(crate) fn add_scaled<R: Ring>(
    ring: &R,
    a: &[R::Element],
    factor: i64,
    b: &[R::Element],
) -> Poly<R> {
    let mut sum: Poly<R> = a.into();
    sum.resize(a.len().max(b.len()), ring.zero());
    ring.add_multiple(&mut sum, &ring.small(factor), b);
    trimmed(ring, sum)
}

pub(crate) fn mul<R: Ring>(ring: &R, a: &[R::Element], b: &[R::Element]) -> Poly<R> {
    let mut product: Poly<R> = smallvec![ring.zero(); a.len() + b.len()];
    for (shift, factor) in a.iter().enumerate() {
        ring.add_multiple(&mut product[shift..], factor, b);
    }
    trimmed(ring, product)
}

/// The monic associate, if the leading coefficient is a unit; else the polynomial itself.
pub(crate) fn monic<R: Ring>(ring: &R, mut a: Poly<R>) -> Poly<R> {
    if let Some(inverse) = a.last().and_then(|top| ring.inverse(top)) {
        a.iter_mut().for_each(|c| *c = ring.mul(c, &inverse));
    }
    a
}

/// Divides in place by a monic polynomial of degree d, leaving the remainder in the first d places
/// and the quotient after them.
pub(super) fn divide_in_place<R: Ring>(ring: &R, a: &mut [R::Element], divisor: &[R::Element]) {
    let degree = divisor.len() - 1;
    for top in (degree..a.len()).rev() {
        let factor = ring.neg(&a[top]);
        ring.add_multiple(&mut a[top - degree..top], &factor, divisor);
    }
}

/// The quotient and the remainder by a monic polynomial.
pub(crate) fn div_rem<R: Ring>(
    ring: &R,
    a: &[R::Element],
    divisor: &[R::Element],
) -> (Poly<R>, Poly<R>) {
    let mut a: Poly<R> = a.into();
    divide_in_place(ring, &mut a, divisor);
    let quotient = a.drain(a.len().min(divisor.len() - 1)..).collect();
    (quotient, trimmed(ring, a))
}

/// The remainder by a monic polynomial.
pub(crate) fn rem<R: Ring>(ring: &R, mut a: Poly<R>, divisor: &[R::Element]) -> Poly<R> {
    divide_in_place(ring, &mut a, divisor);
    a.truncate(divisor.len() - 1);
    trimmed(ring, a)
}

pub(crate) fn mul_mod<R: Ring>(
    ring: &R,
    a: &[R::Element],
    b: &[R::Element],
    modulus: &[R::Element],
) -> Poly<R> {
    rem(ring, mul(ring, a, b), modulus)
}

pub(crate) fn pow_mod<R: Ring>(
    ring: &R,
    base: &Poly<R>,
    exponent: u64,
    modulus: &[R::Element],
) -> Poly<R> {
    power(base, &exponent.into(), |a, b| mul_mod(ring, b, a, modulus))
        .unwrap_or_else(|| smallvec![ring.one()])
}

/// The monic greatest common divisor, over a field.
pub(crate) fn gcd<R: Ring>(field: &R, mut a: Poly<R>, mut b: Poly<R>) -> Poly<R> {
    while !b.is_empty() {
        b = monic(field, b);
        a = rem(field, a, &b);
        std::mem::swap(&mut a, &mut b);
    }
    monic(field, a)
}

/// The inverse of `a` modulo a monic polynomial that is prime to it, over a field.
pub(crate) fn inverse_mod<R: Ring>(field: &R, a: &[R::Element], modulus: &[R::Element]) -> Poly<R> {
    // Each pair (r, s) has r = s a modulo the modulus.
    let mut old: (Poly<R>, Poly<R>) = (modulus.into(), smallvec![]);
    let mut new: (Poly<R>, Poly<R>) = (rem(field, a.into(), modulus), smallvec![field.one()]);
    while let Some(scale) = new.0.last().and_then(|top| field.inverse(top)) {
        let scale = [scale];
        new = (mul(field, &scale, &new.0), mul(field, &scale, &new.1));
        let (quotient, remainder) = div_rem(field, &old.0, &new.0);
        let next = (
            remainder,
            add_scaled(field, &old.1, -1, &mul(field, &quotient, &new.1)),
        );
        old = std::mem::replace(&mut new, next);
    }
    old.1
}
