//! An integer that lives in one word until it overflows, and then in malachite.

use malachite::base::num::arithmetic::traits::{
    AddMulAssign, DivExact, DivisibleBy, Gcd, UnsignedAbs,
};
use malachite::base::num::conversion::traits::RoundingFrom;
use malachite::base::num::logic::traits::SignificantBits;
use malachite::base::rounding_modes::RoundingMode;
use malachite::{Integer, Natural};
use std::borrow::Cow;
use std::ops::{Add, Mul, Neg, Sub};

/// An exact integer. `Big` holds only values outside `i64`, so equality is structural.
#[derive(Debug, PartialEq, Eq)]
pub(crate) enum Int {
    Small(i64),
    Big(Box<Integer>),
}

use Int::{Big, Small};

impl Clone for Int {
    #[inline(always)]
    fn clone(&self) -> Self {
        #[inline(never)]
        fn big(value: &Integer) -> Int {
            Big(Box::new(value.clone()))
        }
        match self {
            Small(a) => Small(*a),
            Big(a) => big(a),
        }
    }
}

impl Int {
    pub(crate) const ZERO: Self = Small(0);
    pub(crate) const ONE: Self = Small(1);

    #[inline]
    pub(crate) fn is_zero(&self) -> bool {
        matches!(self, Small(0))
    }

    #[inline]
    pub(crate) fn is_one(&self) -> bool {
        matches!(self, Small(1))
    }

    pub(crate) fn is_negative(&self) -> bool {
        match self {
            Small(a) => *a < 0,
            Big(a) => **a < 0,
        }
    }

    pub(crate) fn integer(&self) -> Cow<'_, Integer> {
        match self {
            Small(a) => Cow::Owned(Integer::from(*a)),
            Big(a) => Cow::Borrowed(a),
        }
    }

    pub(crate) fn magnitude(&self) -> Natural {
        self.integer().into_owned().unsigned_abs()
    }

    /// The number of bits of the absolute value.
    pub(crate) fn bits(&self) -> u64 {
        match self {
            Small(a) => a.unsigned_abs().significant_bits(),
            Big(a) => a.significant_bits(),
        }
    }

    /// The nearest float, or an infinity past 2^1000.
    #[inline]
    pub(crate) fn to_f64(&self) -> f64 {
        match self {
            Small(a) => *a as f64,
            Big(a) if a.significant_bits() > 1000 => f64::INFINITY,
            Big(a) => f64::rounding_from(&**a, RoundingMode::Nearest).0,
        }
    }

    /// Adds `a * b`.
    #[inline]
    pub(crate) fn add_mul(&mut self, a: &Self, b: &Self) {
        if let (Small(sum), Small(a), Small(b)) = (&mut *self, a, b)
            && let Some(total) = a
                .checked_mul(*b)
                .and_then(|product| product.checked_add(*sum))
        {
            *sum = total;
        } else {
            self.add_mul_wide(a, b);
        }
    }

    #[inline(never)]
    fn add_mul_wide(&mut self, a: &Self, b: &Self) {
        if a.is_zero() || b.is_zero() {
            return;
        }
        let (a, b) = (a.integer(), b.integer());
        match self {
            Small(sum) => *self = (&*a * &*b + Integer::from(*sum)).into(),
            Big(sum) => {
                sum.add_mul_assign(&*a, &*b);
                if let Ok(small) = i64::try_from(&**sum) {
                    *self = Small(small);
                }
            }
        }
    }

    /// The quotient by a divisor.
    #[inline]
    pub(crate) fn div_exact(&self, divisor: &Self) -> Self {
        if let (Small(a), Small(b)) = (self, divisor)
            && let Some(quotient) = a.checked_div(*b)
        {
            return Small(quotient);
        }
        self.wide(divisor, |a, b| a.div_exact(b))
    }

    #[inline]
    pub(crate) fn divisible_by(&self, divisor: &Self) -> bool {
        if let (Small(a), Small(b)) = (self, divisor)
            && let Some(remainder) = a.checked_rem(*b)
        {
            return remainder == 0;
        }
        (&*self.integer()).divisible_by(&*divisor.integer())
    }

    /// The exponent of `prime` in a nonzero integer.
    pub(crate) fn valuation(&self, prime: &Self) -> u32 {
        let (mut rest, mut exponent) = (self.clone(), 0);
        while !rest.is_zero() && rest.divisible_by(prime) {
            rest = rest.div_exact(prime);
            exponent += 1;
        }
        exponent
    }

    /// The nonnegative greatest common divisor.
    pub(crate) fn gcd(&self, other: &Self) -> Self {
        match (self, other) {
            (Small(a), Small(b)) => a.unsigned_abs().gcd(b.unsigned_abs()).into(),
            _ => self.magnitude().gcd(other.magnitude()).into(),
        }
    }

    /// `(a * b - c * d) / divisor`, which must be exact: one step of Bareiss's elimination.
    #[inline]
    pub(crate) fn cross(a: &Self, b: &Self, c: &Self, d: &Self, divisor: &Self) -> Self {
        if let (Small(a), Small(b), Small(c), Small(d), Small(divisor)) = (a, b, c, d, divisor) {
            // Each product lies in (-2^126, 2^126], so the difference fits.
            let difference = i128::from(*a) * i128::from(*b) - i128::from(*c) * i128::from(*d);
            return match i64::try_from(difference) {
                Ok(small) => Small(small).div_exact(&Small(*divisor)),
                Err(_) => Integer::from(difference / i128::from(*divisor)).into(),
            };
        }
        let difference = &*a.integer() * &*b.integer() - &*c.integer() * &*d.integer();
        difference.div_exact(&*divisor.integer()).into()
    }

    #[cold]
    #[inline(never)]
    fn wide(&self, other: &Self, operation: fn(&Integer, &Integer) -> Integer) -> Self {
        operation(&self.integer(), &other.integer()).into()
    }
}

impl From<Integer> for Int {
    fn from(value: Integer) -> Self {
        i64::try_from(&value).map_or_else(|_| Big(Box::new(value)), Small)
    }
}

impl From<&Integer> for Int {
    fn from(value: &Integer) -> Self {
        i64::try_from(value).map_or_else(|_| Big(Box::new(value.clone())), Small)
    }
}

impl From<Natural> for Int {
    fn from(value: Natural) -> Self {
        Integer::from(value).into()
    }
}

impl From<u64> for Int {
    #[inline]
    fn from(value: u64) -> Self {
        i64::try_from(value).map_or_else(|_| Big(Box::new(value.into())), Small)
    }
}

macro_rules! operator {
    ($name:ident, $method:ident, $checked:ident) => {
        impl $name for &Int {
            type Output = Int;

            #[inline]
            fn $method(self, other: &Int) -> Int {
                if let (Small(a), Small(b)) = (self, other)
                    && let Some(result) = a.$checked(*b)
                {
                    return Small(result);
                }
                self.wide(other, |a, b| a.$method(b))
            }
        }
    };
}

operator!(Add, add, checked_add);
operator!(Sub, sub, checked_sub);
operator!(Mul, mul, checked_mul);

impl Neg for &Int {
    type Output = Int;

    #[inline]
    fn neg(self) -> Int {
        &Int::ZERO - self
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn agrees_with_malachite_around_the_word_size() {
        let edges: Vec<Integer> = [
            0i128,
            1,
            3,
            1 << 31,
            1 << 32,
            (1 << 63) - 1,
            1 << 63,
            1 << 64,
        ]
        .into_iter()
        .flat_map(|x| [x.into(), (-x).into()])
        .collect();
        for a in &edges {
            for b in &edges {
                let (x, y) = (Int::from(a), Int::from(b));
                assert_eq!(&x + &y, (a + b).into());
                assert_eq!(&x - &y, (a - b).into());
                assert_eq!(&x * &y, (a * b).into());
                let mut sum = x.clone();
                sum.add_mul(&x, &y);
                assert_eq!(sum, (a + a * b).into());
                if *b != 0 {
                    assert_eq!((&x * &y).div_exact(&y), x);
                    assert_eq!(Int::cross(&x, &y, &y, &y, &y), (a - b).into());
                }
            }
        }
    }
}
