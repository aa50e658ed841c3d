//! The proof that a group of S-units is the whole group.
//!
//! A prime l divides its index only if some product of the basis is an l-th power without being an
//! l-th power in the group. Power residue symbols of full rank over F_l rule that out.

use super::basis::Product;
use crate::Error;
use crate::arithmetic::Matrix;
use crate::arithmetic::discrete_log::logarithms;
use crate::arithmetic::ring::{Ring, WordRing};
use crate::context::Context;
use crate::k2::prime_set::next_ideals;
use crate::k2::relations::Element;
use crate::linear;
use crate::order::Field;
use crate::primes::PrimeIdeal;

/// After this many symbols beyond the rank, the group is likely to be too small.
const SPARE_SYMBOLS: usize = 16;

/// The residue of a product at an ideal outside S, with its exponents taken modulo `exponents`.
pub(super) fn residue(
    product: &Product,
    seeds: &[&Element],
    ideal: &PrimeIdeal,
    exponents: &WordRing,
) -> u64 {
    let field = &ideal.field;
    product.iter().fold(1, |value, (seed, exponent)| {
        let base = field.evaluate(&ideal.forms, &seeds[*seed].coordinates);
        field.mul(&value, &field.pow(&base, exponents.reduce(exponent)))
    })
}

/// True only if the products are independent modulo l-th powers. No prime of S lies above a prime
/// larger than `largest`.
pub(super) fn are_independent(
    field: &Field,
    (products, seeds): (&[&Product], &[&Element]),
    ell: u64,
    largest: u64,
    context: &mut Context,
) -> Result<bool, Error> {
    let (scalars, count) = (WordRing::field(ell), products.len());
    let step = if ell == 2 { 2 } else { 2 * ell };
    let mut numbers = (largest.next_multiple_of(step) + 1 + step..).step_by(step as usize);
    let mut symbols = Matrix::empty(count + 1, count);
    for _ in 0..count + SPARE_SYMBOLS {
        for ideal in next_ideals(field, &mut numbers, usize::MAX, context)?.unwrap_or_default() {
            let symbol = |product: &&Product| {
                let residue = residue(product, seeds, &ideal, &scalars);
                ideal.field.pow(&residue, (ideal.prime() - 1) / ell)
            };
            let values: Vec<u64> = products.iter().map(symbol).collect();
            let Some(&base) = values.iter().find(|value| **value != 1) else {
                continue;
            };
            if count == 1 {
                return Ok(true);
            }
            symbols.push_row(logarithms(&ideal.field, base, ell, &values, context)?);
            let rank = linear::echelon(&scalars, &mut symbols).len();
            if rank == count {
                return Ok(true);
            }
            symbols.truncate(rank);
        }
    }
    Ok(false)
}
