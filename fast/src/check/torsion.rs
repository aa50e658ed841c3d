//! The check of the roots of unity.
//!
//! Their number divides p - 1 for each odd unramified p with an ideal of degree 1, and is a multiple
//! of the order of any one of them. It is proved when the two bounds meet.

use super::{Checked, Checker, Claim, ensure};
use crate::Error;
use crate::arithmetic::Int;
use crate::arithmetic::ring::Ring;
use crate::arithmetic::small_primes::primes_in_order;
use crate::context::Context;
use crate::order::apply;
use crate::primes::PrimeTable;
use malachite::base::num::arithmetic::traits::Gcd;

/// After this many primes the upper bound is likely to be right, and the search is asked to meet it.
const PRIMES_BEFORE_SEARCH: usize = 3;

/// The claim that an element has a certain finite order.
pub(crate) struct RootClaim {
    pub(crate) element: Vec<i64>,
    pub(crate) order: u64,
}

/// The group of roots of unity, proved whole.
pub(crate) struct RootsOfUnity {
    generator: RootClaim,
    signs: u64,
}

impl RootsOfUnity {
    pub(crate) fn order(&self) -> u64 {
        self.generator.order
    }

    pub(crate) fn generator(&self) -> Checked<'_> {
        Checked(Claim {
            element: &self.generator.element,
            signs: self.signs,
            entries: &[],
        })
    }
}

impl Checker<'_> {
    /// `search` takes a multiple of the number of roots, and offers a root of large order.
    pub(crate) fn roots_of_unity(
        &self,
        table: &mut PrimeTable,
        context: &mut Context,
        search: impl Fn(u64, &Context) -> Result<Option<RootClaim>, Error>,
    ) -> Result<RootsOfUnity, Error> {
        let (field, real) = (self.field, self.field.signature().0);
        let mut generator = RootClaim {
            element: (0..field.degree()).map(|k| -i64::from(k == 0)).collect(),
            order: 2,
        };
        let signs = u64::MAX.unbounded_shr(64 - real as u32);
        if real > 0 {
            return Ok(RootsOfUnity { generator, signs });
        }
        let (mut bound, mut primes) = (0u64, 0);
        for (index, entry) in primes_in_order().enumerate().skip(1) {
            let least = table.splitting(index, 0.0, context)?.ideals.first();
            if least.is_none_or(|ideal| ideal.degree > 1)
                || entry.field.reduce(&field.order.discriminant) == 0
            {
                continue;
            }
            bound = bound.gcd(entry.prime - 1);
            primes += 1;
            if primes == PRIMES_BEFORE_SEARCH
                && bound != generator.order
                && let Some(claim) = search(bound, context)?
            {
                self.check_order(&claim)?;
                generator = claim;
            }
            if bound == generator.order {
                return Ok(RootsOfUnity { generator, signs });
            }
        }
        Err(Error::Unproved("the roots of unity were not found"))
    }

    fn check_order(&self, claim: &RootClaim) -> Result<(), Error> {
        let mut power: Vec<Int> = claim.element.iter().map(|&x| Int::Small(x)).collect();
        let matrix = self.field.order.multiplication_matrix(&power);
        for exponent in 1..=claim.order {
            let is_one = power[0].is_one() && power[1..].iter().all(Int::is_zero);
            ensure(
                is_one == (exponent == claim.order),
                "a root of unity has another order than was claimed",
            )?;
            power = apply(&power, &matrix);
        }
        Ok(())
    }
}
