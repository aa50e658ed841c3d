//! Residues at all the ideals of S at once, one ideal to a 16-bit lane.
//!
//! The lanes in which an element vanishes name its prime factors. So its norm is never needed as an
//! integer, and may have any size.

use super::Columns;
use super::patterns::Pattern;
use crate::arithmetic::ring::odd_inverse;
use crate::arithmetic::set_bits;
use crate::arithmetic::vectors::{Vectors, mask};
use crate::primes::PrimeIdeal;

pub(super) const WIDTH: usize = 16;

/// The sieve reads the masks of this many blocks as one word.
pub(super) const BLOCKS_PER_WORD: usize = 4;

/// Coordinates are cut into limbs of this many bits, and the primes have no more.
const LIMB_BITS: u32 = 15;

/// The prime of the lanes that fill the last word.
const FILLER: u64 = 32_749;

/// One least residue for each of `WIDTH` ideals.
pub(super) type Block = [u16; WIDTH];

/// The primes of one block.
#[derive(Clone, Copy)]
pub(super) struct Moduli {
    pub(super) primes: Block,
    /// The inverses of the primes modulo 2^16.
    inverses: Block,
    /// 2^16 and 2^31 modulo the primes.
    one: Block,
    radix: Block,
}

impl Moduli {
    /// Montgomery's product a b / 2^16, where `a` may be any signed number of 16 bits.
    #[inline(always)]
    pub(super) fn multiply(&self, a: &Block, b: &Block) -> Block {
        let high = |a: i16, b: i16| ((i32::from(a) * i32::from(b)) >> 16) as i16;
        let mut product = [0; WIDTH];
        for lane in 0..WIDTH {
            let (a, b, p) = (a[lane] as i16, b[lane] as i16, self.primes[lane] as i16);
            let multiple = a.wrapping_mul(b).wrapping_mul(self.inverses[lane] as i16);
            // Each high half is at most p / 2 in absolute value.
            let value = high(a, b).wrapping_sub(high(multiple, p));
            product[lane] = value.wrapping_add(p & (value >> 15)) as u16;
        }
        product
    }

    #[inline(always)]
    pub(super) fn add(&self, a: &Block, b: &Block) -> Block {
        add(&self.primes, a, b)
    }

    /// The inverse under [`Self::multiply`], by Fermat's theorem; 0 stays 0.
    #[inline(always)]
    pub(super) fn invert(&self, a: &Block) -> Block {
        let (mut result, mut square) = (self.one, *a);
        for bit in 0..LIMB_BITS {
            let product = self.multiply(&result, &square);
            for lane in 0..WIDTH {
                let keep = (self.primes[lane].wrapping_sub(2) >> bit & 1).wrapping_sub(1);
                result[lane] = result[lane] & keep | product[lane] & !keep;
            }
            square = self.multiply(&square, &square);
        }
        result
    }
}

/// One factor in every lane. If the compiler sees that they are equal, it no longer takes the high halves
/// of the products in one instruction.
#[inline(always)]
pub(super) fn repeated(value: u16) -> Block {
    std::hint::black_box([value; WIDTH])
}

#[inline(always)]
pub(super) fn add(primes: &Block, a: &Block, b: &Block) -> Block {
    let mut sum = [0; WIDTH];
    for lane in 0..WIDTH {
        let value = a[lane].wrapping_add(b[lane]);
        sum[lane] = value.min(value.wrapping_sub(primes[lane]));
    }
    sum
}

/// The ideals of degree 1 above odd primes below 2^15, by increasing prime.
pub(in crate::s_units) struct Lanes {
    /// The column of each lane, without the fillers.
    pub(super) columns: Vec<u32>,
    pub(super) moduli: Vec<Moduli>,
    /// For each block in turn, the residues of the order's basis.
    forms: Vec<Block>,
}

impl Lanes {
    pub(in crate::s_units) fn new(
        ideals: &[PrimeIdeal],
        columns: impl Iterator<Item = u32>,
        n: usize,
    ) -> Self {
        let ideal = |column: &u32| &ideals[*column as usize];
        let fits =
            |ideal: &PrimeIdeal| ideal.degree == 1 && (3..1 << LIMB_BITS).contains(&ideal.prime());
        let mut columns: Vec<u32> = columns.filter(|column| fits(ideal(column))).collect();
        columns.sort_by_key(|column| ideal(column).prime());
        let blocks = columns
            .len()
            .div_ceil(WIDTH)
            .next_multiple_of(BLOCKS_PER_WORD);
        let lane = |block: usize, lane: usize| columns.get(block * WIDTH + lane).map(ideal);
        let moduli = |block| {
            let primes: [u64; WIDTH] =
                std::array::from_fn(|i| lane(block, i).map_or(FILLER, PrimeIdeal::prime));
            Moduli {
                primes: primes.map(|p| p as u16),
                inverses: primes.map(|p| odd_inverse(p) as u16),
                one: primes.map(|p| ((1 << 16) % p) as u16),
                radix: primes.map(|p| ((1 << (16 + LIMB_BITS)) % p) as u16),
            }
        };
        let form = |k: usize| {
            std::array::from_fn(|i| lane(k / n, i).map_or(0, |ideal| ideal.forms[k % n] as u16))
        };
        Self {
            moduli: (0..blocks).map(moduli).collect(),
            forms: (0..blocks * n).map(form).collect(),
            columns,
        }
    }

    /// Appends the columns at which two elements have the same residues.
    #[inline(always)]
    pub(super) fn agreements(&self, a: &[Block], b: &[Block], hits: &mut Columns) {
        for (block, (a, b)) in a.iter().zip(b).enumerate() {
            self.push_equal(block, a, b, hits);
        }
    }

    /// Appends the columns of a block at which two lists of residues agree.
    #[inline(always)]
    fn push_equal(&self, block: usize, a: &Block, b: &Block, hits: &mut Columns) {
        let equal = mask(
            #[inline(always)]
            |lane| a[lane] == b[lane],
        );
        for lane in set_bits(equal.into()) {
            if let Some(&column) = self.columns.get(block * WIDTH + lane) {
                hits.push(column);
            }
        }
    }

    /// Appends the residues of an element, over 2^16, one block after another.
    #[inline(always)]
    pub(super) fn push_residues(&self, element: &[i64], residues: &mut Vec<Block>) {
        let size = element.iter().fold(1, |all, x| all | x.unsigned_abs());
        let top = size.ilog2() / LIMB_BITS;
        let start = residues.len();
        residues.resize(start + self.moduli.len(), [0; WIDTH]);
        for limb in (0..=top).rev() {
            if limb < top {
                for (sum, moduli) in residues[start..].iter_mut().zip(&self.moduli) {
                    *sum = moduli.multiply(sum, &moduli.radix);
                }
            }
            // Only the top limb has a sign.
            let bits = if limb == top { u16::MAX } else { u16::MAX >> 1 };
            for (a, x) in element.iter().enumerate() {
                let digit = (x >> (limb * LIMB_BITS)) as u16 & bits;
                if digit == 0 {
                    continue;
                }
                let digits = repeated(digit);
                let blocks = self
                    .moduli
                    .iter()
                    .zip(self.forms.chunks_exact(element.len()));
                for (sum, (moduli, forms)) in residues[start..].iter_mut().zip(blocks) {
                    *sum = moduli.add(sum, &moduli.multiply(&digits, &forms[a]));
                }
            }
        }
    }
}

/// The residues of zero, and then of each vector of a basis and of its negative.
#[derive(Default)]
pub(super) struct SignedResidues(Vec<Block>);

impl SignedResidues {
    pub(super) fn clear(&mut self) {
        self.0.clear();
    }

    pub(super) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(super) fn fill(&mut self, lanes: &Lanes, basis: &[i64], n: usize) {
        let (rows, blocks) = (&mut self.0, lanes.moduli.len());
        rows.resize(blocks, [0; WIDTH]);
        Vectors::best().run(
            #[inline(always)]
            || {
                for vector in basis.chunks_exact(n) {
                    lanes.push_residues(vector, rows);
                    for moduli in &lanes.moduli {
                        let mut negative = rows[rows.len() - blocks];
                        for (x, p) in negative.iter_mut().zip(&moduli.primes) {
                            *x = p.wrapping_sub(*x);
                        }
                        rows.push(moduli.add(&negative, &[0; WIDTH]));
                    }
                }
            },
        );
    }

    /// The residues of a vector of the basis times 0, 1 or -1.
    #[inline(always)]
    pub(super) fn row(&self, lanes: &Lanes, (index, sign): (u8, i8)) -> &[Block] {
        let blocks = lanes.moduli.len();
        let row = if sign == 0 {
            0
        } else {
            2 * usize::from(index) + 1 + usize::from(sign < 0)
        };
        &self.0[row * blocks..][..blocks]
    }

    /// Appends the columns at which a pattern with coefficients 0, 1 and -1 vanishes.
    pub(super) fn zeros(&self, lanes: &Lanes, [u, v, w]: Pattern, hits: &mut Columns) {
        let row = |term| self.row(lanes, term);
        let (u, v, w) = (row(u), row(v), row((w.0, -w.1)));
        Vectors::best().run(
            #[inline(always)]
            || {
                for (block, moduli) in lanes.moduli.iter().enumerate() {
                    lanes.push_equal(block, &moduli.add(&u[block], &v[block]), &w[block], hits);
                }
            },
        );
    }
}
