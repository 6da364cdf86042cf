//! What the emitter learns of a function before it starts: liveness, loops and cold blocks.

use cranelift_entity::SecondaryMap;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::cps::graph::{Loops, Predecessors};
use crate::cps::liveness::{Liveness, liveness};
use crate::cps::{Atom, Block, Continuation, ENTRY, Exit, Function, Math, Op, Var};

pub struct Outline {
    pub predecessors: Predecessors,
    pub live: Liveness,
    pub is_cold: SecondaryMap<Block, bool>,
    /// Whether the loop with this header makes a call.
    pub has_call: SecondaryMap<Block, bool>,
    /// Each loop's header with each variable that the loop uses.
    pub loop_uses: FxHashSet<(Block, Var)>,
}

impl Outline {
    pub fn of(function: &Function) -> Self {
        let predecessors = function.predecessors();
        let loops = Loops::of(function, &predecessors);
        let mut has_call = SecondaryMap::new();
        let mut loop_uses = FxHashSet::default();
        for (block, data) in function.blocks.iter() {
            for header in loops.around(block) {
                has_call[header] |= matches!(data.exit, Exit::Call(_))
                    || data.lets().any(|binding| {
                        matches!(binding.op, Op::Entry(_) | Op::Math(Math::Library(_)))
                    });
                data.for_each_atom(|atom| loop_uses.extend(atom.as_var().map(|var| (header, var))));
            }
        }
        Self {
            live: liveness(function, &predecessors, |_| true),
            is_cold: cold_blocks(function, &predecessors),
            predecessors,
            has_call,
            loop_uses,
        }
    }

    pub fn last_uses(&self, function: &Function, block: Block) -> FxHashMap<Var, usize> {
        let data = &function.blocks[block];
        let mut last_uses = FxHashMap::default();
        let mut note =
            |atom: Atom, position| last_uses.extend(atom.as_var().map(|var| (var, position)));
        for (position, statement) in (1..).zip(&data.statements) {
            statement.atoms().for_each(|atom| note(atom, position));
        }
        data.exit
            .atoms()
            .iter()
            .for_each(|&atom| note(atom, data.statements.len() + 1));
        for successor in data.exit.successors() {
            self.live[successor]
                .iter()
                .for_each(|&var| note(var.into(), usize::MAX));
        }
        last_uses
    }
}

/// Besides the blocks that are marked: those that lead only to errors, or follow only cold ones.
fn cold_blocks(function: &Function, predecessors: &Predecessors) -> SecondaryMap<Block, bool> {
    let mut is_doomed = SecondaryMap::<Block, bool>::new();
    for (block, data) in function.blocks.iter().rev() {
        is_doomed[block] = match &data.exit {
            Exit::Return(_) => false,
            Exit::Call(call) if call.then == Continuation::Return => false,
            exit => exit.successors().iter().all(|&next| is_doomed[next]),
        };
    }
    let mut is_cold = SecondaryMap::<Block, bool>::new();
    for (block, data) in function.blocks.iter().skip(1) {
        is_cold[block] = data.is_cold
            || is_doomed[block] && !is_doomed[ENTRY]
            || predecessors[block].iter().all(|&source| is_cold[source]);
    }
    is_cold
}
