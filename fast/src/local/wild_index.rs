//! The index of the wild kernel in the tame kernel, from Moore's exact sequence.

use super::norm_group::NormGroup;
use crate::arithmetic::ring::{Ring, WordRing};
use crate::arithmetic::small_primes::first_primes;
use crate::arithmetic::{Int, poly};
use crate::context::Context;
use crate::order::Field;
use crate::primes::algebra::decompose;
use crate::{Error, parallel};
use malachite::Natural;
use malachite::base::num::arithmetic::traits::{Pow, PowerOf2};

/// 2^r times the product of the numbers m_p of p-power roots of unity in the completions, over the
/// number of roots of unity. `twos` is r plus the exponent of 2 from the dyadic places.
pub(crate) fn wild_kernel_index(
    field: &Field,
    twos: u32,
    roots_of_unity: u64,
    context: &mut Context,
) -> Result<Natural, Error> {
    let (order, mut product) = (&field.order, Natural::power_of_2(twos.into()));
    let mut others = Vec::new();
    // A completion with the p-th roots of unity has ramification index a multiple of p - 1.
    for entry in first_primes()[1..]
        .iter()
        .take_while(|entry| entry.prime <= order.degree as u64 + 1)
    {
        let different = order.discriminant.valuation(&Int::from(entry.prime));
        if u64::from(different) < entry.prime - 2 {
            continue;
        }
        if let Some(count) = tame_places_with_roots(field, entry.prime, different) {
            product *= Natural::from(entry.prime).pow(count);
            continue;
        }
        others.push(&entry.field);
    }
    let roots = |(): &mut (), i: usize, context: &mut Context| {
        let (prime, mut level) = (others[i].modulus(), 0);
        for component in decompose(order, others[i], context)? {
            level += NormGroup::new(order, prime, &component, context)?.level;
        }
        Ok(Natural::from(prime).pow(level.into()))
    };
    if order.degree >= parallel::HIGH_DEGREE {
        let all = parallel::map(others.len(), 0, context, || (), roots)?;
        product *= all.into_iter().product::<Natural>();
    } else {
        for i in 0..others.len() {
            product *= roots(&mut (), i, context)?;
        }
    }
    Ok(product / Natural::from(roots_of_unity))
}

/// How many completions at an odd prime hold the p-th roots of unity, if the polynomial shows it. That
/// spares a small field a thirtieth of its time. The prime divides the discriminant `different` times.
///
/// Let p be prime to the obstruction, and f(a + y) = c_0 + c_1 y + ... have c_e as its first unit, with
/// e > 1. Then y is a uniformiser of a place with that ramification index, and -c_0 = c_e y^e up to a
/// principal unit. So -p is a (p - 1)-th power exactly when p - 1 divides e and c_0 / p = c_e modulo p.
/// If the e - 1 add up to `different`, these places are tame and no other is ramified.
fn tame_places_with_roots(field: &Field, p: u64, different: u32) -> Option<u64> {
    let (residues, ring) = (WordRing::field(p), WordRing::try_new(&p.into(), 2)?);
    if residues.reduce(&field.order.obstruction) == 0 {
        return None;
    }
    let mut c = poly::reduce(&ring, &field.polynomial.coefficients);
    let (mut explained, mut count) = (0, 0);
    for _ in 0..p {
        let e = c.iter().position(|&c| residues.word(c) != 0)?;
        if e > 1 {
            explained += e as u32 - 1;
            count += u64::from((e as u64).is_multiple_of(p - 1) && c[0] / p == c[e] % p);
        }
        // From a to a + 1.
        for first in 0..c.len() {
            (first..c.len() - 1)
                .rev()
                .for_each(|k| c[k] = ring.add(&c[k], &c[k + 1]));
        }
    }
    (explained == different).then_some(count)
}
