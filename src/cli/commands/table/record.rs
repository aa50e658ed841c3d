//! `FILE.resume`: what a result file was made from, and whether it is finished.
//!
//! It stands beside the results so that those are exactly what standard output would get. It is
//! JSON with a `format` version, and it is replaced by renaming, so it is never half written.
//! In a search, the lines of the journal follow it.

use super::layout::Layout;
use super::source::Shard;
use super::widths::MAX_DIGITS;
use super::writer::Totals;
use crate::cli::failure::{Failure, Outcome};
use crate::cli::formats::Format;
use crate::cli::formats::shape::{Shape, parse_columns};
use crate::cli::json::{self, Members};
use crate::{Ells, Options};
use clap::ValueEnum;
use serde_json::value::RawValue;
use std::fs::File;
use std::io::{self, BufReader, ErrorKind, Read, Seek, SeekFrom, Write};
use std::ops::Range;
use std::path::{Path, PathBuf};

const FORMAT: u64 = 1;

#[derive(Clone, Debug)]
pub(crate) struct Record {
    /// The input's fingerprint; `None` for a pipe.
    pub(super) input: Option<String>,
    /// The options that can change a row, by the names of their flags.
    pub(super) options: Members,
    /// The options that change only which fields fail for lack of time, as a JSON object.
    pub(super) effort: String,
    pub(super) labels: bool,
    /// [`Shape::digits`]. The earlier releases have none, which is 0.
    pub(crate) digits: usize,
    pub(crate) shard: Shard,
    pub(crate) finished: Option<Totals>,
    /// Where the journal starts in the file that this was loaded from.
    pub(crate) journal_start: u64,
}

/// The record's path, for a result file's.
pub(crate) fn beside(results: &Path) -> PathBuf {
    let mut name = results.as_os_str().to_owned();
    name.push(".resume");
    name.into()
}

fn number(object: &Members, key: &str) -> Option<u64> {
    object.get(key)?.parse().ok()
}

fn string(object: &Members, key: &str) -> Option<String> {
    json::string(object.get(key)?)
}

impl Record {
    /// The record beside a result file, if there is one.
    pub(crate) fn load(results: &Path) -> Outcome<Option<Self>> {
        let path = beside(results);
        let file = match File::open(&path) {
            Err(error) if error.kind() == ErrorKind::NotFound => return Ok(None),
            other => other.map_err(|error| Failure::file("read", &path, &error))?,
        };
        let mut values = serde_json::Deserializer::from_reader(BufReader::new(file))
            .into_iter::<Box<RawValue>>();
        let first = values.next().and_then(|raw| json::members(raw.ok()?.get()));
        let (stored, line_end) = (first.unwrap_or_default(), values.byte_offset() as u64);
        let cause = match (
            number(&stored, "format"),
            Self::from_json(&stored, line_end + 1),
        ) {
            (Some(FORMAT), Some(record)) => return Ok(Some(record)),
            (Some(format), _) if format > FORMAT => "comes from a later release of logclass",
            _ => "is damaged; delete it, and --resume will check the results themselves",
        };
        Err(Failure::Refused(format!("{} {cause}", path.display())))
    }

    fn from_json(stored: &Members, journal_start: u64) -> Option<Self> {
        let finished = stored.get("finished").and_then(|text| json::members(text));
        let count = |key| number(finished.as_ref()?, key);
        Some(Self {
            input: string(stored, "input"),
            options: json::members(stored.get("options")?)?,
            effort: stored.get("effort").cloned().unwrap_or_default(),
            labels: stored.get("labels")?.parse().ok()?,
            digits: number(stored, "digits")
                .map_or(0, |digits| digits.min(MAX_DIGITS as u64) as usize),
            shard: string(stored, "shard")?.parse().ok()?,
            // The first release gave each field one row, and counted only those.
            finished: count("rows")
                .zip(count("bytes"))
                .map(|(rows, bytes)| Totals {
                    fields: count("fields").unwrap_or(rows),
                    rows,
                    bytes,
                }),
            journal_start,
        })
    }

    /// Replaces the file by this record, followed by these bytes of its old journal.
    pub(super) fn save(&mut self, results: &Path, journal: Range<u64>) -> Outcome {
        let finished = self.finished.map_or("null".into(), |totals| {
            json::object(&[
                ("fields", totals.fields.to_string()),
                ("rows", totals.rows.to_string()),
                ("bytes", totals.bytes.to_string()),
            ])
        });
        let stored = json::object(&[
            ("format", FORMAT.to_string()),
            ("input", json::of(self.input.as_deref())),
            ("shard", json::of(self.shard.to_string())),
            ("options", json::joined(&self.options)),
            ("effort", self.effort.clone()),
            ("labels", self.labels.to_string()),
            ("digits", self.digits.to_string()),
            ("finished", finished),
        ]);
        let (line, path) = (format!("{stored}\n"), beside(results));
        self.journal_start = line.len() as u64;
        let draft = path.with_extension("resume-draft");
        let replace = || {
            let mut new = File::create(&draft)?;
            new.write_all(line.as_bytes())?;
            if !journal.is_empty() {
                let mut old = File::open(&path)?;
                old.seek(SeekFrom::Start(journal.start))?;
                io::copy(&mut old.take(journal.end - journal.start), &mut new)?;
                new.sync_all()?;
            }
            std::fs::rename(&draft, &path)
        };
        replace().map_err(|error| {
            let _ = std::fs::remove_file(&draft);
            Failure::file("write", &path, &error)
        })
    }

    /// How this record's input or options differ from another's. The shard is not compared.
    pub(crate) fn difference(&self, other: &Self) -> Option<String> {
        if let (Some(ours), Some(theirs)) = (&self.input, &other.input)
            && ours != theirs
        {
            return Some(format!("different input: {ours}, and not {theirs}"));
        }
        let mut names = self.options.keys().chain(other.options.keys());
        let name = names.find(|&name| self.flag(name) != other.flag(name))?;
        Some(format!(
            "different options: {}, and not {}",
            self.flag(name),
            other.flag(name)
        ))
    }

    /// An option as it was typed. One that a record lacks was not given.
    fn flag(&self, name: &str) -> String {
        match self.options.get(name).map(String::as_str) {
            None | Some("null" | "false") => format!("without --{name}"),
            Some("true") => format!("with --{name}"),
            Some(value) => format!("with --{name} {}", json::plain(value)),
        }
    }

    /// How the results are laid out; `None` if the record is damaged.
    pub(crate) fn layout(&self) -> Option<Layout> {
        let is_set = |name: &str| self.options.get(name).is_some_and(|value| value == "true");
        let Ells(ells) = json::plain(self.options.get("ell")?).parse().ok()?;
        let count = |name: &str| u32::try_from(number(&self.options, name)?).ok();
        let mut options = Options::default()
            .with_narrow(is_set("narrow"))
            .with_torsion(is_set("torsion"))
            .with_generators(is_set("generators"))
            .with_layer(count("layer").unwrap_or(0))
            .with_galois(is_set("galois"))
            .with_groups(is_set("groups"))
            .with_prove(is_set("prove"))
            .with_stats(is_set("stats"));
        options.tower = count("tower");
        let chosen = string(&self.options, "columns");
        Some(Layout {
            format: Format::from_str(&string(&self.options, "format")?, false).ok()?,
            shape: Shape {
                chosen: chosen
                    .as_deref()
                    .map_or(Ok(Vec::new()), parse_columns)
                    .ok()?,
                labels: self.labels,
                digits: self.digits,
                ..Shape::new(&options, &ells)
            },
            summary: is_set("summary"),
            filtered: string(&self.options, "where").is_some(),
        })
    }
}
