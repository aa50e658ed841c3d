//! What the class group stage asks of a search for relations.

use super::Relations;
use crate::Error;
use crate::arithmetic::Int;
use crate::arithmetic::ring::WordRing;
use crate::context::Context;
use std::ops::Range;

/// The relations under one homomorphism to a prime field.
pub(crate) struct Residues {
    pub(crate) numerators: Vec<u64>,
    /// Empty if every relation is integral.
    pub(crate) denominators: Vec<u64>,
}

/// A polynomial in the root, constant term first, over a positive integer.
pub(crate) struct Fraction {
    pub(crate) numerator: Vec<Int>,
    pub(crate) denominator: Int,
}

/// A search for relations. Once `collect` has returned true, its set S is proved to generate the class group.
pub(crate) trait RelationSource: Sync {
    /// Searches until the relations generate a subgroup of odd index in the S-units, and then for a
    /// few more, which shrink that index. A later `round` tries harder. False if it gives up.
    fn collect(&mut self, round: usize, context: &mut Context) -> Result<bool, Error>;

    /// Takes note of columns whose relations may be too few, for the next round.
    fn aim_at(&mut self, _columns: &dyn Fn() -> Vec<u32>) {}

    fn relations(&self) -> &Relations;

    /// The size of S, and its columns above one of the primes l that the search was made for.
    fn columns(&self, ell: u64) -> (usize, Range<usize>);

    /// The natural logarithm of the absolute discriminant.
    fn log_discriminant(&self) -> f64;

    /// The number r + c - 1.
    fn unit_rank(&self) -> usize;

    fn roots_of_unity(&self) -> u64;

    /// A polynomial that defines the field, constant term first.
    fn polynomial(&self) -> Vec<Int>;

    /// One relation, in terms of the root of that polynomial.
    fn fraction(&self, index: usize) -> Fraction;

    /// The relations at some of the ideals of degree 1 above an odd prime; perhaps at none.
    fn residues(&self, field: &WordRing, rng: &mut fastrand::Rng) -> Vec<Residues>;
}
