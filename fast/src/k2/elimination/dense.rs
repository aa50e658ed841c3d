//! A triangular basis over Z, by Euclid's algorithm on many rows of words at once.
//!
//! In each column a row is reduced by the one with the next smaller entry, as in Brun's algorithm.
//! Most quotients are then 1, so the other entries grow far less than they do under one pivot.

use super::{Trace, Tracked};
use crate::Error;
use crate::arithmetic::{Int, nearest};
use crate::context::Context;

/// No entry may pass this.
const MAX_ENTRY: f64 = (1u64 << 61) as f64;

/// A row of a dense matrix.
pub(in crate::k2) struct Row {
    pub(in crate::k2) tracked: Tracked,
    /// The columns that are not yet eliminated.
    pub(in crate::k2) entries: Vec<i64>,
    /// No entry is larger in absolute value, and one is at least a quarter as large.
    pub(super) size: f64,
}

impl Row {
    pub(in crate::k2) fn new(tracked: Tracked, entries: Vec<i64>) -> Self {
        Self {
            tracked,
            size: size(&entries),
            entries,
        }
    }

    pub(super) fn lead(&self) -> i64 {
        self.entries[self.entries.len() - 1]
    }

    /// Adds a multiple of a row that is no longer. `None` if an entry could overflow.
    pub(super) fn add(&mut self, factor: i64, other: &Self, trace: &mut Trace) -> Option<()> {
        if self.size + (factor as f64).abs() * other.size > MAX_ENTRY {
            return None;
        }
        self.size = match factor {
            0 => return Some(()),
            1 => combine(&mut self.entries, &other.entries, i64::wrapping_add),
            -1 => combine(&mut self.entries, &other.entries, i64::wrapping_sub),
            _ => combine(&mut self.entries, &other.entries, |x, y| {
                x.wrapping_add(factor.wrapping_mul(y))
            }),
        };
        self.tracked.add(Int::Small(factor), &other.tracked, trace);
        Some(())
    }

    /// Makes the entry in the last column of `other` about as small as that row allows.
    pub(in crate::k2) fn reduce(&mut self, other: &Self, trace: &mut Trace) -> Option<()> {
        let quotient = self.entries[other.entries.len() - 1] as f64 / other.lead() as f64;
        self.add(-nearest(quotient) as i64, other, trace)
    }
}

/// The highest bit of x ^ 2x gives the size of x, whatever its sign.
fn size(entries: &[i64]) -> f64 {
    entries.iter().fold(0, |bits, x| bits | (x ^ (x << 1))) as u64 as f64
}

/// Changes the first entries of a row by those of another, and returns its size.
#[inline(always)]
fn combine(entries: &mut [i64], other: &[i64], sum: impl Fn(i64, i64) -> i64) -> f64 {
    (entries.iter_mut().zip(other)).for_each(|(x, y)| *x = sum(*x, *y));
    size(entries)
}

/// How an elimination ended.
#[derive(PartialEq, Eq)]
pub(in crate::k2) enum Outcome {
    Triangular,
    RankTooLow,
    /// The rows that are left are too large to go on with.
    Unfinished,
}

/// A matrix under elimination, from its last column down.
pub(in crate::k2) struct Echelon {
    /// The number of columns that are left.
    pub(super) columns: usize,
    /// The rows that are left.
    pub(super) rows: Vec<Row>,
    /// For each column that is gone, from the last down, a row that ends there with a nonzero entry.
    pub(in crate::k2) pivots: Vec<Row>,
    /// The rows that became zero, in that order.
    pub(in crate::k2) kernel: Vec<Tracked>,
}

impl Echelon {
    pub(in crate::k2) fn new(rows: Vec<Row>, columns: usize) -> Self {
        Self {
            columns,
            rows,
            pivots: Vec::with_capacity(columns),
            kernel: Vec::new(),
        }
    }

    /// The number of columns that are left.
    pub(in crate::k2) fn columns(&self) -> usize {
        self.columns
    }

    /// Eliminates until no column is left, or until `gives_up` holds for the number of columns left
    /// and the mean size of the rows, or until an entry would overflow.
    pub(in crate::k2) fn eliminate(
        &mut self,
        gives_up: &dyn Fn(usize, f64) -> bool,
        trace: &mut Trace,
        context: &Context,
    ) -> Result<Outcome, Error> {
        let mut active = Vec::new();
        loop {
            context.check()?;
            let zero_rows = self.rows.extract_if(.., |row| row.size == 0.0);
            self.kernel.extend(zero_rows.map(|row| row.tracked));
            if self.columns == 0 {
                return Ok(Outcome::Triangular);
            }
            if self.rows.len() < self.columns {
                return Ok(Outcome::RankTooLow);
            }
            let total: f64 = self.rows.iter().map(|row| row.size).sum();
            let pivot = match gives_up(self.columns, total / self.rows.len() as f64) {
                true => None,
                false => self.clear_column(&mut active, trace),
            };
            match pivot {
                None => return Ok(Outcome::Unfinished),
                Some(None) => return Ok(Outcome::RankTooLow),
                Some(Some(pivot)) => self.pivots.push(self.rows.swap_remove(pivot)),
            }
            (self.rows.iter_mut()).for_each(|row| row.entries.truncate(self.columns - 1));
            self.columns -= 1;
        }
    }

    /// Leaves at most one nonzero entry in the last column, and returns its row. `None` on overflow.
    fn clear_column(&mut self, active: &mut Vec<Key>, trace: &mut Trace) -> Option<Option<usize>> {
        let rows = &mut self.rows;
        active.clear();
        active.extend((0..rows.len()).map(|index| Key::new(&rows[index], index)));
        loop {
            active.retain(|key| key.lead() > 0.0);
            if active.len() <= 1 {
                return Some(active.first().map(|key| key.index()));
            }
            active.sort_unstable();
            let least = active[0];
            for i in (1..active.len()).rev() {
                let (this, next) = (active[i], active[i - 1]);
                let size = |key: Key| rows[key.index()].size;
                let direct = this.lead() * size(least) <= least.lead() * (size(this) + size(next));
                let source = if direct { least } else { next };
                let [row, other] = rows.get_disjoint_mut([this.index(), source.index()]).ok()?;
                row.reduce(other, trace)?;
                active[i] = Key::new(row, this.index());
            }
        }
    }
}

/// Sorts rows by the absolute value of their last entry, then by their size, both roughly.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Key(u64);

impl Key {
    /// A matrix has fewer rows than 2 to this power.
    const INDEX_BITS: u32 = 20;

    /// The bits of a nonnegative float increase with it.
    fn new(row: &Row, index: usize) -> Self {
        let lead = u64::from((row.lead().abs() as f32).to_bits());
        let size = u64::from((row.size as f32).to_bits() >> Self::INDEX_BITS);
        Self(lead << 32 | size << Self::INDEX_BITS | index as u64)
    }

    fn lead(self) -> f64 {
        f32::from_bits((self.0 >> 32) as u32).into()
    }

    fn index(self) -> usize {
        (self.0 % (1 << Self::INDEX_BITS)) as usize
    }
}
