//! Dixon's p-adic solution of a linear system over Z, at n^2 steps for each digit.

use super::triangular::Triangular;
use super::triangular::lazy::LAZY_PRODUCTS;
use crate::Error;
use crate::arithmetic::ring::{Ring, WordRing};
use crate::arithmetic::vectors::Vectors;
use crate::arithmetic::{Matrix, filled};
use crate::context::Context;
use malachite::base::num::arithmetic::traits::{AddMulAssign, DivMod, Mod, Pow};
use malachite::base::num::basic::traits::{One, Zero};
use malachite::base::num::conversion::traits::WrappingFrom;
use malachite::{Integer, Natural};

/// If the absolute values in each row add up to less than this, the entries fit 32 bits, and the product
/// of a row with a vector of residues fits a word.
const NARROW_WEIGHT: u128 = 1 << 31;

/// The system A x = b, where A is the first n rows of a matrix with n columns.
///
/// After k steps A x + p^k `residual` is b. The digits of x lie between -p / 2 and p / 2, so those of an
/// integer end, and each step takes an entry of the residual towards the weight of its row.
pub(super) struct Lifting<'a> {
    inverse: Inverse<'a>,
    rows: Rows<'a>,
    residual: Vec<i128>,
    /// The latest digit of x, and its product with each row of the matrix.
    digit: Vec<u32>,
    products: Vec<i128>,
}

impl<'a> Lifting<'a> {
    /// `form` is the triangular form over `field` of A, or of its transpose if `transposed`. It must have
    /// its pivots in the first n columns, in order, and the prime p must be below 2^28.
    pub(super) fn new(
        matrix: &'a Matrix<i64>,
        (field, form): (&'a WordRing, &Triangular<u64>),
        transposed: bool,
    ) -> Result<Self, Error> {
        Ok(Self {
            inverse: Inverse::new(field, form, transposed)?,
            rows: Rows::new(matrix),
            residual: filled(matrix.columns(), 0),
            digit: filled(matrix.columns(), 0),
            products: filled(matrix.rows(), 0),
        })
    }

    /// The product of each row after A with the last column of its inverse, modulo p^`digits`.
    pub(super) fn products_with_solution(
        mut self,
        digits: usize,
        context: &Context,
    ) -> Result<Vec<Natural>, Error> {
        let (size, base) = (
            self.digit.len(),
            Integer::from(self.inverse.field.modulus()),
        );
        self.residual[size - 1] = 1;
        let mut terms = Matrix::empty(digits, self.products.len() - size);
        for _ in 0..digits {
            self.step(context)?;
            terms.push_row(self.products[size..].iter().copied());
        }
        let modulus = (&base).pow(digits as u64);
        let value = |j: usize| {
            let terms = terms.iter_rows().rev().map(|row| Integer::from(row[j]));
            let sum = terms.fold(Integer::ZERO, |sum, term| sum * &base + term);
            sum.mod_op(&modulus).unsigned_abs_ref().clone()
        };
        Ok((0..terms.columns()).map(value).collect())
    }

    /// A vector that is congruent to x modulo `modulus`, where A x is `scale` times `target`. `None`
    /// unless x is integral and has at most these many digits. The target's entries are below 2^96.
    pub(super) fn integer_solution(
        mut self,
        (scale, target): (&Natural, &[i128]),
        modulus: &Integer,
        digits: usize,
        context: &Context,
    ) -> Result<Option<Vec<Integer>>, Error> {
        let base = Integer::from(self.inverse.field.modulus());
        let (mut scale, mut power) = (Integer::from(scale), Integer::ONE);
        let mut solution = vec![Integer::ZERO; target.len()];
        for _ in 0..digits {
            // The right side enters one digit at a time.
            let (higher, low) = scale.div_mod(&base);
            for (entry, term) in self.residual.iter_mut().zip(target) {
                *entry += i128::from(i64::wrapping_from(&low)) * term;
            }
            self.step(context)?;
            for (sum, &digit) in solution.iter_mut().zip(&self.digit) {
                sum.add_mul_assign(&power, Integer::from(i64::from(digit as i32)));
            }
            (scale, power) = (higher, power * &base % modulus);
            if scale == 0u32 && self.residual.iter().all(|entry| *entry == 0) {
                return Ok(Some(solution));
            }
        }
        Ok(None)
    }

    /// Finds the next digit, in two's complement.
    fn step(&mut self, context: &Context) -> Result<(), Error> {
        context.check()?;
        let field = self.inverse.field;
        let prime = field.modulus() as u32;
        for (x, &entry) in self.digit.iter_mut().zip(&self.residual) {
            *x = residue(field, entry);
        }
        Vectors::best().run(
            #[inline(always)]
            || {
                self.inverse.apply(&mut self.digit);
                for x in &mut self.digit {
                    *x = x.wrapping_sub(if *x > prime / 2 { prime } else { 0 });
                }
                self.rows.multiply(&self.digit, &mut self.products);
            },
        );
        for (entry, product) in self.residual.iter_mut().zip(&self.products) {
            *entry = (*entry - product) / i128::from(prime);
        }
        Ok(())
    }
}

#[inline]
fn residue(field: &WordRing, value: i128) -> u32 {
    match i64::try_from(value) {
        Ok(word) => field.small(word) as u32,
        Err(_) => value.rem_euclid(field.modulus().into()) as u32,
    }
}

/// The inverse of A modulo p, as two triangular factors.
struct Inverse<'a> {
    field: &'a WordRing,
    /// The triangular form, turned as A is, with the multiples that were added to its rows negated.
    factors: Matrix<u32>,
    /// What each entry is multiplied by on the way down and on the way up: 1, or one over its pivot.
    scales: Vec<[u64; 2]>,
}

impl<'a> Inverse<'a> {
    fn new(field: &'a WordRing, form: &Triangular<u64>, transposed: bool) -> Result<Self, Error> {
        let size = form.rank();
        let factors = Matrix::from_fn(size, size, |i, j| {
            let (i, j) = if transposed { (j, i) } else { (i, j) };
            let entry = form.rows[(i, j)];
            (if j < i { field.neg(&entry) } else { entry }) as u32
        });
        let mut scales = vec![[1; 2]; size];
        for (i, scale) in scales.iter_mut().enumerate() {
            let inverse = field.inverse(&form.rows[(i, i)]);
            scale[usize::from(transposed)] =
                inverse.ok_or(Error::FailedCheck("a pivot is no unit"))?;
        }
        Ok(Self {
            field,
            factors,
            scales,
        })
    }

    #[inline(always)]
    fn apply(&self, vector: &mut [u32]) {
        let (field, size) = (self.field, vector.len());
        for turn in 0..2 * size {
            let (i, known) = match turn.checked_sub(size) {
                None => (turn, 0..turn),
                Some(done) => (size - 1 - done, size - done..size),
            };
            let sum = self.dot(&self.factors.row(i)[known.clone()], &vector[known]);
            let scale = &self.scales[i][usize::from(turn >= size)];
            vector[i] = field.mul(&field.add(&vector[i].into(), &sum), scale) as u32;
        }
    }

    #[inline(always)]
    fn dot(&self, a: &[u32], b: &[u32]) -> u64 {
        let mut sum = 0;
        for (a, b) in a.chunks(LAZY_PRODUCTS).zip(b.chunks(LAZY_PRODUCTS)) {
            for (&x, &y) in a.iter().zip(b) {
                sum += u64::from(x) * u64::from(y);
            }
            sum = self.field.word(sum);
        }
        sum
    }
}

/// An integer matrix, in the narrowest form that serves.
enum Rows<'a> {
    Narrow(Matrix<i32>),
    Wide(&'a Matrix<i64>),
}

impl<'a> Rows<'a> {
    fn new(matrix: &'a Matrix<i64>) -> Self {
        let weight =
            |row: &[i64]| -> u128 { row.iter().map(|x| u128::from(x.unsigned_abs())).sum() };
        if matrix.iter_rows().all(|row| weight(row) < NARROW_WEIGHT) {
            Self::Narrow(matrix.map(|&entry| entry as i32))
        } else {
            Self::Wide(matrix)
        }
    }

    /// The product of each row with a vector of signed digits.
    #[inline(always)]
    fn multiply(&self, vector: &[u32], products: &mut [i128]) {
        for (i, product) in products.iter_mut().enumerate() {
            *product = match self {
                Self::Narrow(matrix) => {
                    let mut sum = 0;
                    for (&a, &x) in matrix.row(i).iter().zip(vector) {
                        sum += i64::from(a) * i64::from(x as i32);
                    }
                    sum.into()
                }
                Self::Wide(matrix) => (matrix.row(i).iter().zip(vector))
                    .map(|(&a, &x)| i128::from(a) * i128::from(x as i32))
                    .sum(),
            };
        }
    }
}
