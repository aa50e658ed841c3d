//! The index of the wild kernel in the tame kernel, from Moore's exact sequence.

use super::norm_group::NormGroup;
use crate::Error;
use crate::arithmetic::Int;
use crate::arithmetic::small_primes::first_primes;
use crate::context::Context;
use crate::order::Order;
use crate::primes::algebra::decompose;
use malachite::Natural;
use malachite::base::num::arithmetic::traits::{Pow, PowerOf2};

/// 2^r times the product of the numbers m_p of p-power roots of unity in the completions, over the
/// number of roots of unity. `twos` is r plus the exponent of 2 from the dyadic places.
pub(crate) fn wild_kernel_index(
    order: &Order,
    twos: u32,
    roots_of_unity: u64,
    context: &mut Context,
) -> Result<Natural, Error> {
    let mut product = Natural::power_of_2(twos.into());
    // A completion with the p-th roots of unity has ramification index a multiple of p - 1.
    for entry in first_primes()[1..]
        .iter()
        .take_while(|entry| entry.prime <= order.degree as u64 + 1)
    {
        if u64::from(order.discriminant.valuation(&Int::from(entry.prime))) < entry.prime - 2 {
            continue;
        }
        for component in decompose(order, &entry.field, context)? {
            product *= Natural::from(entry.prime).pow(
                NormGroup::new(order, entry.prime, &component, context)?
                    .level
                    .into(),
            );
        }
    }
    Ok(product / Natural::from(roots_of_unity))
}
