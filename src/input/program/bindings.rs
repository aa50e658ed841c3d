//! What the names of a program stand for, and when that is no longer known.

use super::evaluator::Evaluator;
use super::passages::Passage;
use super::text::{Target, UPDATES, assignment, is_definition, is_in_word, word, words};
use super::value::{Kind, Value, ring_variable};
use crate::error::Error;
use crate::input::brackets::group;
use crate::input::expression::Formula;
use std::collections::HashSet;

pub(super) enum Binding {
    Known(Value),
    /// A statement in this line gave it a value that is not known.
    Unknown {
        line: usize,
        is_field: bool,
    },
    /// It names the generator of a field, which the system chooses.
    Generator,
}

impl Evaluator {
    pub(super) fn known(&self, name: &str) -> Option<&Value> {
        match self.names.get(name) {
            Some(Binding::Known(value)) => Some(value),
            _ => None,
        }
    }

    /// Binds a name, or frees it. The functions that took its old value are forgotten, since some
    /// systems would take the new one.
    fn set(&mut self, name: &str, binding: Option<Binding>, line: usize) {
        let mut stale = self.functions_of.remove(name).unwrap_or_default();
        while let Some(function) = stale.pop() {
            stale.extend(self.functions_of.remove(&function).unwrap_or_default());
            self.names.insert(function, unknown(line));
        }
        match binding {
            Some(binding) => self.names.insert(name.to_owned(), binding),
            None => self.names.remove(name),
        };
    }

    /// Gives the names on the left of a statement their parts of its value.
    pub(super) fn bind(
        &mut self,
        target: &Target,
        mut value: Value,
        line: usize,
    ) -> Result<(), Error> {
        let is_paired = match &value.kind {
            Kind::Field(field) => field.is_paired && !self.system.is_in_magma,
            other => matches!(other, Kind::Ring(..) | Kind::Symbols),
        };
        let (generators, others) = match is_paired && target.generators.is_empty() {
            true => (&target.others, &target.generators),
            false => (&target.generators, &target.others),
        };
        if let (Kind::Ring(_, variable), Some(name)) = (&mut value.kind, generators.first()) {
            *variable = (*name).into();
        }
        for name in others {
            self.set(name, Some(unknown(line)), line);
        }
        let whole = match &value.kind {
            Kind::Symbols => None,
            Kind::Unknown => Some(unknown(line)),
            Kind::List(_) if !others.is_empty() => Some(unknown(line)),
            _ => Some(Binding::Known(value.clone())),
        };
        if let Some(name) = target.name {
            self.set(name, whole, line);
        }
        let known = |formula: Formula| Binding::Known(Value::from(formula).in_row(value.row));
        for (index, name) in generators.iter().enumerate() {
            let binding = match &value.kind {
                Kind::Symbols => None,
                Kind::Ring(base, _) => Some(known(ring_variable(base, name)?)),
                Kind::Field(field) => {
                    Some(field.generator(index).map_or(Binding::Generator, known))
                }
                _ => Some(unknown(line)),
            };
            self.set(name, binding, line);
        }
        Ok(())
    }

    /// Remembers the names whose values a function such as `f(x) = x^2 + n` has taken.
    pub(super) fn note_function(&mut self, function: &str, parameter: &str, source: &str) {
        for (_, name, _) in words(source) {
            if name != parameter && name != function && self.names.contains_key(name) {
                let functions = self.functions_of.entry(name.to_owned()).or_default();
                functions.push(function.to_owned());
            }
        }
    }

    /// Forgets the names that a statement may change, to fields if `is_field`.
    pub(super) fn forget(&mut self, passage: &Passage, text: &str, is_field: bool) {
        let line = passage.line_of(text);
        let changed = match defined_function(text) {
            // Its body acts when it is called. Its variables are its own, except in GP and after `global`.
            Some(function) => {
                let is_local = is_definition(text) && !text.contains("global");
                let body = (text.to_owned(), is_local);
                self.bodies.insert(function.to_owned(), body);
                vec![function.to_owned()]
            }
            None => self.changed_by_calls(text),
        };
        for name in changed {
            self.set(&name, Some(Binding::Unknown { line, is_field }), line);
        }
    }

    /// Forgets the names that are assigned to inside a value that was understood, as in GP's
    /// `K = nfinit(f, d = 1)`.
    pub(super) fn forget_inside(&mut self, source: &str, line: usize) {
        for name in self.changed_names(source) {
            if self.known(&name).is_some_and(Value::is_constant) {
                self.set(&name, Some(unknown(line)), line);
            }
        }
    }

    /// The names that a text may change, itself or by the functions that it calls.
    fn changed_by_calls(&mut self, text: &str) -> Vec<String> {
        let mut changed = self.changed_names(text);
        let (mut texts, mut called) = (vec![text.to_owned()], HashSet::new());
        while let Some(text) = texts.pop() {
            for (_, name, _) in words(&text) {
                if let Some((body, is_local)) = self.bodies.get(name)
                    && called.insert(name.to_owned())
                {
                    let (body, is_local) = (body.clone(), *is_local);
                    let names = self.changed_names(&body).into_iter();
                    changed.extend(names.filter(|other| !is_local && other != name));
                    texts.push(body);
                }
            }
        }
        changed
    }

    /// The names that are assigned to, that a loop runs through, or whose lists may be changed.
    fn changed_names(&mut self, text: &str) -> Vec<String> {
        let mut changed = Vec::new();
        for part in text.split([';', '\n']) {
            for statement in [part, part.rsplit(": ").next().unwrap_or(part)] {
                let (target, _) = Target::of(statement.trim());
                let names = target.name.iter().chain(&target.generators);
                changed.extend(names.chain(&target.others).map(|name| name.to_string()));
            }
        }
        let (is_loop, mut is_in_head) = (word(text).0 == "for", false);
        for (before, name, after) in words(text) {
            let previous = before.trim_end_matches(' ');
            let list = self.known(name).filter(|v| matches!(v.kind, Kind::List(_)));
            let is_option = previous.ends_with(['(', ',']) && after.starts_with('=');
            // The head of a loop has its variables: `for p, e in`.
            is_in_head = previous.trim_end_matches([' ', '(']).ends_with("for")
                || (is_in_head && previous.ends_with(','));
            let is_run_through = is_in_head && (is_loop || !text.ends_with([']', ')']));
            is_in_head &= after.starts_with(',');
            // Oscar's macro binds the names that it is given.
            let is_declared = text.starts_with("@polynomial_ring") && before.ends_with([':', '"']);
            let is_changed = is_changed(previous, after, list.is_some())
                && !(is_option && self.system.has_options());
            if is_changed || is_run_through || is_declared {
                changed.push(name.to_owned());
            }
            self.rows.excuse(list.and_then(|list| list.row));
        }
        changed
    }
}

/// The name of the function that a statement defines: `def f`, `f(n) =`, `f = n ->` or `f := function`.
fn defined_function(text: &str) -> Option<&str> {
    if is_definition(text) {
        return words(text).nth(1).map(|word| word.1);
    }
    let ((names, value), (target, _)) = (assignment(text)?, Target::of(text));
    let rest = group(value, b"()").unwrap_or(word(value)).1;
    let is_function = (target.parameters.is_some() && names.ends_with(')'))
        || rest.trim_start().starts_with("->")
        || is_definition(value);
    target.name.filter(|_| is_function)
}

fn unknown(line: usize) -> Binding {
    let is_field = false;
    Binding::Unknown { line, is_field }
}

/// Whether the name between two texts is assigned to, updated, or passed to what may change it.
fn is_changed(before: &str, after: &str, is_list: bool) -> bool {
    let is_index = |c: char| is_in_word(c) || "[]+-* ".contains(c);
    let next = match is_list && after.starts_with('[') {
        true => after.trim_start_matches(is_index),
        false => after.trim_start_matches(' '),
    };
    let next = (UPDATES.iter().find_map(|sign| next.strip_prefix(sign))).unwrap_or(next);
    let next = next.trim_start_matches([' ', '+', '-', '*', '/', '^', ':', '%', '\\']);
    let follows = |signs: &[&str]| signs.iter().any(|sign| before.ends_with(sign));
    (next.starts_with('=') && !next.starts_with("=="))
        || ["++", "--"].iter().any(|step| after.starts_with(step))
        || follows(&["~", "++", "--", ",&", ", &"])
        || (is_list && (after.starts_with('.') || follows(&["!(", "listput("])))
}
