//! The residue field of the prime under test.

use super::norm;
use crate::arithmetic::factor::factor_word;
use crate::arithmetic::ring::Ring;
use crate::order::{Order, Quotient};
use crate::primes::PrimeIdeal;
use smallvec::SmallVec;

/// A product of powers of integers that are prime to the ideal. The exponents hold modulo N - 1.
pub(super) type Product<'a> = SmallVec<[(&'a [i64], u64); 1]>;

/// Whether the residues of the products generate a group whose order is a multiple of `size`.
pub(super) fn generate<'a>(
    order: &Order,
    prime: &PrimeIdeal,
    size: u64,
    products: &mut dyn Iterator<Item = Product<'a>>,
) -> bool {
    let units = norm(prime) - 1;
    if !units.is_multiple_of(size) {
        return false;
    }
    // The order of x is a multiple of q^e unless this power of x is 1.
    let exponent = |(q, e): (u64, u32)| {
        let mut exponent = units;
        while exponent.is_multiple_of(q.pow(e)) {
            exponent /= q;
        }
        exponent
    };
    let mut open: SmallVec<[u64; 8]> = factor_word(size).into_iter().map(exponent).collect();
    let field = &prime.field;
    let quotient = (prime.degree > 1).then(|| Quotient::new(order, field));
    while !open.is_empty() {
        let Some(product) = products.next() else {
            return false;
        };
        if let Some(quotient) = &quotient {
            let value = product
                .iter()
                .fold(quotient.basis_element(0), |value, (x, e)| {
                    let base = x.iter().map(|&x| field.small(x)).collect();
                    quotient.multiply(&value, &quotient.pow(&base, &(*e).into()))
                });
            open.retain(|exponent| {
                let power = quotient.pow(&value, &(*exponent).into());
                let mut forms = prime.forms.chunks(order.degree);
                forms.all(|form| field.dot(form, &power) == form[0])
            });
        } else {
            let value = product.iter().fold(1, |value, (x, e)| {
                field.mul(&value, &field.pow(&field.evaluate(&prime.forms, x), *e))
            });
            open.retain(|exponent| field.pow(&value, *exponent) == 1);
        }
    }
    true
}

/// Numbers the residues modulo a prime up to sign. Two elements get one number exactly when their sum
/// or their difference lies in the prime, and the numbers are below its norm.
pub(super) enum Numbering<'a> {
    /// In degree 1: for each element of the order's basis, 2^64 times its residue over the norm.
    Fractions(SmallVec<[u64; 8]>, u64),
    /// In any degree, more slowly.
    Digits(&'a PrimeIdeal),
}

impl<'a> Numbering<'a> {
    /// For elements whose coordinates have absolute values of sum at most `weight`.
    pub(super) fn new(prime: &'a PrimeIdeal, weight: u64) -> Self {
        let p = prime.prime();
        if prime.degree > 1 || p >= 1 << 30 || weight.saturating_mul(p) >= 1 << 61 {
            return Self::Digits(prime);
        }
        let fraction = |&residue: &u64| ((u128::from(residue) << 64) / u128::from(p)) as u64;
        Self::Fractions(prime.forms.iter().map(fraction).collect(), p)
    }

    #[inline(always)]
    pub(super) fn of(&self, element: &[i64]) -> u32 {
        match self {
            Self::Fractions(fractions, p) => by_fractions(fractions, *p, element),
            Self::Digits(prime) => {
                let [plus, minus] = prime.residue_and_opposite(element);
                plus.min(minus) as u32
            }
        }
    }
}

/// The sum is 2^64 times the balanced residue over p, off by less than the weight. That and the 31
/// dropped bits each move the residue by less than 1/8, so rounding gives it exactly.
#[inline(always)]
pub(super) fn by_fractions(fractions: &[u64], p: u64, element: &[i64]) -> u32 {
    let terms = fractions.iter().zip(element);
    let sum = terms.fold(0i64, |sum, (&fraction, &x)| {
        sum.wrapping_add(x.wrapping_mul(fraction as i64))
    });
    (((sum.unsigned_abs() >> 31) * p + (1 << 32)) >> 33) as u32
}

/// The sum of the absolute values of an element's coordinates.
pub(super) fn weight(element: &[i64]) -> u64 {
    (element.iter()).fold(0, |sum: u64, x| sum.saturating_add(x.unsigned_abs()))
}

/// A set of the numbers of residues.
#[derive(Default)]
pub(super) struct Marks(Vec<u64>);

impl Marks {
    /// Empties the set, and makes room for the residues of a prime.
    pub(super) fn reset(&mut self, prime: &PrimeIdeal) {
        let largest = norm(prime) / if prime.degree == 1 { 2 } else { 1 };
        self.0.clear();
        self.0.resize(largest as usize / 64 + 1, 0);
    }

    #[inline(always)]
    pub(super) fn contains(&self, number: u32) -> bool {
        self.0[number as usize / 64] >> (number % 64) & 1 == 1
    }

    #[inline(always)]
    pub(super) fn insert(&mut self, number: u32) {
        self.0[number as usize / 64] |= 1 << (number % 64);
    }
}
