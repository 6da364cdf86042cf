//! Each `NAME.scm` under `tests/programs` that has a `NAME.out` must print just that: at -O0, at
//! -O2, and with a collection at every safepoint. A second test runs it on the other target.
//!
//! `NAME.in` is its standard input and `NAME.err` its expected standard error. Leading comments
//! give `;; flags: --std r4rs`, `;; status: 70` and `;; skip: stress`.

use std::fs;

use libtest_mimic::{Failed, Trial};

use crate::case::{Case, bless, compare, compare_with_file};
use crate::support::{
    OTHER_TARGET, Outcome, Scratch, files_under, has_other_target, in_checkout, run,
};

pub fn trials() -> Vec<Trial> {
    let has_other_target = has_other_target();
    let mut trials = Vec::new();
    for expected in files_under(&in_checkout("tests/programs"), "out") {
        let case = Case(expected.with_extension("scm"));
        let (name, twin) = (case.name(), case.clone());
        let emulated = Trial::test(format!("{OTHER_TARGET}/{name}"), move || emulated(&twin));
        trials.push(Trial::test(name, move || native(&case)));
        trials.push(emulated.with_ignored_flag(!has_other_target));
    }
    trials
}

fn native(case: &Case) -> Result<(), Failed> {
    let plain = Executable::build(case, "-O0", None)?;
    let outcome = plain.run(false);
    bless(&case.companion("out"), &outcome.stdout);
    if case.companion("err").exists() {
        bless(&case.companion("err"), &outcome.stderr);
    }
    judge(case, &outcome, "-O0")?;
    Executable::build(case, "-O2", None)?.check()
}

fn emulated(case: &Case) -> Result<(), Failed> {
    Executable::build(case, "-O2", Some(OTHER_TARGET))?.check()
}

struct Executable<'a> {
    case: &'a Case,
    folder: Scratch,
    target: Option<&'a str>,
}

impl<'a> Executable<'a> {
    fn build(case: &'a Case, level: &str, target: Option<&'a str>) -> Result<Self, Failed> {
        let folder = Scratch::default();
        let mut hoist = case.hoist(&folder, &format!("build {level}"));
        hoist.arg("-I").arg(in_checkout("tests/support"));
        hoist.arg("-o").arg(folder.path("program"));
        hoist.args(target.map(|target| format!("--target={target}")));
        let outcome = run(&mut hoist, b"");
        if outcome.status != 0 {
            return Err(format!("cannot build at {level}: {outcome}").into());
        }
        Ok(Self {
            case,
            folder,
            target,
        })
    }

    fn check(&self) -> Result<(), Failed> {
        judge(self.case, &self.run(false), "-O2")?;
        if self
            .case
            .setting("skip")
            .iter()
            .any(|mode| mode == "stress")
        {
            return Ok(());
        }
        judge(self.case, &self.run(true), "-O2 with HOIST_GC_STRESS=1")
    }

    fn run(&self, is_stressed: bool) -> Outcome {
        let (scratch, program) = (Scratch::default(), self.folder.path("program"));
        let mut command = match self.target {
            Some(target) => scratch.command(format!("qemu-{target}")),
            None => scratch.command(&program),
        };
        command.args(self.target.map(|_| &program));
        command.envs(is_stressed.then_some(("HOIST_GC_STRESS", "1")));
        run(
            &mut command,
            &fs::read(self.case.companion("in")).unwrap_or_default(),
        )
    }
}

fn judge(case: &Case, outcome: &Outcome, mode: &str) -> Result<(), Failed> {
    let status = (case.setting("status").first()).map_or(0, |status| status.parse().unwrap());
    if outcome.status != status {
        return Err(format!("at {mode}: expected status {status}, but got {outcome}").into());
    }
    let errors = case.companion("err");
    let verdict =
        compare_with_file(&case.companion("out"), &outcome.stdout).and_then(|()| {
            match (errors.exists(), status) {
                (true, _) => compare_with_file(&errors, &outcome.stderr),
                (false, 0) => compare("standard error", "", &outcome.stderr),
                (false, _) => Ok(()),
            }
        });
    verdict.map_err(|why| format!("at {mode}:\n{}", why.message().unwrap_or_default()).into())
}
