//! The `logclass` command.

/// A small field allocates some hundred times, and the system's allocator would take a tenth of its time.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    logclass::run_command()
}
