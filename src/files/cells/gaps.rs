//! Cells that lack their value.

use super::SEPARATORS;
use super::looks::has_word;

pub(crate) const ERROR_VALUE: &str = "this is a spreadsheet's error value, or the marks of a column \
     that is too narrow; mend the cell and save the table again";

/// Whether a cell only says that its value is lacking.
pub(crate) fn is_gap(cell: &str) -> bool {
    let marks = "n/a n.a. na nan none null nil missing unknown tbd todo ? ??";
    is_error_value(cell) || marks.split(' ').any(|mark| cell.eq_ignore_ascii_case(mark))
}

/// Whether a cell is a spreadsheet's error value, such as "#REF!", "#¡DIV/0!", "#Н/Д" or "####".
pub(crate) fn is_error_value(cell: &str) -> bool {
    const UNMARKED: &str =
        "NA NV YOK SAKNAS PUUTTUU HIÁNYZIK NEDOSTUPNÝ NENÍ_K_DISPOZICI GETTING_DATA";
    let Some(name) = cell.strip_prefix('#') else {
        return false;
    };
    let name = name.trim_start_matches(['¡', '¿']);
    let is_letter = |part: &str| part.chars().count() == 1 && part.starts_with(char::is_alphabetic);
    let is_capital = |c: char| (c.is_alphabetic() && !c.is_lowercase()) || "/0_.".contains(c);
    let is_capitals =
        |word: &str| word.starts_with(char::is_alphabetic) && word.chars().all(is_capital);
    is_overflow(cell)
        || UNMARKED.split(' ').any(|known| known == name)
        || name.strip_suffix(['!', '?']).is_some_and(is_capitals)
        || (name.contains('/') && name.split('/').all(is_letter))
}

/// Whether a cell is what a spreadsheet shows for a number that is wider than its column.
pub(crate) fn is_overflow(cell: &str) -> bool {
    cell.len() > 1 && cell.bytes().all(|byte| byte == b'#')
}

/// Whether the "#" at the start of a text begins an error value, and no comment. Words after it
/// make a comment of it, and "####" with no further cell is a rule.
pub(crate) fn starts_with_error_value(text: &str) -> bool {
    if !text.starts_with('#') {
        return false;
    }
    let end = text.find(|c| c == ']' || SEPARATORS.contains(&c));
    let cell = text[..end.unwrap_or(text.len())].trim_end();
    let (first, rest) = cell.split_once(' ').unwrap_or((cell, ""));
    match is_overflow(first) {
        true => rest.is_empty() && end.is_some(),
        false => is_error_value(first) && !has_word(rest),
    }
}
