//! The order of the passes, and the runner that times, verifies, dumps and skips them.

use std::time::{Duration, Instant};

use hoist_syntax::core;
use hoist_syntax::source::Sources;

use crate::codegen::Unit;
use crate::cps::Program;
use crate::cps::print::print;
use crate::cps::verify::verify;
pub use crate::options::{Level, Options, Stage};
pub use crate::warnings::warnings;
use crate::{closure, convert, opt, specialise, types};

#[derive(Clone, Copy)]
struct Pass {
    name: &'static str,
    /// The lowest level that runs it. A pass without one cannot be turned off.
    level: Option<Level>,
    run: fn(&mut Program),
}

const fn pass(name: &'static str, level: Option<Level>, run: fn(&mut Program)) -> Pass {
    Pass { name, level, run }
}

const O0: Option<Level> = Some(Level::O0);
const O1: Option<Level> = Some(Level::O1);
const O2: Option<Level> = Some(Level::O2);

const SHRINK: Pass = pass("shrink", O0, opt::shrink::run);
const DEAD: Pass = pass("dead", O0, opt::dead::run);
const GLOBALS: Pass = pass("globals", O1, opt::globals::run);
const LOOPS: Pass = pass("loops", O1, opt::loops::run);
const CONTIFY: Pass = pass("contify", O1, opt::contify::run);
const ESCAPES: Pass = pass("escapes", O1, opt::escapes::run);
const INLINE: Pass = pass("inline", O1, opt::inline::run);
const BOXES: Pass = pass("boxes", O1, opt::boxes::run);
const CSE: Pass = pass("cse", O1, opt::cse::run);
const NARROW: Pass = pass("narrow", O1, types::narrow::run);

/// Inlining a procedure shows what it calls, and which lambdas are then called only once.
const ROUND: &[Pass] = &[
    GLOBALS, LOOPS, CONTIFY, SHRINK, DEAD, ESCAPES, INLINE, SHRINK,
];
const ROUNDS: usize = 4;

const FINISH_OPTIMISING: &[Pass] = &[
    DEAD,
    pass("contify", O1, opt::contify::run_last),
    // Only now has contification taken the last closures off the assigned variables.
    BOXES,
    SHRINK,
    pass("peel", O2, opt::peel::run),
    CSE,
    SHRINK,
    DEAD,
];

const LOWER: &[Pass] = &[
    pass("closure", None, closure::run),
    pass("values", O1, opt::values::run),
    // Versioning guesses only what inference leaves open, and inference then proves the guesses.
    NARROW,
    SHRINK,
    pass("version", O2, specialise::version::run),
    pass("narrow", O2, types::narrow::run),
    SHRINK,
    CSE,
    SHRINK,
    pass("invariants", O2, opt::invariants::run),
    SHRINK,
    CSE,
    SHRINK,
    pass("switch", O1, opt::switch::run),
    pass("lower", None, specialise::lower::run),
    pass("frames", None, opt::frames::run),
    pass("pack", O0, opt::pack::run),
    pass("unbox", None, specialise::unbox::run),
    DEAD,
];

/// The name of the first step, which makes the IR.
const CONVERT: &str = "convert";

fn schedule(level: Level, stage: Stage) -> Vec<Pass> {
    let rounds = if level == Level::O0 { 0 } else { ROUNDS };
    let optimising = [&[SHRINK][..], &ROUND.repeat(rounds), FINISH_OPTIMISING].concat();
    let mut passes = match stage {
        Stage::Cps => Vec::new(),
        Stage::Optimized => optimising,
        _ => [&optimising, LOWER].concat(),
    };
    passes.retain(|pass| pass.level <= Some(level));
    passes
}

fn names(is_listed: fn(&Pass) -> bool) -> Vec<&'static str> {
    let mut names = Vec::new();
    for pass in schedule(Level::O2, Stage::Asm)
        .into_iter()
        .filter(is_listed)
    {
        if !names.contains(&pass.name) {
            names.push(pass.name);
        }
    }
    names
}

pub fn passes() -> Vec<&'static str> {
    [vec![CONVERT], names(|_| true)].concat()
}

pub fn optional_passes() -> Vec<&'static str> {
    names(|pass| pass.level.is_some())
}

struct Runner<'a> {
    options: &'a Options,
    /// The total for each name, in the order of their first runs.
    times: Vec<(&'static str, Duration)>,
}

impl Runner<'_> {
    fn time<T>(&mut self, name: &'static str, work: impl FnOnce() -> T) -> T {
        let start = Instant::now();
        let result = work();
        match self.times.iter_mut().find(|(timed, _)| *timed == name) {
            Some((_, total)) => *total += start.elapsed(),
            None => self.times.push((name, start.elapsed())),
        }
        result
    }

    fn inspect(&self, name: &str, program: &Program) {
        if self.options.dump_after.iter().any(|dumped| dumped == name) {
            eprintln!(
                ";; after {name}\n{}",
                print(program, self.options.show_built_in)
            );
        }
        if self.options.verify
            && let Err(fault) = verify(program)
        {
            panic!("the IR is invalid after {name}: {fault}");
        }
    }

    fn run(&mut self, source: &core::Program, sources: &Sources, stage: Stage) -> Program {
        let mut program = self.time(CONVERT, || convert::convert(source, sources));
        self.inspect(CONVERT, &program);
        for pass in schedule(self.options.level, stage) {
            if !self
                .options
                .disabled
                .iter()
                .any(|disabled| disabled == pass.name)
            {
                self.time(pass.name, || (pass.run)(&mut program));
                self.inspect(pass.name, &program);
            }
        }
        program
    }
}

/// Compiles as far as `stage`, and gives what `finish` makes of the program.
fn compile<T>(
    source: &core::Program,
    sources: &Sources,
    options: &Options,
    stage: Stage,
    finish: impl FnOnce(&mut Program) -> T,
) -> T {
    let mut runner = Runner {
        options,
        times: Vec::new(),
    };
    let mut program = runner.run(source, sources, stage);
    let result = runner.time("emit", || finish(&mut program));
    for (name, time) in runner.times.iter().filter(|_| options.time_passes) {
        eprintln!("{:9.1} ms  {name}", time.as_secs_f64() * 1e3);
    }
    result
}

pub fn listing(
    source: &core::Program,
    sources: &Sources,
    options: &Options,
    stage: Stage,
) -> String {
    compile(source, sources, options, stage, |program| match stage {
        Stage::Clif => Unit::new(program, sources, options).clif(),
        Stage::Asm => Unit::new(program, sources, options).assembly(),
        _ => print(program, options.show_built_in),
    })
}

pub fn object(source: &core::Program, sources: &Sources, options: &Options) -> Vec<u8> {
    compile(source, sources, options, Stage::Asm, |program| {
        Unit::new(program, sources, options).object()
    })
}
