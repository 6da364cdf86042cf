//! Decides which variables hold raw floats, and makes each conversion explicit.
//!
//! A float stays raw from the operation that makes it, through the parameters of blocks and of
//! known functions, and through the results of functions that return nothing else.

use cranelift_entity::SecondaryMap;
use hoist_abi::Kinds;

use crate::cps::census::Census;
use crate::cps::graph::Dominators;
use crate::cps::scoped::ScopedMap;
use crate::cps::search::flood;
use crate::cps::{
    Atom, Callee, Continuation, Exit, Function, FunctionId, Op, Program, Statement, Test, Var,
    Variable,
};

/// Both targets pass this many floats in registers.
const FLOAT_REGISTERS: usize = 8;

pub fn run(program: &mut Program) {
    let census = Census::of(program);
    choose_results(program, &census);
    for &id in &census.order {
        choose_variables(program, id, census.uses[id].escapes);
    }
    let mut parameters = SecondaryMap::<FunctionId, Vec<Var>>::new();
    for &id in &census.order {
        parameters[id] = program.functions[id].parameters().to_vec();
    }
    program.edit_all(|program, _, function| {
        let mut converter = Converter {
            program,
            converted: ScopedMap::default(),
            statements: Vec::new(),
        };
        converter.function(function, &parameters);
    });
}

/// Functions that are linked by tail calls must return alike.
fn choose_results(program: &mut Program, census: &Census) {
    let mut linked = SecondaryMap::<FunctionId, Vec<FunctionId>>::new();
    let mut tagged = Vec::new();
    for &id in &census.order {
        let mut is_tagged = census.uses[id].escapes;
        let mut returns = false;
        for data in program.functions[id].blocks.values() {
            match &data.exit {
                Exit::Return(value) => is_tagged |= program.kinds(*value) != Kinds::FLONUM,
                Exit::Call(call) if call.then == Continuation::Return => match call.callee {
                    Callee::Known(callee) => {
                        linked[id].push(callee);
                        linked[callee].push(id);
                    }
                    _ => is_tagged = true,
                },
                _ => continue,
            }
            returns = true;
        }
        if is_tagged || !returns {
            tagged.push(id);
        }
    }
    let is_tagged = flood(tagged, &linked);
    for &id in &census.order {
        program.functions[id].returns_unboxed = !is_tagged[id];
    }
}

fn choose_variables(program: &mut Program, id: FunctionId, escapes: bool) {
    let (functions, variables) = (&program.functions, &mut program.variables);
    let function = &functions[id];
    let is_float = |var: &&Var| variables[**var].kinds == Kinds::FLONUM;
    let registers = if escapes { 0 } else { FLOAT_REGISTERS };
    let mut unboxed: Vec<Var> = function
        .parameters()
        .iter()
        .filter(is_float)
        .take(registers)
        .copied()
        .collect();
    for data in function.blocks.values() {
        let results = data.lets().filter(|binding| binding.op.gives_float());
        unboxed.extend(results.map(|binding| binding.result));
        match (&data.exit, data.exit.known_call()) {
            (Exit::Jump(target, _), _) => {
                unboxed.extend(function.blocks[*target].parameters.iter().filter(is_float));
            }
            (_, Some((callee, call))) if functions[callee].returns_unboxed => {
                if let Continuation::Block(next) = call.then {
                    unboxed.extend(&function.blocks[next].parameters);
                }
            }
            _ => {}
        }
    }
    for var in unboxed {
        variables[var].is_unboxed = true;
    }
}

struct Converter<'a> {
    program: &'a mut Program,
    /// For each variable, its value in the other representation.
    converted: ScopedMap<Var, Var>,
    statements: Vec<Statement>,
}

impl Converter<'_> {
    fn function(
        &mut self,
        function: &mut Function,
        parameters: &SecondaryMap<FunctionId, Vec<Var>>,
    ) {
        let predecessors = function.predecessors();
        for (block, depth) in Dominators::of(function, &predecessors).preorder() {
            self.converted.enter(depth);
            // Next to its test, unboxing shares the test's branches.
            if let [source] = predecessors[block][..]
                && let Exit::Branch(branch) = &function.blocks[source].exit
                && (branch.test, branch.yes) == (Test::Is(Kinds::FLONUM), block)
            {
                self.convert(&mut branch.operands[0].clone(), true);
            }
            for statement in std::mem::take(&mut function.blocks[block].statements) {
                self.statement(statement);
            }
            let mut exit = std::mem::take(&mut function.blocks[block].exit);
            let (receivers, takes_floats) = match (&exit, exit.known_call()) {
                (Exit::Jump(target, _), _) => (&function.blocks[*target].parameters[..], false),
                (_, Some((callee, _))) => (&parameters[callee][..], false),
                (Exit::Branch(branch), _) => (&[][..], branch.test.takes_floats()),
                (Exit::Return(_), _) => (&[][..], function.returns_unboxed),
                _ => (&[][..], false),
            };
            for (index, atom) in exit.atoms_mut().iter_mut().enumerate() {
                let receiver = receivers.get(index);
                self.convert(
                    atom,
                    receiver.map_or(takes_floats, |&var| self.program.variables[var].is_unboxed),
                );
            }
            function.blocks[block].exit = exit;
            function.blocks[block].statements = std::mem::take(&mut self.statements);
        }
    }

    fn statement(&mut self, mut statement: Statement) {
        let op = match &mut statement {
            Statement::Let(binding) if matches!(binding.op, Op::Copy | Op::Narrow(_)) => {
                binding.op = Op::Copy;
                let is_unboxed = self.program.variables[binding.result].is_unboxed;
                self.convert(&mut binding.operands[0], is_unboxed);
                return self.statements.push(statement);
            }
            Statement::Let(binding) => binding.op,
            Statement::Check(check) => Op::Test(check.test),
            Statement::Functions(_) => unreachable!("closure conversion has run"),
        };
        for (index, atom) in statement.atoms_mut().enumerate() {
            self.convert(atom, op.takes_float(index));
        }
        self.statements.push(statement);
    }

    /// A constant serves in either representation.
    fn convert(&mut self, atom: &mut Atom, wants_unboxed: bool) {
        let Some(var) = atom
            .as_var()
            .filter(|&var| self.program.variables[var].is_unboxed != wants_unboxed)
        else {
            return;
        };
        let other = self.converted.get(&var).copied().unwrap_or_else(|| {
            let other = self.program.variables.push(Variable {
                name: self.program.variables[var].name.clone(),
                kinds: Kinds::FLONUM,
                is_unboxed: wants_unboxed,
            });
            let op = if wants_unboxed {
                Op::UnboxFlonum
            } else {
                Op::BoxFlonum
            };
            self.statements
                .push(Statement::bind(other, op, &[*atom], None));
            self.converted.insert(var, other);
            other
        });
        *atom = other.into();
    }
}
