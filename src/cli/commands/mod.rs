//! The command: one module for each subcommand, each with its `Arguments` and its `run`.

mod audit;
mod completions;
mod explain;
mod field;
mod kernel;
mod merge;
mod table;
mod verify;

use crate::cli::console::note;
use crate::cli::failure::{Failure, Outcome};
use crate::cli::flags;
use crate::cli::threads::spawn;
use clap::{CommandFactory, Parser, Subcommand};
use std::ffi::OsString;
use std::process::ExitCode;

const EXAMPLES: &str = "\
Examples:
  logclass field \"x^4 + 14\"
  logclass field --disc -184 --format json
  logclass table fields.txt --format csv
  logclass table --quadratic -1000..1000 --summary
  logclass explain --disc -184
  logclass kernel --disc 776
  logclass audit

Exit status:
  0  done
  1  an input was refused or a field failed
  2  wrong usage
  3  the engines, a certificate or the audit disagree";

/// Logarithmic class groups, positive divisor classes and wild kernels of number fields
#[derive(Parser)]
#[command(name = "logclass", version, after_help = EXAMPLES)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// The report of one field
    Field(field::Arguments),

    /// The reports of many fields, from a file or a range of discriminants
    Table(table::Arguments),

    /// Join the shards of a table, and name any that is missing
    Merge(merge::Arguments),

    /// What can be proved about the wild kernel WK_2
    Kernel(kernel::Arguments),

    /// The paper's tables, recomputed by both engines
    Audit(audit::Arguments),

    /// The paper's algorithm on one small field, step by step
    Explain(explain::Arguments),

    /// Check a certificate of the fast engine with the reference
    Verify(verify::Arguments),

    /// Print a completion script for a shell
    Completions(completions::Arguments),
}

impl Command {
    fn run(self) -> Outcome {
        match self {
            Self::Field(arguments) => field::run(arguments),
            Self::Table(arguments) => table::run(arguments),
            Self::Merge(arguments) => merge::run(arguments),

            Self::Kernel(arguments) => kernel::run(arguments),
            Self::Audit(arguments) => audit::run(arguments),
            Self::Explain(arguments) => explain::run(arguments),
            Self::Verify(arguments) => verify::run(arguments),

            Self::Completions(arguments) => completions::run(arguments, Cli::command()),
        }
    }
}

/// Runs the `logclass` command with the arguments of this process.
pub fn run_command() -> ExitCode {
    run_command_with(std::env::args_os()).into()
}

/// Runs the command with these arguments, of which the first is its name, and gives the exit status.
pub fn run_command_with(arguments: impl IntoIterator<Item = impl Into<OsString>>) -> u8 {
    let command = match parse(arguments.into_iter().map(Into::into).collect()) {
        Ok(cli) => cli.command,
        Err(message) => {
            let _ = message.print();
            return if message.use_stderr() { 2 } else { 0 };
        }
    };
    let outcome = spawn(|| command.run())
        .and_then(|thread| thread.join().unwrap_or(Err(Failure::Reported(1))));
    outcome.map_or_else(finish, |()| 0)
}

/// A polynomial may start with a minus sign, so clap takes a mistyped flag for one, and blames
/// something else.
fn parse(arguments: Vec<OsString>) -> Result<Cli, clap::Error> {
    let arguments = flags::with_primes_apart(arguments);
    let subcommand = arguments
        .get(1)
        .and_then(|name| name.to_str())
        .unwrap_or_default();
    let words = arguments
        .iter()
        .filter_map(|text| text.to_str())
        .take_while(|&text| text != "--");
    if let Some(error) =
        (words.clone()).find_map(|word| flags::lacks_dash(Cli::command, subcommand, word))
    {
        return Err(error);
    }
    Cli::try_parse_from(&arguments).map_err(|error| {
        if !error.use_stderr() {
            return error;
        }
        let words: Vec<&str> = words.skip(1).collect();
        flags::advice(Cli::command, &words).unwrap_or(error)
    })
}

/// Prints a failure's message, and gives the exit status.
fn finish(failure: Failure) -> u8 {
    let (status, message) = match failure {
        Failure::Refused(message) => (1, message),
        Failure::Usage(message) => (2, message),
        Failure::Disagreement(message) => (3, message),
        Failure::Reported(status) => return status,
    };
    note(&message);
    status
}
