//! Dedekind's criterion, which is the first step of Round 2 in polynomial arithmetic.
//!
//! For a monic f and a prime p, let t be the product of the distinct factors of f modulo p, let h = f / t,
//! and let z be the greatest common divisor of t, h and (t h - f) / p. Then the multipliers of the
//! p-radical of Z[x] are Z[x] + (f / z) Z[x] / p. For a p above the degree h is gcd(f, f'), and with that h
//! they are an order for a composite p too, if Euclid's algorithm runs through.

use crate::arithmetic::poly::{self, Poly};
use crate::arithmetic::ring::{BigRing, Ring, WordRing, with_ring};
use crate::arithmetic::{Int, Matrix, poly_factor};
use malachite::base::num::arithmetic::traits::DivRound;
use malachite::base::rounding_modes::RoundingMode;

/// Up to this prime it is quickest to try every residue. Chosen on the workloads of degrees 3 to 7.
const SCAN_LIMIT: i64 = 64;

/// True only if the order of f is maximal at a prime that does not divide its leading coefficient.
/// Where z can have only linear factors, these come from the r with p^2 | f(r) and p | f'(r).
pub(super) fn is_plainly_maximal(f: &[Int], discriminant: &Int, prime: &Int) -> bool {
    let Int::Small(p @ ..SCAN_LIMIT) = *prime else {
        return false;
    };
    // A factor of z is a repeated one of f, and its degree counts twice in the discriminant.
    if f.len() > 4 && discriminant.divisible_by(&Int::Small(p.pow(4))) {
        return false;
    }
    let Some(ring) = WordRing::try_new(prime, 2) else {
        return false;
    };
    let f = poly::reduce(&ring, f);
    (0..p as u64).all(|r| {
        let (value, slope) = f.iter().rev().fold((0, 0), |(value, slope), c| {
            (
                ring.mul_add(&value, &r, c),
                ring.mul_add(&slope, &r, &value),
            )
        });
        value != 0 || !slope.is_multiple_of(p as u64)
    })
}

/// The enlargement of Z[x] by `numerator` Z[x] / `modulus`.
pub(super) struct Enlargement {
    pub(super) modulus: Int,
    /// A monic divisor of f modulo the modulus.
    pub(super) numerator: Vec<Int>,
}

/// The enlargement at a modulus, or a proper factor of that. One up to the degree must be a prime.
pub(super) fn enlargement(modulus: &Int, f: &[Int]) -> Result<Enlargement, Int> {
    if let Int::Small(prime) = *modulus
        && prime < f.len() as i64
    {
        let (field, rng) = (
            &WordRing::field(prime as u64),
            &mut fastrand::Rng::with_seed(0),
        );
        let mut h = poly::reduce(field, f);
        for (factor, _) in poly_factor::factor(field, h.clone(), 1, rng) {
            h = poly::div_rem(field, &h, &factor).0;
        }
        return with_repeated_part(field, f, h);
    }
    with_ring!(modulus, 1, |ring| {
        let slope = poly::reduce(ring, &crate::polynomial::derivative(f));
        with_repeated_part(ring, f, gcd(ring, poly::reduce(ring, f), slope)?)
    })
}

fn with_repeated_part<R: Ring>(ring: &R, f: &[Int], h: Poly<R>) -> Result<Enlargement, Int> {
    let (modulus, image) = (ring.prime(), poly::reduce(ring, f));
    let t = poly::div_rem(ring, &image, &h).0;
    let mut excess: Vec<Int> = f.iter().map(|c| -c).collect();
    let lifted = ring.lift_all(&h);
    for (i, a) in ring.lift_all(&t).iter().enumerate() {
        (excess[i..].iter_mut().zip(&lifted)).for_each(|(sum, b)| sum.add_mul(a, b));
    }
    excess.iter_mut().for_each(|c| *c = c.div_exact(&modulus));
    let z = gcd(ring, gcd(ring, t, h)?, poly::reduce(ring, &excess))?;
    Ok(Enlargement {
        modulus,
        numerator: ring.lift_all(&poly::div_rem(ring, &image, &z).0),
    })
}

/// The monic greatest common divisor of a monic `a` and `b`, or a proper factor of the modulus.
fn gcd<R: Ring>(ring: &R, mut a: Poly<R>, mut b: Poly<R>) -> Result<Poly<R>, Int> {
    while let Some(top) = b.last() {
        let inverse = ring
            .inverse(top)
            .ok_or_else(|| ring.lift(top).gcd(&ring.prime()))?;
        b.iter_mut().for_each(|c| *c = ring.mul(c, &inverse));
        a = poly::rem(ring, a, &b);
        std::mem::swap(&mut a, &mut b);
    }
    Ok(a)
}

/// The sum of an order and of enlargements, all of coprime indices over Z[x]. Row k of `basis` must have
/// degree k, as has row k of the result.
pub(super) fn merge(
    basis: &Matrix<Int>,
    denominator: &Int,
    enlargements: &[Enlargement],
) -> (Matrix<Int>, Int) {
    let n = basis.rows();
    let whole = enlargements
        .iter()
        .fold(denominator.clone(), |product, step| {
            &product * &step.modulus
        });
    let mut merged = Matrix::zero(n, n);
    for k in 0..n {
        // The row is a monic polynomial over `divisor`, and matters only modulo that.
        let top = &basis[(k, k)];
        let mut divisor = denominator.div_exact(top);
        let ring = BigRing::new(divisor.magnitude(), 1);
        let mut lower: Vec<Int> = basis.row(k)[..k]
            .iter()
            .map(|c| ring.reduce(&c.div_exact(top)).into())
            .collect();
        for step in enlargements {
            if let Some(shift) = (k + 1).checked_sub(step.numerator.len()) {
                let shifted = std::iter::repeat_n(&Int::ZERO, shift).chain(&step.numerator);
                chinese_remainder(&mut lower, &mut divisor, shifted, &step.modulus);
            }
        }
        let scale = whole.div_exact(&divisor);
        (merged.row_mut(k).iter_mut().zip(&lower)).for_each(|(entry, c)| *entry = c * &scale);
        merged[(k, k)] = scale;
    }
    shorten(&mut merged);
    (merged, whole)
}

/// Reduces each entry of a triangular basis by the diagonal. Then small elements have small coordinates.
fn shorten(basis: &mut Matrix<Int>) {
    for k in 1..basis.rows() {
        for j in (0..k).rev() {
            let (row, earlier) = basis.row_pair(k, j);
            let quotient = (&*row[j].integer())
                .div_round(&*earlier[j].integer(), RoundingMode::Nearest)
                .0;
            let factor = Int::from(-quotient);
            (row.iter_mut().zip(earlier)).for_each(|(x, y)| x.add_mul(&factor, y));
        }
    }
}

/// Makes `values` congruent to `others` modulo `other` too, and multiplies their modulus by that.
fn chinese_remainder<'a>(
    values: &mut [Int],
    modulus: &mut Int,
    others: impl Iterator<Item = &'a Int>,
    other: &Int,
) {
    let ring = BigRing::new(other.magnitude(), 1);
    let inverse = ring.inverse(&ring.reduce(modulus)).unwrap_or_default();
    for (value, wanted) in values.iter_mut().zip(others) {
        let digit = ring.mul(&ring.reduce(&(wanted - value)), &inverse);
        value.add_mul(modulus, &digit.into());
    }
    *modulus = &*modulus * other;
}
