//! Why there is no report.

use crate::polynomial::Polynomial;
use malachite::{Integer, Natural};

/// A refused input, or a result that could not be proved. The message names the cause.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The text is not a polynomial, or is a statement that cannot be read.
    #[error(
        "{} at position {position}: {cause}",
        if *.is_statement { "cannot read the statement" } else { "malformed polynomial" }
    )]
    #[non_exhaustive]
    Syntax {
        /// Where reading failed, in characters from 1.
        position: usize,
        /// What was wrong there.
        cause: String,
        /// The fault is in a statement of a program, and not in a formula.
        is_statement: bool,
    },
    /// The input is past one of the [`limits`](crate::limits).
    #[error("{what} is past the limit of {}", format!("{limit} {unit}").trim_end())]
    #[non_exhaustive]
    Limit {
        /// The quantity that is too large.
        what: &'static str,
        /// The most that is accepted.
        limit: u64,
        /// The limit's unit; empty for the degree.
        unit: &'static str,
    },
    /// A name, a label or a description does not determine one field over Q.
    #[error("{cause}")]
    #[non_exhaustive]
    NoField {
        /// Why not.
        cause: String,
    },
    /// The polynomial is constant.
    #[error("a constant polynomial defines no number field")]
    Constant,
    /// The polynomial is reducible over Q.
    #[error("the polynomial is reducible: it has the factor {factor}")]
    #[non_exhaustive]
    Reducible {
        /// A proper factor.
        factor: Polynomial,
    },
    /// The number is not the discriminant of a quadratic field.
    #[error("{number} is not a fundamental discriminant: {cause}")]
    #[non_exhaustive]
    NotFundamental {
        /// The number that was given.
        number: Integer,
        /// The condition that it fails.
        cause: String,
    },
    /// The parameter l is not a prime.
    #[error("l = {ell} is not a prime: {cause}")]
    #[non_exhaustive]
    CompositeEll {
        /// The number that was given.
        ell: u64,
        /// A factor, or that the number is below 2.
        cause: String,
    },
    /// An element whose valuations were asked for is zero.
    #[error("the element is zero in this field")]
    ZeroElement,
    /// An integer, usually the discriminant, has a part that could not be split or proved prime.
    #[error("could not factor {number}; give its known prime factors with --primes")]
    #[non_exhaustive]
    Unfactored {
        /// That part.
        number: Natural,
    },
    /// The time limit passed.
    #[error("timed out in the stage: {stage}")]
    #[non_exhaustive]
    Timeout {
        /// The stage that was running.
        stage: &'static str,
    },
    /// The caller set [`Options::cancel`](crate::Options::cancel).
    #[error("cancelled")]
    Cancelled,
    /// The precision strategy stopped before the groups were proved.
    #[error("the precision is too low: {digits} l-adic digits are too few to prove the groups")]
    #[non_exhaustive]
    InsufficientPrecision {
        /// The last precision tried.
        digits: u32,
    },
    /// The field is beyond an engine's reach, or a step could not be proved.
    #[error("{0}")]
    Unproved(String),
    /// The two engines differ. This is a fault in logclass.
    #[error(
        "the engines differ at the stage \"{stage}\": {key} is {fast} by the fast engine \
         and {reference} by the reference"
    )]
    #[non_exhaustive]
    Disagreement {
        /// The first stage whose results differ.
        stage: &'static str,
        /// The first key of the report that differs.
        key: &'static str,
        /// The fast engine's value.
        fast: String,
        /// The reference's value.
        reference: String,
    },
    /// An engine panicked, or failed a check of its own work. This is a fault in logclass.
    #[error("internal error, a fault in logclass: {0}")]
    Internal(String),
}

impl Error {
    /// Whether nothing may be reported beside this: it shows a fault in logclass, or a cancellation.
    pub(crate) fn ends_everything(&self) -> bool {
        matches!(
            self,
            Self::Disagreement { .. } | Self::Internal(_) | Self::Cancelled
        )
    }

    /// A name for the variant that no release changes, such as `reducible` or `timeout`.
    /// A failed row of a table has it as `error_kind`.
    pub fn kind(&self) -> &'static str {
        match self {
            Self::Syntax { .. } => "syntax",
            Self::Limit { .. } => "limit",
            Self::NoField { .. } => "no_field",
            Self::Constant => "constant",
            Self::Reducible { .. } => "reducible",
            Self::NotFundamental { .. } => "not_fundamental",
            Self::CompositeEll { .. } => "composite_ell",
            Self::ZeroElement => "zero_element",
            Self::Unfactored { .. } => "unfactored",
            Self::Timeout { .. } => "timeout",
            Self::Cancelled => "cancelled",
            Self::InsufficientPrecision { .. } => "insufficient_precision",
            Self::Unproved(_) => "unproved",
            Self::Disagreement { .. } => "disagreement",
            Self::Internal(_) => "internal",
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Error;

    /// The command decides on its status, and on resuming a table, by these names.
    #[test]
    fn the_kinds_have_their_documented_names() {
        let disagreement = Error::Disagreement {
            stage: "groups",
            key: "log_class_group",
            fast: "[2]".into(),
            reference: "[4]".into(),
        };
        let number = 15u32.into();
        assert_eq!(disagreement.kind(), "disagreement");
        assert_eq!(Error::Unfactored { number }.kind(), "unfactored");
        assert_eq!(Error::Timeout { stage: "primes" }.kind(), "timeout");
    }
}
