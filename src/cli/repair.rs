//! The command line that a user most likely meant by one that was refused. It is only ever suggested.
//!
//! The mistakes are of four kinds: the subcommand is missing or comes late, an option has the name that
//! another program gives it, the shell has split one value into several words, or the input is of a
//! kind that another subcommand or option takes.

use crate::cli::arguments::looks_like_a_flag;
use crate::cli::text::for_shell;
use crate::{Column, Condition, Ells, Polynomial, parse_integer};
use clap::{Arg, Command};
use std::path::Path;

/// What new users type for an option. An empty one stands for the input, which needs no option.
const OTHER_NAMES: &[(&str, &str)] = &[
    ("--ell", "--prime --p --l --L --el --ells -p -L"),
    ("--disc", "--discriminant --d --D -d -D"),
    ("--quadratic", "--range"),
    ("--threads", "--jobs --cores -j -t"),
    ("--where", "--filter --if -w"),
    ("--columns", "--cols --keys"),
    ("--unconditional", "--no-grh --nogrh"),
    ("--groups", "--wild-kernel --k2"),
    ("--format json", "--json --jsonl"),
    ("--format csv", "--csv"),
    ("--format latex", "--latex --tex"),
    ("", "--polynomial --poly --pol --field --file --input -f -i"),
];

/// A word this close to a subcommand, by Jaro's measure, is left to clap's own advice.
const MISTYPED: f64 = 0.85;

/// The line for a shell, if it differs from these words, which follow the command's name.
pub(super) fn suggestion(command: &Command, words: &[&str]) -> Option<String> {
    let (name, rest) = subcommand(command, words)?;
    let mut line = Line {
        command: command.find_subcommand(name)?,
        inputs: Vec::new(),
        options: Vec::new(),
        is_changed: words.first() != Some(&name),
        has_unknown: false,
    };
    let mut rest = &rest[..];
    while let Some((word, later)) = rest.split_first() {
        rest = &later[line.take(word, later)..];
    }
    line.finish()
}

fn is_field(word: &str) -> bool {
    word.parse::<Polynomial>().is_ok_and(|f| f.degree() > 1)
}

fn is_integer(word: &str) -> bool {
    parse_integer(word).is_ok()
}

fn is_range(word: &str) -> bool {
    (word.split_once("..")).is_some_and(|(start, end)| is_integer(start) && is_integer(end))
}

fn is_file(word: &str) -> bool {
    Path::new(word).is_file()
}

/// The subcommand that is named anywhere, or that the input calls for, and the other words.
fn subcommand<'a>(command: &Command, words: &[&'a str]) -> Option<(&'a str, Vec<&'a str>)> {
    let mut rest = words.to_vec();
    let is_named = |word: &&str| command.find_subcommand(word).is_some();
    let first = *words.first().filter(|&&first| first != "help")?;
    if let Some(place) = words.iter().position(is_named) {
        return Some((rest.remove(place), rest));
    }
    if first.len() > 1
        && first.chars().all(char::is_alphabetic)
        && !is_file(first)
        && !is_field(first)
    {
        let is_near = |other: &Command| strsim::jaro(first, other.get_name()) > MISTYPED;
        if command.get_subcommands().any(is_near) {
            return None;
        }
        rest.remove(0);
    }
    let is_many = |word: &&str| word.starts_with("--quadratic") || is_file(word);
    let is_one = |word: &&str| word.starts_with("--disc") || word.contains('^') || is_field(word);
    if rest.iter().any(is_many) || is_range(rest.first()?) {
        return Some(("table", rest));
    }
    (rest.iter().any(is_one) || is_integer(rest[0])).then_some(("field", rest))
}

/// A command line under repair.
struct Line<'a> {
    command: &'a Command,
    inputs: Vec<String>,
    options: Vec<String>,
    is_changed: bool,
    /// An option is not known, so any input may be its value.
    has_unknown: bool,
}

impl<'a> Line<'a> {
    fn option(&self, flag: &str) -> Option<&'a Arg> {
        self.command.get_arguments().find(|option| {
            let long = option.get_long().map(|name| format!("--{name}"));
            let short = option.get_short().map(|letter| format!("-{letter}"));
            [long.as_deref(), short.as_deref()].contains(&Some(flag))
        })
    }

    /// What this subcommand calls an option that was typed under another name.
    fn proper_name(&self, flag: &str, value: &str) -> Option<&'static str> {
        let is_listed = |(_, others): &&(&str, &str)| others.split(' ').any(|other| other == flag);
        let (name, _) = OTHER_NAMES.iter().find(is_listed)?;
        // Such a prime is a factor of a discriminant, for `--primes`.
        let is_factor = *name == "--ell" && parse_integer(value).is_ok_and(|n| n > u32::MAX);
        let is_ours = name.is_empty() || self.option(name.split(' ').next()?).is_some();
        (is_ours && !is_factor).then_some(name)
    }

    /// Files one word, and counts the later ones that belong to it.
    fn take(&mut self, word: &str, later: &[&str]) -> usize {
        let (typed, attached) = match word.split_once('=') {
            Some(("l" | "ell" | "p", value)) if value.parse::<Ells>().is_ok() => {
                ("--l", Some(value))
            }
            Some((flag, value)) if flag.starts_with('-') => (flag, Some(value)),
            _ => match word.split_at_checked(2) {
                Some((flag @ ("-p" | "-j"), value)) if value.parse::<u64>().is_ok() => {
                    (flag, Some(value))
                }
                _ => (word, None),
            },
        };
        let values: Vec<&str> = attached.into_iter().chain(later.iter().copied()).collect();
        let proper = self.proper_name(typed, values.first().unwrap_or(&""));
        let flag = proper.unwrap_or(typed);
        self.is_changed |= proper.is_some();
        let Some(option) = self.option(flag) else {
            match proper {
                Some("") => self.inputs.extend(attached.map(String::from)),
                Some(both) => self.options.extend(both.split(' ').map(String::from)),
                None if looks_like_a_flag(word) => {
                    self.options.push(word.into());
                    self.has_unknown = true;
                }
                None => self.inputs.push(word.into()),
            }
            return 0;
        };
        self.options.push(flag.into());
        if values.is_empty() || !option.get_action().takes_values() {
            return 0;
        }
        let (count, value) = whole_value(option.get_long().unwrap_or_default(), &values);
        self.is_changed |= count > 1;
        self.options.push(value);
        count - usize::from(attached.is_some())
    }

    fn finish(mut self) -> Option<String> {
        let name = self.command.get_name();
        if self.has_unknown && self.inputs.len() > 1 {
            return None;
        }
        let all = |test: fn(&str) -> bool| self.inputs.iter().all(|word| test(word));
        let (mut start, count) = (format!("logclass {name}"), self.inputs.len());
        let mut inputs = self.inputs.clone();
        let takes_a_field = self.option("--disc").is_some() && !self.has_unknown;
        if count > 1 && matches!(name, "field" | "table") && (all(is_field) || all(is_file)) {
            let source = if all(is_file) {
                "cat"
            } else {
                "printf '%s\\n'"
            };
            start = format!("{source}{} | logclass table", shell_words(&inputs));
            (inputs, self.is_changed) = (Vec::new(), true);
        } else if takes_a_field && count > 0 && !inputs.iter().any(|word| is_file(word)) {
            inputs = self.one_input(name == "table").unwrap_or(inputs);
            self.is_changed |= inputs != self.inputs;
        }
        let (inputs, options) = (shell_words(&inputs), shell_words(&self.options));
        (self.is_changed).then(|| format!("{start}{inputs}{options}"))
    }

    /// The words that give the inputs as one field, or as one option.
    fn one_input(&self, is_table: bool) -> Option<Vec<String>> {
        let (last, earlier) = self.inputs.split_last()?;
        let are_numbers = self.inputs.iter().all(|word| is_integer(word));
        let whole = self.inputs.join(" ");
        let words = match earlier {
            [start] if is_table && are_numbers && parse_integer(start) < parse_integer(last) => {
                vec!["--quadratic".into(), format!("{start}..{last}")]
            }
            _ if are_numbers && (is_table || earlier.is_empty()) => {
                vec!["--disc".into(), self.inputs.join(",")]
            }
            [] if is_table && is_range(last) => vec!["--quadratic".into(), whole],
            _ if is_table => return None,
            [field]
                if is_field(field)
                    && last.starts_with(char::is_numeric)
                    && last.parse::<Ells>().is_ok() =>
            {
                self.option("--ell")?;
                vec![field.clone(), "--ell".into(), last.clone()]
            }
            _ if is_field(&whole) => vec![whole],
            _ => return None,
        };
        Some(words)
    }
}

/// The value of an option from the words after it, of which there is one at least, and how many it takes.
fn whole_value(name: &str, words: &[&str]) -> (usize, String) {
    let list = |is_item: fn(&str) -> bool| {
        let items = words.iter().map(|word| word.trim_matches(','));
        let items: Vec<&str> = items
            .take_while(|item| item.split(',').all(is_item))
            .collect();
        (items.len() > 1).then(|| (items.len(), items.join(",")))
    };
    let joined = |count: usize| (count, words[..count].join(" "));
    let is_condition = |(_, text): &(usize, String)| text.parse::<Condition>().is_ok();
    let whole = match (name, words) {
        ("ell" | "primes" | "disc" | "tame-kernel", _) => list(is_integer),
        ("columns", _) => list(|word| word.parse::<Column>().is_ok()),
        ("quadratic", [start, "..", end, ..]) => Some((3, format!("{start}..{end}"))),
        ("quadratic", [start, end, ..]) if is_integer(start) && is_integer(end) => {
            Some((2, format!("{start}..{end}")))
        }
        ("where", _) => (1..=words.len()).map(joined).find(is_condition),
        _ => None,
    };
    whole.unwrap_or_else(|| joined(1))
}

/// Each word after a space.
fn shell_words(words: &[String]) -> String {
    words
        .iter()
        .map(|word| format!(" {}", for_shell(word)))
        .collect()
}
