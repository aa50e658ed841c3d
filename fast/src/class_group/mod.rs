//! The fifth stage: the class group, and the proof that the relations are complete.
//!
//! The relations present a group that maps onto the class group. The two agree at a prime p if the
//! presented group has no p-part, or if the relations generate the S-units modulo p-th powers.

mod candidates;
pub(crate) mod primary;
mod reduction;
mod saturation;

pub(crate) use reduction::Reduction;

use crate::arithmetic::Int;
use crate::context::Context;
use crate::linear::modular_minors::Minors;
use crate::linear::smith::Exponents;
use crate::linear::triangular::lazy::LAZY_MODULUS;
use crate::s_units::RelationSource;
use crate::{Error, Group, Stage, parallel};
use candidates::Candidates;
use malachite::Natural;
use malachite::base::num::arithmetic::traits::Pow;
use malachite::base::num::basic::traits::One;
use smallvec::SmallVec;

/// Each failed round asks for more relations; no field that fits the other limits comes near this.
const MAX_ROUNDS: usize = 40;

/// With this many relations left, a rank test takes a millisecond, and each prime gets a thread.
const THREADED_ROWS: usize = 64;

/// The class group, and a presentation of it for one prime l.
pub(crate) struct ClassGroup {
    /// The primes that are settled, each with the exponents of its cyclic factors.
    parts: SmallVec<[(Int, Exponents); 4]>,
    /// How often the search has been asked for more.
    round: usize,
    /// The prime whose places `reduction` keeps.
    ell: u64,
    /// Whether the relations of `reduction` have passed the rank test at that prime.
    complete: bool,
    /// True from the start of a round until its relations are reduced. If an error comes between, S
    /// may have grown past its rank test at 2, and no other l may use it.
    interrupted: bool,
    pub(crate) reduction: Reduction,
    /// The l-part of the class group modulo the primes above l, once [`Self::present`] has run.
    pub(crate) s_class_exponents: Exponents,
}

impl ClassGroup {
    /// `None` if the search gives up.
    pub(crate) fn new(
        search: &mut dyn RelationSource,
        context: &mut Context,
    ) -> Result<Option<Self>, Error> {
        let mut this = Self {
            parts: SmallVec::new(),
            round: 0,
            ell: context.ell,
            complete: false,
            interrupted: false,
            reduction: Reduction::default(),
            s_class_exponents: Exponents::new(),
        };
        // A multiple of the class number stays one, whatever relations and primes come later.
        let mut open: Option<Candidates> = None;
        while this.collect(search, context)? {
            let mut minors = None;
            if open.is_none() {
                open = candidates::primes(
                    &this.reduction.matrix,
                    search.log_discriminant(),
                    &mut minors,
                    context,
                )?;
            }
            if let Some(open) = &mut open {
                this.settle(search, open, minors.as_deref(), context)?;
                if open.is_empty() {
                    return Ok(Some(this));
                }
                search.aim_at(&|| saturation::suspects(&this.reduction, &open[0].0));
            }
        }
        Ok(None)
    }

    /// Presents the group for each prime l in turn, and lets `finish` go on from there. An entry is
    /// `None` where the search has given up.
    pub(crate) fn for_each_ell<S: RelationSource, T>(
        &mut self,
        search: &mut S,
        ells: &[u64],
        context: &mut Context,
        mut finish: impl FnMut(&S, &Self, &mut Context) -> Result<T, Error>,
    ) -> Result<Vec<Option<Result<T, Error>>>, Error> {
        let mut outcomes = Vec::with_capacity(ells.len());
        for &ell in ells {
            context.ell = ell;
            outcomes.push(match self.present(search, context) {
                Ok(true) => Some(finish(search, self, context)),
                Ok(false) => None,
                // A search that has made a false claim serves no further prime.
                Err(error @ Error::FailedCheck(_)) => return Err(error),
                Err(error) => Some(Err(error)),
            });
        }
        Ok(outcomes)
    }

    /// Makes `reduction` a presentation for the context's prime l, on relations that are proved
    /// complete at l. False if the search gives up.
    pub(crate) fn present(
        &mut self,
        search: &mut dyn RelationSource,
        context: &mut Context,
    ) -> Result<bool, Error> {
        let ell = context.ell;
        if ell != self.ell {
            context.enter(Stage::ClassGroup)?;
            if self.interrupted {
                return Err(Error::Unproved(
                    "the search for relations failed at an earlier prime l",
                ));
            }
            self.ell = ell;
            self.reduce(search, context)?;
        }
        while !self.suffices(search, context)? {
            if !self.collect(search, context)? {
                return Ok(false);
            }
        }
        let part = self
            .parts
            .iter()
            .find(|(prime, _)| *prime == Int::from(ell));
        let most = part
            .and_then(|(_, exponents)| exponents.last())
            .copied()
            .unwrap_or(0);
        let Reduction { matrix, kept, .. } = &self.reduction;
        self.s_class_exponents = match part {
            // The prime l is inert, and so principal.
            Some((_, exponents)) if *kept == 0 => exponents.clone(),
            _ => primary::exponents(matrix, *kept, &ell.into(), most, context)?,
        };
        Ok(true)
    }

    /// Whether the relations are complete at l. Generators need them to be so at each prime of the class
    /// number as well, which is in doubt if S has grown since that prime was settled.
    fn suffices(
        &mut self,
        search: &dyn RelationSource,
        context: &mut Context,
    ) -> Result<bool, Error> {
        let (reduction, round) = (&self.reduction, self.round - 1);
        self.complete = self.complete || saturation::at_ell(search, reduction, round, context)?;
        if self.complete && context.options.generators && round > 0 {
            for prime in self.primes().filter(|prime| **prime != Int::Small(2)) {
                if saturation::proved_rank(search, reduction, prime, round, context)?.is_none() {
                    return Ok(false);
                }
            }
        }
        Ok(self.complete)
    }

    /// The primes of the class number.
    pub(crate) fn primes(&self) -> impl Iterator<Item = &Int> {
        self.parts.iter().map(|(prime, _)| prime)
    }

    /// The orders of the cyclic factors.
    pub(crate) fn group(&self) -> Group {
        let rank = self
            .parts
            .iter()
            .map(|(_, exponents)| exponents.len())
            .max();
        let mut group = vec![Natural::ONE; rank.unwrap_or(0)];
        for (prime, exponents) in &self.parts {
            for (order, &exponent) in group.iter_mut().rev().zip(exponents.iter().rev()) {
                *order *= prime.magnitude().pow(exponent.into());
            }
        }
        group
    }

    /// The primes away from l that the elimination over Z has left.
    pub(crate) fn other_columns(&self) -> &[usize] {
        &self.reduction.columns[self.reduction.kept..]
    }

    /// Starts another round. False if the search gives up.
    fn collect(
        &mut self,
        search: &mut dyn RelationSource,
        context: &mut Context,
    ) -> Result<bool, Error> {
        context.enter(Stage::Relations)?;
        if self.round == MAX_ROUNDS {
            return Ok(false);
        }
        self.interrupted = true;
        if !search.collect(self.round, context)? {
            return Ok(false);
        }
        self.round += 1;
        context.enter(Stage::ClassGroup)?;
        self.reduce(search, context)?;
        self.interrupted = false;
        Ok(true)
    }

    fn reduce(&mut self, search: &dyn RelationSource, context: &Context) -> Result<(), Error> {
        let (width, above_ell) = search.columns(self.ell);
        self.reduction = Reduction::new(search.relations(), width, above_ell, context)?;
        // The search itself stops on the rank test at 2.
        self.complete = self.ell == 2;
        Ok(())
    }

    /// Moves the primes at which these relations prove the class group from `open` to `parts`. The
    /// `minors` are those of these relations, and `open` has the factors of their greatest common divisor.
    fn settle(
        &mut self,
        search: &dyn RelationSource,
        open: &mut Candidates,
        minors: Option<&Minors>,
        context: &mut Context,
    ) -> Result<(), Error> {
        let candidates = std::mem::take(open);
        let is_small = |prime: &Int| prime.bits() <= u64::from(LAZY_MODULUS.ilog2());
        // The largest prime takes longest, and so comes first.
        let job = |(): &mut (), i: usize, context: &mut Context| {
            let candidate = &candidates[candidates.len() - 1 - i];
            match (candidate, minors) {
                ((prime, _), _) if is_small(prime) => {
                    self.part(search, candidate, context).map(Some)
                }
                ((prime, 1), Some(minors)) => {
                    let divides = saturation::divides_class_number(
                        search,
                        &self.reduction,
                        minors,
                        prime,
                        context,
                    )?;
                    Ok(divides.then(|| Some(Exponents::from_elem(1, 1))))
                }
                _ => Ok(None),
            }
        };
        let mut parts = Vec::new();
        if self.reduction.rows.len() >= THREADED_ROWS {
            parts = parallel::map(candidates.len(), context.rng.u64(..), context, || (), job)?;
        }
        for candidate in candidates {
            // The elimination modulo a large prime uses all threads by itself, so it has waited.
            let part = match parts.pop().flatten() {
                Some(part) => part,
                None => self.part(search, &candidate, context)?,
            };
            match part {
                None => open.push(candidate),
                Some(exponents) if exponents.is_empty() => {}
                Some(exponents) => {
                    self.complete |= candidate.0 == Int::from(self.ell);
                    self.parts.push((candidate.0, exponents));
                }
            }
        }
        Ok(())
    }

    /// The exponents of the p-part of the class group, if the relations prove them. Its order divides
    /// p^`most`. Unless there are none, the relations generate the S-units modulo p-th powers.
    fn part(
        &self,
        search: &dyn RelationSource,
        (prime, most): &(Int, u32),
        context: &mut Context,
    ) -> Result<Option<Exponents>, Error> {
        if *prime != Int::Small(2) {
            match saturation::proved_rank(search, &self.reduction, prime, self.round - 1, context)?
            {
                None => return Ok(None),
                // Each factor then has order p.
                Some(rank) if rank == 0 || rank == *most as usize => {
                    return Ok(Some(Exponents::from_elem(1, rank)));
                }
                Some(_) => {}
            }
        }
        primary::exponents(&self.reduction.matrix, 0, prime, *most, context).map(Some)
    }
}
