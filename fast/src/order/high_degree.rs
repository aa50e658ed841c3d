//! The maximal order in a high degree, where changing the basis of a table costs n^4 long products.
//!
//! Most of the index falls to Dedekind's criterion, which needs no table. The basis is then reduced,
//! and only the table of the reduced basis is computed.

use super::dedekind::{self, Enlargement};
use super::{Embeddings, Order, embeddings, modular_table};
use crate::Error;
use crate::arithmetic::{Int, Matrix};
use crate::context::Context;
use crate::lattice::float_lll;
use crate::linear::bareiss;
use crate::polynomial::{Polynomial, PreciseRoots};
use malachite::Integer;

/// This way is taken from this degree on. Chosen on the workload `large-degree`.
const LEAST_DEGREE: usize = 10;

/// A power basis whose conjugates stay below this can be reduced in floating point as it is. Then
/// tables cost little too, below [`LONG_TABLE_DEGREE`]. Both were chosen on the same workload.
const SHORT_ENOUGH: f64 = (1 << 22) as f64;
const LONG_TABLE_DEGREE: usize = 20;

/// The fractional bits of an embedding that is to be rounded to floating point.
const SCALE: u64 = 64;

pub(super) fn applies(polynomial: &Polynomial) -> bool {
    let n = polynomial.degree();
    n >= LEAST_DEGREE
        && polynomial.leading().is_one()
        && root_bits(polynomial) * n as u64 <= float_lll::MAX_BITS
        && (n >= LONG_TABLE_DEGREE || !has_short_powers(polynomial))
}

fn has_short_powers(polynomial: &Polynomial) -> bool {
    let degree = polynomial.degree() as i32;
    (polynomial.roots.as_ref()).is_some_and(|roots| {
        roots
            .discs
            .iter()
            .all(|disc| disc.reach().powi(degree) < SHORT_ENOUGH)
    })
}

/// A bound for the bits of the roots of a monic polynomial. Fujiwara's may be 2 n times too large. Where
/// that matters, it is taken for the eighth powers of the roots, by Graeffe's squaring.
fn root_bits(polynomial: &Polynomial) -> u64 {
    let fujiwara = |f: &[Int]| {
        let lower = f.iter().rev().zip(0u64..).skip(1);
        lower.map(|(c, k)| c.bits().div_ceil(k)).max().unwrap_or(0) + 1
    };
    let (n, plain) = (polynomial.degree(), fujiwara(&polynomial.coefficients));
    let allowed = float_lll::MAX_BITS / n as u64;
    if plain <= allowed || plain > allowed + u64::from(n.ilog2()) + 3 {
        return plain;
    }
    let mut f = polynomial.coefficients.clone();
    for _ in 0..3 {
        // The even part of f(x) f(-x).
        let mut next = vec![Int::ZERO; n + 1];
        for (i, a) in f.iter().enumerate() {
            let a = if i % 2 == 0 { a.clone() } else { -a };
            for j in (i % 2..=n).step_by(2) {
                next[(i + j) / 2].add_mul(&a, &f[j]);
            }
        }
        f = next;
    }
    fujiwara(&f).div_ceil(8)
}

fn height(polynomial: &Polynomial) -> u64 {
    polynomial
        .coefficients
        .iter()
        .map(Int::bits)
        .max()
        .unwrap_or(0)
}

/// Adds the enlargements to an order whose discriminant and obstruction count them already.
pub(super) fn finish(
    order: &mut Order,
    polynomial: &Polynomial,
    enlargements: &[Enlargement],
    context: &mut Context,
) -> Result<(), Error> {
    if order.obstruction.is_one() && has_short_powers(polynomial) {
        return Ok(());
    }
    (order.basis, order.denominator) =
        dedekind::merge(&order.basis, &order.denominator, enlargements);
    let mut roots = PreciseRoots::new(polynomial, context)?;
    // The reduction multiplies errors by about the denominator times a coefficient.
    let scale = SCALE + order.denominator.bits() + height(polynomial) + order.degree as u64;
    let vectors = embeddings::fixed_point(order, &mut roots, scale, context)?;
    float_lll::reduce(&vectors, scale, &mut order.basis, context)?;
    let vectors = embeddings::fixed_point(order, &mut roots, SCALE, context)?;
    let bits = coordinate_bits(&vectors, polynomial, &order.discriminant);
    let f = &polynomial.coefficients;
    (order.table, order.generator) =
        modular_table::table(f, &order.basis, &order.denominator, bits, context)?;
    if bareiss::minors(order.trace_form(context)?, context)?.last() != Some(&order.discriminant) {
        return Err(Error::FailedCheck(
            "the reduced basis has another discriminant",
        ));
    }
    order.embeddings = Embeddings::from_fixed_point(roots.real, &vectors, SCALE);
    Ok(())
}

/// A bound for the bits of the coordinates of x, and of a product of two basis elements. By Cramer and
/// Hadamard, a coordinate is at most the element's length times those of the basis, over sqrt |D|.
fn coordinate_bits(vectors: &Matrix<Integer>, polynomial: &Polynomial, discriminant: &Int) -> u64 {
    let square = |x| float_lll::unscaled(x, SCALE).powi(2);
    let log_length = |row| 0.5 * <[Integer]>::iter(row).map(square).sum::<f64>().log2();
    let logs: Vec<f64> = vectors.iter_rows().map(log_length).collect();
    let product = 2.0 * logs.iter().copied().fold(0.0, f64::max);
    // The length of x is at most sqrt n times its largest conjugate.
    let root = (root_bits(polynomial) + 4) as f64;
    let defect = logs.iter().sum::<f64>() - 0.5 * (discriminant.bits() - 1) as f64;
    (product.max(root) + defect) as u64 + 2
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Options;

    /// The cyclotomic polynomial of a prime p at x + `shift`.
    fn shifted(p: usize, shift: i64) -> Polynomial {
        let mut f = vec![Integer::from(0); p];
        for _ in 0..p {
            for k in (0..p).rev() {
                let lower = k.checked_sub(1).map_or(Integer::from(1), |k| f[k].clone());
                f[k] = &f[k] * Integer::from(shift) + lower;
            }
        }
        let coefficients = f.iter().map(Int::from).collect();
        Polynomial {
            coefficients,
            roots: None,
        }
    }

    #[test]
    fn the_bound_holds_the_roots_and_is_not_n_times_too_large() {
        // The largest roots are just below 4 and 31.
        assert!((2..=4).contains(&root_bits(&shifted(71, 3))));
        assert!((5..=6).contains(&root_bits(&shifted(71, 30))));
    }

    /// With a = 2^(1/20), the polynomials of a, 3 a and 10 a give one field, and Z[a] is its ring of integers
    /// since 2^4 is not 1 modulo 25. But 7^4 is, and PARI/GP gives 7^(1/20) the index 625.
    #[test]
    fn dedekind_s_criterion_is_right_at_primes_below_the_degree() {
        let options = Options::default();
        let order = |constant: Integer| {
            let mut f = vec![Integer::from(0); 21];
            (f[0], f[20]) = (-constant, Integer::from(1));
            let context = &mut Context::new(&options);
            Order::maximal(&Polynomial::new(&f, context).unwrap(), context).unwrap()
        };
        let power = |base: i64, exponent| {
            (0..exponent)
                .map(|_| Integer::from(base))
                .product::<Integer>()
        };
        let expected = Int::from(-power(20, 20) * power(2, 19));
        for scale in [1, 3, 10] {
            assert_eq!(
                order(power(scale, 20) * Integer::from(2)).discriminant,
                expected
            );
        }
        assert_eq!(order(7.into()).obstruction, Int::Small(625));
    }
}
