//! Splits text into tokens, and undoes the typography of PDF and LaTeX on the way.

use crate::error::Error;
use crate::input::limits;
use crate::input::refusal::syntax;
use malachite::Natural;
use std::str::Chars;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Token {
    Number(Natural),
    /// Raised digits, as in x².
    Superscript(Natural),
    Name(String),
    /// One of `+ - * / ^ ( ) [ ] { } , ; . =`.
    Symbol(char),
    /// LaTeX's `\frac`.
    Fraction,
    End,
}

impl Token {
    /// The token, as a message names it.
    pub(super) fn describe(&self) -> String {
        match self {
            Self::Number(_) => "a number".into(),
            Self::Superscript(_) => "an exponent".into(),
            Self::Name(name) => crate::output::quoted(name),
            Self::Symbol(symbol) => format!("\"{symbol}\""),
            Self::Fraction => "\\frac".into(),
            Self::End => "the end".into(),
        }
    }
}

/// The Greek letters that serve as a variable, spelled out or as LaTeX commands.
pub(crate) const GREEK: [&str; 18] = [
    "alpha", "beta", "gamma", "delta", "zeta", "eta", "theta", "vartheta", "lambda", "mu", "nu",
    "xi", "rho", "sigma", "tau", "phi", "psi", "omega",
];

const TWO_STROKES: &str = "this \"//\" may make a fraction or start a comment; write \"/\" for a \
     fraction, and in a file \"#\" before a comment";
const PERCENT: &str = "this \"%\" may take a remainder or start a comment; write out the \
     remainder, and in a file \"#\" before a comment";

#[derive(Clone)]
pub(super) struct Tokens<'a> {
    text: &'a str,
    /// The bytes that stand before the text.
    offset: usize,
    chars: Chars<'a>,
    /// A formula or a line ended before the last token, so that token is no silent factor.
    pub(super) after_break: bool,
    after_space: bool,
}

impl<'a> Tokens<'a> {
    pub(super) fn new(text: &'a str, offset: usize) -> Self {
        Self {
            text,
            offset,
            chars: text.chars(),
            after_break: false,
            after_space: false,
        }
    }

    /// The text that has not been read.
    pub(super) fn rest(&self) -> &'a str {
        self.chars.as_str()
    }

    pub(super) fn skip(&mut self, bytes: usize) {
        self.chars = self.rest()[bytes..].chars();
    }

    /// The bytes before the rest.
    fn read(&self) -> usize {
        self.offset + self.text.len() - self.rest().len()
    }

    /// A position in characters, for a message.
    pub(super) fn characters_to(&self, position: usize) -> usize {
        self.offset + self.text[..position - 1 - self.offset].chars().count() + 1
    }

    /// The next token and its position.
    pub(super) fn next(&mut self) -> Result<(usize, Token), Error> {
        self.after_break = false;
        let start = self.read();
        loop {
            let position = self.read() + 1;
            self.after_space = self.read() > start;
            let Some(c) = self.take(Some) else {
                return Ok((position, Token::End));
            };
            let token = match c {
                // Magma prints an unnamed variable as $.1, and Oscar as _$.
                '$' if self.take_text(".1") => Token::Name("x".into()),
                '_' if self.take_text("$") => Token::Name("x".into()),
                '/' if self.take_fraction_bar() => Token::Symbol('/'),
                '/' if self.take_text("/") => return Err(syntax(position, TWO_STROKES)),
                '%' => return Err(syntax(position, PERCENT)),
                '$' | '\t' | '\n'..='\r' | '\u{85}' | '\u{2028}' | '\u{2029}' => {
                    self.after_break = true;
                    continue;
                }
                '~' | '\u{200b}'..='\u{200f}' | '\u{2060}'..='\u{2062}' | '\u{feff}' => {
                    continue;
                }
                _ if c.is_whitespace() => continue,
                '0'..='9' => {
                    let number = self.number(c, |c| c.is_ascii_digit().then_some(c))?;
                    self.refuse_decimal_point()?;
                    Token::Number(number)
                }
                '*' if self.take(|c| (c == '*').then_some(c)).is_some() => Token::Symbol('^'),
                ':' if self.take(|c| (c == '=').then_some(c)).is_some() => Token::Symbol('='),
                '+' | '-' | '*' | '/' | '^' | '(' | ')' | '[' | ']' | '{' | '}' | ',' | ';'
                | '.' | '=' => Token::Symbol(c),
                '\\' => match self.latex_command(position)? {
                    Some(token) => token,
                    None => continue,
                },
                'Φ' if self.take_text("_") => Token::Name("Phi_".into()),
                'P' if self.take_text("hi_") => Token::Name("Phi_".into()),
                _ => match lowered(c) {
                    Some(digit) => Token::Superscript(self.number(digit, lowered)?),
                    None if c.is_alphabetic() => Token::Name(self.name(c)),
                    None => return Err(syntax(position, format!("unexpected character {c:?}"))),
                },
            };
            return Ok((position, token));
        }
    }

    /// Reads the next character, in its plain form, if `accept` maps it to something.
    fn take(&mut self, accept: impl Fn(char) -> Option<char>) -> Option<char> {
        let taken = accept(plain(self.chars.clone().next()?))?;
        self.chars.next();
        Some(taken)
    }

    fn take_text(&mut self, text: &str) -> bool {
        let found = self.chars.clone().take(text.len()).eq(text.chars());
        if found {
            text.chars().for_each(|_| _ = self.take(Some));
        }
        found
    }

    /// The second stroke of Julia's `3//4`. With a space after it, it may start a comment.
    fn take_fraction_bar(&mut self) -> bool {
        let mut ahead = self.chars.clone();
        let is_bar = ahead.next() == Some('/')
            && ahead.next().is_some_and(|c| c.is_ascii_digit() || c == '(');
        is_bar && !self.after_space && self.take_text("/")
    }

    /// Reads a variable that is given as an argument, in any quotes: 'x, 'x' or "x".
    pub(super) fn quoted_variable(&mut self) -> Option<String> {
        let mut ahead = self.clone();
        while ahead.take_text(" ") {}
        let is_quote = |c: char| matches!(c, '\'' | '"').then_some(c);
        ahead.take(is_quote)?;
        let first = ahead.take(|c| c.is_alphabetic().then_some(c))?;
        let name = ahead.name(first);
        ahead.take(is_quote);
        *self = ahead;
        Some(name)
    }

    fn number(&mut self, first: char, digit: fn(char) -> Option<char>) -> Result<Natural, Error> {
        let mut digits = String::from(first);
        while let Some(c) = self.take(digit) {
            if digits.len() == limits::MAX_DIGITS {
                return Err(limits::DIGITS);
            }
            digits.push(c);
        }
        (digits.parse()).map_err(|()| syntax(self.read(), "malformed number"))
    }

    /// 1.234 is a fraction in one country and a whole number in another, so it is neither here.
    fn refuse_decimal_point(&self) -> Result<(), Error> {
        let mut ahead = self.chars.clone();
        if ahead.next() == Some('.') && ahead.next().is_some_and(|c| c.is_ascii_digit()) {
            let cause = "a decimal point; write an integer, or a fraction such as 1/2";
            return Err(syntax(self.read() + 1, cause));
        }
        Ok(())
    }

    fn name(&mut self, first: char) -> String {
        let continues = |c: char| c.is_alphabetic() || c.is_ascii_digit() || c == '_';
        let mut name = String::from(first);
        while let Some(c) = self.take(|c| continues(c).then_some(c)) {
            name.push(c);
        }
        self.with_index(name)
    }

    /// Reads a typeset index, so that `x_{1}`, `x₁` and `x_1` are one name. With an index, zeta is
    /// a root of unity and no variable.
    fn with_index(&mut self, name: String) -> String {
        let letter = name.strip_suffix('_').unwrap_or(&name);
        if matches!(letter, "zeta" | "ζ") {
            return name;
        }
        let mut ahead = self.clone();
        let index: String = if letter == name && !ahead.take_text("_") {
            std::iter::from_fn(|| ahead.take(subscript)).collect()
        } else if ahead.take_text("{") {
            let index =
                std::iter::from_fn(|| ahead.take(|c| c.is_ascii_alphanumeric().then_some(c)))
                    .collect();
            if !ahead.take_text("}") {
                return name;
            }
            index
        } else {
            std::iter::from_fn(|| ahead.take(|c| c.is_ascii_digit().then_some(c))).collect()
        };
        if index.is_empty() {
            return name;
        }
        *self = ahead;
        format!("{letter}_{index}")
    }

    /// What follows a backslash; `None` for spacing and sizing.
    fn latex_command(&mut self, position: usize) -> Result<Option<Token>, Error> {
        let mut name = String::new();
        while let Some(c) = self.take(|c| c.is_ascii_alphabetic().then_some(c)) {
            name.push(c);
        }
        if name.is_empty() {
            name.extend(self.take(Some));
        }
        Ok(match name.as_str() {
            "(" | ")" | "[" | "]" | "\\" | "quad" | "qquad" | "item" => {
                self.after_break = true;
                None
            }
            "" | " " | "," | ";" | ":" | "!" | "left" | "right" | "big" | "bigl" | "bigr"
            | "Big" | "Bigl" | "Bigr" | "displaystyle" | "textstyle" | "mathrm" | "mathit"
            | "ensuremath" | "hline" => None,
            "cdot" | "times" | "ast" => Some(Token::Symbol('*')),
            "Phi" if self.take_text("_") => Some(Token::Name("Phi_".into())),
            "frac" | "tfrac" | "dfrac" => Some(Token::Fraction),
            greek if GREEK.contains(&greek) => Some(Token::Name(self.with_index(name))),
            _ => {
                let command = crate::output::quoted(&format!("\\{name}"));
                return Err(syntax(position, format!("unknown LaTeX command {command}")));
            }
        })
    }
}

/// The ASCII character that a typographic one stands for.
pub(crate) fn plain(c: char) -> char {
    let shifted =
        |from: u32, to: u8, length: u32| char::from(to + ((c as u32 - from) % length) as u8);
    match c {
        '\u{2010}'..='\u{2015}' | '−' | '﹣' | '\u{ad}' => '-',
        '×' | '·' | '⋅' | '∗' | '∙' => '*',
        '÷' | '⁄' | '∕' => '/',
        'ˆ' | '∧' => '^',
        '！'..='～' => shifted(0xff01, b'!', 94),
        // Mathematical alphabets come as A to Z and then a to z, and their digits in tens.
        '\u{1d400}'..='\u{1d6a3}' if (c as u32 - 0x1d400) % 52 < 26 => shifted(0x1d400, b'A', 26),
        '\u{1d400}'..='\u{1d6a3}' => shifted(0x1d400, b'a', 26),
        '\u{1d7ce}'..='\u{1d7ff}' => shifted(0x1d7ce, b'0', 10),
        _ => c,
    }
}

/// The digit that a subscript shows.
pub(crate) fn subscript(c: char) -> Option<char> {
    char::from_digit((c as u32).checked_sub('₀' as u32)?, 10)
}

/// The digit that a superscript shows.
pub(crate) fn lowered(c: char) -> Option<char> {
    let digit = "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().position(|raised| raised == c)?;
    char::from_digit(digit as u32, 10)
}
