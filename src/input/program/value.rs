//! What a name may be bound to.

use super::recipe::Recipe;
use crate::error::Error;
use crate::input::expression::{Expanded, Formula, Shape, Variable};
use crate::input::refusal::{explained, no_field, unread};
use crate::polynomial::Polynomial;
use logclass_fast::named::{Terms, Tower, Work};
use std::sync::Arc;

#[derive(Clone)]
pub(super) struct Value {
    pub(super) kind: Kind,
    /// The row that stands for it already.
    pub(super) row: Option<usize>,
}

#[derive(Clone)]
pub(super) enum Kind {
    /// A number, a variable, a polynomial, or an element of a field such as its generator.
    Formula(Formula),
    Field(Arc<Field>),
    /// The polynomials over a field, in a variable.
    Ring(Tower, Arc<str>),
    Integers,
    List(Arc<[Value]>),
    /// What `var` gives: names without a value.
    Symbols,
    /// A list with an item that was not understood.
    Unknown,
}

impl Value {
    /// A list has at most two levels.
    pub(super) fn list(items: Vec<Self>) -> Result<Self, Error> {
        let is_list = |value: &Self| matches!(value.kind, Kind::List(_));
        let is_deep =
            |item: &Self| matches!(&item.kind, Kind::List(inner) if inner.iter().any(is_list));
        match items.iter().any(is_deep) {
            true => Err(unread(
                1,
                "a list of more than two levels is not understood",
            )),
            false => Ok(Kind::List(items.into()).into()),
        }
    }

    pub(super) fn in_row(self, row: Option<usize>) -> Self {
        Self { row, ..self }
    }

    pub(super) fn is_constant(&self) -> bool {
        matches!(&self.kind, Kind::Formula(formula) if formula.variables().is_empty())
    }

    /// Whether it is a polynomial in some variable, or one of which only the field is known.
    pub(super) fn is_polynomial(&self) -> bool {
        match &self.kind {
            Kind::Formula(formula) => !formula.variables().is_empty(),
            Kind::Field(field) => field.is_polynomial,
            _ => false,
        }
    }

    /// The number or the polynomial that it is, at this position.
    pub(super) fn formula(&self, at: usize) -> Result<Formula, Error> {
        match &self.kind {
            Kind::Formula(formula) => Ok(formula.clone()),
            Kind::Field(field) if field.is_polynomial => {
                field.definition.clone().ok_or_else(unknown_generator)
            }
            _ => Err(unread(at, "expected a number or a polynomial")),
        }
    }
}

impl From<Kind> for Value {
    fn from(kind: Kind) -> Self {
        Self { kind, row: None }
    }
}

impl From<Formula> for Value {
    fn from(formula: Formula) -> Self {
        Kind::Formula(formula).into()
    }
}

impl From<Field> for Value {
    fn from(field: Field) -> Self {
        Kind::Field(Arc::new(field)).into()
    }
}

/// A number field, or a polynomial of which only the field is known, as of `polredabs(f)`.
///
/// Where a system chooses the generator by rules of its own, we know the field and not the
/// generator. Such a field may be a base, but nothing may be said in its generator.
#[derive(Clone)]
pub(super) struct Field {
    /// The field over Q.
    pub(super) recipe: Arc<Recipe>,
    /// The field as it was built, if that is known.
    pub(super) tower: Option<Tower>,
    /// The generators that an assignment may name, as elements of the tower.
    pub(super) generators: Vec<Terms>,
    /// The height of the field that it is an extension of, if that is known.
    pub(super) base: Option<usize>,
    /// The polynomial of the first generator over the base.
    pub(super) definition: Option<Formula>,
    /// The variable of that polynomial, by which GP knows the generator.
    pub(super) variable: Option<Arc<str>>,
    /// The system has made a polynomial of it, and not yet a field.
    pub(super) is_polynomial: bool,
    /// The call gives the generator as its second value, as Oscar's constructors do.
    pub(super) is_paired: bool,
}

impl Field {
    /// A field over Q whose generator is not known.
    pub(super) fn new(recipe: impl Into<Arc<Recipe>>) -> Self {
        Self {
            recipe: recipe.into(),
            tower: None,
            generators: Vec::new(),
            base: Some(0),
            definition: None,
            variable: None,
            is_polynomial: false,
            is_paired: false,
        }
    }

    pub(super) fn rationals() -> Self {
        Self {
            tower: Some(Tower::default()),
            ..Self::new(Recipe::Generators(Vec::new()))
        }
    }

    /// As a constructor gives it, which in Oscar is together with its generator.
    pub(super) fn paired(mut self) -> Self {
        (self.is_polynomial, self.is_paired) = (false, true);
        self
    }

    /// As a polynomial, or as the field that a system has made of that.
    pub(super) fn as_polynomial(&self, is_polynomial: bool) -> Self {
        let mut field = self.clone();
        field.is_polynomial = is_polynomial;
        field
    }

    pub(super) fn is_rationals(&self) -> bool {
        (self.tower.as_ref()).is_some_and(|tower| tower.height() == 0)
    }

    /// The field of a root of a polynomial. The recipe is for where we have a better polynomial.
    pub(super) fn of_root(
        polynomial: &Expanded,
        recipe: Option<Recipe>,
        work: &mut Work,
    ) -> Result<Self, Error> {
        let Expanded { base, terms, .. } = polynomial;
        let tower = base.extended(terms, work).map_err(explained)?;
        let recipe = match recipe {
            Some(recipe) => recipe,
            None if base.dimension() > 1 => Recipe::Tower(tower.clone()),
            None => Recipe::Polynomial(Polynomial::from_coefficients(terms.clone())?),
        };
        Ok(Self {
            generators: vec![tower.generator(base.height())],
            tower: Some(tower),
            base: Some(base.height()),
            definition: Some(polynomial.formula()?),
            variable: (polynomial.variable.as_ref()).map(|variable| variable.name.clone()),
            ..Self::new(recipe)
        })
    }

    /// The same field over Q, with a generator of the system's choice.
    pub(super) fn with_other_generator(&self) -> Self {
        Self {
            variable: self.variable.clone(),
            is_polynomial: self.is_polynomial,
            ..Self::new(self.recipe.clone())
        }
    }

    /// The tower in which its elements and its extensions are computed.
    pub(super) fn tower(&self, work: &mut Work) -> Result<Tower, Error> {
        if let Some(tower) = &self.tower {
            return Ok(tower.clone());
        }
        let terms = self.recipe.polynomial(work)?.coefficients();
        Tower::default().extended(&terms, work).map_err(explained)
    }

    pub(super) fn generator(&self, index: usize) -> Result<Formula, Error> {
        match (&self.tower, self.generators.get(index)) {
            (Some(tower), Some(terms)) => Formula::over(tower, Shape::Constant(terms.clone())),
            _ => Err(unknown_generator()),
        }
    }
}

pub(super) fn ring_variable(base: &Tower, name: &str) -> Result<Formula, Error> {
    let (name, position) = (name.into(), None);
    Formula::over(base, Shape::Variable(Variable { name, position }))
}

pub(super) fn unknown_generator() -> Error {
    no_field(
        "the statement depends on a generator or a polynomial that the system chooses for a field \
         by its own rules; define that field by the polynomial that the system prints",
    )
}
