//! What the pass learns of a function before it starts: which numbers to follow, where they are
//! live, and which of them each loop depends on.

use cranelift_entity::SecondaryMap;
use hoist_abi::Kinds;
use rustc_hash::{FxHashMap, FxHashSet};

use super::clones::Clones;
use super::context::Class;
use super::coordinates::coordinates;
use super::demand::{Demands, demands};
use super::guess::{Guess, Guesses, not_always_numbers};
use super::nest::{Position, positions};
use super::quotients::{Quotients, quotients};
use crate::cps::graph::{Dominators, Loops, Predecessors};
use crate::cps::liveness::{Liveness, crowded_out, liveness};
use crate::cps::ssa::MAX_LIVE;
use crate::cps::{
    Atom, Block, Exit, Function, Generic, Let, Op, Origin, Program, Representation, Statement,
    Test, Var,
};

/// How many ways round a loop are searched for a sign that a variable is a number.
const MAX_LATCHES: usize = 16;

/// In a large program, arithmetic outside loops is incidental to a function above this size, unless
/// there is evidence of floats or words. A smaller one may be a formula that a loop calls.
const SMALL_FUNCTION: usize = 60;
/// A loop with more calls than this spends its time in them, so it counts as no loop there.
const FEW_CALLS: usize = 2;

/// The facts about one function.
pub struct Survey<'a> {
    /// The predecessors in the original.
    pub predecessors: Predecessors,
    /// Each block's place among the loops.
    pub positions: SecondaryMap<Block, Position>,
    /// The variables that contexts follow.
    pub numbers: FxHashSet<Var>,
    /// Numbers that are not followed, and are guessed to be fixnums. Each is tested at its use,
    /// and the tracks meet again at once, so nothing is copied for it.
    pub incidental: FxHashSet<Var>,
    /// The numbers that are live at each block.
    pub live: Liveness,
    /// For each loop, the numbers that it uses, and whether each is surely a number at its head.
    pub loop_numbers: SecondaryMap<Block, Vec<(Var, bool)>>,
    /// The variables that are tested for being small.
    pub coordinates: FxHashSet<Var>,
    /// The variables that a branch tests for being fixnums.
    pub tested_for_fixnums: FxHashSet<Var>,
    /// The results that may be truncated.
    pub demands: Demands<'a>,
    /// The results that may be rounded.
    pub quotients: Quotients<'a>,
    /// Whether the block is left as it is. Either it runs at most once, so that guessing would only
    /// make it longer, or it defines one of too many variables that are live at once.
    pub is_plain: SecondaryMap<Block, bool>,
}

/// The blocks in which each variable is used in some way.
type Uses = FxHashMap<Var, Vec<Block>>;

impl<'a> Survey<'a> {
    /// Takes time in proportion to the function.
    pub fn of(
        program: &Program,
        guesses: &Guesses,
        clones: &Clones,
        function: &'a Function,
    ) -> Self {
        let predecessors = function.predecessors();
        let positions = positions(function, &predecessors);
        // The variables of loops have room of their own, so that other code cannot take it.
        let in_loops = function
            .blocks
            .iter()
            .filter(|&(block, _)| positions[block].is_in_loop);
        let in_loops: FxHashSet<_> = in_loops.flat_map(|(_, data)| data.definitions()).collect();
        let mut crowded = crowded_out(function, MAX_LIVE, |var| in_loops.contains(&var));
        crowded.extend(crowded_out(function, MAX_LIVE, |var| {
            !in_loops.contains(&var)
        }));

        let mut is_plain = SecondaryMap::new();
        let mut tested_for_fixnums = FxHashSet::default();
        for (block, data) in &function.blocks {
            is_plain[block] = function.origin == Origin::TopLevel && !positions[block].is_in_loop
                || data.definitions().any(|var| crowded.contains(&var));
            if let Exit::Branch(branch) = &data.exit
                && branch.test == Test::Is(Kinds::FIXNUM)
            {
                tested_for_fixnums.extend(branch.operands[0].as_var());
            }
        }
        let uses = numeric_uses(function, clones);
        let mut numbers = numbers(program, guesses, function, &uses);
        numbers.retain(|&var| !crowded.contains(&var) && Class::of(program, var.into()).is_none());
        let demands = demands(program, function);
        let quotients = quotients(program, guesses, function);
        let mut incidental = FxHashSet::default();
        if program.is_large() && function.size() > SMALL_FUNCTION {
            let busy = in_tight_loops(function, &predecessors);
            let matters = |var: &Var| {
                let guess = guesses.get(program, (*var).into());
                matches!(guess, Some(Guess::Only(Class::Flonum | Class::Word)))
                    || busy.contains(var)
                    || demands.contains_key(var)
                    || quotients.contains_key(var)
            };
            incidental.extend(numbers.extract_if(|var| !matters(var)));
        }
        let mut survey = Self {
            live: liveness(function, &predecessors, |var| numbers.contains(&var)),
            loop_numbers: SecondaryMap::new(),
            coordinates: coordinates(function),
            demands,
            quotients,
            predecessors,
            positions,
            numbers,
            incidental,
            tested_for_fixnums,
            is_plain,
        };
        if !in_loops.is_empty() {
            survey.find_loop_numbers(program, function, uses);
        }
        survey
    }

    /// Whether the block has one version, in which all tracks meet.
    pub fn is_single(&self, function: &Function, block: Block) -> bool {
        let parameters = &function.blocks[block].parameters;
        self.is_plain[block]
            || self.live[block].is_empty()
                && !parameters.iter().any(|var| self.numbers.contains(var))
    }

    /// The definition of a variable that may be truncated or rounded while it is in the context.
    pub fn approximated(&self, var: Var) -> Option<&'a Let> {
        let truncated = self.demands.get(&var).map(|&(_, binding)| binding);
        truncated.or_else(|| self.quotients.get(&var).copied())
    }

    /// Whether the variable is one of the numbers, and live at the block.
    pub fn is_live(&self, var: Var, block: Block) -> bool {
        self.live[block].binary_search(&var).is_ok()
    }

    /// A number that only passes through a loop is left out. If it outgrew a fixnum, that would
    /// otherwise keep the loop on the generic track.
    fn find_loop_numbers(&mut self, program: &Program, function: &Function, mut uses: Uses) {
        let dominators = Dominators::of(function, &self.predecessors);
        let unsure = not_always_numbers(function);
        let turn = |&block: &Block| self.positions[block].turns.start;
        uses.values_mut()
            .for_each(|blocks| blocks.sort_by_key(turn));
        let is_number =
            |atom: Atom| atom.as_var().is_some() && program.kinds(atom).is_within(Kinds::NUMBER);
        for (header, data) in &function.blocks {
            let Position {
                turns,
                is_header: true,
                ..
            } = &self.positions[header]
            else {
                continue;
            };
            let users = |var: Var| {
                let all = uses.get(&var).map_or(&[][..], Vec::as_slice);
                let [start, end] = [turns.start, turns.end]
                    .map(|bound| all.partition_point(|user| turn(user) < bound));
                &all[start..end]
            };
            let latches = self.predecessors[header]
                .iter()
                .filter(|&&source| source >= header);
            // Some way round the loop uses it as a number, or makes a number of it.
            let is_sure = |var: Var, index: Option<usize>| {
                let shows_number = |&latch: &Block| {
                    users(var)
                        .iter()
                        .any(|&user| dominators.common(user, latch) == user)
                        || index.is_some_and(|index| {
                            is_number(function.blocks[latch].exit.atoms()[index])
                        })
                };
                is_number(var.into())
                    || !unsure.contains(&var) && latches.clone().take(MAX_LATCHES).any(shows_number)
            };
            let parameters = data.parameters.iter().enumerate();
            let parameters = parameters
                .filter(|(_, var)| self.numbers.contains(var))
                .map(|(index, &var)| (var, is_sure(var, Some(index))));
            let invariants = self.live[header]
                .iter()
                .filter(|&&var| !users(var).is_empty() && self.approximated(var).is_none())
                .map(|&var| (var, is_sure(var, None)));
            self.loop_numbers[header] = parameters.chain(invariants).collect();
        }
    }
}

/// The variables that are defined or used in a loop with few calls, or none.
fn in_tight_loops(function: &Function, predecessors: &Predecessors) -> FxHashSet<Var> {
    let loops = Loops::of(function, predecessors);
    let inside = || {
        let blocks = function.blocks.iter();
        blocks.filter_map(|(block, data)| Some((loops.around(block).next()?, data)))
    };
    let mut calls = function.table::<usize>();
    for (header, data) in inside() {
        calls[header] += usize::from(matches!(data.exit, Exit::Call(_)));
    }
    let mut found = FxHashSet::default();
    for (_, data) in inside().filter(|&(header, _)| calls[header] <= FEW_CALLS) {
        found.extend(data.definitions());
        data.for_each_atom(|atom| found.extend(atom.as_var()));
    }
    found
}

/// The blocks in which each variable is used as a number.
fn numeric_uses(function: &Function, clones: &Clones) -> Uses {
    let mut uses = Uses::default();
    for (block, data) in &function.blocks {
        let mut note = |atom: Atom| {
            if let Atom::Var(var) = atom {
                uses.entry(var).or_default().push(block);
            }
        };
        for statement in &data.statements {
            match statement {
                Statement::Let(binding) => {
                    for (index, &atom) in binding.operands.iter().enumerate() {
                        let is_raw = binding.op.takes(index) != Representation::Tagged;
                        if is_raw || matches!(binding.op, Op::Generic(_)) {
                            note(atom);
                        }
                    }
                }
                Statement::Check(check) if check.test == Test::Index => note(check.operands[0]),
                _ => {}
            }
        }
        if let Exit::Branch(branch) = &data.exit
            && matches!(
                branch.test,
                Test::Is(Kinds::FIXNUM | Kinds::FLONUM) | Test::Index
            )
        {
            note(branch.operands[0]);
        }
        if let Some((callee, call)) = data.exit.known_call()
            && let Some(clone) = &clones[callee]
        {
            clone
                .guards
                .iter()
                .for_each(|&(index, _)| note(call.operands[index]));
        }
    }
    uses
}

/// The variables whose values reach a use as a number, and those that a result reaches which may be
/// better left unboxed.
fn numbers(
    program: &Program,
    guesses: &Guesses,
    function: &Function,
    uses: &Uses,
) -> FxHashSet<Var> {
    let (mut sources, mut receivers) = (Links::default(), Links::default());
    for data in function.blocks.values() {
        let Exit::Jump(target, operands) = &data.exit else {
            continue;
        };
        for (&parameter, operand) in function.blocks[*target].parameters.iter().zip(operands) {
            if let Atom::Var(operand) = *operand {
                sources.entry(parameter).or_default().push(operand);
                receivers.entry(operand).or_default().push(parameter);
            }
        }
    }
    let results = function.lets().filter_map(|binding| {
        let may_be_raw = matches!(binding.op, Op::Generic(Generic::Arithmetic(_)))
            && guesses.get(program, binding.result.into()) != Some(Guess::Only(Class::Fixnum));
        may_be_raw.then_some(binding.result)
    });
    let mut numbers = reach(uses.keys().copied().collect(), sources);
    numbers.extend(reach(results.collect(), receivers));
    numbers
}

type Links = FxHashMap<Var, Vec<Var>>;

fn reach(mut pending: Vec<Var>, mut links: Links) -> FxHashSet<Var> {
    let mut reached = FxHashSet::default();
    while let Some(var) = pending.pop() {
        reached.insert(var);
        pending.extend(links.remove(&var).unwrap_or_default());
    }
    reached
}
