//! Reduction of a basis with long entries, after Schnorr and Euchner: the rows are exact, and their
//! Gram-Schmidt data are in floating point. Rounding can only leave the basis less reduced.

use super::gram_schmidt::dot;
use crate::Error;
use crate::arithmetic::{Int, Matrix};
use crate::context::Context;
use malachite::Integer;
use malachite::base::num::arithmetic::traits::SubMulAssign;
use malachite::base::num::conversion::traits::RoundingFrom;
use malachite::base::rounding_modes::RoundingMode;

/// The squares of vectors with this many bits before the point stay within floating point.
pub(crate) const MAX_BITS: u64 = 450;

/// Lovász's constant. The basis is reduced further once it fits floating point.
const DELTA: f64 = 0.75;

/// A Gram-Schmidt coefficient up to this is left, so that rounding cannot send it to and fro.
const ETA: f64 = 0.55;

/// A component with less than this share of a vector's squared length may be noise.
const NOISE: f64 = 1e-20;

/// Each round of size reduction removes some 30 bits, so more than these show that rounding has won.
const MAX_ROUNDS: u64 = MAX_BITS / 10;

struct Reduction {
    /// Each row is a vector in fixed point, and then the polynomial that it embeds.
    rows: Vec<Vec<Integer>>,
    scale: u64,
    /// The Gram-Schmidt vectors of the reduced rows, and their squared lengths.
    orthogonal: Matrix<f64>,
    lengths: Vec<f64>,
    /// The Gram-Schmidt coefficients of the current row.
    mu: Vec<f64>,
}

/// Changes `basis` so as to reduce its `vectors`, which have `scale` bits after the point. The first
/// row stays.
pub(crate) fn reduce(
    vectors: &Matrix<Integer>,
    scale: u64,
    basis: &mut Matrix<Int>,
    context: &Context,
) -> Result<(), Error> {
    let n = basis.rows();
    let row = |i: usize| {
        let polynomial = basis.row(i).iter().map(|c| c.integer().into_owned());
        vectors.row(i).iter().cloned().chain(polynomial).collect()
    };
    let mut state = Reduction {
        rows: (0..n).map(row).collect(),
        scale,
        orthogonal: Matrix::filled(n, n, 0.0),
        lengths: vec![0.0; n],
        mu: vec![0.0; n],
    };
    // An exchange lowers the potential by a fifth of a bit, and is made up by one step forward.
    let (mut k, steps) = (0, 10 * (n * n) as u64 * MAX_BITS);
    for _ in 0..steps {
        context.check()?;
        if k == n || !state.size_reduce(k) {
            break;
        }
        let position = state.position(k);
        state.rows[position..=k].rotate_right(1);
        k = if position < k { position } else { k + 1 };
    }
    *basis = Matrix::from_fn(n, n, |i, j| Int::from(&state.rows[i][n + j]));
    Ok(())
}

impl Reduction {
    /// Reduces row k by the earlier ones, and leaves its Gram-Schmidt data. False if that does not end.
    fn size_reduce(&mut self, k: usize) -> bool {
        (0..MAX_ROUNDS).any(|_| !self.subtract_earlier(k))
    }

    /// One round of Babai's nearest plane. False if it changed nothing.
    fn subtract_earlier(&mut self, k: usize) -> bool {
        let mut vector = self.approximate(k);
        let noise = NOISE * dot(&vector, &vector);
        let mut changed = false;
        for j in (0..k).rev() {
            self.mu[j] = dot(&vector, self.orthogonal.row(j)) / self.lengths[j];
            let mu = self.mu[j];
            if mu.is_finite() && mu.abs() > ETA && mu * mu * self.lengths[j] > noise {
                subtract(&mut vector, mu.round(), &self.approximate(j));
                self.subtract_row(k, j, mu.round());
                changed = true;
            }
        }
        if !changed {
            for j in 0..k {
                let mu = dot(&vector, self.orthogonal.row(j)) / self.lengths[j];
                subtract(&mut vector, mu, self.orthogonal.row(j));
            }
            self.lengths[k] = dot(&vector, &vector);
            self.orthogonal.row_mut(k).copy_from_slice(&vector);
        }
        changed
    }

    fn subtract_row(&mut self, k: usize, j: usize, factor: f64) {
        let (earlier, later) = self.rows.split_at_mut(k);
        let pairs = later[0].iter_mut().zip(&earlier[j]);
        if factor == 1.0 {
            pairs.for_each(|(x, y)| *x -= y);
        } else if factor == -1.0 {
            pairs.for_each(|(x, y)| *x += y);
        } else {
            let factor = Integer::rounding_from(factor, RoundingMode::Nearest).0;
            pairs.for_each(|(x, y)| x.sub_mul_assign(y, &factor));
        }
    }

    /// Where row k ends up after all the exchanges that Lovász's condition asks for.
    fn position(&self, k: usize) -> usize {
        let mut length = self.lengths[k];
        for j in (1..k).rev() {
            length += self.mu[j] * self.mu[j] * self.lengths[j];
            if length >= DELTA * self.lengths[j] {
                return j + 1;
            }
        }
        k.min(1)
    }

    fn approximate(&self, i: usize) -> Vec<f64> {
        let vector = &self.rows[i][..self.lengths.len()];
        vector.iter().map(|x| unscaled(x, self.scale)).collect()
    }
}

/// An integer over 2^`scale`, to within two units of the last place. A quotient below 2^-890 may be
/// given as any other number that small.
pub(crate) fn unscaled(x: &Integer, scale: u64) -> f64 {
    const LIMB: f64 = (1u128 << 64) as f64;
    let size = x.unsigned_abs_ref();
    let mut limbs = size.limbs().rev().map(|limb| limb as f64);
    let top = limbs.next().unwrap_or(0.0) * LIMB + limbs.next().unwrap_or(0.0);
    let exponent = (64 * (size.limb_count() as i64 - 2) - scale as i64).clamp(-1022, 1023);
    let value = top * f64::from_bits(((exponent + 1023) as u64) << 52);
    if *x < 0 { -value } else { value }
}

fn subtract(target: &mut [f64], factor: f64, source: &[f64]) {
    (target.iter_mut().zip(source)).for_each(|(x, y)| *x -= factor * y);
}
