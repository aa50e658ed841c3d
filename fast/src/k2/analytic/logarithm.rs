//! Complex logarithms of the conjugates of an integer, in fixed point.

use super::constants::{Constants, MAX_BITS};
use super::fixed_point::{Complex, FLOAT_PRECISION, TOO_MANY_DIGITS, add_multiple, from_float};
use crate::Error;
use crate::arithmetic::Int;
use crate::context::Context;
use crate::lattice::float_lll::unscaled;
use crate::order::Field;
use crate::polynomial::PreciseRoots;
use malachite::Integer;
use malachite::base::num::arithmetic::traits::PowerOf2;
use malachite::base::num::basic::traits::Zero;
use malachite::base::num::logic::traits::SignificantBits;
use num_complex::Complex64;
use std::f64::consts::SQRT_2;

/// The exponential's argument is divided by 2 to this power, and its value squared as often.
const HALVINGS: u64 = 8;

/// Covers the error that [`logarithm`] derives.
const GUARD_BITS: u64 = 28;

/// The places that the conjugates of the basis have beyond those of a logarithm. They cover
/// coordinates that sum to 2^70, and conjugates down to 2^-48.
const CANCELLATION_BITS: u64 = 128;

/// Takes logarithms at all infinite places, with an error of at most two units in each part.
pub(in crate::k2) struct Logarithms {
    precision: u64,
    /// For each element of the order's basis, its conjugates, each part within three units.
    basis: Vec<Vec<Complex>>,
}

impl Logarithms {
    /// `precision` is at least that of a float.
    pub(in crate::k2) fn new(
        field: &Field,
        precision: u64,
        context: &mut Context,
    ) -> Result<Self, Error> {
        if precision + GUARD_BITS > MAX_BITS {
            return Err(TOO_MANY_DIGITS);
        }
        let scale = precision + GUARD_BITS + CANCELLATION_BITS;
        let mut roots = PreciseRoots::new(&field.polynomial, context)?;
        let denominator = field.order.denominator.integer();
        let mut basis = Vec::new();
        for values in roots.values(&field.order.basis, scale, context)? {
            let conjugates = values.into_iter().map(|value| Complex {
                re: value.real / &*denominator,
                im: value.imaginary / &*denominator,
            });
            basis.push(conjugates.collect());
        }
        let basis = in_the_order_of_the_field(field, basis, scale);
        Ok(Self { precision, basis })
    }

    /// A logarithm of a nonzero element at one place.
    pub(in crate::k2) fn of(&self, element: &[i64], place: usize) -> Result<Complex, Error> {
        let (mut value, mut error) = (Complex::default(), 0u128);
        for (&x, conjugates) in element.iter().zip(&self.basis) {
            add_multiple(&mut value.re, &Int::Small(x), &conjugates[place].re);
            add_multiple(&mut value.im, &Int::Small(x), &conjugates[place].im);
            error += 3 * u128::from(x.unsigned_abs());
        }
        let bits = self.precision + GUARD_BITS;
        let size = (value.re.significant_bits()).max(value.im.significant_bits());
        if size < bits + error.significant_bits() {
            return Err(Error::TooLarge("a conjugate of an S-unit is too near zero"));
        }
        let mut result = logarithm(&value.shifted(size - bits), bits)?;
        let twos = size as i64 - (bits + CANCELLATION_BITS) as i64;
        result.re += Constants::with(bits).log_two(bits) * Integer::from(twos);
        Ok(result.shifted(GUARD_BITS))
    }
}

/// Sorts the conjugates of the basis as the field's embedding has them, up to complex conjugation.
fn in_the_order_of_the_field(
    field: &Field,
    basis: Vec<Vec<Complex>>,
    bits: u64,
) -> Vec<Vec<Complex>> {
    let (real, complex) = field.signature();
    let distance = |place: usize, other: usize, sign: f64| -> f64 {
        let term = |(image, conjugates): (&[f64], &Vec<Complex>)| {
            let value = &conjugates[other];
            let value = Complex64::new(unscaled(&value.re, bits), sign * unscaled(&value.im, bits));
            let k = 2 * place - real;
            (Complex64::new(image[k], image[k + 1]) - value * SQRT_2).l1_norm()
        };
        field
            .embeddings
            .values
            .iter_rows()
            .zip(&basis)
            .map(term)
            .sum()
    };
    let nearest = |place: usize| {
        let gap = |other: &usize| distance(place, *other, 1.0).min(distance(place, *other, -1.0));
        (real..real + complex).min_by(|a, b| gap(a).total_cmp(&gap(b)))
    };
    let order: Vec<usize> = (0..real)
        .chain((real..real + complex).filter_map(nearest))
        .collect();
    let sorted = |row: &Vec<Complex>| order.iter().map(|&place| row[place].clone()).collect();
    basis.iter().map(sorted).collect()
}

/// The logarithm of a number z whose larger part lies between 1/2 and 1, and whose parts are right
/// to two units.
///
/// With y its logarithm in floating point, z exp(-y) = 1 - d, and the series for log(1 - d) is short.
/// Each series has at most 2^8 terms, each off by less than 2^3 units. The squarings keep the
/// absolute value between 1/2 and 3, and so multiply the exponential's error by less than 2^11.
/// In all the error is below 2^24 units.
fn logarithm(z: &Complex, bits: u64) -> Result<Complex, Error> {
    let guess = Complex64::new(unscaled(&z.re, bits), unscaled(&z.im, bits)).ln();
    let [re, im] =
        [guess.re, guess.im].map(|part| from_float(part) << (bits - HALVINGS - FLOAT_PRECISION));
    let step = Complex { re: -re, im: -im };
    let mut exponential = Complex {
        re: Integer::power_of_2(bits),
        im: Integer::ZERO,
    };
    let mut term = step.clone();
    for k in 2u32.. {
        if term.is_negligible() {
            break;
        }
        exponential.add(&term);
        term = term.times(&step, bits).over(k);
    }
    (0..HALVINGS).for_each(|_| exponential = exponential.squared(bits));
    let product = z.times(&exponential, bits);
    let defect = Complex {
        re: Integer::power_of_2(bits) - product.re,
        im: -product.im,
    };
    if (defect.re.significant_bits()).max(defect.im.significant_bits()) + 32 > bits {
        return Err(Error::FailedCheck("a logarithm does not converge"));
    }
    let mut opposite = Complex {
        re: step.re << HALVINGS,
        im: step.im << HALVINGS,
    };
    let mut power = defect.clone();
    for k in 1u32.. {
        if power.is_negligible() {
            break;
        }
        opposite.add(&power.clone().over(k));
        power = power.times(&defect, bits);
    }
    Ok(Complex {
        re: -opposite.re,
        im: -opposite.im,
    })
}
