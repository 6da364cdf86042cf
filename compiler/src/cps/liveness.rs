//! Which variables are live on entry to each block.
//!
//! Each variable is followed backwards from its uses to its definitions, so the work is in
//! proportion to the answer. A variable may have several definitions.

use cranelift_entity::SecondaryMap;
use rustc_hash::FxHashMap;

use super::graph::Predecessors;
use super::{Atom, Block, Function, Var};

/// The live variables in ascending order, without the block's own parameters.
pub type Liveness = SecondaryMap<Block, Vec<Var>>;

/// The liveness of the variables that are `wanted`.
pub fn liveness(
    function: &Function,
    predecessors: &Predecessors,
    wanted: impl Fn(Var) -> bool,
) -> Liveness {
    // A variable, whether it is used before any definition (or else defined), and the block.
    let mut events = Vec::new();
    let mut defined_in = FxHashMap::default();
    for (block, data) in &function.blocks {
        let mut note = |atom: Atom, is_use: bool| {
            let Some(var) = atom.as_var().filter(|&var| wanted(var)) else {
                return;
            };
            if !is_use {
                defined_in.insert(var, block);
            } else if defined_in.get(&var) == Some(&block) {
                return;
            }
            events.push((var, is_use, block));
        };
        for &parameter in &data.parameters {
            note(parameter.into(), false);
        }
        for statement in &data.statements {
            statement.atoms().for_each(|atom| note(atom, true));
            if let Some(binding) = statement.as_let() {
                note(binding.result.into(), false);
            }
        }
        data.exit.atoms().iter().for_each(|&atom| note(atom, true));
    }
    events.sort_unstable();

    let mut live = Liveness::with_capacity(function.blocks.len());
    let mut defines = SecondaryMap::<Block, Option<Var>>::with_capacity(function.blocks.len());
    let mut pending = Vec::new();
    for (var, is_use, block) in events {
        if !is_use {
            defines[block] = Some(var);
            continue;
        }
        pending.push(block);
        while let Some(block) = pending.pop() {
            if live[block].last() != Some(&var) {
                live[block].push(var);
                let sources = predecessors[block].iter();
                pending.extend(sources.filter(|&&source| defines[source] != Some(var)));
            }
        }
    }
    live
}
