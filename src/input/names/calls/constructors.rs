//! The functions and operators of other systems that make a field or a polynomial.

use super::{Reader, compositum, list};
use crate::error::Error;
use crate::input::names::recipe::Recipe;
use crate::input::names::refusal::no_field;
use crate::input::names::statements::{self, assignment, call, is_base_ring, is_polynomial_ring};
use crate::input::names::subcyclotomic;
use crate::input::{expression, limits};
use crate::polynomial::Polynomial;
use logclass_fast::named::{Generator, Number};
use malachite::base::num::arithmetic::traits::{CheckedSqrt, ModPowerOf2};
use malachite::base::num::basic::traits::{One, Zero};
use malachite::{Integer, Rational};

/// The usual names of a polynomial ring, which turn a list into a polynomial.
const RINGS: [&str; 8] = ["R", "P", "Rx", "Qx", "Zx", "QQx", "ZZx", "PR"];

const OTHER_BASE: &str =
    "the field is an extension of a base other than Q; give its absolute polynomial";

/// What a function makes of its first argument, or of its first two.
#[derive(Clone, Copy)]
enum Function {
    /// The field of a polynomial or of a list of them, or another polynomial for it.
    SameField,
    /// The same in GP, where a list may also be a polynomial with hints for its maximal order.
    SameFieldWithHints,
    Quadratic,
    /// The field of a quadratic order, by its discriminant.
    QuadraticOrder,
    /// A pure field, by its degree and its radicand.
    Radical,
    Cyclotomic,
    /// A subfield of a cyclotomic field, by the order of zeta and its own degree.
    Subcyclotomic,
    RealCyclotomic,
    Compositum,
    /// A polynomial, from coefficients that start with the constant term.
    Ascending,
    Descending,
}

fn function(name: &str) -> Option<Function> {
    Some(match name {
        "numberfield" | "pari" | "poly" => Function::SameField,
        "bnfinit" | "nfinit" | "polredabs" | "polredbest" => Function::SameFieldWithHints,
        "quadraticfield" => Function::Quadratic,
        "quadpoly" => Function::QuadraticOrder,
        "radicalextension" => Function::Radical,
        "polsubcyclo" => Function::Subcyclotomic,
        "cyclotomicfield" | "cf" => Function::Cyclotomic,
        "cyclotomicrealsubfield" => Function::RealCyclotomic,
        "compositum" | "polcompositum" => Function::Compositum,
        "polynomial" | "polrev" => Function::Ascending,
        "pol" => Function::Descending,
        _ => return None,
    })
}

impl<'a> Reader<'a> {
    pub(super) fn constructor(&mut self, part: &'a str) -> Option<Result<Recipe, Error>> {
        let (name, mut arguments, after) = call(part)?;
        let function = match (function(&name)?, after) {
            (function, "" | "[1]" | "[0]" | "," | ".") => function,
            (
                Function::Cyclotomic,
                ".maximal_totally_real_subfield()" | ".maximal_totally_real_subfield()[0]",
            ) => Function::RealCyclotomic,
            _ => return Some(Err(self.fault(after, "expected the end of the call"))),
        };
        if arguments.len() > 1 && is_base_ring(arguments[0]) {
            arguments.remove(0);
        }
        Some(self.apply(function, part, &arguments))
    }

    fn apply(
        &mut self,
        function: Function,
        call: &'a str,
        arguments: &[&'a str],
    ) -> Result<Recipe, Error> {
        let [first, options @ ..] = arguments else {
            return Err(self.fault(call, "the call has no argument"));
        };
        let first = ["polynomial=", "D=", "n="]
            .iter()
            .find_map(|key| first.strip_prefix(key))
            .unwrap_or(first);
        let one = |generator| Ok(Recipe::Generators(vec![generator]));
        if !matches!(
            function,
            Function::Compositum | Function::Radical | Function::Subcyclotomic
        ) {
            self.check_options(options)?;
        }
        match function {
            Function::SameField | Function::SameFieldWithHints => {
                let takes_hints = matches!(function, Function::SameFieldWithHints);
                match list(first).filter(|_| first.contains(char::is_alphabetic)) {
                    Some(items) if takes_hints && are_hints(&items[1..]) => self.value(items[0]),
                    Some(items) => compositum(items.into_iter().map(|item| self.value(item))),
                    None => self.value(first),
                }
            }
            Function::Quadratic => quadratic(self.rational(first)?),
            Function::QuadraticOrder => quadratic(as_discriminant(self.rational(first)?)?),
            Function::Radical if options.len() > 1 && self.rational(first).is_err() => {
                Err(no_field(OTHER_BASE))
            }
            Function::Radical => pure(
                self.order(first)?,
                self.rational(self.second(call, options)?)?,
            ),
            Function::Subcyclotomic => {
                let (order, degree) =
                    (self.order(first)?, self.order(self.second(call, options)?)?);
                subcyclotomic::generators(order, degree).map(Recipe::Generators)
            }
            Function::Cyclotomic => one(Generator::Number(Number::RootOfUnity(self.order(first)?))),
            Function::RealCyclotomic => one(Generator::RealCyclotomic(self.order(first)?)),
            Function::Compositum => {
                compositum(arguments.iter().map(|argument| self.value(argument)))
            }
            Function::Ascending => self.coefficients(first, false),
            Function::Descending => self.coefficients(first, true),
        }
    }

    /// The second argument of a function of two numbers. No third number may follow it.
    fn second(&self, call: &str, rest: &[&'a str]) -> Result<&'a str, Error> {
        let [second, options @ ..] = rest else {
            return Err(self.fault(call, "the call needs two numbers"));
        };
        self.check_options(options)?;
        match options.iter().find(|option| self.rational(option).is_ok()) {
            Some(third) => Err(self.fault(third, "the call takes only two numbers")),
            None => Ok(second),
        }
    }

    /// Further arguments name the generator or set a flag. One that changes the field is refused.
    fn check_options(&self, options: &[&str]) -> Result<(), Error> {
        let changes_field = |option: &&&str| match assignment(option) {
            Some(("domain", ring)) => !is_base_ring(ring.trim_matches(['\'', '"'])),
            Some((key, _)) => ["modulus", "extension", "base"].contains(&key),
            None => option.contains(['^', '+', '-', '*']) && !option.starts_with(['"', '\'']),
        };
        match options.iter().find(changes_field) {
            Some(option) => Err(self.fault(
                option,
                "this argument may change the field, and is not read",
            )),
            None => Ok(()),
        }
    }

    /// A list of coefficients, which Magma starts with their ring or with a backslash.
    fn coefficients(&self, part: &str, descending: bool) -> Result<Recipe, Error> {
        let Some(mut items) = list(part.trim_start_matches('\\')) else {
            return self.formula(part).map(Recipe::Polynomial);
        };
        if let Some((ring, first)) = items[0].split_once('|') {
            if !is_base_ring(ring) {
                return Err(self.fault(ring, "the coefficients are not in Q or Z"));
            }
            items[0] = first;
        }
        if items.len() > limits::MAX_DEGREE + 1 {
            return Err(limits::DEGREE);
        }
        if descending {
            items.reverse();
        }
        let coefficients: Result<Vec<_>, _> =
            items.into_iter().map(|item| self.rational(item)).collect();
        Polynomial::from_coefficients(coefficients?).map(Recipe::Polynomial)
    }

    /// `ext<Rationals() | f>`, `QQ.extension(f)` and `Q[x]/(f)`.
    pub(super) fn extension(&mut self, part: &'a str) -> Option<Result<Recipe, Error>> {
        let magma = part
            .strip_prefix("ext")
            .and_then(|rest| rest.trim_start().strip_prefix('<'));
        let (base, polynomial) = if let Some(inside) = magma {
            inside.strip_suffix('>')?.split_once('|')?
        } else if let Some((base, _)) = part.split_once(".extension(") {
            let (_, arguments, after) = call(&part[base.len() + 1..])?;
            (base, *arguments.first().filter(|_| after.is_empty())?)
        } else {
            let (ring, ideal) = part.split_once('/')?;
            let letters: String = ring
                .replace("\\mathbb", "")
                .replace(['{', '}', '\\', ' '], "");
            let ideal = ideal
                .trim()
                .strip_prefix(['(', '<'])?
                .strip_suffix([')', '>'])?;
            is_polynomial_ring(&letters.replace('ℚ', "Q")).then_some(("Q", ideal))?
        };
        Some(match statements::is_rationals(base) {
            true => self.value(polynomial.trim()),
            false => Err(no_field(OTHER_BASE)),
        })
    }

    /// `R![46, 0, 1]` and `R([46, 0, 1])`.
    pub(super) fn coercion(&self, part: &str) -> Option<Result<Recipe, Error>> {
        let (ring, value) = part.split_once('!').or_else(|| {
            let start = part.rfind("([")?;
            Some((&part[..start], part[start + 1..].strip_suffix(')')?))
        })?;
        (RINGS.contains(&ring.trim()) || is_polynomial_ring(ring.trim()))
            .then(|| self.coefficients(value.trim(), false))
    }
}

/// Whether the items after a polynomial are a bound for factoring, lists of primes or a basis.
fn are_hints(items: &[&str]) -> bool {
    let is_hint = |item: &&str| {
        list(item.trim_end_matches('~')).is_some()
            || expression::glance(item).is_ok_and(|bound| bound.degree() == 0)
    };
    !items.is_empty() && items.iter().all(is_hint)
}

fn quadratic(radicand: Rational) -> Result<Recipe, Error> {
    if radicand >= 0 && (&radicand).checked_sqrt().is_some() {
        return Err(no_field("a square has no quadratic field"));
    }
    let root = Number::Root(2, Box::new(Number::Rational(radicand)));
    Ok(Recipe::Generators(vec![Generator::Number(root)]))
}

fn as_discriminant(number: Rational) -> Result<Rational, Error> {
    match Integer::try_from(&number) {
        Ok(integer) if (&integer).mod_power_of_2(2) < 2u32 => Ok(number),
        _ => Err(no_field(format!(
            "{number} is no discriminant, since it is not 0 or 1 modulo 4; for the field of its \
             square root write Q(sqrt({number}))"
        ))),
    }
}

/// x^degree - radicand.
fn pure(degree: u64, radicand: Rational) -> Result<Recipe, Error> {
    if degree > limits::MAX_DEGREE as u64 {
        return Err(limits::DEGREE);
    }
    let zeros = (1..degree).map(|_| Rational::ZERO);
    let coefficients = [-radicand].into_iter().chain(zeros).chain([Rational::ONE]);
    Polynomial::from_coefficients(coefficients).map(Recipe::Polynomial)
}
