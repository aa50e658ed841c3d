//! The places above l of a quadratic field whose roots of unity are 1 and -1.

use crate::arithmetic::Int;
use crate::arithmetic::jacobi::jacobi;
use crate::arithmetic::ring::{Ring, WordRing};
use crate::local::place_from;
use crate::{Place, PlaceKind};
use malachite::Natural;

fn residue(discriminant: &Int, modulus: u64) -> u64 {
    WordRing::field(modulus).reduce(discriminant)
}

/// The places above l.
pub(super) fn places(discriminant: &Int, ell: u64) -> Vec<Place> {
    use PlaceKind::{Exceptional, Signed, Unsigned};
    if ell != 2 {
        // The completion is tame, so its norms hold all principal units.
        let place = |e, f| place_from(ell, e, f, 1, None);
        return match jacobi(residue(discriminant, ell), ell) {
            0 => vec![place(2, 1)],
            1 => vec![place(1, 1); 2],
            _ => vec![place(1, 2)],
        };
    }
    let place = |e, f, degree_valuation, kind| place_from(2, e, f, degree_valuation, Some(kind));
    let low = residue(discriminant, 64);
    // For D = 4 d, the norms -d and 1 - d and the squares generate the norms' odd parts.
    match (low % 8, low / 4) {
        (1, _) => vec![place(1, 1, 2, Exceptional); 2],
        (5, _) => vec![place(1, 2, 2, Exceptional)],
        (_, 7 | 15) => vec![place(2, 1, 2, Unsigned)],
        (_, 2) => vec![place(2, 1, 3, Exceptional)],
        (_, 14) => vec![place(2, 1, 2, Signed)],
        _ => vec![place(2, 1, 2, Exceptional)],
    }
}

/// The index of the wild kernel, from the dyadic places.
pub(super) fn wild_kernel_index(discriminant: &Int, places: &[Place]) -> Natural {
    let holds_i = places[0].kind == Some(PlaceKind::Unsigned);
    let twos = super::signature(discriminant).0 + places.len() + usize::from(holds_i) - 1;
    // The completion at 3 holds the cube roots of unity when D is -3 times a square there.
    let threes: u32 = if residue(discriminant, 9) == 6 { 3 } else { 1 };
    (threes << twos).into()
}
