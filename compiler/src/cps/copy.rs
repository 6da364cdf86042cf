//! Copying a function, and moving one function's blocks into another.

use cranelift_entity::EntityRef;
use rustc_hash::FxHashMap;

use super::{
    Atom, Block, Callee, Continuation, Exit, Function, FunctionId, Origin, Program, Site, SiteId,
    SiteInfo, Statement, Var, duplicate,
};

/// A copy of `original` and of the functions nested in it, with fresh variables.
pub fn copy(program: &mut Program, original: &Function) -> Function {
    let mut copier = Copier {
        program,
        variables: FxHashMap::default(),
        functions: FxHashMap::default(),
    };
    copier.function(original.clone())
}

struct Copier<'a> {
    program: &'a mut Program,
    variables: FxHashMap<Var, Var>,
    functions: FxHashMap<FunctionId, FunctionId>,
}

impl Copier<'_> {
    fn function(&mut self, mut function: Function) -> Function {
        let mut children = Vec::new();
        for data in function.blocks.values_mut() {
            data.parameters.iter_mut().for_each(|var| self.define(var));
            for statement in &mut data.statements {
                match statement {
                    Statement::Let(binding) => self.define(&mut binding.result),
                    Statement::Check(_) => {}
                    Statement::Functions(group) => {
                        group.retain(|&id| !self.program.functions[id].blocks.is_empty());
                        for id in group {
                            let fresh = self.program.functions.push(Function::default());
                            children.push((*id, fresh));
                            self.functions.insert(std::mem::replace(id, fresh), fresh);
                        }
                    }
                }
            }
        }
        for data in function.blocks.values_mut() {
            data.for_each_atom_mut(|atom| match atom {
                Atom::Var(var) => *var = *self.variables.get(var).unwrap_or(var),
                Atom::Function(id) => *id = *self.functions.get(id).unwrap_or(id),
                _ => {}
            });
            if let Exit::Call(call) = &mut data.exit
                && let Callee::Known(id) = &mut call.callee
            {
                *id = *self.functions.get(id).unwrap_or(id);
            }
        }
        for (original, fresh) in children {
            self.program.functions[fresh] = self.function(self.program.functions[original].clone());
        }
        function
    }

    fn define(&mut self, var: &mut Var) {
        let fresh = duplicate(&mut self.program.variables, *var);
        self.variables.insert(std::mem::replace(var, fresh), fresh);
    }
}

/// Moves the blocks of `callee` to the end of `caller`, so that they return to `then`, which must
/// be open to jumps. Gives the callee's entry.
pub fn splice(
    program: &mut Program,
    caller: &mut Function,
    mut callee: Function,
    then: Continuation,
    site: Site,
) -> Block {
    if callee.origin == Origin::BuiltIn && caller.origin != Origin::BuiltIn {
        adopt(program, &callee);
    }
    if caller.origin == Origin::BuiltIn && callee.origin != Origin::BuiltIn {
        caller.origin = Origin::Adopted;
    }
    let base = caller.blocks.len();
    let mut sites = FxHashMap::default();
    let mut landings = Vec::new();
    let mut next_landing = base + callee.blocks.len();
    for data in callee.blocks.values_mut() {
        data.for_each_site_mut(|inner| *inner = inlined(program, *inner, site, &mut sites));
        data.exit.retarget(|block| Block::new(base + block.index()));
        match (&mut data.exit, then) {
            (Exit::Return(value), Continuation::Block(target)) => {
                data.exit = Exit::jump_with(target, *value);
            }
            (Exit::Return(_), Continuation::Never) => data.exit = Exit::Unreachable,
            (Exit::Call(call), _) if call.then == Continuation::Return => {
                call.then = then;
                if let Continuation::Block(target) = then {
                    call.then = Continuation::Block(Block::new(next_landing));
                    next_landing += 1;
                    landings.push(target);
                }
            }
            _ => {}
        }
        caller.blocks.push(std::mem::take(data));
    }
    for target in landings {
        let result = program.temporary();
        caller.add_block(vec![result], Exit::jump_with(target, result.into()));
    }
    Block::new(base)
}

/// The site `inner`, once its function has been inlined at `outer`.
fn inlined(
    program: &mut Program,
    inner: Site,
    outer: Site,
    known: &mut FxHashMap<SiteId, SiteId>,
) -> Site {
    let (Some(inner), Some(_)) = (inner, outer) else {
        return inner.or(outer);
    };
    if let Some(&site) = known.get(&inner) {
        return Some(site);
    }
    let info = program.sites[inner].clone();
    let inlined_at = inlined(program, info.inlined_at, outer, known);
    let site = program.sites.push(SiteInfo { inlined_at, ..info });
    known.insert(inner, site);
    Some(site)
}

/// Marks the functions nested in a built-in one as serving the user's code alone.
fn adopt(program: &mut Program, built_in: &Function) {
    let mut pending: Vec<_> = built_in.children().collect();
    while let Some(id) = pending.pop() {
        let function = &mut program.functions[id];
        if function.origin == Origin::BuiltIn {
            function.origin = Origin::Adopted;
        }
        pending.extend(function.children());
    }
}
