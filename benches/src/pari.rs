//! Runs PARI/GP as the rival.

use anyhow::{Context, Result, ensure};
use serde_json::{Map, Value};
use std::io::Write;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

/// What PARI found for one field, under the keys of our report. A value that it failed to compute
/// is left out.
pub type Answer = Map<String, Value>;

/// The keys of the values that the script prints, in order.
const KEYS: [&str; 5] = [
    "discriminant",
    "class_group",
    "log_class_group",
    "log_class_group_above_ell",
    "s_class_group",
];

/// Runs a script in one process of `gp` on one thread. The stack need not grow for small fields.
fn gp(script: String) -> Result<String> {
    let mut child = Command::new("gp")
        .args([
            "-q",
            "-f",
            "-s",
            "1G",
            "-D",
            "nbthreads=1",
            "-D",
            "parisizemax=8G",
        ])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .context("could not start gp; on Debian it is in the package pari-gp")?;
    let mut input = child.stdin.take().context("gp has no input")?;
    let writer = std::thread::spawn(move || input.write_all(script.as_bytes()));
    let output = child.wait_with_output()?;
    ensure!(
        output.status.success() && matches!(writer.join(), Ok(Ok(()))),
        "gp failed"
    );
    Ok(String::from_utf8(output.stdout)?)
}

/// The wall time of some statements, without the start of `gp`. They are stopped at the `limit`.
pub fn time(statements: &str, limit: Duration) -> Result<Duration> {
    let seconds = limit.as_secs();
    let output = gp(format!(
        "start = getwalltime(); alarm({seconds}, {statements}); print(getwalltime() - start)\n"
    ))?;
    let milliseconds = output.trim().parse().context("gp stopped with an error")?;
    Ok(Duration::from_millis(milliseconds))
}

/// PARI's version.
pub fn version() -> Result<String> {
    Ok(gp("print(strjoin(version()[1..3], \".\"))\n".into())?
        .trim()
        .into())
}

/// The wall time of `bnflog(bnfinit(f, 1), ell)` on all the polynomials, and the answers.
pub fn run(polynomials: &[&str], ell: u64) -> Result<(Duration, Vec<Answer>)> {
    let script = format!(
        "group(v) = Vecrev(select(n -> n > 1, v));\n\
         foreach([{}], f, b = bnfinit(f, 1); print(concat([b.disc, group(b.cyc)], iferr(apply(group, bnflog(b, {ell})), e, []))))\n",
        polynomials.join(",")
    );
    let start = Instant::now();
    let output = gp(script)?;
    let time = start.elapsed();
    let answer = |line: &str| {
        Ok(KEYS
            .into_iter()
            .map(String::from)
            .zip(serde_json::from_value::<Vec<Value>>(
                logclass::exact_json(line).map_err(anyhow::Error::msg)?,
            )?)
            .collect())
    };
    let answers = output
        .lines()
        .map(answer)
        .collect::<Result<Vec<Answer>>>()?;
    ensure!(
        answers.len() == polynomials.len(),
        "gp answered {} of {} fields",
        answers.len(),
        polynomials.len()
    );
    Ok((time, answers))
}

/// Whether `bnflog` gave its groups.
pub fn is_complete(answer: &Answer) -> bool {
    answer.len() == KEYS.len()
}
