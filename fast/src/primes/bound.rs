//! A bound on the norms of prime ideals that generate the class group.

use super::nth_prime;
use crate::Error;
use crate::arithmetic::small_primes::first_primes;
use crate::context::Context;
use smallvec::SmallVec;
use std::f64::consts::PI;

/// Minkowski's bound is used whenever it is at most this, or within [`GRH_SAVING`] of the other.
const ALWAYS_UNCONDITIONAL: f64 = 30.0;

/// GRH is assumed only where it shrinks the bound by more than this factor.
const GRH_SAVING: f64 = 1.25;

/// Checking the primes up to this would take hours.
const MAX_BOUND: f64 = (1u64 << 34) as f64;

/// The prime ideals of norm at most `norm` generate the class group.
#[derive(Clone, Copy)]
pub(crate) struct GeneratingBound {
    pub(crate) norm: u64,
    pub(crate) assumes_grh: bool,
}

impl GeneratingBound {
    /// `degrees` takes the number of a prime in the table and an exponent. It gives the sum of the
    /// residue degrees that divide the exponent, over the ideals above that prime.
    pub(crate) fn new(
        signature: (usize, usize),
        log_discriminant: f64,
        context: &mut Context,
        degrees: impl FnMut(usize, u32, &mut Context) -> Result<u32, Error>,
    ) -> Result<Self, Error> {
        let minkowski = minkowski_bound(signature, log_discriminant);
        if !context.options.unconditional
            && minkowski > ALWAYS_UNCONDITIONAL
            && let Some(norm) = grh_bound(
                signature,
                log_discriminant,
                minkowski / GRH_SAVING,
                degrees,
                context,
            )?
        {
            // A verifier evaluates the same criterion with its own margins.
            let norm = if context.options.certificate {
                norm + norm / 5 + 8
            } else {
                norm
            };
            return Ok(Self {
                norm,
                assumes_grh: true,
            });
        }
        if minkowski > MAX_BOUND {
            return Err(Error::TooLarge(
                "Minkowski's bound is above 2^34, too far to go without GRH",
            ));
        }
        Ok(Self {
            norm: minkowski as u64 + u64::from(context.options.certificate),
            assumes_grh: false,
        })
    }
}

/// (n! / n^n) (4 / pi)^c sqrt |D|, rounded up well past the error of computing it.
fn minkowski_bound((r, c): (usize, usize), log_discriminant: f64) -> f64 {
    let n = r + 2 * c;
    let constant: f64 = (1..=n).map(|k| k as f64 / n as f64).product();
    constant * (4.0 / PI).powi(c as i32) * (0.5 * log_discriminant).exp() * (1.0 + 1e-9)
}

/// The least prime T up to `limit` that passes the criterion of Belabas, Diaz y Diaz and Friedman
/// (Small generators of the ideal class group, Math. Comp. 77, 2008). Under GRH, the prime ideals of
/// norm below T generate the class group if, summing over their powers with N^m < T,
///
/// 2 sum (log N / N^(m/2)) (1 - log N^m / log T)
///     > log |D| - n (gamma + log 8 pi - (pi^2 / 2) / log T) - r (pi / 2 - 4 G / log T),
///
/// where gamma is Euler's constant and G is Catalan's.
fn grh_bound(
    (r, c): (usize, usize),
    log_discriminant: f64,
    limit: f64,
    mut degrees: impl FnMut(usize, u32, &mut Context) -> Result<u32, Error>,
    context: &mut Context,
) -> Result<Option<u64>, Error> {
    const EULER_PLUS_LOG_8_PI: f64 = 3.801_387_092_430;
    const FOUR_CATALAN: f64 = 3.663_862_376_709;
    /// Far above the rounding error of the sums.
    const MARGIN: f64 = 1e-6;
    let (n, r) = ((r + 2 * c) as f64, r as f64);
    let constant = log_discriminant - n * EULER_PLUS_LOG_8_PI - r * PI / 2.0;
    let slope = n * PI * PI / 2.0 + r * FOUR_CATALAN;
    let primes = first_primes();
    // The sums of log N / N^(m/2), and of that times log N^m.
    let (mut plain, mut weighted) = (0.0, 0.0);
    // For each of the first primes, the exponent and value of its first power not yet counted.
    let mut powers = SmallVec::<[(u32, u64); 8]>::new();
    let mut count =
        |index: usize, exponent: u32, context: &mut Context| -> Result<(f64, f64), Error> {
            let degrees = degrees(index, exponent, context)?;
            let entry = nth_prime(index)?;
            let term = f64::from(degrees)
                * entry.log
                * (1..exponent).fold(entry.inverse_sqrt, |x, _| x * entry.inverse_sqrt);
            plain += term;
            weighted += term * entry.log * f64::from(exponent);
            Ok((plain, weighted))
        };
    for index in 0.. {
        let mut sums = count(index, 1, context)?;
        let entry = nth_prime(index)?;
        if entry.prime as f64 > limit {
            break;
        }
        if primes[powers.len()].prime.pow(2) < entry.prime {
            powers.push((2, primes[powers.len()].prime.pow(2)));
        }
        for (small, (exponent, power)) in powers.iter_mut().enumerate() {
            while *power < entry.prime {
                sums = count(small, *exponent, context)?;
                (*exponent, *power) = (*exponent + 1, *power * primes[small].prime);
            }
        }
        // The criterion, times log T.
        if (2.0 * sums.0 - constant - MARGIN) * entry.log > 2.0 * sums.1 + slope {
            return Ok(Some(entry.prime - 1));
        }
    }
    Ok(None)
}
