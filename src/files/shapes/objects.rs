//! The fields in an object of JSON or YAML: one, as in our own output, or many under their labels.

use super::tree::Node;
use super::values::{NOT_COEFFICIENTS, Values, is_member, is_row};
use crate::files::cells::columns::Columns;
use crate::files::cells::doubts::{MISSING, field_entry, number_entry, retried_entry};
use crate::files::cells::headings::{self, names_discriminant, names_label};
use crate::files::cells::looks::{is_label, is_number_list};
use crate::output::quoted;

impl Values<'_> {
    /// An object that stands under `key`.
    pub(super) fn object(&mut self, object: &Node, key: Option<&str>) {
        let (values, line, choice) = (&object.children[..], object.line, self.0.choice());
        let find = |name: &str| values.iter().find(|value| value.key() == name);
        let text = |name: &str| find(name).map_or("", |value| value.text.as_str());
        let is_lmfdb = |value: &&Node| is_label(&value.text) && names_label(value.key());
        let own_label = find("label").or_else(|| values.iter().find(is_lmfdb));
        let own_label = own_label.map(|value| value.text.as_str());
        let own_label = own_label.filter(|text| !matches!(*text, "null" | "None"));
        let label = key.filter(|key| is_label(key)).or(own_label).or(key);
        let field = find(choice.0.unwrap_or("polynomial"))
            .or_else(|| values.iter().find(|value| choice.names(value.key())));
        match field.map(|value| (value.key(), value)) {
            Some((name, _)) if values.iter().filter(|value| value.key() == name).count() > 1 => {
                let cause = format!("the object has the key {} twice", quoted(name));
                self.refuse(object, label, &cause);
            }
            Some((name, value)) if !value.is_leaf() => self.named(name, value, label),
            Some((name, value)) if names_discriminant(name) => {
                self.0.add(number_entry(line, label, &value.text));
            }
            Some((_, value)) => self.0.add(field_entry(line, label, &value.text)),
            None if find("error").and(find("input")).is_some() => {
                self.0.add(retried_entry(line, label, &text));
            }
            // It ends a run of ours.
            None if values.len() == 1 && find("summary").is_some_and(Node::is_object) => {}
            None if own_label.is_none() && !label.is_some_and(is_label) && are_several(values) => {
                self.several(values);
            }
            None => self.unkeyed(object, label),
        }
    }

    /// Reads each value that holds fields. Beside a collection, others are taken to describe it.
    fn several(&mut self, values: &[Node]) {
        let has_collection = values.iter().any(is_collection);
        for value in values {
            let (name, is_formula) = (
                value.key(),
                is_member(value) && !is_number_list(&value.text),
            );
            if !has_collection || is_formula || is_label(name) || is_collection(value) {
                self.named(name, value, Some(name));
            } else if is_member(value) {
                self.refuse(value, Some(name), NOT_COEFFICIENTS);
            }
        }
    }

    /// With no key for the polynomial, a formula, a name or a discriminant serves. A list does not.
    fn unkeyed(&mut self, object: &Node, label: Option<&str>) {
        let (mut keys, mut cells) = (Vec::new(), Vec::new());
        if let Some(label) = label {
            (keys, cells) = (vec!["label".to_owned()], vec![label.to_owned()]);
        }
        for value in object
            .children
            .iter()
            .filter(|value| Some(&*value.text) != label)
        {
            let is_cell = value.is_leaf() && !is_number_list(&value.text);
            keys.push(value.key().to_owned());
            cells.push(if is_cell {
                value.text.clone()
            } else {
                String::new()
            });
        }
        let choice = self.0.choice();
        let key = quoted(choice.0.unwrap_or("polynomial"));
        let cause = format!("the object has no key {key}; name another with --column");
        match (choice.0, Columns::by_content(&cells, &keys, choice)) {
            (None, Ok(columns)) => self.0.add(columns.entry(object.line, &object.text, &cells)),
            (None, _) if label.is_some_and(is_label) => self.refuse(object, label, MISSING),
            _ => self.refuse(object, label, &cause),
        }
    }
}

/// Whether a value is a list or an object with fields in it.
fn is_collection(value: &Node) -> bool {
    (names_discriminant(value.key()) && is_number_list(&value.text))
        || (is_row(value) && !headings::names_other_field(value.key()))
}

/// Whether the keys are labels or the names of lists, and not the properties of one field.
fn are_several(values: &[Node]) -> bool {
    let is_property = |key| names_label(key) || headings::names_other_list(key);
    (values.iter()).any(|value| is_label(value.key()) || is_collection(value))
        || (values.iter()).all(|value| is_member(value) && !is_property(value.key()))
}
