//! The tuned engine of logclass. Programs should use the `logclass` crate, whose interface is stable.

// What the stages share.
mod arithmetic;
mod context;
mod error;
mod fault;
mod invariants;
mod known;
mod lattice;
mod linear;
mod options;
mod parallel;
pub mod precision;

// The stages, each of which sees only those above it.
mod polynomial;

mod order;

mod primes;

mod check;

mod s_units;

mod class_group;

mod local;

mod groups;

// The entry points.
mod element;
mod engine;
#[doc(hidden)]
pub mod harness;
#[doc(hidden)]
pub mod named;
mod quadratic;

// What is deduced from the polynomial or from the invariants alone.
mod galois;
#[doc(hidden)]
pub mod wild_kernel;

// The tame and wild kernels, from symbols.
#[doc(hidden)]
pub mod k2;

pub use error::Error;
pub use galois::GaloisGroup;
#[doc(hidden)]
pub use galois::galois_group;
pub use invariants::{
    ClassGenerator, DyadicInvariants, ElementData, FiniteValue, Generators, Group, Invariants,
    NamedPlace, Place, PlaceKind, Stats,
};
#[doc(hidden)]
pub use known::Known;
pub use options::{Options, Stage};

use context::Context;
use malachite::base::num::logic::traits::SignificantBits;
use malachite::{Integer, Natural, Rational};

/// The invariants of the field that a polynomial defines. The constant term comes first, and the
/// polynomial need not be monic or primitive.
pub fn compute(coefficients: &[Integer], options: &Options) -> Result<Invariants, Error> {
    engine::check_ell(options.ell)?;
    let mut outcomes = outcomes(coefficients, &[options.ell], options)?;
    outcomes.swap_remove(0)
}

/// The invariants for each of several primes l, from one set of relations. [`Options::ell`] is
/// ignored. The outer error is the field's, and an inner one belongs to one prime.
pub fn compute_for_primes(
    coefficients: &[Integer],
    ells: &[u64],
    options: &Options,
) -> Result<Vec<Result<Invariants, Error>>, Error> {
    let mut primes: Vec<u64> = ells
        .iter()
        .copied()
        .filter(|&ell| engine::check_ell(ell).is_ok())
        .collect();
    primes.sort_unstable();
    primes.dedup();
    let mut outcomes = Vec::with_capacity(primes.len());
    let (small, large) = primes.split_at(primes.partition_point(|&ell| ell < SHARED_PRIME));
    let bits: u64 = coefficients
        .iter()
        .map(SignificantBits::significant_bits)
        .sum();
    let at_once = match bits.saturating_mul(coefficients.len() as u64) {
        0..=EASY_SIZE => PRIMES_AT_ONCE_IF_EASY,
        _ => PRIMES_AT_ONCE,
    };
    for batch in small.chunks(at_once) {
        outcomes.extend(self::outcomes(coefficients, batch, options)?);
    }
    for batch in large.chunks(PRIMES_AT_ONCE) {
        match self::outcomes(coefficients, batch, options) {
            Err(error @ Error::TooLarge(_)) if batch.len() == 1 => outcomes.push(Err(error)),
            // One prime out of reach must not take the others with it.
            Err(Error::TooLarge(_)) => {
                for &ell in batch {
                    match self::outcomes(coefficients, &[ell], options) {
                        Err(error @ Error::TooLarge(_)) => outcomes.push(Err(error)),
                        found => outcomes.extend(found?),
                    }
                }
            }
            found => outcomes.extend(found?),
        }
    }
    let outcome = |ell: &u64| {
        engine::check_ell(*ell)?;
        outcomes[primes.partition_point(|prime| prime < ell)].clone()
    };
    Ok(ells.iter().map(outcome).collect())
}

/// Each prime l costs an elimination on all of S, which holds the ideals above every l. Past this many
/// primes that outweighs a new search.
const PRIMES_AT_ONCE: usize = 200;

/// It does so sooner where a search takes microseconds: up to this number of coefficients times their bits
/// in all. Timed on x^2 - 2 at the primes near 1.5 million.
const EASY_SIZE: u64 = 64;
const PRIMES_AT_ONCE_IF_EASY: usize = 25;

/// Primes from this on get a search of their own, since they may be out of the reach of the fastest.
const SHARED_PRIME: u64 = 1 << 32;

/// One result for each of these distinct primes, of which there is at least one.
fn outcomes(
    coefficients: &[Integer],
    ells: &[u64],
    options: &Options,
) -> Result<engine::Outcomes, Error> {
    let context = &mut Context::new(options);
    context.ell = ells[0];
    let mut order = None;
    let outcomes = match quadratic::compute(coefficients, ells, &mut order, context)? {
        Some(outcomes) => outcomes,
        None => {
            context.ell = ells[0];
            engine::compute(engine::field(coefficients, order, context)?, ells, context)?
        }
    };
    if let Some(known) = Known::of(coefficients, options) {
        known.keep(ells, &outcomes);
    }
    Ok(outcomes)
}

/// The valuations and signs of nonzero elements, each a polynomial in the root, constant term first.
/// Logarithmic valuations above l are given modulo l^`digits`.
pub fn element_data(
    coefficients: &[Integer],
    elements: &[Vec<Rational>],
    digits: u32,
    options: &Options,
) -> Result<Vec<ElementData>, Error> {
    element::element_data(coefficients, elements, digits, &mut Context::new(options))
}

/// The prime factors of a positive integer with their exponents, in increasing order.
pub fn factor_integer(n: &Natural, options: &Options) -> Result<Vec<(Natural, u32)>, Error> {
    if *n == 0u32 {
        return Err(Error::Unfactored(n.clone()));
    }
    let context = &mut Context::new(options);
    context.enter(Stage::Factoring)?;
    arithmetic::factor::factor(n, context)
}
