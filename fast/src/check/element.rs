//! The check of a relation or a witness x.
//!
//! A claim names an ideal I, as a product of primes, and the integer L = |N(x)| / N(I), which is 1
//! for a relation. First x is shown to lie in I, so that the true quotient is an integer. Then that
//! integer is shown to be L modulo 2^61 - 1, and to be below 2^59, as L is. Only this last bound comes
//! from floating point; where it fails, the whole norm is computed.

use super::norm::{self, NormResidue};
use super::{Checked, Claim, Entry, embedding, ensure};
use crate::Error;
use crate::arithmetic::ring::Ring;
use crate::arithmetic::{Int, zeros};
use crate::context::Context;
use crate::linear::bareiss;
use crate::order::{Field, apply};
use crate::primes::PrimeIdeal;
use malachite::base::num::arithmetic::traits::CoprimeWith;
use smallvec::SmallVec;

/// Two integers below this in absolute value are equal if they agree modulo 2^61 - 1.
pub(crate) const MAX_LEFTOVER: u64 = 1 << 59;

/// The claim that a prime ideal is, in the class group, a product of primes of S and of smaller norm.
pub(crate) struct WitnessClaim<'a> {
    /// An element of the ideal.
    pub(crate) element: &'a [i64],
    /// Powers of primes of S that divide the element too.
    pub(crate) entries: &'a [Entry],
    /// What is left of the norm, in coprime parts, each below the norm of the ideal.
    pub(crate) leftovers: &'a [u64],
}

/// The element of a [`WitnessClaim`] that has been found true.
pub(crate) struct Witness<'a>(&'a [i64]);

impl Witness<'_> {
    pub(crate) fn element(&self) -> &[i64] {
        self.0
    }
}

/// The check for one field.
pub(crate) struct Checker<'a> {
    pub(super) field: &'a Field,
    residue: NormResidue,
}

/// Distinct prime ideals with positive exponents.
type Factors<'a> = SmallVec<[(&'a PrimeIdeal, u32); 16]>;

impl<'a> Checker<'a> {
    /// Fails unless the field's embedding agrees with its multiplication table.
    pub(crate) fn new(field: &'a Field) -> Result<Self, Error> {
        embedding::check(field)?;
        Ok(Self {
            field,
            residue: NormResidue::new(field),
        })
    }

    /// Checks that an integer of the field is an S-unit with these valuations and signs.
    pub(crate) fn relation<'c>(
        &self,
        claim: Claim<'c>,
        ideals: &[PrimeIdeal],
        context: &Context,
    ) -> Result<Checked<'c>, Error> {
        let mut factors = Factors::new();
        resolve(claim.entries, ideals, &mut factors)?;
        let size = embedding::measure(self.field, claim.element);
        ensure(
            size.signs == Some(claim.signs),
            "a relation has other real signs than were claimed",
        )?;
        let negative = self.divide(claim.element, &factors, 1, size.norm_bound, context)?;
        ensure(
            negative == (claim.signs.count_ones() % 2 == 1),
            "the real signs of a relation contradict its norm",
        )?;
        Ok(Checked(claim))
    }

    /// Checks a witness for `target`. Any prime factor that the claim does not name has a norm that
    /// divides one leftover, and so is smaller than the target.
    pub(crate) fn witness<'c>(
        &self,
        target: &PrimeIdeal,
        claim: &WitnessClaim<'c>,
        ideals: &[PrimeIdeal],
        context: &Context,
    ) -> Result<Witness<'c>, Error> {
        let mut factors = Factors::new();
        factors.push((target, 1));
        resolve(claim.entries, ideals, &mut factors)?;
        let mut leftover = 1u64;
        for &part in claim.leftovers {
            ensure(
                0 < part
                    && part < target.prime().saturating_pow(target.degree)
                    && (leftover == 1 || part.coprime_with(leftover)),
                "a witness has a factor that may be too large",
            )?;
            leftover = leftover.saturating_mul(part);
        }
        ensure(leftover < MAX_LEFTOVER, "a witness is too large")?;
        let size = embedding::measure(self.field, claim.element);
        self.divide(claim.element, &factors, leftover, size.norm_bound, context)?;
        Ok(Witness(claim.element))
    }

    /// Checks that the element generates the product of `factors` and of an integral ideal of norm
    /// `leftover`. Returns whether its own norm is negative.
    fn divide(
        &self,
        element: &[i64],
        factors: &Factors,
        leftover: u64,
        norm_bound: f64,
        context: &Context,
    ) -> Result<bool, Error> {
        let (mut claimed, mut quotient_bound) = (leftover, norm_bound);
        for &(ideal, exponent) in factors {
            ensure(
                match exponent {
                    1 => ideal.contains(element),
                    _ => self.lies_in_power(element, ideal, exponent),
                },
                "an element has a smaller valuation than was claimed",
            )?;
            for _ in 0..ideal.degree * exponent {
                claimed = norm::multiply(claimed, ideal.prime());
                quotient_bound /= ideal.prime() as f64;
            }
        }
        let negative = if self.residue.is_faithful() && quotient_bound < MAX_LEFTOVER as f64 {
            self.residue.sign_against(element, claimed)
        } else {
            self.exact_sign(element, factors, leftover, context)?
        };
        ensure(
            negative.is_some(),
            "an element has another norm than was claimed",
        )?;
        Ok(negative == Some(true))
    }

    /// Whether the norm is negative, if its absolute value is the claimed one.
    fn exact_sign(
        &self,
        element: &[i64],
        factors: &Factors,
        leftover: u64,
        context: &Context,
    ) -> Result<Option<bool>, Error> {
        let mut claimed = Int::from(leftover);
        for &(ideal, exponent) in factors {
            (0..ideal.degree * exponent).for_each(|_| claimed = &claimed * &ideal.prime().into());
        }
        let element: Vec<Int> = element.iter().map(|&x| Int::Small(x)).collect();
        let matrix = self.field.order.multiplication_matrix(&element);
        let norm = bareiss::minors(matrix, context)?.pop();
        Ok(norm
            .filter(|norm| *norm == claimed || -norm == claimed)
            .map(|norm| norm.is_negative()))
    }

    /// Whether the element lies in a power of the ideal.
    #[inline(never)]
    fn lies_in_power(&self, element: &[i64], ideal: &PrimeIdeal, exponent: u32) -> bool {
        if exponent <= ideal.ramification && element.iter().all(|&x| ideal.field.small(x) == 0) {
            return true;
        }
        let powers = ideal.powers(self.field);
        if exponent > powers.ring.digits() {
            return self.lies_in_high_power(element, ideal, exponent);
        }
        let ring = &powers.ring;
        let power = ideal.prime().pow(exponent);
        if !powers.divides {
            return ring.evaluate(&powers.forms, element).is_multiple_of(power);
        }
        // x (t / p)^k is integral exactly when x lies in the k-th power.
        let n = element.len();
        let mut both: SmallVec<[i64; 16]> = zeros(2 * n);
        let (mut product, mut next) = both.split_at_mut(n);
        product.copy_from_slice(element);
        for _ in 0..exponent {
            ring.evaluate_each(next, &powers.forms, product);
            std::mem::swap(&mut product, &mut next);
        }
        product.iter().all(|&x| (x as u64).is_multiple_of(power))
    }

    /// The same test in integers of any size.
    #[cold]
    fn lies_in_high_power(&self, element: &[i64], ideal: &PrimeIdeal, exponent: u32) -> bool {
        let divider = ideal.divider(self.field);
        let mut product: Vec<Int> = element.iter().map(|&x| Int::Small(x)).collect();
        let mut power = Int::ONE;
        for _ in 0..exponent {
            (product, power) = (apply(&product, divider), &power * &ideal.prime().into());
        }
        product.iter().all(|x| x.divisible_by(&power))
    }
}

/// Appends the ideals that the entries name.
#[inline]
fn resolve<'a>(
    entries: &[Entry],
    ideals: &'a [PrimeIdeal],
    factors: &mut Factors<'a>,
) -> Result<(), Error> {
    for &(column, valuation) in entries {
        let is_new = |ideal: &&PrimeIdeal| factors.iter().all(|(other, _)| other != ideal);
        let (Some(ideal), 1..) = (ideals.get(column as usize).filter(is_new), valuation) else {
            return Err(Error::FailedCheck("a list of valuations is malformed"));
        };
        factors.push((ideal, valuation.unsigned_abs()));
    }
    Ok(())
}
