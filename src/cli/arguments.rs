//! The groups of arguments that subcommands share, each for `#[command(flatten)]`.

use crate::cli::console::note;
use crate::cli::failure::{Failure, Outcome};
use crate::cli::text::for_shell;
use crate::precision::Strategy;
use crate::{
    Ells, Engine, Entry, Error, Natural, Options, Polynomial, Table, parse_integer, parse_precision,
};
use clap::{Args, ValueEnum};
use std::num::NonZeroUsize;
use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

/// More threads than this cannot help on any machine that we know of.
const MAX_THREADS: usize = 1024;

/// `POLYNOMIAL | --disc D`.
#[derive(Args)]
#[group(required = true, multiple = false)]
pub(crate) struct FieldChoice {
    /// A polynomial in one variable, such as "x^3 - 10x + 1", or a field's name, such as
    /// "Q(sqrt-23)", "Q(zeta_7)" or "Q(i, sqrt5)"
    #[arg(allow_hyphen_values = true, value_parser = not_an_option)]
    polynomial: Option<String>,

    /// The quadratic field of this fundamental discriminant
    #[arg(long, value_name = "D", allow_hyphen_values = true, value_parser = not_an_option)]
    disc: Option<String>,
}

impl FieldChoice {
    /// The field's polynomial. Checking `--disc` factors D, so `options` gains those primes and
    /// loses that time.
    pub(crate) fn polynomial(&self, options: &mut Options) -> Outcome<Polynomial> {
        let Some(text) = &self.disc else {
            return read_polynomial(self.polynomial.as_deref().unwrap_or_default());
        };
        if text.contains("..") {
            return Err(Failure::Usage(format!(
                "--disc takes one discriminant; for a range, write: logclass table --quadratic {}",
                for_shell(text)
            )));
        }
        let is_list = text.contains(',') && text.split(',').all(|item| parse_integer(item).is_ok());
        let number = parse_integer(text).map_err(|error| match is_list {
            true => Failure::Refused(format!(
                "--disc takes one discriminant; for several, write: logclass table --disc {}",
                for_shell(text)
            )),
            false => Failure::Refused(error),
        })?;
        Ok(Entry::from_discriminant(number).polynomial_with(options)?)
    }
}

/// Whoever types a number for the polynomial most likely means a discriminant, and whoever types a
/// file's name means a table, and whoever types an algebraic number means its field.
fn read_polynomial(text: &str) -> Outcome<Polynomial> {
    let polynomial: Polynomial = text.parse().map_err(|error: Error| {
        let name = format!("Q({text})");
        let advice = if Path::new(text).is_file() {
            format!(
                "for the fields in that file, write: logclass table {}",
                for_shell(text)
            )
        } else if error.kind() == "syntax"
            && name.parse::<Polynomial>().is_ok_and(|f| f.degree() > 1)
        {
            format!("for the field of that number, write {}", for_shell(&name))
        } else {
            return error.into();
        };
        Failure::Refused(format!("{error}; {advice}"))
    })?;
    match (polynomial.degree() == 0).then(|| parse_integer(text)) {
        Some(Ok(number)) if number != 0 => Err(Failure::Refused(format!(
            "{}; for a quadratic field by its discriminant, write --disc {number}",
            Error::Constant
        ))),
        _ => Ok(polynomial),
    }
}

/// The choices of engine and search, which change no group.
#[derive(Args)]
pub(crate) struct EngineOptions {
    /// The implementation; "both" fails if they differ
    #[arg(long, value_enum, default_value = "fast")]
    engine: EngineName,

    /// Never assume GRH
    #[arg(long)]
    unconditional: bool,

    /// The fast engine's strategy: incremental, doubling, or fixed:N with N l-adic digits
    #[arg(long, value_name = "STRATEGY", default_value = "incremental", value_parser = precision)]
    precision: Precision,

    /// Steers the searches; no answer depends on it
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,

    /// The time limit for each field
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    timeout: Option<Duration>,

    /// The number of threads; the output is the same for any [default: one for each core]
    #[arg(long, value_name = "N")]
    threads: Option<NonZeroUsize>,

    /// Known prime factors of a hard discriminant; --ell chooses the prime l
    #[arg(long, value_name = "P,Q", value_delimiter = ',', value_parser = known_prime)]
    primes: Vec<Natural>,
}

impl EngineOptions {
    pub(crate) fn options(&self) -> Options {
        warn_of_small_primes(&self.primes);
        let threads = self
            .threads
            .or_else(|| std::thread::available_parallelism().ok());
        let mut options = Options::default()
            .with_unconditional(self.unconditional)
            .with_seed(self.seed)
            .with_threads(threads.map_or(1, |threads| threads.get().min(MAX_THREADS)))
            .with_known_primes(self.primes.clone())
            .with_engine(match self.engine {
                EngineName::Fast => Engine::Fast,
                EngineName::Reference => Engine::Reference,
                EngineName::Both => Engine::Both,
            });
        options.precision = Arc::clone(&self.precision.strategy);
        options.timeout = self.timeout;
        options
    }
}

/// What a report holds, with the [`EngineOptions`].
#[derive(Args)]
pub(crate) struct ReportOptions {
    /// The prime l, or several: a list such as 2,3,5 or a range such as 2..20
    #[arg(long, short = 'l', value_name = "L", default_value = "2", value_parser = primes)]
    ell: Primes,

    /// Add the Galois group, for degree up to 5
    #[arg(long)]
    galois: bool,

    /// Add the narrow class group
    #[arg(long)]
    narrow: bool,

    /// Add the torsion group T_l, which is trivial exactly if the field is l-rational
    #[arg(long)]
    torsion: bool,

    /// Add divisors that generate each group of classes
    #[arg(long)]
    generators: bool,

    /// Report on layer N of the cyclotomic Z_l-extension, in place of the field
    #[arg(long, value_name = "N", default_value_t = 0, hide_default_value = true)]
    layer: u32,

    /// Add the logarithmic class groups of layers 0 to N, and whether they prove Greenberg's conjecture
    #[arg(long, value_name = "N")]
    tower: Option<u32>,

    /// Add the tame and wild kernels as groups, with what they assume; this is much slower
    #[arg(long)]
    groups: bool,

    /// As --groups, but prove both with no hypothesis; this can be far slower again
    #[arg(long)]
    prove: bool,

    /// Add the digits needed and used, the rounds, and the time of each stage
    #[arg(long)]
    stats: bool,

    #[command(flatten)]
    engine: EngineOptions,
}

impl ReportOptions {
    /// The primes l. There is at least one.
    pub(crate) fn ells(&self) -> &[u64] {
        &self.ell.list
    }

    /// The value of `--ell` as a record keeps it: a long list as it was typed, and a short one in
    /// full, as every release has it.
    pub(crate) fn ell_name(&self) -> String {
        match self.ells().len() {
            ..=LISTED_PRIMES => self
                .ells()
                .iter()
                .map(u64::to_string)
                .collect::<Vec<_>>()
                .join(","),
            _ => self.ell.typed.replace(' ', ""),
        }
    }

    /// The options, at the first of the primes.
    pub(crate) fn options(&self) -> Outcome<Options> {
        // This refuses an l that is no prime.
        Table::new(&Options::default(), self.ells(), Vec::new())?;
        if self.stats && self.engine.engine == EngineName::Reference {
            let message = "--stats measures the fast engine, so it needs --engine fast or both";
            return Err(Failure::Usage(message.into()));
        }
        let mut options = self.engine.options();
        options.tower = self.tower;
        Ok(options
            .with_ell(self.ells()[0])
            .with_galois(self.galois)
            .with_narrow(self.narrow)
            .with_torsion(self.torsion)
            .with_generators(self.generators)
            .with_layer(self.layer)
            .with_groups(self.groups)
            .with_prove(self.prove)
            .with_stats(self.stats))
    }

    /// The value of `--engine`.
    pub(crate) fn engine_name(&self) -> Option<String> {
        Some(
            self.engine
                .engine
                .to_possible_value()?
                .get_name()
                .to_owned(),
        )
    }

    /// The value of `--precision`.
    pub(crate) fn precision_name(&self) -> &str {
        &self.engine.precision.name
    }
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum EngineName {
    Fast,
    Reference,
    Both,
}

/// Whether an argument is meant as a flag, though a polynomial may start with a minus sign too.
pub(crate) fn looks_like_a_flag(text: &str) -> bool {
    text.strip_prefix("--")
        .is_some_and(|name| name.starts_with(char::is_alphabetic))
}

fn not_an_option(text: &str) -> Result<String, &'static str> {
    if looks_like_a_flag(text) {
        return Err("expected a value, and not an option");
    }
    Ok(text.to_owned())
}

/// A record lists up to this many primes one by one.
const LISTED_PRIMES: usize = 1000;

/// `--ell`, and the text that was typed.
#[derive(Clone)]
struct Primes {
    typed: String,
    list: Vec<u64>,
}

fn primes(text: &str) -> Result<Primes, String> {
    let (Ells(list), typed) = (text.parse()?, text.to_owned());
    Ok(Primes { typed, list })
}

/// `--precision`, and the name that was typed.
#[derive(Clone)]
struct Precision {
    name: String,
    strategy: Arc<dyn Strategy>,
}

fn precision(text: &str) -> Result<Precision, String> {
    Ok(Precision {
        name: text.to_owned(),
        strategy: parse_precision(text)?,
    })
}

/// Reads `--timeout`.
pub(crate) fn seconds(text: &str) -> Result<Duration, &'static str> {
    match text.parse::<f64>() {
        Ok(seconds) if seconds > 0.0 => {
            Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
        }
        _ => Err("expected a positive number of seconds, such as 30 or 0.5"),
    }
}

/// Factoring finds a prime below this at once, so nobody needs to give one.
const SMALL_PRIME: u32 = 1 << 16;

/// New users take `--primes 2,3,5` for a choice of l.
pub(crate) fn warn_of_small_primes(primes: &[Natural]) {
    if !primes.is_empty() && primes.iter().all(|prime| *prime < SMALL_PRIME) {
        let list: Vec<String> = primes.iter().map(Natural::to_string).collect();
        note(&format!(
            "warning: --primes only helps to factor a hard discriminant, and does not choose l; \
             for that, `field` and `table` take --ell {}",
            list.join(",")
        ));
    }
}

pub(crate) fn known_prime(text: &str) -> Result<Natural, String> {
    // A list in brackets comes here in pieces.
    let text = text.trim_matches(['[', ']', ' ']);
    let number = Natural::try_from(parse_integer(text)?).ok();
    number
        .filter(|number| *number > 1u32)
        .ok_or("a prime is at least 2".into())
}
