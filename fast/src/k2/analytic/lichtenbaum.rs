//! The covolume that Lichtenbaum's formula predicts, from a short Euler product.

use crate::Error;
use crate::arithmetic::small_primes::small_primes;
use crate::context::Context;
use crate::lattice::gram_schmidt::Interval;
use crate::primes::PrimeTable;
use std::f64::consts::PI;

/// The Euler product takes the primes up to this many times the degree. Its tail is then below
/// one part in 900.
const PRIMES_A_DEGREE: u64 = 160;

/// Far above the rounding error of the products, which have fewer than 10^5 factors.
const ROUNDING: f64 = 1e-9;

/// w_2 |D|^(3/2) zeta_F(2) / (2^r pi^(2r + 2c) 8^c): the order of the tame kernel times the
/// covolume of the dilogarithms of the Bloch group.
pub(in crate::k2) fn predicted_covolume(
    table: &mut PrimeTable,
    w_2: u64,
    context: &mut Context,
) -> Result<Interval, Error> {
    let field = table.field;
    let (r, c) = (field.signature().0 as i32, field.signature().1 as i32);
    let factor = w_2 as f64 * (1.5 * field.log_discriminant).exp()
        / (2f64.powi(r + 3 * c) * PI.powi(2 * (r + c)));
    let zeta = euler_product(table, (2.0, PI * PI / 6.0), context)?;
    Ok(Interval {
        low: zeta.low * factor * (1.0 - ROUNDING),
        high: zeta.high * factor * (1.0 + ROUNDING),
    })
}

/// Bounds for zeta_F(s) at a real s > 1, where Riemann's function has the value given.
///
/// Each Euler factor that is left out lies between 1 and that of Riemann's function to the power
/// n. Above a prime that is taken, the ideals that are not listed have degree 2 or more.
pub(in crate::k2) fn euler_product(
    table: &mut PrimeTable,
    (s, riemann): (f64, f64),
    context: &mut Context,
) -> Result<Interval, Error> {
    let n = table.field.degree();
    let bound = PRIMES_A_DEGREE * n as u64;
    let euler_factor = |norm: f64| 1.0 / (1.0 - norm.powf(-s));
    let (mut low, mut unlisted, mut riemann_tail) = (1.0, 1.0, riemann);
    for index in 0..small_primes().partition_point(|entry| entry.prime <= bound) {
        context.check()?;
        let p = small_primes()[index].prime as f64;
        let splitting = table.splitting(index, bound as f64, context)?;
        let norms = splitting.ideals.iter().map(|ideal| ideal.norm());
        low *= norms.map(euler_factor).product::<f64>();
        unlisted *= euler_factor((p * p).max(bound as f64)).powi(splitting.missing as i32 / 2);
        riemann_tail /= euler_factor(p);
    }
    let high = low * unlisted * riemann_tail.powi(n as i32);
    Ok(Interval { low, high })
}
