//! Conjugates of finds, which are relations and witnesses for nothing. They are checked like any other.

use super::factoring::Find;
use super::{FactorBase, automorphisms};
use crate::arithmetic::Matrix;
use crate::context::Context;
use crate::order::Field;
use crate::primes::{PrimeIdeal, PrimeTable};
use crate::{Error, linear, parallel};
use smallvec::{SmallVec, smallvec};

/// Conjugates have the same squared length, to within this share, unless their coordinates wrapped.
const LENGTH_TOLERANCE: f64 = 1e-6;

/// A group of automorphisms, with its action on S. The default is the trivial group.
#[derive(Default)]
pub(super) struct Symmetry {
    /// Row a of a generator is the image of w_a.
    generators: Vec<Matrix<i64>>,
    /// Element k + 1 of the group is an earlier one followed by a generator. Element 0 is the identity.
    steps: Vec<(usize, usize)>,
    /// For each generator, the image of each column if that is in S.
    columns: Vec<Vec<Option<u32>>>,
}

impl Symmetry {
    pub(super) fn new(
        field: &Field,
        table: &PrimeTable,
        context: &mut Context,
    ) -> Result<Self, Error> {
        let group = automorphisms::find(field, table, context)?;
        Ok(Self {
            generators: group.generators,
            steps: group.steps,
            columns: Vec::new(),
        })
    }

    pub(super) fn order(&self) -> usize {
        self.steps.len() + 1
    }

    /// Works out the action on S, which has grown.
    pub(super) fn follow(&mut self, base: &FactorBase, context: &Context) -> Result<(), Error> {
        if self
            .columns
            .first()
            .is_some_and(|columns| columns.len() == base.len())
        {
            return Ok(());
        }
        let long = self.order() >= parallel::HIGH_DEGREE;
        self.columns = parallel::each(self.generators.len(), long, context, &|number, context| {
            let (generator, mut images) = (&self.generators[number], vec![None; base.len()]);
            for columns in base.primes.iter().map(|prime| &prime.columns) {
                context.check()?;
                for &image in columns {
                    let form = pull_back(&base.ideals[image as usize], generator);
                    let source = columns
                        .iter()
                        .find(|&&column| vanishes_on(&form, &base.ideals[column as usize]));
                    if let Some(&source) = source {
                        images[source as usize] = Some(image);
                    }
                }
            }
            Ok(images)
        })?;
        Ok(())
    }

    /// The find itself, and then those of its conjugates that can be written over S.
    pub(super) fn orbit(&self, field: &Field, find: Find) -> Vec<Find> {
        let mut orbit = vec![Some(find)];
        for &(earlier, generator) in &self.steps {
            let conjugate = orbit[earlier]
                .as_ref()
                .and_then(|find| self.conjugate(field, find, generator));
            orbit.push(conjugate);
        }
        orbit.into_iter().flatten().collect()
    }

    fn conjugate(&self, field: &Field, find: &Find, generator: usize) -> Option<Find> {
        let mut conjugate = find.clone();
        for (column, _) in &mut conjugate.entries {
            *column = (*self.columns[generator].get(*column as usize)?)?;
        }
        conjugate.element = automorphisms::apply(&self.generators[generator], &find.element);
        let mut image: SmallVec<[f64; 64]> = smallvec![0.0; field.degree()];
        let length = |image: &[f64]| image.iter().map(|x| x * x).sum::<f64>();
        field.embeddings.image(&find.element, &mut image);
        let before = length(&image);
        let error = field.embeddings.image(&conjugate.element, &mut image);
        field.embeddings.relative_error(&image, error)?;
        conjugate.signs = field.embeddings.signs(&image);
        ((length(&image) - before).abs() < LENGTH_TOLERANCE * before).then_some(conjugate)
    }
}

/// A nonzero form that vanishes on the ideal which the automorphism takes to this one.
fn pull_back(ideal: &PrimeIdeal, automorphism: &Matrix<i64>) -> Vec<u64> {
    let form = &ideal.forms[..automorphism.rows()];
    automorphism
        .iter_rows()
        .map(|image| ideal.field.evaluate(form, image))
        .collect()
}

fn vanishes_on(form: &[u64], ideal: &PrimeIdeal) -> bool {
    let (n, degree) = (form.len(), ideal.degree as usize);
    if degree == 1 {
        return *form == *ideal.forms;
    }
    let mut forms = Matrix::from_fn(degree, n, |i, j| ideal.forms[i * n + j]);
    forms.push_row(form.iter().copied());
    linear::echelon(&ideal.field, &mut forms).len() == degree
}
