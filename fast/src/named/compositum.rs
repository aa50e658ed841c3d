//! The composita of two fields: the factors of their tensor product over Q.

use super::{MAX_DEGREE, MAX_DIMENSION, Refusal, monic};
use crate::arithmetic::ring::WordRing;
use crate::arithmetic::{Int, poly};
use crate::context::Context;
use malachite::base::num::arithmetic::traits::{Gcd, Mod};
use malachite::base::num::basic::traits::One;
use malachite::base::num::factorization::traits::Primes;
use malachite::base::num::logic::traits::SignificantBits;
use malachite::{Integer, Rational};

/// Polynomials are proved squarefree modulo one of these primes.
const PRIMES: [u64; 2] = [2_147_483_647, 2_147_483_629];

/// The primes below this are tried to show that one field is not inside another.
const WITNESS_BOUND: u64 = 200;

/// A number field.
#[derive(Clone)]
pub(super) struct Field {
    /// Monic and irreducible, constant term first.
    pub(super) polynomial: Vec<Integer>,
    /// It is known to be normal over Q.
    normal: bool,
}

impl Field {
    pub(super) fn new(polynomial: Vec<Integer>, normal: bool) -> Self {
        let normal = normal || polynomial.len() <= 3;
        Self { polynomial, normal }
    }

    pub(super) fn degree(&self) -> usize {
        self.polynomial.len() - 1
    }
}

/// Whether a prime shows that each compositum has too large a degree, which takes seconds by factoring.
///
/// A simple root modulo p embeds the larger field in Q_p. If the other polynomial has no root modulo p,
/// its field is not inside that one, and each compositum has at least twice the larger degree.
pub(super) fn is_past_the_limit(left: &Field, right: &Field) -> bool {
    let mut fields = [left, right];
    fields.sort_by_key(|field| field.degree());
    // The slope at each root.
    let slopes = |field: &Field, p: u64| {
        let residue = |c: &Integer| u64::try_from(&c.mod_op(Integer::from(p))).unwrap_or(0);
        let from_top = Vec::from_iter(field.polynomial.iter().rev().map(residue));
        let at = |x: u64| {
            let step = |(value, slope), c| ((value * x + c) % p, (slope * x + value) % p);
            let (value, slope) = from_top.iter().fold((0, 0), step);
            (value == 0).then_some(slope)
        };
        Vec::from_iter((0..p).filter_map(at))
    };
    let is_witness =
        |p| slopes(fields[0], p).is_empty() && slopes(fields[1], p).iter().any(|s| *s != 0);
    2 * fields[1].degree() > MAX_DEGREE && u64::primes_less_than(&WITNESS_BOUND).any(is_witness)
}

/// Every compositum of two fields, up to isomorphism and perhaps with repeats.
pub(super) fn composita(
    left: &Field,
    right: &Field,
    context: &mut Context,
) -> Result<Vec<Field>, Refusal> {
    let normal = left.normal && right.normal;
    let product = tensor_product(&left.polynomial, &right.polynomial, context)?;
    if left.degree().gcd(right.degree()) == 1 {
        return Ok(vec![Field::new(product, normal)]);
    }
    let mut factors = monic::factors(product, context)?;
    factors.sort_by_key(|factor| size(factor));
    // All embeddings of a normal field have one image, so all the composita are isomorphic.
    if left.normal || right.normal {
        factors.truncate(1);
    }
    // A compositum no larger than one of the two is that field, with its shorter polynomial.
    let field = |factor: Vec<Integer>| {
        let same = [left, right]
            .into_iter()
            .find(|field| field.polynomial.len() == factor.len());
        same.cloned().unwrap_or_else(|| Field::new(factor, normal))
    };
    Ok(factors.into_iter().map(field).collect())
}

/// Whether [`up_to_isomorphism`] keeps both fields only if they are not isomorphic.
pub(super) fn can_tell_apart(left: &Field, right: &Field) -> bool {
    left.degree() != right.degree() || left.degree().pow(2) <= MAX_DIMENSION
}

/// The fields, without those that are proved isomorphic to one with a shorter polynomial.
pub(super) fn up_to_isomorphism(
    mut fields: Vec<Field>,
    context: &mut Context,
) -> Result<Vec<Field>, Refusal> {
    fields.sort_by_key(|field| size(&field.polynomial));
    let mut kept: Vec<Field> = Vec::new();
    'fields: for field in fields {
        for other in &kept {
            if is_proved_isomorphic(&field, other, context)? {
                continue 'fields;
            }
        }
        kept.push(field);
    }
    Ok(kept)
}

/// Fields of one degree are isomorphic exactly when they have a compositum of that degree.
fn is_proved_isomorphic(
    left: &Field,
    right: &Field,
    context: &mut Context,
) -> Result<bool, Refusal> {
    if left.degree() != right.degree() || !can_tell_apart(left, right) {
        return Ok(left.polynomial == right.polynomial);
    }
    let composita = composita(left, right, context)?;
    Ok(composita.iter().any(|both| both.degree() == left.degree()))
}

/// A squarefree polynomial whose algebra is the tensor product of two fields.
///
/// With a and b the roots of the two, it is the shortest of the polynomials of ab, a + b and a - b
/// that are squarefree, or else that of a + kb for the first k that serves. Only finitely many fail.
pub(crate) fn tensor_product(
    left: &[Integer],
    right: &[Integer],
    context: &Context,
) -> Result<Vec<Integer>, Refusal> {
    tensor_product_within(MAX_DIMENSION, left, right, context)
}

/// The same, with another limit on the dimension.
pub(super) fn tensor_product_within(
    limit: usize,
    left: &[Integer],
    right: &[Integer],
    context: &Context,
) -> Result<Vec<Integer>, Refusal> {
    let degree = match (left.len() - 1, right.len() - 1) {
        (_, 1) => return Ok(left.to_vec()),
        (1, _) => return Ok(right.to_vec()),
        (m, n) if m * n > limit => return Err(Refusal::Degree),
        (m, n) => m * n,
    };
    let (a, b) = (
        monic::power_sums(left, degree)?,
        monic::power_sums(right, degree)?,
    );
    let with_sums = |sums: Vec<Integer>| -> Result<Option<Vec<Integer>>, Refusal> {
        let sums: Vec<Rational> = sums.into_iter().map(Rational::from).collect();
        let polynomial = monic::numerators(monic::from_power_sums(&sums, context)?);
        Ok(is_squarefree(&polynomial).then_some(polynomial))
    };
    let mut found = Vec::new();
    for k in [1, -1] {
        found.extend(with_sums(sums_of_combination(&a, &b, k, context)?)?);
    }
    found.extend(with_sums(a.iter().zip(&b).map(|(a, b)| a * b).collect())?);
    let mut best = found.into_iter().min_by_key(|polynomial| size(polynomial));
    // Each pair of roots of the product rules out at most one k.
    for k in 2..=(degree * degree) as i64 {
        if best.is_some() {
            break;
        }
        best = with_sums(sums_of_combination(&a, &b, k, context)?)?;
    }
    best.ok_or(Refusal::Size)
}

/// The power sums of a + kb from those of a and of b, by the binomial theorem.
fn sums_of_combination(
    a: &[Integer],
    b: &[Integer],
    k: i64,
    context: &Context,
) -> Result<Vec<Integer>, Refusal> {
    let mut sums = Vec::with_capacity(a.len());
    for power in 0..a.len() {
        context.check()?;
        let (mut weight, mut sum) = (Integer::ONE, &a[power] * &b[0]);
        for j in 1..=power {
            weight = weight * Integer::from(k * (power + 1 - j) as i64) / Integer::from(j);
            sum += &weight * &a[power - j] * &b[j];
        }
        sums.push(sum);
    }
    Ok(sums)
}

/// True only for a squarefree polynomial, and for nearly all of them.
fn is_squarefree(polynomial: &[Integer]) -> bool {
    let words: Vec<Int> = polynomial.iter().map(Int::from).collect();
    let slope: Vec<Int> = (1..words.len())
        .map(|power| &words[power] * &Int::from(power as u64))
        .collect();
    PRIMES.into_iter().map(WordRing::field).any(|field| {
        poly::gcd(
            &field,
            poly::reduce(&field, &words),
            poly::reduce(&field, &slope),
        )
        .len()
            == 1
    })
}

/// The bits that it takes to write the coefficients.
fn size(polynomial: &[Integer]) -> u64 {
    polynomial
        .iter()
        .map(SignificantBits::significant_bits)
        .sum()
}
