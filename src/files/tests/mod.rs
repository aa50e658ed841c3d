//! Awkward files, read without computing their fields.

mod gaps;
mod guesses;
mod lmfdb;
mod named;
mod printed;
mod shapes;
mod wraps;

use super::{ReadOptions, Reader, Shape};
use crate::entry::Entry;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

fn entries_as(
    shape: Option<Shape>,
    text: &str,
    column: Option<&str>,
) -> Result<Vec<Entry>, String> {
    let options = ReadOptions {
        shape,
        column: column.map(str::to_owned),
        ..ReadOptions::default()
    };
    let reader = Reader::new(std::io::Cursor::new(text.to_owned()), &options).unwrap();
    reader
        .collect::<Result<_, _>>()
        .map_err(|error| error.to_string())
}

fn entries(text: &str, column: Option<&str>) -> Result<Vec<Entry>, String> {
    entries_as(None, text, column)
}

/// The rows of a file: `label=polynomial`, without spaces and stars, or `!line` for one that fails.
/// An input that is refused as a whole gives `!!`.
fn rows(text: &str, column: Option<&str>) -> String {
    rows_as(None, text, column)
}

fn rows_as(shape: Option<Shape>, text: &str, column: Option<&str>) -> String {
    let row = |entry: &Entry| match entry.field() {
        Ok(polynomial) if polynomial.degree() > 0 => {
            let label = entry.label.as_ref().map(|label| format!("{label}="));
            label.unwrap_or_default() + &polynomial.to_string().replace([' ', '*'], "")
        }
        _ => format!("!{}", entry.line),
    };
    entries_as(shape, text, column).map_or("!!".into(), |entries| {
        entries.iter().map(row).collect::<Vec<_>>().join(" ")
    })
}

/// Asserts the [`rows`] of each file, and shows all that differ.
#[track_caller]
fn assert_rows(column: Option<&str>, cases: &[(&str, &str)]) {
    let fault = |&(text, expected): &(&str, &str)| {
        let found = rows(text, column);
        let causes = || {
            entries(text, column)
                .map(|entries| entries.iter().find_map(|entry| entry.field().err()))
        };
        (found != expected).then(|| {
            format!(
                "{text:?}\n  gives {found}\n  for   {expected}\n  {:?}\n",
                causes()
            )
        })
    };
    let faults: String = cases.iter().filter_map(fault).collect();
    assert!(faults.is_empty(), "\n{faults}");
}

/// Pieces of every kind of file. Only a block comment may hide a later line, so none opens.
const NOISE: &str = r#"([\[\](){}<>,;:\t|&"'#%=\\\n\r x1é-]|x\^2\+1|label|poly|data = \[|columns = |\[1,0,1\]|\{"a":|2\.0\.4\.1|Q\(i\)){0,24}"#;

proptest! {
    #![proptest_config(Config { cases: 700, rng_seed: RngSeed::Fixed(2), failure_persistence: None, ..Config::default() })]

    #[test]
    fn a_polynomial_on_its_own_line_is_read_or_something_fails(above in NOISE, below in NOISE) {
        // A quoted cell holds a line by right, and a backslash joins one to its own.
        let below = below.replace('"', "");
        let above = above.trim_end_matches(|c: char| c == '\\' || c.is_whitespace());
        let found = rows(&format!("{above}\nx^7 + 12345\n{below}"), None);
        prop_assert!(found.contains('!') || found.contains("x^7+12345") || found.contains("x^7-12345"), "{}", found);
    }
}
