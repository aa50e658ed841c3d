//! YAML, which is read into the same trees as lists in brackets.

use super::tree::{MAX_DEPTH, Node};
use super::values::Values;
use super::{Parser, Step};
use crate::files::cells::headings::{names_label, names_other_list, names_polynomial};
use crate::files::cells::looks::{integer, is_clear, is_label, is_number_list};
use crate::files::text::{Input, trimmed, without_trailing};
use saphyr_parser::{Event, StrInput};
use std::time::Duration;

/// The longest YAML file. It is read whole.
const MAX_BYTES: usize = 256 << 20;

/// The key and the value of `key: value`, which may be the first member of a list's item.
fn member(line: &str) -> Option<(&str, &str)> {
    let line = without_trailing(line);
    let line = line.strip_prefix("- ").unwrap_or(line);
    let pair = line.split_once(": ").or(line.split_once(":\u{a0}"));
    let (key, value) = pair.or_else(|| Some((line.strip_suffix(':')?, "")))?;
    let is_key =
        !key.is_empty() && !key.starts_with(['{', '[']) && !key.contains([',', ';', '\t', '=']);
    is_key.then_some((key, value.trim()))
}

/// Whether a line and the next start YAML, and not a title above a list, or fields after their labels.
/// `marked` says that "---" stood above them.
pub(crate) fn starts(line: &str, input: &mut Input, marked: bool) -> bool {
    let is_item = |line: &str| trimmed(line).starts_with("- ") || trimmed(line) == "-";
    let Some((key, value)) = member(line) else {
        // The first item is a negative number, or a list of coefficients.
        let number = trimmed(line).strip_prefix("- -").map(str::trim);
        return (marked && is_item(line)) || number.and_then(integer).is_some();
    };
    if marked || is_item(line) || (value.starts_with('{') && value.contains(": ")) {
        return true;
    }
    let next = input.peek(Duration::MAX);
    let is_field = |value: &str| is_clear(value) && !is_number_list(value);
    let is_property = |key| names_label(key) || names_polynomial(key) || names_other_list(key);
    match (value, member(&next)) {
        ("", below) => {
            is_label(key)
                || is_item(&next)
                || (below.is_some() && next.starts_with(char::is_whitespace))
        }
        (_, Some((other, below))) if other != key && !(is_field(value) && is_field(below)) => {
            is_property(key) || is_property(other) || below.is_empty()
        }
        _ => false,
    }
}

pub(crate) struct Yaml;

impl Parser for Yaml {
    fn step(&mut self, input: &mut Input) -> Result<Step, String> {
        let (mut text, mut offset) = (String::new(), None);
        while let Some(line) = input.lines.next() {
            offset.get_or_insert(line.number - 1);
            text.extend([&mended(&line.text), "\n"]);
            if line.fault.is_some() || text.len() > MAX_BYTES {
                return Err(
                    "the YAML is past the limit of 256 MiB, or of 1,000,000 bytes in a line".into(),
                );
            }
        }
        let mut events = Events {
            parser: saphyr_parser::Parser::new_from_str(&text),
            offset: offset.unwrap_or(0),
        };
        loop {
            match events.next()?.0 {
                Event::StreamEnd => return Ok(Step::End),
                Event::DocumentStart(_) => {
                    let is_filled = |node: &Node| !matches!(node.text.as_str(), "" | "~");
                    if let Some(node) = events.node(0)?.filter(is_filled) {
                        Values(input).named("", &node, None);
                    }
                }
                _ => {}
            }
        }
    }
}

/// A line without what pasting has added: a code fence, tabs and no-break spaces.
fn mended(line: &str) -> String {
    let line = line.trim_matches(['\u{feff}', '\x1a']);
    match line.starts_with("```") {
        true => String::new(),
        false => line.replace('\t', "    ").replace('\u{a0}', " "),
    }
}

struct Events<'a> {
    parser: saphyr_parser::Parser<'a, StrInput<'a>>,
    /// The number of lines before the YAML.
    offset: u64,
}

impl<'a> Events<'a> {
    fn next(&mut self) -> Result<(Event<'a>, u64), String> {
        match self.parser.next() {
            Some(Ok((event, span))) => Ok((event, self.offset + span.start.line() as u64)),
            Some(Err(error)) => {
                let line = self.offset + error.marker().line() as u64;
                Err(format!("malformed YAML at line {line}: {}", error.info()))
            }
            None => Ok((Event::StreamEnd, 0)),
        }
    }

    /// The next node; `None` at the end of a list or a mapping.
    fn node(&mut self, depth: usize) -> Result<Option<Node>, String> {
        let (event, line) = self.next()?;
        let is_mapping = match event {
            Event::Scalar(text, ..) => return Ok(Some(Node::new(line, text.trim(), Vec::new()))),
            // It fails if it stands for a polynomial, and is harmless elsewhere.
            Event::Alias(_) => return Ok(Some(Node::new(line, "*alias", Vec::new()))),
            Event::SequenceStart(..) => false,
            Event::MappingStart(..) => true,
            _ => return Ok(None),
        };
        if depth == MAX_DEPTH {
            return Err(format!(
                "the YAML at line {line} is nested more than {MAX_DEPTH} deep"
            ));
        }
        let (mut children, mut texts) = (Vec::new(), Vec::new());
        while let Some(mut child) = self.node(depth + 1)? {
            let mut text = child.text.clone();
            if is_mapping {
                child = self.node(depth + 1)?.unwrap_or_default();
                child.key = Some(text.clone());
                text.extend([": ", &child.text]);
            }
            children.push(child);
            texts.push(text);
        }
        let (opening, closing) = if is_mapping { ("{", "}") } else { ("[", "]") };
        let text = [opening, &texts.join(", "), closing].concat();
        Ok(Some(Node::new(line, &text, children)))
    }
}
