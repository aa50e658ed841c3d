//! Discrete logarithms in a small residue field of any degree, from a table of all of them.

use super::PrimeIdeal;
use crate::Error;
use crate::arithmetic::ring::Ring;
use crate::context::Context;
use crate::linear;
use crate::order::{Order, Quotient};

/// The logarithm of each nonzero residue at one prime, to the base of some generator.
pub(crate) struct ResidueLogarithms<'a> {
    prime: &'a PrimeIdeal,
    /// In the order of [`PrimeIdeal::residue`].
    table: Vec<u32>,
}

impl PrimeIdeal {
    /// The residue of an element, as a number below the norm, which must fit a word.
    #[inline]
    pub(crate) fn residue(&self, element: &[i64]) -> u64 {
        self.residue_and_opposite(element)[0]
    }

    /// The residues of an element and of its opposite.
    #[inline]
    pub(crate) fn residue_and_opposite(&self, element: &[i64]) -> [u64; 2] {
        let (field, p) = (&self.field, self.prime());
        let forms = self.forms.chunks(element.len());
        forms.fold([0, 0], |[plus, minus], form| {
            let digit = field.evaluate(form, element);
            [plus * p + digit, minus * p + field.neg(&digit)]
        })
    }
}

impl<'a> ResidueLogarithms<'a> {
    /// The table has an entry for each residue, so the norm must be far below 2^32.
    pub(crate) fn new(
        order: &Order,
        prime: &'a PrimeIdeal,
        context: &mut Context,
    ) -> Result<Self, Error> {
        let (field, mut table) = (&prime.field, vec![0; prime.norm() as usize]);
        let quotient = (prime.degree > 1).then(|| Quotient::new(order, field));
        let residue = |x: &[u64]| prime.residue(&x.iter().map(|&c| c as i64).collect::<Vec<_>>());
        loop {
            context.check()?;
            let length = match &quotient {
                None => {
                    let base = field.random(&mut context.rng);
                    let powers = std::iter::successors(Some(base), |x| Some(field.mul(x, &base)));
                    fill(&mut table, powers, 1)
                }
                Some(quotient) => {
                    let random = |_| field.random(&mut context.rng);
                    let base: Vec<u64> = (0..order.degree).map(random).collect();
                    let matrix = quotient.multiplication_matrix(&base);
                    let times_base = |x: &Vec<u64>| Some(linear::apply(field, x, &matrix));
                    let powers = std::iter::successors(Some(base), times_base);
                    let one = residue(&quotient.basis_element(0));
                    fill(&mut table, powers.map(|x| residue(&x)), one)
                }
            };
            if length + 1 == table.len() {
                return Ok(Self { prime, table });
            }
        }
    }

    /// The logarithm of an element outside the prime.
    #[inline]
    pub(crate) fn of(&self, element: &[i64]) -> u64 {
        self.table[self.prime.residue(element) as usize].into()
    }
}

/// Enters the positive powers of an element, and returns its order, or 0 for the element 0.
fn fill(table: &mut [u32], powers: impl Iterator<Item = u64>, one: u64) -> usize {
    table[one as usize] = 0;
    for (power, exponent) in powers.zip(1..table.len()) {
        if power == one {
            return exponent;
        }
        table[power as usize] = exponent as u32;
    }
    0
}
