//! Gaussian elimination with unit pivots.

use crate::arithmetic::Matrix;
use crate::arithmetic::filled;
use crate::arithmetic::ring::Ring;
use smallvec::SmallVec;

/// A short list of row or column numbers.
pub(crate) type Indices = SmallVec<[usize; 8]>;

/// The numbers below `count`.
#[inline]
pub(crate) fn first_indices(count: usize) -> Indices {
    match count {
        ..=8 => Indices::from_buf_and_len([0, 1, 2, 3, 4, 5, 6, 7], count),
        _ => (0..count).collect::<Vec<_>>().into(),
    }
}

/// Brings a matrix to reduced echelon form and returns the pivot columns. Over a field, and
/// whenever the rows span a direct summand over Z/p^k, the rows past the pivots become zero.
pub(crate) fn echelon<R: Ring>(ring: &R, matrix: &mut Matrix<R::Element>) -> Indices {
    let mut pivots = Indices::new();
    for column in 0..matrix.columns() {
        let rank = pivots.len();
        if rank == matrix.rows() {
            break;
        }
        let unit = (rank..matrix.rows())
            .find_map(|row| Some((row, ring.inverse(&matrix[(row, column)])?)));
        let Some((row, inverse)) = unit else { continue };
        matrix.swap_rows(rank, row);
        if inverse != ring.one() {
            for entry in matrix.row_mut(rank) {
                *entry = ring.mul(entry, &inverse);
            }
        }
        for other in 0..matrix.rows() {
            if other != rank && !ring.is_zero(&matrix[(other, column)]) {
                let (target, source) = matrix.row_pair(other, rank);
                ring.add_multiple(target, &ring.neg(&target[column]), source);
            }
        }
        pivots.push(column);
    }
    pivots
}

/// A basis of a subspace, in which vector i has 1 at `pivots[i]` and 0 at the other pivots.
#[derive(Clone)]
pub(crate) struct Subspace<E> {
    pub(crate) basis: Matrix<E>,
    pub(crate) pivots: Indices,
}

impl<E: Clone> Subspace<E> {
    /// The vectors x with `matrix * x = 0`. Each pivot is its vector's last nonzero coordinate.
    pub(crate) fn kernel<R: Ring<Element = E>>(ring: &R, mut matrix: Matrix<E>) -> Self {
        let bound = echelon(ring, &mut matrix);
        Self::kernel_of_echelon(ring, &matrix, &bound)
    }

    /// The kernel of a matrix in reduced echelon form with the pivot columns `bound`.
    pub(crate) fn kernel_of_echelon<R: Ring<Element = E>>(
        ring: &R,
        matrix: &Matrix<E>,
        bound: &[usize],
    ) -> Self {
        let pivots: Indices = (0..matrix.columns())
            .filter(|j| !bound.contains(j))
            .collect();
        let mut basis = Matrix::filled(pivots.len(), matrix.columns(), ring.zero());
        for (i, &free) in pivots.iter().enumerate() {
            basis[(i, free)] = ring.one();
            for (row, &column) in bound.iter().enumerate() {
                basis[(i, column)] = ring.neg(&matrix[(row, free)]);
            }
        }
        Self { basis, pivots }
    }

    pub(crate) fn dimension(&self) -> usize {
        self.pivots.len()
    }

    /// The subspace whose coordinates in this basis are those of `inner`.
    pub(crate) fn restricted<R: Ring<Element = E>>(&self, ring: &R, inner: &Self) -> Self {
        Self {
            basis: product(ring, &inner.basis, &self.basis),
            pivots: inner.pivots.iter().map(|&i| self.pivots[i]).collect(),
        }
    }
}

/// A row vector times a matrix.
pub(crate) fn apply<R: Ring>(
    ring: &R,
    vector: &[R::Element],
    matrix: &Matrix<R::Element>,
) -> Vec<R::Element> {
    let mut result = filled(matrix.columns(), ring.zero());
    let weights = &vector[..vector.len().min(matrix.rows())];
    ring.combine(&mut result, weights, matrix.entries());
    result
}

pub(crate) fn product<R: Ring>(
    ring: &R,
    left: &Matrix<R::Element>,
    right: &Matrix<R::Element>,
) -> Matrix<R::Element> {
    let mut result = Matrix::filled(left.rows(), right.columns(), ring.zero());
    for i in 0..left.rows() {
        ring.combine(result.row_mut(i), left.row(i), right.entries());
    }
    result
}

/// The sum of `weights[i]` times row i of `matrices`, each row read as a square matrix of side `size`.
#[inline]
pub(crate) fn combine<R: Ring>(
    ring: &R,
    weights: &[R::Element],
    matrices: &Matrix<R::Element>,
    size: usize,
) -> Matrix<R::Element> {
    let mut result = Matrix::filled(size, size, ring.zero());
    ring.combine(result.entries_mut(), weights, matrices.entries());
    result
}
