//! The paper's tables as printed, with the recorded corrections.

use crate::cli::json;
use crate::{Error, Polynomial};

/// The key of the column that the paper takes from Belabas and Gangl.
pub(super) const TAME_KERNEL: &str = "tame_kernel";

const TABLES: &str = include_str!("../../../fixtures/paper.jsonl");

/// Cells as JSON without spaces, by the report's keys, in the order of the paper's columns.
pub(super) type Cells = json::Members;

/// One row of a table.
#[derive(Clone, Debug)]
pub(crate) struct PrintedRow {
    pub(super) table: String,
    pub(crate) polynomial: Polynomial,
    pub(super) cells: Cells,
    /// The cells that are recorded as wrong, with their right values.
    pub(super) corrections: Cells,
}

/// The rows of all the tables, in the paper's order.
pub(crate) fn rows() -> Result<Vec<PrintedRow>, Error> {
    let rows: Option<Vec<PrintedRow>> = TABLES.lines().map(parse).collect();
    rows.ok_or_else(|| Error::Internal("the built-in tables are damaged".into()))
}

fn parse(line: &str) -> Option<PrintedRow> {
    let row = json::members(line)?;
    let cells = |key| json::members(&row.get(key)?.replace(' ', ""));
    Some(PrintedRow {
        table: json::string(row.get("table")?)?,
        polynomial: json::string(row.get("polynomial")?)?.parse().ok()?,
        cells: cells("printed")?,
        corrections: cells("corrections")?,
    })
}

/// The orders of the cyclic factors in a cell. The paper once prints the trivial group as `[1]`.
pub(super) fn group(cell: &str) -> Option<Vec<u64>> {
    let orders = cell.strip_prefix('[')?.strip_suffix(']')?.split(',');
    let orders = orders.filter(|order| !matches!(*order, "" | "1"));
    orders.map(|order| order.parse().ok()).collect()
}

/// Whether two cells say the same.
pub(super) fn same(left: &str, right: &str) -> bool {
    left == right || group(left).is_some_and(|left| Some(left) == group(right))
}

/// The heading of a column, as text and in LaTeX.
pub(super) fn heading(key: &str) -> (&str, &str) {
    match key {
        "discriminant" => ("d_F", "$d_F$"),
        "real_places" => ("r", "$r$"),
        "galois_group" => ("Gal", "Gal"),
        "class_group" => ("Cl", "$Cl$"),
        "tame_kernel" => ("K_2", "$K_2O_F$"),
        "wild_kernel_index" => ("[:]", "$[:]$"),
        "dyadic_places" => ("|P|", "$|P|$"),
        "exceptional_places" => ("|PE|", "$|PE|$"),
        "s_class_group" => ("Cl'", "$Cl'$"),
        "log_class_group" => ("Cl~", "$\\widetilde{Cl}$"),
        "positive_class_group" => ("Cl^pos", "$Cl^{pos}$"),
        "positive_class_group_degree_zero" => ("Cl~^pos", "$\\widetilde{Cl}{}^{pos}$"),
        "wild_kernel_2_rank" => ("rk_2", "$rk_2$"),
        "wild_kernel" => ("WK_2", "$WK_2$"),
        _ => (key, key),
    }
}
