//! The tame symbol (-1)^(v(a) v(b)) a^v(b) / b^v(a), through discrete logarithms in the residue field.

use super::LocalSymbol;
use crate::Error;
use crate::arithmetic::Matrix;
use crate::arithmetic::ring::{Ring, WordRing};
use crate::context::Context;
use crate::k2::divider::{Divider, exact};
use crate::k2::prime_set::norm;
use crate::k2::units::SUnits;
use crate::primes::ResidueLogarithms;
use smallvec::{SmallVec, smallvec};

/// The symbol at the prime of S with this number. An element's image is its valuation and the
/// logarithm of its unit part.
pub(super) fn symbol(
    units: &SUnits,
    number: usize,
    context: &mut Context,
) -> Result<LocalSymbol, Error> {
    let prime = &units.primes[number];
    let (order, field) = (norm(prime) - 1, &prime.field);
    let scalars = WordRing::field(order);
    let logarithms = ResidueLogarithms::new(&units.field.order, prime, context)?;
    let images = units.residues((&scalars, 2), &|seed| {
        if seed.valuations.iter().all(|v| usize::from(v.0) != number) {
            return Ok(smallvec![0, logarithms.of(&seed.coordinates)]);
        }
        let (valuation, unit) = Divider::new(units.field, prime).split(exact(&seed.coordinates));
        let unit: SmallVec<[i64; 8]> = unit.iter().map(|x| field.reduce(x) as i64).collect();
        Ok(smallvec![
            scalars.word(valuation.into()),
            logarithms.of(&unit)
        ])
    })?;
    let minus_one = if order % 2 == 0 { order / 2 } else { 0 };
    let form = Matrix::from_fn(2, 2, |i, j| [[minus_one, order - 1], [1, 0]][i][j]);
    Ok(LocalSymbol {
        scalars,
        images,
        form,
    })
}
