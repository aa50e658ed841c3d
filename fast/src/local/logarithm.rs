//! Iwasawa's logarithm on the units of Z_l.

use crate::Error;
use crate::arithmetic::Int;
use crate::arithmetic::ring::{Ring, with_ring};
use crate::context::Context;
use smallvec::SmallVec;

/// How the series is summed modulo l^k.
///
/// A unit is first raised to the power (l - 1) l^`raisings`, which gives 1 + y with y divisible by
/// l^t; t is `raisings` + 1, or + 2 for l = 2. The series then needs k / t terms. It is multiplied by
/// l^`scale`, the largest power of l among their denominators, so that every term is integral; a
/// later term n keeps valuation `scale` + n t - v(n) >= k. Undoing both costs digits at the top.
#[derive(Clone, Copy)]
struct Plan {
    raisings: u32,
    terms: u32,
    scale: u32,
}

impl Plan {
    fn new(ell: u64, digits: u32) -> Self {
        // This balances the multiplications of the two parts.
        let raisings = if ell == 2 {
            digits.isqrt().saturating_sub(2).max(1)
        } else {
            (digits / (2 * ell.ilog2() + 1)).isqrt()
        };
        let terms = digits.div_ceil(raisings + if ell == 2 { 2 } else { 1 });
        Self {
            raisings,
            terms,
            scale: u64::from(terms.max(1)).ilog(ell),
        }
    }
}

/// The logarithm in one ring.
pub(crate) struct Logarithm<'a, R: Ring> {
    ring: &'a R,
    ell: u64,
    plan: Plan,
    /// Term n has (-1)^(n+1) l^scale / (n (l - 1)).
    coefficients: SmallVec<[R::Element; 12]>,
}

impl<'a, R: Ring> Logarithm<'a, R> {
    pub(crate) fn new(ring: &'a R, ell: u64) -> Self {
        Self::to(ring, ell, ring.digits())
    }

    /// The shorter series that would serve a ring of only these digits.
    pub(crate) fn to(ring: &'a R, ell: u64, digits: u32) -> Self {
        let plan = Plan::new(ell, digits);
        let coefficient = |n: u32| {
            let (mut unit, mut power) = (u64::from(n), ell.pow(plan.scale));
            while unit % ell == 0 {
                (unit, power) = (unit / ell, power / ell);
            }
            let inverse =
                ring.inverse(&ring.mul(&ring.small(unit as i64), &ring.small(ell as i64 - 1)))?;
            Some(ring.mul(
                &inverse,
                &ring.small(if n % 2 == 1 {
                    power as i64
                } else {
                    -(power as i64)
                }),
            ))
        };
        Self {
            ring,
            ell,
            plan,
            coefficients: (1..=plan.terms).filter_map(coefficient).collect(),
        }
    }

    /// The logarithm of a unit. It is right to the digits of the unit, but at most to [`usable_digits`].
    #[inline]
    pub(crate) fn of(&self, unit: &R::Element, context: &Context) -> Result<R::Element, Error> {
        let ring = self.ring;
        // At high precision a single logarithm can outlast a deadline.
        let check = || {
            if self.plan.terms > 16 {
                context.check()
            } else {
                Ok(())
            }
        };
        let mut power = if self.ell == 2 {
            unit.clone()
        } else {
            ring.pow(unit, self.ell - 1)
        };
        for _ in 0..self.plan.raisings {
            check()?;
            power = if self.ell == 2 {
                ring.square(&power)
            } else {
                ring.pow(&power, self.ell)
            };
        }
        let y = ring.sub(&power, &ring.one());
        let mut sum = ring.zero();
        for coefficient in self.coefficients.iter().rev() {
            check()?;
            sum = ring.mul(&ring.add(&sum, coefficient), &y);
        }
        Ok(ring.shift_down(&sum, self.shift()))
    }

    /// How often a unit is raised to the power l before the series is summed.
    pub(super) fn raisings(&self) -> u32 {
        self.plan.raisings
    }

    /// The coefficients of the series, from its first power on.
    pub(super) fn coefficients(&self) -> &[R::Element] {
        &self.coefficients
    }

    /// The exponent of the power of l by which the sum is too large.
    pub(super) fn shift(&self) -> u32 {
        self.plan.raisings + self.plan.scale
    }
}

/// The valuation of Log p^f for a prime p away from l. For odd l it is cut off at `cap`.
pub(crate) fn degree_valuation(ell: u64, p: u64, f: u32, cap: u32) -> u32 {
    if ell == 2 {
        return (p - 1).trailing_zeros().max((p + 1).trailing_zeros()) + f.trailing_zeros();
    }
    with_ring!(&Int::from(ell), cap, |ring| {
        let norm = ring.pow(&ring.small(p as i64), f.into());
        ring.valuation(&ring.sub(&ring.pow(&norm, ell - 1), &ring.one()))
    })
}

/// The digits of a logarithm that are right in the ring Z/l^`digits`.
pub(crate) fn usable_digits(ell: u64, digits: u32) -> u32 {
    let plan = Plan::new(ell, digits);
    digits.saturating_sub(plan.raisings + plan.scale)
}

/// The digits of a word-sized ring for l. Odd moduli up to 2^32 multiply without a division.
pub(crate) fn word_capacity(ell: u64) -> u32 {
    match ell {
        2 => 64,
        3 | 5 => (1u64 << 32).ilog(ell),
        _ => (i64::MAX as u64).ilog(ell),
    }
}

/// A number of digits for a ring whose logarithms are right to `wanted` digits. It is 64 for l = 2
/// whenever it would be less, because the wrapping ring has no other size.
pub(crate) fn working_digits(ell: u64, wanted: u32) -> u32 {
    least_digits(ell, wanted, if ell == 2 { wanted.max(64) } else { wanted })
}

/// The digits to give [`Logarithm::to`], so that its logarithms are right to `wanted` digits.
pub(crate) fn series_digits(ell: u64, wanted: u32) -> u32 {
    least_digits(ell, wanted, wanted)
}

fn least_digits(ell: u64, wanted: u32, mut digits: u32) -> u32 {
    while usable_digits(ell, digits) < wanted {
        digits += 1;
    }
    digits
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arithmetic::ring::with_adic_ring;
    use malachite::base::num::arithmetic::traits::Pow;
    use malachite::{Integer, Rational};

    #[test]
    fn agrees_with_the_rational_series_on_every_usable_digit() {
        for (ell, y) in [
            (2u64, 4i64),
            (2, -1_234_564),
            (3, 3),
            (3, 60),
            (5, -35),
            (101, 202),
        ] {
            let series: Rational = (1..200i64)
                .map(|n| -Rational::from_integers(Integer::from(-y).pow(n as u64), n.into()))
                .sum();
            for wanted in [1, 2, 7, 15, 16, 30, 55, 56, 57, 64, 130] {
                let digits = working_digits(ell, wanted);
                with_adic_ring!(ell, digits, |ring| {
                    let denominator = ring.reduce(&series.to_denominator().into());
                    let numerator = ring.reduce(&Int::from(Integer::from_sign_and_abs(
                        series > 0,
                        series.to_numerator(),
                    )));
                    // The logarithm ignores the root of unity -1.
                    let error = ring.sub(
                        &ring.mul(
                            &Logarithm::new(ring, ell)
                                .of(
                                    &ring.small(-1 - y),
                                    &Context::new(&crate::Options::default()),
                                )
                                .unwrap(),
                            &denominator,
                        ),
                        &numerator,
                    );
                    assert!(
                        ring.valuation(&error) >= usable_digits(ell, digits),
                        "l = {ell}, {digits} digits"
                    );
                });
            }
        }
    }
}
