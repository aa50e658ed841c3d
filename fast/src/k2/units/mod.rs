//! A basis of the S-units over Z.
//!
//! Its elements are never multiplied out. Each is a product of powers of small S-units, the seeds.
//! Number 0 generates the roots of unity. Then come the units, and then one element for each prime,
//! which that prime divides and no later one.

mod balanced;
mod basis;
mod exponents;
mod saturation;

use super::analytic::{Complex, Logarithms};
use super::prime_set::{PrimeSet, norm};
use super::relations::{Element, Exponents, Wedge};
use super::subject::Subject;
use crate::Error;
use crate::arithmetic::Int;
use crate::arithmetic::factor::factor_word;
use crate::arithmetic::ring::{Ring, WordRing};
use crate::check::{Checker, Claim};
use crate::context::Context;
use crate::order::Field;
use crate::primes::PrimeIdeal;
use balanced::unit_rank;
pub(super) use basis::{Basis, Product};
use exponents::Solver;
use malachite::base::num::factorization::traits::Primes;
use smallvec::SmallVec;

/// Every regulator is larger (Friedman's theorem: the least is 0.2052...).
const LEAST_REGULATOR: f64 = 0.2;

/// The rank test at every prime up to this takes some ten seconds.
const MAX_INDEX: f64 = 5e6;

/// A lower bound for the regulator. A unit above 1 of a real quadratic field is (a + b sqrt D) / 2
/// with a^2 = b^2 D - 4 or more, and so exceeds sqrt(D - 4).
fn least_regulator(field: &Field) -> f64 {
    match field.signature() {
        (2, 0) => LEAST_REGULATOR.max(0.499 * (field.order.discriminant.to_f64() - 4.0).ln()),
        _ => LEAST_REGULATOR,
    }
}

/// The group that some seeds generate.
struct Group<'a> {
    /// The first generates the roots of unity.
    seeds: Vec<&'a Element>,
    roots_of_unity: u64,
    basis: Basis,
}

/// All S-units, for the first primes of a set.
pub(super) struct SUnits<'a> {
    pub(super) field: &'a Field,
    pub(super) primes: &'a [PrimeIdeal],
    /// The elements of the search.
    pub(super) elements: &'a [Element],
    group: Group<'a>,
    solver: Solver,
    checker: &'a Checker<'a>,
    /// The exponents of those elements that have been asked for.
    solved: Vec<Option<Exponents>>,
}

impl<'a> SUnits<'a> {
    /// Takes seeds from the first of the candidates, more of them until they are proved to generate the S-units.
    /// `None` if they never are, or if the first `count` primes do not generate the class group.
    pub(super) fn new(
        subject: &'a Subject,
        (set, count): (&'a PrimeSet, usize),
        candidates: &[&'a Element],
        context: &mut Context,
    ) -> Result<Option<Self>, Error> {
        let (field, primes) = (subject.field, &set.primes[..count]);
        for depth in [1, 3, 9] {
            let mut seeds = vec![&subject.root_of_unity];
            seeds.extend(choose_seeds(candidates, count, unit_rank(field), depth));
            for seed in &seeds[1..] {
                check(&subject.checker, seed, primes, context)?;
            }
            let Some(basis) = Basis::new(field, &seeds, count, context)? else {
                continue;
            };
            let group = Group {
                seeds,
                roots_of_unity: subject.roots_of_unity,
                basis,
            };
            if group.is_everything(subject, norm(&primes[count - 1]), context)? {
                return Ok(Some(Self {
                    field,
                    primes,
                    elements: &[],
                    solver: Solver::new(field, &group, context)?,
                    group,
                    checker: &subject.checker,
                    solved: Vec::new(),
                }));
            }
        }
        Ok(None)
    }

    /// Names the elements of a search, so that [`Self::exponents`] knows them by their numbers.
    pub(super) fn among(self, elements: &'a [Element]) -> Self {
        let solved = vec![None; elements.len()];
        Self {
            elements,
            solved,
            ..self
        }
    }

    /// The symbols on the basis.
    pub(super) fn wedge(&self) -> Wedge {
        Wedge {
            size: 1 + self.basis().products.len(),
            roots_of_unity: self.group.roots_of_unity as i64,
        }
    }

    /// The basis after the root of unity, in terms of the seeds.
    pub(super) fn basis(&self) -> &Basis {
        &self.group.basis
    }

    /// Small elements that generate the S-units.
    pub(super) fn seeds(&self) -> &[&'a Element] {
        &self.group.seeds
    }

    /// Checks an element exactly, and takes it apart.
    pub(super) fn take_apart(
        &self,
        element: &Element,
        context: &Context,
    ) -> Result<Exponents, Error> {
        check(self.checker, element, self.primes, context)?;
        self.solve(element)
    }

    /// The same for an element of the search or its opposite.
    pub(super) fn exponents(
        &mut self,
        number: u32,
        negated: bool,
        context: &Context,
    ) -> Result<Exponents, Error> {
        let number = number as usize;
        let mut exponents = match &self.solved[number] {
            Some(known) => known.clone(),
            None => {
                let exponents = self.take_apart(&self.elements[number], context)?;
                self.solved[number].insert(exponents).clone()
            }
        };
        exponents[0].1 += i32::from(negated) * (self.group.roots_of_unity / 2) as i32;
        Ok(exponents)
    }

    /// The images of the basis under a homomorphism. `on_seed` gives it on a small element, and
    /// `add_multiple` is the group law of the target.
    fn images<T: Clone>(
        &self,
        zero: T,
        on_seed: &dyn Fn(&Element) -> Result<T, Error>,
        add_multiple: impl Fn(&mut T, &Int, &T),
    ) -> Result<Vec<T>, Error> {
        let mut seeds: Vec<Option<T>> = vec![None; self.group.seeds.len()];
        let mut images = vec![on_seed(self.group.seeds[0])?];
        for product in &self.group.basis.products {
            let mut image = zero.clone();
            for (seed, exponent) in product {
                let value = match &mut seeds[*seed] {
                    Some(value) => value,
                    unknown => unknown.insert(on_seed(self.group.seeds[*seed])?),
                };
                add_multiple(&mut image, exponent, value);
            }
            images.push(image);
        }
        Ok(images)
    }

    /// The images of the basis under a homomorphism to `length` copies of the integers modulo m.
    pub(super) fn residues(
        &self,
        (scalars, length): (&WordRing, usize),
        on_seed: &dyn Fn(&Element) -> Result<Residues, Error>,
    ) -> Result<Vec<Residues>, Error> {
        let zero = Residues::from_elem(0, length);
        self.images(zero, on_seed, |sum, exponent, value| {
            scalars.add_multiple(sum, &scalars.reduce(exponent), value);
        })
    }

    /// For each complex place, logarithms of the basis there, each part within two units.
    pub(super) fn logarithms(
        &self,
        precision: u64,
        context: &mut Context,
    ) -> Result<Vec<Vec<Complex>>, Error> {
        let weight = |product: &Product| product.iter().map(|f| f.1.to_f64().abs()).sum::<f64>();
        let weights = self.group.basis.products.iter().map(weight);
        // A seed brings two units of error, and two more through its half turn.
        let guard = weights.fold(1.0, f64::max).log2() as u64 + 4;
        let logarithms = Logarithms::new(self.field, precision + guard, context)?;
        let (real, complex) = self.field.signature();
        let at = |place: usize| {
            let on_seed = |seed: &Element| {
                context.check()?;
                logarithms.of(&seed.coordinates, place)
            };
            let images = self.images(Complex::default(), &on_seed, Complex::add_multiple)?;
            let principal = |image: Complex| image.principal(precision + guard).shifted(guard);
            Ok(images.into_iter().map(principal).collect())
        };
        (real..real + complex).map(at).collect()
    }
}

/// A short vector of residues.
pub(super) type Residues = SmallVec<[u64; 4]>;

impl Group<'_> {
    /// The group's index is the product of two: that of its valuations among those of all S-units,
    /// which divides their determinant, and that of its units, which the regulator bounds.
    fn is_everything(
        &self,
        subject: &Subject,
        largest: u64,
        context: &mut Context,
    ) -> Result<bool, Error> {
        let (basis, rank) = (&self.basis, unit_rank(subject.field));
        let determinant = basis.diagonal().try_fold(1u64, u64::checked_mul);
        if determinant != Some(subject.class_number) || basis.regulator.low <= 0.0 {
            return Ok(false);
        }
        let index = basis.regulator.high / least_regulator(subject.field);
        if index > MAX_INDEX {
            return Err(Error::TooLarge(
                "its regulator seems too large for the proof of a basis of its units",
            ));
        }
        let bound = (rank > 0).then_some(index as u64);
        let of_classes = factor_word(subject.class_number);
        let others = u64::primes_less_than_or_equal_to(&bound.unwrap_or(0));
        let others = others.filter(|ell| !subject.class_number.is_multiple_of(*ell));
        let root: Product = vec![(0, Int::ONE)];
        for ell in of_classes.iter().map(|factor| factor.0).chain(others) {
            let mut products: Vec<&Product> = basis.products[..rank].iter().collect();
            products.extend(self.roots_of_unity.is_multiple_of(ell).then_some(&root));
            if subject.class_number.is_multiple_of(ell) {
                // If a prime divides one element of the basis, and once, that element's exponent in
                // an l-th power is a multiple of l.
                let cleared = basis.is_cleared();
                let diagonal = basis.diagonal().zip(&basis.products[rank..]);
                products.extend(
                    diagonal
                        .filter(|entry| entry.0 > 1 || !cleared)
                        .map(|entry| entry.1),
                );
            }
            let group = (&products[..], &self.seeds[..]);
            if !saturation::are_independent(subject.field, group, ell, largest, context)? {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

/// The seeds that are taken beyond those of the primes and units, at depth 1.
const SPARE_SEEDS: usize = 8;

/// For each prime, `depth` elements that it divides, and some more for the units and the classes.
fn choose_seeds<'a>(
    candidates: &[&'a Element],
    primes: usize,
    rank: usize,
    depth: usize,
) -> Vec<&'a Element> {
    let (mut seeds, mut rest, mut covered) = (Vec::new(), Vec::new(), vec![0; primes + 1]);
    for &element in candidates {
        let count = &mut covered[element.level()];
        *count += 1;
        if *count <= depth {
            &mut seeds
        } else {
            &mut rest
        }
        .push(element);
    }
    let wanted = depth * (1 + primes + 2 * rank + SPARE_SEEDS);
    seeds.extend(rest.into_iter().take(wanted - seeds.len()));
    seeds
}

/// The exact check of an element's valuations, which shows that it is an S-unit.
fn check(
    checker: &Checker,
    element: &Element,
    ideals: &[PrimeIdeal],
    context: &Context,
) -> Result<(), Error> {
    let valuations = element.valuations.iter();
    let entries: SmallVec<[_; 8]> = valuations.map(|&(p, v)| (p.into(), v.into())).collect();
    let claim = Claim {
        element: &element.coordinates,
        signs: element.signs,
        entries: &entries,
    };
    checker.relation(claim, ideals, context).map(drop)
}
