//! Turns an object file into an executable, by way of the target's C compiler.

use std::borrow::Cow;
use std::ffi::OsStr;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};

use hoist_abi::image::START_SYMBOL;
use hoist_abi::memory::{STATIC_SECTION, STATIC_START};
use hoist_syntax::Diagnostic;

use super::output::Uninterrupted;
use super::report::Reporter;
use crate::cli::LinkFlags;
use crate::target::Target;

pub struct Linker {
    target: &'static Target,
    program: PathBuf,
    runtime: Cow<'static, [u8]>,
    is_dynamic: bool,
}

impl Linker {
    pub fn find(target: &'static Target, flags: &LinkFlags) -> Result<Self, Diagnostic> {
        let runtime = match &flags.runtime {
            Some(path) => Cow::Owned(fs::read(path).map_err(|error| {
                let message = format!("cannot read the runtime `{}`", path.display());
                Diagnostic::io(message, &error)
            })?),
            None => Cow::Borrowed(target.runtime().map_err(|missing| {
                Diagnostic::from(missing).help("or name a separately built one with `--runtime`")
            })?),
        };
        let program = match &flags.linker {
            Some(program) => program.clone(),
            None => target.linker().map_err(|missing| {
                Diagnostic::from(missing)
                    .help("or name a C compiler for the target with `--linker`")
            })?,
        };
        Ok(Self {
            target,
            program,
            runtime,
            is_dynamic: flags.dynamic,
        })
    }

    /// The bytes of the executable.
    pub fn link(&self, object: &[u8], reporter: Reporter) -> Result<Vec<u8>, Diagnostic> {
        let _uninterrupted = Uninterrupted::begin();
        let no_room = |error| {
            Diagnostic::io("cannot write temporary files", &error)
                .help("set TMPDIR to a folder that has room")
        };
        let folder = tempfile::tempdir().map_err(no_room)?;
        // The linker records the names of its inputs, though not their folder.
        let inputs = ["program.o", "runtime.a"].map(|name| folder.path().join(name));
        let executable = folder.path().join("program");
        fs::write(&inputs[0], object).map_err(no_room)?;
        fs::write(&inputs[1], &self.runtime).map_err(no_room)?;

        let mut outcome = self.run(arguments(&inputs, &executable, self.is_dynamic))?;
        if !outcome.status.success() && !self.is_dynamic && self.lacks_static_libc()? {
            reporter.note("no static C library is installed, so the executable is dynamic");
            outcome = self.run(arguments(&inputs, &executable, true))?;
        }
        let complaints = String::from_utf8_lossy(&outcome.stderr);
        if !outcome.status.success() {
            return Err(self.explain(&complaints, &outcome));
        }
        if !complaints.is_empty() {
            reporter.note(&format!("the linker says: {}", complaints.trim_end()));
        }
        fs::read(&executable)
            .map_err(|error| Diagnostic::io("the linker made no executable", &error))
    }

    fn run(&self, arguments: Vec<impl AsRef<OsStr>>) -> Result<Output, Diagnostic> {
        let mut command = Command::new(&self.program);
        command.args(arguments).stdin(Stdio::null());
        // `explain` reads the linker's messages.
        command.env("LC_ALL", "C");
        command.output().map_err(|error| {
            let message = format!("cannot run the linker `{}`", self.program.display());
            Diagnostic::io(message, &error)
        })
    }

    /// A C compiler answers with the bare name when it cannot find the file.
    fn lacks_static_libc(&self) -> Result<bool, Diagnostic> {
        let answer = self.run(vec!["-print-file-name=libc.a"])?;
        Ok(answer.stdout.trim_ascii() == b"libc.a")
    }

    fn explain(&self, complaints: &str, outcome: &Output) -> Diagnostic {
        let triple = self.target.triple;
        let lacks_start = |line: &str| {
            (line.split_once("undefined")).is_some_and(|(_, rest)| rest.contains(START_SYMBOL))
        };
        if complaints.lines().any(lacks_start) {
            let version = env!("CARGO_PKG_VERSION");
            let message = format!("the runtime is not that of hoist {version} for {triple}");
            let command = "cargo build -p hoist-runtime --profile runtime --target";
            let help = format!("in the sources of that version, run: {command} {triple}");
            return Diagnostic::new(message).help(help);
        }
        let program = self.program.display();
        let message = format!("linking with `{program}` failed ({})", outcome.status);
        let mut lines: Vec<_> = complaints.lines().collect();
        lines.dedup();
        let help = format!("the linker must be a C compiler for {triple}, with a runtime to match");
        (lines.into_iter().take(10)).fold(Diagnostic::new(message).help(help), Diagnostic::note)
    }
}

fn arguments(inputs: &[PathBuf], executable: &Path, is_dynamic: bool) -> Vec<PathBuf> {
    let placement = format!("-Wl,--section-start={STATIC_SECTION}={STATIC_START:#x}");
    let flags = [
        if is_dynamic {
            "-static-libgcc"
        } else {
            "-static"
        },
        "-no-pie",
        "-Wl,--gc-sections",
        "-Wl,-z,noexecstack",
        &placement,
        "-lm",
        "-lpthread",
        "-ldl",
        "-o",
    ];
    let mut arguments = inputs.to_vec();
    arguments.extend(flags.map(PathBuf::from));
    arguments.push(executable.to_owned());
    arguments
}
