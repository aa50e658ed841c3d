//! The smallest parts of a name: numbers, radicals, roots of unity and values of cos, sin and exp.

use super::Parser;
use super::notation::{EXPECTED, Token};
use crate::error::Error;
use crate::input::limits;
use crate::input::refusal::{explained, no_field};
use logclass_fast::named::Number;
use malachite::Rational;
use malachite::base::num::basic::traits::One;

impl Parser {
    pub(super) fn atom(&mut self) -> Result<Number, Error> {
        let token = self.ahead(0).clone();
        self.next += 1;
        match (token, &mut self.angle) {
            (Token::Number(number), _) => Ok(Number::Rational(number.into())),
            (Token::Pi, Some((count, _))) | (Token::I, Some((_, count))) => {
                *count += 1;
                Ok(Number::Rational(Rational::ONE))
            }
            (Token::Symbol('('), _) => {
                let inside = self.sum()?;
                self.expect(')').map(|()| inside)
            }
            (Token::Fraction, _) => {
                let numerator = self.nested(Self::atom)?;
                let inverse = self.outside_angle(Self::atom)?.inverse();
                inverse
                    .and_then(|inverse| Number::product(vec![numerator, inverse]))
                    .map_err(explained)
            }
            (Token::I, None) => Ok(Number::RootOfUnity(4)),
            (Token::Omega, None) => Ok(Number::RootOfUnity(3)),
            (Token::Zeta, None) => Ok(Number::RootOfUnity(self.index()?)),
            (Token::Radical(index), None) => self.radical(index),
            (Token::Root, None) => self.root(),
            (Token::Exponential, None) => {
                self.accept('^');
                Number::exponential(&self.half_turns(1)?).map_err(explained)
            }
            (Token::Cosine, None) => Number::cosine(&self.half_turns(0)?).map_err(explained),
            (Token::Sine, None) => {
                Number::cosine(&(Rational::from_signeds(1, 2) - self.half_turns(0)?))
                    .map_err(explained)
            }
            _ => {
                self.next -= 1;
                Err(self.fault(EXPECTED))
            }
        }
    }

    /// The order of a root of unity, or the index of a radical.
    fn index(&mut self) -> Result<u64, Error> {
        let fault = self.fault("expected a positive integer, as in zeta_5");
        match self.nested(Self::atom) {
            Ok(Number::Rational(index)) if index > 0 && *index.denominator_ref() == 1u32 => {
                u64::try_from(index.numerator_ref()).map_err(|_| limits::DEGREE)
            }
            Err(limit @ Error::Limit { .. }) => Err(limit),
            _ => Err(fault),
        }
    }

    fn radical(&mut self, mut index: u64) -> Result<Number, Error> {
        if index == 2 && self.accept('[') {
            let inside = self.nested(Self::sum)?;
            self.expect(']')?;
            // Mathematica writes Sqrt[2], and LaTeX \sqrt[3]{2}.
            if !matches!(self.ahead(0), Token::Number(_) | Token::Symbol('(')) {
                return Ok(Number::Root(2, Box::new(inside)));
            }
            let word = match &inside {
                Number::Rational(value) => u64::try_from(value).ok().filter(|word| *word > 0),
                _ => None,
            };
            index = word.ok_or(self.fault("the index of a root is a positive integer"))?;
        }
        let negative = self.accept('-');
        let is_bare = matches!(self.ahead(0), Token::Number(_));
        let mut radicand = self.nested(Self::atom)?;
        let next = (self.ahead(0), self.ahead(1));
        if is_bare && matches!(next, (Token::Symbol('*' | '^'), Token::Number(_))) {
            let cause = "it is unclear where the root ends; put brackets around what is under it";
            return Err(no_field(cause));
        } else if negative {
            radicand = radicand.negated().map_err(explained)?;
        } else if is_bare {
            self.check_root(index, &radicand)?;
        }
        Ok(Number::Root(index, Box::new(radicand)))
    }

    /// `root(a, n)`, or the LMFDB's "root5" for a square root.
    fn root(&mut self) -> Result<Number, Error> {
        if let (Token::Number(_), Token::Symbol('(')) = (self.ahead(0), self.ahead(1)) {
            let index = self.index()?;
            return Ok(Number::Root(index, Box::new(self.nested(Self::atom)?)));
        }
        if !self.accept('(') {
            return self.radical(2);
        }
        let radicand = self.nested(Self::sum)?;
        let index = if self.accept(',') { self.index()? } else { 2 };
        self.expect(')')
            .map(|()| Number::Root(index, Box::new(radicand)))
    }

    /// The rational r of an angle r pi, in which i is a factor this many times.
    fn half_turns(&mut self, imaginary: u32) -> Result<Rational, Error> {
        let fault =
            self.fault("expected a rational multiple of pi, as in cos(2*pi/7) or exp(2*pi*i/7)");
        let start = self.next;
        self.angle = Some((0, 0));
        match (self.nested(Self::atom)?, self.angle.take()) {
            (Number::Rational(multiple), Some(counts)) if counts == (1, imaginary) => {
                self.check_angle(&multiple, start).map(|()| multiple)
            }
            _ => Err(fault),
        }
    }
}
