//! The last stage: relation matrices over Z_l, their Smith forms, and the groups that they present.

mod generators;
mod layout;
mod narrow;
mod presentation;
mod rows;
mod solver;
mod thinning;
mod torsion;

pub(crate) use generators::{PrimeIdeals, Site};
pub(crate) use solver::Groups;

use crate::class_group::{ClassGroup, Reduction};
use crate::s_units::Relations;
use crate::{Group, Place};
use malachite::Natural;
use malachite::base::num::arithmetic::traits::Pow;
use smallvec::SmallVec;

/// The exact data that the groups come from.
pub(crate) struct Setting<'a> {
    /// The number of real places.
    pub(crate) real: usize,
    /// The places above l, in the order of their local norms.
    pub(crate) places: Vec<Place>,
    /// Present exactly when l = 2.
    pub(crate) wild_kernel_index: Option<Natural>,
    /// For each of [`ClassGroup::other_columns`], its prime and its residue degree.
    pub(crate) others: SmallVec<[(u64, u32); 8]>,
    pub(crate) ideals: &'a dyn PrimeIdeals,
    pub(crate) relations: &'a Relations,
    /// That of `classes`, or another of the same relations.
    pub(crate) reduction: &'a Reduction,
    pub(crate) classes: &'a ClassGroup,
}

/// The l-group whose elementary divisors have these increasing valuations.
fn group_of(ell: u64, exponents: &[u32]) -> Group {
    let power = |&exponent: &u32| match ell.checked_pow(exponent) {
        Some(word) => Natural::from(word),
        None => Natural::from(ell).pow(exponent.into()),
    };
    let trivial = exponents.iter().take_while(|exponent| **exponent == 0);
    exponents[trivial.count()..].iter().map(power).collect()
}
