//! Computes with the parts of inexact complex numbers in registers.
//!
//! Where there are signs of complex operands, a run of sums, differences and products gets a path
//! in front of it that takes each operand apart once. Only the results that leave the run are made.
//!
//! ```text
//! t = *(z, z)                unless z and c are inexact and complex: the code on the left
//! w = +(t, c)        =>      x = z.x² - z.y² + c.x;  y = 2 z.x z.y + c.y
//!                            w = make-compnum(x, y)
//! ```
//!
//! The formulas are those of the support library. Like it, the path gives up if a product is not
//! finite, since a step on the way may have overflowed. The pass needs the signs that `narrow` has
//! left. It precedes `version`, which makes the old code fast if the numbers are real after all.

use std::ops::Range;

use hoist_abi::Kinds;
use rustc_hash::FxHashMap;

use crate::cps::Arithmetic::{self, Add, Multiply, Subtract};
use crate::cps::{
    Atom, Block, Comparison, Exit, Field, Function, Generic, Let, Math, Op, Program, Shape,
    Statement, Test, Var,
};

/// A longer run is cut, since the parts of its numbers would not fit the registers.
const MAX_RUN: usize = 8;

/// The path for one run.
struct Path<'a> {
    program: &'a mut Program,
    function: &'a mut Function,
    /// The block that is being filled.
    block: Block,
    /// The run as it was.
    fallback: Block,
    /// The real and the imaginary part of each number that has been met.
    parts: FxHashMap<Atom, [Atom; 2]>,
}

/// Runs the pass.
pub fn run(program: &mut Program) {
    program.revise_all(|program, function| {
        let runs = runs(program, function);
        if runs.is_empty() {
            return false;
        }
        let mut uses = FxHashMap::<Atom, usize>::default();
        for data in function.blocks.values() {
            data.for_each_atom(|atom| *uses.entry(atom).or_default() += 1);
        }
        // From the last, so that cutting a block leaves the places of the earlier runs alone.
        for (block, run) in runs.into_iter().rev() {
            expand(program, function, block, run, &uses);
        }
        true
    });
}

fn operation(binding: &Let) -> Option<Arithmetic> {
    match binding.op {
        Op::Generic(Generic::Arithmetic(it @ (Add | Subtract | Multiply))) => Some(it),
        _ => None,
    }
}

/// The runs of statements that seem to be operations on two complex numbers.
fn runs(program: &Program, function: &Function) -> Vec<(Block, Range<usize>)> {
    let seems_complex = |&atom: &Atom| match atom {
        Atom::Var(var) => program.variables[var].is_often_complex,
        _ => program.kinds(atom) == Kinds::COMPNUM,
    };
    let suits = |it: &Let| operation(it).is_some() && it.operands.iter().all(seems_complex);
    let mut runs = Vec::<(Block, Range<usize>)>::new();
    for (block, data) in function.blocks.iter().filter(|(_, data)| !data.is_cold) {
        let statements = data.statements.iter().enumerate();
        for (index, _) in statements.filter(|(_, it)| it.as_let().is_some_and(suits)) {
            match runs.last_mut() {
                Some((its, run)) if (*its, run.end) == (block, index) && run.len() < MAX_RUN => {
                    run.end += 1
                }
                _ => runs.push((block, index..index + 1)),
            }
        }
    }
    runs
}

fn expand(
    program: &mut Program,
    function: &mut Function,
    block: Block,
    run: Range<usize>,
    uses: &FxHashMap<Atom, usize>,
) {
    let join = function.cut(block, run.end);
    let fallback = function.cut(block, run.start);
    let bindings: Vec<Let> = function.blocks[fallback].lets().cloned().collect();
    let leaves_run = |&var: &Var| {
        let operands = bindings.iter().flat_map(|binding| &binding.operands);
        let inside = operands.filter(|&&atom| atom == var.into()).count();
        uses.get(&var.into()).is_some_and(|&all| all > inside)
    };
    let results: Vec<_> = bindings
        .iter()
        .map(|it| it.result)
        .filter(leaves_run)
        .collect();

    // The join takes over the names of the results.
    let mut names = FxHashMap::<Atom, Atom>::default();
    for statement in &mut function.blocks[fallback].statements {
        statement
            .atoms_mut()
            .for_each(|atom| *atom = *names.get(atom).unwrap_or(atom));
        if let Statement::Let(binding) = statement {
            let fresh = program
                .variables
                .push(program.variables[binding.result].clone());
            names.insert(
                std::mem::replace(&mut binding.result, fresh).into(),
                fresh.into(),
            );
        }
    }
    let renamed = results.iter().map(|&var| names[&var.into()]);
    function.blocks[fallback].exit = Exit::Jump(join, renamed.collect());

    let mut path = Path {
        program,
        function,
        block,
        fallback,
        parts: FxHashMap::default(),
    };
    bindings.iter().for_each(|binding| path.compute(binding));
    let made = results.iter().map(|&var| {
        let parts = path.parts[&var.into()];
        path.bind(Op::Allocate(Shape::Compnum), &parts)
    });
    let exit = Exit::Jump(join, made.collect());
    path.function.blocks[path.block].exit = exit;
    function.blocks[join].parameters = results;
}

impl Path<'_> {
    fn bind(&mut self, op: Op, operands: &[Atom]) -> Atom {
        let result = self.program.temporary();
        self.program.variables[result].kinds = op.returns();
        let statements = &mut self.function.blocks[self.block].statements;
        statements.push(Statement::bind(result, op, operands, None));
        result.into()
    }

    /// Goes on only if the test holds.
    fn require(&mut self, test: Test, operands: &[Atom]) {
        let yes = self.function.add_block(Vec::new(), Exit::Unreachable);
        let no = self.function.add_forwarder(self.fallback, false);
        self.function.blocks[self.block].exit = Exit::branch(test, operands, yes, no);
        self.block = yes;
    }

    fn take_apart(&mut self, number: Atom) -> [Atom; 2] {
        if let Some(&parts) = self.parts.get(&number) {
            return parts;
        }
        self.require(Test::Is(Kinds::COMPNUM), &[number]);
        let parts =
            [0, 1].map(|index| self.bind(Op::Load(Field::Slot), &[number, Atom::fixnum(index)]));
        // If one part is inexact, so is the other.
        self.require(Test::Is(Kinds::FLONUM), &parts[..1]);
        let parts = parts.map(|part| self.bind(Op::Narrow(Kinds::FLONUM), &[part]));
        *self.parts.entry(number).or_insert(parts)
    }

    fn compute(&mut self, binding: &Let) {
        let [[a, b], [c, d]] = [0, 1].map(|index| self.take_apart(binding.operands[index]));
        let mut float = |operation, left, right| self.bind(Op::Flonum(operation), &[left, right]);
        let parts = match operation(binding).expect("a run holds nothing else") {
            Multiply => {
                let [ac, bd, ad, bc] =
                    [(a, c), (b, d), (a, d), (b, c)].map(|(x, y)| float(Multiply, x, y));
                let parts = [float(Subtract, ac, bd), float(Add, ad, bc)];
                let sum = float(Add, parts[0], parts[1]);
                let size = self.bind(Op::Math(Math::Abs), &[sum]);
                self.require(
                    Test::Flonum(Comparison::Less),
                    &[size, Atom::flonum(f64::INFINITY)],
                );
                parts
            }
            operation => [float(operation, a, c), float(operation, b, d)],
        };
        self.parts.insert(binding.result.into(), parts);
    }
}
