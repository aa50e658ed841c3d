//! A number field ready for searching: its maximal order, embedded and reduced.

use super::{Embeddings, Order, embeddings};
use crate::Error;
use crate::arithmetic::Int;
use crate::context::Context;
use crate::lattice::{Lattice, integral_lll};
use crate::polynomial::{Polynomial, PreciseRoots};
use smallvec::{SmallVec, smallvec};

/// The most bits of a typical norm, with one more for each degree past [`HIGH_DEGREE`], where the smallest
/// norms lie far below it. The search refuses far less once it has sampled them; this keeps floats in range.
const MAX_NORM_BITS: usize = 200;
const HIGH_DEGREE: usize = 64;

/// The signs at the real places must fit one word.
const MAX_REAL_PLACES: usize = 64;

/// A number field with a reduced basis of its integers.
pub(crate) struct Field {
    pub(crate) polynomial: Polynomial,
    pub(crate) order: Order,
    /// The entries of the order's basis, if each fits a signed word.
    pub(crate) basis_words: Option<Vec<u64>>,
    pub(crate) embeddings: Embeddings,
    pub(crate) lattice: Lattice,
    /// The logarithm of the absolute discriminant.
    pub(crate) log_discriminant: f64,
    /// A rough size for N(x) / N(I), where x is a short element of an ideal I.
    pub(crate) typical_norm: f64,
}

impl Field {
    /// Refuses too many real places, before any time goes to the maximal order.
    pub(crate) fn admit(polynomial: &Polynomial, context: &mut Context) -> Result<(), Error> {
        let real = match &polynomial.roots {
            Some(roots) => roots.real,
            None if polynomial.degree() <= MAX_REAL_PLACES => 0,
            None => PreciseRoots::new(polynomial, context)?.real,
        };
        match real {
            ..=MAX_REAL_PLACES => Ok(()),
            _ => Err(Error::TooLarge("it has more than 64 real places")),
        }
    }

    /// The polynomial must have been admitted.
    pub(crate) fn new(
        polynomial: Polynomial,
        mut order: Order,
        context: &mut Context,
    ) -> Result<Self, Error> {
        let n = order.degree;
        let log_discriminant = order.discriminant.to_f64().abs().ln();
        // Short vectors have squared length near n / 9 times the root discriminant.
        let typical_norm = 4.0 * (0.5 * log_discriminant - 1.1 * n as f64).exp();
        if typical_norm.log2() > (MAX_NORM_BITS + n.saturating_sub(HIGH_DEGREE)) as f64 {
            return Err(Error::TooLarge(
                "the search for its relations would take days",
            ));
        }
        // Norms should round to the right integer, as far as floating point allows.
        let tolerance = (1.0 / (64.0 * n as f64 * typical_norm))
            .clamp(n as f64 * 2f64.powi(-46), 2f64.powi(-26));
        let float = (order.embeddings.take())
            .or_else(|| Embeddings::from_roots(&order, polynomial.roots.as_ref()?));
        let (mut embeddings, lattice) =
            match float.and_then(|embeddings| reduced(embeddings, log_discriminant, tolerance)) {
                Some(found) => found,
                None => reduce_exactly(
                    &polynomial,
                    &mut order,
                    log_discriminant,
                    tolerance,
                    context,
                )?,
            };
        embeddings.plant_faults();
        let word = |entry: &Int| match *entry {
            Int::Small(word) => Some(word as u64),
            Int::Big(_) => None,
        };
        Ok(Self {
            basis_words: order.basis.entries().iter().map(word).collect(),
            polynomial,
            order,
            embeddings,
            lattice,
            log_discriminant,
            typical_norm,
        })
    }

    #[inline]
    pub(crate) fn degree(&self) -> usize {
        self.order.degree
    }

    /// The numbers of real and of complex places.
    #[inline]
    pub(crate) fn signature(&self) -> (usize, usize) {
        (
            self.embeddings.real,
            (self.degree() - self.embeddings.real) / 2,
        )
    }
}

/// The reduced lattice, if it has the right volume, no coordinate has wrapped around, and its vectors
/// have this relative accuracy.
fn reduced(
    embeddings: Embeddings,
    log_discriminant: f64,
    tolerance: f64,
) -> Option<(Embeddings, Lattice)> {
    let lattice = Lattice::whole(&embeddings);
    let n = lattice.lengths.len();
    let mut image: SmallVec<[f64; 8]> = smallvec![0.0; n];
    let accurate = lattice
        .coordinates
        .chunks(n)
        .enumerate()
        .all(|(i, vector)| {
            let error = embeddings.image(vector, &mut image);
            let square: f64 = image.iter().map(|x| x * x).sum();
            // A size-reduced vector has at most this squared length, and a wrapped one has far more.
            let most: f64 = lattice.lengths[..=i].iter().sum();
            error * error < tolerance * tolerance * square && square < 2.0 * most
        });
    let volume = lattice.lengths.iter().product::<f64>().ln();
    (accurate && (volume - log_discriminant).abs() < 0.01).then_some((embeddings, lattice))
}

/// Embeds the order in fixed point, and changes its basis until floating point can take over.
fn reduce_exactly(
    polynomial: &Polynomial,
    order: &mut Order,
    log_discriminant: f64,
    mut tolerance: f64,
    context: &mut Context,
) -> Result<(Embeddings, Lattice), Error> {
    let mut roots = PreciseRoots::new(polynomial, context)?;
    let mut scale = 64;
    // The reduction is faithful once the scale exceeds the size of the transform, and the roots
    // refuse to go on past their own limit.
    loop {
        let vectors = embeddings::fixed_point(order, &mut roots, scale, context)?;
        if let Some(embeddings) = Embeddings::from_fixed_point(roots.real, &vectors, scale)
            && let Some(found) = reduced(embeddings, log_discriminant, tolerance)
        {
            return Ok(found);
        }
        if let Some(transform) = integral_lll::reduce(&vectors, 1, context)? {
            order.rebase(&transform.rows, &transform.dual.transposed(), context)?;
        }
        tolerance = tolerance.max(2f64.powi(-38));
        scale *= 2;
    }
}

#[cfg(test)]
mod tests {
    use crate::{Error, Options, Stage, compute};
    use malachite::Integer;

    /// The polynomial of 2 cos(2 pi / 131) has 65 real roots.
    #[test]
    fn too_many_real_places_are_refused_before_the_maximal_order() {
        let (mut before, mut f) = (vec![Integer::from(-1)], vec![Integer::from(1)]);
        for _ in 0..65 {
            let mut next = [vec![Integer::from(0)], f.clone()].concat();
            next.iter_mut().zip(before).for_each(|(x, y)| *x -= y);
            (before, f) = (f, next);
        }
        let on_stage = |stage| assert_eq!(stage, Stage::Polynomial);
        let options = Options {
            on_stage: Some(&on_stage),
            ..Options::default()
        };
        assert!(matches!(compute(&f, &options), Err(Error::TooLarge(_))));
    }
}
