//! The p-part of the Hilbert symbol at a place above p, up to a unit.
//!
//! Let the completion have p^k roots of unity of p-power order, and let V be its multiplicative group
//! modulo p^k-th powers. By Moore's theorem, V (x) V modulo the Steinberg relations is cyclic of
//! order p^k. So once random relations leave a cyclic group, the map onto that is the symbol.

use super::LocalSymbol;
use super::unit_group::{UnitGroup, depth};
use crate::arithmetic::ring::{Ring, WordRing};
use crate::arithmetic::small_primes::small_primes;
use crate::arithmetic::{Int, Matrix};
use crate::context::Context;
use crate::k2::divider::{Divider, exact};
use crate::k2::units::SUnits;
use crate::linear::{self, Subspace};
use crate::primes::algebra::{Component, decompose};
use crate::primes::valuation::divider;
use crate::{Error, local};

/// Random relations fall short after this many for each unknown with negligible probability.
const MAX_RELATIONS_AN_UNKNOWN: usize = 500;

/// The symbols at all places whose completion has the p-th roots of unity. Then p - 1 divides the
/// ramification index.
pub(super) fn symbols(units: &SUnits, context: &mut Context) -> Result<Vec<LocalSymbol>, Error> {
    let (order, mut symbols) = (&units.field.order, Vec::new());
    let primes = small_primes().iter();
    for entry in primes.take_while(|entry| entry.prime <= order.degree as u64 + 1) {
        if entry.prime > 2 && entry.field.reduce(&order.discriminant) != 0 {
            continue;
        }
        for component in decompose(order, &entry.field, context)? {
            let (_, level) = local::place(order, entry.prime, &component, context)?;
            if level > 0 {
                symbols.push(symbol(units, entry.prime, &component, level, context)?);
            }
        }
    }
    Ok(symbols)
}

fn symbol(
    units: &SUnits,
    p: u64,
    component: &Component<u64>,
    level: u32,
    context: &mut Context,
) -> Result<LocalSymbol, Error> {
    // A random element may have a valuation up to the depth, and keeps as many digits again.
    let depth = depth(p, component, level);
    let digits = (2 * depth + 1).div_ceil(component.ramification) + 1;
    let modulo = |digits| {
        WordRing::try_new(&Int::from(p), digits)
            .ok_or(Error::TooLarge("a completion has too many roots of unity"))
    };
    let (ring, scalars) = (modulo(digits)?, modulo(level)?);
    let order = &units.field.order;
    let matrix = &divider(order, &WordRing::field(p), component.forms.clone());
    let divider = Divider { prime: p, matrix };
    let group = UnitGroup::new(order, (&ring, scalars), (component, &divider), context)?;
    let images = units.residues((&scalars, group.rank()), &|seed| {
        let (valuation, unit) = divider.split(exact(&seed.coordinates));
        group.of_unit(valuation, &ring.reduce_all(&unit))
    })?;
    Ok(LocalSymbol {
        scalars,
        images,
        form: steinberg_form(&group, &scalars, depth, context)?,
    })
}

/// The antisymmetric form on V that vanishes on x (x) -x and x (x) (1 - x). Its unknowns are the
/// entries on and below the diagonal.
fn steinberg_form(
    group: &UnitGroup,
    scalars: &WordRing,
    depth: u32,
    context: &mut Context,
) -> Result<Matrix<u64>, Error> {
    let (quotient, rank) = (group.quotient(), group.rank());
    let (ring, unknowns) = (quotient.ring, rank * (rank + 1) / 2);
    let mut relations = Matrix::empty(unknowns, unknowns);
    for turn in 0..MAX_RELATIONS_AN_UNKNOWN * unknowns {
        context.check()?;
        let random: Vec<u64> = (0..quotient.degree)
            .map(|_| ring.random(&mut context.rng))
            .collect();
        let shift = quotient.pow(
            &group.uniformiser,
            &Int::from(turn as u64 % u64::from(depth + 1)),
        );
        let x = quotient.multiply(&random, &shift);
        let mut y: Vec<u64> = x.iter().map(|c| ring.neg(c)).collect();
        y[0] = ring.add(&y[0], &u64::from(context.rng.u8(..4) > 0));
        let (Some(x), Some(y)) = (group.coordinates(x, depth)?, group.coordinates(y, depth)?)
        else {
            continue;
        };
        let pairs = (0..rank).flat_map(|i| (0..=i).map(move |j| (i, j)));
        relations.push_row(pairs.map(|(i, j)| match i == j {
            true => scalars.mul(&x[i], &y[i]),
            false => scalars.sub(&scalars.mul(&x[i], &y[j]), &scalars.mul(&x[j], &y[i])),
        }));
        let pivots = linear::echelon(scalars, &mut relations);
        relations.truncate(pivots.len());
        if pivots.len() + 1 == unknowns {
            let solution = Subspace::kernel_of_echelon(scalars, &relations, &pivots).basis;
            return Ok(Matrix::from_fn(rank, rank, |i, j| match i >= j {
                true => solution[(0, i * (i + 1) / 2 + j)],
                false => scalars.neg(&solution[(0, j * (j + 1) / 2 + i)]),
            }));
        }
    }
    Err(Error::Unproved("a Hilbert symbol was not found"))
}
