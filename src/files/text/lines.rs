//! Numbered lines of bounded length, whatever ends them, from a file or from a pipe.

use super::encoding::{Bytes, Legacy, chunk};
use crate::input::limits::{self, MAX_LINE_BYTES};
use std::collections::VecDeque;
use std::io;
use std::sync::mpsc::{Receiver, RecvTimeoutError, sync_channel};
use std::time::Duration;

/// The line ends that Unicode adds to those of ASCII.
const WIDE_ENDS: [char; 3] = ['\u{85}', '\u{2028}', '\u{2029}'];

#[derive(Clone, Debug, Default)]
pub(crate) struct Line {
    pub(crate) number: u64,
    /// The number of the last line that has been joined to it.
    pub(crate) last: u64,
    pub(crate) text: String,
    /// A blank line or a comment stood above it.
    pub(crate) after_gap: bool,
    /// Why it fails, whatever the shape of the file.
    pub(crate) fault: Option<String>,
}

impl Line {
    pub(crate) fn new(number: u64, text: String) -> Self {
        Self {
            number,
            last: number,
            text,
            ..Self::default()
        }
    }
}

#[derive(Default)]
enum Source {
    /// A file, which never waits for us.
    Stored(Bytes),
    /// A pipe or a keyboard, read by a thread of its own so that a wait can have a limit.
    Live(Receiver<io::Result<Vec<u8>>>),
    #[default]
    Ended,
}

#[derive(Default)]
pub(crate) struct Lines {
    source: Source,
    /// The last bytes from the source, and how many of them are used.
    chunk: Vec<u8>,
    used: usize,
    /// The last line ended with CR, so an LF that follows belongs to it.
    after_return: bool,
    count: u64,
    pub(super) legacy: Legacy,
    /// Lines to give before any more are read.
    pub(crate) ahead: VecDeque<Line>,
    /// If it is there, it keeps a copy of each line that is read.
    pub(crate) copies: Option<VecDeque<Line>>,
    /// What ended the input early.
    pub(crate) error: Option<io::Error>,
}

impl Lines {
    /// The source is `live` if a read may wait for a writer who is waiting for us.
    pub(super) fn new(bytes: Bytes, live: bool) -> io::Result<Self> {
        Ok(Self {
            source: match live {
                true => Source::Live(relay(bytes)?),
                false => Source::Stored(bytes),
            },
            ..Self::default()
        })
    }

    pub(crate) fn next(&mut self) -> Option<Line> {
        self.peek(0, Duration::MAX)?;
        self.ahead.pop_front()
    }

    /// Makes this the next line again.
    pub(crate) fn put_back(&mut self, line: Line) {
        self.ahead.push_front(line);
    }

    /// The line after so many others, if its writer starts each of them in time.
    pub(crate) fn peek(&mut self, index: usize, patience: Duration) -> Option<&Line> {
        while self.ahead.len() <= index {
            let bytes = self.read_bytes(patience)?;
            self.push(bytes);
        }
        self.ahead.get(index)
    }

    /// Whether the next line, or the end of the input, comes in time.
    pub(crate) fn comes_within(&mut self, patience: Duration) -> bool {
        self.peek(0, patience).is_some() || matches!(self.source, Source::Ended)
    }

    fn push(&mut self, mut bytes: Vec<u8>) {
        let fault = (bytes.len() > MAX_LINE_BYTES).then(|| limits::LINE.to_string());
        if fault.is_some() {
            bytes = format!("{}...", String::from_utf8_lossy(&bytes[..80])).into_bytes();
        }
        let text = String::from_utf8(bytes);
        let mut text = text.unwrap_or_else(|error| self.legacy.decode(error.as_bytes()));
        let is_plain = text.bytes().all(|byte| byte.is_ascii() && byte != 0x1b);
        // A terminal program, such as GP or grep, may have left its colour codes.
        if !is_plain && text.contains("\x1b[") {
            text = anstream::adapter::strip_str(&text).to_string();
        }
        // Inside quotes the wide ends are part of a label.
        let is_one = is_plain || fault.is_some() || text.contains('"');
        let mut push = |text: String| {
            self.count += 1;
            let mut line = Line::new(self.count, text);
            line.fault.clone_from(&fault);
            if let Some(copies) = &mut self.copies {
                copies.push_back(line.clone());
            }
            self.ahead.push_back(line);
        };
        match is_one {
            true => push(text),
            false => text.split(WIDE_ENDS).for_each(|part| push(part.into())),
        }
    }

    /// A line without its end. At most one byte past the limit is kept.
    fn read_bytes(&mut self, patience: Duration) -> Option<Vec<u8>> {
        let mut line = Vec::new();
        loop {
            // Whoever has started a line will finish it.
            let patience = if line.is_empty() {
                patience
            } else {
                Duration::MAX
            };
            if self.used == self.chunk.len() && !self.refill(patience) {
                return Some(line).filter(|line| !line.is_empty());
            }
            let rest = &self.chunk[self.used..];
            if std::mem::take(&mut self.after_return) && rest[0] == b'\n' {
                self.used += 1;
                continue;
            }
            let end = memchr::memchr2(b'\n', b'\r', rest);
            let length = end.unwrap_or(rest.len());
            line.extend_from_slice(&rest[..length.min(MAX_LINE_BYTES + 1 - line.len())]);
            self.used += length + usize::from(end.is_some());
            if let Some(end) = end {
                self.after_return = rest[end] == b'\r';
                return Some(line);
            }
        }
    }

    /// False if no bytes come in time.
    fn refill(&mut self, patience: Duration) -> bool {
        let next = match &mut self.source {
            Source::Stored(bytes) => chunk(bytes),
            Source::Live(chunks) => match chunks.recv_timeout(patience) {
                Err(RecvTimeoutError::Timeout) => return false,
                next => next.unwrap_or(Ok(Vec::new())),
            },
            Source::Ended => return false,
        };
        self.chunk = next.map_err(|e| self.error = Some(e)).unwrap_or_default();
        self.used = 0;
        if self.chunk.is_empty() {
            self.source = Source::Ended;
        }
        !self.chunk.is_empty()
    }
}

/// The thread ends with the input, or at its first read after the receiver is dropped.
fn relay(mut bytes: Bytes) -> io::Result<Receiver<io::Result<Vec<u8>>>> {
    let (sender, chunks) = sync_channel(1);
    std::thread::Builder::new().spawn(move || {
        loop {
            let next = chunk(&mut bytes);
            let is_last = !next.as_ref().is_ok_and(|bytes| !bytes.is_empty());
            if sender.send(next).is_err() || is_last {
                return;
            }
        }
    })?;
    Ok(chunks)
}
