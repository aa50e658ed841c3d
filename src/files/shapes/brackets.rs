//! Gathers the lines of a list or an object until its bracket closes.
//!
//! A long list of fields is handed on in portions, so the memory does not grow with it. A row that
//! lacks a bracket is cut off at the next row, so that it takes no other with it.

use super::tree::{self, Node, PAIRS, line_breaks};
use super::values::{Values, is_member};
use crate::files::cells::looks::{self, is_ordered, powers};
use crate::files::text::{Input, Line, trimmed, without_trailing};
use crate::input::brackets::{Brackets, group, split_once_outside};
use crate::input::program::is_description;
use crate::input::program::text::{assignment, without_prompt};
use std::time::Duration;

/// The text that is gathered before its whole items are handed on.
const PORTION_BYTES: usize = 1 << 20;

/// The longest object, or item of a list.
const MAX_ITEM_BYTES: usize = 64 << 20;

const OPENING: [char; 4] = ['[', '{', '(', '<'];

const UNCLOSED: &str = "a bracket is not closed";
const ENDLESS: &str = "this list never ends, so the input may have been cut short";
const OVERSIZED: &str = "this object is past the limit of 64 MiB; write one field on each line";

/// The variable and the text from the bracket on, if a line starts a list or an object.
pub(crate) fn opening<'a>(line: &'a str, input: &mut Input) -> Option<(Option<&'a str>, &'a str)> {
    line.find(OPENING)?;
    // GP wraps a statement of several lines in braces, and Julia gives a list its type.
    let without = |text: &'a str, mark: &str, next: fn(char) -> bool| {
        let rest = text.strip_prefix(mark).map(str::trim_start);
        rest.filter(|rest| rest.starts_with(next)).unwrap_or(text)
    };
    let line = without_prompt(without_trailing(line));
    let (name, body) = assignment(without(line, "{", char::is_alphabetic))
        .filter(|(name, _)| name.chars().all(|c| c.is_alphanumeric() || c == '_'))
        .map_or((None, line), |(name, body)| (Some(name), body));
    let body = without(without(body, "{", |c| c == '['), "Any", |c| c == '[');
    if !body.starts_with(OPENING) || is_description(body) {
        return None;
    } else if body == "{" && name.is_none() {
        let is_object = trimmed(&input.peek(Duration::MAX)).starts_with(['"', '\'', '{']);
        return is_object.then_some((name, body));
    }
    let (inside, rest) = group(body, PAIRS).unwrap_or((&body[1..], ""));
    let rest = after_list(rest);
    let is_alone = rest.is_empty()
        || (name.is_some() && assignment(rest).is_some())
        || (body.starts_with("{\"") && rest.starts_with("{\""));
    let is_list = body.starts_with(['[', '{']) || split_once_outside(inside, b",").is_some();
    (is_alone && is_list).then_some((name, body))
}

/// What follows a list, without the punctuation that ends its statement.
fn after_list(rest: &str) -> &str {
    rest.trim_start_matches([',', ';', '}', '\\', '.', '~', ' ', '\t'])
}

#[derive(Default)]
pub(super) struct Gathered {
    /// The variable that the value is assigned to.
    pub(super) name: Option<String>,
    /// The opening bracket and all that is not handed on yet, with its line breaks. It is empty once
    /// the value has ended.
    pub(super) text: String,
    /// The lines of the opening bracket, and of the start and the end of `text`.
    opened: u64,
    first_line: u64,
    last_line: u64,
    brackets: Brackets,
    /// Where the last item of the outermost list starts in `text`, unless it is the first there.
    last_item: Option<usize>,
    has_commas: bool,
    /// What [`Self::holds_fields`] has found, once the first item is whole.
    holds_fields: Option<bool>,
    /// Some items have been handed on.
    is_portioned: bool,
}

impl Gathered {
    pub(super) fn new(name: Option<&str>, line: u64) -> Self {
        Self {
            name: name.map(str::to_owned),
            opened: line,
            first_line: line,
            last_line: line,
            ..Self::default()
        }
    }

    /// Takes the next line. Gives the value once it is whole, unless its fields have been handed on.
    pub(super) fn read(&mut self, line: Line, input: &mut Input) -> Option<Node> {
        let text = without_trailing(&line.text);
        let is_oversized = self.text.len() > MAX_ITEM_BYTES;
        if is_oversized || !(self.continues(text) || self.mend(text, input)) {
            let cause = if is_oversized { OVERSIZED } else { UNCLOSED };
            input.refuse(self.first_line, &std::mem::take(&mut self.text), cause);
            input.lines.put_back(line);
            return None;
        }
        if self.text.len() > PORTION_BYTES && self.last_item.is_some() && self.holds_fields() {
            self.hand_on(input);
        }
        (self.last_line..line.number).for_each(|_| self.text.push('\n'));
        self.last_line = line.number + line_breaks(text);
        for index in 0..text.len() {
            let mark = self.brackets.pass(text, index);
            if self.brackets.open.is_empty() {
                let whole = std::mem::take(&mut self.text) + &text[..=index];
                let rest = after_list(&text[index + 1..]);
                if !rest.is_empty() {
                    input.lines.put_back(Line::new(line.number, rest.into()));
                }
                let mut node = Some(Node::parse(&whole, self.first_line));
                if let Some(last) = node.take_if(|_| self.is_portioned) {
                    Values(input).members(&last);
                }
                return node;
            } else if mark.is_some_and(|mark| mark.byte == b',' && mark.depth == 1) {
                (self.last_item, self.has_commas) = (Some(self.text.len() + index + 1), true);
            }
        }
        self.text.push_str(text);
        None
    }

    /// Whether the next line goes on from where the text stands, with no comma or bracket missing.
    fn continues(&self, next: &str) -> bool {
        let (text, open) = (self.text.trim_end(), &self.brackets.open);
        if text.is_empty() {
            return true;
        }
        let item = self.text[self.last_item.unwrap_or(self.start())..].trim_start();
        let is_row_start = |start: &str| {
            start.starts_with(['[', '<', '('])
                && start.ends_with(['"', '\''])
                && item.starts_with(start)
        };
        let restarts_row = open.len() == 2 && next.get(..2).is_some_and(is_row_start);
        let restarts_object = open.last() == Some(&b'{')
            && (text.ends_with(',') && next.starts_with("{\""))
            && text.contains("\":");
        let is_prose = |(first, _): (&str, _)| looks::words(first).eq([first]);
        let is_in_words = is_description(item) || next.split_once(' ').is_some_and(is_prose);
        let goes_on = text.ends_with(|c| ",[({<:+-*/^|=".contains(c))
            || next.starts_with(|c| ",])}>:+-*/^|".contains(c))
            || (is_in_words && !is_description(next));
        goes_on && !restarts_row && !restarts_object
    }

    /// Goes on with a list of fields in which a comma or a bracket is missing before this line.
    fn mend(&mut self, next: &str, input: &mut Input) -> bool {
        if !self.holds_fields() {
            return false;
        }
        let are_rows = self.text.ends_with([']', '}', '>', ')', '"'])
            && (next.starts_with(OPENING) || next.starts_with('"'));
        // A list without commas has an item on each line, unless a margin may have cut its first one.
        let is_column = !self.has_commas && split_once_outside(next, b",").is_none() && {
            let (first, second) = (
                &self.text[self.start()..],
                next.trim_end_matches([']', '}', ';']),
            );
            let are_two = |powers: Vec<usize>| powers.last() == Some(&0) && !is_ordered(&powers);
            let is_wide =
                second.len() > 1 || first.lines().next_back().is_some_and(|line| line.len() > 1);
            let has_begun = first.starts_with('\n') || self.last_item.is_some();
            is_wide && (has_begun || powers(&[first, second].concat()).is_some_and(are_two))
        };
        if self.brackets.open.len() > 1 {
            self.cut_off(input);
        } else if (are_rows || is_column) && self.text.len() > self.start() {
            self.end_item();
        }
        true
    }

    /// No further line can be had.
    pub(super) fn give_up(mut self, input: &mut Input) {
        if self.holds_fields() {
            if self.brackets.open.len() == 1 && self.text.ends_with([']', '}', '>']) {
                self.end_item();
            }
            self.cut_off(input);
        }
        input.refuse(self.opened, &self.text, ENDLESS);
    }

    fn end_item(&mut self) {
        self.text.push(',');
        self.last_item = Some(self.text.len());
    }

    /// The length of the opening bracket, which in Magma may have a star.
    fn start(&self) -> usize {
        1 + usize::from(self.text.starts_with("[*"))
    }

    /// Whether the outermost bracket holds fields or rows, judged by its first item, and is not
    /// itself one row, one object or one list of coefficients.
    fn holds_fields(&mut self) -> bool {
        if let Some(known) = self.holds_fields {
            return known;
        }
        let items = &self.text[self.start()..];
        let first = split_once_outside(items, b",")
            .map_or(items, |pair| pair.0)
            .trim();
        let is_open_row = first.starts_with(OPENING) && group(first, PAIRS).is_none();
        let is_object = self.text.starts_with('{') && tree::member(first).is_some();
        let is_field = |node: Node| !node.is_leaf() || is_member(&node);
        let holds =
            !is_object && (first.is_empty() || is_open_row || is_field(Node::parse(first, 0)));
        self.holds_fields = self.last_item.map(|_| holds);
        holds
    }

    /// Hands on the items before the last.
    fn hand_on(&mut self, input: &mut Input) {
        (self.is_portioned, self.holds_fields) = (true, Some(true));
        if let Some(last) = self.last_item.take() {
            let items: String = self.text.drain(self.start()..last).collect();
            Values(input).members(&Node::parse(&format!("[{items}]"), self.first_line));
            self.first_line += line_breaks(&items);
        }
    }

    /// Hands on the whole items, refuses the unfinished one, and goes on with the list.
    fn cut_off(&mut self, input: &mut Input) {
        self.hand_on(input);
        let item = Node::parse(&self.text.split_off(self.start()), self.first_line);
        if !item.text.is_empty() {
            input.refuse(item.line, &item.text, UNCLOSED);
        }
        self.first_line = self.last_line;
        self.brackets.open.truncate(1);
    }
}
