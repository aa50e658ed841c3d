//! The theorem that makes a prime of large norm redundant, and its two corollaries.
//!
//! In a field of degree n and discriminant D, let M be (gamma / n)^n |D|, where gamma bounds Hermite's
//! constant in dimension 2 n. Let v have norm N, with N^(2/n) > M^(2/n) + 1. If earlier primes of norm
//! below (N / M)^2 generate the ray class group modulo v, then v is redundant.

use crate::Error;
use crate::order::Order;
use std::f64::consts::FRAC_2_PI;

/// Every bound is rounded to the safe side by this factor, far past the error of computing it.
const MARGIN: f64 = 1.0 + 1e-9;

/// Past this the explicit step would take days, and its lists gigabytes.
const MAX_THRESHOLD: f64 = (1 << 23) as f64;

/// The theorem's constants for one field.
pub(super) struct Theorem {
    /// M. It is also above the square of Minkowski's bound for the class group.
    pub(super) constant: f64,
    /// The theorem says nothing of norms up to this.
    pub(super) threshold: f64,
}

impl Theorem {
    pub(super) fn new(order: &Order) -> Result<Self, Error> {
        let n = order.degree as f64;
        let constant = MARGIN * hermite_factor(order.degree) * order.discriminant.to_f64().abs();
        let threshold = MARGIN * (constant.powf(2.0 / n) + 1.0).powf(n / 2.0);
        if threshold > MAX_THRESHOLD {
            return Err(Error::TooLarge(
                "its discriminant is past the reach of Tate's method, which would need the pairs of \
                 prime ideals of norm above 2^23",
            ));
        }
        Ok(Self {
            constant,
            threshold,
        })
    }

    /// Every prime of larger norm is redundant, by the first corollary.
    pub(super) fn last(&self) -> u64 {
        (MARGIN * self.constant.powf(5.0 / 3.0)).max(self.threshold) as u64
    }

    /// The largest norm that the generators of the ray class group may have, for a prime of this norm.
    /// `None` if the theorem does not apply.
    pub(super) fn generators_up_to(&self, norm: u64) -> Option<u64> {
        let bound = (norm as f64 / self.constant).powi(2) as u64;
        (norm as f64 > self.threshold).then(|| bound.min(norm - 1))
    }

    /// The explicit step at a prime of this norm has to reduce the primes up to the returned norm.
    /// The second corollary reduces any others.
    pub(super) fn explicit_up_to(&self, norm: u64) -> u64 {
        match norm as f64 > self.threshold {
            true => (MARGIN * (self.constant * norm as f64).sqrt()) as u64,
            false => norm,
        }
    }

    /// The primes up to this norm generate the class group: by Hermite's inequality in dimension n,
    /// each class holds an integral ideal of norm at most the root of M.
    pub(super) fn class_group_bound(&self) -> u64 {
        (MARGIN * self.constant.sqrt()) as u64
    }
}

/// (gamma / n)^n. Hermite's constant is known up to dimension 8, and past that Blichfeldt's bound
/// gives gamma^n <= (2 / pi)^n (n + 1)!.
fn hermite_factor(degree: usize) -> f64 {
    let n = degree as f64;
    let power = match degree {
        1 => (4.0f64 / 3.0).sqrt(),
        2 => 2.0,
        3 => (64.0f64 / 3.0).sqrt(),
        4 => 16.0,
        _ => {
            return (2..=degree + 1).map(|k| FRAC_2_PI * k as f64 / n).product();
        }
    };
    power / n.powi(degree as i32)
}
