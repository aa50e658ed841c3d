//! The exact check in a quadratic field, for both the short path and the sieve.
//!
//! The integers are Z[w], with w = (delta + sqrt D) / 2. No rational prime divides z + w, so at most
//! one ideal above a prime p holds it, and that ideal takes the whole power of p in the norm. S has
//! one ideal above each of its primes. Where the conjugate holds z + w, dividing by the power of p
//! moves the valuation, negated, to the ideal of S.

use super::{Checked, Claim, Entry, Relations, ensure};
use crate::Error;
use crate::arithmetic::Int;
use crate::arithmetic::ring::{Ring, WordRing};
use crate::arithmetic::small_primes::is_prime;
use malachite::base::num::comparison::traits::EqAbs;

/// A prime ideal of degree 1.
#[derive(Clone, Copy)]
pub(crate) struct QuadraticIdeal {
    pub(crate) field: WordRing,
    /// The residue of the z for which z + w lies in the ideal.
    pub(crate) root: u64,
}

/// The element (z + y w) / d, where y is 0 or 1.
#[derive(Clone)]
pub(crate) struct QuadraticElement {
    pub(crate) z: Int,
    pub(crate) y: bool,
    pub(crate) d: Int,
}

/// An S-unit that has passed the check.
pub(crate) struct QuadraticUnit<'a> {
    element: QuadraticElement,
    checked: Checked<'a>,
}

impl QuadraticUnit<'_> {
    pub(crate) fn parts(&self) -> (&QuadraticElement, &Claim<'_>) {
        (&self.element, &self.checked)
    }
}

/// The set S of a quadratic field, and checked S-units.
pub(crate) struct QuadraticUnits {
    discriminant: Int,
    /// The trace and the norm of w.
    delta: Int,
    constant: Int,
    primes: Vec<u64>,
    ideals: Vec<QuadraticIdeal>,
    /// One for each relation, whose own coordinates are empty.
    elements: Vec<QuadraticElement>,
    relations: Relations,
}

impl QuadraticUnits {
    /// No primes and no units yet, with room for `capacity` of each.
    pub(crate) fn new(discriminant: Int, capacity: usize) -> Self {
        let delta = Int::Small((!discriminant.divisible_by(&Int::Small(2))).into());
        Self {
            constant: (&delta - &discriminant).div_exact(&Int::Small(4)),
            discriminant,
            delta,
            primes: Vec::with_capacity(capacity),
            ideals: Vec::with_capacity(capacity),
            elements: Vec::with_capacity(capacity),
            relations: Relations::with_capacity(capacity, 0),
        }
    }

    pub(crate) fn discriminant(&self) -> &Int {
        &self.discriminant
    }

    /// The minimal polynomial of w, constant term first.
    pub(crate) fn polynomial(&self) -> [Int; 3] {
        [self.constant.clone(), -&self.delta, Int::ONE]
    }

    pub(crate) fn ideals(&self) -> &[QuadraticIdeal] {
        &self.ideals
    }

    /// Whether an ideal of S lies above a prime.
    #[inline]
    pub(crate) fn is_above(&self, prime: u64) -> bool {
        self.primes.contains(&prime)
    }

    pub(crate) fn elements(&self) -> &[QuadraticElement] {
        &self.elements
    }

    pub(crate) fn relations(&self) -> &Relations {
        &self.relations
    }

    #[inline(always)]
    fn norm(&self, z: &Int) -> Int {
        if let (&Int::Small(z), &Int::Small(delta), &Int::Small(constant)) =
            (z, &self.delta, &self.constant)
            && z.unsigned_abs() < 1 << 30
            && let Some(norm) = constant.checked_add(z * (z + delta))
        {
            return Int::Small(norm);
        }
        self.long_norm(z)
    }

    #[inline(never)]
    fn long_norm(&self, z: &Int) -> Int {
        &(z * &(z + &self.delta)) + &self.constant
    }

    /// Checks that this is a prime ideal, above a prime that is not yet below S.
    #[inline]
    pub(crate) fn outside(&self, ideal: &QuadraticIdeal) -> Result<(), Error> {
        let (p, norm) = (ideal.field.modulus(), self.norm(&ideal.root.into()));
        ensure(
            ideal.root < p && is_prime(p) && ideal.field.reduce(&norm) == 0,
            "an ideal of a quadratic field is not prime",
        )?;
        ensure(!self.is_above(p), "a prime is below S twice")
    }

    /// Adds an ideal to S, and returns its column.
    pub(crate) fn add_ideal(&mut self, ideal: QuadraticIdeal) -> Result<u32, Error> {
        self.outside(&ideal)?;
        self.primes.push(ideal.field.modulus());
        self.ideals.push(ideal);
        Ok(self.ideals.len() as u32 - 1)
    }

    /// The unit -1 if there is no entry, or else the ramified prime of the one entry.
    pub(crate) fn rational<'a>(&self, entries: &'a [Entry]) -> Result<QuadraticUnit<'a>, Error> {
        let (z, signs) = match *entries {
            [] => (
                Int::Small(-1),
                if self.discriminant.is_negative() {
                    0
                } else {
                    0b11
                },
            ),
            [(column, valuation), ..] => {
                let field = &self.ideals[column as usize].field;
                let ramified = field.reduce(&self.discriminant) == 0;
                ensure(
                    ramified && valuation == 2 && entries.len() == 1,
                    "a prime is not a square",
                )?;
                (field.modulus().into(), 0)
            }
        };
        let element = QuadraticElement {
            z,
            y: false,
            d: Int::ONE,
        };
        Ok(unit(element, signs, entries))
    }

    /// Checks the valuations, by increasing column, of z + w over a suitable denominator.
    #[inline]
    pub(crate) fn check<'a>(
        &self,
        z: Int,
        entries: &'a [Entry],
    ) -> Result<QuadraticUnit<'a>, Error> {
        // All the powers, and those that lie in the conjugates.
        let (mut whole, mut d) = (Product::new(), Product::new());
        let (mut sound, mut least) = (true, 0);
        for &(column, valuation) in entries {
            let ideal = &self.ideals[column as usize];
            sound &= column >= least && valuation != 0;
            sound &= (valuation > 0) == (ideal.field.reduce(&z) == ideal.root);
            least = column + 1;
            let prime = ideal.field.modulus();
            for _ in 0..valuation.unsigned_abs() {
                whole.multiply(prime);
                d.multiply(if valuation < 0 { prime } else { 1 });
            }
        }
        let (d, norm) = (d.value(), self.norm(&z));
        ensure(
            sound && whole.equals_size_of(&norm),
            "the valuations of a relation are false",
        )?;
        // Under the first real place, w is the smaller root.
        let signs = match self.discriminant.is_negative() {
            false if norm.is_negative() => 0b01,
            false if z.is_negative() => 0b11,
            _ => 0,
        };
        Ok(unit(QuadraticElement { z, y: true, d }, signs, entries))
    }

    pub(crate) fn push(&mut self, unit: QuadraticUnit) {
        self.elements.push(unit.element);
        self.relations.push(unit.checked);
    }

    /// Checks that the norm of z + w is the prime times these factors, each smaller or below S. An
    /// ideal above the prime is then a product of smaller ones and of S, up to principal ideals.
    pub(crate) fn witness(
        &self,
        prime: u64,
        z: &Int,
        factors: impl IntoIterator<Item = u64>,
    ) -> Result<(), Error> {
        let (mut product, mut sound) = (Product::new(), true);
        product.multiply(prime);
        for factor in factors {
            sound &= factor != prime && (factor < prime || self.is_above(factor));
            product.multiply(factor);
        }
        ensure(
            sound && product.equals_size_of(&self.norm(z)),
            "the factors of a witness are false",
        )
    }
}

#[inline]
fn unit(element: QuadraticElement, signs: u64, entries: &[Entry]) -> QuadraticUnit<'_> {
    let checked = Checked(Claim {
        element: &[],
        signs,
        entries,
    });
    QuadraticUnit { element, checked }
}

/// A product of words, which stays in one word for as long as it can.
struct Product {
    word: u64,
    rest: Option<Int>,
}

impl Product {
    #[inline]
    fn new() -> Self {
        Self {
            word: 1,
            rest: None,
        }
    }

    #[inline(always)]
    fn multiply(&mut self, factor: u64) {
        self.word = self.word.checked_mul(factor).unwrap_or_else(|| {
            self.rest = Some(times(self.rest.take(), self.word));
            factor
        });
    }

    #[inline(always)]
    fn value(self) -> Int {
        match self.rest {
            None => self.word.into(),
            rest => times(rest, self.word),
        }
    }

    /// Whether the product is the absolute value of a number.
    #[inline(always)]
    fn equals_size_of(self, number: &Int) -> bool {
        match (self.rest, number) {
            (None, Int::Small(number)) => self.word == number.unsigned_abs(),
            (rest, _) => times(rest, self.word).integer().eq_abs(&*number.integer()),
        }
    }
}

#[inline(never)]
fn times(rest: Option<Int>, word: u64) -> Int {
    &rest.unwrap_or(Int::ONE) * &word.into()
}
