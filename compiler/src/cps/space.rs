//! What a pass must know to stay safe for space.
//!
//! The collector's roots are the live variables, so a pass that moves a use later keeps an object
//! for longer. That is harmless over a bounded number of steps. It is not across a *wait*, which is
//! a call or a loop: the object may be the head of a stream that the wait walks. Likewise a frame
//! may be kept for a tail call only if no loop of tail calls passes through that call.
//!
//! See Clinger, "Proper Tail Recursion and Space Efficiency" (1998), and Shao and Appel,
//! "Efficient and Safe-for-Space Closure Conversion" (2000).

use cranelift_entity::SecondaryMap;

use super::census::{Spread, spread};
use super::graph::Predecessors;
use super::{Block, Callee, Continuation, Exit, Function, FunctionId, Origin, Program};

/// For each block, the last on any path to it that starts with a wait that `matters`: the block
/// follows a call, or heads a loop. With no such block, it is the entry.
pub fn last_waits(
    function: &Function,
    predecessors: &Predecessors,
    matters: impl Fn(Block) -> bool,
) -> SecondaryMap<Block, Block> {
    let mut waits = function.table::<Block>();
    for block in function.blocks.keys() {
        for &source in &predecessors[block] {
            let is_wait = source >= block || matches!(function.blocks[source].exit, Exit::Call(_));
            waits[block] = if is_wait && matters(block) {
                block
            } else {
                Block::max(waits[block], waits[source])
            };
        }
    }
    waits
}

/// The functions from which tail calls alone may lead to the user's code. A tail call of any other
/// function from the user's code is part of no loop of tail calls.
pub fn leading_back(program: &Program, order: &[FunctionId]) -> SecondaryMap<FunctionId, bool> {
    let is_users = |id| {
        matches!(
            program.functions[id].origin,
            Origin::User | Origin::TopLevel
        )
    };
    let ways_out = |id| program.functions.summary(id).ways_out.iter();
    let mut leads_back = spread(order, ways_out, |exit| match exit {
        Exit::Call(call) if call.then == Continuation::Return => match call.callee {
            // A call with a site is the user's own, inlined into a built-in function.
            Callee::Known(callee) if call.site.is_none() && !is_users(callee) => {
                Spread::From(callee)
            }
            // These drop the frames that they find.
            Callee::Control(control) if !control.returns => Spread::No,
            _ => Spread::Yes,
        },
        _ => Spread::No,
    });
    for &id in order {
        leads_back[id] |= is_users(id);
    }
    leads_back
}
