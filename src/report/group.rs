//! A finitely generated abelian group, by its cyclic factors.

use crate::json::{Json, ToJson};
use crate::output::push_natural;
use malachite::Natural;
use malachite::base::num::arithmetic::traits::DivisibleBy;
use std::fmt;

/// An abelian group, as the orders of its cyclic factors: each divides the next, and none is 1.
/// A factor Z_l is 0, and comes last. It prints as `[2,4]`, and equals the array `[2, 4]`.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Group(Vec<Natural>);

impl Group {
    /// From orders that already follow the convention.
    pub(crate) fn new(factors: Vec<Natural>) -> Self {
        Self(factors)
    }

    /// The orders of the cyclic factors.
    pub fn factors(&self) -> &[Natural] {
        &self.0
    }

    /// The order; `None` if the group is infinite.
    pub fn order(&self) -> Option<Natural> {
        Some(self.0.iter().product()).filter(|order: &Natural| *order != 0u32)
    }

    /// The number of cyclic factors whose order a prime divides. A factor Z_l counts for any prime;
    /// [`Group::rank_at`] counts it only for l.
    pub fn rank(&self, prime: u64) -> usize {
        let prime = Natural::from(prime);
        self.0
            .iter()
            .filter(|order| order.divisible_by(&prime))
            .count()
    }

    /// The dimension of G/pG for a prime p, where the group is from a report at the prime `ell`.
    /// A factor Z_l counts only for p = l, since any other prime is a unit in it.
    pub fn rank_at(&self, prime: u64, ell: u64) -> usize {
        let uncounted = |order: &&Natural| **order == 0u32 && prime != ell;
        self.rank(prime) - self.0.iter().filter(uncounted).count()
    }

    /// Whether the group has one element.
    pub fn is_trivial(&self) -> bool {
        self.0.is_empty()
    }

    /// Appends the group as `[2,4]`.
    pub(crate) fn write(&self, out: &mut String) {
        out.push('[');
        for (index, order) in self.0.iter().enumerate() {
            if index > 0 {
                out.push(',');
            }
            push_natural(out, order);
        }
        out.push(']');
    }
}

impl<const N: usize> PartialEq<[u64; N]> for Group {
    fn eq(&self, orders: &[u64; N]) -> bool {
        self.0.iter().eq(orders)
    }
}

impl ToJson for Group {
    fn json(&self) -> Json {
        self.0.json()
    }
}

impl fmt::Display for Group {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut text = String::new();
        self.write(&mut text);
        f.pad(&text)
    }
}
