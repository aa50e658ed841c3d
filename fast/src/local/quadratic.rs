//! The relations of a quadratic field at its places above l.

use super::{Images, PlaceValues};
use crate::Error;
use crate::arithmetic::Matrix;
use crate::arithmetic::ring::Ring;
use crate::check::{QuadraticElement, QuadraticUnits};
use crate::context::Context;

const NO_UNIT: Error = Error::Unproved("a local norm vanishes at the working precision");

/// The relations above l. When l splits, the first place is its ideal in S, whose completion is Q_l.
pub(crate) struct SplitNorms<'a> {
    units: &'a QuadraticUnits,
    /// The column of that ideal; `None` if l does not split.
    column: Option<usize>,
}

impl<'a> SplitNorms<'a> {
    pub(crate) fn new(units: &'a QuadraticUnits, column: Option<usize>) -> Self {
        Self { units, column }
    }

    /// The image of w, by Newton's iteration for it and for the inverse of the derivative there.
    fn image_of_w<R: Ring>(
        &self,
        ring: &R,
        column: usize,
        context: &Context,
    ) -> Result<R::Element, Error> {
        let [constant, linear, _] = self.units.polynomial().map(|c| ring.reduce(&c));
        let slope = |w: &R::Element| ring.add(&ring.add(w, w), &linear);
        let mut w = ring.small(-(self.units.ideals()[column].root as i64));
        let mut inverse = ring.inverse(&slope(&w)).ok_or(NO_UNIT)?;
        // Each step doubles the digits of both.
        for _ in 0..=ring.digits().ilog2() + 1 {
            context.check()?;
            let value = ring.mul_add(&ring.add(&w, &linear), &w, &constant);
            if ring.is_zero(&value) {
                return Ok(w);
            }
            w = ring.sub(&w, &ring.mul(&value, &inverse));
            inverse = ring.mul(
                &inverse,
                &ring.sub(&ring.small(2), &ring.mul(&slope(&w), &inverse)),
            );
        }
        Err(Error::Unproved("a root does not lift"))
    }

    /// For each relation, the inverse of its denominator without the power of l. One inversion serves all.
    fn inverse_denominators<R: Ring>(&self, ring: &R) -> Result<Vec<R::Element>, Error> {
        let elements = self.units.elements();
        let denominator = |x: &QuadraticElement| unit_part(ring, ring.reduce(&x.d));
        let (mut values, mut product) = (Vec::with_capacity(elements.len()), ring.one());
        for x in elements {
            let next = ring.mul(&product, &denominator(x));
            values.push(std::mem::replace(&mut product, next));
        }
        let mut inverse = ring.inverse(&product).ok_or(NO_UNIT)?;
        for (value, x) in values.iter_mut().zip(elements).rev() {
            *value = ring.mul(value, &inverse);
            inverse = ring.mul(&inverse, &denominator(x));
        }
        Ok(values)
    }

    pub(super) fn derived(&self) -> usize {
        self.column.is_some().into()
    }

    pub(super) fn loss(&self) -> u32 {
        let Some(column) = self.column else { return 0 };
        let entries = self.units.relations().all_entries().iter();
        let at_ell = entries.filter(|entry| entry.0 as usize == column);
        at_ell
            .map(|entry| entry.1.unsigned_abs())
            .max()
            .unwrap_or(0)
    }

    pub(super) fn unit_norms<R: Ring>(
        &self,
        ring: &R,
        context: &Context,
    ) -> Result<PlaceValues<R::Element>, Error> {
        let Some(column) = self.column else {
            return Ok(Vec::new());
        };
        let w = self.image_of_w(ring, column, context)?;
        let mut values = self.inverse_denominators(ring)?;
        for (value, x) in values.iter_mut().zip(self.units.elements()) {
            *value = ring.mul(value, &unit_part(ring, numerator(ring, x, &w)));
        }
        Ok(vec![(0, values)])
    }

    pub(super) fn unit_loss(&self) -> u32 {
        // No rational prime divides z + w, so a ramified ideal holds a relation at most twice.
        self.loss().max(1)
    }

    pub(super) fn images<R: Ring>(
        &self,
        ring: &R,
        context: &Context,
    ) -> Result<Vec<Images<R::Element>>, Error> {
        let (elements, inverses) = (self.units.elements(), self.inverse_denominators(ring)?);
        let polynomial = ring.reduce_all(&self.units.polynomial());
        let Some(column) = self.column else {
            let coordinate = |i: usize, k: usize| match (k, elements[i].y) {
                (0, _) => ring.mul(&ring.reduce(&elements[i].z), &inverses[i]),
                (_, true) => inverses[i].clone(),
                (_, false) => ring.zero(),
            };
            let ramified = self.units.discriminant().divisible_by(&ring.prime());
            return Ok(vec![Images {
                polynomial,
                ramification: 1 + u32::from(ramified),
                values: Matrix::from_fn(elements.len(), 2, coordinate),
            }]);
        };
        let w = self.image_of_w(ring, column, context)?;
        let conjugate = ring.neg(&ring.add(&w, &polynomial[1]));
        let images = |w: R::Element| Images {
            values: Matrix::from_fn(elements.len(), 1, |i, _| {
                ring.mul(&numerator(ring, &elements[i], &w), &inverses[i])
            }),
            polynomial: vec![ring.neg(&w), ring.one()],
            ramification: 1,
        };
        Ok(vec![images(w), images(conjugate)])
    }
}

#[inline]
fn unit_part<R: Ring>(ring: &R, x: R::Element) -> R::Element {
    ring.shift_down(&x, ring.valuation(&x))
}

/// The numerator of an element, under an image of w.
#[inline]
fn numerator<R: Ring>(ring: &R, x: &QuadraticElement, w: &R::Element) -> R::Element {
    let z = ring.reduce(&x.z);
    if x.y { ring.add(&z, w) } else { z }
}
