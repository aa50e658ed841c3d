//! The grammar of a polynomial, by recursive descent.
//!
//! ```text
//! text    = [name ["(" name ")"] "="] (list | sum ["=" "0"]) ["," | ";" | "."]
//! list    = "[" sum {"," sum} "]"
//! sum     = ["+"] product {("+" | "-") product}
//! product = signed {("*" | "/") signed | power}      (a bare power starts with no number)
//! signed  = "-" signed | power
//! power   = atom ["^" signed | superscript]
//! atom    = number | name | "(" sum ")" | "{" sum "}" | "\frac" atom atom
//!         | "polcyclo" "(" sum ["," sum] ")" | "Phi_" atom ["(" sum ")"]
//!         | "ZZ" "(" sum ")" | "QQ" "(" sum ["," sum] ")"
//! ```

mod conversions;
mod cyclotomic;

use super::arithmetic::{Arithmetic, Terms};
use super::syntax;
use super::tokens::{GREEK, Token, Tokens};
use crate::error::Error;
use crate::input::limits;
use crate::output::quoted;
use crate::polynomial::Polynomial;
use malachite::Rational;
use malachite::base::num::arithmetic::traits::{NegAssign, Reciprocal};
use malachite::base::num::basic::traits::{One, Zero};

pub(super) fn parse(text: &str, steps: u64) -> Result<Polynomial, Error> {
    let mut parser = Parser {
        tokens: after_definition(text).unwrap_or_else(|| Tokens::new(text)),
        token: Token::End,
        position: 0,
        variable: None,
        depth: 0,
        arithmetic: Arithmetic { steps_left: steps },
    };
    parser.advance()?;
    let terms = if parser.accept('[')? {
        parser.list()?
    } else {
        parser.equation()?
    };
    if matches!(parser.token, Token::Symbol(',' | ';' | '.')) {
        let stray = parser.expected("an operator or the end");
        if parser.advance().is_err() || parser.token != Token::End {
            return Err(stray);
        }
    }
    if parser.token != Token::End {
        return Err(parser.expected("an operator or the end"));
    }
    // Otherwise any word, and "x2 + 46" with its exponent lost, would quietly stand for Q.
    if let Some((position, name)) = parser.variable
        && terms.len() <= 2
        && !is_letter(&name)
    {
        return Err(not_a_variable(position, &name));
    }
    Polynomial::from_coefficients(terms)
}

/// The tokens after a leading `f =` or `f(x) =`, if the text has one.
fn after_definition(text: &str) -> Option<Tokens<'_>> {
    let mut tokens = Tokens::new(text);
    let mut next = || tokens.next().ok().map(|(_, token)| token);
    let Token::Name(name) = next()? else {
        return None;
    };
    let mut token = next()?;
    if token == Token::Symbol('(') {
        let (Token::Name(_), Token::Symbol(')')) = (next()?, next()?) else {
            return None;
        };
        token = next()?;
    }
    if token != Token::Symbol('=') {
        return None;
    }
    // In "x = x^2 + 1" and "x = 0" the left side is part of an equation, and names nothing.
    let (mut rest, mut is_polynomial) = (tokens.clone(), false);
    loop {
        match rest.next() {
            Ok((_, Token::Name(variable))) if variable == name => return None,
            Ok((_, Token::Name(_) | Token::Symbol('['))) => is_polynomial = true,
            Ok((_, Token::End)) => return is_polynomial.then_some(tokens),
            Ok(_) => {}
            Err(_) => return Some(tokens),
        }
    }
}

fn is_letter(name: &str) -> bool {
    name.chars().count() == 1 || GREEK.contains(&name)
}

fn not_a_variable(position: usize, name: &str) -> Error {
    let mut cause = format!("{} is not a variable", quoted(name));
    if let Some((letter, digits)) = name.split_at_checked(1)
        && digits.parse::<u8>().is_ok()
    {
        cause += &format!("; for a power write {letter}^{digits}");
    }
    syntax(position, cause)
}

struct Parser<'a> {
    tokens: Tokens<'a>,
    /// The next token, and its position.
    token: Token,
    position: usize,
    /// The variable, and where it first stood.
    variable: Option<(usize, String)>,
    depth: usize,
    arithmetic: Arithmetic,
}

impl Parser<'_> {
    fn advance(&mut self) -> Result<Token, Error> {
        let (position, token) = self.tokens.next()?;
        self.position = position;
        Ok(std::mem::replace(&mut self.token, token))
    }

    fn accept(&mut self, symbol: char) -> Result<bool, Error> {
        let found = self.token == Token::Symbol(symbol);
        if found {
            self.advance()?;
        }
        Ok(found)
    }

    fn expected(&self, what: &str) -> Error {
        let found = self.token.describe();
        syntax(self.position, format!("expected {what}, found {found}"))
    }

    fn nested(&mut self, rule: fn(&mut Self) -> Result<Terms, Error>) -> Result<Terms, Error> {
        if self.depth == limits::MAX_NESTING {
            return Err(limits::NESTING);
        }
        self.depth += 1;
        let terms = rule(self);
        self.depth -= 1;
        terms
    }

    fn list(&mut self) -> Result<Terms, Error> {
        let mut coefficients = Terms::new();
        loop {
            let position = self.position;
            let coefficient = constant(self.sum()?);
            coefficients
                .push(coefficient.ok_or(syntax(position, "a coefficient must be a number"))?);
            if coefficients.len() > limits::MAX_DEGREE + 1 {
                return Err(limits::DEGREE);
            }
            if self.accept(']')? {
                return Ok(coefficients);
            }
            if !self.accept(',')? {
                return Err(self.expected("\",\" or \"]\""));
            }
        }
    }

    fn equation(&mut self) -> Result<Terms, Error> {
        let terms = self.sum()?;
        if self.accept('=')? {
            if self.token != Token::Number(0u32.into()) {
                return Err(self.expected("0 after \"=\""));
            }
            self.advance()?;
        }
        Ok(terms)
    }

    fn sum(&mut self) -> Result<Terms, Error> {
        self.accept('+')?;
        let mut sum = self.product()?;
        loop {
            let term = if self.accept('+')? {
                self.product()?
            } else if self.accept('-')? {
                negated(self.product()?)
            } else {
                return Ok(sum);
            };
            sum = self.arithmetic.add(sum, term)?;
        }
    }

    fn product(&mut self) -> Result<Terms, Error> {
        let mut product = self.signed()?;
        loop {
            let factor = if self.accept('*')? {
                self.signed()?
            } else if self.accept('/')? {
                product = self.quotient(product, Self::signed)?;
                continue;
            } else if let Token::Name(_) | Token::Fraction | Token::Symbol('(' | '{') = self.token
                && !self.tokens.after_break
            {
                self.power()?
            } else {
                return Ok(product);
            };
            product = self.arithmetic.multiply(&product, &factor)?;
        }
    }

    /// Reads a divisor by this rule, and divides.
    fn quotient(
        &mut self,
        dividend: Terms,
        rule: fn(&mut Self) -> Result<Terms, Error>,
    ) -> Result<Terms, Error> {
        let position = self.position;
        let divisor = self.nested(rule)?;
        let cause = match divisor.is_empty() {
            true => "division by zero",
            false => "division by a polynomial that leaves a remainder",
        };
        self.arithmetic
            .divide(dividend, &divisor)?
            .ok_or_else(|| syntax(position, cause))
    }

    fn signed(&mut self) -> Result<Terms, Error> {
        if self.accept('-')? {
            self.nested(Self::signed).map(negated)
        } else {
            self.power()
        }
    }

    fn power(&mut self) -> Result<Terms, Error> {
        let base = self.atom()?;
        if let Token::Superscript(exponent) = &self.token {
            let power = self.arithmetic.power(&base, exponent)?;
            self.advance()?;
            return Ok(power);
        }
        if !self.accept('^')? {
            return Ok(base);
        }
        let position = self.position;
        let exponent = constant(self.nested(Self::signed)?)
            .filter(|exponent| *exponent.denominator_ref() == 1u32)
            .ok_or_else(|| syntax(position, "an exponent must be an integer"))?;
        if exponent < 0 && base.len() > 1 {
            return Err(syntax(position, "a negative power of the variable"));
        }
        let base = if exponent < 0 {
            inverse(base, position)?
        } else {
            base
        };
        self.arithmetic.power(&base, exponent.numerator_ref())
    }

    fn atom(&mut self) -> Result<Terms, Error> {
        let position = self.position;
        if !matches!(
            self.token,
            Token::Number(_) | Token::Name(_) | Token::Fraction | Token::Symbol('(' | '{')
        ) {
            return Err(self.expected("a number, the variable or \"(\""));
        }
        self.arithmetic.spend(256)?;
        match self.advance()? {
            Token::Number(number) if number == 0u32 => Ok(Terms::new()),
            Token::Number(number) => Ok(vec![number.into()]),
            Token::Name(name) if name == "Phi_" => self.nested(Self::indexed_cyclotomic),
            Token::Name(name) if cyclotomic::is_function(&name) => {
                self.nested(Self::called_cyclotomic)
            }
            Token::Name(name)
                if self.token == Token::Symbol('(') && conversions::is_type(&name) =>
            {
                self.converted(&name)
            }
            Token::Name(name) => self.variable(position, name),
            Token::Fraction => {
                let numerator = self.nested(Self::atom)?;
                self.quotient(numerator, Self::atom)
            }
            opening => {
                let closing = if opening == Token::Symbol('(') {
                    ')'
                } else {
                    '}'
                };
                let inside = self.nested(Self::sum)?;
                if !self.accept(closing)? {
                    let what = format!("\"{closing}\" to match position {position}");
                    return Err(self.expected(&what));
                }
                Ok(inside)
            }
        }
    }

    fn variable(&mut self, position: usize, name: String) -> Result<Terms, Error> {
        match &self.variable {
            // "xy" is a product of two variables more often than it is one.
            None if name.len() == 2
                && name.bytes().all(|b| b.is_ascii_alphabetic())
                && !is_letter(&name) =>
            {
                return Err(not_a_variable(position, &name));
            }
            None => self.variable = Some((position, name)),
            Some((_, first)) if *first == name => {}
            Some((start, first)) if !is_letter(first) => return Err(not_a_variable(*start, first)),
            Some(_) if !is_letter(&name) => return Err(not_a_variable(position, &name)),
            Some((_, first)) => {
                let cause = format!("a second variable, {name}, after {first}");
                return Err(syntax(position, cause));
            }
        }
        Ok(vec![Rational::ZERO, Rational::ONE])
    }
}

fn negated(mut terms: Terms) -> Terms {
    terms.iter_mut().for_each(NegAssign::neg_assign);
    terms
}

fn constant(mut terms: Terms) -> Option<Rational> {
    (terms.len() <= 1).then(|| terms.pop().unwrap_or(Rational::ZERO))
}

fn inverse(terms: Terms, position: usize) -> Result<Terms, Error> {
    let number = constant(terms).filter(|number| *number != 0);
    Ok(vec![
        number
            .ok_or(syntax(position, "division by zero"))?
            .reciprocal(),
    ])
}
