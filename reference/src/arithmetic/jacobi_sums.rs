//! The proof of primality by Jacobi sums, of Adleman, Pomerance, Rumely, Cohen and Lenstra.
//!
//! Let t be even, and e(t) the largest modulus in which every unit has a^t = 1. For each prime q of
//! e(t) and each prime p of q - 1, a prime n satisfies a congruence between Jacobi sums. If all of
//! these hold, and a further condition L_p for each prime p of t, then every divisor of n is a
//! power of n modulo e(t). With e(t) above sqrt(n), that leaves t divisors to try.

use malachite::Integer;
use malachite::base::num::arithmetic::traits::{DivisibleBy, Mod, ModPow, Square};
use malachite::base::num::basic::traits::{One, Two};
use malachite::base::num::factorization::traits::{Factor, IsPrime, PrimitiveRootPrime};

use super::modular_polynomial::Modulo;
use super::{Vector, gcd, power, power_modulo, unit_vector, valuation, zero_vector};
use crate::{Options, Result};

/// The values of t. None is a multiple of 8, which would need a fourth kind of congruence.
const EXPONENTS: [u64; 6] = [12, 60, 180, 1260, 13_860, 180_180];
/// How many further primes q are tried for L_p. For a prime n, each will do with a chance of
/// at least one half.
const SPARE_PRIMES: usize = 100;

/// What the congruence for one pair (p, q) shows.
#[derive(PartialEq)]
enum Outcome {
    Composite,
    Holds,
    /// It holds, and so does L_p.
    HoldsWithCondition,
}

/// Whether n is prime, for n above 2^20. `None` if n is too long, or some L_p was not shown.
pub(super) fn is_prime(n: &Integer, options: &Options) -> Result<Option<bool>> {
    let mut moduli = EXPONENTS.into_iter().map(|t| (t, modulus(t)));
    let Some((t, e)) = moduli.find(|(_, e)| e.square() > *n) else {
        return Ok(None);
    };
    if gcd(n, &(&e * Integer::from(t))) != 1 {
        return Ok(Some(false));
    }
    for (p, _) in t.factor() {
        let mut has_condition = p > 2 && power_modulo(n, &(p - 1).into(), &(p * p).into()) != 1;
        let required = primes_of_modulus(t).filter(|q| (q - 1) % p == 0);
        let spare = (1..).map(|m| m * p + 1).filter(|q: &u64| {
            // For n = 3 modulo 4, only a character of order 4 can show L_2.
            let is_small_order = if p == 2 {
                q % 8 == 5
            } else {
                !(q - 1).is_multiple_of(p * p)
            };
            is_small_order && t % (q - 1) != 0 && q.is_prime()
        });
        for q in required.chain(spare.take(SPARE_PRIMES)) {
            if has_condition && t % (q - 1) != 0 {
                break;
            }
            match congruence(n, p, q, options)? {
                Outcome::Composite => return Ok(Some(false)),
                outcome => has_condition |= outcome == Outcome::HoldsWithCondition,
            }
        }
        if !has_condition {
            return Ok(None);
        }
    }
    let mut divisor = Integer::ONE;
    for _ in 1..t {
        divisor = (divisor * n).mod_op(&e);
        if divisor != 1 && divisor != *n && n.divisible_by(&divisor) {
            return Ok(Some(false));
        }
    }
    Ok(Some(true))
}

/// The primes q for which q - 1 divides t.
fn primes_of_modulus(t: u64) -> impl Iterator<Item = u64> {
    (2..=t + 1).filter(move |q| t.is_multiple_of(q - 1) && q.is_prime())
}

/// e(t)
fn modulus(t: u64) -> Integer {
    let factor = |q: u64| power(&q.into(), valuation(&t.into(), &q.into()) + 1);
    Integer::TWO * primes_of_modulus(t).map(factor).product::<Integer>()
}

/// For a character χ modulo q whose order m is the whole power of p in q - 1: a product of
/// conjugates of J(χ, χ) must be an m-th root of unity in `Z[ζ_m]` modulo n.
fn congruence(n: &Integer, p: u64, q: u64, options: &Options) -> Result<Outcome> {
    let m = p.pow(valuation(&(q - 1).into(), &p.into()) as u32) as usize;
    let (ring, step) = (Modulo(n), m / p as usize);
    let cyclotomic: Vector = (0..=m - step).map(|i| (i % step == 0).into()).collect();
    let raise = |x: &[Integer], k: Integer| ring.power(x, &k, &cyclotomic, options);
    let times = |x: &[Integer], y: &[Integer]| ring.multiply(x, y, &cyclotomic);
    let is_1_modulo_4 = n.mod_op(Integer::from(4)) == 1;
    let sum = jacobi_sum(q, m);
    let value = match m {
        2 => raise(&[-Integer::from(q)], n >> 1)?,
        4 => {
            let square = times(&sum, &sum);
            let value = raise(&times(&square, &[q.into()]), n >> 2)?;
            if is_1_modulo_4 {
                value
            } else {
                times(&value, &square)
            }
        }
        _ => {
            let mut value = vec![Integer::ONE];
            for x in (1..m).filter(|x| x % p as usize != 0) {
                // The image of the sum under the inverse of ζ -> ζ^x.
                let conjugate: Vector = (0..m).map(|i| sum[i * x % m].clone()).collect();
                let exponent = n * Integer::from(x) / Integer::from(m);
                value = times(&value, &raise(&conjugate, exponent)?);
            }
            value
        }
    };
    let is_value = |i: &usize| ring.divide(unit_vector(m, *i), &cyclotomic).1 == value;
    let Some(logarithm) = (0..m).find(is_value) else {
        return Ok(Outcome::Composite);
    };
    let is_primitive = logarithm % p as usize != 0;
    let has_condition = match m {
        2 => is_primitive && is_1_modulo_4,
        4 => is_primitive && power_modulo(&q.into(), &(n >> 1), n) == n - Integer::ONE,
        _ => is_primitive,
    };
    Ok(if has_condition {
        Outcome::HoldsWithCondition
    } else {
        Outcome::Holds
    })
}

/// The sum of χ(a) χ(1 - a) over the residues a modulo q, by its coefficients on the m powers of
/// ζ_m. The character χ takes a primitive root to ζ_m.
fn jacobi_sum(q: u64, m: usize) -> Vector {
    let root = q.primitive_root_prime();
    let mut logarithms = vec![0; q as usize];
    for k in 0..q - 1 {
        logarithms[root.mod_pow(k, q) as usize] = k as usize;
    }
    let mut sum = zero_vector(m);
    for a in 2..q as usize {
        sum[(logarithms[a] + logarithms[q as usize + 1 - a]) % m] += Integer::ONE;
    }
    sum
}

#[cfg(test)]
mod tests {
    use super::*;

    fn decide(n: &Integer) -> Option<bool> {
        is_prime(n, &Options::default()).unwrap()
    }

    #[test]
    fn agrees_with_the_test_for_words() {
        for start in [1u64 << 21, 1 << 40, 1 << 63] {
            for n in start..start + 200 {
                assert_eq!(decide(&n.into()), Some(n.is_prime()), "{n}");
            }
        }
    }

    /// For a prime k, 2^k - 1 passes the strong test to the base 2 whether it is prime or not.
    #[test]
    fn tells_the_mersenne_primes_from_the_rest() {
        for k in [67, 89, 101, 103, 107, 127, 137, 149] {
            let n = (Integer::ONE << k) - Integer::ONE;
            assert_eq!(decide(&n), Some([89, 107, 127].contains(&k)), "{k}");
        }
        assert_eq!(decide(&((Integer::ONE << 1279) - Integer::ONE)), None);
    }

    /// It is 3 modulo 4, and a square modulo every small prime that is 5 modulo 8, so none of those
    /// shows L_2. PARI's `isprime` proves it prime.
    #[test]
    fn proves_a_prime_that_is_a_square_modulo_many_primes() {
        let n = "3149678269422086223581097480176234230617070582146322435\
                 857241900084092826398467725542729605063431103647564579";
        assert_eq!(decide(&n.parse().unwrap()), Some(true));
    }

    /// It passes the strong test to each of the first 13 prime bases.
    #[test]
    fn sees_through_a_strong_pseudoprime() {
        let n = Integer::from(1_287_836_182_261u64) * Integer::from(2_575_672_364_521u64);
        assert_eq!(decide(&n), Some(false));
    }
}
