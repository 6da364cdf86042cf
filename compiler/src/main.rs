//! The `hoist` command. Each module imports only those before it: `target`, `cli`, `driver`.

mod cli;
mod driver;
mod target;

use std::process::ExitCode;

fn main() -> ExitCode {
    driver::main(&cli::Cli::from_environment())
}
