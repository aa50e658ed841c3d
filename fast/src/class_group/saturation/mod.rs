//! The rank test at an odd prime p.
//!
//! The S-units modulo p-th powers have dimension |S| + r + c - 1, and one more if the field holds
//! the p-th roots of unity. Valuations give part of that rank. The rest must come from other
//! homomorphisms to Z/p, on products of relations whose valuations are all multiples of p.

mod large;
mod logarithms;
mod products;
mod symbols;
#[cfg(test)]
mod tests;

pub(super) use large::divides_class_number;

use super::Reduction;
use crate::Error;
use crate::arithmetic::ring::WordRing;
use crate::arithmetic::{Int, discrete_log};
use crate::context::Context;
use crate::linear::triangular::Triangular;
use crate::linear::triangular::lazy::LAZY_MODULUS;
use crate::s_units::RelationSource;

/// The round from which a large prime falls back on discrete logarithms. Before it, a failure more
/// likely means that relations are missing.
const FALLBACK_ROUND: usize = 3;

/// The p-rank of the class group, if the relations prove it. Where it is not 0, they generate the
/// S-units modulo p-th powers. A later `round` tries more symbols before it gives up.
pub(super) fn proved_rank(
    search: &dyn RelationSource,
    reduction: &Reduction,
    p: &Int,
    round: usize,
    context: &mut Context,
) -> Result<Option<usize>, Error> {
    let word = u64::try_from(&*p.integer())
        .ok()
        .filter(|p| *p < discrete_log::MAX_ORDER);
    if word.is_none_or(|p| p >= LAZY_MODULUS) {
        let rank = large::proved_rank(search, reduction, p, round, context)?;
        if rank.is_some() || round < FALLBACK_ROUND {
            return Ok(rank);
        }
    }
    let Some(p) = word else {
        return Ok(None);
    };
    let valuations =
        Triangular::of_integers(&WordRing::field(p), &reduction.matrix.transposed(), context)?;
    let rank = reduction.columns.len() - valuations.rank();
    let proved = rank == 0 || symbols::suffice(search, reduction, &valuations, p, round, context)?;
    Ok(proved.then_some(rank))
}

/// True only if the relations generate the S-units modulo l-th powers, for the context's odd l.
pub(super) fn at_ell(
    search: &dyn RelationSource,
    reduction: &Reduction,
    round: usize,
    context: &mut Context,
) -> Result<bool, Error> {
    let ell = context.ell;
    let valuations = Triangular::of_integers(
        &WordRing::field(ell),
        &reduction.matrix.transposed(),
        context,
    )?;
    let needed = reduction.columns.len() - valuations.rank() + search.unit_rank();
    // One symbol needs no discrete logarithm, but near 2^56 no prime that gives it may fit a word.
    if ell > discrete_log::MAX_ORDER && needed == 1 {
        return large::at_ell(search, reduction, round, context);
    }
    if ell >= LAZY_MODULUS && needed > 1 && large::at_ell(search, reduction, round, context)? {
        return Ok(true);
    }
    symbols::suffice(search, reduction, &valuations, ell, round, context)
}
