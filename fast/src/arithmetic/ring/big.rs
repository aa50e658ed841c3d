//! Z/p^k of any size, on malachite.

use super::Ring;
use crate::arithmetic::Int;
use malachite::base::num::arithmetic::traits::{
    AddMul, Mod, ModAdd, ModInverse, ModPowerOf2, ModSub, Pow, UnsignedAbs,
};
use malachite::base::num::factorization::traits::RemovePower;
use malachite::{Integer, Natural};

/// The ring Z/p^k.
pub(crate) struct BigRing {
    prime: Natural,
    digits: u32,
    modulus: Natural,
}

impl BigRing {
    pub(crate) fn new(prime: Natural, digits: u32) -> Self {
        let modulus = (&prime).pow(digits.into());
        Self {
            prime,
            digits,
            modulus,
        }
    }

    pub(crate) fn modulus(&self) -> &Natural {
        &self.modulus
    }

    fn residue(&self, value: Natural) -> Natural {
        if self.prime == 2u32 {
            value.mod_power_of_2(self.digits.into())
        } else {
            value % &self.modulus
        }
    }
}

// Inlining would gain nothing here, and would slow the build.
impl Ring for BigRing {
    type Element = Natural;

    #[inline(never)]
    fn prime(&self) -> Int {
        self.prime.clone().into()
    }

    fn digits(&self) -> u32 {
        self.digits
    }

    #[inline(never)]
    fn small(&self, value: i64) -> Natural {
        match u64::try_from(value) {
            Ok(value) => self.residue(value.into()),
            Err(_) => self.neg(&self.residue(value.unsigned_abs().into())),
        }
    }

    #[inline(never)]
    fn reduce(&self, value: &Int) -> Natural {
        match value {
            Int::Small(small) => self.small(*small),
            Int::Big(big) => (&**big).mod_op(Integer::from(&self.modulus)).unsigned_abs(),
        }
    }

    #[inline(never)]
    fn lift(&self, a: &Natural) -> Int {
        a.clone().into()
    }

    fn is_zero(&self, a: &Natural) -> bool {
        *a == 0u32
    }

    #[inline(never)]
    fn add(&self, a: &Natural, b: &Natural) -> Natural {
        a.mod_add(b, &self.modulus)
    }

    #[inline(never)]
    fn sub(&self, a: &Natural, b: &Natural) -> Natural {
        a.mod_sub(b, &self.modulus)
    }

    #[inline(never)]
    fn mul_add(&self, a: &Natural, b: &Natural, c: &Natural) -> Natural {
        self.residue(a * b + c)
    }

    /// One reduction serves the whole sum.
    #[inline(never)]
    fn dot(&self, a: &[Natural], b: &[Natural]) -> Natural {
        self.residue(
            a.iter()
                .zip(b)
                .fold(Natural::from(0u32), |sum, (x, y)| sum.add_mul(x, y)),
        )
    }

    #[inline(never)]
    fn inverse(&self, a: &Natural) -> Option<Natural> {
        if self.is_zero(a) {
            None
        } else {
            a.mod_inverse(&self.modulus)
        }
    }

    #[inline(never)]
    fn valuation(&self, a: &Natural) -> u32 {
        match a.trailing_zeros() {
            None => self.digits,
            Some(zeros) if self.prime == 2u32 => zeros as u32,
            Some(_) => a.remove_power(&self.prime).1 as u32,
        }
    }

    #[inline(never)]
    fn shift_down(&self, a: &Natural, shift: u32) -> Natural {
        if self.prime == 2u32 {
            a >> shift
        } else {
            a / (&self.prime).pow(shift.into())
        }
    }

    #[inline(never)]
    fn random(&self, rng: &mut fastrand::Rng) -> Natural {
        let limbs = (0..=self.modulus.limb_count()).map(|_| rng.u64(..));
        self.residue(limbs.fold(Natural::from(0u32), |high, low| {
            (high << 64u32) + Natural::from(low)
        }))
    }
}
