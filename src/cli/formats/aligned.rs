//! Aligned text. Widths are fixed before the first row, so that rows can stream. Unless the columns
//! are chosen, the polynomial and the label come last, since their widths vary most. A wide cell
//! borrows from the padding after it.

use super::shape::{Release, Shape};
use super::style::{self, Failed, Style};
use crate::cli::text::printable;
use crate::{Column, Polynomial, Report};
use std::fmt::Write;

const GAP: &str = "  ";

/// The width of the polynomial, when a label follows it.
const POLYNOMIAL_WIDTH: usize = 40;

pub(super) struct Aligned {
    columns: Vec<Column>,
    widths: Vec<usize>,
    /// The columns are the whole row. They may hold single spaces, so a [`GAP`] always parts them.
    are_whole: bool,
    shape: Shape,
}

impl Aligned {
    pub(super) fn new(shape: &Shape) -> Self {
        let (mut columns, is_current) = (shape.columns(), shape.release == Release::Current);
        if shape.chosen.is_empty() && shape.options.generators {
            // They vary more in width than anything, so they come last.
            let names = ["polynomial", "label"]
                .into_iter()
                .take(1 + usize::from(shape.labels));
            let last = columns.len() - 1;
            columns.splice(last..last, names.flat_map(str::parse));
        }
        let digits = if is_current { shape.digits } else { 0 };
        let largest_prime = shape.ells.iter().max().filter(|_| is_current);
        let width = |column: &Column| match (column.key(), largest_prime) {
            (Some("ell"), Some(ell)) => column.width(digits).max(ell.to_string().len()),
            _ => column.width(digits),
        };
        Self {
            widths: columns.iter().map(width).collect(),
            columns,
            are_whole: !shape.chosen.is_empty() || shape.options.generators,
            shape: shape.clone(),
        }
    }

    fn push_cells(&self, out: &mut String, push_cell: impl Fn(&mut String, &Column)) {
        let (row_start, mut end) = (out.len(), out.len());
        let least_gap = if self.are_whole { GAP.len() } else { 1 };
        for (column, width) in self.columns.iter().zip(&self.widths) {
            let start = out.len();
            push_cell(out, column);
            end += width;
            match column.key() {
                // The discriminant is aligned at the right, as in the paper.
                Some("discriminant") => {
                    out.insert_str(start, spaces(end.saturating_sub(out.len())))
                }
                Some("label") => {
                    let label = printable(&out.split_off(start));
                    let words: Vec<&str> = label.split_whitespace().collect();
                    let label = if words.is_empty() {
                        "-".into()
                    } else {
                        words.join(" ")
                    };
                    end += label.len() - label.chars().count();
                    out.push_str(&label);
                }
                _ => {}
            }
            end += GAP.len();
            out.push_str(spaces(end.saturating_sub(out.len()).max(least_gap)));
        }
        if self.are_whole {
            out.truncate(out.trim_end().len().max(row_start));
        }
    }

    /// The cells of a report's row. The polynomial and the label may follow, in pieces.
    fn cells<'a>(&self, row: &'a str) -> impl Iterator<Item = &'a str> + use<'a> {
        let gap = if self.are_whole { GAP } else { " " };
        row.split(gap)
            .map(str::trim)
            .filter(|cell| !cell.is_empty())
    }
}

/// No column is wider than this gives.
fn spaces(count: usize) -> &'static str {
    const SPACES: &str = match str::from_utf8(&[b' '; 128]) {
        Ok(spaces) => spaces,
        Err(_) => "",
    };
    &SPACES[..count.min(SPACES.len())]
}

fn ending(polynomial: &str, label: Option<&str>) -> String {
    match label {
        Some(label) => format!("{polynomial:<POLYNOMIAL_WIDTH$}  {}", printable(label)),
        None => polynomial.to_owned(),
    }
}

/// The legend of a text table, from its headings and their meanings. Each line starts with `#`, so
/// that a script can tell it from a row.
pub(crate) fn legend(columns: impl Iterator<Item = (String, String)>) -> String {
    let lines: String = columns
        .map(|(heading, meaning)| format!("# {heading:<8} {meaning}\n"))
        .collect();
    lines
        + "# A group is the orders of its cyclic factors: [2,4] is Z/2 x Z/4, and [] is trivial.\n\
           # The order 0 is an infinite factor: [0] is Z_2, the 2-adic integers.\n"
}

impl Style for Aligned {
    fn header(&self) -> String {
        let mut out = String::new();
        self.push_cells(&mut out, |out, column| out.push_str(&column.heading()));
        if !self.are_whole {
            out += &ending("polynomial", self.shape.labels.then_some("label"));
        }
        out.extend(
            self.shape
                .announced_prime()
                .map(|ell| format!("  (l = {ell})")),
        );
        out + "\n"
    }

    fn push_report(&self, out: &mut String, label: Option<&str>, report: &Report) {
        self.push_cells(out, |out, column| column.write(out, report, label));
        match (self.are_whole, label) {
            (true, _) => {}
            (false, None) => {
                let _ = write!(out, "{}", report.polynomial);
            }
            (false, label) => out.push_str(&ending(&report.polynomial.to_string(), label)),
        }
    }

    fn start_failure(&self, out: &mut String, failed: Failed) {
        out.push_str(&failed.opening());
    }

    fn end_failure(&self, out: &mut String, message: &str, kind: &str) {
        out.extend([&printable(message), " [", kind, "]"]);
    }

    fn footer(&self, release: Release, summary: Option<String>) -> String {
        let mut out = String::new();
        if release > Release::First {
            let explained = |column: &Column| (column.heading(), column.meaning());
            out = format!("\n{}", legend(self.columns.iter().map(explained)));
        }
        let named = |&ell: &u64| ell != 2 && release == Release::Current;
        out.extend(
            (self.shape.lone_prime().filter(named)).map(|ell| format!("# Here l = {ell}.\n")),
        );
        out.extend(summary.map(|summary| format!("\n{summary}")));
        out
    }

    fn is_report(&self, row: &str) -> bool {
        !style::is_failure(row) && self.cells(row).nth(self.columns.len() - 1).is_some()
    }

    fn is_report_of(&self, row: &str, label: Option<&str>, polynomial: &Polynomial) -> bool {
        let polynomial = polynomial.to_string();
        if self.are_whole {
            return self.is_report(row) && self.value(row, "polynomial") == Some(&polynomial);
        }
        let cells = row.strip_suffix(&ending(&polynomial, label));
        cells.is_some_and(|cells| {
            cells.ends_with(' ') && self.cells(cells).count() == self.columns.len()
        })
    }

    fn value<'a>(&self, row: &'a str, key: &str) -> Option<&'a str> {
        let index = style::position(&self.columns, key)?;
        self.cells(row)
            .nth(index)
            .filter(|_| !style::is_failure(row))
    }

    fn ell(&self, row: &str) -> Option<u64> {
        style::ell_of_place(row).or_else(|| self.value(row, "ell")?.parse().ok())
    }

    fn error_kind<'a>(&self, row: &'a str) -> Option<&'a str> {
        match style::is_failure(row) {
            true => style::bracketed_kind(row),
            false => style::unfinished_kind(&self.columns, self.cells(row)),
        }
    }
}
