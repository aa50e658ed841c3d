//! The grammar of a field's name, by recursive descent.
//!
//! ```text
//! name    = field {"*" field}
//! field   = "Q" (power | {"(" sum {"," sum} ")"}) [["^"] "+"]
//! sum     = product {("+" | "-") product}
//! product = signed {("*" | "/") signed | power}
//! signed  = "-" signed | power
//! power   = atom ["^" signed]
//! atom    = number | "i" | "omega" | "(" sum ")" | "zeta" atom | radical ["[" number "]"] ["-"] atom
//!         | "root" "(" sum "," number ")" | "\frac" atom atom | ("cos" | "sin" | "exp") angle
//! ```

mod atoms;
mod doubts;
pub(crate) mod label;
mod notation;

use crate::error::Error;
use crate::input::limits;
use crate::input::refusal::{explained, no_field, syntax};
use logclass_fast::named::{Generator, Number};
use notation::{Token, tokens};

/// The generators of the field, if the text starts as a name does.
pub(super) fn parse(text: &str) -> Option<Result<Vec<Generator>, Error>> {
    use Token::{End, I, Omega, Radical, Rationals, Root, Symbol, Zeta};
    let start = text.chars().take(24).map(crate::input::expression::plain);
    if !start.into_iter().any(|c| matches!(c, 'Q' | 'q' | 'ℚ')) {
        return None;
    }
    let (tokens, fault) = tokens(text);
    match (&tokens[0].1, &tokens.get(1)?.1) {
        (Rationals, Symbol('(' | '[') | Radical(_) | Root | Zeta) => {}
        (Rationals, I | Omega | End) if fault.is_none() => {}
        _ => return None,
    }
    let mut parser = Parser {
        tokens,
        next: 0,
        depth: 0,
        angle: None,
        text: text.chars().collect(),
        doubt: None,
    };
    Some(fault.map_or_else(|| parser.name(), Err))
}

struct Parser {
    tokens: Vec<(usize, Token)>,
    next: usize,
    depth: usize,
    /// Inside an angle, how often pi and i have stood there as factors. Each counts as 1.
    angle: Option<(u32, u32)>,
    text: Vec<char>,
    /// Why the current generator is refused, should it turn out rational.
    doubt: Option<Error>,
}

impl Parser {
    fn ahead(&self, steps: usize) -> &Token {
        self.tokens
            .get(self.next + steps)
            .map_or(&Token::End, |(_, token)| token)
    }

    fn accept(&mut self, symbol: char) -> bool {
        let found = *self.ahead(0) == Token::Symbol(symbol);
        self.next += usize::from(found);
        found
    }

    fn expect(&mut self, symbol: char) -> Result<(), Error> {
        match self.accept(symbol) {
            true => Ok(()),
            false => Err(self.fault(&format!("expected \"{symbol}\""))),
        }
    }

    fn fault(&self, cause: &str) -> Error {
        syntax(self.tokens[self.next.min(self.tokens.len() - 1)].0, cause)
    }

    fn nested(&mut self, rule: fn(&mut Self) -> Result<Number, Error>) -> Result<Number, Error> {
        if self.depth == limits::MAX_NESTING {
            return Err(limits::NESTING);
        }
        self.depth += 1;
        let number = rule(self);
        self.depth -= 1;
        number
    }

    /// A part of an angle in which pi and i may not stand.
    fn outside_angle(
        &mut self,
        rule: fn(&mut Self) -> Result<Number, Error>,
    ) -> Result<Number, Error> {
        let angle = self.angle.take();
        let number = self.nested(rule);
        self.angle = angle;
        number
    }

    fn name(&mut self) -> Result<Vec<Generator>, Error> {
        let mut generators = Vec::new();
        while *self.ahead(0) == Token::Rationals {
            self.next += 1;
            generators.extend(self.field()?);
            if !(*self.ahead(1) == Token::Rationals && self.accept('*')) {
                break;
            }
        }
        match self.ahead(0) {
            Token::End => Ok(generators),
            _ => Err(self.fault("expected the end of the name")),
        }
    }

    fn field(&mut self) -> Result<Vec<Generator>, Error> {
        let mut generators = Vec::new();
        if matches!(
            self.ahead(0),
            Token::Radical(_) | Token::Root | Token::Zeta | Token::I | Token::Omega
        ) {
            generators.push(Generator::Number(self.atom()?));
        } else {
            while let Some(closing) = self.opening() {
                generators.push(self.generator()?);
                while self.accept(',') {
                    generators.push(self.generator()?);
                }
                self.expect(closing)?;
            }
        }
        if !self.plus() {
            return Ok(generators);
        }
        match generators.as_slice() {
            [Generator::Number(Number::RootOfUnity(order))] => {
                Ok(vec![Generator::RealCyclotomic(*order)])
            }
            _ => Err(no_field(
                "\"+\" names the real subfield only of a cyclotomic field, as in Q(zeta_7)+",
            )),
        }
    }

    /// Reads an opening bracket, and gives the one that closes it.
    fn opening(&mut self) -> Option<char> {
        [('(', ')'), ('[', ']')]
            .into_iter()
            .find(|&(opening, _)| self.accept(opening))
            .map(|pair| pair.1)
    }

    /// Reads the mark of a real subfield: `+`, `^+` or `^{+}`, with no term after it.
    fn plus(&mut self) -> bool {
        let Some(length) = self.plus_length(0) else {
            return false;
        };
        self.next += length;
        true
    }

    fn plus_length(&self, start: usize) -> Option<usize> {
        let is_next = |mark: &&str| {
            mark.chars()
                .zip(start..)
                .all(|(c, step)| *self.ahead(step) == Token::Symbol(c))
                && matches!(
                    self.ahead(start + mark.len()),
                    Token::End | Token::Symbol(')' | ']' | ',' | '*')
                )
        };
        ["+", "^+", "^(+)"].into_iter().find(is_next).map(str::len)
    }

    fn generator(&mut self) -> Result<Generator, Error> {
        if let (Token::Number(_), Token::Radical(2)) = (self.ahead(0), self.ahead(1)) {
            let cause =
                "a number before the root may be a factor or its index; write 3*sqrt(2) or 2^(1/3)";
            return Err(no_field(cause));
        }
        let start = self.next;
        let number = self.sum()?;
        if let Some(doubt) = self.doubt.take().filter(|_| number.is_evidently_rational()) {
            return Err(doubt);
        }
        let is_literal =
            |(_, token): &(usize, Token)| matches!(token, Token::Number(_) | Token::Symbol('-'));
        match number {
            Number::RootOfUnity(order) if self.plus() => Ok(Generator::RealCyclotomic(order)),
            Number::Rational(value) if self.tokens[start..self.next].iter().all(is_literal) => {
                let value = crate::output::shortened(&value.to_string(), 40);
                Err(no_field(format!(
                    "{value} is rational; for a quadratic field write Q(sqrt({value}))"
                )))
            }
            _ => Ok(Generator::Number(number)),
        }
    }

    fn sum(&mut self) -> Result<Number, Error> {
        let mut terms = vec![self.product()?];
        while self.angle.is_none() && self.plus_length(0).is_none() {
            if self.accept('+') {
                terms.push(self.product()?);
            } else if self.accept('-') {
                terms.push(self.product()?.negated().map_err(explained)?);
            } else {
                break;
            }
        }
        Number::sum(terms).map_err(explained)
    }

    fn product(&mut self) -> Result<Number, Error> {
        let mut factors = vec![self.signed()?];
        loop {
            let factor = match self.ahead(0) {
                Token::Symbol('*') => {
                    self.next += 1;
                    self.signed()?
                }
                Token::Symbol('/') => {
                    self.next += 1;
                    self.outside_angle(Self::signed)?
                        .inverse()
                        .map_err(explained)?
                }
                Token::Symbol('(') => self.power()?,
                Token::Symbol(_) | Token::Number(_) | Token::Rationals | Token::End => {
                    return Number::product(factors).map_err(explained);
                }
                _ => self.power()?,
            };
            factors.push(factor);
        }
    }

    fn signed(&mut self) -> Result<Number, Error> {
        match self.accept('-') {
            true => self.nested(Self::signed)?.negated().map_err(explained),
            false => self.power(),
        }
    }

    fn power(&mut self) -> Result<Number, Error> {
        let (angle, start) = (self.angle, self.next);
        let base = self.nested(Self::atom)?;
        if self.angle != angle || self.plus_length(0).is_some() || !self.accept('^') {
            return Ok(base);
        }
        match self.outside_angle(Self::signed)? {
            Number::Rational(exponent) => {
                self.check_power(&base, &exponent, start)?;
                base.power(&exponent).map_err(explained)
            }
            _ => Err(self.fault("an exponent must be rational")),
        }
    }
}
