//! One parser for each shape of file. Lists and programs share what stands in `brackets`, which is
//! parsed to a `tree`, as YAML is; `values` and `objects` find the fields in that.

pub(crate) mod brackets;
pub(crate) mod discriminants;
pub(crate) mod list;
mod objects;
pub(crate) mod program;
pub(crate) mod table;
mod tree;
mod values;
pub(crate) mod yaml;

use super::cells::gaps::starts_with_error_value;
use super::cells::looks::is_label;
use super::text::{Input, trimmed};
use crate::entry::Entry;

pub(crate) trait Parser: Send {
    /// Reads a little, and adds the entries to `input.found`. An error concerns the whole input.
    fn step(&mut self, input: &mut Input) -> Result<Step, String>;
}

pub(crate) enum Step {
    More,
    /// The rest has another shape, as where two files were joined.
    Then(Box<dyn Parser>),
    End,
}

/// One field a line. Nothing is joined or taken for a label, and no later line is looked at.
pub(crate) struct Lines;

impl Parser for Lines {
    fn step(&mut self, input: &mut Input) -> Result<Step, String> {
        let Some(line) = input.lines.next() else {
            return Ok(Step::End);
        };
        if let Some(line) = input.sound(line) {
            let text = trimmed(&line.text);
            let field = match starts_with_error_value(text) {
                true => text,
                false => trimmed(text.split('#').next().unwrap_or_default()),
            };
            let label = Some(field).filter(|field| is_label(field));
            let entry = (!field.is_empty()).then(|| Entry::text(line.number, label, field));
            input.found.extend(entry);
        }
        Ok(Step::More)
    }
}
