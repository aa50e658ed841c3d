//! Lenstra's elliptic curve method, on Montgomery curves in Suyama's parametrisation.

use super::Int;
use super::ring::{MontgomeryRing, Ring, with_odd_modulus};
use crate::context::Context;
use crate::{Error, parallel};
use malachite::Natural;
use malachite::base::num::arithmetic::traits::Gcd;
use malachite::base::num::factorization::traits::Primes;
use malachite::base::num::logic::traits::SignificantBits;
use std::sync::atomic::{AtomicUsize, Ordering};

/// The first-stage bound and the number of curves, for factors of about 8, 12, 15 and 20 digits.
/// Larger factors are left to the sieve.
const SCHEDULE: [(u64, usize); 4] = [(110, 8), (500, 24), (2_000, 60), (11_000, 400)];

/// A curve costs about its bound times (limbs + 8)^2. This much of that is at most some ten seconds.
pub(super) const BUDGET: u64 = 700_000_000;

/// The stride of the second stage.
const STRIDE: u64 = 210;

/// A point (x : z), up to sign.
type Point<R> = (<R as Ring>::Element, <R as Ring>::Element);

struct Curve<'a, R: Ring> {
    ring: &'a R,
    /// (A + 2) / 4 for the curve y^2 = x^3 + A x^2 + x.
    constant: R::Element,
}

impl<R: Ring> Curve<'_, R> {
    fn double(&self, (x, z): &Point<R>) -> Point<R> {
        let ring = self.ring;
        let (sum, difference) = (ring.square(&ring.add(x, z)), ring.square(&ring.sub(x, z)));
        let gap = ring.sub(&sum, &difference);
        (
            ring.mul(&sum, &difference),
            ring.mul(&gap, &ring.mul_add(&self.constant, &gap, &difference)),
        )
    }

    fn add(&self, p: &Point<R>, q: &Point<R>, difference: &Point<R>) -> Point<R> {
        let ring = self.ring;
        let u = ring.mul(&ring.sub(&p.0, &p.1), &ring.add(&q.0, &q.1));
        let v = ring.mul(&ring.add(&p.0, &p.1), &ring.sub(&q.0, &q.1));
        (
            ring.mul(&difference.1, &ring.square(&ring.add(&u, &v))),
            ring.mul(&difference.0, &ring.square(&ring.sub(&u, &v))),
        )
    }

    fn multiple(&self, point: &Point<R>, factor: u64) -> Point<R> {
        let (mut low, mut high) = (point.clone(), self.double(point));
        for bit in (0..factor.ilog2()).rev() {
            let sum = self.add(&low, &high, point);
            (low, high) = if factor >> bit & 1 == 1 {
                (sum, self.double(&high))
            } else {
                (self.double(&low), sum)
            };
        }
        low
    }
}

/// A number that shares a factor with the modulus if the curve's order modulo that factor is smooth.
fn run_curve<R: Ring>(ring: &R, bound: u64, context: &mut Context) -> Result<R::Element, Error> {
    let sigma = ring.random(&mut context.rng);
    let u = ring.mul_add(&sigma, &sigma, &ring.small(-5));
    let v = ring.mul(&sigma, &ring.small(4));
    let mut point = (ring.pow(&u, 3), ring.pow(&v, 3));
    let denominator = ring.mul(&ring.mul(&point.0, &v), &ring.small(16));
    let Some(inverse) = ring.inverse(&denominator) else {
        return Ok(denominator);
    };
    let numerator = ring.mul(
        &ring.pow(&ring.sub(&v, &u), 3),
        &ring.mul_add(&u, &ring.small(3), &v),
    );
    let curve = Curve {
        ring,
        constant: ring.mul(&numerator, &inverse),
    };
    for prime in u64::primes_less_than_or_equal_to(&bound) {
        context.check()?;
        point = curve.multiple(&point, prime.pow(bound.ilog(prime)));
    }
    let babies: Vec<Point<R>> = (1..STRIDE / 2)
        .filter(|j| j.gcd(STRIDE) == 1)
        .map(|j| curve.multiple(&point, j))
        .collect();
    let stride = curve.multiple(&point, STRIDE);
    let (mut giant, mut next) = (stride.clone(), curve.double(&stride));
    let mut product = point.1;
    for _ in 0..40 * bound / STRIDE {
        context.check()?;
        let before = product.clone();
        for (x, z) in &babies {
            product = ring.mul(
                &product,
                &ring.sub(&ring.mul(x, &giant.1), &ring.mul(z, &giant.0)),
            );
        }
        if ring.is_zero(&product) {
            return Ok(before);
        }
        let after = curve.add(&next, &stride, &giant);
        giant = std::mem::replace(&mut next, after);
    }
    Ok(product)
}

/// Runs one curve with this bound.
type Trial<'a> = &'a (dyn Fn(u64, &mut Context) -> Result<Int, Error> + Sync);

/// A proper factor of a composite number with no small prime factor, if the budget finds one.
pub(super) fn split(
    number: &Natural,
    budget: u64,
    context: &mut Context,
) -> Result<Option<Natural>, Error> {
    let mut run = |curve: Trial| run_schedule(curve, number, budget, context);
    // Nothing else needs a ring of fixed width up to the sieve's limit. It is several times faster.
    if number.significant_bits() >= 3 * 64
        && let Some(ring) = &MontgomeryRing::<5>::try_new(number)
    {
        return run(&|bound, context| Ok(ring.lift(&run_curve(ring, bound, context)?)));
    }
    with_odd_modulus!(number, |ring| run(&|bound, context| Ok(
        ring.lift(&run_curve(ring, bound, context)?)
    )))
}

/// The factor from the first curve that gives one, whichever thread runs it.
fn run_schedule(
    curve: Trial,
    number: &Natural,
    budget: u64,
    context: &mut Context,
) -> Result<Option<Natural>, Error> {
    let (mut bounds, mut budget) = (Vec::new(), budget / (number.limb_count() + 8).pow(2));
    for (bound, curves) in SCHEDULE {
        let curves = curves.min((budget / bound) as usize);
        bounds.resize(bounds.len() + curves, bound);
        budget -= bound * curves as u64;
    }
    let first = AtomicUsize::new(usize::MAX);
    let job = |(): &mut (), i: usize, context: &mut Context| {
        if i > first.load(Ordering::Relaxed) {
            return Ok(None);
        }
        let factor = curve(bounds[i], context)?.magnitude().gcd(number);
        let is_proper = factor != 1u32 && factor != *number;
        first.fetch_min(if is_proper { i } else { usize::MAX }, Ordering::Relaxed);
        Ok(is_proper.then_some(factor))
    };
    let factors = parallel::map(bounds.len(), context.rng.u64(..), context, || (), job)?;
    Ok(factors.into_iter().flatten().next())
}
