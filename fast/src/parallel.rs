//! Independent jobs on several threads, with results that do not depend on their number.

use crate::Error;
use crate::context::Context;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, PoisonError};

/// From this degree on, n^3 steps in a field are worth threads.
pub(crate) const HIGH_DEGREE: usize = 40;

/// Hands a thread the number of its next job, while there is one.
type Jobs<'a> = &'a mut dyn FnMut() -> Option<usize>;

/// The results of jobs 0 to `count` - 1, in that order, or the error of the first that failed.
///
/// Each job gets a context of its own, with its share of the threads and a random source that depends
/// only on `seed` and its number. Each thread makes itself one `scratch` space, on whose contents no
/// result may depend. Starting a thread takes some 50 microseconds, so the jobs together should take
/// milliseconds.
pub(crate) fn map<S, T: Send>(
    count: usize,
    seed: u64,
    context: &Context,
    scratch: impl Fn() -> S + Sync,
    job: impl Fn(&mut S, usize, &mut Context) -> Result<T, Error> + Sync,
) -> Result<Vec<T>, Error> {
    let slots = Mutex::new((0..count).map(|_| None).collect::<Vec<_>>());
    share(count, context, &|jobs| {
        let mut space = scratch();
        while let Some(index) = jobs() {
            let own = &mut context.fork(count, seed.wrapping_add(index as u64));
            let result = context.check().and_then(|()| job(&mut space, index, own));
            let failed = result.is_err();
            slots.lock().unwrap_or_else(PoisonError::into_inner)[index] = Some(result);
            if failed {
                return false;
            }
        }
        true
    });
    // Jobs start in order, so a slot is empty only after one that holds an error.
    let slots = slots.into_inner().unwrap_or_else(PoisonError::into_inner);
    slots.into_iter().flatten().collect()
}

/// As [`map`], for jobs that need neither scratch space nor random numbers. Unless they take `long`
/// together, they run on this thread at no further cost.
pub(crate) fn each<T: Send>(
    count: usize,
    long: bool,
    context: &Context,
    job: &(dyn Fn(usize, &Context) -> Result<T, Error> + Sync),
) -> Result<Vec<T>, Error> {
    if long {
        return map(count, 0, context, || (), |(), i, context| job(i, context));
    }
    let mut results = Vec::with_capacity(count);
    for index in 0..count {
        results.push(job(index, context)?);
    }
    Ok(results)
}

/// Runs `work` on each thread. Once it returns false on one, no further job starts. This is no generic
/// function, so that the code for threads is compiled only once.
fn share(count: usize, context: &Context, work: &(dyn Fn(Jobs) -> bool + Sync)) {
    let next = AtomicUsize::new(0);
    let take = || Some(next.fetch_add(1, Ordering::Relaxed)).filter(|&index| index < count);
    let run = |jobs: Jobs| {
        if !work(jobs) {
            next.store(count, Ordering::Relaxed);
        }
    };
    std::thread::scope(|scope| {
        let mut others = Vec::new();
        // Threads may be lent at any time. If the system refuses one, the others do its share.
        run(&mut || {
            let index = take()?;
            while others.len() + 1 < context.threads().min(count - index) {
                let builder = std::thread::Builder::new();
                others.push(builder.spawn_scoped(scope, || run(&mut { take })));
            }
            Some(index)
        });
        for other in others.into_iter().flatten() {
            if let Err(panic) = other.join() {
                std::panic::resume_unwind(panic);
            }
        }
    });
}
