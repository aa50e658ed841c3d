//! What a piece of text looks like, before it is known whether it stands for a field.

use crate::error::Error;
use crate::input::brackets::{offset, split_once_outside};
use crate::input::expression;
use crate::input::names::label::Label;
use crate::input::program::text::is_declaration;
use crate::input::program::{Naming, naming};
use malachite::Integer;
use malachite::base::num::arithmetic::traits::DivisibleBy;
use malachite::base::num::factorization::traits::IsPrime;

pub(crate) const SIGNS: [char; 4] = ['+', '-', '−', '–'];
const SUPERSCRIPTS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹";

/// How much a cell looks like a field, and not like a label, a signature, a group or a number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Likeness {
    None,
    /// Of degree 1 in x, or a list of two numbers, as a signature is too.
    Linear,
    /// A field's name, which beside a polynomial is only its label.
    Name,
    Clear,
}

pub(crate) fn is_field(cell: &str) -> bool {
    likeness(cell) > Likeness::None
}

pub(crate) fn is_clear(cell: &str) -> bool {
    likeness(cell) == Likeness::Clear
}

pub(crate) fn likeness(cell: &str) -> Likeness {
    let formula = expression::glance(cell);
    // "Q(i);x^2 + 1" is a row, though it could be run as two statements.
    let is_row = || {
        let has_more = split_once_outside(cell, b";")
            .is_some_and(|(_, rest)| !rest.trim_matches([' ', ';']).is_empty());
        has_more && !cell.contains('=') && !is_declaration(cell)
    };
    if !formula.as_ref().is_ok_and(|field| field.degree() != 1) && !is_row() {
        match naming(cell) {
            Some(Naming::Polynomial) => return Likeness::Clear,
            Some(Naming::Name) if cell.chars().count() > 2 => return Likeness::Name,
            Some(Naming::Name) => return Likeness::Linear,
            None => {}
        }
    }
    let polynomial = match formula {
        Ok(polynomial) => polynomial,
        Err(Error::Limit { .. }) if cell.contains(['^', '[', '(']) => return Likeness::Clear,
        Err(_) => return Likeness::None,
    };
    let (is_list, numbers) = (is_number_list(cell), polynomial.integer_coefficients());
    match polynomial.degree() {
        0 => Likeness::None,
        _ if is_list && (could_be_group(numbers) || could_be_primes(numbers)) => Likeness::None,
        1 if is_list || cell.contains(['x', 'X']) => Likeness::Linear,
        1 => Likeness::None,
        _ => Likeness::Clear,
    }
}

fn could_be_group(orders: &[Integer]) -> bool {
    let mut steps = orders.windows(2);
    orders.iter().all(|order| *order > 1)
        && (steps.clone().all(|pair| (&pair[1]).divisible_by(&pair[0]))
            || steps.all(|pair| (&pair[0]).divisible_by(&pair[1])))
}

fn could_be_primes(numbers: &[Integer]) -> bool {
    let is_prime = |number: &Integer| u64::try_from(number).map_or(*number > 0, |n| n.is_prime());
    numbers.windows(2).all(|pair| pair[0] < pair[1]) && numbers.iter().all(is_prime)
}

pub(crate) fn is_label(text: &str) -> bool {
    Label::parse(text).is_some()
}

/// Whether a text is a list in square brackets with no letter in it.
pub(crate) fn is_number_list(text: &str) -> bool {
    text.trim_start_matches(['$', ' ']).starts_with('[') && !text.contains(char::is_alphabetic)
}

/// The items of a list of numbers.
pub(crate) fn numbers_of(list: &str) -> impl Iterator<Item = &str> {
    let inside = list.trim_matches(['[', ']', '$', ' ']);
    inside.split(',').map(str::trim)
}

/// Whether a list could be the coefficients of a monic polynomial: it has 1 or -1 at one end, and
/// does not count upwards.
pub(crate) fn is_monic_list(list: &str) -> bool {
    let is_unit = |end| matches!(end, Some("1" | "-1"));
    let rises = || numbers_of(list).is_sorted_by_key(|number| number.parse::<u64>().ok());
    is_unit(numbers_of(list).last()) || (is_unit(numbers_of(list).next()) && !rises())
}

/// The integer that a text is, if it has no letter and no list.
pub(crate) fn integer(text: &str) -> Option<Integer> {
    let could_be = |c: char| c.is_ascii_digit() || "+-−–^*${} ".contains(c);
    let unsigned = text.trim_start_matches(['$', ' ', '+', '-', '−', '–']);
    let is_sum = unsigned.contains(SIGNS);
    // In "- 8" the dash may be a bullet.
    let is_item = text.starts_with("- ") || text.starts_with("– ");
    (!is_item && text.chars().all(could_be) && (!is_sum || text.contains('^')))
        .then(|| expression::parse_integer(text).ok())?
}

/// Whether a text has three letters in a row that are no LaTeX command and no Greek letter.
pub(crate) fn has_word(text: &str) -> bool {
    words(text).next().is_some()
}

/// The words in the sense of [`has_word`].
pub(crate) fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_alphabetic())
        .filter(|word| word.chars().nth(2).is_some() && !expression::GREEK.contains(word))
        .filter(|word| !text[..offset(text, word)].ends_with('\\'))
}

/// Whether a text has the signs of a formula or a list, and no word.
pub(crate) fn could_be_meant_as_polynomial(text: &str) -> bool {
    let has_terms = text.contains(['+', '-', '*']) && text.contains(char::is_alphabetic);
    !has_word(text) && (has_terms || text.contains(['^', '[', '²', '³']))
}

/// What follows the first power of a variable: a lone small letter, or X, with an exponent.
fn after_power(text: &str) -> Option<&str> {
    let mut previous = ' ';
    text.char_indices().find_map(|(index, c)| {
        let is_variable = (c.is_lowercase() || c == 'X') && !previous.is_alphabetic();
        previous = c;
        let rest = Some(&text[index + c.len_utf8()..]).filter(|_| is_variable)?;
        let exponent = (rest.strip_prefix('^').or(rest.strip_prefix("**")))
            .or(Some(rest).filter(|rest| rest.starts_with(|c| SUPERSCRIPTS.contains(c))))?;
        // The narrow class number is h^+.
        let start = exponent.trim_start_matches('{');
        (!start.starts_with(['+', '-', '*'])).then_some(exponent)
    })
}

/// Whether a text has a power of a variable anywhere.
pub(crate) fn mentions_power(text: &str) -> bool {
    after_power(text).is_some()
}

/// Whether a text has a power of a variable and then a term with a number, as "x^2 - d" has not.
pub(crate) fn mentions_polynomial(text: &str) -> bool {
    let is_number = |term: &str| term.trim_start().starts_with(|c: char| c.is_ascii_digit());
    after_power(text).is_some_and(|rest| rest.split(['+', '-', '−']).skip(1).any(is_number))
}

/// Whether a cell is a polynomial, or a mistyped one.
pub(crate) fn is_meant_as_polynomial(cell: &str) -> bool {
    mentions_power(cell) && !has_word(cell)
}

/// The degrees of the terms of a sum, in order; `None` unless it is a sum of monomials.
pub(crate) fn powers(sum: &str) -> Option<Vec<usize>> {
    let is_space = |c: char| c.is_whitespace() || c == '$';
    let terms = sum.split(SIGNS).map(|term| term.trim_matches(is_space));
    let degree = |term| Some(expression::glance(term).ok()?.degree());
    terms.filter(|term| !term.is_empty()).map(degree).collect()
}

/// Whether powers fall all the way or rise all the way, as those of one polynomial do.
pub(crate) fn is_ordered(powers: &[usize]) -> bool {
    powers.is_sorted_by(|a, b| a < b) || powers.is_sorted_by(|a, b| a > b)
}
