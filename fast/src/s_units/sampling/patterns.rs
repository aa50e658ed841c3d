//! The small combinations of a reduced basis that the search tries, most promising first.

use crate::polynomial::MAX_DEGREE;
use malachite::base::num::arithmetic::traits::Gcd;
use std::sync::OnceLock;

/// Up to three basis vectors, each with its coefficient; an unused term has coefficient 0.
pub(super) type Pattern = [(u8, i8); 3];

/// How many patterns have their norms computed side by side.
pub(super) const LANES: usize = 8;

/// Some patterns. Where there are too few, the rest are 0.
pub(super) struct Block {
    pub(super) patterns: [Pattern; LANES],
    /// Each basis vector that occurs, with its coefficient in each pattern.
    pub(super) terms: Vec<(usize, [f64; LANES])>,
}

impl Block {
    fn new(patterns: &[Pattern]) -> Self {
        let mut terms = [[0.0; LANES]; MAX_DEGREE];
        for (lane, pattern) in patterns.iter().enumerate() {
            (pattern.iter()).for_each(|&(i, c)| terms[usize::from(i)][lane] += f64::from(c));
        }
        Self {
            patterns: std::array::from_fn(|lane| patterns.get(lane).copied().unwrap_or_default()),
            terms: (terms.into_iter().enumerate())
                .filter(|(_, coefficients)| *coefficients != [0.0; LANES])
                .collect(),
        }
    }
}

/// The patterns for a degree that follow the basis vectors themselves.
pub(super) fn blocks(degree: usize) -> &'static [Block] {
    static CACHE: [OnceLock<Vec<Block>>; MAX_DEGREE + 1] =
        [const { OnceLock::new() }; MAX_DEGREE + 1];
    CACHE[degree].get_or_init(|| {
        generate(degree as u8)
            .chunks(LANES)
            .map(Block::new)
            .collect()
    })
}

/// The third vector of a pattern is among this many; in a larger basis the pairs are plenty.
const MAX_THIRD: u8 = 16;

/// The largest coefficient and the number of patterns, each chosen on the workload of its degree.
fn extent(degree: u8) -> (i8, usize) {
    match degree {
        0..=2 => (10, 96),
        3 => (3, 128),
        4..=5 => (2, 200),
        _ => (1, 4 * usize::from(degree).pow(2)),
    }
}

fn generate(n: u8) -> Vec<Pattern> {
    let (largest, count) = extent(n);
    let signed = || (-largest..=largest).filter(|c| *c != 0);
    let mut patterns = Vec::new();
    for (i, j) in (0..n).flat_map(|j| (0..j).map(move |i| (i, j))) {
        for (a, b) in (1..=largest).flat_map(|a| signed().map(move |b| (a, b))) {
            patterns.push([(i, a), (j, b), (0, 0)]);
            for (k, c) in (j + 1..n.min(MAX_THIRD)).flat_map(|k| signed().map(move |c| (k, c))) {
                patterns.push([(i, a), (j, b), (k, c)]);
            }
        }
    }
    patterns.retain(|terms| {
        terms
            .iter()
            .fold(0, |gcd, (_, c)| c.unsigned_abs().gcd(gcd))
            == 1
    });
    // Later vectors of a reduced basis are longer.
    patterns.sort_by_key(|terms| {
        terms
            .iter()
            .map(|&(i, c)| i32::from(c).pow(2) * (2 * i32::from(n) + i32::from(i)))
            .sum::<i32>()
    });
    patterns.truncate(count);
    patterns
}
