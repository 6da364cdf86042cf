//! Makes versions of arithmetic code for the types that it is guessed to meet.
//!
//! A function is laid out along up to three *tracks*. On the first, each generic operation becomes
//! tests of its operands and a machine operation. A failed test leaves for the same point of
//! another track instead of rejoining, so that on each track inference can prove most later tests
//! needless. The second track turns the doubtful guesses round, and the last is generic and cold.
//! Control returns to the first at the head of each loop, and wherever no number is live.

use hoist_abi::Kinds;
use rustc_hash::FxHashMap;

use super::clones::{Clones, clone_functions};
use super::guess::{Guess, Guesses, guess};
use super::regions::Regions;
use super::{cut, isolate_generics};
use crate::cps::census::Census;
use crate::cps::{
    Arithmetic, Atom, Atoms, Block, BlockData, Callee, Comparison, ENTRY, Exit, Function, Generic,
    Let, Op, Program, Site, Statement, Test, Var, ssa,
};

/// A larger function gets no second track.
const MAX_ALTERNATE_SIZE: usize = 400;
/// Fixnums up to this magnitude convert to floats exactly.
const EXACT_LIMIT: i64 = 1 << 53;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Track {
    First,
    Second,
    Generic,
}

struct Versioner<'a> {
    program: &'a mut Program,
    guesses: &'a Guesses,
    clones: &'a Clones,
    original: &'a Function,
    regions: Regions,
    /// The guess that the second track turns round, if there is such a track.
    doubtful: Option<Guess>,
    /// What each arithmetic result is on each track, as far as its operands decide that.
    results: FxHashMap<(Var, Track), Option<Kinds>>,
    function: Function,
    versions: FxHashMap<(Block, Track), Block>,
    pending: Vec<(Block, Track)>,
    /// The block under construction.
    block: Block,
}

pub fn run(program: &mut Program) {
    let census = Census::of(program);
    let mut guesses = guess(program, &census.order);
    let clones = clone_functions(program, &census, &mut guesses);
    let added = clones.values().flatten().map(|clone| clone.function);
    for id in census.order.iter().copied().chain(added) {
        program.edit(id, |program, function| {
            if isolate(function, &clones) {
                *function = version(program, &guesses, &clones, function);
            }
        });
    }
}

/// Starts a block at each point where a test can fail. Gives whether there is any.
fn isolate(function: &mut Function, clones: &Clones) -> bool {
    let mut is_needed = !isolate_generics(function).is_empty();
    for block in function.blocks.keys() {
        let data = &function.blocks[block];
        if data
            .exit
            .known_call()
            .is_some_and(|(callee, _)| clones[callee].is_some())
        {
            cut(function, block, data.statements.len());
            is_needed = true;
        }
    }
    function.normalise();
    is_needed
}

fn version(
    program: &mut Program,
    guesses: &Guesses,
    clones: &Clones,
    original: &Function,
) -> Function {
    let mut versioner = Versioner {
        regions: Regions::of(program, original, clones),
        doubtful: doubtful(program, guesses, original),
        results: FxHashMap::default(),
        function: Function {
            name: original.name.clone(),
            blocks: Default::default(),
            ..*original
        },
        versions: FxHashMap::default(),
        pending: Vec::new(),
        block: ENTRY,
        program,
        guesses,
        clones,
        original,
    };
    versioner.predict_results();
    versioner.version(ENTRY, Track::First);
    while let Some((block, track)) = versioner.pending.pop() {
        versioner.block = versioner.versions[&(block, track)];
        versioner.fill(block, track);
    }
    let mut function = versioner.function;
    ssa::rebuild(&mut function, &mut program.variables);
    function
}

fn doubtful(program: &Program, guesses: &Guesses, function: &Function) -> Option<Guess> {
    let guess = |atom: Atom| match atom {
        Atom::Var(var) if (Kinds::FIXNUM | Kinds::FLONUM).is_within(program.kinds(atom)) => {
            Some(guesses.of[var])
        }
        _ => None,
    };
    // It takes an operation whose operands are both in doubt.
    let is_met = |wanted: &Guess| {
        let mut operations = function
            .lets()
            .filter(|binding| matches!(binding.op, Op::Generic(_)));
        operations.any(|binding| {
            binding
                .operands
                .iter()
                .all(|&atom| guess(atom) == Some(*wanted))
        })
    };
    let candidates = [
        Some(Guess::ProbablyFlonum),
        guesses.has_hidden_floats.then_some(Guess::Unknown),
    ];
    candidates
        .into_iter()
        .flatten()
        .find(is_met)
        .filter(|_| function.size() <= MAX_ALTERNATE_SIZE)
}

impl Versioner<'_> {
    /// The guess about a variable that may be a fixnum or a float.
    fn guess(&self, atom: Atom) -> Option<Guess> {
        let is_open = (Kinds::FIXNUM | Kinds::FLONUM).is_within(self.program.kinds(atom));
        atom.as_var()
            .filter(|_| is_open)
            .map(|var| self.guesses.of[var])
    }

    /// What a track expects an operand to be: a fixnum, a float, or neither.
    fn expected(&self, atom: Atom, track: Track) -> Option<Kinds> {
        if let Some(&result) = atom
            .as_var()
            .and_then(|var| self.results.get(&(var, track)))
        {
            return result;
        }
        let Some(guess) = self.guess(atom) else {
            return Some(self.program.kinds(atom) & (Kinds::FIXNUM | Kinds::FLONUM))
                .filter(|kinds| !kinds.is_empty());
        };
        let is_float = matches!(guess, Guess::Flonum | Guess::ProbablyFlonum);
        let is_turned = track == Track::Second && Some(guess) == self.doubtful;
        Some(if is_float != is_turned {
            Kinds::FLONUM
        } else {
            Kinds::FIXNUM
        })
    }

    /// The type in which a track does a generic operation, unless it leaves it generic.
    fn mode(&self, binding: &Let, track: Track) -> Option<Kinds> {
        let Op::Generic(generic) = binding.op else {
            return None;
        };
        let either = self.expected(binding.operands[0], track)?
            | self.expected(binding.operands[1], track)?;
        match generic {
            _ if track == Track::Generic => None,
            _ if either.overlaps(Kinds::FLONUM) => generic.suits_floats().then_some(Kinds::FLONUM),
            Generic::Arithmetic(Arithmetic::Divide) => None,
            _ => Some(Kinds::FIXNUM),
        }
    }

    fn predict_results(&mut self) {
        for binding in self
            .original
            .lets()
            .filter(|binding| matches!(binding.op, Op::Generic(Generic::Arithmetic(_))))
        {
            for track in [Track::First, Track::Second] {
                let mode = self.mode(binding, track);
                // An exact quotient is often an integer, and a remainder of a bignum is small.
                let is_undecided = mode.is_none()
                    && self
                        .program
                        .kinds(binding.result.into())
                        .overlaps(Kinds::FIXNUM);
                if !is_undecided {
                    self.results.insert((binding.result, track), mode);
                }
            }
        }
    }

    fn version(&mut self, block: Block, track: Track) -> Block {
        *self.versions.entry((block, track)).or_insert_with(|| {
            self.pending.push((block, track));
            self.function.blocks.push(BlockData {
                parameters: self.original.blocks[block].parameters.clone(),
                is_cold: track == Track::Generic,
                ..BlockData::default()
            })
        })
    }

    fn new_block(&mut self, parameters: Vec<Var>, is_cold: bool) -> Block {
        self.function.blocks.push(BlockData {
            parameters,
            is_cold,
            ..BlockData::default()
        })
    }

    fn is_cold(&self) -> bool {
        self.function.blocks[self.block].is_cold
    }

    fn end(&mut self, exit: Exit) {
        self.function.blocks[self.block].exit = exit;
    }

    fn bind(&mut self, result: Var, op: Op, operands: &[Atom], site: Site) -> Atom {
        self.function.blocks[self.block]
            .statements
            .push(Statement::bind(result, op, operands, site));
        result.into()
    }

    /// Goes on in a new block if the test has the outcome, and otherwise jumps to `failure`.
    fn guard(&mut self, test: Test, operands: &[Atom], outcome: bool, failure: Block) {
        if matches!(test, Test::Is(kinds) if self.program.kinds(operands[0]).is_within(kinds)) {
            return;
        }
        let passed = self.new_block(Vec::new(), self.is_cold());
        let failed = self.new_block(
            Vec::new(),
            self.is_cold() || self.function.blocks[failure].is_cold,
        );
        self.function.blocks[failed].exit = Exit::jump(failure);
        let (yes, no) = if outcome {
            (passed, failed)
        } else {
            (failed, passed)
        };
        self.end(Exit::branch(test, operands, yes, no));
        self.block = passed;
    }

    /// The track to take when the operand is not what `track` expects.
    fn fallback(&self, atom: Atom, track: Track) -> Track {
        let is_doubtful = self.doubtful.is_some() && self.guess(atom) == self.doubtful;
        if track == Track::First && is_doubtful {
            Track::Second
        } else {
            Track::Generic
        }
    }

    fn fill(&mut self, block: Block, track: Track) {
        let data = &self.original.blocks[block];
        let is_guessing = track != Track::Generic && !self.regions.runs_once[block];
        for statement in &data.statements {
            match statement
                .as_let()
                .and_then(|binding| Some((binding, self.mode(binding, track)?)))
            {
                Some((binding, mode)) if is_guessing => self.operation(binding, mode, block, track),
                _ => self.function.blocks[self.block]
                    .statements
                    .push(statement.clone()),
            }
        }
        let mut exit = data.exit.clone();
        if let Exit::Jump(target, operands) = exit {
            return self.jump(block, track, target, operands);
        }
        if let Exit::Call(call) = &mut exit
            && let Callee::Known(callee) = call.callee
            && let (Some(clone), true) = (&self.clones[callee], track != Track::Generic)
        {
            let failure = self.version(block, Track::Generic);
            for &(index, kinds) in &clone.guards {
                self.guard(
                    Test::Is(kinds),
                    &call.operands[index..=index],
                    true,
                    failure,
                );
            }
            call.callee = Callee::Known(clone.function);
        }
        // Each successor gets a block in front of it, since other tracks may join it.
        let source = self.block;
        exit.retarget(|target| {
            let parameters = &self.original.blocks[target].parameters;
            let landing = self.new_block(parameters.clone(), track == Track::Generic);
            self.block = landing;
            self.jump(
                block,
                track,
                target,
                parameters.iter().copied().map(Atom::Var).collect(),
            );
            landing
        });
        self.function.blocks[source].exit = exit;
    }

    fn jump(&mut self, source: Block, track: Track, target: Block, operands: Atoms) {
        let track = if self.regions.is_numeric[target] {
            track
        } else {
            Track::First
        };
        if self.regions.loop_numbers[target].is_empty() {
            let version = self.version(target, track);
            return self.end(Exit::Jump(version, operands));
        }
        let is_repeat = track == Track::First && target <= source;
        let mut attempts = vec![(
            self.block,
            if track == Track::Second {
                track
            } else {
                Track::First
            },
        )];
        while let Some((block, track)) = attempts.pop() {
            self.block = block;
            self.test_loop_numbers(target, track, &operands, is_repeat, &mut attempts);
            let version = self.version(target, track);
            self.end(Exit::Jump(version, operands.clone()));
        }
    }

    /// Tests the numbers that a loop will use, and renames them so that the loop knows their type.
    /// Each failure starts an attempt at another track.
    fn test_loop_numbers(
        &mut self,
        header: Block,
        track: Track,
        operands: &[Atom],
        is_repeat: bool,
        attempts: &mut Vec<(Block, Track)>,
    ) {
        let parameters = &self.original.blocks[header].parameters;
        let mut failures = FxHashMap::default();
        let mut invariants = Vec::new();
        for var in self.regions.loop_numbers[header].clone() {
            let index = parameters.iter().position(|&parameter| parameter == var);
            let is_sure =
                self.guess(var.into()) != Some(Guess::ProbablyFlonum) || self.doubtful.is_some();
            let is_wanted = index.is_some() || is_sure && !(is_repeat && track == Track::First);
            let Some(kinds) = self
                .expected(var.into(), track)
                .filter(|_| is_wanted && track != Track::Generic)
            else {
                continue;
            };
            let fallback = self.fallback(var.into(), track);
            let failure = *failures.entry(fallback).or_insert_with(|| {
                let block =
                    self.new_block(Vec::new(), fallback == Track::Generic || self.is_cold());
                attempts.push((block, fallback));
                block
            });
            let value = index.map_or(var.into(), |index| operands[index]);
            self.guard(Test::Is(kinds), &[value], true, failure);
            if index.is_none() {
                invariants.push((var, kinds));
            }
        }
        for (var, kinds) in invariants {
            self.bind(var, Op::Narrow(kinds), &[var.into()], None);
        }
    }

    fn operation(&mut self, binding: &Let, mode: Kinds, block: Block, track: Track) {
        let Op::Generic(generic) = binding.op else {
            return;
        };
        let failure = self.version(block, Track::Generic);
        let mut operands = binding.operands.clone();
        for index in 0..2 {
            let (operand, other) = (binding.operands[index], binding.operands[1 - index]);
            let is_weak = |atom: Atom| {
                matches!(
                    self.guess(atom),
                    Some(Guess::ProbablyFlonum | Guess::Unknown)
                ) && atom
                    .as_var()
                    .is_some_and(|var| !self.results.contains_key(&(var, track)))
            };
            let takes_either = mode == Kinds::FLONUM
                && is_weak(operand)
                && !is_weak(other)
                && self.expected(other, track) == Some(Kinds::FLONUM);
            if takes_either {
                operands[index] = self.float_or_converted(operand, generic, index, failure);
                continue;
            }
            let expected = self
                .expected(operand, track)
                .expect("the mode follows from the operands");
            let fallback = self.version(block, self.fallback(operand, track));
            self.guard(Test::Is(expected), &[operand], true, fallback);
            // One test of each coordinate does for the tests of all the steps to an index.
            if mode == Kinds::FIXNUM
                && operand
                    .as_var()
                    .is_some_and(|var| self.regions.coordinates.contains(&var))
            {
                self.guard(Test::Small, &[operand], true, failure);
            }
            if expected != mode {
                operands[index] = self.converted(operand, generic, index, failure);
            }
        }
        let op = match (generic, mode) {
            (Generic::Compare(comparison), Kinds::FIXNUM) => Op::Test(Test::Fixnum(comparison)),
            (Generic::Compare(comparison), _) => Op::Test(Test::Flonum(comparison)),
            (Generic::Arithmetic(operation), Kinds::FIXNUM) => {
                self.guard(Test::Fits(operation), &operands, true, failure);
                Op::Fixnum(operation)
            }
            (Generic::Arithmetic(operation), _) => Op::Flonum(operation),
        };
        self.bind(binding.result, op, &operands, binding.site);
    }

    /// A fixnum as operand `index` of an operation on floats, where that gives the same result.
    fn converted(&mut self, fixnum: Atom, generic: Generic, index: usize, failure: Block) -> Atom {
        let mut require = |comparison, bound, outcome| {
            self.guard(
                Test::Fixnum(comparison),
                &[fixnum, Atom::fixnum(bound)],
                outcome,
                failure,
            );
        };
        match generic {
            Generic::Compare(_) => {
                require(Comparison::LessOrEqual, EXACT_LIMIT, true);
                require(Comparison::GreaterOrEqual, -EXACT_LIMIT, true);
            }
            Generic::Arithmetic(Arithmetic::Divide) if index == 1 => {
                require(Comparison::Equal, 0, false)
            }
            Generic::Arithmetic(_) => {}
        }
        let result = self.program.temporary();
        self.bind(result, Op::FixnumToFlonum, &[fixnum], None)
    }

    fn float_or_converted(
        &mut self,
        operand: Atom,
        generic: Generic,
        index: usize,
        failure: Block,
    ) -> Atom {
        let result = self.program.temporary();
        let (other, join) = (
            self.new_block(Vec::new(), true),
            self.new_block(vec![result], false),
        );
        self.guard(Test::Is(Kinds::FLONUM), &[operand], true, other);
        self.end(Exit::Jump(join, [operand][..].into()));
        self.block = other;
        self.guard(Test::Is(Kinds::FIXNUM), &[operand], true, failure);
        let converted = self.converted(operand, generic, index, failure);
        self.end(Exit::Jump(join, [converted][..].into()));
        self.block = join;
        result.into()
    }
}
