//! The set S.

use super::sampling::Lanes;
use crate::Error;
use crate::arithmetic::small_primes::Divisor;
use crate::check::Entry;
use crate::context::Context;
use crate::order::Field;
use crate::primes::{PrimeIdeal, PrimeTable, Splitting, nth_prime};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use std::ops::Range;
use std::sync::OnceLock;

/// With this many digits lost, few are left in a word for any odd l.
const COSTLY_RAMIFICATION: u32 = 16;

/// A rational prime by which norms are divided.
pub(super) struct BasePrime {
    pub(super) prime: u64,
    pub(super) columns: SmallVec<[u32; 4]>,
    /// A lower bound for the degree of the ideals above it outside S, or `u32::MAX` if there are none.
    pub(super) least_other_degree: u32,
}

/// The prime ideals of S, each known by its column. Those above the primes l come first, in the
/// order of these primes.
pub(crate) struct FactorBase {
    pub(crate) ideals: Vec<PrimeIdeal>,
    /// How many lie above a prime l.
    pub(crate) above_ell: usize,
    pub(super) primes: Vec<BasePrime>,
    /// For each of `primes`; kept apart so that trial division reads nothing else.
    pub(super) divisors: Vec<Divisor>,
    /// The columns above other primes: large ones, which joined S because two norms shared them.
    large: FxHashMap<u64, SmallVec<[u32; 2]>>,
    /// The first column that was given to a large prime.
    first_large: u32,
    /// S holds every ideal of degree 1 above this many of the first primes.
    pub(super) covered: usize,
    /// The last of those primes.
    pub(super) bound: u64,
    lanes: OnceLock<Lanes>,
}

impl FactorBase {
    /// The ideals above the primes l, and at least `size` ideals in all.
    pub(super) fn new(
        field: &Field,
        size: usize,
        table: &mut PrimeTable,
        context: &mut Context,
    ) -> Result<Self, Error> {
        let capacity = size + field.degree();
        let mut base = Self {
            ideals: Vec::with_capacity(capacity),
            above_ell: 0,
            primes: Vec::with_capacity(capacity),
            divisors: Vec::with_capacity(capacity),
            large: FxHashMap::default(),
            first_large: u32::MAX,
            covered: 0,
            bound: 2,
            lanes: OnceLock::new(),
        };
        for splitting in &table.above_ell {
            base.include(splitting, |_| true);
        }
        base.above_ell = base.len();
        base.grow(field, size, table, context)?;
        Ok(base)
    }

    pub(crate) fn len(&self) -> usize {
        self.ideals.len()
    }

    /// The size of S without its large primes.
    pub(super) fn core_len(&self) -> usize {
        self.primes.iter().map(|entry| entry.columns.len()).sum()
    }

    /// The columns of the ideals above one of the primes l, in the order of its components.
    pub(crate) fn columns_above(&self, ell: u64) -> Range<usize> {
        let ideals = || self.ideals[..self.above_ell].iter();
        let start = ideals().take_while(|ideal| ideal.prime() != ell).count();
        start..start + ideals().filter(|ideal| ideal.prime() == ell).count()
    }

    /// Whether an ideal is of degree above 1, and so large that few relations hold it by chance.
    pub(super) fn is_outlier(&self, column: u32) -> bool {
        let ideal = &self.ideals[column as usize];
        ideal.degree > 1 && ideal.norm() > self.bound as f64
    }

    /// A column that is not a large prime's.
    #[inline]
    pub(super) fn random_column(&self, rng: &mut fastrand::Rng) -> u32 {
        rng.u32(..self.first_large.min(self.len() as u32))
    }

    pub(super) fn lanes(&self, field: &Field) -> &Lanes {
        let columns = self
            .primes
            .iter()
            .flat_map(|entry| entry.columns.iter().copied());
        self.lanes
            .get_or_init(|| Lanes::new(&self.ideals, columns, field.degree()))
    }

    /// Adds ideals by increasing norm until there are `size`, large primes aside. Inert primes are of
    /// no use.
    pub(super) fn grow(
        &mut self,
        field: &Field,
        size: usize,
        table: &mut PrimeTable,
        context: &mut Context,
    ) -> Result<(), Error> {
        let mut count = self.core_len();
        while count < size {
            let splitting = table.splitting(self.covered, 0.0, context)?;
            count += self.include(splitting, |ideal| ideal.degree == 1);
            self.bound = nth_prime(self.covered)?.prime;
            self.covered += 1;
        }
        let bound = self.bound as f64;
        for index in 0..self.covered {
            if nth_prime(index)?.prime.pow(2) > self.bound {
                break;
            }
            self.include(table.splitting(index, bound, context)?, |ideal| {
                ideal.norm() <= bound && (ideal.degree as usize) < field.degree()
            });
        }
        Ok(())
    }

    /// Adds the ideals of a splitting that are `wanted` and new, and returns their number.
    pub(super) fn include(
        &mut self,
        splitting: &Splitting,
        wanted: impl Fn(&PrimeIdeal) -> bool,
    ) -> usize {
        let Some(first) = splitting.ideals.iter().find(|ideal| wanted(ideal)) else {
            return 0;
        };
        let position = self.position_or_new(first.prime());
        let (entry, before) = (&mut self.primes[position], self.ideals.len());
        entry.least_other_degree = splitting.least_missing_degree();
        for ideal in &splitting.ideals {
            if entry
                .columns
                .iter()
                .any(|&column| self.ideals[column as usize] == *ideal)
            {
                continue;
            }
            if wanted(ideal) {
                entry.columns.push(self.ideals.len() as u32);
                self.ideals.push(ideal.clone());
            } else {
                entry.least_other_degree = entry.least_other_degree.min(ideal.degree);
            }
        }
        self.lanes.take();
        self.ideals.len() - before
    }

    /// Adds an ideal that is not in S, above a prime by which norms are not divided.
    pub(super) fn include_large(&mut self, ideal: PrimeIdeal) -> u32 {
        let column = self.len() as u32;
        self.first_large = self.first_large.min(column);
        self.large.entry(ideal.prime()).or_default().push(column);
        self.ideals.push(ideal);
        column
    }

    fn position(&self, prime: u64) -> Option<usize> {
        self.primes.iter().position(|entry| entry.prime == prime)
    }

    fn position_or_new(&mut self, prime: u64) -> usize {
        self.position(prime).unwrap_or_else(|| {
            self.primes.push(BasePrime {
                prime,
                columns: self
                    .large
                    .remove(&prime)
                    .unwrap_or_default()
                    .into_iter()
                    .collect(),
                least_other_degree: 0,
            });
            self.divisors.push(Divisor::new(prime));
            self.primes.len() - 1
        })
    }

    /// The columns of the ideals above a prime.
    pub(super) fn columns_at(&self, prime: u64) -> &[u32] {
        match self.position(prime) {
            Some(position) => &self.primes[position].columns,
            None => self.large_columns_at(prime),
        }
    }

    /// The same, for a prime by which norms are not divided.
    pub(super) fn large_columns_at(&self, prime: u64) -> &[u32] {
        self.large.get(&prime).map_or(&[], |columns| columns)
    }

    pub(super) fn contains(&self, ideal: &PrimeIdeal) -> bool {
        let columns = self.columns_at(ideal.prime());
        columns
            .iter()
            .any(|&column| self.ideals[column as usize] == *ideal)
    }

    /// Whether an odd l, as a relation, would take the local norms past one word. It costs them as many
    /// digits as a completion has degrees, which are many in a high layer of a tower.
    fn costs_digits(&self, prime: &BasePrime) -> bool {
        matches!(prime.columns[..], [first, _, ..] if prime.prime != 2
            && (first as usize) < self.above_ell
            && self.ideals[first as usize].ramification >= COSTLY_RAMIFICATION)
    }

    /// The rational primes that are S-units and worth having, with their valuations.
    pub(super) fn rational_units(&self) -> impl Iterator<Item = (u64, SmallVec<[Entry; 8]>)> {
        let entry = |&column: &u32| (column, self.ideals[column as usize].ramification as i32);
        self.primes
            .iter()
            .filter(|prime| prime.least_other_degree == u32::MAX && !self.costs_digits(prime))
            .map(move |prime| (prime.prime, prime.columns.iter().map(entry).collect()))
    }
}
