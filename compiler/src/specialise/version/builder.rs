//! The function under construction, and the steps by which the other modules add to it.

use std::collections::BTreeMap;

use cranelift_entity::SecondaryMap;
use rustc_hash::FxHashMap;

use super::clones::Clones;
use super::context::{Class, Context};
use super::guess::{Guess, Guesses};
use super::survey::Survey;
use crate::cps::{
    Atom, Atoms, Block, BlockData, Comparison, ENTRY, Exit, Function, Let, Op, Program, Site,
    Statement, Test, Var, atoms,
};

/// A block of the new function that has no exit yet.
#[derive(Clone, Default)]
pub struct Path {
    /// The block.
    pub block: Block,
    /// What is known at its end.
    pub context: Context,
    /// Which version of an innermost loop it lies in. The versions of a loop share no block, so
    /// that each is a loop of its own to the later passes.
    pub lap: Option<usize>,
    /// Whether it lies on the generic track.
    pub is_generic: bool,
}

/// A path that waits to go on to a block of the original, with these values for its parameters.
pub type Arrival = (Path, Atoms);

/// One copy of a block of the original.
pub struct Version {
    /// What the copy takes for granted.
    pub context: Context,
    /// Its start, unless it merely continues the one path that led to it.
    pub block: Option<Block>,
}

/// The state of the pass in one function.
pub struct Versioner<'a> {
    pub(super) program: &'a mut Program,
    pub(super) guesses: &'a Guesses,
    pub(super) clones: &'a Clones,
    pub(super) original: &'a Function,
    /// The blocks of the original that an earlier pass found to be cold.
    pub(super) was_cold: SecondaryMap<Block, bool>,
    pub(super) survey: Survey<'a>,
    pub(super) function: Function,
    /// The path that is being extended.
    pub(super) path: Path,
    /// Where the current operation goes if a guard fails.
    pub(super) failure: Block,
    /// The versions of each block in each lap.
    pub(super) versions: FxHashMap<(Block, Option<usize>), Vec<Version>>,
    /// The blocks that paths wait for, by their turn.
    pub(super) waiting: BTreeMap<usize, (Block, Vec<Arrival>)>,
    /// The blocks whose generic copy is still empty.
    pub(super) unfilled: Vec<Block>,
    /// The generic copy of each block.
    pub(super) generic: SecondaryMap<Block, Option<Block>>,
    /// The only version of each block that has just one.
    singles: SecondaryMap<Block, Option<Block>>,
}

impl<'a> Versioner<'a> {
    /// Starts a new function, whose entry waits to be filled.
    pub fn new(
        program: &'a mut Program,
        guesses: &'a Guesses,
        clones: &'a Clones,
        original: &'a Function,
        was_cold: SecondaryMap<Block, bool>,
    ) -> Self {
        let mut versioner = Self {
            survey: Survey::of(program, guesses, clones, original),
            function: original.without_blocks(),
            path: Path::default(),
            failure: ENTRY,
            versions: FxHashMap::default(),
            waiting: BTreeMap::new(),
            unfilled: Vec::new(),
            generic: SecondaryMap::new(),
            singles: SecondaryMap::new(),
            program,
            guesses,
            clones,
            original,
            was_cold,
        };
        versioner.single(ENTRY);
        versioner
    }

    pub(super) fn parameters(&self, block: Block) -> &'a [Var] {
        &self.original.blocks[block].parameters
    }

    pub(super) fn new_block(&mut self, parameters: &[Var], is_cold: bool) -> Block {
        self.function.blocks.push(BlockData {
            parameters: parameters.to_vec(),
            is_cold,
            ..BlockData::default()
        })
    }

    pub(super) fn wait(&mut self, turn: usize, target: Block, arrival: Arrival) {
        let (_, arrivals) = self.waiting.entry(turn).or_insert((target, Vec::new()));
        arrivals.push(arrival);
    }

    /// The one version of a block that has no other.
    pub(super) fn single(&mut self, target: Block) -> Block {
        self.singles[target].unwrap_or_else(|| {
            let block = self.new_block(self.parameters(target), false);
            let path = Path {
                block,
                ..Path::default()
            };
            let turn = self.survey.positions[target].turns.start;
            self.wait(turn, target, (path, atoms(self.parameters(target))));
            *self.singles[target].insert(block)
        })
    }

    /// The generic copy of a block.
    pub(super) fn generic(&mut self, target: Block) -> Block {
        self.generic[target].unwrap_or_else(|| {
            self.unfilled.push(target);
            let block = self.new_block(self.parameters(target), true);
            *self.generic[target].insert(block)
        })
    }

    pub(super) fn push(&mut self, statement: Statement) {
        self.function.blocks[self.path.block]
            .statements
            .push(statement);
    }

    pub(super) fn end(&mut self, exit: Exit) {
        self.function.blocks[self.path.block].exit = exit;
    }

    /// Binds a new variable.
    pub(super) fn compute(&mut self, op: Op, operands: &[Atom], site: Site) -> Atom {
        let result = self.program.temporary();
        self.push(Statement::bind(result, op, operands, site));
        result.into()
    }

    /// The class that is known on this path.
    pub(super) fn class(&self, atom: Atom) -> Option<Class> {
        let learnt = atom.as_var().and_then(|var| self.path.context.get(var));
        learnt.or_else(|| Class::of(self.program, atom))
    }

    /// The class that is known on this path, or else the guess.
    pub(super) fn guess(&self, atom: Atom) -> Option<Guess> {
        let known = self.class(atom).map(Guess::Only);
        let is_incidental = |var| self.survey.incidental.contains(&var);
        known.or_else(|| match self.guesses.get(self.program, atom)? {
            Guess::Either if atom.as_var().is_some_and(is_incidental) => {
                Some(Guess::Only(Class::Fixnum))
            }
            guess => Some(guess),
        })
    }

    /// Notes the class of a value that has just passed its test. A float or a word is renamed,
    /// which marks where it is unboxed, and lets the joins below take it raw.
    pub(super) fn learn(&mut self, atom: Atom, class: Class) {
        let Atom::Var(var) = atom else { return };
        self.path.context.0.insert(var, class);
        if class != Class::Fixnum {
            self.rename(var, class);
        }
    }

    pub(super) fn rename(&mut self, var: Var, class: Class) {
        let op = match class {
            Class::Word => Op::UnboxWord,
            _ => Op::Narrow(class.kinds()),
        };
        if self.survey.numbers.contains(&var) {
            self.push(Statement::bind(var, op, &[var.into()], None));
        }
    }

    /// Goes on in a new block if the test has the outcome, and gives the block for the other case.
    pub(super) fn fork(&mut self, test: Test, operands: &[Atom], outcome: bool) -> Block {
        let is_cold = self.function.blocks[self.path.block].is_cold;
        let (taken, other) = (self.new_block(&[], is_cold), self.new_block(&[], is_cold));
        let (yes, no) = if outcome {
            (taken, other)
        } else {
            (other, taken)
        };
        self.end(Exit::branch(test, operands, yes, no));
        self.path.block = taken;
        other
    }

    /// Goes on only if the test has the outcome.
    pub(super) fn guard(&mut self, test: Test, operands: &[Atom], outcome: bool) {
        let failed = self.fork(test, operands, outcome);
        let data = &mut self.function.blocks[failed];
        (data.exit, data.is_cold) = (Exit::jump(self.failure), true);
    }

    /// Goes on only if the value is of the class.
    pub(super) fn require(&mut self, atom: Atom, class: Class) {
        if self.class(atom) != Some(class) {
            self.guard(class.test(), &[atom], true);
            self.learn(atom, class);
        }
    }

    /// Sends the guards that follow to the generic copy of `target`, whose parameters are bound.
    pub(super) fn fail_to(&mut self, target: Block) {
        let block = self.new_block(&[], true);
        let failing = Path {
            block,
            ..self.path.clone()
        };
        let path = std::mem::replace(&mut self.path, failing);
        self.give_up(target, atoms(self.parameters(target)));
        (self.path, self.failure) = (path, block);
    }

    /// Ends the path on the generic track.
    pub(super) fn give_up(&mut self, target: Block, operands: Atoms) {
        self.forget(&Context::default(), target);
        let generic = self.generic(target);
        self.end(Exit::Jump(generic, operands));
    }

    /// Leaves only `kept` known. Each truncated or rounded value that `target` would then take for
    /// the true one is computed again, exactly.
    pub(super) fn forget(&mut self, kept: &Context, target: Block) {
        let known = std::mem::replace(&mut self.path.context, kept.clone());
        let mut whole = FxHashMap::default();
        for var in known.0.into_keys() {
            if self.survey.approximated(var).is_some()
                && kept.get(var).is_none()
                && self.survey.is_live(var, target)
            {
                let value = self.recompute(var.into(), &mut whole);
                self.push(Statement::bind(var, Op::Copy, &[value], None));
            }
        }
    }

    /// The operations have succeeded once on the same operands, so they raise no error.
    fn recompute(&mut self, atom: Atom, whole: &mut FxHashMap<Atom, Atom>) -> Atom {
        let Some(binding) = atom.as_var().and_then(|var| self.survey.approximated(var)) else {
            return atom;
        };
        if let Some(&value) = whole.get(&atom) {
            return value;
        }
        let operands = [0, 1].map(|index| self.recompute(binding.operands[index], whole));
        let value = self.compute(binding.op, &operands, binding.site);
        whole.insert(atom, value);
        value
    }

    /// Binds the result of a generic operation to that of a machine operation.
    pub(super) fn define(&mut self, binding: &Let, op: Op, operands: &[Atom], class: Class) {
        self.push(Statement::bind(binding.result, op, operands, binding.site));
        if !matches!(op, Op::Test(_)) {
            self.path.context.0.insert(binding.result, class);
        }
    }

    /// Goes on only if the fixnum stands in this relation to a constant.
    pub(super) fn bound(&mut self, fixnum: Atom, comparison: Comparison, limit: i64) {
        if !fixnum
            .as_fixnum()
            .is_some_and(|number| comparison.holds(number, limit))
        {
            self.guard(
                Test::Fixnum(comparison),
                &[fixnum, Atom::fixnum(limit)],
                true,
            );
        }
    }
}
