//! The rank test at a large prime of the class number, with no discrete logarithm.
//!
//! The p-adic logarithms give all of the rank but one, as a rule. The last needs only one residue
//! symbol that is not 1, on a product that those logarithms kill.

use super::logarithms::p_adic_logarithms;
use super::products::{on_relations, power_product, products};
use crate::Error;
use crate::arithmetic::poly::{self, Poly};
use crate::arithmetic::ring::{Ring, power, with_odd_modulus};
use crate::arithmetic::{Int, Matrix};
use crate::class_group::Reduction;
use crate::context::Context;
use crate::linear::modular_minors::Minors;
use crate::linear::triangular::Triangular;
use crate::linear::{self, Subspace};
use crate::s_units::{Fraction, RelationSource};
use malachite::Natural;
use malachite::base::num::arithmetic::traits::Gcd;
use smallvec::smallvec;

/// The primes q = 2 m p + 1 have m below this, and so 2 m < p. One in a few thousand of these numbers
/// is a prime with an ideal of degree 1.
const MAX_MULTIPLE: u64 = 1 << 20;

/// A symbol misses an element that is no p-th power with a chance of 1 / p, so this many are plenty.
const SYMBOLS: usize = 2;

/// For each word of the prime, an elimination costs more than this many p-adic solutions.
const SOLUTIONS_FOR_A_WORD: u64 = 6;

/// True only if a prime p above 2^28 divides the class number, which is shown without an elimination.
///
/// The elements whose valuations are all multiples of p have the dimension r + c - 1 plus the p-rank of
/// the class group, modulo p-th powers, and r + c independent ones are looked for. If they are found and
/// p^2 does not divide the order of the presented group, both groups have the p-part Z/p. The relations
/// then hold all such elements, and generate the S-units modulo p-th powers.
pub(in crate::class_group) fn divides_class_number(
    search: &dyn RelationSource,
    reduction: &Reduction,
    minors: &Minors,
    p: &Int,
    context: &mut Context,
) -> Result<bool, Error> {
    let needed = search.unit_rank() + 1;
    if needed as u64 > SOLUTIONS_FOR_A_WORD * p.bits().div_ceil(64) {
        return Ok(false);
    }
    let Some(kernel) = minors.kernel_modulo(p, needed, context)? else {
        return Ok(false);
    };
    with_odd_modulus!(&p.magnitude(), |field| {
        let mut products = Matrix::filled(search.relations().len(), needed, field.zero());
        for (i, vector) in kernel.iter().enumerate() {
            for (&row, weight) in reduction.rows.iter().zip(vector) {
                products[(row, i)] = field.reduce(weight);
            }
        }
        reach_rank(
            field,
            search,
            on_relations(field, products, reduction),
            needed,
            context,
        )
    })
}

/// As [`super::proved_rank`], for p above 2^28.
pub(super) fn proved_rank(
    search: &dyn RelationSource,
    reduction: &Reduction,
    p: &Int,
    round: usize,
    context: &mut Context,
) -> Result<Option<usize>, Error> {
    with_odd_modulus!(&p.magnitude(), |field| {
        let valuations = valuations(field, &reduction.matrix, context)?;
        let rank = reduction.columns.len() - valuations.rank();
        let proved = rank == 0 || suffice(field, search, reduction, &valuations, round, context)?;
        Ok(proved.then_some(rank))
    })
}

/// As [`super::at_ell`], for l above 2^28.
pub(super) fn at_ell(
    search: &dyn RelationSource,
    reduction: &Reduction,
    round: usize,
    context: &mut Context,
) -> Result<bool, Error> {
    with_odd_modulus!(&context.ell.into(), |field| {
        let valuations = valuations(field, &reduction.matrix, context)?;
        suffice(field, search, reduction, &valuations, round, context)
    })
}

fn valuations<R: Ring>(
    field: &R,
    matrix: &Matrix<i64>,
    context: &Context,
) -> Result<Triangular<R::Element>, Error> {
    let residues = Matrix::from_fn(matrix.columns(), matrix.rows(), |j, i| {
        field.small(matrix[(i, j)])
    });
    Triangular::new(field, residues, context)
}

/// True only if the relations generate the S-units modulo p-th powers.
fn suffice<R: Ring>(
    field: &R,
    search: &dyn RelationSource,
    reduction: &Reduction,
    valuations: &Triangular<R::Element>,
    round: usize,
    context: &mut Context,
) -> Result<bool, Error> {
    // No field of a degree that is served holds roots of unity of so large an order.
    let needed = reduction.columns.len() - valuations.rank() + search.unit_rank();
    let count = search.relations().len();
    let products = products(
        field,
        valuations,
        needed + round.min(1),
        reduction,
        count,
        &mut context.rng,
    );
    reach_rank(field, search, products, needed, context)
}

/// True only if these products of relations span `needed` dimensions modulo p-th powers.
fn reach_rank<R: Ring>(
    field: &R,
    search: &dyn RelationSource,
    mut products: Matrix<R::Element>,
    needed: usize,
    context: &mut Context,
) -> Result<bool, Error> {
    let count = search.relations().len();
    let (p, polynomial) = (field.prime(), search.polynomial());
    let fractions: Vec<Fraction> = (0..count).map(|index| search.fraction(index)).collect();
    let exponents =
        |products: &Matrix<R::Element>| products.map(|entry| field.lift(entry).magnitude());
    if needed > 1 {
        let Some(logarithms) =
            p_adic_logarithms(&p, &polynomial, &fractions, &exponents(&products), context)?
        else {
            return Ok(false);
        };
        let kernel = Subspace::kernel(
            field,
            logarithms.transposed().map(|entry| field.reduce(entry)),
        );
        let found = products.rows() - kernel.dimension();
        if found + 1 != needed {
            return Ok(found == needed);
        }
        products = linear::product(field, &kernel.basis, &products);
    }
    let candidates = Candidates {
        polynomial: &polynomial,
        fractions: &fractions,
        exponents: exponents(&products),
    };
    candidates.hold_a_non_power(&p, context)
}

/// Some products of relations.
struct Candidates<'a> {
    polynomial: &'a [Int],
    fractions: &'a [Fraction],
    exponents: Matrix<Natural>,
}

impl Candidates<'_> {
    /// True only if some product has a p-th power residue symbol other than 1.
    fn hold_a_non_power(&self, p: &Int, context: &mut Context) -> Result<bool, Error> {
        let mut tried = 0;
        for cofactor in (2..2 * MAX_MULTIPLE).step_by(2) {
            context.check()?;
            let q = &(p * &cofactor.into()) + &Int::ONE;
            if [3, 5, 7, 11, 13]
                .into_iter()
                .any(|small| q.divisible_by(&Int::Small(small)))
            {
                continue;
            }
            match with_odd_modulus!(&q.magnitude(), |ring| self.symbols(
                ring,
                p,
                cofactor,
                &mut context.rng
            )) {
                Some(true) => return Ok(true),
                Some(false) if tried + 1 == SYMBOLS => break,
                Some(false) => tried += 1,
                None => {}
            }
        }
        Ok(false)
    }

    /// Whether some symbol is not 1, at an ideal of degree 1 above the ring's modulus q, which is
    /// p times `cofactor` plus 1. `None` if q is not shown to be a prime with such an ideal.
    fn symbols<R: Ring>(
        &self,
        ring: &R,
        p: &Int,
        cofactor: u64,
        rng: &mut fastrand::Rng,
    ) -> Option<bool> {
        // Pocklington: each prime of q is then 1 modulo p, and p^2 > q.
        let witness = ring.pow(&ring.small(2), cofactor);
        let difference = ring.lift(&ring.sub(&witness, &ring.one())).magnitude();
        if power(&witness, p, |a, b| ring.mul(a, b))? != ring.one()
            || difference.gcd(ring.prime().magnitude()) != 1u32
        {
            return None;
        }
        let root = simple_root(ring, self.polynomial, rng)?;
        let value = |coefficients: &[Int]| {
            let value = coefficients.iter().rev().fold(ring.zero(), |sum, c| {
                ring.mul_add(&sum, &root, &ring.reduce(c))
            });
            (!ring.is_zero(&value)).then_some(value)
        };
        let (mut numerators, mut denominators) = (Vec::new(), Vec::new());
        for fraction in self.fractions {
            numerators.push(value(&fraction.numerator)?);
            denominators.push(value(std::slice::from_ref(&fraction.denominator))?);
        }
        let symbol = |bases: &[R::Element], exponents: &[Natural]| {
            ring.pow(
                &power_product(ring.one(), bases, exponents, |a, b| ring.mul(a, b)),
                cofactor,
            )
        };
        let mut products = self.exponents.iter_rows();
        Some(products.any(|row| symbol(&numerators, row) != symbol(&denominators, row)))
    }
}

/// A simple root modulo an odd prime, by Cantor and Zassenhaus. It lifts to an embedding of the field.
fn simple_root<R: Ring>(
    field: &R,
    polynomial: &[Int],
    rng: &mut fastrand::Rng,
) -> Option<R::Element> {
    let f = poly::monic(field, poly::reduce(field, polynomial));
    let half = Int::from(field.prime().magnitude() >> 1u32);
    let mut factor = f.clone();
    // The first pass keeps each root with a chance of a half; a prime that loses all is passed over.
    while factor.len() > 2 {
        let shifted: Poly<R> = smallvec![field.random(rng), field.one()];
        let symbol = power(&shifted, &half, |a, b| poly::mul_mod(field, a, b, &factor))?;
        let part = poly::gcd(
            field,
            factor.clone(),
            poly::add_scaled(field, &symbol, -1, &[field.one()]),
        );
        if part.len() > 1 {
            factor = part;
        } else if factor == f {
            return None;
        }
    }
    let root = field.neg(factor.first().filter(|_| factor.len() == 2)?);
    let (quotient, remainder) = poly::div_rem(field, &f, &factor);
    (remainder.is_empty() && !poly::rem(field, quotient, &factor).is_empty()).then_some(root)
}
