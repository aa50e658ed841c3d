//! The left side of a condition: a key, or the rank or order of a group.

use super::operand::Operand;
use crate::cli::formats::shape::{KEYS, Key, Kind, MEMBERS, Need};
use crate::output::quoted;
use crate::report::{Report, Value};
use malachite::base::num::factorization::traits::IsPrime;
use std::fmt;
use std::str::FromStr;

const LABEL: Key = ("label", Kind::Text, Need::Nothing);

/// A key that is this close to a mistyped one, by Jaro's measure, is suggested. It is clap's bound.
const SIMILAR: f64 = 0.7;

#[derive(Clone, Copy, Debug)]
enum Measure {
    Itself,
    Order,
    /// The number of cyclic factors, or the rank at this prime.
    Rank(Option<u64>),
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Subject {
    pub(super) key: Key,
    measure: Measure,
}

impl Subject {
    pub(super) fn kind(&self) -> Kind {
        match self.measure {
            Measure::Itself => self.key.1,
            Measure::Order | Measure::Rank(_) => Kind::Number,
        }
    }

    /// Its value in a row, if the row has the key.
    pub(super) fn of(&self, report: &Report, label: Option<&str>) -> Option<Operand> {
        let value = if self.key == LABEL {
            Value::Text(label?)
        } else {
            report.get(self.key.0)?
        };
        match (self.measure, value) {
            (Measure::Order, Value::Group(group)) => Some(
                group
                    .order()
                    .map_or(Operand::Infinite, |order| Operand::Number(order.into())),
            ),
            (Measure::Rank(prime), Value::Group(group)) => {
                let rank = prime.map_or(group.factors().len(), |prime| {
                    group.rank_at(prime, report.ell)
                });
                Some(Operand::Number(rank.into()))
            }
            _ => Operand::from_report(value),
        }
    }
}

impl FromStr for Subject {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let (name, measure) = split(text.trim())?;
        let key = key(name.trim())?;
        if key.1 != Kind::Group && !matches!(measure, Measure::Itself) {
            return Err(format!("{} is no group, so it has no rank or order", key.0));
        }
        Ok(Self { key, measure })
    }
}

/// Takes apart `KEY`, `order(KEY)`, `rank(KEY)` and `rank(KEY, P)`; also `KEY.order` and `KEY.rank`.
fn split(text: &str) -> Result<(&str, Measure), String> {
    let inside = |function: &str| {
        let call = || {
            text.strip_prefix(function)?
                .trim_start()
                .strip_prefix('(')?
                .strip_suffix(')')
        };
        call().or_else(|| text.strip_suffix(function)?.strip_suffix('.'))
    };
    Ok(match (inside("order"), inside("rank")) {
        (Some(name), _) => (name, Measure::Order),
        (_, Some(arguments)) => match arguments.split_once(',') {
            None => (arguments, Measure::Rank(None)),
            Some((name, prime)) => {
                let prime = prime.trim().parse().ok().filter(u64::is_prime);
                (
                    name,
                    Measure::Rank(Some(prime.ok_or("in rank(KEY, P), P must be a prime")?)),
                )
            }
        },
        (None, None) => (text, Measure::Itself),
    })
}

fn key(name: &str) -> Result<Key, String> {
    let keys = || {
        [LABEL]
            .iter()
            .chain(KEYS)
            .chain(MEMBERS)
            .filter(|key| key.1 != Kind::Object)
    };
    // A member may be named without its object.
    let is_named = |key: &&Key| {
        key.0 == name
            || key
                .0
                .split_once('.')
                .is_some_and(|(_, member)| member == name)
    };
    if let Some(key) = keys().find(is_named) {
        return Ok(*key);
    }
    let scored = keys().map(|key| (strsim::jaro(name, key.0), key.0));
    let advice = match scored.max_by(|a, b| a.0.total_cmp(&b.0)) {
        Some((score, nearest)) if score > SIMILAR => format!("did you mean {nearest}?"),
        _ => format!(
            "the keys are {}",
            keys().map(|key| key.0).collect::<Vec<_>>().join(", ")
        ),
    };
    Err(format!("{} is no key to compare; {advice}", quoted(name)))
}

impl fmt::Display for Subject {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let key = self.key.0;
        match self.measure {
            Measure::Itself => f.write_str(key),
            Measure::Order => write!(f, "order({key})"),
            Measure::Rank(None) => write!(f, "rank({key})"),
            Measure::Rank(Some(prime)) => write!(f, "rank({key}, {prime})"),
        }
    }
}
