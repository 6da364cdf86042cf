//! Runs the expander and the pipeline on a program, and shows what they have to say.

use std::path::{Path, PathBuf};
use std::time::Instant;
use std::{env, mem, panic, thread};

use hoist::{pipeline, primitive};
use hoist_syntax::Diagnostic;

use super::report::Reporter;
use super::{Failure, built_in};
use crate::cli::{CodeFlags, CompileFlags, SourceFlags};

/// Room to recurse on the most deeply nested program that the expander accepts. Pages that are
/// never touched cost nothing.
const STACK_SIZE: usize = 1 << 30;
const SMALLEST_STACK_SIZE: usize = 8 << 20;

pub struct Job<'a> {
    pub file: &'a Path,
    pub source: &'a SourceFlags,
    pub code: &'a CodeFlags,
}

#[derive(Clone, Copy)]
pub enum Goal {
    Diagnostics,
    Expansion,
    Listing(pipeline::Stage),
    Object,
}

pub struct Product {
    pub contents: Vec<u8>,
    /// The files that were read from disk, the program first.
    pub files: Vec<PathBuf>,
}

impl<'a> Job<'a> {
    pub fn new(file: &'a Path, flags: &'a CompileFlags) -> Self {
        Self {
            file,
            source: &flags.source,
            code: &flags.code,
        }
    }

    pub fn compile(&self, goal: Goal, reporter: Reporter) -> Result<Product, Failure> {
        thread::scope(|scope| {
            let mut size = STACK_SIZE;
            loop {
                let builder = thread::Builder::new().stack_size(size);
                match builder.spawn_scoped(scope, || self.produce(goal, reporter)) {
                    Ok(thread) => return thread.join().unwrap_or_else(|e| panic::resume_unwind(e)),
                    Err(_) if size > SMALLEST_STACK_SIZE => size /= 4,
                    Err(error) => {
                        return Err(Diagnostic::io("cannot start a thread", &error).into());
                    }
                }
            }
        })
    }

    fn produce(&self, goal: Goal, reporter: Reporter) -> Result<Product, Failure> {
        let start = Instant::now();
        let expansion = hoist_syntax::expand(self.file, self.syntax_options()?);
        if self.code.time_passes {
            let milliseconds = start.elapsed().as_secs_f64() * 1e3;
            eprintln!("{milliseconds:9.1} ms  expand");
        }
        let (sources, mut diagnostics) = (expansion.sources, expansion.diagnostics);
        if let Some(program) = &expansion.program {
            let doomed_calls = pipeline::warnings(program, &sources).into_iter();
            diagnostics.extend(doomed_calls.map(|(span, text)| Diagnostic::warning(span, text)));
        }
        reporter.show(&diagnostics, &sources);
        let program = expansion.program.ok_or(Failure::Reported)?;

        let options = self.pipeline_options();
        let contents = match goal {
            Goal::Diagnostics => Vec::new(),
            Goal::Expansion => hoist_syntax::print(&program, &sources, self.code.emit_all).into(),
            Goal::Listing(stage) => pipeline::listing(&program, &sources, &options, stage).into(),
            Goal::Object => pipeline::object(&program, &sources, &options),
        };
        // The process is about to end, and freeing a large tree node by node only delays that.
        mem::forget(program);
        Ok(Product {
            contents,
            files: expansion.files,
        })
    }

    fn syntax_options(&self) -> Result<hoist_syntax::Options, Diagnostic> {
        let mut features = vec![self.code.target.feature.to_owned()];
        features.extend_from_slice(&self.source.features);
        Ok(hoist_syntax::Options {
            standard: self.source.standard,
            search_first: library_path(self.source),
            search_last: self.source.search_last.clone(),
            features,
            allow_unbound: self.source.allow_unbound,
            check_built_in: env::var_os("HOIST_CHECK_BUILTIN").is_some_and(|value| value == "1"),
            primitives: primitive::names(),
            built_in: built_in::files()?,
        })
    }

    fn pipeline_options(&self) -> pipeline::Options {
        let code = self.code;
        pipeline::Options {
            target: (code.target.triple.parse()).expect("the table of targets holds valid triples"),
            level: code.level,
            disabled: code.disable_pass.clone(),
            dump_after: code.dump_after.clone(),
            time_passes: code.time_passes,
            verify: code.verify,
            debug_info: code.debug_info,
            show_built_in: code.emit_all,
        }
    }
}

/// The folders of `-I`, then those of `HOIST_LIBRARY_PATH`.
pub fn library_path(flags: &SourceFlags) -> Vec<PathBuf> {
    let inherited = env::var_os("HOIST_LIBRARY_PATH").unwrap_or_default();
    let inherited = env::split_paths(&inherited).filter(|folder| !folder.as_os_str().is_empty());
    flags
        .search_first
        .iter()
        .cloned()
        .chain(inherited)
        .collect()
}
