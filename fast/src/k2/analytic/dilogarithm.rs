//! The Bloch-Wigner dilogarithm B(x) = Im Li_2(x) + arg(1 - x) log |x|, in fixed point.

use super::constants::Constants;
use super::fixed_point::Complex;
use crate::Error;
use crate::lattice::float_lll::unscaled;
use malachite::Integer;
use malachite::base::num::arithmetic::traits::Square;
use malachite::base::num::basic::traits::Zero;

/// If each part of each of the three logarithms is within e units, and e is at least 1 more than the
/// number of half turns in the three, [`Dilogarithm::of_triple`] is within this many times e.
///
/// The parts of u then err by 2 e, and by 2 e more for the multiple of pi. The series has slope
/// below 3 and adds fewer than 16 units, and log |x| is below 200 in absolute value.
pub(in crate::k2) const ERROR_FACTOR: f64 = 1024.0;

/// The dilogarithm at one precision.
pub(in crate::k2) struct Dilogarithm {
    bits: u64,
    pi: Integer,
    coefficients: Vec<Integer>,
}

impl Dilogarithm {
    pub(in crate::k2) fn new(bits: u64) -> Self {
        let constants = Constants::with(bits);
        Self {
            bits,
            pi: constants.pi(bits),
            coefficients: constants.bernoulli(bits),
        }
    }

    /// B(-a / c), from logarithms of three numbers with a + b + c = 0.
    ///
    /// An exchange of two of them changes the sign. So let |a| <= |b| <= |c|; then
    /// u = -log(1 - x) = -log(-b / c) has absolute value at most pi / 3.
    pub(in crate::k2) fn of_triple(&self, mut logarithms: [&Complex; 3]) -> Result<Integer, Error> {
        let mut negated = false;
        for i in [0, 1, 0] {
            if logarithms[i].re > logarithms[i + 1].re {
                logarithms.swap(i, i + 1);
                negated = !negated;
            }
        }
        let [a, b, c] = logarithms;
        let u = Complex {
            re: &c.re - &b.re,
            im: &c.im - &b.im + &self.pi,
        };
        let u = u.principal(self.bits);
        let log_modulus = &a.re - &c.re;
        let size = unscaled(&u.re, self.bits).hypot(unscaled(&u.im, self.bits));
        if size > 1.1 || unscaled(&log_modulus, self.bits) < -200.0 {
            return Err(Error::FailedCheck("three logarithms make no triangle"));
        }
        let value = self.series(&u, size) - ((log_modulus * &u.im) >> self.bits);
        Ok(if negated { -value } else { value })
    }

    /// The imaginary part of Li_2(x) = -u^2 / 4 + u sum B_2k u^2k / (2k + 1)!.
    ///
    /// The sum is a polynomial in t = u^2 / 32, with |t| < 1 / 26 and real coefficients of size at
    /// most 1. Its remainder modulo (X - t)(X - conj t) takes two real products a term, and each
    /// step shrinks the earlier errors tenfold.
    fn series(&self, u: &Complex, size: f64) -> Integer {
        let bits = self.bits;
        let square = u.squared(bits);
        let t = square.shifted(5);
        let trace = &t.re << 1u32;
        let norm = ((&t.re).square() + (&t.im).square()) >> bits;
        let bits_a_term = -((size + 1e-6).powi(2) / 32.0).log2();
        let last = (bits as f64 / bits_a_term) as usize + 1;
        let (mut slope, mut before) = (Integer::ZERO, Integer::ZERO);
        for coefficient in self.coefficients[1..=last].iter().rev() {
            before *= &norm;
            let next = ((&slope * &trace - before) >> bits) + coefficient;
            before = std::mem::replace(&mut slope, next);
        }
        let sum = Complex {
            re: ((&slope * &t.re - before * norm) >> bits) + &self.coefficients[0],
            im: (slope * t.im) >> bits,
        };
        ((&u.re * sum.im + &u.im * sum.re) >> bits) - (square.im >> 2u32)
    }
}
