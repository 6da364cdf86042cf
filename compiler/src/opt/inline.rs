//! Copies small functions into their callers, callees first.
//!
//! The size that a call may take in grows with what inlining is likely to win: most when it passes
//! a lambda to something that calls it, and least in code that runs once.

use cranelift_entity::SecondaryMap;

use super::escapes::is_continuation;
use crate::cps::census::{Census, returning};
use crate::cps::copy::{copy, splice};
use crate::cps::graph::Loops;
use crate::cps::{
    Atom, Block, Call, Callee, Continuation, Exit, Function, FunctionId, Origin, Program,
};

/// No larger than the call itself.
const TINY: usize = 6;
const SMALL: usize = 14;
const IN_LOOP: usize = 36;
const HIGHER_ORDER: usize = 120;
const PER_CONSTANT: usize = 6;
/// A function takes in only tiny ones once it has reached this size.
const MAX_CALLER_SIZE: usize = 1200;

#[derive(Clone, Copy)]
struct Candidate {
    /// With the functions nested in it.
    size: usize,
    calls_procedures: bool,
    is_continuation: bool,
}

pub fn run(program: &mut Program) {
    let census = Census::of(program);
    let returning = returning(program, &census.order);
    let mut candidates = SecondaryMap::<FunctionId, Option<Candidate>>::new();
    let order = census.bottom_up(program);
    let is_wanted = |id| returning[id] || is_continuation(&program.functions[id]);
    for &(id, is_recursive) in order.iter().filter(|&&(id, _)| is_wanted(id)) {
        candidates[id] = candidate(program, id, is_recursive);
    }
    for (id, is_recursive) in order {
        if id == program.main || program.functions[id].arms().is_some() {
            continue;
        }
        program.edit(id, |program, function| {
            let loops = Loops::of(function, &function.predecessors());
            let mut size = function.size();
            for block in function.blocks.keys() {
                let Some((callee, call)) = function.blocks[block].exit.known_call() else {
                    continue;
                };
                let Some(candidate) = candidates[callee].filter(|_| callee != id) else {
                    continue;
                };
                let is_repeated = is_recursive || loops.holds(block);
                if candidate.size <= allowance(call, candidate, function.origin, is_repeated, size)
                {
                    let body = program.functions[callee].clone();
                    inline(program, function, block, &body);
                    size += candidate.size;
                }
            }
        });
        if candidates[id].is_some() {
            candidates[id] = candidate(program, id, is_recursive);
        }
    }
}

fn allowance(
    call: &Call,
    callee: Candidate,
    origin: Origin,
    is_repeated: bool,
    size: usize,
) -> usize {
    let passes_lambda = call
        .operands
        .iter()
        .any(|atom| matches!(atom, Atom::Function(_)));
    let constants = call.operands.iter().filter(|atom| atom.as_var().is_none());
    let bonus = PER_CONSTANT * constants.count().min(2);
    match () {
        () if callee.is_continuation => HIGHER_ORDER,
        () if call.then == Continuation::Never => 0,
        () if size > MAX_CALLER_SIZE => TINY,
        () if passes_lambda && callee.calls_procedures => HIGHER_ORDER,
        () if is_repeated => IN_LOOP + bonus,
        () if origin == Origin::TopLevel => TINY,
        () => SMALL + bonus,
    }
}

fn candidate(program: &Program, id: FunctionId, is_recursive: bool) -> Option<Candidate> {
    let function = &program.functions[id];
    // On a cycle, the caller might be one of the nested functions that would be copied.
    if is_recursive && (function.has_children() || function.calls_of(id).next().is_some()) {
        return None;
    }
    let mut candidate = Candidate {
        size: 0,
        calls_procedures: false,
        is_continuation: is_continuation(function),
    };
    let mut pending = vec![id];
    while let Some(id) = pending.pop() {
        let function = &program.functions[id];
        candidate.size += function.size();
        candidate.calls_procedures |= function
            .calls()
            .any(|call| !matches!(call.callee, Callee::Known(_)));
        pending.extend(function.children());
        if candidate.size > HIGHER_ORDER {
            return None;
        }
    }
    Some(candidate)
}

/// Replaces the call that ends `block` with a copy of `callee`.
pub fn inline(program: &mut Program, caller: &mut Function, block: Block, callee: &Function) {
    let Exit::Call(call) = std::mem::take(&mut caller.blocks[block].exit) else {
        unreachable!("only calls are inlined");
    };
    let body = copy(program, callee);
    let entry = splice(program, caller, body, call.then, call.site);
    caller.blocks[block].exit = Exit::Jump(entry, call.operands);
}
