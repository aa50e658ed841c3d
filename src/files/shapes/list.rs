//! A list. Each item is a field, perhaps after a label or a bullet, or a value in brackets.

use super::brackets::{self, Gathered};
use super::program::{Program, is_statement};
use super::tree::Node;
use super::values::{Values, reversed, width};
use super::{Parser, Step, table};
use crate::entry::Entry;
use crate::files::cells::columns::{Choice, row_entry};
use crate::files::cells::doubts::{self, MISSING, READ_ALL, ROW_NUMBER, SIGNATURE, field_entry};
use crate::files::cells::looks::{self, Likeness, integer, is_field, is_label, likeness};
use crate::files::cells::{SEPARATORS, split, unquoted};
use crate::files::text::{Free, Input, Line, trimmed, without_trailing};
use crate::input::brackets::{split_once_outside, split_outside};
use crate::input::expression;

const NUMBER: &str = "a number is a constant polynomial, and defines no field; a list of discriminants \
     has nothing else in it, or has the heading \"discriminant\"";
const READ_ONE: &str = "to read only one, choose it, as in --column 1";
const NUMBERS: &str =
    "these are columns of numbers; say which holds the discriminants, as in --column 2";

#[derive(Default)]
pub(crate) struct List {
    /// A value whose bracket has not closed yet.
    open: Option<Gathered>,
    /// An earlier line may have started with its row number.
    numbered: bool,
    /// The width of the last value in brackets, once there has been one.
    above: Option<usize>,
}

impl Parser for List {
    fn step(&mut self, input: &mut Input) -> Result<Step, String> {
        if self.open.is_some() {
            self.read_on(input);
            return Ok(Step::More);
        } else if let Some(Line { number, text, .. }) = input.usual_line() {
            let mut entry = Entry::from(text);
            entry.line = number;
            input.add(entry);
            return Ok(Step::More);
        }
        let Some(line) = input.line(&Free) else {
            return Ok(Step::End);
        };
        let is_unheaded = input.headings.is_empty() && input.choice().0.is_none();
        if let Some(list) = usual_bordeaux(&line.text).filter(|_| is_unheaded) {
            input.add(Entry::text(line.number, None, &list));
            return Ok(Step::More);
        } else if !doubts::is_beyond_doubt(&line.text) && line.fault.is_none() {
            // From its first statement on, what a name means depends on the lines above.
            if input.options.shape.is_none() && is_statement(&line.text) {
                input.lines.put_back(line);
                return Ok(Step::Then(Program::start(input)));
            }
            if let Some(step) = table::after_header(&line.text, input) {
                return Ok(step);
            }
        }
        if let Some(line) = unwrapped(line, input) {
            self.read(line, input);
        }
        Ok(Step::More)
    }
}

/// The coefficients in the usual line of a Bordeaux table, which is read without a tree.
fn usual_bordeaux(line: &str) -> Option<String> {
    let is_other = |byte: &u8| !matches!(byte, b'0'..=b'9' | b'-' | b',');
    let (start, rest) = line.split_at(line.find(',')?);
    let (list, rest) = rest.split_at(rest.find(']')?);
    let is_usual = line.bytes().filter(is_other).eq(*b"[[][]]")
        && (start.starts_with('[') && list.starts_with(",[1,") && list[4..].contains(','))
        && matches!(rest.as_bytes(), [b']', b',', b'1'..=b'9', .., b']', b']']);
    is_usual.then(|| reversed(&list[2..]))
}

/// A whole item, or the first line of one in brackets. `None` if it has failed.
pub(super) fn unwrapped(line: Line, input: &mut Input) -> Option<Line> {
    let line = match brackets::opening(&line.text, input) {
        Some(_) => line,
        None => input.unwrapped(line, &Free),
    };
    input.sound(line)
}

impl List {
    pub(super) fn is_open(&self) -> bool {
        self.open.is_some()
    }

    /// Reads the first line of an item. Gives a value with its name, if that ends here.
    pub(super) fn read(&mut self, line: Line, input: &mut Input) -> Option<(String, Node)> {
        let Some((name, list)) = brackets::opening(&line.text, input) else {
            input.add(self.entry(line.number, &content(&line.text)));
            return None;
        };
        let first = Line::new(line.number, list.into());
        self.gather(Gathered::new(name, line.number), first, input)
    }

    /// The same for a further line of a value that is open.
    pub(super) fn read_on(&mut self, input: &mut Input) -> Option<(String, Node)> {
        let value = self.open.take()?;
        match input.line(&Free) {
            Some(line) if line.fault.is_none() => return self.gather(value, line, input),
            Some(faulty) => input.lines.put_back(faulty),
            None => {}
        }
        value.give_up(input);
        None
    }

    fn gather(
        &mut self,
        mut value: Gathered,
        line: Line,
        input: &mut Input,
    ) -> Option<(String, Node)> {
        let Some(node) = value.read(line, input) else {
            self.open = Some(value).filter(|value| !value.text.is_empty());
            return None;
        };
        match &value.name {
            Some(name) => Values(input).named(name, &node, None),
            None => Values(input).unnamed(&node, self.above.replace(width(&node))),
        }
        Some((value.name?, node))
    }

    fn entry(&mut self, number: u64, text: &str) -> Entry {
        if doubts::is_beyond_doubt(text) {
            return Entry::text(number, None, text);
        }
        let doubt = doubts::doubt_of_start(text, self.numbered);
        self.numbered |= doubt == Some(ROW_NUMBER);
        if let Some(cause) = doubt.filter(|_| expression::glance(text).is_ok()) {
            return Entry::refused(number, None, text, lack(text).unwrap_or(cause.into()));
        }
        if let Some((label, field)) = labelled(text) {
            return match doubts::is_signature(&field, Some(label)) {
                true => Entry::refused(number, Some(label), text, SIGNATURE),
                false => field_entry(number, Some(label), &field),
            };
        }
        lmfdb_row(number, text).unwrap_or_else(|| match lack(text) {
            Some(cause) => Entry::refused(number, None, text, cause),
            None => field_entry(number, None, text),
        })
    }
}

/// A line without its comment, its quotes, the separator at its end, and a bullet that is no sign.
pub(crate) fn content(line: &str) -> String {
    let text = without_trailing(line).trim_end_matches([',', ';', '\t', ' ']);
    let marks = ['"', '`', '$', '[', 'Q', 'ℚ'];
    let is_unsigned = |rest: &str| rest.trim_start().starts_with(marks) || is_label(rest);
    let text = trimmed(match text.split_once([' ', '\t']) {
        Some(("*" | "•" | "◦" | "▪", rest)) => rest,
        Some(("-" | "–", rest)) if is_unsigned(rest) => rest,
        _ => text,
    });
    let code = text.strip_prefix('`').and_then(|t| t.strip_suffix('`'));
    unquoted(code.unwrap_or(text))
}

/// Why a line is no field, if it is a number, or a row with no field or with several.
fn lack(text: &str) -> Option<String> {
    let cells = split_outside(text, b",;\t");
    let is_data = |cell: &str| integer(cell).is_some() || looks::is_number_list(cell);
    let has_data = || (cells.iter()).any(|cell| is_data(cell.trim_matches(['"', ' '])));
    let fields = || (cells.iter()).filter(|cell| likeness(cell.trim()) >= Likeness::Name);
    Some(match cells.len() {
        1 if integer(text).is_some() => NUMBER.into(),
        1 if text.contains(' ') && text.split_whitespace().all(is_data) => NUMBERS.into(),
        2.. if !text.contains(['x', '^', '(']) && has_data() => MISSING.into(),
        2.. if !text.contains('=') && fields().count() > 1 && !is_field(text) => {
            format!("the line holds several polynomials{READ_ALL}; {READ_ONE}")
        }
        _ => return None,
    })
}

/// Whether a line is an item of a list: a field or an LMFDB label, or a field after a label and a space.
pub(crate) fn is_item(text: &str) -> bool {
    let has_spaces_only = || split_once_outside(text, b",\t;&|").is_none();
    is_field(text)
        || is_label(text)
        || labelled(text).is_some()
        || (has_spaces_only() && lmfdb_row(0, text).is_some_and(|entry| entry.refusal().is_none()))
}

/// Whether the item on a line is read without a doubt.
pub(crate) fn is_sure(text: &str) -> bool {
    is_item(text) && List::default().entry(0, text).refusal().is_none()
}

/// A label and a field, with a space or a colon between them.
fn labelled(text: &str) -> Option<(&str, String)> {
    let (first, rest) = match text.split_once(": ") {
        Some((label, rest)) if !label.contains(SEPARATORS) => (&text[..=label.len()], rest),
        _ => text.split_once(' ')?,
    };
    let label = first.trim_end_matches([':', '.', ')']).trim_matches('"');
    let field = unquoted(rest);
    let has_only = |marks: &str| {
        !label.is_empty() && (label.chars()).all(|c| c.is_alphanumeric() || marks.contains(c))
    };
    // After a colon or an LMFDB label, even a sign or a short formula starts the field.
    let is_certain = first.ends_with(':') || is_label(label);
    let is_marked = first.ends_with(['.', ')'])
        || looks::is_number_list(&field)
        || (label.starts_with(char::is_uppercase) && has_only("_"));
    let is_parted =
        has_only("._- ") && (is_certain || (is_marked && !field.starts_with(['+', '-', '−', '='])));
    let has_field = || match likeness(&field) {
        Likeness::None => false,
        Likeness::Linear => is_certain,
        Likeness::Name if is_field(label) => false,
        _ => !is_field(text),
    };
    (is_parted && has_field()).then_some((label, field))
}

/// The row of a line with an LMFDB label and further cells. The label will show a wrong guess.
fn lmfdb_row(number: u64, text: &str) -> Option<Entry> {
    let is_boundary = |c: char| c.is_whitespace() || c == '"' || SEPARATORS.contains(&c);
    if is_label(text) || !text.split(is_boundary).any(is_label) || is_field(text) {
        return None;
    }
    let parts = |separator: &char| split_outside(text, &[*separator as u8]).len() > 1;
    let cells = split(text, SEPARATORS.into_iter().find(parts).unwrap_or(' '));
    (cells.iter().any(|cell| is_label(cell)))
        .then(|| row_entry(number, text, &cells, &[], Choice(None)))
}
