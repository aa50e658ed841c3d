//! The integers of a completion, modulo p^k, as a factor of O / p^k O.

use crate::Error;
use crate::arithmetic::ring::Ring;
use crate::arithmetic::{Matrix, filled};
use crate::context::Context;
use crate::linear::{self, smith};
use crate::order::Quotient;

/// The idempotent that is congruent to a given one modulo a lower power of p.
pub(crate) fn lift_idempotent<R: Ring>(
    quotient: &Quotient<R>,
    mut e: Vec<R::Element>,
    context: &Context,
) -> Result<Vec<R::Element>, Error> {
    let ring = quotient.ring;
    let (minus_two, three, n) = (ring.small(-2), ring.small(3), quotient.degree);
    let mut room = filled(n * (n + 1), ring.zero());
    let (square, matrix) = room.split_at_mut(n);
    // Each step e -> 3 e^2 - 2 e^3 doubles the digits to which e^2 = e.
    for _ in 0..=u32::BITS {
        context.check()?;
        ring.combine(matrix, &e, quotient.table.entries());
        ring.combine(square, &e, matrix);
        if *square == e {
            return Ok(e);
        }
        ring.combine(&mut e, square, matrix);
        e.iter_mut().zip(&*square).for_each(|(cube, square)| {
            *cube = ring.mul_add(&minus_two, cube, &ring.mul(&three, square))
        });
    }
    Err(Error::Unproved("an idempotent does not lift"))
}

/// At least a quarter of the integers of a completion generate them, so this many tries do not all fail.
const GENERATOR_TRIES: usize = 400;

/// A monic polynomial, and a matrix of coordinates on the powers of its root.
type PowerBasis<E> = (Vec<E>, Matrix<E>);

/// Writes the factor of rank `size` that an exact idempotent cuts out as Z_p[t]. It gives the minimal
/// polynomial of t, and in row a the image of w_a.
pub(super) fn power_basis<R: Ring>(
    quotient: &Quotient<R>,
    idempotent: &[R::Element],
    size: usize,
    context: &Context,
) -> Result<PowerBasis<R::Element>, Error> {
    let (ring, n) = (quotient.ring, quotient.degree);
    let projection = quotient.multiplication_matrix(idempotent);
    let mut rng = fastrand::Rng::with_seed(0);
    for attempt in 0..GENERATOR_TRIES {
        context.check()?;
        let generator = match attempt + 1 {
            index if index < n.min(4) => quotient.basis_element(index),
            _ => (0..n).map(|_| ring.random(&mut rng)).collect(),
        };
        let matrix = quotient.multiplication_matrix(&generator);
        // The columns are the powers of t up to t^size, and then the images of the basis.
        let mut system = Matrix::filled(n, size + 1 + n, ring.zero());
        let mut power = idempotent.to_vec();
        for exponent in 0..=size {
            (0..n).for_each(|k| system[(k, exponent)] = power[k].clone());
            power = linear::apply(ring, &power, &matrix);
        }
        for (a, image) in projection.iter_rows().enumerate() {
            (0..n).for_each(|k| system[(k, size + 1 + a)] = image[k].clone());
        }
        if linear::echelon(ring, &mut system).into_iter().eq(0..size) {
            let lower = (0..size).map(|k| ring.neg(&system[(k, size)]));
            let images = Matrix::from_fn(n, size, |a, k| system[(k, size + 1 + a)].clone());
            return Ok((lower.chain([ring.one()]).collect(), images));
        }
    }
    Err(Error::Unproved("a completion has no generator"))
}

/// How the order acts on one completion.
pub(crate) struct Completion<'a, R: Ring> {
    ring: &'a R,
    /// The degree over Q_p.
    size: usize,
    /// Row a is the matrix of w_a.
    matrices: Matrix<R::Element>,
}

impl<'a, R: Ring> Completion<'a, R> {
    /// The factor cut out by an exact idempotent.
    pub(crate) fn new(quotient: &Quotient<'a, R>, idempotent: &[R::Element]) -> Self {
        let (ring, n) = (quotient.ring, quotient.degree);
        // In an echelon basis, the coordinates of a vector are its entries at the pivots.
        let mut basis = quotient.multiplication_matrix(idempotent);
        let pivots = linear::echelon(ring, &mut basis);
        let size = pivots.len();
        let mut matrices = Matrix::filled(n, size * size, ring.zero());
        let mut product = filled(n, ring.zero());
        for (a, products) in quotient.table.iter_rows().enumerate() {
            for i in 0..size {
                ring.combine(&mut product, basis.row(i), products);
                (matrices.row_mut(a)[i * size..].iter_mut().zip(&pivots))
                    .for_each(|(entry, &pivot)| entry.clone_from(&product[pivot]));
            }
        }
        Self {
            ring,
            size,
            matrices,
        }
    }

    /// The matrix of multiplication by an element.
    #[inline]
    pub(crate) fn matrix(&self, element: &[R::Element]) -> Matrix<R::Element> {
        linear::combine(self.ring, element, &self.matrices, self.size)
    }

    /// The local norm without its power p^v, right modulo p^(k - v). The caller has set aside `loss`
    /// digits for that, and it is an error if they are too few.
    #[inline]
    pub(crate) fn unit_norm(&self, element: &[R::Element], loss: u32) -> Result<R::Element, Error> {
        let norm = smith::determinant(self.ring, self.matrix(element));
        norm.filter(|(valuation, _)| *valuation <= loss)
            .map(|(_, unit)| unit)
            .ok_or(Error::Unproved(
                "a local norm loses more digits than were allowed for",
            ))
    }
}
