//! The first primes, and their splitting in one field.

use super::algebra::Component;
use super::{PrimeIdeal, Splitting};
use crate::arithmetic::ring::WordRing;
use crate::arithmetic::small_primes::{SmallPrime, first_primes, small_primes};
use crate::context::Context;
use crate::order::Field;
use crate::{Error, parallel};
use malachite::base::num::factorization::traits::Primes;
use smallvec::SmallVec;
use std::sync::LazyLock;

/// The table ends here, past Bach's bound for any field that the search can reach.
const TABLE_LIMIT: u64 = 1 << 21;

/// Once the degree times the primes split is this large, primes are split [`BLOCK`] at a time on all
/// threads. A block then takes about a millisecond.
const PARALLEL_WORK: usize = 8192;
const BLOCK: usize = 64;

/// Prime number `index`, from 0.
#[inline]
pub(crate) fn nth_prime(index: usize) -> Result<&'static SmallPrime, Error> {
    static FURTHER: LazyLock<Vec<SmallPrime>> = LazyLock::new(|| {
        u64::primes_less_than(&TABLE_LIMIT)
            .skip(small_primes().len())
            .map(SmallPrime::new)
            .collect()
    });
    let later = || {
        let small = small_primes();
        small
            .get(index)
            .or_else(|| FURTHER.get(index - small.len()))
    };
    match first_primes().get(index).or_else(later) {
        Some(entry) => Ok(entry),
        None => Err(Error::TooLarge(
            "it needs prime ideals past the table of primes",
        )),
    }
}

/// The splitting of the first primes, worked out as far as the later stages ask.
pub(crate) struct PrimeTable<'a> {
    pub(crate) field: &'a Field,
    /// In the order of [`nth_prime`].
    splittings: Vec<Splitting>,
    /// For each prime l, the ideals above it, in the order of the components given.
    pub(crate) above_ell: SmallVec<[Splitting; 1]>,
}

impl<'a> PrimeTable<'a> {
    /// From each prime l with its components.
    pub(crate) fn new<'c>(
        field: &'a Field,
        ells: impl IntoIterator<Item = (u64, &'c [Component<u64>])>,
    ) -> Self {
        let split =
            |(ell, components)| Splitting::from_components(WordRing::field(ell), components);
        Self {
            field,
            splittings: Vec::with_capacity(32),
            above_ell: ells.into_iter().map(split).collect(),
        }
    }

    /// The splitting of a prime, if it is one of the primes l.
    pub(crate) fn given(&self, prime: u64) -> Option<&Splitting> {
        let mut splittings = self.above_ell.iter();
        splittings.find(|splitting| splitting.ideals[0].prime() == prime)
    }

    /// The sum of the degrees that divide `exponent`, over the ideals above prime number `index`.
    pub(crate) fn degrees(
        &mut self,
        index: usize,
        exponent: u32,
        context: &mut Context,
    ) -> Result<u32, Error> {
        let bound = nth_prime(index)?.prime.pow(exponent);
        let degrees = self
            .splitting(index, bound as f64, context)?
            .ideals
            .iter()
            .map(|ideal| ideal.degree);
        Ok(degrees
            .filter(|&f| f == 1 || exponent.is_multiple_of(f))
            .sum())
    }

    /// The splitting of prime number `index`, with every ideal of norm up to `bound` at least.
    pub(crate) fn splitting(
        &mut self,
        index: usize,
        bound: f64,
        context: &mut Context,
    ) -> Result<&Splitting, Error> {
        let entry = nth_prime(index)?;
        while self.splittings.len() <= index {
            self.extend(context)?;
        }
        let splitting = &mut self.splittings[index];
        splitting.extend_to(self.field, entry.field, bound, context);
        Ok(splitting)
    }

    /// All ideals of norm up to `bound`, by increasing norm.
    pub(crate) fn ideals(
        &mut self,
        bound: u64,
        context: &mut Context,
    ) -> Result<Vec<PrimeIdeal>, Error> {
        let (mut ideals, mut index) = (Vec::new(), 0);
        while nth_prime(index)?.prime <= bound {
            let above = self.splitting(index, bound as f64, context)?.ideals.iter();
            ideals.extend(above.filter(|ideal| ideal.norm() <= bound as f64).cloned());
            index += 1;
        }
        ideals.sort_by_key(|ideal| ideal.norm() as u64);
        Ok(ideals)
    }

    /// The splittings that have been worked out.
    pub(crate) fn known(&self) -> &[Splitting] {
        &self.splittings
    }

    #[inline(never)]
    fn extend(&mut self, context: &mut Context) -> Result<(), Error> {
        context.check()?;
        let next = self.splittings.len();
        let is_high = self.field.degree() >= parallel::HIGH_DEGREE;
        if next * self.field.degree() < PARALLEL_WORK && !is_high {
            let splitting = self.split(next, context)?;
            self.splittings.push(splitting);
            return Ok(());
        }
        let seed = context.rng.u64(..);
        // The generating bound is larger than this as a rule, and will ask for the ideals up to it.
        let bound = self.field.log_discriminant.powi(2) / 4.0;
        let job = |(): &mut (), k: usize, context: &mut Context| {
            let mut splitting = self.split(next + k, context)?;
            splitting.extend_to(self.field, nth_prime(next + k)?.field, bound, context);
            Ok(splitting)
        };
        let block = parallel::map(BLOCK, seed, context, || (), job)?;
        self.splittings.extend(block);
        Ok(())
    }

    #[inline]
    fn split(&self, index: usize, context: &mut Context) -> Result<Splitting, Error> {
        let entry = nth_prime(index)?;
        match self.given(entry.prime) {
            Some(splitting) => Ok(splitting.clone()),
            None => Splitting::new(self.field, entry.field, context),
        }
    }
}
