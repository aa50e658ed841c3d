//! The functions that make a field from polynomials, give the same field again, or join fields.

use super::bindings::Binding;
use super::evaluator::Evaluator;
use super::functions::Call;
use super::recipe::Recipe;
use super::text::words;
use super::value::{Field, Kind, Value, ring_variable, unknown_generator};
use crate::error::Error;
use crate::input::expression::{Expanded, Formula, Variable};
use crate::input::limits;
use crate::input::refusal::unread;
use logclass_fast::named::{Terms, Tower};
use malachite::Rational;

/// No compositum is made of more fields.
const MAX_PARTS: usize = 256;

impl Evaluator {
    /// The field of a polynomial, or of a list of coefficients or of polynomials. A field is its own.
    pub(super) fn field(&mut self, value: &Value, at: usize) -> Result<Field, Error> {
        match &value.kind {
            Kind::Field(field) => Ok((**field).clone()),
            _ => self.extension(&Tower::default(), value, at),
        }
    }

    /// The same over a base, or over the larger field that the coefficients need.
    pub(super) fn extension(
        &mut self,
        base: &Tower,
        value: &Value,
        at: usize,
    ) -> Result<Field, Error> {
        let formula = match &value.kind {
            Kind::List(items) if items.iter().take(MAX_PARTS).all(Value::is_constant) => {
                let variable = ring_variable(base, "x")?;
                (self.with_coefficients(items, None, variable, at)?).formula(at)?
            }
            Kind::List(items) => return self.extension_by_all(base, items, at),
            Kind::Field(field) if base.height() == 0 => {
                return Ok((**field).clone());
            }
            // Every polynomial of one field over Q gives the same extension.
            Kind::Field(field) if field.definition.is_none() && field.base == Some(0) => {
                let terms = field
                    .recipe
                    .polynomial(&mut self.budget.time)?
                    .coefficients();
                let name = field.variable.as_deref().unwrap_or("x");
                let polynomial = Formula::polynomial(terms, ring_variable(base, name)?)?;
                return Ok(self
                    .extension(base, &polynomial.into(), at)?
                    .with_other_generator());
            }
            _ => value.formula(at)?,
        };
        check_defined(formula.as_variable())?;
        let polynomial = self.expand(&formula, base)?;
        check_defined((polynomial.variable.as_ref()).filter(|_| polynomial.degree() == 1))?;
        Field::of_root(&polynomial, None, &mut self.budget.time)
    }

    /// The field with a root of each polynomial. Over Q it is their compositum, as for a name.
    fn extension_by_all(
        &mut self,
        base: &Tower,
        items: &[Value],
        at: usize,
    ) -> Result<Field, Error> {
        let fields = items.iter().map(|item| self.extension(base, item, at));
        let fields = fields.take(MAX_PARTS).collect::<Result<Vec<_>, _>>()?;
        let is_relative = fields.iter().any(|field| field.base != Some(0)) || base.height() > 0;
        let mut whole = compositum(&fields, false)?;
        let (mut tower, mut generators) = (base.clone(), Vec::new());
        let built = fields.iter().try_for_each(|field| {
            let definition = field.definition.as_ref().ok_or_else(unknown_generator)?;
            let polynomial = self.expand(definition, &tower)?;
            let next = Field::of_root(&polynomial, None, &mut self.budget.time)?;
            tower = next.tower(&mut self.budget.time)?;
            generators.extend(next.generators);
            Ok(())
        });
        if is_relative {
            whole = built
                .clone()
                .map(|()| Field::new(Recipe::Tower(tower.clone())))?;
        }
        if built.is_ok() {
            // The systems differ on the base of such a field.
            (whole.tower, whole.generators, whole.base) = (Some(tower), generators, None);
        }
        Ok(whole)
    }

    /// A value whose field over Q is that of an argument, and so needs no new row.
    fn same_field(&mut self, argument: &Value, field: Field) -> Value {
        let row = (argument.row).filter(|_| !matches!(argument.kind, Kind::List(_)));
        if !field.is_polynomial {
            self.rows.make_firm(row);
        }
        Value::from(field).in_row(row)
    }

    /// The one name of a formula, if it is a field's generator. An element has no `NumberField`, so
    /// there that letter is a variable again, as in a list of lines `K.<a> = NumberField(a^2 + 1)`.
    fn only_generator<'a>(&self, text: &'a str) -> Option<&'a str> {
        let first = words(text).next()?.1;
        let is_generator = match self.names.get(first)? {
            Binding::Known(value) => value.is_constant() && self.rows.has_field(value.row),
            other => matches!(other, Binding::Generator),
        };
        let is_formula = text.contains(['^', '*']) && !text.contains('[');
        (is_generator && is_formula && words(text).all(|word| word.1 == first)).then_some(first)
    }

    pub(super) fn number_field(&mut self, call: &mut Call) -> Result<Value, Error> {
        call.skip_rationals();
        let first = call.arguments.front();
        let value = match first.and_then(|text| self.only_generator(text)) {
            Some(name) if call.object.is_none() => self.value_with_free(name, call.text()?)?,
            _ => self.argument(call)?,
        };
        let field = self.field(&value, call.at)?;
        Ok(self.same_field(&value, field.paired()))
    }

    /// GP's argument may be a list of a polynomial and hints for its maximal order: a bound, primes
    /// or a basis.
    pub(super) fn without_hints(&mut self, call: &mut Call) -> Result<Value, Error> {
        let value = self.argument(call)?;
        let is_hint = |item: &Value| item.is_constant() || matches!(item.kind, Kind::List(_));
        match &value.kind {
            Kind::List(items)
                if items.len() > 1
                    && !items[0].is_constant()
                    && items.len() < MAX_PARTS
                    && items[1..].iter().all(is_hint) =>
            {
                Ok(items[0].clone())
            }
            _ => Ok(value),
        }
    }

    /// GP changes a polynomial that is not monic and integral, and any if `nfinit` has a flag.
    pub(super) fn nfinit(&mut self, call: &mut Call) -> Result<Value, Error> {
        let value = self.without_hints(call)?;
        let has_flag = call.name == "nfinit" && call.arguments.iter().any(|flag| *flag != "0");
        let mut field = self.field(&value, call.at)?.as_polynomial(false);
        let is_kept = match &field.definition {
            Some(definition) => is_integral(&definition.expand(&mut self.budget)?.terms),
            None => true,
        };
        if has_flag || !is_kept {
            field = field.with_other_generator();
        }
        Ok(self.same_field(&value, field))
    }

    pub(super) fn other_polynomial(&mut self, call: &mut Call) -> Result<Value, Error> {
        let value = self.without_hints(call)?;
        let field = self.field(&value, call.at)?.with_other_generator();
        Ok(self.same_field(&value, field.as_polynomial(true)))
    }

    /// `AbsoluteField(K)` and its like, or the polynomial of K.
    pub(super) fn other_form(&mut self, call: &mut Call) -> Result<Value, Error> {
        let value = self.argument(call)?;
        let field = match &value.kind {
            Kind::Field(field) if call.name.contains("pol") => field.as_polynomial(true),
            Kind::Field(field) => field.with_other_generator(),
            _ => return Err(unread(call.at, "expected a field")),
        };
        Ok(self.same_field(&value, field))
    }

    pub(super) fn field_of_terms(
        &mut self,
        terms: Terms,
        variable: &str,
        recipe: Option<Recipe>,
    ) -> Result<Field, Error> {
        self.keep(&terms)?;
        let base = Tower::default();
        let variable = ring_variable(&base, variable)?.as_variable().cloned();
        let polynomial = Expanded {
            base,
            terms,
            variable,
        };
        Field::of_root(&polynomial, recipe, &mut self.budget.time)
    }

    /// The flag 1 of `polcompositum` only adds to the result, and 2 promises linear disjointness.
    pub(super) fn compositum_of(&mut self, call: &mut Call) -> Result<Value, Error> {
        let is_gp = call.name == "polcompositum";
        let mut flag = 0;
        if is_gp && let Some(last) = call.arguments.back().and_then(|last| last.parse().ok()) {
            flag = Some(last)
                .filter(|flag: &u64| *flag <= 3)
                .ok_or(unread(call.at, "the flag must be 0, 1, 2 or 3"))?;
            call.arguments.pop_back();
        }
        let (mut fields, is_method) = (Vec::new(), call.object.is_some());
        let count = if is_method {
            2
        } else {
            call.arguments.len().max(1)
        };
        while fields.len() < count {
            let value = self.argument(call)?;
            self.rows.make_part_of_line(value.row);
            fields.push(self.field(&value, call.at)?);
        }
        let mut whole = compositum(&fields, flag >= 2)?.as_polynomial(is_gp);
        whole.variable = fields[fields.len() - 1].variable.clone();
        Ok(whole.into())
    }
}

fn compositum(fields: &[Field], is_disjoint: bool) -> Result<Field, Error> {
    let parts = fields.iter().map(|field| field.recipe.clone()).collect();
    let recipe = if is_disjoint {
        Recipe::Disjoint(parts)
    } else {
        Recipe::Compositum(parts)
    };
    match recipe.size() <= MAX_PARTS {
        true => Ok(Field::new(recipe)),
        false => Err(limits::EXPANSION),
    }
}

/// Whether a letter is taken as a variable even where it stands alone.
pub(super) fn is_usual(name: &str) -> bool {
    ["x", "X", "y", "t"].contains(&name)
}

/// In `NumberField(f)` and `R(f)`, the letter is no variable but a polynomial that was not given.
pub(super) fn check_defined(variable: Option<&Variable>) -> Result<(), Error> {
    match variable
        .filter(|v| !is_usual(&v.name))
        .and_then(|v| v.position)
    {
        Some(at) => Err(unread(
            at,
            "this name is not defined; put its value in its place",
        )),
        None => Ok(()),
    }
}

/// Whether a polynomial over Q is monic, with integer coefficients.
pub(super) fn is_integral(terms: &[Rational]) -> bool {
    terms.last().is_some_and(|leading| *leading == 1)
        && terms.iter().all(|c| *c.denominator_ref() == 1u32)
}
