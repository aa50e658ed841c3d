//! The sessions that the manual shows are run, and must print what it says.

use crate::run::run;
use std::path::Path;

/// The words of a command line whose only quotes are double ones.
pub(crate) fn words(line: &str) -> Vec<&str> {
    let parts = line.split('"').zip([false, true].into_iter().cycle());
    let split = |(part, is_quoted): (_, bool)| match is_quoted {
        true => vec![part],
        false => str::split_whitespace(part).collect(),
    };
    parts.flat_map(split).collect()
}

/// Whether the lines are those shown, where a line `...` stands for any number.
fn matches(shown: &[&str], lines: &[&str]) -> bool {
    match shown.split_first() {
        None => lines.is_empty(),
        Some((&"...", rest)) => (0..=lines.len()).any(|skip| matches(rest, &lines[skip..])),
        Some((first, rest)) => lines.first() == Some(first) && matches(rest, &lines[1..]),
    }
}

/// Runs the commands in a page's `console` blocks, up to a number of them, and counts them.
fn check(page: &str, most: usize) -> usize {
    let text = std::fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join(page)).unwrap();
    let blocks = text.split("```console\n").skip(1);
    let blocks = blocks.map(|rest| rest.split_once("```").unwrap().0);
    let sessions = blocks.flat_map(|block| block.split("$ logclass ").skip(1));
    let check = |session: &&str| {
        let (line, shown) = session.split_once('\n').unwrap();
        let printed = run(&words(line)).succeeded().out;
        let [shown, lines] = [shown, &printed].map(|text| text.lines().collect::<Vec<_>>());
        assert!(matches(&shown, &lines), "{page}: {line}\n{printed}");
    };
    sessions.take(most).inspect(check).count()
}

#[test]
fn the_tutorial_shows_real_output() {
    assert_eq!(check("docs/tutorial.md", usize::MAX), 5);
}

#[test]
fn so_do_the_report_in_the_readme_and_the_worked_example() {
    assert_eq!(check("README.md", 1), 1);
    assert_eq!(check("docs/explain.md", usize::MAX), 1);
    let example = run(&["explain", "x^3 + x^2 + 4x + 14"]).succeeded().out;
    assert!(!example.contains("(empty)"));
}

#[test]
fn a_line_of_dots_hides_no_difference() {
    let lines = ["a", "b", "c"];
    assert!(matches(&["a", "...", "c"], &lines) && matches(&["...", "b", "..."], &lines));
    assert!(!matches(&["a", "..."], &lines[1..]) && !matches(&["...", "b"], &lines));
}
