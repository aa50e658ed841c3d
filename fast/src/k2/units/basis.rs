//! A reduced basis of the group that some S-units generate, modulo roots of unity.

use super::balanced::{Balanced, MAX_LOGARITHM_ERROR, unit_rank};
use crate::Error;
use crate::arithmetic::Int;
use crate::context::Context;
use crate::k2::analytic::{FLOAT_PRECISION, MAX_PRECISION, TOO_MANY_DIGITS};
use crate::k2::elimination::{Echelon, Outcome, RealVector, Row, Trace, Tracked, lattice_basis};
use crate::k2::relations::Element;
use crate::lattice::gram_schmidt::{Interval, determinant};
use crate::order::Field;

/// A product of powers of the seeds, each exponent after the number of its seed.
pub(in crate::k2) type Product = Vec<(usize, Int)>;

/// First a basis of the units, then one element for each prime.
pub(in crate::k2) struct Basis {
    pub(in crate::k2) products: Vec<Product>,
    /// Row j has the nonzero valuations of the element for prime j. The last is at that prime.
    pub(in crate::k2) valuations: Vec<Vec<(usize, i64)>>,
    /// The balanced logarithms of each element.
    pub(in crate::k2) logarithms: Vec<Vec<f64>>,
    pub(in crate::k2) regulator: Interval,
}

impl Basis {
    /// `None` if the seeds have too low a rank.
    pub(super) fn new(
        field: &Field,
        seeds: &[&Element],
        primes: usize,
        context: &mut Context,
    ) -> Result<Option<Self>, Error> {
        let mut trace = Trace::new(seeds.len());
        let Some(matrix) = hermite_form(seeds, primes, &mut trace, context)? else {
            return Ok(None);
        };
        let Some(valuations) = matrix.pivots.iter().map(nonzero).collect() else {
            return Ok(None);
        };
        let (rank, steps) = (unit_rank(field), trace.len());
        // At these precisions, a unit of the last place is still a float.
        let precisions = std::iter::successors(Some(FLOAT_PRECISION), |bits| Some(2 * bits));
        for precision in precisions.take_while(|&bits| bits <= MAX_PRECISION / 2) {
            trace.truncate(steps);
            let table = Balanced::new(field, seeds, precision, context)?;
            let Some(rows) = reduce(&matrix, &table, &mut trace, context)? else {
                continue;
            };
            if rows.len() != rank + primes {
                return Ok(None);
            }
            let products: Vec<_> = rows.iter().map(|&row| product(&trace, row)).collect();
            let logarithms = products.iter().map(|product| table.of(product));
            if let Some(logarithms) = logarithms.collect::<Option<Vec<_>>>() {
                let units = logarithms[..rank].iter();
                let units: Vec<_> = units.map(|u| (u.clone(), MAX_LOGARITHM_ERROR)).collect();
                return Ok(Some(Self {
                    products,
                    valuations,
                    logarithms,
                    regulator: determinant(&units),
                }));
            }
        }
        Err(TOO_MANY_DIGITS)
    }

    /// The order of each prime's class modulo those before it, if the seeds generate all S-units.
    pub(in crate::k2) fn diagonal(&self) -> impl Iterator<Item = u64> {
        let last = self.valuations.iter().filter_map(|row| row.last());
        last.map(|entry| entry.1.unsigned_abs())
    }

    /// Whether each prime with diagonal entry 1 divides no other element. The reduction takes its
    /// quotients in floating point, so with very large entries it may leave a remainder there.
    pub(in crate::k2) fn is_cleared(&self) -> bool {
        let rows = || self.valuations.iter().filter_map(|row| row.split_last());
        let ones: Vec<usize> = rows()
            .filter(|row| row.0.1.abs() == 1)
            .map(|row| row.0.0)
            .collect();
        rows()
            .flat_map(|row| row.1)
            .all(|entry| !ones.contains(&entry.0))
    }
}

/// The nonzero entries of a row. `None` if one is so large that the seeds must be too few.
fn nonzero(row: &Row) -> Option<Vec<(usize, i64)>> {
    let entries = row.entries.iter().copied().enumerate();
    let small = row
        .entries
        .iter()
        .all(|&entry| i32::try_from(entry).is_ok());
    small.then(|| entries.filter(|entry| entry.1 != 0).collect())
}

/// The valuations of the seeds in Hermite's form. `None` if their rank is too low.
fn hermite_form(
    seeds: &[&Element],
    primes: usize,
    trace: &mut Trace,
    context: &mut Context,
) -> Result<Option<Echelon>, Error> {
    let row = |(seed, number): (&&Element, u32)| {
        let mut entries = vec![0; primes];
        for &(prime, valuation) in &seed.valuations {
            entries[usize::from(prime)] = valuation.into();
        }
        Row::new(Tracked::new(number, &mut context.rng), entries)
    };
    let mut matrix = Echelon::new(seeds.iter().zip(0..).map(row).collect(), primes);
    if matrix.eliminate(&|_, _| false, trace, context)? != Outcome::Triangular {
        return Ok(None);
    }
    matrix.pivots.reverse();
    let reduced = (1..primes).try_for_each(|i| {
        let (earlier, rest) = matrix.pivots.split_at_mut(i);
        (earlier.iter().rev()).try_for_each(|other| rest[0].reduce(other, trace))
    });
    Ok(reduced.map(|()| matrix))
}

fn product(trace: &Trace, row: u32) -> Product {
    let exponents = trace.combination([(row, Int::ONE)]).into_iter().enumerate();
    exponents.filter(|entry| !entry.1.is_zero()).collect()
}

/// Finds a basis of the units among the zero rows, and reduces the pivots by it. Returns the rows of
/// both, or `None` if the precision is too low.
fn reduce(
    matrix: &Echelon,
    table: &Balanced,
    trace: &mut Trace,
    context: &mut Context,
) -> Result<Option<Vec<u32>>, Error> {
    let pivots = matrix.pivots.iter().map(|row| &row.tracked);
    if table.places.is_empty() {
        return Ok(Some(pivots.map(|row| row.number).collect()));
    }
    let (ancestry, mut columns) = (trace.ancestry(0..trace.rows() as u32), table.places.clone());
    (columns.iter_mut()).for_each(|column| trace.replay(&ancestry, column));
    let vector = |row| RealVector::new(row, &columns, table.precision);
    let zero_rows = matrix.kernel.iter().map(vector).collect();
    let Some(units) = lattice_basis(zero_rows, trace, context)? else {
        return Ok(None);
    };
    for row in pivots.clone() {
        vector(row).reduce(&units, trace);
    }
    let rows = units.iter().map(|unit| &unit.row).chain(pivots);
    Ok(Some(rows.map(|row| row.number).collect()))
}
