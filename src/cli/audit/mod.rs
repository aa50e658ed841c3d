//! The paper's tables, recomputed by both engines without GRH.

mod evidence;
pub(crate) mod output;
mod paper;
#[cfg(test)]
mod tests;

pub(crate) use paper::{PrintedRow, rows};

use crate::cli::json;
use crate::{Engine, Error, KernelGroups, Options, Refusal, Report, Value, compute};
use paper::{Cells, TAME_KERNEL};

/// One row, recomputed.
#[derive(Clone, Debug)]
pub(crate) struct AuditedRow {
    printed: PrintedRow,
    /// Every printed cell.
    computed: Cells,
    /// The two kernels from symbols, whether or not the row prints them.
    groups: KernelGroups,
    /// The computed cells that differ from the printed ones.
    corrections: Cells,
    /// For each of those, the facts computed against the printed value.
    evidence: Vec<(String, Vec<String>)>,
}

impl AuditedRow {
    /// Whether the differences found are the recorded ones.
    pub(crate) fn is_as_recorded(&self) -> bool {
        self.corrections == self.printed.corrections
    }
}

impl PrintedRow {
    /// Names the row in a message.
    pub(crate) fn name(&self) -> String {
        self.polynomial.to_string()
    }
}

/// The options under which the report of a row is computed.
pub(crate) fn options() -> Options {
    Options::default()
        .with_engine(Engine::Both)
        .with_unconditional(true)
        .with_galois(true)
}

/// Holds a row against the report of its field.
pub(crate) fn audit(
    row: &PrintedRow,
    report: &Report,
    options: &Options,
) -> Result<AuditedRow, Refusal> {
    let groups = groups(row, options)?;
    let computed = computed_cells(row, report, &groups);
    let mut corrections = computed.clone();
    corrections.retain(|key, value| !paper::same(value, &row.cells[key]));
    let evidence = evidence::against(row, &corrections, report, &groups, options)?;
    Ok(AuditedRow {
        printed: row.clone(),
        computed,
        groups,
        corrections,
        evidence,
    })
}

/// The reference joins in where the row prints the kernels. The other fields are too large for it.
fn groups(row: &PrintedRow, options: &Options) -> Result<KernelGroups, Error> {
    let printed = row.cells.contains_key(TAME_KERNEL);
    let engine = if printed { Engine::Both } else { Engine::Fast };
    let options = options
        .clone()
        .with_engine(engine)
        .with_galois(false)
        .with_groups(true);
    let missing = || Err(Error::Internal("a report lacks its kernels".into()));
    compute(&row.polynomial, &options)?
        .groups
        .unwrap_or_else(missing)
}

fn computed_cells(row: &PrintedRow, report: &Report, groups: &KernelGroups) -> Cells {
    let mut values = json::members(&report.to_json()).unwrap_or_default();
    values.insert("real_places".into(), report.signature.0.to_string());
    values.extend(kernel_cells(groups));
    let cell = |key: &String| {
        (
            key.clone(),
            values.get(key).map_or("null".into(), String::clone),
        )
    };
    row.cells.keys().map(cell).collect()
}

/// The two kernels, and what they assume.
fn kernel_cells(groups: &KernelGroups) -> Cells {
    let mut text = String::new();
    Value::Groups(Some(groups)).write_json(&mut text);
    json::members(&text).unwrap_or_default()
}
