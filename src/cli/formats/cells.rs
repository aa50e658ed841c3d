//! The cells of the small tables that `kernel` and `audit` print.

pub(crate) use latex::{formula as latex_polynomial, paragraph as latex_text};

use super::{csv, latex};
use crate::cli::json;

/// One line of CSV, from the JSON of its cells.
pub(crate) fn csv_row(cells: &[String]) -> String {
    let mut out = String::new();
    for (index, cell) in cells.iter().enumerate() {
        out.extend((index > 0).then_some(','));
        let (start, text) = (out.len(), json::plain(cell));
        if cell.starts_with('"') {
            csv::push_text(&mut out, &text);
        } else {
            out.push_str(&text);
            csv::quote_from(&mut out, start);
        }
    }
    out + "\n"
}

/// A whole document around some `longtable`s.
pub(crate) fn latex_document(body: &str) -> String {
    format!("{}{body}\\end{{document}}\n", latex::PREAMBLE)
}
