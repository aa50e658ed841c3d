//! A list of the discriminants of quadratic fields, one or several on a line.

use super::list::content;
use super::{Parser, Step, table};
use crate::entry::Entry;
use crate::files::cells::gaps::{ERROR_VALUE, is_error_value, is_overflow};
use crate::files::cells::looks::integer;
use crate::files::text::{Input, Layout, trimmed};
use crate::polynomial::Polynomial;

pub(crate) struct Discriminants {
    pub(crate) has_heading: bool,
}

impl Layout for Discriminants {
    /// Under a heading, "####" is a number that was too wide for its column.
    fn claims(&self, line: &str) -> bool {
        self.has_heading && is_overflow(trimmed(line))
    }
}

impl Parser for Discriminants {
    fn step(&mut self, input: &mut Input) -> Result<Step, String> {
        let Some(line) = input.line(self) else {
            return Ok(Step::End);
        };
        let Some(line) = input.sound(line) else {
            return Ok(Step::More);
        };
        let text = content(&line.text);
        let entry = |number| Entry::number(line.number, None, number);
        if let Some(number) = integer(&text) {
            input.add(entry(number));
        } else if (items(&text).count() == 2 && are_fundamental(items(&text))) || is_run(&text) {
            let numbers = items(&text).filter_map(integer);
            input.found.extend(numbers.map(entry));
        } else if let Some(step) = table::after_header(&line.text, input) {
            return Ok(step);
        } else if let Some(step) = table::before_brackets(&line, input) {
            return Ok(step);
        } else if items(&text).any(is_error_value) {
            input.refuse(line.number, &text, ERROR_VALUE);
        } else {
            let cause = "expected discriminants, as on the other lines";
            input.refuse(line.number, &text, cause);
        }
        Ok(Step::More)
    }
}

fn items(line: &str) -> impl Iterator<Item = &str> {
    line.split([',', ';', ' ', '\t'])
        .filter(|item| !item.is_empty())
}

/// Whether every item is a fundamental discriminant, as coefficients and other columns seldom are.
pub(super) fn are_fundamental<'a>(mut items: impl Iterator<Item = &'a str>) -> bool {
    items.all(|item| {
        let word = integer(item).and_then(|number| i64::try_from(&number).ok());
        word.is_some_and(|number| Polynomial::from_discriminant(number).is_ok())
    })
}

/// Whether a line has several discriminants. Two numbers are more likely a row. The OEIS starts with 1.
pub(crate) fn is_run(line: &str) -> bool {
    let line = line.strip_prefix("1,").unwrap_or(line);
    items(line).count() > 2 && are_fundamental(items(line))
}
