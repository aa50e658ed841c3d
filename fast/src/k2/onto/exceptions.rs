//! The primes that the theorem does not show to be redundant.

use super::base::Base;
use super::measure::Measure;
use super::rational::{Generator, primes_in};
use super::theorem::Theorem;
use super::{norm, residue_field};
use crate::arithmetic::sorting::sort_by_key;
use crate::context::Context;
use crate::order::Field;
use crate::primes::{PrimeIdeal, Splitting};
use crate::{Error, parallel};
use std::ops::Range;

/// The longest interval of one job. Its sieve fits the second cache.
const SEGMENT: u64 = 1 << 17;

/// The jobs between two reports of progress.
const JOBS_A_REPORT: usize = 256;

/// Those of norm above `least`, by increasing norm. In a quadratic field one of two conjugates stands for
/// both.
pub(super) fn above(
    least: u64,
    theorem: &Theorem,
    base: &Base,
    measure: &Measure,
    context: &mut Context,
) -> Result<Vec<PrimeIdeal>, Error> {
    let (field, last) = (measure.field, theorem.last());
    // The primes up to a norm generate the ray class group if they generate the class group, and their
    // units the residue field.
    let bound = |norm| (theorem.generators_up_to(norm)).filter(|&bound| bound >= base.class_bound);
    let is_exception = |prime: &PrimeIdeal| {
        let units = norm(prime) - 1;
        let products =
            bound(norm(prime)).map(|bound| base.units_of_first(base.count_up_to(bound), units));
        !products
            .is_some_and(|mut all| residue_field::generate(&field.order, prime, units, &mut all))
    };
    let job = |interval: Range<u64>, context: &mut Context| {
        let allowed = bound(interval.start).unwrap_or(0);
        let rational = measure.rational.iter().enumerate();
        let generators: Vec<Generator> = (rational.filter(|entry| entry.1.1 <= allowed))
            .map(|(index, entry)| (index, entry.0))
            .collect();
        let mut found = Vec::new();
        for (p, is_settled) in primes_in(interval, &generators)? {
            if is_settled && p > last / p {
                continue;
            }
            let primes = primes_above(field, p, last, context)?;
            let primes = primes.take(if field.degree() == 2 { 1 } else { usize::MAX });
            let open =
                |prime: &PrimeIdeal| norm(prime) > least && !(is_settled && prime.degree == 1);
            found.extend(primes.filter(|prime| open(prime) && is_exception(prime)));
        }
        Ok(found)
    };
    collect(last, &job, context)
}

/// Every prime of norm up to `bound`, by increasing norm.
pub(super) fn all_primes(
    field: &Field,
    bound: u64,
    context: &mut Context,
) -> Result<Vec<PrimeIdeal>, Error> {
    let job = |interval: Range<u64>, context: &mut Context| {
        let mut found = Vec::new();
        for (p, _) in primes_in(interval, &[])? {
            found.extend(primes_above(field, p, bound, context)?);
        }
        Ok(found)
    };
    collect(bound, &job, context)
}

fn primes_above(
    field: &Field,
    p: u64,
    bound: u64,
    context: &mut Context,
) -> Result<impl Iterator<Item = PrimeIdeal> + use<>, Error> {
    let ideals = Splitting::up_to(field, p, bound as f64, context)?
        .ideals
        .into_iter();
    Ok(ideals.filter(move |ideal| ideal.norm() <= bound as f64))
}

/// Finds some primes above those of an interval.
type Job<'a> = dyn Fn(Range<u64>, &mut Context) -> Result<Vec<PrimeIdeal>, Error> + Sync + 'a;

/// Runs a job on intervals that cover the numbers up to `last`, on all threads, and sorts what it finds.
/// An interval is short beside its start, since the start decides which generators it may use.
fn collect(last: u64, job: &Job, context: &mut Context) -> Result<Vec<PrimeIdeal>, Error> {
    let after = |start: u64| (start + (start / 4).clamp(1024, SEGMENT)).min(last + 1);
    let (mut start, mut found) = (2, Vec::new());
    while start <= last {
        let mut intervals = Vec::new();
        while start <= last && intervals.len() < JOBS_A_REPORT {
            intervals.push(start..after(start));
            start = after(start);
        }
        let run = |(): &mut (), i: usize, context: &mut Context| job(intervals[i].clone(), context);
        let results = parallel::map(intervals.len(), 0, context, || (), run)?;
        found.extend(results.into_iter().flatten());
        if start <= last {
            context.progress(start as usize, last as usize);
        }
    }
    sort_by_key(&mut found, norm);
    Ok(found)
}
