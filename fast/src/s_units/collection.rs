//! The relations so far. Every find enters here, through the check and the rank test at 2.

use super::factoring::Find;
use super::symbols::Symbols;
use super::{FactorBase, RankTest};
use crate::arithmetic::Matrix;
use crate::check::{Checker, Claim, Relations};
use crate::context::Context;
use crate::order::Field;
use crate::primes::PrimeTable;
use crate::{Error, parallel};
use rustc_hash::{FxBuildHasher, FxHashSet};
use smallvec::{SmallVec, smallvec};
use std::hash::BuildHasher;

/// S stops growing here, where the rank test at 2 takes 100 MB. It starts far below.
const MAX_SIZE: usize = 40_000;

/// The finds that wait are checked in jobs of this many.
const CHECKS_FOR_A_JOB: usize = 32;

/// What the search has found.
pub(crate) struct SUnits {
    pub(crate) base: FactorBase,
    pub(crate) relations: Relations,
    pub(crate) roots_of_unity: u64,
    /// For a certificate: the elements that express the primes outside S.
    pub(crate) witnesses: Matrix<i64>,
}

/// What a relation did for the collection.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Use {
    RaisedRank,
    /// It was kept to shrink the odd index.
    Surplus,
    /// It was dropped.
    None,
}

/// The S-units found, and what tells how many more are needed.
pub(super) struct Collection<'a> {
    pub(super) field: &'a Field,
    pub(super) table: PrimeTable<'a>,
    pub(super) checker: Checker<'a>,
    pub(super) symbols: Symbols,
    pub(super) rank: RankTest,
    pub(super) units: SUnits,
    /// How many relations are still wanted beyond those that raise the rank.
    pub(super) surplus: usize,
    /// Finds that the rank test has counted, and that are yet to be checked and kept.
    waiting: Vec<Find>,
    /// Hashes of the elements met.
    seen: FxHashSet<u64>,
}

impl<'a> Collection<'a> {
    pub(super) fn new(
        field: &'a Field,
        table: PrimeTable<'a>,
        checker: Checker<'a>,
        units: SUnits,
    ) -> Self {
        Self {
            field,
            table,
            checker,
            symbols: Symbols::new(field.degree(), &units.base),
            rank: RankTest::new(field.signature(), 0, units.base.len()),
            surplus: 0,
            waiting: Vec::new(),
            seen: FxHashSet::with_capacity_and_hasher(
                2 * (units.base.len() + field.degree() + 8),
                FxBuildHasher,
            ),
            units,
        }
    }

    /// How far the rank modulo squares is from full.
    #[inline]
    pub(super) fn deficit(&self) -> usize {
        self.rank.deficit(self.units.base.len())
    }

    #[inline]
    pub(super) fn wants_more(&self) -> bool {
        self.deficit() > 0 || self.surplus > 0
    }

    /// Notes an element. False if it, or its negative, was noted before.
    #[inline]
    pub(super) fn note(&mut self, element: &[i64]) -> bool {
        let sign = element.iter().find(|x| **x != 0).map_or(1, |x| x.signum());
        let hash = element.iter().fold(0, |hash: u64, x| {
            FxBuildHasher.hash_one((hash, x.wrapping_mul(sign)))
        });
        self.seen.insert(hash)
    }

    /// Keeps a find if it raises the rank, or else if it `may_be_surplus`. What is kept is checked, and
    /// what is dropped leaves no trace in the rank test. After an error the collection is of no use.
    pub(super) fn offer(
        &mut self,
        find: &Find,
        may_be_surplus: bool,
        context: &Context,
    ) -> Result<Use, Error> {
        let (claim, result) = (find.as_relation(), self.count(find, may_be_surplus)?);
        if result != Use::None {
            let relation = self
                .checker
                .relation(claim, &self.units.base.ideals, context)?;
            self.units.relations.push(relation);
        }
        Ok(result)
    }

    /// The same, but the find is checked later, by [`Self::check_waiting`].
    pub(super) fn offer_for_later(
        &mut self,
        find: Find,
        may_be_surplus: bool,
    ) -> Result<Use, Error> {
        let result = self.count(&find, may_be_surplus)?;
        if result != Use::None {
            self.waiting.push(find);
        }
        Ok(result)
    }

    #[inline]
    fn count(&mut self, find: &Find, may_be_surplus: bool) -> Result<Use, Error> {
        let claim = find.as_relation();
        Ok(
            if self.rank.insert(claim, self.symbols.of(claim.element))? {
                Use::RaisedRank
            } else if may_be_surplus && self.surplus > 0 {
                self.surplus -= 1;
                Use::Surplus
            } else {
                Use::None
            },
        )
    }

    /// Checks the finds that wait, on all threads, and keeps them. Only then does the rank test speak
    /// of the relations.
    pub(super) fn check_waiting(&mut self, context: &Context) -> Result<(), Error> {
        if self.waiting.is_empty() {
            return Ok(());
        }
        let finds = std::mem::take(&mut self.waiting);
        let (checker, ideals) = (&self.checker, &self.units.base.ideals);
        let jobs = finds.len().div_ceil(CHECKS_FOR_A_JOB);
        let checked = parallel::each(jobs, true, context, &|job, context| {
            let mut checked = Vec::with_capacity(CHECKS_FOR_A_JOB);
            for find in finds[job * CHECKS_FOR_A_JOB..]
                .iter()
                .take(CHECKS_FOR_A_JOB)
            {
                checked.push(checker.relation(find.as_relation(), ideals, context)?);
            }
            Ok(checked)
        })?;
        for &relation in checked.iter().flatten() {
            self.units.relations.push(relation);
        }
        Ok(())
    }

    /// Starts the rank test on a new S, with the relations so far and those that cost nothing.
    pub(super) fn start(&mut self, symbols: usize, context: &mut Context) -> Result<(), Error> {
        self.add_symbols(symbols, context)?;
        let SUnits {
            base, relations, ..
        } = &mut self.units;
        let mut element: SmallVec<[i64; 8]> = smallvec![0; self.field.degree()];
        for (prime, entries) in base.rational_units() {
            element[0] = prime as i64;
            let claim = Claim {
                element: &element,
                signs: 0,
                entries: &entries,
            };
            if self.rank.insert(claim, self.symbols.of(claim.element))? {
                relations.push(self.checker.relation(claim, &base.ideals, context)?);
            }
        }
        Ok(())
    }

    /// Gives the rank test more characters. Elements that it dropped may be of use now.
    pub(super) fn add_symbols(&mut self, count: usize, context: &mut Context) -> Result<(), Error> {
        self.check_waiting(context)?;
        let SUnits {
            base, relations, ..
        } = &self.units;
        self.seen.clear();
        self.symbols.add(count, base, &mut self.table, context)?;
        self.rank = RankTest::new(
            self.field.signature(),
            self.symbols.len(),
            self.rank.width(),
        );
        for relation in relations.iter() {
            context.check()?;
            self.rank
                .insert(*relation, self.symbols.of(relation.element))?;
        }
        Ok(())
    }

    /// Makes S half as large again. [`Self::start`] must follow.
    pub(super) fn enlarge(&mut self, context: &mut Context) -> Result<(), Error> {
        let base = &mut self.units.base;
        let added = base.core_len() / 2 + 2;
        if base.len() + added > MAX_SIZE {
            return Err(Error::Unproved(
                "40,000 prime ideals did not give enough relations",
            ));
        }
        base.grow(
            self.field,
            base.core_len() + added,
            &mut self.table,
            context,
        )?;
        self.symbols = Symbols::new(self.field.degree(), base);
        self.rank = RankTest::new(self.field.signature(), 0, base.len());
        Ok(())
    }
}
