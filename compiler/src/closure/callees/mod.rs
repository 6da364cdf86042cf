//! Where a call can reach only a few procedures, tests for each, and inlines or calls it.
//!
//! ```text
//! call(object, 'size) -> k1    =>      if code[stack]?(object) then k2 else k3
//!                                    k2(): t = captured[0](object)
//!                                          k1(t)
//!                                    k3(): cold
//!                                          call(object, 'size) -> k1
//! ```
//!
//! A call that can reach many, as in an interpreter whose nodes are closures, is left alone. Tests
//! for some of them cost the others more than they save.
//!
//! The general call stays behind the tests, so [`flow`] need only guess. It goes only where
//! inference has proved which procedure is called. So the pass follows `closure` and `narrow`. It
//! leaves jumps and rest lists for `shrink` and `cse` to remove, and keeps the inferred kinds. The
//! tests are those of Hölzle and Ungar, "Optimizing Dynamically-Dispatched Calls with Run-Time Type
//! Feedback" (1994), with an analysis in place of the feedback.

mod flow;
mod part;

use cranelift_entity::SecondaryMap;

use crate::cps::graph::Loops;
use crate::cps::{
    Atom, Block, Call, Callee, Continuation, Exit, Function, FunctionId, Op, Origin, Program,
    Shape, Test,
};
use flow::{Flow, arm_for};
use part::Part;

/// More tests than this cost more than the indirect call that they save.
const FEW: usize = 4;
/// A method or a generator: what one call may take in, for all its procedures together.
const MAX_INLINED: usize = 64;
/// A dispatcher of this size only loads its slots, and passes its arguments to a worker.
const FORWARDER_SIZE: usize = 4;
/// A larger worker stays a known call, which is already cheap.
const MAX_WORKER_SIZE: usize = 16;
/// What a test and its branch add.
const TEST_SIZE: usize = 2;
/// A function of this size takes in no more, as registers are then scarce.
const MAX_CALLER_SIZE: usize = 1200;
/// The program may grow by one part in this many, which bounds what the later passes cost.
const GROWTH_DIVISOR: usize = 4;
/// What it may grow by besides, so that a small one is never held back.
const FREE_GROWTH: usize = 3000;

/// What to make of the call that ends a block.
struct Choice {
    block: Block,
    /// Each procedure to look for, with what to inline of it, if anything.
    targets: Vec<(FunctionId, Option<Part>)>,
    /// Whether the call is proved to reach no other.
    is_certain: bool,
}

/// Runs the pass.
pub fn run(program: &mut Program) {
    let order = program.reachable();
    let flow = Flow::of(program, &order);
    let mut is_allocated = SecondaryMap::new();
    for binding in order.iter().flat_map(|&id| program.functions[id].lets()) {
        if let Op::Allocate(Shape::Closure(id)) = binding.op {
            is_allocated[id] = true;
        }
    }
    let mut room = FREE_GROWTH + program.size(&order) / GROWTH_DIVISOR;
    for &id in order.iter().rev() {
        let choices = choose_all(program, &flow, id, &mut room);
        if choices.is_empty() {
            continue;
        }
        // The original stays in the table meanwhile, since it may be a target itself.
        let mut function = program.functions[id].clone();
        for choice in choices {
            carry_out(program, &mut function, choice, &is_allocated);
        }
        function.normalise();
        program.functions[id] = function;
    }
}

fn choose_all(program: &Program, flow: &Flow, id: FunctionId, room: &mut usize) -> Vec<Choice> {
    let function = &program.functions[id];
    let is_unknown = |call: &Call| matches!(call.callee, Callee::Procedure(_));
    if !function.calls().any(is_unknown) {
        return Vec::new();
    }
    let loops = Loops::of(function, &function.predecessors());
    let mut own_room = MAX_CALLER_SIZE.saturating_sub(function.size());
    let mut choices = Vec::new();
    for (block, data) in &function.blocks {
        let runs_once = function.origin == Origin::TopLevel && !loops.holds(block);
        let Exit::Call(call) = &data.exit else {
            continue;
        };
        if !is_unknown(call) || call.then == Continuation::Never || data.is_cold || runs_once {
            continue;
        }
        let Some(choice) = choose(program, flow, block, call) else {
            continue;
        };
        // The libraries' calls among themselves are in every program, and would only enlarge it.
        let is_users = |id: FunctionId| program.functions[id].origin != Origin::BuiltIn;
        let is_wanted = is_users(id) || choice.targets.iter().any(|&(id, _)| is_users(id));
        let sizes = choice.targets.iter().map(|(_, part)| part);
        let growth: usize = sizes
            .map(|part| TEST_SIZE + part.as_ref().map_or(0, |part| part.size))
            .sum();
        if is_wanted && growth <= own_room.min(*room) {
            (own_room, *room) = (own_room - growth, *room - growth);
            choices.push(choice);
        }
    }
    choices
}

fn choose(program: &Program, flow: &Flow, block: Block, call: &Call) -> Option<Choice> {
    let part = |id| Part::of(program, call, id, MAX_INLINED);
    if let Callee::Procedure(Some(id)) = call.callee {
        return Some(Choice {
            block,
            targets: vec![(id, Some(part(id)?))],
            is_certain: true,
        });
    }
    let held = flow.held(call.operands[0].as_var()?)?;
    let accepts = |id: &FunctionId| arm_for(&program.functions[*id], call.operands.len() - 1);
    let accepting = held.iter().copied().filter(|id| accepts(id).is_some());
    let mut targets: Vec<_> = accepting.map(|id| (id, part(id))).collect();
    // An object that does not know the message is hardly the one that gets it.
    targets.retain(|(_, part)| part.as_ref().is_none_or(|part| part.succeeds));
    targets.sort_by_key(|(id, part)| (part.as_ref().map_or(usize::MAX, |part| part.size), *id));

    let mut total = 0;
    for (_, part) in &mut targets {
        total += part.as_ref().map_or(0, |part| part.size);
        part.take_if(|_| total > MAX_INLINED);
    }
    (1..=FEW).contains(&targets.len()).then_some(Choice {
        block,
        targets,
        is_certain: false,
    })
}

fn carry_out(
    program: &mut Program,
    function: &mut Function,
    choice: Choice,
    is_allocated: &SecondaryMap<FunctionId, bool>,
) {
    let Exit::Call(call) = function.blocks[choice.block].exit.clone() else {
        unreachable!("a choice is about a call");
    };
    let mut general = choice.block;
    for (id, part) in choice.targets {
        let mut special = general;
        if !choice.is_certain {
            let procedure = call.operands[0];
            let (test, operands) = if is_allocated[id] {
                (Test::Code(id), &[procedure][..])
            } else {
                (Test::Eq, &[procedure, Atom::Function(id)][..])
            };
            special = add_call(program, function, &call, Some(id));
            let next = add_call(program, function, &call, None);
            function.blocks[general].exit = Exit::branch(test, operands, special, next);
            general = next;
        }
        if let Some(part) = part {
            let first = function.blocks.len();
            part.inline(program, function, special, id);
            if part.size <= FORWARDER_SIZE {
                inline_worker(program, function, first);
            }
        }
    }
    function.blocks[general].is_cold = !choice.is_certain;
}

/// A new block that makes the call, perhaps knowing its dispatcher.
fn add_call(
    program: &mut Program,
    function: &mut Function,
    call: &Call,
    dispatcher: Option<FunctionId>,
) -> Block {
    let mut then = call.then;
    if let Continuation::Block(join) = then {
        let result = program.temporary();
        program.variables[result].kinds =
            program.variables[function.blocks[join].parameters[0]].kinds;
        let landing = function.add_block(vec![result], Exit::jump_with(join, result.into()));
        then = Continuation::Block(landing);
    }
    let callee = Callee::Procedure(dispatcher);
    function.add_block(
        Vec::new(),
        Exit::call(callee, &call.operands, then, call.site),
    )
}

/// Inlines the worker that a forwarder calls, whose blocks have been added from `first` on.
fn inline_worker(program: &mut Program, function: &mut Function, first: usize) {
    let mut added = function.blocks.iter().skip(first);
    if let Some((block, (worker, call))) =
        added.find_map(|(block, data)| Some((block, data.exit.known_call()?)))
        && call.then != Continuation::Never
        && let Some(part) = Part::of(program, call, worker, MAX_WORKER_SIZE)
    {
        part.inline(program, function, block, worker);
    }
}
