//! The walk that descends on the norm, away from subfields.
//!
//! In a high degree the elements of least norm are not the shortest ones. From each element that it has
//! reached, this walk looks one move further, and it always goes on from the least norm in sight. The
//! smaller norms that it sees on the way are all tested, since that costs far less than a step.
//!
//! Subfields would draw it in, since their elements have small norms, and only repeat relations that are
//! known. Such an element has two conjugates of one size. If it lies in a prime ideal, it also lies in a
//! *sibling*, another ideal above the same prime, and so does each multiple of it. The walk enters neither.
//!
//! A large ideal of degree above 1 may be that of a subfield, where it is far easier to find a relation for it.
//! So there the walk may be told to avoid only the siblings.

use super::lanes::{Block, SignedResidues};
use super::moves::{self, Points};
use super::rough::{self, LANES, Lane};
use super::scan::is_promising;
use super::{Columns, Task, has_tied_conjugates};
use crate::arithmetic::small_primes::Divisor;
use crate::arithmetic::vectors::{Vectors, mask};
use crate::arithmetic::{Matrix, set_bits};
use crate::primes::PrimeIdeal;
use rustc_hash::{FxHashMap, FxHashSet};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

// These were chosen on cyclotomic fields and composita of degrees 32 to 128.

/// The steps in one ideal, for each degree, at the least effort.
const STEPS_PER_DEGREE: usize = 32;

/// Of the 8 n elements that are one move from a point, about this many for each degree are tested.
const TESTS_PER_DEGREE: f32 = 0.5;

/// The norms that were tested last are known by this many hashes.
const RECENT_NORMS: usize = 1 << 14;

/// Of the elements with one norm, which as a rule are associates, this many are walked through.
const ASSOCIATES: u8 = 3;

/// Siblings are avoided as far as the inverses of their norms add up to this. More would leave few elements.
const SIBLING_WEIGHT: f64 = 1.5;

/// The queue is cut back to this many entries for each step that is left, once it holds twice as many.
const QUEUE_PER_STEP: usize = 4;

/// The first element is given a rough norm of 2 to this power, which leaves room to descend.
const FIRST_BITS: f64 = 40.0;

/// A move from a point, in the order of the rough norms that they reach.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Step {
    norm: Reverse<u32>,
    point: u16,
    /// Twice the number of the move, and 1 if it is subtracted.
    code: u16,
}

/// The state of the walk in one ideal.
pub(super) struct Descent {
    /// The forms are a hash, the coordinates, and the forms of the siblings.
    moves: Points,
    points: Points,
    /// The prime below the siblings, and their degrees.
    prime: Divisor,
    degrees: Vec<usize>,
    enters_subfields: bool,
    /// The rough images are over this.
    unit: f64,
    blocks: Vec<Lane>,
    queue: BinaryHeap<Step>,
    /// No larger rough norm is queued.
    cutoff: f32,
    steps_left: usize,
    seen: FxHashSet<u64>,
    /// How often each norm has been met.
    norms: FxHashMap<u64, u8>,
    /// The moves from the last point that are still to be tested: those to rough norms below `threshold`.
    near: Vec<u16>,
    threshold: f32,
    /// How many that should be.
    tests: f32,
    recent: Vec<u32>,
    /// For norms that floating point cannot hold, the residues of the moves and of the last point. They
    /// are empty until they are needed.
    move_residues: Vec<Block>,
    point_residues: SignedResidues,
}

impl Descent {
    /// Starts at a random element. Each level of `effort` doubles the steps, and adds to the tests.
    pub(super) fn new<'s>(
        task: Task,
        siblings: impl Iterator<Item = &'s PrimeIdeal>,
        (effort, enters_subfields): (usize, bool),
        rng: &mut fastrand::Rng,
    ) -> Self {
        let (n, mut weight) = (task.field.degree(), 0.0);
        let is_light = |ideal: &&PrimeIdeal| {
            weight += 1.0 / ideal.norm();
            weight <= SIBLING_WEIGHT
        };
        let siblings: Vec<&PrimeIdeal> = siblings.take_while(is_light).collect();
        let moves = moves::from_basis(basis(task, &siblings, rng));
        let mut this = Self {
            points: Points::empty(n, moves.forms.columns()),
            moves,
            prime: Divisor::new(siblings.first().map_or(2, |ideal| ideal.prime())),
            degrees: siblings.iter().map(|ideal| ideal.degree as usize).collect(),
            enters_subfields,
            unit: 1.0,
            blocks: Vec::new(),
            queue: BinaryHeap::new(),
            cutoff: f32::INFINITY,
            tests: TESTS_PER_DEGREE * (n * (1 + effort)) as f32,
            near: Vec::new(),
            threshold: (-FIRST_BITS / 2.0).exp2() as f32,
            recent: vec![0; RECENT_NORMS],
            move_residues: Vec::new(),
            point_residues: SignedResidues::default(),
            steps_left: ((STEPS_PER_DEGREE * n) << effort).min(u16::MAX.into()),
            seen: FxHashSet::from_iter([0]),
            norms: FxHashMap::default(),
        };
        this.choose_start(task, rng);
        this
    }

    /// Adds up random basis vectors until the sum lies in no subfield.
    fn choose_start(&mut self, task: Task, rng: &mut fastrand::Rng) {
        let (n, embeddings) = (task.field.degree(), &task.field.embeddings);
        let mut order: Vec<usize> = (0..n).collect();
        rng.shuffle(&mut order);
        self.points
            .images
            .push_row(self.moves.images.row(order[0]).iter().copied());
        self.points
            .forms
            .push_row(self.moves.forms.row(order[0]).iter().copied());
        for &next in &order[1..] {
            let sign = if rng.bool() { 1 } else { -1 };
            self.points
                .push_sum(self.points.len() - 1, sign, &self.moves, next);
            if !self.is_in_subfield(embeddings.real) {
                break;
            }
        }
        let norm = embeddings.norm(self.points.images.row(self.points.len() - 1));
        let complex = (n - embeddings.real) as f64 / 2.0;
        self.unit = ((norm.log2() + complex - FIRST_BITS) / n as f64).exp2();
        rough::arrange(&self.moves.scaled(self.unit), n, &mut self.blocks);
        self.look_around(embeddings.real);
    }

    /// Writes the next promising element, with the result of [`is_promising`].
    pub(super) fn advance(
        &mut self,
        task: Task,
        element: &mut [i64],
        hits: &mut Columns,
    ) -> Option<bool> {
        let mut image = vec![0.0; element.len()];
        loop {
            let found = Vectors::best().run(
                #[inline(always)]
                || self.next_near(task, &mut image, hits),
            );
            let Some(((sign, index), sieved)) = found else {
                self.step(task)?;
                continue;
            };
            let last = self.points.len();
            self.points.push_sum(last - 1, sign, &self.moves, index);
            let is_new = !self.is_in_subfield(task.field.embeddings.real);
            element.copy_from_slice(&self.points.forms.row(last)[1..=image.len()]);
            self.points.truncate(last);
            if is_new {
                return Some(sieved);
            }
            hits.clear();
        }
    }

    /// The next promising move from the last point, with the result of [`is_promising`].
    #[inline(always)]
    fn next_near(
        &mut self,
        task: Task,
        image: &mut [f64],
        hits: &mut Columns,
    ) -> Option<((i64, usize), bool)> {
        let (n, point) = (image.len(), self.points.len() - 1);
        loop {
            let (sign, index) = decode(self.near.pop()?);
            let terms = (self.points.images.row(point).iter()).zip(self.moves.images.row(index));
            (image.iter_mut().zip(terms)).for_each(|(sum, (x, y))| *sum = x + sign as f64 * y);
            let norm = task.field.embeddings.norm(image);
            let key = key(norm);
            if std::mem::replace(&mut self.recent[key as usize % RECENT_NORMS], key as u32)
                == key as u32
            {
                continue;
            }
            let promise = is_promising(
                task,
                norm / task.ideal.norm,
                hits,
                #[inline(always)]
                |hits| {
                    let lanes = task.base.lanes(task.field);
                    if self.move_residues.is_empty() {
                        for forms in self.moves.forms.iter_rows() {
                            lanes.push_residues(&forms[1..=n], &mut self.move_residues);
                        }
                    }
                    if self.point_residues.is_empty() {
                        self.point_residues
                            .fill(lanes, &self.points.forms.row(point)[1..=n], n);
                    }
                    let opposite = self.point_residues.row(lanes, (0, -sign as i8));
                    let residues = &self.move_residues[index * opposite.len()..];
                    lanes.agreements(opposite, residues, hits);
                },
            );
            if let Some(sieved) = promise {
                return Some(((sign, index), sieved));
            }
        }
    }

    /// Walks on to another element, and returns its norm.
    pub(super) fn step(&mut self, task: Task) -> Option<f64> {
        let embeddings = &task.field.embeddings;
        Vectors::best().run(
            #[inline(always)]
            || {
                while self.steps_left > 0 && self.points.len() < usize::from(u16::MAX) {
                    let Step { point, code, .. } = self.queue.pop()?;
                    let (i, (sign, j), last) =
                        (usize::from(point), decode(code), self.points.len());
                    if !self
                        .seen
                        .insert(self.points.hash_of_sum(i, sign, &self.moves, j))
                    {
                        continue;
                    }
                    self.points.push_sum(i, sign, &self.moves, j);
                    if self.is_in_subfield(embeddings.real) {
                        self.points.truncate(last);
                        continue;
                    }
                    let norm = embeddings.norm(self.points.images.row(last));
                    let met = self.norms.entry(key(norm)).or_default();
                    if *met == ASSOCIATES {
                        self.points.truncate(last);
                        continue;
                    }
                    *met += 1;
                    self.steps_left -= 1;
                    self.look_around(embeddings.real);
                    return Some(norm);
                }
                None
            },
        )
    }

    /// Whether the last point seems to lie in a subfield, or in a sibling.
    #[inline(always)]
    fn is_in_subfield(&self, real: usize) -> bool {
        let last = self.points.len() - 1;
        let image = self.points.images.row(last);
        let mut values = &self.points.forms.row(last)[1 + image.len()..];
        !self.enters_subfields && has_tied_conjugates(image, real)
            || self.degrees.iter().any(|&degree| {
                let own = values.split_off(..degree).unwrap_or_default();
                own.iter().all(|x| self.prime.divides(x.unsigned_abs()))
            })
    }

    /// Queues the moves from the last point, and lists those that are to be tested.
    #[inline(always)]
    fn look_around(&mut self, real: usize) {
        let (point, scale) = (self.points.len() - 1, 1.0 / self.unit);
        let image = self.points.images.row(point).iter();
        let image: Vec<f32> = image.map(|x| (x * scale) as f32).collect();
        self.near.clear();
        self.point_residues.clear();
        let limit = self.cutoff.max(self.threshold);
        for (number, block) in self.blocks.chunks_exact(image.len()).enumerate() {
            let norms = rough::norms(&image, block, real);
            let low = mask(
                #[inline(always)]
                |bit| norms[bit / LANES][bit % LANES] < limit,
            );
            for bit in set_bits(low.into()) {
                let index = number * LANES + bit % LANES;
                let (norm, code) = (
                    norms[bit / LANES][bit % LANES],
                    (2 * index + bit / LANES) as u16,
                );
                if index < self.moves.len() && norm < self.threshold {
                    self.near.push(code);
                }
                if index < self.moves.len() && norm < self.cutoff {
                    self.queue.push(Step {
                        norm: Reverse(norm.to_bits()),
                        point: point as u16,
                        code,
                    });
                }
            }
        }
        let change = (self.tests / (self.near.len() + 1) as f32).clamp(0.25, 4.0);
        self.threshold = (self.threshold * change).clamp(f32::MIN_POSITIVE, f32::MAX);
        let kept = QUEUE_PER_STEP * self.steps_left + self.moves.len();
        if self.queue.len() > 2 * kept {
            let mut steps = std::mem::take(&mut self.queue).into_vec();
            let (_, first_dropped, _) = steps.select_nth_unstable_by_key(kept, |step| step.norm.0);
            self.cutoff = f32::from_bits(first_dropped.norm.0);
            steps.truncate(kept);
            self.queue = steps.into();
        }
    }
}

/// The sign and the number of a move.
fn decode(code: u16) -> (i64, usize) {
    (1 - 2 * i64::from(code % 2), usize::from(code / 2))
}

/// What tells a norm from the others. Its last bits are noise.
fn key(norm: f64) -> u64 {
    (norm.to_bits() + (1 << 19)) >> 20
}

/// The reduced basis of the ideal, with the forms that the walk follows.
fn basis(task: Task, siblings: &[&PrimeIdeal], rng: &mut fastrand::Rng) -> Points {
    let n = task.field.degree();
    let width = 1
        + n
        + siblings
            .iter()
            .map(|ideal| ideal.degree as usize)
            .sum::<usize>();
    let (mut images, mut forms) = (Matrix::filled(n, n, 0.0), Matrix::empty(n, width));
    for (i, vector) in task.ideal.lattice.coordinates.chunks_exact(n).enumerate() {
        task.field.embeddings.image(vector, images.row_mut(i));
        let residues = siblings.iter().flat_map(|ideal| {
            let forms = ideal.forms.chunks_exact(n);
            forms.map(|form| ideal.field.evaluate(form, vector) as i64)
        });
        forms.push_row(
            [rng.i64(..)]
                .into_iter()
                .chain(vector.iter().copied())
                .chain(residues),
        );
    }
    Points { images, forms }
}
