//! Numbers with their type spelled out, as Sage and Oscar have them: `ZZ(2)^70` and `QQ(1, 2)`.

use super::{Parser, constant};
use crate::error::Error;
use crate::input::expression::arithmetic::Terms;
use crate::input::expression::syntax;

const INTEGERS: [&str; 6] = ["ZZ", "Integer", "BigInt", "big", "ZZRingElem", "fmpz"];
const RATIONALS: [&str; 4] = ["QQ", "Rational", "QQFieldElem", "fmpq"];

pub(super) fn is_type(name: &str) -> bool {
    INTEGERS.contains(&name) || RATIONALS.contains(&name)
}

impl Parser<'_> {
    /// The argument in parentheses after the name of a type.
    pub(super) fn converted(&mut self, name: &str) -> Result<Terms, Error> {
        self.advance()?;
        let (position, is_integer) = (self.position, INTEGERS.contains(&name));
        let mut terms = self.nested(Self::sum)?;
        if !is_integer && self.accept(',')? {
            terms = self.quotient(terms, Self::sum)?;
        }
        match constant(terms.clone()) {
            None => Err(syntax(position, "expected a number")),
            Some(number) if is_integer && *number.denominator_ref() != 1u32 => {
                Err(syntax(position, "expected an integer"))
            }
            Some(_) if self.accept(')')? => Ok(terms),
            Some(_) => Err(self.expected("\")\"")),
        }
    }
}
