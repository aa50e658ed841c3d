//! The outline of a statement: its prompt, words and assignment.

use crate::input::brackets::group;

/// What the systems print before the user's input.
const PROMPTS: [&str; 9] = [
    "sage:", "....:", "julia>", "gap>", "gp >", "gp>", ">>>", "> ", "? ",
];

/// The operators in words or of two signs that may stand before an assignment's sign, as in `d div:= 4`.
pub(super) const UPDATES: [&str; 8] = ["<<", ">>", "div", "mod", "cat", "join", "meet", "diff"];

/// How a root starts, or a root of unity.
const ROOTS: [&str; 14] = [
    "sqrt", "cbrt", "root", "zeta", "mu_", "omega", "√", "∛", "ζ", "μ", "ω", "\\", "I]", "i]",
];

/// A line without its prompt, or the "%1 =" and "Out[1]:" that stand before a result.
pub(crate) fn without_prompt(line: &str) -> &str {
    let line = line.trim();
    let after_number = |(start, end): (&str, &str)| {
        let rest = line.strip_prefix(start)?;
        let after =
            rest.trim_start_matches(|c: char| c.is_ascii_digit() || (start == "(" && c == ':'));
        after.strip_prefix(end).filter(|_| after.len() < rest.len())
    };
    let numbered = [
        ("%", " ="),
        ("In [", "]:"),
        ("Out[", "]:"),
        ("Out[", "]="),
        ("(", ") gp >"),
    ];
    (PROMPTS.iter().find_map(|prompt| line.strip_prefix(prompt)))
        .or_else(|| numbered.into_iter().find_map(after_number))
        .map_or(line, str::trim_start)
}

pub(super) fn is_in_word(c: char) -> bool {
    c.is_alphabetic() || c.is_ascii_digit() || c == '_'
}

/// The letters, digits and underscores with which a text starts, and the rest.
pub(super) fn word(text: &str) -> (&str, &str) {
    text.split_at(text.find(|c| !is_in_word(c)).unwrap_or(text.len()))
}

/// The names in a text, each with the text before it and after it.
pub(super) fn words(text: &str) -> impl Iterator<Item = (&str, &str, &str)> {
    let mut rest = text;
    std::iter::from_fn(move || {
        let start = rest.find(|c: char| c.is_alphabetic() || c == '_')?;
        let before = &text[..text.len() - rest.len() + start];
        let (name, after) = word(&rest[start..]);
        rest = after;
        Some((before, name, after))
    })
}

/// Whether a text starts with a bracket and a root, as it does after the K of `K(sqrt2)`.
pub(super) fn starts_with_root(text: &str) -> bool {
    (text.strip_prefix(['(', '[']))
        .is_some_and(|inside| ROOTS.iter().any(|root| inside.starts_with(root)))
}

/// A function's name in lower case and without underscores, which most systems then share.
pub(super) fn plain_name(name: &str) -> String {
    name.replace('_', "").to_ascii_lowercase()
}

/// What is inside a text's quotes, if it is in any: "x", 'x', or GP's 'x.
pub(super) fn unquoted(text: &str) -> Option<&str> {
    let inside = |quote| {
        let inside = text.strip_prefix(quote)?.strip_suffix(quote);
        inside.filter(|inside| !inside.contains(quote))
    };
    let symbol = || (text.strip_prefix(['\'', ':'])).filter(|name| word(name).1.is_empty());
    inside('"').or(inside('\'')).or_else(symbol)
}

/// Whether a statement only loads a package.
pub(super) fn is_loading(statement: &str) -> bool {
    let (first, rest) = word(statement);
    let is_import = first == "from" && rest.contains(" import ");
    (is_import || ["using", "import"].contains(&first))
        && rest.starts_with(' ')
        && !rest.contains(['^', '+', '=', ';'])
}

/// Whether a text starts by loading a package or declaring variables.
#[cfg(feature = "files")]
pub(crate) fn is_declaration(text: &str) -> bool {
    let name = text.split_once('(').map_or("", |pair| pair.0);
    is_loading(text.split(';').next().unwrap_or(text))
        || ["var", "symbols", "varhigher", "varlower"].contains(&name)
}

/// Whether a text starts with a word that defines a function.
pub(super) fn is_definition(text: &str) -> bool {
    ["def", "function", "procedure", "func", "lambda"].contains(&word(text).0)
}

/// Whether a text has a list of three numbers or more.
pub(crate) fn has_coefficients(text: &str) -> bool {
    let is_numbers =
        |inside: &str| inside.matches(',').count() > 1 && !inside.contains(char::is_alphabetic);
    text.split(['[', ']']).skip(1).any(is_numbers)
}

/// What is inside a text that is one list: `[...]`, GP's `[...]~`, or Magma's `[* ... *]` and `\[...]`.
pub(super) fn list(text: &str) -> Option<&str> {
    let (inside, "" | "~") = group(text.strip_prefix('\\').unwrap_or(text), b"[]")? else {
        return None;
    };
    Some(without_stars(inside)).filter(|inside| !inside.ends_with('\\'))
}

/// The inside of a list, without the stars of Magma's `[* ... *]`.
pub(crate) fn without_stars(inside: &str) -> &str {
    let starred = inside.strip_prefix('*');
    (starred.and_then(|rest| rest.strip_suffix('*'))).unwrap_or(inside)
}

/// What is assigned to, such as `K.<a>` or `K, a`, and the value.
pub(crate) fn assignment(statement: &str) -> Option<(&str, &str)> {
    let (names, value) = statement.split_once('=')?;
    let names = names.trim_end_matches(':').trim();
    let is_paired =
        |(opening, closing)| names.matches(opening).count() == names.matches(closing).count();
    let is_listed = names.starts_with('[') && names.ends_with(']');
    let is_names = (names.chars()).all(|c| {
        c.is_alphanumeric() || "_.<>,() \\{}'".contains(c) || (is_listed && "[]".contains(c))
    }) && names.contains(|c: char| c.is_alphabetic() || c == '_')
        && [('(', ')'), ('<', '>')].into_iter().all(is_paired);
    (is_names && !value.starts_with('=')).then(|| (names, value.trim()))
}

/// The left side of an assignment.
#[derive(Default)]
pub(super) struct Target<'a> {
    pub(super) name: Option<&'a str>,
    /// The names in angle brackets: `K.<a>`.
    pub(super) generators: Vec<&'a str>,
    /// The names after a comma: `K, a`.
    pub(super) others: Vec<&'a str>,
    /// What stands in the parentheses of `f(x)`.
    pub(super) parameters: Option<&'a str>,
}

impl<'a> Target<'a> {
    /// The target of a statement, which may be empty, and its value.
    pub(super) fn of(statement: &'a str) -> (Self, &'a str) {
        let is_update = |names: &str| {
            let last = names.rsplit_once(' ').map_or("", |pair| pair.1);
            names.ends_with('\\') || UPDATES.contains(&last)
        };
        let Some((names, value)) = assignment(statement).filter(|pair| !is_update(pair.0)) else {
            return (Self::default(), statement);
        };
        let mut target = Self::default();
        let Some((_, name, after)) = words(names).next() else {
            return (target, value);
        };
        let (inside, rest) = group(after.trim_start_matches('.'), b"<>").unwrap_or(("", after));
        target.name = Some(name);
        target.generators = words(inside).map(|word| word.1).collect();
        target.parameters = group(rest, b"()").map(|(inside, _)| inside.trim());
        if target.parameters.is_none() && rest.starts_with([',', ' ']) {
            target.others = words(rest).map(|word| word.1).collect();
        }
        (target, value)
    }
}

fn is_spelled(text: &str, spellings: &str) -> bool {
    let name = text.trim().trim_end_matches("()");
    (spellings.split('|')).any(|known| name.eq_ignore_ascii_case(known))
}

/// Whether a text spells Q.
pub(super) fn is_rationals(text: &str) -> bool {
    const Q: &str = "q|qq|rationals|rationalfield|rational_field|rational field|flintqq|\
        rationals_as_number_field";
    is_spelled(text, Q)
}

/// Whether a text spells Q or Z.
pub(crate) fn is_base_ring(text: &str) -> bool {
    is_rationals(text) || is_spelled(text, "z|zz|integers|integerring|flintzz")
}
