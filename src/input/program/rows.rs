//! What the statements of a program have made, and which of those things are its fields.
//!
//! A polynomial that is only given a name stands for its field, unless it is a mere part of another
//! field: with `g = x^2 + 1; L = K.extension(g)` nobody asks for Q(i).

use super::recipe::Recipe;
use crate::error::Error;
use crate::input::refusal::{moved, no_field};
use crate::output::quoted;
use std::collections::HashSet;
use std::sync::Arc;

#[derive(Default)]
pub(super) struct Row {
    pub(super) line: usize,
    /// The statement, in which the position of a fault counts, and the bytes of the program before it.
    pub(super) source: String,
    pub(super) offset: usize,
    /// `None` for a ring, an element or a list, which only link a field to its parts.
    pub(super) field: Option<Result<Arc<Recipe>, Error>>,
    /// It stays, whatever is built from it.
    pub(super) is_firm: bool,
    /// It is a field, a ring or a statement that failed, and the polynomials that went into it are its mere parts.
    pub(super) is_built: bool,
    /// Its parts are the items of a list.
    pub(super) is_list: bool,
    /// It has been given out, and stays only to be a part of others.
    pub(super) is_given: bool,
    /// The earlier rows that its statement mentions.
    pub(super) parts: Vec<usize>,
}

#[derive(Default)]
pub(super) struct Rows {
    rows: Vec<Row>,
    /// The line of the current statement, and the rows that it has mentioned.
    line: usize,
    mentioned: Vec<usize>,
    /// The first row that may still be given out, if there is one.
    pending: Option<usize>,
}

impl Rows {
    pub(super) fn start(&mut self, line: usize) {
        self.line = line;
        self.mentioned.clear();
    }

    pub(super) fn mention(&mut self, row: Option<usize>) {
        self.mentioned.extend(row);
    }

    /// Narrows the mention of a list to one of its items.
    pub(super) fn mention_instead(&mut self, list: Option<usize>, item: Option<usize>) {
        self.mentioned.retain(|row| Some(*row) != list);
        self.mention(item);
    }

    /// Adds the row of the current statement, and gives its number.
    pub(super) fn push(&mut self, row: Row) -> usize {
        let (line, parts) = (self.line, std::mem::take(&mut self.mentioned));
        let placed = |error| moved(error, |at| at.saturating_sub(row.offset).max(1));
        let field = row.field.map(|field| field.map_err(placed));
        if field.is_some() {
            self.pending.get_or_insert(self.rows.len());
        }
        self.rows.push(Row {
            line,
            parts,
            field,
            ..row
        });
        self.rows.len() - 1
    }

    pub(super) fn has_field(&self, row: Option<usize>) -> bool {
        row.is_some_and(|row| self.rows[row].field.is_some())
    }

    /// Whether a row is that of a list which starts with a field.
    pub(super) fn is_list_of_fields(&self, row: Option<usize>) -> bool {
        row.is_some_and(|row| {
            self.rows[row].is_list && self.has_field(self.rows[row].parts.first().copied())
        })
    }

    pub(super) fn make_firm(&mut self, row: Option<usize>) {
        if let Some(row) = row {
            (self.rows[row].is_firm, self.rows[row].is_built) = (true, true);
        }
    }

    /// A line that makes two fields and their compositum stands for the compositum.
    pub(super) fn make_part_of_line(&mut self, row: Option<usize>) {
        if let Some(row) = row.filter(|row| self.rows[*row].line == self.line) {
            self.rows[row].is_firm = false;
        }
    }

    /// Takes back the failure of a row, which what follows has shown to mean no field.
    pub(super) fn excuse(&mut self, row: Option<usize>) {
        if let Some(row) = row {
            let row = &mut self.rows[row];
            row.is_built &= row.field.take_if(|field| field.is_err()).is_none();
        }
    }

    /// Whether a row is that of a list of coefficients whose field has been given out.
    pub(super) fn is_listed(&self, row: usize) -> bool {
        self.rows[row].is_given && self.has_field(Some(row))
    }

    /// The rows from `first` on that went into one of the chosen rows, in any number of steps.
    fn parts_of(&self, first: usize, is_chosen: &dyn Fn(usize) -> bool) -> HashSet<usize> {
        let mut parts = HashSet::new();
        for number in (first..self.rows.len()).rev() {
            if parts.contains(&number) || is_chosen(number) {
                parts.extend(&self.rows[number].parts);
            }
        }
        parts
    }

    /// The numbers of the rows that are still to be shown.
    fn shown(&self) -> Vec<usize> {
        let (rows, first) = (&self.rows, self.pending.unwrap_or(self.rows.len()));
        let parts = self.parts_of(first, &|row| rows[row].is_built);
        let is_new = |&row: &usize| rows[row].field.is_some() && !rows[row].is_given;
        let is_whole = |row: &usize| rows[*row].is_firm || !parts.contains(row);
        Vec::from_iter((first..rows.len()).filter(is_new).filter(is_whole))
    }

    /// The last field, if every other went into it. `None` if there is neither field nor failure.
    pub(super) fn only(&self) -> Option<Result<Arc<Recipe>, Error>> {
        let shown = self.shown();
        for row in shown.iter().map(|number| &self.rows[*number]) {
            if let Some(Err(error)) = &row.field {
                return Some(Err(moved(error.clone(), |at| at + row.offset)));
            }
        }
        let (last, others) = shown.split_last()?;
        let parts = self.parts_of(0, &|number| number == *last);
        let Some(other) = others.iter().find(|other| !parts.contains(other)) else {
            return self.rows[*last].field.clone();
        };
        let [other, last] = [other, last].map(|row| quoted(&self.rows[*row].source));
        Some(Err(no_field(format!(
            "the statements define several fields, as {other} and {last}; give one, or read them as a table"
        ))))
    }
}

#[cfg(feature = "files")]
impl Rows {
    pub(super) fn len(&self) -> usize {
        self.rows.len()
    }

    pub(super) fn is_pending(&self) -> bool {
        self.pending.is_some()
    }

    /// Marks the rows from this one on as given out.
    pub(super) fn give_out(&mut self, first: usize) {
        (self.rows[first..].iter_mut()).for_each(|row| row.is_given = true);
        self.pending.take_if(|pending| *pending >= first);
    }

    /// The new fields and failures, in order, each with its line and its statement.
    pub(super) fn take_new(&mut self) -> Vec<(usize, String, Result<Arc<Recipe>, Error>)> {
        let rows = self.shown().into_iter().map(|number| &self.rows[number]);
        let new = rows.filter_map(|row| Some((row.line, row.source.clone(), row.field.clone()?)));
        let new = new.collect();
        self.pending = None;
        new
    }
}
