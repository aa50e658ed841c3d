//! The logarithmic divisors and the signs of the relations that the elimination over Z has left.

use super::Setting;
use super::layout::{DYADIC, Layout, Signs};
use crate::Error;
use crate::arithmetic::Matrix;
use crate::arithmetic::ring::Ring;
use crate::context::Context;
use crate::linear::{Indices, first_indices};
use crate::local::{LocalRelations, Logarithm, is_negative};

/// One row for each relation.
pub(super) struct Rows<E> {
    /// The generators that are still needed, increasing. Those above l, and the primitive one, always are.
    pub(super) generators: Indices,
    /// The logarithmic valuations, with a column for each generator of the layout.
    pub(super) divisors: Matrix<E>,
    /// Only for l = 2.
    pub(super) signs: Vec<Signs>,
}

impl<E: Clone> Rows<E> {
    pub(super) fn new<R: Ring<Element = E>>(
        ring: &R,
        setting: &Setting,
        layout: &Layout,
        norms: &mut LocalRelations,
        context: &Context,
    ) -> Result<Self, Error> {
        let (ell, reduction, derived) = (context.ell, setting.reduction, norms.derived());
        let logarithm = Logarithm::new(ring, ell);
        let valuation =
            |i: usize, j: usize| reduction.matrix[(i, reduction.kept + j - layout.above_ell)];
        let mut divisors =
            Matrix::from_fn(reduction.rows.len(), layout.generators.len(), |i, j| {
                if j < layout.above_ell {
                    ring.zero()
                } else {
                    ring.small(valuation(i, j))
                }
            });
        let mut signs: Vec<Signs> = setting
            .relations
            .signs()
            .iter()
            .map(|&real| real.into())
            .collect();
        // Each column above l first holds deg p times the logarithmic valuation, which is -Log |x|.
        // The derived column gathers whatever brings the degree of the row to 0.
        for (place, mut values) in norms.unit_norms(ring, context)? {
            // At 2 a logarithm costs less than finding out whether it is needed.
            let sources = (ell != 2).then(|| reduction.sources(values.len()));
            for (i, (value, signs)) in values.iter_mut().zip(&mut signs).enumerate() {
                if sources.as_ref().is_some_and(|sources| !sources[i]) {
                    continue;
                }
                context.check()?;
                *signs |= Signs::from(ell == 2 && is_negative(ring, value)) << (DYADIC + place);
                *value = logarithm.of(value, context)?;
            }
            for (i, value) in reduction
                .follow(values, |a, factor, b| {
                    ring.mul_add(&ring.small(factor), b, a)
                })
                .into_iter()
                .enumerate()
            {
                divisors[(i, derived)] = ring.add(&divisors[(i, derived)], &value);
                divisors[(i, place)] = ring.neg(&value);
            }
        }
        // Likewise the derived sign brings the product of all signs to 1.
        let mut signs = reduction.follow(
            signs,
            |a, factor, b| {
                if factor % 2 == 0 { *a } else { a ^ b }
            },
        );
        let flip = |signs: &mut Signs, negative: bool| {
            *signs ^= Signs::from(negative) << (DYADIC + derived)
        };
        signs
            .iter_mut()
            .for_each(|signs| flip(signs, signs.count_ones() % 2 == 1));
        for (j, &(prime, degree)) in (layout.above_ell..).zip(&setting.others) {
            context.check()?;
            let minus_degree = ring.mul(
                &logarithm.of(&ring.small(prime as i64), context)?,
                &ring.small(-i64::from(degree)),
            );
            for (i, signs) in signs.iter_mut().enumerate() {
                divisors[(i, derived)] =
                    ring.mul_add(&divisors[(i, j)], &minus_degree, &divisors[(i, derived)]);
                flip(
                    signs,
                    layout.generators[j].signed & (valuation(i, j) % 2 != 0),
                );
            }
        }
        for i in 0..divisors.rows() {
            for (entry, place) in divisors.row_mut(i).iter_mut().zip(&setting.places) {
                *entry = ring.shift_down(entry, place.degree_valuation);
            }
        }
        Ok(Self {
            generators: first_indices(layout.generators.len()),
            divisors,
            signs,
        })
    }
}
