//! The subfield of a given degree in a cyclotomic field, as GP's `polsubcyclo` names it.

use super::refusal::no_field;
use crate::error::Error;
use crate::input::limits;
use logclass_fast::named::{self, Generator, Number};
use malachite::Rational;
use malachite::base::num::arithmetic::traits::{Gcd, ModPow};
use malachite::base::num::factorization::traits::Factor;
use std::collections::BTreeSet;

/// Generators of the subfield of Q(zeta_n) of this degree d, if there is exactly one.
///
/// Such subfields answer to the groups of d characters modulo n. Each lies in the group of all the
/// characters that d kills, so there is just one exactly when that group has order d. It is then a
/// product over the prime powers of n, and the field is a compositum over them.
pub(super) fn generators(order: u64, degree: u64) -> Result<Vec<Generator>, Error> {
    let factors = || order.factor().into_iter();
    let totient: u64 = factors().flat_map(cyclic_factors).product();
    if !totient.is_multiple_of(degree) {
        return Err(no_field(format!(
            "Q(zeta_{order}) has degree {totient}, and so no subfield of degree {degree}"
        )));
    }
    let local_degree = |factor| -> u64 {
        let orders = cyclic_factors(factor).into_iter();
        orders.map(|order| order.gcd(degree)).product()
    };
    if factors().map(local_degree).product::<u64>() != degree {
        return Err(no_field(format!(
            "Q(zeta_{order}) has several subfields of degree {degree}; give the polynomial of one"
        )));
    }
    if degree > limits::MAX_DEGREE as u64 {
        return Err(limits::DEGREE);
    }
    factors()
        .filter(|&factor| local_degree(factor) > 1)
        .map(|factor| generator(factor.0, local_degree(factor)))
        .collect()
}

/// The orders of two cyclic groups whose product is the group of units modulo a prime power.
fn cyclic_factors((prime, exponent): (u64, u8)) -> [u64; 2] {
    let wild = prime.pow(u32::from(exponent) - 1);
    match prime {
        2 if wild > 1 => [2, wild / 2],
        _ => [1, wild * (prime - 1)],
    }
}

/// For the field of this degree above 1 whose conductor is a power of the prime. At 2 it is the
/// cyclotomic one, since a smaller part of a group that is not cyclic is never unique.
fn generator(prime: u64, degree: u64) -> Result<Generator, Error> {
    let root_of_unity = |order| Generator::Number(Number::RootOfUnity(order));
    if prime == 2 {
        return Ok(root_of_unity(2 * degree));
    }
    if degree == 2 {
        let sign = if prime % 4 == 1 { 1 } else { -1 };
        let radicand = Number::Rational(Rational::from(sign * i128::from(prime)));
        return Ok(Generator::Number(Number::Root(2, Box::new(radicand))));
    }
    let wild = degree / degree.gcd(prime - 1);
    let (conductor, totient) = (prime * wild, (prime - 1) * wild);
    match totient / degree {
        1 => Ok(root_of_unity(conductor)),
        2 => Ok(Generator::RealCyclotomic(conductor)),
        _ => period(conductor, degree).map(Generator::Number),
    }
}

/// The trace of zeta_q to the subfield of conductor q and this degree. It generates that field,
/// because the Gauss sum of a primitive character is not zero.
fn period(conductor: u64, degree: u64) -> Result<Number, Error> {
    if named::cyclotomic_polynomial(conductor).is_err() {
        return Err(no_field(format!(
            "the subfield would be found inside Q(zeta_{conductor}), whose degree is too large; \
             give its polynomial"
        )));
    }
    let units = (1..conductor).filter(|unit| unit.gcd(conductor) == 1);
    let powers: BTreeSet<u64> = units.map(|unit| unit.mod_pow(degree, conductor)).collect();
    let term = |power| Number::Power(Box::new(Number::RootOfUnity(conductor)), power as i64);
    Ok(Number::Sum(powers.into_iter().map(term).collect()))
}
