//! Random lists of polynomials, as each system prints them, plain or wrapped.

use super::entries;
use crate::polynomial::Polynomial;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

/// What stands around a sign, before the variable, and around an exponent; and whether powers rise.
type Style = (&'static str, &'static str, [&'static str; 2], bool);

const STYLES: [Style; 7] = [
    (" ", "*", ["^", ""], false),   // GP, Sage, Magma and Oscar
    ("", "*", ["^", ""], false),    // GAP and Maple
    (" ", "*", ["**", ""], false),  // SymPy
    (" ", " ", ["^", ""], true),    // Mathematica
    (" ", " ", ["^{", "}"], false), // LaTeX from Sage
    (" ", "", ["^{", "}"], false),  // LaTeX by hand
    ("", "", ["^", ""], false),     // plain text
];

fn printed(coefficients: &[i64], (space, times, [up, down], rises): Style) -> String {
    let mut terms = Vec::from_iter(coefficients.iter().enumerate().filter(|term| *term.1 != 0));
    if !rises {
        terms.reverse();
    }
    let mut text = String::new();
    for (power, &coefficient) in terms {
        text += &match (text.is_empty(), coefficient < 0) {
            (true, negative) => "-".repeat(negative.into()),
            (false, negative) => [space, if negative { "-" } else { "+" }, space].concat(),
        };
        match (power, coefficient.abs()) {
            (0, size) => text += &size.to_string(),
            (_, 1) => text += "x",
            (_, size) => text += &format!("{size}{times}x"),
        }
        if power > 1 {
            text += &format!("{up}{power}{down}");
        }
    }
    text
}

/// A line cut to a width: at any character, or with `at_spaces` at the last space that allows it.
fn wrapped(mut line: &str, width: usize, at_spaces: bool, line_break: &str) -> String {
    let mut lines = Vec::new();
    while line.len() > width {
        let space = line[..=width].rfind(' ').or_else(|| line.find(' '));
        let cut = if at_spaces { space } else { Some(width) };
        let Some(cut) = cut else { break };
        lines.push(&line[..cut]);
        line = &line[cut + usize::from(at_spaces)..];
    }
    lines.push(line);
    lines.join(line_break)
}

/// Coefficients of degree 1 to 30: sparse or dense, small or large, and mostly monic.
fn polynomial() -> impl Strategy<Value = Vec<i64>> {
    let sizes = prop::sample::select(&[1i64, 9, 999, 9_999_999][..]);
    (1..=30usize, sizes, 0..4u32).prop_flat_map(|(degree, size, zeros)| {
        let nonzero = move || prop_oneof![1..=size, -size..=-1];
        let middle = prop::collection::vec(
            prop_oneof![zeros * zeros => Just(0), 2 => nonzero()],
            degree - 1,
        );
        let leading = prop_oneof![4 => Just(1), 1 => nonzero()];
        (nonzero(), middle, leading)
            .prop_map(|(last, middle, first)| [vec![last], middle, vec![first]].concat())
    })
}

/// The fields of a text; `None` if a row fails. A multiple of x fails once it is computed.
fn fields(text: &str) -> Option<Vec<Polynomial>> {
    let is_field = |field: &Polynomial| {
        field.degree() == 1 || (field.degree() > 1 && field.integer_coefficients()[0] != 0)
    };
    let entries = entries(text, None).ok()?;
    entries
        .iter()
        .map(|entry| entry.field().ok().filter(is_field))
        .collect()
}

fn cases() -> u32 {
    if std::env::var_os("LOGCLASS_SOAK").is_some() {
        20_000
    } else {
        150
    }
}

proptest! {
    #![proptest_config(Config { cases: cases(), rng_seed: RngSeed::Fixed(17), failure_persistence: None, max_shrink_iters: 0, ..Config::default() })]

    /// Each line ends in a number, and the next could go on from there with lower powers.
    #[test]
    fn a_plain_list_that_could_be_joined_is_that_list(
        list in prop::collection::vec(polynomial(), 2..5),
        style in prop::sample::select(&STYLES[..]),
    ) {
        let mut list = list;
        list.sort_by_key(|numbers| usize::MAX - numbers.len());
        for index in 1..list.len() {
            let end = list[index].len().min(list[index - 1].len() - 1);
            list[index - 1][1..end].fill(0);
        }
        let plain = Vec::from_iter(list.iter().map(|numbers| printed(numbers, style))).join("\n");
        let expected = list.into_iter().map(|numbers| Polynomial::from_coefficients(numbers).ok()).collect();
        prop_assert!(fields(&plain) == expected, "{}", plain);
    }

    #[test]
    fn a_printed_list_gives_its_fields_or_a_wrapped_one_fails(
        list in prop::collection::vec(polynomial(), 1..6),
        style in prop::sample::select(&STYLES[..]),
        width in 1..130usize,
    ) {
        let expected = Vec::from_iter(list.iter().map(|numbers| Polynomial::from_coefficients(numbers.clone()).unwrap()));
        let lines = Vec::from_iter(list.iter().map(|numbers| printed(numbers, style)));
        let in_brackets = [format!("[{}]", lines.join(", "))];
        for lines in [&lines[..], &in_brackets] {
            let plain = lines.join("\n");
            prop_assert!(fields(&plain).as_ref() == Some(&expected), "{}", plain);
            for (at_spaces, line_break) in [(true, "\n"), (true, "\n    "), (false, "\n"), (false, "\\\n")] {
                let text = Vec::from_iter(lines.iter().map(|line| wrapped(line, width, at_spaces, line_break))).join("\n");
                // Where every line is a field as the system prints it, the text is the plain list of those.
                // Such a list may have a stray space, or be aligned on the right.
                let is_aligned = text.lines().all(|line| Some(line.len()) == text.find('\n'));
                let is_flush = is_aligned || !text.contains("\n  ");
                let is_plain = |found: &[Polynomial]| {
                    let numbers = |field: &Polynomial| Vec::from_iter(field.integer_coefficients().iter().map(|n| i64::try_from(n).unwrap()));
                    found.iter().map(|field| printed(&numbers(field), style)).eq(text.lines().map(str::trim))
                };
                prop_assert!(fields(&text).is_none_or(|found| found == expected || (is_flush && is_plain(&found))), "{}", text);
            }
        }
    }
}
