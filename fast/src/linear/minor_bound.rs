//! A proved bound for the minors of an integer matrix, far below Hadamard's when its rows are skew.
//!
//! A minor is the volume spanned by all its rows but one, times at most the length of the last. The
//! square of that volume is the determinant of the Gram matrix G of those k rows, of length n.
//!
//! With u = 2^-53, forming G and its Cholesky factor R in floating point moves entry (i, j) by at most
//! (n + k + 8) u sqrt(G_ii G_jj), in whatever order the sums are taken. As a quadratic form that error
//! is at most k (n + k + 8) u times the diagonal of G. So if the diagonal is first enlarged by more
//! than that share, R R^T - G is positive semidefinite, and det G is at most (det R)^2.

use crate::arithmetic::Matrix;
use crate::arithmetic::vectors::{Vectors, dot};
use crate::context::Context;
use crate::{Error, parallel};
use std::ops::Range;

/// The factor is found this many rows at a time. Their entries in the earlier columns are shared out in
/// jobs of a few rows, which fetch each earlier row once. From this row on that is worth threads.
const ROWS_FOR_A_BLOCK: usize = 64;
const ROWS_FOR_A_JOB: usize = 8;
const THREADED_ROW: usize = 128;

/// A bound for the bits of each minor that holds the first rows, one fewer than there are columns.
/// Those rows must be independent.
pub(super) fn bits(matrix: &Matrix<i64>, context: &Context) -> Result<f64, Error> {
    let (rows, size) = (matrix.map(|&entry| entry as f64), matrix.columns());
    // More than four times the share above.
    let enlargement = 1.0 + 4.0 * ((size + 4) as f64).powi(2) * f64::EPSILON;
    let mut factor = Vec::with_capacity(size);
    let longest = rows
        .iter_rows()
        .skip(size - 1)
        .map(|row| dot(row, row))
        .fold(1.0, f64::max);
    let mut squared_bits = longest.log2();
    for start in (0..size - 1).step_by(ROWS_FOR_A_BLOCK) {
        let block = ROWS_FOR_A_BLOCK.min(size - 1 - start);
        let jobs = block.div_ceil(ROWS_FOR_A_JOB);
        let groups = parallel::each(jobs, start >= THREADED_ROW, context, &|job, _| {
            let first = job * ROWS_FOR_A_JOB;
            let mut group = vec![Vec::new(); ROWS_FOR_A_JOB.min(block - first)];
            extend(&rows, &factor, (start + first, &mut group), 0..start);
            Ok(group)
        })?;
        for (i, row) in (start..).zip(groups.into_iter().flatten()) {
            context.check()?;
            let mut group = [row];
            extend(&rows, &factor, (i, &mut group), start..i);
            let [mut row] = group;
            let square = enlargement * dot(rows.row(i), rows.row(i)) - dot(&row, &row);
            if !(square.is_finite() && square > 0.0) {
                return Err(Error::Unproved("a Gram matrix is not positive definite"));
            }
            row.push(square.sqrt());
            factor.push(row);
            squared_bits += square.log2();
        }
    }
    // One bit is far more than the rounding of the logarithms and of the last length.
    Ok(0.5 * squared_bits + 1.0)
}

/// Appends these columns to a `group` of rows of the factor, of which the first has the number `first`.
fn extend(
    rows: &Matrix<f64>,
    factor: &[Vec<f64>],
    (first, group): (usize, &mut [Vec<f64>]),
    columns: Range<usize>,
) {
    Vectors::best().run(
        #[inline(always)]
        || {
            for j in columns {
                for (i, row) in (first..).zip(&mut *group) {
                    let rest = dot(rows.row(i), rows.row(j)) - dot(row, &factor[j][..j]);
                    row.push(rest / factor[j][j]);
                }
            }
        },
    );
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Options;

    /// Row operations on a diagonal matrix keep its determinant, and make it as skew as one likes.
    #[test]
    fn the_bound_holds_on_skew_matrices_and_is_close_on_mild_ones() {
        let (options, mut rng) = (Options::default(), fastrand::Rng::with_seed(1));
        for (size, skew) in [(1, 0), (12, 4), (30, 8), (140, 3), (12, 40), (30, 58)] {
            let mut matrix = Matrix::diagonal(size, 0i64, &4);
            while size > 1 && matrix.entries().iter().all(|x| x.abs() < 1 << skew) {
                let target = rng.usize(..size);
                let (target, source) =
                    matrix.row_pair(target, (target + rng.usize(1..size)) % size);
                let sign = if rng.bool() { 1 } else { -1 };
                target
                    .iter_mut()
                    .zip(source)
                    .for_each(|(x, y)| *x += sign * *y);
            }
            let excess = bits(&matrix, &Context::new(&options)).unwrap() - 2.0 * size as f64;
            assert!(
                excess > 0.0 && (skew > 8 || excess < 24.0),
                "{excess} at {size} and {skew}"
            );
        }
    }
}
