//! Decides which variables hold raw floats and raw words, and makes each conversion explicit.
//!
//! A number stays raw from the operation that makes it, through the parameters of blocks and of
//! known functions, and through the results of functions that return nothing else. It is converted
//! where it is first needed in the other form, and the blocks below reuse the conversion.
//!
//! ```text
//! k1(sum: flonum, x):              k1(sum: f64, x):
//!   y = fl*(sum, x)                  raw = unbox-flonum(x)
//!   pair = make-pair(y, '())   =>    y = fl*(sum, raw)
//!   k1(y, x)                         boxed = box-flonum(y)
//!                                    pair = make-pair(boxed, '())
//!                                    k1(y, x)
//! ```
//!
//! It needs first-order code, and uses whatever types `narrow` has left on the variables. It keeps
//! the graph as it is. Afterwards every operand is represented as its receiver takes it, so only
//! passes that move no value may follow. The idea is that of Leroy, "Unboxed Objects and
//! Polymorphic Typing", with inferred types in the place of declared ones.

use cranelift_entity::SecondaryMap;
use hoist_abi::Kinds;

use crate::cps::Representation::{self, Float, Tagged, Word};
use crate::cps::census::Census;
use crate::cps::graph::Dominators;
use crate::cps::scoped::ScopedMap;
use crate::cps::search::flood;
use crate::cps::{
    Atom, Callee, Continuation, Exit, Field, Function, FunctionId, Let, Op, Program, Statement,
    Test, Var, Variable,
};

/// Both targets pass this many floats in registers, and this many other values.
const FLOAT_REGISTERS: usize = 8;
const INTEGER_REGISTERS: usize = 6;

pub fn run(program: &mut Program) {
    let census = Census::of(program);
    forget_idle_words(program, &census);
    choose_results(program, &census, Float);
    choose_results(program, &census, Word);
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

/// Keeps tagged the integers that would fit a word, but that no operation on words makes or takes.
/// Those are mere counters that might just overflow, and each use would have to box them again.
fn forget_idle_words(program: &mut Program, census: &Census) {
    let mut linked = SecondaryMap::<Var, Vec<Var>>::new();
    let mut link = |one: Var, other: Atom| {
        if let Some(other) = other.as_var().filter(|_| program.variables[one].is_word) {
            linked[one].push(other);
            linked[other].push(one);
        }
    };
    let mut busy = Vec::new();
    for function in census.order.iter().map(|&id| &program.functions[id]) {
        for data in function.blocks.values() {
            for binding in data.lets() {
                if matches!(binding.op, Op::Copy | Op::Narrow(_)) {
                    link(binding.result, binding.operands[0]);
                }
                busy.extend((binding.op.gives() == Word).then_some(binding.result));
                let operands = binding.operands.iter().enumerate();
                let raw = operands.filter(|&(index, _)| binding.op.takes(index) == Word);
                busy.extend(raw.filter_map(|(_, atom)| atom.as_var()));
            }
            let receivers = match (&data.exit, data.exit.known_call()) {
                (Exit::Jump(target, _), _) => &function.blocks[*target].parameters[..],
                (_, Some((callee, _))) => program.functions[callee].parameters(),
                _ => &[],
            };
            for (&receiver, &atom) in receivers.iter().zip(data.exit.atoms()) {
                link(receiver, atom);
            }
        }
    }
    let is_busy = flood(busy, &linked);
    for (var, variable) in &mut program.variables {
        variable.is_word &= is_busy[var] || !variable.kinds.overlaps(Kinds::BIGNUM);
    }
}

/// The best representation for a value that is only passed on. A fixnum is best left tagged.
fn preferred(program: &Program, atom: Atom) -> Representation {
    match program.kinds(atom) {
        Kinds::FLONUM => Float,
        kinds if kinds.overlaps(Kinds::BIGNUM) && program.is_word(atom) => Word,
        _ => Tagged,
    }
}

/// Marks the functions that return in the representation `raw`: all their results fit it, and one
/// is better off in it. Functions that are linked by tail calls must return alike.
fn choose_results(program: &mut Program, census: &Census, raw: Representation) {
    let mut linked = SecondaryMap::<FunctionId, Vec<FunctionId>>::new();
    let (mut unfit, mut eager) = (Vec::new(), Vec::new());
    for &id in &census.order {
        unfit.extend(census.uses[id].escapes.then_some(id));
        for data in program.functions[id].blocks.values() {
            match &data.exit {
                Exit::Return(value) if preferred(program, *value) == raw => eager.push(id),
                Exit::Return(value) if raw == Word && program.is_word(*value) => {}
                Exit::Return(_) => unfit.push(id),
                Exit::Call(call) if call.then == Continuation::Return => match call.callee {
                    Callee::Known(callee) => {
                        linked[id].push(callee);
                        linked[callee].push(id);
                    }
                    _ => unfit.push(id),
                },
                _ => {}
            }
        }
    }
    let (is_unfit, is_eager) = (flood(unfit, &linked), flood(eager, &linked));
    for &id in &census.order {
        if is_eager[id] && !is_unfit[id] {
            program.functions[id].result = raw;
        }
    }
}

fn choose_variables(program: &mut Program, id: FunctionId, escapes: bool) {
    let function = &program.functions[id];
    let choice = |&var: &Var| (var, preferred(program, var.into()));
    let mut chosen = Vec::new();
    // Further arguments pass through the VM state, which holds only tagged values.
    let (mut floats, mut integers) = (0..FLOAT_REGISTERS, 0..INTEGER_REGISTERS);
    for (var, raw) in function.parameters().iter().map(choice) {
        let is_float = raw == Float && floats.next().is_some();
        if !escapes && (is_float || integers.next().is_some() && raw == Word) {
            chosen.push((var, raw));
        }
    }
    for data in function.blocks.values() {
        chosen.extend(
            data.lets()
                .map(|binding| (binding.result, binding.op.gives())),
        );
        match (&data.exit, data.exit.known_call()) {
            (Exit::Jump(target, _), _) => {
                chosen.extend(function.blocks[*target].parameters.iter().map(choice));
            }
            (_, Some((callee, call))) if let Continuation::Block(next) = call.then => {
                let result = program.functions[callee].result;
                chosen.push((function.blocks[next].parameters[0], result));
            }
            _ => {}
        }
    }
    for (var, representation) in chosen {
        program.variables[var].representation = representation;
    }
}

struct Converter<'a> {
    program: &'a mut Program,
    /// For each variable, its value in another representation.
    converted: ScopedMap<(Var, Representation), Var>,
    statements: Vec<Statement>,
}

impl Converter<'_> {
    fn representation(&self, var: Var) -> Representation {
        self.program.variables[var].representation
    }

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
                self.convert(&mut branch.operands[0].clone(), Float);
            }
            for statement in std::mem::take(&mut function.blocks[block].statements) {
                self.statement(statement);
            }
            let mut exit = std::mem::take(&mut function.blocks[block].exit);
            let (receivers, wanted) = match (&exit, exit.known_call()) {
                (Exit::Jump(target, _), _) => (&function.blocks[*target].parameters[..], Tagged),
                (_, Some((callee, _))) => (&parameters[callee][..], Tagged),
                (Exit::Branch(branch), _) => (&[][..], branch.test.takes()),
                (Exit::Return(_), _) => (&[][..], function.result),
                _ => (&[][..], Tagged),
            };
            for (index, atom) in exit.atoms_mut().iter_mut().enumerate() {
                let receiver = receivers.get(index);
                self.convert(
                    atom,
                    receiver.map_or(wanted, |&var| self.representation(var)),
                );
            }
            function.blocks[block].exit = exit;
            function.blocks[block].statements = std::mem::take(&mut self.statements);
        }
    }

    fn statement(&mut self, mut statement: Statement) {
        match &mut statement {
            Statement::Let(binding) => self.binding(binding),
            Statement::Check(check) => {
                for atom in &mut check.operands {
                    self.convert(atom, check.test.takes());
                }
                for atom in &mut check.irritants {
                    self.convert(atom, Tagged);
                }
            }
            Statement::Functions(_) => unreachable!("closure conversion has run"),
        }
        self.statements.push(statement);
    }

    fn binding(&mut self, binding: &mut Let) {
        if matches!(binding.op, Op::Copy | Op::Narrow(_) | Op::UnboxWord) {
            binding.op = Op::Copy;
            // The new name need never be boxed, since the old one can stand for it.
            if let Atom::Var(old) = binding.operands[0] {
                let key = (binding.result, self.representation(old));
                self.converted.insert(key, old);
            }
            let wanted = self.representation(binding.result);
            return self.convert(&mut binding.operands[0], wanted);
        }
        let stored = binding.operands.len().checked_sub(1).filter(|_| {
            matches!(binding.op, Op::Store(field) if !matches!(field, Field::Packed(_) | Field::Character))
        });
        for (index, atom) in binding.operands.iter_mut().enumerate() {
            // A store boxes a float itself, and so runs the barrier only if that allocates.
            let stays_raw = Some(index) == stored
                && atom.as_var().is_some_and(|var| {
                    self.representation(var) == Float
                        && self.converted.get(&(var, Tagged)).is_none()
                });
            if !stays_raw {
                self.convert(atom, binding.op.takes(index));
            }
        }
    }

    /// A constant serves in any representation.
    fn convert(&mut self, atom: &mut Atom, wanted: Representation) {
        let Some(var) = atom
            .as_var()
            .filter(|&var| self.representation(var) != wanted)
        else {
            return;
        };
        if let Some(&known) = self.converted.get(&(var, wanted)) {
            *atom = known.into();
            return;
        }
        let op = match (self.representation(var), wanted) {
            (Float, Tagged) => Op::BoxFlonum,
            (Word, Tagged) => Op::BoxWord,
            (_, Float) => Op::UnboxFlonum,
            _ => Op::UnboxWord,
        };
        // Only code that a test keeps from running takes a float for a word, or the reverse.
        self.convert(atom, op.takes(0));
        let other = self.program.variables.push(Variable {
            representation: wanted,
            ..self.program.variables[var].clone()
        });
        self.statements
            .push(Statement::bind(other, op, &[*atom], None));
        self.converted.insert((var, wanted), other);
        *atom = other.into();
    }
}
