//! Which products of p-adic factors are true factors, by van Hoeij's lattice reduction.
//!
//! For a true factor g, the polynomial f g' / g is the sum of the f g_i' / g_i over its p-adic factors.
//! It is also the sum of f / (x - z) over its roots z, so its coefficients are integers of size at most
//! n |f|_1. Thus the top digits of each coefficient give a knapsack that the 0s and 1s of g solve, and
//! those are a short vector of a lattice. A short vector does not involve the last vector of a basis if
//! that has a long Gram-Schmidt vector, so reduction removes dimensions until only true factors are left.
//! With enough digits that must happen (Belabas, van Hoeij, Klüners and Steel, *Factoring polynomials
//! over global fields*).

use super::{derivative, primitive_part, pseudo_remainder};
use crate::arithmetic::poly::{self, Poly};
use crate::arithmetic::poly_factor::WordPoly;
use crate::arithmetic::ring::{BigRing, Ring, WordRing};
use crate::arithmetic::{Int, Matrix};
use crate::context::Context;
use crate::lattice::integral_lll;
use crate::{Error, parallel};
use malachite::base::num::arithmetic::traits::{BalancedMod, PowerOf2};
use malachite::base::num::basic::traits::Zero;
use malachite::{Integer, Natural};

/// The bits that each coefficient gives the lattice at first. Chosen on multiquadratic fields.
const FIRST_BITS: u64 = 48;

/// A proper primitive factor of f, from its distinct irreducible factors modulo a prime. Of all, it has
/// the fewest of those.
pub(super) fn proper_factor(
    f: &[Int],
    field: &WordRing,
    factors: &[WordPoly],
    context: &Context,
) -> Result<Option<Vec<Int>>, Error> {
    let mut knapsack = Knapsack::new(factors.len());
    let mut bits = FIRST_BITS;
    loop {
        let lifted = Lifted::new(f, field, factors, bits, context)?;
        let quotients: Vec<_> = (lifted.factors.iter().map(|g| lifted.quotient(g))).collect();
        let mut tried = Vec::new();
        // The top coefficient only counts the degree.
        for power in (0..f.len() - 2).rev() {
            let digits = quotients.iter().map(|h| lifted.top_digits(h, power, bits));
            knapsack.constrain(&digits.collect::<Vec<_>>(), bits, context)?;
            if knapsack.basis.rows() == 0 {
                return Ok(None);
            }
            let class = knapsack.least_class();
            if class != tried
                && let Some(factor) = lifted.true_factor(&class, context)?
            {
                return Ok(Some(factor));
            }
            tried = class;
        }
        // Two p-adic factors leave one candidate, which needs no more digits.
        if factors.len() == 2 {
            return lifted.true_factor(&[0], context);
        }
        bits *= 2;
    }
}

/// A lattice that holds a short vector for each true factor that the last p-adic factor does not divide.
struct Knapsack {
    /// The number of p-adic factors.
    count: usize,
    /// A row has `count` times an exponent for each of them but the last, and then what each knapsack
    /// has left over. In the vector of a true factor, no entry exceeds `count`.
    basis: Matrix<Integer>,
}

impl Knapsack {
    fn new(count: usize) -> Self {
        let basis = Matrix::diagonal(count - 1, Integer::ZERO, &count.into());
        Self { count, basis }
    }

    /// Adds the knapsack with these weights modulo 2^`bits`, and drops what that rules out.
    fn constrain(
        &mut self,
        weights: &[Integer],
        bits: u64,
        context: &Context,
    ) -> Result<(), Error> {
        let (modulus, scale) = (Integer::power_of_2(bits), Integer::from(self.count));
        let width = self.basis.columns() + 1;
        let mut vectors = Matrix::empty(self.basis.rows() + 1, width);
        vectors.push_row(std::iter::repeat_n(Integer::ZERO, width - 1).chain([modulus.clone()]));
        for row in self.basis.iter_rows() {
            let terms = row[..self.count - 1].iter().zip(weights);
            let sum = terms.map(|(x, weight)| x * weight).sum::<Integer>() / &scale;
            vectors.push_row(row.iter().cloned().chain([sum.balanced_mod(&modulus)]));
        }
        let reduced = integral_lll::reduce(&vectors, 0, context)?
            .ok_or(Error::FailedCheck("a basis has become dependent"))?;
        let bound = Integer::from(width * self.count * self.count);
        let is_short = |&i: &usize| reduced.minors[i + 1] <= &bound * &reduced.minors[i];
        let rank = (0..vectors.rows()).rfind(is_short).map_or(0, |i| i + 1);
        self.basis = Matrix::from_fn(rank, width, |i, j| {
            let terms = reduced.rows.row(i).iter().zip(vectors.iter_rows());
            terms.map(|(x, row)| &*x.integer() * &row[j]).sum()
        });
        Ok(())
    }

    /// The first of the smallest sets of p-adic factors that no vector tells apart.
    fn least_class(&self) -> Vec<usize> {
        let zero = Integer::ZERO;
        let column = |j: usize| {
            let (zero, rows) = (&zero, self.basis.iter_rows());
            rows.map(move |row| row[..self.count - 1].get(j).unwrap_or(zero))
        };
        let class = |i| Vec::from_iter((0..self.count).filter(|&j| column(i).eq(column(j))));
        let classes = (0..self.count).map(class);
        classes.min_by_key(Vec::len).unwrap_or_default()
    }
}

/// The monic factors of f modulo a power of the prime.
struct Lifted<'a> {
    f: &'a [Int],
    ring: BigRing,
    factors: Vec<Poly<BigRing>>,
}

impl<'a> Lifted<'a> {
    /// The modulus exceeds 2^`bits` n |f|_1, and twice Mignotte's bound 2^n |f|_2 for a factor that is
    /// scaled to the leading coefficient of f.
    fn new(
        f: &'a [Int],
        field: &WordRing,
        factors: &[WordPoly],
        bits: u64,
        context: &Context,
    ) -> Result<Self, Error> {
        let height = f.iter().map(Int::bits).max().unwrap_or(0);
        let bits = height + 2 * u64::from(f.len().ilog2() + 1) + bits.max(f.len() as u64);
        let digits = bits.div_ceil(field.modulus().ilog2().into());
        let ring = BigRing::new(field.modulus().into(), digits as u32);
        let lift = |i: usize, context: &Context| lift(f, &factors[i], field, &ring, context);
        let factors = parallel::each(
            factors.len(),
            f.len() > parallel::HIGH_DEGREE,
            context,
            &lift,
        )?;
        Ok(Self { f, ring, factors })
    }

    /// f g' / g.
    fn quotient(&self, g: &Poly<BigRing>) -> Poly<BigRing> {
        let ring = &self.ring;
        let cofactor = poly::div_rem(ring, &poly::reduce(ring, self.f), g).0;
        let slope = poly::reduce(ring, &derivative(&ring.lift_all(g)));
        poly::mul(ring, &cofactor, &slope)
    }

    /// A coefficient over the modulus, times 2^`bits` and rounded down. Over a true factor these add up,
    /// modulo 2^`bits`, to less than 1 and 1 for each rounding.
    fn top_digits(&self, quotient: &[Natural], power: usize, bits: u64) -> Integer {
        let scaled = |c: &Natural| Integer::from((c << bits) / self.ring.modulus());
        quotient.get(power).map_or(Integer::ZERO, scaled)
    }

    /// The primitive part of the product of some of the factors, if that divides f.
    fn true_factor(&self, chosen: &[usize], context: &Context) -> Result<Option<Vec<Int>>, Error> {
        let (ring, f) = (&self.ring, self.f);
        let leading = poly::reduce(ring, &f[f.len() - 1..]);
        let product = (chosen.iter()).fold(leading, |product, &i| {
            poly::mul(ring, &product, &self.factors[i])
        });
        let modulus = Integer::from(ring.modulus());
        let balanced = |c: &Natural| Integer::from(c).balanced_mod(&modulus).into();
        let factor = primitive_part(product.iter().map(balanced).collect());
        let divides = !factor[0].is_zero()
            && f[0].divisible_by(&factor[0])
            && pseudo_remainder(f.to_vec(), &factor, context)?.is_empty();
        Ok(divides.then_some(factor))
    }
}

/// Hensel's lifting of one monic factor g, by Newton's iteration on g and on the inverse of f / g.
fn lift(
    f: &[Int],
    g: &WordPoly,
    field: &WordRing,
    ring: &BigRing,
    context: &Context,
) -> Result<Poly<BigRing>, Error> {
    let cofactor = poly::div_rem(field, &poly::reduce(field, f), g).0;
    let widen = |a: &[u64]| poly::reduce(ring, &field.lift_all(a));
    let mut inverse = widen(&poly::inverse_mod(field, &cofactor, g));
    let (f, mut g) = (poly::reduce(ring, f), widen(g));
    loop {
        context.check()?;
        let (cofactor, remainder) = poly::div_rem(ring, &f, &g);
        if remainder.is_empty() {
            return Ok(g);
        }
        let error = poly::add_scaled(
            ring,
            &[ring.small(2)],
            -1,
            &poly::mul_mod(ring, &inverse, &cofactor, &g),
        );
        inverse = poly::mul_mod(ring, &inverse, &error, &g);
        g = poly::add_scaled(ring, &g, 1, &poly::mul_mod(ring, &remainder, &inverse, &g));
    }
}

#[cfg(test)]
mod tests {
    use super::super::proper_factor;
    use crate::Options;
    use crate::arithmetic::Int;
    use crate::context::Context;

    fn product(a: &[Int], b: &[Int]) -> Vec<Int> {
        let mut product = vec![Int::ZERO; a.len() + b.len() - 1];
        for (i, x) in a.iter().enumerate() {
            (product[i..].iter_mut().zip(b)).for_each(|(sum, y)| sum.add_mul(x, y));
        }
        product
    }

    /// The minimal polynomial of the sum of the square roots of these primes. Modulo every prime its
    /// factors have degree 1 or 2.
    fn swinnerton_dyer(primes: &[i64]) -> Vec<Int> {
        primes.iter().fold(vec![Int::ZERO, Int::ONE], |f, &p| {
            // Horner's rule gives f(x + sqrt p) = a + b sqrt p.
            let p = Int::Small(p);
            let (mut a, mut b) = (vec![Int::ZERO; f.len()], vec![Int::ZERO; f.len()]);
            for c in f.iter().rev() {
                let (old_a, old_b) = (a.clone(), b.clone());
                a.rotate_right(1);
                b.rotate_right(1);
                a[0] = c.clone();
                (a.iter_mut().zip(&old_b)).for_each(|(x, y)| x.add_mul(&p, y));
                (b.iter_mut().zip(&old_a)).for_each(|(x, y)| *x = &*x + y);
            }
            let squares = product(&a, &a).into_iter().zip(product(&b, &b));
            squares.map(|(x, y)| &x - &(&p * &y)).collect()
        })
    }

    #[test]
    fn thirty_two_modular_factors_are_no_obstacle() {
        let options = Options::default();
        let context = &mut Context::new(&options);
        let f = swinnerton_dyer(&[2, 3, 5, 7, 11, 13]);
        assert_eq!((f.len(), proper_factor(&f, context)), (65, Ok(None)));
        let (g, h) = (
            swinnerton_dyer(&[2, 3, 5, 7]),
            swinnerton_dyer(&[2, 3, 5, 11, 13]),
        );
        assert_eq!(proper_factor(&product(&g, &h), context), Ok(Some(g)));
    }
}
