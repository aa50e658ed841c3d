//! A table of fields in each format. Every row is exactly one line, which depends on no other,
//! so rows can be written by any thread, checked on resuming, and merged across shards.

pub(crate) mod shape;
pub(crate) mod style;

pub(crate) mod summary;

pub(crate) mod aligned;
mod csv;

mod chosen_csv;
mod json_lines;
mod latex;

pub(crate) mod cells;

pub(crate) mod kernel;

use crate::Report;
use crate::cli::console::note;
use clap::ValueEnum;
use shape::{Release, Shape};
use std::path::Path;
use style::Style;

/// The values of `--format`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(crate) enum Format {
    Text,
    Json,
    Csv,
    Latex,
}

/// New users expect the name of an output file to choose its format.
pub(crate) fn warn_of_extension(path: Option<&Path>, format: Format) {
    let meant = match path.and_then(|path| path.extension()?.to_str()) {
        Some("csv") => "csv",
        Some("json" | "jsonl") => "json",
        Some("tex") => "latex",
        _ => return,
    };
    if format == Format::Text {
        note(&format!(
            "warning: the file gets aligned text, whatever its name; the option for {meant} is --format {meant}"
        ));
    }
}

impl Format {
    pub(crate) fn style(self, shape: &Shape) -> Box<dyn Style> {
        match self {
            Self::Text => Box::new(aligned::Aligned::new(shape)),
            Self::Json => Box::new(json_lines::JsonLines::new(shape)),
            Self::Csv if !shape.chosen.is_empty() => Box::new(chosen_csv::ChosenCsv::new(shape)),
            Self::Csv => Box::new(csv::Csv::new(shape)),
            Self::Latex => Box::new(latex::Latex::new(shape)),
        }
    }

    /// One field's reports on their own: in full for text, and otherwise as a table.
    pub(crate) fn one_field(self, reports: &[Report], shape: &Shape) -> String {
        if self == Self::Text {
            let texts: Vec<String> = reports.iter().map(|report| format!("{report}\n")).collect();
            return texts.join("\n");
        }
        let style = self.style(shape);
        let mut out = style.header();
        for report in reports {
            style.push_report(&mut out, None, report);
            out.push('\n');
        }
        out + &style.footer(Release::Current, None)
    }
}
