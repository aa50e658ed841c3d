//! The second stage: the maximal order, and its reduced basis under the infinite places.

mod change_of_basis;
mod dedekind;
mod embeddings;
mod field;
mod high_degree;
mod modular_table;
mod quotient;
mod round_two;

pub(crate) use embeddings::Embeddings;
pub(crate) use field::Field;
pub(crate) use modular_table::linear_inverse;
pub(crate) use quotient::Quotient;

use crate::Error;
use crate::arithmetic::{Int, Matrix};
use crate::context::Context;
use crate::linear::bareiss;
use crate::polynomial::Polynomial;

/// An order, given by a basis w_0 = 1, w_1, ..., w_(n-1) and its multiplication table.
pub(crate) struct Order {
    pub(crate) degree: usize,
    /// Row a is the matrix of multiplication by w_a: its entry b n + k is coordinate k of w_a w_b.
    pub(crate) table: Matrix<Int>,
    /// Row a over `denominator` is w_a, as a polynomial in the root x.
    pub(crate) basis: Matrix<Int>,
    pub(crate) denominator: Int,
    /// The coordinates of x times the polynomial's leading coefficient.
    pub(crate) generator: Vec<Int>,
    pub(crate) discriminant: Int,
    /// The leading coefficient times the index of the polynomial's own order. At any other prime,
    /// the powers of x are a local basis.
    pub(crate) obstruction: Int,
    /// The basis under the infinite places, if finding the order has given that.
    embeddings: Option<Embeddings>,
}

impl Order {
    /// The ring of integers.
    pub(crate) fn maximal(polynomial: &Polynomial, context: &mut Context) -> Result<Self, Error> {
        let mut order = Self::of_polynomial(polynomial);
        if high_degree::applies(polynomial) {
            order.discriminant = polynomial.monic_discriminant(context)?;
            let enlargements =
                round_two::maximise(&mut order, &polynomial.coefficients, true, context)?;
            high_degree::finish(&mut order, polynomial, &enlargements, context)?;
            return Ok(order);
        }
        let roots = polynomial.roots.as_ref();
        order.discriminant =
            match roots.and_then(|roots| roots.discriminant(polynomial.leading())) {
                Some(small) => Int::Small(small),
                None => (bareiss::minors(order.trace_form(context)?, context)?.pop())
                    .unwrap_or(Int::ZERO),
            };
        round_two::maximise(&mut order, &polynomial.coefficients, false, context)?;
        Ok(order)
    }

    /// For f = f_0 x^n + ... + f_n, the order with w_k = f_0 x^k + ... + f_(k-1) x. It has the
    /// discriminant of f even if f is not monic, and the coefficients of f as its table.
    fn of_polynomial(polynomial: &Polynomial) -> Self {
        let n = polynomial.degree();
        let f = |i: usize| &polynomial.coefficients[n - i];
        let mut table = Matrix::zero(n, n * n);
        let minus: Vec<Int> = (0..=n).map(|i| -f(i)).collect();
        for a in 0..n {
            for (b, product) in table.row_mut(a).chunks_exact_mut(n).enumerate() {
                let (i, j) = (a.min(b), a.max(b));
                if i == 0 {
                    product[j] = Int::ONE;
                    continue;
                }
                (j + 1..n.min(i + j + 1)).for_each(|k| product[k] = f(i + j - k).clone());
                // The formula for w_n gives -f_n.
                if i + j >= n {
                    product[0] = f(i + j - n) * &minus[n];
                }
                let first = (i + j).saturating_sub(n).max(1);
                (first..i + 1).for_each(|k| product[k] = minus[i + j - k].clone());
            }
        }
        let basis = Matrix::from_fn(n, n, |k, power| match (k, power) {
            (0, 0) => Int::ONE,
            _ if (1..=k).contains(&power) => f(k - power).clone(),
            _ => Int::ZERO,
        });
        let generator = if n == 1 {
            vec![minus[n].clone()]
        } else {
            (0..n).map(|k| Int::Small((k == 1).into())).collect()
        };
        Self {
            degree: n,
            table,
            basis,
            denominator: Int::ONE,
            generator,
            discriminant: Int::ZERO,
            obstruction: f(0).clone(),
            embeddings: None,
        }
    }

    /// The traces of the products of two basis elements.
    fn trace_form(&self, context: &Context) -> Result<Matrix<Int>, Error> {
        let n = self.degree;
        let trace = |matrix: &[Int]| {
            matrix
                .iter()
                .step_by(n + 1)
                .fold(Int::ZERO, |sum, entry| &sum + entry)
        };
        let traces: Vec<Int> = self.table.iter_rows().map(trace).collect();
        let mut form = Matrix::zero(n, n);
        for (a, products) in self.table.iter_rows().enumerate() {
            context.check()?;
            for b in 0..=a {
                let mut sum = Int::ZERO;
                (products[b * n..].iter().zip(&traces)).for_each(|(x, y)| sum.add_mul(x, y));
                form[(a, b)] = sum.clone();
                form[(b, a)] = sum;
            }
        }
        Ok(form)
    }

    /// The matrix whose row b is `element` times w_b.
    pub(crate) fn multiplication_matrix(&self, element: &[Int]) -> Matrix<Int> {
        let mut matrix = Matrix::zero(self.degree, self.degree);
        accumulate(matrix.entries_mut(), element, &self.table);
        matrix
    }

    /// The numerator, over `denominator`, of an element as a polynomial in x.
    pub(crate) fn numerator(&self, element: &[Int]) -> Vec<Int> {
        apply(element, &self.basis)
    }

    /// An element as a polynomial in x, constant term first.
    pub(crate) fn polynomial(&self, element: &[Int]) -> Vec<malachite::Rational> {
        let denominator = self.denominator.integer();
        let fraction = |c: &Int| malachite::Rational::from_integers_ref(&c.integer(), &denominator);
        self.numerator(element).iter().map(fraction).collect()
    }
}

/// Adds a row vector times a matrix to `sum`.
#[inline]
fn accumulate(sum: &mut [Int], vector: &[Int], matrix: &Matrix<Int>) {
    for (factor, row) in vector
        .iter()
        .zip(matrix.iter_rows())
        .filter(|(factor, _)| !factor.is_zero())
    {
        sum.iter_mut()
            .zip(row)
            .for_each(|(entry, term)| entry.add_mul(factor, term));
    }
}

/// A row vector times a matrix.
pub(crate) fn apply(vector: &[Int], matrix: &Matrix<Int>) -> Vec<Int> {
    let mut result = vec![Int::ZERO; matrix.columns()];
    accumulate(&mut result, vector, matrix);
    result
}
