//! The torsion T_l of the Galois group of the largest abelian pro-l extension unramified outside l.
//!
//! By class field theory that group is presented on S and the pro-l units above l, with the S-units as
//! relations; the relations generate those over Z_l, since they have passed the rank test at l. Its
//! rank is at least c + 1, so the matrix has at most `columns` - c - 1 elementary divisors. Once that
//! many pivots lie below the precision they are all of them, and Leopoldt's conjecture holds.

use super::{Setting, group_of};
use crate::arithmetic::Matrix;
use crate::arithmetic::ring::{Ring, with_adic_ring};
use crate::context::Context;
use crate::linear::smith::{Elimination, Exponents};
use crate::local::{LocalRelations, LocalUnits, Logarithm, level_loss, series_digits};
use crate::precision::{self, Problem, Rounds};
use crate::{Error, Group, Stage};

/// The bits of the first precision at l = 2, and at an odd l. Most groups are far smaller, and the series
/// then has few terms. Timed by `compare --torsion`.
const FIRST_BITS: [u32; 2] = [8, 4];

/// The group T_l, and what it cost.
pub(super) struct Torsion {
    pub(super) group: Group,
    pub(super) digits_needed: u32,
    pub(super) rounds: Rounds,
}

struct TorsionProblem<'a, 'r> {
    ell: u64,
    setting: &'a Setting<'a>,
    local: &'a mut LocalRelations<'r>,
    exponents: Exponents,
}

pub(super) fn torsion(
    setting: &Setting,
    local: &mut LocalRelations,
    context: &mut Context,
) -> Result<Torsion, Error> {
    let mut problem = TorsionProblem {
        ell: context.ell,
        setting,
        local,
        exponents: Exponents::new(),
    };
    let rounds = precision::solve(&mut problem, context)?;
    Ok(Torsion {
        group: group_of(context.ell, &problem.exponents),
        digits_needed: problem.exponents.last().map_or(1, |largest| largest + 1),
        rounds,
    })
}

impl TorsionProblem<'_, '_> {
    /// The relations of the S-units and of the local generators, on what the elimination over Z has left
    /// of S and on those generators.
    fn matrix<R: Ring>(
        &mut self,
        logarithm: &Logarithm<R>,
        ring: &R,
        loss: u32,
        context: &Context,
    ) -> Result<Matrix<R::Element>, Error> {
        let reduction = self.setting.reduction;
        let images = self.local.images(ring, context)?;
        let groups = (images.iter())
            .map(|images| LocalUnits::new((ring, self.ell), logarithm, images))
            .collect::<Result<Vec<_>, _>>()?;
        let width: usize = groups.iter().map(LocalUnits::generators).sum();
        let mut values = Matrix::filled(self.setting.relations.len(), width, ring.zero());
        let first = reduction.columns.len();
        let mut matrix = Matrix::empty(reduction.rows.len() + width, first + width);
        let (mut start, sources) = (0, reduction.sources(values.rows()));
        for (images, group) in images.iter().zip(&groups) {
            let columns = start..start + group.generators();
            for (i, value) in images
                .values
                .iter_rows()
                .enumerate()
                .filter(|(i, _)| sources[*i])
            {
                context.check()?;
                group.of(value, loss, &mut values.row_mut(i)[columns.clone()])?;
            }
            let zeros = |count| std::iter::repeat_n(ring.zero(), count);
            for relation in group.relations()?.iter_rows() {
                let row = zeros(first + start).chain(relation.iter().cloned());
                matrix.push_row(row.chain(zeros(width - columns.end)));
            }
            start = columns.end;
        }
        for step in reduction.steps.iter().filter(|step| sources[step.target]) {
            let (target, source) = values.row_pair(step.target, step.source);
            ring.add_multiple(target, &ring.small(step.factor), source);
        }
        for (valuations, &row) in reduction.matrix.iter_rows().zip(&reduction.rows) {
            let valuations = valuations.iter().map(|&valuation| ring.small(valuation));
            matrix.push_row(valuations.chain(values.row(row).iter().cloned()));
        }
        Ok(matrix)
    }
}

impl Problem for TorsionProblem<'_, '_> {
    fn word_digits(&self) -> u32 {
        (FIRST_BITS[usize::from(self.ell != 2)] / self.ell.ilog2()).max(1)
    }

    fn forget(&mut self) {}

    fn attempt(&mut self, digits: u32, context: &mut Context) -> Result<bool, Error> {
        context.enter(Stage::LocalData)?;
        let (ell, places) = (self.ell, &self.setting.places);
        let ramifications = places.iter().map(|place| place.ramification_index);
        let guard = ramifications.map(|e| level_loss(ell, e)).max().unwrap_or(0);
        let series = series_digits(ell, digits + guard);
        // The unit u^e / l of a ramified place costs one digit, whatever the relations are.
        let loss = self.local.unit_loss().max(1);
        let degree = places
            .iter()
            .map(|p| p.ramification_index * p.residue_degree);
        let free_rank = (degree.sum::<u32>() as usize - self.setting.real) / 2 + 1;
        with_adic_ring!(ell, series.max(digits + guard + loss), |ring| {
            let matrix = self.matrix(&Logarithm::to(ring, ell, series), ring, loss, context)?;
            context.enter(Stage::SmithForm)?;
            let width = matrix.columns();
            self.exponents = Elimination::timed(ring, matrix, width, digits, context)?.exponents;
            match width - self.exponents.len() {
                rank if rank < free_rank => Err(Error::FailedCheck(
                    "the S-units leave too few Z_l-extensions",
                )),
                rank => Ok(rank == free_rank),
            }
        })
    }
}
