//! Random ideals, as reduced lattices.

use super::Method;
use crate::lattice::Lattice;
use crate::order::Field;
use crate::primes::PrimeIdeal;
use crate::s_units::FactorBase;
use smallvec::SmallVec;

/// How many random columns are drawn for one ideal, at most.
const MAX_DRAWS: usize = 16;

/// A random factor has a norm below this, so that a large l does not become one.
const MAX_FACTOR_NORM: f64 = 1e6;

/// An order with a longer basis vector has no balanced ideals whose coordinates fit a word.
pub(in crate::s_units) const MAX_BALANCED_LENGTH: f64 = (1u64 << 56) as f64;

/// Patterns reach the longest basis vector once the squared lengths are within this factor of each
/// other. Chosen on the workloads of degrees 3 to 7.
const PATTERN_REACH: f64 = 3.0;

/// The same for the descent, whose many small steps make up for a long vector. Chosen on layers of towers
/// of degrees 32 to 54.
const DESCENT_REACH: f64 = 400.0;

/// The sieve walks so many points that it reaches the longest vector in an ideal this much smaller.
const SIEVE_REACH: f64 = 256.0;

/// In a skew ideal, the sieve gets at most this many points in a row. Longer rows have needlessly
/// large norms.
const LONGEST_LINE: f64 = 512.0;

/// An order that needs an ideal of this norm for balance is likely to have a subfield of short elements.
/// Their small norms would lead the ranking, so its ideals are larger by [`SUBFIELD_MARGIN`]. Chosen on
/// the frontier fields of degrees 18 and 24.
const SKEW_ORDER: f64 = 1000.0;
const SUBFIELD_MARGIN: f64 = 256.0;

/// The norm of an ideal times the order's basis spans a sublattice. If that has coordinates below this,
/// the reduced basis and its combinations have 27 bits to spare.
const SAFE_COORDINATE: f64 = (1u64 << 36) as f64;

/// The ideal that every element must lie in, besides random ones.
#[derive(Clone, Copy)]
pub(in crate::s_units) enum Target<'a> {
    None,
    Column(u32),
    /// An ideal outside S, and those that are known above its prime.
    Outside(&'a PrimeIdeal, &'a [PrimeIdeal]),
}

/// How to draw an ideal.
#[derive(Clone, Copy)]
pub(in crate::s_units) struct Choice<'a> {
    pub(in crate::s_units) target: Target<'a>,
    /// Whether to add primes of S until the lattice no longer has the skew shape of the order. A skew
    /// lattice has smaller norms, but its short elements may all lie in a subfield.
    pub(in crate::s_units) balanced: bool,
    /// How many random primes of S to add after that.
    pub(in crate::s_units) extra: usize,
}

/// A product of distinct prime ideals.
pub(super) struct RandomIdeal {
    pub(super) lattice: Lattice,
    /// Its factors in S.
    pub(super) columns: SmallVec<[u32; 8]>,
    pub(super) norm: f64,
    /// Ideals of about this norm are balanced.
    pub(super) balance: f64,
    /// Even a skew ideal has this norm.
    least: f64,
    /// Up to this norm, no coordinate comes near 2^63.
    safe_norm: f64,
}

impl RandomIdeal {
    pub(super) fn new(field: &Field, method: Method) -> Self {
        let longest = field.lattice.lengths.iter().copied().fold(0.0, f64::max);
        // An ideal of this norm has the volume of a cube whose sides have this squared length.
        let norm_for = |length: f64| {
            (0.5 * (field.degree() as f64 * length.ln() - field.log_discriminant)).exp()
        };
        let balance = match method {
            Method::Patterns => norm_for(longest / PATTERN_REACH),
            Method::Ranked if norm_for(longest) > SKEW_ORDER => norm_for(longest) * SUBFIELD_MARGIN,
            Method::Ranked => norm_for(longest),
            Method::Descent => norm_for(longest / DESCENT_REACH),
            Method::Sieve if longest > MAX_BALANCED_LENGTH.powi(2) => 1.0,
            Method::Sieve => norm_for(longest) / SIEVE_REACH,
        };
        let least = match (method, &field.lattice.lengths[..]) {
            (Method::Sieve, [first, second, ..]) => (second / first).sqrt() / LONGEST_LINE,
            _ => 1.0,
        };
        let largest = field
            .lattice
            .coordinates
            .iter()
            .fold(1, |all, x| all | x.unsigned_abs());
        Self {
            lattice: field.lattice.clone(),
            columns: SmallVec::new(),
            norm: 1.0,
            balance,
            least,
            safe_norm: SAFE_COORDINATE / (longest.sqrt() * largest as f64),
        }
    }

    /// Whether the coordinates of a short vector may have wrapped around.
    #[inline]
    pub(super) fn may_wrap(&self) -> bool {
        self.norm > self.safe_norm
    }

    pub(super) fn choose(
        &mut self,
        field: &Field,
        base: &FactorBase,
        choice: Choice,
        rng: &mut fastrand::Rng,
    ) {
        self.lattice.copy_from(&field.lattice);
        self.columns.clear();
        self.norm = 1.0;
        match choice.target {
            Target::None => {}
            Target::Outside(ideal, _) => self.multiply(field, ideal),
            Target::Column(column) => {
                self.columns.push(column);
                self.multiply(field, &base.ideals[column as usize]);
            }
        }
        let mut extra = choice.extra;
        for _ in 0..MAX_DRAWS {
            let large_enough =
                self.norm >= self.least && (!choice.balanced || self.norm >= self.balance);
            if large_enough && extra == 0 {
                break;
            }
            let column = base.random_column(rng);
            if self.is_useful_factor(field, base, column) {
                self.columns.push(column);
                self.multiply(field, &base.ideals[column as usize]);
                if large_enough {
                    extra -= 1;
                }
            }
        }
        self.lattice.reduce();
    }

    /// The other ideals above the target's prime, as far as they are known and are no factors.
    pub(super) fn siblings<'s>(
        &'s self,
        base: &'s FactorBase,
        target: Target<'s>,
    ) -> impl Iterator<Item = &'s PrimeIdeal> {
        let at = |&column: &u32| &base.ideals[column as usize];
        let (own, columns, others) = match target {
            Target::None => (None, &[][..], &[][..]),
            Target::Column(column) => (None, base.columns_at(at(&column).prime()), &[][..]),
            Target::Outside(ideal, others) => (Some(ideal), &[][..], others),
        };
        let is_factor = move |ideal| {
            self.columns
                .iter()
                .map(at)
                .chain(own)
                .any(|factor| factor == ideal)
        };
        (columns.iter().map(at).chain(others)).filter(move |&ideal| !is_factor(ideal))
    }

    fn is_useful_factor(&self, field: &Field, base: &FactorBase, column: u32) -> bool {
        let ideal = &base.ideals[column as usize];
        let factors = self
            .columns
            .iter()
            .map(|&other| &base.ideals[other as usize]);
        let siblings = factors.filter(|other| other.prime() == ideal.prime());
        // All the ideals above a prime would only scale the lattice.
        let degree = siblings.map(|other| other.degree).sum::<u32>() + ideal.degree;
        (degree as usize) < field.degree()
            && !self.columns.contains(&column)
            && ideal.norm() < MAX_FACTOR_NORM
    }

    fn multiply(&mut self, field: &Field, ideal: &PrimeIdeal) {
        ideal.cut(&mut self.lattice, field);
        self.norm *= ideal.norm();
    }
}
