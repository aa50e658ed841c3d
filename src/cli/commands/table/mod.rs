//! `logclass table`: entries come from `source`, the library's table computes them, `printer` turns
//! the rows of each into text, and `writer` writes that.

// Each module imports only from those above it.

mod failures;
pub(super) mod journal;
pub(super) mod layout;
mod widths;

pub(super) mod source;

pub(super) mod printer;
pub(super) mod writer;

pub(super) mod record;

mod check;

pub(super) mod resume;

use crate::cli::arguments::ReportOptions;
use crate::cli::failure::{Failure, Outcome};
use crate::cli::formats::shape::{Shape, parse_columns};
use crate::cli::formats::{Format, warn_of_extension};
use crate::cli::json::{self, Members};
use crate::cli::progress;
use crate::cli::threads::lock;
use crate::{Column, Condition, Options, Table};
use clap::{Args, ValueEnum};
use indicatif::ProgressBar;
use layout::Layout;
use printer::Printer;
use record::Record;
use source::{Entries, Outlook, Shard, Source};
use std::path::PathBuf;
use std::sync::{Arc, Mutex};
use writer::{Target, Totals, Writer};

const EXAMPLES: &str = "\
Examples:
  logclass table fields.txt
  logclass table lmfdb.csv --galois --format latex > table.tex
  logclass table --quadratic -1000..1000 --summary
  logclass table --quadratic -10^6..-1 --where \"wild_kernel_2_rank >= 3\"
  logclass table --quadratic -100..-1 --columns discriminant,class_number,log_class_group
  logclass table fields.txt --ell 2..20 --where \"order(log_class_group) > 1\"
  logclass table --disc 8 --ell 3..2000000 --torsion --where \"torsion_group != []\"
  logclass table --quadratic 1..10^9 --format json --shard 3/64 --output part-3.jsonl --resume";

/// One value of `--columns`. Under another name, clap takes it for one value.
type Columns = Vec<Column>;

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Arguments {
    #[command(flatten)]
    source: Source,

    /// The form of the output; json is one object a line
    #[arg(long, value_enum, default_value = "text")]
    format: Format,

    /// The columns of text, CSV or LaTeX, each named as the KEY of --where
    #[arg(long, value_name = "KEY,KEY", value_parser = parse_columns)]
    columns: Vec<Columns>,

    /// Keep the rows that meet this condition, and failed rows; may be repeated
    ///
    /// KEY is a key of the JSON report, a heading of the table, or class_number; for a group also
    /// order(KEY), rank(KEY) or rank(KEY, P).
    /// OP is ==, !=, <, <=, > or >=.
    #[arg(long = "where", value_name = "KEY OP VALUE", value_parser = condition)]
    conditions: Vec<Condition>,

    /// Add the distribution of ranks and groups over the run
    #[arg(long)]
    summary: bool,

    /// Take only fields I, I + N, I + 2N, ... of the input; I runs from 1 to N
    #[arg(
        long,
        value_name = "I/N",
        default_value = "1/1",
        hide_default_value = true
    )]
    shard: Shard,

    /// Write to this file, which must not exist, and keep FILE.resume beside it
    #[arg(long, short, value_name = "FILE")]
    output: Option<PathBuf>,

    /// Continue the run in --output, or start it if there is none
    #[arg(long, requires = "output")]
    resume: bool,

    #[command(flatten)]
    report: ReportOptions,
}

/// Reads `--where`. Of `h > 1` without quotes, the shell leaves only the key.
fn condition(text: &str) -> Result<Condition, String> {
    text.parse().map_err(|error| match text.parse::<Column>() {
        Ok(_) => format!("{error}; the quotes are needed, or the shell takes < and > for itself"),
        Err(_) => error,
    })
}

pub(super) fn run(arguments: Arguments) -> Outcome {
    let mut options = arguments.report.options()?;
    // A bar would be drawn over what the user types.
    let bar = progress::table_bar().filter(|_| !arguments.source.is_keyboard());
    options.progress = bar.as_ref().map(|_| Arc::default());
    let table = Table::new(
        &options,
        arguments.report.ells(),
        arguments.conditions.clone(),
    )?;
    arguments.check_columns(&options)?;
    warn_of_extension(arguments.output.as_deref(), arguments.format);
    let is_aligned = arguments.format == Format::Text;
    let (mut entries, outlook) = (arguments.source).open(
        &options.clone().with_threads(1),
        arguments.shard,
        is_aligned,
    )?;
    let printer = Arc::new(arguments.printer(table, &options, &outlook));
    let mut writer = Writer::new(printer.layout.clone());

    let mut record = None;
    match arguments.output.as_deref() {
        None => writer.start(Target::Stdout),
        Some(path) if writer::is_device(path) => writer.start(Target::device(path)?),
        Some(path) => {
            let mut ours = arguments.record(&printer.layout.shape)?;
            entries = resume::open(
                path,
                arguments.resume,
                &mut ours,
                entries,
                &printer,
                &mut writer,
            )?;
            record = Some((path, ours));
        }
    }
    if let Some(bar) = &bar {
        bar.set_position(writer.fields());
        bar.reset_eta();
        arguments.source.measure(bar, arguments.shard);
        writer.share_terminal_with(bar);
    }
    let totals = write_rest(entries, &printer, writer, bar)?;
    if let Some((path, mut record)) = record {
        record.finished = Some(totals);
        let journal_end = if printer.layout.is_search() {
            u64::MAX
        } else {
            0
        };
        record.save(path, record.journal_start..journal_end)?;
    }
    lock(&printer.failures).conclude(totals.fields)
}

/// Computes the entries, and writes their rows as they come.
fn write_rest(
    entries: Entries,
    printer: &Arc<Printer>,
    mut writer: Writer,
    bar: Option<ProgressBar>,
) -> Outcome<Totals> {
    let shared = Arc::clone(printer);
    let mut run = (printer.table).start(entries, move |out, entry, rows| {
        shared.push_line(out, entry, &rows)
    })?;
    let mut lines = String::new();
    let mut write = || -> Outcome {
        while let Some(fields) = run.take(&mut lines, u64::MAX)? {
            writer.push(&lines, fields)?;
            if let Some(bar) = &bar {
                progress::show_table(bar, writer.fields(), run.slowest());
            }
        }
        Ok(())
    };
    let written = write();
    if let Some(bar) = &bar {
        bar.finish_and_clear();
    }
    written?;
    writer.finish()
}

impl Arguments {
    fn check_columns(&self, options: &Options) -> Outcome {
        let (columns, ells) = (self.columns.concat(), self.report.ells());
        let has_primes =
            ells.len() == 1 || columns.iter().any(|column| column.key() == Some("ell"));
        let fault = if columns.is_empty() {
            None
        } else if self.format == Format::Json {
            Some("JSON always has every key; choose --format text, csv or latex".into())
        } else if self.summary && !has_primes {
            Some(
                "the summary is counted from the rows, so with several primes they need ell".into(),
            )
        } else {
            columns
                .iter()
                .find_map(|column| column.check(options, ells).err())
        };
        fault.map_or(Ok(()), |fault| {
            Err(Failure::Usage(format!("--columns: {fault}")))
        })
    }

    fn printer(&self, table: Table, options: &Options, outlook: &Outlook) -> Printer {
        let mut layout = Layout {
            format: self.format,
            shape: Shape {
                chosen: self.columns.concat(),
                labels: outlook.labels,
                digits: widths::at_layer(outlook.digits, self.report.ells(), options.layer),
                ..Shape::new(options, self.report.ells())
            },
            summary: self.summary,
            filtered: !self.conditions.is_empty(),
        };
        if let Some(path) = &self.output {
            // A table that is begun keeps its columns.
            let is_begun = path
                .metadata()
                .is_ok_and(|data| data.is_file() && data.len() > 0);
            if is_begun && let Ok(Some(stored)) = Record::load(path) {
                (layout.shape.labels, layout.shape.digits) = (stored.labels, stored.digits);
            }
            layout.shape = layout.shape_in(path);
        }
        Printer {
            table,
            style: layout.format.style(&layout.shape),
            layout,
            needs_checksums: self.output.is_some() && !self.source.is_given(),
            failures: Mutex::default(),
        }
    }

    fn record(&self, shape: &Shape) -> Outcome<Record> {
        let options = &shape.options;
        let primes: Vec<String> = options
            .known_primes
            .iter()
            .map(ToString::to_string)
            .collect();
        Ok(Record {
            input: self.source.fingerprint()?,
            options: self.flags(shape),
            effort: json::object(&[
                (
                    "timeout",
                    json::of(options.timeout.map(|limit| limit.as_secs_f64())),
                ),
                ("primes", json::of(primes)),
            ]),
            labels: shape.labels,
            digits: shape.digits,
            shard: self.shard,
            finished: None,
            journal_start: 0,
        })
    }

    /// The options that can change a row, by the names of their flags.
    fn flags(&self, shape: &Shape) -> Members {
        let options = &shape.options;
        let ells = match self.report.ells() {
            [ell] => ell.to_string(),
            _ => json::of(self.report.ell_name()),
        };
        let mut conditions: Vec<String> =
            self.conditions.iter().map(|c| format!("\"{c}\"")).collect();
        conditions.sort();
        conditions.dedup();
        let columns = shape.chosen.iter().map(Column::to_string);
        let format = self.format.to_possible_value();
        let flags = [
            (
                "format",
                json::of(format.as_ref().map(|value| value.get_name())),
            ),
            ("ell", ells),
            ("galois", json::of(options.galois)),
            ("groups", json::of(options.groups)),
            ("prove", json::of(options.prove)),
            ("narrow", json::of(options.narrow)),
            ("torsion", json::of(options.torsion)),
            ("generators", json::of(options.generators)),
            (
                "layer",
                json::of(Some(options.layer).filter(|&layer| layer > 0)),
            ),
            ("tower", json::of(options.tower)),
            ("stats", json::of(options.stats)),
            ("summary", json::of(self.summary)),
            ("engine", json::of(self.report.engine_name())),
            ("unconditional", json::of(options.unconditional)),
            ("precision", json::of(self.report.precision_name())),
            ("seed", json::of(options.seed)),
            ("from", json::of(self.source.from.map(|shape| shape.name()))),
            ("column", json::of(self.source.column.as_deref())),
            (
                "encoding",
                json::of(self.source.encoding.map(|encoding| encoding.name())),
            ),
            (
                "columns",
                json::of(columns.reduce(|all, next| all + "," + &next)),
            ),
            (
                "where",
                json::of(
                    conditions
                        .into_iter()
                        .reduce(|all, next| all + " --where " + &next),
                ),
            ),
        ];
        flags.map(|(name, value)| (name.to_owned(), value)).into()
    }
}
