//! The rank test must fail on relations that hide a p-th power.

use super::*;
use crate::Options;
use crate::arithmetic::Matrix;
use crate::arithmetic::ring::Ring;
use crate::check::{QuadraticIdeal, QuadraticUnits, Relations};
use crate::class_group::reduction::Step;
use crate::linear::modular_minors::Minors;
use crate::s_units::{Fraction, Residues};
use std::ops::Range;

/// In Q(sqrt 2), the elements z + sqrt 2 for these z. The first two have valuation 1 above 2, and the
/// last is a unit.
struct Elements(QuadraticUnits, [i64; 3]);

impl Elements {
    fn new(list: [i64; 3]) -> Self {
        let mut units = QuadraticUnits::new(Int::Small(8), 3);
        let field = WordRing::field(2);
        units.add_ideal(QuadraticIdeal { field, root: 0 }).unwrap();
        for (z, entries) in list.into_iter().zip([&[(0, 1)][..], &[(0, 1)], &[]]) {
            units.push(units.check(Int::Small(z), entries).unwrap());
        }
        Self(units, list)
    }
}

impl RelationSource for Elements {
    fn collect(&mut self, _: usize, _: &mut Context) -> Result<bool, Error> {
        Ok(false)
    }
    fn relations(&self) -> &Relations {
        self.0.relations()
    }
    fn columns(&self, _: u64) -> (usize, Range<usize>) {
        (1, 0..1)
    }
    fn log_discriminant(&self) -> f64 {
        8f64.ln()
    }
    fn unit_rank(&self) -> usize {
        1
    }
    fn roots_of_unity(&self) -> u64 {
        2
    }
    fn polynomial(&self) -> Vec<Int> {
        self.0.polynomial().into()
    }
    fn fraction(&self, index: usize) -> Fraction {
        Fraction {
            numerator: vec![Int::Small(self.1[index]), Int::ONE],
            denominator: Int::ONE,
        }
    }
    fn residues(&self, field: &WordRing, rng: &mut fastrand::Rng) -> Vec<Residues> {
        let f = crate::arithmetic::poly::reduce(field, &self.polynomial());
        let residues = |root: &u64| Residues {
            numerators: self
                .1
                .iter()
                .map(|&z| field.add(&field.small(z), root))
                .collect(),
            denominators: Vec::new(),
        };
        crate::arithmetic::poly_factor::roots(field, &f, rng)
            .iter()
            .map(residues)
            .collect()
    }
}

/// The class number is 1, so a presentation of Z/p must be refused: its first row is a p-th power,
/// or that times a unit.
#[test]
fn a_spurious_factor_of_the_class_number_is_never_proved() {
    let options = Options::default();
    for p in [3, 1009, (1 << 28) - 57, (1 << 28) + 3, (1 << 61) - 1] {
        let reduction = Reduction {
            steps: vec![Step {
                target: 0,
                source: 1,
                factor: p - 1,
            }],
            rows: vec![0, 2],
            columns: [0].into_iter().collect(),
            kept: 0,
            matrix: Matrix::from_fn(2, 1, |i, _| [p, 0][i]),
        };
        for (list, round) in [([0, 0, 1], 0), ([2, 0, 1], 1), ([2, 0, 1], FALLBACK_ROUND)] {
            let context = &mut Context::new(&options);
            let rank = proved_rank(
                &Elements::new(list),
                &reduction,
                &Int::Small(p),
                round,
                context,
            );
            assert_eq!(rank, Ok(None), "p = {p}");
            if p >= LAZY_MODULUS as i64 {
                let minors = Minors::new(&reduction.matrix, context).unwrap().unwrap();
                let (elements, p) = (Elements::new(list), Int::Small(p));
                assert!(minors.kernel_modulo(&p, 2, context).unwrap().is_some());
                assert_eq!(
                    divides_class_number(&elements, &reduction, &minors, &p, context),
                    Ok(false)
                );
            }
        }
    }
}

/// Modulo 3 the relations miss only a character on the columns 7 and 9, where they have determinant 3.
#[test]
fn the_suspects_are_the_columns_of_a_missing_relation() {
    let mut matrix = crate::arithmetic::Matrix::diagonal(40, 0, &1);
    (
        matrix[(7, 7)],
        matrix[(7, 9)],
        matrix[(9, 7)],
        matrix[(9, 9)],
    ) = (2, 1, 1, 2);
    let mut reduction = Reduction::default();
    (reduction.matrix, reduction.columns) = (matrix, (100..140).collect());
    assert_eq!(super::suspects(&reduction, &Int::Small(3)), [107, 109]);
    assert!(super::suspects(&reduction, &Int::Small(5)).is_empty());
}
