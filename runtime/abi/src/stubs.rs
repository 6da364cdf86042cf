//! The runtime's assembly routines, which compiled code calls directly.

/// Collects. It has no arguments and preserves every register but the allocation pointer.
pub const COLLECT: &str = "hoist_collect";
/// Records that the old slot whose address is the first C argument now holds a young pointer.
/// It preserves every register, and never collects.
pub const REMEMBER: &str = "hoist_remember";

/// A routine that works on the stack itself. Compiled code calls it, or tail-calls it, as it does
/// a known Scheme procedure: in the `Tail` convention, with just these arguments.
#[derive(Debug, PartialEq, Eq, Hash)]
pub struct Control {
    /// The name in Scheme.
    pub name: &'static str,
    pub symbol: &'static str,
    pub arity: usize,
    pub returns: bool,
}

pub const CONTROLS: &[Control] = &[
    // `(%capture receiver)` tail-calls the closure with the frames of the current continuation.
    Control {
        name: "%capture",
        symbol: "hoist_capture",
        arity: 1,
        returns: true,
    },
    // `(%resume frames value)` drops the current continuation and returns to the given one.
    Control {
        name: "%resume",
        symbol: "hoist_resume",
        arity: 2,
        returns: false,
    },
];
