//! Generators of the logarithmic and the positive groups.
//!
//! A presentation leaves out one coefficient, which the degree determines, and one sign, which
//! positivity determines. They are put back here.

use super::basis::{Embedded, Vector, balanced, exponent};
use super::{Classes, Site, Terms};
use crate::arithmetic::ring::{Ring, with_adic_ring};
use crate::arithmetic::{Int, Matrix};
use crate::context::Context;
use crate::groups::layout::{Layout, Signs};
use crate::groups::presentation::{Presentation, bits};
use crate::groups::rows::Rows;
use crate::groups::thinning::thin;
use crate::groups::{Groups, Setting};
use crate::local::{LocalRelations, Logarithm, working_digits};
use crate::{Error, Group};
use malachite::base::num::arithmetic::traits::{Parity, Pow};
use malachite::base::num::basic::traits::Zero;
use malachite::{Integer, Natural};

/// The generators of each of [`Presentation::ALL`], to `digits` digits. A matrix loses `guard` digits,
/// and the first `kept` places of the setting are those to use if they serve.
pub(super) fn generators(
    (setting, kept): (&Setting, usize),
    local: &mut LocalRelations,
    groups: &Groups,
    (digits, guard): (u32, u32),
    context: &Context,
) -> Result<[Classes; 5], Error> {
    let (ell, layout) = (context.ell, &Layout::new(context.ell, setting));
    let mut all: [Classes; 5] = Default::default();
    with_adic_ring!(ell, working_digits(ell, digits + guard), |ring| {
        let mut rows = Rows::new(ring, setting, layout, local, context)?;
        thin(ring, layout, kept, &mut rows, context)?;
        for (presentation, classes) in Presentation::ALL.into_iter().zip(&mut all) {
            let orders = finite_orders(groups, presentation);
            let Some(presentation) = presentation.stand_in(ell, layout) else {
                continue;
            };
            let matrix = presentation.matrix(ring, layout, &rows, context)?;
            let lift = Lift {
                presentation,
                setting,
                layout,
                columns: presentation.columns(layout, &rows.generators).to_vec(),
                ratios: ratios(ring, setting, presentation.base(layout), &rows, context)?,
                modulus: Natural::from(ell).pow(digits.into()),
            };
            *classes = lift.generators(&matrix.map(|entry| ring.lift(entry)), orders, context)?;
        }
    });
    if ell == 2 && !layout.has_exceptional_place() {
        let finite = all[Presentation::PositiveDegreeZero as usize]
            .iter()
            .cloned();
        let free = terms(setting, layout, least_positive_divisor(layout), Some(0));
        all[Presentation::Positive as usize] = finite.chain([free]).collect();
    }
    Ok(all)
}

/// The orders of the finite factors.
fn finite_orders(groups: &Groups, presentation: Presentation) -> &[Natural] {
    static TRIVIAL: Group = Group::new();
    let orders = match (presentation, &groups.dyadic) {
        (Presentation::Logarithmic, _) => &groups.log_class_group,
        (Presentation::AboveEll, _) => &groups.above_ell,
        (Presentation::Narrow, Some(dyadic)) => &dyadic.narrow_log_class_group,
        (Presentation::Positive, Some(dyadic)) => &dyadic.positive_class_group,
        (Presentation::PositiveDegreeZero, Some(dyadic)) => {
            &dyadic.positive_class_group_degree_zero
        }
        (_, None) => &TRIVIAL,
    };
    orders.strip_suffix(&[Natural::ZERO]).unwrap_or(orders)
}

/// For each place of the layout that is still needed, its degree over that of `base`, if that is an
/// integer. Without a base there are none.
fn ratios<R: Ring>(
    ring: &R,
    setting: &Setting,
    base: Option<usize>,
    rows: &Rows<R::Element>,
    context: &Context,
) -> Result<Vector, Error> {
    let Some(base) = base else {
        return Ok(Vector::new());
    };
    let logarithm = Logarithm::new(ring, context.ell);
    let degree = |j: usize| match setting.places.get(j) {
        Some(place) => Ok(ring.pow(&ring.reduce(&ring.prime()), place.degree_valuation.into())),
        None => {
            let (prime, degree) = setting.others[j - setting.places.len()];
            let value = logarithm.of(&ring.small(prime as i64), context)?;
            Ok::<_, Error>(ring.mul(&value, &ring.small(degree.into())))
        }
    };
    let least = degree(base)?;
    let shift = ring.valuation(&least);
    let inverse = (ring.inverse(&ring.shift_down(&least, shift)))
        .ok_or(Error::FailedCheck("a place of least degree has degree 0"))?;
    let mut ratios = vec![Integer::ZERO; rows.divisors.columns()];
    for &j in &rows.generators {
        let ratio = ring.mul(&ring.shift_down(&degree(j)?, shift), &inverse);
        ratios[j] = ring.lift(&ratio).integer().into_owned();
    }
    Ok(ratios)
}

/// How the columns of one presentation stand for divisors with signs.
struct Lift<'a> {
    presentation: Presentation,
    setting: &'a Setting<'a>,
    layout: &'a Layout,
    /// The places of the layout that have a column. The signs follow them.
    columns: Vec<usize>,
    ratios: Vector,
    modulus: Natural,
}

impl Lift<'_> {
    fn generators(
        &self,
        relations: &Matrix<Int>,
        orders: &[Natural],
        context: &Context,
    ) -> Result<Classes, Error> {
        let mut group = Embedded::new(exponent(orders), relations.columns());
        group.add_part(&context.ell.into(), relations, context)?;
        let size = |&j: &usize| match self.setting.places.get(j) {
            Some(place) => (context.ell as f64).powi(place.residue_degree as i32),
            None => self.setting.ideals.norm(column(self.setting, j)),
        };
        let mut sizes: Vec<f64> = self.columns.iter().map(size).collect();
        // A sign alone is shorter than any place.
        sizes.resize(relations.columns(), 1.0);
        let basis = group.basis(orders, &sizes)?;
        Ok(basis.iter().map(|vector| self.class(vector)).collect())
    }

    fn class(&self, vector: &[Integer]) -> Terms {
        let (layout, presentation) = (self.layout, self.presentation);
        let mut divisor = vec![Integer::ZERO; layout.generators.len()];
        for (&j, coefficient) in self.columns.iter().zip(vector) {
            divisor[j] = coefficient.clone();
        }
        if presentation == Presentation::PositiveDegreeZero && layout.logarithmic_signs == 0 {
            // The columns of the negative places g, h, ... stand for 2 g, h - g, ...
            let negative = layout.negative_in_degree_zero();
            let mut negative = self.columns.iter().filter(|j| negative.contains(j));
            if let Some(&first) = negative.next() {
                let others: Integer = negative.map(|&j| &divisor[j]).sum();
                divisor[first] = (&divisor[first] << 1u32) - others;
            }
        }
        if let Some(base) = presentation.base(layout) {
            let degree: Integer = divisor.iter().zip(&self.ratios).map(|(a, b)| a * b).sum();
            divisor[base] = balanced(&-degree, &self.modulus);
        }
        let chosen = bits(presentation.signs(layout)).into_iter();
        let signs = (chosen.zip(&vector[self.columns.len()..]))
            .map(|(bit, coefficient)| Signs::from(coefficient.odd()) << bit)
            .sum();
        match presentation {
            Presentation::Positive | Presentation::PositiveDegreeZero => {
                terms(self.setting, layout, divisor, Some(signs))
            }
            _ => Terms {
                signs,
                ..terms(self.setting, layout, divisor, None)
            },
        }
    }
}

/// The column in S of a place of the layout that is not above l.
fn column(setting: &Setting, j: usize) -> usize {
    setting.reduction.columns[setting.reduction.kept + j - setting.places.len()]
}

/// A divisor on the places of the layout. With `positive` signs it is taken modulo the exceptional places,
/// and gets the one sign more that makes it positive.
fn terms(setting: &Setting, layout: &Layout, divisor: Vector, positive: Option<Signs>) -> Terms {
    let mut terms = Terms::default();
    let mut negative = positive.unwrap_or(0).count_ones().odd();
    for (j, (coefficient, place)) in divisor.into_iter().zip(&layout.generators).enumerate() {
        negative ^= place.signed && coefficient.odd();
        if j >= layout.above_ell {
            (terms.divisor).push((Site::Column(column(setting, j)), coefficient));
        } else if !(place.exceptional && positive.is_some()) {
            terms.divisor.push((Site::AboveEll(j), coefficient));
        }
    }
    if let Some(signs) = positive {
        let left_out = layout.logarithmic_signs ^ layout.positive_signs();
        terms.signs = if negative { signs | left_out } else { signs };
    }
    terms
}

/// A divisor of least degree among those that some signs make positive. Without an exceptional place, it
/// spans a complement Z_2 of the positive classes of degree 0.
fn least_positive_divisor(layout: &Layout) -> Vector {
    let (mut divisor, base) = (
        vec![Integer::ZERO; layout.generators.len()],
        layout.primitive,
    );
    if layout.logarithmic_signs != 0 || !layout.generators[base].signed {
        divisor[base] = 1.into();
    } else if let Some(&other) = layout.negative_in_degree_zero().first() {
        // The other is primitive and positive, or else of larger degree and negative.
        divisor[other] = 1.into();
        divisor[base] = u32::from(layout.generators[other].signed).into();
    } else {
        divisor[base] = 2.into();
    }
    divisor
}
