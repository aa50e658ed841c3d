//! What the two quadratic searches have in common, as the class group stage sees them.

use crate::Error;
use crate::arithmetic::Int;
use crate::arithmetic::ring::{Ring, WordRing};
use crate::arithmetic::sieve::SplitPrime;
use crate::check::{QuadraticElement, QuadraticUnits, Relations};
use crate::context::Context;
use crate::s_units::{Fraction, RelationSource, Residues};
use malachite::Integer;
use std::ops::Range;

/// A search whose S starts with an ideal above each l that is not inert.
pub(super) trait QuadraticSearch: Sync {
    fn units(&self) -> &QuadraticUnits;

    /// A square root of the discriminant modulo an odd prime, unless that is inert.
    fn root(&self, field: &WordRing) -> Option<u64> {
        Some(SplitPrime::new(self.units().discriminant(), field.modulus())?.root)
    }

    /// As [`RelationSource::collect`].
    fn collect(&mut self, round: usize, context: &mut Context) -> Result<bool, Error>;
}

/// A search, the polynomial that was given, and the primes l that it serves.
pub(super) struct Source<'a, S> {
    pub(super) search: S,
    pub(super) coefficients: &'a [Integer],
    pub(super) ells: &'a [u64],
}

impl<S: QuadraticSearch> RelationSource for Source<'_, S> {
    fn collect(&mut self, round: usize, context: &mut Context) -> Result<bool, Error> {
        self.search.collect(round, context)
    }

    fn relations(&self) -> &Relations {
        self.search.units().relations()
    }

    fn columns(&self, ell: u64) -> (usize, Range<usize>) {
        let ideals = self.search.units().ideals();
        let column = ideals
            .iter()
            .take(self.ells.len())
            .position(|ideal| ideal.field.modulus() == ell);
        (
            ideals.len(),
            column.map_or(0..0, |column| column..column + 1),
        )
    }

    fn log_discriminant(&self) -> f64 {
        self.search.units().discriminant().to_f64().abs().ln()
    }

    fn unit_rank(&self) -> usize {
        usize::from(!self.search.units().discriminant().is_negative())
    }

    fn roots_of_unity(&self) -> u64 {
        2
    }

    fn residues(&self, field: &WordRing, _: &mut fastrand::Rng) -> Vec<Residues> {
        let (units, q) = (self.search.units(), field.modulus());
        let root = (!units.is_above(q)).then(|| self.search.root(field));
        let Some(root) = root.flatten() else {
            return Vec::new();
        };
        let w = field.mul(
            &field.sub(&root, &field.reduce(&units.polynomial()[1])),
            &q.div_ceil(2),
        );
        let numerator =
            |x: &QuadraticElement| field.add(&field.reduce(&x.z), &(u64::from(x.y) * w));
        vec![Residues {
            numerators: units.elements().iter().map(numerator).collect(),
            denominators: units
                .elements()
                .iter()
                .map(|x| field.reduce(&x.d))
                .collect(),
        }]
    }

    fn polynomial(&self) -> Vec<Int> {
        self.search.units().polynomial().into()
    }

    fn fraction(&self, index: usize) -> Fraction {
        let QuadraticElement { z, y, d } = self.search.units().elements()[index].clone();
        Fraction {
            numerator: vec![z, Int::Small(y.into())],
            denominator: d,
        }
    }
}
