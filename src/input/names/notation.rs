//! Splits a field's name into tokens, alike in plain, LMFDB, LaTeX and Unicode spelling.

use crate::error::Error;
use crate::input::expression::{lowered, plain, subscript};
use crate::input::limits;
use crate::input::refusal::syntax;
use malachite::Natural;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Token {
    Number(Natural),
    /// The field Q.
    Rationals,
    /// The sign or the word for a root of this index.
    Radical(u64),
    /// A root whose index comes with it, as in `root(2, 3)`.
    Root,
    Zeta,
    I,
    /// A primitive cube root of unity.
    Omega,
    Pi,
    /// `e` or `exp`.
    Exponential,
    Cosine,
    Sine,
    Fraction,
    /// One of `+ - * / ^ ( ) [ ] ,`. Braces become parentheses.
    Symbol(char),
    End,
}

/// What only sets the type or the spacing, or bounds a formula.
const TYPOGRAPHY: &str = "mathbb mathbf mathrm textbf operatorname displaystyle bbb bf left right \
    bigl bigr big \\, \\; \\: \\! \\( \\) \\[ \\] \\ $ _ ~ \u{200b} \u{200c} \u{200d} \u{200e} \u{200f} \
    \u{2060} \u{2061} \u{2062} \u{feff}";

/// The spellings of the other tokens in lower case, each before those that it starts with.
const SPELLINGS: [(&str, Token); 19] = [
    ("qq q ℚ", Token::Rationals),
    ("sqrtn nthroot root", Token::Root),
    ("sqrt √", Token::Radical(2)),
    ("cbrt ∛", Token::Radical(3)),
    ("∜", Token::Radical(4)),
    ("zeta mu ζ 𝜁 μ µ 𝜇", Token::Zeta),
    ("omega ω 𝜔", Token::Omega),
    ("exp e", Token::Exponential),
    ("cos", Token::Cosine),
    ("sin", Token::Sine),
    ("pi π 𝜋", Token::Pi),
    ("im i ⅈ", Token::I),
    ("frac tfrac dfrac", Token::Fraction),
    ("** ^", Token::Symbol('^')),
    ("* cdot times ast", Token::Symbol('*')),
    ("// /", Token::Symbol('/')),
    ("+ ⁺ plus", Token::Symbol('+')),
    ("( {", Token::Symbol('(')),
    (") }", Token::Symbol(')')),
];

pub(super) const EXPECTED: &str =
    "expected a number, a root such as sqrt(2), or a root of unity such as zeta_5";

/// The tokens with their positions from 1, as far as they can be read, and the fault that ends them.
pub(super) fn tokens(text: &str) -> (Vec<(usize, Token)>, Option<Error>) {
    let lower = String::from_iter(text.chars().map(|c| plain(c).to_ascii_lowercase()));
    let name = lower.trim_end_matches(|c: char| c == '$' || c.is_whitespace());
    let mut rest = name.strip_suffix(['.', ';', ',']).unwrap_or(name);
    let (mut tokens, mut position, mut fault) = (Vec::new(), 1, None);
    while !rest.is_empty() && fault.is_none() {
        let start = rest;
        match next(&mut rest, position) {
            Ok(found) => tokens.extend(found.into_iter().map(|token| (position, token))),
            Err(error) => fault = Some(error),
        }
        position += start[..start.len() - rest.len()].chars().count();
        // The braces of \mathbb{Q} group nothing.
        use Token::{Rationals, Symbol};
        if let [.., (_, Symbol('(')), (_, Rationals), (_, Symbol(')'))] = tokens[..] {
            tokens.pop();
            tokens.remove(tokens.len() - 2);
        }
    }
    tokens.push((lower.chars().count() + 1, Token::End));
    (tokens, fault)
}

/// Takes one word, number or sign from the start of a text.
fn next(rest: &mut &str, position: usize) -> Result<Vec<Token>, Error> {
    let c = rest.chars().next().unwrap_or_default();
    if c.is_ascii_digit() || subscript(c).is_some() {
        let ascii = |c: char| c.is_ascii_digit().then_some(c);
        let digit = if c.is_ascii() { ascii } else { subscript };
        return Ok(vec![Token::Number(number(rest, digit, position)?)]);
    } else if lowered(c).is_some() || c == '⁻' {
        return superscript(rest, position);
    } else if take(rest, TYPOGRAPHY) {
        return Ok(Vec::new());
    }
    let known = SPELLINGS.into_iter().find(|pair| take(rest, pair.0));
    let has_index = rest.starts_with(|c| c == '_' || subscript(c).is_some());
    match known {
        // With an index, omega is any root of unity.
        Some((_, Token::Omega)) if has_index => Ok(vec![Token::Zeta]),
        Some((_, token)) => Ok(vec![token]),
        None if c.is_whitespace() || "-[],".contains(c) => {
            *rest = &rest[c.len_utf8()..];
            Ok(Vec::from_iter(
                (!c.is_whitespace()).then_some(Token::Symbol(c)),
            ))
        }
        None if c.is_ascii_alphabetic() => Err(syntax(position, EXPECTED)),
        None => Err(syntax(position, format!("unexpected character {c:?}"))),
    }
}

/// Takes the first of these spellings with which a text starts.
fn take(rest: &mut &str, spellings: &str) -> bool {
    let after = spellings
        .split(' ')
        .find_map(|word| rest.strip_prefix(word));
    *rest = after.unwrap_or(rest);
    after.is_some()
}

fn number(rest: &mut &str, digit: fn(char) -> Option<char>, at: usize) -> Result<Natural, Error> {
    let digits = String::from_iter(rest.chars().map_while(digit));
    *rest = rest.trim_start_matches(|c| digit(c).is_some());
    match digits.len() <= limits::MAX_DIGITS {
        true => digits.parse().map_err(|()| syntax(at, "expected a number")),
        false => Err(limits::DIGITS),
    }
}

/// An exponent, or the index in ⁵√2.
fn superscript(rest: &mut &str, position: usize) -> Result<Vec<Token>, Error> {
    let is_negative = take(rest, "⁻");
    let number = number(rest, lowered, position)?;
    Ok(if is_negative {
        vec![
            Token::Symbol('^'),
            Token::Symbol('-'),
            Token::Number(number),
        ]
    } else if take(rest, "√") {
        let index = u64::try_from(&number).map_err(|_| limits::DEGREE)?;
        vec![Token::Radical(index)]
    } else {
        vec![Token::Symbol('^'), Token::Number(number)]
    })
}
