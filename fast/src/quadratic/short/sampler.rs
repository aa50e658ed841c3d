//! Elements z + w of random ideals, whose norms seem to be smooth. Nothing here is trusted.

use super::Quadratic;
use super::primes::Ideal;
use crate::arithmetic::ring::Ring;
use crate::arithmetic::set_bits;
use crate::arithmetic::small_primes::largest_factor;
use crate::check::Entry;
use crate::fault::{self, Fault};
use smallvec::SmallVec;

// These were chosen on the quadratic workload, and on discriminants near 10^8 and 10^11.

/// How many elements of an ideal are tried for two primes of S.
const DEPTH_FOR_TWO_PRIMES: usize = 7;

/// The ideals have norms up to this many times sqrt |D| over the depth, which makes the last elements
/// tried about as large as the first.
const IDEAL_SCALE: u64 = 8;

/// A random word chooses this many primes: each takes seven bits, and one for its ideal.
const DRAWS: usize = 8;

/// The integers z in one residue class: those for which z + w lies in an ideal.
#[derive(Clone, Copy)]
pub(super) struct Progression {
    residue: u64,
    /// The norm of the ideal. It stays below 2^21.
    modulus: u64,
    /// One bit for each column that divides it.
    columns: u64,
}

impl Progression {
    /// Multiplies by one of the ideals above a new prime, by the Chinese remainder theorem.
    #[inline]
    fn times(self, column: usize, ideal: &Ideal, root: u64) -> Self {
        let field = &ideal.entry.field;
        let inverse = u64::from(ideal.residues[field.word(self.modulus) as usize].inverse);
        let step = field.word((root + (ideal.prime() << 21) - self.residue) * inverse);
        Self {
            residue: self.residue + step * self.modulus,
            modulus: self.modulus * ideal.prime(),
            columns: self.columns | 1 << column,
        }
    }
}

/// The search's view of S.
#[derive(Clone, Copy)]
pub(super) struct Sampler<'a> {
    field: Quadratic,
    pub(super) base: &'a [Ideal],
    /// The largest norm of an ideal to search in, and how many of its elements to try.
    largest_ideal: u64,
    depth: i64,
}

impl<'a> Sampler<'a> {
    pub(super) fn new(field: Quadratic, base: &'a [Ideal], attempt: usize) -> Self {
        let depth = DEPTH_FOR_TWO_PRIMES * base.len() / 2;
        Self {
            field,
            base,
            largest_ideal: IDEAL_SCALE * field.discriminant.unsigned_abs().isqrt() / depth as u64,
            depth: (depth + 2 * attempt) as i64,
        }
    }

    /// An ideal times random ones of S, as far as the norm stays small. `columns` marks its own.
    #[inline]
    pub(super) fn random_multiple(
        &self,
        ideal: &Ideal,
        columns: u64,
        rng: &mut fastrand::Rng,
    ) -> Progression {
        let mut progression = Progression {
            residue: ideal.roots[0],
            modulus: ideal.prime(),
            columns,
        };
        for bits in rng
            .u64(..)
            .to_le_bytes()
            .map(usize::from)
            .into_iter()
            .take(DRAWS)
        {
            if 3 * progression.modulus > self.largest_ideal {
                break;
            }
            let column = (bits & 127) * self.base.len() / 128;
            let other = &self.base[column];
            if progression.columns >> column & 1 == 0
                && progression.modulus * other.prime() <= self.largest_ideal
            {
                progression = progression.times(column, other, other.roots[bits / 128]);
            }
        }
        progression
    }

    /// The z of a progression, from the middle outwards, for which the norm of z + w over that of the
    /// ideal has no prime factor above `limit` but those of S. With each comes that quotient.
    #[inline]
    pub(super) fn smooth_elements(
        self,
        progression: Progression,
        limit: u64,
    ) -> impl Iterator<Item = (i64, u64)> + use<'a> {
        let (a, start) = (progression.modulus as i64, progression.residue as i64);
        let (b, c) = (2 * start + self.field.delta, self.field.norm(start) / a);
        // 0, -1, 1, -2, 2, ...
        let steps = (0..self.depth).map(|turn| (turn >> 1) ^ -(turn & 1));
        let elements = steps.map(move |u| (start + u * a, ((a * u + b) * u + c).unsigned_abs()));
        elements.filter(move |&(_, value)| {
            largest_factor(value).unwrap_or_else(|| self.rough_part(value)) <= limit
        })
    }

    /// A number without its primes of S.
    #[inline]
    fn rough_part(&self, mut value: u64) -> u64 {
        for ideal in self.base {
            ideal.entry.divisor.remove(&mut value);
        }
        value
    }

    /// One bit for each prime of S that divides a number.
    #[inline]
    fn divisors(&self, value: u64) -> u64 {
        let bit = |ideal: &Ideal| u64::from(ideal.entry.divisor.divides(value));
        self.base
            .iter()
            .rev()
            .fold(0, |mask, ideal| mask << 1 | bit(ideal))
    }

    /// Whether z + w is an S-unit. If so, `entries` gets its valuations over its denominator.
    #[inline]
    pub(super) fn valuations(&self, z: i64, entries: &mut SmallVec<[Entry; 16]>) -> bool {
        let mut rest = self.field.norm(z).unsigned_abs();
        for column in set_bits(self.divisors(rest)) {
            let ideal = &self.base[column];
            let exponent = ideal.entry.divisor.remove(&mut rest) as i32;
            let conjugate = (ideal.entry.field.small(z) != ideal.roots[0])
                ^ fault::strikes(Fault::WrongConjugate);
            entries.push((column as u32, if conjugate { -exponent } else { exponent }));
        }
        if fault::strikes(Fault::LostQuadraticFactor) {
            entries.pop();
        }
        rest == 1
    }

    /// Factors of the norm of a smooth element over the first ideal of its progression. Each is below
    /// S, or at most the `limit` that the element was found with.
    #[inline]
    pub(super) fn factors(
        &self,
        progression: Progression,
        mut quotient: u64,
        limit: u64,
    ) -> SmallVec<[u64; 16]> {
        let mut factors: SmallVec<[u64; 16]> = set_bits(progression.columns)
            .map(|j| self.base[j].prime())
            .collect();
        let mut primes = self.base.iter();
        while quotient > limit && !fault::strikes(Fault::LargeQuadraticLeftover) {
            if let Some(prime) = largest_factor(quotient) {
                factors.push(prime);
                quotient = u64::from(quotient as u32 / prime as u32);
            } else if let Some(ideal) = primes.next() {
                let exponent = ideal.entry.divisor.remove(&mut quotient);
                factors.extend(std::iter::repeat_n(ideal.prime(), exponent as usize));
            } else {
                break;
            }
        }
        factors.push(quotient);
        factors
    }
}
