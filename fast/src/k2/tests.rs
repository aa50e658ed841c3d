//! The parts that the groups of whole fields test only in passing.

use super::analytic::{Dilogarithm, Logarithms, float_dilogarithm, predicted_covolume};
use super::elimination::{Block, Echelon, Outcome, Row, Trace, Tracked};
use super::prime_set::PrimeSet;
use super::relations::{Effort, Search};
use super::steinberg::Relation;
use super::subject::Subject;
use super::units::SUnits;
use super::{Request, judge, rounds, with_field};
use crate::arithmetic::Int;
use crate::context::Context;
use crate::lattice::float_lll::unscaled;
use crate::primes::PrimeTable;
use crate::{Error, Invariants, Options};
use malachite::base::num::arithmetic::traits::{Abs, Pow};
use malachite::{Integer, Natural};
use num_complex::Complex64;

fn on_field<T>(f: &[i32], work: impl FnOnce(&mut PrimeTable, &Invariants, &mut Context) -> T) -> T {
    let f: Vec<Integer> = f.iter().map(|&c| c.into()).collect();
    with_field(&f, &Options::default(), |a, b, c| Ok(work(a, b, c))).unwrap()
}

/// The value is 10^100 B((2 + 3i) / 7), from PARI/GP's `polylog`.
#[test]
fn both_dilogarithms_are_within_their_bounds_in_every_order_of_a_triple() {
    const DIGITS: &str = "8466981527251541242203179171633473083742941180788729381981262684729188096456963166727892697175904431";
    let terms = [[2, 3], [5, -3], [-7, 0]];
    let orders = [
        [0, 1, 2],
        [1, 0, 2],
        [1, 2, 0],
        [2, 1, 0],
        [2, 0, 1],
        [0, 2, 1],
    ];
    for bits in [64, 255, 300] {
        let exact = (DIGITS.parse::<Integer>().unwrap() << bits) / Integer::from(10).pow(100);
        let logarithms = on_field(&[1, 0, 1], |table, _, context| {
            let logarithms = Logarithms::new(table.field, bits, context).unwrap();
            terms.map(|term| logarithms.of(&term, 0).unwrap())
        });
        // The place may be either of i and -i.
        let orientation = if logarithms[0].im > 0 { 1 } else { -1 };
        for (order, sign) in orders.into_iter().zip([1, -1].into_iter().cycle()) {
            let value = Dilogarithm::new(bits).of_triple(order.map(|k| &logarithms[k]));
            let error = value.unwrap() * Integer::from(sign * orientation) - &exact;
            assert!(error.abs() < 64, "{bits} bits, {order:?}");
            let complex = |[re, im]: [i64; 2]| (Complex64::new(re as f64, im as f64), 0.0);
            let (value, bound) = float_dilogarithm(order.map(|k| complex(terms[k])));
            assert!(
                (value * f64::from(sign) - unscaled(&exact, bits)).abs() < bound && bound < 1e-13
            );
        }
    }
}

#[test]
fn w_2_counts_the_cosines_in_the_field() {
    let cases: [(&[i32], u64); 8] = [
        (&[0, 1], 24),
        (&[2, 0, 1], 24),
        (&[-2, 0, 1], 48),
        (&[-5, 0, 1], 120),
        (&[-1, -3, 0, 1], 72),
        (&[-1, -2, 1, 1], 168),
        (&[9, 0, -14, 0, 1], 240),
        (&[1, 0, 0, 0, 0, 0, 0, 0, 1], 96),
    ];
    for (f, expected) in cases {
        let found = on_field(f, |table, _, context| {
            super::analytic::w_2::w_2(table, context)
        });
        assert_eq!(found, Ok(expected), "{f:?}");
    }
}

/// For a totally real field the covolume is w_2 |zeta(-1)|, here from PARI/GP's `lfun`.
#[test]
fn the_euler_product_brackets_the_zeta_value() {
    let cases: [(&[i32], f64); 3] = [
        (&[0, 1], 2.0),
        (&[-194, 0, 1], 2008.0),
        (&[28, -21, 0, 1], 2144.0),
    ];
    for (f, order) in cases {
        let bounds = on_field(f, |table, _, context| {
            let w_2 = super::analytic::w_2::w_2(table, context)?;
            predicted_covolume(table, w_2, context)
        });
        let bounds = bounds.unwrap();
        assert!(bounds.low < order && order < bounds.high && bounds.high < 1.002 * bounds.low);
    }
}

/// Random combinations of the rows of a triangular matrix, which span its lattice.
#[test]
fn euclid_and_the_modular_method_find_the_same_lattice_and_true_kernels() {
    let options = Options::default();
    let context = &mut Context::new(&options);
    let rng = &mut fastrand::Rng::with_seed(1);
    let diagonal = [2, 1, 12, 1, 1, 233, 4, 1];
    let entry = |i: usize, j: usize, rng: &mut fastrand::Rng| match i.cmp(&j) {
        std::cmp::Ordering::Equal => diagonal[i],
        order => i64::from(order.is_gt()) * rng.i64(-9..=9),
    };
    let basis: Vec<Vec<i64>> = (0..8)
        .map(|i| (0..8).map(|j| entry(i, j, rng)).collect())
        .collect();
    let combination = |_| {
        let weights = [(); 8].map(|()| rng.i64(-9..=9));
        let column = |j: usize| basis.iter().zip(weights).map(|(row, w)| w * row[j]).sum();
        (0..8).map(column).collect()
    };
    let rows: Vec<Vec<i64>> = (0..60).map(combination).collect();
    for modular_columns in [0, 5, 8] {
        let row = |(row, n): (&Vec<i64>, u32)| Row::new(Tracked::new(n, rng), row.clone());
        let mut echelon = Echelon::new(rows.iter().zip(0..).map(row).collect(), 8);
        let trace = &mut Trace::new(rows.len());
        let outcome = echelon.eliminate(&|columns, _| columns == modular_columns, trace, context);
        let mut found: Vec<Int> = Vec::new();
        if outcome.unwrap() == Outcome::Unfinished {
            let block = Block::new(&mut echelon, (0, &Natural::from(6u32)), trace, context)
                .unwrap()
                .unwrap();
            found.extend(block.pivots.iter().flat_map(|row| row.last().cloned()));
            echelon.kernel.extend(block.kernel);
        }
        assert_eq!(found.len(), modular_columns);
        let later = echelon
            .pivots
            .iter()
            .rev()
            .flat_map(|row| row.entries.last());
        found.extend(later.map(|entry| Int::Small(entry.abs())));
        assert_eq!(found, diagonal.map(Int::Small));
        assert!(echelon.kernel.len() >= 20);
        for zero in &echelon.kernel {
            let weights = trace.combination([(zero.number, Int::ONE)]);
            assert!(weights[..rows.len()].iter().any(|w| !w.is_zero()));
            for j in 0..8 {
                let terms = weights
                    .iter()
                    .zip(&rows)
                    .map(|(w, row)| w * &Int::Small(row[j]));
                assert!(terms.fold(Int::ZERO, |sum, term| &sum + &term).is_zero());
            }
        }
    }
}

#[test]
fn a_false_relation_is_an_error() {
    on_field(&[-7, 0, 1], |table, invariants, context| {
        let field = table.field;
        let subject = Subject::new(field, invariants, context).unwrap();
        let set = PrimeSet::new(table, 6, context).unwrap();
        let effort = Effort {
            wide: false,
            ideals: 4,
            points: 200,
        };
        let search = Search::new(field, &set, effort, context).unwrap();
        let primes = (&set, set.primes.len());
        let triples: Vec<_> = (0..=primes.1)
            .flat_map(|level| search.select(level, 20))
            .collect();
        let units = SUnits::new(
            &subject,
            primes,
            &search.terms(&triples, &mut context.rng),
            context,
        );
        let units = &mut units.unwrap().unwrap().among(&search.elements);
        let mut triple = triples[triples.len() - 1];
        assert!(Relation::new(&triple, units, context).is_ok());
        triple.terms[0].negated ^= true;
        assert!(matches!(
            Relation::new(&triple, units, context),
            Err(Error::FailedCheck(_))
        ));

        let mut element = search.elements.iter().find(|e| e.norm > 1).unwrap().clone();
        assert!(units.take_apart(&element, context).is_ok());
        element.valuations[0].1 += 1;
        assert!(matches!(
            units.take_apart(&element, context),
            Err(Error::FailedCheck(_))
        ));
    });
}

#[test]
fn s_holds_every_prime_up_to_a_given_norm() {
    on_field(&[1137, -1, 1], |table, invariants, context| {
        let subject = Subject::new(table.field, invariants, context).unwrap();
        let holds = rounds::run(&subject, table, 121, context, |units, _, _| {
            Ok(Some(units.primes.iter().any(|prime| prime.norm() == 121.0)))
        });
        // The discriminant -4547 is no square modulo 11.
        assert_eq!(holds, Ok(true));
    });
}

#[test]
fn each_judge_refutes_a_wrong_pair_of_groups() {
    let verdict = |f: [i32; 3], tame: &[u32], wild: &[u32]| {
        let [tame, wild]: [Vec<Natural>; 2] =
            [tame, wild].map(|g| g.iter().map(|&n| n.into()).collect());
        let result = judge(&f.map(Integer::from), &tame, &wild, &Options::default());
        result
            .err()
            .map(|error| error.to_string())
            .unwrap_or_default()
    };
    assert_eq!(verdict([100, -1, 1], &[2, 12], &[4]), "");
    assert!(verdict([100, -1, 1], &[2, 12], &[8]).contains("index"));
    assert!(verdict([100, -1, 1], &[2, 12], &[2, 2]).contains("Theorem 1"));
    assert!(verdict([100, -1, 1], &[24], &[4]).contains("Tate's formula"));
    assert!(verdict([100, -1, 1], &[2, 36], &[12]).contains("3-ranks"));
    assert!(verdict([-194, 0, 1], &[2, 2, 10], &[10]).contains("Birch-Tate"));
}

/// The groups are those of `fixtures/kernels.jsonl`. The harness has the whole file.
#[test]
fn fields_with_class_groups_units_and_roots_of_unity() {
    let cases: [(&[i32], &[u32], &[u32]); 4] = [
        (&[1137, -1, 1], &[233], &[233]),
        (&[-131, 0, 1], &[2, 558], &[279]),
        (&[14, 0, 0, 0, 1], &[4], &[4]),
        (&[1, 0, -1, 0, 1, 0, -1, 0, 1], &[5], &[]),
    ];
    for (f, tame, wild) in cases {
        let f: Vec<Integer> = f.iter().map(|&c| c.into()).collect();
        let found = super::kernels(
            &f,
            Request {
                generators: true,
                ..Request::default()
            },
            &Options::default(),
        )
        .unwrap();
        assert_eq!(found.tame.group, tame);
        assert_eq!(found.wild.group, wild);
        assert_eq!(found.tame.generators.len(), tame.len());
    }
}

/// No presentation is accepted here, so each run must end at a limit.
#[test]
fn each_limit_is_reached_soon_and_names_its_cause() {
    let cause = |f: [i64; 3], least_norm: u64| {
        let options = Options {
            quick_symbols: true,
            ..Options::default()
        };
        let run = |table: &mut PrimeTable, invariants: &Invariants, context: &mut Context| {
            let subject = Subject::new(table.field, invariants, context)?;
            rounds::run(&subject, table, least_norm, context, |_, _, _| {
                Ok(None::<()>)
            })
        };
        with_field(&f.map(Integer::from), &options, run)
            .unwrap_err()
            .to_string()
    };
    assert!(cause([2, -1, 1], 0).contains("no set S with few enough symbols"));
    assert!(cause([2, -1, 1], 1000).contains("more than 128 prime ideals"));
    assert!(cause([2_500_000_005, -1, 1], 0).contains("would pass its limit"));
}
