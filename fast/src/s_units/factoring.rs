//! From the norm of an element to its valuations. The result is only a claim.

use super::FactorBase;
use crate::arithmetic::ring::{BigRing, Ring};
use crate::arithmetic::zeros;
use crate::check::{Claim, Entry, MAX_LEFTOVER, WitnessClaim};
use crate::fault::{Fault, strikes};
use crate::order::Field;
use crate::primes::PrimeIdeal;
use crate::primes::valuation::valuation;
use smallvec::{SmallVec, smallvec};

/// An element, with what the search believes of it.
#[derive(Clone)]
pub(super) struct Find {
    pub(super) element: SmallVec<[i64; 8]>,
    /// Bit i is set if it is negative at real place i.
    pub(super) signs: u64,
    pub(super) entries: SmallVec<[Entry; 12]>,
    /// Coprime parts of its norm that the entries do not explain.
    pub(super) leftovers: SmallVec<[u64; 2]>,
}

impl Find {
    pub(super) fn new(degree: usize) -> Self {
        Self {
            element: smallvec![0; degree],
            signs: 0,
            entries: SmallVec::new(),
            leftovers: SmallVec::new(),
        }
    }

    #[inline]
    pub(super) fn as_relation(&self) -> Claim<'_> {
        Claim {
            element: &self.element,
            signs: self.signs,
            entries: &self.entries,
        }
    }

    pub(super) fn as_witness(&self) -> WitnessClaim<'_> {
        WitnessClaim {
            element: &self.element,
            entries: &self.entries,
            leftovers: &self.leftovers,
        }
    }
}

impl FactorBase {
    /// A quick guess whether a positive number is at most `rest` once the primes below S are removed.
    #[inline]
    pub(super) fn looks_smooth(&self, mut value: u64, rest: u64) -> bool {
        for divisor in &self.divisors {
            if divisor.divides(value) {
                divisor.remove(&mut value);
                if value <= rest {
                    break;
                }
            }
        }
        value <= rest
    }

    /// Completes a find whose entries leave `cofactor` of its norm. True if it is an S-unit but for
    /// a leftover up to `rest`, which no prime below S divides.
    pub(super) fn factor(
        &self,
        field: &Field,
        find: &mut Find,
        mut cofactor: u64,
        rest: u64,
    ) -> bool {
        find.leftovers.clear();
        for (position, divisor) in self.divisors.iter().enumerate() {
            if divisor.divides(cofactor) {
                let exponent = divisor.remove(&mut cofactor);
                if self.distribute(field, find, position, exponent) > 0 {
                    return false;
                }
            }
            if cofactor == 1 {
                return true;
            }
        }
        find.leftovers.push(cofactor);
        cofactor <= rest
    }

    /// Like [`Self::factor`], but any coprime parts below `limit` may be left over.
    pub(super) fn factor_down_to(
        &self,
        field: &Field,
        find: &mut Find,
        mut cofactor: u64,
        limit: u64,
    ) -> bool {
        find.leftovers.clear();
        for (position, divisor) in self.divisors.iter().enumerate() {
            if cofactor < limit {
                break;
            }
            if divisor.divides(cofactor) {
                let prime = self.primes[position].prime;
                let mut exponent = divisor.remove(&mut cofactor);
                if prime.pow(exponent) >= limit {
                    exponent = self.distribute(field, find, position, exponent);
                }
                find.leftovers.push(prime.pow(exponent));
            }
        }
        find.leftovers.push(cofactor);
        let small = find.leftovers.iter().all(|&part| part < limit);
        small && find.leftovers.iter().product::<u64>() < MAX_LEFTOVER
            || strikes(Fault::LargeLeftover)
    }

    /// Shares out a further `exponent` of one prime in the norm among the ideals of S above it.
    /// Returns what is left for other ideals.
    fn distribute(&self, field: &Field, find: &mut Find, position: usize, exponent: u32) -> u32 {
        let (prime, element, entries) =
            (&self.primes[position], &find.element[..], &mut find.entries);
        if let [column] = prime.columns[..]
            && exponent < prime.least_other_degree
            && self.ideals[column as usize].degree == 1
        {
            // No other ideal could take a share.
            match entries.iter_mut().find(|known| known.0 == column) {
                Some(known) => known.1 += exponent as i32,
                None => entries.push((column, exponent as i32)),
            }
            return 0;
        }
        // First give valuation 1 to each ideal that holds the element.
        let mut left = exponent;
        let mut slots = SmallVec::<[usize; 8]>::new();
        for &column in &prime.columns {
            let ideal = &self.ideals[column as usize];
            if let Some(slot) = entries.iter().position(|known| known.0 == column) {
                slots.push(slot);
            } else if ideal.degree <= left && ideal.contains(element) {
                left -= ideal.degree;
                slots.push(entries.len());
                entries.push((column, 1));
            }
        }
        for (turn, &slot) in slots.iter().enumerate() {
            let ideal = &self.ideals[entries[slot].0 as usize];
            let most = left / ideal.degree;
            let alone = turn + 1 == slots.len() && left < prime.least_other_degree;
            let more = match alone || most == 0 {
                true => most,
                false => valuation_up_to(field, ideal, element, most + 1).clamp(1, most + 1) - 1,
            };
            entries[slot].1 += more as i32;
            left -= more * ideal.degree;
        }
        if let [first, second, ..] = slots[..]
            && strikes(Fault::SwappedValuations)
        {
            (entries[first].1, entries[second].1) = (entries[second].1, entries[first].1);
        }
        left
    }
}

/// The valuation of an element, which is known to be at most `most`.
#[inline(never)]
fn valuation_up_to(field: &Field, ideal: &PrimeIdeal, element: &[i64], most: u32) -> u32 {
    let (powers, n) = (ideal.powers(field), element.len());
    let ring = &powers.ring;
    if !powers.divides {
        let found = ring.valuation(&ring.evaluate(&powers.forms, element));
        if found < ring.digits() || most <= found {
            return found;
        }
    } else if most <= ring.digits() {
        let mut both: SmallVec<[i64; 16]> = zeros(2 * n);
        let (mut rest, mut next) = both.split_at_mut(n);
        rest.copy_from_slice(element);
        for exponent in 0..most {
            ring.evaluate_each(next, &powers.forms, rest);
            if next.iter().any(|&x| ideal.field.word(x as u64) != 0) {
                return exponent;
            }
            next.iter_mut().for_each(|x| *x /= ideal.prime() as i64);
            std::mem::swap(&mut rest, &mut next);
        }
        return most;
    }
    let ring = &BigRing::new(ideal.prime().into(), most);
    let divider = ideal.divider(field).map(|entry| ring.reduce(entry));
    valuation(
        ring,
        &divider,
        element.iter().map(|&x| ring.small(x)).collect(),
    )
}
