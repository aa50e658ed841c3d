//! Names in which brackets seem to be missing, so that a generator turns out rational.

use super::Parser;
use super::notation::Token;
use crate::error::Error;
use crate::input::refusal::no_field;
use crate::output::shortened;
use logclass_fast::named::Number;
use malachite::Rational;
use malachite::base::num::arithmetic::traits::CheckedRoot;
use malachite::base::num::factorization::traits::IsPrime;

/// A message quotes no more of a name.
const QUOTED_CHARACTERS: usize = 60;

impl Parser {
    /// The text of the tokens from one to before another.
    fn quote(&self, start: usize, end: usize) -> String {
        let index = |token: usize| self.tokens[token.min(self.tokens.len() - 1)].0 - 1;
        let end = index(end).min(index(start) + QUOTED_CHARACTERS + 1);
        let text: String = self.text[index(start)..end].iter().collect();
        shortened(text.trim(), QUOTED_CHARACTERS)
    }

    /// The number after a stroke, if that comes next.
    fn denominator(&self) -> Option<String> {
        let is_next = *self.ahead(0) == Token::Symbol('/') && self.is_number(1);
        is_next.then(|| self.quote(self.next + 1, self.next + 2))
    }

    pub(super) fn is_number(&self, steps: usize) -> bool {
        matches!(self.ahead(steps), Token::Number(_))
    }

    /// Nobody writes a first power, a power of zeta_2 or a root of 1, whatever stands around it. Any
    /// other doubt counts only if the generator turns out rational.
    fn raise(&mut self, doubt: Error, is_certain: bool) -> Result<(), Error> {
        if is_certain {
            return Err(doubt);
        }
        self.doubt = Some(doubt);
        Ok(())
    }

    /// `2^1/3`, and `zeta_2^4` with a prime. The power has been read, from this token on.
    pub(super) fn check_power(
        &mut self,
        base: &Number,
        exponent: &Rational,
        start: usize,
    ) -> Result<(), Error> {
        let power = self.quote(start, self.next);
        let is_bare = matches!(self.tokens[self.next - 1].1, Token::Number(_));
        let is_whole = *exponent > 1 && *exponent.denominator_ref() == 1u32;
        let is_zeta = self.tokens[start].1 == Token::Zeta;
        match (base, self.denominator()) {
            (_, Some(below)) if is_bare => {
                let (base, _) = power.rsplit_once(['^', '*']).unwrap_or(("a", ""));
                let meant = format!("{}^({exponent}/{below})", base.trim_end_matches('*'));
                let (text, read) = (format!("{power}/{below}"), format!("({power})/{below}"));
                let is_first = *exponent.numerator_ref() == 1u32;
                self.raise(two_readings(&text, &read, &meant), is_first)
            }
            (Number::RootOfUnity(order), _) if is_zeta && is_whole && order.is_prime() => {
                let read = format!("(zeta_{order})^{exponent}");
                let meant = format!("zeta_({order}^{exponent})");
                self.raise(two_readings(&power, &read, &meant), *order == 2)
            }
            _ => Ok(()),
        }
    }

    /// `sqrt4/3` and `sqrt1+i`. The radicand has been read, and has no brackets.
    pub(super) fn check_root(&mut self, index: u64, radicand: &Number) -> Result<(), Error> {
        let (Number::Rational(number), Token::Symbol(sign @ ('/' | '+' | '-'))) =
            (radicand, self.ahead(0))
        else {
            return Ok(());
        };
        if index < 2 || number.checked_root(index).is_none() || !(*number == 1 || self.is_number(1))
        {
            return Ok(());
        }
        let written = self.quote(self.next - 1, self.next);
        let read = format!("({written})^(1/{index}) {sign} ...");
        let meant = format!("({written} {sign} ...)^(1/{index})");
        self.raise(two_readings("the root", &read, &meant), *number == 1)
    }

    /// `exp(2*pi*i)/7`. The angle has been read, from this token on.
    pub(super) fn check_angle(&self, half_turns: &Rational, start: usize) -> Result<(), Error> {
        let is_whole = *half_turns.denominator_ref() == 1u32;
        let Some(below) = self.denominator().filter(|_| is_whole) else {
            return Ok(());
        };
        let value = format!("the value at {}", self.quote(start, self.next));
        let read = format!("{value}, divided by {below}");
        Err(two_readings(
            "the function",
            &read,
            &format!("{value}/{below}"),
        ))
    }
}

fn two_readings(text: &str, read: &str, meant: &str) -> Error {
    no_field(format!(
        "{text} has two readings: as it is written it is {read}, which adds nothing to the field, and it may mean {meant}; write the brackets"
    ))
}
