//! The functions that make a field over another field, or inside one.

use super::evaluator::Evaluator;
use super::fields::is_integral;
use super::functions::Call;
use super::text::unquoted;
use super::value::{Field, Kind, Value, ring_variable};
use crate::error::Error;
use crate::input::expression::{Expanded, Formula, Shape};
use crate::input::refusal::{explained, no_field, unread};
use logclass_fast::named::{Terms, Tower};

impl Evaluator {
    /// `K.extension(f)` and `ext<K | f>`.
    pub(super) fn extension_of(&mut self, call: &mut Call) -> Result<Value, Error> {
        let base = self.argument(call)?;
        let (base, mut polynomial) = (self.base(&base, call.at)?, self.argument(call)?);
        if call.name == "ext" && !call.arguments.is_empty() {
            let mut all = vec![polynomial];
            while !call.arguments.is_empty() {
                all.push(self.argument(call)?);
            }
            polynomial = Kind::List(all.into()).into();
        }
        let polynomial = self.lowered(polynomial, &base)?;
        let field = self.extension(&base, &polynomial, call.at)?;
        Ok(field.as_polynomial(false).into())
    }

    pub(super) fn radical_extension(&mut self, call: &mut Call) -> Result<Value, Error> {
        let is_number = |text: &&&str| unquoted(text).is_none();
        let has_base = call.arguments.iter().filter(is_number).count() > 2;
        let mut base = None;
        if has_base
            && (self.system.is_in_magma || !call.arguments[2].starts_with(char::is_alphabetic))
        {
            let field = self.argument(call)?;
            base = Some(self.base(&field, call.at)?);
        }
        let (degree, mut radicand) = (self.order(call.text()?)?, self.argument(call)?);
        if let Some(base) = &base {
            radicand = self.lowered(radicand, base)?;
        }
        let (base, radicand) = (base.unwrap_or_default(), radicand.formula(call.at)?);
        if !radicand.variables().is_empty() {
            return Err(unread(
                call.at,
                "expected a number or an element of a field",
            ));
        }
        let power = Formula::new(Shape::Power(
            ring_variable(&base, "x")?,
            degree.into(),
            call.at,
        ))?;
        let polynomial = Formula::new(Shape::Sum(vec![power, radicand.negated()?]))?;
        let field = self.extension(&base, &polynomial.into(), call.at)?;
        Ok(field.paired().into())
    }

    /// A formula of GP over a field, in which the variable of the field's polynomial is its generator.
    fn over(&mut self, field: &Field, formula: Formula) -> Result<Formula, Error> {
        match (field.variable.clone()).filter(|name| formula.variables().contains(name)) {
            Some(name) => Formula::new(Shape::Substitution(formula, name, field.generator(0)?)),
            None => Ok(formula),
        }
    }

    /// GP's relative fields. Where the relative root generates the field, it is also the root of
    /// what `rnfequation` gives.
    pub(super) fn rnfequation(&mut self, call: &mut Call) -> Result<Value, Error> {
        let (base, mut polynomial) = (self.argument(call)?, self.without_hints(call)?);
        self.rows.make_firm(base.row);
        let base = self.field(&base, call.at)?;
        if let Ok(formula) = polynomial.formula(call.at) {
            let formula = self.over(&base, formula)?;
            if formula.variables().is_empty() {
                return Err(no_field(
                    "the relative polynomial needs another variable than that of its base",
                ));
            }
            polynomial = formula.into();
        }
        let base = base.tower(&mut self.budget.time)?;
        let relative = self.extension(&base, &polynomial, call.at)?;
        let mut field = relative.with_other_generator();
        if let (Some(tower), Some(name), "rnfequation") =
            (&relative.tower, &relative.variable, call.name.as_str())
        {
            let (terms, is_root) = tower
                .absolute_polynomial(&mut self.budget.time)
                .map_err(explained)?;
            let is_known = is_root && is_integral(&terms);
            field = self.absolute(terms, name, is_known)?;
        }
        field.is_polynomial = call.name != "rnfinit";
        field.base = field.base.filter(|_| !call.name.starts_with("rnfpolred"));
        Ok(field.into())
    }

    /// The field of a polynomial over Q that we found, whose root may be the system's generator.
    fn absolute(&mut self, terms: Terms, variable: &str, is_known: bool) -> Result<Field, Error> {
        let field = self.field_of_terms(terms, variable, None)?;
        Ok(if is_known {
            field
        } else {
            field.with_other_generator()
        })
    }

    /// GP's `Mod(a, f)`: an element of the field of f.
    pub(super) fn polmod(&mut self, call: &mut Call) -> Result<Value, Error> {
        let (element, modulus) = (self.formula_argument(call)?, self.argument(call)?);
        let field = self.field(&modulus, call.at)?;
        let (tower, element) = (
            field.tower(&mut self.budget.time)?,
            self.over(&field, element)?,
        );
        Ok(Formula::over(&tower, Shape::Sum(vec![element]))?.into())
    }

    /// The field that elements generate over the base of their field.
    pub(super) fn subfield(&mut self, call: &mut Call) -> Result<Value, Error> {
        let Kind::Field(field) = self.argument(call)?.kind else {
            return Err(unread(call.at, "expected a field that is defined above"));
        };
        let tower = field.tower(&mut self.budget.time)?;
        let base = field.base.ok_or(no_field("the systems differ on the base of a field with several polynomials, and so on its subfields"))?;
        let mut elements: Vec<Terms> = (0..base).map(|level| tower.generator(level)).collect();
        let (mut values, mut is_single) = (vec![self.argument(call)?], base == 0);
        while call.name == "sub" && !call.arguments.is_empty() {
            values.push(self.argument(call)?);
        }
        if let (1, Kind::List(items)) = (values.len(), &values[0].kind) {
            (values, is_single) = (items.to_vec(), false);
        }
        for value in &values {
            let element = self.expand(&value.formula(call.at)?, &tower)?;
            if element.variable.is_some() || element.base != tower {
                return Err(unread(call.at, "expected elements of the field"));
            }
            elements.push(element.terms);
        }
        let terms = tower
            .subfield(&elements, &mut self.budget.time)
            .map_err(explained)?;
        let is_known = is_single && values.len() == 1 && is_integral(&terms);
        Ok(self.absolute(terms, "x", is_known)?.into())
    }

    pub(super) fn minimal_polynomial(&mut self, call: &mut Call) -> Result<Value, Error> {
        let element = self.argument(call)?;
        let Expanded {
            base,
            terms,
            variable: None,
        } = self.expand(&element.formula(call.at)?, &Tower::default())?
        else {
            return Err(unread(call.at, "expected an element of a field"));
        };
        if base.height() > 1 && !call.name.starts_with("absolute") {
            return Err(unread(
                call.at,
                "a minimal polynomial is understood only over Q",
            ));
        }
        let is_generator = base.height() == 1 && terms == base.generator(0);
        let terms = base
            .subfield(&[terms], &mut self.budget.time)
            .map_err(explained)?;
        let polynomial = Formula::polynomial(terms, Formula::variable(call.variable(), None)?)?;
        Ok(Value::from(polynomial).in_row(element.row.filter(|_| is_generator)))
    }
}
