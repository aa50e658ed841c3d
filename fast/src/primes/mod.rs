//! The third stage: prime ideals, and a bound below which they generate the class group.

pub(crate) mod algebra;
mod bound;
mod ideal;
pub(crate) mod kummer;
mod powers;
mod residues;
mod table;
pub(crate) mod two_elements;
pub(crate) mod valuation;

pub(crate) use bound::GeneratingBound;
pub(crate) use ideal::PrimeIdeal;
pub(crate) use residues::ResidueLogarithms;
pub(crate) use table::{PrimeTable, nth_prime};

use crate::Error;
use crate::arithmetic::ring::{Ring, WordRing};
use crate::context::Context;
use crate::order::Field;
use algebra::Component;

/// What is known of the prime ideals above one prime.
#[derive(Clone)]
pub(crate) struct Splitting {
    /// By increasing degree. Those of degree 1 are always all there.
    pub(crate) ideals: Vec<PrimeIdeal>,
    /// The degree of the field less the local degrees of `ideals`.
    pub(crate) missing: u32,
}

impl Splitting {
    /// The ideals of degree 1, and any others that come at no cost.
    pub(crate) fn new(
        field: &Field,
        residues: WordRing,
        context: &mut Context,
    ) -> Result<Self, Error> {
        if residues.reduce(&field.order.obstruction) != 0 {
            return Ok(kummer::linear_primes(field, residues, &mut context.rng));
        }
        if let Some(splitting) = kummer::linear_primes_of_index(field, residues, &mut context.rng) {
            return Ok(splitting);
        }
        Ok(Self::from_components(
            residues,
            &algebra::decompose(&field.order, &residues, context)?,
        ))
    }

    /// Every ideal of norm up to `bound` above a prime, and perhaps others.
    pub(crate) fn up_to(
        field: &Field,
        prime: u64,
        bound: f64,
        context: &mut Context,
    ) -> Result<Self, Error> {
        let residues = WordRing::field(prime);
        let mut splitting = Self::new(field, residues, context)?;
        splitting.extend_to(field, residues, bound, context);
        Ok(splitting)
    }

    fn from_components(residues: WordRing, components: &[Component<u64>]) -> Self {
        Self {
            ideals: components
                .iter()
                .map(|component| PrimeIdeal::from_component(residues, component))
                .collect(),
            missing: 0,
        }
    }

    /// Makes sure that every ideal of norm up to `bound` is listed.
    #[inline(always)]
    pub(crate) fn extend_to(
        &mut self,
        field: &Field,
        residues: WordRing,
        bound: f64,
        context: &mut Context,
    ) {
        if self.missing > 0
            && bound > residues.modulus() as f64
            && residues
                .modulus()
                .saturating_pow(self.least_missing_degree()) as f64
                <= bound
        {
            kummer::complete(field, residues, self, &mut context.rng);
        }
    }

    /// A lower bound for the degree of the ideals not listed, or `u32::MAX` if there are none.
    pub(crate) fn least_missing_degree(&self) -> u32 {
        // None has degree 1, so up to degree 3 what is missing is a single ideal.
        match self.missing {
            0 => u32::MAX,
            3 => 3,
            _ => 2,
        }
    }
}
