//! Forward elimination over a prime field, for kernels and determinants of dense matrices.

use super::Matrix;
use super::ring::{Ring, WordRing};
use super::vectors::Vectors;
use crate::context::Context;
use crate::{Error, parallel};
use smallvec::SmallVec;
use std::ops::Range;

/// Residues below this leave room for [`LAZY_PRODUCTS`] of their products in one word.
pub(crate) const LAZY_MODULUS: u64 = 1 << 28;

/// A folded sum is below 2^61, and a product below 2^56: 2^61 + 192 * 2^56 is less than 2^64.
pub(super) const LAZY_PRODUCTS: usize = 192;

/// How many earlier rows are added in one pass over a row, which saves loads and stores.
const BLOCK: usize = 4;

/// Up to this many rows a row is too short for vectors.
const PLAIN_ROWS: usize = 8;

/// Once the rank has reached the first number, the next rows are cleared side by side on all threads,
/// as many as the second. With Montgomery's rings that takes a millisecond or more.
const THREADED_RANK: usize = 64;
const THREADED_ROWS: usize = 16;

/// A matrix in triangular form. Its kernel is given by x_i = the sum over j > i of entry (i, j) times
/// x_j, for each row i.
pub(crate) struct Triangular<E> {
    /// As many rows as the rank. Left of the diagonal stand the multiples of the earlier rows that were
    /// added, and on it stands the pivot.
    pub(crate) rows: Matrix<E>,
    /// The original number of each column.
    pub(crate) columns: SmallVec<[usize; 16]>,
    /// If the rows were independent, the minor on the first columns.
    pub(crate) minor: E,
}

impl<E: Clone + Send + Sync> Triangular<E> {
    pub(crate) fn new<R: Ring<Element = E>>(
        field: &R,
        mut matrix: Matrix<E>,
        context: &Context,
    ) -> Result<Self, Error> {
        let mut columns: SmallVec<_> = (0..matrix.columns()).collect();
        let (mut rank, mut minor) = (0, field.one());
        // The rows before `ready` have been cleared in this many columns.
        let (mut ready, mut cleared) = (0, 0);
        for row in 0..matrix.rows() {
            context.check()?;
            if row >= ready && rank >= THREADED_RANK {
                (ready, cleared) = (matrix.rows().min(row + THREADED_ROWS), rank);
                clear_side_by_side(field, &mut matrix, row..ready, rank, context)?;
            }
            matrix.swap_rows(rank, row);
            for earlier in cleared..rank {
                let (target, source) = matrix.row_pair(rank, earlier);
                clear_column(field, target, source, earlier);
            }
            let pivot = (rank..matrix.columns())
                .find_map(|column| Some((column, field.inverse(&matrix[(rank, column)])?)));
            let Some((column, inverse)) = pivot else {
                continue;
            };
            matrix.swap_columns(rank, column);
            columns.swap(rank, column);
            minor = field.mul(&minor, &matrix[(rank, rank)]);
            let scale = field.neg(&inverse);
            for entry in &mut matrix.row_mut(rank)[rank + 1..] {
                *entry = field.mul(entry, &scale);
            }
            rank += 1;
        }
        matrix.truncate(rank);
        Ok(Self {
            rows: matrix,
            columns,
            minor,
        })
    }

    pub(crate) fn rank(&self) -> usize {
        self.rows.rows()
    }

    /// The dimension of the kernel.
    pub(crate) fn nullity(&self) -> usize {
        self.columns.len() - self.rank()
    }

    /// Completes a vector of the kernel from its free coordinates, which stand after the first
    /// `rank`. The order is that of `columns`.
    pub(crate) fn complete<R: Ring<Element = E>>(&self, field: &R, vector: &mut [E]) {
        for (i, row) in self.rows.iter_rows().enumerate().rev() {
            vector[i] = field.dot(&row[i + 1..], &vector[i + 1..]);
        }
    }
}

/// Adds to `target` the multiple of the finished row `source` that clears the column of its pivot.
#[inline]
fn clear_column<R: Ring>(
    field: &R,
    target: &mut [R::Element],
    source: &[R::Element],
    column: usize,
) {
    let (factor, rest) = target.split_at_mut(column + 1);
    field.add_multiple(rest, &factor[column], &source[column + 1..]);
}

/// Clears the first `rank` columns of some rows, each in a job of its own.
fn clear_side_by_side<R: Ring>(
    field: &R,
    matrix: &mut Matrix<R::Element>,
    rows: Range<usize>,
    rank: usize,
    context: &Context,
) -> Result<(), Error> {
    let job = |(): &mut (), i: usize| {
        let mut target = matrix.row(rows.start + i).to_vec();
        (0..rank).for_each(|k| clear_column(field, &mut target, matrix.row(k), k));
        Ok(target)
    };
    let cleared = parallel::map(rows.len(), context, || (), job)?;
    for (row, entries) in rows.zip(cleared) {
        matrix.row_mut(row).clone_from_slice(&entries);
    }
    Ok(())
}

/// Eliminates pivots that are units, modulo a prime power below [`LAZY_MODULUS`]. The result has the
/// other elementary divisors of the matrix, and one row fewer for each pivot.
pub(crate) fn without_units(
    ring: &WordRing,
    matrix: &Matrix<i64>,
    context: &Context,
) -> Result<Matrix<u64>, Error> {
    let (form, skipped) = Triangular::lazily(Vectors::best(), ring, matrix, context)?;
    let mut rest = Matrix::empty(skipped.len(), form.nullity());
    for row in skipped.into_iter().map(|i| matrix.row(i)) {
        context.check()?;
        let mut target: Vec<u64> = form.columns.iter().map(|&j| ring.small(row[j])).collect();
        (0..form.rank()).for_each(|k| clear_column(ring, &mut target, form.rows.row(k), k));
        rest.push_row(target.drain(form.rank()..));
    }
    Ok(rest)
}

impl Triangular<u64> {
    /// The triangular form of an integer matrix modulo a prime of one word.
    pub(crate) fn of_integers(
        field: &WordRing,
        matrix: &Matrix<i64>,
        context: &Context,
    ) -> Result<Self, Error> {
        if matrix.rows() <= PLAIN_ROWS || field.modulus() >= LAZY_MODULUS {
            return Self::new(field, matrix.map(|&entry| field.small(entry)), context);
        }
        Ok(Self::lazily(Vectors::best(), field, matrix, context)?.0)
    }

    /// The same elimination as [`Self::new`], but a row is reduced only once it is finished. With the
    /// form come the numbers of the rows that had no pivot.
    fn lazily(
        vectors: Vectors,
        field: &WordRing,
        matrix: &Matrix<i64>,
        context: &Context,
    ) -> Result<(Self, Vec<usize>), Error> {
        let width = matrix.columns();
        let mut columns: SmallVec<_> = (0..width).collect();
        let padded = width.next_multiple_of(BLOCK);
        let mut rows = Matrix::filled(matrix.rows().next_multiple_of(BLOCK), padded, 0u32);
        let (mut sums, mut minor, mut rank) = (vec![0; padded], 1, 0);
        let (mut finished, mut skipped) = (Matrix::empty(matrix.rows(), width), Vec::new());
        for (index, row) in matrix.iter_rows().enumerate() {
            context.check()?;
            for (sum, &column) in sums.iter_mut().zip(&columns) {
                *sum = field.small(row[column]);
            }
            vectors.run(
                #[inline(always)]
                || clear(field, &mut sums, &rows, rank),
            );
            let pivot = (rank..width).find_map(|j| Some((j, field.inverse(&field.word(sums[j]))?)));
            let Some((column, inverse)) = pivot else {
                skipped.push(index);
                continue;
            };
            sums.swap(rank, column);
            rows.swap_columns(rank, column);
            finished.swap_columns(rank, column);
            columns.swap(rank, column);
            minor = field.mul(&minor, &field.word(sums[rank]));
            // With the scale of the high half, one reduction serves for two.
            let low = field.neg(&inverse);
            let high = field.word(low << 32);
            for (entry, sum) in rows.row_mut(rank).iter_mut().zip(&sums).skip(rank + 1) {
                *entry = field.word((sum >> 32) * high + (sum & 0xffff_ffff) * low) as u32;
            }
            let multiples = sums[..=rank].iter().map(|&sum| field.word(sum));
            let scaled = rows.row(rank)[rank + 1..width].iter();
            finished.push_row(multiples.chain(scaled.map(|&entry| entry.into())));
            rank += 1;
        }
        let form = Self {
            rows: finished,
            columns,
            minor,
        };
        Ok((form, skipped))
    }
}

/// Adds to `sums` the multiples of the finished rows that clear its first `rank` columns, where those
/// multiples are left. The rows are zero up to the diagonal, and wholly so from `rank` on.
#[inline(always)]
fn clear(field: &WordRing, sums: &mut [u64], rows: &Matrix<u32>, rank: usize) {
    let (wrap, width) = (field.word(1 << 32) as u32, rows.columns());
    let blocks = rows.entries().chunks_exact(BLOCK * width);
    for (first, block) in (0..rank).step_by(BLOCK).zip(blocks) {
        if first > 0 && first % LAZY_PRODUCTS == 0 {
            for sum in &mut sums[first..] {
                *sum = (*sum >> 32) * u64::from(wrap) + (*sum & 0xffff_ffff);
            }
        }
        let row = |k: usize| &block[k * width..][first..width];
        let (a, b, c, d, sums) = (row(0), row(1), row(2), row(3), &mut sums[first..width]);
        let times = |factor: u32, entry: u32| u64::from(factor) * u64::from(entry);
        let w = field.word(sums[0]) as u32;
        let x = field.word(sums[1] + times(w, a[1])) as u32;
        let y = field.word(sums[2] + times(w, a[2]) + times(x, b[2])) as u32;
        let z = field.word(sums[3] + times(w, a[3]) + times(x, b[3]) + times(y, c[3])) as u32;
        for (j, sum) in sums.iter_mut().enumerate() {
            *sum += times(w, a[j]) + times(x, b[j]) + times(y, c[j]) + times(z, d[j]);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Options;

    #[test]
    fn every_elimination_finds_the_rank_and_true_kernel_vectors() {
        let (options, mut rng) = (Options::default(), fastrand::Rng::with_seed(1));
        let context = Context::new(&options);
        for (prime, rank) in [(3, 9), (3, 30), (LAZY_MODULUS - 57, LAZY_PRODUCTS + 7)] {
            let field = WordRing::field(prime);
            // Independent rows with their pivots in reverse order, and the sum of the first two.
            let mut matrix = Matrix::from_fn(rank, rank + 3, |i, j| match (i + j + 1).cmp(&rank) {
                std::cmp::Ordering::Less => 0,
                std::cmp::Ordering::Equal => 1,
                std::cmp::Ordering::Greater => rng.i64(-1 << 40..1 << 40),
            });
            let sum: Vec<i64> = (0..rank + 3)
                .map(|j| matrix[(0, j)] + matrix[(1, j)])
                .collect();
            matrix.push_row(sum);
            matrix.swap_rows(0, rank - 1);
            let plain = Triangular::new(&field, matrix.map(|&x| field.small(x)), &context).unwrap();
            for vectors in [Vectors::PORTABLE, Vectors::best()] {
                let (lazy, skipped) =
                    Triangular::lazily(vectors, &field, &matrix, &context).unwrap();
                assert_eq!((&lazy.rows, skipped), (&plain.rows, vec![rank]));
                assert_eq!((lazy.rank(), lazy.minor), (rank, plain.minor));
                for form in [&lazy, &plain] {
                    let mut vector = vec![1; rank + 3];
                    form.complete(&field, &mut vector);
                    for row in matrix.iter_rows() {
                        let row: Vec<i64> = form.columns.iter().map(|&j| row[j]).collect();
                        assert_eq!(field.evaluate(&vector, &row), 0);
                    }
                }
            }
        }
    }
}
