//! Finds with one large prime, which wait until another find has the same one.

use super::collection::Collection;
use super::factoring::Find;
use crate::arithmetic::ring::WordRing;
use crate::arithmetic::small_primes::is_prime;
use crate::primes::kummer;
use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

/// No more finds wait than this, which take some 200 MB.
const MAX_WAITING: usize = 1 << 19;

/// The finds that wait.
#[derive(Default)]
pub(super) struct Partials {
    finds: Vec<Find>,
    /// The positions of those with each prime.
    by_prime: FxHashMap<u64, SmallVec<[u32; 2]>>,
}

impl Partials {
    /// Takes a find with one leftover, and returns those that have become S-units. Their large ideal
    /// has then joined S, so they must be offered to the collection next.
    pub(super) fn pair(
        &mut self,
        mut find: Find,
        collection: &mut Collection,
    ) -> SmallVec<[Find; 2]> {
        let (prime, base) = (find.leftovers[0], &mut collection.units.base);
        let above = |&(column, _): &(u32, i32)| base.ideals[column as usize].prime() == prime;
        if prime <= collection.symbols.last_prime() || find.entries.iter().any(above) {
            return smallvec![];
        }
        let holds = |&&column: &&u32| base.ideals[column as usize].contains(&find.element);
        if let Some(&column) = base.large_columns_at(prime).iter().find(holds) {
            find.entries.push((column, 1));
            return smallvec![find];
        }
        // Conjugates lie in different ideals above the prime, and have this in common.
        let shape = |find: &Find| {
            let term = |&(column, k): &(u32, i32)| {
                base.ideals[column as usize].norm() as u64 % 1021 * k as u64
            };
            find.entries.iter().map(term).sum::<u64>()
        };
        if let Some(waiting) = self.by_prime.get_mut(&prime)
            && waiting
                .iter()
                .any(|&i| shape(&self.finds[i as usize]) != shape(&find))
            && is_prime(prime)
            && let Some(ideal) =
                kummer::prime_of(collection.field, WordRing::field(prime), &find.element)
            && let Some(slot) = waiting
                .iter()
                .position(|&i| ideal.contains(&self.finds[i as usize].element))
        {
            let mut other = self.finds[waiting.swap_remove(slot) as usize].clone();
            let column = base.include_large(ideal);
            other.entries.push((column, 1));
            find.entries.push((column, 1));
            return smallvec![other, find];
        }
        if self.finds.len() < MAX_WAITING {
            self.by_prime
                .entry(prime)
                .or_default()
                .push(self.finds.len() as u32);
            self.finds.push(find);
        }
        smallvec![]
    }
}
