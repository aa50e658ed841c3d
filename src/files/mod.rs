//! Reads the fields of a file: a list, a table, a program or YAML.
//!
//! ```
//! use logclass::files::{ReadOptions, Reader};
//!
//! let text = "label,polynomial\nA,x^2 + 46\nB,x^4 + 14\n";
//! let entries = Reader::new(text.as_bytes(), &ReadOptions::default())?;
//! let entries = entries.collect::<Result<Vec<_>, _>>()?;
//! assert_eq!((entries[1].line, entries[1].label.as_deref()), (3, Some("B")));
//! # Ok::<(), logclass::files::ReadError>(())
//! ```
//!
//! A line is passed over only when it is known to hold no field. Any other line that cannot be read,
//! or that has two likely meanings, becomes an [`Entry`] that fails in its place.

// `text` turns bytes into lines without comments, and joins those that are wrapped.
// `detect` looks at the first of them and chooses one parser from `shapes`, which reads the file.
// `cells` judges a single cell or row for all of them.
mod cells;
mod detect;
mod options;
mod shapes;
#[cfg(test)]
mod tests;
mod text;

pub use cells::could_be_formula;
pub use options::{Encoding, ReadError, ReadOptions, Shape};

use crate::entry::Entry;
use crate::output::quoted;
use cells::doubts::MISSING;
use shapes::{Parser, Step};
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;
use std::time::Duration;
use text::{Bytes, Input, LOOK_AHEAD};

/// How many unreadable lines, and how many of their bytes, are held back in the hope of a field.
const MAX_UNREAD_LINES: usize = 200_000;
const MAX_UNREAD_BYTES: usize = 64 << 20;

/// The entries of a file, in order. It reads as it goes, and ends after its first error.
pub struct Reader {
    input: Input,
    state: State,
}

enum State {
    Unread,
    Reading(Box<dyn Parser>),
    Ended,
}

impl Reader {
    /// Reads the file at this path, which may be a named pipe.
    pub fn open(path: &Path, options: &ReadOptions) -> Result<Self, ReadError> {
        let start = |file| Self::start(Box::new(file), options, !path.is_file());
        let (opened, path) = (File::open(path).and_then(start), Some(path.to_owned()));
        opened.map_err(|source| ReadError::Io { path, source })
    }

    /// Reads bytes that are stored, so that looking ahead never waits.
    pub fn new(
        bytes: impl Read + Send + 'static,
        options: &ReadOptions,
    ) -> Result<Self, ReadError> {
        Ok(Self::start(Box::new(bytes), options, false)?)
    }

    /// Reads a pipe or a keyboard, whose writer may wait for one answer before the next line.
    pub fn live(
        bytes: impl Read + Send + 'static,
        options: &ReadOptions,
    ) -> Result<Self, ReadError> {
        Ok(Self::start(Box::new(bytes), options, true)?)
    }

    fn start(bytes: Bytes, options: &ReadOptions, live: bool) -> io::Result<Self> {
        let (input, state) = (Input::new(bytes, options, live)?, State::Unread);
        Ok(Self { input, state })
    }

    /// Reads on until more than `count` entries wait to be given out. False if the input ends first.
    fn read_past(&mut self, count: usize) -> Result<bool, ReadError> {
        while self.input.found.len() <= count {
            let step = match &mut self.state {
                State::Unread => detect::parser(&mut self.input).map(Step::Then),
                State::Reading(parser) => parser.step(&mut self.input),
                State::Ended => return Ok(false),
            };
            self.input.lines.error.take().map_or(Ok(()), Err)?;
            match step.map_err(ReadError::Content)? {
                Step::More => {}
                Step::Then(parser) => self.state = State::Reading(parser),
                Step::End => self.state = State::Ended,
            }
        }
        Ok(true)
    }

    /// Reads up to the first entry that can be read. If there is none, one message does for all.
    fn read_first(&mut self) -> Result<bool, ReadError> {
        let (mut count, mut bytes) = (0, 0);
        while count < MAX_UNREAD_LINES && bytes <= MAX_UNREAD_BYTES && self.read_past(count)? {
            // Someone may be typing, and waiting for the answer.
            let is_awaited =
                self.input.found.len() == 1 && !self.input.lines.comes_within(Duration::ZERO);
            if is_awaited || self.input.found[count].fault().is_none() {
                return Ok(true);
            }
            bytes += self.input.found[count].bytes();
            count += 1;
        }
        let lines = match self.state {
            State::Ended if count < 2 => return Ok(true),
            State::Ended => "no line of the input".into(),
            _ => format!("none of the first {count} lines"),
        };
        // The first lines may be titles, so the cause is that of a line further down.
        let found = &self.input.found;
        let typical = found.iter().find(|entry| entry.refusal() == Some(MISSING));
        let typical = typical.unwrap_or(&found[count.min(LOOK_AHEAD) / 2]);
        let (line, input) = (typical.line, quoted(&typical.input()));
        let cause = typical.fault().unwrap_or_default();
        let message = format!("{lines} can be read as a field; for line {line}, {input}: {cause}");
        Err(ReadError::Content(message))
    }
}

impl Iterator for Reader {
    type Item = Result<Entry, ReadError>;

    fn next(&mut self) -> Option<Self::Item> {
        let read = match self.state {
            State::Unread if self.input.options.shape != Some(Shape::Lines) => self.read_first(),
            _ => self.read_past(0),
        };
        if let Err(error) = read {
            self.state = State::Ended;
            self.input.found.clear();
            return Some(Err(error));
        }
        self.input.give_out().map(Ok)
    }
}
