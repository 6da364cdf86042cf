//! Names each function's symbol after its procedure, for profilers and debuggers.

use cranelift_entity::SecondaryMap;
use rustc_hash::FxHashMap;

use crate::cps::{FunctionId, Math, Op, Origin, Program};
use crate::primitive::{Form, PRIMITIVES};

/// What compiled code defines, and what Cranelift calls where the processor cannot round.
const RESERVED: [&str; 5] = ["main", "floor", "ceil", "trunc", "nearbyint"];

/// Functions of the same name get the suffixes `#2`, `#3` and so on, the user's own first.
pub fn assign(program: &Program, order: &[FunctionId]) -> SecondaryMap<FunctionId, String> {
    let called = PRIMITIVES
        .iter()
        .filter_map(|primitive| match primitive.form {
            Form::Op(Op::Math(Math::Library(&symbol))) => Some(symbol),
            _ => None,
        });
    let mut counts: FxHashMap<String, usize> = called
        .chain(RESERVED)
        .map(|name| (name.to_owned(), 1))
        .collect();
    let mut order = order.to_vec();
    order.sort_by_key(|&id| {
        let function = &program.functions[id];
        (
            function.origin == Origin::BuiltIn,
            function.arms().is_some(),
        )
    });
    let mut symbols = SecondaryMap::new();
    for id in order {
        // To the linker, `@` starts a version.
        let is_special = |character: char| character.is_control() || "#@".contains(character);
        let name = program.functions[id].label().replace(is_special, "_");
        // The runtime's symbols all start so.
        let first = usize::from(name.starts_with("hoist"));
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
