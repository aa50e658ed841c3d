//! The command. The library never uses it, and it uses only what the library exports.
//! `tests/exports.rs` holds it to that.

// Each module imports only from those above it.

mod failure;

mod console;
mod json;
mod progress;
mod text;
mod threads;

mod formats;

mod audit;

mod arguments;

mod repair;

mod flags;

pub(crate) mod commands;

#[cfg(fuzzing)]
pub mod fuzzing;
