//! The order of the passes.

use crate::cps::Program;
use crate::options::{Level, Stage};
use crate::{closure, lower, opt, specialise, types};

/// A step of the pipeline, under the name that the command line knows it by.
#[derive(Clone, Copy)]
pub struct Pass {
    pub name: &'static str,
    /// The lowest level that runs it. A pass without one cannot be turned off.
    level: Option<Level>,
    pub run: fn(&mut Program),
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
const SEARCHES: Pass = pass("searches", O1, opt::searches::run);
const INLINE: Pass = pass("inline", O1, opt::inline::run);
const BOXES: Pass = pass("boxes", O1, opt::boxes::run);
const CSE: Pass = pass("cse", O1, opt::cse::run);
const NARROW: Pass = pass("narrow", O1, types::narrow::run);

/// Inlining a procedure shows what it calls, and which lambdas are then called only once.
const ROUND: &[Pass] = &[
    GLOBALS, SEARCHES, LOOPS, CONTIFY, SHRINK, DEAD, ESCAPES, INLINE, SHRINK,
];
/// Each round can see through one more layer of higher-order procedures, but walks the whole
/// program again.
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

const FIRST_ORDER: &[Pass] = &[
    pass("relay", O0, closure::relay::run),
    pass("closure", None, closure::run),
    pass("values", O1, specialise::values::run),
    pass("split", O1, specialise::split::run),
    // Versioning guesses only what inference leaves open, and inference then proves the guesses.
    NARROW,
    pass("callees", O2, closure::callees::run),
    SHRINK,
    pass("complex", O2, specialise::complex::run),
    pass("version", O2, specialise::version::run),
    // Inference learns from a comparison only once that is the test of its branch.
    SHRINK,
    pass("narrow", O2, types::narrow::run_again),
    SHRINK,
    CSE,
    SHRINK,
    // A store of a raw float overlaps no other field, so more loads are then invariant.
    pass("flatten", O2, types::flatten::run),
    SHRINK,
    pass("invariants", O2, specialise::invariants::run),
    SHRINK,
    CSE,
    SHRINK,
    pass("switch", O1, lower::switch::run),
    pass("pairs", O1, lower::pairs::run),
    pass("lower", None, lower::generic::run),
    pass("frames", None, lower::frames::run),
    pass("unbox", None, lower::unbox::run),
    DEAD,
    pass("pack", O0, lower::pack::run),
];

/// The name of the first step, which makes the IR.
pub const CONVERT: &str = "convert";

/// The passes that bring a converted program to `stage`, in order.
pub fn schedule(level: Level, stage: Stage) -> Vec<Pass> {
    let rounds = if level == Level::O0 { 0 } else { ROUNDS };
    let optimising = [&[SHRINK][..], &ROUND.repeat(rounds), FINISH_OPTIMISING].concat();
    let mut passes = match stage {
        Stage::Cps => Vec::new(),
        Stage::Optimized => optimising,
        _ => [&optimising, FIRST_ORDER].concat(),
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

/// The name of every step, each once, in the order in which they first run.
pub fn passes() -> Vec<&'static str> {
    [vec![CONVERT], names(|_| true)].concat()
}

/// The names of the passes that may be turned off.
pub fn optional_passes() -> Vec<&'static str> {
    names(|pass| pass.level.is_some())
}
