//! Finds a table by its first row with a field, where no heading names the polynomials.

use super::{Start, Verdict};
use crate::files::cells::columns::{Basis, Columns, best_cells, discriminant_cell};
use crate::files::cells::gaps::is_gap;
use crate::files::cells::headings::{allows_other_degrees, names_discriminant};
use crate::files::cells::looks::{self, could_be_meant_as_polynomial, integer, is_label};
use crate::files::cells::split;
use crate::files::shapes::table::Table;
use crate::files::text::Line;
use crate::output::quoted;

impl Start<'_> {
    /// The table of which this line is a row with a field, if it is one under this separator.
    pub(super) fn table(&mut self, line: &str, separator: char) -> Verdict {
        let cut = |line: &str| split(line, separator);
        let (row, choice) = (cut(line), self.input.choice());
        let above = Vec::from_iter(self.above.iter().map(|line| cut(&line.text)));
        let fields = self.candidates(&row, &above);
        let is_named = self.input.options.shape.is_some();
        if fields.is_empty() || (row.len() == 1 && !(is_named && matches!(separator, ',' | ' '))) {
            return Ok(None);
        }
        let header = header(&row, &fields, &above);
        let declared = Some(&self.input.headings[..]).filter(|titles| titles.len() == row.len());
        let headings = header.map_or(declared.unwrap_or_default(), |index| &above[index]);
        let columns = Columns::by_content(&row, headings, choice);
        let is_telling = |cell: &String| choice.names(cell) || names_discriminant(cell);
        let is_alone = fields == [0] && filled(&row) == 1;
        let is_doubtful = match separator {
            // Any sentence has spaces, so they part columns only where a heading says so.
            ' ' => !headings.iter().any(is_telling),
            _ if header.is_some() => false,
            // "x^2 + 46;" is a line of a list, and "x^2 + 1,000" or "x^2 + 1, x^2 + 2" a fault in one.
            _ => columns.is_err() || is_alone || splits_a_number(line, &row, fields[0]),
        };
        if is_doubtful && !is_named && choice.0.is_none() {
            return Ok(None);
        }
        let mut columns = columns?;
        if let Some(index) = header {
            self.pass_titles(index);
            let (line, heading) = (&self.above[index], quoted(&above[index][columns.field]));
            let (number, text) = (line.number, quoted(&line.text));
            if columns.basis == Basis::Content {
                (self.input).note(&format!("line {number} was taken for the header: {text}"));
            } else if columns.basis == Basis::Discriminants {
                let reading = "is read as discriminants of quadratic fields";
                self.input.note(&format!("the column {heading} {reading}"));
            }
            self.passed = line.last;
        } else {
            let is_title = |line: &&Line| {
                filled(&cut(&line.text)) == 1 && !could_be_meant_as_polynomial(&line.text)
            };
            self.pass_titles(self.above.iter().take_while(is_title).count());
            columns.headings.clear();
        }
        Ok(Some(Box::new(Table::new(separator, columns, row.len()))))
    }

    /// The cells that may be the field: polynomials and names, or else the column of discriminants
    /// or labels that the user or a heading points to.
    fn candidates(&self, row: &[String], above: &[Vec<String>]) -> Vec<usize> {
        let (best, choice) = (best_cells(row, &[]), self.input.choice());
        if !best.is_empty() {
            return best;
        }
        let headings = header(row, &[], above).map_or(&[][..], |index| &above[index]);
        let named = headings.iter().position(|heading| choice.names(heading));
        let is_field =
            |cell: &str| integer(cell).is_some() || is_label(cell) || looks::is_field(cell);
        let has_field = |&index: &usize| index < row.len() && is_field(&row[index]);
        let chosen = choice.position().or(named).filter(has_field);
        Vec::from_iter(chosen.or_else(|| discriminant_cell(row, headings)))
    }
}

fn filled(cells: &[String]) -> usize {
    cells.iter().filter(|cell| !cell.is_empty()).count()
}

/// Which of the lines above a row is its header. `fields` are the columns that may hold the field.
/// A faulty row looks much like a header, so the nearest line is not always it.
fn header(row: &[String], fields: &[usize], above: &[Vec<String>]) -> Option<usize> {
    let fits = |&index: &usize| above[index].len() == row.len() && is_header(&above[index], fields);
    let nearest = (0..above.len()).rfind(fits)?;
    let is_value = |cell: &String| integer(cell).is_some() || is_gap(cell);
    let is_telling = |cell: &String| names_discriminant(cell) || allows_other_degrees(cell);
    // A title has only one cell.
    (0..=nearest).filter(fits).max_by_key(|&index| {
        let cells = &above[index];
        let is_words = !cells.iter().any(is_value) && (index == nearest || filled(cells) > 1);
        (is_words, cells.iter().any(is_telling))
    })
}

/// Whether cells could head rows whose fields are in these columns.
fn is_header(cells: &[String], fields: &[usize]) -> bool {
    let has_letter = |cell: &String| cell.contains(char::is_alphabetic);
    let is_faulty_field = |cell: &str| {
        let has_lost_power = cell.starts_with(['x', 'X']) && cell.contains(char::is_numeric);
        has_lost_power || could_be_meant_as_polynomial(cell) || looks::mentions_polynomial(cell)
    };
    let heads_field = |cell: &String| has_letter(cell) && !is_faulty_field(cell) && !is_gap(cell);
    let is_data = |cell: &String| {
        is_label(cell) || looks::is_number_list(cell) || integer(cell).is_some_and(|n| n < 0)
    };
    fields.iter().all(|&index| heads_field(&cells[index]))
        && cells.iter().any(has_letter)
        && !cells.iter().any(is_data)
}

/// Whether the comma after a polynomial looks like that of "1,000" or "1,5x".
fn splits_a_number(line: &str, cells: &[String], index: usize) -> bool {
    let (cell, next) = (&cells[index], cells.get(index + 1).map_or("", |next| next));
    let digits = next.bytes().take_while(u8::is_ascii_digit).count();
    cell.ends_with(|c: char| c.is_ascii_digit())
        && line.contains(&format!("{cell},{next}"))
        && digits > 0
        && (digits == 3 || cells.len() == 2 || looks::is_field(next))
        && !next.contains('.')
}
