//! The groups of arguments that subcommands share, each for `#[command(flatten)]`.

use crate::cli::console::note;
use crate::cli::ells::Ells;
use crate::cli::failure::{Failure, Outcome};
use crate::engines::{Computation, Engine, Options, check_ell};
use crate::error::Error;
use crate::input::{discriminant, expression};
use crate::polynomial::Polynomial;
use clap::{Args, ValueEnum};
use logclass_fast::precision::{Doubling, Fixed, Incremental, MAX_DIGITS, Strategy};
use malachite::Natural;
use std::num::NonZeroUsize;
use std::sync::Arc;
use std::time::{Duration, Instant};

/// More threads than this cannot help on any machine that we know of.
const MAX_THREADS: usize = 1024;

/// `POLYNOMIAL | --disc D`.
#[derive(Args)]
#[group(required = true, multiple = false)]
pub(crate) struct FieldChoice {
    /// A polynomial in one variable, such as "x^3 - 10x + 1"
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
        let number = expression::parse_integer(text).map_err(Failure::Refused)?;
        let start = Instant::now();
        let primes = discriminant::check_fundamental(&number, &Computation::start(options))?;
        options
            .known_primes
            .extend(primes.into_iter().filter(|prime| *prime > u32::MAX));
        options.timeout = options
            .timeout
            .map(|limit| limit.saturating_sub(start.elapsed()));
        Ok(discriminant::polynomial(&number))
    }
}

/// Whoever types a number for the polynomial most likely means a discriminant.
fn read_polynomial(text: &str) -> Outcome<Polynomial> {
    let polynomial: Polynomial = text.parse()?;
    match (polynomial.degree() == 0).then(|| expression::parse_integer(text)) {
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
        Options {
            engine: match self.engine {
                EngineName::Fast => Engine::Fast,
                EngineName::Reference => Engine::Reference,
                EngineName::Both => Engine::Both,
            },
            unconditional: self.unconditional,
            precision: Arc::clone(&self.precision.strategy),
            seed: self.seed,
            threads: threads.map_or(1, |threads| threads.get().min(MAX_THREADS)),
            timeout: self.timeout,
            known_primes: self.primes.clone(),
            ..Options::default()
        }
    }
}

/// What a report holds, with the [`EngineOptions`].
#[derive(Args)]
pub(crate) struct ReportOptions {
    /// The prime l, or several: a list such as 2,3,5 or a range such as 2..20
    #[arg(long, value_name = "L", default_value = "2")]
    ell: Ells,

    /// Add the Galois group, for degree up to 5
    #[arg(long)]
    galois: bool,

    /// Add the tame and wild kernels as groups, with what they assume; this is much slower
    #[arg(long)]
    groups: bool,

    /// Add the digits needed and used, the rounds, and the time of each stage
    #[arg(long)]
    stats: bool,

    #[command(flatten)]
    engine: EngineOptions,
}

impl ReportOptions {
    /// The primes l. There is at least one.
    pub(crate) fn ells(&self) -> &[u64] {
        &self.ell.0
    }

    /// The options, at the first of the primes.
    pub(crate) fn options(&self) -> Outcome<Options> {
        self.ells().iter().try_for_each(|&ell| check_ell(ell))?;
        if self.stats && self.engine.engine == EngineName::Reference {
            let message = "--stats measures the fast engine, so it needs --engine fast or both";
            return Err(Failure::Usage(message.into()));
        }
        Ok(Options {
            ell: self.ells()[0],
            galois: self.galois,
            groups: self.groups,
            stats: self.stats,
            ..self.engine.options()
        })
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

/// The strategy that a value of `--precision` names.
pub fn parse_precision(text: &str) -> Result<Arc<dyn Strategy>, String> {
    match (text, text.strip_prefix("fixed:").map(str::parse)) {
        ("incremental", _) => Ok(Arc::new(Incremental)),
        ("doubling", _) => Ok(Arc::new(Doubling)),
        (_, Some(Ok(digits @ 1..=MAX_DIGITS))) => Ok(Arc::new(Fixed(digits))),
        _ => Err(format!(
            "expected incremental, doubling, or fixed:N with N from 1 to {MAX_DIGITS}"
        )),
    }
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
    let number = Natural::try_from(expression::parse_integer(text)?).ok();
    number
        .filter(|number| *number > 1u32)
        .ok_or("a prime is at least 2".into())
}
