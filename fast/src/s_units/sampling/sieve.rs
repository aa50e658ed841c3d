//! A lattice sieve in any small dimension.
//!
//! On a line along the first basis vector, each ideal of degree 1 holds the points of one residue
//! class. From one line to the next all these classes move by a fixed step, which vector instructions
//! add for 16 ideals at a time. So lines can be short, and the points stay in a ball, where the norms
//! are least.

use super::lanes::{self, BLOCKS_PER_WORD, Block, Lanes, WIDTH};
use super::region::{LINE, MAX_DEGREE, Region, Strip};
use super::{Columns, Task};
use crate::arithmetic::vectors::{Vectors, mask};
use malachite::base::num::arithmetic::traits::Gcd;

/// Logarithms are counted in this many parts of a bit.
const LOG_UNITS: f64 = 128.0;

/// The bits of a norm that the sieve may miss: powers, the prime 2, and ideals of higher degree.
/// Chosen on the frontier fields of degrees 3 to 5.
const UNSIEVED_BITS: f64 = 7.0;

/// A point of the ball has conjugates of about this share of the radius over sqrt n.
const USUAL_SHARE: f64 = 0.6;

const WORD: usize = WIDTH * BLOCKS_PER_WORD;

/// The state of the sieve in one ideal.
#[derive(Default)]
pub(super) struct Sieve {
    region: Region,
    /// What is left of the current strip, with the next line at its corner.
    strip: Strip,
    /// The first point of the line that was sieved last, and its points that are still to be given.
    line: [i16; MAX_DEGREE],
    survivors: u32,
    /// The images of the basis over the radius.
    images: [[f32; MAX_DEGREE]; MAX_DEGREE],
    degree: usize,
    /// For each basis vector in turn, its residues over those of the first. Empty until needed.
    ratios: Vec<Block>,
    primes: Vec<Block>,
    /// The lanes whose prime is longer than a line, and does not hold the first basis vector.
    sparse: Vec<u64>,
    /// Each lane with a shorter prime p, and a row with its logarithm at the multiples of p.
    dense: Vec<(usize, [u16; 2 * LINE])>,
    logs: Vec<u16>,
    /// Where each ideal meets the next line, and how that moves from line to line.
    roots: Vec<Block>,
    steps: Vec<Block>,
    /// The sparse lanes that met the last line, each with its point.
    hits: Vec<(u16, u16)>,
}

impl Sieve {
    pub(super) fn start(&mut self, Task { field, ideal, .. }: Task) {
        let n = field.degree();
        self.region.cover(&ideal.lattice);
        (self.degree, self.strip.lines, self.survivors) = (n, 0, 0);
        self.ratios.clear();
        for (vector, scaled) in ideal
            .lattice
            .coordinates
            .chunks_exact(n)
            .zip(&mut self.images)
        {
            let mut image = [0.0; MAX_DEGREE];
            field.embeddings.image(vector, &mut image);
            *scaled = image.map(|x| (x / self.region.radius) as f32);
        }
    }

    /// The logarithm of a usual norm.
    pub(super) fn log_norm(&self) -> f64 {
        let n = self.degree as f64;
        n * (USUAL_SHARE * self.region.radius / n.sqrt()).ln()
    }

    /// Writes the next point that passes the sieve, and the ideals of sparse lanes that hold it.
    pub(super) fn advance(
        &mut self,
        task: Task,
        element: &mut [i64],
        hits: &mut Columns,
    ) -> Option<()> {
        let lanes = task.base.lanes(task.field);
        let (offset, point) = loop {
            if self.survivors == 0 {
                Vectors::best().run(
                    #[inline(always)]
                    || self.find_survivors(task, lanes),
                )?;
            }
            let offset = self.survivors.trailing_zeros() as u16;
            self.survivors &= self.survivors - 1;
            let mut point = self.line;
            point[0] += offset as i16;
            let content = point[..self.degree]
                .iter()
                .fold(0, |gcd: u16, c| gcd.gcd(c.unsigned_abs()));
            if content == 1 {
                break (offset, point);
            }
        };
        element.fill(0);
        for (&c, vector) in point
            .iter()
            .zip(task.ideal.lattice.coordinates.chunks_exact(self.degree))
        {
            for (x, y) in element.iter_mut().zip(vector) {
                *x = x.wrapping_add(y.wrapping_mul(c.into()));
            }
        }
        let here = self.hits.iter().filter(|hit| hit.1 == offset);
        hits.extend(here.map(|hit| lanes.columns[usize::from(hit.0)]));
        Some(())
    }

    /// Sieves until a line has survivors; `None` at the end of the region.
    #[inline(always)]
    fn find_survivors(&mut self, task: Task, lanes: &Lanes) -> Option<()> {
        if self.ratios.is_empty() {
            self.prepare(lanes, &task.ideal.lattice.coordinates);
        }
        let real = task.field.embeddings.real;
        let scale =
            self.degree as f64 * self.region.radius.log2() - ((self.degree - real) / 2) as f64;
        let allowed = (task.ideal.norm * task.rest as f64).log2() + UNSIEVED_BITS - scale;
        while self.survivors == 0 {
            if self.strip.lines == 0 {
                self.strip = self.region.strips.pop()?;
                self.enter_strip(lanes);
            }
            self.line = self.strip.corner;
            self.strip.corner[1] += 1;
            self.strip.lines -= 1;
            let sums = self.sieve_line();
            self.survivors = self.select(&sums, real, (allowed * LOG_UNITS) as i32);
        }
        Some(())
    }

    /// Finds the ratios and steps of a new lattice.
    #[inline(always)]
    fn prepare(&mut self, lanes: &Lanes, basis: &[i64]) {
        let blocks = lanes.moduli.len();
        if self.logs.len() != lanes.columns.len() {
            self.primes = lanes.moduli.iter().map(|moduli| moduli.primes).collect();
            let primes = &self.primes.as_flattened()[..lanes.columns.len()];
            self.logs = primes
                .iter()
                .map(|&p| (f64::from(p).log2() * LOG_UNITS) as u16)
                .collect();
            let row = |p: u16, log: u16| {
                std::array::from_fn(|k| if (k as u16).is_multiple_of(p) { log } else { 0 })
            };
            let short = primes.iter().take_while(|&&p| usize::from(p) < LINE);
            self.dense = short
                .enumerate()
                .map(|(lane, &p)| (lane, row(p, self.logs[lane])))
                .collect();
            self.hits.reserve(primes.len());
        }
        for vector in basis.chunks_exact(self.degree) {
            lanes.push_residues(vector, &mut self.ratios);
        }
        self.sparse.clear();
        self.sparse.resize(blocks / BLOCKS_PER_WORD, 0);
        self.steps.clear();
        for (block, moduli) in lanes.moduli.iter().enumerate() {
            let inverse = moduli.invert(&self.ratios[block]);
            for i in 0..self.degree {
                let ratio = &mut self.ratios[i * blocks + block];
                *ratio = moduli.multiply(ratio, &inverse);
            }
            let usable = mask(
                #[inline(always)]
                |lane| (inverse[lane] != 0) & (moduli.primes[lane] > LINE as u16),
            );
            self.sparse[block / BLOCKS_PER_WORD] |=
                u64::from(usable) << (block % BLOCKS_PER_WORD * WIDTH);
            self.steps
                .push(moduli.multiply(&[u16::MAX; WIDTH], &self.ratios[blocks + block]));
        }
    }

    #[inline(always)]
    fn enter_strip(&mut self, lanes: &Lanes) {
        let blocks = lanes.moduli.len();
        self.roots.clear();
        self.roots.resize(blocks, [0; WIDTH]);
        for (i, &c) in self.strip.corner[..self.degree].iter().enumerate() {
            let (factor, ratios) = (
                lanes::repeated(c.wrapping_neg() as u16),
                &self.ratios[i * blocks..],
            );
            for ((root, ratio), moduli) in self.roots.iter_mut().zip(ratios).zip(&lanes.moduli) {
                *root = moduli.add(root, &moduli.multiply(&factor, ratio));
            }
        }
    }

    /// For each point of the next line, the sum of the logarithms of the ideals that hold it.
    #[inline(always)]
    fn sieve_line(&mut self) -> [u16; LINE] {
        let mut sums = [0u16; LINE];
        for (lane, row) in &self.dense {
            let [p, root, ratio] =
                [&self.primes, &self.roots, &self.ratios].map(|all| all.as_flattened()[*lane]);
            if ratio != 0 {
                for (sum, log) in sums.iter_mut().zip(&row[usize::from(p - root)..][..LINE]) {
                    *sum = sum.wrapping_add(*log);
                }
            }
        }
        self.hits.clear();
        let moving = self.roots.as_chunks_mut::<BLOCKS_PER_WORD>().0.iter_mut();
        let fixed = self
            .steps
            .as_chunks::<BLOCKS_PER_WORD>()
            .0
            .iter()
            .zip(self.primes.as_chunks::<BLOCKS_PER_WORD>().0);
        for (word, (roots, (steps, primes))) in moving.zip(fixed).enumerate() {
            let old = *roots;
            let mut met = 0;
            for block in 0..BLOCKS_PER_WORD {
                let bits = mask(
                    #[inline(always)]
                    |lane| (old[block][lane] as i16) < LINE as i16,
                );
                met |= u64::from(bits) << (block * WIDTH);
                roots[block] = lanes::add(&primes[block], &old[block], &steps[block]);
            }
            met &= self.sparse[word];
            while met != 0 {
                let lane = met.trailing_zeros() as usize;
                let (point, lane) = (old.as_flattened()[lane], word * WORD + lane);
                let sum = &mut sums[usize::from(point) % LINE];
                *sum = sum.wrapping_add(self.logs[lane]);
                self.hits.push((lane as u16, point));
                met &= met - 1;
            }
        }
        sums
    }

    /// The points of the last line whose scaled norm exceeds their sum by at most `allowed`.
    #[inline(always)]
    fn select(&self, sums: &[u16; LINE], real: usize, allowed: i32) -> u32 {
        const OFFSETS: [f32; LINE] = {
            let (mut offsets, mut k) = ([0.0; LINE], 0);
            while k < LINE {
                offsets[k] = k as f32;
                k += 1;
            }
            offsets
        };
        let (mut start, along) = ([0.0f32; MAX_DEGREE], &self.images[0]);
        for (&c, image) in self.line[..self.degree].iter().zip(&self.images) {
            for (x, y) in start.iter_mut().zip(image) {
                *x += f32::from(c) * y;
            }
        }
        let mut norms = [1.0f32; LINE];
        for k in 0..real {
            for (norm, t) in norms.iter_mut().zip(OFFSETS) {
                *norm *= (start[k] + t * along[k]).abs();
            }
        }
        for k in (real..self.degree).step_by(2) {
            for (norm, t) in norms.iter_mut().zip(OFFSETS) {
                let (x, y) = (start[k] + t * along[k], start[k + 1] + t * along[k + 1]);
                *norm *= x * x + y * y;
            }
        }
        // The top half of a float is 128 times its logarithm plus 127, to within a tenth of a bit.
        let mut passes = [false; LINE];
        for k in 0..LINE {
            passes[k] =
                (norms[k].to_bits() >> 16) as i32 - i32::from(sums[k]) <= allowed + (127 << 7);
        }
        u32::from(mask(|k| passes[k])) | u32::from(mask(|k| passes[WIDTH + k])) << WIDTH
    }
}
