//! Makes one test of two, where code asks whether a list is empty and otherwise takes it apart.
//!
//! ```text
//! if null?(x) then k1 else k2            if pair?(x) then k2 else k3
//! k2(): check pair?(x)            =>     k2(): t = car(x)
//!       t = car(x)                       k3(): check null?(x)
//!                                              k1()
//! ```
//!
//! Each step along a list then makes one test, and only its end makes both. Anything else fails
//! the new check with the old one's message. The pass runs late, since no other would see that the
//! new check is one for a pair.

use hoist_abi::Kinds;

use crate::cps::{Block, Effect, Exit, Function, Program, Statement, Test};

const PAIR: Test = Test::Is(Kinds::PAIR);
const NULL: Test = Test::Is(Kinds::NULL);

/// Runs the pass.
pub fn run(program: &mut Program) {
    program.revise_all(|_, function| {
        let blocks = function.blocks.len();
        function.blocks.keys().for_each(|block| {
            fuse(function, block);
        });
        function.blocks.len() > blocks
    });
}

fn fuse(function: &mut Function, block: Block) -> Option<()> {
    let Exit::Branch(branch) = &function.blocks[block].exit else {
        return None;
    };
    let (NULL, &[list]) = (branch.test, &branch.operands[..]) else {
        return None;
    };
    let (empty, rest) = (branch.yes, branch.no);
    let statements = &function.blocks[rest].statements;
    // Nothing that could fail, or be seen, may be overtaken.
    let is_quiet = |it: &Statement| it.as_let().is_some_and(|it| it.op.effect() < Effect::Fails);
    let index = statements.iter().position(|it| !is_quiet(it))?;
    let Statement::Check(check) = &statements[index] else {
        return None;
    };
    let shows_list = check.irritants.iter().all(|&it| it == list);
    (check.test == PAIR && check.operands[0] == list && shows_list).then_some(())?;

    let mut moved = function.blocks[rest].statements.remove(index);
    if let Statement::Check(check) = &mut moved {
        check.test = NULL;
    }
    let end = function.add_forwarder(empty, function.blocks[empty].is_cold);
    function.blocks[end].statements.push(moved);
    if let Exit::Branch(branch) = &mut function.blocks[block].exit {
        (branch.test, branch.yes, branch.no) = (PAIR, rest, end);
    }
    Some(())
}
