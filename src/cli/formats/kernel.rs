//! A [`WildKernel`] as CSV and LaTeX.

use super::cells;
use crate::cli::json;
use crate::{Assumption, Group, WildKernel};

/// The keys of the JSON form that CSV leaves out. The members of `groups` come last.
const NESTED: [&str; 4] = ["groups", "generators", "statements", "unfinished"];

const LEGEND: &str = r"
$K_2(O_F)$ is the tame kernel of $F$, and $WK_2(F)$ its wild kernel. A list such as $[2,4]$ is the
group $\mathbf{Z}/2 \times \mathbf{Z}/4$. GRH is the generalised Riemann hypothesis. Generation by S
says that the symbols on the $S$-units generate $K_2(O_S)$, for the set $S$ of primes that was used.
";

/// A header and one row, with the values of the JSON form but not its statements.
pub(crate) fn to_csv(kernel: &WildKernel) -> String {
    let (mut keys, mut values) = (Vec::new(), Vec::new());
    let mut members = json::members(&kernel.to_json()).unwrap_or_default();
    let groups = members.get("groups").and_then(|text| json::members(text));
    for (key, value) in groups.unwrap_or_default() {
        members.insert(format!("groups.{key}"), value);
    }
    for (key, value) in members {
        if !NESTED.contains(&key.as_str()) {
            keys.push(json::of(key));
            values.push(value);
        }
    }
    cells::csv_row(&keys) + &cells::csv_row(&values)
}

/// A document with a table of the statements.
pub(crate) fn to_latex(kernel: &WildKernel) -> String {
    let mut out = String::from("\\begin{longtable}{|p{7cm}|p{12cm}|p{4cm}|}\n\\hline\n");
    let polynomial = cells::latex_polynomial(&kernel.polynomial);
    out += &format!("\\multicolumn{{3}}{{|l|}}{{$F$ defined by {polynomial}}} \\\\\n");
    out += "\\hline\nstatement & source & assumes \\\\\n\\hline\n";
    for statement in &kernel.statements {
        let claim = sentence(&statement.claim);
        out += &row(&claim, &statement.source, &statement.assumes);
    }
    if let Some(groups) = &kernel.groups {
        let (tame, wild) = (&groups.tame_kernel, &groups.wild_kernel);
        let mut claim = format!(
            "$K_2(O_F)$ is {} and $WK_2(F)$ is {}.",
            name(tame),
            name(wild)
        );
        if let Some(given) = kernel.tame_kernel.as_ref().filter(|given| *given != tame) {
            claim += &format!(
                " So the tame kernel given, {}, is not the one computed.",
                name(given)
            );
        }
        out += &row(&claim, "Steinberg symbols on S-units", &groups.assumes);
    }
    cells::latex_document(&(out + "\\hline\n\\end{longtable}\n" + LEGEND))
}

fn row(claim: &str, source: &str, assumes: &[Assumption]) -> String {
    let names: Vec<&str> = assumes.iter().map(|assumption| assumption.name()).collect();
    let assumes = match names.is_empty() {
        true => "nothing".into(),
        false => names.join(", and "),
    };
    format!(
        "{claim} & {} & {} \\\\\n",
        sentence(source),
        sentence(&assumes)
    )
}

fn name(group: &Group) -> String {
    let cyclic = |order| format!(r"\mathbf{{Z}}/{order}");
    let factors: Vec<String> = group.factors().iter().map(cyclic).collect();
    match factors.is_empty() {
        true => "trivial".into(),
        false => format!("${}$", factors.join(r" \times ")),
    }
}

fn sentence(text: &str) -> String {
    cells::latex_text(text)
        .replace(r"WK\_2(F)", "$WK_2(F)$")
        .replace(r"K\_2(O\_F)", "$K_2(O_F)$")
        .replace(r"K\_2(O\_S)", "$K_2(O_S)$")
        .replace("sqrt(-3D)", r"$\sqrt{-3D}$")
        .replace("sqrt(-3)", r"$\sqrt{-3}$")
}
