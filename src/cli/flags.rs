//! The messages for mistyped flags. Each function builds the command only if it needs it.

use crate::Polynomial;
use crate::cli::arguments::looks_like_a_flag;
use crate::cli::formats::shape::parse_columns;
use crate::cli::repair;
use crate::cli::text::printable;
use clap::error::{ContextKind, ErrorKind};
use clap::{Command, Error};
use std::ffi::OsString;

/// The arguments with `-l3` and `-l=3` as `-l 3`. Clap would take those for polynomials.
pub(super) fn with_primes_apart(arguments: Vec<OsString>) -> Vec<OsString> {
    let mut are_flags = true;
    let apart = |argument: OsString| {
        are_flags &= argument != "--";
        let value = argument.to_str().and_then(|word| word.strip_prefix("-l"));
        let is_list = |value: &&str| {
            !value.is_empty() && value.bytes().all(|byte| b"0123456789,.".contains(&byte))
        };
        match value.and_then(|value| value.strip_prefix('=').or(Some(value).filter(is_list))) {
            Some(value) if are_flags => vec!["-l".into(), value.into()],
            _ => vec![argument],
        }
    };
    arguments.into_iter().flat_map(apart).collect()
}

fn with_tip(word: &str, tip: &str) -> Error {
    let message = format!(
        "unexpected argument '{}' found\n\n  tip: {}\n",
        printable(word),
        printable(tip)
    );
    Error::raw(ErrorKind::UnknownArgument, message)
}

/// A better error than clap's, if there is one, for the words after the command's name.
pub(super) fn advice(command: fn() -> Command, words: &[&str]) -> Option<Error> {
    if let Some(line) = repair::suggestion(&command(), words) {
        let message =
            format!("these arguments cannot be read as they stand\n\n  tip: try {line}\n");
        return Some(Error::raw(ErrorKind::UnknownArgument, message));
    }
    (1..words.len()).find_map(|index| unknown(command, words[0], &words[index..]))
}

/// The name in "-name" or "-name=value", if that is no polynomial, as "-x" and "-theta" are.
fn name_after_one_dash(word: &str) -> Option<&str> {
    let name = word.strip_prefix('-')?.split('=').next()?;
    let start = name.split('-').next()?;
    let is_word = name
        .bytes()
        .all(|byte| byte.is_ascii_lowercase() || byte == b'-');
    (is_word && start.len() > 1 && start.parse::<Polynomial>().is_err()).then_some(name)
}

/// The error for a long flag with one dash. Clap would take it for a polynomial, or take "-output"
/// for "-o utput".
pub(super) fn lacks_dash(command: fn() -> Command, subcommand: &str, word: &str) -> Option<Error> {
    let name = name_after_one_dash(word)?;
    let command = command();
    let mut flags = command.find_subcommand(subcommand)?.get_arguments();
    let tip = || {
        with_tip(
            &format!("-{name}"),
            &format!("the option has two dashes: '--{name}'"),
        )
    };
    flags.any(|flag| flag.get_long() == Some(name)).then(tip)
}

/// The error for a flag that is meant as `--columns`, or that only other subcommands have.
fn misplaced(command: &Command, subcommand: &str, words: &[&str]) -> Option<Error> {
    let (flag, value) = words[0]
        .split_once('=')
        .unwrap_or((words[0], words.get(1).unwrap_or(&"")));
    let has = |command: &Command, name: &str| {
        command
            .get_arguments()
            .any(|flag| flag.get_long() == Some(name))
    };
    let ours = command.find_subcommand(subcommand)?;
    if flag == "--column" && has(ours, "columns") && parse_columns(value).is_ok() {
        return Some(with_tip(
            flag,
            "that names a column of an input file; '--columns' chooses those of the output",
        ));
    }
    let name = match flag {
        "-l" => "ell",
        "-o" => "output",
        _ => flag.strip_prefix("--")?,
    };
    let others = command.get_subcommands().filter(|other| has(other, name));
    let names: Vec<String> = others
        .map(|other| format!("'logclass {}'", other.get_name()))
        .collect();
    let tip = || {
        with_tip(
            flag,
            &format!("'{flag}' is an option of {}", names.join(", ")),
        )
    };
    (!has(ours, name) && !names.is_empty()).then(tip)
}

/// The error for the first of some words, if it is meant as a flag and is none. Once no value may start with a dash,
/// clap names the flag and suggests the right one.
fn unknown(command: fn() -> Command, subcommand: &str, words: &[&str]) -> Option<Error> {
    if let Some(error) = misplaced(&command(), subcommand, words) {
        return Some(error);
    }
    let word = words[0];
    let is_short = |name: &str| {
        command().find_subcommand(subcommand).is_some_and(|found| {
            let mut letters = found.get_arguments().filter_map(|flag| flag.get_short());
            letters.any(|letter| name.starts_with(letter))
        })
    };
    let flag = match name_after_one_dash(word) {
        Some(name) if !is_short(name) => format!("--{name}"),
        _ => looks_like_a_flag(word).then(|| word.to_owned())?,
    };
    let strict = command().mut_subcommands(|command| {
        command.mut_args(|argument| argument.allow_hyphen_values(false))
    });
    let mut error = strict
        .try_get_matches_from(["logclass", subcommand, &flag])
        .err()?;
    // Clap would explain how to pass the flag as a value.
    error.remove(ContextKind::Suggested);
    (error.kind() == ErrorKind::UnknownArgument).then_some(error)
}
