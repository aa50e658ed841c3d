//! The relation matrix of each group. Every one has full column rank if the Gross conjecture holds.
//!
//! A divisor of degree 0 is determined by its coefficients away from a primitive place, so dropping
//! that column presents the classes of degree 0. Likewise a positive divisor is determined without
//! one of its signs.

use super::layout::{Layout, Signs};
use super::rows::Rows;
use crate::Error;
use crate::arithmetic::Matrix;
use crate::arithmetic::ring::Ring;
use crate::context::Context;
use crate::linear::Indices;
use crate::linear::smith::Elimination;

/// A finite group that a Smith form gives.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Presentation {
    /// The logarithmic classes of degree 0.
    Logarithmic,
    /// Those of them that come from the places above l.
    AboveEll,
    /// The narrow classes of degree 0.
    Narrow,
    /// The positive classes, when PE is not empty.
    Positive,
    /// The positive classes of degree 0.
    PositiveDegreeZero,
}

impl Presentation {
    pub(super) const ALL: [Self; 5] = [
        Self::Logarithmic,
        Self::AboveEll,
        Self::Narrow,
        Self::Positive,
        Self::PositiveDegreeZero,
    ];

    /// The presentation to compute in place of this one: itself, another that is known to give the
    /// same group, or none if the group is trivial, infinite or undefined.
    pub(super) fn stand_in(self, ell: u64, layout: &Layout) -> Option<Self> {
        match self {
            Self::Logarithmic => Some(self),
            Self::AboveEll if layout.above_ell == 1 => None,
            Self::AboveEll if layout.above_ell == layout.generators.len() => {
                Some(Self::Logarithmic)
            }
            Self::AboveEll => Some(self),
            _ if ell != 2 => None,
            Self::Narrow if layout.real_signs == 0 => Some(Self::Logarithmic),
            Self::Positive if !layout.has_exceptional_place() => None,
            Self::PositiveDegreeZero if layout.is_primitive() => Some(Self::Positive),
            _ => Some(self),
        }
    }

    /// The generator whose coefficient follows from the others, because the degree is 0.
    pub(super) fn base(self, layout: &Layout) -> Option<usize> {
        match self {
            Self::AboveEll => layout.least_degree(0..layout.above_ell),
            Self::Positive => None,
            _ => Some(layout.primitive),
        }
    }

    /// Those of these generators that have a column.
    pub(super) fn columns(self, layout: &Layout, generators: &[usize]) -> Indices {
        let base = self.base(layout);
        let has_column = |&j: &usize| match self {
            Self::AboveEll if j >= layout.above_ell => false,
            Self::Positive => !layout.generators[j].exceptional,
            _ => Some(j) != base,
        };
        generators.iter().copied().filter(has_column).collect()
    }

    /// The signs that have a column, after those of the generators.
    pub(super) fn signs(self, layout: &Layout) -> Signs {
        match self {
            Self::Logarithmic | Self::AboveEll => 0,
            Self::Narrow => layout.real_signs,
            Self::Positive | Self::PositiveDegreeZero => layout.positive_signs(),
        }
    }

    pub(super) fn matrix<R: Ring>(
        self,
        ring: &R,
        layout: &Layout,
        rows: &Rows<R::Element>,
        context: &Context,
    ) -> Result<Matrix<R::Element>, Error> {
        let columns = self.columns(layout, &rows.generators);
        if self == Self::AboveEll {
            return above_ell(ring, layout, rows, &columns, context);
        }
        let mut matrix = with_signs(ring, rows, &columns, self.signs(layout));
        if self == Self::PositiveDegreeZero {
            if layout.logarithmic_signs == 0 {
                restrict_to_positive(ring, layout, &columns, &mut matrix);
            }
            kill_exceptional(ring, layout, &columns, &mut matrix);
        }
        Ok(matrix)
    }
}

/// The numbers of some signs, increasing.
#[inline]
pub(super) fn bits(mut signs: Signs) -> Indices {
    let mut bits = Indices::new();
    while signs != 0 {
        bits.push(signs.trailing_zeros() as usize);
        signs &= signs - 1;
    }
    bits
}

/// The relations on some generators and some signs, and the relations that give each sign order 2.
fn with_signs<R: Ring>(
    ring: &R,
    rows: &Rows<R::Element>,
    columns: &[usize],
    signs: Signs,
) -> Matrix<R::Element> {
    let bits = bits(signs);
    let width = columns.len() + bits.len();
    let (count, one, two) = (rows.divisors.rows(), ring.one(), ring.small(2));
    let mut matrix = Matrix::filled(count + bits.len(), width, ring.zero());
    for (k, &j) in columns.iter().enumerate() {
        (0..count).for_each(|i| matrix[(i, k)].clone_from(&rows.divisors[(i, j)]));
    }
    for (number, &bit) in bits.iter().enumerate() {
        let (k, values) = (columns.len() + number, [&ring.zero(), &one]);
        for (i, signs) in rows.signs.iter().enumerate() {
            matrix[(i, k)].clone_from(values[(signs >> bit & 1) as usize]);
        }
        matrix[(count + number, k)].clone_from(&two);
    }
    matrix
}

/// Adds the divisors of degree 0 on PE as relations.
fn kill_exceptional<R: Ring>(
    ring: &R,
    layout: &Layout,
    columns: &[usize],
    matrix: &mut Matrix<R::Element>,
) {
    let Some(least) = layout.least_degree(layout.exceptional()) else {
        return;
    };
    for place in layout.exceptional().filter(|&place| place != least) {
        let ratio = 1
            << (layout.generators[place].degree_valuation
                - layout.generators[least].degree_valuation);
        let coefficient = |column: Option<&usize>| match column {
            Some(&j) if j == place => 1,
            Some(&j) if j == least => -ratio,
            _ => 0,
        };
        matrix.push_row((0..matrix.columns()).map(|j| ring.small(coefficient(columns.get(j)))));
    }
}

/// With PLS empty there is no sign to drop, and the positive divisors have index 1 or 2. They have
/// the basis 2 g, h - g and the positive generators, where g is one negative generator and h runs
/// over the others. This costs one digit.
fn restrict_to_positive<R: Ring>(
    ring: &R,
    layout: &Layout,
    columns: &[usize],
    matrix: &mut Matrix<R::Element>,
) {
    let generators = layout.negative_in_degree_zero();
    let negative: Indices = (0..columns.len())
        .filter(|&j| generators.contains(&columns[j]))
        .collect();
    let Some(&first) = negative.first() else {
        return;
    };
    for i in 0..matrix.rows() {
        let sum = negative
            .iter()
            .fold(ring.zero(), |sum, &j| ring.add(&sum, &matrix[(i, j)]));
        matrix[(i, first)] = ring.shift_down(&sum, 1);
    }
}

/// The relations supported above l, on the divisors of degree 0 there. Clearing the other columns
/// costs as many digits as the exponent of Cl' has.
fn above_ell<R: Ring>(
    ring: &R,
    layout: &Layout,
    rows: &Rows<R::Element>,
    places: &[usize],
    context: &Context,
) -> Result<Matrix<R::Element>, Error> {
    let others = rows.generators[layout.above_ell..].iter().copied();
    let width = others.len();
    let columns: Indices = others.chain(places.iter().copied()).collect();
    let cleared = Elimination::timed(
        ring,
        with_signs(ring, rows, &columns, 0),
        width,
        ring.digits(),
        context,
    )?
    .factors;
    let entry = |i: usize, j: usize| cleared[(width + i, width + j)].clone();
    Ok(Matrix::from_fn(
        cleared.rows() - width,
        columns.len() - width,
        entry,
    ))
}
