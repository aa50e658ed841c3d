//! What every stage shares: the options, the deadline, the random source and the stage clock.

use crate::arithmetic::sorting;
use crate::{Error, Options, Stage};
use std::sync::atomic::Ordering;
use std::time::{Duration, Instant};

/// The state of one computation that belongs to no stage.
pub(crate) struct Context<'a> {
    pub(crate) options: &'a Options<'a>,
    /// The prime l that the later stages work for; at first that of the options.
    pub(crate) ell: u64,
    pub(crate) rng: fastrand::Rng,
    /// How many parallel jobs, this among them, share the threads.
    jobs: usize,
    stage: Stage,
    /// When the current stage began; `None` unless statistics are wanted.
    since: Option<Instant>,
    times: Vec<(Stage, Duration)>,
}

impl<'a> Context<'a> {
    pub(crate) fn new(options: &'a Options<'a>) -> Self {
        Self {
            options,
            ell: options.ell,
            rng: fastrand::Rng::with_seed(options.seed),
            jobs: 1,
            stage: Stage::Polynomial,
            since: options.stats.then(Instant::now),
            times: Vec::new(),
        }
    }

    /// Fails once the deadline has passed or the caller cancels. Every loop of unbounded cost calls it.
    #[inline]
    pub(crate) fn check(&self) -> Result<(), Error> {
        if (self.options.cancel).is_some_and(|flag| flag.load(Ordering::Relaxed)) {
            return Err(Error::Cancelled);
        }
        match self.options.deadline {
            Some(deadline) if Instant::now() >= deadline => Err(Error::Timeout(self.stage)),
            _ => Ok(()),
        }
    }

    /// Tells the caller how far the current stage has come.
    pub(crate) fn progress(&self, done: usize, total: usize) {
        if let Some(on_progress) = self.options.on_progress {
            on_progress(self.stage, done as u64, total as u64);
        }
    }

    /// The threads that the work may use at this moment. No result may depend on it.
    pub(crate) fn threads(&self) -> usize {
        let spare = self
            .options
            .spare_threads
            .map_or(0, |spare| spare.load(Ordering::Relaxed));
        (self.options.threads.max(1).saturating_add(spare) / self.jobs).max(1)
    }

    /// A context for one of these many parallel jobs, with its share of the threads and a random source
    /// of its own.
    pub(crate) fn fork(&self, jobs: usize, seed: u64) -> Self {
        Self {
            options: self.options,
            ell: self.ell,
            rng: fastrand::Rng::with_seed(seed),
            jobs: self.jobs.saturating_mul(jobs.max(1)),
            stage: self.stage,
            since: None,
            times: Vec::new(),
        }
    }

    /// Starts a stage, which may have run before.
    pub(crate) fn enter(&mut self, stage: Stage) -> Result<(), Error> {
        self.check()?;
        self.record_time();
        self.stage = stage;
        if let Some(on_stage) = self.options.on_stage {
            on_stage(stage);
        }
        Ok(())
    }

    /// The time spent in each stage so far.
    pub(crate) fn stage_times(&mut self) -> Vec<(Stage, Duration)> {
        self.record_time();
        sorting::sort_by(&mut self.times, Ord::cmp);
        self.times.clone()
    }

    fn record_time(&mut self) {
        let Some(since) = &mut self.since else { return };
        let now = Instant::now();
        let spent = now - std::mem::replace(since, now);
        match self
            .times
            .iter_mut()
            .find(|(stage, _)| *stage == self.stage)
        {
            Some((_, total)) => *total += spent,
            None => self.times.push((self.stage, spent)),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn parallel_jobs_share_the_threads() {
        let options = Options {
            threads: 8,
            ..Options::default()
        };
        let context = Context::new(&options);
        assert_eq!(
            [1, 3, 20].map(|jobs| context.fork(jobs, 0).threads()),
            [8, 2, 1]
        );
        assert_eq!(context.fork(2, 0).fork(2, 0).threads(), 2);
    }
}
