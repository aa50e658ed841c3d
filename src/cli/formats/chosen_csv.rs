//! CSV with exactly the columns of `--columns`. It has none for errors, so a failed row is a sentence
//! in its first cell, as in text.

use super::csv::{cells, push_text, push_value};
use super::shape::{Release, Shape};
use super::style::{self, Failed, Style};
use crate::cli::text::printable;
use crate::{Column, Polynomial, Report, Value};
use std::iter::repeat_n;

pub(super) struct ChosenCsv {
    columns: Vec<Column>,
}

impl ChosenCsv {
    pub(super) fn new(shape: &Shape) -> Self {
        let columns = shape.chosen.clone();
        Self { columns }
    }

    fn push_cells(&self, out: &mut String, push_cell: impl Fn(&mut String, &Column)) {
        let start = out.len();
        for (index, column) in self.columns.iter().enumerate() {
            out.extend((index > 0).then_some(','));
            push_cell(out, column);
        }
        // Readers pass over an empty line.
        out.extend((out.len() == start).then_some("\"\""));
    }
}

/// The sentence of a failed row.
fn failure(row: &str) -> Option<&str> {
    cells(row).next().filter(|first| style::is_failure(first))
}

impl Style for ChosenCsv {
    fn header(&self) -> String {
        let mut out = String::new();
        self.push_cells(&mut out, |out, column| push_text(out, &column.to_string()));
        out + "\n"
    }

    fn push_report(&self, out: &mut String, label: Option<&str>, report: &Report) {
        self.push_cells(out, |out, column| {
            match (column.key(), column.key().and_then(|key| report.get(key))) {
                (Some("label"), _) => push_text(out, label.unwrap_or_default()),
                (Some("tower.greenberg"), Some(Value::Flag(false))) => {}
                (Some("places" | "groups.assumes" | "tower.log_class_groups"), _) | (_, None) => {
                    let mut cell = String::new();
                    column.write(&mut cell, report, label);
                    push_text(out, if cell == "-" { "" } else { &cell });
                }
                (_, Some(value)) => push_value(out, value),
            }
        });
    }

    fn start_failure(&self, out: &mut String, failed: Failed) {
        out.extend(["\"", &failed.opening().replace('"', "\"\"")]);
    }

    fn end_failure(&self, out: &mut String, message: &str, kind: &str) {
        out.extend([&printable(message).replace('"', "\"\""), " [", kind, "]\""]);
        out.extend(repeat_n(',', self.columns.len() - 1));
    }

    fn footer(&self, _: Release, _: Option<String>) -> String {
        String::new()
    }

    fn is_report(&self, row: &str) -> bool {
        failure(row).is_none() && cells(row).count() == self.columns.len()
    }

    fn is_report_of(&self, row: &str, _: Option<&str>, _: &Polynomial) -> bool {
        self.is_report(row)
    }

    fn value<'a>(&self, row: &'a str, key: &str) -> Option<&'a str> {
        let cell = cells(row).nth(style::position(&self.columns, key)?);
        cell.filter(|cell| !cell.is_empty() && failure(row).is_none())
    }

    fn ell(&self, row: &str) -> Option<u64> {
        match failure(row) {
            Some(sentence) => style::ell_of_place(sentence),
            None => self.value(row, "ell")?.parse().ok(),
        }
    }

    fn error_kind<'a>(&self, row: &'a str) -> Option<&'a str> {
        match failure(row) {
            Some(sentence) => style::bracketed_kind(sentence),
            None => style::unfinished_kind(&self.columns, cells(row)),
        }
    }
}
