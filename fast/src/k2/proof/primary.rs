//! The p-part of the group that some relations present, by elimination modulo p^k.
//!
//! The rank tests rest on this, and on nothing of the elimination over Z, which may keep only a
//! sublattice of the relations. Nor do entries grow here, so a field that needs only a few primes p
//! needs no other elimination.

use crate::Error;
use crate::arithmetic::ring::{Ring, WordRing};
use crate::arithmetic::sorting::sort_by_key;
use crate::arithmetic::{Int, Matrix};
use crate::context::Context;
use crate::k2::elimination::SparseRow;
use crate::k2::plan::check_columns;
use crate::linear::{self, smith};

/// A finite p-group with as few generators as it can have.
pub(in crate::k2) struct Primary {
    /// The columns that generate. Their number is the p-rank.
    pub(in crate::k2) kept: Vec<u32>,
    /// A basis of the relations on those. Row j ends at column j.
    pub(in crate::k2) pivots: Vec<Vec<Int>>,
    /// The group has order p to this power.
    pub(in crate::k2) order: u32,
    /// The rank of the characters on those combinations of the rows that vanish modulo p.
    pub(super) character_rank: usize,
}

impl Primary {
    /// `None` unless p^(k - 1) kills the p-part, which is then found exactly. A character has a value
    /// modulo p for each of the first rows, and is 0 on the others.
    pub(in crate::k2) fn new(
        ring: &WordRing,
        (rows, columns): (&[SparseRow], usize),
        characters: &[Vec<u64>],
        context: &Context,
    ) -> Result<Option<Self>, Error> {
        let mut state = Elimination {
            ring,
            passive: characters.len(),
            images: vec![Vec::new(); columns],
            slots: Vec::new(),
            left: Vec::new(),
        };
        // The columns of the larger primes come later, so in this order few are free at any time.
        let mut numbers: Vec<usize> = (0..rows.len()).collect();
        sort_by_key(&mut numbers, |&number| {
            rows[number].last().map(|entry| entry.0)
        });
        for number in numbers {
            context.check()?;
            let value = |character: &Vec<u64>| character.get(number).copied().unwrap_or(0);
            check_columns(state.slots.len(), context)?;
            state.add(&rows[number], characters.iter().map(value).collect());
        }
        let is_seen = |image: &Vec<u64>| !image.is_empty();
        Ok((state.images.iter().all(is_seen))
            .then(|| state.finish())
            .flatten())
    }
}

/// Each vector has the values of the characters, and then a coefficient for each slot. It may end
/// early, where the rest is zero.
struct Elimination<'a> {
    ring: &'a WordRing,
    /// The number of characters.
    passive: usize,
    /// Each column in terms of the free ones. It is empty until a row holds the column.
    images: Vec<Vec<u64>>,
    /// The free column that each slot stands for.
    slots: Vec<Option<u32>>,
    /// The rows in which p divided every coefficient. They are a basis of the combinations that
    /// vanish modulo p.
    left: Vec<Vec<u64>>,
}

impl Elimination<'_> {
    /// Takes a relation, and with it eliminates the last free column that has a unit there.
    fn add(&mut self, row: &SparseRow, mut sum: Vec<u64>) {
        let ring = self.ring;
        for &(column, coefficient) in row {
            if self.images[column as usize].is_empty() {
                self.make_free(column);
            }
            add_multiple(
                ring,
                &mut sum,
                ring.small(coefficient),
                &self.images[column as usize],
            );
        }
        let entries = self.slots.iter().zip(&sum[self.passive..]).zip(0..);
        let units = entries.filter(|((_, entry), _)| ring.valuation(entry) == 0);
        let slot: Option<usize> = units
            .max_by_key(|((column, _), _)| **column)
            .map(|unit| unit.1);
        let pivot = slot.and_then(|slot| Some((slot, ring.inverse(&sum[self.passive + slot])?)));
        let Some((slot, inverse)) = pivot else {
            self.left.push(sum);
            return;
        };
        for vector in self.images.iter_mut().chain(&mut self.left) {
            if let Some(entry) = vector.get(self.passive + slot).filter(|entry| **entry != 0) {
                add_multiple(ring, vector, ring.neg(&ring.mul(entry, &inverse)), &sum);
            }
        }
        self.slots[slot] = None;
    }

    fn make_free(&mut self, column: u32) {
        let slot = (self.slots.iter().position(Option::is_none)).unwrap_or_else(|| {
            self.slots.push(None);
            self.slots.len() - 1
        });
        self.slots[slot] = Some(column);
        let image = &mut self.images[column as usize];
        image.resize(self.passive + slot, 0);
        image.push(1);
    }

    /// Brings the rows that are left to triangular form. Each pivot has the least valuation of all that
    /// remains, so the diagonal is that of the Smith form. `None` if a pivot is 0.
    fn finish(self) -> Option<Primary> {
        let (ring, mut left) = (self.ring, self.left);
        let field = WordRing::try_new(&ring.prime(), 1)?;
        (left.iter_mut()).for_each(|row| row.resize(self.passive + self.slots.len(), 0));
        let mut values = Matrix::from_fn(self.passive, left.len(), |i, j| field.word(left[j][i]));
        let character_rank = linear::echelon(&field, &mut values).len();

        let free = (self.passive..).zip(&self.slots);
        let free: Vec<(usize, u32)> = free
            .filter_map(|(k, column)| Some((k, (*column)?)))
            .collect();
        let (size, entry) = (free.len(), |i: usize, j: usize| left[i][free[j].0]);
        let relations = Matrix::from_fn(left.len(), size, entry);
        let form = smith::Elimination::new(ring, relations, size, ring.digits());
        // Its row i starts at column i, so rows and columns are both reversed.
        let lifted = |i: usize| {
            let entries = form.factors.row(i)[i..].iter().rev();
            entries.map(|x| ring.lift(x)).collect()
        };
        form.is_complete().then(|| Primary {
            pivots: (0..size).rev().map(lifted).collect(),
            kept: form.columns.iter().rev().map(|&j| free[j].1).collect(),
            order: form.exponents.iter().sum(),
            character_rank,
        })
    }
}

fn add_multiple(ring: &WordRing, target: &mut Vec<u64>, factor: u64, source: &[u64]) {
    if target.len() < source.len() {
        target.resize(source.len(), 0);
    }
    ring.add_multiple(target, &factor, source);
}
