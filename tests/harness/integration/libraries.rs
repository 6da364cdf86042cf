//! What must hold of every name that a public library exports: a test uses it, and no arguments
//! can make it crash.

use std::collections::HashSet;
use std::fmt::Write;
use std::fs;
use std::path::PathBuf;

use hoist_datum::{Atom, Lexer, Mode, Token};
use hoist_syntax::{ExportedName, Options, public_exports};

use crate::support::{Scratch, files_under, in_checkout, run};

fn sources_under(folder: &str) -> impl Iterator<Item = PathBuf> {
    let folder = in_checkout(folder);
    [files_under(&folder, "sld"), files_under(&folder, "scm")]
        .into_iter()
        .flatten()
}

pub fn libraries() -> Vec<(String, Vec<ExportedName>)> {
    let root = in_checkout("runtime/lib");
    let files = sources_under("runtime/lib").map(|path| {
        let name = path.strip_prefix(&root).unwrap().display().to_string();
        (&*name.leak(), &*fs::read_to_string(path).unwrap().leak())
    });
    let options = Options {
        primitives: hoist::primitive::names(),
        built_in: files.collect::<Vec<_>>().leak(),
        ..Options::default()
    };
    public_exports(options).unwrap_or_else(|error| panic!("{}", error.message))
}

/// The identifiers of a program, outside its comments and strings.
fn identifiers(source: &str) -> HashSet<String> {
    let (mut lexer, mut input) = (Lexer::new(Mode::R7RS), source.chars());
    let mut found = HashSet::new();
    while !input.as_str().is_empty() {
        // The notations of other standards are errors here, and are passed over.
        if let Ok(Token::Atom(Atom::Symbol(name))) = lexer.token(&mut input) {
            found.insert(name.to_owned());
        }
    }
    found
}

/// A use counts if its program imports a library that exports the name. The libraries that only
/// give a SRFI a second name then need no tests of their own.
#[test]
fn every_exported_name_is_used_by_a_test() {
    let libraries = libraries();
    let mut used = HashSet::new();
    for path in sources_under("tests/programs").chain(sources_under("tests/errors")) {
        let source = String::from_utf8_lossy(&fs::read(path).unwrap()).into_owned();
        let mentioned = identifiers(&source);
        let imported = libraries.iter().filter(|(name, _)| source.contains(name));
        let visible = imported.flat_map(|(_, exports)| exports).map(|it| it.name);
        used.extend(visible.filter(|&name| mentioned.contains(name)));
    }
    let mut unused = String::new();
    for (library, exports) in &libraries {
        for export in exports.iter().filter(|it| !used.contains(it.name)) {
            writeln!(unused, "{library} {}", export.name).unwrap();
        }
    }
    assert!(unused.is_empty(), "no test uses these:\n{unused}");
}

/// The procedures whose effects would outlast a call or reach beyond the scratch folder. The
/// programs in `tests/programs/system` give them wrong arguments one by one.
const UNSWEPT: [&[&str]; 5] = [
    // They end the program, or hold it up.
    &["exit", "emergency-exit", "thread-sleep!", "create-fifo"],
    // They change the state of the process.
    &[
        "fd->port",
        "nice",
        "set-current-directory!",
        "set-signal-handler!",
        "set-umask!",
    ],
    // They write outside the folder, or keep it from being removed.
    &[
        "call-with-temporary-filename",
        "create-directory",
        "create-temp-file",
        "set-file-mode",
        "set-file-owner",
    ],
    // They start processes.
    &[
        "group-info",
        "parallel-map",
        "parallel-vector-map",
        "process-output",
        "run-process",
        "spawn-process",
        "user-info",
    ],
    // They use the network.
    &["make-client-socket", "make-server-socket"],
];

/// A program that hands every other exported variable to `sweep`.
fn sweeping_program() -> String {
    let [mut imports, mut names, mut values] = [const { String::new() }; 3];
    for (index, (library, exports)) in libraries().iter().enumerate() {
        // It takes addresses, and is the one library that can crash a program.
        if library == "(hoist foreign)" {
            continue;
        }
        writeln!(imports, "(prefix {library} library-{index}:)").unwrap();
        for ExportedName {
            name, is_syntax, ..
        } in exports
        {
            if !is_syntax && !UNSWEPT.concat().contains(name) {
                writeln!(names, "\"{library} {name}\"").unwrap();
                writeln!(values, "library-{index}:{name}").unwrap();
            }
        }
    }
    format!("(import (scheme base) (sweep) {imports})\n(sweep '({names}) (list {values}))\n")
}

#[test]
fn no_arguments_crash_an_exported_procedure() {
    let scratch = Scratch::with(&[("program.scm", &sweeping_program())]);
    let mut build = scratch.hoist_command("build program.scm -O2 -o program -I");
    run(build.arg(in_checkout("tests/support")), b"").success();

    let mut crashes = String::new();
    for samples in ["modest", "huge", "circular", "collections"] {
        let mut finished = 0;
        loop {
            let mut command = scratch.command(scratch.path("program"));
            command.args([samples, &finished.to_string()]);
            let outcome = run(command.env("HOIST_MAX_MEMORY", "64M"), b"");
            if outcome.status == 0 {
                break;
            }
            let last = outcome.stdout.lines().last().expect("the sweep starts");
            let ran_out = outcome.status == 70 && outcome.stderr.contains("HOIST_MAX_MEMORY");
            if !ran_out || matches!(samples, "modest" | "collections") {
                let status = outcome.status;
                writeln!(crashes, "{last}: status {status}: {:.300}", outcome.stderr).unwrap();
            }
            finished += outcome.stdout.lines().count();
        }
    }
    assert!(crashes.is_empty(), "{crashes}");
}
