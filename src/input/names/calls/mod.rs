//! The statements by which Sage, GP, Magma and Oscar define a field.

mod constructors;

use super::generators;
use super::label::Label;
use super::recipe::Recipe;
use super::refusal::no_field;
use super::statements::{self, assignment, split_outside};
use crate::error::Error;
use crate::input::expression::{self, syntax};
use crate::input::limits;
use crate::polynomial::Polynomial;

use malachite::{Integer, Rational};

/// No text that defines one field has more statements.
const MAX_STATEMENTS: usize = 64;

/// The field of a text; `None` if the text has the form of no name, call or description.
pub(super) fn recipe(text: &str, steps: u64) -> Option<Result<Recipe, Error>> {
    let mut reader = Reader {
        whole: text,
        steps,
        depth: 0,
        values: Vec::new(),
    };
    let bare = statements::without_prompt(text).trim_end_matches([';', ' ']);
    let has_prompt = !text.trim_start().starts_with(bare);
    if let Some(description) = reader.description(bare) {
        return Some(description);
    }
    match statements::statements(text).as_slice() {
        [only] if !has_prompt => {
            let only = only.trim_matches('$');
            reader.named(assignment(only).map_or(only, |(_, value)| value))
        }
        several
            if has_prompt
                || several
                    .iter()
                    .any(|part| assignment(part).is_some() || statements::is_setup(part)) =>
        {
            Some(reader.program(several))
        }
        _ => None,
    }
}

pub(super) struct Reader<'a> {
    /// The text of which all the others are parts.
    whole: &'a str,
    /// The work that its formulas may cost together.
    steps: u64,
    depth: usize,
    /// The fields that were defined and not used since, with their names.
    values: Vec<(&'a str, Recipe)>,
}

impl<'a> Reader<'a> {
    /// The number of characters before a part of the text.
    fn offset(&self, part: &str) -> usize {
        self.whole[..part.as_ptr().addr() - self.whole.as_ptr().addr()]
            .chars()
            .count()
    }

    pub(super) fn fault(&self, part: &str, cause: &str) -> Error {
        syntax(self.offset(part) + 1, cause)
    }

    /// Counts an error's position from the start of the whole text.
    fn placed(&self, part: &str, error: Error) -> Error {
        match error {
            Error::Syntax { position, cause } => syntax(self.offset(part) + position, cause),
            other => other,
        }
    }

    fn formula(&self, part: &str) -> Result<Polynomial, Error> {
        let share = self.steps / (self.whole.len() as u64 + 1) * (part.len() as u64 + 1);
        let polynomial =
            expression::parse_within(part, share).map_err(|error| self.placed(part, error))?;
        // In NumberField(f), the letter is no variable but a polynomial that was not given.
        match polynomial.degree() == 1 && !part.contains(['x', 'X', 'y', 't', '$', '[']) {
            true => Err(self.fault(part, "this name is not defined; put its value in its place")),
            false => Ok(polynomial),
        }
    }

    fn rational(&self, part: &str) -> Result<Rational, Error> {
        // Magma gives a number its ring as in Rationals()!5.
        let part = match part.split_once('!') {
            Some((ring, number)) if statements::is_rationals(ring) => number,
            Some((ring, number)) if statements::is_base_ring(ring) && !number.contains('/') => {
                number
            }
            _ => part,
        };
        let mut coefficients = self.formula(part)?.coefficients();
        match coefficients.len() {
            0 | 1 => Ok(coefficients.pop().unwrap_or_default()),
            _ => Err(self.fault(part, "expected a number")),
        }
    }

    pub(super) fn order(&self, part: &str) -> Result<u64, Error> {
        match Integer::try_from(self.rational(part)?) {
            Ok(order) if order > 0 => u64::try_from(&order).map_err(|_| limits::DEGREE),
            _ => Err(self.fault(part, "expected a positive integer")),
        }
    }

    /// A polynomial, or the compositum of a list of them.
    pub(super) fn polynomials(&self, part: &str) -> Result<Recipe, Error> {
        let Some(items) =
            list(part).filter(|_| part.contains(|c: char| c.is_alphabetic() || c == '$'))
        else {
            return self.formula(part).map(Recipe::Polynomial);
        };
        compositum(
            items
                .into_iter()
                .map(|item| self.formula(item).map(Recipe::Polynomial)),
        )
    }

    fn program(&mut self, statements: &[&'a str]) -> Result<Recipe, Error> {
        if let Some(excess) = statements.get(MAX_STATEMENTS) {
            return Err(self.fault(excess, "too many statements for one field"));
        }
        for statement in statements
            .iter()
            .filter(|statement| !statements::is_setup(statement))
        {
            let (names, value) = assignment(statement).unwrap_or(("", statement));
            let name = names
                .split(|c: char| !c.is_alphanumeric() && c != '_')
                .find(|name| !name.is_empty());
            let recipe = self.value(value)?;
            self.values.push((name.unwrap_or_default(), recipe));
        }
        match (self.values.pop(), self.values.is_empty()) {
            (Some((_, recipe)), true) => Ok(recipe),
            (Some(_), false) => Err(no_field(
                "the statements define several things; give one field",
            )),
            (None, _) => Err(self.fault(self.whole, "the statements define no field")),
        }
    }

    fn value(&mut self, part: &'a str) -> Result<Recipe, Error> {
        if let Some(index) = self.values.iter().position(|(name, _)| *name == part) {
            return Ok(self.values.remove(index).1);
        }
        let unquoted = ['"', '\'']
            .into_iter()
            .find_map(|quote| part.strip_prefix(quote)?.strip_suffix(quote));
        let part = unquoted.unwrap_or(part);
        if self.depth == limits::MAX_NESTING {
            return Err(limits::NESTING);
        }
        self.depth += 1;
        let recipe =
            (self.named(part)).unwrap_or_else(|| self.formula(part).map(Recipe::Polynomial));
        self.depth -= 1;
        recipe
    }

    /// The field of a value that is no plain formula.
    fn named(&mut self, part: &'a str) -> Option<Result<Recipe, Error>> {
        if let Some(label) = Label::parse(part) {
            return Some(Ok(Recipe::Label(label)));
        }
        if statements::is_rationals(part) || part.eq_ignore_ascii_case("rational field") {
            return Some(Ok(Recipe::Generators(Vec::new())));
        }
        let generators = |reader: &Self| {
            let found = generators::parse(part)?.map(Recipe::Generators);
            Some(found.map_err(|error| reader.placed(part, error)))
        };
        self.description(part)
            .or_else(|| self.constructor(part))
            .or_else(|| self.extension(part))
            .or_else(|| self.coercion(part))
            .or_else(|| generators(self))
    }
}

/// The items of `[a, b, ...]`. There is at least one, which may be empty.
fn list(text: &str) -> Option<Vec<&str>> {
    let inside = text.trim().strip_prefix('[')?.strip_suffix(']')?;
    Some(
        split_outside(inside, b",")
            .into_iter()
            .map(str::trim)
            .collect(),
    )
}

fn compositum(fields: impl Iterator<Item = Result<Recipe, Error>>) -> Result<Recipe, Error> {
    let mut generators = Vec::new();
    for field in fields {
        generators.extend(field?.generators()?);
    }
    Ok(Recipe::Generators(generators))
}
