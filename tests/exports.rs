//! The command, compiled as a crate apart from the library. So it sees only what the library exports.
//! `.ci/run lint` checks this file, and nothing runs it.

#[path = "../src/cli/mod.rs"]
mod cli;

pub use cli::commands::{run_command, run_command_with};
use logclass::*;
