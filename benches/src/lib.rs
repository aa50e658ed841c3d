//! What the benchmarks, the comparison with PARI/GP and the plots share.

pub mod command;
pub mod inputs;
pub mod kernels;
pub mod pari;

use logclass::precision::{Doubling, Fixed, Incremental, Strategy};
use std::time::Duration;

/// The three strategies by name. The fixed one is told the digits needed, which no user knows in
/// advance, so it shows the cost of a single round at the right precision.
pub fn strategies(digits_needed: u32) -> [(&'static str, Box<dyn Strategy>); 3] {
    [
        ("fixed", Box::new(Fixed(digits_needed))),
        ("doubling", Box::new(Doubling)),
        ("incremental", Box::new(Incremental)),
    ]
}

/// The least time of up to `runs` runs, with the result of the first. A run that takes `long` or more
/// is not repeated.
pub fn least_time<T>(
    runs: u32,
    long: Duration,
    mut run: impl FnMut() -> anyhow::Result<(Duration, T)>,
) -> anyhow::Result<(Duration, T)> {
    let (mut least, result) = run()?;
    for _ in 1..runs {
        if least < long {
            least = least.min(run()?.0);
        }
    }
    Ok((least, result))
}
