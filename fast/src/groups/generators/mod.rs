//! Divisors that generate the groups.
//!
//! The relations are reduced once more, this time keeping the smallest primes of S. Each group is then
//! presented on those, and on any other prime that it needs, and `basis` chooses among them.

mod basis;
mod logarithmic;
mod ordinary;

use super::layout::{DYADIC, Signs};
use super::presentation::bits;
use super::{Groups, Setting};
use crate::arithmetic::sorting;
use crate::class_group::Reduction;
use crate::context::Context;
use crate::local::LocalRelations;
use crate::{ClassGenerator, Error, Generators, NamedPlace};
use malachite::Integer;
use rustc_hash::FxHashMap;

/// The primes that are kept: this many, and more for each cyclic factor of the class group. With k primes
/// to spare, they fail to generate about once in 2^k times, and a larger prime then joins them.
const SPARE_PRIMES: usize = 12;
const PRIMES_FOR_A_FACTOR: usize = 2;

/// A finite place: one above l, by its number, or an ideal of S, by its column.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Site {
    AboveEll(usize),
    Column(usize),
}

/// The set S, as far as generators need it.
pub(crate) trait PrimeIdeals {
    /// The size of S.
    fn count(&self) -> usize;

    /// The prime below an ideal of S, and its residue degree.
    fn below(&self, column: usize) -> (u64, u32);

    /// Two generators of the ideal of a place.
    fn name(&self, site: Site, context: &mut Context) -> Result<NamedPlace, Error>;

    fn norm(&self, column: usize) -> f64 {
        let (prime, degree) = self.below(column);
        (prime as f64).powi(degree as i32)
    }
}

/// A divisor, perhaps with coefficients 0, and its signs.
#[derive(Clone, Default)]
struct Terms {
    divisor: Vec<(Site, Integer)>,
    signs: Signs,
}

/// One generator for each cyclic factor of a group.
type Classes = Vec<Terms>;

/// The generators of these groups, which l^(`digits` - 1) kills where they are finite l-adic ones. A matrix
/// over Z_l loses `guard` digits.
pub(super) fn generators(
    setting: &Setting,
    local: &mut LocalRelations,
    groups: &Groups,
    (digits, guard): (u32, u32),
    context: &mut Context,
) -> Result<Generators, Error> {
    let (ideals, first) = (setting.ideals, setting.reduction);
    let mut kept = first.columns[..first.kept].to_vec();
    let mut small: Vec<usize> = (0..ideals.count()).filter(|j| !kept.contains(j)).collect();
    sorting::sort_by_key(&mut small, |&column| ideals.norm(column).to_bits());
    small.truncate(SPARE_PRIMES + PRIMES_FOR_A_FACTOR * setting.classes.group().len());
    kept.extend(&small);
    let mut reduction = Reduction::keeping(setting.relations, ideals.count(), &kept, context)?;
    reduction.kept = first.kept;
    let others = reduction.columns[first.kept..].iter();
    let setting = &Setting {
        places: setting.places.clone(),
        wild_kernel_index: None,
        others: others.map(|&column| ideals.below(column)).collect(),
        reduction: &reduction,
        ..*setting
    };
    let [class_group, narrow, s_class_group] =
        ordinary::generators(setting, kept.len(), groups, context)?;
    let places = setting.places.len() + small.len();
    let [log, above_ell, narrow_log, positive, positive_degree_zero] =
        logarithmic::generators((setting, places), local, groups, (digits, guard), context)?
            .map(Some);
    let dyadic = |classes: Option<Classes>| classes.filter(|_| groups.dyadic.is_some());
    let all = [
        ("class_group", class_group),
        ("narrow_class_group", narrow),
        ("s_class_group", s_class_group),
        ("log_class_group", log),
        ("log_class_group_above_ell", above_ell),
        ("narrow_log_class_group", dyadic(narrow_log)),
        ("positive_class_group", dyadic(positive)),
        (
            "positive_class_group_degree_zero",
            dyadic(positive_degree_zero),
        ),
    ];
    let (mut names, mut groups) = (Names::default(), Vec::new());
    for (key, classes) in all {
        let Some(classes) = classes else { continue };
        let named = (classes.into_iter()).map(|terms| names.generator(terms, setting, context));
        groups.push((key, named.collect::<Result<_, _>>()?));
    }
    Ok(Generators { digits, groups })
}

/// The places that have been named.
#[derive(Default)]
struct Names(FxHashMap<Site, NamedPlace>);

impl Names {
    fn generator(
        &mut self,
        terms: Terms,
        setting: &Setting,
        context: &mut Context,
    ) -> Result<ClassGenerator, Error> {
        let mut name = |site: Site| {
            if let Some(name) = self.0.get(&site) {
                return Ok::<_, Error>(name.clone());
            }
            let name = setting.ideals.name(site, context)?;
            Ok(self.0.entry(site).or_insert(name).clone())
        };
        let mut divisor = (terms.divisor.into_iter())
            .filter(|(_, coefficient)| *coefficient != 0)
            .map(|(site, coefficient)| Ok((name(site)?, coefficient)))
            .collect::<Result<Vec<_>, Error>>()?;
        sorting::sort_by(&mut divisor, Ord::cmp);
        let dyadic = bits(terms.signs >> DYADIC).into_iter();
        let sign = |place: usize| if terms.signs >> place & 1 == 1 { -1 } else { 1 };
        Ok(ClassGenerator {
            divisor,
            real_signs: (0..setting.real).map(sign).collect(),
            negative_places: dyadic
                .map(|place| name(Site::AboveEll(place)))
                .collect::<Result<_, _>>()?,
        })
    }
}
