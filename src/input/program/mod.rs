//! One evaluator for the programs of GP, Sage, Magma and Oscar. Nothing of theirs is ever run.
//!
//! | module | its job |
//! |---|---|
//! | `lines`, `passages`, `text` | cut the text into statements, without prompts and comments |
//! | `statements`, `bindings` | run one statement, and bind its names to a `value` |
//! | `evaluator`, `chains` | the value of an expression, and of calls such as `K.gen()` in it |
//! | `functions` | the calls that are understood, which `rings`, `fields`, `relative` and `abelian` work out |
//! | `descriptions` | the fields that the systems print |
//! | `questions` | the field in a call that is not understood, as in `ClassGroup(QuadraticField(-23))` |
//! | `unknown` | any other statement: a failed row if it could make a field |
//! | `system` | the few points on which the systems read one text differently |
//! | `rows`, `recipe` | which fields were made, and their polynomials over Q |
//! | `reading` | what the file reader asks for |

mod abelian;
mod bindings;
mod chains;
mod descriptions;
mod evaluator;
mod fields;
mod functions;
mod lines;
mod passages;
mod questions;
#[cfg(feature = "files")]
mod reading;
mod recipe;
mod relative;
mod rings;
mod rows;
mod statements;
mod system;
#[cfg(all(test, feature = "files"))]
mod tests;
pub(crate) mod text;
mod unknown;
mod value;

#[cfg(feature = "files")]
pub(crate) use {descriptions::is_description, lines::long_comment, reading::*};

use super::brackets::offset;
use super::expression;
use super::limits::{self, Budget};
use super::refusal::{in_characters, unread};
use crate::error::Error;
use crate::polynomial::Polynomial;
use evaluator::Evaluator;
use lines::{Line, OpenComment};
use passages::Passage;
use recipe::Recipe;
use std::sync::Arc;

/// The polynomial that a text spells out, or one for the field that it names or makes.
pub(crate) fn field(text: &str) -> Result<Polynomial, Error> {
    match expression::parse(text) {
        // "Q(5)" is also a linear polynomial in Q, which nobody means.
        Ok(polynomial) if polynomial.degree() != 1 => Ok(polynomial),
        formula if text.len() > limits::MAX_LINE_BYTES => formula,
        formula => {
            let budget = Budget::new(limits::MAX_EXPANSION_STEPS);
            let mut time = budget.time.clone();
            only_field(text, budget).map_or(formula, |recipe| recipe?.polynomial(&mut time))
        }
    }
}

/// The one field of a text; `None` if the text is at most a formula.
fn only_field(text: &str, budget: Budget) -> Option<Result<Arc<Recipe>, Error>> {
    let mut session = Session::with(text, budget);
    // A description may break its lines anywhere.
    let bare = text::without_prompt(text).trim_end_matches([';', ' ']);
    if let Some(recipe) = session.evaluator.description(bare) {
        return Some(recipe.map_err(|error| in_characters(text, error)));
    }
    session.run(text);
    let nothing = || Err(unread(1, "the statements define no field"));
    (session.evaluator.is_program).then(|| {
        let field = session.evaluator.rows.only().unwrap_or_else(nothing);
        field.map_err(|error| in_characters(text, error))
    })
}

/// A program that is run as its lines come.
pub(crate) struct Session {
    evaluator: Evaluator,
    /// The lines that the next one may continue.
    passage: Passage,
    comment: OpenComment,
    /// The line in which that comment starts.
    commented: usize,
}

impl Session {
    /// The text shows which system the program is for.
    fn with(text: &str, budget: Budget) -> Self {
        Self {
            evaluator: Evaluator::new(text, budget),
            passage: Passage::default(),
            comment: None,
            commented: 0,
        }
    }

    fn run(&mut self, program: &str) {
        for (number, whole) in (1..).zip(program.split('\n')) {
            self.take(number, offset(program, whole), whole);
        }
        self.finish();
    }

    /// Takes a line that has so many bytes before it.
    fn take(&mut self, number: usize, offset: usize, whole: &str) {
        if self.comment.is_none() {
            self.commented = number;
        }
        let mut line = Line::new(whole, &mut self.comment, self.evaluator.system.magma);
        (line.number, line.offset) = (number, offset + line.offset);
        if !line.text.is_empty() {
            if !self.passage.encloses(&line) && !self.passage.runs_into(&line) {
                self.run_passage();
            }
            self.passage.push(line);
        }
    }

    fn run_passage(&mut self) {
        if !self.passage.text.is_empty() {
            self.evaluator.run(&std::mem::take(&mut self.passage));
        }
    }

    /// Runs the lines that are left, since no other continues them.
    pub(crate) fn finish(&mut self) {
        self.run_passage();
        if self.comment.take().is_some() {
            let text = "a comment";
            self.evaluator.origin = text.as_ptr().addr();
            self.evaluator.fail_as_endless(self.commented, text);
        }
    }
}
