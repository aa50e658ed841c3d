//! The exponents of an S-unit in the basis.
//!
//! Its valuations give those of the primes' elements, its absolute values those of the units, and its
//! residue at one large prime that of the root of unity. That residue also checks the rest.

use super::balanced::{MAX_LOGARITHM_ERROR, in_floats, unit_rank};
use super::saturation::residue;
use super::{Group, SUnits};
use crate::Error;
use crate::arithmetic::ring::{Ring, WordRing};
use crate::context::Context;
use crate::k2::prime_set::next_ideals;
use crate::k2::relations::{Element, Exponents};
use crate::lattice::gram_schmidt::project;
use crate::order::Field;
use crate::primes::PrimeIdeal;

/// The prime of the residues lies just above this, where products still fit a word.
const LARGE_PRIME: u64 = (1 << 31) - 1;

/// Larger exponents could overflow in a symbol.
const MAX_EXPONENT: i64 = 1 << 20;

const OUTSIDE: Error = Error::FailedCheck("an S-unit lies outside the group of its basis");

/// What taking elements apart needs.
pub(super) struct Solver {
    ideal: PrimeIdeal,
    /// For each element of the basis after the root of unity, its residue and the inverse of that.
    residues: Vec<[u64; 2]>,
    /// The residues of the powers of the root of unity.
    roots: Vec<u64>,
    /// Row j has the coordinates of the j-th unit vector in the logarithms of the units.
    inverse: Vec<Vec<f64>>,
    /// The sum of the absolute values in `inverse`, which bounds what it does to an error.
    magnification: f64,
}

impl Solver {
    pub(super) fn new(field: &Field, group: &Group, context: &mut Context) -> Result<Self, Error> {
        let mut numbers = (LARGE_PRIME + 2..).step_by(2);
        let ideals = next_ideals(field, &mut numbers, usize::MAX, context)?;
        let ideal = ideals.ok_or(OUTSIDE)?.swap_remove(0);
        let (residue_field, exponents) = (ideal.field, WordRing::field(ideal.prime() - 1));
        let pair = |product| {
            let value = residue(product, &group.seeds, &ideal, &exponents);
            Ok([value, residue_field.inverse(&value).ok_or(OUTSIDE)?])
        };
        let residues = group.basis.products.iter().map(pair);
        let root = residue_field.evaluate(&ideal.forms, &group.seeds[0].coordinates);
        let roots = (0..group.roots_of_unity).map(|k| residue_field.pow(&root, k));
        let rank = unit_rank(field);
        let units: Vec<_> = group.basis.logarithms[..rank]
            .iter()
            .map(|u| &u[..])
            .collect();
        let coordinates = |j: usize| {
            let vector: Vec<f64> = (0..rank).map(|k| f64::from(k == j)).collect();
            project(&vector, &units).0.to_vec()
        };
        let inverse: Vec<_> = (0..rank).map(coordinates).collect();
        Ok(Self {
            residues: residues.collect::<Result<_, Error>>()?,
            roots: roots.collect(),
            magnification: inverse.iter().flatten().map(|x| x.abs()).sum(),
            inverse,
            ideal,
        })
    }
}

impl SUnits<'_> {
    /// The exponents of an element whose valuations have been checked.
    pub(super) fn solve(&self, element: &Element) -> Result<Exponents, Error> {
        let (rank, solver) = (unit_rank(self.field), &self.solver);
        let mut exponents = vec![0; self.group.basis.products.len()];
        let (units, primes) = exponents.split_at_mut(rank);
        self.solve_valuations(element, primes)?;
        self.solve_units(element, primes, units)?;
        let residues = &solver.ideal.field;
        let mut rest = residues.evaluate(&solver.ideal.forms, &element.coordinates);
        let mut nonzero = Exponents::new();
        for (i, &exponent) in exponents.iter().enumerate().filter(|e| *e.1 != 0) {
            let base = solver.residues[i][usize::from(exponent > 0)];
            rest = residues.mul(&rest, &residues.pow(&base, exponent.unsigned_abs()));
            nonzero.push((i as u16 + 1, exponent as i32));
        }
        let torsion = solver.roots.iter().position(|&root| root == rest);
        nonzero.insert(0, (0, torsion.ok_or(OUTSIDE)? as i32));
        Ok(nonzero)
    }

    /// Solves the triangular system of the valuations in place, from the largest prime down.
    fn solve_valuations(&self, element: &Element, exponents: &mut [i64]) -> Result<(), Error> {
        for &(prime, valuation) in &element.valuations {
            exponents[usize::from(prime)] = valuation.into();
        }
        for (prime, row) in self.group.basis.valuations.iter().enumerate().rev() {
            let Some(((_, pivot), lower)) = row.split_last().filter(|_| exponents[prime] != 0)
            else {
                continue;
            };
            if exponents[prime] % pivot != 0 {
                return Err(OUTSIDE);
            }
            let exponent = bounded(exponents[prime] / pivot)?;
            exponents[prime] = exponent;
            (lower.iter()).for_each(|&(j, valuation)| exponents[j] -= exponent * valuation);
        }
        Ok(())
    }

    /// The exponents are known to be integers, so an error below 1/2 leaves no doubt.
    fn solve_units(
        &self,
        element: &Element,
        primes: &[i64],
        units: &mut [i64],
    ) -> Result<(), Error> {
        if units.is_empty() {
            return Ok(());
        }
        let (mut rest, mut error) = in_floats(self.field, element);
        let logarithms = &self.group.basis.logarithms[units.len()..];
        for (&exponent, row) in primes.iter().zip(logarithms).filter(|e| *e.0 != 0) {
            for (x, y) in rest.iter_mut().zip(row) {
                *x -= exponent as f64 * y;
                error += exponent.abs() as f64 * (MAX_LOGARITHM_ERROR + 1e-13 * y.abs());
            }
        }
        if error * self.solver.magnification > 0.1 {
            return Err(Error::TooLarge(
                "its units are too large for floating point",
            ));
        }
        for (k, unit) in units.iter_mut().enumerate() {
            let terms = rest.iter().zip(&self.solver.inverse);
            let exponent: f64 = terms.map(|(x, row)| x * row[k]).sum();
            if (exponent - exponent.round()).abs() > 0.2 {
                return Err(OUTSIDE);
            }
            *unit = bounded(exponent.round() as i64)?;
        }
        Ok(())
    }
}

fn bounded(exponent: i64) -> Result<i64, Error> {
    (exponent.unsigned_abs() < MAX_EXPONENT as u64)
        .then_some(exponent)
        .ok_or(Error::TooLarge("an S-unit has an exponent above 2^20"))
}
