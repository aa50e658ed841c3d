//! Reading one polynomial from text.

mod expanded;
mod formula;
mod grammar;
mod tokens;

pub(super) use formula::{Expanded, Formula, Shape, Variable, is_letter, larger};
pub(super) use grammar::{Scope, formula, is_built_in};
pub(crate) use tokens::GREEK;
pub(super) use tokens::{lowered, plain, subscript};

use super::limits::{self, Budget};
use super::refusal::in_characters;
use crate::error::Error;
use crate::polynomial::Polynomial;
use malachite::Integer;

/// Reads an expression, or a list of coefficients with the constant term first.
pub(crate) fn parse(text: &str) -> Result<Polynomial, Error> {
    parse_within(text, || Budget::new(limits::MAX_EXPANSION_STEPS))
}

/// [`parse`] with work in proportion to the text, to judge the many cells of a row. An expression
/// that needs more is past a limit here, which still shows that it is one.
pub(crate) fn glance(text: &str) -> Result<Polynomial, Error> {
    parse_within(text, || Budget::for_a_glance(text))
}

fn parse_within(text: &str, budget: impl FnOnce() -> Budget) -> Result<Polynomial, Error> {
    if text.len() > limits::MAX_LINE_BYTES {
        return Err(limits::LINE);
    }
    match expanded::parse(text.as_bytes()) {
        Some(polynomial) => Ok(polynomial),
        None => {
            grammar::polynomial(text, &mut budget()).map_err(|error| in_characters(text, error))
        }
    }
}

/// Reads an integer, which may be an expression such as `-10^6`. The error is a sentence.
pub fn parse_integer(text: &str) -> Result<Integer, String> {
    let refuse = |cause: &str| format!("{} is not an integer{cause}", crate::output::quoted(text));
    let polynomial = parse(text).map_err(|error| match error {
        Error::Syntax {
            position, cause, ..
        } => refuse(&format!(": at position {position}, {cause}")),
        other => other.to_string(),
    })?;
    match polynomial.coefficients().as_slice() {
        [] => Ok(Integer::from(0)),
        [constant] => Integer::try_from(constant).map_err(|_| refuse("")),
        _ => Err(refuse("")),
    }
}
