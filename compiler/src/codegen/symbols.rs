//! Names each function's symbol after its procedure, for profilers and debuggers.

use cranelift_entity::SecondaryMap;
use rustc_hash::FxHashMap;

use crate::cps::{FunctionId, Origin, Program};

/// The symbols of the C library that compiled code defines or calls.
const RESERVED: [&str; 15] = [
    "main",
    "sin",
    "cos",
    "tan",
    "asin",
    "acos",
    "atan",
    "atan2",
    "exp",
    "log",
    "pow",
    "floor",
    "ceil",
    "trunc",
    "nearbyint",
];

/// Functions of the same name get the suffixes `#2`, `#3` and so on, the user's own first.
pub fn assign(program: &Program, order: &[FunctionId]) -> SecondaryMap<FunctionId, String> {
    let mut counts: FxHashMap<String, usize> =
        RESERVED.iter().map(|&name| (name.to_owned(), 1)).collect();
    let mut order = order.to_vec();
    order.sort_by_key(|&id| {
        (
            program.functions[id].origin == Origin::BuiltIn,
            program.functions[id].arms().is_some(),
        )
    });
    let mut symbols = SecondaryMap::new();
    for id in order {
        let function = &program.functions[id];
        let unnamed = if function.origin == Origin::TopLevel {
            "top-level"
        } else {
            "lambda"
        };
        let name = function
            .name
            .as_deref()
            .filter(|name| !name.is_empty())
            .unwrap_or(unnamed);
        // To the linker, `@` starts a version.
        let name = name.replace(
            |character: char| character.is_control() || "#@".contains(character),
            "_",
        );
        let first = if name.starts_with("hoist") { 1 } else { 0 };
        let count = counts.entry(name.clone()).or_insert(first);
        *count += 1;
        symbols[id] = if *count == 1 {
            name
        } else {
            format!("{name}#{count}")
        };
    }
    symbols
}
