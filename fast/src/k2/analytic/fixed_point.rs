//! Real and complex numbers in fixed point.
//!
//! A number with b binary places is an integer that stands for its quotient by 2^b. Errors are counted
//! in units of the last place.

use super::constants::Constants;
use crate::Error;
use crate::arithmetic::Int;
use malachite::Integer;
use malachite::base::num::arithmetic::traits::{AddMulAssign, DivRound, SubMulAssign};
use malachite::base::num::logic::traits::SignificantBits;
use malachite::base::rounding_modes::RoundingMode;

/// The most binary places of a real column.
pub(in crate::k2) const MAX_PRECISION: u64 = 1900;

pub(in crate::k2) const TOO_MANY_DIGITS: Error =
    Error::TooLarge("the relations among its symbols need more than 1,900 binary places");

/// The binary places that a float keeps when it becomes a number in fixed point.
pub(in crate::k2) const FLOAT_PRECISION: u64 = 56;

/// Adds `factor` times `source` to `target`.
#[inline]
pub(in crate::k2) fn add_multiple(target: &mut Integer, factor: &Int, source: &Integer) {
    match factor {
        Int::Small(0) => {}
        Int::Small(1) => *target += source,
        Int::Small(-1) => *target -= source,
        _ => target.add_mul_assign(source, &*factor.integer()),
    }
}

/// A float, with [`FLOAT_PRECISION`] binary places.
pub(in crate::k2) fn from_float(value: f64) -> Integer {
    Integer::from((value * (1u64 << FLOAT_PRECISION) as f64) as i128)
}

/// A complex number in fixed point.
#[derive(Clone, Default)]
pub(in crate::k2) struct Complex {
    pub(in crate::k2) re: Integer,
    pub(in crate::k2) im: Integer,
}

impl Complex {
    /// The same number with `bits` places fewer.
    pub(in crate::k2) fn shifted(&self, bits: u64) -> Self {
        Self {
            re: &self.re >> bits,
            im: &self.im >> bits,
        }
    }

    pub(in crate::k2) fn add_multiple(&mut self, factor: &Int, other: &Self) {
        add_multiple(&mut self.re, factor, &other.re);
        add_multiple(&mut self.im, factor, &other.im);
    }

    /// The same logarithm with its imaginary part between -pi and pi. Each turn adds four units to
    /// the error.
    pub(in crate::k2) fn principal(mut self, bits: u64) -> Self {
        let turn = Constants::with(bits).pi(bits) << 1u32;
        let (turns, _) = (&self.im).div_round(&turn, RoundingMode::Nearest);
        self.im.sub_mul_assign(turns, turn);
        self
    }

    pub(super) fn add(&mut self, other: &Self) {
        self.add_multiple(&Int::ONE, other);
    }

    pub(super) fn times(&self, other: &Self, bits: u64) -> Self {
        let (mut re, mut im) = (&self.re * &other.re, &self.re * &other.im);
        re.sub_mul_assign(&self.im, &other.im);
        im.add_mul_assign(&self.im, &other.re);
        Self {
            re: re >> bits,
            im: im >> bits,
        }
    }

    pub(super) fn squared(&self, bits: u64) -> Self {
        Self {
            re: ((&self.re + &self.im) * (&self.re - &self.im)) >> bits,
            im: (&self.re * &self.im) >> (bits - 1),
        }
    }

    pub(super) fn over(self, divisor: u32) -> Self {
        Self {
            re: self.re / Integer::from(divisor),
            im: self.im / Integer::from(divisor),
        }
    }

    /// Whether both parts are below four units.
    pub(super) fn is_negligible(&self) -> bool {
        self.re.significant_bits() <= 2 && self.im.significant_bits() <= 2
    }
}
