//! The places above l of a quadratic field whose roots of unity are 1 and -1.

use crate::arithmetic::jacobi::jacobi;
use crate::arithmetic::ring::{Ring, WordRing};
use crate::arithmetic::{Int, Matrix};
use crate::check::{QuadraticElement, QuadraticUnits};
use crate::context::Context;
use crate::local::{Images, LocalRelations, PlaceValues, place_from};
use crate::{Error, Place, PlaceKind};
use malachite::Natural;

const NO_UNIT: Error = Error::Unproved("a local norm vanishes at the working precision");

fn residue(discriminant: &Int, modulus: u64) -> u64 {
    WordRing::field(modulus).reduce(discriminant)
}

/// The places above l.
pub(super) fn places(discriminant: &Int, ell: u64) -> Vec<Place> {
    use PlaceKind::{Exceptional, Signed, Unsigned};
    if ell != 2 {
        // The completion is tame, so its norms hold all principal units.
        let place = |e, f| place_from(ell, e, f, 1, None);
        return match jacobi(residue(discriminant, ell), ell) {
            0 => vec![place(2, 1)],
            1 => vec![place(1, 1); 2],
            _ => vec![place(1, 2)],
        };
    }
    let place = |e, f, degree_valuation, kind| place_from(2, e, f, degree_valuation, Some(kind));
    let low = residue(discriminant, 64);
    // For D = 4 d, the norms -d and 1 - d and the squares generate the norms' odd parts.
    match (low % 8, low / 4) {
        (1, _) => vec![place(1, 1, 2, Exceptional); 2],
        (5, _) => vec![place(1, 2, 2, Exceptional)],
        (_, 7 | 15) => vec![place(2, 1, 2, Unsigned)],
        (_, 2) => vec![place(2, 1, 3, Exceptional)],
        (_, 14) => vec![place(2, 1, 2, Signed)],
        _ => vec![place(2, 1, 2, Exceptional)],
    }
}

/// The index of the wild kernel, from the dyadic places.
pub(super) fn wild_kernel_index(discriminant: &Int, places: &[Place]) -> Natural {
    let holds_i = places[0].kind == Some(PlaceKind::Unsigned);
    let twos = super::signature(discriminant).0 + places.len() + usize::from(holds_i) - 1;
    // The completion at 3 holds the cube roots of unity when D is -3 times a square there.
    let threes: u32 = if residue(discriminant, 9) == 6 { 3 } else { 1 };
    (threes << twos).into()
}

/// The relations above l. When l splits, the first place is its ideal in S, whose completion is Q_l.
pub(super) struct SplitNorms<'a> {
    units: &'a QuadraticUnits,
    /// The column of that ideal; `None` if l does not split.
    column: Option<usize>,
}

impl<'a> SplitNorms<'a> {
    pub(super) fn new(units: &'a QuadraticUnits, column: Option<usize>) -> Self {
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
}

impl LocalRelations for SplitNorms<'_> {
    fn derived(&self) -> usize {
        self.column.is_some().into()
    }

    fn loss(&self) -> u32 {
        let Some(column) = self.column else { return 0 };
        let entries = self.units.relations().all_entries().iter();
        let at_ell = entries.filter(|entry| entry.0 as usize == column);
        at_ell
            .map(|entry| entry.1.unsigned_abs())
            .max()
            .unwrap_or(0)
    }

    fn forget(&mut self) {}

    fn unit_norms<R: Ring>(
        &mut self,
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

    fn unit_loss(&self) -> u32 {
        // No rational prime divides z + w, so a ramified ideal holds a relation at most twice.
        self.loss().max(1)
    }

    fn images<R: Ring>(
        &mut self,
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
