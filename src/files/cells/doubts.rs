//! Texts that the parser would take for one polynomial, although a file's author may have meant
//! something else by them: a bullet, a row number or a second column.

use super::gaps::{ERROR_VALUE, is_error_value};
use super::looks::{self, SIGNS, is_label, is_ordered, powers};
use crate::entry::{Entry, Refusal};
use crate::input::expression;
use crate::input::program::naming;

pub(crate) const MISSING: &str = "the polynomials are missing: save the table again with its \
     polynomial column, or point --column to a column of quadratic discriminants or labels";

const BULLET: &str = "the \"- \" at the start may be a list's bullet or a minus sign; remove the \
     bullet, or the space after the sign";
pub(crate) const ROW_NUMBER: &str = "the number at the start may be a coefficient or a column of its own; \
     put \"*\" after a coefficient, and a comma after a column, or give --column 2";
pub(crate) const TWO_CELLS: &str = "a space here may separate two columns; put a comma between columns, or \
     \"*\" between factors and a space on both sides of a sign";
pub(crate) const READ_ALL: &str = "; to read each as a field, put them in one pair of brackets, as in \
     [x^2 + 1, x^2 + 2], or each on a line of its own";
pub(crate) const SIGNATURE: &str = "a list of two numbers is taken for a signature, so the polynomial is missing; \
     a polynomial of degree 1 is written in x";
const NOT_IN_X: &str =
    "this is taken for a heading or a label; a polynomial of degree 1 is written in x";

/// The entry for a text that stands where a field should.
pub(crate) fn field_entry(line: u64, label: Option<&str>, text: &str) -> Entry {
    let label = label.or(Some(text).filter(|text| is_label(text)));
    match doubt(text) {
        Some(cause) => Entry::refused(line, label, text, cause),
        None => Entry::text(line, label, text),
    }
}

/// The same where the text may be the discriminant of a quadratic field.
pub(crate) fn number_entry(line: u64, label: Option<&str>, text: &str) -> Entry {
    match looks::integer(text) {
        Some(number) => Entry::number(line, label, number),
        None => field_entry(line, label, text),
    }
}

/// The entry for a failed row of our own output, from the values of its keys. It is tried again, unless
/// the doubt that made it fail came from its place in the file, which its input no longer shows.
pub(crate) fn retried_entry<'a>(
    line: u64,
    label: Option<&str>,
    of: &dyn Fn(&str) -> &'a str,
) -> Entry {
    let mut kinds = ["input", "not_fundamental"].into_iter();
    match kinds.find(|kind| *kind == of("error_kind")) {
        Some(kind) => Entry::failed(line, label, of("input"), Refusal::new(kind, of("error"))),
        None => field_entry(line, label, of("input")),
    }
}

/// Why a cell is not taken at its word.
fn doubt(text: &str) -> Option<&'static str> {
    let is_linear = || expression::glance(text).is_ok_and(|polynomial| polynomial.degree() == 1);
    if text.starts_with('[') || is_beyond_doubt(text) {
        None
    } else if is_error_value(text) {
        Some(ERROR_VALUE)
    } else if !text.contains(['x', 'X', '[']) && is_linear() && naming(text).is_none() {
        Some(NOT_IN_X)
    } else {
        has_two_cells(&text.replace("\\quad", " ").replace('$', "")).then_some(TWO_CELLS)
    }
}

fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// What follows each digit of a text.
fn after_digits(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| c.is_ascii_digit()).skip(1)
}

/// Whether a space stands between a coefficient and the variable.
fn has_spaced_product(text: &str) -> bool {
    let is_spaced = |rest: &str| rest.starts_with([' ', '\t']);
    after_digits(text).any(|rest| is_spaced(rest) && rest.trim().starts_with(char::is_alphabetic))
}

/// Whether a space after a number ends the polynomial: "x^2 + 46 -184", "x^2 + 46 x^3 + 2".
pub(crate) fn has_two_cells(text: &str) -> bool {
    let has_number = text.match_indices([' ', '\t']).any(|(gap, _)| {
        let before = text[..gap].trim_end_matches(|c: char| c.is_ascii_digit());
        before.len() < gap && before.trim_end().ends_with(SIGNS) && {
            let next = text[gap..].trim_start().split([' ', '\t', ')', '}']).next();
            let number = next.and_then(|next| next.strip_prefix(['-', '−', '+', '(', '{']));
            number.is_some_and(is_digits)
        }
    });
    let is_two_sums = |powers: Vec<usize>| !is_ordered(&powers) || text.contains("*x");
    has_number || (has_spaced_product(text) && powers(text).is_some_and(is_two_sums))
}

/// Why the start of a line may be no part of its polynomial. `numbered` says that an earlier line
/// had a number in a column of its own.
pub(crate) fn doubt_of_start(line: &str, numbered: bool) -> Option<&'static str> {
    let (first, rest) = line.split_once([' ', '\t'])?;
    let (body, number) = (rest.trim_start(), first.trim_matches(['-', '−', '(', ')']));
    if matches!(first, "-" | "–" | "—") {
        return expression::glance(body).is_ok().then_some(BULLET);
    } else if !is_digits(number) {
        return None;
    } else if body.starts_with(SIGNS) {
        // "1 - x^2 + 46" has a constant at each end.
        return matches!(powers(body)?[..], [_, .., 0]).then_some(ROW_NUMBER);
    }
    let is_tight = |rest: &str| rest.starts_with(|c: char| c == '*' || c.is_ascii_alphabetic());
    // Sage's LaTeX is "-2 x^{3} + 5 x + 1".
    let is_typeset = first.starts_with(SIGNS)
        && (body.contains("^{") || !looks::mentions_power(body) || has_spaced_product(body));
    let is_no_coefficient = (number != first && !is_typeset) || matches!(number, "0" | "1");
    let is_column =
        numbered || body != rest || is_no_coefficient || after_digits(body).any(is_tight);
    (is_column && looks::is_field(body)).then_some(ROW_NUMBER)
}

/// Whether a line is a formula in x that ends in a digit, with spaces only on both sides of a sign.
pub(crate) fn is_beyond_doubt(line: &str) -> bool {
    let mut rest = line
        .trim_start_matches(|c: char| c.is_ascii_digit())
        .as_bytes();
    if line.starts_with('*') || !matches!(rest, [b'x' | b'*', ..]) {
        return false;
    }
    loop {
        rest = match rest {
            [b'0'..=b'9'] => return true,
            [b' ', b'+' | b'-', b' ', rest @ ..] => rest,
            [b'0'..=b'9' | b'x' | b'^' | b'*' | b'+' | b'-', rest @ ..] => rest,
            _ => return false,
        };
    }
}

/// Whether a text is a list of two numbers, and no label says that the field is Q.
pub(crate) fn is_signature(text: &str, label: Option<&str>) -> bool {
    looks::is_number_list(text)
        && looks::numbers_of(text).count() == 2
        && !label.is_some_and(|label| label.starts_with("1.") && is_label(label))
}
