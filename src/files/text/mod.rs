//! From bytes to the lines that have something to read: comments go, and wrapped lines are joined.

mod breaks;
mod comments;
mod encoding;
mod lines;
mod wraps;

pub(crate) use comments::{block, trimmed, without_trailing};
pub(crate) use encoding::Bytes;
pub(crate) use lines::Line;

use super::ReadOptions;
use super::cells::SEPARATORS;
use super::cells::columns::Choice;
use crate::entry::Entry;
use crate::input::limits::MAX_LINE_BYTES;
use comments::is_blank;
use lines::Lines;
use std::collections::VecDeque;
use std::io;
use std::time::Duration;

/// The most lines that are looked at to judge an earlier one.
pub(crate) const LOOK_AHEAD: usize = 50;

/// The time in which a writer who is not waiting for us writes on.
pub(crate) const MOMENT: Duration = Duration::from_millis(20);

/// What a shape knows about its lines that bears on their comments and their breaks.
pub(crate) trait Layout {
    /// What may stand between two cells.
    fn separators(&self) -> &[char] {
        &SEPARATORS
    }

    /// Whether a line that looks like a comment is data.
    fn claims(&self, _line: &str) -> bool {
        false
    }

    /// Whether a field may run on from the end of `line` into `next`, which is empty if unknown.
    fn may_join(&self, _line: &str, _next: &str) -> bool {
        true
    }
}

/// The layout of a file that is no table, or not yet known to be one.
pub(crate) struct Free;

impl Layout for Free {}

/// What every parser reads from, and where it puts its entries.
pub(crate) struct Input {
    pub(crate) lines: Lines,
    pub(crate) options: ReadOptions,
    /// The names of a row's cells, as an LMFDB download declares them apart from its rows.
    pub(crate) headings: Vec<String>,
    /// The entries that have been found and not given out.
    pub(crate) found: VecDeque<Entry>,
    margin: breaks::Margin,
    /// The formula that ended the last line, if that looked unfinished and a pipe did not go on in time.
    cut_short: Option<String>,
    /// That has happened, so the writer is likely to wait for every answer.
    has_paused: bool,
}

impl Input {
    pub(crate) fn new(bytes: Bytes, options: &ReadOptions, live: bool) -> io::Result<Self> {
        let declared = options.encoding.map(|encoding| encoding.0);
        Ok(Self {
            lines: Lines::new(encoding::transcoded(bytes, declared)?, live)?,
            options: options.clone(),
            headings: Vec::new(),
            found: VecDeque::new(),
            margin: breaks::Margin::default(),
            cut_short: None,
            has_paused: false,
        })
    }

    pub(crate) fn choice(&self) -> Choice<'_> {
        Choice(self.options.column.as_deref())
    }

    pub(crate) fn note(&self, sentence: &str) {
        self.options.on_note.inspect(|note| note(sentence));
    }

    /// The next entry. The user is told, once, that a label rests on a guess of the code page.
    pub(crate) fn give_out(&mut self) -> Option<Entry> {
        let entry = self.found.pop_front()?;
        let is_wide = entry.label.as_ref().is_some_and(|label| !label.is_ascii());
        if is_wide && let Some(name) = self.lines.legacy.guess_to_note() {
            let line = entry.line;
            self.note(&format!("line {line} is not UTF-8, and its label was read as {name}; --encoding names another code page"));
        }
        Some(entry)
    }

    pub(crate) fn add(&mut self, entry: Entry) {
        self.found.push_back(entry);
    }

    pub(crate) fn refuse(&mut self, line: u64, text: &str, cause: &str) {
        self.add(Entry::refused(line, None, trimmed(text), cause));
    }

    /// Gives a line back, unless it has a fault and fails.
    pub(crate) fn sound(&mut self, line: Line) -> Option<Line> {
        let Some(cause) = &line.fault else {
            return Some(line);
        };
        self.refuse(line.number, &line.text, cause);
        None
    }

    /// The next line that is neither blank nor a comment.
    pub(crate) fn line(&mut self, layout: &dyn Layout) -> Option<Line> {
        self.line_within(layout, Duration::MAX)
    }

    /// The text of that line, which stays to be read. It is empty if none comes.
    pub(crate) fn peek(&mut self, patience: Duration) -> String {
        let line = self.line_within(&Free, patience);
        let text = line.as_ref().map(|line| line.text.clone());
        line.into_iter().for_each(|line| self.lines.put_back(line));
        text.unwrap_or_default()
    }

    /// As [`Self::line`], unless a pipe is silent for so long.
    pub(crate) fn line_within(&mut self, layout: &dyn Layout, patience: Duration) -> Option<Line> {
        let mut after_gap = false;
        loop {
            self.lines.peek(0, patience)?;
            let mut line = self.lines.ahead.pop_front()?;
            line.after_gap |= after_gap;
            if line.fault.is_some() {
                return Some(line);
            }
            if block(&line.text).is_some() && !layout.claims(&line.text) {
                self.strip_blocks(&mut line);
            }
            if !self.is_blank(&line.text) || layout.claims(&line.text) {
                self.join_backslashes(&mut line, layout);
                return Some(line);
            }
            after_gap = true;
        }
    }

    /// Whether a line has nothing to read. A column of row numbers is often headed "#".
    pub(crate) fn is_blank(&self, line: &str) -> bool {
        let is_named = |cell: &str| self.choice().names(cell);
        let is_header =
            |cells: &str| cells.starts_with(SEPARATORS) && cells.split(SEPARATORS).any(is_named);
        is_blank(line) && !trimmed(line).strip_prefix('#').is_some_and(is_header)
    }

    /// Goes back to the first of the copied lines that is below this one.
    pub(crate) fn rewind(&mut self, last: u64) {
        self.lines.ahead = self.lines.copies.take().unwrap_or_default();
        self.lines.ahead.retain(|line| line.number > last);
        (self.margin, self.cut_short) = Default::default();
    }

    /// Puts a space in place of each block comment, and reads on to the end of one that is open.
    fn strip_blocks(&mut self, line: &mut Line) {
        const ENDLESS: &str = "this comment never ends, so the rest of the input was not read";
        for _ in 0..LOOK_AHEAD {
            let Some((start, closing)) = block(&line.text) else {
                return;
            };
            let mut opening = Line::new(line.last, "/*".into());
            let mut rest = line.text.split_off(start).split_off(2);
            while !rest.contains(closing) {
                let Some(next) = self.lines.next() else {
                    opening.fault = Some(ENDLESS.into());
                    return self.lines.put_back(opening);
                };
                (rest, line.last) = (next.text, next.number);
                line.fault = line.fault.take().or(next.fault);
            }
            if trimmed(&line.text).is_empty() {
                line.number = line.last;
            }
            let after = rest.split_once(closing).unwrap_or_default().1;
            line.text.extend([" ", after]);
        }
    }

    /// Magma, GP and Python end a line with one backslash to say that it goes on.
    fn join_backslashes(&mut self, line: &mut Line, layout: &dyn Layout) {
        while let Some(start) = line.text.trim_end().strip_suffix('\\')
            && !start.ends_with('\\')
        {
            // The rows of a list stay lines of their own.
            let is_cut = !start.trim_end().ends_with([',', '[', ']', '{', '}', '>'])
                && start.len() <= MAX_LINE_BYTES
                && layout.may_join(start, "");
            line.text.truncate(start.len());
            let Some(next) = is_cut.then(|| self.lines.next()).flatten() else {
                return;
            };
            line.text.push_str(next.text.trim_start());
            (line.last, line.fault) = (next.last, line.fault.take().or(next.fault));
        }
    }
}
