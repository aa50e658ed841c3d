//! A name with the calls, members and indices after it, as in `K.gen()` and `v[1](x + 1)`.

use super::bindings::Binding;
use super::evaluator::{Evaluator, RINGS};
use super::functions::Call;
use super::text::{is_base_ring, is_rationals, unquoted, word};
use super::value::{Field, Kind, Value, unknown_generator};
use crate::error::Error;
use crate::input::brackets::group;
use crate::input::expression::{Formula, is_letter};
use crate::input::refusal::unread;
use crate::output::quoted;
use logclass_fast::named::Tower;

/// The packages whose names may stand before a function.
const PACKAGES: [&str; 11] = [
    "sage", "all", "rings", "pari", "gp", "magma", "sympy", "sp", "Oscar", "Hecke", "Nemo",
];

impl Evaluator {
    /// A name with the calls, members and indices after it, and the text that is left.
    pub(super) fn chain<'a>(
        &mut self,
        name: &str,
        at: usize,
        after: &'a str,
    ) -> Result<(Value, &'a str), Error> {
        let undefined = |what| unread(at, format!("{} {what}", quoted(name)));
        let next = after.trim_start_matches(' ');
        let (value, rest) = match self.names.get(name) {
            Some(Binding::Known(value)) => {
                self.rows.mention(value.row);
                if let Kind::List(items) = &value.kind {
                    self.budget.spend(items.len() as u64)?;
                }
                (value.clone(), after)
            }
            Some(Binding::Generator) => return Err(unknown_generator()),
            Some(Binding::Unknown { line, .. }) => {
                let cause = format!("comes from line {line}, which was not understood");
                return Err(undefined(cause.as_str()));
            }
            None if PACKAGES.contains(&name) && after.starts_with('.') => {
                let (name, after) = word(&after[1..]);
                self.budget.descend()?;
                let found = self.chain(name, at, after);
                self.budget.ascend();
                return found;
            }
            None if is_base_ring(name) && !(name.len() == 1 && is_alone(name, next)) => {
                let kind = match is_rationals(name) {
                    true => Field::rationals().into(),
                    false => Value::from(Kind::Integers),
                };
                (kind, after.strip_prefix("()").unwrap_or(after))
            }
            None if RINGS.contains(&name) && (next.starts_with('!') || next.starts_with("([")) => {
                (Kind::Ring(Tower::default(), "x".into()).into(), after)
            }
            None if is_factor(name, next) => {
                return Ok((Formula::variable(name, Some(at))?.into(), after));
            }
            None => match Call::of(name, at, None, after) {
                Some((call, rest)) => (self.call(call)?, rest),
                None if next.starts_with('[') || starts_member(after) => {
                    return Err(undefined("is not defined"));
                }
                None if next.starts_with('(')
                    && !is_letter(name.split('_').next().unwrap_or(name)) =>
                {
                    return Err(undefined("is not among the functions that are understood"));
                }
                None => return Ok((Formula::variable(name, Some(at))?.into(), after)),
            },
        };
        self.suffixes(value, rest)
    }

    pub(super) fn suffixes<'a>(
        &mut self,
        mut value: Value,
        mut text: &'a str,
    ) -> Result<(Value, &'a str), Error> {
        loop {
            let at = self.at(text);
            self.budget.spend(256)?;
            (value, text) = if starts_member(text) {
                let (name, after) = word(&text[1..]);
                let name = match name {
                    "0" => "gen",
                    "1" if self.system.is_in_magma => "gen",
                    _ => name,
                };
                let unknown = || unread(at, format!("{} is not understood", quoted(name)));
                let (call, rest) = Call::of(name, at, Some(value), after).ok_or_else(unknown)?;
                (self.call(call)?, rest)
            } else if let Some((index, rest)) = group(text, b"[]") {
                (self.indexed(value, index.trim())?, rest)
            } else if let Some((argument, rest)) = group(text, b"()") {
                // After a variable or a number, the parentheses are a factor.
                if matches!(&value.kind, Kind::Formula(f) if f.as_variable().is_some() || f.variables().is_empty())
                {
                    return Ok((value, text));
                }
                let argument = self.value(argument)?;
                match matches!(value.kind, Kind::Formula(_)) || value.is_polynomial() {
                    true => (self.substituted(value, None, &argument, at)?, rest),
                    false => (self.coerced(&value, argument, at)?, rest),
                }
            } else {
                return Ok((value, text));
            };
        }
    }

    /// A ring such as `K["y"]`, an item of a list, or the field among the results of a call.
    fn indexed(&mut self, value: Value, index: &str) -> Result<Value, Error> {
        let name = unquoted(index).or(Some(index).filter(|name| {
            let is_variable = |value: &Value| matches!(&value.kind, Kind::Formula(f) if f.as_variable().is_some());
            name.is_empty() || match self.names.get(*name) {
                Some(Binding::Known(value)) => is_variable(value),
                Some(_) => false,
                None => is_letter(name) && !name.starts_with(|c: char| c.is_ascii_digit() || c == 'I'),
            }
        }));
        match (&value.kind, name) {
            (Kind::Field(_) | Kind::Integers, Some(name)) => {
                self.is_program = true;
                let base = self.base(&value, self.at(index))?;
                Ok(Kind::Ring(base, if name.is_empty() { "x" } else { name }.into()).into())
            }
            (Kind::Field(_) | Kind::Ring(..), None) if ["0", "1"].contains(&index) => Ok(value),
            (Kind::List(items), _) => {
                let position = u64::try_from(&self.integer(index)?).ok();
                let position = position.zip(self.system.first_index());
                let item =
                    position.and_then(|(at, first)| items.get(at.checked_sub(first)? as usize));
                let item = item.ok_or(self.fault(index, "it is unclear which item this is"))?;
                self.rows.mention_instead(value.row, item.row);
                Ok(item.clone())
            }
            _ => Err(self.fault(index, "this index is not understood")),
        }
    }
}

pub(super) fn starts_member(text: &str) -> bool {
    (text.strip_prefix('.')).is_some_and(|rest| !word(rest).0.is_empty())
}

/// Whether a name is a variable before a factor that starts with it, as in `var(var + 1)`.
fn is_factor(name: &str, next: &str) -> bool {
    let (first, rest) = word(next.strip_prefix('(').unwrap_or_default());
    first == name && rest.trim_start().starts_with(['+', '-', '^'])
}

/// Whether a letter such as `z` or `Q`, with this text after it, is a variable and no ring.
fn is_alone(name: &str, next: &str) -> bool {
    let is_ring = next.starts_with(['[', '!']) || starts_member(next);
    !is_ring && (name.starts_with(char::is_lowercase) || !next.is_empty())
}

/// What is left after the calls, members and indices that follow a name.
pub(super) fn after_suffixes<'a>(mut text: &'a str, name: &str) -> &'a str {
    if ["sub", "ext"].contains(&name) {
        text = group(text, b"<>").map_or(text, |(_, rest)| rest);
    }
    loop {
        text = match group(text, b"()").or_else(|| group(text, b"[]")) {
            Some((_, rest)) => rest,
            None if starts_member(text) => word(&text[1..]).1,
            None => return text,
        };
    }
}
