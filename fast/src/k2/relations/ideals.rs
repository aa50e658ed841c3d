//! The ideals that are searched.

use crate::Error;
use crate::arithmetic::nearest;
use crate::context::Context;
use crate::k2::prime_set::{PrimeSet, Support, members, norm};
use crate::lattice::Lattice;
use crate::lattice::gram_schmidt::dot;
use crate::order::Field;
use crate::primes::PrimeIdeal;
use rustc_hash::FxHashSet;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// This many products are tried for each ideal that is wanted.
const TRIES: usize = 4;

/// The products of distinct primes among the `first` of a set, by increasing norm from the order
/// itself. They are reduced, and no two of them are similar. In an imaginary quadratic field, no two
/// are conjugate either, and the number that comes with them counts the conjugates too.
pub(super) fn distinct_ideals(
    field: &Field,
    set: &PrimeSet,
    first: usize,
    count: usize,
    context: &Context,
) -> Result<(Vec<(Support, Lattice)>, usize), Error> {
    // A prime that stays inert only scales an ideal.
    let is_useful = |&number: &usize| (set.primes[number].degree as usize) < field.degree();
    let useful: Vec<usize> = (0..first).filter(is_useful).collect();
    let mirrored = field.signature() == (0, 1);
    let (mut shapes, mut ideals) = (FxHashSet::default(), Vec::new());
    // Each entry has a norm, a product, and the number of useful primes up to its last.
    let mut products = BinaryHeap::from([Reverse((1u64, 0 as Support, 0usize))]);
    for _ in 0..TRIES * count {
        context.check()?;
        let Some(Reverse((size, factors, passed))) = products.pop() else {
            break;
        };
        if let Some(&next) = useful.get(passed) {
            let mut push = |size: u64, factors: Support| {
                let size = size.saturating_mul(norm(&set.primes[next]));
                products.push(Reverse((size, factors | 1 << next, passed + 1)));
            };
            push(size, factors);
            if let Some(&last) = useful[..passed].last() {
                push(size / norm(&set.primes[last]), factors ^ 1 << last);
            }
        }
        let primes = members(factors).map(|number| &set.primes[number]);
        let lattice = intersection(field, &field.lattice, primes);
        let [first, last, twist] = shape(field, &lattice);
        if shapes.insert([first, last, twist]) {
            shapes.extend(mirrored.then_some([first, last, -twist]));
            ideals.push((factors, lattice));
        }
        if shapes.len() >= count {
            break;
        }
    }
    Ok((ideals, shapes.len()))
}

/// The part of an ideal that lies in some primes, reduced.
pub(in crate::k2) fn intersection<'a>(
    field: &Field,
    ideal: &Lattice,
    primes: impl IntoIterator<Item = &'a PrimeIdeal>,
) -> Lattice {
    let mut lattice = ideal.clone();
    for prime in primes {
        prime.cut(&mut lattice, field);
    }
    lattice.reduce();
    lattice
}

/// Rounded invariants of a reduced lattice, which agree for an ideal and its multiple by an element
/// whose conjugates all have one absolute value.
fn shape(field: &Field, lattice: &Lattice) -> [i64; 3] {
    let n = field.degree();
    let [mut first, mut last] = [vec![0.0; n], vec![0.0; n]];
    let (coordinates, embeddings) = (&lattice.coordinates, &field.embeddings);
    embeddings.image(&coordinates[..n], &mut first);
    embeddings.image(&coordinates[n * n - n..], &mut last);
    let scale = dot(&first, &first);
    let (u, v) = (&first[n.saturating_sub(2)..], &last[n.saturating_sub(2)..]);
    let inner = dot(u, v);
    let outer = u[0] * v[v.len() - 1] - v[0] * u[u.len() - 1];
    let twist = inner * outer / scale;
    [dot(u, u), dot(&last, &last), twist].map(|x| nearest(1e4 * x / scale) as i64)
}
