//! The Birch-Tate integer w_2 |zeta_F(-1)| of a totally real field, from a series with a proved error.
//!
//! Let A = sqrt(D / pi^n). The function s (s - 1) A^s Gamma(s / 2)^n zeta_F(s) is entire, and the same
//! at 1 - s. So by Cauchy's formula, with a_m the number of ideals of norm m,
//!
//! zeta_F(2) = sum a_m W(m / A) / (2 A^2),
//!
//! where W(x) is the integral of x^-s Gamma(s / 2)^n R(s) / (2 pi i) up any line to the right of 2, and
//! R(s) = s (s - 1) (2s - 1) / ((s - 2) (s + 1)). Lines far to the right bound the tail of the sum. For
//! its terms the line moves to Re s = 1, past a pole that gives a_m / m^2. That part is summed in
//! integers, and the rest, which is about A times smaller, in floating point by the trapezoidal rule.

use crate::arithmetic::Int;
use crate::context::Context;
use crate::k2::analytic::w_2::w_2;
use crate::k2::analytic::{Constants, euler_product};
use crate::order::Field;
use crate::primes::{PrimeTable, Splitting};
use crate::wild_kernel::{MAX_DISCRIMINANT, birch_tate_order};
use crate::{Error, parallel};
use malachite::base::num::arithmetic::traits::{FloorSqrt, Pow, ShrRound};
use malachite::base::num::factorization::traits::Primes;
use malachite::base::rounding_modes::RoundingMode;
use malachite::{Integer, Natural};
use num_complex::Complex64;
use std::f64::consts::PI;

/// The most terms. They take four bytes each, and in a cubic field about ten seconds.
const MAX_TERMS: f64 = (1 << 24) as f64;

/// About half a second's work: the terms times the degree, and the discriminant of a quadratic field.
const QUICK_WORK: usize = 1 << 21;
const QUICK_DISCRIMINANT: u64 = 10u64.pow(14);

const TOO_LONG: Error = Error::TooLarge("the series for its zeta value has too many terms");

/// The integer is a multiple of 2^n (Serre). The tail, the trapezoidal rule and the rounding may each
/// be off by this share of 2^n.
const TOLERANCE: f64 = 1.0 / 32.0;

/// Sums over the a_m are bounded through zeta_F at this point, where Riemann's has the second value.
const ABSCISSA: (f64, f64) = (1.25, 4.595_111_825_843);

/// The lines of the strip in which the trapezoidal rule is bounded. The poles are at 0 and 2.
const STRIP: [f64; 2] = [0.25, 1.75];

/// The binary places of the sum.
const PLACES: u32 = 94;

/// The primes, or the terms, of one parallel job.
const BLOCK: usize = 1 << 11;

/// Whether the field is totally real, and its integer may be in reach.
pub(in crate::k2) fn has_birch_tate_integer(signature: (u32, u32), discriminant: &Integer) -> bool {
    match signature {
        (1 | 2, 0) => *discriminant <= MAX_DISCRIMINANT,
        // The least w_2 and the least bound give the shortest series that can occur.
        (degree, 0) => {
            let log_discriminant = Int::from(discriminant).to_f64().ln();
            Series::new(degree.into(), log_discriminant, 24, 1.0).is_ok()
        }
        _ => false,
    }
}

/// w_2 |zeta_F(-1)| for a totally real field. Up to degree 2 it is Siegel's sum of divisor sums.
pub(in crate::k2) fn birch_tate_integer(
    table: &mut PrimeTable,
    context: &mut Context,
) -> Result<Natural, Error> {
    let (field, options) = (table.field, context.options);
    let discriminant = field.order.discriminant.integer();
    if options.quick_symbols && field.degree() == 2 && *discriminant > QUICK_DISCRIMINANT {
        return Err(TOO_LONG);
    }
    match birch_tate_order((field.degree() as u32, 0), &discriminant, options)? {
        Some(order) => Ok(order),
        None => by_series(table, context),
    }
}

/// The same as w_2 D^(3/2) zeta_F(2) / (2 pi^2)^n, for a degree n above 1.
pub(super) fn by_series(table: &mut PrimeTable, context: &mut Context) -> Result<Natural, Error> {
    let (field, w_2) = (table.field, w_2(table, context)?);
    let bound = euler_product(table, ABSCISSA, context)?.high;
    let series = Series::new(field.degree() as f64, field.log_discriminant, w_2, bound)?;
    if context.options.quick_symbols && series.terms * field.degree() > QUICK_WORK {
        return Err(TOO_LONG);
    }
    let zeta = series.sum(&ideal_counts(field, series.terms, context)?, context)?;

    // The integer over 2^n, with 16 binary places. Both irrational factors have 128.
    let (n, discriminant) = (field.degree() as u64, field.order.discriminant.magnitude());
    let root = (&discriminant << 256u32).floor_sqrt();
    let numerator = Integer::from(Natural::from(w_2) * discriminant * root) * Integer::from(zeta);
    let denominator = Constants::with(128).pi(128).pow(2 * n) << (2 * n + 128 + u64::from(PLACES));
    let value = (numerator << (256 * n + 16)) / denominator;
    let nearest = (&value).shr_round(16u32, RoundingMode::Nearest).0;
    let distance = i64::try_from(&(value - (&nearest << 16u32))).map(i64::abs);
    match (Natural::try_from(nearest), distance) {
        (Ok(quotient), Ok(distance)) if distance as f64 <= 4.0 * TOLERANCE * 65536.0 => {
            Ok(quotient << n)
        }
        _ => Err(Error::FailedCheck("a zeta value is not a whole number")),
    }
}

/// A truncated series for zeta_F(2).
struct Series {
    degree: f64,
    /// The logarithm of A.
    scale: f64,
    /// The error allowed to each of the three sources.
    tolerance: f64,
    terms: usize,
    /// The step of the trapezoidal rule.
    step: f64,
}

impl Series {
    /// `bound` is at least zeta_F at [`ABSCISSA`].
    fn new(degree: f64, log_discriminant: f64, w_2: u64, bound: f64) -> Result<Self, Error> {
        let (scale, sigma) = (0.5 * (log_discriminant - degree * PI.ln()), ABSCISSA.0);
        let factor = 1.5 * log_discriminant - 2.0 * degree * (2.0 * PI).ln();
        let tolerance = (TOLERANCE / w_2 as f64).ln() - factor;
        // On the line c, the terms are bounded by a_m m^-c times exp(size) tolerances over `bound`.
        let size =
            |c: f64| log_line_bound(c, degree) + (c - 2.0) * scale + (bound / 2.0).ln() - tolerance;
        // Past X, m^-c is at most X^(sigma - c) m^-sigma.
        let lines = (5..200).map(|twice| f64::from(twice) / 2.0);
        let lengths = lines.map(|c| (size(c) / (c - sigma)).exp().ceil());
        let terms = lengths.fold(f64::INFINITY, f64::min);
        if terms > MAX_TERMS {
            return Err(TOO_LONG);
        }
        // With step h, the rule is off by at most the integrals of the absolute value along both
        // edges of a strip of half width d, over exp(2 pi d / h) - 1.
        let [left, right] = STRIP;
        let edges = size(left).exp() * terms.powf(sigma - left) + size(right).exp();
        Ok(Self {
            degree,
            scale,
            tolerance: tolerance.exp(),
            terms: terms as usize,
            step: PI * (right - left) / (edges + 1e3).ln(),
        })
    }

    /// The values of Gamma(s / 2)^n R(s) at the nodes above s = 1, where R is 0.
    ///
    /// At 1 + it the value is at most (pi / cosh(pi t / 2))^(n/2) (1 + 2t). From t = 2 on, that falls
    /// faster than exp(-t). So it also bounds the step times the sum of all later values, and the
    /// nodes end where that is lost in the rounding.
    fn nodes(&self) -> Vec<Complex64> {
        let is_needed = |t: &f64| {
            let last = t - self.step;
            last < 2.0
                || (PI * last / 2.0).cosh().powf(-self.degree / 2.0) * (1.0 + 2.0 * last) > 1e-18
        };
        let value = |t: f64| {
            let s = Complex64::new(1.0, t);
            let rational = s * (s - 1.0) * (2.0 * s - 1.0) / ((s - 2.0) * (s + 1.0));
            (log_gamma(s / 2.0) * self.degree).exp() * rational
        };
        let heights = (1..).map(|k| f64::from(k) * self.step);
        heights.take_while(is_needed).map(value).collect()
    }

    /// zeta_F(2) with [`PLACES`] binary places.
    fn sum(&self, counts: &[u32], context: &Context) -> Result<i128, Error> {
        let nodes = self.nodes();
        let weight = self.step / (2.0 * PI) * (-self.scale).exp();
        let block = |(): &mut (), block: usize, _: &mut Context| {
            let (mut sum, mut harmonic) = (0, 0.0);
            for (m, &count) in counts.iter().enumerate().skip(block * BLOCK).take(BLOCK) {
                if count > 0 {
                    let turn = Complex64::cis(self.step * (self.scale - (m as f64).ln()));
                    let horner = |sum: Complex64, node| (sum + node) * turn;
                    let integral = nodes.iter().rev().fold(Complex64::ZERO, horner).re;
                    let share = f64::from(count) / m as f64;
                    sum += (i128::from(count) << PLACES) / (m as i128).pow(2);
                    sum += (share * weight * integral * f64::from(PLACES).exp2()) as i128;
                    harmonic += share;
                }
            }
            Ok((sum, harmonic))
        };
        let blocks = parallel::map(counts.len().div_ceil(BLOCK), 0, context, || (), block)?;
        // A node is off by less than 10^-13 for each factor Gamma. Its phase, below 1,000, and its
        // fewer than 1,000 products bring less than 10^-12. The integers lose two units a term.
        let relative = 1e-13 * self.degree + 1e-12;
        let harmonic: f64 = blocks.iter().map(|block| block.1).sum();
        let magnitude: f64 = nodes.iter().map(|node| node.norm()).sum();
        let truncation = 2.0 * self.terms as f64 / f64::from(PLACES).exp2();
        if relative * weight * harmonic * magnitude + truncation > self.tolerance {
            return Err(Error::TooLarge(
                "its zeta value has too many digits for floating point",
            ));
        }
        Ok(blocks.iter().map(|block| block.0).sum())
    }
}

/// The logarithm of a bound for the integral of |Gamma(s / 2)^n R(s)| / (2 pi) on the line Re s = c > 0.
///
/// With L = c + 2, the first two factors of Gamma's product give |Gamma(s / 2)| at most
/// Gamma(c / 2) / (1 + t^2 / L^2). And |R| is at most 2 (L + |t|) times the largest |s - 1| / |s - 2|.
/// For n > 1 the integral is then below L^2 times those two constants.
fn log_line_bound(c: f64, degree: f64) -> f64 {
    let ratio = ((c - 1.0) / (c - 2.0)).abs().max(1.0);
    (ratio * (c + 2.0).powi(2)).ln() + degree * log_gamma((c / 2.0).into()).re
}

/// A logarithm of Gamma in the right half plane, by Stirling's series twelve steps to the right. The
/// first term left out is below 10^-16.
fn log_gamma(z: Complex64) -> Complex64 {
    const STIRLING: [f64; 6] = [
        1.0 / 12.0,
        -1.0 / 360.0,
        1.0 / 1260.0,
        -1.0 / 1680.0,
        1.0 / 1188.0,
        -691.0 / 360_360.0,
    ];
    let steps: Complex64 = (0..12).map(|k| z + f64::from(k)).product();
    let z = z + 12.0;
    let terms = STIRLING.iter().rev();
    let series = terms.fold(Complex64::ZERO, |sum, term| sum / (z * z) + term) / z;
    (z - 0.5) * z.ln() - z + 0.5 * (2.0 * PI).ln() + series - steps.ln()
}

/// The number of ideals of each norm from 0 to `bound`.
fn ideal_counts(field: &Field, bound: usize, context: &mut Context) -> Result<Vec<u32>, Error> {
    let primes: Vec<u64> = u64::primes_less_than_or_equal_to(&(bound as u64)).collect();
    let (blocks, seed) = (primes.len().div_ceil(BLOCK), context.rng.u64(..));
    let norms = |(): &mut (), block: usize, context: &mut Context| {
        context.progress(block, blocks);
        let mut norms = Vec::new();
        for &prime in primes.iter().skip(block * BLOCK).take(BLOCK) {
            let splitting = Splitting::up_to(field, prime, bound as f64, context)?;
            norms.extend(splitting.ideals.iter().map(|ideal| ideal.norm() as usize));
        }
        Ok(norms)
    };
    let mut counts = vec![0u32; bound + 1];
    counts[1] = 1;
    for norm in parallel::map(blocks, seed, context, || (), norms)?.concat() {
        for m in 1..=bound / norm {
            counts[m * norm] = counts[m * norm].checked_add(counts[m]).ok_or(TOO_LONG)?;
        }
    }
    Ok(counts)
}
