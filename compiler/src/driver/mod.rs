//! Carries out the subcommands: each is a short path through compiling, linking and writing.

mod built_in;
mod cache;
mod compile;
mod depfile;
mod execute;
mod host;
mod link;
mod memory;
mod output;
mod pool;
mod prepare;
mod repl;
mod report;
mod signals;

use std::panic;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::CommandFactory;
use hoist::pipeline::{self, Stage};
use hoist_syntax::Diagnostic;
use hoist_syntax::source::Sources;

use crate::cli::{self, Cli, Command, Emit};
use crate::target::{TARGETS, Target};
use cache::Cache;
use compile::{Expanded, Job};
use link::Linker;
use report::Reporter;

/// The exit status for a fault in hoist itself.
const INTERNAL_ERROR: i32 = 101;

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
    panic::set_hook(Box::new(move |panic| {
        reporter.internal_error(panic);
        std::process::exit(INTERNAL_ERROR);
    }));
    memory::prepare(reporter);
    let outcome = match &cli.command {
        Command::Build(command) => build(command, reporter),
        Command::Run(command) => run(command, reporter),
        Command::Check(command) => check(command, reporter),
        Command::Repl(command) => repl::run(command, reporter),
        Command::Cache { clear } => cache(*clear),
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
    let destination = command.output.clone().or_else(|| default_output(command));
    Job::new(&command.file, &command.flags).expand(reporter, |expanded| {
        let find_linker = || Linker::for_program(expanded, &command.flags, reporter);
        let linker = command.emit.is_none().then(find_linker).transpose()?;
        let inputs = [
            &expanded.files[..],
            linker.as_ref().map_or(&[][..], Linker::c_inputs),
        ]
        .concat();
        for path in destination.iter().chain(&command.depfile) {
            output::check_destination(path, &inputs)?;
        }
        if expanded.has_embeddable_load {
            reporter.note(
                "loaded files are read as the program runs; `--embed-loads` compiles them in",
            );
        }
        let (contents, mode) = match &linker {
            Some(linker) => (linker.link(expanded, reporter)?, output::EXECUTABLE),
            None => (
                emit(command.emit.unwrap_or(Emit::Obj), expanded),
                output::PLAIN,
            ),
        };
        // The rule comes first, so that the output is not replaced by a build that then fails.
        if let Some(path) = &command.depfile {
            write_rule(path, destination.as_deref(), &inputs)?;
        }
        match &destination {
            Some(path) => Ok(output::write(path, &contents, mode)?),
            None => Ok(output::print(&contents)?),
        }
    })
}

fn emit(kind: Emit, expanded: &Expanded) -> Vec<u8> {
    let (program, sources, options) = (&expanded.program, &expanded.sources, &expanded.options);
    let listing = |stage| pipeline::listing(program, sources, options, stage).into();
    match kind {
        Emit::Expanded => pipeline::expansion(program, sources, options).into(),
        Emit::Cps => listing(Stage::Cps),
        Emit::Optimized => listing(Stage::Optimized),
        Emit::Closure => listing(Stage::Closure),
        Emit::Clif => listing(Stage::Clif),
        Emit::Asm => listing(Stage::Asm),
        Emit::Html => pipeline::page(program, sources, options).into(),
        Emit::Obj => expanded.object(),
    }
}

fn write_rule(path: &Path, target: Option<&Path>, sources: &[PathBuf]) -> Result<(), Diagnostic> {
    let end = |path: &Path| output::follow(path).unwrap_or_else(|_| path.into());
    let Some(target) = target.filter(|target| end(target) != end(path)) else {
        let error = Diagnostic::new("`--depfile` needs an output file of another name");
        return Err(error.help("name one with `-o`"));
    };
    output::write(path, &depfile::rule(target, sources), output::PLAIN)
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
    let runner = prepare::program(&command.file, &command.flags, reporter)?;
    let mut program = runner.command(&command.file);
    program.args(&command.arguments);
    Err(runner.exec(program).into())
}

fn check(command: &cli::Check, reporter: Reporter) -> Result<(), Failure> {
    let job = Job {
        file: &command.file,
        text: None,
        source: &command.source,
        code: &command.code,
        runs_at_once: false,
    };
    job.expand(reporter, |_| Ok(()))
}

fn cache(clear: bool) -> Result<(), Failure> {
    if clear {
        return Ok(cache::clear()?);
    }
    let state = Cache::find()?.map_or("the cache is off\n".into(), |cache| cache.to_string());
    Ok(output::print(state.as_bytes())?)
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
    let written = std::fs::create_dir_all(folder)
        .and_then(|()| clap_mangen::generate_to(Cli::command(), folder));
    written.map_err(|error| {
        Diagnostic::io(format!("cannot write into `{}`", folder.display()), &error).into()
    })
}
