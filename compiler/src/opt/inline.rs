//! Copies small functions into their callers, callees first.
//!
//! The size that a call may take in grows with what inlining is likely to win: most when it passes
//! a lambda to something that calls it, and least in code that runs once.
//!
//! ```text
//! square(x): return (* x x)
//! f(a): call square(a) -> k1    =>    f(a): jump k2(a)
//!                                     k2(x): jump k1((* x x))
//! ```
//!
//! It needs calls that `shrink` has made known, and leaves the jumps for `shrink` to straighten.
//! Nested functions are copied with the one that binds them. Sites remember the call, so a backtrace
//! still shows it. Each copy may bring in further calls and lambdas, so the growth of the whole
//! program is bounded too.

use cranelift_entity::SecondaryMap;

use super::escapes::is_continuation;
use crate::cps::census::{Census, returning};
use crate::cps::copy::{copy, splice};
use crate::cps::graph::Loops;
use crate::cps::{
    Atom, Block, Call, Callee, Continuation, Exit, Function, FunctionId, Origin, Program, Site,
};

/// No larger than the call itself, with the saving and loading around it.
const TINY: usize = 6;
/// An accessor with its checks, or a formula: the call would cost as much as the body.
const SMALL: usize = 14;
/// A call in a loop or a recursion also keeps the loop's variables out of registers.
const IN_LOOP: usize = 36;
/// Enough for `map` and its kin, whose lambda then needs neither a closure nor a call.
const HIGHER_ORDER: usize = 120;
/// A constant operand is likely to fold a test, and one of its sides, away.
const PER_CONSTANT: usize = 6;
/// The constants after these are more likely to be data than to steer the callee.
const MAX_CONSTANTS: usize = 2;
/// What the copies of one function may come to, if they are made for calls that run once each time
/// that their caller does. A helper with hundreds of callers would double the code, to save little.
const MAX_COPIES: usize = 500;
/// The same for calls in a recursion, of which large programs largely consist.
const MAX_RECURSIVE_COPIES: usize = 1000;
/// The same for calls in loops. It is enough for the helpers of an interpreter's every instruction.
const MAX_LOOP_COPIES: usize = 2000;
/// A function takes in only tiny ones once it has reached this size, as registers are then scarce.
const MAX_CALLER_SIZE: usize = 1200;
/// Inlining stops when the program is this many times its size after conversion. Code that is
/// nothing but calls of `map` comes near it.
const MAX_GROWTH: usize = 6;
/// What any program may grow by besides, so that a small one is never held back.
const FREE_GROWTH: usize = 4000;
/// Inlining closes a cycle of calls this short into one function. On a longer one, as in a state
/// machine, it saves little and doubles the code in each round.
const SHORT_CYCLE: usize = 8;
/// Each copy of a site copies the calls that it was inlined through. So a function that holds a
/// longer chain of them stays apart, however small it is.
const MAX_NESTING: usize = 24;

/// How often a call is likely to run.
#[derive(Clone, Copy)]
enum Frequency {
    Once,
    Ordinary,
    InRecursion,
    InLoop,
}

#[derive(Clone, Copy)]
struct Candidate {
    /// With the functions nested in it.
    size: usize,
    calls_procedures: bool,
    is_continuation: bool,
    is_on_long_cycle: bool,
}

struct Inliner {
    census: Census,
    candidates: SecondaryMap<FunctionId, Option<Candidate>>,
    /// What the program may still grow by.
    room: usize,
}

/// Runs the pass.
pub fn run(program: &mut Program) {
    let census = Census::of(program);
    let returning = returning(program, &census.order);
    let order = census.bottom_up(program);
    let limit = FREE_GROWTH + MAX_GROWTH * program.converted_size;
    let mut inliner = Inliner {
        candidates: SecondaryMap::new(),
        room: limit.saturating_sub(program.size(&census.order)),
        census,
    };
    let is_wanted = |id| returning[id] || is_continuation(&program.functions[id]);
    for &(id, cycle) in order.iter().filter(|&&(id, _)| is_wanted(id)) {
        inliner.candidates[id] = candidate(program, id, cycle);
    }
    for (id, cycle) in order {
        let is_candidate = |id| inliner.candidates[id].is_some();
        let may_take = |it: &Callee| matches!(*it, Callee::Known(id) if is_candidate(id));
        let has_candidate = program.functions.summary(id).calls.iter().any(may_take);
        if has_candidate && id != program.main && program.functions[id].arms().is_none() {
            let frequency = Frequency::in_body(program, id, cycle > 0);
            program.revise(id, |program, function| {
                inliner.fill(program, id, function, frequency)
            });
        }
        if inliner.candidates[id].is_some() {
            inliner.candidates[id] = candidate(program, id, cycle);
        }
    }
}

impl Frequency {
    /// That of a call in the function that is in no loop. In a large program most functions lie on
    /// some cycle of calls, so only a small one that calls itself counts as a recursion there.
    fn in_body(program: &Program, id: FunctionId, is_recursive: bool) -> Self {
        let function = &program.functions[id];
        let is_tight = || {
            !program.is_large()
                || function.size() <= HIGHER_ORDER && function.calls_of(id).next().is_some()
        };
        match function.origin {
            _ if is_recursive && is_tight() => Self::InRecursion,
            Origin::TopLevel => Self::Once,
            _ => Self::Ordinary,
        }
    }
}

impl Inliner {
    /// Inlines the calls of one function, and gives whether there were any.
    fn fill(
        &mut self,
        program: &mut Program,
        id: FunctionId,
        function: &mut Function,
        in_body: Frequency,
    ) -> bool {
        let blocks = function.blocks.len();
        let loops = Loops::of(function, &function.predecessors());
        let mut size = function.size();
        for block in function.blocks.keys() {
            let Some((callee, call)) = function.blocks[block].exit.known_call() else {
                continue;
            };
            let Some(candidate) = self.candidates[callee].filter(|_| callee != id) else {
                continue;
            };
            let frequency = if loops.holds(block) {
                Frequency::InLoop
            } else {
                in_body
            };
            let calls = self.census.uses[callee].calls;
            if candidate.size <= allowance(call, candidate, frequency, calls, size).min(self.room) {
                self.room -= candidate.size;
                size += candidate.size;
                let body = program.functions[callee].clone();
                inline(program, function, block, &body);
            }
        }
        function.blocks.len() > blocks
    }
}

/// The size of the largest callee that this call takes in. The callee has this many `calls`, and
/// `size` is the caller's.
fn allowance(
    call: &Call,
    callee: Candidate,
    frequency: Frequency,
    calls: usize,
    size: usize,
) -> usize {
    let passes_lambda = call
        .operands
        .iter()
        .any(|atom| matches!(atom, Atom::Function(_)));
    let constants = call.operands.iter().filter(|atom| atom.as_var().is_none());
    let bonus = PER_CONSTANT * constants.count().min(MAX_CONSTANTS);
    let is_number = |atom: &Atom| atom.as_fixnum().is_some() || matches!(atom, Atom::Flonum(_));
    let may_fold = !call.operands.is_empty() && call.operands.iter().all(is_number);
    let share = |total: usize| (total / calls.max(1)).max(TINY);
    match () {
        () if callee.is_continuation => HIGHER_ORDER,
        () if call.then == Continuation::Never => 0,
        () if size > MAX_CALLER_SIZE => TINY,
        () if passes_lambda && callee.calls_procedures => HIGHER_ORDER,
        () => match frequency {
            Frequency::InLoop => (IN_LOOP + bonus).min(share(MAX_LOOP_COPIES)),
            _ if callee.is_on_long_cycle => TINY,
            Frequency::InRecursion => (IN_LOOP + bonus).min(share(MAX_RECURSIVE_COPIES)),
            _ if may_fold => (IN_LOOP + bonus).min(share(MAX_COPIES)),
            Frequency::Ordinary => (SMALL + bonus).min(share(MAX_COPIES)),
            Frequency::Once => TINY,
        },
    }
}

fn candidate(program: &Program, id: FunctionId, cycle: usize) -> Option<Candidate> {
    let function = &program.functions[id];
    // On a cycle, the caller might be one of the nested functions that would be copied.
    if cycle > 0 && (function.has_children() || function.calls_of(id).next().is_some()) {
        return None;
    }
    let mut candidate = Candidate {
        size: 0,
        calls_procedures: false,
        is_continuation: is_continuation(function),
        is_on_long_cycle: cycle > SHORT_CYCLE,
    };
    let mut pending = vec![id];
    while let Some(id) = pending.pop() {
        let function = &program.functions[id];
        candidate.size += program.functions.summary(id).size;
        if candidate.size > HIGHER_ORDER || is_bulky(program, function) {
            return None;
        }
        candidate.calls_procedures |= function
            .calls()
            .any(|call| !matches!(call.callee, Callee::Known(_)));
        pending.extend(function.children());
    }
    Some(candidate)
}

/// Whether a copy would cost much more than the function's size suggests.
fn is_bulky(program: &Program, function: &Function) -> bool {
    let is_deep = |site: Site| {
        let mut chain = std::iter::successors(site, |&site| program.sites[site].inlined_at);
        chain.nth(MAX_NESTING).is_some()
    };
    let mut statements = function.blocks.values().flat_map(|data| &data.statements);
    // Blocks that only jump add nothing to the size, but each must be copied.
    function.blocks.len() > 4 * HIGHER_ORDER
        || statements.any(|statement| is_deep(statement.site()))
        || function.calls().any(|call| is_deep(call.site))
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
