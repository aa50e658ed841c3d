//! The walk through patterns, which tests their norms by a table or by trial division.

use super::lanes::SignedResidues;
use super::patterns::{Block, LANES, Pattern, blocks};
use super::ranking::Ranking;
use super::{Columns, Task, has_tied_conjugates, without_small_primes};
use crate::arithmetic::filled;
use crate::arithmetic::small_primes::largest_factor;
use crate::arithmetic::unrolled::known;

/// Below this, a floating-point cofactor nearly always rounds to the right integer.
const ROUNDS_WELL: f64 = (1u64 << 42) as f64;

/// Later patterns have larger norms, which only a large S can factor. So an ideal gets this many for
/// each prime of S, times (n - 1)^2, and a few more. Chosen on the workloads of degrees 2 to 7.
const PATTERNS_PER_PRIME: usize = 2;
const SPARE_PATTERNS: usize = 4;

/// What only large fields need.
#[derive(Default)]
struct Ranked {
    ranking: Ranking,
    /// For norms that floating point cannot hold; empty until one has come up in this ideal.
    residues: SignedResidues,
}

/// The state of the walk in one ideal.
pub(super) struct Scan {
    /// The blocks that are still to come.
    blocks: &'static [Block],
    /// The patterns of the latest block with their norms, and one bit for each that is still to be tested.
    patterns: &'static [Pattern],
    norms: [f64; LANES],
    waiting: u32,
    ranked: Option<Box<Ranked>>,
    /// The next basis vector.
    cursor: usize,
    /// The images of the basis vectors, as far as they have been needed, and room for one more.
    images: Vec<f64>,
}

impl Scan {
    pub(super) fn new(n: usize, ranked: bool) -> Self {
        Self {
            blocks: &[],
            patterns: &[],
            norms: [0.0; LANES],
            waiting: 0,
            ranked: ranked.then(Box::default),
            cursor: 0,
            images: filled(n * (n + 1), 0.0),
        }
    }

    pub(super) fn is_ranked(&self) -> bool {
        self.ranked.is_some()
    }

    pub(super) fn start(&mut self, task: Task) {
        let n = task.field.degree();
        self.cursor = 0;
        let Some(ranked) = &mut self.ranked else {
            let depth = PATTERNS_PER_PRIME * task.base.len() * (n - 1).pow(2) + SPARE_PATTERNS;
            let all = blocks(n);
            (self.blocks, self.waiting) = (&all[..all.len().min(depth / LANES)], 0);
            return;
        };
        let vectors = task.ideal.lattice.coordinates.chunks_exact(n);
        for (vector, image) in vectors.zip(self.images.chunks_exact_mut(n)) {
            task.field.embeddings.image(vector, image);
        }
        ranked
            .ranking
            .start(&self.images[..n * n], n, task.field.embeddings.real);
        ranked.residues.clear();
    }

    /// The norms with which a ranked walk starts, without those in subfields.
    pub(super) fn norms(&mut self, task: Task) -> Vec<f64> {
        let (n, embeddings) = (task.field.degree(), &task.field.embeddings);
        let patterns = self
            .ranked
            .iter()
            .flat_map(|ranked| ranked.ranking.patterns());
        let norm = |pattern| {
            let image = combine(&mut self.images, n, pattern);
            (!has_tied_conjugates(image, embeddings.real)).then(|| embeddings.norm(image))
        };
        patterns.filter_map(norm).collect()
    }

    /// Writes the next promising element. True if its norm was too large for trial division, so that
    /// `hits` has its ideals instead.
    #[inline]
    pub(super) fn advance<const N: usize, const RANKED: bool>(
        &mut self,
        task: Task,
        element: &mut [i64],
        hits: &mut Columns,
    ) -> Option<bool> {
        let n = known::<N>(element.len());
        let coordinates = &task.ideal.lattice.coordinates[..n * n];
        let scale = 1.0 / task.ideal.norm;
        loop {
            let (pattern, guess) = if RANKED {
                let pattern = self.ranked.as_mut()?.ranking.next()?;
                let image = combine(&mut self.images, n, pattern);
                (pattern, task.field.embeddings.norm(image) * scale)
            } else {
                self.next_fixed(task, n, scale)?
            };
            let promise = match &mut self.ranked {
                Some(ranked) if RANKED => {
                    is_promising(task, guess, hits, |hits| ranked.zeros(task, pattern, hits))
                }
                _ => (guess < ROUNDS_WELL && looks_smooth(task, guess)).then_some(false),
            };
            if let Some(sieved) = promise {
                let [(i, a), (j, b), (k, c)] = pattern.map(|(i, a)| (usize::from(i) * n, a));
                let (u, v, w) = (
                    &coordinates[i..][..n],
                    &coordinates[j..][..n],
                    &coordinates[k..][..n],
                );
                for (t, x) in element[..n].iter_mut().enumerate() {
                    *x = (u[t].wrapping_mul(a.into()))
                        .wrapping_add(v[t].wrapping_mul(b.into()))
                        .wrapping_add(w[t].wrapping_mul(c.into()));
                }
                return Some(sieved);
            }
        }
    }

    /// The next pattern that may be smooth, and its norm times `scale`.
    #[inline(always)]
    fn next_fixed(&mut self, task: Task, n: usize, scale: f64) -> Option<(Pattern, f64)> {
        // The first patterns are the basis vectors, and often no more are needed.
        if self.cursor < n {
            let vector = &task.ideal.lattice.coordinates[self.cursor * n..][..n];
            let image = &mut self.images[self.cursor * n..][..n];
            task.field.embeddings.image(vector, image);
            self.cursor += 1;
            let pattern = [(self.cursor as u8 - 1, 1), (0, 0), (0, 0)];
            return Some((pattern, task.field.embeddings.norm(image) * scale));
        }
        if self.waiting == 0 {
            self.next_block(task, scale)?;
        }
        let lane = self.waiting.trailing_zeros() as usize % LANES;
        self.waiting &= self.waiting - 1;
        Some((self.patterns[lane], self.norms[lane]))
    }

    /// Moves to the next block in which the table of factors does not rule out every norm.
    #[inline(never)]
    fn next_block(&mut self, task: Task, scale: f64) -> Option<()> {
        let (n, real) = (task.field.degree(), task.field.embeddings.real);
        let limit = task.rest.max(task.base.bound);
        while self.waiting == 0 {
            let block;
            (block, self.blocks) = self.blocks.split_first()?;
            let coordinate = |k: usize| {
                let mut sums = [0.0; LANES];
                for (i, coefficients) in &block.terms {
                    let x = self.images[i * n + k];
                    (0..LANES).for_each(|lane| sums[lane] += x * coefficients[lane]);
                }
                sums
            };
            let mut norms = [scale; LANES];
            for k in 0..real {
                let x = coordinate(k);
                (0..LANES).for_each(|lane| norms[lane] *= x[lane].abs());
            }
            for k in (real..n).step_by(2) {
                let (x, y) = (coordinate(k), coordinate(k + 1));
                (0..LANES).for_each(|l| norms[l] *= 0.5 * (x[l] * x[l] + y[l] * y[l]));
            }
            for (lane, &norm) in norms.iter().enumerate() {
                // The last bits of the sum are the nearest integer. A norm past the table counts as 1.
                let index =
                    (if norm < 65535.0 { norm } else { 1.0 } + (1u64 << 52) as f64).to_bits();
                let largest = largest_factor(index & 0xffff).unwrap_or(1);
                self.waiting |= u32::from(largest <= limit) << lane;
            }
            (self.patterns, self.norms) = (&block.patterns, norms);
        }
        Some(())
    }
}

/// The image of a pattern's element, in the room after the images of the n basis vectors.
#[inline(always)]
fn combine(images: &mut [f64], n: usize, [(i, a), (j, b), (k, c)]: Pattern) -> &[f64] {
    let (images, image) = images[..n * (n + 1)].split_at_mut(n * n);
    let row = |index: u8| &images[usize::from(index) * n..][..n];
    let (u, v, w) = (row(i), row(j), row(k));
    for t in 0..n {
        image[t] = f64::from(a) * u[t] + f64::from(b) * v[t] + f64::from(c) * w[t];
    }
    image
}

impl Ranked {
    /// Lists the ideals that hold a pattern's element.
    #[inline(never)]
    fn zeros(&mut self, task: Task, pattern: Pattern, hits: &mut Columns) {
        let lanes = task.base.lanes(task.field);
        if self.residues.is_empty() {
            (self.residues).fill(lanes, &task.ideal.lattice.coordinates, task.field.degree());
        }
        self.residues.zeros(lanes, pattern, hits);
    }
}

/// `None` unless an element with about this cofactor seems smooth. True if that is too large for trial
/// division, so that `zeros` has listed the element's ideals in `hits` instead.
#[inline(always)]
pub(super) fn is_promising(
    task: Task,
    cofactor: f64,
    hits: &mut Columns,
    zeros: impl FnOnce(&mut Columns),
) -> Option<bool> {
    if cofactor < ROUNDS_WELL {
        return looks_smooth(task, cofactor).then_some(false);
    }
    zeros(hits);
    hits.retain(|column| !task.ideal.columns.contains(column));
    let prime = |&column: &u32| task.base.ideals[column as usize].prime() as f64;
    let rest = cofactor / hits.iter().map(prime).product::<f64>();
    if (0.5..ROUNDS_WELL).contains(&rest) && without_small_primes((rest + 0.5) as u64) <= task.rest
    {
        return Some(true);
    }
    hits.clear();
    None
}

#[inline(always)]
fn looks_smooth(Task { base, rest, .. }: Task, guess: f64) -> bool {
    let cofactor = (guess + 0.5) as i64 as u64;
    cofactor > 0
        && match largest_factor(cofactor) {
            Some(largest) => largest <= rest.max(base.bound),
            None => cofactor <= rest || base.looks_smooth(cofactor, rest),
        }
}
