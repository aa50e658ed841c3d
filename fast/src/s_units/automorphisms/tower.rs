//! The one linear map that could be the automorphism between two ideals of degree 1.
//!
//! Let f and g be the homomorphisms to Z/p^k at two such ideals. If f s = g for an automorphism s, then
//! s(z) is as short as z, and is known modulo the kernel of f. That kernel has no short vector once k is
//! large, so s(z) is the result of reducing any y with f(y) = g(z). This is done one digit at a time,
//! which keeps all coordinates small.

use super::{add_multiple, apply};
use crate::arithmetic::ring::{BigRing, Ring, WordRing};
use crate::arithmetic::{Int, Matrix, nearest, poly};
use crate::context::Context;
use crate::lattice::Lattice;
use crate::lattice::gram_schmidt::dot;
use crate::order::Field;
use crate::primes::{PrimeIdeal, kummer};
use crate::{Error, parallel};
use malachite::base::num::arithmetic::traits::AddMulAssign;
use malachite::{Integer, Natural};

/// A squared length past this leaves floating point too few bits for the nearest plane.
const MAX_LENGTH: f64 = (1u128 << 70) as f64;

/// The kernel's shortest Gram-Schmidt vector must be twice as long as a projection of z. This is the
/// square of that, with a margin; only [`CROWDED`] over n of it is needed in a high degree n.
const SEPARATION: f64 = 5.0;
const CROWDED: f64 = 24.0;

/// With a smaller share of it, an orthogonal basis of the order itself would seem long enough.
const LEAST_SHARE: f64 = 0.3;

/// With each dimension, LLL leaves the least squared Gram-Schmidt length this much below the mean.
const DECAY: f64 = 1.055;

/// The digits beyond those that a typical lattice needs, for one that happens to have a short vector.
const SPARE_DIGITS: u32 = 5;

/// A reduced lattice with the images of its basis.
struct Level {
    lattice: Lattice,
    images: Matrix<f64>,
}

impl Level {
    fn new(field: &Field, lattice: Lattice) -> Self {
        let n = field.degree();
        let mut images = Matrix::filled(n, n, 0.0);
        for (i, vector) in lattice.coordinates.chunks_exact(n).enumerate() {
            field.embeddings.image(vector, images.row_mut(i));
        }
        Self { lattice, images }
    }

    /// Subtracts a near vector of the lattice by Babai's nearest plane, and returns its coefficients.
    fn reduce(&self, field: &Field, vector: &mut [i64]) -> Vec<i64> {
        let (n, lattice) = (vector.len(), &self.lattice);
        let mut image = vec![0.0; n];
        field.embeddings.image(vector, &mut image);
        let mut products = Vec::with_capacity(n);
        for (i, row) in self.images.iter_rows().enumerate() {
            products.push(dot(&image, row) - dot(&products, &lattice.mu[i * n..][..i]));
        }
        let mut centres: Vec<f64> = products
            .iter()
            .zip(&lattice.lengths)
            .map(|(x, y)| x / y)
            .collect();
        let mut coefficients = vec![0; n];
        for i in (0..n).rev() {
            let quotient = nearest(centres[i]);
            for (centre, mu) in centres[..i].iter_mut().zip(&lattice.mu[i * n..]) {
                *centre -= quotient * mu;
            }
            coefficients[i] = quotient as i64;
            add_multiple(
                vector,
                coefficients[i].wrapping_neg(),
                &lattice.coordinates[i * n..][..n],
            );
        }
        coefficients
    }
}

/// The step from P^k to P^(k+1).
struct Digit {
    /// p^k.
    power: Natural,
    /// A vector of P^k, and the inverse of its value over p^k.
    vector: Vec<i64>,
    inverse: u64,
    next: Level,
}

/// The powers of one ideal P.
pub(super) struct Tower<'a> {
    field: &'a Field,
    residues: WordRing,
    ring: BigRing,
    /// The homomorphism at P.
    form: Vec<Integer>,
    order: Level,
    digits: Vec<Digit>,
}

impl<'a> Tower<'a> {
    /// `None` if the order is too skew.
    pub(super) fn new(
        field: &'a Field,
        ideal: &PrimeIdeal,
        context: &Context,
    ) -> Result<Option<Self>, Error> {
        let (n, residues) = (field.degree() as f64, ideal.field);
        let order = Level::new(field, field.lattice.clone());
        let longest = order
            .images
            .iter_rows()
            .map(|row| dot(row, row))
            .fold(0.0, f64::max);
        if longest > MAX_LENGTH {
            return Ok(None);
        }
        let length = longest * SEPARATION * (CROWDED / n).clamp(LEAST_SHARE, 1.0);
        let log_index = 0.5 * (n * (length * DECAY.powf(n)).ln() - field.log_discriminant);
        let count = (log_index / (ideal.prime() as f64).ln()) as u32 + SPARE_DIGITS;
        let ring = BigRing::new(ideal.prime().into(), count);
        let Some(form) = lifted_form(field, ideal, &ring) else {
            return Ok(None);
        };
        let (mut lattice, mut power) = (field.lattice.clone(), Natural::from(1u32));
        let mut digits = Vec::new();
        while digits.len() < count as usize && lattice.lengths.iter().any(|x| *x < length) {
            context.check()?;
            let value = |vector: &[i64]| digit(evaluate(&form, vector), &power, &residues);
            let mut vectors = lattice.coordinates.chunks_exact(field.degree());
            let pivot = vectors
                .find_map(|vector| Some((vector.to_vec(), residues.inverse(&value(vector))?)));
            let Some((vector, inverse)) = pivot else {
                return Ok(None);
            };
            lattice.intersect_by(&residues, value, &field.embeddings);
            let next = Level::new(field, lattice.clone());
            digits.push(Digit {
                power: power.clone(),
                vector,
                inverse,
                next,
            });
            power *= Natural::from(ideal.prime());
        }
        Ok(Some(Self {
            field,
            residues,
            ring,
            form,
            order,
            digits,
        }))
    }

    /// The linear map that turns the homomorphism at P into that at `ideal`, if it keeps lengths.
    pub(super) fn automorphism(
        &self,
        ideal: &PrimeIdeal,
        context: &Context,
    ) -> Result<Option<Matrix<i64>>, Error> {
        let (field, n) = (self.field, self.field.degree());
        let Some(form) = lifted_form(field, ideal, &self.ring) else {
            return Ok(None);
        };
        let image_of = |i: usize, context: &Context| {
            context.check()?;
            let vector = &field.lattice.coordinates[i * n..][..n];
            let (preimage, old) = (
                self.short_preimage(&evaluate(&form, vector)),
                self.order.images.row(i),
            );
            let mut image = vec![0.0; n];
            field.embeddings.image(&preimage, &mut image);
            Ok(((dot(&image, &image) / dot(old, old) - 1.0).abs() <= 1e-6).then_some(preimage))
        };
        // If the map is no automorphism, the longest vector mostly shows it.
        let Some(last) = image_of(n - 1, context)? else {
            return Ok(None);
        };
        let mut images = Matrix::empty(n, n);
        for image in parallel::each(n - 1, n >= parallel::HIGH_DEGREE, context, &image_of)? {
            let Some(image) = image else {
                return Ok(None);
            };
            images.push_row(image);
        }
        images.push_row(last);
        let mut map = Matrix::empty(n, n);
        for a in 0..n {
            let mut rest: Vec<i64> = (0..n).map(|k| i64::from(k == a)).collect();
            let mut coefficients = self.order.reduce(field, &mut rest);
            // A long basis element takes a second pass.
            add_multiple(&mut coefficients, 1, &self.order.reduce(field, &mut rest));
            map.push_row(apply(&images, &coefficients));
        }
        Ok(Some(map))
    }

    /// A short element with this value at P.
    fn short_preimage(&self, value: &Integer) -> Vec<i64> {
        let mut element = vec![0; self.field.degree()];
        for step in &self.digits {
            let defect = digit(
                value - evaluate(&self.form, &element),
                &step.power,
                &self.residues,
            );
            add_multiple(
                &mut element,
                self.residues.mul(&defect, &step.inverse) as i64,
                &step.vector,
            );
            step.next.reduce(self.field, &mut element);
        }
        element
    }
}

fn evaluate(form: &[Integer], element: &[i64]) -> Integer {
    let mut sum = Integer::from(0);
    for (a, &x) in form.iter().zip(element).filter(|(_, x)| **x != 0) {
        sum.add_mul_assign(a, Integer::from(x));
    }
    sum
}

/// The leading p-adic digit of a multiple of `power`.
fn digit(value: Integer, power: &Natural, residues: &WordRing) -> u64 {
    residues.reduce(&(value / Integer::from(power)).into())
}

/// The homomorphism to the ring at an unramified ideal, times the order's denominator.
fn lifted_form(field: &Field, ideal: &PrimeIdeal, ring: &BigRing) -> Option<Vec<Integer>> {
    let f = poly::reduce(ring, &field.polynomial.coefficients);
    let mut root = Natural::from(kummer::root_of(field, ideal)?);
    for _ in 0..=ring.digits().ilog2() {
        let (value, slope) =
            f.iter()
                .rev()
                .fold((ring.zero(), ring.zero()), |(value, slope), c| {
                    (
                        ring.mul_add(&value, &root, c),
                        ring.mul_add(&slope, &root, &value),
                    )
                });
        root = ring.sub(&root, &ring.mul(&value, &ring.inverse(&slope)?));
    }
    let powers = std::iter::successors(Some(ring.one()), |power| Some(ring.mul(power, &root)));
    let powers: Vec<Natural> = powers.take(field.degree()).collect();
    let value = |numerator: &[Int]| ring.dot(&ring.reduce_all(numerator), &powers).into();
    Some(field.order.basis.iter_rows().map(value).collect())
}
