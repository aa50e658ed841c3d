//! Nested lists and objects, in the brackets of GP, Sage, Magma, Oscar, GAP, Mathematica and JSON.
//!
//! Numbers stay text, so none is ever rounded.

use crate::files::cells::looks::is_label;
use crate::input::brackets::{group, offset, split_once_outside, split_outside};
use crate::input::program::text::{is_base_ring, without_stars};

/// The brackets of lists and objects.
pub(super) const PAIRS: &[u8] = b"[]{}()<>";

/// Deeper brackets are left as text, which then fails as a polynomial.
pub(super) const MAX_DEPTH: usize = 16;

#[derive(Default)]
pub(super) struct Node {
    pub(super) line: u64,
    /// A string without its quotes, a list of numbers in square brackets, or else the source.
    pub(super) text: String,
    /// The items of a list, or the values of an object. A list of numbers has none.
    pub(super) children: Vec<Node>,
    /// Its key, if it is a value in an object.
    pub(super) key: Option<String>,
}

impl Node {
    /// A list that holds only numbers becomes one leaf.
    pub(super) fn new(line: u64, text: &str, mut children: Vec<Self>) -> Self {
        let mut text = text.to_owned();
        if !children.is_empty() && children.iter().all(Self::is_number) {
            let numbers = Vec::from_iter(children.drain(..).map(|number| number.text));
            text = format!("[{}]", numbers.join(", "));
        }
        Self {
            line,
            text,
            children,
            key: None,
        }
    }

    /// Whether it has no key, letter, list or label. The parser judges the rest.
    fn is_number(&self) -> bool {
        let is_other = |c: char| c.is_alphabetic() || c == '[' || c == ',';
        self.key.is_none()
            && self.is_leaf()
            && !self.text.contains(is_other)
            && !is_label(&self.text)
    }

    pub(super) fn is_leaf(&self) -> bool {
        self.children.is_empty()
    }

    pub(super) fn is_object(&self) -> bool {
        self.children
            .first()
            .is_some_and(|value| value.key.is_some())
    }

    /// The items of a list. Any other node has none.
    pub(super) fn items(&self) -> &[Self] {
        if self.is_object() {
            &[]
        } else {
            &self.children
        }
    }

    pub(super) fn key(&self) -> &str {
        self.key.as_deref().unwrap_or_default()
    }

    /// The tree of a text that starts on this line.
    pub(super) fn parse(text: &str, line: u64) -> Self {
        parse(text, line, 0)
    }
}

fn parse(source: &str, line: u64, depth: usize) -> Node {
    let text = source.trim();
    let first = line + line_breaks(&source[..offset(source, text)]);
    let leaf = || Node::new(first, &unquoted(text), Vec::new());
    let Some(items) = items(text).filter(|_| depth < MAX_DEPTH) else {
        return leaf();
    };
    let is_object = text.starts_with('{') && items.iter().take(1).any(|i| member(i).is_some());
    let (mut children, mut line) = (Vec::new(), first);
    for item in items {
        let (key, value) = match member(item).filter(|_| is_object) {
            None if is_object => return leaf(),
            pair => pair.unwrap_or(("", item)),
        };
        let mut child = parse(value, line + line_breaks(key), depth + 1);
        child.key = is_object.then(|| unquoted(key.trim()));
        children.push(child);
        line += line_breaks(item);
    }
    Node::new(
        first,
        if children.is_empty() { "[]" } else { text },
        children,
    )
}

pub(super) fn line_breaks(text: &str) -> u64 {
    memchr::memchr_iter(b'\n', text.as_bytes()).count() as u64
}

/// The items of a text that is one list. Parentheses make a list only if they hold a comma.
fn items(text: &str) -> Option<Vec<&str>> {
    let (inside, "") = group(text, PAIRS)? else {
        return None;
    };
    // Over any ring but Q and Z, only a program's evaluator knows what the items are.
    let inside = match item_type(text) {
        Some(ring) => inside
            .get(ring.len() + 1..)
            .filter(|_| is_base_ring(ring))?,
        None => without_stars(inside),
    };
    let mut items = split_outside(inside, b",");
    if text.starts_with('(') && items.len() == 1 {
        return None;
    }
    items.pop_if(|last| last.trim().is_empty());
    Some(items)
}

/// What stands before the bar of Magma's `[RationalField() | 46, 0, 1]`.
pub(super) fn item_type(list: &str) -> Option<&str> {
    let inside = list.get(1..).filter(|inside| inside.contains('|'))?;
    let (ring, _) = split_once_outside(inside, b",|])}")?;
    inside[ring.len()..].starts_with('|').then_some(ring)
}

/// The two sides of `key: value`.
pub(super) fn member(item: &str) -> Option<(&str, &str)> {
    let (key, value) = split_once_outside(item, b":,|[{(")?;
    item[key.len()..].starts_with(':').then_some((key, value))
}

fn unquoted(text: &str) -> String {
    let inside = |quote: char| text.strip_prefix(quote)?.strip_suffix(quote);
    match inside('"') {
        Some(escaped) if escaped.contains('\\') => {
            serde_json::from_str(text).unwrap_or_else(|_| escaped.to_owned())
        }
        plain => plain.or(inside('\'')).unwrap_or(text).to_owned(),
    }
}
