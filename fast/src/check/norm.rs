//! Norms modulo the prime 2^61 - 1, as resultants.
//!
//! If f has degree n and leading coefficient a, then g(x) / d has the norm Res(f, g) / (a^(n-1) d^n),
//! where g is taken to have degree n - 1.

use crate::arithmetic::Matrix;
use crate::arithmetic::ring::{Ring, WordRing};
use crate::arithmetic::unrolled::{by_degree, known};
use crate::order::Field;
use crate::polynomial::MAX_DEGREE;

const MODULUS: u64 = (1 << 61) - 1;

/// The least residue of a value below 2^124.
#[inline(always)]
fn reduce(value: u128) -> u64 {
    // Since 2^61 = 1, the sum is below 2^61 + 2^63, and then below 2^61 + 5.
    let sum = (value as u64 & MODULUS) + (value >> 61) as u64;
    let sum = (sum & MODULUS) + (sum >> 61);
    sum.min(sum.wrapping_sub(MODULUS))
}

/// The product of two numbers below 2^62.
#[inline(always)]
pub(super) fn multiply(a: u64, b: u64) -> u64 {
    reduce(u128::from(a) * u128::from(b))
}

/// The polynomial and the order's basis modulo the prime.
pub(super) struct NormResidue {
    polynomial: Vec<u64>,
    /// Entry (k, a) is the coefficient of x^k in the numerator of w_a.
    basis: Matrix<u64>,
    /// a^(n-1) d^n.
    scale: u64,
}

impl NormResidue {
    pub(super) fn new(field: &Field) -> Self {
        let (n, order) = (field.degree(), &field.order);
        let ring = const { WordRing::field(MODULUS) };
        let polynomial = ring.reduce_all(&field.polynomial.coefficients);
        let denominator = ring.reduce(&order.denominator);
        let both = multiply(polynomial[n], denominator);
        Self {
            basis: Matrix::from_fn(n, n, |k, a| ring.reduce(&order.basis[(a, k)])),
            scale: (1..n).fold(denominator, |scale, _| multiply(scale, both)),
            polynomial,
        }
    }

    /// False if the prime divides a denominator, so that resultants say nothing of norms.
    pub(super) fn is_faithful(&self) -> bool {
        self.scale != 0
    }

    /// Whether the norm is minus `claimed` or plus it, modulo the prime; `None` if it is neither.
    pub(super) fn sign_against(&self, element: &[i64], claimed: u64) -> Option<bool> {
        let (numerator, denominator) = by_degree!(element.len(), self.resultant(element));
        let expected = multiply(multiply(claimed, self.scale), denominator);
        let negative = numerator + expected == MODULUS;
        (expected != 0 && (negative || numerator == expected)).then_some(negative)
    }

    /// Res(f, g) as a fraction, by Euclid's algorithm without division.
    fn resultant<const N: usize>(&self, element: &[i64]) -> (u64, u64) {
        let n = known::<N>(element.len());
        let (mut small, mut large);
        let room: &mut [u64] = if N == 0 {
            large = [0; 2 * (MAX_DEGREE + 1)];
            &mut large
        } else {
            small = [[0; 4]; N];
            small.as_flattened_mut()
        };
        let (mut a, mut b) = room.split_at_mut(n + 1);
        a[..=n].copy_from_slice(&self.polynomial);
        for (k, coefficient) in b[..n].iter_mut().enumerate() {
            *coefficient = evaluate(&self.basis.entries()[k * n..][..n], &element[..n]);
        }
        // The resultant is that of a and b, taken with the degrees m and k, times this fraction,
        // over `pending` to the power k - 1 while k > 0.
        let (mut m, mut k) = (n, n - 1);
        let (mut numerator, mut denominator, mut pending) = (1, 1, 1);
        let mut negated = false;
        while k > 0 {
            if b[k] != 0 {
                while m >= k {
                    // Clearing the top of a multiplies the resultant by (-1)^k b_k^(k-1).
                    let (scale, factor) = (u128::from(b[k]), u128::from(MODULUS - a[m]));
                    let (low, high) = a[..m].split_at_mut(m - k);
                    low.iter_mut().for_each(|x| *x = multiply(*x, b[k]));
                    for (x, &y) in high.iter_mut().zip(b.iter()) {
                        *x = reduce(scale * u128::from(*x) + factor * u128::from(y));
                    }
                    pending = multiply(pending, b[k]);
                    negated ^= k % 2 == 1;
                    m -= 1;
                }
                // Now m = k - 1, and as m k is even the exchange keeps the sign.
                std::mem::swap(&mut a, &mut b);
                m = k;
            } else {
                numerator = multiply(numerator, a[m]);
            }
            k -= 1;
            if k > 0 {
                denominator = multiply(denominator, pending);
            }
        }
        let numerator = (0..m).fold(numerator, |product, _| multiply(product, b[0]));
        let sign = if negated { MODULUS - 1 } else { 1 };
        (multiply(numerator, sign), denominator)
    }
}

/// The value of a linear form with at most 128 coefficients.
#[inline(always)]
fn evaluate(form: &[u64], element: &[i64]) -> u64 {
    // Seven terms are below 2^127 in absolute value, and after one folding below 2^66.
    let mut sum: i128 = 0;
    for (form, element) in form.chunks(7).zip(element.chunks(7)) {
        let mut part: i128 = 0;
        for (&a, &x) in form.iter().zip(element) {
            part += i128::from(a as i64) * i128::from(x);
        }
        sum += (part & i128::from(MODULUS)) + (part >> 61);
    }
    reduce((sum + (i128::from(MODULUS) << 10)) as u128)
}
