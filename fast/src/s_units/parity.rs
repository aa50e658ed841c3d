//! The rank test at 2.
//!
//! The S-units modulo squares have dimension |S| + r + c. Valuations modulo 2, real signs and
//! Legendre symbols at primes outside S all vanish on squares, so elements that reach this rank
//! under them generate a subgroup of odd index.

use super::FactorBase;
use crate::Error;
use crate::arithmetic::Matrix;
use crate::arithmetic::small_primes::{SmallPrime, is_non_square};
use crate::check::{Claim, Relations};
use crate::context::Context;
use crate::order::Field;
use crate::primes::{PrimeTable, nth_prime};

/// A row has this many bits for signs and symbols, and then the valuations.
const CHARACTER_BITS: usize = 128;

/// Up to this prime, [`is_non_square`] has a table of its own.
const TABULATED: u64 = 1024;

/// Marks a bit that is no row's highest.
const NO_ROW: u32 = u32::MAX;

/// The Legendre symbol at an ideal of degree 1.
struct Symbol {
    index: usize,
    prime: &'static SmallPrime,
    /// One bit for each square, if the prime is above [`TABULATED`].
    squares: Vec<u64>,
}

impl Symbol {
    fn new(index: usize) -> Result<Self, Error> {
        let prime = nth_prime(index)?;
        let mut squares = Vec::new();
        if prime.prime > TABULATED {
            squares.resize(prime.prime as usize / 64 + 1, 0);
            for square in (1..=prime.prime / 2).map(|x| prime.field.word(x * x)) {
                squares[square as usize / 64] |= 1 << (square % 64);
            }
        }
        Ok(Self {
            index,
            prime,
            squares,
        })
    }

    #[inline]
    fn is_negative(&self, residue: u64) -> bool {
        match self.squares.get(residue as usize / 64) {
            Some(word) => word >> (residue % 64) & 1 == 0,
            None => is_non_square(self.index, residue),
        }
    }
}

/// An echelon basis over F_2 of the relations so far.
///
/// Columns that join S after the test was made take no bits. The first relation at such a column is
/// its pivot, and is added to the later ones.
pub(super) struct ParityTest {
    real: usize,
    symbols: Vec<Symbol>,
    /// For each symbol, its homomorphism to F_p.
    forms: Matrix<u64>,
    /// The number of the next prime to take symbols from.
    next_prime: usize,
    /// The most symbols that are taken above one prime.
    per_prime: usize,
    /// How many columns have bits.
    width: usize,
    rows: Matrix<u64>,
    /// For each bit, the row of which it is the highest.
    pivots: Vec<u32>,
    /// For each later column, the characters and the odd columns of its pivot.
    late_pivots: Vec<(u128, Vec<u32>)>,
    /// How many rows have no valuation left.
    character_rank: usize,
    /// The dimension, without the later columns.
    dimension: usize,
}

impl ParityTest {
    /// A test with no symbols and no rows yet.
    pub(super) fn new(field: &Field, base: &FactorBase) -> Self {
        let (r, c) = field.signature();
        let (bits, dimension) = (CHARACTER_BITS + base.len(), base.len() + r + c);
        Self {
            real: r,
            symbols: Vec::with_capacity(16),
            forms: Matrix::empty(16, field.degree()),
            // The prime 2 has no symbol.
            next_prime: base.covered.max(1),
            per_prime: usize::MAX,
            width: base.len(),
            rows: Matrix::empty(dimension + 1, bits.div_ceil(64)),
            pivots: vec![NO_ROW; bits],
            late_pivots: Vec::new(),
            character_rank: 0,
            dimension,
        }
    }

    /// How far the rank is from the dimension.
    #[inline]
    pub(super) fn deficit(&self, base: &FactorBase) -> usize {
        self.dimension - self.rows.rows() + (base.len() - self.width - self.late_pivots.len())
    }

    /// The dimension and the number of columns, both without the later columns.
    pub(super) fn size(&self) -> (usize, usize) {
        (self.dimension, self.width)
    }

    /// How many characters there are beyond the most that could be needed.
    pub(super) fn spare_characters(&self) -> isize {
        let needed = self.character_rank + self.dimension - self.rows.rows();
        (self.real + self.symbols.len()) as isize - needed as isize
    }

    pub(super) fn has_pivot(&self, column: usize) -> bool {
        self.pivots[CHARACTER_BITS + column] != NO_ROW
    }

    /// No ideal above a prime up to this may join S, for it might be a symbol's.
    pub(super) fn last_prime(&self) -> u64 {
        self.symbols.last().map_or(0, |symbol| symbol.prime.prime)
    }

    /// From now on takes one symbol for each prime. That needs more primes, but the symbols at conjugate
    /// ideals all agree on the elements of a subfield.
    pub(super) fn spread_symbols(&mut self) {
        self.per_prime = 1;
    }

    /// Adds about `count` symbols, as far as there is room, and starts again from these relations.
    pub(super) fn add_symbols(
        &mut self,
        count: usize,
        base: &FactorBase,
        relations: &Relations,
        table: &mut PrimeTable,
        context: &mut Context,
    ) -> Result<(), Error> {
        let wanted = (self.symbols.len() + count).min(CHARACTER_BITS - self.real);
        while self.symbols.len() < wanted {
            let ideals = table
                .splitting(self.next_prime, 0.0, context)?
                .ideals
                .iter();
            let usable = ideals.filter(|ideal| ideal.degree == 1 && !base.contains(ideal));
            for ideal in usable.take(self.per_prime.min(wanted - self.symbols.len())) {
                self.symbols.push(Symbol::new(self.next_prime)?);
                self.forms.push_row(ideal.forms.iter().copied());
            }
            self.next_prime += 1;
        }
        self.rows.truncate(0);
        self.pivots.fill(NO_ROW);
        self.late_pivots.clear();
        self.character_rank = 0;
        for relation in relations.iter() {
            context.check()?;
            self.insert(*relation)?;
        }
        Ok(())
    }

    /// Takes in an S-unit. True if the rank grew, and then the caller must have the claim checked.
    pub(super) fn insert(&mut self, relation: Claim) -> Result<bool, Error> {
        let mut characters = self.characters(relation)?;
        let odd = relation
            .entries
            .iter()
            .filter(|entry| entry.1 % 2 != 0)
            .map(|entry| entry.0);
        let (new, width) = (self.rows.rows(), self.width);
        self.rows
            .push_row(std::iter::repeat_n(0, self.rows.columns()));
        let row = self.rows.row_mut(new);
        let mut flip = |column: u32| {
            let bit = CHARACTER_BITS + column as usize;
            row[bit / 64] ^= 1 << (bit % 64);
        };
        for column in odd.clone() {
            let Some(late) = (column as usize).checked_sub(width) else {
                flip(column);
                continue;
            };
            let Some((pivot_characters, pivot_columns)) = self.late_pivots.get(late) else {
                self.rows.truncate(new);
                return self.push_late_pivot(late, relation);
            };
            characters ^= pivot_characters;
            pivot_columns.iter().for_each(|&column| flip(column));
        }
        row[..2].copy_from_slice(&[characters as u64, (characters >> 64) as u64]);
        self.reduce_last_row()
    }

    #[inline]
    fn characters(&self, relation: Claim) -> Result<u128, Error> {
        let mut characters = 0u128;
        for (symbol, form) in self.symbols.iter().zip(self.forms.iter_rows()).rev() {
            let residue = symbol.prime.field.evaluate(form, relation.element);
            if residue == 0 {
                return Err(Error::FailedCheck("a symbol was taken at a prime of S"));
            }
            characters = characters << 1 | u128::from(symbol.is_negative(residue));
        }
        Ok(characters << self.real | u128::from(relation.signs))
    }

    /// Makes a relation the pivot of the next later column, which must be its only one.
    fn push_late_pivot(&mut self, late: usize, relation: Claim) -> Result<bool, Error> {
        let odd = relation
            .entries
            .iter()
            .filter(|entry| entry.1 % 2 != 0)
            .map(|entry| entry.0);
        let (columns, others): (Vec<u32>, Vec<u32>) =
            odd.partition(|&column| (column as usize) < self.width);
        if late != self.late_pivots.len() || others.len() != 1 {
            return Err(Error::FailedCheck(
                "a large prime joined S without a relation",
            ));
        }
        self.late_pivots.push((self.characters(relation)?, columns));
        Ok(true)
    }

    /// Keeps the last row if the others do not reduce it to zero.
    #[inline]
    fn reduce_last_row(&mut self) -> Result<bool, Error> {
        let new = self.rows.rows() - 1;
        for word in (0..self.rows.columns()).rev() {
            while let Some(highest) = self.rows[(new, word)].checked_ilog2() {
                let bit = 64 * word + highest as usize;
                if self.pivots[bit] == NO_ROW {
                    if new == self.dimension {
                        return Err(Error::FailedCheck(
                            "the relations exceed the rank of the S-units",
                        ));
                    }
                    self.pivots[bit] = new as u32;
                    self.character_rank += usize::from(bit < CHARACTER_BITS);
                    return Ok(true);
                }
                let (row, pivot) = self.rows.row_pair(new, self.pivots[bit] as usize);
                row[..=word]
                    .iter_mut()
                    .zip(pivot)
                    .for_each(|(x, y)| *x ^= *y);
            }
        }
        self.rows.truncate(new);
        Ok(false)
    }
}
