//! Products of relations whose valuations are all multiples of p, known by their exponents.

use crate::arithmetic::Matrix;
use crate::arithmetic::ring::Ring;
use crate::class_group::Reduction;
use crate::linear::triangular::Triangular;
use malachite::Natural;
use malachite::base::num::logic::traits::{BitBlockAccess, SignificantBits};
use smallvec::{SmallVec, smallvec};

/// At most `count` such products, each as a row of exponents on all the relations. `valuations` is
/// the transposed matrix of the reduction over `field`, which has p elements.
pub(super) fn products<R: Ring>(
    field: &R,
    valuations: &Triangular<R::Element>,
    count: usize,
    reduction: &Reduction,
    relations: usize,
    rng: &mut fastrand::Rng,
) -> Matrix<R::Element> {
    let (rank, nullity) = (valuations.rank(), valuations.nullity());
    let mut products = Matrix::filled(relations, count.min(nullity), field.zero());
    let mut vector: SmallVec<[R::Element; 16]> = smallvec![field.zero(); rank + nullity];
    for i in 0..products.columns() {
        // The first free coordinates make the products independent, and the others make them random.
        for (j, entry) in vector[rank..].iter_mut().enumerate() {
            *entry = if j < count {
                field.small((i == j).into())
            } else {
                field.random(rng)
            };
        }
        valuations.complete(field, &mut vector);
        for (&j, entry) in valuations.columns.iter().zip(&vector) {
            products[(reduction.rows[j], i)] = entry.clone();
        }
    }
    on_relations(field, products, reduction)
}

/// Turns each column of exponents on the rows of the reduction, which stand at the numbers of those
/// rows, into a row of exponents on the relations themselves.
pub(super) fn on_relations<R: Ring>(
    field: &R,
    mut products: Matrix<R::Element>,
    reduction: &Reduction,
) -> Matrix<R::Element> {
    for step in reduction.steps.iter().rev() {
        let (source, target) = products.row_pair(step.source, step.target);
        field.add_multiple(source, &field.small(step.factor), target);
    }
    products.transposed()
}

/// The product of `bases[i]` to the power `exponents[i]`, by Pippenger's buckets: for each window of
/// bits, bases with the same digit are multiplied first.
pub(super) fn power_product<T: Clone>(
    one: T,
    bases: &[T],
    exponents: &[Natural],
    multiply: impl Fn(&T, &T) -> T,
) -> T {
    let window = u64::from((bases.len() / 8).max(2).ilog2());
    let bits = exponents
        .iter()
        .map(SignificantBits::significant_bits)
        .max()
        .unwrap_or(0);
    let mut total = one.clone();
    for start in (0..bits.div_ceil(window)).rev().map(|i| i * window) {
        (0..window).for_each(|_| total = multiply(&total, &total));
        let mut buckets = vec![one.clone(); 1 << window];
        for (base, exponent) in bases.iter().zip(exponents) {
            let digit = usize::try_from(&exponent.get_bits(start, start + window)).unwrap_or(0);
            buckets[digit] = multiply(&buckets[digit], base);
        }
        let mut running = one.clone();
        for bucket in buckets[1..].iter().rev() {
            running = multiply(&running, bucket);
            total = multiply(&total, &running);
        }
    }
    total
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_power_product_in_an_additive_group_is_a_dot_product() {
        let mut rng = fastrand::Rng::with_seed(1);
        for length in [0, 1, 20, 300] {
            let pairs: Vec<(u128, u128)> = (0..length)
                .map(|_| (rng.u128(..), rng.u128(..1 << 90)))
                .collect();
            let (bases, exponents): (Vec<u128>, Vec<Natural>) =
                pairs.iter().map(|&(a, k)| (a, k.into())).unzip();
            let expected = pairs
                .iter()
                .fold(0u128, |sum, (a, k)| sum.wrapping_add(a.wrapping_mul(*k)));
            assert_eq!(
                power_product(0, &bases, &exponents, |a, b| a.wrapping_add(*b)),
                expected
            );
        }
    }
}
