//! Prime ideals from the factors of the polynomial, at primes where its root gives a local basis
//! (Kummer and Dedekind).

use super::ideal::Forms;
use super::{PrimeIdeal, Splitting};
use crate::arithmetic::poly_factor::{self, WordPoly};
use crate::arithmetic::ring::{Ring, WordRing};
use crate::arithmetic::{Matrix, poly, zeros};
use crate::linear;
use crate::order::{Field, Quotient, linear_inverse};
use smallvec::{SmallVec, smallvec};
use std::borrow::Cow;

/// From this degree on, a prime of the index is split faster by another generator than by idempotents.
const OTHER_GENERATOR_DEGREE: usize = 8;
const GENERATORS_TRIED: usize = 8;

/// The order's basis as polynomials in a local generator, over Z/p^k.
struct Basis<'a> {
    degree: usize,
    /// Their coefficients without the factor `scale`, as signed words, one polynomial after another.
    numerators: Cow<'a, [u64]>,
    scale: u64,
}

impl<'a> Basis<'a> {
    /// In the polynomial's own root.
    #[inline]
    fn new(field: &'a Field, ring: &WordRing) -> Self {
        let order = &field.order;
        let reduced = || (order.basis.entries().iter()).map(|entry| ring.reduce(entry));
        Self {
            degree: order.degree,
            numerators: (field.basis_words.as_deref())
                .map_or_else(|| reduced().collect(), Cow::from),
            scale: ring.inverse(&ring.reduce(&order.denominator)).unwrap_or(1),
        }
    }

    fn polynomials(&self, ring: &WordRing) -> impl Iterator<Item = WordPoly> {
        let coefficient = |&c: &u64| ring.mul(&ring.small(c as i64), &self.scale);
        (self.numerators.chunks_exact(self.degree))
            .map(move |row| row.iter().map(coefficient).collect())
    }

    /// The values of the polynomials at a point.
    fn values_at(&self, ring: &WordRing, point: u64) -> Forms {
        let n = self.degree;
        let (mut room, mut values): (SmallVec<[i64; 16]>, Forms) = (zeros(2 * n), zeros(n));
        let (powers, sums) = room.split_at_mut(n);
        let mut power = self.scale;
        for entry in &mut *powers {
            (*entry, power) = (power as i64, ring.mul(&power, &point));
        }
        ring.evaluate_each(sums, &self.numerators, powers);
        (values.iter_mut().zip(sums)).for_each(|(value, sum)| *value = *sum as u64);
        values
    }
}

/// The image of the polynomial's root at an ideal of degree 1, unless the root has a pole there.
pub(crate) fn root_of(field: &Field, ideal: &PrimeIdeal) -> Option<u64> {
    let residues = &ideal.field;
    let terms = field.order.generator.iter().zip(&ideal.forms);
    let generator = terms.fold(0, |sum, (x, a)| {
        residues.mul_add(&residues.reduce(x), a, &sum)
    });
    let leading = residues.reduce(field.polynomial.leading());
    Some(residues.mul(&generator, &residues.inverse(&leading)?))
}

/// The ideal above a prime that holds an element, if there is just one, of degree 1 and unramified.
pub(crate) fn prime_of(field: &Field, residues: WordRing, element: &[i64]) -> Option<PrimeIdeal> {
    let (n, order) = (field.degree(), &field.order);
    if residues.reduce(&order.obstruction) == 0 || residues.reduce(&order.discriminant) == 0 {
        return None;
    }
    let basis = Basis::new(field, &residues);
    let mut g: WordPoly = smallvec![0; n];
    for (&x, row) in element.iter().zip(basis.polynomials(&residues)) {
        residues.add_multiple(&mut g, &residues.small(x), &row);
    }
    let f = poly::reduce(&residues, &field.polynomial.coefficients);
    let [constant, 1] = poly::gcd(&residues, f, poly::add_scaled(&residues, &g, 0, &[]))[..] else {
        return None;
    };
    let forms = basis.values_at(&residues, residues.neg(&constant));
    Some(PrimeIdeal::new(residues, 1, 1, forms))
}

/// The homomorphism to Z/p^k at an ideal, by Newton's iteration; `None` unless the ideal belongs to a
/// simple root.
pub(super) fn lift(field: &Field, ideal: &PrimeIdeal, ring: &WordRing) -> Option<Forms> {
    let residues = &ideal.field;
    if ideal.degree * ideal.ramification > 1 || residues.reduce(&field.order.obstruction) == 0 {
        return None;
    }
    let f = poly::reduce(ring, &field.polynomial.coefficients);
    let value_and_slope = |x: u64| {
        f.iter().rev().fold((0, 0), |(value, slope), c| {
            (
                ring.mul_add(&value, &x, c),
                ring.mul_add(&slope, &x, &value),
            )
        })
    };
    let mut root = root_of(field, ideal)?;
    let (mut value, mut slope) = value_and_slope(root);
    let mut inverse = residues.inverse(&residues.word(slope))?;
    for _ in 0..=ring.digits().ilog2() {
        root = ring.sub(&root, &ring.mul(&value, &inverse));
        (value, slope) = value_and_slope(root);
        if value == 0 {
            return Some(Basis::new(field, ring).values_at(ring, root));
        }
        inverse = ring.mul(
            &inverse,
            &ring.sub(&ring.word(2), &ring.mul(&slope, &inverse)),
        );
    }
    None
}

/// The ideals of degree 1 above a prime that does not divide the order's obstruction.
pub(crate) fn linear_primes(
    field: &Field,
    residues: WordRing,
    rng: &mut fastrand::Rng,
) -> Splitting {
    let f = poly::reduce(&residues, &field.polynomial.coefficients);
    primes_at_roots(field, residues, f, || Basis::new(field, &residues), rng)
}

/// The same at a prime that divides the obstruction, if another element gives a local basis there.
pub(super) fn linear_primes_of_index(
    field: &Field,
    residues: WordRing,
    rng: &mut fastrand::Rng,
) -> Option<Splitting> {
    let (f, basis) = other_generator(field, &residues)?;
    Some(primes_at_roots(field, residues, f, || basis, rng))
}

/// The minimal polynomial of a generator of O / pO, always the same one, and the order's basis as
/// polynomials in it.
fn other_generator(field: &Field, residues: &WordRing) -> Option<(WordPoly, Basis<'static>)> {
    let n = field.degree();
    // In a split prime's algebra, an element generates with probability near exp(-n^2 / 2p).
    if n < OTHER_GENERATOR_DEGREE || residues.modulus() < (n * n / 4) as u64 {
        return None;
    }
    let (quotient, mut rng) = (
        Quotient::new(&field.order, residues),
        fastrand::Rng::with_seed(0),
    );
    (0..GENERATORS_TRIED).find_map(|_| {
        let element: Vec<u64> = (0..n).map(|_| residues.random(&mut rng)).collect();
        let matrix = quotient.multiplication_matrix(&element);
        let (mut powers, mut power) = (Matrix::empty(n, n), quotient.basis_element(0));
        for _ in 0..n {
            let next = linear::apply(residues, &power, &matrix);
            powers.push_row(std::mem::replace(&mut power, next));
        }
        let basis = linear_inverse(residues, &powers)?;
        let lower = linear::apply(residues, &power, &basis);
        let f = lower.iter().map(|c| residues.neg(c)).chain([1]).collect();
        let basis = Basis {
            degree: n,
            numerators: basis.entries().to_vec().into(),
            scale: 1,
        };
        Some((f, basis))
    })
}

/// The ideals at the roots of a local generator's polynomial, in which `basis` writes the order's.
#[inline]
fn primes_at_roots<'a>(
    field: &Field,
    residues: WordRing,
    mut f: WordPoly,
    basis: impl FnOnce() -> Basis<'a>,
    rng: &mut fastrand::Rng,
) -> Splitting {
    let n = field.degree();
    let roots = poly_factor::roots(&residues, &f, rng);
    let mut splitting = Splitting {
        ideals: Vec::with_capacity(roots.len()),
        missing: n as u32,
    };
    if roots.is_empty() {
        return splitting;
    }
    let basis = basis();
    let ramified = residues.reduce(&field.order.discriminant) == 0;
    for root in roots {
        let ramification = if ramified {
            poly_factor::remove_factor(&residues, &mut f, &[residues.neg(&root), 1])
        } else {
            1
        };
        let forms = basis.values_at(&residues, root);
        splitting
            .ideals
            .push(PrimeIdeal::new(residues, ramification, 1, forms));
        splitting.missing -= ramification;
    }
    splitting
}

/// Adds the ideals of higher degree to the result of [`linear_primes`] or [`linear_primes_of_index`].
#[inline(never)]
pub(super) fn complete(
    field: &Field,
    residues: WordRing,
    splitting: &mut Splitting,
    rng: &mut fastrand::Rng,
) {
    let n = field.degree();
    let of_index = residues.reduce(&field.order.obstruction) == 0;
    let other = of_index
        .then(|| other_generator(field, &residues))
        .flatten();
    let (mut f, basis) = other.unwrap_or_else(|| {
        let f = poly::reduce(&residues, &field.polynomial.coefficients);
        (poly::monic(&residues, f), Basis::new(field, &residues))
    });
    for root in poly_factor::roots(&residues, &f, rng) {
        poly_factor::remove_factor(&residues, &mut f, &[residues.neg(&root), 1]);
    }
    for (g, ramification) in poly_factor::factor(&residues, f, 2, rng) {
        let degree = g.len() - 1;
        let mut forms = smallvec![0; degree * n];
        for (a, element) in basis.polynomials(&residues).enumerate() {
            for (k, coefficient) in poly::rem(&residues, element, &g).into_iter().enumerate() {
                forms[k * n + a] = coefficient;
            }
        }
        splitting.ideals.push(PrimeIdeal::new(
            residues,
            ramification,
            degree as u32,
            forms,
        ));
    }
    splitting.missing = 0;
}
