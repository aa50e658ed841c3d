//! The functions that make a quadratic or a cyclotomic field from numbers.

use super::evaluator::Evaluator;
use super::functions::Call;
use super::recipe::Recipe;
use super::value::{Field, Kind, Value};
use crate::error::Error;
use crate::input::limits;
use crate::input::refusal::{explained, no_field};
use logclass_fast::named::{self, Generator, Number, Terms};
use malachite::base::num::arithmetic::traits::{CheckedSqrt, ModPowerOf2};
use malachite::base::num::basic::traits::{One, Zero};
use malachite::{Integer, Rational};

impl Evaluator {
    /// The generator is the root of the number, but in Magma that of its squarefree part.
    pub(super) fn quadratic_field(&mut self, call: &mut Call) -> Result<Value, Error> {
        call.skip_rationals();
        let radicand = self.rational(call.text()?)?;
        let recipe = quadratic(&radicand)?;
        self.budget.spend(limits::FACTORING_STEPS)?;
        let square = match self.system.is_in_magma {
            true => i64::try_from(&radicand)
                .ok()
                .map(|n| named::squarefree_word(n).into()),
            false => Some(radicand),
        };
        let Some(square) = square else {
            return Ok(Field::new(recipe).into());
        };
        let terms = vec![-square, Rational::ZERO, Rational::ONE];
        let field = self.field_of_terms(terms, "x", Some(recipe))?;
        Ok(field.paired().into())
    }

    pub(super) fn quadpoly(&mut self, call: &mut Call) -> Result<Value, Error> {
        let number = self.rational(call.text()?)?;
        let discriminant = Integer::try_from(&number).ok();
        let Some(discriminant) = discriminant.filter(|n| n.mod_power_of_2(2) < 2u32) else {
            return Err(no_field(format!(
                "{number} is no discriminant, since it is not 0 or 1 modulo 4; for the field of its \
                 square root write Q(sqrt({number}))"
            )));
        };
        let terms = rational(named::quadratic_polynomial(&discriminant));
        let field = self.field_of_terms(terms, call.variable(), Some(quadratic(&number)?))?;
        Ok(field.as_polynomial(true).into())
    }

    /// The generator is zeta, or zeta + 1/zeta for Oscar's real subfield.
    pub(super) fn cyclotomic_field(&mut self, call: &mut Call) -> Result<Value, Error> {
        call.skip_rationals();
        let (order, is_real) = (self.order(call.text()?)?, call.name.contains("real"));
        let terms = match is_real {
            true => named::real_cyclotomic_polynomial(order),
            false => named::cyclotomic_polynomial(order),
        };
        let (terms, recipe) = (
            rational(terms.map_err(explained)?),
            cyclotomic(order, is_real),
        );
        if (is_real && terms.len() == 2) || call.options.iter().any(|(key, _)| *key == "Sparse") {
            return Ok(Field::new(recipe).into());
        }
        let field = self.field_of_terms(terms, "x", Some(recipe))?;
        Ok(field.paired().into())
    }

    pub(super) fn real_subfield(&mut self, call: &mut Call) -> Result<Value, Error> {
        if let Kind::Field(field) = self.argument(call)?.kind
            && let Recipe::Generators(generators) = &*field.recipe
            && let [Generator::Number(Number::RootOfUnity(order))] = generators[..]
        {
            return Ok(Field::new(cyclotomic(order, true)).into());
        }
        Err(no_field(
            "a real subfield is read only for a cyclotomic field; give an element that generates it",
        ))
    }

    pub(super) fn polsubcyclo(&mut self, call: &mut Call) -> Result<Value, Error> {
        let (order, degree) = (self.order(call.text()?)?, self.order(call.text()?)?);
        self.budget.spend(limits::FACTORING_STEPS)?;
        let whole = named::cyclotomic_degree(order);
        if !whole.is_multiple_of(degree) {
            return Err(no_field(format!(
                "Q(zeta_{order}) has degree {whole}, and so no subfield of degree {degree}"
            )));
        }
        let Some(generators) = named::cyclotomic_subfield(order, degree).map_err(explained)? else {
            return Err(no_field(format!(
                "Q(zeta_{order}) has several subfields of degree {degree}; give the polynomial of one"
            )));
        };
        let mut field = Field::new(Recipe::Generators(generators)).as_polynomial(true);
        field.variable = Some(call.variable().into());
        Ok(field.into())
    }
}

fn rational(coefficients: Vec<Integer>) -> Terms {
    coefficients.into_iter().map(Rational::from).collect()
}

fn quadratic(radicand: &Rational) -> Result<Recipe, Error> {
    if *radicand >= 0 && radicand.checked_sqrt().is_some() {
        return Err(no_field("a square has no quadratic field"));
    }
    let root = Number::Root(2, Box::new(Number::Rational(radicand.clone())));
    Ok(Recipe::Generators(vec![Generator::Number(root)]))
}

pub(super) fn cyclotomic(order: u64, is_real: bool) -> Recipe {
    Recipe::Generators(vec![match is_real {
        true => Generator::RealCyclotomic(order),
        false => Generator::Number(Number::RootOfUnity(order)),
    }])
}
