//! The `hoist` command.

mod cli;
mod driver;

use std::process::ExitCode;

fn main() -> ExitCode {
    driver::main(&cli::Cli::from_environment())
}
