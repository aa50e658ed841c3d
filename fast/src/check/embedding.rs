//! The infinite places: a test of the embedding, and what the check reads from it.

use super::ensure;
use crate::Error;
use crate::arithmetic::unrolled::{by_degree, known};
use crate::arithmetic::{Int, zeros};
use crate::order::Field;
use crate::polynomial::MAX_DEGREE;
use num_complex::Complex64;
use std::f64::consts::{FRAC_1_SQRT_2, SQRT_2};

/// The errors of the embedding are bounds for sums. This covers the rounding of products as well.
const SLACK: f64 = 8.0;

/// Checks, to within its stated errors, that each place respects the multiplication table, and that
/// the places add up to the trace. Homomorphisms are linearly independent, so each occurs once.
pub(super) fn check(field: &Field) -> Result<(), Error> {
    let (n, table, r) = (field.degree(), &field.order.table, field.embeddings.real);
    let (values, errors) = (&field.embeddings.values, &field.embeddings.errors);
    ensure(
        by_degree!(n, field.respects_table()),
        "the embedding contradicts the multiplication table",
    )?;
    for a in 0..n {
        let trace = (table.row(a).iter().step_by(n + 1)).fold(Int::ZERO, |sum, x| &sum + x);
        let (real, complex) = values.row(a).split_at(r);
        let sum = real.iter().sum::<f64>() + SQRT_2 * complex.iter().step_by(2).sum::<f64>();
        ensure(
            (sum - trace.to_f64()).abs() <= SLACK * n as f64 * errors[a],
            "the infinite places are not distinct",
        )?;
    }
    Ok(())
}

/// What the error bounds prove of an element.
pub(super) struct Size {
    /// Bit i is set if it is negative at real place i. `None` if a sign is in doubt.
    pub(super) signs: Option<u64>,
    /// Up to rounding, an upper bound for the absolute value of its norm.
    pub(super) norm_bound: f64,
}

pub(super) fn measure(field: &Field, element: &[i64]) -> Size {
    by_degree!(element.len(), field.size_of(element))
}

impl Field {
    fn respects_table<const N: usize>(&self) -> bool {
        let (n, real) = (known::<N>(self.degree()), self.embeddings.real);
        let (values, errors) = (
            &self.embeddings.values.entries()[..n * n],
            &self.embeddings.errors[..n],
        );
        let mut image = [0.0; MAX_DEGREE];
        let (image, mut agrees) = (&mut image[..n], true);
        for a in 0..n {
            // Multiplying by w_0 = 1 tests only that its own image is 1.
            for b in a.min(1)..=a {
                image.fill(0.0);
                let mut error = errors[a] * errors[b];
                for (k, entry) in self.order.table.row(a)[b * n..][..n].iter().enumerate() {
                    let entry = entry.to_f64();
                    error += entry.abs() * errors[k];
                    (0..n).for_each(|i| image[i] += entry * values[k * n + i]);
                }
                let (x, y) = (&values[a * n..][..n], &values[b * n..][..n]);
                let allowed = |x: f64, y: f64| SLACK * (error + errors[a] * y + errors[b] * x);
                for i in 0..real {
                    agrees &= (x[i] * y[i] - image[i]).abs() <= allowed(x[i].abs(), y[i].abs());
                }
                for i in (real..n).step_by(2) {
                    let [x, y, z] = [x, y, &*image].map(|row| Complex64::new(row[i], row[i + 1]));
                    agrees &=
                        (x * y * FRAC_1_SQRT_2 - z).l1_norm() <= allowed(x.l1_norm(), y.l1_norm());
                }
            }
        }
        agrees
    }

    fn size_of<const N: usize>(&self, element: &[i64]) -> Size {
        let n = known::<N>(element.len());
        let (element, embeddings) = (&element[..n], &self.embeddings);
        let (values, errors) = (
            &embeddings.values.entries()[..n * n],
            &embeddings.errors[..n],
        );
        let (mut image, mut error) = (zeros::<f64, 8>(n), 0.0);
        let image = &mut image[..n];
        for a in 0..n {
            let x = element[a] as f64;
            error += x.abs() * errors[a];
            (0..n).for_each(|i| image[i] += x * values[a * n + i]);
        }
        let value = |k: usize| image[k];
        let (mut signs, mut certain, mut norm_bound) = (0, true, 1.0);
        for place in 0..embeddings.real {
            let x = value(place);
            signs |= u64::from(x < 0.0) << place;
            certain &= x.abs() > error;
            norm_bound *= x.abs() + error;
        }
        for k in (embeddings.real..n).step_by(2) {
            let [x, y] = [k, k + 1].map(|k| value(k).abs() + error);
            norm_bound *= 0.5 * (x * x + y * y);
        }
        Size {
            signs: certain.then_some(signs),
            norm_bound,
        }
    }
}
