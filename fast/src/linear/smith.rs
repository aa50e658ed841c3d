//! The Smith form over Z_p, computed modulo p^k.
//!
//! Each step takes a pivot of least valuation v. The multipliers are then known only modulo
//! p^(k - v), but they multiply a row that p^v divides, so the elimination loses no digit. A pivot
//! of valuation below the precision of the entries is therefore an elementary divisor of the
//! p-adic matrix.

use super::{Indices, first_indices};
use crate::Error;
use crate::arithmetic::ring::Ring;
use crate::arithmetic::{Int, Matrix};
use crate::context::Context;
use smallvec::SmallVec;

/// The valuations of elementary divisors, increasing.
pub(crate) type Exponents = SmallVec<[u32; 12]>;

/// A matrix after Gaussian elimination with pivots of least valuation.
pub(crate) struct Elimination<E> {
    /// The permuted matrix in LU form: pivot i is at (i, i), and below it stand the multiples of its
    /// row that were added to the later rows.
    pub(crate) factors: Matrix<E>,
    /// The original number of each row.
    rows: Indices,
    /// The original number of each column.
    pub(crate) columns: Indices,
    pub(crate) exponents: Exponents,
    odd_permutation: bool,
}

impl<E: Clone> Elimination<E> {
    /// Eliminates with pivots from the first `width` columns, for as long as there is one of
    /// valuation below `digits`. Later columns are carried along, and lose as many digits as the
    /// largest valuation of a pivot.
    pub(crate) fn new<R: Ring<Element = E>>(
        ring: &R,
        matrix: Matrix<E>,
        width: usize,
        digits: u32,
    ) -> Self {
        let mut this = Self::unstarted(matrix);
        while this.step(ring, width, digits) {}
        this
    }

    /// The same for a matrix that may be large enough to outlast the deadline.
    #[inline]
    pub(crate) fn timed<R: Ring<Element = E>>(
        ring: &R,
        matrix: Matrix<E>,
        width: usize,
        digits: u32,
        context: &Context,
    ) -> Result<Self, Error> {
        let mut this = Self::unstarted(matrix);
        while this.step(ring, width, digits) {
            context.check()?;
        }
        Ok(this)
    }

    #[inline(always)]
    fn unstarted(matrix: Matrix<E>) -> Self {
        Self {
            rows: first_indices(matrix.rows()),
            columns: first_indices(matrix.columns()),
            factors: matrix,
            exponents: Exponents::new(),
            odd_permutation: false,
        }
    }

    /// Takes one more pivot, if there is one.
    fn step<R: Ring<Element = E>>(&mut self, ring: &R, width: usize, digits: u32) -> bool {
        let Some((row, column, valuation)) = self.find_pivot(ring, width, digits) else {
            return false;
        };
        let step = self.exponents.len();
        let matrix = &mut self.factors;
        let Some(inverse) = ring.inverse(&ring.shift_down(&matrix[(row, column)], valuation))
        else {
            return false;
        };
        matrix.swap_rows(step, row);
        matrix.swap_columns(step, column);
        self.rows.swap(step, row);
        self.columns.swap(step, column);
        self.odd_permutation ^= (step != row) ^ (step != column);
        let scale = ring.neg(&inverse);
        let length = matrix.columns();
        let (source, mut rest) = matrix.entries_mut()[step * length..].split_at_mut(length);
        let source = &source[step + 1..];
        while let Some((target, later)) = rest.split_at_mut_checked(length) {
            rest = later;
            if let [entry, target @ ..] = &mut target[step..] {
                *entry = ring.mul(&ring.shift_down(entry, valuation), &scale);
                ring.add_multiple(target, entry, source);
            }
        }
        self.exponents.push(valuation);
        true
    }

    fn find_pivot<R: Ring<Element = E>>(
        &self,
        ring: &R,
        width: usize,
        digits: u32,
    ) -> Option<(usize, usize, u32)> {
        let step = self.exponents.len();
        // Valuations never decrease, so one equal to the last is least.
        let floor = self.exponents.last().copied().unwrap_or(0);
        let mut best = (0, 0, digits);
        let (entries, length) = (self.factors.entries(), self.factors.columns());
        for column in step..width {
            let (mut row, mut index) = (step, step * length + column);
            while let Some(entry) = entries.get(index) {
                let valuation = ring.valuation(entry);
                if valuation < best.2 {
                    best = (row, column, valuation);
                    if valuation == floor {
                        return Some(best);
                    }
                }
                (row, index) = (row + 1, index + length);
            }
        }
        (best.2 < digits).then_some(best)
    }

    /// Whether every column has its pivot.
    pub(crate) fn is_complete(&self) -> bool {
        self.exponents.len() == self.factors.columns()
    }

    /// The same elimination over the integers, to be kept between precisions.
    pub(crate) fn lifted<R: Ring<Element = E>>(self, ring: &R) -> Elimination<Int> {
        Elimination {
            factors: self.factors.map(|entry| ring.lift(entry)),
            rows: self.rows,
            columns: self.columns,
            exponents: self.exponents,
            odd_permutation: self.odd_permutation,
        }
    }
}

impl Elimination<Int> {
    /// The block without pivots, modulo p^`digits`, for a more precise version of the same matrix.
    /// Its elementary divisors are the missing ones. The pivots were found modulo p^`known`, and
    /// `narrow` is a ring of at least that many digits.
    ///
    /// For each open column, Dixon's lifting finds the combination with the pivot columns that
    /// vanishes on the pivot rows; what is left in the other rows is the Schur complement. Each pass
    /// solves with the stored factors in the narrow ring, and gains `known` - v digits, where v is the
    /// largest valuation of a pivot.
    pub(crate) fn open_block<R: Ring, N: Ring>(
        &self,
        (narrow, known): (&N, u32),
        ring: &R,
        matrix: &Matrix<R::Element>,
        digits: u32,
        context: &Context,
    ) -> Result<Matrix<R::Element>, Error> {
        const INCONSISTENT: Error =
            Error::FailedCheck("the lifted relations differ from the earlier ones");
        let rank = self.exponents.len();
        let gain = known - self.exponents.last().copied().unwrap_or(0);
        let step = ring.pow(&ring.reduce(&ring.prime()), gain.into());
        let factors = Matrix::from_fn(rank, rank, |i, j| narrow.reduce(&self.factors[(i, j)]));
        let inverse = |i: usize| {
            narrow
                .inverse(&narrow.shift_down(&factors[(i, i)], self.exponents[i]))
                .ok_or(INCONSISTENT)
        };
        let inverses = (0..rank).map(inverse).collect::<Result<Vec<_>, _>>()?;
        let pivot_columns = Matrix::from_fn(matrix.rows(), rank, |i, j| {
            matrix[(self.rows[i], self.columns[j])].clone()
        });
        let mut block = Matrix::empty(matrix.columns() - rank, matrix.rows() - rank);
        for &open in &self.columns[rank..] {
            let mut image: Vec<_> = self
                .rows
                .iter()
                .map(|&row| matrix[(row, open)].clone())
                .collect();
            let (mut shift, mut scale) = (0, ring.one());
            while image[..rank]
                .iter()
                .any(|entry| ring.valuation(entry) < digits)
            {
                context.check()?;
                if shift >= digits {
                    return Err(INCONSISTENT);
                }
                let mut solution: Vec<_> = image[..rank]
                    .iter()
                    .map(|entry| narrow.reduce(&ring.lift(&ring.shift_down(entry, shift))))
                    .collect();
                for i in 1..rank {
                    solution[i] = narrow.add(
                        &solution[i],
                        &narrow.dot(&factors.row(i)[..i], &solution[..i]),
                    );
                }
                for i in (0..rank).rev() {
                    let residual = narrow.add(
                        &solution[i],
                        &narrow.dot(&factors.row(i)[i + 1..], &solution[i + 1..]),
                    );
                    solution[i] = narrow.neg(&narrow.mul(
                        &narrow.shift_down(&residual, self.exponents[i]),
                        &inverses[i],
                    ));
                }
                let solution = ring.reduce_all(&narrow.lift_all(&solution));
                for (entry, row) in image.iter_mut().zip(pivot_columns.iter_rows()) {
                    *entry = ring.mul_add(&ring.dot(row, &solution), &scale, entry);
                }
                (shift, scale) = (shift + gain, ring.mul(&scale, &step));
            }
            block.push_row(image.drain(rank..));
        }
        Ok(block.transposed())
    }
}

/// The determinant of a square matrix as (v, u) for p^v u, with the unit u right modulo p^(k - v).
/// `None` means that p^k divides it.
pub(crate) fn determinant<R: Ring>(
    ring: &R,
    matrix: Matrix<R::Element>,
) -> Option<(u32, R::Element)> {
    let size = matrix.rows();
    if let Some(value) = small_determinant(ring, matrix.entries()) {
        let valuation = ring.valuation(&value);
        return (valuation < ring.digits())
            .then(|| (valuation, ring.shift_down(&value, valuation)));
    }
    let elimination = Elimination::new(ring, matrix, size, ring.digits());
    let mut unit = ring.small(if elimination.odd_permutation { -1 } else { 1 });
    for (i, &exponent) in elimination.exponents.iter().enumerate() {
        unit = ring.mul(
            &unit,
            &ring.shift_down(&elimination.factors[(i, i)], exponent),
        );
    }
    let valuation = elimination.exponents.iter().sum();
    (elimination.is_complete() && valuation < ring.digits()).then_some((valuation, unit))
}

/// The determinant by cofactors, for the sizes 1 to 3.
#[inline]
fn small_determinant<R: Ring>(ring: &R, entries: &[R::Element]) -> Option<R::Element> {
    let cross = |a, b, c, d| ring.sub(&ring.mul(a, d), &ring.mul(b, c));
    match entries {
        [a] => Some(a.clone()),
        [a, b, c, d] => Some(cross(a, b, c, d)),
        [a, b, c, d, e, f, g, h, i] => {
            let first = ring.mul(a, &cross(e, f, h, i));
            Some(ring.mul_add(
                c,
                &cross(d, e, g, h),
                &ring.mul_add(b, &cross(f, d, i, g), &first),
            ))
        }
        _ => None,
    }
}
