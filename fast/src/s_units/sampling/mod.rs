//! Short elements of random ideals whose norms promise to be smooth. Nothing here is trusted.

mod descent;
mod ideal;
mod lanes;
mod moves;
mod patterns;
mod ranking;
mod region;
mod rough;
mod scan;
mod sieve;

pub(super) use ideal::{Choice, MAX_BALANCED_LENGTH, Target};
pub(super) use lanes::Lanes;
pub(super) use region::MAX_DEGREE as MAX_SIEVE_DEGREE;

use super::FactorBase;
use super::factoring::Find;
use crate::arithmetic::nearest;
use crate::arithmetic::small_primes::first_primes;
use crate::arithmetic::unrolled::{by_degree, known};
use crate::fault::{Fault, strikes};
use crate::order::Field;
use descent::Descent;
use ideal::RandomIdeal;
use scan::Scan;
use sieve::Sieve;
use smallvec::{SmallVec, smallvec};

/// Ideals of degree above 1 have no lane. In S they lie above this many primes at most.
const TRIAL_PRIMES: usize = 42;

/// The norms of a descent are judged by its first steps.
const SAMPLED_STEPS_PER_DEGREE: usize = 8;

/// A way to walk through the short elements of an ideal.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Method {
    /// Small combinations of a reduced basis, in a fixed order.
    Patterns,
    /// Sums of up to three basis vectors, by increasing norm.
    Ranked,
    /// From one element to the next by short vectors, towards small norms.
    Descent,
    /// A sieve over thousands of lattice points.
    Sieve,
}

enum Walk {
    Scan(Scan),
    /// Each ideal gets a new one.
    Descent(Option<Box<Descent>>),
    Sieve(Box<Sieve>),
}

/// What a walk needs to know.
#[derive(Clone, Copy)]
struct Task<'a> {
    field: &'a Field,
    base: &'a FactorBase,
    ideal: &'a RandomIdeal,
    /// How much of a norm may lie outside S.
    rest: u64,
}

/// Columns of ideals that hold an element.
type Columns = SmallVec<[u32; 16]>;

/// Walks through the short elements of one ideal after another.
pub(super) struct Sampler<'a> {
    field: &'a Field,
    ideal: RandomIdeal,
    walk: Walk,
    /// The further ideals of S in which the walk has seen the latest element.
    hits: Columns,
    image: SmallVec<[f64; 8]>,
    /// The latest element, with its signs, and valuation 1 at the ideals that are known to hold it.
    pub(super) find: Find,
}

impl<'a> Sampler<'a> {
    pub(super) fn new(field: &'a Field, method: Method) -> Self {
        let n = field.degree();
        Self {
            field,
            ideal: RandomIdeal::new(field, method),
            walk: match method {
                Method::Sieve => Walk::Sieve(Box::default()),
                Method::Descent => Walk::Descent(None),
                _ => Walk::Scan(Scan::new(n, method == Method::Ranked)),
            },
            hits: Columns::new(),
            image: smallvec![0.0; n],
            find: Find::new(n),
        }
    }

    /// Whether the short elements of the order itself span it.
    pub(super) fn order_is_balanced(&self) -> bool {
        self.ideal.balance <= 1.0
    }

    /// Moves to another ideal.
    pub(super) fn choose(
        &mut self,
        base: &FactorBase,
        mut choice: Choice,
        rng: &mut fastrand::Rng,
    ) {
        // A longer descent finds more in the same ideal, and further factors make its vectors longer.
        let effort = choice.extra;
        if let Walk::Descent(_) = self.walk {
            choice.extra = rng.usize(..=effort);
        }
        self.ideal.choose(self.field, base, choice, rng);
        let task = Task {
            field: self.field,
            base,
            ideal: &self.ideal,
            rest: 1,
        };
        match &mut self.walk {
            Walk::Scan(scan) => scan.start(task),
            Walk::Descent(descent) => {
                let siblings = self.ideal.siblings(base, choice.target);
                let may_enter = match (choice.target, &self.ideal.columns[..]) {
                    (Target::Column(_), &[column]) => base.is_outlier(column),
                    (Target::Outside(ideal, _), []) => ideal.degree > 1,
                    _ => false,
                };
                let enters = may_enter && (effort == 0 || rng.bool());
                *descent = Some(Box::new(Descent::new(
                    task,
                    siblings,
                    (effort, enters),
                    rng,
                )));
            }
            Walk::Sieve(sieve) => sieve.start(task),
        }
    }

    /// The logarithm of a usual N(x) / N(I) in the walk through the chosen ideal I.
    pub(super) fn log_cofactor(&mut self, base: &FactorBase) -> f64 {
        let task = Task {
            field: self.field,
            base,
            ideal: &self.ideal,
            rest: 1,
        };
        let mut norms = match &mut self.walk {
            Walk::Scan(scan) => scan.norms(task),
            Walk::Descent(descent) => {
                let steps = std::iter::from_fn(|| descent.as_mut()?.step(task));
                Vec::from_iter(steps.take(SAMPLED_STEPS_PER_DEGREE * task.field.degree()))
            }
            Walk::Sieve(sieve) => return sieve.log_norm() - self.ideal.norm.ln(),
        };
        norms.sort_unstable_by(f64::total_cmp);
        let median = norms
            .get(norms.len() / 2)
            .map(|norm| norm / self.ideal.norm);
        median.unwrap_or(self.field.typical_norm).ln()
    }

    /// Moves `self.find` to the next irrational element that seems to have only primes of S, or primes
    /// up to `rest`. Returns what its known ideals and the target leave of its norm.
    pub(super) fn next(&mut self, base: &FactorBase, target: Target, rest: u64) -> Option<u64> {
        by_degree!(self.field.degree(), self.advance(base, target, rest))
    }

    fn advance<const N: usize>(
        &mut self,
        base: &FactorBase,
        target: Target,
        rest: u64,
    ) -> Option<u64> {
        loop {
            let task = Task {
                field: self.field,
                base,
                ideal: &self.ideal,
                rest,
            };
            let element = &mut self.find.element[..];
            self.hits.clear();
            let sieved = match &mut self.walk {
                Walk::Scan(scan) if scan.is_ranked() => {
                    scan.advance::<0, true>(task, element, &mut self.hits)?
                }
                Walk::Scan(scan) => scan.advance::<N, false>(task, element, &mut self.hits)?,
                Walk::Descent(descent) => {
                    descent.as_mut()?.advance(task, element, &mut self.hits)?
                }
                Walk::Sieve(sieve) => sieve
                    .advance(task, element, &mut self.hits)
                    .map(|()| true)?,
            };
            if let Some(cofactor) = self.measure::<N>(base)
                && (!sieved || without_small_primes(cofactor) <= rest)
                && (!self.ideal.may_wrap() || self.lies_in_its_ideals(base, target))
            {
                self.find.entries.clear();
                for &column in self.ideal.columns.iter().chain(&self.hits) {
                    self.find.entries.push((column, 1));
                }
                return Some(self.plant_faults(cofactor));
            }
        }
    }

    /// False only if the latest element's coordinates have wrapped around.
    #[inline]
    fn lies_in_its_ideals(&self, base: &FactorBase, target: Target) -> bool {
        let element = &self.find.element[..];
        let mut known = self.ideal.columns.iter().chain(&self.hits);
        known.all(|&column| base.ideals[column as usize].contains(element))
            && !matches!(target, Target::Outside(ideal, _) if !ideal.contains(element))
    }

    /// Sets the signs of the latest element and returns its cofactor, if the error bounds settle both.
    fn measure<const N: usize>(&mut self, base: &FactorBase) -> Option<u64> {
        let n = known::<N>(self.field.degree());
        let embeddings = &self.field.embeddings;
        let (element, image) = (&self.find.element[..n], &mut self.image[..n]);
        if element[1..].iter().all(|x| *x == 0) {
            return None;
        }
        let error = embeddings.image(element, image);
        let primes = self
            .hits
            .iter()
            .map(|&column| base.ideals[column as usize].prime());
        let known_norm = primes.fold(self.ideal.norm, |norm, p| norm * p as f64);
        // That product has at most 2^8 roundings, and none below 2^53.
        let norm_error = if known_norm < 9e15 { 1.0 } else { 256.0 } * f64::EPSILON;
        let ratio = embeddings.norm(image) / known_norm;
        let slack = ratio * (embeddings.relative_error(image, error)? + norm_error);
        self.find.signs = embeddings.signs(image);
        (ratio > 0.5 && slack < 0.4).then(|| nearest(ratio) as i64 as u64)
    }

    /// Changes nothing, except in the tests of the check.
    #[inline]
    fn plant_faults(&mut self, cofactor: u64) -> u64 {
        if strikes(Fault::WrongElement) {
            self.find.element[0] += self.ideal.norm as i64;
        }
        if self.field.signature().0 > 1 && strikes(Fault::WrongSigns) {
            self.find.signs ^= 0b11;
        }
        if cofactor.is_multiple_of(3) && strikes(Fault::LostFactor) {
            return cofactor / 3;
        }
        cofactor
    }
}

/// Whether another conjugate has the size of the first, as it does in an element of a subfield.
#[inline(always)]
fn has_tied_conjugates(image: &[f64], real: usize) -> bool {
    let (real, complex) = image.split_at(real);
    let pairs = complex.as_chunks::<2>().0.iter();
    let mut sizes = (real.iter().map(|x| x * x)).chain(pairs.map(|[x, y]| 0.5 * (x * x + y * y)));
    let first = sizes.next().unwrap_or(0.0);
    real.is_empty() && image[1] * image[1] <= 1e-18 * first
        || sizes.any(|size| (size - first).abs() <= 1e-9 * first)
}

fn without_small_primes(mut value: u64) -> u64 {
    for entry in &first_primes()[..TRIAL_PRIMES] {
        entry.divisor.remove(&mut value);
    }
    value
}
