//! Carries out the subcommands: each is a short path through compiling, linking and writing.

mod built_in;
mod compile;
mod execute;
mod link;
mod output;
mod repl;
mod report;

use std::os::unix::process::CommandExt;
use std::panic;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::CommandFactory;
use hoist::pipeline::Stage;
use hoist_syntax::Diagnostic;
use hoist_syntax::source::Sources;

use crate::cli::{self, Cli, Command, CompileFlags, Emit};
use crate::target::{TARGETS, Target};
use compile::{Goal, Job};
use execute::Runner;
use link::Linker;
use report::Reporter;

enum Failure {
    /// The program has errors, which have been shown with their sources.
    Reported,
    Unreported(Diagnostic),
}

impl<T: Into<Diagnostic>> From<T> for Failure {
    fn from(error: T) -> Self {
        Self::Unreported(error.into())
    }
}

pub fn main(cli: &Cli) -> ExitCode {
    let reporter = Reporter::new(cli.message_format, cli.color);
    panic::set_hook(Box::new(move |panic| reporter.internal_error(panic)));
    let outcome = match &cli.command {
        Command::Build(command) => build(command, reporter),
        Command::Run(command) => run(command, reporter),
        Command::Check(command) => check(command, reporter),
        Command::Repl(command) => repl::run(&command.flags, reporter),
        Command::Targets => targets(),
        Command::Runtime { target, output } => runtime(target, output),
        Command::Completions { shell } => completions(*shell),
        Command::Man { folder } => man_pages(folder),
    };
    match outcome {
        Ok(()) => return ExitCode::SUCCESS,
        Err(Failure::Reported) => {}
        Err(Failure::Unreported(error)) => reporter.show(&[error], &Sources::default()),
    }
    ExitCode::FAILURE
}

fn build(command: &cli::Build, reporter: Reporter) -> Result<(), Failure> {
    let flags = &command.flags;
    let goal = match command.emit {
        Some(Emit::Expanded) => Goal::Expansion,
        Some(Emit::Cps) => Goal::Listing(Stage::Cps),
        Some(Emit::Optimized) => Goal::Listing(Stage::Optimized),
        Some(Emit::Closure) => Goal::Listing(Stage::Closure),
        Some(Emit::Clif) => Goal::Listing(Stage::Clif),
        Some(Emit::Asm) => Goal::Listing(Stage::Asm),
        Some(Emit::Obj) | None => Goal::Object,
    };
    let product = Job::new(&command.file, flags).compile(goal, reporter)?;

    let destination = command.output.clone().or_else(|| default_output(command));
    for path in destination.iter().chain(&command.depfile) {
        output::check_destination(path, &product.files)?;
    }
    let (contents, mode) = match command.emit {
        Some(_) => (product.contents, output::PLAIN),
        None => {
            let linker = Linker::find(flags.code.target, &flags.link)?;
            (
                linker.link(&product.contents, reporter)?,
                output::EXECUTABLE,
            )
        }
    };
    // The rule comes first, so that the output is not replaced by a build that then fails.
    if let Some(depfile) = &command.depfile {
        let Some(destination) = destination.as_ref().filter(|path| *path != depfile) else {
            let error = Diagnostic::new("`--depfile` needs an output file of another name");
            return Err(error.help("name one with `-o`").into());
        };
        let rule = output::dependency_rule(destination, &product.files);
        output::write(depfile, &rule, output::PLAIN)?;
    }
    match &destination {
        Some(path) => Ok(output::write(path, &contents, mode)?),
        None => Ok(output::print(&contents)?),
    }
}

/// A file in the working folder that is named after the program. Listings have none.
fn default_output(command: &cli::Build) -> Option<PathBuf> {
    let stem = PathBuf::from(command.file.file_stem()?);
    match command.emit {
        None => Some(stem),
        Some(Emit::Obj) => Some(stem.with_added_extension("o")),
        Some(_) => None,
    }
}

/// Becomes the program, which so gets hoist's streams and signals, and gives the exit status.
fn run(command: &cli::Run, reporter: Reporter) -> Result<(), Failure> {
    let executable = executable(&command.file, &command.flags, reporter)?;
    let runner = Runner::new(command.flags.code.target, &executable)?;
    let mut program = runner.command(&command.file);
    Err(execute::cannot_start(&program.args(&command.arguments).exec()).into())
}

fn executable(file: &Path, flags: &CompileFlags, reporter: Reporter) -> Result<Vec<u8>, Failure> {
    let product = Job::new(file, flags).compile(Goal::Object, reporter)?;
    let linker = Linker::find(flags.code.target, &flags.link)?;
    Ok(linker.link(&product.contents, reporter)?)
}

fn check(command: &cli::Check, reporter: Reporter) -> Result<(), Failure> {
    let job = Job {
        file: &command.file,
        source: &command.source,
        code: &command.code,
    };
    job.compile(Goal::Diagnostics, reporter).map(drop)
}

fn targets() -> Result<(), Failure> {
    let entries: Vec<_> = TARGETS.iter().map(Target::readiness).collect();
    Ok(output::print(entries.join("\n").as_bytes())?)
}

fn runtime(target: &Target, path: &Path) -> Result<(), Failure> {
    output::check_destination(path, &[])?;
    Ok(output::write(path, target.runtime()?, output::PLAIN)?)
}

fn completions(shell: clap_complete::Shell) -> Result<(), Failure> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "hoist", &mut script);
    Ok(output::print(&script)?)
}

fn man_pages(folder: &Path) -> Result<(), Failure> {
    clap_mangen::generate_to(Cli::command(), folder).map_err(|error| {
        Diagnostic::io(format!("cannot write into `{}`", folder.display()), &error).into()
    })
}
