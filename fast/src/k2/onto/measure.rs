//! The exact test of smoothness, on which every relation rests, and the search for smooth elements.

use super::norm;
use crate::Error;
use crate::arithmetic::small_primes::{SmallPrime, first_primes};
use crate::arithmetic::unrolled::{by_degree, known};
use crate::context::Context;
use crate::k2::divider::exact;
use crate::k2::relations::intersection;
use crate::linear::bareiss;
use crate::order::Field;
use crate::primes::{PrimeIdeal, PrimeTable};
use smallvec::SmallVec;
use std::ops::ControlFlow;

/// The primes whose splitting is worked out, and those that trial division tries.
const SPLIT_PRIMES: usize = 48;
const TRIAL_PRIMES: usize = 168;

/// An integer of the field, in the basis of the order.
pub(super) type Coordinates = SmallVec<[i64; 8]>;

/// Measures the integers of one field.
pub(super) struct Measure<'a> {
    pub(super) field: &'a Field,
    /// The first rational primes, each with a bound for the norms of the primes above it.
    pub(super) rational: Vec<(&'static SmallPrime, u64)>,
}

/// What the infinite places say of a nonzero integer.
#[derive(Clone, Copy)]
pub(super) struct Size {
    /// At least the root of the sum of |x|^2 over its conjugates.
    pub(super) length: f64,
    /// The absolute value of its norm, over that of an ideal which holds it.
    pub(super) cofactor: u64,
    /// Its signs at the real places, which the exact check of a relation confirms.
    pub(super) signs: u64,
}

impl<'a> Measure<'a> {
    pub(super) fn new(field: &'a Field, context: &mut Context) -> Result<Self, Error> {
        let mut table = PrimeTable::new(field, []);
        let mut rational = Vec::with_capacity(TRIAL_PRIMES);
        for (index, prime) in first_primes()[..TRIAL_PRIMES].iter().enumerate() {
            let largest = if index < SPLIT_PRIMES {
                let above = &table.splitting(index, f64::INFINITY, context)?.ideals;
                above
                    .iter()
                    .map(|ideal| ideal.prime().saturating_pow(ideal.degree))
                    .max()
            } else {
                None
            };
            rational.push((prime, largest.unwrap_or(u64::MAX)));
        }
        Ok(Self { field, rational })
    }

    /// The size of an element of an ideal with norm `divisor`. `None` for zero or a huge element.
    pub(super) fn size(&self, element: &[i64], divisor: u64, context: &Context) -> Option<Size> {
        by_degree!(
            element.len(),
            self.size_in_degree(element, divisor, context)
        )
    }

    fn size_in_degree<const N: usize>(
        &self,
        element: &[i64],
        divisor: u64,
        context: &Context,
    ) -> Option<Size> {
        let (embeddings, n) = (&self.field.embeddings, known::<N>(element.len()));
        let (mut fixed, mut any) = ([0.0; N], vec![0.0; n - N]);
        let image: &mut [f64] = if N == 0 { &mut any } else { &mut fixed };
        let element = &element[..n];
        let error = embeddings.image(element, image);
        let square: f64 = image.iter().map(|x| x * x).sum();
        let quotient = embeddings.norm(image) / divisor as f64;
        // The quotient is an integer, so an error below one half leaves no doubt.
        let cofactor = match embeddings.relative_error(image, error) {
            Some(relative) if relative * quotient < 0.25 => (quotient + 0.5) as u64,
            _ => self.exact_cofactor(element, divisor, context)?,
        };
        (cofactor > 0).then(|| Size {
            length: (square.sqrt() + element.len() as f64 * error) * (1.0 + 1e-12),
            cofactor,
            signs: embeddings.signs(image),
        })
    }

    #[cold]
    fn exact_cofactor(&self, element: &[i64], divisor: u64, context: &Context) -> Option<u64> {
        let matrix = self.field.order.multiplication_matrix(&exact(element));
        let norm = bareiss::minors(matrix, context).ok()?.pop()?;
        u64::try_from(&norm.div_exact(&divisor.into()).magnitude()).ok()
    }

    /// True only if each integral ideal of norm `cofactor` has only primes of norm below `bound`.
    #[inline]
    pub(super) fn is_smooth(&self, mut cofactor: u64, bound: u64) -> bool {
        if cofactor < bound {
            return true;
        }
        for &(entry, largest) in &self.rational {
            if entry.divisor.divides(cofactor) {
                // The norm of a prime above p divides the power of p in the cofactor.
                let power = entry.prime.pow(entry.divisor.remove(&mut cofactor));
                if power.min(largest) >= bound {
                    return false;
                }
                if cofactor < bound {
                    return true;
                }
            } else if entry.prime >= bound || entry.prime * entry.prime > cofactor {
                break;
            }
        }
        false
    }

    /// The size of the element, if it is the prime times an integral ideal with only smaller primes.
    #[inline]
    pub(super) fn as_multiple(
        &self,
        element: &[i64],
        prime: &PrimeIdeal,
        context: &Context,
    ) -> Option<Size> {
        let norm = prime.contains(element).then(|| norm(prime))?;
        let size = self.size(element, norm, context)?;
        self.is_smooth(size.cofactor, norm).then_some(size)
    }

    /// What `accept` makes of the short elements of a prime, or of the order: about `wanted` results,
    /// unless `most` elements do not give them.
    pub(super) fn search<T>(
        &self,
        prime: Option<&PrimeIdeal>,
        (wanted, most): (usize, usize),
        context: &Context,
        mut accept: impl FnMut(&[i64]) -> Option<T>,
    ) -> Result<Vec<T>, Error> {
        let lattice = intersection(self.field, &self.field.lattice, prime);
        let (mut points, mut found) = (wanted + 2, Vec::new());
        loop {
            found.clear();
            let mut left = 4 * points;
            lattice.enumerate(lattice.radius_for(points), context, |element| {
                found.extend(accept(element));
                left -= 1;
                match left {
                    0 => ControlFlow::Break(()),
                    _ => ControlFlow::Continue(()),
                }
            })?;
            if 4 * found.len() >= 3 * wanted || points >= most {
                return Ok(found);
            }
            points = (points * (3 * wanted / (2 * found.len() + 2)).max(2)).min(most);
        }
    }
}

/// The sum or the difference of two elements. `None` on overflow.
#[inline]
pub(super) fn combine(a: &[i64], sign: i64, b: &[i64]) -> Option<Coordinates> {
    let mut sum = Coordinates::from_slice(a);
    for (x, y) in sum.iter_mut().zip(b) {
        *x = x.checked_add(y.checked_mul(sign)?)?;
    }
    Some(sum)
}
