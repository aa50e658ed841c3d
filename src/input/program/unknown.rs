//! A statement that is not understood: whether it could make a field.

use super::bindings::Binding;
use super::evaluator::Evaluator;
use super::passages::Passage;
use super::text::{Target, has_coefficients, is_base_ring, is_definition, is_rationals};
use super::text::{plain_name, starts_with_root, word, words};
use super::value::{Kind, Value};
use crate::error::Error;
use crate::input::brackets::{group, split_once_outside};

// Each list has its words between spaces, as `plain_name` leaves them.

/// The functions that give the field of a polynomial, and no other.
const CONSTRUCTORS: &str = "numberfield nfinit bnfinit polredabs polredbest";

/// Parts of the names of the other functions that give a field, or a polynomial for one.
const MAKERS: &str = "field extension composit cyclo closure splitting relativize quadpoly \
    quadhilbert quadray rnfinit rnfequation kummer stark polred polclass classpolynomial adjoin \
    algdep charpoly";

/// Parts of the names of functions whose field is no new number field.
const OTHER_FIELDS: &str = "finite galoisfield realfield complexfield interval ballfield padic \
    residue fraction functionfield basefield groundfield coefficientfield rationalfield";

/// Parts of the names of functions whose results have generators, and are no fields.
const STRUCTURES: &str = "group order ring integers algebra curve space ideal";

/// The words with which a statement starts that has no other sign of code.
const COMMANDS: &str = "print printf quit exit pass return local end assert load delete del clear";

impl Evaluator {
    /// Fails a statement if it could make a field, and forgets the names that it may change.
    pub(super) fn pass_over(&mut self, passage: &Passage, text: &str, error: Error) {
        let fails = matches!(error, Error::Limit { .. })
            || self.could_make_field(text)
            || (passage.block() != Some(text) && !self.is_code(text));
        if fails {
            self.is_program |= words(text).any(|(_, name, after)| is_maker(name, after));
            self.fail(text, error);
        }
        let is_field =
            fails || words(text).any(|(_, name, after)| self.is_constructor(name, after));
        self.forget(passage, text, is_field);
    }

    /// Anything else is no statement at all, and may be a field that was mistyped.
    pub(super) fn is_code(&self, text: &str) -> bool {
        let first = word(text.trim_start_matches(['#', '@'])).0;
        text.contains(['(', '='])
            || COMMANDS.split(' ').any(|command| command == first)
            || self.names.contains_key(first)
            || ["{", "}"].contains(&text)
            || (text.starts_with('\\') && !text.contains(['{', '^']))
    }

    /// Whether a statement has a polynomial in it, or calls something that gives a field.
    pub(super) fn could_make_field(&self, text: &str) -> bool {
        let (target, value) = Target::of(text);
        // A function, or a loop over a list, may take the fields of polynomials that have their rows.
        let is_definition =
            target.parameters.is_some() || [text, value].iter().any(|text| is_definition(text));
        let takes_list = words(text).any(|(before, name, after)| self.is_data(before, name, after));
        let is_general = (is_definition || takes_list) && !has_coefficients(text);
        (self.means_field && !is_general)
            || (!target.generators.is_empty() && self.builds_on_field(value))
            || (matches!(word(value), (name, "(i)" | "(I)") if self.is_field(name)))
            || words(text).any(|(before, name, after)| {
                self.is_in_polynomial(before, name, after)
                    || self.adjoins(name, after)
                    || match self.is_constructor(name, after) {
                        true if is_general => takes_formula(after),
                        true => !self.takes_known_field(after),
                        false => is_maker(name, after),
                    }
            })
    }

    /// Whether a value whose generators are given names, as in `L<b> := F(K)`, may be a field.
    fn builds_on_field(&self, value: &str) -> bool {
        let has_row = |value: &Value| self.rows.has_field(value.row);
        words(value).any(|word| self.known(word.1).is_some_and(has_row))
            && !words(value).any(|word| has_part(word.1, STRUCTURES))
    }

    /// Whether a name is that of a list whose polynomials have their rows. The file reader keeps a
    /// list of data to itself, so that one has no binding here.
    fn is_data(&self, before: &str, name: &str, after: &str) -> bool {
        match self.names.get(name) {
            Some(Binding::Known(value)) => self.rows.is_list_of_fields(value.row),
            Some(_) => false,
            None => {
                let is_run_through = [" in ", "<- ", "<-"]
                    .iter()
                    .any(|sign| before.ends_with(sign));
                let is_indexed =
                    after.starts_with('[') && !before.ends_with('.') && !is_base_ring(name);
                ["data", "coeffs"].contains(&name)
                    || is_indexed
                    || (is_run_through && !after.starts_with(['(', '.']))
            }
        }
    }

    /// One of [`CONSTRUCTORS`], or a function of the program that calls one.
    fn is_constructor(&self, name: &str, after: &str) -> bool {
        let is_known = || {
            CONSTRUCTORS
                .split(' ')
                .any(|known| known == plain_name(name))
        };
        let binding = self.names.get(name);
        let is_own = matches!(binding, Some(Binding::Unknown { is_field: true, .. }));
        is_called(after) && (is_own || is_known())
    }

    /// Whether a constructor's arguments are none, a flag, or a name that has its row.
    fn takes_known_field(&self, after: &str) -> bool {
        let (name, rest) = word(after.trim_start_matches(' ')[1..].trim_start());
        let rest = rest.strip_prefix(".pol").unwrap_or(rest).trim_start();
        let has_row = self
            .known(name)
            .is_some_and(|value| self.rows.has_field(value.row) && !value.is_constant());
        (has_row || ["", "True", "False"].contains(&name)) && rest.starts_with([')', ','])
    }

    /// Whether a name is a variable or a polynomial, and has an operator beside it.
    fn is_in_polynomial(&self, before: &str, name: &str, after: &str) -> bool {
        let (previous, next) = (before.trim_end_matches(' '), after.trim_start_matches(' '));
        let exponent = next.strip_prefix('^').or(next.strip_prefix("**"));
        let has_power = exponent.is_some_and(|rest| {
            rest.trim_start_matches([' ', '{'])
                .starts_with(|c: char| c.is_ascii_digit())
        }) || next.starts_with(['²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹', '¹']);
        let is_operand = has_power
            || next.starts_with(['+', '-', '*', '^'])
            || (previous.ends_with(['+', '-', '*'])
                && !previous.ends_with("<-")
                && !next.starts_with(['.', '(']));
        let is_variable = match self.known(name) {
            Some(value) => value.is_polynomial(),
            None => name == "x" || (has_power && crate::input::expression::is_letter(name)),
        };
        is_variable && is_operand && !before.ends_with('.') && !next.starts_with("->")
    }

    fn is_field(&self, name: &str) -> bool {
        match self.names.get(name) {
            Some(Binding::Known(value)) => matches!(value.kind, Kind::Field(_)),
            Some(Binding::Unknown { is_field, .. }) => *is_field,
            Some(Binding::Generator) => false,
            None => is_rationals(name) || name == "ℚ",
        }
    }

    /// Whether a name starts `K[a + 1]`, `K(zeta_3)`, `K^+`, `K*L`, `ext<K | ...>` or `sub<K | ...>`.
    fn adjoins(&self, name: &str, after: &str) -> bool {
        if let Some(inside) = after.trim_start_matches(' ').strip_prefix('<') {
            let (first, rest) = word(inside.trim_start());
            let is_other =
                self.names.contains_key(first) && !self.is_field(first) && !rest.starts_with('(');
            return name == "ext" || (name == "sub" && !is_other);
        }
        if !self.is_field(name) {
            return false;
        }
        let is_element = |text: &str| {
            let is_algebraic = |value: &Value| matches!(&value.kind, Kind::Formula(f) if f.variables().is_empty() && f.base().height() > 0);
            text.contains('^')
                || words(text).any(|word| self.known(word.1).is_some_and(is_algebraic))
        };
        let next = after.trim_start_matches(' ');
        starts_with_root(after)
            || group(near(after), b"[]").is_some_and(|(inside, _)| is_element(inside))
            || group(near(after), b"()").is_some_and(|(inside, _)| inside.contains("^(1/"))
            || (self.known(name).is_some()
                && (["+", "⁺"].contains(&next)
                    || next.starts_with("^+")
                    || next.starts_with("^{+")))
            || (next.strip_prefix('*')).is_some_and(|rest| {
                let (other, rest) = word(rest.trim_start());
                self.known(name).is_some() && self.is_field(other) && !rest.starts_with(['.', '!'])
            })
    }
}

/// As much of a text as is searched for a closing bracket, so that the work stays linear.
fn near(text: &str) -> &str {
    text.char_indices()
        .nth(200)
        .map_or(text, |(end, _)| &text[..end])
}

/// Whether a call's first argument has an operator, as in `bnfinit(v[i] + 4)`.
fn takes_formula(after: &str) -> bool {
    let inside = &near(after.trim_start_matches(' '))[1..];
    let first = split_once_outside(inside, b",):").map_or(inside, |pair| pair.0);
    split_once_outside(first, b"+-*^").is_some()
}

fn is_called(after: &str) -> bool {
    after.trim_start_matches(' ').starts_with('(')
}

fn has_part(name: &str, parts: &str) -> bool {
    let name = plain_name(name);
    parts.split(' ').any(|part| name.contains(part))
}

/// Whether a name is called, and says that it gives a field.
fn is_maker(name: &str, after: &str) -> bool {
    let tests = ["is", "Is", "has", "Has", "polis"];
    let is_test = tests.iter().any(|start| name.starts_with(start));
    let name = &name.replace("ecomposition", "");
    is_called(after) && !is_test && has_part(name, MAKERS) && !has_part(name, OTHER_FIELDS)
}
