//! The finite ring O / p^k O.

use super::Order;
use crate::Error;
use crate::arithmetic::filled;
use crate::arithmetic::ring::{Ring, power};
use crate::arithmetic::{Int, Matrix};
use crate::context::Context;
use crate::linear;

/// An order with its table reduced to a ring of scalars.
pub(crate) struct Quotient<'a, R: Ring> {
    pub(crate) ring: &'a R,
    pub(crate) degree: usize,
    pub(crate) table: Matrix<R::Element>,
}

impl<'a, R: Ring> Quotient<'a, R> {
    pub(crate) fn new(order: &Order, ring: &'a R) -> Self {
        let n = order.degree;
        Self {
            ring,
            degree: n,
            table: Matrix::from_entries(n, n * n, ring.reduce_all(order.table.entries())),
        }
    }

    /// The basis element w_`index`; w_0 is 1.
    pub(crate) fn basis_element(&self, index: usize) -> Vec<R::Element> {
        (0..self.degree)
            .map(|k| self.ring.small((k == index).into()))
            .collect()
    }

    /// The matrix whose row b is `element` times w_b.
    pub(crate) fn multiplication_matrix(&self, element: &[R::Element]) -> Matrix<R::Element> {
        linear::combine(self.ring, element, &self.table, self.degree)
    }

    /// The product, which costs less the more zeros `a` has.
    pub(crate) fn multiply(&self, a: &[R::Element], b: &[R::Element]) -> Vec<R::Element> {
        linear::apply(self.ring, b, &self.multiplication_matrix(a))
    }

    pub(crate) fn pow(&self, base: &Vec<R::Element>, exponent: &Int) -> Vec<R::Element> {
        power(base, exponent, |a, b| self.multiply(b, a)).unwrap_or_else(|| self.basis_element(0))
    }

    /// Over F_p: the matrix of raising to the power p.
    pub(crate) fn frobenius(&self, context: &Context) -> Result<Matrix<R::Element>, Error> {
        let (ring, n, prime) = (self.ring, self.degree, self.ring.prime());
        let mut matrix = Matrix::diagonal(n, ring.zero(), &ring.one());
        let mut before = filled(n, ring.zero());
        // A product with a basis element costs n^2 steps, and any other n^3.
        let by_steps = prime.to_f64() < (n as u64 * prime.bits()) as f64;
        for index in 1..n {
            context.check()?;
            let power = matrix.row_mut(index);
            match prime {
                Int::Small(p) if by_steps => (1..p).for_each(|_| {
                    before.swap_with_slice(power);
                    ring.combine(power, &before, self.table.row(index));
                }),
                _ => power.swap_with_slice(&mut self.pow(&power.to_vec(), &prime)),
            }
        }
        Ok(matrix)
    }

    /// Over F_p: a power of Frobenius that kills every nilpotent element.
    pub(crate) fn stable_power(&self, mut frobenius: Matrix<R::Element>) -> Matrix<R::Element> {
        let mut exponent = self.ring.prime().to_f64();
        while exponent < self.degree as f64 {
            frobenius = linear::product(self.ring, &frobenius, &frobenius);
            exponent *= exponent;
        }
        frobenius
    }
}
