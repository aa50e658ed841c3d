//! The choice of S, its witnesses, and the search for relations until the rank test at 2 passes.

use super::Quadratic;
use super::primes::{Ideal, Primes, square_root};
use super::sampler::Sampler;
use super::symbols::symbols;
use crate::Error;
use crate::arithmetic::Int;
use crate::arithmetic::ring::WordRing;
use crate::check::{Entry, QuadraticUnit, QuadraticUnits};
use crate::context::Context;
use crate::quadratic::signature;
use crate::quadratic::source::QuadraticSearch;
use crate::s_units::RankTest;
use smallvec::SmallVec;

/// The most primes that S may hold, and the most symbols. With two signs they fill one word.
const MAX_SIZE: usize = 40;
const MAX_SYMBOLS: usize = 22;

// These were chosen on the quadratic workload, and on discriminants near 10^8 and 10^11. They change
// the time, never an answer.

/// S has at least this many primes, and one more for this much of the squared bits of sqrt |D|.
const LEAST_SIZE: usize = 3;
const SQUARED_BITS_FOR_A_PRIME: usize = 18;

/// Split primes below this make norms smooth, so each lets S do with one prime fewer. About
/// [`USUAL_SMALL_PRIMES`] of them are expected.
const SMALL_PRIME: u64 = 14;
const USUAL_SMALL_PRIMES: usize = 3;

/// The symbols beyond one for each ramified prime, and how many more each later attempt takes.
const SPARE_SYMBOLS: usize = 7;
const SYMBOLS_FOR_AN_ATTEMPT: usize = 3;

/// How many ideals are tried for a witness, for each prime of S.
const WITNESS_IDEALS: usize = 2;

/// How many ideals a round tries: these for each prime of S, and the others besides.
const IDEALS_FOR_A_PRIME: usize = 6;
const SPARE_IDEALS: usize = 20;

/// The most elements taken from one ideal.
const QUOTA: usize = 8;

/// After this many rounds a larger S is the better hope.
const ROUNDS: usize = 6;

/// Each round after the first asks for this many more relations beyond the rank. They are taken only
/// within [`NEAR_FULL_RANK`] of it: before, one that is dependent modulo 2 is most likely so over Z.
const SURPLUS_FOR_A_ROUND: usize = 2;
const NEAR_FULL_RANK: usize = 2;

/// A search over a fixed S, which holds one ideal above each of the first primes that are not inert.
pub(super) struct Search<'a> {
    field: Quadratic,
    sampler: Sampler<'a>,
    units: QuadraticUnits,
    /// The ideals that give Legendre symbols. Their primes are odd, and not below S.
    symbols: &'a [Ideal],
    rank: RankTest,
    /// One bit for a hash of the absolute trace of each element met. A new element may be taken for an old one.
    seen: [u64; 16],
    /// How many relations are still wanted beyond those that raise the rank.
    surplus: usize,
}

/// The number of primes in S, and that of symbols. Each attempt takes half the first number more.
fn sizes(field: Quadratic, primes: &Primes, attempt: usize) -> (usize, usize) {
    let ramified = primes
        .ideals
        .iter()
        .filter(|ideal| ideal.is_ramified())
        .count();
    let is_small = |ideal: &&Ideal| ideal.prime() < SMALL_PRIME && !ideal.is_ramified();
    let small = primes.ideals.iter().filter(is_small).count();
    let bits = field.discriminant.unsigned_abs().isqrt().ilog2() as usize;
    let usual = (LEAST_SIZE + bits * bits / SQUARED_BITS_FOR_A_PRIME) * (2 + attempt) / 2;
    let size = (usual + USUAL_SMALL_PRIMES + ramified)
        .saturating_sub(small)
        .max(LEAST_SIZE);
    let large_ells = primes.ideals[..primes.above_ells]
        .iter()
        .filter(|ideal| ideal.prime() >= SMALL_PRIME);
    let size = (size + large_ells.count()).max(primes.above_ells + 1);
    let symbols = ramified + SPARE_SYMBOLS + SYMBOLS_FOR_AN_ATTEMPT * attempt;
    (size.min(MAX_SIZE), symbols.min(MAX_SYMBOLS))
}

impl<'a> Search<'a> {
    /// Chooses S, and proves that it generates whatever the primes up to `bound` do. `None` if the
    /// tables are too short, or a prime finds no witness.
    pub(super) fn new(
        field: Quadratic,
        primes: &'a mut Primes,
        bound: u64,
        attempt: usize,
        rng: &mut fastrand::Rng,
    ) -> Result<Option<Self>, Error> {
        let (size, symbols) = sizes(field, primes, attempt);
        while primes.ideals.len() < size + symbols {
            if primes.advance().is_none() {
                return Ok(None);
            }
        }
        // The first ideal after those above l, which may lie above 2, must be in S too.
        if primes.above_ells >= size {
            return Ok(None);
        }
        let (base, outside) = primes.ideals.split_at(size);
        let mut search = Self {
            field,
            sampler: Sampler::new(field, base, attempt),
            units: QuadraticUnits::new(Int::Small(field.discriminant), size + 8),
            symbols: &outside[..symbols],
            rank: RankTest::new(signature(&Int::Small(field.discriminant)), symbols, size),
            seen: [0; 16],
            surplus: 0,
        };
        search.add_rational(&[])?;
        for ideal in base {
            let column = search.units.add_ideal(ideal.claim())?;
            if ideal.is_ramified() {
                search.add_rational(&[(column, 2)])?;
            }
        }
        for ideal in outside.iter().take_while(|ideal| ideal.prime() <= bound) {
            if !search.find_witness(ideal, rng)? {
                return Ok(None);
            }
        }
        Ok(Some(search))
    }

    #[inline]
    fn deficit(&self) -> usize {
        self.rank.deficit(self.units.ideals().len())
    }

    #[inline]
    fn raises_rank(&mut self, unit: &QuadraticUnit) -> Result<bool, Error> {
        let (element, claim) = unit.parts();
        self.rank.insert(*claim, symbols(self.symbols, element))
    }

    fn add_rational(&mut self, entries: &[Entry]) -> Result<(), Error> {
        let unit = self.units.rational(entries)?;
        self.raises_rank(&unit)?;
        self.units.push(unit);
        Ok(())
    }

    /// Whether some element of an ideal outside S is found that has only smaller primes besides.
    fn find_witness(&self, ideal: &Ideal, rng: &mut fastrand::Rng) -> Result<bool, Error> {
        let (sampler, limit) = (&self.sampler, ideal.prime() - 1);
        for _ in 0..WITNESS_IDEALS * sampler.base.len() {
            let progression = sampler.random_multiple(ideal, 0, rng);
            if let Some((z, quotient)) = sampler.smooth_elements(progression, limit).next() {
                let factors = sampler.factors(progression, quotient, limit);
                self.units.witness(ideal.prime(), &Int::Small(z), factors)?;
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Keeps z + w, whose norm seems smooth, if it is new and of use.
    fn consider(&mut self, z: i64) -> Result<(), Error> {
        let trace = (2 * z + self.field.delta).unsigned_abs();
        let hash = trace.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 54;
        let (word, bit) = (&mut self.seen[hash as usize / 64], 1 << (hash % 64));
        if std::mem::replace(word, *word | bit) & bit != 0 {
            return Ok(());
        }
        let mut entries = SmallVec::new();
        if !self.sampler.valuations(z, &mut entries) {
            return Ok(());
        }
        let unit = self.units.check(Int::Small(z), &entries)?;
        if !self.raises_rank(&unit)? {
            if self.surplus == 0 || self.deficit() > NEAR_FULL_RANK {
                return Ok(());
            }
            self.surplus -= 1;
        }
        self.units.push(unit);
        Ok(())
    }
}

impl QuadraticSearch for Search<'_> {
    fn units(&self) -> &QuadraticUnits {
        &self.units
    }

    fn root(&self, field: &WordRing) -> Option<u64> {
        square_root(self.field.discriminant, field)
    }

    fn collect(&mut self, round: usize, context: &mut Context) -> Result<bool, Error> {
        if round >= ROUNDS {
            return Ok(false);
        }
        let (sampler, size) = (self.sampler, self.sampler.base.len());
        let limit = sampler.base[size - 1].prime();
        self.surplus = SURPLUS_FOR_A_ROUND * round;
        let mut sweep = 0..size;
        for _ in 0..IDEALS_FOR_A_PRIME * size + SPARE_IDEALS {
            // First the columns without a pivot, large primes first; then random ones.
            let column = (sweep.rfind(|&column| !self.rank.has_pivot(column)))
                .unwrap_or_else(|| context.rng.usize(..size));
            let progression =
                sampler.random_multiple(&sampler.base[column], 1 << column, &mut context.rng);
            for (z, _) in sampler.smooth_elements(progression, limit).take(QUOTA) {
                self.consider(z)?;
                if self.surplus == 0 && self.deficit() == 0 {
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }
}
