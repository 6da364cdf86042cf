//! Finds the calls in the user's code that must fail if they are reached.

use hoist_syntax::core;
use hoist_syntax::source::{Sources, Span};

pub fn warnings(_program: &core::Program, _sources: &Sources) -> Vec<(Span, String)> {
    Vec::new()
}
