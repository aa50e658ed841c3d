//! The balanced logarithms of an element x: the numbers d (log |x| - (log |N x|) / n), one for each
//! infinite place but the last, where d is the place's degree. On units this is the map of the
//! regulator.

use crate::Error;
use crate::arithmetic::Int;
use crate::context::Context;
use crate::k2::analytic::{FLOAT_PRECISION, Logarithms, add_multiple, from_float};
use crate::k2::relations::Element;
use crate::lattice::float_lll::unscaled;
use crate::lattice::gram_schmidt::Floats;
use crate::order::Field;
use malachite::Integer;
use malachite::base::num::basic::traits::Zero;
use smallvec::{SmallVec, smallvec};

/// Those of the basis are right to within this, before they are rounded to floats.
pub(super) const MAX_LOGARITHM_ERROR: f64 = 1e-7;

/// The rank of the units.
pub(super) fn unit_rank(field: &Field) -> usize {
    field.signature().0 + field.signature().1 - 1
}

/// The degree of an infinite place over R.
fn place_degree(field: &Field, place: usize) -> u32 {
    if place < field.signature().0 { 1 } else { 2 }
}

/// In floating point, with a bound for their error.
pub(super) fn in_floats(field: &Field, element: &Element) -> (Floats, f64) {
    let (n, real) = (field.degree(), field.signature().0);
    let mut image: SmallVec<[f64; 8]> = smallvec![0.0; n];
    let error = field.embeddings.image(&element.coordinates, &mut image);
    let relative = field.embeddings.relative_error(&image, error);
    let mean = (element.norm as f64).ln() / n as f64;
    let at = |place: usize| match place.checked_sub(real).map(|k| real + 2 * k) {
        None => image[place].abs().ln() - mean,
        Some(k) => (0.5 * (image[k].powi(2) + image[k + 1].powi(2))).ln() - 2.0 * mean,
    };
    let values: Floats = (0..unit_rank(field)).map(at).collect();
    let size = values.iter().fold(1.0 + 4.0 * mean, |sum, x| sum + x.abs());
    let error = 2.0 * relative.unwrap_or(f64::INFINITY) + 4.0 * f64::EPSILON * size;
    (values, error)
}

/// Those of the seeds, in fixed point.
pub(super) struct Balanced {
    /// For each place, the value on each seed.
    pub(super) places: Vec<Vec<Integer>>,
    pub(super) precision: u64,
    /// A bound for the error of each seed's values.
    errors: Vec<f64>,
}

impl Balanced {
    pub(super) fn new(
        field: &Field,
        seeds: &[&Element],
        precision: u64,
        context: &mut Context,
    ) -> Result<Self, Error> {
        let rank = unit_rank(field);
        let mut places = vec![Vec::with_capacity(seeds.len()); rank];
        let mut errors = vec![16.0 * 0.5f64.powi(precision as i32); seeds.len()];
        if rank > 0 && precision == FLOAT_PRECISION {
            for (seed, bound) in seeds.iter().zip(&mut errors) {
                let (values, error) = in_floats(field, seed);
                (places.iter_mut().zip(values)).for_each(|(place, x)| place.push(from_float(x)));
                *bound += error;
            }
        } else if rank > 0 {
            let logarithms = Logarithms::new(field, precision, context)?;
            let degree = |place: usize| Integer::from(place_degree(field, place));
            for seed in seeds {
                context.check()?;
                let at = |place| Ok(logarithms.of(&seed.coordinates, place)?.re * degree(place));
                let values = (0..=rank).map(at).collect::<Result<Vec<_>, Error>>()?;
                let mean = values.iter().sum::<Integer>() / Integer::from(field.degree());
                (0..rank).for_each(|j| places[j].push(&values[j] - &mean * degree(j)));
            }
        }
        Ok(Self {
            places,
            precision,
            errors,
        })
    }

    /// Those of a product of the seeds, unless the error could pass [`MAX_LOGARITHM_ERROR`].
    pub(super) fn of(&self, product: &[(usize, Int)]) -> Option<Vec<f64>> {
        let errors = product
            .iter()
            .map(|(seed, e)| e.to_f64().abs() * self.errors[*seed]);
        let error: f64 = errors.sum();
        let value = |place: &Vec<Integer>| {
            let mut sum = Integer::ZERO;
            (product.iter()).for_each(|(seed, e)| add_multiple(&mut sum, e, &place[*seed]));
            (error < MAX_LOGARITHM_ERROR).then(|| unscaled(&sum, self.precision))
        };
        self.places.iter().map(value).collect()
    }
}
