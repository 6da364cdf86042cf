//! Checks the invariants of the IR, so that a faulty pass is caught where it runs.

use cranelift_entity::SecondaryMap;

use super::graph::Dominators;
use super::search::membership;
use super::{
    Atom, Block, Callee, Continuation, ENTRY, Exit, Function, FunctionId, Program, Statement,
    Support, Var,
};

type Verdict = Result<(), String>;

struct Verifier<'a> {
    program: &'a Program,
    is_reachable: SecondaryMap<FunctionId, bool>,
    is_defined: SecondaryMap<Var, bool>,
    variables_in_scope: SecondaryMap<Var, bool>,
    functions_in_scope: SecondaryMap<FunctionId, bool>,
}

pub fn verify(program: &Program) -> Verdict {
    let order = program.reachable();
    let mut verifier = Verifier {
        program,
        is_reachable: membership(&order),
        is_defined: SecondaryMap::new(),
        variables_in_scope: SecondaryMap::new(),
        functions_in_scope: SecondaryMap::new(),
    };

    let mut outermost = order.iter().filter(|&&id| !program.functions[id].is_nested);
    outermost.try_for_each(|&id| verifier.function(id))
}

fn ensure(holds: bool, fault: impl FnOnce() -> String) -> Verdict {
    if holds { Ok(()) } else { Err(fault()) }
}

impl Verifier<'_> {
    fn function(&mut self, id: FunctionId) -> Verdict {
        let function = &self.program.functions[id];
        let name = function.label();
        ensure(!function.blocks.is_empty(), || {
            format!("{id} is used, but has no blocks")
        })?;
        check_graph(function)
            .and_then(|()| self.scopes(function))
            .map_err(|fault| format!("in {name}: {fault}"))
    }

    fn scopes(&mut self, function: &Function) -> Verdict {
        let mut open: Vec<Block> = Vec::new();
        for (block, depth) in Dominators::of(function, &function.predecessors()).preorder() {
            open.drain(depth..)
                .for_each(|left| self.close(function, left));
            open.push(block);
            self.block(function, block)
                .map_err(|fault| format!("{block}: {fault}"))?;
        }
        for left in open {
            self.close(function, left);
        }
        Ok(())
    }

    fn close(&mut self, function: &Function, block: Block) {
        let data = &function.blocks[block];
        data.definitions()
            .for_each(|var| self.variables_in_scope[var] = false);
        data.groups()
            .flatten()
            .for_each(|&id| self.functions_in_scope[id] = false);
    }

    fn block(&mut self, function: &Function, block: Block) -> Verdict {
        let data = &function.blocks[block];
        data.parameters
            .iter()
            .try_for_each(|&var| self.define(var))?;
        for statement in &data.statements {
            statement.atoms().try_for_each(|atom| self.atom(atom))?;
            match statement {
                Statement::Let(binding) => self.define(binding.result)?,
                Statement::Check(check) => {
                    ensure(check.irritants.len() <= Support::MAX_IRRITANTS, || {
                        "too many irritants".into()
                    })?;
                }
                Statement::Functions(group) => {
                    for &id in group {
                        self.functions_in_scope[id] = true;
                    }
                    for &id in group {
                        if self.is_reachable[id] {
                            self.function(id)?;
                        }
                    }
                }
            }
        }
        data.exit
            .atoms()
            .iter()
            .try_for_each(|&atom| self.atom(atom))?;
        if let Exit::Call(call) = &data.exit
            && let Callee::Known(id) = call.callee
        {
            self.atom(Atom::Function(id))?;
            let callee = &self.program.functions[id];
            let is_matching =
                callee.blocks.is_empty() || callee.parameters().len() == call.operands.len();
            ensure(is_matching && callee.arms().is_none(), || {
                format!("a call does not suit {id}")
            })?;
        }
        Ok(())
    }

    fn define(&mut self, var: Var) -> Verdict {
        self.variables_in_scope[var] = true;
        ensure(!std::mem::replace(&mut self.is_defined[var], true), || {
            format!("{var} is defined twice")
        })
    }

    fn atom(&self, atom: Atom) -> Verdict {
        let is_in_scope = match atom {
            Atom::Var(var) => self.variables_in_scope[var],
            Atom::Function(id) => {
                self.functions_in_scope[id] || !self.program.functions[id].is_nested
            }
            _ => true,
        };
        ensure(is_in_scope, || format!("{atom:?} is out of scope"))
    }
}

fn check_graph(function: &Function) -> Verdict {
    let predecessors = function.predecessors();
    ensure(predecessors[ENTRY].is_empty(), || {
        "an edge leads to the entry".into()
    })?;
    for (block, data) in &function.blocks {
        let is_ordered = block == ENTRY
            || predecessors[block]
                .first()
                .is_some_and(|&first| first < block);
        ensure(is_ordered, || {
            format!("{block} is unreachable or out of order")
        })?;
        for (index, target) in data.exit.successors().into_iter().enumerate() {
            let passed = match &data.exit {
                Exit::Jump(_, operands) => operands.len(),
                Exit::Call(call) => usize::from(call.then != Continuation::Never),
                Exit::Dispatch(arms) => {
                    arms[index].direct() + usize::from(arms[index].takes_list())
                }
                _ => 0,
            };
            let is_matching = passed == function.blocks[target].parameters.len();
            ensure(is_matching, || {
                format!("{block} passes {passed} values to {target}")
            })?;
            let may_share = matches!(data.exit, Exit::Jump(..)) || predecessors[target].len() == 1;
            ensure(may_share, || {
                format!("{block} shares {target} without a jump")
            })?;
        }
    }
    Ok(())
}
