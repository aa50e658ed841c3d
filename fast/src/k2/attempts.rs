//! The stopping rule, which accepts a presentation or asks for another.

use super::analytic::predicted_covolume;
use super::analytic::w_2::w_2;
use super::generators::Writer;
use super::plan::check_reach;
use super::presentation::Presentation;
use super::prime_set::norm;
use super::proof::{RankTests, Verdict};
use super::result::Kernel;
use super::rounds;
use super::steinberg::Relations;
use super::structure::{Part, Structure, orders, tame_order};
use super::subject::Subject;
use super::units::SUnits;
use crate::arithmetic::Int;
use crate::context::Context;
use crate::lattice::gram_schmidt::Interval;
use crate::primes::PrimeTable;
use crate::{Error, Invariants};
use malachite::Natural;

/// What stays the same from one attempt to the next. Of the invariants, that is only the class number,
/// the number of roots of unity and the index of the wild kernel.
pub(super) struct Goal<'a> {
    pub(super) subject: Subject<'a>,
    w_2: u64,
    size: Size,
    /// The index of the wild kernel, by Moore's exact sequence.
    index: Option<&'a Natural>,
    generators: bool,
}

/// The size of a presentation that lacks nothing.
enum Size {
    /// The order of the tame kernel, which is proved.
    Order(Natural),
    /// The covolume by Lichtenbaum's formula.
    Covolume(Interval),
}

/// What an accepted presentation gives.
pub(super) struct Accepted {
    /// Its tame and its wild kernel.
    pub(super) kernels: [Kernel; 2],
    /// The largest norm in its S, which holds every prime up to that.
    pub(super) norm: u64,
    /// Why it is not proved to map one to one into K_2(F), if it is not.
    pub(super) untested: Option<Error>,
}

impl<'a> Goal<'a> {
    /// `order` is that of the tame kernel, if it is proved.
    pub(super) fn new(
        table: &mut PrimeTable<'a>,
        invariants: &'a Invariants,
        (order, generators): (Option<Natural>, bool),
        context: &mut Context,
    ) -> Result<Self, Error> {
        check_reach(table.field.degree(), &table.field.order.discriminant)?;
        let w_2 = w_2(table, context)?;
        Ok(Self {
            subject: Subject::new(table.field, invariants, context)?,
            w_2,
            size: match order {
                Some(order) => Size::Order(order),
                None => Size::Covolume(predicted_covolume(table, w_2, context)?),
            },
            index: (invariants.dyadic.as_ref()).map(|dyadic| &dyadic.wild_kernel_index),
            generators,
        })
    }

    /// The first presentation that is accepted, on an S with every prime of norm up to `least_norm`.
    pub(super) fn reach(
        &self,
        table: &mut PrimeTable,
        least_norm: u64,
        context: &mut Context,
    ) -> Result<Accepted, Error> {
        let accept = |units: &SUnits, relations: &Relations, context: &mut Context| {
            self.accept(units, relations, context)
        };
        rounds::run(&self.subject, table, least_norm, context, accept)
    }

    /// `None` if the primes or the relations are too few.
    pub(super) fn accept(
        &self,
        units: &SUnits,
        relations: &Relations,
        context: &mut Context,
    ) -> Result<Option<Accepted>, Error> {
        let Some(presentation) = &Presentation::new(relations, units, context)? else {
            return Ok(None);
        };
        let has_the_size = match &self.size {
            Size::Order(order) => tame_order(units, presentation).as_ref() == Some(order),
            Size::Covolume(predicted) => (presentation.covolume(units, context)?)
                .is_some_and(|found| is_complete(found, *predicted)),
        };
        if !has_the_size {
            return Ok(None);
        }
        let Some(structure) = Structure::new(units, presentation, context)? else {
            return Ok(None);
        };
        // Symbols that generate take every value that Moore's sequence allows. At the primes that
        // divide w, the converse holds too.
        let order = |parts: &[Part]| orders(parts).into_iter().product::<Natural>();
        if (self.index).is_some_and(|index| order(&structure.tame) < index * order(&structure.wild))
        {
            return Ok(None);
        }
        // An element that dies in K_2(F) lies in the wild kernel of the presentation.
        let (w_2, whole, mut untested) = (self.w_2, Int::from(presentation.order()), None);
        let tests = RankTests {
            units,
            relations,
            w_2,
        };
        let is_wild = |part: &&Part| structure.wild.iter().any(|wild| wild.ell == part.ell);
        for part in structure.tame.iter().filter(is_wild) {
            match tests.at(part.ell, part.size(), context)? {
                // The test is of all the relations, and the pivots may span only some of them.
                Verdict::Injects(group) if group.order == whole.valuation(&part.ell.into()) => {}
                Verdict::Injects(_) | Verdict::Short => return Ok(None),
                Verdict::Untestable(cause) => untested = Some(cause),
            }
        }
        let writer = (self.generators).then(|| Writer::new(units, presentation, context));
        let writer = writer.transpose()?;
        let kernel = |parts: &[Part]| {
            let generators = writer.as_ref().map(|w| w.generators(parts, context));
            Ok::<_, Error>(Kernel {
                group: orders(parts),
                generators: generators.transpose()?.unwrap_or_default(),
            })
        };
        Ok(Some(Accepted {
            kernels: [kernel(&structure.tame)?, kernel(&structure.wild)?],
            norm: units.primes.last().map_or(0, norm),
            untested,
        }))
    }
}

/// The bounds on the ratio must hold 1, and lie this close to it. If the symbols generate, the ratio
/// is a whole number, so any value below 1 would do. The rest of the margin shows most cases in which
/// they do not.
const MAX_DEVIATION: f64 = 0.005;

/// Whether the covolume found is the one predicted.
fn is_complete(found: Interval, predicted: Interval) -> bool {
    let (low, high) = (found.low / predicted.high, found.high / predicted.low);
    (1.0 - MAX_DEVIATION..=1.0).contains(&low) && (1.0..=1.0 + MAX_DEVIATION).contains(&high)
}
