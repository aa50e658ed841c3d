//! JSON Lines: one object for each field.

use super::shape::{Release, Shape};
use super::style::{Failed, Style, leading_value, member_of};
use crate::cli::json;
use crate::{Polynomial, Report};

const ERROR_KIND: &str = ",\"error_kind\":\"";

pub(super) struct JsonLines {
    several: bool,
}

impl JsonLines {
    pub(super) fn new(shape: &Shape) -> Self {
        Self {
            several: shape.has_several_primes(),
        }
    }
}

/// How a row starts.
fn opening(label: Option<&str>) -> String {
    label.map_or("{".into(), |label| {
        format!("{{\"label\":{},", json::of(label))
    })
}

impl Style for JsonLines {
    fn header(&self) -> String {
        String::new()
    }

    fn push_report(&self, out: &mut String, label: Option<&str>, report: &Report) {
        report.write_json(out, label, self.several);
    }

    fn start_failure(&self, out: &mut String, failed: Failed) {
        out.push_str(&opening(failed.label));
        out.push_str(&format!("\"line\":{},\"input\":", failed.line));
        out.push_str(&json::of(failed.input));
        out.extend(failed.ell.map(|ell| format!(",\"ell\":{ell}")));
        out.push_str(",\"error\":");
    }

    fn end_failure(&self, out: &mut String, message: &str, kind: &str) {
        out.push_str(&json::of(message));
        out.extend([ERROR_KIND, kind, "\"}"]);
    }

    fn footer(&self, _: Release, summary: Option<String>) -> String {
        summary.unwrap_or_default()
    }

    fn is_report_of(&self, row: &str, label: Option<&str>, polynomial: &Polynomial) -> bool {
        let start = opening(label) + &format!("\"polynomial\":\"{polynomial}\",");
        row.starts_with(&start) && row.ends_with('}') && row.contains(",\"assumes_grh\":")
    }

    fn value<'a>(&self, row: &'a str, key: &str) -> Option<&'a str> {
        if let Some((object, member)) = key.split_once('.') {
            return member_of(row.split_once(&format!(",\"{object}\":{{"))?.1, member);
        }
        // Inside a string each quote is escaped, so only the key itself is followed by `":`
        // and preceded by `,"`.
        let is_key = |&(start, _): &(usize, &str)| {
            row[..start].ends_with(",\"") && row[start + key.len()..].starts_with("\":")
        };
        let (start, _) = row.match_indices(key).find(is_key)?;
        Some(leading_value(&row[start + key.len() + 2..]))
    }

    fn error_kind<'a>(&self, row: &'a str) -> Option<&'a str> {
        row.rsplit_once(ERROR_KIND)?.1.split('"').next()
    }
}
