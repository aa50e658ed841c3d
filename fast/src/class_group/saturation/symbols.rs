//! The rank test with power residue symbols and their discrete logarithms, for a prime of one word.

use super::products::products;
use crate::Error;
use crate::arithmetic::Matrix;
use crate::arithmetic::discrete_log::{self, logarithms};
use crate::arithmetic::ring::{Ring, WordRing};
use crate::arithmetic::small_primes::is_prime;
use crate::class_group::Reduction;
use crate::context::Context;
use crate::linear;
use crate::linear::triangular::Triangular;
use crate::s_units::{RelationSource, Residues};
use smallvec::SmallVec;

/// The most bits of an exponent that a product of powers takes at once.
const WIDEST_WINDOW: u32 = 5;

/// For this many products, a logarithm for each relation costs less than multiplying them out.
const MANY_PRODUCTS: usize = 10;

/// Each spare product or symbol divides the chance of a needless failure by p. There are enough of
/// them to divide it by about 2 to these powers. Chosen on the quadratic and cubic workloads.
const SPARE_PRODUCT_BITS: u32 = 4;
const SPARE_SYMBOL_BITS: u32 = 10;

/// A prime q = 1 mod p has on average one ideal of degree 1, and one number in log q is prime. So this
/// many numbers for each symbol are plenty.
const NUMBERS_FOR_A_SYMBOL: u64 = 1000;

/// True only if the relations generate the S-units modulo p-th powers. `valuations` is the transposed
/// matrix of the reduction modulo p.
pub(super) fn suffice(
    search: &dyn RelationSource,
    reduction: &Reduction,
    valuations: &Triangular<u64>,
    p: u64,
    round: usize,
    context: &mut Context,
) -> Result<bool, Error> {
    let torsion = usize::from(search.roots_of_unity().is_multiple_of(p));
    let needed = reduction.columns.len() - valuations.rank() + search.unit_rank() + torsion;
    if needed == 0 || valuations.nullity() < needed {
        return Ok(needed == 0);
    }
    let exponents = WordRing::field(p);
    let count = needed + round + (SPARE_PRODUCT_BITS / p.ilog2()) as usize;
    let relations = search.relations().len();
    let products = products(
        &exponents,
        valuations,
        count,
        reduction,
        relations,
        &mut context.rng,
    );
    let is_tall = products.rows() >= MANY_PRODUCTS && p <= products.entries().len() as u64;
    let mut symbols = Matrix::empty(needed + 1, products.rows());
    let (spare, mut useless) = (round + (SPARE_SYMBOL_BITS / p.ilog2()) as usize, 0);
    for multiple in 1..=NUMBERS_FOR_A_SYMBOL * (needed + spare) as u64 * (round as u64 + 1) {
        let below = (2 * p).checked_mul(multiple).filter(|q| *q < 1 << 63);
        let q = below.ok_or(Error::TooLarge(
            "a prime in its rank test does not fit a word",
        ))? + 1;
        if !is_prime(q) {
            continue;
        }
        context.check()?;
        let field = WordRing::field(q);
        let mut all = search.residues(&field, &mut context.rng);
        // An ideal of S gives no symbol.
        all.retain(|values| !values.numerators.contains(&0) && !values.denominators.contains(&0));
        let (before, has_symbols) = (symbols.rows(), !all.is_empty());
        for residues in all {
            // Most small fields need no larger q, and the tables save them a twentieth of their time.
            let each = match discrete_log::table(&field) {
                Some(table) => Some(tabulated(table, &residues, &exponents)),
                None if is_tall && residues.denominators.is_empty() => {
                    Some(one_by_one(&field, residues.numerators.clone(), p, context)?)
                }
                None => None,
            };
            let values: SmallVec<[u64; 8]> = if let Some(logarithms) = &each {
                let symbol = |product| exponents.dot(product, logarithms);
                products.iter_rows().map(symbol).collect()
            } else {
                let symbol =
                    |product| field.pow(&residue(&field, &residues, product, p), 2 * multiple);
                products.iter_rows().map(symbol).collect()
            };
            let trivial = u64::from(each.is_none());
            let Some(&generator) = values.iter().find(|value| **value != trivial) else {
                continue;
            };
            if needed == 1 {
                return Ok(true);
            }
            match each {
                Some(_) => symbols.push_row(values),
                None => symbols.push_row(logarithms(&field, generator, p, &values, context)?),
            }
            let rank = linear::echelon(&exponents, &mut symbols).len();
            symbols.truncate(rank);
            if rank == needed {
                return Ok(true);
            }
        }
        // The symbols above one prime are related, and in a Galois field several primes may be needed
        // however many they are. So only a prime that adds nothing counts against the relations.
        useless += usize::from(has_symbols && symbols.rows() == before);
        if useless > spare {
            break;
        }
    }
    Ok(false)
}

/// The logarithm of each relation modulo p, which divides q - 1, from the table of a prime q.
fn tabulated(table: &[u16], residues: &Residues, exponents: &WordRing) -> Vec<u64> {
    let of = |residue: &u64| i64::from(table[*residue as usize]);
    let below = |i: usize| residues.denominators.get(i).map_or(0, of);
    (residues.numerators.iter().enumerate())
        .map(|(i, numerator)| exponents.small(of(numerator) - below(i)))
        .collect()
}

/// The same without a table, to some base.
fn one_by_one(
    field: &WordRing,
    mut values: Vec<u64>,
    p: u64,
    context: &Context,
) -> Result<Vec<u64>, Error> {
    for value in &mut values {
        *value = field.pow(value, (field.modulus() - 1) / p);
    }
    match values.iter().find(|value| **value != 1) {
        Some(&generator) => logarithms(field, generator, p, &values, context),
        None => Ok(vec![0; values.len()]),
    }
}

/// The residue of a product of relations, up to a p-th power.
fn residue(field: &WordRing, residues: &Residues, product: &[u64], p: u64) -> u64 {
    let numerator = power_product(field, &residues.numerators, product);
    if residues.denominators.is_empty() {
        return numerator;
    }
    let denominator = power_product(field, &residues.denominators, product);
    field.mul(&numerator, &field.pow(&denominator, p - 1))
}

/// The product of `bases[i]` to the power `exponents[i]`, by Pippenger's buckets: for each window of
/// bits, bases with the same digit are multiplied first.
fn power_product(ring: &WordRing, bases: &[u64], exponents: &[u64]) -> u64 {
    let bits = u64::BITS - exponents.iter().fold(0, |all, x| all | x).leading_zeros();
    let widest = ((bases.len() / 4).max(8).ilog2()).min(WIDEST_WINDOW);
    let windows = bits.div_ceil(widest);
    let width = bits.div_ceil(windows.max(1));
    let (mut buckets, mut total) = ([1; 1 << WIDEST_WINDOW], 1);
    let buckets = &mut buckets[..1 << width];
    for window in (0..windows).rev() {
        for (base, exponent) in bases.iter().zip(exponents) {
            let bucket = &mut buckets[(exponent >> (window * width)) as usize & ((1 << width) - 1)];
            *bucket = ring.mul(bucket, base);
        }
        let mut running = 1;
        for bucket in buckets[1..].iter_mut().rev() {
            running = ring.mul(&running, &std::mem::replace(bucket, 1));
            total = ring.mul(&total, &running);
        }
        if window > 0 {
            (0..width).for_each(|_| total = ring.square(&total));
        }
    }
    total
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_product_of_powers_agrees_with_one_power_at_a_time() {
        let (mut rng, ring) = (fastrand::Rng::with_seed(1), WordRing::field(1_000_003));
        for (length, limit) in [(0, 1), (5, 1), (9, 3), (13, 200), (70, 31), (400, 1 << 48)] {
            let bases: Vec<u64> = (0..length).map(|_| ring.random(&mut rng)).collect();
            let exponents: Vec<u64> = (0..length).map(|_| rng.u64(..limit)).collect();
            let powers = bases.iter().zip(&exponents).map(|(a, &k)| ring.pow(a, k));
            let expected = powers.fold(1, |product, power| ring.mul(&product, &power));
            assert_eq!(power_product(&ring, &bases, &exponents), expected);
        }
    }
}
