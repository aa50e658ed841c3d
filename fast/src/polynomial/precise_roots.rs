//! The complex roots to any precision, in fixed point, with proved errors.

use super::{Polynomial, derivative, float_roots};
use crate::arithmetic::{Int, Matrix};
use crate::context::Context;
use crate::{Error, parallel};
use malachite::base::num::arithmetic::traits::{AddMulAssign, UnsignedAbs};
use malachite::base::num::basic::traits::{One, Zero};
use malachite::base::num::conversion::traits::RoundingFrom;
use malachite::base::num::logic::traits::SignificantBits;
use malachite::base::rounding_modes::RoundingMode;
use malachite::gaussian_integer::GaussianInteger;
use malachite::{Integer, Natural};
use num_complex::Complex64;

/// No polynomial within the limits on degree and coefficients needs as many bits.
const MAX_PRECISION: u64 = 1 << 22;

/// The iteration has settled once each of Newton's steps has at most this many bits.
const STEP_BITS: u64 = 6;

/// Each root is within 2^`RADIUS_BITS` units of its centre: n |f / f'| with n at most 2^7, a step of
/// modulus below 2^(`STEP_BITS` + 1), and one bit more for moving a centre onto the real line.
const RADIUS_BITS: u64 = STEP_BITS + 9;

/// A slope above about 2^-`SLOPE_MARGIN` needs no exact evaluation.
const SLOPE_MARGIN: u64 = 64;

/// A step that is this many bits below the distance to another root feels nothing of that root.
const FAR_BITS: u64 = 32;

/// Approximations to the roots of a squarefree polynomial, in units of 2^-`precision`.
pub(crate) struct PreciseRoots<'a> {
    coefficients: &'a [Int],
    precision: u64,
    /// All n approximations.
    iterates: Vec<GaussianInteger>,
    /// One centre for each infinite place, in the order of [`super::FloatRoots`].
    centres: Vec<GaussianInteger>,
    pub(crate) real: usize,
}

fn gaussian(real: Integer, imaginary: Integer) -> GaussianInteger {
    GaussianInteger { real, imaginary }
}

fn bits(z: &GaussianInteger) -> u64 {
    z.real
        .significant_bits()
        .max(z.imaginary.significant_bits())
}

/// `z` times 2^`shift`, for a moderate `z`.
fn scaled(z: Complex64, shift: u64) -> GaussianInteger {
    let part = |x: f64| {
        Integer::rounding_from(x * 2f64.powi(60), RoundingMode::Nearest).0 << shift >> 60u32
    };
    gaussian(part(z.re), part(z.im))
}

fn shifted_down(z: GaussianInteger, shift: u64) -> GaussianInteger {
    gaussian(z.real >> shift, z.imaginary >> shift)
}

/// Newton's step f / f' at z / 2^`precision`, in units of 2^-`precision`, to within a tenth of a unit
/// and a thousandth of itself, before it is rounded. `None` if the slope is zero.
fn newton_step(f: &[Int], z: &GaussianInteger, precision: u64) -> Option<GaussianInteger> {
    let n = f.len() as u64 - 1;
    // Horner's rule with truncation errs by less than 2^`error` units, in the value and in the slope.
    let error = n * (bits(z).saturating_sub(precision) + 1) + 16;
    let horner = |working: u64| {
        let (mut value, mut slope) = (GaussianInteger::ZERO, GaussianInteger::ZERO);
        for c in f.iter().rev() {
            slope = shifted_down(slope * z, precision) + &value;
            value = shifted_down(value * z, precision);
            value.real += &*c.integer() << working;
        }
        (value, slope)
    };
    let (mut value, mut slope) = horner((precision + error + SLOPE_MARGIN).min(n * precision));
    if bits(&slope) < precision + error + 12 {
        // With this many bits nothing is truncated.
        (value, slope) = horner(n * precision);
    }
    divide(value << precision, slope)
}

fn divide(a: GaussianInteger, b: GaussianInteger) -> Option<GaussianInteger> {
    (b != GaussianInteger::ZERO).then(|| a / b)
}

/// The exact value at z / 2^`precision`, times 2^`precision` for each degree.
fn evaluate(coefficients: &[Int], z: &GaussianInteger, precision: u64) -> GaussianInteger {
    coefficients
        .iter()
        .rev()
        .zip(0u64..)
        .fold(GaussianInteger::ZERO, |value, (c, k)| {
            let mut value = value * z;
            value.real += &*c.integer() << (precision * k);
            value
        })
}

impl<'a> PreciseRoots<'a> {
    pub(crate) fn new(polynomial: &'a Polynomial, context: &mut Context) -> Result<Self, Error> {
        const PRECISION: u64 = 128;
        let coefficients = &polynomial.coefficients[..];
        let n = polynomial.degree();
        let iterates = if let Some(roots) = &polynomial.roots {
            let mirrored = roots.discs[roots.real..]
                .iter()
                .map(|disc| disc.centre.conj());
            roots
                .discs
                .iter()
                .map(|disc| disc.centre)
                .chain(mirrored)
                .map(|z| scaled(z, PRECISION))
                .collect()
        } else {
            // A circle around the mean of the roots, at about their geometric mean distance.
            let sum =
                -(&*coefficients[n - 1].integer() << PRECISION) / &*polynomial.leading().integer();
            let centre = gaussian(sum / Integer::from(n), Integer::ZERO);
            let product = bits(&evaluate(coefficients, &centre, PRECISION))
                .saturating_sub(polynomial.leading().bits());
            let angle = |k: usize| 0.4 + std::f64::consts::TAU * k as f64 / n as f64;
            let circle =
                |k| &centre + scaled(Complex64::cis(angle(k)), (product / n as u64).max(32));
            // Rough roots serve better, unless rounding has scattered them far beyond that circle.
            let rough = float_roots::rough(coefficients)
                .into_iter()
                .map(|z| scaled(z, PRECISION));
            let rough: Vec<_> = rough.collect();
            let spread: u64 = rough.iter().map(|z| bits(&(z - &centre))).sum();
            match rough.len() == n && spread <= product + 2 * n as u64 {
                true => rough,
                false => (0..n).map(circle).collect(),
            }
        };
        let mut roots = Self {
            coefficients,
            precision: PRECISION,
            iterates,
            centres: Vec::new(),
            real: 0,
        };
        roots.isolate(context)?;
        Ok(roots)
    }

    /// The values of each row, as a polynomial, at the infinite places, times 2^`scale`, each part off
    /// by at most 2. More precision can reorder complex places whose imaginary parts tie, so values
    /// at those places may be compared only within one call.
    pub(crate) fn values(
        &mut self,
        polynomials: &Matrix<Int>,
        scale: u64,
        context: &mut Context,
    ) -> Result<Vec<Vec<GaussianInteger>>, Error> {
        let slopes = polynomials.iter_rows().map(|row| self.slope_bits(row));
        let precision = scale + slopes.max().unwrap_or(0) + RADIUS_BITS + 1;
        while self.precision < precision {
            self.double_precision(context)?;
            self.isolate(context)?;
        }
        let long = self.iterates.len() >= parallel::HIGH_DEGREE;
        let columns = parallel::each(self.centres.len(), long, context, &|place, context| {
            let (centre, mut column) = (&self.centres[place], Vec::new());
            // Power k errs by less than 2 k max(1, |z|)^(k-1) units, as if the root were 2 further off.
            let one = gaussian(Integer::ONE << self.precision, Integer::ZERO);
            let next = |power: &GaussianInteger| Some(shifted_down(power * centre, self.precision));
            let powers: Vec<_> = std::iter::successors(Some(one), next)
                .take(polynomials.columns())
                .collect();
            for polynomial in polynomials.iter_rows() {
                context.check()?;
                let mut sum = GaussianInteger::ZERO;
                for (c, power) in polynomial.iter().zip(&powers) {
                    let c = c.integer();
                    sum.real.add_mul_assign(&*c, &power.real);
                    sum.imaginary.add_mul_assign(&*c, &power.imaginary);
                }
                column.push(shifted_down(sum, self.precision - scale));
            }
            Ok(column)
        })?;
        let mut rows = vec![Vec::with_capacity(columns.len()); polynomials.rows()];
        for column in columns {
            rows.iter_mut()
                .zip(column)
                .for_each(|(row, value)| row.push(value));
        }
        Ok(rows)
    }

    /// The bits of a bound for a polynomial's derivative on every disc, for the mean value theorem.
    fn slope_bits(&self, polynomial: &[Int]) -> u64 {
        let largest = self.centres.iter().map(bits).max().unwrap_or(0);
        let reach = largest.saturating_sub(self.precision) + 2;
        derivative(polynomial)
            .iter()
            .rev()
            .fold(Natural::ZERO, |sum, c| (sum << reach) + c.magnitude())
            .significant_bits()
    }

    fn double_precision(&mut self, context: &mut Context) -> Result<(), Error> {
        if self.precision >= MAX_PRECISION {
            return Err(Error::TooLarge(
                "the roots of its polynomial could not be separated",
            ));
        }
        for z in &mut self.iterates {
            // The noise parts approximations that coincide, or that mirror each other.
            let noise = Complex64::new(context.rng.i32(..).into(), context.rng.i32(..).into())
                / 2f64.powi(31);
            *z = (&*z << self.precision) + scaled(noise, self.precision);
        }
        self.precision *= 2;
        Ok(())
    }

    /// Iterates, with more precision if need be, until n disjoint discs each hold a root.
    fn isolate(&mut self, context: &mut Context) -> Result<(), Error> {
        while !(self.settle(context)? && self.find_centres()) {
            self.double_precision(context)?;
        }
        Ok(())
    }

    /// Aberth's iteration. True if it reached a sweep in which every Newton step is tiny.
    fn settle(&mut self, context: &Context) -> Result<bool, Error> {
        let one = gaussian(Integer::ONE << 64u32, Integer::ZERO);
        // A cluster of m roots is approached at about 3 / m bits a sweep.
        for _ in 0..self.iterates.len() as u64 * self.precision / 2 {
            let mut settled = true;
            let n = self.iterates.len();
            let steps = parallel::each(n, n >= parallel::HIGH_DEGREE, context, &|i, context| {
                context.check()?;
                Ok(newton_step(
                    self.coefficients,
                    &self.iterates[i],
                    self.precision,
                ))
            })?;
            for (i, newton) in steps.into_iter().enumerate() {
                context.check()?;
                let z = &self.iterates[i];
                let Some(newton) = newton else {
                    return Ok(false);
                };
                if bits(&newton) <= STEP_BITS {
                    continue;
                }
                settled = false;
                let near = bits(&newton) + FAR_BITS;
                let newton = newton << 64u32;
                let damping = self
                    .iterates
                    .iter()
                    .map(|other| z - other)
                    .filter(|distance| bits(distance) < near)
                    .filter_map(|distance| divide(newton.clone(), distance))
                    .fold(one.clone(), |rest, term| rest - term);
                let Some(step) = divide(newton, damping) else {
                    return Ok(false);
                };
                self.iterates[i] -= step;
            }
            if settled {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Sorts settled approximations into places. False if their discs may overlap.
    fn find_centres(&mut self) -> bool {
        let near_axis =
            |z: &GaussianInteger| (&z.imaginary).unsigned_abs().significant_bits() < RADIUS_BITS;
        let snap = |z: &GaussianInteger| {
            if near_axis(z) {
                gaussian(z.real.clone(), Integer::ZERO)
            } else {
                z.clone()
            }
        };
        let mut centres: Vec<_> = self.iterates.iter().map(snap).collect();
        if !(1..centres.len()).all(|i| {
            centres[..i]
                .iter()
                .all(|other| bits(&(&centres[i] - other)) > RADIUS_BITS + 2)
        }) {
            return false;
        }
        centres.retain(|z| z.imaginary >= 0);
        centres.sort_by(|a, b| (&a.imaginary, &a.real).cmp(&(&b.imaginary, &b.real)));
        self.real = centres.iter().filter(|z| z.imaginary == 0).count();
        self.centres = centres;
        true
    }
}
