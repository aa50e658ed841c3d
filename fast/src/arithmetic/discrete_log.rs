//! Discrete logarithms in a subgroup of the units modulo a word.

use super::factor::factor_word;
use super::ring::{Ring, WordRing};
use crate::Error;
use crate::context::Context;
use rustc_hash::FxHashMap;
use std::sync::OnceLock;

/// A longer table would cost a run of a thousand fields more than it saves.
const TABLE_LIMIT: usize = 1024;

/// Discrete logarithms of this order take seconds.
pub(crate) const MAX_ORDER: u64 = 1 << 48;

/// Caps the memory of a discrete logarithm at some 130 MB.
const MAX_BABY_STEPS: u64 = 1 << 22;

/// Up to this order, listing the powers takes less time than allocating a hash table.
const LISTED_ORDER: u64 = 32;

/// For an odd prime below [`TABLE_LIMIT`], the logarithm of each nonzero residue to the base of a
/// primitive root. All fields share these tables.
pub(crate) fn table(field: &WordRing) -> Option<&'static [u16]> {
    static TABLES: [OnceLock<Vec<u16>>; TABLE_LIMIT / 2] = [const { OnceLock::new() }; _];
    let q = field.modulus();
    let table = TABLES.get(usize::try_from(q / 2).ok()?)?.get_or_init(|| {
        let factors = factor_word(q - 1);
        let generates = |g: &u64| factors.iter().all(|(r, _)| field.pow(g, (q - 1) / r) != 1);
        let (root, mut power) = ((2..q).find(generates).unwrap_or(1), 1);
        let mut table = vec![0; q as usize];
        for exponent in 0..q as u16 - 1 {
            table[power as usize] = exponent;
            power = field.mul(&power, &root);
        }
        table
    });
    Some(table)
}

/// Shanks's baby steps and giant steps, in the group of order p that `generator` generates.
pub(crate) fn logarithms(
    ring: &WordRing,
    generator: u64,
    p: u64,
    values: &[u64],
    context: &Context,
) -> Result<Vec<u64>, Error> {
    const NO_ROOT: Error = Error::FailedCheck("a residue symbol is no p-th root of unity");
    if p > MAX_ORDER {
        return Err(Error::TooLarge(
            "its rank test needs discrete logarithms of order above 2^48",
        ));
    }
    let powers = std::iter::successors(Some(1), |power| Some(ring.mul(power, &generator)));
    if p <= LISTED_ORDER {
        let position = |value: &u64| powers.clone().zip(0..p).find(|(power, _)| power == value);
        return values
            .iter()
            .map(|value| Ok(position(value).ok_or(NO_ROOT)?.1))
            .collect();
    }
    let stride = (p.saturating_mul(values.len() as u64).isqrt() + 1)
        .min(p)
        .min(MAX_BABY_STEPS);
    let babies: FxHashMap<u64, u64> = powers.zip(0..stride).collect();
    let giant = ring.pow(&generator, p - stride);
    let logarithm = |&value: &u64| {
        let mut value = value;
        for step in 0..=p / stride {
            if let Some(baby) = babies.get(&value) {
                return Ok((step * stride + baby) % p);
            }
            if step % 4096 == 4095 {
                context.check()?;
            }
            value = ring.mul(&value, &giant);
        }
        Err(NO_ROOT)
    };
    values.iter().map(logarithm).collect()
}
