//! A line of a program, without its prompt and its comments.

use super::text::{without_prompt, word};
use crate::input::brackets::{marks, offset};

/// The marks of comments that may span lines: those of C, GP and Magma, of Julia, of Mathematica, and
/// Python's strings. Only the first two count after code.
pub(crate) const LONG_COMMENTS: [(&str, &str); 5] = [
    ("/*", "*/"),
    ("#=", "=#"),
    ("(*", "*)"),
    ("\"\"\"", "\"\"\""),
    ("'''", "'''"),
];

/// The mark that will close a comment.
pub(super) type OpenComment = Option<&'static str>;

#[derive(Default)]
pub(super) struct Line {
    pub(super) number: usize,
    /// The bytes of the program before its text.
    pub(super) offset: usize,
    pub(super) indent: usize,
    /// Empty if the line has only comments.
    pub(super) text: String,
    pub(super) has_prompt: bool,
    /// Its prompt is one for input, and not the mark of a result.
    pub(super) is_asked: bool,
}

impl Line {
    /// In Magma's programs `#` may count.
    pub(super) fn new(whole: &str, comment: &mut OpenComment, is_magma: bool) -> Self {
        let (start, bare) = (whole.trim(), without_prompt(whole));
        let has_prompt = bare.len() < start.len();
        Self {
            number: 1,
            offset: offset(whole, bare),
            indent: match has_prompt {
                true => usize::from(start.starts_with("....:")),
                false => offset(whole, bare),
            },
            text: without_comments(bare, comment, is_magma).trim().to_owned(),
            has_prompt,
            is_asked: has_prompt && !start.starts_with(['%', 'O']),
        }
    }
}

/// Which of these comments starts a text. "#=====" is a rule.
pub(crate) fn long_comment(text: &str, count: usize) -> Option<(&'static str, &'static str)> {
    let opens = |pair: &&(&str, &str)| text.starts_with(pair.0) && !text.starts_with("#==");
    LONG_COMMENTS[..count].iter().find(opens).copied()
}

fn without_comments(mut line: &str, comment: &mut OpenComment, is_magma: bool) -> String {
    let mut code = String::new();
    loop {
        if let Some(closing) = *comment {
            let Some((_, rest)) = line.split_once(closing) else {
                return code;
            };
            (line, *comment) = (rest, None);
            code.push(' ');
        }
        let long = |index| long_comment(&line[index..], if index == 0 { 5 } else { 2 });
        let starts = |&index: &usize| {
            let (before, rest) = line.split_at(index);
            long(index).is_some() || starts_comment(before, rest, is_magma)
        };
        let candidates = marks(line).filter(|mark| b"/#(\"'\\%".contains(&mark.byte));
        let start = candidates.map(|mark| mark.index).find(starts);
        code.push_str(&line[..start.unwrap_or(line.len())]);
        let Some((start, (opening, closing))) = start.zip(start.and_then(long)) else {
            return code;
        };
        (line, *comment) = (&line[start + opening.len()..], Some(closing));
    }
}

/// `#` also counts in GP and Magma, `//` divides in Sage and Oscar, and `%` takes a remainder.
fn starts_comment(before: &str, rest: &str, is_magma: bool) -> bool {
    let previous = before.trim_end().chars().next_back();
    let follows = |signs: &str| previous.is_none_or(|c| signs.contains(c));
    match rest.as_bytes() {
        [b'#', next, ..] if next.is_ascii_alphabetic() && previous.is_some() => {
            follows(";") || !(is_magma || follows("=(,[.+-*/<>"))
        }
        [b'#', ..] | [b'\\', b'\\', ..] => true,
        [b'/', b'/', ..] => {
            let (first, _) = word(rest[2..].trim_start());
            let is_prose = first.len() > 2 && first.chars().all(char::is_alphabetic);
            let is_tight = !before.ends_with([' ', ';', ',']);
            let is_fraction =
                is_tight && rest[2..].starts_with(|c: char| c.is_ascii_digit() || c == '(');
            !is_fraction && (is_magma || follows(";,[(") || (before.ends_with(' ') && is_prose))
        }
        [b'%', ..] => previous.is_none() && !rest.starts_with("%time"),
        _ => false,
    }
}
