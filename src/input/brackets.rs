//! The one scanner of brackets and strings, for programs, lists, rows and comments alike.

/// The words of Magma after which `<` is a bracket.
const CONSTRUCTORS: [&str; 4] = ["sub", "ext", "quo", "rec"];

/// The brackets and the string that are open at a point of a text. A string ends with its line.
#[derive(Default)]
pub(crate) struct Brackets {
    /// The innermost is last.
    pub(crate) open: Vec<u8>,
    quote: Option<u8>,
    is_escaped: bool,
}

/// A byte outside strings.
#[derive(Clone, Copy)]
pub(crate) struct Mark {
    pub(crate) index: usize,
    pub(crate) byte: u8,
    /// The number of brackets that are open before it.
    pub(crate) depth: usize,
}

impl Brackets {
    /// Passes a byte of a line. The first starts that line.
    pub(crate) fn pass(&mut self, line: &str, index: usize) -> Option<Mark> {
        let (byte, depth) = (line.as_bytes()[index], self.open.len());
        if let Some(quote) = self.quote.take().filter(|_| index > 0 && byte != b'\n') {
            self.quote = Some(quote).filter(|_| byte != quote || self.is_escaped);
            self.is_escaped = byte == b'\\' && !self.is_escaped;
            return None;
        }
        let is_in_angle = self.open.last() == Some(&b'<');
        match byte {
            b'"' => (self.quote, self.is_escaped) = (Some(byte), false),
            b'\'' if opens_string(line, index) => self.quote = Some(byte),
            b'(' | b'[' | b'{' => self.open.push(byte),
            b'<' if opens_angle(&line[..index], is_in_angle) => self.open.push(byte),
            b'>' if is_in_angle => _ = self.open.pop(),
            b')' | b']' | b'}' => _ = self.open.pop(),
            _ => {}
        }
        Some(Mark { index, byte, depth })
    }
}

fn starts_item(before: &str) -> bool {
    let last = before.trim_end().chars().next_back();
    last.is_none_or(|c| "([{,:".contains(c))
}

/// An apostrophe also stands in words, and GP's `'x` is never closed.
fn opens_string(line: &str, index: usize) -> bool {
    let (before, after) = (&line[..index], &line[index + 1..]);
    let is_closed = |(inside, _): (&str, _)| inside.is_empty() || !starts_item(inside);
    (starts_item(before) || before.ends_with('<')) && after.split_once('\'').is_some_and(is_closed)
}

/// Magma has its tuples in angle brackets. Elsewhere `<` compares.
fn opens_angle(before: &str, is_in_angle: bool) -> bool {
    let before = before.trim_end();
    let word = &before[before.trim_end_matches(char::is_alphabetic).len()..];
    CONSTRUCTORS.contains(&word)
        || starts_item(before)
        || before.ends_with("[*")
        || (is_in_angle && before.ends_with('<'))
}

/// The bytes of a text that are outside its strings.
pub(crate) fn marks(text: &str) -> impl Iterator<Item = Mark> {
    let mut brackets = Brackets::default();
    (0..text.len()).filter_map(move |index| brackets.pass(text, index))
}

/// The text before and after the first of the separators that is outside brackets and strings.
pub(crate) fn split_once_outside<'a>(
    text: &'a str,
    separators: &[u8],
) -> Option<(&'a str, &'a str)> {
    let mark = marks(text).find(|mark| mark.depth == 0 && separators.contains(&mark.byte))?;
    Some((&text[..mark.index], &text[mark.index + 1..]))
}

/// The parts between those separators that are outside brackets and strings.
pub(crate) fn split_outside<'a>(text: &'a str, separators: &[u8]) -> Vec<&'a str> {
    let (mut parts, mut start) = (Vec::new(), 0);
    for mark in marks(text).filter(|mark| mark.depth == 0 && separators.contains(&mark.byte)) {
        parts.push(&text[start..mark.index]);
        start = mark.index + 1;
    }
    parts.push(&text[start..]);
    parts
}

/// What is inside the bracket with which a text starts, if it is one of these, and what follows it.
pub(crate) fn group<'a>(text: &'a str, pairs: &[u8]) -> Option<(&'a str, &'a str)> {
    let text = text.trim_start_matches(' ');
    let first = text.bytes().next()?;
    let pair = pairs.chunks(2).find(|pair| pair[0] == first)?;
    split_once_outside(&text[1..], &pair[1..])
}

/// The bytes of a text that stand before a part of it.
pub(crate) fn offset(text: &str, part: &str) -> usize {
    part.as_ptr().addr() - text.as_ptr().addr()
}
