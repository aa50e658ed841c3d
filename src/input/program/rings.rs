//! Rings, their variables, and the polynomials that are made from coefficients or by substitution.

use super::bindings::Binding;
use super::evaluator::Evaluator;
use super::fields::check_defined;
use super::functions::Call;
use super::text::words;
use super::value::{Kind, Value, ring_variable};
use crate::error::Error;
use crate::input::expression::{Formula, Shape};
use crate::input::limits;
use crate::input::refusal::{no_field, unread};
use logclass_fast::named::Tower;

impl Evaluator {
    pub(super) fn polynomial_ring(&mut self, call: &mut Call) -> Result<Value, Error> {
        let base = self.argument(call)?;
        let (base, name) = (self.base(&base, call.at)?, call.variable());
        match call.name.as_str() {
            "polynomialring" => Ok(Kind::Ring(base, name.into()).into()),
            _ => Ok(ring_variable(&base, name)?.into()),
        }
    }

    pub(super) fn generator(&mut self, call: &mut Call) -> Result<Value, Error> {
        let parent = self.argument(call)?;
        if call.arguments.iter().any(|index| *index != "0") {
            return Err(unread(call.at, "only the first generator is understood"));
        }
        match (&parent.kind, call.name == "objgen") {
            (Kind::Ring(base, name), _) if call.name == "injectvariables" => {
                let variable = Value::from(ring_variable(base, name)?).in_row(parent.row);
                (self.names).insert(name.to_string(), Binding::Known(variable));
                Ok(parent)
            }
            (Kind::Ring(..), true) => Ok(parent),
            (Kind::Ring(base, name), false) => Ok(ring_variable(base, name)?.into()),
            (Kind::Field(field), false) => Ok(field.generator(0)?.into()),
            (Kind::Field(field), true) => {
                Ok(Value::from((**field).clone().paired()).in_row(parent.row))
            }
            _ => Err(unread(call.at, "expected a field or a ring of polynomials")),
        }
    }

    pub(super) fn symbols(&mut self, call: &mut Call) -> Result<Value, Error> {
        for (_, name, _) in call.arguments.drain(..).flat_map(words) {
            self.names.remove(name);
        }
        Ok(Kind::Symbols.into())
    }

    /// A polynomial from its coefficients, which Magma and Oscar may give after their field.
    pub(super) fn polynomial(&mut self, call: &mut Call) -> Result<Value, Error> {
        let (mut value, mut base) = (self.argument(call)?, Default::default());
        if call.name == "polynomial"
            && !call.arguments.is_empty()
            && !matches!(value.kind, Kind::List(_))
        {
            base = self.base(&value, call.at)?;
            let given = self.argument(call)?;
            value = self.lowered(given, &base)?;
        }
        let variable = ring_variable(&base, call.variable())?;
        match &value.kind {
            Kind::List(items) => {
                let mut items = items.to_vec();
                if ["pol", "poly"].contains(&call.name.as_str()) {
                    items.reverse();
                }
                self.with_coefficients(&items, value.row, variable, call.at)
            }
            _ if base.height() > 0 => self.substituted(value, None, &variable.into(), call.at),
            _ => value.formula(call.at).map(|_| value),
        }
    }

    /// `subst(f, x, g)`, `f.subs(x=g)` and `Evaluate(f, g)`.
    pub(super) fn substitution(&mut self, call: &mut Call) -> Result<Value, Error> {
        let polynomial = self.argument(call)?;
        let (name, value) = match (call.name.as_str(), call.options.pop()) {
            ("subst", None) => {
                let variable = self.formula_argument(call)?;
                let name = variable.as_variable().map(|variable| variable.name.clone());
                (
                    Some(name.ok_or(unread(call.at, "expected a variable"))?),
                    call.text()?,
                )
            }
            (_, Some((name, value))) => (Some(name.into()), value),
            (_, None) => (None, call.text()?),
        };
        if !call.arguments.is_empty() || !call.options.is_empty() {
            return Err(unread(call.at, "only one substitution is understood"));
        }
        let value = self.value(value)?;
        self.substituted(polynomial, name.as_deref(), &value, call.at)
    }

    pub(super) fn inverse(&mut self, call: &mut Call) -> Result<Value, Error> {
        let divisor = (self.formula_argument(call)?, Some(call.at));
        Ok(Formula::new(Shape::Product(vec![divisor]))?.into())
    }

    pub(super) fn change_ring(&mut self, call: &mut Call) -> Result<Value, Error> {
        let (polynomial, base) = (self.argument(call)?, self.argument(call)?);
        let ring = Kind::Ring(self.base(&base, call.at)?, "x".into());
        self.coerced(&ring.into(), polynomial, call.at)
    }

    /// An element of a field, or a polynomial of a ring from its coefficients or from a polynomial.
    pub(super) fn coerced(
        &mut self,
        parent: &Value,
        value: Value,
        at: usize,
    ) -> Result<Value, Error> {
        let Kind::Ring(base, name) = &parent.kind else {
            let base = self.base(parent, at)?;
            let element = self.lowered(value, &base)?.formula(at)?;
            // Sage reads a polynomial at the generator, and other systems refuse it.
            return match element.variables() {
                [] => Ok(Formula::over(&base, Shape::Sum(vec![element]))?.into()),
                _ => Err(unread(at, "expected an element of the field")),
            };
        };
        let (variable, value) = (ring_variable(base, name)?, self.lowered(value, base)?);
        match &value.kind {
            Kind::List(items) => self.with_coefficients(items, value.row, variable, at),
            _ => self.substituted(value, None, &variable.into(), at),
        }
    }

    /// A value as the systems convert it for a field or its ring. The ring in which a polynomial was
    /// written does not count there, and its coefficients must lie in the field.
    pub(super) fn lowered(&mut self, value: Value, base: &Tower) -> Result<Value, Error> {
        if let Kind::List(items) = &value.kind {
            let items = items.iter().map(|item| self.lowered(item.clone(), base));
            let kind = Kind::List(items.collect::<Result<_, _>>()?);
            return Ok(Value { kind, ..value });
        }
        let formula = value.formula(1).ok();
        let Some(formula) = formula.filter(|formula| !base.contains(formula.base())) else {
            return Ok(value);
        };
        let mut written = self.expand(&formula, formula.base())?;
        let base = Some(base).filter(|base| written.base.contains(base));
        let (base, mut terms) = (base.cloned().unwrap_or_default(), Vec::new());
        for coefficient in written.terms.chunks(written.base.dimension()) {
            let (inside, outside) = coefficient.split_at(coefficient.len().min(base.dimension()));
            if outside.iter().any(|c| *c != 0) {
                return Err(no_field(
                    "the statement mixes two fields: it takes an element of one as an element of the other",
                ));
            }
            terms.extend_from_slice(inside);
        }
        (written.base, written.terms) = (base, terms);
        Ok(written.formula()?.into())
    }

    /// The polynomial with these coefficients, constant term first. Over Q it has the field of the
    /// list, from whichever end that was read, and so its row if that has been given out.
    pub(super) fn with_coefficients(
        &mut self,
        coefficients: &[Value],
        row: Option<usize>,
        variable: Formula,
        at: usize,
    ) -> Result<Value, Error> {
        (self.is_program, self.means_field) = (true, true);
        let mut terms = vec![Formula::over(variable.base(), Shape::Constant(Vec::new()))?];
        for (power, coefficient) in coefficients.iter().enumerate() {
            let coefficient = coefficient.formula(at)?;
            if power > limits::MAX_DEGREE {
                return Err(limits::DEGREE);
            } else if coefficient
                .variables()
                .iter()
                .any(|name| variable.variables().contains(name))
            {
                return Err(unread(at, "a coefficient must be a number"));
            }
            let power = Formula::new(Shape::Power(variable.clone(), power.into(), at))?;
            terms.push(Formula::new(Shape::Product(vec![
                (coefficient, None),
                (power, None),
            ]))?);
        }
        let row = row.filter(|&row| self.rows.is_listed(row) && variable.base().height() == 0);
        Ok(Value::from(Formula::new(Shape::Sum(terms))?).in_row(row))
    }

    /// A polynomial with a value in place of a variable, or of its only one.
    pub(super) fn substituted(
        &mut self,
        polynomial: Value,
        name: Option<&str>,
        value: &Value,
        at: usize,
    ) -> Result<Value, Error> {
        let inner = value.formula(at)?;
        let renamed = inner.as_variable().filter(|_| inner.base().height() == 0);
        if let (Kind::Field(field), Some(variable)) = (&polynomial.kind, renamed)
            && field.definition.is_none()
            && name.is_none_or(|name| field.variable.as_deref() == Some(name))
        {
            let mut field = (**field).clone();
            field.variable = Some(variable.name.clone());
            return Ok(Value::from(field).in_row(polynomial.row));
        }
        let outer = polynomial.formula(at)?;
        check_defined(outer.as_variable())?;
        let name = match (name, outer.variables()) {
            (Some(name), _) => name.into(),
            (None, [only]) => only.clone(),
            (None, []) => "x".into(),
            (None, _) => return Err(unread(at, "the polynomial has several variables")),
        };
        let row = polynomial
            .row
            .filter(|_| renamed.is_some() && outer.variables().len() == 1);
        let kind = Kind::Formula(Formula::new(Shape::Substitution(outer, name, inner))?);
        Ok(Value { kind, row })
    }
}
