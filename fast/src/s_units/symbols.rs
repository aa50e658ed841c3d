//! Legendre symbols at ideals outside S, for the rank test at 2.

use super::{FactorBase, Symbol};
use crate::Error;
use crate::arithmetic::Matrix;
use crate::arithmetic::ring::WordRing;
use crate::arithmetic::small_primes::squares;
use crate::context::Context;
use crate::primes::{PrimeTable, nth_prime};
use std::borrow::Cow;

/// There are at most this many symbols, and one more for each degree.
const MAX_SPARE_SYMBOLS: usize = 128;

/// The Legendre symbol at an ideal of degree 1.
struct Character {
    field: WordRing,
    /// One bit for each square.
    squares: Cow<'static, [u64]>,
}

impl Character {
    fn new(index: usize) -> Result<Self, Error> {
        let prime = nth_prime(index)?;
        Ok(Self {
            field: prime.field,
            squares: squares(index, prime),
        })
    }

    #[inline(always)]
    fn at(&self, form: &[u64], element: &[i64]) -> Symbol {
        let residue = self.field.evaluate(form, element);
        (residue != 0).then_some(self.squares[residue as usize / 64] >> (residue % 64) & 1 == 0)
    }
}

/// The symbols at some ideals outside S.
pub(super) struct Symbols {
    symbols: Vec<Character>,
    /// For each symbol, its homomorphism to F_p.
    forms: Matrix<u64>,
    /// The number of the next prime to take symbols from.
    next_prime: usize,
    /// The most symbols that are taken above one prime.
    per_prime: usize,
}

impl Symbols {
    /// None yet.
    pub(super) fn new(degree: usize, base: &FactorBase) -> Self {
        Self {
            symbols: Vec::with_capacity(16),
            forms: Matrix::empty(16, degree),
            // The prime 2 has no symbol.
            next_prime: base.covered.max(1),
            per_prime: usize::MAX,
        }
    }

    pub(super) fn len(&self) -> usize {
        self.symbols.len()
    }

    /// No ideal above a prime up to this may join S, for it might be a symbol's.
    pub(super) fn last_prime(&self) -> u64 {
        self.symbols
            .last()
            .map_or(0, |symbol| symbol.field.modulus())
    }

    /// From now on takes one symbol for each prime. That needs more primes, but the symbols at conjugate
    /// ideals all agree on the elements of a subfield.
    pub(super) fn spread(&mut self) {
        self.per_prime = 1;
    }

    /// Adds `count` symbols, as far as there is room.
    pub(super) fn add(
        &mut self,
        count: usize,
        base: &FactorBase,
        table: &mut PrimeTable,
        context: &mut Context,
    ) -> Result<(), Error> {
        let wanted = (self.len() + count).min(MAX_SPARE_SYMBOLS + self.forms.columns());
        while self.len() < wanted {
            let ideals = &table.splitting(self.next_prime, 0.0, context)?.ideals;
            let usable = (ideals.iter()).filter(|ideal| ideal.degree == 1 && !base.contains(ideal));
            for ideal in usable.take(self.per_prime.min(wanted - self.len())) {
                self.symbols.push(Character::new(self.next_prime)?);
                self.forms.push_row(ideal.forms.iter().copied());
            }
            self.next_prime += 1;
        }
        Ok(())
    }

    /// The symbols of an element.
    #[inline]
    pub(super) fn of(&self, element: &[i64]) -> impl Iterator<Item = Symbol> {
        (self.symbols.iter().enumerate()).map(
            #[inline(always)]
            |(i, symbol)| symbol.at(self.forms.row(i), element),
        )
    }
}
