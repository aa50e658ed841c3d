//! `logclass explain`.

use crate::cli::arguments::{FieldChoice, seconds};
use crate::cli::console::print;
use crate::cli::failure::Outcome;
use crate::{Explanation, Options};
use clap::{Args, ValueEnum};
use std::time::Duration;

const EXAMPLES: &str = "\
Examples:
  logclass explain --disc -184
  logclass explain \"x^3 + x^2 + 4x + 14\"
  logclass explain \"x^3 - 10x + 1\" --ell 3 --format json";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Arguments {
    #[command(flatten)]
    field: FieldChoice,

    /// The form of the output
    #[arg(long, value_enum, default_value = "text")]
    format: TextOrJson,

    /// The prime l; only 2 has signs and positive classes
    #[arg(long, short = 'l', value_name = "L", default_value_t = 2, value_parser = one_prime)]
    ell: u64,

    /// Steers the search: it changes the units and generators shown, but no group
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,

    /// The time limit
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    timeout: Option<Duration>,

    /// Changes nothing: a worked example never assumes GRH
    #[arg(long)]
    unconditional: bool,
}

/// The values of `--format` for results that are not tables.
#[derive(Clone, Copy, ValueEnum)]
pub(super) enum TextOrJson {
    Text,
    Json,
}

fn one_prime(text: &str) -> Result<u64, &'static str> {
    text.parse()
        .or(Err("a worked example is for one prime l, such as 3"))
}

pub(super) fn run(arguments: Arguments) -> Outcome {
    let mut options = Options::default()
        .with_ell(arguments.ell)
        .with_seed(arguments.seed)
        .with_unconditional(arguments.unconditional);
    options.timeout = arguments.timeout;
    let polynomial = arguments.field.polynomial(&mut options)?;
    let explanation = Explanation::new(&polynomial, &options)?;
    print(&match arguments.format {
        TextOrJson::Text => explanation.to_string(),
        TextOrJson::Json => explanation.to_json() + "\n",
    })
}
