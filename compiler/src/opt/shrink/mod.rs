//! Makes the local simplifications that never enlarge a function: it folds constants, propagates
//! copies, resolves calls of known procedures, and straightens control flow.
//!
//! ```text
//! t = pair?(x)                        if pair?(x) then k2 else k1
//! if false?(t) then k1 else k2   =>   ...
//! k2(): u = +(1, 2)                   k2(): tail f(3)
//!       tail call(f, u)
//! ```
//!
//! Other passes leave copies, dead blocks and needless parameters for this one to remove. It needs
//! nothing, before or after closure conversion, and keeps every check that can fail. The idea is
//! from Appel and Jim, "Shrinking Lambda Expressions in Linear Time" (1997), in the form of
//! Kennedy, "Compiling with Continuations, Continued" (2007).

mod calls;
mod flow;
mod lists;

use cranelift_entity::SecondaryMap;
use hoist_abi::Kinds;
use rustc_hash::FxHashMap;

use crate::cps::census::{captured, returning};
use crate::cps::graph::is_header;
use crate::cps::space::{last_waits, leading_back};
use crate::cps::{
    Atom, Atoms, Block, BlockData, ENTRY, Exit, Field, Function, FunctionId, Let, Op, Program,
    Shape, Statement, Test, Var,
};
use crate::primitive::fold;

/// Folding and threading feed each other, but little is left after this many rounds.
const MAX_ROUNDS: usize = 6;

/// A `make-vector` of up to this length becomes a store for each element, which is no more code
/// than the call, and lets `cse` see the elements.
const MAX_FILLED: i64 = 8;

struct Shrinker<'a> {
    program: &'a mut Program,
    /// Functions are visited from the outside in, so this also reaches free variables.
    substitution: SecondaryMap<Var, Option<Atom>>,
    captured: SecondaryMap<Var, bool>,
    uses: SecondaryMap<Var, u32>,
    returning: SecondaryMap<FunctionId, bool>,
    leads_back: SecondaryMap<FunctionId, bool>,
    /// The parameter counts of the functions that are not dispatchers.
    arities: SecondaryMap<FunctionId, Option<usize>>,
    /// The current function's tests and multiple values, each with its block.
    definitions: FxHashMap<Var, (Let, Block)>,
    /// The block that is being folded, and the last wait on the way to it.
    block: Block,
    last_wait: Block,
    /// A variable whose value the last branch on the way to that block has shown.
    shown: Option<(Atom, Atom)>,
    is_changed: bool,
    has_replaced_captured: bool,
}

/// Runs the pass.
pub fn run(program: &mut Program) {
    let order = program.reachable();
    let mut arities = SecondaryMap::new();
    for &id in &order {
        let function = &program.functions[id];
        arities[id] = function
            .arms()
            .is_none()
            .then(|| function.parameters().len());
    }
    let mut shrinker = Shrinker {
        substitution: SecondaryMap::with_capacity(program.variables.len()),
        captured: captured(program, &order),
        uses: SecondaryMap::new(),
        returning: returning(program, &order),
        leads_back: leading_back(program, &order),
        arities,
        definitions: FxHashMap::default(),
        block: ENTRY,
        last_wait: ENTRY,
        shown: None,
        is_changed: false,
        has_replaced_captured: false,
        program,
    };
    // The functions in which a free variable may have been replaced.
    let mut is_affected = SecondaryMap::<FunctionId, bool>::new();
    for id in order {
        let functions = &shrinker.program.functions;
        let all_return = || {
            functions
                .summary(id)
                .awaited
                .iter()
                .all(|&callee| shrinker.returning[callee])
        };
        if functions.notes(id).is_shrunk && !is_affected[id] && all_return() {
            continue;
        }
        let (mut function, notes) = shrinker.program.functions.take(id);
        let before = extent(&function);
        shrinker.has_replaced_captured = is_affected[id];
        shrinker.function(&mut function);
        if shrinker.has_replaced_captured {
            function
                .children()
                .for_each(|child| is_affected[child] = true);
        }
        let mut notes = notes.after_shrinking();
        notes.is_shrunk = !is_affected[id] && extent(&function) == before;
        shrinker.program.functions.restore(id, function, notes);
    }
}

/// The numbers of blocks, parameters and statements. Where none changes, no change leads to another.
fn extent(function: &Function) -> [usize; 3] {
    let count = |[blocks, parameters, statements]: [usize; 3], data: &BlockData| {
        [
            blocks + 1,
            parameters + data.parameters.len(),
            statements + data.statements.len(),
        ]
    };
    function.blocks.values().fold([0; 3], count)
}

impl Shrinker<'_> {
    fn function(&mut self, function: &mut Function) {
        for _ in 0..MAX_ROUNDS {
            self.definitions = FxHashMap::default();
            self.remove_constant_parameters(function);
            self.fold(function);
            function.normalise();
            self.is_changed |= flow::thread(function, &self.captured, &mut self.uses);
            if !std::mem::take(&mut self.is_changed) {
                break;
            }
        }
    }

    fn resolve(&self, mut atom: Atom) -> Atom {
        while let Some(next) = atom.as_var().and_then(|var| self.substitution[var]) {
            atom = next;
        }
        atom
    }

    /// What stands for the atom in the block that is being folded.
    fn resolve_here(&self, atom: Atom) -> Atom {
        let atom = self.resolve(atom);
        self.shown
            .filter(|shown| shown.0 == atom)
            .map_or(atom, |shown| shown.1)
    }

    /// What a branch on a variable shows of it on each side. So the `t` of `(let ((t (pair? x)))
    /// (if t t y))` becomes a constant, and need never be made.
    fn shown_by(&self, exit: &Exit) -> impl Iterator<Item = (Block, (Atom, Atom))> + use<> {
        let sides = match exit {
            Exit::Branch(branch) if branch.test == Test::FALSE => {
                let subject = self.resolve_here(branch.operands[0]);
                let is_boolean = self.program.kinds(subject).is_within(Kinds::BOOLEAN);
                let side = |outcome| (branch.side(outcome), (subject, Atom::boolean(!outcome)));
                [Some(side(true)), is_boolean.then(|| side(false))]
                    .map(|side| side.filter(|_| subject.as_var().is_some()))
            }
            _ => [None; 2],
        };
        sides.into_iter().flatten()
    }

    fn substitute(&mut self, var: Var, atom: Atom) {
        self.substitution[var] = Some(atom);
        self.has_replaced_captured |= self.captured[var];
        if let Atom::Var(other) = atom {
            self.captured[other] |= self.captured[var];
            let variables = &mut self.program.variables;
            if variables[other].name.is_none() {
                variables[other].name = variables[var].name.take();
            }
        }
    }

    /// The values that an atom stands for, if it is seen to be made by `values`.
    fn values(&self, atom: Atom) -> Option<&Atoms> {
        let (binding, _) = self.definitions.get(&atom.as_var()?)?;
        (binding.op == Op::Allocate(Shape::Values)).then_some(&binding.operands)
    }

    fn outcome(&self, test: Test, operands: &[Atom]) -> Option<bool> {
        if let Test::Count(count) = test
            && let Some(values) = self.values(operands[0])
        {
            return Some(values.len() == count as usize);
        }
        fold::test(&self.program.constants, test, operands, |atom| {
            self.program.kinds(atom)
        })
    }

    /// Folds each block that is still reached, and appends it to its predecessor if it can.
    fn fold(&mut self, function: &mut Function) {
        let predecessors = function.predecessors();
        let waits = last_waits(function, &predecessors, |_| true);
        // How many of the edges seen so far lead to each block, and from where the last does.
        let mut arrivals = function.table::<(usize, Block)>();
        let mut shown = function.table();
        for block in function.blocks.keys() {
            let (count, source) = arrivals[block];
            let is_header = is_header(&predecessors, block);
            if count == 0 && !is_header && block != ENTRY {
                continue;
            }
            let data = std::mem::take(&mut function.blocks[block]);
            let mut host = block;
            if let (1, false, Exit::Jump(_, operands)) =
                (count, is_header, &function.blocks[source].exit)
            {
                for (&parameter, &operand) in data.parameters.iter().zip(operands) {
                    self.substitute(parameter, operand);
                }
                host = source;
            } else {
                function.blocks[block].parameters = data.parameters;
                function.blocks[block].is_cold = data.is_cold;
            }
            (self.block, self.last_wait, self.shown) = (block, waits[block], shown[block]);
            let target = &mut function.blocks[host];
            if self.statements(data.statements, &mut target.statements) {
                for (side, value) in self.shown_by(&data.exit) {
                    shown[side] = Some(value);
                }
                self.exit(data.exit, target);
            } else {
                target.exit = Exit::Unreachable;
            }
            for successor in target.exit.successors() {
                arrivals[successor] = (arrivals[successor].0 + 1, host);
            }
        }
    }

    /// Gives whether control gets past them.
    fn statements(&mut self, statements: Vec<Statement>, into: &mut Vec<Statement>) -> bool {
        into.reserve(statements.len());
        for mut statement in statements {
            statement
                .atoms_mut()
                .for_each(|atom| *atom = self.resolve_here(*atom));
            match &mut statement {
                Statement::Let(binding) => {
                    if let Some(value) = self.binding(binding) {
                        self.substitute(binding.result, value);
                        continue;
                    }
                }
                Statement::Check(check) => match self.outcome(check.test, &check.operands) {
                    Some(true) => continue,
                    Some(false) => {
                        into.push(statement);
                        return false;
                    }
                    None => {}
                },
                Statement::Functions(_) => {}
            }
            into.push(statement);
        }
        true
    }

    fn exit(&mut self, mut exit: Exit, into: &mut BlockData) {
        exit.atoms_mut()
            .iter_mut()
            .for_each(|atom| *atom = self.resolve_here(*atom));
        into.exit = exit;
        match &mut into.exit {
            Exit::Branch(_) => self.branch(&mut into.exit),
            Exit::Call(call) => self.call(call, &mut into.statements),
            _ => {}
        }
    }

    /// The atom that can replace the binding's result.
    fn binding(&mut self, binding: &mut Let) -> Option<Atom> {
        let value = match binding.op {
            Op::Test(test) => {
                let test = canonical(test, &mut binding.operands);
                binding.op = Op::Test(test);
                self.outcome(test, &binding.operands).map(Atom::boolean)
            }
            Op::Load(Field::Value(index)) => {
                let values = self.values(binding.operands[0]);
                values.and_then(|values| values.get(index as usize).copied())
            }
            Op::Entry(entry)
                if entry.name == "%make-vector"
                    && let Some(length @ 0..=MAX_FILLED) = binding.operands[0].as_fixnum() =>
            {
                binding.op = Op::Allocate(Shape::Vector);
                binding.operands = Atoms::from_elem(binding.operands[1], length as usize);
                None
            }
            op => fold::op(&self.program.constants, op, &binding.operands)
                .or_else(|| fold::bignum(&mut self.program.constants, op, &binding.operands)),
        };
        if matches!(binding.op, Op::Test(_) | Op::Allocate(Shape::Values)) {
            self.definitions
                .insert(binding.result, (binding.clone(), self.block));
        }
        let kinds = &mut self.program.variables[binding.result].kinds;
        *kinds = *kinds & binding.op.returns();
        value
    }

    fn branch(&mut self, exit: &mut Exit) {
        let Exit::Branch(branch) = exit else { return };
        while branch.test == Test::FALSE
            && let Atom::Var(var) = branch.operands[0]
            && let Some((binding, block)) = self.definitions.get(&var)
            && let Op::Test(test) = binding.op
            && test.is_stable()
            // Making the test again after a wait would keep its operands alive meanwhile.
            && (self.last_wait <= *block || matches!(test, Test::Fixnum(_) | Test::Flonum(_)))
        {
            (branch.test, branch.operands, branch.site) =
                (test, binding.operands.clone(), binding.site);
            std::mem::swap(&mut branch.yes, &mut branch.no);
        }
        branch.test = canonical(branch.test, &mut branch.operands);
        if let Some(outcome) = self.outcome(branch.test, &branch.operands) {
            *exit = Exit::jump(branch.side(outcome));
            self.is_changed = true;
        }
    }
}

/// Puts the constant of an `eq?` last, or makes it a test of type.
fn canonical(test: Test, operands: &mut Atoms) -> Test {
    if test != Test::Eq {
        return test;
    }
    if operands[0].as_var().is_none() {
        operands.swap(0, 1);
    }
    let kinds = match operands[1] {
        Atom::FALSE => Kinds::FALSE,
        Atom::NULL => Kinds::NULL,
        _ => return test,
    };
    operands.pop();
    Test::Is(kinds)
}
