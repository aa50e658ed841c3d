//! One field's report, for a mathematician to read.

use crate::error::Error;
use crate::report::{
    ClassGenerators, Dyadic, Group, KernelGroups, Place, Report, Stats, TheoremCase, Tower, Value,
};
use std::fmt::{self, Display, Formatter};

impl Display for Report {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let ell = self.ell;
        let (real, complex) = self.signature;
        writeln!(f, "Number field F defined by {}", self.polynomial)?;
        row(f, "degree", self.degree)?;
        row(f, "discriminant", &self.discriminant)?;
        row(f, "signature [r,c]", format_args!("[{real},{complex}]"))?;
        if let Some(group) = self.galois_group {
            row(f, "Galois group", group)?;
        }
        row(f, "roots of unity", self.roots_of_unity)?;
        row(f, "class group Cl", named(&self.class_group, ell))?;
        if let Some(group) = &self.narrow_class_group {
            row(f, "narrow class group", named(group, ell))?;
        }

        writeln!(f, "\nPlaces above {ell} (e~ and f~ are logarithmic)")?;
        for (index, place) in self.places.iter().enumerate() {
            row(f, &format!("place {}", index + 1), describe(place))?;
        }
        if let Some(dyadic) = &self.dyadic {
            row(f, "dyadic places |P|", dyadic.dyadic_places)?;
            row(f, "exceptional places |PE|", dyadic.exceptional_places)?;
            let answer = |holds: bool| if holds { "yes" } else { "no" };
            row(f, "F is exceptional", answer(dyadic.exceptional))?;
            row(f, "F is primitive", answer(dyadic.primitive))?;
        }

        writeln!(f, "\nGroups at l = {ell}")?;
        let modulo = format!("Cl', modulo the primes above {ell}");
        row(f, &modulo, named(&self.s_class_group, ell))?;
        row(
            f,
            "logarithmic class group",
            named(&self.log_class_group, ell),
        )?;
        let above = format!("  its subgroup from above {ell}");
        row(f, &above, named(&self.log_class_group_above_ell, ell))?;
        if let (Some(dyadic), Some(case)) = (&self.dyadic, self.theorem_case()) {
            write_dyadic(f, dyadic, case)?;
        }
        if let Some(group) = &self.torsion_group {
            write_torsion(f, group, ell)?;
        }
        if let Some(generators) = &self.generators {
            write_generators(f, self, generators)?;
        }
        if let Some(tower) = &self.tower {
            write_tower(f, tower, ell, complex == 0)?;
        }
        if let Some(stats) = &self.stats {
            write_stats(f, stats)?;
        }
        f.write_str(if self.assumes_grh {
            "\nThese results assume GRH."
        } else {
            "\nThese results are unconditional: GRH was not used."
        })?;
        (self.groups.as_ref()).map_or(Ok(()), |groups| write_groups(f, groups, ell))
    }
}

/// They come last, because the sentence on GRH does not cover them.
fn write_groups(
    f: &mut Formatter<'_>,
    groups: &Result<KernelGroups, Error>,
    ell: u64,
) -> fmt::Result {
    match groups {
        Ok(groups) => {
            writeln!(f, "\n\nThe two kernels, from symbols")?;
            row(f, "tame kernel K_2(O_F)", named(&groups.tame_kernel, ell))?;
            row(f, "wild kernel WK_2(F)", named(&groups.wild_kernel, ell))?;
            write!(f, "\n{}", groups.assumptions())
        }
        Err(cause) => write!(
            f,
            "\n\nThe tame and wild kernels were not computed: {cause}."
        ),
    }
}

fn write_dyadic(f: &mut Formatter<'_>, dyadic: &Dyadic, case: TheoremCase) -> fmt::Result {
    row(
        f,
        "narrow logarithmic class group",
        named(&dyadic.narrow_log_class_group, 2),
    )?;
    row(
        f,
        "positive classes",
        named(&dyadic.positive_class_group, 2),
    )?;
    row(
        f,
        "positive classes of degree 0",
        named(&dyadic.positive_class_group_degree_zero, 2),
    )?;
    writeln!(f, "\nWild kernel WK_2(F)")?;
    row(f, "index in the tame kernel", &dyadic.wild_kernel_index)?;
    row(f, "2-rank", dyadic.wild_kernel_2_rank)?;
    let (condition, group) = match case {
        TheoremCase::Unsigned => ("no real or exceptional place", "logarithmic classes"),
        TheoremCase::Signed => (
            "real places, no exceptional one",
            "narrow logarithmic classes",
        ),
        TheoremCase::Exceptional => ("an exceptional place", "positive classes"),
    };
    let numeral = case.numeral();
    writeln!(
        f,
        "  by Theorem 1, case ({numeral}): with {condition}, it is the 2-rank of the {group}"
    )
}

fn write_torsion(f: &mut Formatter<'_>, group: &Group, ell: u64) -> fmt::Result {
    writeln!(f, "\nAbelian {ell}-extensions unramified outside {ell}")?;
    row(f, &format!("torsion group T_{ell}"), named(group, ell))?;
    let rational = if group.is_trivial() { "yes" } else { "no" };
    row(f, &format!("F is {ell}-rational"), rational)?;
    row(f, "Leopoldt's conjecture", format_args!("holds at {ell}"))
}

fn write_generators(
    f: &mut Formatter<'_>,
    report: &Report,
    generators: &ClassGenerators,
) -> fmt::Result {
    let (ell, digits) = (report.ell, generators.digits);
    writeln!(
        f,
        "\nGenerators ((p, a) is a prime ideal; {ell}-adic coefficients hold modulo {ell}^{digits})"
    )?;
    let mut groups = (generators.groups.iter())
        .filter(|(_, list)| !list.is_empty())
        .peekable();
    if groups.peek().is_none() {
        writeln!(f, "  none: every group of classes is trivial")?;
    }
    for (key, list) in groups {
        writeln!(f, "  {key}")?;
        let Some(Value::Group(group)) = report.get(key) else {
            continue;
        };
        for (order, generator) in group.factors().iter().zip(list) {
            row(f, &format!("  {}", cyclic(order, ell)), generator)?;
        }
    }
    Ok(())
}

fn write_tower(
    f: &mut Formatter<'_>,
    tower: &Tower,
    ell: u64,
    is_totally_real: bool,
) -> fmt::Result {
    writeln!(
        f,
        "\nLogarithmic class groups in the cyclotomic Z_{ell}-extension"
    )?;
    for (layer, group) in tower.log_class_groups.iter().enumerate() {
        row(f, &format!("layer {layer}"), named(group, ell))?;
    }
    let stable = tower.stable_from.map(|layer| format!("layer {layer}"));
    row(f, "stable from", stable.as_deref().unwrap_or("not proved"))?;
    let greenberg = match (tower.greenberg, is_totally_real) {
        (true, _) => "holds",
        (false, true) => "not proved",
        (false, false) => "does not apply: F is not totally real",
    };
    row(f, "Greenberg's conjecture", greenberg)?;
    (tower.unfinished.as_ref()).map_or(Ok(()), |cause| writeln!(f, "  unfinished: {cause}"))
}

fn write_stats(f: &mut Formatter<'_>, stats: &Stats) -> fmt::Result {
    writeln!(f, "\nStatistics")?;
    row(f, "digits needed", stats.digits_needed)?;
    row(f, "digits used", stats.digits_used)?;
    row(f, "rounds", stats.rounds)?;
    for (stage, time) in &stats.stage_times {
        let milliseconds = time.as_secs_f64() * 1e3;
        row(
            f,
            &format!("time: {stage}"),
            format_args!("{milliseconds:.3} ms"),
        )?;
    }
    Ok(())
}

fn row(f: &mut Formatter<'_>, name: &str, value: impl Display) -> fmt::Result {
    writeln!(f, "  {name:<32} {value}")
}

fn cyclic(order: &malachite::Natural, ell: u64) -> String {
    if *order == 0u32 {
        format!("Z_{ell}")
    } else {
        format!("Z/{order}")
    }
}

/// A group as its list of orders, and then by name.
fn named(group: &Group, ell: u64) -> String {
    let factor = |run: &[malachite::Natural]| {
        let cyclic = cyclic(&run[0], ell);
        if run.len() == 1 {
            cyclic
        } else {
            format!("({cyclic})^{}", run.len())
        }
    };
    let factors: Vec<String> = group
        .factors()
        .chunk_by(PartialEq::eq)
        .map(factor)
        .collect();
    let name = if factors.is_empty() {
        "trivial".into()
    } else {
        factors.join(" x ")
    };
    format!("{group:<9} {name}")
}

fn describe(place: &Place) -> String {
    let kind = place.kind.map(|kind| format!(", {}", kind.name()));
    format!(
        "e = {}, f = {}, e~ = {}, f~ = {}{}",
        place.ramification_index,
        place.residue_degree,
        place.log_ramification_index,
        place.log_residue_degree,
        kind.unwrap_or_default()
    )
}
