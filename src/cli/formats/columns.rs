//! The columns of the paper's tables, which the text and LaTeX formats share.

use super::shape::{Need, Shape};
use super::style::Style;
use crate::output::push_count;
use crate::report::{Assumption, Report, Value, json};

const TAME_KERNEL: &str = "groups.tame_kernel";
const ASSUMES: &str = "groups.assumes";

/// The cell of a group that could not be computed.
const UNFINISHED: &str = "?";

pub(super) struct Column {
    /// The report's key, or `seconds`.
    pub(super) key: &'static str,
    pub(super) heading: &'static str,
    pub(super) latex_heading: &'static str,
    /// The width in text. It holds every value of the paper's tables.
    pub(super) width: usize,
    need: Need,
    /// What the legend says.
    meaning: &'static str,
}

const fn column(
    key: &'static str,
    heading: &'static str,
    latex_heading: &'static str,
    width: usize,
    need: Need,
    meaning: &'static str,
) -> Column {
    Column {
        key,
        heading,
        latex_heading,
        width,
        need,
        meaning,
    }
}

#[rustfmt::skip]
static COLUMNS: &[Column] = &[
    column("discriminant", "d_F", "$d_F$", 12, Need::Nothing, "the discriminant of the field"),
    column("signature", "r", "$r$", 2, Need::Nothing, "the number of real places"),
    column("galois_group", "Gal", "Gal", 3, Need::Galois, "the Galois group of the normal closure, up to degree 5"),
    column("class_group", "Cl", r"$Cl_F$", 11, Need::Nothing, "the class group"),
    column("ell", "l", r"$\ell$", 3, Need::Several, "the prime l of this row"),
    column("wild_kernel_index", "[:]", "$[:]$", 4, Need::Two, "the index of the wild kernel in the tame kernel"),
    column("places", "|P|", "$|P|$", 3, Need::Nothing, "the number of places above l"),
    column("exceptional_places", "|PE|", "$|PE|$", 4, Need::Two, "the number of exceptional places above 2"),
    column("s_class_group", "Cl'", r"$Cl'_F$", 9, Need::Nothing, "the l-part of the class group modulo the primes above l"),
    column("log_class_group", "Cl~", r"$\widetilde{Cl}_F$", 9, Need::Nothing, "the logarithmic class group"),
    column("positive_class_group", "Cl^pos", r"$Cl_F^{\,pos}$", 11, Need::Two, "the group of positive divisor classes"),
    column("positive_class_group_degree_zero", "Cl~^pos", r"$\widetilde{Cl}{}_F^{\,pos}$", 11, Need::Two, "the positive divisor classes of degree 0"),
    column("wild_kernel_2_rank", "rk_2", "$rk_2$", 4, Need::Two, "the 2-rank of the wild kernel"),
    column("assumes_grh", "GRH", "GRH", 3, Need::Nothing, "whether the row assumes the generalised Riemann hypothesis"),
    column(TAME_KERNEL, "K_2", "$K_2O_F$", 15, Need::Groups, "the tame kernel; ? if it could not be computed"),
    column("groups.wild_kernel", "WK_2", "$WK_2$", 11, Need::Groups, "the wild kernel"),
    column(ASSUMES, "assumes", "assumes", 7, Need::Groups, "what those two assume: generation by S (S), Lichtenbaum's formula (L), GRH; after ?, the kind of error"),
    column("stats.digits_needed", "needed", "needed", 6, Need::Stats, "the l-adic digits that prove the groups"),
    column("stats.digits_used", "used", "used", 4, Need::Stats, "the l-adic digits of the last round"),
    column("stats.rounds", "rounds", "rounds", 6, Need::Stats, "the number of precisions tried"),
    column("seconds", "seconds", "seconds", 10, Need::Stats, "the time for this row"),
];

pub(super) fn shown(shape: Shape) -> Vec<&'static Column> {
    COLUMNS
        .iter()
        .filter(|column| shape.has(column.need))
        .collect()
}

/// What the column of a key holds, in words.
pub(crate) fn meaning(key: &str) -> Option<&'static str> {
    COLUMNS
        .iter()
        .find(|column| column.key == key)
        .map(|column| column.meaning)
}

/// The legend of a text table, from its headings and their meanings. Each line starts with `#`, so
/// that a script can tell it from a row.
pub(crate) fn legend<'a>(columns: impl Iterator<Item = (&'a str, &'a str)>) -> String {
    let lines: String = columns
        .map(|(heading, meaning)| format!("# {heading:<8} {meaning}\n"))
        .collect();
    lines
        + "# A group is the orders of its cyclic factors: [2,4] is Z/2 x Z/4, and [] is trivial.\n\
           # The order 0 is an infinite factor: [0] is Z_2, the 2-adic integers.\n"
}

impl Column {
    /// Appends this column's cell, which is never empty and has no space.
    pub(super) fn push_cell(&self, out: &mut String, report: &Report) {
        match (&report.groups, self.key) {
            (Some(Ok(groups)), ASSUMES) => return push_assumptions(out, &groups.assumes),
            (Some(Err(cause)), ASSUMES) => return out.push_str(cause.kind()),
            (Some(Err(_)), _) if self.need == Need::Groups => return out.push_str(UNFINISHED),
            _ => {}
        }
        match (report.get(self.key), self.key, &report.stats) {
            (Some(Value::Signature(real, _)), ..) => push_count(out, real.into()),
            (Some(Value::Places(places)), ..) => push_count(out, places.len() as u64),
            (Some(Value::Flag(flag)), ..) => out.push_str(if flag { "yes" } else { "no" }),
            (Some(Value::Text(text)), ..) => out.push_str(text),
            (Some(value), ..) => json::push_value(out, value),
            (None, "seconds", Some(stats)) => {
                let seconds: f64 = stats
                    .stage_times
                    .iter()
                    .map(|(_, time)| time.as_secs_f64())
                    .sum();
                out.push_str(&format!("{seconds:.6}"));
            }
            (None, ..) => out.push('-'),
        }
    }
}

/// An assumption as a narrow column shows it.
pub(crate) fn short_name(assumption: &Assumption) -> &'static str {
    match assumption {
        Assumption::Generation => "S",
        Assumption::Lichtenbaum => "L",
        other => other.name(),
    }
}

fn push_assumptions(out: &mut String, assumes: &[Assumption]) {
    let names: Vec<&str> = assumes.iter().map(short_name).collect();
    out.push_str(&if names.is_empty() {
        "nothing".into()
    } else {
        names.join(",")
    });
}

/// The kind of error that the cells of a report show in place of its tame and wild kernels.
pub(super) fn unfinished_kind<'a>(style: &impl Style, row: &'a str) -> Option<&'a str> {
    style
        .value(row, TAME_KERNEL)
        .filter(|&cell| cell == UNFINISHED)?;
    style.value(row, ASSUMES)
}
