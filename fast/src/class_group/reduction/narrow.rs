//! The elimination in a small field, where a row of valuations is one or two vector registers.

use super::{Reduction, Step};
use crate::arithmetic::{Matrix, set_bits};
use crate::check::Entry;
use crate::linear::Indices;
use std::array::from_fn;
use std::ops::Range;

/// The most columns, and the most rows.
const LANES: usize = 16;
const MAX_ROWS: usize = 32;

/// While no entry exceeds this, one more step cannot overflow 16 bits.
const MAX_ENTRY: i16 = 127;

type Row = [i16; LANES];

/// A matrix on its way. A row that has served as a pivot is zero.
struct Narrow<'a> {
    rows: &'a mut [Row],
    /// For each column, its nonzero entries.
    counts: Row,
    /// One bit for each row that has not served as a pivot.
    left: u64,
    steps: Vec<Step>,
}

/// The whole elimination, the sparsest column first. `None` if the matrix or an entry is too large.
pub(super) fn reduce<'a>(
    relations: impl ExactSizeIterator<Item = &'a [Entry]>,
    width: usize,
    kept: Range<usize>,
) -> Option<Reduction> {
    if width > LANES {
        return None;
    }
    let mut room = [[0; LANES]; MAX_ROWS];
    let mut narrow = Narrow::new(room.get_mut(..relations.len())?, relations)?;
    let is_open = |j: usize| j < width && !kept.contains(&j);
    let mut closed: Row = from_fn(|j| if is_open(j) { 0 } else { i16::MAX });
    let mut stuck = 0u64;
    while let Some(column) = narrow.sparsest(&closed) {
        closed[column] = i16::MAX;
        let touched = narrow.touched(column);
        match narrow.pivot(touched, column) {
            Some(source) => narrow.eliminate(source, touched, column)?,
            None => stuck |= 1 << column,
        }
    }
    let mut columns: Indices = kept.clone().collect();
    set_bits(stuck).for_each(|column| columns.push(column));
    let mut rows = Vec::with_capacity(narrow.rows.len());
    rows.extend(set_bits(narrow.left));
    let entry = |i: usize, j: usize| narrow.rows[rows[i]][columns[j] % LANES].into();
    Some(Reduction {
        matrix: Matrix::from_fn(rows.len(), columns.len(), entry),
        steps: narrow.steps,
        rows,
        columns,
        kept: kept.len(),
    })
}

impl<'a> Narrow<'a> {
    fn new<'e>(rows: &'a mut [Row], relations: impl Iterator<Item = &'e [Entry]>) -> Option<Self> {
        let mut counts = [0; LANES];
        for (row, entries) in rows.iter_mut().zip(relations) {
            for &(column, valuation) in entries {
                if valuation.unsigned_abs() > MAX_ENTRY as u32 {
                    return None;
                }
                row[column as usize] = valuation as i16;
                counts[column as usize] += 1;
            }
        }
        Some(Self {
            counts,
            left: (1 << rows.len()) - 1,
            steps: Vec::with_capacity(3 * rows.len()),
            rows,
        })
    }

    /// Of the columns that are not closed, the last with fewest entries.
    #[inline]
    fn sparsest(&self, closed: &Row) -> Option<usize> {
        let key = |j: usize| (self.counts[j] * LANES as i16 + (LANES - 1 - j) as i16) | closed[j];
        let least = (0..LANES).map(key).fold(i16::MAX, i16::min);
        (least != i16::MAX).then_some(LANES - 1 - least as usize % LANES)
    }

    /// One bit for each row with an entry in this column.
    #[inline]
    fn touched(&self, column: usize) -> u64 {
        let rows = self.rows.iter().rev();
        rows.fold(0, |bits, row| 2 * bits + u64::from(row[column] != 0))
    }

    /// The lightest row that can clear a column.
    #[inline]
    fn pivot(&self, touched: u64, column: usize) -> Option<usize> {
        let units = set_bits(touched).filter(|&i| self.rows[i][column].abs() == 1);
        let mut least = usize::MAX;
        for i in units {
            let weight = self.rows[i].iter().fold(0, |sum, &x| sum + x.max(-x));
            least = least.min(weight as usize * MAX_ROWS + i);
        }
        (least != usize::MAX).then_some(least % MAX_ROWS)
    }

    /// `None` if an entry has grown too large.
    #[inline]
    fn eliminate(&mut self, source: usize, touched: u64, column: usize) -> Option<()> {
        let pivot = std::mem::take(&mut self.rows[source]);
        self.left ^= 1 << source;
        let mut counts: Row = from_fn(|j| self.counts[j] - i16::from(pivot[j] != 0));
        let mut largest = [0; LANES];
        for target in set_bits(touched ^ 1 << source) {
            let row = &mut self.rows[target];
            let factor = -row[column] * pivot[column];
            for j in 0..LANES {
                let new = row[j] + factor * pivot[j];
                counts[j] += i16::from(new != 0) - i16::from(row[j] != 0);
                largest[j] = new.abs().max(largest[j]);
                row[j] = new;
            }
            self.steps.push(Step {
                target,
                source,
                factor: factor.into(),
            });
        }
        self.counts = counts;
        (largest.into_iter().fold(0, i16::max) <= MAX_ENTRY).then_some(())
    }
}
