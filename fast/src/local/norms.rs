//! The relations at the places above l: their local norms, and their images in the completions.

use super::completion::power_basis;
use super::{Completion, Images, PlaceValues, lift_idempotent};
use crate::arithmetic::Int;
use crate::arithmetic::ring::Ring;
use crate::context::Context;
use crate::order::{Order, Quotient};
use crate::primes::algebra::Component;
use crate::s_units::Relations;
use crate::{Error, linear, parallel};

/// Norms as determinants on the completions of the maximal order.
pub(crate) struct CompletionNorms<'a> {
    order: &'a Order,
    components: &'a [Component<u64>],
    relations: &'a Relations,
    /// The column of the first component; the others follow it.
    first: usize,
    /// For each place, its idempotent as far as it has been lifted.
    lifted: Vec<Option<Vec<Int>>>,
}

impl<'a> CompletionNorms<'a> {
    pub(crate) fn new(
        order: &'a Order,
        components: &'a [Component<u64>],
        relations: &'a Relations,
        first: usize,
    ) -> Self {
        Self {
            order,
            components,
            relations,
            first,
            lifted: Vec::new(),
        }
    }

    /// The largest cost of a relation's valuation at a place above l.
    fn largest(&self, cost: impl Fn(usize, &Component<u64>, u32) -> u32) -> u32 {
        let entries = self.relations.all_entries().iter();
        let costs = entries.filter_map(|&(column, valuation)| {
            let place = (column as usize).checked_sub(self.first)?;
            Some(cost(
                place,
                self.components.get(place)?,
                valuation.unsigned_abs(),
            ))
        });
        costs.max().unwrap_or(0)
    }

    /// The exact idempotent of one place.
    fn idempotent<R: Ring>(
        &self,
        quotient: &Quotient<R>,
        place: usize,
        context: &Context,
    ) -> Result<Vec<R::Element>, Error> {
        let ring = quotient.ring;
        let start = self.lifted.get(place).and_then(Option::as_ref).map_or_else(
            || ring.words(&self.components[place].idempotent),
            |earlier| ring.reduce_all(earlier),
        );
        lift_idempotent(quotient, start, context)
    }

    /// Keeps it for the next precision.
    fn remember(&mut self, place: usize, idempotent: Vec<Int>) {
        self.lifted.resize(self.components.len(), None);
        self.lifted[place] = Some(idempotent);
    }

    pub(super) fn derived(&self) -> usize {
        (0..self.components.len())
            .max_by_key(|&place| self.components[place].local_degree())
            .unwrap_or(0)
    }

    pub(super) fn loss(&self) -> u32 {
        if self.components.len() == 1 {
            return 0;
        }
        let derived = self.derived();
        self.largest(|place, component, valuation| {
            u32::from(place != derived) * valuation * component.degree()
        })
    }

    pub(super) fn forget(&mut self) {
        self.lifted.clear();
    }

    pub(super) fn unit_norms<R: Ring>(
        &mut self,
        ring: &R,
        context: &Context,
    ) -> Result<PlaceValues<R::Element>, Error> {
        let (derived, mut all) = (self.derived(), Vec::new());
        if self.components.len() == 1 {
            return Ok(all);
        }
        let (quotient, loss) = (Quotient::new(self.order, ring), self.loss());
        let elements = self.relations.elements().map(|&x| ring.small(x));
        let place = |number: usize| number + usize::from(number >= derived);
        let long = self.order.degree >= parallel::HIGH_DEGREE;
        let found = parallel::each(
            self.components.len() - 1,
            long,
            context,
            &|number, context| {
                let idempotent = self.idempotent(&quotient, place(number), context)?;
                let completion = Completion::new(&quotient, &idempotent);
                let mut norms = Vec::with_capacity(self.relations.len());
                for element in elements.iter_rows() {
                    context.check()?;
                    norms.push(completion.unit_norm(element, loss)?);
                }
                Ok((ring.lift_all(&idempotent), norms))
            },
        )?;
        for (number, (idempotent, norms)) in found.into_iter().enumerate() {
            self.remember(place(number), idempotent);
            all.push((place(number), norms));
        }
        Ok(all)
    }

    pub(super) fn unit_loss(&self) -> u32 {
        self.largest(|_, component, valuation| valuation.div_ceil(component.ramification))
    }

    pub(super) fn images<R: Ring>(
        &mut self,
        ring: &R,
        context: &Context,
    ) -> Result<Vec<Images<R::Element>>, Error> {
        let quotient = Quotient::new(self.order, ring);
        let elements = self.relations.elements().map(|&x| ring.small(x));
        let mut all = Vec::with_capacity(self.components.len());
        // The derived place comes last, since its idempotent is what the others leave of 1.
        let (derived, mut rest) = (self.derived(), quotient.basis_element(0));
        let others = (0..self.components.len()).filter(|place| *place != derived);
        for place in others.chain([derived]) {
            let (component, mut idempotent) = (&self.components[place], rest.clone());
            if place != derived {
                idempotent = self.idempotent(&quotient, place, context)?;
                self.remember(place, ring.lift_all(&idempotent));
                ring.add_multiple(&mut rest, &ring.small(-1), &idempotent);
            }
            let size = component.local_degree() as usize;
            let (polynomial, projection) = power_basis(&quotient, &idempotent, size, context)?;
            all.push(Images {
                polynomial,
                ramification: component.ramification,
                values: linear::product(ring, &elements, &projection),
            });
        }
        Ok(all)
    }
}
