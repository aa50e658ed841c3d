//! The explicit step on the base: relations that generate all units of the first primes that are 1
//! modulo v.
//!
//! Two units with one residue, whose difference is v times a smooth ideal, give a relation. The relations
//! generate the kernel of reduction exactly when their index is the order of its image.

use super::base::{Base, Unit};
use super::measure::{Measure, combine};
use super::norm;
use super::residue_field::{Marks, Numbering, generate};
use crate::Error;
use crate::context::Context;
use crate::k2::elimination::{Echelon, Outcome, Row, Trace, Tracked};
use crate::primes::PrimeIdeal;
use rustc_hash::FxHashSet;

/// The relations beyond the rank with which the index is computed.
const SURPLUS: usize = 7;

/// A level gives up to this many relations beyond those that are missing: at first, and at most.
const SPARE: [usize; 2] = [3, 256];

/// The earlier units with the same residue that one unit is tried against.
const PARTNERS: usize = 8;

/// The search for the relations on the base at one prime.
pub(super) struct Collisions<'a> {
    base: &'a Base,
    measure: &'a Measure<'a>,
    prime: &'a PrimeIdeal,
    /// The units that have been looked at, and the numbers of their residues.
    pub(super) units: Vec<&'a Unit>,
    pub(super) numbers: Vec<u32>,
    /// The exponents of the relations.
    rows: FxHashSet<Vec<i64>>,
    /// The levels that have been looked at.
    levels: usize,
    /// Roughly how many relations are missing.
    missing: usize,
    /// How many more the next level may give.
    spare: usize,
}

impl<'a> Collisions<'a> {
    pub(super) fn new(base: &'a Base, measure: &'a Measure, prime: &'a PrimeIdeal) -> Self {
        Self {
            base,
            measure,
            prime,
            units: Vec::new(),
            numbers: Vec::new(),
            rows: FxHashSet::default(),
            levels: 0,
            missing: base.first_columns + SURPLUS - 1,
            spare: SPARE[0],
        }
    }

    /// A number k, at least `least`, for which the relations generate the units of the first k primes
    /// that are 1 modulo v. All of those primes have a smaller norm than v.
    pub(super) fn complete(
        &mut self,
        least: usize,
        marks: &mut Marks,
        context: &mut Context,
    ) -> Result<Option<usize>, Error> {
        marks.reset(self.prime);
        self.numbers.iter().for_each(|&number| marks.insert(number));
        let most = self.base.count_up_to(norm(self.prime) - 1);
        while self.levels <= most {
            let count = self.levels;
            self.add_level(marks, count == most, context);
            let is_promising = self.missing == 0 || count == most;
            if count >= least && is_promising {
                if self.generate_the_kernel(count, context)? {
                    return Ok(Some(count));
                }
                // The first relations may all lie in a subfield, as at an inert prime.
                self.spare = (2 * self.spare).min(SPARE[1]);
            }
        }
        Ok(None)
    }

    /// Looks at the units of the next level, until they have given enough relations. After the `last`
    /// level there is no other chance, so it gives more.
    fn add_level(&mut self, marks: &mut Marks, last: bool, context: &Context) {
        let numbering = Numbering::new(self.prime, self.base.weight);
        let level = &self.base.levels[self.levels];
        self.levels += 1;
        self.missing += 1;
        let enough =
            self.rows.len() + self.missing + self.spare + if last { 4 * SURPLUS } else { 0 };
        let before = self.rows.len();
        for unit in level {
            let number = numbering.of(&unit.coordinates);
            if marks.contains(number) {
                self.collide(unit, number, context);
            }
            marks.insert(number);
            self.units.push(unit);
            self.numbers.push(number);
            if self.rows.len() >= enough {
                break;
            }
        }
        self.missing = self.missing.saturating_sub(self.rows.len() - before);
    }

    /// Adds a new relation between the unit and an earlier one, if it finds one.
    fn collide(&mut self, unit: &Unit, number: u32, context: &Context) {
        const LANES: usize = 32;
        let chunks = self.numbers.chunks(LANES).zip(self.units.chunks(LANES));
        let partners = chunks
            .filter(|chunk| chunk.0.iter().fold(false, |any, &x| any | (x == number)))
            .flat_map(|(numbers, units)| numbers.iter().zip(units))
            .filter(|pair| *pair.0 == number);
        for (_, partner) in partners.take(PARTNERS) {
            for sign in [1, -1] {
                let difference = combine(&unit.coordinates, -sign, &partner.coordinates);
                if difference
                    .is_some_and(|x| self.measure.as_multiple(&x, self.prime, context).is_some())
                    && self.rows.insert(self.quotient(unit, sign, partner))
                {
                    return;
                }
            }
        }
    }

    /// The exponents of a / (sign b).
    fn quotient(&self, a: &Unit, sign: i64, b: &Unit) -> Vec<i64> {
        let roots = self.base.roots_of_unity as i64;
        let mut row = vec![0; self.base.first_columns + self.levels - 1];
        row[0] = if sign < 0 { roots / 2 } else { 0 };
        for (unit, factor) in [(a, 1), (b, -1)] {
            for &(column, exponent) in &unit.exponents {
                row[usize::from(column)] += factor * i64::from(exponent);
            }
        }
        row[0] = row[0].rem_euclid(roots);
        row
    }

    /// Whether the index of the relations, among the units of the first `count` primes, is the order
    /// of the group of their residues.
    fn generate_the_kernel(&self, count: usize, context: &mut Context) -> Result<bool, Error> {
        let columns = self.base.first_columns + count;
        let torsion = vec![self.base.roots_of_unity as i64];
        let row = |(entries, number): (&Vec<i64>, u32)| {
            let mut padded = vec![0; columns];
            padded[..entries.len()].copy_from_slice(entries);
            Row::new(Tracked::new(number, &mut context.rng), padded)
        };
        let rows = self.rows.iter().chain([&torsion]).zip(0..).map(row);
        let mut matrix = Echelon::new(rows.collect(), columns);
        let trace = &mut Trace::new(self.rows.len() + 1);
        // Without a relation, v need not be in the classes of the earlier primes.
        if self.rows.is_empty()
            || matrix.eliminate(&|_, _| false, trace, context)? != Outcome::Triangular
        {
            return Ok(false);
        }
        let diagonal = matrix.pivots.iter().filter_map(|row| row.entries.last());
        let index = diagonal
            .map(|x| x.unsigned_abs())
            .try_fold(1, u64::checked_mul);
        let units = &mut self.base.units_of_first(count, norm(self.prime) - 1);
        let order = &self.measure.field.order;
        Ok(index.is_some_and(|index| generate(order, self.prime, index, units)))
    }
}
