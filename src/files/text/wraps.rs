//! Joins the lines over which a cell, a polynomial, a call or a description is wrapped.

use super::breaks::{Break, Link, Margin, ends_open, is_piece};
use super::{Input, LOOK_AHEAD, Layout, Line, MOMENT, is_blank, trimmed, without_trailing};
use crate::files::cells::doubts::is_beyond_doubt;
use crate::files::cells::looks::{self, SIGNS};
use crate::files::cells::{closing_quote, has_open_quote, split};
use crate::input::brackets::offset;
use crate::input::limits::{MAX_DIGITS, MAX_LINE_BYTES};
use crate::input::program::text::assignment;
use crate::input::program::{is_description, naming};
use std::time::Duration;

/// What stands between a formula and the rest of its line.
const BOUNDS: [char; 10] = ['\t', ';', '&', '|', ',', '=', '[', ']', '"', ':'];

/// The words with which the second line of a description may start.
const CONNECTIVES: &str =
    "over with the rational field and degree order of in defining defined polynomial by its base";

/// The end of a line that is looked at: two terms with the longest coefficients.
const WINDOW: usize = 4 * MAX_DIGITS;

/// The most lines of one quoted cell, and the most below a break that are searched for a piece.
const FAR_AHEAD: usize = 1000;

/// The most lines of one polynomial: the longest text, 60 bytes to a line.
const MAX_LINES: usize = MAX_LINE_BYTES / 60;

/// How long a pipe is given to go on with a line that looks unfinished, until it has once paused so long.
const PATIENCE: Duration = Duration::from_secs(2);

const UNCLEAR: &str =
    "these lines may be one polynomial or two; join them, or put a blank line between them";
const LATE: &str = "this line may continue the one above, which was answered when the input paused; \
     write the polynomial on one line, or without a pause";
const STRAY: &str = "this line may be a row, or the end of a quoted cell above it; write a quote \
     inside a cell twice, with quotes around the cell";

impl Input {
    /// A line with those that continue it. It has a fault if it is unclear whether one does.
    pub(crate) fn unwrapped(&mut self, mut line: Line, layout: &dyn Layout) -> Line {
        if line.fault.is_none() {
            self.join_quoted(&mut line, layout.separators());
            if layout.separators().len() != 1 {
                self.join_parentheses(&mut line);
            }
            self.join_formula(&mut line, layout);
        }
        line
    }

    /// The next line in the usual case, which is settled quickly: a polynomial in x above another of
    /// the same degree.
    pub(crate) fn usual_line(&mut self) -> Option<Line> {
        let line = &self.lines.peek(0, Duration::MAX)?.text;
        let digits = line
            .strip_prefix("x^")?
            .bytes()
            .take_while(u8::is_ascii_digit);
        let (length, is_sure) = (digits.count() + 2, is_beyond_doubt(line));
        self.lines.peek(1, Duration::ZERO)?;
        let [line, next] = [0, 1].map(|index| self.lines.ahead[index].text.as_str());
        let rest = next.strip_prefix(&line[..length])?;
        if !is_sure || !rest.starts_with(['+', '-', ' ']) || self.cut_short.is_some() {
            return None;
        }
        self.margin.see(line, line);
        self.lines.ahead.pop_front()
    }

    /// The text of the line after so many others, unless it has a fault.
    fn below(&mut self, index: usize) -> Option<&str> {
        let line = self.lines.peek(index, Duration::MAX)?;
        line.fault.is_none().then_some(&line.text)
    }

    /// Appends the lines that a quoted cell runs on into, as CSV has it.
    fn join_quoted(&mut self, line: &mut Line, separators: &[char]) -> Option<()> {
        let is_odd = line.text.matches('"').count() % 2 == 1;
        let opens = |&&separator: &&char| is_odd && has_open_quote(&line.text, separator);
        let (separator, mut joined) = (*separators.iter().find(opens)?, line.text.clone());
        for index in 0..FAR_AHEAD {
            let next = self
                .below(index)
                .filter(|_| joined.len() < MAX_LINE_BYTES)?;
            joined.extend(["\n", next]);
            let Some(end) = closing_quote(next) else {
                continue;
            };
            let after = next[end + 1..].trim_start_matches(' ');
            if !after.is_empty() && !after.starts_with(separators) {
                return None;
            } else if !has_open_quote(&joined, separator) {
                // Both quotes may be stray ones, if the last line is a whole row too.
                let cells = split(&next[..end], separator);
                let is_row = split(next, separator).len() == split(&joined, separator).len()
                    && cells.len() > 1
                    && cells.iter().any(|cell| looks::is_clear(cell));
                let mut last = self.lines.ahead.drain(..=index).next_back()?;
                (line.text, line.last, last.fault) = (joined, last.last, Some(STRAY.into()));
                return is_row.then(|| self.lines.put_back(last));
            }
        }
        None
    }

    /// Appends lines until the parentheses close, if that gives a field.
    fn join_parentheses(&mut self, line: &mut Line) -> Option<()> {
        let is_open = |text: &str| text.matches('(').count() > text.matches(')').count();
        let (mut code, mut count) = (without_trailing(&line.text).to_owned(), 0);
        while is_open(&code) && count < LOOK_AHEAD && code.len() < MAX_LINE_BYTES {
            code.extend(["\n", without_trailing(self.below(count)?)]);
            count += 1;
        }
        if count > 0 && looks::is_field(&code) {
            (line.text, line.last) = (code, self.lines.ahead.drain(..count).next_back()?.last);
        }
        None
    }

    fn join_formula(&mut self, line: &mut Line, layout: &dyn Layout) {
        let (indent, mut width) = (indentation(&line.text), line.text.chars().count());
        self.margin.see(&line.text, head(&line.text));
        if let Some(tail) = &self.cut_short.take() {
            let mut late = Break::default();
            (late.tail, late.head) = (tail, head(&line.text));
            line.fault = (late.link(&mut Margin::default) != Link::Apart).then(|| LATE.into());
        }
        let is_assigned = layout.separators().len() != 1 && assignment(&line.text).is_some();
        for _ in 0..MAX_LINES {
            let ((tail, end), is_described) = (tail(&line.text), is_description(&line.text));
            let awaits_value = is_assigned && line.text.trim_end().ends_with('=');
            let is_closed = tail.is_empty() && !is_described && !awaits_value;
            if is_closed || line.text.len() > MAX_LINE_BYTES || !layout.may_join(&line.text, "") {
                return;
            }
            let is_cut = self.margin.has_piece && width >= self.margin.widest;
            let waits = is_described || awaits_value || is_cut || looks_unfinished(tail);
            let Some(next) = self.continuation(tail, waits, layout) else {
                return;
            };
            let place = Break {
                tail,
                head: head(&next.text),
                width,
                indent: indentation(&next.text).saturating_sub(indent),
                is_in_statement: is_assigned && next.text.ends_with(';'),
            };
            let in_words = is_described && goes_on_in_words(&line.text, &next.text);
            let link = match awaits_value || in_words {
                true => Link::Joined,
                false => place.link(&mut || self.survey(&next)),
            };
            if link == Link::Noted && !next.after_gap {
                let (first, second) = (line.last, next.number);
                self.note(&format!("lines {first} and {second} were read as two fields; if they are one polynomial that was cut inside a coefficient, join them"));
            }
            let is_parted = matches!(link, Link::Apart | Link::Noted)
                || (link != Link::Joined && next.after_gap);
            if is_parted || next.fault.is_some() || !layout.may_join(&line.text, &next.text) {
                return self.lines.put_back(next);
            }
            self.margin.see(&next.text, place.head);
            self.margin.has_piece |= link != Link::Unclear && !awaits_value;
            line.text.truncate(end);
            let glue = if link == Link::Glued { "" } else { "\n" };
            line.text.extend([glue, without_alignment(&next.text)]);
            (line.last, width) = (next.last, next.text.chars().count());
            if link == Link::Unclear {
                line.fault = Some(UNCLEAR.into());
            }
        }
    }

    /// The line below a formula. A pipe is given time only if it `waits`.
    fn continuation(&mut self, tail: &str, waits: bool, layout: &dyn Layout) -> Option<Line> {
        let patience = match (waits, self.has_paused) {
            (false, _) => Duration::ZERO,
            (true, false) => PATIENCE,
            (true, true) => MOMENT,
        };
        let next = self.line_within(layout, patience);
        if waits && next.is_none() {
            (self.cut_short, self.has_paused) = (Some(tail.to_owned()), true);
        }
        next
    }

    /// The margin of the lines so far, of the next one, and of those at hand below it.
    fn survey(&mut self, next: &Line) -> Margin {
        self.lines.peek(FAR_AHEAD, Duration::ZERO);
        let (surveyed, margin) = (self.margin.surveyed, &mut self.margin);
        let below = self.lines.ahead.iter().rev();
        let unseen = below.take_while(|line| line.number > surveyed);
        for line in unseen.chain([next]).filter(|line| !is_blank(&line.text)) {
            margin.see(&line.text, head(&line.text));
            margin.has_piece |= is_piece(tail(&line.text).0);
            margin.surveyed = margin.surveyed.max(line.number);
        }
        *margin
    }
}

/// Whether a formula ends in an operator, or has no constant term.
fn looks_unfinished(formula: &str) -> bool {
    let last = formula.rsplit(SIGNS).next().unwrap_or_default();
    ends_open(formula) || (formula.starts_with('x') && formula.contains('^') && last.contains('x'))
}

fn indentation(line: &str) -> usize {
    line.len() - line.trim_start_matches([' ', '\t']).len()
}

/// A line without the marks by which LaTeX aligns it.
fn without_alignment(line: &str) -> &str {
    let marks = ["&", "\\qquad", "\\quad", "{}", "....:"];
    let mut rest = trimmed(line);
    while let Some(after) = marks.iter().find_map(|mark| rest.strip_prefix(mark)) {
        rest = after.trim_start();
    }
    rest
}

/// The positions of the marks that bound a formula. After a backslash they are LaTeX's spaces.
fn bounds(text: &str) -> impl DoubleEndedIterator<Item = usize> {
    let marks = text.match_indices(BOUNDS).map(|(index, _)| index);
    marks.filter(|&index| !text[..index].ends_with('\\'))
}

fn bare(formula: &str) -> &str {
    formula.trim_matches(|c: char| c.is_whitespace() || c == '$')
}

/// The formula with which a line starts.
fn head(line: &str) -> &str {
    let text = without_trailing(without_alignment(line));
    let text = &text[..bounds(text).next().unwrap_or(text.len())];
    let word = looks::words(text).next();
    bare(word.map_or(text, |word| &text[..offset(text, word)]))
}

/// The formula with which a line ends, before any comment, and the position of that end.
fn tail(line: &str) -> (&str, usize) {
    let start = (line.len().saturating_sub(WINDOW)..).find(|&index| line.is_char_boundary(index));
    let code = without_trailing(&line[start.unwrap_or(0)..]);
    let cell = &code[bounds(code).next_back().map_or(0, |index| index + 1)..];
    let word = looks::words(cell).last();
    let mut formula = word.map_or(cell, |word| &cell[offset(cell, word) + word.len()..]);
    if line.len() > WINDOW {
        formula = &formula[formula.find(SIGNS).unwrap_or(0)..];
    }
    // In Qzeta7+ the sign ends a name.
    let is_name = cell.ends_with('+') && naming(trimmed(cell)).is_some();
    let end = offset(line, code) + code.len();
    (if is_name { "" } else { bare(formula) }, end)
}

/// Whether a description is cut between two of its words.
fn goes_on_in_words(description: &str, next: &str) -> bool {
    let is_connective = |word: &str| (CONNECTIVES.split(' ')).any(|c| c.eq_ignore_ascii_case(word));
    // With two words it may be a heading.
    let is_cut = match Vec::from_iter(description.split_whitespace())[..] {
        [_, .., "with", _] | [.., "="] => true,
        [_, _, .., last] => is_connective(last) && !last.eq_ignore_ascii_case("field"),
        _ => false,
    };
    next.split_whitespace().take(1).any(is_connective) || (is_cut && !is_description(next))
}
