//! A question about a field that the same statement makes: `ClassGroup(QuadraticField(-23))` and
//! `bnfinit(x^2 + 23).clgp`. The field has its row, and the question is passed over.

use super::chains::{after_suffixes, starts_member};
use super::evaluator::Evaluator;
use super::functions::is_understood;
use super::passages::Passage;
use super::statements::Place;
use super::text::{Target, plain_name, word, words};
use super::value::{Kind, Value};
use crate::input::brackets::{group, offset, split_outside};
use crate::input::limits::MAX_NESTING;

impl Evaluator {
    /// Takes a statement that was not understood as such a question, if it is one.
    pub(super) fn take_question(
        &mut self,
        passage: &Passage,
        target: &Target,
        source: &str,
        text: &str,
    ) -> bool {
        let is_plain =
            target.generators.is_empty() && target.parameters.is_none() && !self.rounds(source);
        let Some(subject) = subject(source).filter(|_| is_plain && self.could_make_field(text))
        else {
            return false;
        };
        let start = offset(text, subject);
        let question = [&text[..start], "0", &text[start + subject.len()..]].concat();
        let meant_field = self.means_field;
        self.start(passage, text);
        let names_field = words(&question).any(|word| plain_name(word.1).contains("field"));
        let is_field =
            |value: &Value| matches!(&value.kind, Kind::Field(field) if !field.is_polynomial);
        let is_taken = !names_field
            && !self.could_make_field(&question)
            && (self.value(subject).ok().filter(is_field))
                .is_some_and(|value| self.record(value, Place::Assigned, None, text).is_ok());
        match is_taken {
            true => self.forget(passage, text, false),
            false => self.means_field = meant_field,
        }
        is_taken
    }
}

/// The understood calls at the heart of a chain of others. Only first arguments are entered, since
/// a later one may lie in the scope of a loop's variable, as in GP's `vector(9, d, ...)`.
fn subject(mut text: &str) -> Option<&str> {
    for _ in 0..MAX_NESTING {
        text = (text.strip_prefix("print ").unwrap_or(text)).trim_start_matches(['#', ' ']);
        let (name, after) = word(text);
        if name.is_empty() || !after_suffixes(after, name).is_empty() {
            return None;
        }
        if is_understood(name, false) || starts_member(after) {
            let mut members = split_outside(text, b".").into_iter().skip(1);
            let unknown = members.find(|member| !is_understood(word(member).0, true));
            return Some(unknown.map_or(text, |member| &text[..offset(text, member) - 1]));
        }
        text = split_outside(group(after, b"()")?.0, b",:;")[0].trim();
    }
    None
}
