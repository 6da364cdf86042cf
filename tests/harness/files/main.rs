//! The tests that are plain files: programs, snapshots of errors and of the IR, and the manual.
//!
//! A test is named after its path, so `cargo test --test files programs/numbers` runs one folder.
//! With `HOIST_BLESS=1` the expected files are rewritten from what hoist does now.

mod case;
mod manual;
mod programs;
mod snapshots;
#[path = "../support.rs"]
pub mod support;

use std::process::ExitCode;

fn main() -> ExitCode {
    let trials = [programs::trials(), snapshots::trials(), manual::trials()];
    let trials = trials.into_iter().flatten().collect();
    libtest_mimic::run(&libtest_mimic::Arguments::from_args(), trials).exit_code()
}
