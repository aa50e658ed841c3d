//! Quadratic fields, which need no order, embedding or lattice.
//!
//! The integers are Z[w] with w = (delta + sqrt D) / 2, and every relation is z + w for some integer
//! z. Two searches find them: `short` from tables, for small discriminants, and `sieved` for the rest.
//! The generating bound, the rank tests at odd primes and the groups are those of the general path,
//! which also takes over whenever a search gives up.

mod certificate;
mod local;
mod places;
mod short;
mod sieved;
mod source;

use crate::arithmetic::Int;
use crate::arithmetic::factor::square_divisors;
use crate::class_group::ClassGroup;
use crate::context::Context;
use crate::engine::{self, Outcomes, Summary};
use crate::groups::{Groups, PrimeIdeals, Setting};
use crate::local::{LocalRelations, SplitNorms};
use crate::order::Order;
use crate::polynomial::Polynomial;
use crate::{Error, Invariants, Stage};
use malachite::Integer;
use source::{QuadraticSearch, Source};

/// Smaller discriminants have too few elements z + w of small norm, and roots of unity of their own.
const LEAST_DISCRIMINANT: u64 = 100;

/// How often a search starts again with more primes before the general path takes over.
const ATTEMPTS: usize = 4;

/// The invariants for each of these distinct primes l, or `None` if the general path must compute them.
/// If the discriminant takes the maximal order, that is left in `order`, so that nothing is factored twice.
pub(crate) fn compute(
    coefficients: &[Integer],
    ells: &[u64],
    order: &mut Option<(Polynomial, Order)>,
    context: &mut Context,
) -> Result<Option<Outcomes>, Error> {
    if coefficients.len() != 3 || coefficients[2] == 0 || context.options.general_path {
        return Ok(None);
    }
    let discriminant = match small_discriminant(coefficients) {
        Some(discriminant) => Int::Small(discriminant),
        None => {
            let (_, order) = order.insert(engine::maximal_order(coefficients, context)?);
            order.discriminant.clone()
        }
    };
    if let Int::Small(small) = discriminant {
        let size = small.unsigned_abs();
        if size < LEAST_DISCRIMINANT {
            return Ok(None);
        }
        if size <= short::MAX_DISCRIMINANT {
            let outcomes = short::compute(coefficients, small, ells, context)?;
            if outcomes.is_some() || size < sieved::LEAST_DISCRIMINANT {
                return Ok(outcomes);
            }
        }
    }
    sieved::compute(coefficients, &discriminant, ells, context)
}

/// The discriminant of the field, if that of the polynomial fits a word. It is 1 for a square.
fn small_discriminant(coefficients: &[Integer]) -> Option<i64> {
    let [c, b, a] = [0, 1, 2].map(|i| i64::try_from(&coefficients[i]).ok());
    let mut core = b?
        .checked_mul(b?)?
        .checked_sub(a?.checked_mul(c?)?.checked_mul(4)?)?;
    if core == 0 {
        return Some(1);
    }
    for prime in square_divisors(core.unsigned_abs()) {
        let square = (prime * prime) as i64;
        while core % square == 0 {
            core /= square;
        }
    }
    if core & 3 == 1 {
        Some(core)
    } else {
        core.checked_mul(4)
    }
}

/// Proves the class group, and then computes the groups for each l. `None` if the search gives up.
fn outcomes<S: QuadraticSearch>(
    source: &mut Source<S>,
    assumes_grh: bool,
    context: &mut Context,
) -> Result<Option<Outcomes>, Error> {
    let ells = source.ells;
    context.ell = ells[0];
    let Some(mut classes) = ClassGroup::new(source, context)? else {
        return Ok(None);
    };
    let outcomes = classes.for_each_ell(source, ells, context, |source, classes, context| {
        invariants(source, classes, assumes_grh, context)
    })?;
    Ok(outcomes.into_iter().collect())
}

/// The last stages, for the context's l.
fn invariants<S: QuadraticSearch>(
    source: &Source<S>,
    classes: &ClassGroup,
    assumes_grh: bool,
    context: &mut Context,
) -> Result<Invariants, Error> {
    context.enter(Stage::LocalData)?;
    let (units, ell) = (source.search.units(), context.ell);
    let discriminant = units.discriminant();
    let signature = signature(discriminant);
    let places = local::places(discriminant, ell);
    let split = (places.len() == 2).then(|| classes.reduction.columns[0]);
    let ideals = &places::Ideals {
        coefficients: source.coefficients,
        units,
        above_ell: (classes.reduction.kept > 0).then(|| classes.reduction.columns[0]),
    };
    let other = |&column: &usize| ideals.below(column);
    let setting = Setting {
        real: signature.0,
        wild_kernel_index: (ell == 2).then(|| local::wild_kernel_index(discriminant, &places)),
        places,
        others: classes.other_columns().iter().map(other).collect(),
        ideals,
        relations: units.relations(),
        reduction: &classes.reduction,
        classes,
    };
    let groups = Groups::new(
        setting,
        LocalRelations::Quadratic(SplitNorms::new(units, split)),
        context,
    )?;
    let summary = Summary {
        discriminant: discriminant.integer().into_owned(),
        signature,
        roots_of_unity: 2,
        assumes_grh,
    };
    Ok(summary.invariants(classes.group(), groups, context))
}

fn signature(discriminant: &Int) -> (usize, usize) {
    if discriminant.is_negative() {
        (0, 1)
    } else {
        (2, 0)
    }
}
