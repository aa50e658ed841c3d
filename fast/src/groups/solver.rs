//! Finds every group of the report, at the precisions that a strategy chooses.

use super::generators::generators;
use super::layout::Layout;
use super::narrow::narrow_class_group;
use super::presentation::Presentation;
use super::rows::Rows;
use super::thinning::thin;
use super::torsion::torsion;
use super::{Setting, group_of};
use crate::arithmetic::ring::{Ring, with_adic_ring};
use crate::context::Context;
use crate::local::{LocalRelations, usable_digits, word_capacity, working_digits};
use crate::precision::{self, Problem, Rounds, SmithTask};
use crate::{DyadicInvariants, Error, Generators, Group, Place, Stage};
use malachite::Natural;
use malachite::base::num::basic::traits::Zero;

/// The l-adic part of the report.
pub(crate) struct Groups {
    /// Sorted.
    pub(crate) places: Vec<Place>,
    pub(crate) s_class_group: Group,
    pub(crate) log_class_group: Group,
    pub(crate) above_ell: Group,
    pub(crate) dyadic: Option<DyadicInvariants>,
    pub(crate) narrow_class_group: Option<Group>,
    pub(crate) torsion_group: Option<Group>,
    pub(crate) generators: Option<Generators>,
    pub(crate) unsplit_layer: u32,
    pub(crate) rounds: Rounds,
    pub(crate) digits_needed: u32,
}

struct GroupProblem<'a> {
    ell: u64,
    setting: Setting<'a>,
    layout: Layout,
    norms: LocalRelations<'a>,
    /// The digits that are lost between a logarithm and an entry of a matrix.
    guard: u32,
    /// In the order of [`Presentation::ALL`].
    tasks: [SmithTask; 5],
}

impl Groups {
    pub(crate) fn new(
        setting: Setting,
        norms: LocalRelations,
        context: &mut Context,
    ) -> Result<Self, Error> {
        let (ell, s_class_exponents) = (context.ell, &setting.classes.s_class_exponents);
        let layout = Layout::new(ell, &setting);
        let degree_loss = setting
            .places
            .iter()
            .map(|place| place.degree_valuation)
            .max()
            .unwrap_or(0);
        let matrix_loss = s_class_exponents
            .last()
            .copied()
            .unwrap_or(0)
            .max((ell == 2).into());
        let guard = norms.loss() + degree_loss + matrix_loss;
        let mut problem = GroupProblem {
            ell,
            setting,
            layout,
            norms,
            guard,
            tasks: Default::default(),
        };
        let rounds = precision::solve(&mut problem, context)?;
        let largest = problem
            .tasks
            .iter()
            .filter_map(|task| task.exponents()?.last())
            .max();
        let primitive = &problem.layout.generators[problem.layout.primitive];
        let mut groups = Self {
            digits_needed: largest.map_or(1, |largest| largest + 1),
            s_class_group: group_of(ell, s_class_exponents),
            log_class_group: problem.group(Presentation::Logarithmic),
            above_ell: problem.group(Presentation::AboveEll),
            dyadic: (problem.setting.wild_kernel_index.take())
                .map(|index| problem.dyadic_invariants(index)),
            narrow_class_group: None,
            torsion_group: None,
            generators: None,
            // The place p splits into deg p / deg b places in the whole extension, for a primitive b.
            unsplit_layer: degree_loss - primitive.degree_valuation,
            places: Vec::new(),
            rounds,
        };
        groups.add_extras(&problem.setting, &mut problem.norms, guard, context)?;
        groups.places = problem.setting.places;
        groups.places.sort_unstable();
        Ok(groups)
    }

    /// Adds what the options ask for beside these groups.
    fn add_extras(
        &mut self,
        setting: &Setting,
        local: &mut LocalRelations,
        guard: u32,
        context: &mut Context,
    ) -> Result<(), Error> {
        if context.options.narrow {
            self.narrow_class_group = Some(narrow_class_group(setting, context)?);
        }
        if context.options.generators {
            // A factor Z_2 may be spanned by twice a place, which one digit would not tell from 0.
            let precision = (
                self.digits_needed.max(1 + u32::from(context.ell == 2)),
                guard,
            );
            self.generators = Some(generators(setting, local, self, precision, context)?);
        }
        if context.options.torsion {
            let found = torsion(setting, local, context)?;
            self.digits_needed = self.digits_needed.max(found.digits_needed);
            self.rounds.digits = self.rounds.digits.max(found.rounds.digits);
            self.torsion_group = Some(found.group);
        }
        Ok(())
    }
}

impl GroupProblem<'_> {
    fn attempt_in<R: Ring>(
        &mut self,
        ring: &R,
        digits: u32,
        context: &mut Context,
    ) -> Result<bool, Error> {
        debug_assert!(usable_digits(self.ell, ring.digits()) >= digits + self.guard);
        let mut rows = Rows::new(ring, &self.setting, &self.layout, &mut self.norms, context)?;
        context.enter(Stage::SmithForm)?;
        thin(
            ring,
            &self.layout,
            self.layout.above_ell,
            &mut rows,
            context,
        )?;
        let mut solved = true;
        for (presentation, task) in Presentation::ALL.into_iter().zip(&mut self.tasks) {
            if presentation.stand_in(self.ell, &self.layout) == Some(presentation)
                && task.exponents().is_none()
            {
                let matrix = presentation.matrix(ring, &self.layout, &rows, context)?;
                let rank = matrix.columns();
                task.attempt(ring, matrix, rank, digits, context)?;
                solved &= task.exponents().is_some();
            }
        }
        Ok(solved)
    }

    fn group(&self, presentation: Presentation) -> Group {
        let task = presentation
            .stand_in(self.ell, &self.layout)
            .map(|presentation| &self.tasks[presentation as usize]);
        group_of(
            self.ell,
            task.and_then(SmithTask::exponents).unwrap_or_default(),
        )
    }

    fn dyadic_invariants(&self, wild_kernel_index: Natural) -> DyadicInvariants {
        let layout = &self.layout;
        let narrow_log_class_group = self.group(Presentation::Narrow);
        let positive_class_group_degree_zero = self.group(Presentation::PositiveDegreeZero);
        // Theorem 1. In case (i) the narrow group is the ordinary one.
        let (positive_class_group, rank) = if layout.has_exceptional_place() {
            let group = self.group(Presentation::Positive);
            let rank = group.len();
            (group, rank)
        } else {
            (
                positive_class_group_degree_zero
                    .iter()
                    .cloned()
                    .chain([Natural::ZERO])
                    .collect(),
                narrow_log_class_group.len(),
            )
        };
        DyadicInvariants {
            // i is outside F^c exactly when some idele of degree 0 has sign -1.
            exceptional: layout.logarithmic_signs != 0
                || !layout.negative_in_degree_zero().is_empty(),
            primitive: layout.is_primitive(),
            narrow_log_class_group,
            positive_class_group,
            positive_class_group_degree_zero,
            wild_kernel_index,
            wild_kernel_2_rank: rank as u32,
        }
    }
}

impl Problem for GroupProblem<'_> {
    fn word_digits(&self) -> u32 {
        // One digit serves about all but one field in l.
        let least = if self.ell < 1 << 16 { 2 } else { 1 };
        usable_digits(self.ell, word_capacity(self.ell))
            .saturating_sub(self.guard)
            .max(least)
    }

    fn forget(&mut self) {
        self.norms.forget();
        self.tasks = Default::default();
    }

    fn attempt(&mut self, digits: u32, context: &mut Context) -> Result<bool, Error> {
        context.enter(Stage::LocalData)?;
        with_adic_ring!(
            self.ell,
            working_digits(self.ell, digits + self.guard),
            |ring| self.attempt_in(ring, digits, context)
        )
    }
}
