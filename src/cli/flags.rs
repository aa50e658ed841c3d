//! The messages for mistyped flags. Each function builds the command only if it needs it.

use crate::cli::arguments::looks_like_a_flag;
use crate::input::expression::GREEK;
use clap::error::ErrorKind;
use clap::{Command, Error};

/// The name in "-name" or "-name=value", if that is no polynomial, as "-x" and "-theta" are.
fn name_after_one_dash(word: &str) -> Option<&str> {
    let name = word.strip_prefix('-')?.split('=').next()?;
    let start = name.split('-').next()?;
    let is_word = name
        .bytes()
        .all(|byte| byte.is_ascii_lowercase() || byte == b'-');
    (is_word && start.len() > 1 && !GREEK.contains(&start)).then_some(name)
}

/// The error for a long flag with one dash. Clap would take it for a polynomial, or take "-output"
/// for "-o utput".
pub(super) fn lacks_dash(command: fn() -> Command, subcommand: &str, word: &str) -> Option<Error> {
    let name = name_after_one_dash(word)?;
    let command = command();
    let mut flags = command.find_subcommand(subcommand)?.get_arguments();
    flags.any(|flag| flag.get_long() == Some(name)).then(|| {
        let message = format!(
            "unexpected argument '-{name}' found\n\n  tip: the option has two dashes: '--{name}'\n"
        );
        Error::raw(ErrorKind::UnknownArgument, message)
    })
}

/// The error for a word that is meant as a flag, and is none. Once no value may start with a dash,
/// clap names the flag and suggests the right one.
pub(super) fn unknown(command: fn() -> Command, subcommand: &str, word: &str) -> Option<Error> {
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
    let error = strict
        .try_get_matches_from(["logclass", subcommand, &flag])
        .err()?;
    (error.kind() == ErrorKind::UnknownArgument).then_some(error)
}
