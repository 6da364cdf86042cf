//! Snapshots of what the compiler prints.
//!
//! `tests/errors/NAME.scm` goes through `hoist check`, whose messages are in `NAME.err`.
//! `tests/ir/NAME.scm` has flags such as `;; flags: --emit optimized`, and its listing is in
//! `NAME.out`. Files in subfolders are there to be included or imported.

use libtest_mimic::{Failed, Trial};

use crate::case::{Case, bless, compare_with_file};
use crate::support::{Scratch, files_under, in_checkout, run};

pub fn trials() -> Vec<Trial> {
    let mut trials = folder("tests/errors", messages);
    trials.extend(folder("tests/ir", listing));
    trials
}

fn folder(name: &str, test: fn(&Case) -> Result<(), Failed>) -> Vec<Trial> {
    let folder = in_checkout(name);
    (files_under(&folder, "scm").into_iter())
        .filter(|path| path.parent() == Some(&folder))
        .map(Case)
        .map(|case| Trial::test(case.name(), move || test(&case)))
        .collect()
}

fn messages(case: &Case) -> Result<(), Failed> {
    let outcome = run(&mut case.hoist(&Scratch::default(), "check"), b"");
    let has_errors = outcome.stderr.lines().any(|line| line.starts_with("error"));
    if outcome.status != i32::from(has_errors) {
        return Err(format!("the status does not fit the messages: {outcome}").into());
    }
    bless(&case.companion("err"), &outcome.stderr);
    compare_with_file(&case.companion("err"), &outcome.stderr)
}

fn listing(case: &Case) -> Result<(), Failed> {
    // The target is fixed, so that a snapshot is the same on every host. The case's flags come
    // later, and so override these.
    let scratch = Scratch::default();
    let mut hoist = case.hoist(&scratch, "build --target x86_64 --emit obj");
    if !case.setting("flags").iter().any(|flag| flag == "--emit") {
        hoist.arg("-o").arg(scratch.path("unused.o"));
    }
    let outcome = run(&mut hoist, b"");
    if outcome.status != 0 {
        return Err(outcome.into());
    }
    let listing = outcome.stderr + &outcome.stdout;
    bless(&case.companion("out"), &listing);
    compare_with_file(&case.companion("out"), &listing)
}
