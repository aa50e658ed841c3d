//! The value of an expression: a name, a list, a ring or a formula.

use super::bindings::Binding;
use super::chains::after_suffixes;
use super::recipe::Recipe;
use super::rows::Rows;
use super::system::System;
use super::text::{is_base_ring, is_rationals, list, starts_with_root, unquoted, word, words};
use super::value::{Field, Kind, Value};
use crate::error::Error;
use crate::input::brackets::{group, split_once_outside, split_outside};
use crate::input::expression::{self, Expanded, Formula, Scope, Shape, larger};
use crate::input::limits::{self, Budget};
use crate::input::names::{self, label::Label};
use crate::input::refusal::{moved, unread};
use logclass_fast::named::Tower;
use malachite::base::num::logic::traits::SignificantBits;
use malachite::{Integer, Rational};
use std::collections::HashMap;

/// The usual names of a polynomial ring over Q, which need no declaration before a list.
pub(super) const RINGS: [&str; 8] = ["R", "P", "Rx", "Qx", "Zx", "QQx", "ZZx", "PR"];

pub(super) struct Evaluator {
    pub(super) system: System,
    pub(super) names: HashMap<String, Binding>,
    /// For a name, the functions such as `f(x) = x^2 + n` that took its value.
    pub(super) functions_of: HashMap<String, Vec<String>>,
    /// The text of each function that is not run, and whether its variables are its own.
    pub(super) bodies: HashMap<String, (String, bool)>,
    pub(super) rows: Rows,
    pub(super) budget: Budget,
    /// The address from which the current passage's positions count: that of the program's start.
    pub(super) origin: usize,
    /// The current statement is meant as a field, whatever its words are.
    pub(super) means_field: bool,
    /// The text so far is more than a formula.
    pub(super) is_program: bool,
    /// The last passage was typed at a prompt.
    pub(super) was_asked: bool,
    /// The bytes of all the polynomials that were expanded, and may be kept.
    pub(super) bytes: u64,
}

impl Scope for Evaluator {
    fn budget(&mut self) -> &mut Budget {
        &mut self.budget
    }

    fn operand(&mut self, name: &str, at: usize, after: &str) -> Result<(Formula, usize), Error> {
        // At the end of a formula too, Z and Q are variables.
        if name.len() == 1 && after.trim().is_empty() && !self.names.contains_key(name) {
            return Ok((Formula::variable(name, Some(at))?, 0));
        }
        let (value, rest) = self.chain(name, at, after)?;
        Ok((value.formula(at)?, after.len() - rest.len()))
    }
}

impl Evaluator {
    pub(super) fn new(program: &str, budget: Budget) -> Self {
        let mut system = System::default();
        system.see(program);
        system.is_in_magma = system.magma;
        Self {
            system,
            names: HashMap::new(),
            functions_of: HashMap::new(),
            bodies: HashMap::new(),
            rows: Rows::default(),
            budget,
            origin: program.as_ptr().addr(),
            means_field: false,
            is_program: false,
            was_asked: false,
            bytes: 0,
        }
    }

    /// The position of a part of the current passage.
    pub(super) fn at(&self, part: &str) -> usize {
        part.as_ptr().addr().wrapping_sub(self.origin) + 1
    }

    pub(super) fn fault(&self, part: &str, cause: &str) -> Error {
        unread(self.at(part), cause)
    }

    /// The value of a text in which this name is a variable, whatever it is bound to.
    pub(super) fn value_with_free(&mut self, name: &str, text: &str) -> Result<Value, Error> {
        let hidden = self.names.remove_entry(name);
        let value = self.value(text);
        self.names.extend(hidden);
        value
    }

    pub(super) fn value(&mut self, text: &str) -> Result<Value, Error> {
        self.budget.spend(text.len() as u64 + 64)?;
        self.budget.descend()?;
        let value = self.name_or_expression(text.trim());
        self.budget.ascend();
        value
    }

    /// Names such as `QQ[i]` come first, and `QQ[x]` is what is left of that shape.
    fn name_or_expression(&mut self, text: &str) -> Result<Value, Error> {
        if let Some(inside) = unquoted(text) {
            return match (word(inside), text.starts_with('"')) {
                ((name, ""), false) => Ok(Formula::variable(name, None)?.into()),
                _ => self.value(inside),
            };
        }
        let (first, after) = word(text);
        let is_known = |name| self.names.contains_key(name);
        // Q(sqrt5) names a field even where Q has a value.
        let is_name = after.starts_with('(')
            && starts_with_root(after)
            && !words(after).any(|word| is_known(word.1));
        let is_bound = is_known(first) && !is_name;
        if is_rationals(text) && !is_bound {
            self.is_program = true;
            return Ok(Field::rationals().into());
        }
        let recipe = match Label::parse(text) {
            Some(label) => Some(Ok(Recipe::Label(label).into())),
            None => self.description(text),
        };
        let name = || names::parse(text).filter(|_| !is_bound);
        let named = match recipe.ok_or_else(name) {
            Ok(recipe) => recipe,
            Err(None) => return self.expression(text),
            Err(Some(Ok(generators))) => Ok(Recipe::Generators(generators).into()),
            Err(Some(Err(error))) => match self.expression(text) {
                Ok(value) if text.starts_with("QQ") || !matches!(value.kind, Kind::Formula(_)) => {
                    return Ok(value);
                }
                _ => Err(moved(error, |position| {
                    let start = text.char_indices().nth(position - 1);
                    self.at(text) + start.map_or(text.len(), |(start, _)| start)
                })),
            },
        };
        (self.is_program, self.means_field) = (true, true);
        Ok(Field::new(named?).into())
    }

    fn expression(&mut self, text: &str) -> Result<Value, Error> {
        if let Some(items) = list(text) {
            let (ring, items) = self.typed(items)?;
            let items = items.iter().map(|item| self.item(ring.as_ref(), item));
            return Value::list(items.collect::<Result<_, _>>()?);
        }
        if let Some(field) = self.quotient_ring(text) {
            return field;
        }
        let (name, after) = word(text);
        let is_name = name.starts_with(|c: char| !c.is_ascii_digit());
        let rest = after_suffixes(after, name).trim_start();
        if is_name
            && !expression::is_built_in(name, after)
            && matches!(rest.get(..1), None | Some("!"))
        {
            let (value, rest) = self.chain(name, self.at(text), after)?;
            if let Some(operand) = rest.trim_start().strip_prefix('!') {
                let operand = self.value(operand)?;
                return self.coerced(&value, operand, self.at(text));
            } else if rest.is_empty() {
                return Ok(value);
            }
        } else if let Some((inside, after)) = group(text, b"()")
            && after.starts_with('.')
        {
            let value = self.value(inside)?;
            return match self.suffixes(value, after)? {
                (value, "") => Ok(value),
                (_, rest) => Err(self.fault(rest, "expected the end of the call")),
            };
        }
        expression::formula(text, self.at(text) - 1, self).map(Value::from)
    }

    /// The ring with which Magma may start a list, and the items after it.
    pub(super) fn typed<'a>(
        &mut self,
        list: &'a str,
    ) -> Result<(Option<Value>, Vec<&'a str>), Error> {
        let (ring, items) = match split_once_outside(list, b"|") {
            Some((ring, items)) => (Some(self.ring_or_value(ring)?), items),
            None => (None, list),
        };
        let mut items = split_outside(items, b",");
        items.pop_if(|last| last.trim().is_empty());
        Ok((ring, items))
    }

    fn ring_or_value(&mut self, text: &str) -> Result<Value, Error> {
        match RINGS.contains(&text.trim()) && !self.names.contains_key(text.trim()) {
            true => Ok(Kind::Ring(Tower::default(), "x".into()).into()),
            false => self.value(text),
        }
    }

    pub(super) fn item(&mut self, ring: Option<&Value>, text: &str) -> Result<Value, Error> {
        let value = self.value(text)?;
        match ring {
            Some(ring) => self.coerced(ring, value, self.at(text)),
            None => Ok(value),
        }
    }

    /// `Q[x]/(f)`, in any typography.
    fn quotient_ring(&mut self, text: &str) -> Option<Result<Value, Error>> {
        let (ring, ideal) = split_once_outside(text, b"/")?;
        let (ideal, "") = group(ideal, b"()").or(group(ideal, b"<>"))? else {
            return None;
        };
        let (base, _) = ring.trim_end().strip_suffix(']')?.split_once('[')?;
        let base = base.replace("\\mathbb", "").replace('ℚ', "Q");
        is_base_ring(&base.replace(['{', '}', '\\', ' '], "")).then(|| {
            (self.is_program, self.means_field) = (true, true);
            let polynomial = self.value(ideal)?;
            self.extension(&Tower::default(), &polynomial, self.at(ideal))
                .map(Value::from)
        })
    }

    /// The tower of a field, or of Q for Z.
    pub(super) fn base(&mut self, value: &Value, at: usize) -> Result<Tower, Error> {
        match &value.kind {
            Kind::Field(field) => field.tower(&mut self.budget.time),
            Kind::Integers => Ok(Tower::default()),
            _ => Err(unread(at, "expected a field that is defined above")),
        }
    }

    /// The expansion of a formula over a field, or over the larger one that its coefficients need.
    pub(super) fn expand(&mut self, formula: &Formula, base: &Tower) -> Result<Expanded, Error> {
        let formula = Formula::over(
            larger(base, formula.base())?,
            Shape::Sum(vec![formula.clone()]),
        )?;
        let expanded = formula.expand(&mut self.budget)?;
        self.keep(&expanded.terms).map(|()| expanded)
    }

    /// Counts a polynomial towards the memory of the program.
    pub(super) fn keep(&mut self, terms: &[Rational]) -> Result<(), Error> {
        let bytes = |c: &Rational| size_of::<Rational>() as u64 + c.significant_bits() / 8;
        self.bytes += terms.iter().map(bytes).sum::<u64>();
        (self.bytes <= limits::MAX_PROGRAM_BYTES)
            .then_some(())
            .ok_or(limits::PROGRAM)
    }

    pub(super) fn rational(&mut self, text: &str) -> Result<Rational, Error> {
        let formula = self.value(text)?.formula(self.at(text))?;
        let number = formula.rational(&mut self.budget)?;
        number.ok_or_else(|| self.fault(text, "expected a number"))
    }

    pub(super) fn integer(&mut self, text: &str) -> Result<Integer, Error> {
        Integer::try_from(self.rational(text)?).map_err(|_| self.fault(text, "expected an integer"))
    }

    pub(super) fn order(&mut self, text: &str) -> Result<u64, Error> {
        match Integer::try_from(self.rational(text)?) {
            Ok(order) if order > 0 => u64::try_from(&order).map_err(|_| limits::DEGREE),
            _ => Err(self.fault(text, "expected a positive integer")),
        }
    }
}
