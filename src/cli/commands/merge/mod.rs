//! `logclass merge`: the shards of a table, checked and dealt back into one.

mod part;

use super::table::record::{self, Record};
use super::table::resume::create;
use super::table::source::Shard;
use super::table::writer::{Target, Totals, Writer, is_device};
use crate::cli::console::note;
use crate::cli::failure::{Failure, Outcome};
use crate::cli::formats::shape::Release;
use clap::Args;
use part::Part;
use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap};
use std::path::{Path, PathBuf};

const EXAMPLES: &str = "\
Examples:
  logclass merge part-*.jsonl --output table.jsonl
  logclass merge part-*.csv > table.csv";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Arguments {
    /// The files that `table --shard I/N --output FILE` wrote, in any order
    #[arg(required = true, value_name = "FILE")]
    shards: Vec<PathBuf>,

    /// Write to this file, which must not exist
    #[arg(long, short, value_name = "FILE")]
    output: Option<PathBuf>,
}

pub(super) fn run(arguments: Arguments) -> Outcome {
    let (first, finished) = survey(&arguments.shards)?;
    let damaged = || Failure::Refused("the .resume files of the shards are damaged".into());
    let mut layout = first.layout().ok_or_else(damaged)?;
    let count = first.shard.count;
    let fields = finished
        .iter()
        .fold(0u64, |sum, shard| sum.saturating_add(shard.totals.fields));
    let has_its_share = |(index, shard): (u64, &Finished)| {
        shard.totals.fields == Shard { index, count }.share(fields)
    };
    if !(1..).zip(&finished).all(has_its_share) {
        return Err(Failure::Refused(
            "the sizes of the shards show that they are from different input".into(),
        ));
    }

    let open = |shard: &Finished| {
        let mut layout = layout.clone();
        layout.shape.digits = shard.digits;
        Part::open(
            shard.path,
            shard.totals,
            shard.journal_start,
            &layout,
            finished.len(),
        )
    };
    let mut parts = finished.iter().map(open).collect::<Outcome<Vec<Part>>>()?;
    // The table looks as its newest shard does.
    let newest = parts.iter().map(|part| part.release).max();
    layout.shape.release = newest.unwrap_or(Release::Current);
    layout.shape.digits = finished.iter().map(|shard| shard.digits).max().unwrap_or(0);
    let has_error_kinds = layout.shape.release > Release::First;
    let mut writer = Writer::new(layout);
    writer.start(match arguments.output {
        None => Target::Stdout,
        Some(path) if is_device(&path) => Target::device(&path)?,
        Some(path) => Target::File(create(&path, false)?, path),
    });
    let failed = deal(&mut parts, &mut writer, has_error_kinds)?;
    writer.set_fields(fields);
    let rows = writer.finish()?.rows;
    if failed > 0 {
        note(&format!(
            "{failed} of the {rows} rows are fields that failed"
        ));
    }
    Ok(())
}

/// Writes the rows in the order of their fields, and counts those that are failures. Field k of
/// every shard comes before field k + 1 of any.
fn deal(parts: &mut [Part], writer: &mut Writer, has_error_kinds: bool) -> Outcome<u64> {
    let (mut waiting, mut failed) = (BinaryHeap::new(), 0);
    for (index, part) in parts.iter_mut().enumerate() {
        waiting.extend(
            part.next_field()?
                .map(|(field, rows)| Reverse((field, index, rows))),
        );
    }
    while let Some(Reverse((_, index, rows))) = waiting.pop() {
        let part = &mut parts[index];
        for _ in 0..rows {
            let mut row = part.next_row()?;
            row.extend((has_error_kinds && part.release == Release::First).then_some(','));
            failed += u64::from(!writer.style.is_report(&row));
            writer.push_row(&row)?;
        }
        waiting.extend(
            part.next_field()?
                .map(|(field, rows)| Reverse((field, index, rows))),
        );
    }
    Ok(failed)
}

/// A shard whose run has ended.
struct Finished<'a> {
    path: &'a Path,
    totals: Totals,
    journal_start: u64,
    digits: usize,
}

/// The record of the first file, and every shard in order, if all are there and finished.
fn survey(paths: &[PathBuf]) -> Outcome<(Record, Vec<Finished<'_>>)> {
    let mut first: Option<(&Path, Record)> = None;
    let mut found: HashMap<u64, (&Path, Option<Finished>)> = HashMap::new();
    let mut problems = Vec::new();
    // A pattern such as part-* also names the records.
    let is_record = |path: &&PathBuf| path.extension().is_some_and(|end| end == "resume");
    for path in paths.iter().filter(|path| !is_record(path)) {
        let name = path.display();
        let (Ok(data), Some(record)) = (path.metadata(), Record::load(path)?) else {
            let lacking = if path.exists() {
                record::beside(path)
            } else {
                path.clone()
            };
            problems.push(format!("{} does not exist", lacking.display()));
            continue;
        };
        let (first_path, first) = first.get_or_insert_with(|| (path, record.clone()));
        let split = (record.shard.count != first.shard.count).then(|| {
            format!(
                "a different split: {} shards, and not {}",
                record.shard.count, first.shard.count
            )
        });
        if let Some(difference) = record.difference(first).or(split) {
            return Err(Failure::Refused(format!(
                "{name} does not belong with {}: it was made from {difference}",
                first_path.display()
            )));
        }
        let totals = record.finished.filter(|totals| totals.bytes == data.len());
        if totals.is_none() {
            problems.push(format!("shard {} is unfinished ({name})", record.shard));
        }
        let journal_start = record.journal_start;
        let finished = totals.map(|totals| Finished {
            path,
            totals,
            journal_start,
            digits: record.digits,
        });
        if let Some((other, _)) = found.insert(record.shard.index, (path, finished)) {
            problems.push(format!(
                "shard {} is given twice ({} and {name})",
                record.shard,
                other.display()
            ));
        }
    }
    if let Some((_, first)) = &first {
        let count = first.shard.count;
        let missing = (1..=count).filter(|index| !found.contains_key(index));
        problems.extend(
            missing
                .take(1000)
                .map(|index| format!("shard {} is missing", Shard { index, count })),
        );
    }
    match first.filter(|_| problems.is_empty()) {
        Some((_, first)) => {
            let shards = (1..=first.shard.count).filter_map(|index| found.remove(&index)?.1);
            Ok((first, shards.collect()))
        }
        None if problems.is_empty() => Err(Failure::Usage(
            "name the result files, and not their .resume files".into(),
        )),
        None => Err(Failure::Refused(format!(
            "nothing was merged:\n  {}",
            problems.join("\n  ")
        ))),
    }
}
