//! The `logclass` command.

fn main() -> std::process::ExitCode {
    logclass::run_command()
}
