//! The compiler from core forms to an object file.

use hoist_syntax::core;
use hoist_syntax::source::{Sources, Span};
use target_lexicon::Triple;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Level {
    O0,
    O1,
    O2,
}

/// A point in the pipeline at which the program can be printed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Stage {
    Cps,
    Optimized,
    Closure,
    Clif,
    Asm,
}

pub struct Options {
    pub target: Triple,
    pub level: Level,
    /// Names from [`optional_passes`].
    pub disabled: Vec<String>,
    /// Names from [`passes`]. The dumps go to standard error.
    pub dump_after: Vec<String>,
    pub time_passes: bool,
    /// Whether to run the verifiers after every pass.
    pub verify: bool,
    pub debug_info: bool,
    /// Whether listings and dumps show the built-in libraries too.
    pub show_built_in: bool,
}

pub fn passes() -> Vec<&'static str> {
    Vec::new()
}

pub fn optional_passes() -> Vec<&'static str> {
    Vec::new()
}

/// Calls that must fail, each with a message.
pub fn warnings(_program: &core::Program, _sources: &Sources) -> Vec<(Span, String)> {
    Vec::new()
}

pub fn listing(
    _program: &core::Program,
    _sources: &Sources,
    _options: &Options,
    _stage: Stage,
) -> String {
    String::new()
}

pub fn object(_program: &core::Program, _sources: &Sources, _options: &Options) -> Vec<u8> {
    Vec::new()
}
