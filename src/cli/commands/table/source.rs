//! Where a table's fields come from: a file, standard input or a range, and which shard of it.

use super::widths::{self, SAMPLE};
use crate::cli::console::note;
use crate::cli::failure::{Failure, Outcome};
use crate::cli::formats::shape::parse_columns;
use crate::cli::progress;
use crate::cli::text::for_shell;
use crate::files::{self, Encoding, ReadOptions, Reader};
use crate::{Entry, Integer, Options, Polynomial, parse_integer};
use clap::Args;
use indicatif::ProgressBar;
use malachite::base::num::conversion::traits::SaturatingFrom;
use std::fs::File;
use std::io::{self, IsTerminal, Read};
use std::path::{Path, PathBuf};
use std::str::FromStr;

/// The fields of a run, in order. An error concerns the whole input, and ends the run.
pub(super) type Entries = Box<dyn Iterator<Item = Result<Entry, String>> + Send>;

const OF_FILES: [&str; 4] = ["file", "from", "column", "encoding"];

#[derive(Args, Clone)]
pub(super) struct Source {
    /// A list or table of polynomials or names of fields; standard input if absent or -
    file: Option<PathBuf>,

    /// Every quadratic field with its discriminant in this range, both ends included
    #[arg(long, value_name = "A..B", allow_hyphen_values = true, value_parser = range)]
    #[arg(conflicts_with_all = OF_FILES)]
    quadratic: Option<(Integer, Integer)>,

    /// The quadratic fields of these fundamental discriminants
    #[arg(long, value_name = "D,D", allow_hyphen_values = true, value_parser = discriminant)]
    #[arg(value_delimiter = ',', conflicts_with_all = OF_FILES, conflicts_with = "quadratic")]
    disc: Vec<Integer>,

    #[arg(long, value_name = "SHAPE", help = shapes())]
    pub(super) from: Option<files::Shape>,

    /// The column of the input that holds the polynomials: its heading, or its number from 1
    #[arg(long, value_name = "NAME")]
    pub(super) column: Option<String>,

    /// The file's code page, such as windows-1251 [default: detected]
    #[arg(long, value_name = "NAME")]
    pub(super) encoding: Option<Encoding>,
}

fn shapes() -> String {
    let names: Vec<&str> = files::Shape::ALL.iter().map(|shape| shape.name()).collect();
    format!(
        "The shape of the input: {}. \"lines\" is one field a line, with no guess and no wait [default: detected]",
        names.join(", ")
    )
}

/// What the start of the whole input tells of the table.
pub(super) struct Outlook {
    /// The first entry has a label.
    pub(super) labels: bool,
    /// The digits of the largest discriminant to expect.
    pub(super) digits: usize,
}

/// `--shard I/N`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Shard {
    pub(crate) index: u64,
    pub(crate) count: u64,
}

impl Source {
    fn path(&self) -> Option<&Path> {
        self.file.as_deref().filter(|&path| path != Path::new("-"))
    }

    /// The path, if it can be read a second time.
    fn regular_file(&self) -> Option<&Path> {
        self.path().filter(|path| path.is_file())
    }

    /// Whether the fields are named on the command line.
    pub(super) fn is_given(&self) -> bool {
        self.quadratic.is_some() || !self.disc.is_empty()
    }

    pub(super) fn is_keyboard(&self) -> bool {
        !self.is_given() && self.path().is_none() && io::stdin().is_terminal()
    }

    /// The shard's entries. An input that is refused as a whole is refused here, before any output
    /// exists. Discriminants are foreseen only where the table `is_aligned`.
    pub(super) fn open(
        &self,
        options: &Options,
        shard: Shard,
        is_aligned: bool,
    ) -> Outcome<(Entries, Outlook)> {
        if self.is_keyboard() {
            note("reading polynomials from the keyboard, one a line; Ctrl-D ends the input");
        }
        let numbered = |(number, line)| {
            let mut entry = Entry::from_discriminant(number);
            entry.line = line;
            Ok(entry)
        };
        let mut all: Entries = match self.quadratic.clone() {
            Some((start, end)) => Box::new(Entry::quadratic(start, end, options).map(Ok)),
            None if self.is_given() => {
                Box::new(self.disc.clone().into_iter().zip(1..).map(numbered))
            }
            None => {
                Box::new((self.reader(note)?).map(|entry| entry.map_err(|error| error.to_string())))
            }
        };
        // A pipe's writer may wait for the first row.
        let is_sampled = is_aligned && self.regular_file().is_some();
        let start: Vec<_> = all
            .by_ref()
            .take(if is_sampled { SAMPLE } else { 1 })
            .collect();
        let first = (start.first().cloned().transpose()).map_err(|error| self.refusal(&error))?;
        if first.is_none() {
            note("the input holds no field");
        }
        let ends = self.quadratic.iter().flat_map(|(start, end)| [start, end]);
        let given = ends.chain(&self.disc).map(widths::digits).max();
        let seen = || start.iter().flatten().map(widths::expected_digits).max();
        let outlook = Outlook {
            labels: first.is_some_and(|entry| entry.label.is_some()),
            digits: is_aligned
                .then(|| given.or_else(seen))
                .flatten()
                .unwrap_or(0),
        };
        let mut turn = 0;
        let ours = move |entry: &Result<Entry, String>| {
            turn = if turn == shard.count { 1 } else { turn + 1 };
            turn == shard.index || entry.is_err()
        };
        Ok((Box::new(start.into_iter().chain(all).filter(ours)), outlook))
    }

    fn reader(&self, note: fn(&str)) -> Outcome<Reader> {
        let mut options = ReadOptions::default();
        (options.shape, options.encoding) = (self.from, self.encoding);
        (options.column, options.on_note) = (self.column.clone(), Some(note));
        let reader = match self.path() {
            Some(path) => Reader::open(path, &options),
            None => Reader::live(io::stdin(), &options),
        };
        reader.map_err(|error| self.refusal(&error.to_string()))
    }

    fn refusal(&self, cause: &str) -> Failure {
        Failure::Refused(format!("{cause}{}", self.advice().unwrap_or_default()))
    }

    /// What the user may have meant by a column, or by a file that does not exist.
    fn advice(&self) -> Option<String> {
        let Some(path) = self.path().filter(|path| !path.exists()) else {
            parse_columns(self.column.as_deref()?).ok()?;
            return Some("; to choose the columns of the output, write --columns".into());
        };
        let name = path.to_str()?;
        if name.split(',').all(|item| discriminant(item).is_ok()) {
            return Some(format!(
                "; for a quadratic field by its discriminant, write --disc {}",
                for_shell(name)
            ));
        }
        if range(name).is_ok() {
            return Some(format!(
                "; for a range of discriminants, write --quadratic {name}"
            ));
        }
        let field = for_shell(name);
        name.parse::<Polynomial>().is_ok_and(|polynomial| polynomial.degree() > 1).then(|| {
            format!("; for that one field, write: logclass field {field}, or: echo {field} | logclass table")
        })
    }

    /// Gives the bar its length, where that can be known. A file is counted in the background.
    pub(super) fn measure(&self, bar: &ProgressBar, shard: Shard) {
        if let Some((start, end)) = &self.quadratic {
            // Fundamental discriminants have the density 3/pi^2.
            let length = u64::saturating_from(&(end - start)) as f64 + 1.0;
            let fields = length * 3.0 / std::f64::consts::PI.powi(2);
            progress::set_total(bar, shard.share(fields as u64));
        } else if self.regular_file().is_some() {
            let (source, bar) = (self.clone(), bar.clone());
            // If this fails, the bar shows the rate alone.
            let _ = std::thread::Builder::new().spawn(move || {
                if let Ok(reader) = source.reader(|_| {}) {
                    progress::set_total(&bar, shard.share(reader.count() as u64));
                }
            });
        }
    }

    /// What tells this input from another. A pipe has none, since it can be read only once.
    pub(super) fn fingerprint(&self) -> Outcome<Option<String>> {
        if let Some((start, end)) = &self.quadratic {
            return Ok(Some(format!("--quadratic {start}..{end}")));
        }
        if self.is_given() {
            let numbers: Vec<String> = self.disc.iter().map(Integer::to_string).collect();
            return Ok(Some(format!("--disc {}", numbers.join(","))));
        }
        let Some(path) = self.regular_file() else {
            return Ok(None);
        };
        let (length, sum) = checksum(path).map_err(|error| Failure::file("read", path, &error))?;
        Ok(Some(format!(
            "a file of {length} bytes with CRC-32 {sum:08x}"
        )))
    }
}

fn checksum(path: &Path) -> io::Result<(u64, u32)> {
    let (mut file, mut buffer) = (File::open(path)?, vec![0; 1 << 16]);
    let (mut length, mut hasher) = (0, crc32fast::Hasher::new());
    loop {
        match file.read(&mut buffer)? {
            0 => return Ok((length, hasher.finalize())),
            read => {
                length += read as u64;
                hasher.update(&buffer[..read]);
            }
        }
    }
}

impl Shard {
    /// How many of `total` fields fall to this shard.
    pub(crate) fn share(self, total: u64) -> u64 {
        total / self.count + u64::from(self.index <= total % self.count)
    }
}

impl FromStr for Shard {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        match text
            .split_once('/')
            .map(|(index, count)| (index.trim().parse(), count.trim().parse()))
        {
            Some((Ok(index), Ok(count))) if (1..=count).contains(&index) => {
                Ok(Self { index, count })
            }
            _ => Err("expected I/N, such as 3/8, with I from 1 to N"),
        }
    }
}

fn discriminant(text: &str) -> Result<Integer, String> {
    if text.contains("..") {
        return Err(format!(
            "--disc takes single discriminants; for a range, write --quadratic {text}"
        ));
    }
    // A list in brackets comes here in pieces.
    parse_integer(text.trim_matches(['[', ']', ' ']))
}

fn range(text: &str) -> Result<(Integer, Integer), String> {
    let (start, end) = text
        .split_once("..")
        .ok_or("expected A..B, such as -1000..1000; --disc takes single discriminants")?;
    let (start, end) = (
        parse_integer(start)?,
        parse_integer(end.trim_start_matches('='))?,
    );
    if start > end {
        return Err(format!("the range is empty; did you mean {end}..{start}?"));
    }
    Ok((start, end))
}

impl std::fmt::Display for Shard {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{}/{}", self.index, self.count)
    }
}
