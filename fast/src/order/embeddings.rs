//! The basis under the infinite places, in floating point with proved errors.

use super::Order;
use crate::Error;
use crate::arithmetic::{Int, Matrix};
use crate::context::Context;
use crate::fault::{Fault, strikes};
use crate::lattice::Metric;
use crate::polynomial::{FloatRoots, PreciseRoots};
use malachite::Integer;
use malachite::base::num::arithmetic::traits::{FloorSqrt, PowerOf2};
use malachite::base::num::logic::traits::SignificantBits;
use num_complex::Complex64;
use smallvec::{SmallVec, smallvec};
use std::f64::consts::SQRT_2;

/// The Minkowski embedding: the real places, then sqrt 2 times the real and imaginary parts at each
/// complex place, so that the squared length is the sum of |x|^2 over all conjugates.
pub(crate) struct Embeddings {
    /// The number of real places.
    pub(crate) real: usize,
    /// Row a is the image of w_a.
    pub(crate) values: Matrix<f64>,
    /// Each coordinate that [`Self::image`] computes is within the sum of |x_a| `errors[a]` of the truth.
    pub(crate) errors: SmallVec<[f64; 8]>,
}

impl Embeddings {
    /// From values whose row a is right to within `errors[a]`.
    fn new(real: usize, values: Matrix<f64>, mut errors: SmallVec<[f64; 8]>) -> Self {
        // A sum of n products errs by at most (n + 2) 2^-53 of the sum of their absolute values.
        let rounding = (values.rows() + 4) as f64 * f64::EPSILON / 2.0;
        for (error, row) in errors.iter_mut().zip(values.iter_rows()) {
            *error = 1.001
                * (*error + rounding * row.iter().fold(0.0, |most: f64, x| most.max(x.abs())));
        }
        Self {
            real,
            values,
            errors,
        }
    }

    /// From the result of [`fixed_point`] at a scale of at least 64; `None` if a value is huge.
    pub(super) fn from_fixed_point(
        real: usize,
        vectors: &Matrix<Integer>,
        scale: u64,
    ) -> Option<Self> {
        let values =
            vectors.map(|entry| Int::from(entry >> (scale - 64)).to_f64() * 2f64.powi(-64));
        let errors = smallvec![2f64.powi(-60); values.rows()];
        (values.entries().iter().all(|value| value.abs() < 1e100))
            .then(|| Self::new(real, values, errors))
    }

    /// From roots in floating point; `None` if something overflows.
    pub(super) fn from_roots(order: &Order, roots: &FloatRoots) -> Option<Self> {
        let n = order.degree;
        let denominator = order.denominator.to_f64();
        let basis = order.basis.map(|entry| entry.to_f64() / denominator);
        let mut values = Matrix::filled(n, n, 0.0);
        let mut errors: SmallVec<[f64; 8]> = smallvec![0.0; n];
        // Horner's rule, the rounding of the coefficients, and the factor sqrt 2.
        let rounding = (2 * n + 4) as f64 * f64::EPSILON;
        for (place, disc) in roots.discs.iter().enumerate() {
            let reach = disc.reach();
            for (a, error) in errors.iter_mut().enumerate() {
                let (mut value, mut size, mut slope) = (Complex64::default(), 0.0, 0.0);
                for c in basis.row(a).iter().rev() {
                    (value, size, slope) = (
                        value * disc.centre + c,
                        size * reach + c.abs(),
                        slope * reach + size,
                    );
                }
                let bound = SQRT_2 * (rounding * size + disc.radius * slope);
                if !(bound.is_finite() && denominator < 1e250) {
                    return None;
                }
                *error = error.max(bound);
                if place < roots.real {
                    values[(a, place)] = value.re;
                } else {
                    values[(a, 2 * place - roots.real)] = SQRT_2 * value.re;
                    values[(a, 2 * place - roots.real + 1)] = SQRT_2 * value.im;
                }
            }
        }
        Some(Self::new(roots.real, values, errors))
    }

    /// Does nothing, except in the tests of the check.
    pub(super) fn plant_faults(&mut self) {
        let (n, values) = (self.values.rows(), &mut self.values);
        let width = if self.real == n { 1 } else { 2 };
        for a in 0..n {
            if strikes(Fault::SwappedPlaces) {
                values.row_mut(a)[n - 2 * width..].rotate_left(width);
            }
            if strikes(Fault::NegatedValue) {
                values[(a, a)] *= -1.0;
            }
            if strikes(Fault::InexactValue) {
                values[(a, 0)] *= 1.000_01;
            }
        }
        if strikes(Fault::RepeatedPlace) {
            (0..n).for_each(|a| values.row_mut(a).copy_within(n - width.., n - 2 * width));
        }
    }

    /// Writes the image of an element, and returns a bound for the error of each coordinate.
    #[inline(always)]
    pub(crate) fn image(&self, element: &[i64], image: &mut [f64]) -> f64 {
        let n = element.len();
        let (image, errors, values) = (
            &mut image[..n],
            &self.errors[..n],
            &self.values.entries()[..n * n],
        );
        image.fill(0.0);
        let mut error = 0.0;
        for a in 0..n {
            let x = element[a] as f64;
            error += x.abs() * errors[a];
            image
                .iter_mut()
                .zip(&values[a * n..][..n])
                .for_each(|(sum, value)| *sum += x * value);
        }
        error
    }

    /// The absolute value of the norm of the element with this image.
    #[inline(always)]
    pub(crate) fn norm(&self, image: &[f64]) -> f64 {
        let (real, complex) = image.split_at(self.real);
        let product: f64 = complex
            .as_chunks::<2>()
            .0
            .iter()
            .map(|[a, b]| 0.5 * (a * a + b * b))
            .product();
        (real.iter().product::<f64>() * product).abs()
    }

    /// Bit i is set if the image is negative at real place i.
    #[inline(always)]
    pub(crate) fn signs(&self, image: &[f64]) -> u64 {
        // Taking every coordinate lets the loop unroll.
        let all = (image.iter().rev()).fold(0, |bits, x| bits << 1 | u64::from(*x < 0.0));
        all & u64::MAX.unbounded_shr(64 - self.real as u32)
    }

    /// A bound for the relative error of [`Self::norm`] on an image with this error. If there is
    /// one, no conjugate is near zero, so the signs at the real places are right as well.
    #[inline(always)]
    pub(crate) fn relative_error(&self, image: &[f64], error: f64) -> Option<f64> {
        let (real, complex) = image.split_at(self.real);
        let moduli = real.iter().map(|x| x.abs()).chain(
            complex
                .as_chunks::<2>()
                .0
                .iter()
                .map(|[a, b]| a.abs().max(b.abs())),
        );
        let least = moduli.fold(f64::INFINITY, |least, x| if x < least { x } else { least });
        // Each of the n conjugates errs by at most sqrt 2 error / least, and (1 + t)^n < 1 + 1.01 n t
        // while n t is small.
        let bound = image.len() as f64 * (1.5 * error / least + 2.0 * f64::EPSILON);
        (bound < 1e-3).then_some(bound)
    }
}

impl Metric for Embeddings {
    fn dimension(&self) -> usize {
        self.values.rows()
    }

    #[inline(always)]
    fn embed(&self, vector: &[i64], image: &mut [f64]) {
        self.image(vector, image);
    }
}

/// The Minkowski embedding of the basis times 2^`scale`, each entry off by at most 8.
pub(super) fn fixed_point(
    order: &Order,
    roots: &mut PreciseRoots,
    scale: u64,
    context: &mut Context,
) -> Result<Matrix<Integer>, Error> {
    // The division by the denominator gives these bits for nothing. It leaves an error of at most 3.
    let spare = scale.min(order.denominator.bits() - 1);
    let denominator = order.denominator.integer();
    let values = roots.values(&order.basis, scale - spare, context)?;
    let parts = values
        .iter()
        .flatten()
        .flat_map(|value| [&value.real, &value.imaginary]);
    let bits = parts.map(|part| part.significant_bits()).max().unwrap_or(0) + 2;
    let sqrt_2 = Integer::power_of_2(2 * bits + 1).floor_sqrt();
    let mut vectors = Matrix::empty(order.degree, order.degree);
    for row in values {
        context.check()?;
        let mut image = Vec::with_capacity(order.degree);
        for (place, value) in row.into_iter().enumerate() {
            let divide = |part: Integer| (part << spare) / &*denominator;
            if place < roots.real {
                image.push(divide(value.real));
            } else {
                image.extend(
                    [value.real, value.imaginary].map(|part| (divide(part) * &sqrt_2) >> bits),
                );
            }
        }
        vectors.push_row(image);
    }
    Ok(vectors)
}
