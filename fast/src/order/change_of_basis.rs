//! The table of an order in another basis, and that of a larger order.

use super::{Order, accumulate, apply};
use crate::Error;
use crate::arithmetic::{Int, Matrix};
use crate::context::Context;

impl Order {
    /// Changes the basis to `rows`; `inverse` gives the old basis in the new.
    pub(super) fn rebase(
        &mut self,
        rows: &Matrix<Int>,
        inverse: &Matrix<Int>,
        context: &Context,
    ) -> Result<(), Error> {
        let n = self.degree;
        let mut table = Matrix::zero(n, n * n);
        let mut basis = Matrix::zero(n, n);
        for a in 0..n {
            let matrix = self.multiplication_matrix(rows.row(a));
            for b in 0..=a {
                context.check()?;
                let old = apply(rows.row(b), &matrix);
                accumulate(&mut table.row_mut(a)[b * n..][..n], &old, inverse);
                mirror(&mut table, a, b);
            }
            accumulate(basis.row_mut(a), rows.row(a), &self.basis);
        }
        (self.table, self.basis) = (table, basis);
        self.generator = apply(&self.generator, inverse);
        Ok(())
    }

    /// Replaces the basis element of each pivot by its row of `numerators` over p. A row has 1 at its
    /// pivot and 0 at the others, and the result must be an order.
    pub(super) fn adjoin(
        &mut self,
        numerators: &Matrix<Int>,
        pivots: &[usize],
        p: &Int,
        context: &Context,
    ) -> Result<(), Error> {
        let (n, square) = (self.degree, p * p);
        // The terms c w_k that a numerator adds to the w_j of its pivot.
        let terms = |i: usize| {
            let entries = numerators.row(i).iter().enumerate();
            entries.filter(move |&(k, c)| k != pivots[i] && !c.is_zero())
        };
        let add = |sum: &mut [Int], c: &Int, row: &[Int]| {
            (sum.iter_mut().zip(row)).for_each(|(x, y)| x.add_mul(c, y));
        };
        // First the table gets the products of the numerators, in the old coordinates.
        for (i, &j) in pivots.iter().enumerate() {
            context.check()?;
            for (k, c) in terms(i) {
                for matrix in [&mut self.table, &mut self.basis] {
                    let (sum, row) = matrix.row_pair(j, k);
                    add(sum, c, row);
                }
            }
            for (k, c) in terms(i) {
                let ranges = [j, k].map(|b| b * n..(b + 1) * n);
                if let Ok([sum, row]) = self.table.row_mut(j).get_disjoint_mut(ranges) {
                    add(sum, c, row);
                }
            }
            (0..n).for_each(|b| mirror(&mut self.table, j, b));
            self.discriminant = self.discriminant.div_exact(&square);
            self.obstruction = &self.obstruction * p;
        }
        let convert = |coordinates: &mut [Int]| {
            for (i, &j) in pivots.iter().enumerate() {
                if !coordinates[j].is_zero() {
                    let minus = -&coordinates[j];
                    terms(i).for_each(|(k, c)| coordinates[k].add_mul(c, &minus));
                    coordinates[j] = &coordinates[j] * p;
                }
            }
        };
        convert(&mut self.generator);
        for a in 0..n {
            context.check()?;
            for b in 0..=a {
                let product = &mut self.table.row_mut(a)[b * n..][..n];
                convert(product);
                match (pivots.contains(&a), pivots.contains(&b)) {
                    (true, true) => divide(product, &square),
                    (false, false) => {}
                    _ => divide(product, p),
                }
                mirror(&mut self.table, a, b);
            }
        }
        let is_multiple = |&j: &usize| self.basis.row(j).iter().all(|x| x.divisible_by(p));
        if pivots.iter().all(is_multiple) {
            (pivots.iter()).for_each(|&j| divide(self.basis.row_mut(j), p));
        } else {
            self.denominator = &self.denominator * p;
            for a in (0..n).filter(|a| !pivots.contains(a)) {
                self.basis.row_mut(a).iter_mut().for_each(|x| *x = &*x * p);
            }
        }
        Ok(())
    }
}

fn divide(entries: &mut [Int], divisor: &Int) {
    entries.iter_mut().for_each(|x| *x = x.div_exact(divisor));
}

/// Copies the product w_a w_b to the place of w_b w_a.
fn mirror(table: &mut Matrix<Int>, a: usize, b: usize) {
    if a != b {
        let n = table.rows();
        let (source, target) = table.row_pair(a, b);
        target[a * n..][..n].clone_from_slice(&source[b * n..][..n]);
    }
}
