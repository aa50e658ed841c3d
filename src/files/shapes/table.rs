//! A table: rows whose cells stand between separators, or between spaces.

use super::list::List;
use super::{Parser, Step, brackets};
use crate::entry::Entry;
use crate::files::Shape;
use crate::files::cells::columns::{Basis, Choice, Columns};
use crate::files::cells::doubts::{field_entry, is_beyond_doubt, is_signature};
use crate::files::cells::gaps::{is_error_value, is_overflow};
use crate::files::cells::looks::{self, integer, is_meant_as_polynomial};
use crate::files::cells::{SEPARATORS, has_open_quote, split};
use crate::files::text::{Input, Layout, Line, trimmed, without_trailing};

pub(crate) struct Table {
    separator: char,
    columns: Columns,
    /// The number of cells in the header, or else in the first row.
    width: usize,
    /// A quote in an earlier row never closed, so a short row may be the rest of that cell.
    after_open_quote: bool,
    /// The field of the last row ended in a sign.
    after_sign: bool,
}

/// What reads the lines below this one, if it is a header and the user has named no other shape.
pub(super) fn after_header(line: &str, input: &Input) -> Option<Step> {
    let table =
        Table::from_header(line, input.choice()).filter(|_| input.options.shape.is_none())?;
    Some(Step::Then(table.into_parser()))
}

/// What reads on from this line, if it opens brackets and the user has named no other shape.
pub(super) fn before_brackets(line: &Line, input: &mut Input) -> Option<Step> {
    let opens = input.options.shape.is_none()
        && (line.text == "{" || brackets::opening(&line.text, input).is_some());
    opens.then(|| {
        input.lines.put_back(line.clone());
        Step::Then(Box::new(List::default()))
    })
}

impl Table {
    pub(crate) fn new(separator: char, columns: Columns, width: usize) -> Self {
        Self {
            separator,
            columns,
            width,
            after_open_quote: false,
            after_sign: false,
        }
    }

    /// The table that a line heads, if it names the polynomial's column.
    pub(crate) fn from_header(line: &str, choice: Choice) -> Option<Self> {
        // The strings of a JSON object may hold anything, headings too.
        let is_object = line.trim_start().starts_with("{\"");
        if is_object || (choice.0.is_none() && !looks::has_word(line)) {
            return None;
        }
        let tables = SEPARATORS.into_iter().filter_map(|separator| {
            let cells = split(line, separator);
            let columns = Columns::by_heading(&cells, choice)?;
            Some(Self::new(separator, columns, cells.len()))
        });
        tables.max_by_key(|table| table.width)
    }

    /// One column of polynomials is a list.
    pub(crate) fn into_parser(self) -> Box<dyn Parser> {
        match self.width == 1 && self.columns.basis == Basis::Heading {
            true => Box::new(List::default()),
            false => Box::new(self),
        }
    }

    /// Whether a row has a field where this table expects one.
    fn has_field(&self, cells: &[String]) -> bool {
        let is_field = |cell: &String| {
            (cell.contains('^') && is_beyond_doubt(cell))
                || (matches!(self.columns.basis, Basis::Discriminants) && integer(cell).is_some())
                || looks::is_field(cell)
        };
        let is_failed_row = self.columns.input.is_some()
            && cells.len() == self.width
            && cells != self.columns.headings;
        is_failed_row || cells.get(self.columns.field).is_some_and(is_field)
    }

    /// Whether a line that reads as the header of `next` is one, and not a row of this table with
    /// the word "polynomial" in a note.
    fn gives_way_to(&self, next: &Self, cells: &[String]) -> bool {
        let is_repeated =
            (next.separator, next.columns.field) == (self.separator, self.columns.field);
        // A header of one word may be a title above the true one.
        let filled = self.columns.headings.iter().filter(|cell| !cell.is_empty());
        is_repeated || filled.count() == 1 || cells.len() != self.width
    }

    fn entry(&mut self, number: u64, line: &str, cells: &[String]) -> Entry {
        let field = cells.get(self.columns.field).map_or("", String::as_str);
        let is_last = self.columns.field + 1 == self.width && !self.after_open_quote;
        let label = self.columns.label.and_then(|index| cells.get(index));
        let entry = match (self.fault(cells, field), cells) {
            (Some(cause), _) => Entry::refused(number, label.map(String::as_str), line, cause),
            (None, [only]) if is_last && looks::is_clear(only) => field_entry(number, None, only),
            (None, _) => self.columns.entry(number, line, cells),
        };
        self.after_open_quote &= cells.len() < self.width;
        self.after_open_quote |= has_open_quote(line, self.separator);
        self.after_sign = field.trim_end_matches(['$', ' ']).ends_with(['+', '-'])
            && is_meant_as_polynomial(field);
        entry
    }

    /// Why the cells of a row may not stand in their columns.
    fn fault(&self, cells: &[String], field: &str) -> Option<String> {
        let (width, last) = (self.width, cells.iter().rposition(|cell| !cell.is_empty()));
        let filled = last.map_or(0, |last| last + 1);
        let others = (0..cells.len()).filter(|&index| index != self.columns.field);
        let mut others = others.map(|index| cells[index].as_str());
        let advice = if cells.len() != width && self.separator == ' ' {
            "where spaces part the columns, a cell is never empty, and one with a space has quotes"
        } else if filled > width && self.separator == ',' {
            // The comma may be inside a number, and then the polynomial's cell is cut short.
            "put quotes around a cell with a comma"
        } else if filled > width && others.clone().any(is_meant_as_polynomial) {
            "give each field a row of its own"
        } else if cells.len() < width && self.after_open_quote {
            "it may be the rest of a cell whose quote is never closed"
        } else if cells.len() != width && is_signature(field, None) {
            "its list of two numbers may be a signature"
        } else {
            let start = field.trim_start_matches(['$', '{', '}', ' ']);
            let goes_on =
                self.after_sign || (self.separator == '&' && start.starts_with(['+', '-']));
            let cause = "the row seems to continue the polynomial above it; join the two";
            return (goes_on && width > 1 && others.all(str::is_empty)).then(|| cause.into());
        };
        Some(format!(
            "the row has {filled} cells and the table {width}; {advice}"
        ))
    }
}

impl Layout for Table {
    fn separators(&self) -> &[char] {
        std::slice::from_ref(&self.separator)
    }

    /// Under a header, a label may start as a comment does: "#1".
    fn claims(&self, line: &str) -> bool {
        let (cells, field) = (split(line, self.separator), self.columns.field);
        let is_faulty = |rest: &str| {
            let cell = &cells[field];
            rest.parse::<u64>().is_ok() || is_error_value(cell) || is_meant_as_polynomial(cell)
        };
        let is_whole = field > 0 && cells.len() == self.width;
        let is_row = || {
            self.has_field(&cells)
                || (is_whole && cells[0].strip_prefix('#').is_some_and(is_faulty))
        };
        (self.width == 1 && is_overflow(trimmed(line)))
            || (self.separator != ' ' && !self.columns.headings.is_empty() && is_row())
    }

    fn may_join(&self, line: &str, next: &str) -> bool {
        let is_row = || {
            self.columns.field > 0
                && self.separator != '&'
                && self.has_field(&split(next, self.separator))
        };
        self.separator != ' '
            && split(line, self.separator).len() <= self.columns.field + 1
            && (next.is_empty() || !is_row())
    }
}

impl Parser for Table {
    fn step(&mut self, input: &mut Input) -> Result<Step, String> {
        let Some(line) = input.line(self) else {
            return Ok(Step::End);
        };
        let line = input.unwrapped(line, self);
        let Some(line) = input.sound(line) else {
            return Ok(Step::More);
        };
        let cells = match self.separator {
            ' ' => split(without_trailing(&line.text), ' '),
            separator => split(&line.text, separator),
        };
        if cells == self.columns.headings {
            return Ok(Step::More);
        }
        // Another file may have been joined to this one.
        if !self.has_field(&cells) && input.options.shape != Some(Shape::Columns) {
            let next = Self::from_header(&line.text, input.choice());
            if let Some(next) = next.filter(|next| self.gives_way_to(next, &cells)) {
                return Ok(Step::Then(next.into_parser()));
            }
            let is_object = line.text.trim_start_matches('[').starts_with('{');
            let is_data = cells.len() != self.width || is_object || line.text.ends_with(',');
            if is_data && let Some(step) = before_brackets(&line, input) {
                return Ok(step);
            }
        }
        input.add(self.entry(line.number, &line.text, &cells));
        Ok(Step::More)
    }
}
