//! The primes that may divide the class number: those of a multiple of the presented group's order.

use crate::Error;
use crate::arithmetic::factor::{factor, factor_word, remove_small_primes};
use crate::arithmetic::{Int, Matrix};
use crate::context::Context;
use crate::linear::bareiss;
use crate::linear::modular_minors::Minors;
use malachite::base::num::logic::traits::SignificantBits;
use smallvec::SmallVec;

/// Up to this many columns, the minors mostly fit a word or two, and exact elimination is quick.
const EXACT_COLUMNS: usize = 6;

/// A class number is at most the root of the discriminant times a power of its logarithm, which in
/// practice has far fewer bits than this. A larger multiple is not worth factoring.
const SPARE_BITS: f64 = 24.0;

/// Primes with their exponents.
pub(super) type Candidates = SmallVec<[(Int, u32); 8]>;

/// The factors of a multiple of the order of the presented group; `None` if it is implausibly large.
/// The minors of a wide matrix are left in `kept`.
pub(super) fn primes(
    matrix: &Matrix<i64>,
    log_discriminant: f64,
    kept: &mut Option<Box<Minors>>,
    context: &mut Context,
) -> Result<Option<Candidates>, Error> {
    let minors = if matrix.columns() <= EXACT_COLUMNS {
        bareiss::minors(matrix.map(|&entry| Int::Small(entry)), context)?
    } else {
        *kept = Minors::new(matrix, context)?.map(Box::new);
        kept.as_ref()
            .map_or_else(Vec::new, |minors| minors.values.clone())
    };
    match minors.iter().fold(Int::ZERO, |gcd, minor| gcd.gcd(minor)) {
        Int::Small(0) => Err(Error::FailedCheck("the relations do not have full rank")),
        Int::Small(multiple) => {
            let factors = factor_word(multiple as u64).into_iter();
            Ok(Some(
                factors
                    .map(|(prime, exponent)| (prime.into(), exponent))
                    .collect(),
            ))
        }
        multiple => {
            let mut rest = multiple.magnitude();
            let small = remove_small_primes(&mut rest);
            if rest.significant_bits() as f64 > log_discriminant / 4f64.ln() + SPARE_BITS {
                return Ok(None);
            }
            let factors = small.into_iter().chain(factor(&rest, context)?);
            Ok(Some(
                factors
                    .map(|(prime, exponent)| (prime.into(), exponent))
                    .collect(),
            ))
        }
    }
}
