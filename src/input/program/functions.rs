//! The functions of GP, Sage, Magma and Oscar that are understood, and their arguments.

use super::evaluator::Evaluator;
use super::text::{is_base_ring, plain_name, unquoted, word};
use super::value::{Kind, Value};
use crate::error::Error;
use crate::input::brackets::{group, split_outside};
use crate::input::expression::Formula;
use crate::input::refusal::unread;
use std::collections::VecDeque;

/// What a function does with its call.
type Function = fn(&mut Evaluator, &mut Call) -> Result<Value, Error>;

/// The function of a [`plain_name`]. A method takes its object as the first argument.
fn function(name: &str, is_method: bool) -> Option<Function> {
    Some(match name {
        "pol" | "polynomial" if is_method => Evaluator::other_form,
        "definingpolynomial" | "relativepolynomial" => Evaluator::other_form,
        "numberfield" => Evaluator::number_field,
        "nfinit" | "bnfinit" | "nf" | "bnf" => Evaluator::nfinit,
        "polredabs" | "polredbest" | "polabs" | "absolutepolynomial" => Evaluator::other_polynomial,
        "absolutefield"
        | "absolutesimplefield"
        | "simpleextension"
        | "simplify"
        | "optimizedrepresentation"
        | "optimisedrepresentation" => Evaluator::other_form,
        "ext" | "extension" | "algebraicextension" => Evaluator::extension_of,
        "rnfequation" | "rnfinit" | "rnfpolredabs" | "rnfpolredbest" => Evaluator::rnfequation,
        "radicalextension" => Evaluator::radical_extension,
        "quadraticfield" => Evaluator::quadratic_field,
        "quadpoly" => Evaluator::quadpoly,
        "cyclotomicfield" | "cf" | "cyclotomicrealsubfield" => Evaluator::cyclotomic_field,
        "maximaltotallyrealsubfield" | "maximalrealsubfield" => Evaluator::real_subfield,
        "polsubcyclo" => Evaluator::polsubcyclo,
        "compositum" | "polcompositum" | "compositefields" => Evaluator::compositum_of,
        "sub" | "subfield" => Evaluator::subfield,
        "minpoly" | "minimalpolynomial" | "absoluteminpoly" | "absoluteminimalpolynomial" => {
            Evaluator::minimal_polynomial
        }
        "mod" if !is_method => Evaluator::polmod,
        "polynomialring" | "polygen" | "indeterminate" | "x" => Evaluator::polynomial_ring,
        "gen" | "objgen" | "injectvariables" => Evaluator::generator,
        "var" | "symbol" | "symbols" | "varhigher" | "varlower" | "kill" => Evaluator::symbols,
        "polynomial" | "polrev" | "pol" | "poly" => Evaluator::polynomial,
        "subst" | "subs" | "substitute" | "evaluate" => Evaluator::substitution,
        "changering" => Evaluator::change_ring,
        "inv" => Evaluator::inverse,
        "pari" => Evaluator::argument,
        _ => return None,
    })
}

pub(super) fn is_understood(name: &str, is_method: bool) -> bool {
    function(&plain_name(name), is_method).is_some()
}

/// A call, with the arguments that have not been read yet.
pub(super) struct Call<'a> {
    /// The function's [`plain_name`].
    pub(super) name: String,
    pub(super) at: usize,
    function: Function,
    pub(super) object: Option<Value>,
    pub(super) arguments: VecDeque<&'a str>,
    /// The arguments that have names.
    pub(super) options: Vec<(&'a str, &'a str)>,
}

impl<'a> Call<'a> {
    /// The call of a known function whose name has this text after it, and the text after the call.
    pub(super) fn of(
        name: &str,
        at: usize,
        object: Option<Value>,
        after: &'a str,
    ) -> Option<(Self, &'a str)> {
        let (inside, rest) = match name {
            "sub" | "ext" => group(after, b"<>")?,
            _ => group(after, b"()").or(object.as_ref().map(|_| (&after[..0], after)))?,
        };
        let name = plain_name(name);
        let mut parts: VecDeque<&str> = split_outside(inside, b",;:|").into();
        // GAP's X(Rationals) is a variable, and x(x + 1) a product.
        let function = function(&name, object.is_some())
            .filter(|_| name != "x" || (is_base_ring(parts[0]) && parts[0].len() > 1))?;
        let (mut arguments, mut options) = (VecDeque::new(), Vec::new());
        while let Some(part) = parts.pop_front().map(str::trim) {
            let (key, after) = word(part);
            let value = match parts.front().and_then(|next| next.strip_prefix('=')) {
                Some(value) => parts.pop_front().and(Some(value)),
                None => after.trim_start().strip_prefix('='),
            };
            match value.map(str::trim) {
                Some(value) if ["polynomial", "D", "n"].contains(&key) => {
                    arguments.push_front(value)
                }
                Some(value) => options.push((key, value)),
                None if part.is_empty() => {}
                None => arguments.push_back(part),
            }
        }
        let call = Self {
            name,
            at,
            function,
            object,
            arguments,
            options,
        };
        Some((call, rest))
    }

    /// The next argument.
    pub(super) fn text(&mut self) -> Result<&'a str, Error> {
        let next = self.arguments.pop_front().filter(|_| self.object.is_none());
        next.ok_or(unread(self.at, "the call needs another argument"))
    }

    /// Passes over a first argument that is Q or Z, and not the only one.
    pub(super) fn skip_rationals(&mut self) {
        if self.arguments.len() > 1 && is_base_ring(self.arguments[0]) {
            self.arguments.pop_front();
        }
    }

    /// The variable that the next argument names, or x.
    pub(super) fn variable(&mut self) -> &'a str {
        let next = self.arguments.pop_front().unwrap_or("x");
        unquoted(next).unwrap_or(next)
    }
}

impl Evaluator {
    /// The value of a call. Arguments that are left over name a generator or set a flag, and one
    /// that may change the field is refused.
    pub(super) fn call(&mut self, mut call: Call) -> Result<Value, Error> {
        self.is_program = true;
        let value = (call.function)(self, &mut call)?;
        let is_polynomial = |name: &str| match self.known(name).map(|value| &value.kind) {
            Some(Kind::Formula(f)) => f.as_variable().is_none() && !f.variables().is_empty(),
            other => matches!(other, Some(Kind::Field(_))),
        };
        let argument = call.arguments.iter().find(|text| {
            unquoted(text).is_none() && (text.contains(['^', '+', '-', '*']) || is_polynomial(text))
        });
        let option = call.options.iter().find(|(key, value)| match *key {
            "domain" => !is_base_ring(unquoted(value).unwrap_or(value)),
            _ => ["modulus", "extension", "base"].contains(key),
        });
        match argument.or(option.map(|(key, _)| key)) {
            Some(text) => {
                Err(self.fault(text, "this argument may change the field, and is not read"))
            }
            None => Ok(value),
        }
    }

    /// The value of the object, or else of the next argument.
    pub(super) fn argument(&mut self, call: &mut Call) -> Result<Value, Error> {
        match call.object.take() {
            Some(object) => Ok(object),
            None => self.value(call.text()?),
        }
    }

    pub(super) fn formula_argument(&mut self, call: &mut Call) -> Result<Formula, Error> {
        self.argument(call)?.formula(call.at)
    }
}
