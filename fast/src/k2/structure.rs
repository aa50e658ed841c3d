//! The tame and wild kernels inside the group of symbols, one prime l at a time.

use super::local::{LocalSymbol, tame_symbols, wild_symbols};
use super::presentation::Presentation;
use super::prime_set::norm;
use super::sylow::{Factor, Sylow};
use super::units::SUnits;
use crate::arithmetic::Int;
use crate::arithmetic::factor::{factor, factor_word};
use crate::arithmetic::ring::{Ring, with_ring};
use crate::context::Context;
use crate::{Error, Group};
use malachite::Natural;
use malachite::base::num::arithmetic::traits::{DivMod, Pow};
use malachite::base::num::basic::traits::One;

/// The l-part of one kernel.
pub(super) struct Part {
    pub(super) ell: u64,
    /// By increasing order.
    pub(super) factors: Vec<Factor>,
}

impl Part {
    /// The exponent of l in its order.
    pub(super) fn size(&self) -> u32 {
        self.factors.iter().map(|factor| factor.exponent).sum()
    }
}

/// The parts of both kernels that are not trivial.
#[derive(Default)]
pub(super) struct Structure {
    pub(super) tame: Vec<Part>,
    pub(super) wild: Vec<Part>,
}

/// The order of the presentation over that of the residue fields' groups. `None` if that is no whole
/// number.
pub(super) fn tame_order(units: &SUnits, presentation: &Presentation) -> Option<Natural> {
    let residues = units.primes.iter().map(|p| Natural::from(norm(p) - 1));
    let (quotient, rest) = presentation.order().div_mod(residues.product::<Natural>());
    (rest == 0u32).then_some(quotient)
}

impl Structure {
    /// `None` if the tame symbols are not onto, which proves that the symbols on S do not generate.
    pub(super) fn new(
        units: &SUnits,
        presentation: &Presentation,
        context: &mut Context,
    ) -> Result<Option<Self>, Error> {
        let Some(tame_order) = tame_order(units, presentation) else {
            return Ok(None);
        };
        let residues = units.primes.iter().map(|prime| norm(prime) - 1);
        let mut primes: Vec<u64> = residues.flat_map(factor_word).map(|f| f.0).collect();
        for (prime, _) in factor(&tame_order, context)? {
            let word = i64::try_from(&prime)
                .map_err(|_| Error::TooLarge("its tame kernel has a prime factor above 2^63"))?;
            primes.push(word as u64);
        }
        primes.sort_unstable();
        primes.dedup();
        let kept = &presentation.reduced.kept;
        let symbols = LocalSymbols::new(units, kept, tame_order != 1u32, context)?;
        let (mut structure, order) = (Self::default(), Int::from(presentation.order()));
        for ell in primes {
            context.check()?;
            let size = order.valuation(&ell.into());
            let Some([tame, wild]) = symbols.parts(ell, size, &presentation.pivots)? else {
                return Ok(None);
            };
            structure.tame.extend((tame.size() > 0).then_some(tame));
            structure.wild.extend((wild.size() > 0).then_some(wild));
        }
        Ok(Some(structure))
    }
}

/// The local symbols, with the pair of basis elements that each generator stands for.
pub(super) struct LocalSymbols {
    tame: Vec<LocalSymbol>,
    wild: Vec<LocalSymbol>,
    pairs: Vec<(usize, usize)>,
}

impl LocalSymbols {
    /// On the generators that are `kept`. Without `wild`, the tame kernel must be trivial.
    pub(super) fn new(
        units: &SUnits,
        kept: &[u32],
        wild: bool,
        context: &mut Context,
    ) -> Result<Self, Error> {
        let pairs = units.wedge().pairs();
        Ok(Self {
            tame: tame_symbols(units, context)?,
            wild: match wild {
                true => wild_symbols(units, context)?,
                false => Vec::new(),
            },
            pairs: kept.iter().map(|&column| pairs[column as usize]).collect(),
        })
    }

    /// The l-parts of the tame and the wild kernel, in the group that a triangular matrix presents,
    /// whose order has l^`size` in it. `None` if the tame symbols are not onto.
    pub(super) fn parts(
        &self,
        ell: u64,
        size: u32,
        pivots: &[Vec<Int>],
    ) -> Result<Option<[Part; 2]>, Error> {
        let largest = self.tame.iter().chain(&self.wild);
        let largest = largest.map(|symbol| digits(symbol, ell)).max();
        with_ring!(&ell.into(), size.max(largest.unwrap_or(0)) + 1, |ring| {
            self.cut(Sylow::new(ring, pivots), ell)
        })
    }

    fn cut<R: Ring>(&self, mut group: Sylow<R>, ell: u64) -> Result<Option<[Part; 2]>, Error> {
        let restrict = |group: &mut Sylow<R>, symbol: &LocalSymbol| match digits(symbol, ell) {
            0 => Ok::<_, Error>(true),
            digits => Ok(group.restrict(digits, |j| symbol.value(self.pairs[j]))? == digits),
        };
        let part = |group: &Sylow<R>| {
            let factors = (!group.is_trivial()).then(|| group.factors());
            let factors = factors.transpose()?.unwrap_or_default();
            Ok::<_, Error>(Part { ell, factors })
        };
        for symbol in &self.tame {
            if !restrict(&mut group, symbol)? {
                return Ok(None);
            }
        }
        let tame = part(&group)?;
        if !group.is_trivial() {
            for symbol in &self.wild {
                restrict(&mut group, symbol)?;
            }
        }
        Ok(Some([tame, part(&group)?]))
    }
}

/// The exponent of l in the order of a symbol's group.
fn digits(symbol: &LocalSymbol, ell: u64) -> u32 {
    Int::from(symbol.order()).valuation(&ell.into())
}

/// The number of cyclic factors of a kernel.
pub(super) fn rank(parts: &[Part]) -> usize {
    parts
        .iter()
        .map(|part| part.factors.len())
        .max()
        .unwrap_or(0)
}

/// The orders of the cyclic factors. The largest factors of all parts go together, and so on down.
pub(super) fn orders(parts: &[Part]) -> Group {
    let mut orders = vec![Natural::ONE; rank(parts)];
    for part in parts {
        for (order, factor) in orders.iter_mut().rev().zip(part.factors.iter().rev()) {
            *order *= Natural::from(part.ell).pow(factor.exponent.into());
        }
    }
    orders
}
