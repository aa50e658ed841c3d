//! The Bloch-Wigner dilogarithm in floating point, which is enough for most small fields.

use super::constants::Constants;
use crate::lattice::float_lll::unscaled;
use num_complex::Complex64;
use std::sync::LazyLock;

/// Covers the rounding of a quotient and of a logarithm, whose absolute value is below 200.
const ROUNDING: f64 = 16.0 * f64::EPSILON;

/// B(-a / c) and a bound for its error, from three numbers with a + b + c = 0, each with a bound for
/// its own error. The method is that of [`super::Dilogarithm`].
pub(in crate::k2) fn float_dilogarithm(mut terms: [(Complex64, f64); 3]) -> (f64, f64) {
    // The terms that are left out sum to less than 26^-13.
    static COEFFICIENTS: LazyLock<Vec<f64>> = LazyLock::new(|| {
        let exact = Constants::with(64).bernoulli(64);
        exact[..13].iter().map(|c| unscaled(c, 64)).collect()
    });
    let mut sign = 1.0;
    for i in [0, 1, 0] {
        if terms[i].0.norm_sqr() > terms[i + 1].0.norm_sqr() {
            terms.swap(i, i + 1);
            sign = -sign;
        }
    }
    let [a, b, c] = terms.map(|term| term.0);
    let quotient = -c / b;
    let u = Complex64::new(0.5 * quotient.norm_sqr().ln(), quotient.arg());
    let log_modulus = 0.5 * (a.norm_sqr() / c.norm_sqr()).ln();
    let t = u * u / 32.0;
    let horner = |sum: Complex64, coefficient: &f64| sum * t + coefficient;
    let series = u * COEFFICIENTS.iter().rev().fold(Complex64::default(), horner) - 8.0 * t;
    // While it is small, the sum of the relative errors bounds the error of u and of log |x|.
    let relative: f64 = terms
        .iter()
        .map(|(z, error)| error / z.norm_sqr().sqrt())
        .sum();
    let error = match relative < 1e-3 && u.norm_sqr() < 1.21 {
        true => (1.01 * relative + ROUNDING) * (8.0 + log_modulus.abs()),
        false => f64::INFINITY,
    };
    (sign * (series.im - log_modulus * u.im), error)
}
