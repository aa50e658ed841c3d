//! The symbols that cut out the two kernels: tame ones at S, signs, and Hilbert symbols.

mod hilbert;
mod tame;
mod unit_group;

use super::prime_set::norm;
use super::units::{Residues, SUnits};
use crate::Error;
use crate::arithmetic::Matrix;
use crate::arithmetic::ring::{Ring, WordRing};
use crate::context::Context;

/// A homomorphism from K_2(F) onto a cyclic group, as a bilinear form in the images of the basis of
/// the S-units under a homomorphism.
pub(super) struct LocalSymbol {
    scalars: WordRing,
    images: Vec<Residues>,
    form: Matrix<u64>,
}

impl LocalSymbol {
    /// The order of the cyclic group.
    pub(super) fn order(&self) -> u64 {
        self.scalars.modulus()
    }

    /// The value on {g_i, g_j}.
    pub(super) fn value(&self, (i, j): (usize, usize)) -> u64 {
        let (scalars, right) = (&self.scalars, &self.images[j]);
        let terms = self.images[i].iter().zip(self.form.iter_rows());
        terms.fold(0, |sum, (x, row)| {
            scalars.mul_add(x, &scalars.dot(row, right), &sum)
        })
    }
}

/// The tame symbols at S, from the largest prime down, which keeps generators of their kernel short.
pub(super) fn tame_symbols(
    units: &SUnits,
    context: &mut Context,
) -> Result<Vec<LocalSymbol>, Error> {
    let primes = units.primes.iter().enumerate().rev();
    let nontrivial = primes.filter(|(_, prime)| norm(prime) > 2);
    nontrivial
        .map(|(number, _)| tame::symbol(units, number, context))
        .collect()
}

/// The sign symbols of the real places, and the p-part of the Hilbert symbol at each place above p.
pub(super) fn wild_symbols(
    units: &SUnits,
    context: &mut Context,
) -> Result<Vec<LocalSymbol>, Error> {
    let mut symbols = hilbert::symbols(units, context)?;
    let scalars = WordRing::field(2);
    for place in 0..units.field.signature().0 {
        let images = units.residues((&scalars, 1), &|seed| {
            Ok(Residues::from_elem(seed.signs >> place & 1, 1))
        })?;
        symbols.push(LocalSymbol {
            scalars,
            images,
            form: Matrix::filled(1, 1, 1),
        });
    }
    Ok(symbols)
}
