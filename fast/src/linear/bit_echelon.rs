//! An echelon basis over F_2 that grows a row at a time.

use crate::arithmetic::zeros;
use smallvec::SmallVec;

/// A row of bits.
pub(crate) type BitRow = SmallVec<[u64; 4]>;

/// Rows of bits, each with a highest bit of its own.
pub(crate) struct BitEchelon {
    /// The first words of a row are carried along, and hold no pivot.
    carried: usize,
    /// One bit for each that is a row's highest.
    pivots: BitRow,
    /// Each row stands in the order of its highest bit, and ends with the word of that bit.
    rows: Vec<u64>,
    rank: usize,
}

impl BitEchelon {
    /// For rows of `carried` words and then `bits` bits.
    #[inline]
    pub(crate) fn new(carried: usize, bits: usize) -> Self {
        Self {
            carried,
            pivots: zeros(bits.div_ceil(64)),
            rows: vec![0; start(carried, bits)],
            rank: 0,
        }
    }

    #[inline]
    pub(crate) fn zero_row(&self) -> BitRow {
        zeros(self.carried + self.pivots.len())
    }

    /// Flips a bit of a row, counted from the end of the carried words.
    #[inline]
    pub(crate) fn flip(&self, row: &mut [u64], bit: usize) {
        row[self.carried + bit / 64] ^= 1 << (bit % 64);
    }

    #[inline]
    pub(crate) fn rank(&self) -> usize {
        self.rank
    }

    #[inline]
    pub(crate) fn has_pivot(&self, bit: usize) -> bool {
        self.pivots[bit / 64] >> (bit % 64) & 1 == 1
    }

    /// Takes in a row, and returns its pivot if the rank grew. Otherwise only its carried words are left.
    #[inline(always)]
    pub(crate) fn insert(&mut self, row: &mut [u64]) -> Option<usize> {
        let rows = &mut self.rows[..];
        let carried = if row.len() == 1 { 0 } else { self.carried };
        for word in (0..row.len() - carried).rev() {
            let pivots = &mut self.pivots[word];
            let (first, length) = (start(carried, 64 * word), carried + word + 1);
            let (lower, mut top) = (length - 1, row[length - 1]);
            while let Some(bit) = (top & *pivots).checked_ilog2() {
                let source = &rows[first + bit as usize * length..][..length];
                top ^= source[lower];
                (row[..lower].iter_mut().zip(source)).for_each(|(x, y)| *x ^= y);
            }
            row[lower] = top;
            if let Some(bit) = top.checked_ilog2() {
                let target = &mut rows[first + bit as usize * length..][..length];
                target[lower] = top;
                (target[..lower].iter_mut().zip(&*row)).for_each(|(x, y)| *x = *y);
                *pivots |= 1 << bit;
                self.rank += 1;
                return Some(64 * word + bit as usize);
            }
        }
        None
    }
}

/// How many words the rows before this pivot take.
#[inline]
fn start(carried: usize, bit: usize) -> usize {
    let word = bit / 64;
    carried * bit + 32 * word * (word + 1) + bit % 64 * (word + 1)
}
