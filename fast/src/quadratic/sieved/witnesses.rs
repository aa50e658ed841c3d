//! The proof that S generates the class group.
//!
//! The prime ideals up to the generating bound do, and inert ones are principal. By induction it is
//! enough that each other prime has a witness: an element whose norm is that prime times smaller ones.
//! The search for relations meets most of them on its way.

use super::columns::integer;
use super::search::Search;
use crate::Error;
use crate::arithmetic::Int;
use crate::arithmetic::sieve::{Request, SplitPrime, Value};
use crate::context::Context;
use crate::fault::{self, Fault};
use malachite::base::num::factorization::traits::Primes;

/// How many families are tried for one prime. As a rule the first has a witness.
const FAMILIES: u32 = 60;

/// How much more freely each further family chooses its leading coefficient.
const SPREAD_FOR_A_FAMILY: f64 = 0.3;
const MAX_SPREAD: f64 = 4.0;

impl Search<'_> {
    /// Keeps a value as the witness of its cofactor, if that needs one. The sieve aimed within its base.
    pub(super) fn note_witness(&mut self, value: &Value) -> Result<(), Error> {
        let prime = value.cofactor;
        if prime <= self.bound && !self.witnesses.contains_key(&prime) {
            let z = self.checked_witness(prime, 1, value)?;
            self.witnesses.insert(prime, z);
        }
        Ok(())
    }

    /// Finds a witness for each prime from the base up to the bound that has none yet. False if it fails.
    pub(super) fn complete_witnesses(&mut self, context: &mut Context) -> Result<bool, Error> {
        let base = self.base;
        let mut open: Vec<SplitPrime> = u64::primes_less_than_or_equal_to(&self.bound)
            .filter(|prime| *prime > base.largest_prime() && !self.witnesses.contains_key(prime))
            .filter_map(|prime| SplitPrime::new(self.units.discriminant(), prime))
            .collect();
        for family in 0..FAMILIES {
            let spread = (SPREAD_FOR_A_FAMILY * f64::from(family)).min(MAX_SPREAD);
            let request = |&target: &SplitPrime| Request {
                leading: base.leading(Some(target), spread, &mut context.rng),
                largest_cofactor: (target.prime - 1)
                    << (4 * u32::from(fault::strikes(Fault::LargeQuadraticLeftover))),
                quota: 1,
                first_only: true,
            };
            let requests: Vec<Request> = open.iter().map(request).collect();
            let found = base.sieve(&requests, &mut self.space, context)?;
            for (target, values) in std::mem::take(&mut open).into_iter().zip(found) {
                match values.first() {
                    Some(value) => {
                        let z = self.checked_witness(target.prime, value.cofactor, value)?;
                        self.witnesses.insert(target.prime, z);
                    }
                    None => open.push(target),
                }
            }
            if open.is_empty() {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The z of a value whose norm is `prime` times `rest` times its powers in the base.
    fn checked_witness(&self, prime: u64, rest: u64, value: &Value) -> Result<Int, Error> {
        let odd = value
            .powers
            .iter()
            .map(|&(index, exponent)| (self.base.get(index as usize).prime, exponent));
        let powers = odd.chain([(2, value.twos), (rest, 1)]);
        let factors =
            powers.flat_map(|(factor, exponent)| std::iter::repeat_n(factor, exponent as usize));
        let z = integer(value);
        self.units.witness(prime, &z, factors)?;
        Ok(z)
    }
}
