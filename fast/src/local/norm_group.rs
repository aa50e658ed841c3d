//! The group H of local norms with their power of p removed, a closed subgroup of the units of Z_p.
//! It gives the degree of a place, its kind, and by class field theory its p-power roots of unity.

use super::{Completion, is_negative, lift_idempotent};
use crate::arithmetic::Int;
use crate::arithmetic::ring::{Ring, WordRing, with_adic_ring};
use crate::context::Context;
use crate::linear::smith;
use crate::linear::{self, Subspace};
use crate::order::{Order, Quotient};
use crate::primes::algebra::Component;
use crate::{Error, Place, PlaceKind};

/// What is known of H from some of its generators.
#[derive(Clone, Copy)]
pub(super) struct NormGroup {
    /// The least valuation of a logarithm, among the generators of sign 1 and among those of sign -1.
    /// For odd p all count as of sign 1.
    least_logarithm: [u32; 2],
    /// The largest valuation of a logarithm among the generators of sign -1.
    largest_negative: u32,
    /// The largest k with H inside 1 + p^k Z_p: the completion has exactly p^k p-power roots of unity.
    pub(super) level: u32,
}

impl NormGroup {
    pub(super) fn new(
        order: &Order,
        p: u64,
        component: &Component<u64>,
        context: &Context,
    ) -> Result<Self, Error> {
        let e = u64::from(component.ramification);
        // A tame extension has all principal units as norms. It has no p-th root of unity unless p - 1 divides e.
        if p == 2 && e % 2 == 1 {
            return Ok(Self {
                least_logarithm: [2, 2],
                largest_negative: u32::MAX,
                level: 1,
            });
        }
        if e % p != 0 && e % (p - 1) != 0 {
            return Ok(Self {
                least_logarithm: [1, u32::MAX],
                largest_negative: 0,
                level: 0,
            });
        }
        // H holds the powers of Z_p^* by the local degree, which bounds every least valuation by
        // v(e f) + 2. The norm of a uniformiser costs f digits.
        let digits = Int::from(u64::from(component.local_degree())).valuation(&p.into())
            + 4
            + component.degree();
        with_adic_ring!(p, digits, |ring| Self::generate(
            &Quotient::new(order, ring),
            p,
            component,
            context
        ))
    }

    /// Modulo p-th powers and roots of unity of order prime to p, the multiplicative group is generated
    /// by a uniformiser t and the 1 + b t^i, for b in a basis of the residue field and i <= p e / (p - 1).
    fn generate<R: Ring>(
        quotient: &Quotient<R>,
        p: u64,
        component: &Component<u64>,
        context: &Context,
    ) -> Result<Self, Error> {
        let ring = quotient.ring;
        let completion = Completion::new(
            quotient,
            &lift_idempotent(quotient, ring.words(&component.idempotent), context)?,
        );
        // As e > 1, some generator of the prime other than p has valuation 1.
        let ideal = Subspace::kernel_of_echelon(
            &WordRing::field(p),
            &component.forms,
            &component.residue_basis,
        );
        let uniformiser = ideal
            .basis
            .iter_rows()
            .map(|generator| completion.matrix(&ring.words(generator)))
            .find_map(|matrix| {
                let (valuation, unit) = smith::determinant(ring, matrix.clone())?;
                (valuation == component.degree()).then_some((matrix, unit))
            });
        let (uniformiser, norm) =
            uniformiser.ok_or(Error::Unproved("a prime ideal has no uniformiser"))?;
        let e = u64::from(component.ramification);
        // Norms of units are e-th powers modulo p.
        let mut group = Self {
            least_logarithm: [u32::MAX; 2],
            largest_negative: 0,
            level: if e % (p - 1) == 0 { u32::MAX } else { 0 },
        };
        group.include(ring, p, &norm);
        if e % p != 0 {
            group.include(ring, p, &ring.small(1 + p as i64));
            return Ok(group);
        }
        for &index in &component.residue_basis {
            let mut term = completion.matrix(&quotient.basis_element(index));
            for _ in 0..p * e / (p - 1) {
                if p == 2 && group.degree_valuation() == 2 && group.kind() == PlaceKind::Exceptional
                {
                    // H is already all of Z_2^*.
                    return Ok(group);
                }
                context.check()?;
                term = linear::product(ring, &term, &uniformiser);
                let mut unit = term.clone();
                (0..unit.rows()).for_each(|i| unit[(i, i)] = ring.add(&unit[(i, i)], &ring.one()));
                let (_, norm) = smith::determinant(ring, unit)
                    .ok_or(Error::Unproved("a principal unit has norm 0"))?;
                group.include(ring, p, &norm);
            }
        }
        Ok(group)
    }

    fn include<R: Ring>(&mut self, ring: &R, p: u64, norm: &R::Element) {
        let distance = |x: &R::Element| ring.valuation(&ring.sub(x, &ring.one()));
        let negative = p == 2 && is_negative(ring, norm);
        let logarithm = distance(&if negative {
            ring.neg(norm)
        } else {
            ring.pow(norm, p - 1)
        });
        let least = &mut self.least_logarithm[usize::from(negative)];
        *least = logarithm.min(*least);
        if negative {
            self.largest_negative = self.largest_negative.max(logarithm);
        }
        self.level = self.level.min(distance(norm));
    }

    fn degree_valuation(&self) -> u32 {
        self.least_logarithm[0].min(self.least_logarithm[1])
    }

    /// For p = 2. Without -1, the sign must be the parity of the logarithmic valuation throughout.
    fn kind(&self) -> PlaceKind {
        let [positive, negative] = self.least_logarithm;
        if negative == u32::MAX {
            PlaceKind::Unsigned
        } else if negative < positive && self.largest_negative == negative {
            PlaceKind::Signed
        } else {
            PlaceKind::Exceptional
        }
    }
}

/// A place above l, and the exponent of l in its number of roots of unity.
pub(crate) fn place(
    order: &Order,
    ell: u64,
    component: &Component<u64>,
    context: &Context,
) -> Result<(Place, u32), Error> {
    let group = NormGroup::new(order, ell, component, context)?;
    let kind = (ell == 2).then(|| group.kind());
    Ok((
        place_from(
            ell,
            component.ramification,
            component.degree(),
            group.degree_valuation(),
            kind,
        ),
        group.level,
    ))
}

/// The place with this ramification index, residue degree, degree and kind.
#[inline]
pub(crate) fn place_from(
    ell: u64,
    e: u32,
    f: u32,
    degree_valuation: u32,
    kind: Option<PlaceKind>,
) -> Place {
    // The degree of the place is the logarithmic residue degree times that of l, which is 4 or l.
    let mut prime_to_ell = u64::from(f);
    while prime_to_ell % ell == 0 {
        prime_to_ell /= ell;
    }
    let log_residue_degree =
        (prime_to_ell * ell.pow(degree_valuation - if ell == 2 { 2 } else { 1 })) as u32;
    Place {
        ramification_index: e,
        residue_degree: f,
        log_ramification_index: e * f / log_residue_degree,
        log_residue_degree,
        degree_valuation,
        kind,
    }
}
