//! The fields in a tree of lists: flat lists, rows as the LMFDB's downloads and the Bordeaux tables
//! have them, and lists of coefficients or of discriminants.

use super::discriminants::are_fundamental;
use super::list::content;
use super::tree::Node;
use crate::entry::Entry;
use crate::files::cells::columns::row_entry;
use crate::files::cells::doubts::{SIGNATURE, field_entry, is_signature, number_entry};
use crate::files::cells::headings::{names_discriminant, names_other_list, names_polynomial};
use crate::files::cells::looks::{self, Likeness, likeness, numbers_of};
use crate::files::cells::looks::{is_label, is_monic_list, is_number_list};
use crate::files::text::Input;
use crate::input::program::text::has_coefficients;
use std::time::Duration;

pub(super) const NOT_COEFFICIENTS: &str = "these numbers may not be coefficients; call the list \
     \"coeffs\" if they are, or \"discriminants\" if they are those of quadratic fields";
const NUMBERS_OR_ROW: &str =
    "these numbers may be coefficients, or a row from which --column chooses";

/// Adds the fields of a tree to the input's entries.
pub(super) struct Values<'a>(pub(super) &'a mut Input);

impl Values<'_> {
    pub(super) fn refuse(&mut self, node: &Node, label: Option<&str>, cause: &str) {
        self.0
            .add(Entry::refused(node.line, label, &node.text, cause));
    }

    /// A value that stands by itself. Beside a list as wide, it is a row from which `--column` chooses.
    /// `above` is the [`width`] of the last such value, if there was one.
    pub(super) fn unnamed(&mut self, node: &Node, above: Option<usize>) {
        let is_chosen_from = self.0.choice().0.is_some() && width(node) > 0 && {
            let below = Node::parse(&content(&self.0.peek(Duration::MAX)), 0);
            above == Some(width(node)) || width(&below) == width(node)
        };
        if node.is_leaf() && above.is_none() && are_fundamental(numbers_of(&node.text)) {
            self.refuse(node, None, NOT_COEFFICIENTS);
        } else if node.is_leaf() {
            self.0.add(field_entry(node.line, None, &node.text));
        } else if is_list_of_fields(node.items()) && !is_chosen_from {
            self.members(node);
        } else {
            self.member(node, None);
        }
    }

    /// The value of a variable or of a key. A list of polynomials there is flat, and has no columns.
    pub(super) fn named(&mut self, name: &str, node: &Node, label: Option<&str>) {
        let (items, text) = (node.items(), node.text.as_str());
        let fields = || items.iter().filter(|item| is_member(item)).count();
        if name == "columns" && !items.is_empty() && fields() == 0 {
            self.0.headings = items.iter().map(|item| item.text.clone()).collect();
        } else if is_list_of_fields(items) || 2 * fields() > items.len() || text == "[]" {
            self.members(node);
        } else if !node.is_leaf() || !is_number_list(text) {
            self.member(node, label);
        } else if names_discriminant(name) {
            let entry = |number| number_entry(node.line, None, number);
            self.0.found.extend(numbers_of(text).map(entry));
        } else if names_data(name) || (is_monic_list(text) && !names_other_list(name)) {
            self.member(node, label);
        } else {
            self.refuse(node, label, NOT_COEFFICIENTS);
        }
    }

    /// The items of a list of fields.
    pub(super) fn members(&mut self, list: &Node) {
        let items = list.items();
        if items.is_empty() && list.text != "[]" {
            self.refuse(list, None, "expected fields, and found numbers");
        }
        // Beside a list of rows, a list of polynomials is no row.
        match items.iter().any(is_list_of_rows) {
            true => items.iter().for_each(|item| self.named("", item, None)),
            false => items.iter().for_each(|item| self.member(item, None)),
        }
    }

    /// One field, row or object.
    fn member(&mut self, node: &Node, label: Option<&str>) {
        let (text, is_numbers) = (node.text.as_str(), is_number_list(&node.text));
        if node.is_object() {
            self.object(node, label);
        } else if is_list_of_rows(node) {
            self.members(node);
        } else if !node.is_leaf() {
            let cells = node.children.iter().map(|cell| cell.text.clone());
            self.row(node, cells.collect(), label);
        } else if is_numbers && numbers_of(text).count() == self.0.headings.len() {
            self.row(node, numbers_of(text).map(String::from).collect(), label);
        } else if is_signature(text, label) {
            self.refuse(node, label, SIGNATURE);
        } else if is_numbers && self.0.choice().0.is_some() && !is_monic_list(text) {
            self.refuse(node, label, NUMBERS_OR_ROW);
        } else {
            self.0.add(field_entry(node.line, label, text));
        }
    }

    fn row(&mut self, node: &Node, cells: Vec<String>, label: Option<&str>) {
        let (choice, is_headed) = (self.0.choice(), self.0.headings.len() == cells.len());
        let headings = if is_headed { &self.0.headings[..] } else { &[] };
        let mut entry = match bordeaux(&cells).filter(|_| !is_headed && choice.0.is_none()) {
            Some(list) => Entry::text(node.line, None, &list),
            None => row_entry(node.line, &node.text, &cells, headings, choice),
        };
        entry.label = entry.label.or(label.map(str::to_owned));
        self.0.add(entry);
    }
}

/// Whether the name of a list of numbers says that they are coefficients or discriminants.
fn names_data(name: &str) -> bool {
    let letters = name.trim_end_matches(|c: char| c.is_ascii_digit() || c == '_');
    names_polynomial(letters) || ["f", "g", "c"].contains(&letters) || is_label(name)
}

/// Whether a list of numbers in a program is judged by its name and its looks, and not by its use.
/// Below a field, one that ends in 1 may be a polynomial over that field.
pub(super) fn is_data(name: &str, list: &str, is_below_field: bool) -> bool {
    let is_left = is_below_field && numbers_of(list).last() == Some("1") && !names_other_list(name);
    let is_telling = names_data(name) || is_monic_list(list);
    names_discriminant(name)
        || (has_coefficients(list)
            && (name.is_empty() || is_label(name) || (is_telling && !is_left)))
}

/// The number of cells of a list that has no rows in it, and else 0.
pub(super) fn width(node: &Node) -> usize {
    let cells = node.items();
    if cells.iter().any(is_row) {
        0
    } else {
        cells.len()
    }
}

/// Whether a node could be an item of a list of fields: a field, a row, or either of them mistyped.
pub(super) fn is_member(node: &Node) -> bool {
    let text = &node.text;
    // An unknown call around a polynomial is no label.
    let is_call = || {
        (text.ends_with([')', ']']) && !text.starts_with('[') && !text.contains(" ("))
            && (looks::mentions_polynomial(text) || has_coefficients(text))
    };
    let is_broken =
        || text.contains('x') && text.contains(['+', '-', '*', '\n']) && !looks::has_word(text);
    match node.is_leaf().then(|| likeness(text)) {
        None => is_row(node),
        Some(Likeness::None) => looks::is_meant_as_polynomial(text) || is_broken() || is_call(),
        Some(Likeness::Linear) => !is_number_list(text),
        Some(Likeness::Name | Likeness::Clear) => true,
    }
}

/// Whether a node is a whole row or a list of them, and not a factorisation or a list of words.
pub(super) fn is_row(node: &Node) -> bool {
    let is_telling = |cell: &Node| is_label(&cell.text) || is_member(cell);
    node.is_object() || node.children.iter().any(is_telling)
}

fn is_list_of_rows(node: &Node) -> bool {
    !node.items().is_empty() && node.items().iter().all(is_row)
}

/// Whether the items of an outermost list are fields or rows, and not the cells of one row.
fn is_list_of_fields(items: &[Node]) -> bool {
    let are_lists = |least: usize| {
        let is_list = |text| is_number_list(text) && numbers_of(text).count() >= least;
        (items.iter()).all(|item| !item.is_leaf() || is_list(&item.text))
    };
    items.first().is_some_and(|first| {
        is_row(first)
            || items.iter().all(is_member)
            || items.iter().all(|item| is_label(&item.text))
            || are_lists(3)
            || (are_lists(0) && items.iter().filter(|item| is_member(item)).count() != 1)
    })
}

/// The coefficients, constant first, of a row `[discriminant, [leading, ..., constant], h, [factors]]`.
fn bordeaux(cells: &[String]) -> Option<String> {
    let [discriminant, list, rest @ ..] = cells else {
        return None;
    };
    let is_integer = |text: &str| looks::integer(text).is_some();
    let has_group = matches!(rest, [order, group] if is_integer(order) && is_number_list(group));
    let is_other_field = |cell: &String| is_label(cell) || looks::mentions_power(cell);
    // Without the class group only a leading 1 shows the order of the list.
    let is_leading_first = match Vec::from_iter(numbers_of(list))[..] {
        ["1", _, .., last] if last != "1" => true,
        [_, _, _, ..] => has_group && is_monic_list(list),
        _ => false,
    };
    let is_row = is_number_list(list) && is_leading_first && is_integer(discriminant);
    (is_row && !rest.iter().any(is_other_field)).then(|| reversed(list.trim_matches(['[', ']'])))
}

/// A list of these items, in the other order.
pub(super) fn reversed(items: &str) -> String {
    let mut list = String::with_capacity(2 * items.len() + 2);
    for item in items.rsplit(',') {
        list.extend([if list.is_empty() { "[" } else { ", " }, item.trim_ascii()]);
    }
    list + "]"
}
