//! What every format of a table can do.

use super::shape::Release;
use crate::cli::text::printable;
use crate::{Column, Polynomial, Report};

/// The kind of error of a row that shows a `?`, in columns that do not say why.
pub(crate) const UNKNOWN_KIND: &str = "unfinished";

/// A field that has no report.
#[derive(Clone, Copy)]
pub(crate) struct Failed<'a> {
    pub(crate) line: u64,
    pub(crate) label: Option<&'a str>,
    pub(crate) input: &'a str,
    /// The prime, if it is one of several and the failure concerns it alone.
    pub(crate) ell: Option<u64>,
}

impl Failed<'_> {
    /// How a failed row starts in text and in LaTeX.
    pub(super) fn place(&self) -> String {
        match self.ell {
            Some(ell) => format!("line {}, l = {ell}", self.line),
            None => format!("line {}", self.line),
        }
    }

    /// All that a failed row has before its message, where it is one sentence.
    pub(super) fn opening(&self) -> String {
        let label = self.label.map(|label| format!(" ({label})"));
        let (place, label) = (self.place(), label.unwrap_or_default());
        printable(&format!("{place}{label}: {}: error: ", self.input))
    }
}

/// Whether a text starts with a [`Failed::opening`].
pub(super) fn is_failure(text: &str) -> bool {
    text.starts_with("line ") && text.contains(": error: ")
}

/// The prime in a text that starts with a [`Failed::place`].
pub(super) fn ell_of_place(text: &str) -> Option<u64> {
    let after_line = text
        .strip_prefix("line ")?
        .trim_start_matches(|c: char| c.is_ascii_digit());
    after_line
        .strip_prefix(", l = ")?
        .split([' ', ':'])
        .next()?
        .parse()
        .ok()
}

/// The kind in a text that ends as ` [timeout]` does.
pub(super) fn bracketed_kind(text: &str) -> Option<&str> {
    let (_, kind) = text.strip_suffix(']')?.rsplit_once(" [")?;
    Some(kind)
}

/// The JSON value with which a text starts: a number, a word or a list of those.
pub(super) fn leading_value(text: &str) -> &str {
    let mut depth = 0;
    let ends = |byte: u8| {
        depth += i32::from(byte == b'[') - i32::from(byte == b']');
        depth == 0 && (byte == b',' || byte == b'}')
    };
    &text[..text.bytes().position(ends).unwrap_or(text.len())]
}

/// A member of a JSON object, whose quotes may be doubled.
pub(super) fn member_of<'a>(object: &'a str, member: &str) -> Option<&'a str> {
    let (_, rest) = object.split_once(member)?;
    Some(leading_value(rest.split_once(':')?.1))
}

/// The place of a key among some columns.
pub(super) fn position(columns: &[Column], key: &str) -> Option<usize> {
    columns.iter().position(|column| column.key() == Some(key))
}

/// The kind of error in the cells of a report, if one of them has a `?` in place of its value.
pub(super) fn unfinished_kind<'a>(
    columns: &[Column],
    cells: impl Iterator<Item = &'a str>,
) -> Option<&'a str> {
    let mut kind = None;
    for (column, cell) in columns.iter().zip(cells) {
        match (column.key(), cell.split_once('?')) {
            (Some("label" | "unfinished"), _) => {}
            (Some("groups.assumes"), _) if kind.is_some() => return Some(cell),
            (_, Some((_, ""))) => kind = Some(UNKNOWN_KIND),
            (_, Some((_, named))) => return Some(named),
            (_, None) => {}
        }
    }
    kind
}

/// One output format. Rows are written and read without their line end.
pub(crate) trait Style: Send + Sync {
    /// The lines above the rows.
    fn header(&self) -> String;

    fn push_report(&self, out: &mut String, label: Option<&str>, report: &Report);

    /// Writes all that a failed row has before its message.
    fn start_failure(&self, out: &mut String, failed: Failed);

    /// Writes the rest of a failed row.
    fn end_failure(&self, out: &mut String, message: &str, kind: &str);

    /// The last lines: the legend that a release has, and a summary that is JSON in that format
    /// and text in the others.
    fn footer(&self, legend: Release, summary: Option<String>) -> String;

    /// Whether a row is a report, and not a failure.
    fn is_report(&self, row: &str) -> bool {
        self.value(row, "class_group").is_some()
    }

    /// Whether a row is the whole report of this field, in a table that shows its input.
    fn is_report_of(&self, row: &str, label: Option<&str>, polynomial: &Polynomial) -> bool;

    /// The group or count that a report's row shows under a key.
    fn value<'a>(&self, row: &'a str, key: &str) -> Option<&'a str>;

    /// The prime that a row names, be it a report or a failure.
    fn ell(&self, row: &str) -> Option<u64> {
        self.value(row, "ell")?.parse().ok()
    }

    /// The kind of error in a failed row, or in a report whose `groups` are unfinished. A failed row
    /// from the first release has none.
    fn error_kind<'a>(&self, row: &'a str) -> Option<&'a str>;
}
