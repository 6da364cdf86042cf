//! Command lines that the kernel builds from a script's `#!` line.
//!
//! `./script -g` arrives as `hoist run ./script -g`. Flags may otherwise follow the file, but what
//! follows a script was typed for the script.

use std::ffi::OsString;
use std::fs::File;
use std::io::Read;
use std::path::Path;

use clap::Parser;

use super::{Cli, Command};

/// Spells out the `run` and the `--` that a `#!` line leaves implicit.
pub fn make_explicit(mut arguments: Vec<OsString>) -> Vec<OsString> {
    let is_subcommand = |word: &OsString| {
        (word.to_str()).is_some_and(<Command as clap::Subcommand>::has_subcommand)
    };
    if let Some(first) = arguments.get(1)
        && !is_subcommand(first)
        && is_script(first.as_ref())
    {
        arguments.insert(1, "run".into());
    }
    if arguments.get(1).is_none_or(|command| command != "run") {
        return arguments;
    }
    let flags_end = arguments.iter().position(|word| word == "--");
    let script = (2..flags_end.unwrap_or(arguments.len()))
        .find(|&at| is_script(arguments[at].as_ref()) && ends_with_file(&arguments[..=at]));
    if let Some(at) = script
        && flags_end != Some(at + 1)
    {
        arguments.insert(at + 1, "--".into());
    }
    arguments
}

/// Whether the last word is the file to run, rather than a flag's value or a program argument.
fn ends_with_file(arguments: &[OsString]) -> bool {
    let parses = |words| Cli::try_parse_from(words).is_ok();
    parses(arguments) && !parses(&arguments[..arguments.len() - 1])
}

fn is_script(path: &Path) -> bool {
    let mut start = [0; 3];
    // Reading from a pipe would consume the program.
    path.is_file()
        && File::open(path).is_ok_and(|mut file| file.read_exact(&mut start).is_ok())
        && matches!(&start, b"#!/" | b"#! ")
}
