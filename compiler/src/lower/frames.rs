//! Keeps the user's frame during a tail call of a built-in procedure, for the sake of its errors.
//!
//! This is safe for space as long as the callee never leaves for other code by a tail call: then
//! no loop of tail calls passes through it, and at most one frame is added.

use crate::cps::census::{Spread, spread};
use crate::cps::{Callee, Continuation, Exit, Origin, Program};

pub fn run(program: &mut Program) {
    let order = program.reachable();
    let is_built_in = |id| {
        matches!(
            program.functions[id].origin,
            Origin::BuiltIn | Origin::Adopted
        )
    };
    let mut leaves = spread(program, &order, |exit| match exit {
        Exit::Call(call) if call.then == Continuation::Return => match call.callee {
            Callee::Known(callee) if is_built_in(callee) => Spread::From(callee),
            _ => Spread::Yes,
        },
        _ => Spread::No,
    });
    for &id in &order {
        leaves[id] |= !is_built_in(id);
    }

    program.edit_all(|program, _, function| {
        for block in function.blocks.keys() {
            let is_kept = function.blocks[block]
                .exit
                .known_call()
                .is_some_and(|(callee, call)| {
                    call.then == Continuation::Return && call.site.is_some() && !leaves[callee]
                });
            if is_kept {
                let result = program.temporary();
                let next = function.add_block(vec![result], Exit::Return(result.into()));
                function.blocks[next].is_cold = function.blocks[block].is_cold;
                if let Exit::Call(call) = &mut function.blocks[block].exit {
                    call.then = Continuation::Block(next);
                }
            }
        }
    });
}
