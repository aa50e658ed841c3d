//! The audit as text, JSON, CSV and LaTeX.

use super::paper::{Cells, heading};
use super::{AuditedRow, kernel_cells};
use crate::Column;
use crate::cli::formats::aligned;
use crate::cli::formats::cells;
use crate::cli::json::{self, plain};
use indexmap::IndexSet;

/// The cells from symbols that a row does not print, and what the symbols assume.
fn unprinted(row: &AuditedRow) -> Cells {
    let mut cells = kernel_cells(&row.groups);
    cells.retain(|key, _| !row.printed.cells.contains_key(key));
    cells
}

/// The same for a narrow column, with the assumptions as `table` abbreviates them.
fn unprinted_text(row: &AuditedRow) -> Vec<String> {
    let names: Vec<&str> = row
        .groups
        .assumes
        .iter()
        .map(|a| a.abbreviation())
        .collect();
    let text = |(key, value): (&String, &String)| match key.as_str() {
        "assumes" => names.join(","),
        _ => plain(value),
    };
    unprinted(row).iter().map(text).collect()
}

/// One object a row.
pub(crate) fn json(rows: &[AuditedRow]) -> String {
    let line = |row: &AuditedRow| {
        let facts = |(key, facts): &(String, Vec<String>)| (key.clone(), json::of(facts.clone()));
        let evidence: Vec<_> = row.evidence.iter().map(facts).collect();
        json::object(&[
            ("table", json::of(row.printed.table.as_str())),
            ("polynomial", json::of(row.printed.name())),
            ("printed", json::joined(&row.printed.cells)),
            ("computed", json::joined(&row.computed)),
            ("groups", json::joined(&kernel_cells(&row.groups))),
            ("corrections", json::joined(&row.corrections)),
            ("evidence", json::object(&evidence)),
            ("as_recorded", row.is_as_recorded().to_string()),
        ]) + "\n"
    };
    rows.iter().map(line).collect()
}

/// One line a computed cell. Where the paper has none, the printed value is empty.
pub(crate) fn csv(rows: &[AuditedRow]) -> String {
    let header = [
        "table",
        "polynomial",
        "key",
        "printed",
        "computed",
        "wrong",
        "evidence",
    ];
    let mut out = cells::csv_row(&header.map(json::of));
    for row in rows {
        for (key, value) in row.computed.iter().chain(&unprinted(row)) {
            let evidence = row.evidence.iter().find(|(wrong, _)| wrong == key);
            out += &cells::csv_row(&[
                json::of(row.printed.table.as_str()),
                json::of(row.printed.name()),
                json::of(key.as_str()),
                row.printed.cells.get(key).cloned().unwrap_or_default(),
                value.clone(),
                evidence.is_some().to_string(),
                json::of(evidence.map(|(_, facts)| facts.join(" "))),
            ]);
        }
    }
    out
}

/// The corrected tables. A corrected cell is bold, with the printed value after it.
pub(crate) fn latex(rows: &[AuditedRow]) -> String {
    let mut out = String::new();
    for table in tables(rows) {
        let added = unprinted(&table[0]);
        let keys = || table[0].printed.cells.keys().chain(added.keys());
        let columns = "c".repeat(keys().count());
        let headings: Vec<&str> = keys().map(|key| heading(key).1).collect();
        out += &format!("\\subsection*{{Table: {}}}\n", table[0].printed.table);
        out += &format!("\\begin{{longtable}}{{|l|{columns}|}}\n\\hline\n");
        out += &format!(
            "\\rule{{0pt}}{{3ex}}$f$ & {} \\\\\n\\hline\n",
            headings.join(" & ")
        );
        for row in table {
            out += &cells::latex_polynomial(&row.printed.polynomial);
            for (key, printed) in &row.printed.cells {
                let printed = plain(printed);
                out += &match row.corrections.get(key).map(|cell| plain(cell)) {
                    Some(value) => format!(" & $\\mathbf{{{value}}}$ (printed ${printed}$)"),
                    None => format!(" & ${printed}$"),
                };
            }
            unprinted_text(row)
                .iter()
                .for_each(|cell| out += &format!(" & ${{{cell}}}$"));
            out += " \\\\\n";
        }
        out += "\\hline\n\\end{longtable}\n\n";
    }
    out += "The columns after the paper's are computed from symbols. They assume generation by $S$ \
            where they show $S$, and Lichtenbaum's formula where they show $L$.\n";
    cells::latex_document(&out)
}

/// Each table with the computed values under the printed ones, and then its wrong cells.
pub(crate) fn text(rows: &[AuditedRow]) -> String {
    let mut out = String::from(
        "The tables of Jaulent, Pauli, Pohst and Soriano-Gafiuk, \"Computation of 2-groups of\n\
         positive classes of exceptional number fields\" (draft of 3 December 2007), recomputed\n\
         by both engines without GRH. A star marks a cell that differs. K_2 and WK_2 are\n\
         computed from symbols, also where the paper has no such column. The column \"assumes\" has\n\
         S where they assume generation by S, and L where they assume Lichtenbaum's formula.\n",
    );
    for table in tables(rows) {
        out += &format!("\nTable: {}\n\n", table[0].printed.table);
        out += &aligned(&grid(table));
        table.iter().for_each(|row| push_evidence(&mut out, row));
    }
    out + "\n" + &legend(rows) + "\n" + &summary(rows) + "\n"
}

fn legend(rows: &[AuditedRow]) -> String {
    let keys: IndexSet<&String> = rows
        .iter()
        .flat_map(|row| row.printed.cells.keys())
        .collect();
    aligned::legend(keys.into_iter().filter_map(|key| {
        let meaning = match key.as_str() {
            "dyadic_places" => "the number of places above l".into(),
            "tame_kernel" => "the tame kernel, which the paper takes from Belabas and Gangl".into(),
            other => other.parse::<Column>().ok()?.meaning(),
        };
        Some((heading(key).0.to_owned(), meaning))
    })) + "# Here l is 2.\n"
}

fn tables(rows: &[AuditedRow]) -> impl Iterator<Item = &[AuditedRow]> {
    rows.chunk_by(|a, b| a.printed.table == b.printed.table)
}

fn grid(table: &[AuditedRow]) -> Vec<Vec<String>> {
    let keys = || table[0].printed.cells.keys();
    let added = unprinted(&table[0]);
    let headings = ["f", ""]
        .into_iter()
        .chain(keys().chain(added.keys()).map(|key| heading(key).0));
    let mut lines = vec![headings.map(String::from).collect()];
    for row in table {
        let line = |name: String, kind: &str, values: &Cells, added: Vec<String>| {
            let cell = |key| {
                let wrong = row.corrections.contains_key(key);
                values.get(key).map(|cell| plain(cell)).unwrap_or_default()
                    + if wrong { "*" } else { "" }
            };
            let start = [name, kind.to_owned()].into_iter();
            start.chain(keys().map(cell)).chain(added).collect()
        };
        lines.push(line(
            row.printed.name(),
            "printed",
            &row.printed.cells,
            vec![String::new(); added.len()],
        ));
        lines.push(line(
            String::new(),
            "computed",
            &row.computed,
            unprinted_text(row),
        ));
    }
    lines
}

fn aligned(lines: &[Vec<String>]) -> String {
    let width = |column: usize| lines.iter().map(|line| line[column].len()).max();
    let widths: Vec<usize> = (0..lines[0].len()).filter_map(width).collect();
    let padded = |line: &Vec<String>| {
        let cells = line.iter().zip(&widths);
        let text: String = cells.map(|(cell, &w)| format!("{cell:<w$}  ")).collect();
        text.trim_end().to_owned() + "\n"
    };
    lines.iter().map(padded).collect()
}

fn push_evidence(out: &mut String, row: &AuditedRow) {
    if row.corrections.is_empty() && row.is_as_recorded() {
        return;
    }
    let discriminant = &row.computed["discriminant"];
    *out += &format!("\n{}, of discriminant {discriminant}\n", row.printed.name());
    for (key, facts) in &row.evidence {
        let (printed, computed) = (plain(&row.printed.cells[key]), plain(&row.computed[key]));
        let name = heading(key).0;
        *out += &format!("  {name}: printed {printed}, computed {computed}\n");
        facts.iter().for_each(|f| *out += &format!("    {f}\n"));
    }
    if !row.is_as_recorded() {
        let recorded = json::joined(&row.printed.corrections);
        *out += &format!("  NOT AS RECORDED. The recorded corrections are {recorded}.\n");
    }
}

fn summary(rows: &[AuditedRow]) -> String {
    let cells: usize = rows.iter().map(|row| row.computed.len()).sum();
    let wrong: usize = rows.iter().map(|row| row.corrections.len()).sum();
    let wrong_rows = rows.iter().filter(|row| !row.corrections.is_empty());
    let verdict = match rows.iter().all(AuditedRow::is_as_recorded) {
        true => "They are exactly the recorded corrections.",
        false => "They are NOT the recorded corrections.",
    };
    format!(
        "{wrong} of {cells} cells differ, in {} of {} rows. {verdict}",
        wrong_rows.count(),
        rows.len()
    )
}
