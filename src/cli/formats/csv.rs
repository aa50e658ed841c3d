//! CSV, with the keys of the report as its columns. No cell can be a formula in a spreadsheet.

use super::shape::{Release, Shape};
use super::style::{Failed, Style, member_of};
use crate::cli::text::printable;
use crate::files::could_be_formula;
use crate::{Column, Polynomial, Report, Value};
use std::iter::repeat_n;

pub(super) struct Csv {
    /// The columns between `label` and those of a failed row.
    keys: Vec<&'static str>,
    several: bool,
    has_error_kinds: bool,
}

impl Csv {
    pub(super) fn new(shape: &Shape) -> Self {
        let columns = Column::of_json(&shape.options, &shape.ells);
        Self {
            keys: columns.iter().filter_map(Column::key).collect(),
            several: shape.has_several_primes(),
            has_error_kinds: shape.release > Release::First,
        }
    }

    /// The last columns, which a row fills only for an error.
    fn error_columns(&self) -> &'static [&'static str] {
        let all = &["line", "input", "error", "error_kind"];
        &all[..all.len() - usize::from(!self.has_error_kinds)]
    }
}

/// Appends a value of a report as its JSON, or a text as itself.
pub(super) fn push_value(out: &mut String, value: Value) {
    match value {
        Value::Polynomial(polynomial) => push_text(out, &polynomial.to_string()),
        Value::Groups(None) => {}
        Value::Text(text) => push_text(out, text),
        _ => {
            let start = out.len();
            value.write_json(out);
            quote_from(out, start);
        }
    }
}

/// Appends a text on one line. A spreadsheet shows what follows an apostrophe as it is.
pub(crate) fn push_text(out: &mut String, text: &str) {
    let (start, text) = (out.len(), printable(text));
    if could_be_formula(&text) {
        out.push('\'');
    }
    out.push_str(&text);
    quote_from(out, start);
}

/// Quotes the last cell, if it has a separator of any locale or starts as a comment does.
pub(crate) fn quote_from(out: &mut String, start: usize) {
    let cell = &out[start..];
    if cell.contains([',', '"', ';'])
        || cell.starts_with(['#', '%', '/', '\\', '{'])
        || (cell.starts_with('[') && !cell.ends_with(']'))
    {
        let quoted = format!("\"{}\"", cell.replace('"', "\"\""));
        out.replace_range(start.., &quoted);
    }
}

/// The cells of a row that we wrote, each without its outer quotes.
pub(super) fn cells(row: &str) -> impl Iterator<Item = &str> {
    let mut quoted = false;
    let separator = move |c: char| {
        quoted ^= c == '"';
        c == ',' && !quoted
    };
    row.split(separator).map(|cell| cell.trim_matches('"'))
}

impl Style for Csv {
    fn header(&self) -> String {
        format!(
            "label,{},{}\n",
            self.keys.join(","),
            self.error_columns().join(",")
        )
    }

    fn push_report(&self, out: &mut String, label: Option<&str>, report: &Report) {
        push_text(out, label.unwrap_or_default());
        let (mut keys, mut kind) = (self.keys.iter(), "");
        report.for_each_entry(self.several, |key, value| {
            if let ("error_kind", Value::Text(text)) = (key, value) {
                kind = text;
                return;
            }
            // A key that this report lacks leaves its cell empty.
            keys.by_ref()
                .take_while(|&&column| column != key)
                .for_each(|_| out.push(','));
            out.push(',');
            push_value(out, value);
        });
        out.extend(repeat_n(',', keys.len() + self.error_columns().len()));
        out.push_str(kind);
    }

    fn start_failure(&self, out: &mut String, failed: Failed) {
        push_text(out, failed.label.unwrap_or_default());
        for &key in &self.keys {
            out.push(',');
            out.extend(
                failed
                    .ell
                    .filter(|_| key == "ell")
                    .map(|ell| ell.to_string()),
            );
        }
        out.push_str(&format!(",{},", failed.line));
        push_text(out, failed.input);
        out.push(',');
    }

    fn end_failure(&self, out: &mut String, message: &str, kind: &str) {
        push_text(out, message);
        if self.has_error_kinds {
            out.extend([",", kind]);
        }
    }

    /// Nothing: a summary would break the rectangle.
    fn footer(&self, _: Release, _: Option<String>) -> String {
        String::new()
    }

    fn is_report_of(&self, row: &str, label: Option<&str>, polynomial: &Polynomial) -> bool {
        let mut start = String::new();
        push_text(&mut start, label.unwrap_or_default());
        start.push(',');
        push_text(&mut start, &polynomial.to_string());
        start.push(',');
        row.starts_with(&start)
            && cells(row).count() == 1 + self.keys.len() + self.error_columns().len()
    }

    fn value<'a>(&self, row: &'a str, key: &str) -> Option<&'a str> {
        if let Some((object, member)) = key.split_once('.') {
            return member_of(self.value(row, object)?, member);
        }
        let index = self.keys.iter().position(|&column| column == key)?;
        cells(row).nth(index + 1).filter(|cell| !cell.is_empty())
    }

    fn error_kind<'a>(&self, row: &'a str) -> Option<&'a str> {
        cells(row)
            .last()
            .filter(|kind| self.has_error_kinds && !kind.is_empty())
    }
}
