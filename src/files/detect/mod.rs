//! Decides the shape of a file, once, by its first header or field. The lines above that are titles,
//! or else faulty fields. Then the input is rewound, and one parser reads it.

mod table;

use super::Shape;
use super::cells::doubts::MISSING;
use super::cells::gaps::{ERROR_VALUE, is_gap, starts_with_error_value};
use super::cells::{SEPARATORS, headings, looks, split};
use super::shapes::discriminants::{Discriminants, is_run};
use super::shapes::list::{self, List, content};
use super::shapes::program::{Program, is_statement};
use super::shapes::table::Table;
use super::shapes::yaml::{self, Yaml};
use super::shapes::{Lines, Parser, brackets};
use super::text::{self, Free, Input, LOOK_AHEAD, Line, trimmed, without_trailing};
use crate::input::program::is_setup;
use crate::input::program::text::{assignment, without_prompt};
use crate::output::quoted;
use std::time::Duration;

const NO_COLUMNS: &str = "--column does not go with this --from, whose shape has no columns";
const NO_TABLE: &str = "no header and no row with a field was found; name the column with --column";
const NO_TITLE: &str =
    "this line is neither a field nor a title; start it with # if it is a comment";

/// The parser, if the line that is judged settles it. The error is for the user.
type Verdict = Result<Option<Box<dyn Parser>>, String>;

/// The start of a file, up to the line that is being judged.
struct Start<'a> {
    input: &'a mut Input,
    above: Vec<Line>,
    /// The last line that the parser will not see: a title, or the header.
    passed: u64,
    /// The first line was "---", as in YAML.
    has_document_mark: bool,
}

/// The parser for the input, which is left at its first row. The error is for the user.
pub(super) fn parser(input: &mut Input) -> Result<Box<dyn Parser>, String> {
    let (shape, has_column) = (input.options.shape, input.options.column.is_some());
    let mut start = Start {
        input,
        above: Vec::new(),
        passed: 0,
        has_document_mark: false,
    };
    match shape {
        Some(Shape::Lines | Shape::Discriminants) if has_column => return Err(NO_COLUMNS.into()),
        Some(Shape::Lines) => return Ok(Box::new(Lines)),
        Some(Shape::Yaml) => return Ok(Box::new(Yaml)),
        _ => start.read_comments()?,
    }
    start.input.lines.copies = Some(start.input.lines.ahead.clone());
    let parser: Box<dyn Parser> = match shape {
        Some(Shape::List) => Box::new(List::default()),
        Some(Shape::Program) => Program::start(start.input),
        _ => start.decide()?,
    };
    start.input.rewind(start.passed);
    Ok(parser)
}

impl Start<'_> {
    /// Reads the opening comments, in which an LMFDB download has its headings: "# [Label, Polynomial]".
    fn read_comments(&mut self) -> Result<(), String> {
        let mut in_download = false;
        while let Some(line) = self.input.lines.next() {
            let text = trimmed(&line.text);
            if !self.input.is_blank(&line.text) || text::block(text).is_some() {
                self.input.lines.put_back(line);
                break;
            }
            self.has_document_mark |= text == "---";
            in_download |= text.contains("downloaded from the LMFDB");
            let comment = text.trim_start_matches(['#', '/', '\\', ' ']);
            let titles = comment.trim_matches(['[', ']']);
            let is_list = titles.len() + 2 == comment.len();
            if in_download && is_list && titles.starts_with(char::is_alphabetic) {
                (in_download, self.input.headings) = (false, split(titles, ','));
                self.check_download(&self.input.headings)?;
            }
        }
        Ok(())
    }

    /// Refuses an LMFDB download whose columns cannot give its fields.
    fn check_download(&self, titles: &[String]) -> Result<(), String> {
        let has_fields = self.input.options.column.is_some()
            || titles.iter().any(|title| headings::names_polynomial(title))
            || matches!(titles, [only] if headings::names_label(only));
        has_fields.then_some(()).ok_or(MISSING.into())
    }

    fn decide(&mut self) -> Result<Box<dyn Parser>, String> {
        while self.above.len() <= LOOK_AHEAD
            && let Some(mut line) = self.input.line(&Free)
        {
            let verdict = self.judge(&mut line);
            match verdict.map_err(|cause| format!("line {}: {cause}", line.number))? {
                Some(parser) => return Ok(parser),
                None => self.above.push(line),
            }
        }
        match self.input.options.shape {
            Some(Shape::Table | Shape::Columns) if !self.above.is_empty() => Err(NO_TABLE.into()),
            Some(Shape::Discriminants) => Ok(self.discriminants()),
            _ if self.above.iter().any(|line| is_statement(&line.text)) => {
                Ok(Program::start(self.input))
            }
            _ => Ok(Box::new(List::default())),
        }
    }

    /// Tries each shape in turn, the most distinct first.
    fn judge(&mut self, line: &mut Line) -> Verdict {
        let named = self.input.options.shape;
        let allows = |shape: Shape| named.is_none_or(|named| named == shape);
        if line.fault.is_some() || (is_statement(&line.text) && is_setup(&line.text)) {
            return Ok(None);
        }
        if named.is_none()
            && let Some(parser) = self.by_opening(&line.text)?
        {
            return Ok(Some(parser));
        }
        *line = self.input.unwrapped(line.clone(), &Free);
        let text = content(&line.text);
        let is_item = named.is_none() && list::is_item(&text);
        if allows(Shape::Table)
            && let Some(parser) = self.by_separators(line, is_item)?
        {
            return Ok(Some(parser));
        }
        let column = self.input.options.column.clone().filter(|name| name != "1");
        let is_sure = is_item && column.is_none() && list::is_sure(&text);
        if allows(Shape::Columns)
            && !is_sure
            && let Some(parser) = self.table(without_trailing(&line.text), ' ')?
        {
            return Ok(Some(parser));
        }
        if allows(Shape::Discriminants) && self.starts_discriminants(&text) {
            return Ok(Some(self.discriminants()));
        }
        // Under "D", "-2.3E+05" is a faulty number, and starts no list of polynomials.
        let is_formula = looks::could_be_meant_as_polynomial(&text)
            && !text.contains(|c| c == '=' || SEPARATORS.contains(&c))
            && (looks::mentions_power(&text) || self.lines_over_discriminants() == 0);
        match column.map(|name| quoted(&name)) {
            _ if named.is_some() || !(is_item || is_formula) => Ok(None),
            Some(name) => Err(format!(
                "--column {name} names nothing: the input has no such heading"
            )),
            None => self.list(&text, false),
        }
    }

    /// The shapes that show in how a line starts: brackets, YAML and statements.
    fn by_opening(&mut self, line: &str) -> Verdict {
        if let Some((name, list)) = brackets::opening(line, self.input) {
            return self.list(line, name.is_some() || list.len() <= 2);
        }
        if yaml::starts(line, self.input, self.has_document_mark) {
            self.pass_titles(self.above.len());
            return Ok(Some(Box::new(Yaml)));
        }
        // A title may have "=" too, as in "h = one", and so may a cell.
        let is_code = line.contains(['(', '[', '<'])
            || (line.contains(['^', '*']) && !trimmed(line).contains([',', '\t']));
        let value = assignment(without_prompt(line)).unwrap_or_default().1;
        match is_code && is_statement(line) && value.contains(char::is_alphabetic) {
            true => self.list(line, false),
            false => Ok(None),
        }
    }

    /// The table that a line heads, or of which it is a row.
    fn by_separators(&mut self, line: &Line, is_item: bool) -> Verdict {
        let text = line.text.as_str();
        if let Some(table) = Table::from_header(text, self.input.choice()) {
            self.pass_titles(self.above.len());
            self.passed = line.last;
            return Ok(Some(table.into_parser()));
        }
        if headings::is_link(trimmed(text).trim_start_matches('"')) {
            self.check_download(&split(text, ','))?;
        }
        // "x^2 + 46<tab>-184" is a polynomial too, and "x^2 + 46;" a row only under a header.
        let ends_cell = text.ends_with('\t') || without_trailing(text).ends_with(SEPARATORS);
        let may_be_row =
            !is_item || content(text).contains('\t') || (ends_cell && !self.above.is_empty());
        let mut separators = SEPARATORS.into_iter().filter(|_| may_be_row);
        separators
            .find_map(|separator| self.table(text, separator).transpose())
            .transpose()
    }

    /// A list or a program starts at this line. Unless it `is_titled`, only a heading stands above it.
    fn list(&mut self, text: &str, is_titled: bool) -> Verdict {
        let is_words = |line: &&Line| !is_statement(&line.text);
        let words = self.above.iter().take_while(is_words).count();
        let last = words.checked_sub(1).map(|last| &self.above[last].text);
        let last = content(last.map_or("", String::as_str));
        let is_numbers = looks::is_number_list(&content(text)) && text.matches('[').count() == 1;
        if is_numbers && !is_titled && !last.contains(' ') && headings::names_other_list(&last) {
            return Err(MISSING.into());
        }
        if is_titled || headings::heads_plain_list(&last) {
            self.pass_titles(words);
        }
        Ok(Some(match words < self.above.len() || is_statement(text) {
            true => Program::start(self.input),
            false => Box::new(List::default()),
        }))
    }

    /// How many lines there are down to the last that announces discriminants.
    fn lines_over_discriminants(&self) -> usize {
        let heads = |line: &Line| headings::heads_discriminants(&content(&line.text));
        let last = self.above.iter().rposition(heads);
        last.map_or(0, |last| last + 1)
    }

    /// Whether a line has discriminants, and is not the count above a list of polynomials.
    fn starts_discriminants(&mut self, text: &str) -> bool {
        if looks::integer(text).is_none() && !is_run(text) {
            return false;
        }
        let next = content(&self.input.peek(Duration::ZERO));
        let goes_on = is_gap(&next) || !next.contains(|c: char| c.is_alphabetic() || c == '[');
        let is_first = self.above.iter().all(|line| is_gap(&content(&line.text)));
        self.lines_over_discriminants() > 0 || (is_first && goes_on)
    }

    fn discriminants(&mut self) -> Box<dyn Parser> {
        self.pass_titles(self.lines_over_discriminants());
        let has_heading = self.passed > 0;
        Box::new(Discriminants { has_heading })
    }

    /// Passes over the first lines, aloud if one has a formula in it. One that spells out a
    /// polynomial, or starts with an LMFDB label or an error value, is no title, and fails.
    fn pass_titles(&mut self, count: usize) {
        for line in &self.above[..count] {
            let (number, text) = (line.number, line.text.trim_start_matches([' ', '"']));
            let mut cells = text.split(|c| c == ' ' || c == '"' || SEPARATORS.contains(&c));
            if let Some(cause) = &line.fault {
                self.input.refuse(number, text, cause);
            } else if starts_with_error_value(text) {
                self.input.refuse(number, text, ERROR_VALUE);
            } else if looks::mentions_polynomial(text) || cells.next().is_some_and(looks::is_label)
            {
                self.input.refuse(number, text, NO_TITLE);
            } else if text.contains(['^', '²', '³', '[']) && !is_statement(text) {
                let note = format!("line {number} was taken for a title: {}", quoted(text));
                self.input.note(&note);
            }
            self.passed = line.last;
        }
    }
}
