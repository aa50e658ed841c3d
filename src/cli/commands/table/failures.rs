//! The fields of a table that failed, and the status that follows from them.

use crate::cli::failure::{Failure, Outcome, is_fault};
use crate::cli::formats::style::UNKNOWN_KIND;
use crate::cli::text::{printable, shortened};

/// Kinds of error, as `Error::kind` names them.
const DISAGREEMENT: &str = "disagreement";
const TIMEOUT: &str = "timeout";
const UNFACTORED: &str = "unfactored";

/// The most characters of a row's message that the closing message repeats.
const MESSAGE_CHARACTERS: usize = 300;

/// Whether an error of this kind may go away under another `--timeout` or `--primes`.
pub(super) fn depends_on_effort(kind: &str) -> bool {
    [TIMEOUT, UNFACTORED, UNKNOWN_KIND].contains(&kind)
}

/// The kind of a failed row that has none, as far as it matters. Such rows have the messages of the
/// first release, which are fixed whatever today's errors say.
pub(super) fn first_release_kind(message: &str) -> &'static str {
    let starts = [
        ("the engines differ", DISAGREEMENT),
        ("timed out", TIMEOUT),
        ("could not factor", UNFACTORED),
    ];
    starts
        .into_iter()
        .find(|(start, _)| message.contains(start))
        .map_or("", |(_, kind)| kind)
}

/// Whether a failed row of any release, in any format, is that of this line.
pub(super) fn names_line(row: &str, line: u64) -> bool {
    [
        format!("line {line}:"),
        format!("line {line} ("),
        format!("\"line\":{line},"),
        format!(",,{line},"),
    ]
    .iter()
    .any(|place| row.contains(place))
}

#[derive(Default)]
pub(super) struct Failures {
    fields: u64,
    /// The fields that show a fault in logclass.
    faults: u64,
    /// The line of the earliest, and its message if this process computed it.
    first: Option<(u64, Option<String>)>,
}

impl Failures {
    /// Counts the field of a line, whose failed rows have these kinds.
    pub(super) fn count(&mut self, line: u64, kinds: &[&str], message: Option<&str>) {
        self.fields += 1;
        self.faults += u64::from(kinds.iter().any(|kind| is_fault(kind)));
        if self.first.as_ref().is_none_or(|(first, _)| line < *first) {
            let message = message.map(|message| printable(&shortened(message, MESSAGE_CHARACTERS)));
            self.first = Some((line, message));
        }
    }

    /// How a run of this many fields ends.
    pub(super) fn conclude(&self, fields: u64) -> Outcome {
        let Some((line, message)) = &self.first else {
            return Ok(());
        };
        let cause = message
            .as_ref()
            .map(|message| format!(": {message}"))
            .unwrap_or_default();
        let message = format!(
            "{} of {fields} fields failed, the first at line {line}{cause}",
            self.fields
        );
        Err(match self.faults {
            0 => Failure::Refused(message),
            count => Failure::Disagreement(format!(
                "{message}; on {count} the engines differ or a check failed"
            )),
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Error;

    #[test]
    fn a_disagreement_outranks_other_failures() {
        let mut failures = Failures::default();
        failures.count(2, &[Error::Constant.kind()], None);
        assert!(matches!(failures.conclude(9), Err(Failure::Refused(_))));

        failures.count(5, &[TIMEOUT, "disagreement"], None);
        assert!(matches!(
            failures.conclude(9),
            Err(Failure::Disagreement(_))
        ));
    }

    #[test]
    fn time_and_factors_are_the_effort() {
        assert!(depends_on_effort("unfactored") && depends_on_effort("timeout"));
        assert!(!depends_on_effort(Error::Constant.kind()));
    }
}
