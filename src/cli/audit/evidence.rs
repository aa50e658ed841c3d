//! Why a printed cell cannot stand. Each fact is computed here, and is stated only if it does
//! contradict the printed value.

use super::paper::{self, Cells, PrintedRow, TAME_KERNEL};
use crate::cli::json;
use crate::{
    Dyadic, KernelError, KernelGroups, Natural, Options, Refusal, Report, tate_2_rank, wild_kernel,
};

const RANK: &str = "wild_kernel_2_rank";
const POSITIVE: &str = "positive_class_group";
const DEGREE_ZERO: &str = "positive_class_group_degree_zero";
const WILD_KERNEL: &str = "wild_kernel";

/// The evidence for each wrong cell of a row.
pub(super) fn against(
    row: &PrintedRow,
    wrong: &Cells,
    report: &Report,
    groups: &KernelGroups,
    options: &Options,
) -> Result<Vec<(String, Vec<String>)>, Refusal> {
    let Some(dyadic) = &report.dyadic else {
        return Ok(Vec::new());
    };
    let needs_rank = [RANK, POSITIVE, WILD_KERNEL].map(|key| wrong.contains_key(key));
    let judges = match needs_rank.contains(&true) {
        true => Some(Judges::consult(report, dyadic, options)?),
        false => None,
    };
    let facts = |key: &String| {
        let printed = &row.cells[key];
        let group = paper::group(printed).unwrap_or_default();
        let mut facts = match (key.as_str(), &judges) {
            (RANK, Some(judges)) => judges.against_rank(printed.parse().unwrap_or(0u64)),
            (POSITIVE, Some(judges)) => {
                let rank = group.len() as u64;
                let theorem = format!(
                    "By Theorem 1 (iii), the printed group would give WK_2 the 2-rank {rank}."
                );
                judges.against_rank_after(theorem, rank)
            }
            (WILD_KERNEL, Some(judges)) => {
                let rank = group.iter().filter(|order| *order % 2 == 0).count() as u64;
                judges.against_rank_after(format!("The printed group has 2-rank {rank}."), rank)
            }
            (DEGREE_ZERO, _) => against_degree_zero(&group, dyadic),
            ("wild_kernel_index", _) => against_index(row, printed, report, dyadic),
            _ => Vec::new(),
        };
        let wild = &groups.wild_kernel;
        if key == RANK || key == WILD_KERNEL {
            facts.push(format!(
                "Symbols give K_2(O_F) = {} and WK_2 = {wild}, of 2-rank {}.",
                groups.tame_kernel,
                wild.rank(2)
            ));
        }
        if facts.is_empty() {
            facts.push(format!("Both engines give {}.", wrong[key]));
        }
        (key.clone(), facts)
    };
    Ok(wrong.keys().map(facts).collect())
}

/// What is known of the wild kernel with no use of the paper.
struct Judges {
    tate_rank: u64,
    /// The orders of the tame and wild kernels, for a real quadratic field.
    birch_tate: Option<(Natural, Natural)>,
}

impl Judges {
    fn consult(report: &Report, dyadic: &Dyadic, options: &Options) -> Result<Self, Refusal> {
        let tate_rank = u64::from(tate_2_rank(&report.polynomial, options)?);
        let rank = dyadic.wild_kernel_2_rank;
        if tate_rank != u64::from(rank) {
            let message = format!(
                "{RANK} is {rank} by the engines, and {tate_rank} by Tate's description of 2-torsion"
            );
            return Err(Refusal::new("disagreement", message));
        }
        // In a real quadratic field this order is the Birch-Tate sum, on which both engines must agree.
        let tame = match report.signature {
            (2, 0) => {
                wild_kernel(&report.polynomial, None, options)
                    .map_err(refusal)?
                    .tame_kernel_order
            }
            _ => None,
        };
        Ok(Self {
            tate_rank,
            birch_tate: tame.map(|tame| (tame.clone(), tame / &dyadic.wild_kernel_index)),
        })
    }

    fn against_rank(&self, rank: u64) -> Vec<String> {
        let mut facts = Vec::new();
        if rank != self.tate_rank {
            facts.push(format!(
                "Tate's description of 2-torsion, which does not use the paper, gives WK_2 the \
                 2-rank {}.",
                self.tate_rank
            ));
        }
        if let Some((tame, wild)) = &self.birch_tate {
            let twos = wild.trailing_zeros().unwrap_or(0);
            if rank > twos || (rank == 0 && twos > 0) {
                facts.push(format!(
                    "Birch-Tate gives |K_2(O_F)| = {tame}, so |WK_2| = {wild}, and no group of \
                     that order has 2-rank {rank}."
                ));
            }
        }
        facts
    }

    /// The facts against a rank that follows from the cell, after the sentence that says so.
    fn against_rank_after(&self, reason: String, rank: u64) -> Vec<String> {
        let mut facts = self.against_rank(rank);
        if !facts.is_empty() {
            facts.insert(0, reason);
        }
        facts
    }
}

fn refusal(error: KernelError) -> Refusal {
    match error {
        KernelError::Field(error) => error.into(),
        other => Refusal::new("internal", other),
    }
}

fn against_degree_zero(printed: &[u64], dyadic: &Dyadic) -> Vec<String> {
    let whole = &dyadic.positive_class_group;
    let shown = json::of(printed);
    let orders = || printed.iter().map(|&order| Natural::from(order));
    let mut pairs = orders().rev().zip(whole.factors().iter().rev());
    let mut facts = Vec::new();
    if printed.len() > whole.factors().len() || pairs.any(|(small, large)| large % small != 0u32) {
        facts.push(format!(
            "By Definition 4 (ii) the printed group must be a subgroup of the positive classes, \
             but their computed group {whole} has no subgroup {shown}."
        ));
    }
    if dyadic.primitive && shown != whole.to_string() {
        facts.push(format!(
            "F is primitive, so every positive class has degree zero, and the group must be all of \
             their computed group {whole}."
        ));
    }
    facts
}

fn against_index(row: &PrintedRow, printed: &str, report: &Report, dyadic: &Dyadic) -> Vec<String> {
    let printed = printed.parse().unwrap_or(0u64);
    let order = |key| Some(paper::group(row.cells.get(key)?)?.iter().product::<u64>());
    let mut facts = vec![format!(
        "F has {} real places and {} roots of unity. With the roots of unity of its completions, \
         Moore's exact sequence gives the index {}.",
        report.signature.0, report.roots_of_unity, dyadic.wild_kernel_index
    )];
    if let (Some(tame), Some(wild)) = (order(TAME_KERNEL), order(WILD_KERNEL))
        && tame != wild * printed
    {
        facts.push(format!(
            "The row's own kernels have the orders {tame} and {wild}, whose ratio is not {printed}."
        ));
    }
    facts
}
