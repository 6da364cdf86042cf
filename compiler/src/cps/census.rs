//! How each function is used.

use cranelift_entity::SecondaryMap;

use super::search::{components, flood};
use super::{Atom, Callee, Continuation, Exit, FunctionId, Program, Var};

pub struct Census {
    /// The reachable functions, each after the one that binds it.
    pub order: Vec<FunctionId>,
    pub uses: SecondaryMap<FunctionId, Uses>,
}

#[derive(Clone, Copy, Default)]
pub struct Uses {
    /// The number of known calls, those from the function itself included.
    pub calls: usize,
    /// The number of places that use it as a value.
    pub values: usize,
    /// Whether it has callers that cannot be seen: it is used as a value, or is a root.
    pub escapes: bool,
}

impl Census {
    pub fn of(program: &Program) -> Self {
        let order = program.reachable();
        let mut uses = SecondaryMap::<FunctionId, Uses>::with_capacity(program.functions.len());
        program.roots().for_each(|root| uses[root].escapes = true);
        for &id in &order {
            let summary = program.functions.summary(id);
            for &found in &summary.values {
                uses[found].values += 1;
                uses[found].escapes = true;
            }
            for &callee in &summary.calls {
                match callee {
                    Callee::Known(callee) => uses[callee].calls += 1,
                    Callee::Procedure(Some(callee)) => uses[callee].escapes = true,
                    _ => {}
                }
            }
        }
        Self { order, uses }
    }

    /// The functions, each after those that it refers to unless they refer to it in turn, and
    /// each with the number of functions on its cycles. That is zero if it lies on none.
    pub fn bottom_up(&self, program: &Program) -> Vec<(FunctionId, usize)> {
        let mut indexes = SecondaryMap::with_capacity(program.functions.len());
        for (index, &id) in self.order.iter().enumerate() {
            indexes[id] = index;
        }
        let references = |&id: &FunctionId| {
            let references = program.functions.summary(id).references();
            references.map(|other| indexes[other]).collect()
        };
        let edges: Vec<Vec<usize>> = self.order.iter().map(references).collect();
        let mut sorted = Vec::new();
        for component in components(&edges) {
            let is_cycle = component.len() > 1 || edges[component[0]].contains(&component[0]);
            let length = if is_cycle { component.len() } else { 0 };
            let members = component.iter().rev();
            sorted.extend(members.map(|&index| (self.order[index], length)));
        }
        sorted
    }
}

/// The variables that a function other than their own uses.
pub fn captured(program: &Program, order: &[FunctionId]) -> SecondaryMap<Var, bool> {
    let mut owners = SecondaryMap::new();
    let mut captured = SecondaryMap::new();
    // Only a nested function has free variables.
    for &id in order.iter().filter(|&&id| program.functions[id].is_nested) {
        let function = &program.functions[id];
        for data in function.blocks.values() {
            data.definitions().for_each(|var| owners[var] = Some(id));
            data.for_each_atom(|atom| match atom {
                Atom::Var(var) if owners[var] != Some(id) => captured[var] = true,
                _ => {}
            });
        }
    }
    captured
}

/// What an exit contributes to a property that passes from callees to their callers.
pub enum Spread {
    No,
    Yes,
    From(FunctionId),
}

/// The functions that have a property, which `classify` describes for each of their `exits`.
pub fn spread<'a, Exits: Iterator<Item = &'a Exit>>(
    order: &[FunctionId],
    exits: impl Fn(FunctionId) -> Exits,
    classify: impl Fn(&Exit) -> Spread,
) -> SecondaryMap<FunctionId, bool> {
    let mut sources = Vec::new();
    let mut callers = SecondaryMap::<FunctionId, Vec<FunctionId>>::new();
    for &id in order {
        for exit in exits(id) {
            match classify(exit) {
                Spread::No => {}
                Spread::Yes => sources.push(id),
                Spread::From(callee) => callers[callee].push(id),
            }
        }
    }
    flood(sources, &callers)
}

/// The functions that might return.
pub fn returning(program: &Program, order: &[FunctionId]) -> SecondaryMap<FunctionId, bool> {
    let ways_out = |id| program.functions.summary(id).ways_out.iter();
    spread(order, ways_out, |exit| match exit {
        Exit::Return(_) => Spread::Yes,
        Exit::Call(call) if call.then == Continuation::Return => match call.callee {
            Callee::Known(callee) => Spread::From(callee),
            Callee::Control(control) if !control.returns => Spread::No,
            _ => Spread::Yes,
        },
        _ => Spread::No,
    })
}
