//! Which cell of a row holds the field, and which its label.

use super::doubts::{MISSING, READ_ALL, SIGNATURE, is_signature};
use super::doubts::{field_entry, number_entry, retried_entry};
use super::headings::{self, link_text, names_discriminant, names_other_field, simplified};
use super::looks::{self, Likeness, is_clear, is_label, is_meant_as_polynomial, likeness};
use crate::entry::Entry;
use crate::files::text::without_trailing;
use crate::input::expression;
use crate::input::names::label::Label;
use crate::output::quoted;

/// The user's `--column`: a heading, or a position from 1.
#[derive(Clone, Copy)]
pub(crate) struct Choice<'a>(pub(crate) Option<&'a str>);

impl Choice<'_> {
    /// Whether a heading, or a key of an object, is that of the polynomial.
    pub(crate) fn names(self, heading: &str) -> bool {
        match self.0 {
            Some(_) if self.position().is_some() => false,
            Some(name) if simplified(name).is_empty() => heading == name,
            Some(name) => simplified(heading) == simplified(name),
            None => headings::names_polynomial(heading),
        }
    }

    pub(crate) fn position(self) -> Option<usize> {
        self.0?.parse::<usize>().ok()?.checked_sub(1)
    }
}

/// The columns of a table. Positions count from 0.
pub(crate) struct Columns {
    /// Empty if there is no header.
    pub(crate) headings: Vec<String>,
    pub(crate) field: usize,
    pub(crate) label: Option<usize>,
    /// In our own CSV, the input of a row that failed.
    pub(crate) input: Option<usize>,
    pub(crate) basis: Basis,
}

/// Why a column is taken for that of the fields.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Basis {
    /// Its heading says that it holds polynomials.
    Heading,
    /// The user chose it, so it may hold discriminants too.
    Choice,
    /// In the first row it alone looked like a field. Every row must bear that out.
    Content,
    /// Its heading says that it holds discriminants, and nothing else gives a field.
    Discriminants,
}

impl Columns {
    fn new(field: usize, basis: Basis, headings: &[String]) -> Self {
        let names: Vec<String> = headings.iter().map(|heading| simplified(heading)).collect();
        let find =
            |name: &str| (0..names.len()).find(|&index| names[index] == name && index != field);
        Self {
            headings: headings.to_vec(),
            field,
            label: headings::LABEL.split(' ').find_map(find),
            input: find("error").and(find("input")),
            basis,
        }
    }

    /// The columns, if these cells are a header that names the polynomial's column exactly once.
    pub(crate) fn by_heading(cells: &[String], choice: Choice) -> Option<Self> {
        let field = only((0..cells.len()).filter(|&index| choice.names(&cells[index])))?;
        let basis = match headings::names_polynomial(&cells[field]) {
            true => Basis::Heading,
            false => Basis::Choice,
        };
        let is_data = |cell: &String| is_clear(cell) || is_label(cell);
        (!cells.iter().any(is_data)).then(|| Self::new(field, basis, cells))
    }

    /// The columns, judged by a row and by its headings if it has any. The error is for the user.
    pub(crate) fn by_content(
        cells: &[String],
        headings: &[String],
        choice: Choice,
    ) -> Result<Self, String> {
        if let Some(columns) = Self::by_heading(headings, choice) {
            return Ok(columns);
        }
        let (field, basis) = Self::find(cells, headings, choice)?;
        // With no heading for it, the label is the LMFDB's, or else a first cell that is a word.
        let is_lmfdb = |cell: &str| {
            is_label(cell) || (cell.split('.').count() == 4 && cell.starts_with(char::is_numeric))
        };
        let is_word = |cell: &str| {
            cell.contains(char::is_alphabetic) && !is_clear(cell) && !is_meant_as_polynomial(cell)
        };
        let mut columns = Self::new(field, basis, headings);
        columns.label = (columns.label)
            .or_else(|| (0..cells.len()).find(|&index| index != field && is_lmfdb(&cells[index])))
            .or_else(|| (field > 0 && is_word(&cells[0])).then_some(0));
        Ok(columns)
    }

    fn find(
        cells: &[String],
        headings: &[String],
        choice: Choice,
    ) -> Result<(usize, Basis), String> {
        let describe = |&index: &usize| match headings.get(index) {
            Some(heading) if !heading.is_empty() => quoted(link_text(heading)),
            _ => (index + 1).to_string(),
        };
        let list = |all: &[usize]| Vec::from_iter(all.iter().take(20).map(describe)).join(", ");
        if let Some(position) = choice.position().filter(|position| *position < cells.len()) {
            return Ok((position, Basis::Choice));
        } else if let Some(name) = choice.0.map(quoted) {
            let all = list(&Vec::from_iter(0..cells.len()));
            return Err(format!(
                "--column {name} does not name one of the columns {all}"
            ));
        }
        match best_cells(cells, headings)[..] {
            [] if matches!(cells, [only] if is_label(only)) => Ok((0, Basis::Content)),
            [] => Ok((
                discriminant_cell(cells, headings).ok_or(MISSING)?,
                Basis::Discriminants,
            )),
            [only] => Ok((only, Basis::Content)),
            ref several => {
                let (all, first) = (list(several), list(&several[..1]));
                let other = if headings.is_empty() { READ_ALL } else { "" };
                Err(format!(
                    "the table is ambiguous: the columns {all} all hold polynomials; to read only one, choose it, as in --column {first}{other}"
                ))
            }
        }
    }

    fn heading(&self, index: usize) -> &str {
        self.headings.get(index).map_or("", String::as_str)
    }

    /// The field of a row. `text` is what a failed row shows.
    pub(crate) fn entry(&self, line: u64, text: &str, cells: &[String]) -> Entry {
        let cell = |index: Option<usize>| Some(&**cells.get(index?)?).filter(|c| !c.is_empty());
        let is_own = |&index: &usize| !names_other_field(self.heading(index));
        let find =
            |test: &dyn Fn(usize) -> bool| (0..cells.len()).filter(|&i| test(i)).find(is_own);
        // An LMFDB label is held against the field, whatever its column is called.
        let label = cell(self.label.or_else(|| find(&|i| is_label(&cells[i]))));
        let refused = |cause: String| Entry::refused(line, label, text, cause);
        let ours = self.field + 1;
        let Some(field) = cell(Some(self.field)).map(without_trailing) else {
            let column = |name: &str| {
                self.headings
                    .iter()
                    .position(|h| simplified(h) == simplified(name))
            };
            return match cell(self.input) {
                Some(_) => retried_entry(line, label, &|name| cell(column(name)).unwrap_or("")),
                None => refused(format!("the row has no polynomial in column {ours}")),
            };
        };
        let is_rival = |index| {
            index != self.field
                && Some(index) != self.label
                && is_meant_as_polynomial(&cells[index])
        };
        if matches!(self.basis, Basis::Content | Basis::Discriminants)
            && let Some(rival) = find(&is_rival).map(|index| index + 1)
        {
            return refused(format!(
                "the row is ambiguous: column {rival} holds a polynomial too; give each field a row of its own, or choose one column, as in --column {ours}"
            ));
        }
        // Beside a polynomial, a number may be the discriminant of a field of any degree.
        let is_quadratic = || {
            names_discriminant(self.heading(self.field)) || !cells.iter().any(|cell| is_clear(cell))
        };
        match self.basis {
            Basis::Content if is_signature(field, label) => refused(SIGNATURE.into()),
            Basis::Choice | Basis::Discriminants if is_quadratic() => {
                number_entry(line, label, field)
            }
            _ => field_entry(line, label, field),
        }
    }
}

/// The field of a row that has no table around it to settle its columns.
pub(crate) fn row_entry(
    line: u64,
    text: &str,
    cells: &[String],
    headings: &[String],
    choice: Choice,
) -> Entry {
    let cause = match Columns::by_content(cells, headings, choice) {
        Ok(columns) => return columns.entry(line, text, cells),
        Err(cause) => cause,
    };
    let label = cells.iter().find(|cell| is_label(cell)).map(String::as_str);
    match only(cells.iter().filter(|cell| is_meant_as_polynomial(cell))) {
        Some(mistyped) if !looks::is_field(mistyped) => Entry::text(line, label, mistyped),
        _ => Entry::refused(line, label, text, cause),
    }
}

fn only<T>(mut items: impl Iterator<Item = T>) -> Option<T> {
    items.next().filter(|_| items.next().is_none())
}

/// The positions of the cells that look most like the row's field.
///
/// A list of numbers has many other uses, so it counts only if its heading allows that, and if it
/// has the degree that an LMFDB label states, or else a degree above 1 and a 1 at one end.
pub(crate) fn best_cells(cells: &[String], headings: &[String]) -> Vec<usize> {
    let label = cells.iter().find_map(|cell| Label::parse(cell));
    let degree = label.map(|label| label.degree as usize);
    let score = |index: usize| {
        let (cell, heading) = (&cells[index], headings.get(index).map_or("", |h| h));
        let (score, is_list) = (likeness(cell), looks::is_number_list(cell));
        let agrees = || expression::glance(cell).is_ok_and(|field| Some(field.degree()) == degree);
        let is_monic = || score == Likeness::Clear && looks::is_monic_list(cell);
        let counts = match score {
            Likeness::None => false,
            _ if is_list => !headings::names_other_list(heading) && (agrees() || is_monic()),
            Likeness::Linear => agrees() || cell.chars().count() > 2,
            _ => !names_other_field(heading),
        };
        counts.then(|| (score, degree.is_none() || !is_list || agrees()))
    };
    let scores = Vec::from_iter((0..cells.len()).map(score));
    let best = scores.iter().copied().flatten().max();
    Vec::from_iter((0..scores.len()).filter(|&index| best.is_some() && scores[index] == best))
}

/// The one column of discriminants, if nothing says that the fields may not be quadratic.
pub(crate) fn discriminant_cell(cells: &[String], headings: &[String]) -> Option<usize> {
    let index = only((0..headings.len()).filter(|&index| names_discriminant(&headings[index])))?;
    let is_doubtful = cells.iter().any(|cell| is_label(cell))
        || headings.iter().any(|h| headings::allows_other_degrees(h));
    (looks::integer(cells.get(index)?).is_some() && !is_doubtful).then_some(index)
}
