//! A proper factor over Q, or a proof that there is none, by Zassenhaus's method.

use super::{derivative, primitive_part, pseudo_remainder};
use crate::Error;
use crate::arithmetic::Int;
use crate::arithmetic::poly::{self, Poly};
use crate::arithmetic::poly_factor::{self, WordPoly};
use crate::arithmetic::ring::{BigRing, Ring, WordRing};
use crate::arithmetic::small_primes::primes_in_order;
use crate::context::Context;
use malachite::Integer;

/// How many primes may try to rule out all degrees before one is lifted.
const PRIMES_TRIED: usize = 8;

/// After this many primes with a repeated factor, it is time to ask whether f has one over Q.
const SUSPICIOUS: usize = 12;

/// Recombination gives up after this many subsets, a minute or so.
const MAX_SUBSETS: u64 = 1 << 28;

/// A proper primitive factor of a primitive polynomial of degree at least 2.
pub(crate) fn proper_factor(f: &[Int], context: &mut Context) -> Result<Option<Vec<Int>>, Error> {
    if f[0].is_zero() {
        return Ok(Some(vec![Int::ZERO, Int::ONE]));
    }
    let n = f.len() - 1;
    let slope = derivative(f);
    // Whether a factor of each degree is still possible.
    let mut possible = vec![true; n + 1];
    let mut best: Option<(WordRing, Vec<WordPoly>)> = None;
    let (mut good, mut bad) = (0, 0);
    for entry in primes_in_order() {
        context.check()?;
        let field = &entry.field;
        let image = poly::monic(field, poly::reduce(field, f));
        if image.len() <= n
            || poly::gcd(field, image.clone(), poly::reduce(field, &slope)).len() > 1
        {
            bad += 1;
            if bad == SUSPICIOUS && good == 0 {
                let repeated = gcd(f.to_vec(), primitive_part(slope.clone()), context)?;
                if repeated.len() > 1 {
                    return Ok(Some(repeated));
                }
            }
            continue;
        }
        let factors: Vec<_> = poly_factor::factor(field, image, 1, &mut context.rng)
            .into_iter()
            .map(|(g, _)| g)
            .collect();
        let mut sums: Vec<bool> = (0..=n).map(|degree| degree == 0).collect();
        for degree in factors.iter().map(|g| g.len() - 1) {
            (degree..=n)
                .rev()
                .for_each(|total| sums[total] |= sums[total - degree]);
        }
        possible
            .iter_mut()
            .zip(sums)
            .for_each(|(old, new)| *old &= new);
        if !possible[1..n].contains(&true) {
            return Ok(None);
        }
        if best
            .as_ref()
            .is_none_or(|(_, others)| factors.len() < others.len())
        {
            best = Some((*field, factors));
        }
        good += 1;
        if good == PRIMES_TRIED {
            break;
        }
    }
    let (field, factors) = best.ok_or(Error::TooLarge(
        "every small prime divides its polynomial's discriminant",
    ))?;
    Recombination::new(f, &field, &factors, possible, context)?.search(context)
}

fn gcd(mut a: Vec<Int>, mut b: Vec<Int>, context: &Context) -> Result<Vec<Int>, Error> {
    while !b.is_empty() {
        a = primitive_part(pseudo_remainder(a, &b, context)?);
        std::mem::swap(&mut a, &mut b);
    }
    Ok(a)
}

/// The search for a true factor among the products of p-adic ones.
struct Recombination<'a> {
    f: &'a [Int],
    ring: BigRing,
    factors: Vec<Poly<BigRing>>,
    possible: Vec<bool>,
    /// The bits of a bound for the leading coefficient times the sum of some roots.
    trace_bits: u64,
    subsets: u64,
}

impl<'a> Recombination<'a> {
    fn new(
        f: &'a [Int],
        field: &WordRing,
        factors: &[WordPoly],
        possible: Vec<bool>,
        context: &Context,
    ) -> Result<Self, Error> {
        // Mignotte: a factor, scaled to f's leading coefficient, has coefficients below 2^n |f|_2.
        // The 64 further bits make the test on traces selective.
        let trace_bits = f.iter().map(Int::bits).max().unwrap_or(0) + 16;
        let bits = trace_bits + f.len() as u64 + 64;
        let ring = BigRing::new(
            field.modulus().into(),
            bits.div_ceil(field.modulus().ilog2().into()) as u32,
        );
        let factors = factors
            .iter()
            .map(|g| lift(f, g, field, &ring, context))
            .collect::<Result<_, _>>()?;
        Ok(Self {
            f,
            ring,
            factors,
            possible,
            trace_bits,
            subsets: 0,
        })
    }

    fn search(mut self, context: &Context) -> Result<Option<Vec<Int>>, Error> {
        for size in 1..=self.factors.len() / 2 {
            if let Some(factor) = self.extend(&mut Vec::new(), size, &self.ring.zero(), context)? {
                return Ok(Some(factor));
            }
        }
        Ok(None)
    }

    /// Tries each way to extend `chosen` to `size` factors; `trace` sums their second coefficients.
    fn extend(
        &mut self,
        chosen: &mut Vec<usize>,
        size: usize,
        trace: &malachite::Natural,
        context: &Context,
    ) -> Result<Option<Vec<Int>>, Error> {
        if chosen.len() == size {
            return self.candidate(chosen, trace, context);
        }
        for next in
            chosen.last().map_or(0, |last| last + 1)..=self.factors.len() + chosen.len() - size
        {
            let g = &self.factors[next];
            let trace = self.ring.add(trace, &g[g.len() - 2]);
            chosen.push(next);
            if let Some(factor) = self.extend(chosen, size, &trace, context)? {
                return Ok(Some(factor));
            }
            chosen.pop();
        }
        Ok(None)
    }

    fn candidate(
        &mut self,
        chosen: &[usize],
        trace: &malachite::Natural,
        context: &Context,
    ) -> Result<Option<Vec<Int>>, Error> {
        context.check()?;
        self.subsets += 1;
        if self.subsets > MAX_SUBSETS {
            return Err(Error::Unproved(
                "the polynomial has too many factors modulo every prime to decide irreducibility",
            ));
        }
        let ring = &self.ring;
        let leading = ring.reduce(&self.f[self.f.len() - 1]);
        let balanced = |c: &malachite::Natural| -> Int {
            let (up, down) = (c, ring.modulus() - c);
            if *up <= down {
                up.clone().into()
            } else {
                (-Integer::from(down)).into()
            }
        };
        let degree: usize = chosen.iter().map(|&i| self.factors[i].len() - 1).sum();
        if !self.possible[degree] || balanced(&ring.mul(&leading, trace)).bits() > self.trace_bits {
            return Ok(None);
        }
        let product = chosen.iter().fold(
            smallvec::smallvec![leading],
            |product: Poly<BigRing>, &i| poly::mul(ring, &product, &self.factors[i]),
        );
        let factor = primitive_part(product.iter().map(balanced).collect());
        let divides = !factor[0].is_zero()
            && self.f[0].divisible_by(&factor[0])
            && pseudo_remainder(self.f.to_vec(), &factor, context)?.is_empty();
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
