//! Guesses which procedures each variable holds.
//!
//! This is 0CFA, from Shivers, "Control-Flow Analysis of Higher-Order Languages" (1991), with two
//! liberties that only a guess may take. A value that passes through the runtime or a continuation
//! is forgotten. And a set stops growing at [`MAX_HELD`], which makes the work linear.

use std::collections::VecDeque;

use hoist_abi::Kinds;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::cps::{
    Arm, Atom, Call, Callee, Continuation, Exit, Field, Function, FunctionId, Let, Op, Place,
    Program, Shape, Var,
};

/// Of these, the call's arguments may rule out all but a few, as a message does with objects.
const MAX_HELD: usize = 24;

/// All cars are one node, and likewise all cdrs and all elements of vectors.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Node {
    Var(Var),
    Place(Place),
}

fn field(field: Field) -> Node {
    Node::Place(Place::Field(field))
}

fn result(id: FunctionId) -> Node {
    Node::Place(Place::Result(id))
}

/// The dispatchers of the procedures that have been seen to reach each node.
#[derive(Default)]
pub struct Flow(FxHashMap<Node, Held>);

#[derive(Default)]
struct Held {
    procedures: SmallVec<[FunctionId; 2]>,
    /// How many of them have gone on from here. The others go together.
    sent: usize,
}

struct Solver<'a> {
    program: &'a Program,
    flow: Flow,
    edges: FxHashMap<Node, SmallVec<[Node; 2]>>,
    /// The calls of the procedures in each variable, with the nodes that get their results.
    calls: FxHashMap<Node, Vec<(&'a Call, Option<Node>)>>,
    /// The nodes with procedures that have yet to go on.
    pending: VecDeque<Node>,
}

impl Flow {
    /// The flow in these functions.
    pub fn of(program: &Program, order: &[FunctionId]) -> Self {
        let mut solver = Solver {
            program,
            flow: Self::default(),
            edges: FxHashMap::default(),
            calls: FxHashMap::default(),
            pending: VecDeque::new(),
        };
        for &id in order {
            solver.function(id, &program.functions[id]);
        }
        while let Some(node) = solver.pending.pop_front() {
            let held = solver.flow.0.entry(node).or_default();
            let sent = std::mem::replace(&mut held.sent, held.procedures.len());
            let new = held.procedures[sent..].to_vec();
            for next in solver.edges.get(&node).cloned().unwrap_or_default() {
                solver.add(next, &new);
            }
            for (call, destination) in solver.calls.get(&node).cloned().unwrap_or_default() {
                new.iter()
                    .for_each(|&id| solver.enter(call, id, destination));
            }
        }
        solver.flow
    }

    /// The procedures that the variable is seen to hold, unless they are too many to follow.
    pub fn held(&self, var: Var) -> Option<&[FunctionId]> {
        Some(self.at(Node::Var(var))).filter(|held| held.len() < MAX_HELD)
    }

    fn at(&self, node: Node) -> &[FunctionId] {
        self.0.get(&node).map_or(&[], |held| &held.procedures)
    }
}

/// The arm of a dispatcher that takes this many arguments.
pub fn arm_for(dispatcher: &Function, count: usize) -> Option<Arm> {
    let mut arms = dispatcher.arms()?.iter().copied();
    arms.find(|arm| arm.arity.accepts(count))
}

impl<'a> Solver<'a> {
    fn add(&mut self, node: Node, new: &[FunctionId]) {
        let Held { procedures, sent } = self.flow.0.entry(node).or_default();
        let before = procedures.len();
        for id in new {
            if procedures.len() < MAX_HELD && !procedures[..before].contains(id) {
                procedures.push(*id);
            }
        }
        if before == *sent && procedures.len() > before {
            self.pending.push_back(node);
        }
    }

    fn connect(&mut self, from: Node, to: Node) {
        let may_hold = |node| match node {
            Node::Var(var) => self.program.variables[var].kinds.overlaps(Kinds::PROCEDURE),
            Node::Place(_) => true,
        };
        if may_hold(from) && may_hold(to) {
            self.edges.entry(from).or_default().push(to);
            let held = self.flow.at(from).to_vec();
            if !held.is_empty() {
                self.add(to, &held);
            }
        }
    }

    fn pass(&mut self, value: Atom, to: Node) {
        match value {
            Atom::Var(var) => self.connect(Node::Var(var), to),
            Atom::Function(id) => self.add(to, &[id]),
            _ => {}
        }
    }

    fn pass_all(&mut self, values: &[Atom], parameters: &[Var]) {
        for (&value, &parameter) in values.iter().zip(parameters) {
            self.pass(value, Node::Var(parameter));
        }
    }

    fn function(&mut self, id: FunctionId, function: &'a Function) {
        function.lets().for_each(|binding| self.binding(binding));
        for data in function.blocks.values() {
            match &data.exit {
                Exit::Jump(target, operands) => {
                    self.pass_all(operands, &function.blocks[*target].parameters);
                }
                Exit::Return(value) => self.pass(*value, result(id)),
                Exit::Call(call) => {
                    let destination = match call.then {
                        Continuation::Return => Some(result(id)),
                        Continuation::Block(next) => {
                            Some(Node::Var(function.blocks[next].parameters[0]))
                        }
                        Continuation::Never => None,
                    };
                    self.call(call, destination);
                }
                _ => {}
            }
        }
    }

    fn call(&mut self, call: &'a Call, destination: Option<Node>) {
        match (call.callee, call.operands.first()) {
            (Callee::Known(id), _) | (Callee::Procedure(Some(id)), _) => {
                self.enter(call, id, destination);
            }
            (Callee::Procedure(None), Some(&Atom::Var(var))) => {
                let calls = self.calls.entry(Node::Var(var)).or_default();
                calls.push((call, destination));
            }
            _ => {}
        }
    }

    /// Follows a call that reaches this function.
    fn enter(&mut self, call: &Call, id: FunctionId, destination: Option<Node>) {
        let callee = &self.program.functions[id];
        self.pass_all(&call.operands, callee.parameters());
        if call.callee != Callee::Known(id) {
            let arguments = &call.operands[1..];
            let Some(arm) = arm_for(callee, arguments.len()) else {
                return;
            };
            let (direct, listed) = arguments.split_at(arm.direct());
            self.pass_all(direct, &callee.blocks[arm.block].parameters);
            for &argument in listed {
                self.pass(argument, field(Field::Car));
            }
        }
        if let Some(destination) = destination {
            self.connect(result(id), destination);
        }
    }

    fn binding(&mut self, binding: &Let) {
        let (own, operands) = (Node::Var(binding.result), &binding.operands[..]);
        let mut is_placed = false;
        for (place, value) in binding.places_written() {
            self.pass(value, Node::Place(place));
            is_placed = true;
        }
        match (binding.op, operands) {
            (Op::Allocate(Shape::Closure(id)), _) => self.add(own, &[id]),
            _ if is_placed => {}
            (Op::Copy | Op::Narrow(_), &[value]) => self.pass(value, own),
            (Op::Load(loaded), _) => {
                self.connect(binding.place_read().map_or(field(loaded), Node::Place), own);
            }
            (Op::Store(stored), &[.., value]) => self.pass(value, field(stored)),
            (Op::Allocate(shape), _) => {
                for (index, &value) in (0..).zip(operands) {
                    let part = match (shape, index) {
                        (Shape::Pair, 0) => Field::Car,
                        (Shape::Pair, _) => Field::Cdr,
                        (Shape::Record, 1..) => Field::Record(index - 1),
                        (Shape::Values, _) => Field::Value(index),
                        _ => Field::Element,
                    };
                    self.pass(value, field(part));
                }
            }
            (Op::Entry(entry), &[_, fill]) if entry.name == "%make-vector" => {
                self.pass(fill, field(Field::Element));
            }
            (Op::Entry(entry), _) if entry.name == "%list->vector" => {
                self.connect(field(Field::Car), field(Field::Element));
            }
            _ => {}
        }
    }
}
