//! The multiplication table of a reduced basis, from its residues modulo a few primes.
//!
//! The basis has long coefficients, but the table has short entries. So this is far cheaper than
//! carrying a table through every change of basis.

use crate::Error;
use crate::arithmetic::ring::{Ring, WordRing};
use crate::arithmetic::small_primes::is_prime;
use crate::arithmetic::vectors::Vectors;
use crate::arithmetic::{Int, Matrix};
use crate::context::Context;
use crate::{linear, parallel};

/// The primes lie below this, so that a sum of 128 products fits a word.
const PRIME_LIMIT: u64 = 1 << 28;

/// For an order with this basis over `denominator`, in the field of a monic `f`: its table, and the
/// coordinates of x. They must all be below 2^`bits` in absolute value.
pub(super) fn table(
    f: &[Int],
    basis: &Matrix<Int>,
    denominator: &Int,
    bits: u64,
    context: &Context,
) -> Result<(Matrix<Int>, Vec<Int>), Error> {
    let n = basis.rows();
    let mut values = vec![Int::ZERO; n + n * n * (n + 1) / 2];
    let mut modulus = Int::ONE;
    for prime in (0..PRIME_LIMIT)
        .rev()
        .filter(|&q| q % 2 == 1 && is_prime(q))
    {
        if modulus.bits() > bits + 1 {
            break;
        }
        let field = &WordRing::field(prime);
        let (Some(residues), Some(inverse)) = (
            residues(field, f, basis, denominator, context)?,
            field.inverse(&field.reduce(&modulus)),
        ) else {
            continue;
        };
        for (value, residue) in values.iter_mut().zip(residues) {
            let digit = field.mul(&field.sub(&residue, &field.reduce(value)), &inverse);
            let balanced = digit as i64 - if 2 * digit > prime { prime as i64 } else { 0 };
            value.add_mul(&modulus, &Int::Small(balanced));
        }
        modulus = &modulus * &prime.into();
    }
    let entry = |a: usize, column: usize| {
        let (a, b) = (a.max(column / n), a.min(column / n));
        values[n + (a * (a + 1) / 2 + b) * n + column % n].clone()
    };
    Ok((Matrix::from_fn(n, n * n, entry), values[..n].to_vec()))
}

/// The coordinates of x, and then of each w_a w_b with b up to a. `None` if the prime divides the index.
fn residues(
    field: &WordRing,
    f: &[Int],
    basis: &Matrix<Int>,
    denominator: &Int,
    context: &Context,
) -> Result<Option<Vec<u64>>, Error> {
    let n = basis.rows();
    let Some(scale) = field.inverse(&field.reduce(denominator)) else {
        return Ok(None);
    };
    let (f, basis) = (
        field.reduce_all(&f[..n]),
        basis.map(|c| field.mul(&field.reduce(c), &scale)),
    );
    let Some(inverse) = linear_inverse(field, &basis) else {
        return Ok(None);
    };
    let products = parallel::each(n, n >= parallel::HIGH_DEGREE, context, &|a, context| {
        context.check()?;
        // Row j holds the coordinates of x^j w_a.
        let (mut shifts, mut shifted) = (Matrix::empty(n, n), basis.row(a).to_vec());
        for _ in 0..n {
            shifts.push_row(apply(field, &shifted, &inverse));
            shifted.rotate_right(1);
            let top = std::mem::take(&mut shifted[0]);
            field.add_multiple(&mut shifted, &field.neg(&top), &f);
        }
        let mut products = Vec::with_capacity(n * (a + 1));
        (0..=a).for_each(|b| products.extend(apply(field, basis.row(b), &shifts)));
        Ok(products)
    })?;
    let mut residues = inverse.row(1).to_vec();
    products.into_iter().for_each(|row| residues.extend(row));
    Ok(Some(residues))
}

/// The inverse of a square matrix over a field.
pub(crate) fn linear_inverse(field: &WordRing, matrix: &Matrix<u64>) -> Option<Matrix<u64>> {
    let n = matrix.rows();
    let mut both = Matrix::from_fn(n, 2 * n, |i, j| {
        if j < n {
            matrix[(i, j)]
        } else {
            u64::from(j == n + i)
        }
    });
    let regular = linear::echelon(field, &mut both).last() == Some(&(n - 1));
    regular.then(|| Matrix::from_fn(n, n, |i, j| both[(i, n + j)]))
}

/// A row vector times a matrix, with one reduction for each entry.
fn apply(field: &WordRing, vector: &[u64], matrix: &Matrix<u64>) -> Vec<u64> {
    let mut sums = vec![0u64; vector.len()];
    Vectors::best().run(
        #[inline(always)]
        || {
            for (&x, row) in vector
                .iter()
                .zip(matrix.entries().chunks_exact(vector.len()))
            {
                for (sum, &y) in sums.iter_mut().zip(row) {
                    *sum += u64::from(x as u32) * u64::from(y as u32);
                }
            }
        },
    );
    sums.iter_mut().for_each(|sum| *sum = field.word(*sum));
    sums
}
