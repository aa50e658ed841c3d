//! A formula as it was written, and its expansion.
//!
//! The expansion waits until the formula is used, because GP's `x^2 - y` is a polynomial over a
//! field only once a call says that y is the field's generator.

use super::GREEK;
use crate::error::Error;
use crate::input::limits::{self, Budget};
use crate::input::refusal::{explained, no_field, syntax};
use crate::output::quoted;
use logclass_fast::named::{Terms, Tower, Work};
use malachite::base::num::basic::traits::{NegativeOne, One};
use malachite::{Integer, Rational};
use std::sync::Arc;

/// The levels of a formula. A pair of parentheses makes up to four.
const MAX_DEPTH: usize = 4 * limits::MAX_NESTING + 4;

/// The variables of a formula. More than one can be of use only until they are given values.
const MAX_VARIABLES: usize = 8;

#[derive(Clone)]
pub(in crate::input) struct Formula(Arc<Node>);

struct Node {
    shape: Shape,
    depth: usize,
    /// The field of the coefficients.
    base: Tower,
    variables: Vec<Arc<str>>,
}

pub(in crate::input) enum Shape {
    /// An element of the base.
    Constant(Terms),
    Variable(Variable),
    /// A polynomial over the tower, at an argument.
    Polynomial(Terms, Tower, Formula),
    Sum(Vec<Formula>),
    /// A factor with a position is a divisor.
    Product(Vec<(Formula, Option<usize>)>),
    /// The base, the exponent and its position.
    Power(Formula, Integer, usize),
    /// A formula, one of its variables, and what takes its place.
    Substitution(Formula, Arc<str>, Formula),
}

#[derive(Clone)]
pub(in crate::input) struct Variable {
    pub(in crate::input) name: Arc<str>,
    /// Where it stands in the text; `None` for the variable of a ring.
    pub(in crate::input) position: Option<usize>,
}

/// A polynomial over a field.
pub(in crate::input) struct Expanded {
    pub(in crate::input) base: Tower,
    pub(in crate::input) terms: Terms,
    pub(in crate::input) variable: Option<Variable>,
}

impl Formula {
    /// A formula over the largest of this field and those of its parts.
    pub(in crate::input) fn over(base: &Tower, shape: Shape) -> Result<Self, Error> {
        let (mut base, mut depth, mut variables) = (base, 0, Vec::new());
        let (parts, replaced): (Vec<&Self>, _) = match &shape {
            Shape::Constant(_) | Shape::Variable(_) => (Vec::new(), None),
            Shape::Polynomial(_, _, part) | Shape::Power(part, ..) => (vec![part], None),
            Shape::Sum(terms) => (terms.iter().collect(), None),
            Shape::Product(factors) => (factors.iter().map(|pair| &pair.0).collect(), None),
            Shape::Substitution(outer, name, inner) => (vec![outer, inner], Some(name)),
        };
        if let Shape::Variable(variable) = &shape {
            variables.push(variable.name.clone());
        }
        for (index, part) in parts.into_iter().enumerate() {
            (base, depth) = (larger(base, part.base())?, depth.max(part.0.depth + 1));
            for name in part.variables() {
                if !variables.contains(name) && (index > 0 || replaced != Some(name)) {
                    variables.push(name.clone());
                }
            }
            if variables.len() > MAX_VARIABLES {
                return Err(syntax(1, "the text has many variables, and not one"));
            }
        }
        if depth > MAX_DEPTH {
            return Err(limits::NESTING);
        }
        Ok(Self(Arc::new(Node {
            base: base.clone(),
            shape,
            depth,
            variables,
        })))
    }

    pub(in crate::input) fn new(shape: Shape) -> Result<Self, Error> {
        Self::over(&Tower::default(), shape)
    }

    pub(in crate::input) fn number(number: Rational) -> Result<Self, Error> {
        let terms = Some(number).filter(|number| *number != 0);
        Self::new(Shape::Constant(terms.into_iter().collect()))
    }

    pub(in crate::input) fn variable(name: &str, position: Option<usize>) -> Result<Self, Error> {
        let name = name.into();
        Self::new(Shape::Variable(Variable { name, position }))
    }

    /// A polynomial over Q, at an argument.
    pub(in crate::input) fn polynomial(terms: Terms, at: Self) -> Result<Self, Error> {
        Self::new(Shape::Polynomial(terms, Tower::default(), at))
    }

    pub(in crate::input) fn negated(self) -> Result<Self, Error> {
        let sign = Self::number(Rational::NEGATIVE_ONE)?;
        Self::new(Shape::Product(vec![(sign, None), (self, None)]))
    }

    pub(in crate::input) fn base(&self) -> &Tower {
        &self.0.base
    }

    pub(in crate::input) fn variables(&self) -> &[Arc<str>] {
        &self.0.variables
    }

    pub(in crate::input) fn as_variable(&self) -> Option<&Variable> {
        match &self.0.shape {
            Shape::Variable(variable) => Some(variable),
            _ => None,
        }
    }

    /// The value, if that is a rational number.
    pub(in crate::input) fn rational(
        &self,
        budget: &mut Budget,
    ) -> Result<Option<Rational>, Error> {
        let mut terms = self.expand(budget)?.terms;
        Ok((terms.len() <= 1).then(|| terms.pop().unwrap_or_default()))
    }

    pub(in crate::input) fn expand(&self, budget: &mut Budget) -> Result<Expanded, Error> {
        let mut expansion = Expansion {
            base: self.base(),
            work: budget.work_over(self.base()),
            values: Vec::new(),
            variable: None,
        };
        let terms = expansion.of(self)?;
        let (base, variable) = (self.base().clone(), expansion.variable);
        // Otherwise any word, and "x2 + 46" with its exponent lost, would quietly stand for Q.
        if let Some(variable) = variable.as_ref().filter(|_| base.degree(&terms) <= 1) {
            variable.check()?;
        }
        Ok(Expanded {
            base,
            terms,
            variable,
        })
    }
}

impl Expanded {
    pub(in crate::input) fn degree(&self) -> usize {
        self.base.degree(&self.terms)
    }

    /// The formula that needs no more work.
    pub(in crate::input) fn formula(&self) -> Result<Formula, Error> {
        let (terms, base) = (self.terms.clone(), self.base.clone());
        let shape = match self.variable.clone() {
            Some(at) => Shape::Polynomial(terms, base, Formula::new(Shape::Variable(at))?),
            None => Shape::Constant(terms),
        };
        Formula::over(&self.base, shape)
    }
}

impl Variable {
    /// Refuses a name of several letters, unless a ring has declared it.
    fn check(&self) -> Result<(), Error> {
        let Some(position) = self.position.filter(|_| !is_letter(&self.name)) else {
            return Ok(());
        };
        let mut cause = format!("{} is not a variable", quoted(&self.name));
        if let Some((letter, digits)) = self.name.split_at_checked(1)
            && digits.parse::<u8>().is_ok()
        {
            // Programs write 10^6 as 1e6.
            let base = letter.replace(['e', 'E'], "10");
            cause += &format!("; for a power write {base}^{digits}");
        }
        Err(syntax(position, cause))
    }
}

pub(in crate::input) fn is_letter(name: &str) -> bool {
    name.chars().count() == 1 || GREEK.contains(&name)
}

/// The one of two fields that is built on the other.
pub(in crate::input) fn larger<'a>(left: &'a Tower, right: &'a Tower) -> Result<&'a Tower, Error> {
    match (left.contains(right), right.contains(left)) {
        (true, _) => Ok(left),
        (_, true) => Ok(right),
        _ => Err(no_field(
            "the formula mixes two fields, of which neither was built on the other",
        )),
    }
}

struct Expansion<'a> {
    base: &'a Tower,
    work: &'a mut Work,
    /// The variables that have values, the innermost last.
    values: Vec<(Arc<str>, Terms)>,
    variable: Option<Variable>,
}

impl Expansion<'_> {
    fn of(&mut self, formula: &Formula) -> Result<Terms, Error> {
        self.work.spend(16).map_err(explained)?;
        match &formula.0.shape {
            Shape::Constant(terms) => self.sum(Terms::new(), terms.clone()),
            Shape::Variable(variable) => self.variable(variable),
            Shape::Polynomial(terms, over, argument) => {
                let argument = self.of(argument)?;
                (self.base.value(terms, over, &argument, self.work)).map_err(explained)
            }
            Shape::Sum(terms) => terms.iter().try_fold(Terms::new(), |sum, term| {
                let term = self.of(term)?;
                self.sum(sum, term)
            }),
            Shape::Product(factors) => {
                let mut product = vec![Rational::ONE];
                for (factor, divides_at) in factors {
                    let factor = self.of(factor)?;
                    product = match divides_at {
                        Some(position) => self.quotient(product, &factor, *position)?,
                        None => {
                            (self.base.product(&product, &factor, self.work)).map_err(explained)?
                        }
                    };
                }
                Ok(product)
            }
            Shape::Power(base, exponent, position) => {
                let mut base = self.of(base)?;
                if *exponent < 0 && self.base.degree(&base) > 0 {
                    return Err(syntax(*position, "a negative power of the variable"));
                } else if *exponent < 0 {
                    base = self.quotient(vec![Rational::ONE], &base, *position)?;
                }
                let size = exponent.unsigned_abs_ref();
                self.base.power(&base, size, self.work).map_err(explained)
            }
            Shape::Substitution(outer, name, inner) => {
                let value = self.of(inner)?;
                self.values.push((name.clone(), value));
                let terms = self.of(outer);
                self.values.pop();
                terms
            }
        }
    }

    fn sum(&mut self, left: Terms, right: Terms) -> Result<Terms, Error> {
        Tower::sum(left, right, self.work).map_err(explained)
    }

    fn quotient(&mut self, dividend: Terms, divisor: &Terms, at: usize) -> Result<Terms, Error> {
        if divisor.is_empty() {
            return Err(syntax(at, "division by zero"));
        }
        (self.base.quotient(dividend, divisor, self.work))
            .map_err(explained)?
            .ok_or_else(|| syntax(at, "division by a polynomial that leaves a remainder"))
    }

    fn variable(&mut self, variable: &Variable) -> Result<Terms, Error> {
        let name = &variable.name;
        if let Some((_, value)) = self.values.iter().rfind(|(known, _)| known == name) {
            return self.sum(Terms::new(), value.clone());
        }
        let first = self.variable.get_or_insert_with(|| variable.clone());
        if first.name != *name {
            first.check().and(variable.check())?;
            let cause = format!("a second variable, {name}, after {}", first.name);
            return Err(syntax(variable.position.unwrap_or(1), cause));
        }
        // "xy" is a product of two variables more often than it is one.
        if name.len() == 2 && name.bytes().all(|b| b.is_ascii_alphabetic()) {
            variable.check()?;
        }
        Ok(self.base.variable())
    }
}
