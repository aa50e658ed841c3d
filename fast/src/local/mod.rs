//! The sixth stage: completions at the places above a prime, their norms, logarithms and signs.

mod completion;
mod logarithm;
mod norm_group;
mod norms;
mod quadratic;
mod relations;
mod units;
mod wild_index;

pub(crate) use completion::{Completion, lift_idempotent};
pub(crate) use logarithm::{
    Logarithm, degree_valuation, series_digits, usable_digits, word_capacity, working_digits,
};
pub(crate) use norm_group::{place, place_from};
pub(crate) use norms::CompletionNorms;
pub(crate) use quadratic::SplitNorms;
pub(crate) use relations::{LocalRelations, PlaceValues};
pub(crate) use units::{Images, LocalUnits, level_loss};
pub(crate) use wild_index::wild_kernel_index;

use crate::arithmetic::ring::Ring;

/// For a 2-adic unit known to two digits at least: whether it is 3 modulo 4, so that its sign is -1.
#[inline]
pub(crate) fn is_negative<R: Ring>(ring: &R, unit: &R::Element) -> bool {
    ring.valuation(&ring.sub(unit, &ring.one())) < 2
}
