//! Tate's method: the proof that the symbols on the primes of small norm generate the tame kernel.
//!
//! Let v be a prime. An element is *smooth* if it has only primes that come before v, in the order of
//! their norms. Call it a *relation* at v if 1 minus it is v times a smooth ideal. The prime v is
//! *redundant* if the relations generate all smooth elements that are 1 modulo v. Then a symbol that is
//! tame at v can be written without v. `docs/tate-method.md` has the proofs.

// What the stages share.
mod measure;
mod residue_field;
mod theorem;

// The stages, in order.
mod base;

mod exceptions;
mod rational;

mod multiples;

mod collisions;
mod explicit;
mod pairs;

#[cfg(test)]
mod tests;

use super::prime_set::norm;
use super::subject::Subject;
use crate::Error;
use crate::context::Context;
use crate::order::Order;
use base::Base;
use explicit::Explicit;
use measure::Measure;
use theorem::Theorem;

/// The primes at which the explicit step fails are tried again, with this many times the elements.
const EFFORTS: [f64; 3] = [1.0, 4.0, 16.0];

/// The explicit step is needed at most primes up to about this multiple of the constant M.
const EXPLICIT_RANGE: f64 = 3.0;

/// A norm B, at least `least`, above which every prime is redundant. So if S holds the primes up to any
/// norm from B on, it generates the class group, and its symbols generate K_2(O_S). Nothing is assumed.
pub(super) fn generating_norm(
    subject: &Subject,
    least: u64,
    context: &mut Context,
) -> Result<u64, Error> {
    let theorem = Theorem::new(&subject.field.order)?;
    let measure = Measure::new(subject.field, context)?;
    let typical = (EXPLICIT_RANGE * theorem.constant) as u64;
    let classes = theorem.class_group_bound();
    let mut base = Base::new(subject, &measure, (typical, classes), EFFORTS[0], context)?;
    let mut open = exceptions::above(least, &theorem, &base, &measure, context)?;
    for (round, effort) in EFFORTS.into_iter().enumerate() {
        let Some(largest) = open.last().map(norm) else {
            break;
        };
        if round > 0 {
            base = Base::new(subject, &measure, (largest, classes), effort, context)?;
        }
        let explicit = Explicit::new(&theorem, &base, &measure, &open, effort, context)?;
        open = explicit.failures(&open, context)?;
    }
    Ok(open.last().map_or(least, norm))
}

/// Roughly the time that [`generating_norm`] takes on one thread. It depends on the field alone.
/// Past the method's reach, this gives its refusal.
pub(super) fn expected_seconds(order: &Order) -> Result<f64, Error> {
    const A_PAIR: f64 = 6e-9;
    const A_BASE: f64 = 60e-6;
    const A_RESIDUE_FIELD: f64 = 0.5e-6;
    let theorem = Theorem::new(order)?;
    let primes_below = |bound: f64| bound / (bound.ln() - 1.0).max(1.0);
    let explicit = primes_below((EXPLICIT_RANGE * theorem.constant).max(theorem.threshold));
    let share = (order.degree as f64 - 1.0).max(1.0) / 2.0;
    let pairs = share * explicit * (A_PAIR * explicit / 2.0 + A_BASE);
    Ok(pairs + A_RESIDUE_FIELD * primes_below(theorem.last() as f64))
}
