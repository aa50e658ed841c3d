//! The two routes to the groups, and what each leaves assumed.

use super::attempts::{Accepted, Goal};
use super::judges::Facts;
use super::onto;
use super::proof::RealParts;
use super::result::{Assumptions, Kernel, Kernels, Proof, Request};
use crate::context::Context;
use crate::primes::PrimeTable;
use crate::wild_kernel::abelian;
use crate::{Error, Invariants};

/// [`Proof::Quick`] runs Tate's method if it is expected to take at most this long.
const QUICK_SECONDS: f64 = 1.0;

/// The result of a step that may fail and leave the groups standing. A fault or a cancellation does
/// not, and is the outer error.
fn optional<T>(step: Result<T, Error>) -> Result<Result<T, Error>, Error> {
    match step {
        Err(error @ (Error::FailedCheck(_) | Error::Cancelled)) => Err(error),
        step => Ok(step),
    }
}

/// The groups by their Sylow subgroups. Generators take a whole presentation besides.
pub(super) fn totally_real<'a>(
    parts: RealParts,
    facts: &Facts<'a>,
    request: Request,
    table: &mut PrimeTable<'a>,
    context: &mut Context,
) -> Result<Kernels, Error> {
    let assumes = Assumptions {
        grh: parts.assume_grh,
        ..Assumptions::default()
    };
    let mut kernels = parts.finish(facts, table, context)?.map(|group| Kernel {
        group,
        generators: Vec::new(),
    });
    let mut generators_assume = Ok(false);
    if request.generators {
        let order = Some(abelian::order(&kernels[0].group));
        let goal = Goal::new(table, facts.field, (order, true), context);
        match optional(goal.and_then(|goal| goal.reach(table, 0, context)))? {
            Ok(found) if (0..2).any(|k| found.kernels[k].group != kernels[k].group) => {
                return Err(Error::FailedCheck(
                    "the symbols contradict the groups that the zeta value proves",
                ));
            }
            Ok(found) => {
                (kernels, generators_assume) = (found.kernels, Ok(found.untested.is_some()))
            }
            Err(cause) => generators_assume = Err(cause),
        }
    }
    let [tame, wild] = kernels;
    Ok(Kernels {
        tame,
        wild,
        assumes,
        generators_assume,
    })
}

/// The groups from one presentation, which Tate's method may then prove to be onto.
pub(super) fn general<'a>(
    invariants: &'a Invariants,
    request: Request,
    table: &mut PrimeTable<'a>,
    context: &mut Context,
) -> Result<Kernels, Error> {
    let seconds = || onto::expected_seconds(&table.field.order);
    let is_quick =
        request.proof == Proof::Quick && seconds().is_ok_and(|time| time <= QUICK_SECONDS);
    let is_complete = request.proof == Proof::Complete;
    if is_complete {
        // A field past the reach of the proof is refused before any symbol is sought.
        seconds()?;
    }
    let goal = Goal::new(table, invariants, (None, request.generators), context)?;
    // The symbols come first: they cost less, and the proof then starts above their S.
    let (mut found, mut generates) = (goal.reach(table, 0, context)?, false);
    if is_complete {
        found.untested.clone().map_or(Ok(()), Err)?;
        prove_onto(&goal, &mut found, table, context)?;
        found.untested.clone().map_or(Ok(()), Err)?;
        generates = true;
    } else if is_quick {
        generates = optional(prove_onto(&goal, &mut found, table, context))?.is_ok();
    }
    let [tame, wild] = found.kernels;
    Ok(Kernels {
        tame,
        wild,
        assumes: Assumptions {
            generation: !generates,
            lichtenbaum: found.untested.is_some(),
            grh: false,
        },
        generators_assume: Ok(!generates),
    })
}

/// Replaces a presentation by one on a larger S, if Tate's method needs that.
fn prove_onto(
    goal: &Goal,
    found: &mut Accepted,
    table: &mut PrimeTable,
    context: &mut Context,
) -> Result<(), Error> {
    let norm = onto::generating_norm(&goal.subject, found.norm, context)?;
    if norm > found.norm {
        *found = goal.reach(table, norm, context)?;
    }
    Ok(())
}
