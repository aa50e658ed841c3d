//! `logclass verify`, and the writing of the file that it reads.

use super::explain::TextOrJson;
use crate::cli::arguments::{known_prime, seconds, warn_of_small_primes};
use crate::cli::console::{note, print};
use crate::cli::failure::{Failure, Outcome};
use crate::cli::progress::showing_progress;
use crate::cli::text::{printable, shortened};
use crate::{Certificate, CertificateError, Options, Polynomial, Report};
use clap::Args;
use malachite::Natural;
use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::time::Duration;

/// The most unchecked keys that a message names, and the most characters of each.
const MAX_NAMED: usize = 10;
const MAX_KEY_LENGTH: usize = 40;

const EXAMPLES: &str = "\
Examples:
  logclass field \"x^2 + 289466060198164710898\" --certificate field.json
  logclass verify field.json

Exit status:
  0  every claim holds; the message names what is no claim, such as stats
  1  the file is damaged, or the check could not be finished
  3  a claim is false, or the elements are too few to prove it";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Arguments {
    /// A file from `logclass field --certificate`, or - for standard input
    certificate: PathBuf,

    /// The form of the output; json prints the report that the reference found
    #[arg(long, value_enum, default_value = "text")]
    format: TextOrJson,

    /// Never assume GRH, even if the claims do
    #[arg(long)]
    unconditional: bool,

    /// The time limit
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    timeout: Option<Duration>,

    /// Known prime factors of a hard discriminant
    #[arg(long, value_name = "P,Q", value_delimiter = ',', value_parser = known_prime)]
    primes: Vec<Natural>,
}

pub(super) fn run(arguments: Arguments) -> Outcome {
    warn_of_small_primes(&arguments.primes);
    let path = &arguments.certificate;
    let bytes = read(path).map_err(|error| Failure::file("read", path, &error))?;
    let mut options = Options::default()
        .with_unconditional(arguments.unconditional)
        .with_known_primes(arguments.primes);
    options.timeout = arguments.timeout;
    let verified = showing_progress(&mut options, |options| {
        let certificate = Certificate::from_json(&bytes)?;
        let unchecked: Vec<String> = certificate
            .unchecked()
            .into_iter()
            .take(MAX_NAMED)
            .map(|key| format!("\"{}\"", printable(&shortened(key, MAX_KEY_LENGTH))))
            .collect();
        let more = if certificate.unchecked().len() > MAX_NAMED {
            " and others"
        } else {
            ""
        };
        Ok((certificate.verify(options)?, unchecked.join(", ") + more))
    });
    let (report, unchecked) = verified.map_err(|error| {
        let message = format!("{}: {error}", path.display());
        match error {
            CertificateError::FalseClaim { .. } | CertificateError::TooFewElements(_) => {
                Failure::Disagreement(message)
            }
            _ => Failure::Refused(message),
        }
    })?;
    let verdict = if unchecked.is_empty() {
        "Verified: the reference confirms every claim.".to_owned()
    } else {
        note(&format!(
            "{}: not checked: what stands under {unchecked}",
            path.display()
        ));
        format!(
            "Verified: the reference confirms the report below. Not checked: what stands under {unchecked}."
        )
    };
    print(&match arguments.format {
        TextOrJson::Text => format!("{verdict}\n\n{report}\n"),
        TextOrJson::Json => report.to_json() + "\n",
    })
}

/// Reads one byte past the limit at most, which is enough for the refusal.
fn read(path: &Path) -> io::Result<Vec<u8>> {
    let source: Box<dyn Read> = match path.to_str() {
        Some("-") => Box::new(io::stdin()),
        _ => Box::new(File::open(path)?),
    };
    let mut bytes = Vec::new();
    source
        .take(Certificate::MAX_BYTES as u64 + 1)
        .read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// For `field --certificate`: computes the report, and writes its certificate to the file.
pub(super) fn certify(polynomial: &Polynomial, options: &Options, path: &Path) -> Outcome<Report> {
    let (report, certificate) = Certificate::compute(polynomial, options)?;
    let text = certificate.to_json();
    if let Err(CertificateError::Damaged(cause)) = Certificate::from_json(text.as_bytes()) {
        let message =
            format!("the certificate was not written, for it could not be read back: {cause}");
        return Err(Failure::Refused(message));
    }
    std::fs::write(path, text).map_err(|error| Failure::file("write", path, &error))?;
    Ok(report)
}
