//! The base T: the first primes, a proved basis of their units, and many small units with their
//! exponents in that basis.

use super::measure::{Coordinates, Measure};
use super::norm;
use super::residue_field::{Product, weight};
use crate::arithmetic::Int;
use crate::arithmetic::ring::{Ring, WordRing};
use crate::arithmetic::sorting::sort_by;
use crate::context::Context;
use crate::k2::prime_set::PrimeSet;
use crate::k2::relations::{Element, Exponents};
use crate::k2::subject::Subject;
use crate::k2::units::SUnits;
use crate::order::Field;
use crate::primes::{PrimeIdeal, PrimeTable};
use crate::{Error, parallel};
use rustc_hash::FxHashSet;
use smallvec::smallvec;

/// T has this many primes, and [`PRIMES_A_LOGARITHM`] times the logarithm of the discriminant more.
const FIRST_PRIMES: f64 = 8.0;
const PRIMES_A_LOGARITHM: f64 = 2.0;
const MAX_PRIMES: usize = 64;

/// The units wanted at each level, in roots of the norm that they must serve and beyond those. So many
/// times that number of elements may be tried for them.
const UNITS_A_ROOT: f64 = 0.7;
const LEAST_UNITS: f64 = 24.0;
const TRIALS_A_UNIT: usize = 16;

/// The shortest units of each level, from which the basis is made and residue fields are generated.
const SEEDS_A_LEVEL: usize = 12;
const WITNESSES_A_LEVEL: usize = 3;

/// A small T-unit.
pub(super) struct Unit {
    pub(super) coordinates: Coordinates,
    /// A bound for its length.
    pub(super) length: f64,
    /// Number 0 is the exponent of the root of unity.
    pub(super) exponents: Exponents,
}

/// The set T with its units.
pub(super) struct Base {
    /// All the primes up to some norm.
    pub(super) primes: Vec<PrimeIdeal>,
    /// Level k has units that need the first k primes and no fewer, by increasing length.
    pub(super) levels: Vec<Vec<Unit>>,
    /// The largest weight of a unit.
    pub(super) weight: u64,
    /// The number of roots of unity, and of the elements of the basis that are units of the field.
    pub(super) roots_of_unity: u64,
    pub(super) first_columns: usize,
    /// The primes up to this norm generate the class group.
    pub(super) class_bound: u64,
    /// The basis after the root of unity, as products of powers of the seeds.
    basis: Vec<Vec<(usize, Int)>>,
    seeds: Vec<Coordinates>,
}

impl Base {
    /// With enough units for collisions modulo primes of about the norm `typical`.
    pub(super) fn new(
        subject: &Subject,
        measure: &Measure,
        (typical, class_group_bound): (u64, u64),
        effort: f64,
        context: &mut Context,
    ) -> Result<Self, Error> {
        let field = subject.field;
        let mut table = PrimeTable::new(field, []);
        let mut count = (FIRST_PRIMES + PRIMES_A_LOGARITHM * field.log_discriminant) as usize;
        // The search finds each unit with all its products by roots of unity, up to sign.
        let least = LEAST_UNITS * (subject.roots_of_unity / 2) as f64;
        let mut wanted = effort * (least + UNITS_A_ROOT * (typical as f64).sqrt());
        // Only a set that generates the class group will do, and only with enough units.
        for _ in 0..4 {
            let set = PrimeSet::new(&mut table, count.min(MAX_PRIMES), context)?;
            let search = |(): &mut (), level, context: &mut Context| {
                units_of(level, &set, wanted, measure, context)
            };
            let levels = parallel::map(set.primes.len() + 1, 0, context, || (), search)?;
            let seeds: Vec<&Element> = levels.iter().flat_map(|all| seeds(all, field)).collect();
            let primes = (&set, set.primes.len());
            if let Some(units) = SUnits::new(subject, primes, &seeds, context)?
                && spans_the_classes(&set, class_group_bound, &mut table, measure, context)?
            {
                return Self::from_units(&units, &levels, subject.roots_of_unity, context);
            }
            (count, wanted) = (count + count / 3, 2.0 * wanted);
        }
        Err(Error::Unproved(
            "Tate's method found too few units on the first primes",
        ))
    }

    fn from_units(
        units: &SUnits,
        levels: &[Vec<(Element, f64)>],
        roots_of_unity: u64,
        context: &Context,
    ) -> Result<Self, Error> {
        let take_apart = |(element, length): &(Element, f64)| {
            Ok(Unit {
                coordinates: Coordinates::from_slice(&element.coordinates),
                length: *length,
                exponents: units.take_apart(element, context)?,
            })
        };
        let level = |(): &mut (), level: usize, _: &mut Context| {
            levels[level].iter().map(take_apart).collect()
        };
        let levels: Vec<Vec<Unit>> = parallel::map(levels.len(), 0, context, || (), level)?;
        let weights = levels.iter().flatten().map(|x| weight(&x.coordinates));
        // The class of a prime with diagonal entry 1 comes from the primes before it.
        let needed = units
            .basis()
            .diagonal()
            .zip(units.primes)
            .filter(|pair| pair.0 > 1);
        let seeds = units.seeds().iter();
        Ok(Self {
            primes: units.primes.to_vec(),
            weight: weights.max().unwrap_or(0),
            levels,
            roots_of_unity,
            first_columns: units.wedge().size - units.primes.len(),
            class_bound: needed.last().map_or(0, |pair| norm(pair.1)),
            basis: units.basis().products.clone(),
            seeds: seeds.map(|seed| seed.coordinates[..].into()).collect(),
        })
    }

    /// The number of primes of T with a norm up to `bound`.
    pub(super) fn count_up_to(&self, bound: u64) -> usize {
        self.primes.partition_point(|prime| norm(prime) <= bound)
    }

    /// Units of the first `count` primes, for a residue field whose group has this order. Small ones
    /// come first, since their residues are cheap and mostly enough, and then a basis.
    pub(super) fn units_of_first(
        &self,
        count: usize,
        order: u64,
    ) -> impl Iterator<Item = Product<'_>> {
        let exponents = WordRing::field(order);
        let levels = self.levels[..=count].iter().rev();
        let small = levels.flat_map(|level| level.iter().take(WITNESSES_A_LEVEL));
        let small = small.map(|unit| &unit.coordinates).chain(&self.seeds[..1]);
        let basis = self.basis[..self.first_columns - 1 + count].iter();
        // A seed may have larger primes, which cancel. None is the prime under test, if that is past T.
        let is_past = self.primes.last().is_some_and(|last| norm(last) <= order);
        let products = basis.filter(move |_| is_past).map(move |product| {
            let powers = product.iter();
            (powers.map(|(seed, power)| (&self.seeds[*seed][..], exponents.reduce(power))))
                .collect()
        });
        small.map(|x| smallvec![(&x[..], 1)]).chain(products)
    }
}

/// The short units of one level, each with its length.
fn units_of(
    level: usize,
    set: &PrimeSet,
    wanted: f64,
    measure: &Measure,
    context: &Context,
) -> Result<Vec<(Element, f64)>, Error> {
    let prime = level.checked_sub(1).map(|number| &set.primes[number]);
    let divisor = prime.map_or(1, norm);
    let accept = |coordinates: &[i64]| {
        let size = measure.size(coordinates, divisor, context)?;
        let norm = size.cofactor.checked_mul(divisor)?;
        let element = Element {
            valuations: set.factor(measure.field, coordinates, norm)?,
            coordinates: coordinates.into(),
            norm,
            signs: size.signs,
        };
        (element.level() == level).then_some((element, size.length))
    };
    // The first levels are nearly empty, however long the search.
    let most = wanted as usize * TRIALS_A_UNIT.min(level + 1);
    let mut units = measure.search(prime, (wanted as usize, most), context, accept)?;
    sort_by(&mut units, |a, b| a.1.total_cmp(&b.1));
    Ok(units)
}

/// The shortest units of a level. Of those that differ by a root of unity, and so have the same absolute
/// values, one is enough. No proof rests on the rounding.
fn seeds<'a>(level: &'a [(Element, f64)], field: &Field) -> impl Iterator<Item = &'a Element> {
    let (mut image, mut seen) = (vec![0.0; field.degree()], FxHashSet::default());
    let is_new = move |unit: &&Element| {
        field.embeddings.image(&unit.coordinates, &mut image);
        let (real, complex) = image.split_at(field.signature().0);
        let moduli = complex.chunks(2).map(|z| z[0].hypot(z[1]));
        let values = real.iter().map(|x| x.abs()).chain(moduli);
        seen.insert(values.map(|x| (x as f32).to_bits()).collect::<Vec<_>>())
    };
    let units = level.iter().map(|entry| &entry.0);
    units.filter(is_new).take(SEEDS_A_LEVEL)
}

/// True only if each later prime up to `bound` is, in the class group, a product of smaller ones.
fn spans_the_classes(
    set: &PrimeSet,
    bound: u64,
    table: &mut PrimeTable,
    measure: &Measure,
    context: &mut Context,
) -> Result<bool, Error> {
    const TRIALS: usize = 1 << 12;
    for prime in table.ideals(bound, context)?.iter().skip(set.primes.len()) {
        let accept = |element: &[i64]| measure.as_multiple(element, prime, context);
        if (measure.search(Some(prime), (1, TRIALS), context, accept)?).is_empty() {
            return Ok(false);
        }
    }
    Ok(true)
}
