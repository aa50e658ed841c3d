//! What the file reader asks for: the fields of a program as it goes on, and what a text looks like.

use super::bindings::Binding;
use super::lines::Line;
use super::recipe::Recipe;
use super::text::{is_base_ring, words};
use super::value::Kind;
use super::{Session, only_field};
use crate::entry::Entry;
use crate::error::Error;
use crate::input::limits::Budget;
use crate::input::names::label::Label;
use crate::input::refusal::in_characters;

impl Session {
    /// A program with this start. Each statement has the limits of one text.
    pub(crate) fn new(start: &str) -> Self {
        Self::with(start, Budget::for_each_statement())
    }

    pub(crate) fn push(&mut self, number: u64, text: &str) {
        self.evaluator.system.see(text);
        self.take(number as usize, 0, &text.replace('\n', " "));
    }

    /// Runs a statement whose fields have been given out already, for the sake of its name.
    pub(crate) fn define(&mut self, number: u64, statement: &str) {
        let first = self.evaluator.rows.len();
        self.push(number, statement);
        self.finish();
        self.evaluator.rows.give_out(first);
    }

    /// Whether a bracket, a block or a comment is still to be closed.
    pub(crate) fn is_open(&self) -> bool {
        self.comment.is_some() || self.passage.is_open()
    }

    /// Whether a line belongs to the last statement. One that `is_whole` does so only inside it.
    pub(crate) fn goes_on_in(&self, text: &str, is_whole: &dyn Fn() -> bool) -> bool {
        let line = Line::new(text, &mut None, self.evaluator.system.magma);
        self.is_open()
            || self.passage.encloses(&line)
            || (self.passage.runs_into(&line) && !is_whole())
    }

    /// Whether the lines so far may have made fields that have not been given out.
    pub(crate) fn is_pending(&self) -> bool {
        !self.passage.text.is_empty() || self.is_open() || self.evaluator.rows.is_pending()
    }

    /// Gives out those fields, and the statements that could make one and are not understood.
    pub(crate) fn entries(&mut self) -> Vec<Entry> {
        self.finish();
        let mut entries = Vec::new();
        for (line, source, recipe) in self.evaluator.rows.take_new() {
            let field = recipe.and_then(|recipe| recipe.polynomial(&mut Budget::new(0).time));
            entries.push(match field.map_err(|error| in_characters(&source, error)) {
                Ok(field) => Entry::evaluated(line as u64, None, &source, field),
                Err(error) => Entry::failed(line as u64, None, &source, error.into()),
            });
        }
        entries
    }

    /// Whether a text has a name that means something else than it does outside the program.
    pub(crate) fn binds(&self, text: &str) -> bool {
        let mut code = text.split('"').step_by(2);
        !self.evaluator.names.is_empty()
            && code.any(|code| words(code).any(|word| self.is_bound(word.1)))
    }

    fn is_bound(&self, name: &str) -> bool {
        let Some(Binding::Known(value)) = self.evaluator.names.get(name) else {
            return self.evaluator.names.contains_key(name);
        };
        match &value.kind {
            Kind::Formula(formula) => {
                let is_itself = formula.as_variable().is_some_and(|v| *v.name == *name);
                !is_itself || formula.base().height() > 0
            }
            Kind::Ring(base, _) => base.height() > 0,
            Kind::Field(field) => !(field.is_rationals() && is_base_ring(name)),
            Kind::Integers => !is_base_ring(name),
            _ => true,
        }
    }
}

/// Whether statements make no field and change the meaning of no name, as `R.<x> = QQ[]` does not.
pub(crate) fn is_setup(text: &str) -> bool {
    let mut session = Session::with(text, Budget::for_a_glance(text));
    session.run(text);
    session.evaluator.is_program && !session.is_pending() && !session.binds(text)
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
    if !text.contains(char::is_alphabetic) || Label::parse(text).is_some() {
        return None;
    }
    match only_field(text, Budget::for_a_glance(text))?.as_deref() {
        Ok(Recipe::Polynomial(_)) => Some(Naming::Polynomial),
        Err(Error::Syntax { .. }) => None,
        Ok(_) | Err(_) => Some(Naming::Name),
    }
}
