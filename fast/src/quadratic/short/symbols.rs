//! Legendre symbols from the tables of square roots, for the rank test at 2.

use super::primes::Ideal;
use crate::arithmetic::Int;
use crate::arithmetic::ring::Ring;
use crate::check::QuadraticElement;
use crate::s_units::Symbol;

/// The symbols of an element at some ideals above odd primes.
#[inline]
pub(super) fn symbols(
    ideals: &[Ideal],
    element: &QuadraticElement,
) -> impl Iterator<Item = Symbol> {
    // (z + y w) / d has the symbols of z d + y d w. Products below 2^50 take one reduction.
    let short = match (&element.z, &element.d) {
        (&Int::Small(z), &Int::Small(d)) if z.unsigned_abs() | d.unsigned_abs() < 1 << 25 => {
            Some((z * d, i64::from(element.y) * d))
        }
        _ => None,
    };
    ideals.iter().map(move |ideal| {
        let (field, root) = (&ideal.entry.field, ideal.roots[0]);
        let residue = match short {
            Some((zd, yd)) => {
                field.word((zd - yd * root as i64 + (field.modulus() << 51) as i64) as u64)
            }
            None => long_residue(element, ideal),
        };
        let negative = ideal.residues[residue as usize].root == 0;
        (residue != 0).then_some(negative)
    })
}

#[cold]
#[inline(never)]
fn long_residue(element: &QuadraticElement, ideal: &Ideal) -> u64 {
    let (field, root) = (&ideal.entry.field, ideal.roots[0]);
    let numerator = field.sub(&field.reduce(&element.z), &(u64::from(element.y) * root));
    field.mul(&numerator, &field.reduce(&element.d))
}
