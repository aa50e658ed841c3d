//! A generator of each cyclic factor, as a short product of symbols on small elements.
//!
//! For each prime l, symbols are taken from the smallest up until their span holds the l-parts of
//! the generators. The Chinese remainder theorem then joins the parts, modulo each symbol's order.

use super::divider::exact;
use super::presentation::Presentation;
use super::relations::{Element, Exponents};
use super::result::{Product, Symbol};
use super::structure::{Part, rank};
use super::units::SUnits;
use crate::Error;
use crate::arithmetic::Int;
use crate::arithmetic::ring::{Ring, with_ring};
use crate::arithmetic::sorting::sort_by_key;
use crate::context::Context;
use malachite::base::num::arithmetic::traits::{BalancedMod, ModInverse, Pow};
use malachite::base::num::basic::traits::One;
use malachite::{Integer, Natural, Rational};

/// The smallest elements of the search that come before the seeds.
const SMALL_ELEMENTS: usize = 16;

/// Two elements, by their numbers.
type Pair = (usize, usize);

/// A symbol, a prime l, and the exponent of its l-part.
type Term = (Pair, u64, Int);

/// Writes elements of the group as products of symbols.
pub(super) struct Writer<'a> {
    units: &'a SUnits<'a>,
    presentation: &'a Presentation<'a>,
    /// They generate the S-units.
    elements: Vec<(&'a Element, Exponents)>,
    order: Int,
}

impl<'a> Writer<'a> {
    pub(super) fn new(
        units: &'a SUnits<'a>,
        presentation: &'a Presentation<'a>,
        context: &Context,
    ) -> Result<Self, Error> {
        let size = |element: &&Element| {
            let coordinates = element.coordinates.iter().map(|x| x.unsigned_abs());
            (element.norm, coordinates.fold(0, u64::saturating_add))
        };
        let is_new = |element: &&Element| {
            let rational = element.coordinates[1..].iter().all(|x| *x == 0);
            element.level() <= units.primes.len() && !(rational && element.norm == 1)
        };
        let mut small: Vec<_> = units.elements.iter().filter(is_new).collect();
        sort_by_key(&mut small, size);
        small.truncate(SMALL_ELEMENTS);
        small.extend(&units.seeds()[1..]);
        sort_by_key(&mut small, size);
        let elements = units.seeds()[..1].iter().copied().chain(small);
        let elements = elements.map(|element| Ok((element, units.take_apart(element, context)?)));
        Ok(Self {
            units,
            presentation,
            elements: elements.collect::<Result<_, Error>>()?,
            order: presentation.order().into(),
        })
    }

    /// One product for each cyclic factor, in the order of [`super::structure::orders`].
    pub(super) fn generators(
        &self,
        parts: &[Part],
        context: &Context,
    ) -> Result<Vec<Product>, Error> {
        let mut products = vec![Vec::new(); rank(parts)];
        for part in parts {
            let digits = self.order.valuation(&part.ell.into()) + 1;
            let words = with_ring!(&part.ell.into(), digits, |ring| self
                .words(ring, part, context)?);
            for (product, word) in products.iter_mut().rev().zip(words.into_iter().rev()) {
                product.extend(word.into_iter().map(|(pair, x)| (pair, part.ell, x)));
            }
        }
        let symbol = |terms: &[Term]| {
            let pair = terms[0].0;
            let exponent = join(terms, &self.order_of(pair));
            (exponent != 0).then(|| Symbol {
                a: self.polynomial(pair.0),
                b: self.polynomial(pair.1),
                exponent,
            })
        };
        let product = |mut terms: Vec<Term>| {
            sort_by_key(&mut terms, |term| term.0);
            terms
                .chunk_by(|a, b| a.0 == b.0)
                .filter_map(symbol)
                .collect()
        };
        Ok(products.into_iter().map(product).collect())
    }

    /// The symbol of a pair, on the columns of the triangular matrix.
    fn image(&self, (a, b): Pair) -> Vec<Int> {
        let symbol = (self.presentation.wedge).symbol(&self.elements[a].1, &self.elements[b].1);
        self.presentation.reduced.image(&symbol)
    }

    /// Each generator of an l-part, as a combination of the l-parts of symbols.
    fn words<R: Ring>(
        &self,
        ring: &R,
        part: &Part,
        context: &Context,
    ) -> Result<Vec<Vec<(Pair, Int)>>, Error> {
        let relations = self.presentation.pivots.iter();
        let relations = relations.map(|row| (ring.reduce_all(row), Vec::new()));
        let mut span = Span {
            ring,
            rows: relations.collect(),
            pairs: Vec::new(),
        };
        let mut pairs = (0..self.elements.len()).flat_map(|b| (0..=b).map(move |a| (a, b)));
        let mut words = Vec::new();
        for factor in &part.factors {
            let target = ring.reduce_all(&factor.generator);
            let mut word = span.express(target.clone());
            while word.is_none() {
                context.check()?;
                let pair = (pairs.next()).ok_or(Error::FailedCheck("the seeds do not generate"))?;
                if span.insert(pair, ring.reduce_all(&self.image(pair))) {
                    word = span.express(target.clone());
                }
            }
            words.extend(word);
        }
        Ok(words)
    }

    /// The order of a symbol in the whole group.
    fn order_of(&self, pair: Pair) -> Natural {
        let (mut vector, mut order) = (self.image(pair), Natural::ONE);
        for row in self.presentation.pivots.iter().rev() {
            let Some(entry) = vector.pop().filter(|entry| !entry.is_zero()) else {
                continue;
            };
            let lead = &row[vector.len()];
            let common = entry.gcd(lead);
            let (scale, factor) = (lead.div_exact(&common), entry.div_exact(&common));
            for (x, y) in vector.iter_mut().zip(row) {
                let value = &(&*x * &scale) - &(&factor * y);
                *x = (&*value.integer() % &*self.order.integer()).into();
            }
            order *= scale.magnitude();
        }
        order
    }

    /// An element as a polynomial in the root.
    fn polynomial(&self, number: usize) -> Vec<Rational> {
        let order = &self.units.field.order;
        let numerator = order.numerator(&exact(&self.elements[number].0.coordinates));
        let denominator = order.denominator.integer();
        let coefficient = |c: &Int| Rational::from_integers_ref(&c.integer(), &denominator);
        numerator.iter().map(coefficient).collect()
    }
}

/// The least exponent, modulo `order`, that has the given residue modulo each l-part of the order
/// and is 0 modulo the other parts.
fn join(parts: &[Term], order: &Natural) -> Integer {
    let term = |(_, ell, residue): &Term| {
        let power =
            Natural::from(*ell).pow(Int::from(order.clone()).valuation(&(*ell).into()).into());
        let rest = order / &power;
        let inverse = (power > 1u32).then(|| (&rest % &power).mod_inverse(&power))??;
        Some(&*residue.integer() * Integer::from(inverse * rest))
    };
    let sum: Integer = parts.iter().filter_map(term).sum();
    sum.balanced_mod(Integer::from(order))
}

/// A vector, and the combination of the pairs that it equals modulo the relations.
type Tracked<E> = (Vec<E>, Vec<E>);

/// The lattice of the relations and of some symbols, over Z / l^k.
struct Span<'a, R: Ring> {
    ring: &'a R,
    /// A triangular basis.
    rows: Vec<Tracked<R::Element>>,
    pairs: Vec<Pair>,
}

impl<R: Ring> Span<'_, R> {
    /// Removes the last entry of a vector by the row that ends there. `None` if that cannot be done.
    fn clear(&self, vector: &mut Tracked<R::Element>) -> Option<()> {
        let (ring, column) = (self.ring, vector.0.len() - 1);
        let (entry, (row, combination)) = (&vector.0[column], &self.rows[column]);
        if !ring.is_zero(entry) {
            let shift = ring.valuation(&row[column]);
            let unit =
                (ring.valuation(entry) >= shift).then(|| ring.shift_down(&row[column], shift));
            let factor =
                ring.neg(&ring.mul(&ring.shift_down(entry, shift), &ring.inverse(&unit?)?));
            ring.add_multiple(&mut vector.0, &factor, row);
            vector
                .1
                .resize(vector.1.len().max(combination.len()), ring.zero());
            ring.add_multiple(&mut vector.1, &factor, combination);
        }
        vector.0.pop().map(drop)
    }

    /// Adds a symbol, and tells whether the lattice grew.
    fn insert(&mut self, pair: Pair, image: Vec<R::Element>) -> bool {
        let mut combination = vec![self.ring.zero(); self.pairs.len()];
        combination.push(self.ring.one());
        let (mut vector, mut grew) = ((image, combination), false);
        while let Some(column) = vector.0.len().checked_sub(1) {
            if self.clear(&mut vector).is_none() {
                std::mem::swap(&mut vector, &mut self.rows[column]);
                grew = true;
            }
        }
        self.pairs.extend(grew.then_some(pair));
        grew
    }

    /// A vector of the lattice as a combination of the symbols.
    fn express(&self, target: Vec<R::Element>) -> Option<Vec<(Pair, Int)>> {
        let mut vector = (target, Vec::new());
        while !vector.0.is_empty() {
            self.clear(&mut vector)?;
        }
        let terms = self.pairs.iter().zip(&vector.1);
        Some(
            terms
                .map(|(pair, x)| (*pair, self.ring.lift(&self.ring.neg(x))))
                .collect(),
        )
    }
}
