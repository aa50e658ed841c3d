//! The elimination on a full matrix, for fields of middle size and for what the sparse one leaves.

use super::{Reduction, Step};
use crate::Error;
use crate::arithmetic::Matrix;
use crate::arithmetic::vectors::Vectors;
use crate::check::Entry;
use crate::context::Context;
use crate::linear::Indices;
use std::ops::Range;

/// Multipliers and the weights of pivot rows stay below this, so a step adds less than 2^50 to a
/// weight. The weight of a row is the sum of its absolute values.
const MAX_FACTOR: u64 = 1 << 25;

/// No step is applied to a row of this weight, so nothing overflows.
const MAX_WEIGHT: u64 = 1 << 62;

/// With more columns than this, the size of the entries counts as much as their number.
const WIDE: usize = 24;

/// There a pivot row may weigh this much for each column. Larger entries would cost more residues
/// of the minors than one column saves. Chosen on quadratic fields of 30 and 40 digits.
const WIDE_PIVOT_WEIGHT: u64 = 2;

/// A pivot row is added in full, on vectors, if it has more entries than this, and one more for each
/// [`VECTOR_GAIN`] columns. Chosen on quadratic fields of 40 and 60 digits.
const VECTOR_SUPPORT: usize = 12;
const VECTOR_GAIN: usize = 6;

/// The relations as they are, with the `kept` columns moved to the front.
pub(super) fn unreduced<'a>(
    rows: impl ExactSizeIterator<Item = &'a [Entry]>,
    width: usize,
    kept: Range<usize>,
) -> Reduction {
    let count = rows.len();
    let mut matrix = Matrix::filled(count, width, 0);
    for (i, entries) in rows.enumerate() {
        let row = matrix.row_mut(i);
        entries
            .iter()
            .for_each(|&(column, valuation)| row[column as usize] = valuation.into());
        if kept.start > 0 {
            row[..kept.end].rotate_left(kept.start);
        }
    }
    Reduction {
        steps: Vec::with_capacity(4 * count),
        rows: (0..count).collect(),
        columns: kept
            .clone()
            .chain(0..kept.start)
            .chain(kept.end..width)
            .collect(),
        kept: kept.len(),
        matrix,
    }
}

/// A matrix on its way. Rows and columns are numbered as in `start.matrix`.
struct Dense {
    start: Reduction,
    /// The rows that have not served as pivots.
    rows: Vec<usize>,
    weights: Vec<u64>,
    /// For each column, its nonzero entries in those rows.
    counts: Vec<u32>,
    /// The rows with an entry in the current column.
    touched: Vec<usize>,
    /// The nonzero entries of the pivot row.
    support: Vec<(usize, i64)>,
}

/// Goes on with an elimination, the sparsest column first.
pub(super) fn reduce(start: Reduction, context: &Context) -> Result<Reduction, Error> {
    let mut left: Indices = (0..start.kept).collect();
    let mut open: Vec<usize> = (start.kept..start.columns.len()).collect();
    let mut dense = Dense::new(start);
    while let Some(position) = (0..open.len()).rev().min_by_key(|&i| dense.counts[open[i]]) {
        context.check()?;
        let width = left.len() + open.len();
        let limit = if width > WIDE {
            WIDE_PIVOT_WEIGHT * width as u64
        } else {
            MAX_FACTOR
        };
        let column = open.swap_remove(position);
        match dense.pivot(column, limit.min(MAX_FACTOR)) {
            Some(source) => dense.eliminate(source, column),
            None => left.push(column),
        }
    }
    left.sort_unstable();
    let Dense {
        start, mut rows, ..
    } = dense;
    let matrix = Matrix::from_fn(rows.len(), left.len(), |i, j| {
        start.matrix[(rows[i], left[j])]
    });
    rows.iter_mut().for_each(|row| *row = start.rows[*row]);
    left.iter_mut()
        .for_each(|column| *column = start.columns[*column]);
    Ok(Reduction {
        rows,
        columns: left,
        matrix,
        ..start
    })
}

impl Dense {
    fn new(start: Reduction) -> Self {
        let matrix = &start.matrix;
        let mut counts = vec![0; matrix.columns()];
        let weigh = |row: &[i64]| row.iter().map(|entry| entry.unsigned_abs()).sum();
        for row in matrix.iter_rows() {
            counts
                .iter_mut()
                .zip(row)
                .for_each(|(count, entry)| *count += u32::from(*entry != 0));
        }
        Self {
            rows: (0..matrix.rows()).collect(),
            weights: matrix.iter_rows().map(weigh).collect(),
            touched: Vec::with_capacity(matrix.rows()),
            support: Vec::with_capacity(matrix.columns()),
            counts,
            start,
        }
    }

    /// Finds the rows with an entry in this column, and the lightest that can clear it.
    fn pivot(&mut self, column: usize, limit: u64) -> Option<usize> {
        let size = |row: usize| self.start.matrix[(row, column)].unsigned_abs();
        // Whether a row has an entry is hard to predict, so this has no branch.
        self.touched.resize(self.rows.len(), 0);
        let mut count = 0;
        for &row in &self.rows {
            self.touched[count] = row;
            count += usize::from(size(row) != 0);
        }
        self.touched.truncate(count);
        let rows = || self.touched.iter().copied();
        let pivot = rows()
            .filter(|&row| size(row) == 1)
            .min_by_key(|&row| self.weights[row])?;
        let safe = rows().all(|row| size(row) < MAX_FACTOR && self.weights[row] < MAX_WEIGHT);
        (safe && self.weights[pivot] < limit).then_some(pivot)
    }

    fn eliminate(&mut self, source: usize, column: usize) {
        let Reduction {
            matrix,
            steps,
            rows,
            ..
        } = &mut self.start;
        self.support.resize(matrix.columns(), (0, 0));
        let mut count = 0;
        for (j, &entry) in matrix.row(source).iter().enumerate() {
            self.support[count] = (j, entry);
            count += usize::from(entry != 0);
        }
        self.support.truncate(count);
        self.support.iter().for_each(|&(j, _)| self.counts[j] -= 1);
        for &target in self.touched.iter().filter(|&&row| row != source) {
            let factor = -matrix[(target, column)] * matrix[(source, column)];
            let (mut weight, mut support) = (self.weights[target], &self.support[..]);
            if count > VECTOR_SUPPORT + matrix.columns() / VECTOR_GAIN {
                let (row, pivot) = matrix.row_pair(target, source);
                (weight, support) = (add_row(row, factor, pivot, &mut self.counts), &[]);
            }
            let row = matrix.row_mut(target);
            for &(j, entry) in support {
                let (old, new) = (row[j], row[j] + factor * entry);
                weight = weight - old.unsigned_abs() + new.unsigned_abs();
                self.counts[j] = self.counts[j] + u32::from(new != 0) - u32::from(old != 0);
                row[j] = new;
            }
            self.weights[target] = weight;
            steps.push(Step {
                target: rows[target],
                source: rows[source],
                factor,
            });
        }
        self.rows
            .remove(self.rows.partition_point(|&row| row < source));
    }
}

/// Adds a multiple of a pivot row, corrects the counts, and returns the new weight. The factor and the
/// pivot's entries fit 32 bits.
#[inline(never)]
fn add_row(row: &mut [i64], factor: i64, pivot: &[i64], counts: &mut [u32]) -> u64 {
    Vectors::best().run(
        #[inline(always)]
        move || {
            let mut weight = 0;
            for ((x, &y), count) in row.iter_mut().zip(pivot).zip(counts) {
                let new = *x + i64::from(factor as i32) * i64::from(y as i32);
                *count = *count + u32::from(*x == 0) - u32::from(new == 0);
                weight += new.unsigned_abs();
                *x = new;
            }
            weight
        },
    )
}
