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
use crate::arithmetic::ring::{Ring, WordRing};
use crate::arithmetic::{Int, discrete_log};
use crate::context::Context;
use crate::linear::Subspace;
use crate::linear::triangular::Triangular;
use crate::linear::triangular::lazy::LAZY_MODULUS;
use crate::s_units::RelationSource;

/// The round from which a large prime falls back on discrete logarithms. Before it, a failure more
/// likely means that relations are missing.
const FALLBACK_ROUND: usize = 3;

/// With fewer columns random relations soon reach each, and with more the elimination takes seconds.
const SUSPECT_WIDTHS: std::ops::Range<usize> = 32..1000;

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

/// In a large matrix, the columns of a sparse character modulo p that vanishes on the relations. Where the rank test has
/// failed, that is likely to be no character of the class group, and a relation at one of them removes it.
pub(super) fn suspects(reduction: &Reduction, p: &Int) -> Vec<u32> {
    let is_worthwhile = SUSPECT_WIDTHS.contains(&reduction.columns.len());
    let Some(field) = WordRing::try_new(p, 1).filter(|_| is_worthwhile) else {
        return Vec::new();
    };
    let characters = Subspace::kernel(&field, reduction.matrix.map(|&entry| field.small(entry)));
    let support = |character: &[u64]| {
        let columns = reduction.columns.iter().zip(character);
        Vec::from_iter(
            columns
                .filter(|(_, value)| **value != 0)
                .map(|(&column, _)| column as u32),
        )
    };
    let supports = characters.basis.iter_rows().map(support);
    supports.min_by_key(Vec::len).unwrap_or_default()
}
