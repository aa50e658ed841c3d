//! The tame kernel K_2(O_F) and the wild kernel WK_2(F) as groups, from symbols on S-units.
//! `docs/presentation.md` describes the method, and `docs/symbols.md` the proofs.

// What the stages share.
mod analytic;
mod divider;
mod elimination;
mod result;

// The stages, in order.
mod prime_set;

mod subject;

mod plan;
mod relations;

mod units;

mod steinberg;

mod presentation;
mod regulator;

mod local;
mod structure;
mod sylow;

mod generators;

mod rounds;

mod judges;
mod onto;
mod proof;

mod attempts;
mod route;

#[cfg(test)]
mod tests;

pub use plan::is_in_reach;
pub use result::{Assumptions, Kernel, Kernels, Product, Proof, Request, Symbol};

use crate::context::Context;
use crate::precision::Incremental;
use crate::primes::PrimeTable;
use crate::{Error, Group, Invariants, Known, Options, Stage, engine};
use attempts::Goal;
use judges::Facts;
use malachite::{Integer, Natural};
use proof::RealParts;

/// The tame and wild kernels of the field that a polynomial defines. Groups that contradict a proved
/// index, rank or order are [`Error::FailedCheck`].
pub fn kernels(
    coefficients: &[Integer],
    request: Request,
    options: &Options,
) -> Result<Kernels, Error> {
    with_field(coefficients, options, |table, invariants, context| {
        let facts = &Facts::new(coefficients, invariants, table, context)?;
        let drops_grh = match request.proof {
            Proof::Cheap => false,
            Proof::Quick => facts.are_quick_without_grh(),
            Proof::Complete => true,
        };
        let found = match RealParts::new(facts, context)? {
            Some(parts) if parts.assume_grh && drops_grh => {
                let options = Options {
                    unconditional: true,
                    ..*context.options
                };
                return kernels(coefficients, request, &options);
            }
            Some(parts) => route::totally_real(parts, facts, request, table, context)?,
            None => route::general(invariants, request, table, context)?,
        };
        facts.judge(&found.tame.group, &found.wild.group)?;
        Ok(found)
    })
}

/// Holds two groups that another engine has found against what is proved without symbols.
pub fn judge(
    coefficients: &[Integer],
    tame: &[Natural],
    wild: &[Natural],
    options: &Options,
) -> Result<(), Error> {
    with_field(coefficients, options, |table, invariants, context| {
        Facts::new(coefficients, invariants, table, context)?.judge(tame, wild)
    })
}

/// The two groups from symbols alone, for the tests that hold them against the rest.
pub fn unjudged_kernels(coefficients: &[Integer], options: &Options) -> Result<[Group; 2], Error> {
    with_field(coefficients, options, |table, invariants, context| {
        let found =
            Goal::new(table, invariants, (None, false), context)?.reach(table, 0, context)?;
        Ok(found.kernels.map(|kernel| kernel.group))
    })
}

/// Refuses a field that is past the symbols, unless it is totally real and may need none.
fn check_reach(signature: (u32, u32), discriminant: &Integer) -> Result<(), Error> {
    if proof::has_birch_tate_integer(signature, discriminant) {
        return Ok(());
    }
    plan::check_reach(
        (signature.0 + 2 * signature.1) as usize,
        &discriminant.into(),
    )
}

/// Runs `work` on the field and its invariants at l = 2, which an earlier call may have kept.
fn with_field<T>(
    coefficients: &[Integer],
    options: &Options,
    work: impl for<'a> FnOnce(&mut PrimeTable<'a>, &'a Invariants, &mut Context) -> Result<T, Error>,
) -> Result<T, Error> {
    let options = &Options {
        ell: 2,
        precision: &Incremental,
        certificate: false,
        stats: false,
        ..*options
    };
    let own = Known::new(coefficients);
    let known = Known::of(coefficients, options).unwrap_or(&own);
    if let Some(kept) = known.kept() {
        check_reach(kept.signature, &kept.discriminant)?;
    }
    let options = &Options {
        known: Some(known),
        ..*options
    };
    let field = engine::field(coefficients, None, &mut Context::new(options))?;
    let (real, complex) = field.signature();
    check_reach(
        (real as u32, complex as u32),
        &field.order.discriminant.integer(),
    )?;
    let invariants = known.at_two(options)?;
    // With a random source of its own, the stage goes the same way whatever was known.
    let context = &mut Context::new(options);
    context.enter(Stage::Symbols)?;
    work(&mut PrimeTable::new(&field, []), &invariants, context)
}
