//! Runs one statement: works out its value, and gives that a row.

use super::evaluator::Evaluator;
use super::fields::is_usual;
use super::passages::Passage;
use super::recipe::Recipe;
use super::rows::Row;
use super::text::{Target, is_base_ring, is_loading, list};
use super::value::{Field, Kind, Value};
use crate::error::Error;
use crate::input::brackets::offset;
use crate::input::expression::Formula;
use crate::input::limits;
use crate::input::names::label::Label;
use crate::input::refusal::{no_field, unread};
use logclass_fast::named::Tower;
use std::sync::Arc;

/// The words before a statement that do not change what it makes.
const PREFIXES: [&str; 6] = ["local ", "time ", "%time ", "@time ", "const ", "global "];

/// A failed row shows no more of its statement.
const SOURCE_CHARACTERS: usize = 1000;

/// Where a value stands, which decides whether it is meant as a field.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Place {
    Alone,
    Assigned,
    InList,
}

impl Evaluator {
    pub(super) fn run(&mut self, passage: &Passage) {
        let (whole, first) = (passage.text.as_str(), &passage.first);
        self.origin = whole.as_ptr().addr().wrapping_sub(first.offset);
        self.is_program |= first.has_prompt;
        // In a transcript, the numbers that answer a question are no fields.
        let is_answer = std::mem::replace(&mut self.was_asked, first.is_asked) && !first.is_asked;
        if is_answer && !whole.contains(char::is_alphabetic) && Label::parse(whole).is_none() {
            return;
        } else if passage.is_open() {
            return self.fail_as_endless(first.number, whole);
        }
        for statement in passage.statements() {
            self.statement(passage, statement);
        }
        if let Some(block) = passage.block() {
            self.rows.start(passage.line_of(block));
            self.means_field = false;
            let cause = "loops, conditions and functions are not run; write out each field";
            self.pass_over(passage, block, self.fault(block, cause));
        }
    }

    pub(super) fn fail_as_endless(&mut self, line: usize, text: &str) {
        self.rows.start(line);
        let cause = "a bracket, a block or a comment that starts here never ends";
        self.fail(text, self.fault(text, cause));
    }

    fn statement(&mut self, passage: &Passage, text: &str) {
        let rest = PREFIXES.iter().find_map(|word| text.strip_prefix(word));
        let text = rest.unwrap_or(text);
        let formula = text.strip_prefix('$').and_then(|t| t.strip_suffix('$'));
        let text = formula.unwrap_or(text);
        if is_loading(text) {
            self.is_program = true;
            return;
        }
        let (target, source) = Target::of(text);
        let source = source.trim_end_matches(['.', ',', ' ']);
        self.is_program |= !self.names.is_empty();
        if target.name.is_some() {
            self.system.is_in_magma = text[..offset(text, source)].contains(":=");
        }
        self.start(passage, text);
        let value = match text.len() <= limits::MAX_LINE_BYTES || list(source).is_some() {
            true => self.right_side(passage, &target, source, text),
            false => Err(limits::LINE),
        };
        let line = passage.line_of(text);
        if value.is_ok() && source.contains('=') {
            self.forget_inside(source, line);
        }
        match value.and_then(|value| self.bind(&target, value, line)) {
            Ok(()) => {
                if let (Some(function), Some(parameter)) = (target.name, target.parameters) {
                    self.note_function(function, parameter, source);
                }
            }
            Err(Error::Syntax { .. }) if self.take_question(passage, &target, source, text) => {}
            Err(error) => self.pass_over(passage, text, error),
        }
    }

    pub(super) fn start(&mut self, passage: &Passage, text: &str) {
        self.rows.start(passage.line_of(text));
        self.budget.renew();
        self.means_field = false;
    }

    /// Whether a text has a division that rounds, which would be read as a fraction or as LaTeX's space.
    pub(super) fn rounds(&self, text: &str) -> bool {
        (self.system.is_python() && text.contains("//"))
            || (!self.names.is_empty() && text.contains(" \\ "))
    }

    fn right_side(
        &mut self,
        passage: &Passage,
        target: &Target,
        source: &str,
        text: &str,
    ) -> Result<Value, Error> {
        if self.rounds(source) {
            return Err(self.fault(source, "a division that rounds is not understood"));
        }
        let has_fields =
            |items: &&str| items.contains(|c: char| c.is_alphabetic() || "[$".contains(c));
        let value = match (target.parameters, list(source).filter(has_fields)) {
            (Some(parameter), _) => self.function_of(parameter, source)?,
            (_, Some(items)) if target.others.is_empty() => {
                return self.items(passage, items, text);
            }
            _ => self.value(source)?,
        };
        let place = target.name.map_or(Place::Alone, |_| Place::Assigned);
        self.record(value, place, target.name, text)
    }

    /// `f(x) = x^2 + 1`. Any other function is not run.
    fn function_of(&mut self, parameter: &str, source: &str) -> Result<Value, Error> {
        let parameter = parameter.trim_start_matches('\\');
        let value = self.value_with_free(parameter, source);
        let is_polynomial = |value: &Value| matches!(&value.kind, Kind::Formula(f) if matches!(f.variables(), [only] if **only == *parameter));
        value.and_then(|value| match is_polynomial(&value) {
            true => Ok(value),
            false => Err(self.fault(source, "functions are not run; write out each field")),
        })
    }

    /// A list whose items have rows of their own, so that one may fail alone.
    fn items(&mut self, passage: &Passage, list: &str, whole: &str) -> Result<Value, Error> {
        let (ring, items) = self.typed(list)?;
        let (mut values, mut doubtful, mut has_field) = (Vec::new(), Vec::new(), false);
        for item in items.into_iter().map(str::trim) {
            self.start(passage, item);
            let value = self.item(ring.as_ref(), item);
            let value = value.and_then(|value| self.record(value, Place::InList, None, item));
            let error = match &value {
                Ok(value) if self.rows.has_field(value.row) => {
                    has_field = true;
                    None
                }
                Ok(value) if matches!(value.kind, Kind::Formula(_)) && !value.is_constant() => {
                    Some(self.fault(item, "expected a polynomial or a field"))
                }
                other => other.as_ref().err().cloned(),
            };
            if let Some(error) = error {
                let row = self.fail(item, error);
                doubtful.extend(Some(row).filter(|_| !self.could_make_field(item)));
            }
            values.push(value.ok());
        }
        // Beside a field, any other item may be meant as one.
        for row in doubtful.into_iter().filter(|_| !has_field) {
            self.rows.excuse(Some(row));
        }
        self.start(passage, whole);
        let Some(values) = values.into_iter().collect::<Option<Vec<Value>>>() else {
            return Ok(Kind::Unknown.into());
        };
        values.iter().for_each(|value| self.rows.mention(value.row));
        let row = self.rows.push(Row {
            is_list: true,
            ..Row::default()
        });
        Ok(Value::list(values)?.in_row(Some(row)))
    }

    /// Gives a value its row, unless it has one.
    pub(super) fn record(
        &mut self,
        mut value: Value,
        place: Place,
        name: Option<&str>,
        text: &str,
    ) -> Result<Value, Error> {
        if self.rows.has_field(value.row) {
            return Ok(value);
        }
        let mut is_firm = place == Place::Alone;
        let field = match value.kind.clone() {
            Kind::Field(field) if field.is_rationals() && name.is_some_and(is_base_ring) => None,
            Kind::Field(field) => {
                is_firm |= !field.is_polynomial && !field.is_rationals();
                Some(Ok(field.recipe.clone()))
            }
            Kind::Formula(formula) if value.row.is_none() => {
                let field = self.polynomial_row(&formula, &mut value, place, text);
                field.map(|field| Some(field?.recipe)).transpose()
            }
            Kind::List(items) if value.row.is_none() => self.list_row(&items, &value, place, text),
            _ => None,
        };
        let source = field.as_ref().map_or(String::new(), |_| shortened(text));
        is_firm &= field.is_some();
        let is_built = matches!(value.kind, Kind::Field(_) | Kind::Ring(..));
        value.row = Some(self.rows.push(Row {
            source,
            offset: self.at(text) - 1,
            field,
            is_firm,
            is_built,
            ..Row::default()
        }));
        Ok(value)
    }

    /// The field of a formula that is meant as a polynomial. Its value is expanded on the way.
    fn polynomial_row(
        &mut self,
        formula: &Formula,
        value: &mut Value,
        place: Place,
        text: &str,
    ) -> Result<Option<Field>, Error> {
        if formula.as_variable().is_some() && place == Place::Assigned {
            return Ok(None);
        }
        let polynomial = match self.expand(formula, &Tower::default()) {
            Ok(polynomial) => polynomial,
            Err(error) => {
                let is_large =
                    matches!(error, Error::Limit { .. }) && !formula.variables().is_empty();
                let is_stray = place == Place::Alone && !self.is_code(text);
                let fails = is_large || is_stray || self.could_make_field(text);
                return if fails { Err(error) } else { Ok(None) };
            }
        };
        value.kind = Kind::Formula(polynomial.formula()?);
        let is_meant = match (&polynomial.variable, polynomial.degree()) {
            (None, _) => place == Place::Alone && !text.contains(char::is_alphabetic),
            (Some(variable), 1) => place == Place::Alone || is_usual(&variable.name),
            (Some(_), _) => true,
        };
        match (is_meant, polynomial.degree()) {
            (false, _) => Ok(None),
            (true, 1) => self.field(value, self.at(text)).map(Some),
            (true, _) => Field::of_root(&polynomial, None, &mut self.budget.time).map(Some),
        }
    }

    /// A list of numbers is a polynomial if it stands alone or ends in 1.
    fn list_row(
        &mut self,
        items: &[Value],
        value: &Value,
        place: Place,
        text: &str,
    ) -> Option<Result<Arc<Recipe>, Error>> {
        let is_numbers = items.iter().all(Value::is_constant);
        let is_known = |item: &Value| item.is_constant() || item.row.is_some();
        if items.len() < 3 && place != Place::Alone && items.iter().all(is_known) {
            return None;
        }
        let numbers = text.trim_end_matches([']', '*', ' ', '\n']);
        let is_monic = numbers.rsplit(',').next().map(str::trim) == Some("1");
        Some(match is_numbers {
            true if is_monic || place == Place::Alone => {
                self.field(value, self.at(text)).map(|field| field.recipe)
            }
            true => Err(no_field(
                "it is unclear whether these numbers are coefficients; write the polynomial",
            )),
            false if self.could_make_field(text) => Err(unread(
                self.at(text),
                "a list of lists is read only as a table, in a file of its own",
            )),
            false => return None,
        })
    }

    /// Gives a statement a failed row, and tells its number.
    pub(super) fn fail(&mut self, text: &str, error: Error) -> usize {
        self.rows.push(Row {
            source: shortened(text),
            offset: self.at(text) - 1,
            field: Some(Err(error)),
            is_firm: true,
            is_built: true,
            ..Row::default()
        })
    }
}

fn shortened(text: &str) -> String {
    crate::output::shortened(text, SOURCE_CHARACTERS)
}
