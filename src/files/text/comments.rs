//! The parts of a file that hold no field: comments, rules, fences and LaTeX's scaffolding.

use crate::files::cells::SEPARATORS;
use crate::files::cells::gaps::starts_with_error_value;
use crate::files::cells::looks::{has_word, is_label, mentions_power};
use crate::input::brackets::{marks, offset};
use crate::input::program::long_comment;

/// The marks that start a comment, and that also divide or end a LaTeX row.
const DOUBTFUL_MARKS: [&str; 3] = ["\\\\", "//", "%"];

/// How the commands start that only lay out a table or a list in LaTeX.
const SCAFFOLDING: &str = "begin{ end{ hline cline{ toprule midrule bottomrule endhead centering";

/// A text without the spaces, byte-order marks and control characters around it.
pub(crate) fn trimmed(text: &str) -> &str {
    text.trim_matches(|c: char| c.is_whitespace() || c.is_control() || c == '\u{feff}')
}

/// Whether a line is empty, a comment or a rule.
pub(crate) fn is_blank(line: &str) -> bool {
    !line.starts_with(['[', 'x'])
        && (is_decoration(trimmed(line)) || is_comment(trimmed(line)))
        && !starts_with_error_value(line)
}

/// Where the first block comment of a line opens, and the mark that will close it.
pub(crate) fn block(line: &str) -> Option<(usize, &'static str)> {
    let text = trimmed(line);
    // A cell of CSV may start with three quotes too, and then has more of them.
    let is_docstring = text.starts_with("\"\"\"") && !text[3..].contains('"');
    if let Some((_, closing)) = long_comment(text, if is_docstring { 4 } else { 3 }) {
        return Some((offset(line, text), closing));
    }
    memchr::memchr(b'/', text.as_bytes()).filter(|_| !is_comment(text))?;
    let start = comment_start(text)?;
    (text[start..].starts_with("/*")).then_some((offset(line, text) + start, "*/"))
}

/// A line without the comment at its end, and without the spaces around it.
pub(crate) fn without_trailing(line: &str) -> &str {
    let line = trimmed(line);
    // A comment ends with its line, so one inside a record of several lines stays and fails.
    let is_last = |rest: &str| match rest.starts_with("/*") {
        true => rest.find("*/") == Some(rest.len() - 2),
        false => !rest.contains('\n'),
    };
    let start = comment_start(line).filter(|&start| is_last(&line[start..]));
    start.map_or(line, |start| trimmed(&line[..start]))
}

/// Where the first comment starts that follows some text.
fn comment_start(line: &str) -> Option<usize> {
    let is_mark = |byte: u8| matches!(byte, b'#' | b'\\' | b'/' | b'%');
    line.bytes().find(|&byte| is_mark(byte))?;
    let starts_comment = |&index: &usize| {
        let (code, rest) = line.split_at(index);
        match DOUBTFUL_MARKS.iter().find(|&mark| rest.starts_with(mark)) {
            Some(mark) => !goes_on_as_formula(code, mark, &rest[mark.len()..]),
            None if rest.starts_with('#') => !is_in_error_value(code, rest),
            None => {
                rest.starts_with("/*")
                    && (!code.ends_with(char::is_alphabetic) || rest.ends_with("*/"))
            }
        }
    };
    let candidates = marks(line).filter(|mark| is_mark(mark.byte) && mark.index > 0);
    candidates.map(|mark| mark.index).find(starts_comment)
}

/// Whether a "#" that no comment precedes belongs to a cell with a spreadsheet's error value.
fn is_in_error_value(before: &str, rest: &str) -> bool {
    let cells = before.trim_end_matches(' ');
    let starts_cell = cells.ends_with(SEPARATORS) || cells.ends_with('[');
    before.ends_with('#') || (starts_cell && starts_with_error_value(rest))
}

/// Whether what follows a doubtful mark may be mathematics. Then it is left for the parser, which
/// reads it or refuses it.
fn goes_on_as_formula(before: &str, mark: &str, after: &str) -> bool {
    let is_tight = before.ends_with(|c: char| c.is_alphanumeric() || c == ')');
    let is_operand = after.starts_with(|c: char| c.is_ascii_digit() || c == '(');
    if is_tight && (is_operand || (mark == "//" && after.is_empty())) {
        return true;
    }
    let after = after.split(['#', '%', '/']).next().unwrap_or(after).trim();
    let is_formula = after.starts_with(|c: char| c.is_ascii_digit() || "+-−*(x".contains(c))
        || after.contains('^');
    // A list goes on after an item: "3 // 4, Polynomial(...".
    let item = after.split([',', ';', '\t']).next().unwrap_or(after);
    let is_prose = has_word(item) || item.split(' ').next().is_some_and(is_label);
    (is_formula && !is_prose) || after.starts_with(['$', '&'])
}

/// Whether a trimmed line is a comment of a shell, Sage, GP, Magma or LaTeX.
fn is_comment(line: &str) -> bool {
    match line.as_bytes() {
        // GP prints a result as "%1 = x^2 + 46".
        [b'%', b'0'..=b'9', ..] => false,
        // This may be the rest of a fraction that a margin has cut.
        [b'/', b'/', b'0'..=b'9', ..] => has_word(line) || line.contains('.'),
        // Some start each row of a LaTeX table with the mark that ends the one before.
        [b'\\', b'\\', ..] => !line.contains(['$', '&']) || !mentions_power(line) || has_word(line),
        [b'#', ..] => !starts_with_error_value(line),
        [b'%', ..] | [b'/', b'/', ..] => true,
        _ => false,
    }
}

/// Whether a trimmed line is blank, or only draws a table.
fn is_decoration(line: &str) -> bool {
    let only = |allowed: &str| (line.chars()).all(|c| c.is_whitespace() || allowed.contains(c));
    let rules = ["---", "===", "-|-", ":-", "-:"];
    let is_language = |name: &str| name.chars().all(char::is_alphabetic);
    only(",;|&\"\\")
        || (only("-=+|: ") && rules.iter().any(|rule| line.contains(rule)))
        // Julia prints this above the items of a vector.
        || (line.ends_with("}:") && line.contains("-element Vector{"))
        || line.strip_prefix("```").is_some_and(is_language)
        || (line.starts_with("sep=") && line.len() <= 5)
        || matches!(line, "$$" | "\\[" | "\\]")
        || line.strip_prefix('\\').is_some_and(is_scaffolding)
}

/// Outside the commands and their arguments, nothing may be left that could be a cell.
fn is_scaffolding(line: &str) -> bool {
    let fields = ["^", "$", "+", "²", "³", "√", "sqrt", "zeta", "(i)"];
    let is_cell = |byte: u8| byte.is_ascii_digit() || byte == b'&';
    let has_content = || {
        marks(line).any(|mark| mark.depth == 0 && is_cell(mark.byte))
            || (line.contains('[') && line.contains(','))
            || fields.iter().any(|sign| line.contains(sign))
    };
    SCAFFOLDING.split(' ').any(|start| line.starts_with(start)) && !has_content()
}
