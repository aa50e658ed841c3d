//! Each part against a slow twin, and the whole on fields where it must fail.

use super::base::Base;
use super::collisions::Collisions;
use super::exceptions::{self, all_primes};
use super::measure::Measure;
use super::rational::primes_in;
use super::residue_field::{Marks, Numbering, generate, weight};
use super::theorem::Theorem;
use super::{expected_seconds, generating_norm, norm};
use crate::arithmetic::small_primes::{first_primes, is_prime};
use crate::context::Context;
use crate::k2::subject::Subject;
use crate::k2::with_field;
use crate::{Error, Options};
use malachite::Integer;
use smallvec::smallvec;
use std::collections::BTreeSet;

fn on_field<T>(f: &[i64], work: impl FnOnce(&Subject, &mut Context) -> Result<T, Error>) -> T {
    let f: Vec<Integer> = f.iter().map(|&c| c.into()).collect();
    let result = with_field(&f, &Options::default(), |table, invariants, context| {
        work(&Subject::new(table.field, invariants, context)?, context)
    });
    result.unwrap()
}

/// The order of the group that some residues generate, by listing it.
fn order_of_span(p: u64, generators: &[u64]) -> u64 {
    let (mut span, mut new) = (BTreeSet::from([1]), vec![1]);
    while let Some(x) = new.pop() {
        let products = generators.iter().map(|g| x * g % p);
        new.extend(products.filter(|&y| span.insert(y)));
    }
    span.len() as u64
}

#[test]
fn the_sieve_finds_the_primes_whose_units_are_generated() {
    for (numbers, interval) in [
        (&[0][..], 3..900),
        (&[1, 2], 7..1500),
        (&[0, 1], 4000..4300),
    ] {
        let generators: Vec<_> = numbers.iter().map(|&i| (i, &first_primes()[i])).collect();
        let answer = |p: u64| {
            let all: Vec<u64> = (generators.iter().map(|g| g.1.prime).chain([p - 1])).collect();
            (p, order_of_span(p, &all) == p - 1)
        };
        let expected: Vec<_> = (interval.clone().filter(|&p| is_prime(p)).map(answer)).collect();
        assert!(expected.iter().any(|entry| !entry.1));
        assert_eq!(primes_in(interval, &generators).unwrap(), expected);
    }
}

/// 2 has order 31 modulo 2^31 - 1, whose least primitive root is 7. It has order 64 modulo the larger
/// factor of 2^32 + 1, and order 128 modulo that of 2^64 + 1 that is below 2^19.
#[test]
fn the_sieve_is_right_on_both_sides_of_its_word_sizes() {
    let generator = |index: usize| [(index, &first_primes()[index])];
    let alone = |p: u64, index| primes_in(p..p + 1, &generator(index)).unwrap();
    for p in [274_177, 6_700_417, (1 << 31) - 1] {
        assert_eq!(alone(p, 0), [(p, false)]);
    }
    assert_eq!(alone((1 << 31) - 1, 3), [((1 << 31) - 1, true)]);
    // Its least primitive root is 3.
    assert_eq!(alone((1 << 32) + 15, 1), [((1 << 32) + 15, true)]);
}

#[test]
fn the_constant_is_that_of_hermite_and_blichfeldt() {
    let cases: [(&[i64], f64); 5] = [
        (&[76, -1, 1], 0.5 * 303.0),
        (&[-1, -1, 0, 1], 0.171_067 * 23.0),
        (&[1, 1, 1, 1, 1], 0.0625 * 125.0),
        (&[-1, -1, 0, 0, 0, 1], 0.024_093 * 2869.0),
        (&[1, 1, 1, 1, 1, 1, 1], 0.007_191_2 * 16807.0),
    ];
    for (f, expected) in cases {
        let theorem = on_field(f, |subject, _| Theorem::new(&subject.field.order));
        assert!((theorem.constant / expected - 1.0).abs() < 1e-4, "{f:?}");
        assert!(theorem.last() as f64 + 1.0 > theorem.threshold);
    }
}

#[test]
fn residues_get_one_number_exactly_when_they_agree_up_to_sign() {
    on_field(&[-2, 0, 0, 1], |subject, context| {
        let mut rng = fastrand::Rng::with_seed(1);
        for prime in all_primes(subject.field, 130, context)? {
            let elements: Vec<[i64; 3]> = (0..40)
                .map(|_| [(); 3].map(|()| rng.i64(-99..99)))
                .collect();
            let most = elements.iter().map(|x| weight(x)).max().unwrap();
            for numbering in [most, u64::MAX].map(|weight| Numbering::new(&prime, weight)) {
                for (a, b) in elements
                    .iter()
                    .flat_map(|a| elements.iter().map(move |b| (a, b)))
                {
                    let agree = |sign: i64| prime.contains(&[0, 1, 2].map(|k| a[k] + sign * b[k]));
                    assert_eq!(numbering.of(a) == numbering.of(b), agree(1) || agree(-1));
                }
            }
        }
        Ok(())
    });
}

/// In the field of 49 elements, i has order 4, 1 + i has order 24, and 3 + i has order 48.
#[test]
fn orders_in_a_residue_field_of_degree_two() {
    on_field(&[1, 0, 1], |subject, context| {
        let primes = all_primes(subject.field, 49, context)?;
        let seven = primes.last().unwrap();
        for (element, order) in [([0, 1], 4u64), ([1, 1], 24), ([3, 1], 48)] {
            for size in 1..=50 {
                let found = generate(
                    &subject.field.order,
                    seven,
                    size,
                    &mut [smallvec![(&element[..], 1)]].into_iter(),
                );
                assert_eq!(found, order.is_multiple_of(size), "{element:?}, {size}");
            }
        }
        Ok(())
    });
}

/// In Q(i), 3 is inert and 5 splits.
#[test]
fn smoothness_counts_the_norms_of_the_primes() {
    on_field(&[1, 0, 1], |subject, context| {
        let measure = Measure::new(subject.field, context)?;
        let least = |cofactor| (2..).find(|&bound| measure.is_smooth(cofactor, bound));
        assert_eq!(
            [1024, 81, 125, 45, 2026].map(least),
            [3, 10, 6, 10, 1014].map(Some)
        );
        Ok(())
    });
}

/// Below the first split prime v, every smooth element is rational. The conjugate of v then divides each
/// difference that v does, so there is no relation at all.
#[test]
fn the_first_split_prime_is_not_redundant() {
    for split in [11, 17, 41] {
        let found = on_field(&[split, 1, 1], |subject, context| {
            generating_norm(subject, 1, context)
        });
        assert!((split as u64..60).contains(&found), "{split}: {found}");
    }
}

/// The tame kernels of these fields are trivial, or generated by {-1, -1}.
#[test]
fn the_smallest_fields_need_hardly_any_prime() {
    for f in [&[1, 0, 1][..], &[1, 1, 1], &[2, 1, 1], &[2, 0, 1]] {
        assert!(on_field(f, |subject, context| generating_norm(subject, 1, context)) <= 3);
    }
}

/// The fifteen shortest units of Q(zeta_15), up to sign, are its roots of unity.
#[test]
fn roots_of_unity_do_not_crowd_out_the_other_units() {
    let found = on_field(&[1, -1, 0, 1, -1, 1, 0, -1, 1], |subject, context| {
        generating_norm(subject, 1, context)
    });
    assert!(found < 200, "{found}");
}

/// Rational units collide modulo an inert prime far more often than others, and say little.
#[test]
fn inert_primes_are_redundant_too() {
    for constant in [683, 1057, 1217] {
        let found = on_field(&[constant, -1, 1], |subject, context| {
            generating_norm(subject, 50, context)
        });
        assert!(found < 100, "{constant}: {found}");
    }
}

#[test]
fn the_index_shows_relations_that_do_not_generate() {
    for f in [&[76, -1, 1][..], &[1, 5, -2, -1, 1]] {
        on_field(f, |subject, context| {
            let measure = Measure::new(subject.field, context)?;
            let mut base = Base::new(subject, &measure, (500, 20), 1.0, context)?;
            let primes = all_primes(subject.field, 400, context)?;
            let mut passes = |base: &Base| {
                let later = primes.iter().filter(|prime| norm(prime) > 200);
                let complete = |prime| {
                    let mut collisions = Collisions::new(base, &measure, prime);
                    collisions
                        .complete(0, &mut Marks::default(), context)
                        .unwrap()
                };
                later.map(complete).filter(Option::is_some).count()
            };
            assert!(passes(&base) > 20);
            // If every unit held basis element number 1 only in 1009th powers, the index would show it.
            let exponents = base
                .levels
                .iter_mut()
                .flatten()
                .flat_map(|unit| &mut unit.exponents);
            exponents
                .filter(|entry| entry.0 == 1)
                .for_each(|entry| entry.1 *= 1009);
            assert_eq!(passes(&base), 0);
            Ok(())
        });
    }
}

/// The exceptions are those of the theorem's own words, in a field of class number 1 where the units on
/// the small primes are plain to see: D = -163 has only rational ones below 41.
#[test]
fn the_theorem_is_applied_only_where_it_holds() {
    on_field(&[41, 1, 1], |subject, context| {
        let theorem = Theorem::new(&subject.field.order)?;
        let measure = Measure::new(subject.field, context)?;
        let base = Base::new(subject, &measure, (250, 9), 1.0, context)?;
        let open = exceptions::above(1, &theorem, &base, &measure, context)?;
        let found: BTreeSet<u64> = open.iter().map(norm).filter(|&norm| norm < 521).collect();
        let is_exception = |&norm: &u64| {
            let bound = (norm as f64 / 81.5).powi(2);
            let small = [2, 3, 5].into_iter().filter(|p| ((p * p) as f64) < bound);
            let generators: Vec<u64> = small.chain([norm - 1]).collect();
            !is_prime(norm) || order_of_span(norm, &generators) < norm - 1
        };
        let all = all_primes(subject.field, 520, context)?;
        assert_eq!(found, all.iter().map(norm).filter(is_exception).collect());
        Ok(())
    });
}

#[test]
fn a_field_out_of_reach_is_refused_at_once() {
    let (seconds, result) = on_field(&[5_000_001, 0, 1], |subject, context| {
        let seconds = expected_seconds(&subject.field.order);
        Ok((seconds, generating_norm(subject, 1, context)))
    });
    assert_eq!(seconds.err().as_ref(), result.as_ref().err());
    assert!(matches!(result, Err(Error::TooLarge(cause)) if cause.contains("Tate")));
}
