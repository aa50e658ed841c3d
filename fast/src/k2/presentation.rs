//! The group G of the symbols on the S-units modulo some Steinberg relations, and the covolume that
//! tells whether it is K_2(O_S).

use super::divider::exact;
use super::elimination::{Block, Echelon, Outcome, Reduced, Trace, Tracked};
use super::plan;
use super::prime_set::norm;
use super::regulator::Regulator;
use super::relations::Wedge;
use super::steinberg::Relations;
use super::units::SUnits;
use crate::Error;
use crate::arithmetic::Int;
use crate::context::Context;
use crate::lattice::gram_schmidt::Interval;
use malachite::Natural;

/// Far above the rounding error of the sums of logarithms.
const ROUNDING: f64 = 1e-9;

/// Under Euclid's algorithm the digits of a dense matrix grow by about this share with each column,
/// once the entries pass [`SMALL_ENTRY`]. Measured on the discriminants -106619 and -1000003.
const GROWTH: f64 = 0.1;
const SMALL_ENTRY: f64 = (1 << 15) as f64;
const WORD_BITS: f64 = 60.0;

/// A finite presentation.
pub(super) struct Presentation<'a> {
    pub(super) wedge: Wedge,
    pub(super) reduced: Reduced,
    /// A basis of the relations, on the generators that `reduced` keeps. Row j ends at column j.
    pub(super) pivots: Vec<Vec<Int>>,
    relations: &'a Relations,
    trace: Trace,
    /// Combinations of the rows that are zero.
    kernel: Vec<Tracked>,
}

impl<'a> Presentation<'a> {
    /// `None` if the relations have too low a rank, and at times if the tame symbols are not onto or
    /// the group is far too large. Rarely, the pivots span only part of the lattice of the relations.
    pub(super) fn new(
        relations: &'a Relations,
        units: &SUnits,
        context: &mut Context,
    ) -> Result<Option<Self>, Error> {
        let (wedge, rows) = (relations.wedge, &relations.rows);
        let mut trace = Trace::new(rows.len());
        let (reduced, left) = Reduced::new(rows, wedge.columns(), &mut trace, &mut context.rng);
        let echelon = Echelon::new(left, reduced.kept.len());
        let block = triangulate(echelon, units, &mut trace, context)?;
        Ok(block.map(|block| Self {
            wedge,
            reduced,
            pivots: block.pivots,
            relations,
            trace,
            kernel: block.kernel,
        }))
    }

    /// The covolume of the relations with their dilogarithms, over the product of the Np - 1.
    /// `None` if the dilogarithms have too low a rank.
    pub(super) fn covolume(
        &self,
        units: &SUnits,
        context: &mut Context,
    ) -> Result<Option<Interval>, Error> {
        let relations = Regulator {
            units,
            relations: &self.relations.relations,
            rows: &self.relations.rows,
        };
        let regulator = relations.covolume(&self.kernel, &self.trace, context)?;
        let order = diagonal(&self.pivots).map(|entry| entry.to_f64().abs().ln());
        let tame = (units.primes.iter()).map(|prime| ((norm(prime) - 1) as f64).ln());
        let quotient = (order.sum::<f64>() - tame.sum::<f64>()).exp();
        Ok(regulator.map(|regulator| Interval {
            low: regulator.low * quotient * (1.0 - ROUNDING),
            high: regulator.high * quotient * (1.0 + ROUNDING),
        }))
    }

    /// The order of the group.
    pub(super) fn order(&self) -> Natural {
        diagonal(&self.pivots).map(Int::magnitude).product()
    }
}

fn diagonal(pivots: &[Vec<Int>]) -> impl Iterator<Item = &Int> {
    pivots.iter().filter_map(|row| row.last())
}

/// Euclid's algorithm in words while that is cheap, and modular methods for the rest.
fn triangulate(
    mut echelon: Echelon,
    units: &SUnits,
    trace: &mut Trace,
    context: &mut Context,
) -> Result<Option<Block>, Error> {
    let gives_up = |columns: usize, size: f64| {
        size > SMALL_ENTRY && size.log2() * (GROWTH * columns as f64).exp() > WORD_BITS
    };
    let mut block = match echelon.eliminate(&gives_up, trace, context)? {
        Outcome::RankTooLow => return Ok(None),
        Outcome::Triangular => Block::default(),
        Outcome::Unfinished => {
            plan::check_columns(echelon.columns(), context)?;
            let places = units.field.signature().1;
            let residues = units
                .primes
                .iter()
                .map(|prime| Natural::from(norm(prime) - 1));
            match Block::new(&mut echelon, (places, &residues.product()), trace, context)? {
                Some(block) => block,
                None => return Ok(None),
            }
        }
    };
    let later = echelon.pivots.iter().rev();
    block.pivots.extend(later.map(|row| exact(&row.entries)));
    block.kernel.splice(..0, echelon.kernel);
    Ok(Some(block))
}
