//! A basis of a finite abelian group, made of few of the elements that generate it.

use crate::Error;
use crate::arithmetic::ring::{Ring, with_ring};
use crate::arithmetic::sorting;
use crate::arithmetic::{Int, Matrix};
use crate::context::Context;
use crate::linear::smith::Elimination;
use malachite::base::num::arithmetic::traits::{DivisibleBy, ExtendedGcd, Gcd, Lcm, Mod, Pow};
use malachite::base::num::basic::traits::{One, Zero};
use malachite::{Integer, Natural};

const OTHER_GROUP: Error = Error::FailedCheck("the generators span another group than was found");

/// Coefficients on the candidates, or coordinates in a power of Z / `exponent`.
pub(super) type Vector = Vec<Integer>;

/// Candidates that generate a finite abelian group, as vectors modulo its exponent.
pub(super) struct Embedded {
    exponent: Natural,
    candidates: Vec<Vector>,
}

/// A candidate is a combination of the generators so far, plus `rest` in a complement of those.
#[derive(Clone)]
struct Candidate {
    own: Vector,
    on_generators: Vector,
    rest: Vector,
}

/// The residue of least absolute value, which is positive in a tie.
pub(super) fn balanced(value: &Integer, modulus: &Natural) -> Integer {
    let modulus = Integer::from(modulus);
    let residue = value.mod_op(&modulus);
    if &residue << 1u32 > modulus {
        residue - modulus
    } else {
        residue
    }
}

fn add_multiple(target: &mut [Integer], factor: &Integer, source: &[Integer]) {
    for (x, y) in target.iter_mut().zip(source) {
        *x += factor * y;
    }
}

impl Embedded {
    /// The trivial subgroup of a group with this exponent, and `count` candidates.
    pub(super) fn new(exponent: Natural, count: usize) -> Self {
        Self {
            exponent,
            candidates: vec![Vector::new(); count],
        }
    }

    /// Adds the p-part, from relations that present it modulo the power of p in the exponent.
    pub(super) fn add_part(
        &mut self,
        prime: &Int,
        relations: &Matrix<Int>,
        context: &Context,
    ) -> Result<(), Error> {
        match Int::from(self.exponent.clone()).valuation(prime) {
            0 => Ok(()),
            digits => with_ring!(prime, digits, |ring| {
                self.add_part_in(ring, relations.map(|entry| ring.reduce(entry)), context)
            }),
        }
    }

    /// Row i of the elimination is p^v times an element e_i + ... of order p^v, and these elements are a
    /// basis. Substituting backwards gives each e_i in that basis.
    fn add_part_in<R: Ring>(
        &mut self,
        ring: &R,
        relations: Matrix<R::Element>,
        context: &Context,
    ) -> Result<(), Error> {
        let (width, digits) = (relations.columns(), ring.digits());
        let form = Elimination::timed(ring, relations, width, digits, context)?;
        let exponent = |i: usize| form.exponents.get(i).copied().unwrap_or(digits);
        for factor in (0..width).filter(|&i| exponent(i) > 0) {
            let mut coordinates = vec![ring.zero(); width];
            coordinates[factor] = ring.one();
            for (i, &valuation) in form.exponents.iter().enumerate().take(factor).rev() {
                let entries = form.factors.row(i)[i..].iter();
                let row: Vec<_> = entries.map(|x| ring.shift_down(x, valuation)).collect();
                let scale = ring.neg(&ring.inverse(&row[0]).ok_or(OTHER_GROUP)?);
                coordinates[i] = ring.mul(&scale, &ring.dot(&row[1..], &coordinates[i + 1..]));
            }
            let order = ring.prime().magnitude().pow(exponent(factor).into());
            let scale = &self.exponent / &order;
            for (coordinate, &column) in coordinates.iter().zip(&form.columns) {
                let residue = ring.lift(coordinate).magnitude() % &order;
                self.candidates[column].push((residue * &scale).into());
            }
        }
        Ok(())
    }

    fn order(&self, vector: &[Integer]) -> Natural {
        let common = |common: Natural, x: &Integer| common.gcd(x.unsigned_abs_ref());
        &self.exponent / vector.iter().fold(self.exponent.clone(), common)
    }

    /// The order of a combination of the candidates.
    pub(super) fn order_of(&self, coefficients: &[Integer]) -> Natural {
        let mut sum = vec![Integer::ZERO; self.candidates.first().map_or(0, Vec::len)];
        for (coefficient, candidate) in coefficients.iter().zip(&self.candidates) {
            add_multiple(&mut sum, coefficient, candidate);
        }
        self.order(&sum)
    }

    /// One combination of the candidates for each of these increasing `orders`, with the group as the
    /// direct sum of what they span. Each has as few terms as a greedy choice finds, and then the least
    /// `sizes`.
    ///
    /// An element of the largest order spans a direct summand. So each generator is a candidate whose
    /// rest has the largest order that is left, less the multiples of the earlier generators that would
    /// raise that order.
    pub(super) fn basis(&self, orders: &[Natural], sizes: &[f64]) -> Result<Vec<Vector>, Error> {
        let count = self.candidates.len();
        let own_orders: Vec<Natural> = self.candidates.iter().map(|x| self.order(x)).collect();
        let mut candidates: Vec<Candidate> = (self.candidates.iter().enumerate())
            .map(|(i, rest)| Candidate {
                own: (0..count).map(|j| u32::from(i == j).into()).collect(),
                on_generators: Vector::new(),
                rest: rest.clone(),
            })
            .collect();
        let mut generators: Vec<Vector> = Vec::new();
        for order in orders.iter().rev() {
            let fits = |candidate: &&Candidate| self.order(&candidate.rest) == *order;
            if !candidates.iter().any(|candidate| fits(&candidate)) {
                candidates.push(self.of_largest_order(&candidates, sizes)?);
            }
            let adjusted = |candidate: &Candidate| {
                let (mut generator, mut kept) = (candidate.own.clone(), candidate.clone());
                let earlier = generators.iter().zip(orders.iter().rev());
                for ((earlier, its_order), multiple) in earlier.zip(&mut kept.on_generators) {
                    let removed = balanced(multiple, &(its_order / order));
                    add_multiple(&mut generator, &-&removed, earlier);
                    *multiple -= removed;
                }
                for (coefficient, order) in generator.iter_mut().zip(&own_orders) {
                    *coefficient = balanced(coefficient, order);
                }
                (generator, kept)
            };
            let length = |(generator, _): &(Vector, Candidate)| {
                let used = generator.iter().zip(sizes).filter(|(c, _)| **c != 0);
                let largest = used.clone().map(|(_, size)| size.to_bits()).max();
                (used.count(), largest)
            };
            let best = candidates
                .iter()
                .filter(fits)
                .map(adjusted)
                .min_by_key(length);
            let (generator, chosen) = best.ok_or(OTHER_GROUP)?;
            self.split_off(&chosen, order, &mut candidates)?;
            generators.push(generator);
        }
        if candidates.iter().any(|left| self.order(&left.rest) != 1u32) {
            return Err(OTHER_GROUP);
        }
        generators.reverse();
        Ok(generators)
    }

    /// A combination whose rest has the least common multiple of the orders of all the rests.
    fn of_largest_order(
        &self,
        candidates: &[Candidate],
        sizes: &[f64],
    ) -> Result<Candidate, Error> {
        let mut numbers: Vec<usize> = (0..sizes.len()).collect();
        sorting::sort_by_key(&mut numbers, |&i| sizes[i].to_bits());
        let mut others = numbers.into_iter().map(|i| &candidates[i]);
        let mut sum = others.next().ok_or(OTHER_GROUP)?.clone();
        for other in others {
            let (order, mut multiple) = (self.order(&sum.rest), self.order(&other.rest));
            let gain = (&order).lcm(&multiple) / order;
            if gain == 1u32 {
                continue;
            }
            // The multiple kills `other` at each prime where it has nothing to add.
            while let Some(common) = Some((&multiple).gcd(&gain)).filter(|common| *common != 1u32) {
                multiple /= common;
            }
            let multiple = Integer::from(multiple);
            add_multiple(&mut sum.own, &multiple, &other.own);
            add_multiple(&mut sum.on_generators, &multiple, &other.on_generators);
            add_multiple(&mut sum.rest, &multiple, &other.rest);
        }
        Ok(sum)
    }

    /// Takes a new generator, which is the rest of `chosen` plus its multiples of the earlier ones, out
    /// of every rest. A linear form with the value 1 on it has a complement as its kernel.
    fn split_off(
        &self,
        chosen: &Candidate,
        order: &Natural,
        candidates: &mut [Candidate],
    ) -> Result<(), Error> {
        let (mut common, mut form) = (Integer::from(&self.exponent), Vector::new());
        for coordinate in &chosen.rest {
            let (gcd, old, new) = common.extended_gcd(coordinate);
            form.iter_mut().for_each(|weight| *weight *= &old);
            form.push(new);
            common = gcd.into();
        }
        for candidate in candidates {
            let value: Integer = form.iter().zip(&candidate.rest).map(|(a, b)| a * b).sum();
            if !(&value).divisible_by(&common) {
                return Err(OTHER_GROUP);
            }
            let multiple = balanced(&(value / &common), order);
            add_multiple(
                &mut candidate.on_generators,
                &-&multiple,
                &chosen.on_generators,
            );
            add_multiple(&mut candidate.rest, &-&multiple, &chosen.rest);
            (candidate.rest.iter_mut()).for_each(|x| *x = balanced(x, &self.exponent));
            candidate.on_generators.push(multiple);
        }
        Ok(())
    }
}

/// The exponent of a group, from the orders of its cyclic factors.
pub(super) fn exponent(orders: &[Natural]) -> Natural {
    orders.last().cloned().unwrap_or(Natural::ONE)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Options;

    /// Z/2 x Z/12, on candidates of the orders 4, 3, 4 and 1: none has the order 12.
    fn group() -> Embedded {
        let rows = [[4, 0, 0, 0], [0, 3, 0, 0], [2, 0, 2, 0], [0, 0, 0, 1]];
        let relations = Matrix::from_fn(4, 4, |i, j| Int::Small(rows[i][j]));
        let (mut group, options) = (Embedded::new(12u32.into(), 4), Options::default());
        for prime in [2, 3].map(Int::Small) {
            (group.add_part(&prime, &relations, &Context::new(&options))).unwrap();
        }
        group
    }

    #[test]
    fn candidates_are_combined_and_adjusted_until_they_have_the_orders() {
        let basis = group().basis(&[2u32.into(), 12u32.into()], &[1.0, 2.0, 3.0, 4.0]);
        let [small, large] = &basis.unwrap()[..] else {
            panic!("two generators were expected")
        };
        assert_eq!(*large, [1, 1, 0, 0]);
        // The elements of order 2 outside the span of the other are a + c and 3 a + c.
        assert!(small[0].unsigned_abs_ref() == &1u32 && small[1..] == [0, 1, 0]);
    }

    #[test]
    fn other_orders_are_a_failed_check() {
        for orders in [&[12u32][..], &[4, 12], &[2, 2, 12], &[2, 6]] {
            let orders: Vec<Natural> = orders.iter().map(|&order| order.into()).collect();
            assert_eq!(group().basis(&orders, &[1.0; 4]), Err(OTHER_GROUP));
        }
    }
}
