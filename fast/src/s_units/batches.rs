//! The search in a large field: batches of ideals on all threads.
//!
//! What a batch holds depends only on the earlier batches, and its finds are taken in order, so the
//! relations are the same for any number of threads. The constants were chosen on the frontier fields.

use super::collection::{Collection, Use};
use super::factoring::Find;
use super::partials::Partials;
use super::plan::Plan;
use super::sampling::{Choice, Sampler, Target};
use super::symmetry::Symmetry;
use crate::context::Context;
use crate::{Error, parallel};
use rustc_hash::FxHashMap;
use smallvec::smallvec;
use std::ops::{Range, RangeInclusive};

/// The ideals in a batch. Within this range it is meant to give one part in [`BATCH_SHARE`] of the
/// relations that are missing.
const BATCH_SIZES: RangeInclusive<usize> = 2..=512;
const BATCH_SHARE: usize = 4;

/// An ideal gives at most this many relations without a large prime.
const QUOTA: usize = 6;

/// The rank test starts with c symbols and this many more, and adds as many after [`MAX_USELESS`].
const SPARE_SYMBOLS: usize = 16;

/// So many useless ideals in a row show that the characters, or the skew lattices, miss something.
const MAX_USELESS: usize = 6;

/// The surplus is this, or twice this with automorphisms; half the degree; and one relation for every
/// [`COLUMNS_PER_SURPLUS`].
const SURPLUS: usize = 16;
const COLUMNS_PER_SURPLUS: usize = 40;

/// Conjugates are less independent than other relations, so only this many of them count as surplus, or
/// as many as leave it [`SURPLUS_ORBITS`] in a hard field.
const SURPLUS_PER_ORBIT: usize = 4;
const SURPLUS_ORBITS: usize = 12;

/// A target that has been tried this often gets one more random factor, up to [`MAX_EXTRA`].
const VISITS_PER_EXTRA: usize = 16;
const MAX_EXTRA: usize = 3;

/// Each later round aims at up to this many ideals that relations seldom hold.
const MAX_REVISITS: usize = 4;

/// So many stalls add a random factor to every ideal, up to [`MAX_BOOST`].
const STALLS_PER_BOOST: usize = 3;
const MAX_BOOST: usize = 2;

/// From this degree on, reduction finds different vectors in conjugate ideals.
const CONJUGATES_DIFFER: usize = 20;

/// While skew lattices serve, one visit to a target in this many is balanced all the same.
const BALANCED_PERIOD: usize = 4;

/// S grows after a fruitless run this many times as long as a relation has taken so far, and one ideal
/// more for each column, all times the plan's patience.
const IDLE_MARGIN: usize = 64;

/// The state of the search.
pub(super) struct Batches {
    plan: Plan,
    symmetry: Symmetry,
    partials: Partials,
    /// The columns that the current sweep has yet to aim at.
    sweep: Range<usize>,
    /// Columns that are aimed at before random ones, though they have their pivots.
    again: Vec<u32>,
    /// Columns at which the relations fall short modulo an odd prime. Half of the later ideals lie in one.
    pub(super) suspects: Vec<u32>,
    /// How often each target was tried. Conjugate targets may count as one.
    visits: FxHashMap<u64, usize>,
    /// Whether skew lattices have been given up.
    balanced: bool,
    /// How often balanced ideals have given only useless relations.
    stalls: usize,
    /// The ideals searched, and the relations that they gave towards the goal.
    ideals: usize,
    gain: usize,
    /// Since the last progress: the ideals searched, and those that gave only useless relations.
    idle: usize,
    useless: usize,
}

impl Batches {
    pub(super) fn new(plan: Plan, symmetry: Symmetry) -> Self {
        Self {
            balanced: !plan.skew,
            plan,
            symmetry,
            partials: Partials::default(),
            sweep: 0..0,
            again: Vec::new(),
            suspects: Vec::new(),
            visits: FxHashMap::default(),
            stalls: 0,
            ideals: 0,
            gain: 0,
            idle: 0,
            useless: 0,
        }
    }

    /// Starts on a new S.
    pub(super) fn start(
        &mut self,
        collection: &mut Collection,
        context: &mut Context,
    ) -> Result<(), Error> {
        (self.idle, self.useless, self.sweep) = (0, 0, 0..0);
        self.symmetry.follow(&collection.units.base, context)?;
        collection.symbols.spread();
        collection.start(collection.field.signature().1 + SPARE_SYMBOLS, context)
    }

    /// Searches for full rank at 2, and for a surplus.
    pub(super) fn fill(
        &mut self,
        collection: &mut Collection,
        round: usize,
        context: &mut Context,
    ) -> Result<(), Error> {
        let surplus = self.first_surplus(collection);
        collection.surplus = surplus * (1 + round);
        if round > 0 {
            // The first surplus may have come from subfields, or missed the outliers above l.
            let base = &collection.units.base;
            let outliers = (0..base.above_ell as u32).filter(|&column| base.is_outlier(column));
            self.again = outliers.take(MAX_REVISITS).collect();
            self.balanced = true;
            self.plan.avoid_subfields();
        }
        while collection.wants_more() {
            let total = collection.rank.dimension() + surplus * (1 + round);
            let missing = collection.deficit() + collection.surplus;
            context.progress(total.saturating_sub(missing), total);
            let choices = self.next_batch(collection, missing, &mut context.rng);
            let seed = context.rng.u64(..);
            for finds in self.search(collection, &choices, seed, context)? {
                self.take(collection, finds, context)?;
            }
            self.mend_stall(collection, context)?;
        }
        Ok(())
    }

    fn first_surplus(&self, collection: &Collection) -> usize {
        let fixed = SURPLUS * self.symmetry.order().min(2);
        fixed + collection.field.degree() / 2 + collection.rank.width() / COLUMNS_PER_SURPLUS
    }

    fn next_batch(
        &mut self,
        collection: &Collection,
        missing: usize,
        rng: &mut fastrand::Rng,
    ) -> Vec<Choice<'static>> {
        let enough = missing * (self.ideals + 1) / (self.gain + QUOTA * self.symmetry.order());
        let size = (enough / BATCH_SHARE).clamp(*BATCH_SIZES.start(), *BATCH_SIZES.end());
        (0..size)
            .map(|_| self.next_choice(collection, rng))
            .collect()
    }

    /// Aims at the next column without a pivot, large primes first. Between sweeps, at a random one.
    fn next_choice(&mut self, collection: &Collection, rng: &mut fastrand::Rng) -> Choice<'static> {
        let (base, rank) = (&collection.units.base, &collection.rank);
        let column = match self.sweep.rfind(|&column| !rank.has_pivot(column)) {
            Some(column) => {
                // The relations at one ideal give those at its conjugates, which stand just before it.
                let prime = base.ideals[column].prime();
                let earlier = base.ideals[..column]
                    .iter()
                    .rev()
                    .take(self.symmetry.order() - 1);
                self.sweep.end =
                    column - earlier.take_while(|ideal| ideal.prime() == prime).count();
                column as u32
            }
            None => {
                self.sweep = 0..rank.width();
                let suspect =
                    (!self.suspects.is_empty() && rng.bool()).then(|| rng.choice(&self.suspects));
                let chosen = suspect.flatten().copied().or_else(|| self.again.pop());
                chosen.unwrap_or_else(|| base.random_column(rng))
            }
        };
        let key = match self.symmetry.order() == 1 || collection.field.degree() >= CONJUGATES_DIFFER
        {
            true => column.into(),
            false => base.ideals[column as usize].prime(),
        };
        // If more symbols have not helped, the ideals may be so small that they favour a subfield.
        let boost = MAX_BOOST.min(self.stalls / STALLS_PER_BOOST);
        let visits = self.visits.entry(key).or_default();
        *visits += 1;
        Choice {
            target: Target::Column(column),
            balanced: self.balanced || visits.is_multiple_of(BALANCED_PERIOD),
            extra: boost + MAX_EXTRA.min((*visits - 1).div_ceil(VISITS_PER_EXTRA)),
        }
    }

    /// The finds in each ideal of a batch, each with its conjugates.
    fn search(
        &self,
        collection: &Collection,
        choices: &[Choice],
        seed: u64,
        context: &Context,
    ) -> Result<Vec<Vec<Vec<Find>>>, Error> {
        let (field, base) = (collection.field, &collection.units.base);
        let rest = self.plan.large_prime_bound(base.bound);
        let sampler = || Sampler::new(field, self.plan.method);
        parallel::map(
            choices.len(),
            seed,
            context,
            sampler,
            |sampler, index, context| {
                sampler.choose(base, choices[index], &mut context.rng);
                let (mut finds, mut quota) = (Vec::new(), QUOTA);
                while quota > 0 {
                    let Some(cofactor) = sampler.next(base, Target::None, rest) else {
                        break;
                    };
                    if base.factor(field, &mut sampler.find, cofactor, rest) {
                        if sampler.find.leftovers.is_empty() {
                            quota -= 1;
                        }
                        finds.push(self.symmetry.orbit(field, sampler.find.clone()));
                    }
                }
                Ok(finds)
            },
        )
    }

    /// Offers the finds of one ideal to the collection, with their conjugates.
    fn take(
        &mut self,
        collection: &mut Collection,
        orbits: Vec<Vec<Find>>,
        context: &Context,
    ) -> Result<(), Error> {
        let missing = |collection: &Collection| collection.deficit() + collection.surplus;
        let (before, mut offered) = (missing(collection), false);
        for orbit in orbits {
            if !collection.wants_more() {
                break;
            }
            context.check()?;
            let considered = self.take_orbit(collection, orbit)?;
            offered |= considered;
        }
        let gain = before - missing(collection);
        self.ideals += 1;
        self.gain += gain;
        (self.idle, self.useless) = match gain {
            0 => (self.idle + 1, self.useless + usize::from(offered)),
            _ => (0, 0),
        };
        Ok(())
    }

    /// True if the find gave the collection anything to consider.
    fn take_orbit(&mut self, collection: &mut Collection, orbit: Vec<Find>) -> Result<bool, Error> {
        let (mut useless, mut surplus, mut offered) = (0, 0, false);
        let most = match self.plan.is_hard() {
            true => SURPLUS_PER_ORBIT.max(self.first_surplus(collection) / SURPLUS_ORBITS),
            false => SURPLUS_PER_ORBIT,
        };
        for conjugate in orbit {
            if !collection.note(&conjugate.element) {
                continue;
            }
            let relations = match conjugate.leftovers.is_empty() {
                true => smallvec![conjugate],
                false => self.partials.pair(conjugate, collection),
            };
            for relation in relations {
                offered = true;
                match collection.offer_for_later(relation, collection.deficit() == 0)? {
                    Use::RaisedRank => {}
                    Use::Surplus => surplus += 1,
                    Use::None => useless += 1,
                }
            }
            if surplus + useless >= most {
                break;
            }
        }
        Ok(offered)
    }

    /// A rank that will not rise lacks balanced ideals, characters or primes.
    fn mend_stall(
        &mut self,
        collection: &mut Collection,
        context: &mut Context,
    ) -> Result<(), Error> {
        if self.useless >= MAX_USELESS {
            if self.balanced {
                collection.add_symbols(SPARE_SYMBOLS, context)?;
                self.stalls += 1;
                self.plan.avoid_subfields();
            }
            (self.balanced, self.useless) = (true, 0);
        }
        let usual = (self.ideals - self.idle) * self.symmetry.order() / (self.gain + 1);
        if self.idle / self.plan.patience() > IDLE_MARGIN * (1 + usual) + collection.rank.width() {
            self.balanced = true;
            collection.enlarge(context)?;
            self.start(collection, context)?;
        }
        Ok(())
    }
}
