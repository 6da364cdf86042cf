//! Inlines the base cases of recursive functions, so that the leaves of a recursion make no call.
//!
//! The part of a function that runs before its first call or store, its *prefix*, can safely run
//! twice. A copy of it goes in front of each recursive call: it returns if it reaches a base case,
//! and otherwise makes the call. A very small function is first inlined into itself.
//!
//! ```text
//! (+ (fib a) (fib b))    =>    (+ (if (< a 2) a (fib a)) (if (< b 2) b (fib b)))
//! ```
//!
//! It runs after the last round of `inline`, whose sizes it would upset, and leaves jumps for
//! `shrink`. An error in the prefix is raised by the copy, at the same place in the source. See
//! Rugina and Rinard, "Recursion Unrolling for Divide and Conquer Programs" (2000).

use cranelift_entity::SecondaryMap;

use super::inline::inline;
use crate::cps::{
    Block, Continuation, ENTRY, Effect, Exit, Function, FunctionId, Op, Program, Statement,
};

/// A call that is no leaf runs the prefix twice, so it must cost less than a call.
const MAX_PREFIX_SIZE: usize = 12;
/// What all the copies of a whole function may add. In a larger one, calls are a small share.
const MAX_UNROLLED_SIZE: usize = 120;
/// After this many, few of the calls are left.
const MAX_ROUNDS: u32 = 3;
/// A function with more recursive calls is a walk over many kinds of node, and would only swell.
const MAX_CALLS: usize = 12;

/// Runs the pass.
pub fn run(program: &mut Program) {
    for id in program.reachable() {
        let function = &program.functions[id];
        let count = recursive_calls(id, function).len();
        if count == 0 || count > MAX_CALLS || function.has_children() {
            continue;
        }
        let prefix = prefix(id, function);
        let whole = vec![function.clone(); rounds(program, function.size(), count)];
        // With one recursive call there is one leaf, and the extra test at each level outweighs it.
        for callee in whole.into_iter().chain(prefix.filter(|_| count > 1)) {
            program.edit(id, |program, function| {
                for block in recursive_calls(id, function) {
                    inline(program, function, block, &callee);
                }
            });
        }
    }
}

/// How often to inline a function of this size into itself, which has `count` recursive calls.
fn rounds(program: &Program, size: usize, count: usize) -> usize {
    let mut added = 0;
    let fits = |&round: &u32| {
        added += size * count.pow(round);
        added <= MAX_UNROLLED_SIZE && !program.is_large()
    };
    (1..=MAX_ROUNDS).take_while(fits).count()
}

fn recursive_calls(id: FunctionId, function: &Function) -> Vec<Block> {
    let is_recursive = |&block: &Block| {
        let call = function.blocks[block].exit.known_call();
        call.is_some_and(|(callee, call)| callee == id && call.then != Continuation::Never)
    };
    function.blocks.keys().filter(is_recursive).collect()
}

/// The function cut down to its base cases, with a call of the whole in place of all the rest.
fn prefix(id: FunctionId, function: &Function) -> Option<Function> {
    let is_repeatable = |statement: &Statement| {
        statement
            .as_let()
            .is_none_or(|binding| binding.op.effect() <= Effect::Fails)
    };
    let mut leads_to_return = SecondaryMap::<Block, bool>::new();
    for (block, data) in function.blocks.iter().rev() {
        leads_to_return[block] = data.statements.iter().all(is_repeatable)
            && match &data.exit {
                Exit::Return(_) => true,
                Exit::Jump(..) | Exit::Branch(_) => data
                    .exit
                    .successors()
                    .iter()
                    .any(|&next| next > block && leads_to_return[next]),
                _ => false,
            };
    }

    let call = Exit::forward(id, function.parameters());
    let mut prefix = function.clone();
    let rest = prefix.add_block(Vec::new(), call);
    for block in function.blocks.keys() {
        let data = &mut prefix.blocks[block];
        if !leads_to_return[block] {
            data.statements.clear();
            data.exit = Exit::jump(rest);
        }
    }
    prefix.normalise();
    let allocates = prefix
        .lets()
        .any(|binding| matches!(binding.op, Op::Allocate(_)));
    (leads_to_return[ENTRY] && prefix.size() <= MAX_PREFIX_SIZE && !allocates).then_some(prefix)
}
