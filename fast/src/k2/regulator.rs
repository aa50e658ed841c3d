//! The covolume of the dilogarithms of those combinations of relations that vanish as symbols.

use super::analytic::{
    Complex, Dilogarithm, ERROR_FACTOR, FLOAT_PRECISION, MAX_PRECISION, TOO_MANY_DIGITS,
    add_multiple, float_dilogarithm, from_float,
};
use super::elimination::{RealVector, SparseRow, Trace, Tracked, lattice_basis};
use super::relations::Exponents;
use super::steinberg::Relation;
use super::units::SUnits;
use crate::Error;
use crate::arithmetic::Int;
use crate::context::Context;
use crate::lattice::float_lll::unscaled;
use crate::lattice::gram_schmidt::{Interval, determinant};
use malachite::Integer;
use malachite::base::num::basic::traits::Zero;
use malachite::base::num::conversion::traits::WrappingFrom;
use num_complex::Complex64;
use smallvec::{SmallVec, smallvec};

/// The covolume is wanted to this relative error.
const ACCURACY: f64 = 1e-4;

/// The relation matrix. Its first rows are those of `relations`, and the others have no dilogarithm.
pub(super) struct Regulator<'a> {
    pub(super) units: &'a SUnits<'a>,
    pub(super) relations: &'a [Relation],
    pub(super) rows: &'a [SparseRow],
}

/// The dilogarithms of the rows.
struct Dilogarithms {
    precision: u64,
    /// One for each complex place.
    columns: Vec<Vec<Integer>>,
    /// A bound for the error of each row's entries; infinite where they were not computed.
    errors: Vec<f64>,
}

impl Regulator<'_> {
    /// Bounds for the covolume of a lattice that the rows of `kernel` span or contain. `None` if
    /// their rank is too low. The precision grows until the bounds are close.
    pub(super) fn covolume(
        &self,
        kernel: &[Tracked],
        trace: &Trace,
        context: &mut Context,
    ) -> Result<Option<Interval>, Error> {
        let places = self.units.field.signature().1;
        if places == 0 {
            return Ok(Some(determinant(&[])));
        }
        let needed = kernel.iter().map(Tracked::precision).max().unwrap_or(0);
        // The reduction of the real columns costs digits too.
        let mut precision = match needed < FLOAT_PRECISION {
            true => FLOAT_PRECISION,
            false => (needed * 5 / 3).min(MAX_PRECISION.max(needed)),
        };
        while precision <= MAX_PRECISION {
            let (dilogarithms, values) = match precision {
                FLOAT_PRECISION => self.in_floats(kernel, trace),
                _ => self.precisely(kernel, trace, precision, context)?,
            };
            let vector = |(row, number): (&Tracked, u32)| {
                RealVector::new(&row.renumbered(number), &values, precision)
            };
            let vectors = kernel.iter().zip(0..).map(vector).collect();
            let mut steps = Trace::new(kernel.len());
            if let Some(basis) = lattice_basis(vectors, &mut steps, context)? {
                if basis.len() < places {
                    return Ok(None);
                }
                let value = |vector: &RealVector| {
                    let factors = steps.combination([(vector.row.number, Int::ONE)]);
                    let rows = kernel.iter().map(|row| row.number).zip(factors);
                    self.value(&trace.combination(rows), &dilogarithms)
                };
                let rows = basis.iter().map(value).collect::<Result<Vec<_>, _>>()?;
                let volume = determinant(&rows);
                if volume.low > volume.high * (1.0 - ACCURACY) {
                    return Ok(Some(volume));
                }
            }
            if precision == MAX_PRECISION {
                break;
            }
            precision = (precision * 3 / 2).min(MAX_PRECISION);
        }
        Err(TOO_MANY_DIGITS)
    }

    /// The dilogarithms in floating point, and for each place their values on the kernel. The steps
    /// have cost fewer than [`FLOAT_PRECISION`] bits, so two words hold those.
    fn in_floats(&self, kernel: &[Tracked], trace: &Trace) -> (Dilogarithms, Vec<Vec<Integer>>) {
        let dilogarithms = self.float_dilogarithms();
        let values = |column: &Vec<Integer>| {
            let mut column: Vec<i128> = column.iter().map(i128::wrapping_from).collect();
            column.resize(trace.rows(), 0);
            trace.replay_in_words(&mut column);
            kernel
                .iter()
                .map(|row| column[row.number as usize].into())
                .collect()
        };
        let values = dilogarithms.columns.iter().map(values).collect();
        (dilogarithms, values)
    }

    /// The same with more binary places.
    fn precisely(
        &self,
        kernel: &[Tracked],
        trace: &Trace,
        precision: u64,
        context: &mut Context,
    ) -> Result<(Dilogarithms, Vec<Vec<Integer>>), Error> {
        let ancestry = trace.ancestry(kernel.iter().map(|row| row.number));
        let dilogarithms = self.dilogarithms(&ancestry.needed, precision, context)?;
        let values = |column: &Vec<Integer>| {
            context.check()?;
            let mut column = column.clone();
            column.resize(trace.rows(), Integer::ZERO);
            trace.replay(&ancestry, &mut column);
            Ok(kernel
                .iter()
                .map(|row| column[row.number as usize].clone())
                .collect())
        };
        let values = dilogarithms
            .columns
            .iter()
            .map(values)
            .collect::<Result<_, Error>>()?;
        Ok((dilogarithms, values))
    }

    /// From the field's embedding in floating point.
    fn float_dilogarithms(&self) -> Dilogarithms {
        let (field, elements) = (self.units.field, self.units.elements);
        let (real, places) = field.signature();
        let mut columns = vec![vec![Integer::ZERO; self.rows.len()]; places];
        let mut errors = vec![0.0f64; self.rows.len()];
        for (number, relation) in self.relations.iter().enumerate() {
            let images = relation.triple.terms.map(|term| {
                let mut image: SmallVec<[f64; 8]> = smallvec![0.0; field.degree()];
                let coordinates = &elements[term.element as usize].coordinates;
                let error = field.embeddings.image(coordinates, &mut image);
                (image, if term.negated { -1.0 } else { 1.0 }, error)
            });
            for (column, k) in columns.iter_mut().zip((real..).step_by(2)) {
                let (value, error) =
                    float_dilogarithm(images.each_ref().map(|(image, sign, error)| {
                        (Complex64::new(image[k], image[k + 1]) * sign, 1.5 * error)
                    }));
                column[number] = from_float(value);
                errors[number] = errors[number].max(1.0 + error * (1u64 << FLOAT_PRECISION) as f64);
            }
        }
        Dilogarithms {
            precision: FLOAT_PRECISION,
            columns,
            errors,
        }
    }

    /// From the logarithms of the basis, for the rows that are needed.
    fn dilogarithms(
        &self,
        needed: &[bool],
        precision: u64,
        context: &mut Context,
    ) -> Result<Dilogarithms, Error> {
        let logarithms = self.units.logarithms(precision, context)?;
        let dilogarithm = Dilogarithm::new(precision);
        let mut columns = vec![vec![Integer::ZERO; self.rows.len()]; logarithms.len()];
        let mut errors = vec![0.0; self.rows.len()];
        for (number, relation) in self.relations.iter().enumerate() {
            if !needed[number] {
                errors[number] = f64::INFINITY;
                continue;
            }
            context.check()?;
            for (column, basis) in columns.iter_mut().zip(&logarithms) {
                let terms = relation.terms.each_ref().map(|x| logarithm(x, basis));
                column[number] = dilogarithm.of_triple(terms.each_ref())?;
            }
            // Each logarithm of the basis is within two units, and within a half turn of the axis.
            let exponents = relation
                .terms
                .iter()
                .flatten()
                .map(|entry| i64::from(entry.1.abs()));
            errors[number] = ERROR_FACTOR * 2.0 * (1 + exponents.sum::<i64>()) as f64;
        }
        Ok(Dilogarithms {
            precision,
            columns,
            errors,
        })
    }

    /// Checks that a combination of the rows is zero, and returns its dilogarithms with a bound for
    /// their error. Nothing of the elimination is trusted here.
    fn value(
        &self,
        coefficients: &[Int],
        dilogarithms: &Dilogarithms,
    ) -> Result<(Vec<f64>, f64), Error> {
        let mut symbols = vec![Int::ZERO; self.units.wedge().columns()];
        let mut sums = vec![Integer::ZERO; dilogarithms.columns.len()];
        let (mut error, precision) = (0.0, dilogarithms.precision);
        let original = coefficients[..self.rows.len()].iter().enumerate();
        for (number, coefficient) in original.filter(|entry| !entry.1.is_zero()) {
            for &(column, entry) in &self.rows[number] {
                symbols[column as usize].add_mul(coefficient, &Int::Small(entry));
            }
            for (sum, column) in sums.iter_mut().zip(&dilogarithms.columns) {
                add_multiple(sum, coefficient, &column[number]);
            }
            let size = unscaled(&coefficient.integer(), precision).abs();
            error += size * dilogarithms.errors[number];
        }
        if !symbols.iter().all(Int::is_zero) {
            return Err(Error::FailedCheck("a combination of relations is not zero"));
        }
        let values = sums.iter().map(|sum| unscaled(sum, precision));
        Ok((values.collect(), 1.001 * error))
    }
}

fn logarithm(element: &Exponents, basis: &[Complex]) -> Complex {
    let mut sum = Complex::default();
    for &(i, exponent) in element {
        sum.add_multiple(&Int::Small(exponent.into()), &basis[usize::from(i)]);
    }
    sum
}
