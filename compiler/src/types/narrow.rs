//! Infers types, and removes the checks, branches and generic arithmetic that they settle.
//!
//! ```text
//! k1(i):                                  k1(i: 0 to 9):
//!   check index?(i, 10)             =>      j = fx+(i, 1)
//!   j = +(i, 1)                             if fx<(j, 10) k1(j)
//!   if <(j, 10) k1(j)
//! ```
//!
//! [`solve`] finds the types of parameters and of what memory holds. One more walk of each function
//! then knows every variable at every point. Code that no value reaches is dropped, and a call that
//! can reach only one procedure names it. The method and its sources are in [`super::infer`].
//!
//! It needs first-order code. It leaves the kinds of each variable in the program, for the passes
//! that follow, and constants and jumps for `shrink` to fold.

use cranelift_entity::SecondaryMap;
use hoist_abi::Kinds;

use super::Type;
use super::facts::Facts;
use super::infer::{Solution, solve, target};
use crate::cps::census::Census;
use crate::cps::graph::Dominators;
use crate::cps::scoped::ScopedMap;
use crate::cps::{
    Arithmetic, Atom, Bits, BlockData, Call, Callee, Comparison, Continuation, Effect, Exit,
    Function, FunctionId, Generic, Let, Op, Place, Program, Shape, Statement, Test, Var, Variables,
    duplicate,
};

struct Narrower<'a> {
    facts: Facts<'a>,
    solution: &'a Solution,
    variables: &'a mut Variables,
    /// The dispatchers whose closures are not static.
    is_allocated: SecondaryMap<FunctionId, bool>,
    reads_signs: bool,
    /// The pairs of fixnums of which the first is known to be the less.
    ordered: ScopedMap<[Atom; 2], ()>,
}

/// Runs the pass, and marks the variables that are mostly floats, or often complex.
pub fn run(program: &mut Program) {
    narrow(program, true);
}

/// Runs the pass after `version`, whose guesses are no signs of floats.
pub fn run_again(program: &mut Program) {
    narrow(program, false);
}

fn narrow(program: &mut Program, reads_signs: bool) {
    let census = Census::of(program);
    let solution = solve(program, &census);
    let mut is_allocated = SecondaryMap::new();
    for binding in census
        .order
        .iter()
        .flat_map(|&id| program.functions[id].lets())
    {
        if let Op::Allocate(Shape::Closure(id)) = binding.op {
            is_allocated[id] = true;
        }
    }
    let mut narrower = Narrower {
        facts: Facts::new(&program.constants, program.variables.len()),
        solution: &solution,
        variables: &mut program.variables,
        is_allocated,
        reads_signs,
        ordered: ScopedMap::default(),
    };
    for id in census.order {
        narrower.function(&mut program.functions[id]);
    }
}

impl Narrower<'_> {
    fn function(&mut self, function: &mut Function) {
        let predecessors = function.predecessors();
        let mut marks = Vec::new();
        // The test and outcome that lead to each side of a branch.
        let mut conditions = SecondaryMap::<_, Option<_>>::new();
        for (block, depth) in Dominators::of(function, &predecessors).preorder() {
            self.facts.enter(&mut marks, depth);
            self.ordered.enter(depth);
            let data = &mut function.blocks[block];
            if let Exit::Branch(branch) = &data.exit {
                conditions[branch.yes] = Some((branch.test, branch.operands.clone(), true));
                conditions[branch.no] = Some((branch.test, branch.operands.clone(), false));
            }
            if let Some((test, operands, outcome)) = conditions[block].take() {
                self.assume(test, &operands, outcome);
            }
            self.block(data);
        }
        self.facts.enter(&mut marks, 0);
        function.normalise();
    }

    fn assume(&mut self, test: Test, operands: &[Atom], outcome: bool) -> bool {
        if let (Test::Fixnum(comparison), &[left, right]) = (test, operands) {
            match comparison.given(outcome) {
                Some(Comparison::Less) => self.ordered.insert([left, right], ()),
                Some(Comparison::Greater) => self.ordered.insert([right, left], ()),
                _ => {}
            }
        }
        self.facts.assume(test, operands, outcome)
    }

    fn outcome(&self, test: Test, operands: &[Atom]) -> Option<bool> {
        if let (Test::Index | Test::Below, &[index, length]) = (test, operands)
            && self.facts.type_of(index).range.low >= 0
            && self.ordered.get(&[index, length]).is_some()
        {
            return Some(true);
        }
        self.facts.outcome(test, operands)
    }

    fn define(&mut self, var: Var, found: Type) {
        self.facts.define(var, found);
        let variable = &mut self.variables[var];
        variable.kinds = found.kinds;
        // What an earlier run has proved still holds, though widening may lose it this time.
        variable.is_word |= found.is_word();
        variable.is_mostly_float |= self.reads_signs && found.is_mostly_float();
        variable.is_often_complex = found.signs.overlaps(Kinds::COMPNUM);
    }

    /// The only member of a type, if an atom can stand for it.
    fn constant(&self, found: Type) -> Option<Atom> {
        let is_static =
            |&id: &FunctionId| found.kinds == Kinds::PROCEDURE && !self.is_allocated[id];
        found
            .as_constant()
            .or(found.procedure.filter(is_static).map(Atom::Function))
    }

    fn block(&mut self, data: &mut BlockData) {
        // A procedure that is never called is still a procedure.
        let is_unreached = |var| self.solution.types[var].is_empty();
        if matches!(data.exit, Exit::Dispatch(_)) && data.definitions().any(is_unreached) {
            return;
        }
        let statements = std::mem::take(&mut data.statements);
        let exit = std::mem::take(&mut data.exit);
        for parameter in &mut data.parameters {
            let found = self.solution.types[*parameter];
            self.define(*parameter, found);
            if let Some(constant) = self.constant(found) {
                data.statements
                    .push(Statement::bind(*parameter, Op::Copy, &[constant], None));
                *parameter = duplicate(self.variables, *parameter);
            }
        }
        if data
            .parameters
            .iter()
            .any(|&var| self.variables[var].kinds.is_empty())
        {
            return;
        }
        for mut statement in statements {
            // Code that inference never reached has operands that can have no value.
            if statement
                .atoms()
                .any(|atom| self.facts.type_of(atom).is_empty())
            {
                return;
            }
            let goes_on = match &mut statement {
                Statement::Let(binding) => {
                    data.statements.extend(self.spare_barrier(binding));
                    self.binding(binding)
                }
                Statement::Check(check)
                    if self.outcome(check.test, &check.operands) == Some(true) =>
                {
                    self.facts.assume(check.test, &check.operands, true);
                    continue;
                }
                Statement::Check(check) => {
                    check.test = self.cheaper_test(check.test, &check.operands);
                    self.assume(check.test, &check.operands, true)
                }
                Statement::Functions(_) => true,
            };
            data.statements.push(statement);
            if !goes_on {
                return;
            }
        }
        if exit
            .atoms()
            .iter()
            .any(|&atom| self.facts.type_of(atom).is_empty())
        {
            return;
        }
        data.exit = exit;
        match &mut data.exit {
            Exit::Branch(branch) => {
                branch.test = self.cheaper_test(branch.test, &branch.operands);
                if let Some(outcome) = self.outcome(branch.test, &branch.operands) {
                    data.exit = Exit::jump(branch.side(outcome));
                }
            }
            Exit::Call(call) => self.call(call),
            _ => {}
        }
    }

    fn call(&mut self, call: &mut Call) {
        let Some(callee) = target(&self.facts, call) else {
            return;
        };
        if call.callee == Callee::Procedure(None) {
            call.callee = Callee::Procedure(Some(callee));
        }
        if call.then != Continuation::Return
            && self
                .solution
                .memory
                .heap
                .content(Place::Result(callee))
                .is_empty()
        {
            call.then = Continuation::Never;
        }
    }

    /// Gives whether the statement can finish.
    fn binding(&mut self, binding: &mut Let) -> bool {
        binding.op = self.cheaper(binding);
        let mut result = self.facts.evaluate(binding.op, &binding.operands);
        if matches!(binding.op, Op::Load(_) | Op::Entry(_)) {
            result = self.solution.types[binding.result];
        }
        self.define(binding.result, result);
        if let Some(constant) = self
            .constant(result)
            .filter(|_| binding.op.effect() < Effect::Fails)
        {
            binding.replace_by(constant);
        }
        !result.is_empty()
    }

    /// Renames a stored value that is known only here to be no pointer, for the emitter to see.
    fn spare_barrier(&mut self, store: &mut Let) -> Option<Statement> {
        let value = store
            .operands
            .last_mut()
            .filter(|_| matches!(store.op, Op::Store(_)))?;
        let (var, found) = (value.as_var()?, self.facts.type_of(*value));
        let is_immediate = |kinds: Kinds| kinds.is_within(Kinds::IMMEDIATE);
        (is_immediate(found.kinds) && !is_immediate(self.variables[var].kinds)).then(|| {
            let narrowed = duplicate(self.variables, var);
            self.variables[narrowed].kinds = found.kinds;
            self.facts.define(narrowed, found);
            *value = narrowed.into();
            Statement::bind(narrowed, Op::Narrow(found.kinds), &[var.into()], None)
        })
    }

    fn cheaper_test(&self, test: Test, operands: &[Atom]) -> Test {
        match test {
            Test::Index if self.facts.type_of(operands[0]).kinds == Kinds::FIXNUM => Test::Below,
            _ => test,
        }
    }

    /// An operation that does the same on operands of these types. It may change the second.
    fn cheaper(&self, binding: &mut Let) -> Op {
        if let (Op::Narrow(kinds), &[Atom::Var(var)]) = (binding.op, &binding.operands[..]) {
            // A float's narrowing marks where it is best unboxed.
            let is_needless = kinds != Kinds::FLONUM && self.variables[var].kinds.is_within(kinds);
            return if is_needless { Op::Copy } else { binding.op };
        }
        if binding.op == Op::ToFlonum {
            return match self.facts.type_of(binding.operands[0]).kinds {
                Kinds::FLONUM => Op::Narrow(Kinds::FLONUM),
                Kinds::FIXNUM => Op::FixnumToFlonum,
                _ => binding.op,
            };
        }
        let &[left, right] = &binding.operands[..] else {
            return binding.op;
        };
        let (a, b) = (self.facts.type_of(left), self.facts.type_of(right));
        let operation = match (binding.op, a.kinds | b.kinds) {
            (Op::Generic(Generic::Compare(comparison)), Kinds::FIXNUM) => {
                return Op::Test(Test::Fixnum(comparison));
            }
            (Op::Generic(Generic::Compare(comparison)), Kinds::FLONUM) => {
                return Op::Test(Test::Flonum(comparison));
            }
            (Op::Generic(Generic::Arithmetic(operation)), Kinds::FLONUM)
                if operation.is_basic() =>
            {
                return Op::Flonum(operation);
            }
            (Op::Generic(Generic::Arithmetic(operation)), Kinds::FIXNUM)
                if a.range.apply(operation, b.range).1 =>
            {
                operation
            }
            (Op::Fixnum(operation), _) => operation,
            (op, _) => return op,
        };
        let power = right
            .as_fixnum()
            .filter(|&divisor| divisor > 0 && divisor.count_ones() == 1);
        let is_natural = a.range.low >= 0;
        let (op, operand) = match (operation, power) {
            (Arithmetic::Modulo, Some(power)) => {
                (Op::Fixnum(Arithmetic::And), Atom::fixnum(power - 1))
            }
            (Arithmetic::Remainder, Some(power)) if is_natural => {
                (Op::Fixnum(Arithmetic::And), Atom::fixnum(power - 1))
            }
            (Arithmetic::Quotient, Some(power)) if is_natural => (
                Op::Bits(Bits::ShiftRight),
                Atom::fixnum(power.trailing_zeros().into()),
            ),
            (Arithmetic::Modulo, _) if is_natural && b.range.low >= 0 => {
                (Op::Fixnum(Arithmetic::Remainder), right)
            }
            _ => (Op::Fixnum(operation), right),
        };
        binding.operands[1] = operand;
        op
    }
}
