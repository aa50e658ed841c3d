//! A passage: the lines of a program that belong together.

use super::descriptions::is_description;
use super::lines::Line;
use super::text::{Target, is_loading, word};
use crate::input::brackets::{Brackets, group, offset, split_once_outside, split_outside};
use crate::input::expression;

/// The words that start a loop, a condition or a definition.
const OPENERS: &str = "for while if function procedure repeat case try begin let def with";

/// The words that end one, outside Python.
const CLOSERS: [&str; 4] = ["end", "od", "fi", "until"];

/// Whole statements, from the start of a line to the end of one.
#[derive(Default)]
pub(super) struct Passage {
    pub(super) first: Line,
    pub(super) text: String,
    /// Where each line starts in `text`, and its number from 1.
    lines: Vec<(usize, usize)>,
    brackets: Brackets,
    /// The length of the text that has been searched for blocks.
    searched: usize,
    /// Where a loop, a condition or a definition starts, which takes the rest of the text.
    block: Option<usize>,
    /// The block is Python's, and ends with its indentation.
    is_indented: bool,
    /// The other blocks that have not come to their end.
    unended: i64,
}

impl Passage {
    pub(super) fn push(&mut self, line: Line) {
        if self.text.ends_with('\\') {
            self.text.pop();
        } else if !self.lines.is_empty() {
            self.text.push('\n');
        }
        self.lines.push((self.text.len(), line.number));
        self.text.push_str(&line.text);
        (0..line.text.len()).for_each(|index| _ = self.brackets.pass(&line.text, index));
        if self.brackets.open.is_empty() && !self.text.ends_with('\\') {
            self.follow_blocks();
        }
        if self.lines.len() == 1 {
            self.first = line;
        }
    }

    fn follow_blocks(&mut self) {
        let mut new = &self.text[std::mem::replace(&mut self.searched, self.text.len())..];
        if self.block.is_none() {
            let Some(start) = block_start(new) else {
                return;
            };
            new = &new[start..];
            let follows_colon = |part: &&str| part.is_empty() || part.starts_with([' ', '\n']);
            self.block = Some(offset(&self.text, new));
            self.is_indented = split_outside(new, b":")[1..].iter().any(follows_colon);
            self.is_indented &= !new.contains(":=");
        }
        for part in split_outside(new, b" \t\n;=") {
            let (before, name) = (&new[..offset(new, part)], word(part).0);
            if !self.is_indented && !before.trim_end_matches(' ').ends_with("end") {
                self.unended += i64::from(is_opener(name)) - i64::from(CLOSERS.contains(&name));
            }
        }
    }

    /// Whether a bracket or a block is still to be closed.
    pub(super) fn is_open(&self) -> bool {
        !self.brackets.open.is_empty() || self.unended > 0
    }

    /// Whether the next line belongs to it, whatever that line looks like.
    pub(super) fn encloses(&self, next: &Line) -> bool {
        let is_clause = ["else", "elif", "except", "finally"].contains(&word(&next.text).0);
        self.is_open() || (self.is_indented && (next.indent > self.first.indent || is_clause))
    }

    /// Whether its last statement goes on in the next line.
    pub(super) fn runs_into(&self, next: &Line) -> bool {
        let Some(&(start, _)) = self.lines.last() else {
            return false;
        };
        let (last, is_indented) = (&self.text[start..], next.indent > self.first.indent);
        // Magma reads on to the ";", which those who only list their fields leave out.
        let is_unended = self.first.text.contains(":=")
            && (is_indented || next.text.ends_with(';'))
            && !next.text.contains('=')
            && !(last.ends_with([')', ']', '>']) && next.text.starts_with(char::is_alphabetic));
        let is_described = is_indented && is_description(&self.first.text);
        !last.ends_with(';')
            && (is_unended || is_described || runs_on(last, &next.text, is_indented))
    }

    /// The statements before the block.
    pub(super) fn statements(&self) -> impl Iterator<Item = &str> {
        let text = &self.text[..self.block.unwrap_or(self.text.len())];
        // GP's braces only join lines.
        let text = match group(text, b"{}") {
            Some((inside, "" | ";")) if inside.starts_with([' ', '\n']) => inside,
            _ => text,
        };
        let parts = split_outside(text, b";").into_iter();
        parts.map(str::trim).filter(|part| !part.is_empty())
    }

    pub(super) fn block(&self) -> Option<&str> {
        self.block.map(|start| &self.text[start..])
    }

    /// The number of the line in which a part of the text starts.
    pub(super) fn line_of(&self, part: &str) -> usize {
        let start = offset(&self.text, part);
        self.lines[self.lines.partition_point(|line| line.0 <= start) - 1].1
    }
}

/// Whether a formula is cut beside an operator.
fn runs_on(line: &str, next: &str, is_indented: bool) -> bool {
    let terms = |text| split_outside(text, b"+-=;");
    let degree = |term: Option<&&str>| Some(expression::glance(term?).ok()?.degree());
    if line.ends_with(['+', '-', '*', '/', '^', '=', '\\']) {
        // The line may also end a name, or import all of a package.
        let is_name = line.ends_with('+') && line.contains("zeta") && line.contains('Q');
        return !is_name && !is_loading(line);
    }
    match next.as_bytes() {
        [b'+' | b'*' | b'/' | b'^', ..] | [b'-', b' ', ..] => true,
        // A new polynomial may start with a sign, once the last has reached its constant term.
        [b'-', ..] => {
            let has_ended = degree(terms(line).last()).is_none_or(|last| last == 0);
            is_indented || !has_ended || degree(terms(next).get(1)).is_some_and(|first| first < 2)
        }
        _ => false,
    }
}

fn is_opener(name: &str) -> bool {
    OPENERS.split(' ').any(|opener| opener == name)
}

/// Where the first statement starts that opens a block, or defines a function in GP's way.
fn block_start(text: &str) -> Option<usize> {
    let opens = |statement: &&str| {
        let (target, value) = Target::of(statement.trim());
        let is_function = |names| !["x", "X", "y", "t", "z"].contains(&names);
        let has_more = text[offset(text, statement) + statement.len()..].len() > 1;
        opens_block(statement.trim())
            || opens_block(value)
            || (has_more && target.parameters.is_some_and(is_function))
    };
    let statement = split_outside(text, b";").into_iter().find(opens)?;
    Some(offset(text, statement.trim_start()))
}

/// GP's `for(...)` and `if(...)` are calls, and end with their parentheses.
fn opens_block(statement: &str) -> bool {
    let (first, rest) = word(statement);
    let is_call = |(inside, after): (&str, &str)| {
        after.trim().is_empty() && split_once_outside(inside, b",").is_some()
    };
    (is_opener(first) || (first == "class" && rest.ends_with(':')))
        && !rest.trim_start().starts_with(['=', ','])
        && (["function", "procedure"].contains(&first) || !group(rest, b"()").is_some_and(is_call))
}
