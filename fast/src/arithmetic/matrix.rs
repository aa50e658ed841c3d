//! A dense matrix in one allocation.

use super::Int;
use smallvec::SmallVec;
use std::ops::{Index, IndexMut};

/// As `vec![value; length]`, which for zeros calls `calloc`. In glibc that passes by the cache of small
/// blocks, and is three times as slow as `malloc`. The spare place keeps the compiler from calling it.
#[inline]
pub(crate) fn filled<T: Clone>(length: usize, value: T) -> Vec<T> {
    let mut entries = Vec::with_capacity(length + 1);
    entries.extend(std::iter::repeat_n(value, length));
    entries
}

/// A list of zeros, which takes neither an allocation nor a call if it is short.
#[inline(always)]
pub(crate) fn zeros<T: Copy + Default, const N: usize>(length: usize) -> SmallVec<[T; N]> {
    match length <= N {
        true => SmallVec::from_buf_and_len([T::default(); N], length),
        false => SmallVec::from_vec(filled(length, T::default())),
    }
}

/// A matrix stored row by row.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Matrix<T> {
    rows: usize,
    columns: usize,
    entries: Vec<T>,
}

impl<T: Clone> Matrix<T> {
    pub(crate) fn filled(rows: usize, columns: usize, value: T) -> Self {
        Self {
            rows,
            columns,
            entries: filled(rows * columns, value),
        }
    }

    pub(crate) fn diagonal(size: usize, zero: T, entry: &T) -> Self {
        let mut matrix = Self::filled(size, size, zero);
        for i in 0..size {
            matrix[(i, i)] = entry.clone();
        }
        matrix
    }

    pub(crate) fn transposed(&self) -> Self {
        Self::from_fn(self.columns, self.rows, |i, j| self[(j, i)].clone())
    }

    /// Appends a copy of a row, and returns it.
    #[inline(always)]
    pub(crate) fn push_copy(&mut self, i: usize) -> &mut [T] {
        self.entries
            .extend_from_within(i * self.columns..(i + 1) * self.columns);
        self.rows += 1;
        self.row_mut(self.rows - 1)
    }

    /// Keeps the first `rows` rows.
    pub(crate) fn truncate(&mut self, rows: usize) {
        self.rows = self.rows.min(rows);
        self.entries.truncate(self.rows * self.columns);
    }
}

impl Matrix<Int> {
    pub(crate) fn zero(rows: usize, columns: usize) -> Self {
        let entries = (0..rows * columns).map(|_| Int::ZERO).collect();
        Self::from_entries(rows, columns, entries)
    }
}

impl<T> Matrix<T> {
    /// No rows yet, with room for `capacity` of them.
    pub(crate) fn empty(capacity: usize, columns: usize) -> Self {
        Self {
            rows: 0,
            columns,
            entries: Vec::with_capacity(capacity * columns),
        }
    }

    /// From its entries, row by row.
    pub(crate) fn from_entries(rows: usize, columns: usize, entries: Vec<T>) -> Self {
        debug_assert_eq!(entries.len(), rows * columns);
        Self {
            rows,
            columns,
            entries,
        }
    }

    #[inline]
    pub(crate) fn from_fn(
        rows: usize,
        columns: usize,
        mut entry: impl FnMut(usize, usize) -> T,
    ) -> Self {
        let mut matrix = Self::empty(rows, columns);
        for i in 0..rows {
            matrix.push_row((0..columns).map(|j| entry(i, j)));
        }
        matrix
    }

    pub(crate) fn map<U>(&self, convert: impl FnMut(&T) -> U) -> Matrix<U> {
        Matrix {
            rows: self.rows,
            columns: self.columns,
            entries: self.entries.iter().map(convert).collect(),
        }
    }

    #[inline]
    pub(crate) fn push_row(&mut self, row: impl IntoIterator<Item = T>) {
        self.entries.extend(row);
        self.rows += 1;
        debug_assert_eq!(self.entries.len(), self.rows * self.columns);
    }

    #[inline]
    pub(crate) fn rows(&self) -> usize {
        self.rows
    }

    #[inline]
    pub(crate) fn columns(&self) -> usize {
        self.columns
    }

    #[inline]
    pub(crate) fn entries(&self) -> &[T] {
        &self.entries
    }

    #[inline]
    pub(crate) fn entries_mut(&mut self) -> &mut [T] {
        &mut self.entries
    }

    #[inline]
    pub(crate) fn row(&self, i: usize) -> &[T] {
        &self.entries[i * self.columns..][..self.columns]
    }

    #[inline]
    pub(crate) fn row_mut(&mut self, i: usize) -> &mut [T] {
        &mut self.entries[i * self.columns..][..self.columns]
    }

    pub(crate) fn iter_rows(&self) -> impl DoubleEndedIterator<Item = &[T]> + ExactSizeIterator {
        (0..self.rows).map(|i| self.row(i))
    }

    /// Two distinct rows.
    #[inline]
    pub(crate) fn row_pair(&mut self, i: usize, j: usize) -> (&mut [T], &mut [T]) {
        let width = self.columns;
        let (low, high) = self.entries.split_at_mut(i.max(j) * width);
        let (low, high) = (&mut low[i.min(j) * width..][..width], &mut high[..width]);
        if i < j { (low, high) } else { (high, low) }
    }

    #[inline]
    pub(crate) fn swap_rows(&mut self, i: usize, j: usize) {
        if i != j {
            let (a, b) = self.row_pair(i, j);
            a.iter_mut().zip(b).for_each(|(x, y)| std::mem::swap(x, y));
        }
    }

    pub(crate) fn swap_columns(&mut self, i: usize, j: usize) {
        if i != j {
            for row in 0..self.rows {
                self.row_mut(row).swap(i, j);
            }
        }
    }
}

impl<T> Index<(usize, usize)> for Matrix<T> {
    type Output = T;

    #[inline]
    fn index(&self, (i, j): (usize, usize)) -> &T {
        debug_assert!(j < self.columns);
        &self.entries[i * self.columns + j]
    }
}

impl<T> IndexMut<(usize, usize)> for Matrix<T> {
    #[inline]
    fn index_mut(&mut self, (i, j): (usize, usize)) -> &mut T {
        debug_assert!(j < self.columns);
        &mut self.entries[i * self.columns + j]
    }
}
