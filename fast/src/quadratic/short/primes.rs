//! The split and ramified primes of a quadratic field, from tables that all fields share.

use super::Quadratic;
use crate::Error;
use crate::arithmetic::Int;
use crate::arithmetic::ring::{Ring, WordRing};
use crate::arithmetic::sieve::SplitPrime;
use crate::arithmetic::small_primes::{SmallPrime, TABULATED, first_primes};
use crate::check::QuadraticIdeal;
use std::sync::OnceLock;

/// What is tabulated of one residue.
#[derive(Clone, Copy, Default)]
pub(super) struct Residue {
    /// A square root, or 0 if there is none.
    pub(super) root: u16,
    pub(super) inverse: u16,
}

/// The residues modulo prime number `index`.
#[inline]
fn residues(index: usize) -> Option<&'static [Residue]> {
    static TABLES: [OnceLock<Vec<Residue>>; TABULATED] = [const { OnceLock::new() }; TABULATED];
    let table = TABLES.get(index)?.get_or_init(|| {
        let field = &first_primes()[index].field;
        let p = field.modulus();
        let mut table = vec![Residue::default(); p as usize];
        for x in 1..p {
            table[field.mul(&x, &x) as usize].root = x as u16;
            // Since p = (p / x) x + p % x, each inverse follows from that of a smaller number.
            let earlier = u64::from(table[(p % x) as usize].inverse);
            let inverse = if x == 1 {
                1
            } else {
                field.mul(&(p - p / x), &earlier)
            };
            table[x as usize].inverse = inverse as u16;
        }
        table
    });
    Some(table)
}

/// A square root modulo an odd prime, if there is one.
pub(super) fn square_root(value: i64, field: &WordRing) -> Option<u64> {
    let primes = &first_primes()[..TABULATED];
    let Some(table) = residues(primes.partition_point(|entry| entry.prime < field.modulus()))
    else {
        return Some(SplitPrime::new(&Int::Small(value), field.modulus())?.root);
    };
    let residue = field.small(value);
    Some(table[residue as usize].root.into()).filter(|&root| root != 0 || residue == 0)
}

/// One prime ideal of degree 1. Its conjugate is its inverse in the class group.
#[derive(Clone, Copy)]
pub(super) struct Ideal {
    pub(super) entry: &'static SmallPrime,
    pub(super) residues: &'static [Residue],
    /// The z for which z + w lies in this ideal, and in its conjugate. They agree if it is ramified.
    pub(super) roots: [u64; 2],
}

impl Ideal {
    #[inline]
    pub(super) fn prime(&self) -> u64 {
        self.entry.prime
    }

    #[inline]
    pub(super) fn is_ramified(&self) -> bool {
        self.roots[0] == self.roots[1]
    }

    #[inline]
    pub(super) fn claim(&self) -> QuadraticIdeal {
        QuadraticIdeal {
            field: self.entry.field,
            root: self.roots[0],
        }
    }
}

/// The first primes of a field, worked out as far as they are asked for.
pub(super) struct Primes {
    field: Quadratic,
    /// For each rational prime so far, how many ideals of degree 1 lie above it.
    counts: [u8; TABULATED],
    known: usize,
    /// One ideal above each of those that are not inert: first for the primes l, then increasing.
    pub(super) ideals: Vec<Ideal>,
    /// How many stand first.
    pub(super) above_ells: usize,
}

impl Primes {
    pub(super) fn new(field: Quadratic) -> Self {
        let mut primes = Self {
            field,
            counts: [0; TABULATED],
            known: 1,
            ideals: Vec::with_capacity(32),
            above_ells: 0,
        };
        let roots = match [0, 1].map(|z| field.norm(z) % 2 == 0) {
            [false, false] => return primes,
            [zero, one] => [(!zero).into(), one.into()],
        };
        let ideal = Ideal {
            entry: &first_primes()[0],
            residues: residues(0).unwrap_or_default(),
            roots,
        };
        primes.counts[0] = 2 - u8::from(ideal.is_ramified());
        primes.ideals.push(ideal);
        primes
    }

    /// Works out one more prime; `None` at the end of the tables.
    #[inline]
    pub(super) fn advance(&mut self) -> Option<()> {
        let (residues, entry) = (residues(self.known)?, &first_primes()[self.known]);
        let field = &entry.field;
        let discriminant = field.small(self.field.discriminant);
        let root = u64::from(residues[discriminant as usize].root);
        // z = (+-root - delta) / 2.
        let half = |x: u64| (x + (x & 1) * entry.prime) / 2;
        let delta = self.field.delta as u64;
        let roots = [
            half(field.sub(&root, &delta)),
            half(field.sub(&field.neg(&root), &delta)),
        ];
        let count = 2 * u8::from(root != 0) + u8::from(discriminant == 0);
        // Whether a prime is inert is a coin toss, so this avoids a branch.
        let length = self.ideals.len() + usize::from(count != 0);
        self.ideals.push(Ideal {
            entry,
            residues,
            roots,
        });
        self.ideals.truncate(length);
        self.counts[self.known] = count;
        self.known += 1;
        Some(())
    }

    /// Works out all primes up to a bound. False if the tables end first.
    pub(super) fn cover(&mut self, bound: u64) -> bool {
        while first_primes()[self.known].prime <= bound {
            if self.advance().is_none() {
                return false;
            }
        }
        true
    }

    /// Moves the ideals above these primes, which must be covered, to the front.
    pub(super) fn put_first(&mut self, ells: &[u64]) {
        for &ell in ells {
            let rest = &mut self.ideals[self.above_ells..];
            if let Some(position) = rest.iter().position(|ideal| ideal.prime() == ell) {
                rest[..=position].rotate_right(1);
                self.above_ells += 1;
            }
        }
    }

    /// The sum of the degrees that divide `exponent`, over the ideals above prime number `index`.
    #[inline]
    pub(super) fn degrees(&mut self, index: usize, exponent: u32) -> Result<u32, Error> {
        while self.known <= index {
            self.advance().ok_or(Error::TooLarge(
                "it needs primes past the tables of square roots",
            ))?;
        }
        let count = u32::from(self.counts[index]);
        Ok(if exponent.is_multiple_of(2) && count == 0 {
            2
        } else {
            count
        })
    }
}
