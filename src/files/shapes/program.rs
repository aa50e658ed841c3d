//! A program. Its statements go to the evaluator. Its literal data is read as a list is, unless it has
//! a name that a statement has bound.

use super::list::{self, List, content, is_item};
use super::tree::{Node, item_type};
use super::{Parser, Step, brackets, table, values};
use crate::entry::{Content, Entry};
use crate::files::cells::doubts::{TWO_CELLS, has_two_cells};
use crate::files::cells::looks::{self, is_meant_as_polynomial};
use crate::files::text::{Free, Input, LOOK_AHEAD, Line, MOMENT, without_trailing};
use crate::input::program::Session;
use crate::input::program::text::{assignment, is_base_ring, is_declaration, without_prompt};
use std::time::Duration;

/// The most code that is evaluated as one program.
const MAX_BYTES: usize = 256 << 20;

const KEYWORDS: &str = "begin break continue do else end exit fi od pass quit repeat return try";

pub(crate) struct Program {
    session: Session,
    bytes: usize,
    data: List,
    /// The flat lists since the last statement, which the next one may use, with their lines.
    lists: Vec<(u64, String)>,
    /// The entries of data that wait for the fields of statements above them.
    waiting: Vec<Entry>,
}

/// Whether a line assigns to a name, declares something, or is a list of a type that needs evaluating.
pub(crate) fn is_statement(line: &str) -> bool {
    let text = without_prompt(without_trailing(line));
    let is_name = |name: &str| !name.trim().contains(' ');
    text == "{"
        || (text.starts_with('[') && is_typed(text))
        || assignment(text).is_some_and(|(names, _)| names.split([',', '<']).all(is_name))
        || is_declaration(text)
}

fn is_typed(list: &str) -> bool {
    item_type(list).is_some_and(|ring| !is_base_ring(ring))
}

impl Parser for Program {
    fn step(&mut self, input: &mut Input) -> Result<Step, String> {
        let (before, was_pending) = (input.found.len(), self.session.is_pending());
        let step = self.read(input);
        for entry in input.found.drain(before..) {
            match &entry.content {
                Content::Text(text) if self.session.binds(text) => {
                    self.session.push(entry.line, text);
                    self.session.finish();
                }
                _ => self.waiting.push(entry),
            }
        }
        if !matches!(step, Some(Step::More)) || !self.session.is_pending() {
            let mut data = self.waiting.drain(..).peekable();
            for entry in self.session.entries() {
                while let Some(above) = data.next_if(|other| other.line <= entry.line) {
                    input.add(above);
                }
                input.add(entry);
            }
            input.found.extend(data);
        }
        if self.bytes > MAX_BYTES {
            return Err("the program is past the limit of 256 MiB".into());
        }
        Ok(step.unwrap_or(if was_pending { Step::More } else { Step::End }))
    }
}

impl Program {
    /// Its first lines show which system it is for.
    pub(crate) fn start(input: &mut Input) -> Box<dyn Parser> {
        input.lines.peek(20 * LOOK_AHEAD, Duration::ZERO);
        let lines = input.lines.copies.as_ref().unwrap_or(&input.lines.ahead);
        let start = Vec::from_iter(lines.iter().map(|line| line.text.as_str()));
        Box::new(Self {
            session: Session::new(&start.join("\n")),
            bytes: 0,
            data: List::default(),
            lists: Vec::new(),
            waiting: Vec::new(),
        })
    }

    /// Reads a line of code or of data. `None` if none comes.
    fn read(&mut self, input: &mut Input) -> Option<Step> {
        if self.data.is_open() {
            let list = self.data.read_on(input);
            self.keep(list);
            return Some(Step::More);
        }
        // Once a statement is whole, the writer of a pipe may be waiting for the answer.
        let line = match (self.session.is_open(), self.session.is_pending()) {
            (true, _) => input.lines.next(),
            (_, true) => input.line_within(&Free, MOMENT),
            _ => input.line(&Free),
        }?;
        let (text, is_whole) = (&line.text, || is_item(&content(&line.text)));
        if line.fault.is_none() && self.session.goes_on_in(text, &is_whole) {
            self.run(&line);
            return Some(Step::More);
        }
        self.session.finish();
        let is_code = text.contains('(') || text.starts_with([' ', '\t']) || text.ends_with(';');
        if !(is_code || is_statement(text) || self.session.binds(text))
            && let Some(step) = table::after_header(text, input)
        {
            return Some(step);
        }
        // GP's braces around data only join its lines.
        if text.trim() == "{" && brackets::opening(&input.peek(Duration::MAX), input).is_some() {
            return Some(Step::More);
        }
        match list::unwrapped(line, input) {
            Some(line) if self.is_data(&line.text, input) => {
                let list = self.data.read(line, input);
                self.keep(list);
            }
            Some(line) if defines_two_cells(&line.text) => {
                input.refuse(line.number, &line.text, TWO_CELLS);
            }
            Some(line) => self.run(&line),
            None => {}
        }
        Some(Step::More)
    }

    /// Lets later statements use a list such as `v = [x^2 + 46, x^3 + 2]`.
    fn keep(&mut self, list: Option<(String, Node)>) {
        let is_flat = |list: &Node| list.text.matches(['[', '"']).eq(["["]);
        if let Some((name, list)) = list.filter(|(_, list)| is_flat(list)) {
            self.lists
                .push((list.line, format!("{name} = {}", list.text)));
        }
    }

    fn run(&mut self, line: &Line) {
        for (number, statement) in self.lists.drain(..) {
            self.session.define(number, &statement);
        }
        self.bytes += line.text.len();
        self.session.push(line.number, &line.text);
    }

    fn is_data(&self, line: &str, input: &mut Input) -> bool {
        let Some((name, list)) = brackets::opening(line, input) else {
            // A lone word that means nothing to the program is a faulty item.
            let is_stray = line.chars().all(char::is_alphabetic)
                && !KEYWORDS.split(' ').any(|word| word == line);
            let field = line.split_once(": ").map_or(line, |(_, field)| field);
            return !is_statement(line)
                && !self.session.binds(field)
                && (is_stray || is_item(&content(line)));
        };
        let is_computed = is_typed(list) || list.contains(" for ") || list.contains(" in [");
        let (name, whole) = (name.unwrap_or_default(), list.trim_end_matches(';'));
        let has_fields = || match looks::is_number_list(whole) && whole.matches('[').count() == 1 {
            // What other numbers are, the statements that use them will show.
            true => {
                !whole.ends_with(']') || values::is_data(name, whole, self.session.is_pending())
            }
            false if name == "columns" || !list.ends_with([']', '}', ')', ';']) => true,
            false => looks::mentions_power(list) || values::is_member(&Node::parse(whole, 0)),
        };
        !is_computed && !self.session.binds(list) && has_fields()
    }
}

/// Whether a line gives a name to a polynomial that a second column may follow.
fn defines_two_cells(line: &str) -> bool {
    let value = assignment(without_prompt(without_trailing(line)))
        .unwrap_or_default()
        .1;
    value.ends_with(char::is_numeric) && is_meant_as_polynomial(value) && has_two_cells(value)
}
