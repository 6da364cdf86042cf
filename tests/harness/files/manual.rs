//! Runs the examples of the README and of each page under `docs`, a page in one scratch folder.
//!
//! - A `scheme` block that opens with `;; NAME.scm` or `;; NAME.sld` is saved as that file.
//! - Any other `scheme` block is a program, in which a form followed by `; => VALUE` must be
//!   written as that value. It may open with `;; flags: ...`.
//! - In a `console` block, each line after `$ ` is run, and must print the lines that follow it.
//!   A line of `...` stands for any number of lines.

use std::fs;
use std::os::unix::fs::symlink;
use std::path::{Path, PathBuf};

use libtest_mimic::{Failed, Trial};

use crate::case::{bless, compare};
use crate::support::{OTHER_TARGET, Scratch, files_under, has_other_target, in_checkout};

pub fn trials() -> Vec<Trial> {
    let has_other_target = has_other_target();
    let mut pages = files_under(&in_checkout("docs"), "md");
    pages.push(in_checkout("README.md"));
    let trial = |page: PathBuf| {
        let text = fs::read_to_string(&page).unwrap();
        let is_cross = |line: &str| line.starts_with("$ ") && line.contains(OTHER_TARGET);
        let is_ignored = !has_other_target && text.lines().any(is_cross);
        let path = page
            .strip_prefix(in_checkout("docs"))
            .unwrap_or("README".as_ref());
        let name = format!("manual/{}", path.with_extension("").display());
        let has_examples = text.contains("```scheme") || text.contains("```console");
        let trial = Trial::test(name, move || check_page(&page, &text));
        has_examples.then(|| trial.with_ignored_flag(is_ignored))
    };
    pages.into_iter().filter_map(trial).collect()
}

fn check_page(page: &Path, text: &str) -> Result<(), Failed> {
    let scratch = Scratch::default();
    symlink(in_checkout("docs"), scratch.path("docs"))?;
    // Fences alternate, so every second piece is a block.
    let mut pieces: Vec<_> = text.split("\n```").map(str::to_owned).collect();
    for block in pieces.iter_mut().skip(1).step_by(2) {
        match block.split_once('\n') {
            Some(("scheme", code)) => scheme(&scratch, code)?,
            Some(("console", session)) => *block = format!("console{}", replay(&scratch, session)),
            _ => {}
        }
    }
    let replayed = pieces.join("\n```");
    bless(page, &replayed);
    compare(
        &page.display().to_string(),
        &fs::read_to_string(page)?,
        &replayed,
    )
}

fn scheme(scratch: &Scratch, code: &str) -> Result<(), Failed> {
    let heading = (code.lines().next()).and_then(|line| line.strip_prefix(";; "));
    let heading = heading.unwrap_or_default();
    if !heading.contains(' ') && (heading.ends_with(".scm") || heading.ends_with(".sld")) {
        scratch.write(heading, format!("{code}\n"));
        return Ok(());
    }
    let (program, expected) = with_results_written(code);
    scratch.write("example.scm", program);
    let flags = heading.strip_prefix("flags:").unwrap_or_default();
    let outcome = scratch.hoist(&format!("run --verify {flags} example.scm"));
    if outcome.status != 0 {
        return Err(format!("{code}\n{outcome}").into());
    }
    let results = outcome
        .stdout
        .lines()
        .filter_map(|line| line.strip_prefix("=> "));
    compare(
        code,
        &expected.join("\n"),
        &results.collect::<Vec<_>>().join("\n"),
    )
}

/// A program that writes each form marked with `; =>` on a line of its own, and what it must write.
fn with_results_written(code: &str) -> (String, Vec<&str>) {
    let (mut program, mut expected) = (String::new(), Vec::new());
    if code.lines().any(|line| line.starts_with("(import")) {
        program += "(import (only (scheme base) newline) (scheme write))\n";
    }
    let mut form_start = program.len();
    for line in code.lines() {
        if line.starts_with(|first: char| !first.is_whitespace() && first != ';') {
            form_start = program.len();
        }
        program += line;
        program += "\n";
        if let Some((_, value)) = line.split_once("; => ") {
            let form = program.split_off(form_start);
            program += &format!("(newline) (display \"=> \") (write {form}) (newline)\n");
            expected.push(value.trim());
        }
    }
    (program, expected)
}

/// The session as it really goes, with a newline before each line.
fn replay(scratch: &Scratch, session: &str) -> String {
    let mut replayed = String::new();
    for step in format!("\n{session}").split("\n$ ").skip(1) {
        let (command, expected) = step.split_once('\n').unwrap_or((step, ""));
        let actual = scratch.shell(&format!("exec 2>&1; {command}")).stdout;
        let [expected, actual] = [expected, &actual].map(|text| {
            let lines = text.trim_end().lines().map(str::trim_end);
            lines.collect::<Vec<_>>()
        });
        replayed += &format!("\n$ {command}");
        for line in if fits(&expected, &actual) {
            expected
        } else {
            actual
        } {
            replayed += &format!("\n{line}");
        }
    }
    replayed
}

fn fits(expected: &[&str], actual: &[&str]) -> bool {
    match expected.split_first() {
        None => actual.is_empty(),
        Some((line, rest)) if line.trim() == "..." => {
            (0..=actual.len()).any(|skipped| fits(rest, &actual[skipped..]))
        }
        Some((line, rest)) => actual.first() == Some(line) && fits(rest, &actual[1..]),
    }
}
