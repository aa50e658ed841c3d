//! Sublattices of Z^n, such as the ideals of an order, reduced in floating point.
//!
//! A lattice only guides the search. Its coordinates may even wrap around, because whoever takes an
//! element from it checks exactly that the element lies in the ideal.

use super::gram_schmidt::dot;
use crate::arithmetic::filled;
use crate::arithmetic::nearest;
use crate::arithmetic::ring::{Ring, WordRing};
use crate::arithmetic::unrolled::{by_degree, known};
use crate::arithmetic::vectors::Vectors;

/// Lovász's constant.
const DELTA: f64 = 0.85;

/// Past this index since the last reduction, rounding could spoil the Gram-Schmidt data.
const MAX_SKEW: f64 = (1 << 22) as f64;

/// From this degree on, rows are long enough for wide vector instructions.
const VECTOR_DEGREE: usize = 8;

/// A map from Z^n onto a lattice of Euclidean n-space, which gives the vectors their lengths.
pub(crate) trait Metric {
    fn dimension(&self) -> usize;

    /// Writes the image of a vector.
    fn embed(&self, vector: &[i64], image: &mut [f64]);
}

/// A basis of a sublattice of Z^n, with its Gram-Schmidt data.
#[derive(Clone)]
pub(crate) struct Lattice {
    degree: usize,
    /// Row i is basis vector i.
    pub(crate) coordinates: Vec<i64>,
    /// Entry i n + j, for j < i, is the Gram-Schmidt coefficient of vector i on vector j.
    pub(crate) mu: Vec<f64>,
    /// The squared lengths of the Gram-Schmidt vectors.
    pub(crate) lengths: Vec<f64>,
    /// The index in the last reduced lattice.
    skew: f64,
}

impl Lattice {
    /// All of Z^n, reduced.
    pub(crate) fn whole(metric: &impl Metric) -> Self {
        let n = metric.dimension();
        let mut lattice = Self {
            degree: n,
            coordinates: (0..n * n).map(|k| (k % (n + 1) == 0).into()).collect(),
            mu: filled(n * n, 0.0),
            lengths: filled(n, 0.0),
            skew: 1.0,
        };
        lattice.reduce_from_scratch(metric);
        lattice
    }

    pub(crate) fn copy_from(&mut self, other: &Self) {
        self.coordinates.copy_from_slice(&other.coordinates);
        self.mu.copy_from_slice(&other.mu);
        self.lengths.copy_from_slice(&other.lengths);
        self.skew = other.skew;
    }

    /// Keeps the vectors on which a linear form over F_p vanishes.
    pub(crate) fn intersect(&mut self, field: &WordRing, form: &[u64], metric: &impl Metric) {
        let p = field.modulus() as f64;
        if self.skew * p > MAX_SKEW {
            self.reduce();
        }
        by_degree!(self.degree, self.cut_by_form(field, form));
        self.skew *= p;
        if p > MAX_SKEW {
            self.reduce_from_scratch(metric);
        }
    }

    /// Keeps the vectors at which a homomorphism from this lattice to F_p vanishes, and reduces.
    pub(crate) fn intersect_by(
        &mut self,
        field: &WordRing,
        value: impl Fn(&[i64]) -> u64,
        metric: &impl Metric,
    ) {
        self.cut::<0>(field, value);
        self.reduce_from_scratch(metric);
    }

    fn cut_by_form<const N: usize>(&mut self, field: &WordRing, form: &[u64]) {
        self.cut::<N>(field, |vector| field.evaluate_as::<N>(form, vector));
    }

    /// With b_j the first vector off the kernel, the new basis has p b_j and b_i - c_i b_j. That
    /// change is triangular, so the Gram-Schmidt data follow directly.
    fn cut<const N: usize>(&mut self, field: &WordRing, value: impl Fn(&[i64]) -> u64) {
        let n = known::<N>(self.degree);
        let (coordinates, mu) = (&mut self.coordinates[..n * n], &mut self.mu[..n * n]);
        let first =
            (0..n).find_map(|j| Some((j, field.inverse(&value(&coordinates[j * n..][..n]))?)));
        let Some((j, inverse)) = first else { return };
        let p = field.modulus() as i64;
        for i in j + 1..n {
            let c = field.mul(&value(&coordinates[i * n..][..n]), &inverse) as i64;
            subtract(coordinates, mu, n, i, j, c, c as f64);
            mu[i * n + j] /= p as f64;
        }
        coordinates[j * n..][..n]
            .iter_mut()
            .for_each(|x| *x = x.wrapping_mul(p));
        mu[j * n..][..j].iter_mut().for_each(|x| *x *= p as f64);
        self.lengths[j] *= p as f64 * p as f64;
    }

    /// The LLL algorithm.
    pub(crate) fn reduce(&mut self) {
        if self.skew > 1.0 {
            self.run_lll();
            self.skew = 1.0;
        }
    }

    /// Recomputes the Gram-Schmidt data and reduces, again while that moves the basis far.
    fn reduce_from_scratch(&mut self, metric: &impl Metric) {
        // Each pass gains some 20 bits, and coordinates have 64.
        for _ in 0..8 {
            let before = self.orthogonalise(metric);
            self.run_lll();
            let least = self.lengths.iter().copied().fold(f64::INFINITY, f64::min);
            let total: f64 = self.lengths.iter().sum();
            // Either rounding was too small to matter, or the basis was nearly reduced already.
            if before < 1e10 * least || before < 1e4 * total {
                break;
            }
        }
        self.skew = 1.0;
    }

    /// The modified Gram-Schmidt process. Returns the largest squared length of a basis vector.
    fn orthogonalise(&mut self, metric: &impl Metric) -> f64 {
        let n = self.degree;
        let mut vectors = filled(n * n, 0.0);
        let mut largest: f64 = 0.0;
        for i in 0..n {
            let (done, rest) = vectors.split_at_mut(i * n);
            let vector = &mut rest[..n];
            metric.embed(&self.coordinates[i * n..][..n], vector);
            let length = dot(vector, vector);
            largest = largest.max(length);
            for (j, other) in done.chunks_exact(n).enumerate() {
                let mu = dot(vector, other) / self.lengths[j];
                vector.iter_mut().zip(other).for_each(|(x, y)| *x -= mu * y);
                self.mu[i * n + j] = mu;
            }
            // What is left below the rounding error is noise.
            self.lengths[i] = dot(vector, vector).max(length * 1e-28);
        }
        largest
    }

    fn run_lll(&mut self) {
        if self.degree < VECTOR_DEGREE {
            by_degree!(self.degree, self.lll());
        } else {
            Vectors::best().run(
                #[inline(always)]
                || self.lll::<0>(),
            );
        }
    }

    #[inline(always)]
    fn lll<const N: usize>(&mut self) {
        let n = known::<N>(self.degree);
        let (coordinates, mu, lengths) = (
            &mut self.coordinates[..n * n],
            &mut self.mu[..n * n],
            &mut self.lengths[..n],
        );
        let mut k = 1;
        // Every swap shrinks a potential by DELTA; the cap matters only if rounding has broken that.
        let mut swaps = 0..1000 * n * n;
        while k < n {
            size_reduce::<N>(coordinates, mu, n, k, k - 1);
            let m = mu[k * n + k - 1];
            let swapped = lengths[k] + m * m * lengths[k - 1];
            if swapped < DELTA * lengths[k - 1] && swaps.next().is_some() {
                let ratio = lengths[k - 1] / swapped;
                let turned = m * ratio;
                lengths[k] *= ratio;
                lengths[k - 1] = swapped;
                swap_with_previous(coordinates, n, k);
                swap_with_previous(mu, n, k);
                mu[k * n + k - 1] = turned;
                for i in k + 1..n {
                    let old = mu[i * n + k];
                    mu[i * n + k] = mu[i * n + k - 1] - m * old;
                    mu[i * n + k - 1] = old + turned * mu[i * n + k];
                }
                k = (k - 1).max(1);
            } else {
                for j in (0..k - 1).rev() {
                    size_reduce::<N>(coordinates, mu, n, k, j);
                }
                k += 1;
            }
        }
    }
}

#[inline(always)]
fn size_reduce<const N: usize>(
    coordinates: &mut [i64],
    mu: &mut [f64],
    n: usize,
    k: usize,
    j: usize,
) {
    // In a small degree the subtraction costs less than a branch.
    if N != 0 || mu[k * n + j].abs() > 0.5 {
        let quotient = nearest(mu[k * n + j]);
        subtract(coordinates, mu, n, k, j, quotient as i64, quotient);
    }
}

#[inline(always)]
fn swap_with_previous<T>(matrix: &mut [T], n: usize, row: usize) {
    let (previous, current) = matrix[(row - 1) * n..][..2 * n].split_at_mut(n);
    for (x, y) in previous.iter_mut().zip(current) {
        std::mem::swap(x, y);
    }
}

/// Subtracts `factor` times vector j from vector i, where j < i.
#[inline(always)]
fn subtract(
    coordinates: &mut [i64],
    mu: &mut [f64],
    n: usize,
    i: usize,
    j: usize,
    factor: i64,
    float: f64,
) {
    let (low, high) = coordinates.split_at_mut(i * n);
    high[..n]
        .iter_mut()
        .zip(&low[j * n..][..n])
        .for_each(|(x, y)| *x = x.wrapping_sub(factor.wrapping_mul(*y)));
    let (low, high) = mu.split_at_mut(i * n);
    high[..j]
        .iter_mut()
        .zip(&low[j * n..][..j])
        .for_each(|(x, y)| *x -= float * y);
    high[j] -= float;
}
