//! A basis of a lattice in R^d, from many of its vectors in fixed point.
//!
//! Floating point chooses the steps, and the caller proves what it needs of the outcome.

use super::{Trace, Tracked};
use crate::Error;
use crate::arithmetic::sorting::sort_by;
use crate::arithmetic::{Int, nearest};
use crate::context::Context;
use crate::k2::analytic::{TOO_MANY_DIGITS, add_multiple};
use crate::lattice::float_lll::unscaled;
use crate::lattice::gram_schmidt::{Floats, dot, project};
use malachite::Integer;
use malachite::base::num::conversion::traits::RoundingFrom;
use malachite::base::rounding_modes::RoundingMode;

/// A vector shorter than 2^-12 is taken for zero. Logarithms of units and regulators are far longer.
const ZERO_LENGTH: f64 = f64::from_bits((1023 - SCALE_BITS - 12) << 52);

/// A step must shrink a squared length by this factor, so that rounding cannot make it cycle.
const PROGRESS: f64 = 0.98;

/// This many vectors, taken at random, are first reduced in pairs. That costs few digits, but time in
/// proportion to the square of their number.
const PAIRED_VECTORS: usize = 32;

/// The floats are the true values over 2 to this power. Then the squares of both [`ZERO_LENGTH`] and
/// a length of 900 bits are in their range.
const SCALE_BITS: u64 = 400;

/// Larger floats would overflow the squared lengths.
const MAX_LENGTH: f64 = 1e150;

/// The real columns of one row.
pub(in crate::k2) struct RealVector {
    pub(in crate::k2) row: Tracked,
    values: Vec<Integer>,
    precision: u64,
    floats: Floats,
    /// The squared length.
    norm: f64,
}

impl RealVector {
    /// From columns that have `precision` binary places and have been through the trace.
    pub(in crate::k2) fn new(row: &Tracked, columns: &[Vec<Integer>], precision: u64) -> Self {
        let value = |column: &Vec<Integer>| column[row.number as usize].clone();
        let mut vector = Self {
            row: *row,
            values: columns.iter().map(value).collect(),
            precision,
            floats: Floats::new(),
            norm: 0.0,
        };
        vector.round();
        vector
    }

    fn round(&mut self) {
        let floats = self
            .values
            .iter()
            .map(|x| unscaled(x, self.precision + SCALE_BITS));
        self.floats = floats.collect();
        self.norm = dot(&self.floats, &self.floats);
    }

    fn is_zero(&self) -> bool {
        self.norm < ZERO_LENGTH * ZERO_LENGTH
    }

    /// Whether the errors of the original rows are still far below the length of any vector.
    fn is_accurate(&self) -> bool {
        self.row.precision() <= self.precision
    }

    /// Subtracts a whole multiple of another vector.
    fn subtract(&mut self, multiple: f64, other: &Self, trace: &mut Trace) {
        let factor = match multiple.abs() < 1e18 {
            true => Int::Small(-multiple as i64),
            false => Integer::rounding_from(-multiple, RoundingMode::Nearest)
                .0
                .into(),
        };
        for (x, y) in self.values.iter_mut().zip(&other.values) {
            add_multiple(x, &factor, y);
        }
        self.row.add(factor, &other.row, trace);
        self.round();
    }

    /// Subtracts the nearest combination of a basis. Returns the coordinates of what is left, and
    /// its squared distance from the span.
    pub(in crate::k2) fn reduce(&mut self, basis: &[Self], trace: &mut Trace) -> (Floats, f64) {
        // A pass gains some 30 bits, and no vector has more than 900.
        let mut passes = 0..40;
        let floats: Vec<&[f64]> = basis.iter().map(|b| &b.floats[..]).collect();
        loop {
            let (coordinates, distance) = project(&self.floats, &floats);
            let small = |x: &f64| x.abs() < 0.51 || !x.is_finite();
            if coordinates.iter().all(small) || passes.next().is_none() {
                return (coordinates, distance);
            }
            for (x, other) in coordinates.iter().zip(basis).filter(|(x, _)| !small(x)) {
                self.subtract(x.round(), other, trace);
            }
        }
    }
}

/// A nearly orthogonal basis of the lattice, or rarely of a sublattice. `None` if the
/// precision is too low.
pub(in crate::k2) fn lattice_basis(
    mut vectors: Vec<RealVector>,
    trace: &mut Trace,
    context: &mut Context,
) -> Result<Option<Vec<RealVector>>, Error> {
    if !vectors.iter().all(|v| v.norm < MAX_LENGTH * MAX_LENGTH) {
        return Err(TOO_MANY_DIGITS);
    }
    if !vectors.iter().all(RealVector::is_accurate) {
        return Ok(None);
    }
    vectors.retain(|vector| !vector.is_zero());
    context.rng.shuffle(&mut vectors);
    let mut others = vectors.split_off(vectors.len().min(PAIRED_VECTORS));
    if !reduce_in_pairs(&mut vectors, trace, context)? {
        return Ok(None);
    }
    // Steps in pairs can stall before the vectors are independent. Then a vector with fractional
    // coordinates takes a place in the basis, which at least halves the determinant.
    let mut basis: Vec<RealVector> = Vec::new();
    vectors.reverse();
    loop {
        context.check()?;
        let is_spare = vectors.is_empty();
        let Some(mut vector) = vectors.pop().or_else(|| others.pop()) else {
            return Ok(Some(basis));
        };
        let (coordinates, distance) = vector.reduce(&basis, trace);
        if !vector.is_accurate() {
            if is_spare {
                continue;
            }
            return Ok(None);
        }
        let size = |i: &usize| coordinates[*i].abs();
        let largest = (0..basis.len()).max_by(|i, j| size(i).total_cmp(&size(j)));
        match largest {
            _ if vector.is_zero() => continue,
            Some(i) if distance < 1e-8 * vector.norm => {
                vectors.push(std::mem::replace(&mut basis[i], vector));
            }
            _ => basis.push(vector),
        }
        if !reduce_in_pairs(&mut basis, trace, context)? {
            return Ok(None);
        }
    }
}

/// Reduces each vector by the shorter one that helps it most, for as long as any does. It drops the
/// zeros and sorts the rest by length. False if the precision runs out.
fn reduce_in_pairs(
    vectors: &mut Vec<RealVector>,
    trace: &mut Trace,
    context: &Context,
) -> Result<bool, Error> {
    loop {
        context.check()?;
        if !vectors.iter().all(RealVector::is_accurate) {
            return Ok(false);
        }
        vectors.retain(|vector| !vector.is_zero());
        sort_by(vectors, |a, b| a.norm.total_cmp(&b.norm));
        let steps = trace.len();
        for i in (1..vectors.len()).rev() {
            let (shorter, rest) = vectors.split_at_mut(i);
            if let Some((multiple, other)) = best_step(&rest[0], shorter) {
                rest[0].subtract(multiple, other, trace);
            }
        }
        if trace.len() == steps {
            return Ok(true);
        }
    }
}

/// A large multiple costs digits, so a remainder counts for more the larger its multiple is.
fn best_step<'a>(vector: &RealVector, shorter: &'a [RealVector]) -> Option<(f64, &'a RealVector)> {
    let step = |other: &'a RealVector| {
        let inner = dot(&vector.floats, &other.floats);
        let multiple = nearest(inner / other.norm);
        let left = 1.0 - multiple * (2.0 * inner - multiple * other.norm) / vector.norm;
        let cost = left.max(1e-4) * multiple.powi(8);
        (left < PROGRESS).then_some((cost, multiple, other))
    };
    let steps = shorter.iter().rev().filter_map(step);
    let best = steps.min_by(|a, b| a.0.total_cmp(&b.0))?;
    Some((best.1, best.2))
}
