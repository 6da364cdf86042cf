//! The part of a function that one call can run, given the constants that the call passes.
//!
//! An object's procedure is large, but a call that names its message runs little of it.

use hoist_abi::Kinds;
use rustc_hash::{FxHashMap, FxHashSet};

use super::flow::arm_for;
use crate::cps::copy::{copy, splice};
use crate::cps::{
    Atom, Atoms, Block, Call, Callee, Continuation, ENTRY, Exit, Function, FunctionId,
    MAX_PARAMETERS, Op, Program, Shape, Statement,
};
use crate::primitive::fold;

/// A part is cut from a copy of the whole function, so that must not have more blocks than this.
const MAX_BLOCKS: usize = 400;

/// What a call would run.
pub struct Part {
    /// The number of statements, branches and calls.
    pub size: usize,
    /// Whether it can do anything but fail.
    pub succeeds: bool,
    /// The branches that the constants settle, each with the side that it takes.
    settled: Vec<(Block, Block)>,
}

impl Part {
    /// The part of `id` that the call would run, unless it is larger than `limit`.
    pub fn of(program: &Program, call: &Call, id: FunctionId, limit: usize) -> Option<Self> {
        let callee = &program.functions[id];
        if callee.blocks.len() > MAX_BLOCKS {
            return None;
        }
        let mut part = Self {
            size: 0,
            succeeds: false,
            settled: Vec::new(),
        };
        let (mut start, mut arguments, mut rest) =
            (ENTRY, Atoms::from(&call.operands[..]), None::<Atom>);
        if call.callee != Callee::Known(id) {
            arguments.remove(0);
            let arm = arm_for(callee, arguments.len())?;
            if arm.arity.required > MAX_PARAMETERS {
                return None;
            }
            start = arm.block;
            let listed = arguments.drain(arm.direct()..).count();
            part.size = callee.blocks[ENTRY].statements.len() + listed;
            if listed == 0 {
                arguments.push(Atom::NULL);
            } else {
                rest = callee.blocks[start]
                    .parameters
                    .last()
                    .map(|&var| var.into());
            }
        }
        let parameters = callee.blocks[start]
            .parameters
            .iter()
            .map(|&var| var.into());
        let given: FxHashMap<Atom, Atom> = parameters.zip(arguments).collect();
        let kinds = |atom| match rest {
            Some(list) if list == atom => Kinds::PAIR,
            _ => program.kinds(atom),
        };
        // Only constants count: in a recursion, the caller's variables are also the callee's.
        let constant = |atom: &Atom| match given.get(atom) {
            Some(&argument) if argument.as_var().is_none() => argument,
            _ => *atom,
        };

        let (mut pending, mut seen) = (vec![start], FxHashSet::default());
        while let Some(block) = pending.pop() {
            if !seen.insert(block) {
                continue;
            }
            let data = &callee.blocks[block];
            part.size += data.statements.len();
            match &data.exit {
                Exit::Branch(branch) => {
                    let operands: Atoms = branch.operands.iter().map(constant).collect();
                    if let Some(outcome) =
                        fold::test(&program.constants, branch.test, &operands, kinds)
                    {
                        part.settled.push((block, branch.side(outcome)));
                        pending.push(branch.side(outcome));
                        continue;
                    }
                    part.size += 1;
                }
                Exit::Call(call) if call.then == Continuation::Never => part.size += 1,
                Exit::Call(call) => {
                    part.size += 2;
                    part.succeeds |= call.then == Continuation::Return;
                }
                Exit::Return(_) => part.succeeds = true,
                _ => {}
            }
            if part.size > limit {
                return None;
            }
            pending.extend(data.exit.successors());
        }
        Some(part)
    }

    /// Replaces the call that ends `block` with a copy of this part of `id`.
    pub fn inline(
        &self,
        program: &mut Program,
        caller: &mut Function,
        block: Block,
        id: FunctionId,
    ) {
        let data = &mut caller.blocks[block];
        let Exit::Call(mut call) = std::mem::take(&mut data.exit) else {
            unreachable!("only calls are inlined");
        };
        let mut body = program.functions[id].clone();
        for &(source, side) in &self.settled {
            body.blocks[source].exit = Exit::jump(side);
        }
        if let Some(arm) = arm_for(&body, call.operands.len().saturating_sub(1)) {
            let parameters = std::mem::take(&mut body.blocks[arm.block].parameters);
            body.blocks[ENTRY].parameters.extend(parameters);
            body.blocks[ENTRY].exit = Exit::jump(arm.block);
            let listed = call.operands.drain(1 + arm.direct()..);
            let list = listed.rfold(Atom::NULL, |list, element| {
                let (pair, allocate) = (program.temporary(), Op::Allocate(Shape::Pair));
                let statement = Statement::bind(pair, allocate, &[element, list], call.site);
                data.statements.push(statement);
                pair.into()
            });
            call.operands.extend(arm.takes_list().then_some(list));
        }
        body.normalise();
        let fresh = copy(program, &body);
        for (old, new) in body.blocks.values().zip(fresh.blocks.values()) {
            for (old, new) in old.definitions().zip(new.definitions()) {
                program.variables[new].kinds = program.variables[old].kinds;
            }
        }
        let entry = splice(program, caller, fresh, call.then, call.site);
        caller.blocks[block].exit = Exit::Jump(entry, call.operands);
    }
}
