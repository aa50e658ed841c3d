//! Prime decomposition at any prime, by splitting O / pO into local rings.

use crate::Error;
use crate::arithmetic::ring::Ring;
use crate::arithmetic::{Int, Matrix};
use crate::context::Context;
use crate::linear::{self, Indices, Subspace};
use crate::order::{Order, Quotient};

/// The local factor of O / pO at one prime ideal.
pub(crate) struct Component<E> {
    /// The element that is 1 in this factor and 0 in the others.
    pub(crate) idempotent: Vec<E>,
    /// Linear forms in reduced echelon form, whose common kernel is the prime ideal.
    pub(crate) forms: Matrix<E>,
    /// Their pivots: these basis elements give a basis of the residue field.
    pub(crate) residue_basis: Indices,
    pub(crate) ramification: u32,
}

impl<E> Component<E> {
    /// The residue degree.
    pub(crate) fn degree(&self) -> u32 {
        self.forms.rows() as u32
    }

    /// The degree of the completion over Q_p.
    pub(crate) fn local_degree(&self) -> u32 {
        self.degree() * self.ramification
    }
}

/// The components over the field F_p, by increasing residue degree.
pub(crate) fn decompose<R: Ring>(
    order: &Order,
    field: &R,
    context: &mut Context,
) -> Result<Vec<Component<R::Element>>, Error> {
    let quotient = Quotient::new(order, field);
    let frobenius = quotient.frobenius(context)?;
    let mut idempotents = primitive_idempotents(&quotient, &frobenius, context)?;
    let ramified = field.is_zero(&field.reduce(&order.discriminant));
    if !ramified && let [one] = &mut idempotents[..] {
        // The prime is inert.
        return Ok(vec![Component {
            idempotent: std::mem::take(one),
            forms: Matrix::diagonal(order.degree, field.zero(), &field.one()),
            residue_basis: linear::first_indices(order.degree),
            ramification: 1,
        }]);
    }
    let stable = ramified.then(|| quotient.stable_power(frobenius));
    let component = |idempotent: Vec<R::Element>| {
        // An element lies in the prime ideal when its projection to the factor is nilpotent.
        let projection = quotient.multiplication_matrix(&idempotent);
        let mut forms = match &stable {
            Some(stable) => linear::product(field, &projection, stable).transposed(),
            None => projection.transposed(),
        };
        let residue_basis = linear::echelon(field, &mut forms);
        forms.truncate(residue_basis.len());
        let local_degree = if ramified {
            linear::echelon(field, &mut { projection }).len()
        } else {
            forms.rows()
        };
        Component {
            idempotent,
            ramification: (local_degree / forms.rows()) as u32,
            forms,
            residue_basis,
        }
    };
    let mut components: Vec<_> = idempotents.into_iter().map(component).collect();
    components.sort_by_key(|component| (component.degree(), component.ramification));
    Ok(components)
}

/// Berlekamp's method: Frobenius fixes one copy of F_p in each local factor, so its fixed space
/// counts the factors, and the quadratic character of a fixed element tells some apart.
fn primitive_idempotents<R: Ring>(
    quotient: &Quotient<R>,
    frobenius: &Matrix<R::Element>,
    context: &mut Context,
) -> Result<Vec<Vec<R::Element>>, Error> {
    let field = quotient.ring;
    let mut moved = frobenius.transposed();
    for i in 0..quotient.degree {
        moved[(i, i)] = field.sub(&moved[(i, i)], &field.one());
    }
    let fixed = Subspace::kernel(field, moved);
    let half = field.inverse(&field.small(2));
    let mut idempotents = vec![quotient.basis_element(0)];
    let mut turn = 0;
    while idempotents.len() < fixed.dimension() {
        context.check()?;
        turn += 1;
        let splitter: Vec<_> = if let Some(half) = &half {
            let weights: Vec<_> = (0..fixed.dimension())
                .map(|_| field.random(&mut context.rng))
                .collect();
            let exponent = (&field.prime() - &Int::ONE).div_exact(&Int::Small(2));
            let sign = quotient.pow(&linear::apply(field, &weights, &fixed.basis), &exponent);
            quotient
                .multiply(&sign, &sign)
                .iter()
                .zip(&sign)
                .map(|(a, b)| field.mul(half, &field.add(a, b)))
                .collect()
        } else {
            // Over F_2 the fixed elements are idempotent already, and a basis separates the factors.
            fixed.basis.row(turn % fixed.dimension()).to_vec()
        };
        let splitter = quotient.multiplication_matrix(&splitter);
        for i in 0..idempotents.len() {
            let part = linear::apply(field, &idempotents[i], &splitter);
            if part != idempotents[i] && part.iter().any(|x| !field.is_zero(x)) {
                field.add_multiple(&mut idempotents[i], &field.small(-1), &part);
                idempotents.push(part);
            }
        }
    }
    Ok(idempotents)
}
