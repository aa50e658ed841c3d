//! Fields as people name and paste them: names such as Q(sqrt2, sqrt3), LMFDB labels, and the
//! constructor calls and printed descriptions of Sage, GP, Magma and Oscar. Nothing is ever run.

mod calls;
mod descriptions;
mod generators;
pub(crate) mod label;
mod notation;
mod numbers;
mod recipe;
mod refusal;
pub(crate) mod statements;
mod subcyclotomic;
#[cfg(test)]
mod tests;

use super::expression;
use super::limits;
use crate::error::Error;
use crate::polynomial::Polynomial;

/// The polynomial that a text spells out, or one for the field that it names.
pub(crate) fn parse(text: &str) -> Result<Polynomial, Error> {
    match expression::parse(text) {
        // "Q(5)" is also a linear polynomial in Q, which nobody means.
        Ok(polynomial) if polynomial.degree() != 1 => Ok(polynomial),
        formula if text.len() > limits::MAX_LINE_BYTES => formula,
        formula => match calls::recipe(text, limits::MAX_EXPANSION_STEPS) {
            Some(recipe) => recipe?.polynomial(),
            None => formula,
        },
    }
}

/// How a text that is no formula gives a field.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Naming {
    /// By its name or its generators.
    Name,
    /// By a polynomial inside a call or a description.
    Polynomial,
}

/// Judges a text by its form alone, with work in proportion to its length. A label is no name here.
pub(crate) fn naming(text: &str) -> Option<Naming> {
    if !text.contains(char::is_alphabetic) || label::Label::parse(text).is_some() {
        return None;
    }
    match calls::recipe(text, expression::glance_steps(text))? {
        Ok(recipe::Recipe::Polynomial(_)) => Some(Naming::Polynomial),
        Err(Error::Syntax { .. }) => None,
        Ok(_) | Err(_) => Some(Naming::Name),
    }
}

pub(crate) use descriptions::is_description;
