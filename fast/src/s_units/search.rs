//! The search for relations, from the choice of S until the rank test at 2 passes.

use super::batches::Batches;
use super::collection::{Collection, SUnits};
use super::generation::Generation;
use super::plan::Plan;
use super::sampling::{Method, Sampler};
use super::stepwise::Stepwise;
use super::symmetry::Symmetry;
use super::{FactorBase, Fraction, RelationSource, Residues, torsion};
use crate::Error;
use crate::arithmetic::Int;
use crate::arithmetic::ring::{Ring, WordRing};
use crate::check::{Checker, Relations};
use crate::context::Context;
use crate::order::Field;
use crate::primes::kummer::linear_primes;
use crate::primes::{PrimeIdeal, PrimeTable};
use std::ops::Range;

/// S grows in the last of every so many rounds that the class group stage asks for.
const ROUNDS_PER_GROWTH: usize = 6;

/// If the patterns have not been enough by this round, they may all lie in subfields.
const DESCENT_ROUND: usize = 3;

/// The relations are given room for this many beyond the rank.
const SPARE_CAPACITY: usize = 8;

#[expect(
    clippy::large_enum_variant,
    reason = "small fields would pay for a box"
)]
enum Driver<'a> {
    Stepwise(Stepwise<'a>),
    Batches(Box<Batches>),
}

/// A search that can be asked for more.
pub(crate) struct Search<'a> {
    collection: Collection<'a>,
    driver: Driver<'a>,
}

impl<'a> Search<'a> {
    /// Chooses S, and proves that it generates whatever the primes of norm up to `bound` do.
    pub(crate) fn new(
        field: &'a Field,
        mut table: PrimeTable<'a>,
        bound: u64,
        context: &mut Context,
    ) -> Result<Self, Error> {
        let checker = Checker::new(field)?;
        let roots = checker.roots_of_unity(&mut table, context, |bound, context| {
            torsion::find(field, bound, context)
        })?;
        let mut plan = Plan::new(field)?;
        let mut base = FactorBase::new(field, plan.first_size(), &mut table, context)?;
        let mut symmetry = Symmetry::default();
        if plan.method != Method::Patterns {
            symmetry = Symmetry::new(field, &table, context)?;
            plan.probe(field, &base, symmetry.order(), &mut context.rng)?;
            base.grow(field, plan.size(), &mut table, context)?;
            symmetry.follow(&base, context)?;
        }
        let mut sampler = Sampler::new(field, plan.method);
        let generation = Generation {
            field,
            checker: &checker,
            plan: &plan,
            symmetry: &symmetry,
            bound,
        };
        let witnesses = generation.prove(&mut base, &mut table, &mut sampler, context)?;
        let mut relations =
            Relations::with_capacity(base.len() + field.degree() + SPARE_CAPACITY, field.degree());
        relations.push(roots.generator());
        let units = SUnits {
            base,
            relations,
            roots_of_unity: roots.order(),
            witnesses,
        };
        let mut search = Self {
            collection: Collection::new(field, table, checker, units),
            driver: match plan.method {
                Method::Patterns => Driver::Stepwise(Stepwise::new(sampler)),
                _ => Driver::Batches(Box::new(Batches::new(plan, symmetry))),
            },
        };
        search.start(context)?;
        Ok(search)
    }

    pub(crate) fn units(&self) -> &SUnits {
        &self.collection.units
    }

    pub(crate) fn into_units(self) -> SUnits {
        self.collection.units
    }

    fn start(&mut self, context: &mut Context) -> Result<(), Error> {
        match &mut self.driver {
            Driver::Stepwise(driver) => driver.start(&mut self.collection, context),
            Driver::Batches(driver) => driver.start(&mut self.collection, context),
        }
    }
}

impl RelationSource for Search<'_> {
    fn collect(&mut self, round: usize, context: &mut Context) -> Result<bool, Error> {
        if round == DESCENT_ROUND && matches!(self.driver, Driver::Stepwise(_)) {
            let mut plan = Plan::new(self.collection.field)?;
            plan.avoid_subfields();
            if plan.method == Method::Descent {
                self.driver = Driver::Batches(Box::new(Batches::new(plan, Symmetry::default())));
                self.start(context)?;
            }
        }
        if (round + 1).is_multiple_of(ROUNDS_PER_GROWTH) {
            self.collection.enlarge(context)?;
            self.start(context)?;
        }
        match &mut self.driver {
            Driver::Stepwise(driver) => driver.fill(&mut self.collection, round, context)?,
            Driver::Batches(driver) => driver.fill(&mut self.collection, round, context)?,
        }
        self.collection.check_waiting(context)?;
        match self.collection.deficit() {
            0 => Ok(true),
            _ => Err(Error::FailedCheck("the search stopped short of full rank")),
        }
    }

    fn aim_at(&mut self, columns: &dyn Fn() -> Vec<u32>) {
        if let Driver::Batches(driver) = &mut self.driver {
            driver.suspects = columns();
            // No ideal is searched inside a large prime.
            let width = self.collection.rank.width() as u32;
            driver.suspects.retain(|&column| column < width);
        }
    }

    fn relations(&self) -> &Relations {
        &self.collection.units.relations
    }

    fn columns(&self, ell: u64) -> (usize, Range<usize>) {
        let base = &self.collection.units.base;
        (base.len(), base.columns_above(ell))
    }

    fn log_discriminant(&self) -> f64 {
        self.collection.field.log_discriminant
    }

    fn unit_rank(&self) -> usize {
        let (r, c) = self.collection.field.signature();
        r + c - 1
    }

    fn roots_of_unity(&self) -> u64 {
        self.collection.units.roots_of_unity
    }

    fn polynomial(&self) -> Vec<Int> {
        self.collection.field.polynomial.coefficients.clone()
    }

    fn fraction(&self, index: usize) -> Fraction {
        let (order, element) = (
            &self.collection.field.order,
            self.relations().elements().row(index),
        );
        let coordinates: Vec<Int> = element.iter().map(|&x| Int::Small(x)).collect();
        Fraction {
            numerator: order.numerator(&coordinates),
            denominator: order.denominator.clone(),
        }
    }

    fn residues(&self, residues: &WordRing, rng: &mut fastrand::Rng) -> Vec<Residues> {
        let (field, elements) = (self.collection.field, self.relations().elements());
        // An ideal of S gives no symbol.
        let in_s = self.collection.units.base.columns_at(residues.modulus());
        if in_s.len() == field.degree() || residues.reduce(&field.order.obstruction) == 0 {
            return Vec::new();
        }
        let at = |ideal: &PrimeIdeal| Residues {
            numerators: elements
                .iter_rows()
                .map(|element| residues.evaluate(&ideal.forms, element))
                .collect(),
            denominators: Vec::new(),
        };
        linear_primes(field, *residues, rng)
            .ideals
            .iter()
            .map(at)
            .collect()
    }
}
