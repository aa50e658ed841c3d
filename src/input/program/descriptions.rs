//! The sentences in which Sage, Magma and Oscar print a field.

use super::abelian;
use super::evaluator::Evaluator;
use super::recipe::Recipe;
use crate::error::Error;
use crate::input::brackets::offset;
use crate::input::refusal::no_field;
use logclass_fast::named;
use std::sync::Arc;

/// How a description starts, in lower case.
const OPENINGS: [&str; 7] = [
    "number field",
    "quadratic field",
    "real quadratic field",
    "imaginary quadratic field",
    "cyclotomic field",
    "maximal real subfield of",
    "relative number field",
];

/// The words that end the polynomial.
const CLAUSES: [&str; 2] = ["over", "with"];

/// The spellings of the base field Q, in lower case.
const OVER_Q: [&str; 4] = ["the rational field", "rational field", "qq", "q"];

/// Whether a text starts as the description of a field does.
pub(crate) fn is_description(text: &str) -> bool {
    let text = text.trim_start_matches(['(', ' ', '\t']);
    OPENINGS.iter().any(|opening| {
        let mut words = text.split_whitespace();
        let is_next = |known| words.next().is_some_and(|w| w.eq_ignore_ascii_case(known));
        text.get(..4)
            .is_some_and(|start| start.eq_ignore_ascii_case(&opening[..4]))
            && opening.split(' ').all(is_next)
    })
}

impl Evaluator {
    /// The field, if the text is a description and no mere heading.
    pub(super) fn description(&mut self, text: &str) -> Option<Result<Arc<Recipe>, Error>> {
        if !is_description(text) {
            return None;
        }
        // Oscar prints the field together with its generator.
        let pair = text.strip_prefix('(').and_then(|pair| pair.split_once(','));
        let text = pair
            .map_or(text, |pair| pair.0)
            .trim_end_matches(['.', ',']);
        let words: Vec<&str> = text.split_whitespace().collect();
        let after = |first: &str, second: &str| {
            let is_pair = |pair: &[&str]| pair[0].eq_ignore_ascii_case(first) && pair[1] == second;
            Some(&words[words.windows(2).position(is_pair)? + 2..])
        };
        let is_real = words[0].eq_ignore_ascii_case("maximal");
        let cause = match (
            after("defining", "polynomial").or(after("defined", "by")),
            after("field", "of"),
        ) {
            (Some(_), _) if !words.split(|word| *word == "over").skip(1).all(is_q) => {
                "the field is described over a base other than Q; give its absolute polynomial"
            }
            (Some(_), _) if is_real => {
                "a real subfield is read only for a cyclotomic field, by its order"
            }
            (Some(rest), _) => return Some(self.described_polynomial(text, rest)),
            (_, Some(["order", rest @ ..])) => return Some(self.described_order(is_real, rest)),
            _ if matches!(after("of", "degree")?, [_, "over", ..]) => {
                "the polynomial is needed: this description gives only the degree"
            }
            _ => return None,
        };
        Some(Err(no_field(cause)))
    }

    /// The polynomial with which these words of the text start.
    fn described_polynomial(&mut self, text: &str, words: &[&str]) -> Result<Arc<Recipe>, Error> {
        let length = words.iter().position(|word| CLAUSES.contains(word));
        let rest = &words[length.unwrap_or(words.len())..];
        if rest.contains(&"defining") || rest.contains(&"defined") {
            return Err(no_field("the text describes several fields; give one"));
        }
        // Sage adds the generator's value: "with a = 6.78*I".
        if rest.first() == Some(&"with") && rest.get(2) != Some(&"=") {
            return Err(self.fault(rest[0], "expected the end of the description"));
        }
        // The variable is the printed one, whatever the program has bound to that name.
        let start = |words: &[&str]| words.first().map_or(text.len(), |word| offset(text, word));
        let (names, text) = (
            std::mem::take(&mut self.names),
            &text[start(words)..start(rest)],
        );
        let value = self.value(text);
        self.names = names;
        Ok(self.field(&value?, self.at(text))?.recipe)
    }

    /// "7", or "7 and degree 6".
    fn described_order(&mut self, is_real: bool, words: &[&str]) -> Result<Arc<Recipe>, Error> {
        let ([order] | [order, "and", "degree", _]) = words else {
            let cause = "expected the order of the cyclotomic field, and at most its degree";
            return Err(no_field(cause));
        };
        let order = self.order(order)?;
        if let Some(degree) = words.get(3).map(|word| self.order(word)).transpose()?
            && named::cyclotomic_polynomial(order).is_ok_and(|f| f.len() as u64 - 1 != degree)
        {
            let cause =
                format!("the cyclotomic field of order {order} does not have degree {degree}");
            return Err(no_field(cause));
        }
        Ok(abelian::cyclotomic(order, is_real).into())
    }
}

/// Whether the words after "over" name Q.
fn is_q(clause: &[&str]) -> bool {
    let base = clause
        .split(|word| *word == "with")
        .next()
        .unwrap_or(clause);
    OVER_Q.contains(&base.join(" ").to_ascii_lowercase().as_str())
}
