//! The set S of the prime ideals of least norm, and the larger primes at which the proofs take residues.

use super::divider::Divider;
use crate::Error;
use crate::arithmetic::ring::{Ring, WordRing};
use crate::arithmetic::set_bits;
use crate::arithmetic::small_primes::{SmallPrime, is_prime, small_primes};
use crate::context::Context;
use crate::order::Field;
use crate::primes::{PrimeIdeal, PrimeTable, kummer};
use smallvec::SmallVec;

/// A subset of S, with one bit for each prime.
pub(super) type Support = u128;

/// The nonzero valuations of an element, each after the number of its prime, which increases.
pub(super) type Valuations = SmallVec<[(u8, u8); 8]>;

/// The most primes in S.
pub(super) const MAX_PRIMES: usize = Support::BITS as usize;

pub(super) const TOO_MANY_PRIMES: Error =
    Error::TooLarge("its set S would have more than 128 prime ideals");

/// The numbers of the primes of a subset, increasing.
pub(super) fn members(subset: Support) -> impl Iterator<Item = usize> {
    let later = set_bits((subset >> 64) as u64).map(|number| number + 64);
    set_bits(subset as u64).chain(later)
}

/// The norm of a prime of S.
pub(super) fn norm(ideal: &PrimeIdeal) -> u64 {
    ideal.prime().pow(ideal.degree)
}

/// The ideals of degree 1 above the next prime among some numbers that has any. `None` if `patience`
/// primes have none.
pub(super) fn next_ideals(
    field: &Field,
    numbers: &mut dyn Iterator<Item = u64>,
    patience: usize,
    context: &mut Context,
) -> Result<Option<Vec<PrimeIdeal>>, Error> {
    let primes = numbers.filter(|&q| is_prime(q)).map(WordRing::field);
    let primes = primes.filter(|residues| residues.reduce(&field.order.obstruction) != 0);
    for residues in primes.take(patience) {
        context.check()?;
        let ideals = kummer::linear_primes(field, residues, &mut context.rng).ideals;
        if !ideals.is_empty() {
            return Ok(Some(ideals));
        }
    }
    Ok(None)
}

/// A rational prime under S.
struct Below {
    prime: &'static SmallPrime,
    /// The numbers of the primes of S above it.
    above: SmallVec<[u8; 8]>,
    /// Whether no other prime lies above it.
    complete: bool,
}

impl Below {
    /// The valuation of a nonzero integer at one of the primes above.
    fn valuation(&self, field: &Field, prime: &PrimeIdeal, element: &[i64]) -> u32 {
        let powers = prime.powers(field);
        if !powers.divides
            && let mut image @ 1.. = powers.ring.evaluate(&powers.forms, element)
        {
            return self.prime.divisor.remove(&mut image);
        }
        match prime.contains(element) {
            true => Divider::new(field, prime).valuation(element),
            false => 0,
        }
    }
}

/// All the prime ideals of norm up to a bound, by increasing norm.
pub(super) struct PrimeSet {
    pub(super) primes: Vec<PrimeIdeal>,
    below: Vec<Below>,
}

impl PrimeSet {
    /// The least such set with `count` primes or more, or the largest within [`MAX_PRIMES`].
    pub(super) fn new(
        table: &mut PrimeTable,
        count: usize,
        context: &mut Context,
    ) -> Result<Self, Error> {
        let (field, mut bound) = (table.field, 4 * count as u64);
        let mut ideals = table.ideals(bound, context)?;
        while ideals.len() < count {
            bound *= 2;
            if bound >= 1 << 16 {
                return Err(TOO_MANY_PRIMES);
            }
            ideals = table.ideals(bound, context)?;
        }
        let last = ideals[count - 1].norm();
        ideals.retain(|ideal| ideal.norm() <= last);
        if ideals.len() > MAX_PRIMES {
            ideals.retain(|ideal| ideal.norm() < last);
        }
        let largest = ideals.last().ok_or(TOO_MANY_PRIMES)?.norm();
        let below = |prime: &'static SmallPrime| {
            let numbers = (0..ideals.len()).filter(|&i| ideals[i].prime() == prime.prime);
            let above: SmallVec<[u8; 8]> = numbers.map(|i| i as u8).collect();
            let members = above.iter().map(|&i| &ideals[usize::from(i)]);
            let degree: u32 = members.map(|ideal| ideal.degree * ideal.ramification).sum();
            (degree > 0).then_some(Below {
                prime,
                above,
                complete: degree as usize == field.degree(),
            })
        };
        let rational = small_primes().iter();
        let rational = rational.take_while(|entry| entry.prime as f64 <= largest);
        let below = rational.filter_map(below).collect();
        Ok(Self {
            primes: ideals,
            below,
        })
    }

    /// Whether the first `count` primes are all those up to some norm.
    pub(super) fn is_cut(&self, count: usize) -> bool {
        count == self.primes.len() || norm(&self.primes[count - 1]) < norm(&self.primes[count])
    }

    /// The valuations of an integer whose norm has this absolute value, if it is an S-unit.
    pub(super) fn factor(&self, field: &Field, element: &[i64], norm: u64) -> Option<Valuations> {
        let mut rest = norm;
        let mut exponents = SmallVec::<[(&Below, u32); 12]>::new();
        for below in &self.below {
            match below.prime.divisor.remove(&mut rest) {
                0 => {}
                exponent => exponents.push((below, exponent)),
            }
        }
        if rest != 1 {
            return None;
        }
        let mut valuations = Valuations::new();
        for (below, exponent) in exponents {
            self.share_out(field, element, (below, exponent), &mut valuations)?;
        }
        valuations.sort_unstable();
        Some(valuations)
    }

    /// Adds the valuations above a prime, unless they fall short of its exponent in the norm.
    fn share_out(
        &self,
        field: &Field,
        element: &[i64],
        (below, mut exponent): (&Below, u32),
        valuations: &mut Valuations,
    ) -> Option<()> {
        for (position, &number) in below.above.iter().enumerate() {
            let prime = &self.primes[usize::from(number)];
            let takes_the_rest = below.complete && position + 1 == below.above.len();
            let valuation = match exponent / prime.degree {
                0 => 0,
                most if takes_the_rest => most,
                1 => prime.contains(element).into(),
                _ => below.valuation(field, prime, element),
            };
            if valuation > 0 {
                exponent = exponent.checked_sub(valuation * prime.degree)?;
                valuations.push((number, valuation as u8));
            }
        }
        (exponent == 0).then_some(())
    }
}
