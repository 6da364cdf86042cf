//! Guesses, where inference cannot tell, whether a number will be a fixnum or a float.
//!
//! Evidence spreads along the flow of values and through arithmetic, the surest kind first.
//! A wrong guess costs time, and never changes a result.

use cranelift_entity::SecondaryMap;
use hoist_abi::Kinds;
use rustc_hash::FxHashMap;

use crate::cps::{
    Arithmetic, Atom, Comparison, Continuation, Exit, Field, Function, FunctionId, Generic, Let,
    Object, Op, Origin, Place, Program, Shape, Statement, Test, Var,
};

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Guess {
    Fixnum,
    Flonum,
    /// It meets floats, but so might an integer.
    ProbablyFlonum,
    #[default]
    Unknown,
}

pub struct Guesses {
    pub of: SecondaryMap<Var, Guess>,
    /// Whether the program puts floats in pairs or vectors, where the evidence loses them.
    pub has_hidden_floats: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Node {
    Var(Var),
    Place(Place),
}

/// How a node is related to a neighbour.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Link {
    FlowsTo,
    FlowsFrom,
    OperandOf,
    ResultOf,
    Beside,
}

struct Graph<'a> {
    program: &'a Program,
    links: FxHashMap<Node, Vec<(Link, Node)>>,
    is_operand: SecondaryMap<Var, bool>,
    /// The floats that are computed only from variables that passed a test for a float, as in
    /// `abs`, with one of those. They are no evidence.
    conditional: SecondaryMap<Var, Option<Var>>,
    /// Used as an index, or in an operation on integers.
    integers: Vec<Node>,
    /// Given a float.
    floats: Vec<Node>,
    /// Stepped by, or tested for, an integer constant.
    counters: Vec<Node>,
    /// Combined with a float.
    companions: Vec<Node>,
    stored: Vec<Atom>,
    guesses: FxHashMap<Node, Guess>,
}

pub fn guess(program: &Program, order: &[FunctionId]) -> Guesses {
    let mut graph = Graph {
        program,
        links: FxHashMap::default(),
        is_operand: SecondaryMap::new(),
        conditional: SecondaryMap::new(),
        integers: Vec::new(),
        floats: Vec::new(),
        counters: Vec::new(),
        companions: Vec::new(),
        stored: Vec::new(),
        guesses: FxHashMap::default(),
    };
    for &id in order {
        graph.function(id, &program.functions[id]);
    }
    let [integers, floats, counters, mut companions] = [
        &mut graph.integers,
        &mut graph.floats,
        &mut graph.counters,
        &mut graph.companions,
    ]
    .map(std::mem::take);
    graph.spread(
        integers,
        Guess::Fixnum,
        &[Link::FlowsFrom, Link::ResultOf],
        true,
    );
    companions.extend(&floats);
    companions.extend(graph.spread(
        floats,
        Guess::Flonum,
        &[Link::FlowsTo, Link::OperandOf],
        true,
    ));
    graph.spread(
        counters,
        Guess::Fixnum,
        &[Link::FlowsTo, Link::FlowsFrom],
        true,
    );
    let all = [
        Link::FlowsTo,
        Link::FlowsFrom,
        Link::OperandOf,
        Link::ResultOf,
        Link::Beside,
    ];
    graph.spread(companions, Guess::ProbablyFlonum, &all, false);

    let mut of = SecondaryMap::new();
    for (node, &guess) in &graph.guesses {
        if let Node::Var(var) = node {
            of[*var] = guess;
        }
    }
    let is_float = |&atom: &Atom| {
        graph.is_float(atom) || atom.as_var().is_some_and(|var| of[var] == Guess::Flonum)
    };
    let containers = program
        .constants
        .objects
        .values()
        .filter(|object| matches!(object, Object::Pair(_) | Object::Vector(_)));
    let has_hidden_floats = containers
        .flat_map(Object::fields)
        .chain(&graph.stored)
        .any(is_float);
    Guesses {
        of,
        has_hidden_floats,
    }
}

impl Graph<'_> {
    fn kinds(&self, atom: Atom) -> Kinds {
        self.program.kinds(atom)
    }

    /// The node of a variable that may be either.
    fn open(&self, atom: Atom) -> Option<Node> {
        let var = atom.as_var()?;
        if let Some(tested) = self.conditional[var] {
            return Some(Node::Var(tested));
        }
        (Kinds::FIXNUM | Kinds::FLONUM)
            .is_within(self.kinds(atom))
            .then_some(Node::Var(var))
    }

    fn is_float(&self, atom: Atom) -> bool {
        self.kinds(atom) & (Kinds::FIXNUM | Kinds::FLONUM) == Kinds::FLONUM
            && self.open(atom).is_none()
    }

    fn link(&mut self, from: Option<Node>, (forth, back): (Link, Link), to: Option<Node>) {
        if let (Some(from), Some(to)) = (from, to) {
            self.links.entry(from).or_default().push((forth, to));
            self.links.entry(to).or_default().push((back, from));
        }
    }

    fn flow(&mut self, value: Atom, to: Option<Node>) {
        if self.is_float(value) {
            self.floats.extend(to);
        }
        self.link(self.open(value), (Link::FlowsTo, Link::FlowsFrom), to);
    }

    fn flow_all(&mut self, values: &[Atom], parameters: &[Var]) {
        for (&value, &parameter) in values.iter().zip(parameters) {
            self.flow(value, self.open(parameter.into()));
        }
    }

    fn function(&mut self, id: FunctionId, function: &Function) {
        const FLOW: (Link, Link) = (Link::FlowsTo, Link::FlowsFrom);
        let result = |id| Some(Node::Place(Place::Result(id)));
        for data in function.blocks.values() {
            for statement in &data.statements {
                match statement {
                    Statement::Let(binding) => self.binding(binding, function.origin),
                    Statement::Check(check) if check.test == Test::Index => {
                        self.integers.extend(self.open(check.operands[0]));
                    }
                    _ => {}
                }
            }
            match (&data.exit, data.exit.known_call()) {
                (Exit::Jump(target, values), _) => {
                    self.flow_all(values, &function.blocks[*target].parameters);
                }
                (Exit::Return(value), _) => self.flow(*value, result(id)),
                // A built-in procedure serves many callers, whose numbers have nothing in common.
                (_, Some((callee, call)))
                    if self.program.functions[callee].origin != Origin::BuiltIn =>
                {
                    self.flow_all(&call.operands, self.program.functions[callee].parameters());
                    let receiver = match call.then {
                        Continuation::Return => result(id),
                        Continuation::Block(next) => {
                            self.open(function.blocks[next].parameters[0].into())
                        }
                        Continuation::Never => None,
                    };
                    self.link(result(callee), FLOW, receiver);
                }
                (_, Some((_, call)))
                    if function.origin != Origin::BuiltIn && call.operands.len() > 1 =>
                {
                    self.stored.extend(&call.operands);
                }
                _ => {}
            }
        }
    }

    fn binding(&mut self, binding: &Let, origin: Origin) {
        let keeps_type = matches!(binding.op, Op::Flonum(_) | Op::Math(_));
        if keeps_type
            && binding
                .operands
                .iter()
                .all(|&atom| self.open(atom).is_some())
            && let Some(Node::Var(tested)) = self.open(binding.operands[0])
        {
            self.conditional[binding.result] = Some(tested);
            return;
        }
        let result = self.open(binding.result.into());
        let place = binding.place_read().map(Node::Place);
        self.link(place, (Link::FlowsTo, Link::FlowsFrom), result);
        for (place, value) in binding.places_written() {
            self.flow(value, Some(Node::Place(place)));
        }
        match binding.op {
            Op::Generic(generic) => {
                self.generic(generic, [binding.operands[0], binding.operands[1]], result);
            }
            Op::Allocate(Shape::Pair | Shape::Vector | Shape::Values)
            | Op::Store(Field::Car | Field::Element)
            | Op::Entry(_)
                if origin != Origin::BuiltIn && binding.operands.len() > 1 =>
            {
                self.stored.extend(&binding.operands);
            }
            _ => {}
        }
    }

    fn generic(&mut self, generic: Generic, [left, right]: [Atom; 2], result: Option<Node>) {
        self.link(
            self.open(left),
            (Link::Beside, Link::Beside),
            self.open(right),
        );
        for (operand, other) in [(left, right), (right, left)] {
            if self.is_float(operand) {
                self.floats.extend(result);
            }
            let Some(node @ Node::Var(var)) = self.open(operand) else {
                continue;
            };
            self.is_operand[var] = true;
            self.link(Some(node), (Link::OperandOf, Link::ResultOf), result);
            let is_count =
                other.as_var().is_some() && self.kinds(other).is_within(Kinds::EXACT_INTEGER);
            match generic {
                _ if !generic.suits_floats() => self
                    .integers
                    .extend([Some(node), result].into_iter().flatten()),
                _ if self.is_float(other) => self.companions.push(node),
                Generic::Compare(_) if is_count => self.integers.push(node),
                Generic::Compare(Comparison::Equal)
                | Generic::Arithmetic(Arithmetic::Add | Arithmetic::Subtract)
                    if other == right && other.as_fixnum().is_some() =>
                {
                    self.counters.push(node);
                }
                _ => {}
            }
        }
    }

    /// Gives `guess` to the nodes that have none and can be reached from the seeds, and lists them.
    /// If it must be `sure`, it does not pass through a variable that may hold other things too.
    fn spread(&mut self, seeds: Vec<Node>, guess: Guess, along: &[Link], sure: bool) -> Vec<Node> {
        let is_numeric = |node: Node| match node {
            Node::Var(var) => {
                self.is_operand[var] || self.program.variables[var].kinds.is_within(Kinds::NUMBER)
            }
            Node::Place(_) => true,
        };
        let mut reached = Vec::new();
        let mut pending: Vec<_> = seeds.into_iter().map(|seed| (seed, true)).collect();
        while let Some((node, is_seed)) = pending.pop() {
            let is_new = !self.guesses.contains_key(&node) && (!sure || is_numeric(node));
            if is_new {
                self.guesses.insert(node, guess);
                reached.push(node);
            }
            if is_new || is_seed && !sure && self.guesses[&node] == Guess::Flonum {
                let links = self.links.get(&node).into_iter().flatten();
                pending.extend(
                    links
                        .filter(|(link, _)| along.contains(link))
                        .map(|&(_, next)| (next, false)),
                );
            }
        }
        reached
    }
}
