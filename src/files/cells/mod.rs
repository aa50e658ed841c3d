//! Splits a row into cells. The modules below say what a cell or a heading is, and where the field stands.
//!
//! A CSV reader would not do: these rows also have bare lists such as `[46, 0, 1]`, and spaces
//! before an opening quote.

pub(crate) mod columns;
pub(crate) mod doubts;
pub(crate) mod gaps;
pub(crate) mod headings;
pub(crate) mod looks;

use super::text::trimmed;
use crate::input::brackets::{group, split_outside};

/// The characters that may separate cells. The earlier ones are rarer inside a cell.
pub(crate) const SEPARATORS: [char; 5] = ['\t', ';', '&', '|', ','];

/// No table has more columns. The rest of a longer row is one last cell.
const MAX_CELLS: usize = 256;

pub(crate) fn split(line: &str, separator: char) -> Vec<String> {
    match separator {
        ' ' => split_at_spaces(line),
        _ => Vec::from_iter(as_written(line, separator).into_iter().map(unquoted)),
    }
}

/// Whether a quote opens a cell and does not close, so that the cell may go on in the next line.
pub(crate) fn has_open_quote(line: &str, separator: char) -> bool {
    let is_open = |cell: &&str| cell.strip_prefix('"').map(closing_quote) == Some(None);
    line.contains('"') && separator != ' ' && as_written(line, separator).iter().any(is_open)
}

fn as_written(line: &str, separator: char) -> Vec<&str> {
    let (mut rest, mut cells) = (line, Vec::new());
    if separator == '&'
        && let Some((row, end)) = line.rsplit_once("\\\\")
        && !end.contains('&')
    {
        rest = row;
    }
    let is_space = |c: char| c != separator && (c.is_whitespace() || c == '\u{feff}');
    loop {
        rest = rest.trim_start_matches(is_space);
        let whole = protected_length(rest, separator).unwrap_or(0);
        let end = rest[whole..].find(separator).map(|end| whole + end);
        let Some(end) = end.filter(|_| cells.len() < MAX_CELLS) else {
            cells.push(rest);
            return cells;
        };
        cells.push(&rest[..end]);
        rest = &rest[end + 1..];
    }
}

/// The length of the quoted text, the list, or the name or call with which a cell starts:
/// `"a, b"`, `[46, 0, 1]`, `Q(sqrt2, sqrt3)`.
fn protected_length(cell: &str, separator: char) -> Option<usize> {
    if let Some(quoted) = cell.strip_prefix('"') {
        return Some(closing_quote(quoted)? + 2);
    }
    let start = cell.find([separator, '(', '['])?;
    let (_, rest) = group(&cell[start..], b"()[]")?;
    let name = cell[..start].trim_start_matches('$').to_ascii_lowercase();
    let (starts, ends) = (
        ["q", "ℚ", "\\", "pol"],
        ["field", "init", "polynomial", "extension"],
    );
    let is_name = starts.iter().any(|start| name.starts_with(start))
        || ends.iter().any(|end| name.ends_with(end));
    (cell.starts_with('[') || (separator == ',' && (start == 0 || is_name)))
        .then_some(cell.len() - rest.len())
}

/// The cells of a row that has only spaces between them. A formula keeps its own spaces.
fn split_at_spaces(line: &str) -> Vec<String> {
    const OPERATORS: [char; 6] = ['+', '-', '−', '*', '/', '^'];
    let mut cells: Vec<String> = Vec::new();
    for word in split_outside(trimmed(line), b" \t") {
        match cells.last_mut() {
            _ if word.is_empty() => {}
            Some(cell) if cell.ends_with(OPERATORS) || word.trim_matches(OPERATORS).is_empty() => {
                cell.extend([" ", word]);
            }
            _ => cells.push(unquoted(word)),
        }
    }
    cells
}

/// The position of the first quote that is not doubled.
pub(crate) fn closing_quote(text: &str) -> Option<usize> {
    let mut quotes = text.match_indices('"').map(|(index, _)| index);
    loop {
        let position = quotes.next()?;
        if quotes.next() != Some(position + 1) {
            return Some(position);
        }
    }
}

/// A cell's text: trimmed, unquoted, and without the apostrophe that guards it in a spreadsheet.
pub(crate) fn unquoted(cell: &str) -> String {
    let cell = trimmed(cell);
    let is_whole = |rest: &&str| closing_quote(rest).is_some_and(|end| end + 1 == rest.len());
    let text = match cell.strip_prefix('"').filter(is_whole) {
        Some(rest) => trimmed(&rest[..rest.len() - 1]).replace("\"\"", "\""),
        None => cell.to_owned(),
    };
    match text.strip_prefix('\'') {
        Some(guarded) if could_be_formula(guarded) => guarded.to_owned(),
        _ => text,
    }
}

/// Whether a spreadsheet could run this text, or the text is such a one behind apostrophes.
/// A writer of CSV puts one more apostrophe before such a cell, which the reader removes.
pub fn could_be_formula(text: &str) -> bool {
    let text = text.trim_start_matches(|c: char| c == '\'' || c.is_whitespace());
    text.starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠'])
}
