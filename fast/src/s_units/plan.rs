//! The method of search and the size of S for a field. These change the time, never an answer.

use super::FactorBase;
use super::sampling::{Choice, MAX_BALANCED_LENGTH, MAX_SIEVE_DEGREE, Method, Sampler, Target};
use crate::Error;
use crate::arithmetic::Int;
use crate::order::{Field, apply};
use std::f64::consts::LN_2;

/// The sieve serves degrees up to this. Chosen on the frontier fields of degrees 3 to 8.
const SIEVE_DEGREE: usize = 5;
const _: () = assert!(SIEVE_DEGREE <= MAX_SIEVE_DEGREE);

/// A field is searched in batches once its typical norm has this many bits. Chosen on the workload
/// `large-degree`.
const BATCH_BITS: f64 = 31.0;

/// Patterns can test norms of this size, and it covers every field whose Minkowski bound is in reach.
const MODERATE_NORM: f64 = (1u64 << 38) as f64;

/// For norms of L nats, S has `factor` exp(`exponent` sqrt(L log L)) ideals.
struct Growth {
    factor: f64,
    exponent: f64,
}

/// Chosen on the workloads of degrees 2 to 7.
const STEPWISE_GROWTH: Growth = Growth {
    factor: 1.5,
    exponent: 0.52,
};

/// Chosen on the frontier fields of degrees 3 to 5.
const SIEVE_GROWTH: Growth = Growth {
    factor: 1.1,
    exponent: 0.5,
};

/// Chosen on the frontier fields of degrees 8 to 52.
const RANKED_GROWTH: Growth = Growth {
    factor: 2.0,
    exponent: 0.52,
};

/// Chosen on cyclotomic fields and composita of degrees 32 to 128, as were the next four.
const DESCENT_GROWTH: Growth = Growth {
    factor: 4.0,
    exponent: 0.52,
};

/// From this degree on, the ranking fails in ideals of large norm, and the descent serves every field.
const DESCENT_DEGREE: usize = 48;

/// From this degree on, the descent is sampled if the ranking's norms have more than these bits. It is
/// taken if its own are smaller.
const LEAST_DESCENT_DEGREE: usize = 12;
const DESCENT_BITS: f64 = 56.0;

/// The conjugates of an ideal do little for smoothness, so S has about this many primes at least.
const LEAST_ORBITS: usize = 16;

/// With g automorphisms relations cost less, and S is smaller by g to this power. Chosen likewise.
const SYMMETRY_EXPONENT: f64 = 0.25;

/// Without large primes the sieve needs an S this much larger. Chosen on biquadratic fields.
const SIEVE_WITHOUT_LARGE_PRIMES: f64 = 2.0;

/// S starts with no more ideals than have lanes.
const MAX_FIRST_SIZE: usize = 3400;

/// The size of S while the norms are being sampled, and the number of samples.
const PROBE_SIZE: usize = 24;
const PROBES: usize = 3;

/// A large prime is at most this many times the last prime of S. Chosen with [`SIEVE_GROWTH`].
const LARGE_PRIME_FACTOR: u64 = 48;

/// With this many automorphisms, finding relations costs less than eliminating large primes, unless the
/// norms have more than these bits.
const RICH_SYMMETRY: usize = 4;
const HARD_BITS: f64 = 62.0;

/// Past these bits, the chance of a smooth norm halves with every [`BITS_PER_HALVING`].
const EASY_BITS: f64 = 72.0;
const BITS_PER_HALVING: f64 = 3.0;

/// By Dickman's function, norms of more bits would keep a core busy for days.
const MAX_SIEVE_BITS: f64 = 140.0;
const MAX_RANKED_BITS: f64 = 120.0;

/// How a field is searched.
#[derive(Clone, Copy)]
pub(super) struct Plan {
    pub(super) method: Method,
    /// The logarithm of a usual N(x) / N(I).
    log_norm: f64,
    automorphisms: usize,
    /// Whether ideals that inherit the skew shape of the order are tried first.
    pub(super) skew: bool,
    may_descend: bool,
}

impl Plan {
    /// A first plan, from the discriminant.
    pub(super) fn new(field: &Field) -> Result<Self, Error> {
        let lengths = &field.lattice.lengths;
        // Where there is no subfield, the sieve needs only the first two basis vectors.
        let needed = if matches!(field.degree(), 3 | 5) {
            &lengths[..2]
        } else {
            lengths
        };
        if needed
            .iter()
            .any(|length| *length > MAX_BALANCED_LENGTH.powi(2))
        {
            return Err(Error::TooLarge(
                "its relations would have coordinates past 64 bits",
            ));
        }
        let log_norm = field.typical_norm.max(8.0).ln();
        let method = match field.degree() {
            _ if log_norm < BATCH_BITS * LN_2 => Method::Patterns,
            n if n <= SIEVE_DEGREE => Method::Sieve,
            n if n < DESCENT_DEGREE => Method::Ranked,
            _ => Method::Descent,
        };
        Ok(Self {
            method,
            log_norm,
            automorphisms: 1,
            skew: method == Method::Sieve && !has_short_subfield(field),
            may_descend: field.degree() >= LEAST_DESCENT_DEGREE,
        })
    }

    /// The size of S to start from.
    pub(super) fn first_size(&self) -> usize {
        match self.method {
            Method::Patterns => self.size(),
            _ => PROBE_SIZE,
        }
    }

    /// Corrects the plan by the norms in some random ideals, which the discriminant predicts badly.
    pub(super) fn probe(
        &mut self,
        field: &Field,
        base: &FactorBase,
        automorphisms: usize,
        rng: &mut fastrand::Rng,
    ) -> Result<(), Error> {
        (self.log_norm, self.automorphisms) = (self.sample(field, base, rng), automorphisms);
        if self.method == Method::Ranked && self.log_norm > DESCENT_BITS * LN_2 && self.may_descend
        {
            let descent = Self {
                method: Method::Descent,
                ..*self
            };
            let log_norm = descent.sample(field, base, rng);
            if log_norm < self.log_norm {
                *self = Self {
                    log_norm,
                    ..descent
                };
            }
        }
        let most = if self.method == Method::Sieve {
            MAX_SIEVE_BITS
        } else {
            MAX_RANKED_BITS
        };
        if self.log_norm > most * LN_2 {
            return Err(Error::TooLarge(
                "the search for its relations would take days",
            ));
        }
        Ok(())
    }

    /// The logarithm of a usual N(x) / N(I) under this method.
    fn sample(&self, field: &Field, base: &FactorBase, rng: &mut fastrand::Rng) -> f64 {
        let count = if self.method == Method::Descent {
            1
        } else {
            PROBES
        };
        let (mut sampler, mut sum) = (Sampler::new(field, self.method), 0.0);
        // An ideal of a higher degree is not typical, and neither is one above the least primes. In the
        // sieve's degrees that matters little, and its sizes were chosen on random ideals.
        let sieves = self.method == Method::Sieve;
        let linear =
            (0..base.len() as u32).filter(|&column| base.ideals[column as usize].degree == 1);
        for column in linear.rev().take(count) {
            let choice = Choice {
                target: if sieves {
                    Target::None
                } else {
                    Target::Column(column)
                },
                balanced: !self.skew,
                extra: usize::from(sieves) + usize::from(self.skew),
            };
            sampler.choose(base, choice, rng);
            sum += sampler.log_cofactor(base);
        }
        (sum / count as f64).max(BATCH_BITS * LN_2 / 2.0)
    }

    /// Turns from the patterns or the ranking, whose best elements may all lie in subfields, to the descent.
    pub(super) fn avoid_subfields(&mut self) {
        if self.may_descend {
            self.method = Method::Descent;
        }
    }

    /// The size of S that balances the cost of smooth norms against linear algebra.
    pub(super) fn size(&self) -> usize {
        let Growth { factor, exponent } = match self.method {
            Method::Patterns => STEPWISE_GROWTH,
            Method::Ranked => RANKED_GROWTH,
            Method::Descent => DESCENT_GROWTH,
            Method::Sieve => SIEVE_GROWTH,
        };
        let size = factor * (exponent * (self.log_norm * self.log_norm.ln()).sqrt()).exp();
        let saving = match self.automorphisms {
            1 => 1.0,
            _ if self.method == Method::Sieve && self.large_prime_bound(2) == 1 => {
                1.0 / SIEVE_WITHOUT_LARGE_PRIMES
            }
            g => (g as f64).powf(SYMMETRY_EXPONENT),
        };
        ((size / saving) as usize)
            .max(LEAST_ORBITS * (self.automorphisms - 1))
            .min(MAX_FIRST_SIZE)
    }

    /// The plan for witnesses of primes past the table. They may leave so much of a moderate norm over
    /// that one of the first few elements will do.
    pub(super) fn for_large_witnesses(mut self, field: &Field) -> Self {
        if field.typical_norm < MODERATE_NORM {
            self.method = Method::Patterns;
        }
        self
    }

    /// How much of a norm may lie outside S, if that holds the primes up to `bound`.
    pub(super) fn large_prime_bound(&self, bound: u64) -> u64 {
        match self.automorphisms {
            RICH_SYMMETRY.. if !self.is_hard() => 1,
            _ => bound * bound.min(LARGE_PRIME_FACTOR),
        }
    }

    /// Whether finding a relation costs far more than all that is done with it.
    pub(super) fn is_hard(&self) -> bool {
        self.log_norm > HARD_BITS * LN_2
    }

    /// How many times more ideals than in an easy field it may take to find a relation.
    pub(super) fn patience(&self) -> usize {
        let bits = self.log_norm / LN_2 - EASY_BITS;
        (bits.max(0.0) / BITS_PER_HALVING).exp2() as usize
    }
}

/// Whether the first two vectors of the reduced basis span a quadratic subfield. Then so do the short
/// vectors of a skew ideal.
fn has_short_subfield(field: &Field) -> bool {
    let n = field.degree();
    let generates = |vector: &[i64]| {
        let x: Vec<Int> = vector.iter().map(|&c| Int::Small(c)).collect();
        let square = apply(&x, &field.order.multiplication_matrix(&x));
        (1..n).any(|i| (1..i).any(|j| &x[i] * &square[j] != &x[j] * &square[i]))
    };
    n == 4 && !field.lattice.coordinates.chunks(n).take(2).any(generates)
}
