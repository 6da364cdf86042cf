//! Removes needless parameters, bindings and jumps.

use cranelift_entity::SecondaryMap;

use super::Shrinker;
use crate::cps::graph::is_header;
use crate::cps::{Atom, Block, BlockData, Effect, Exit, Function, Statement, Var};

impl Shrinker<'_> {
    /// Replaces each parameter that only ever receives one atom, or itself.
    pub(super) fn remove_constant_parameters(&mut self, function: &mut Function) {
        let mut jumps = function.table::<Vec<Block>>();
        for (block, data) in &function.blocks {
            if let Exit::Jump(target, operands) = &data.exit
                && !operands.is_empty()
            {
                jumps[*target].push(block);
            }
        }
        let mut is_changed = true;
        while std::mem::take(&mut is_changed) {
            for (block, sources) in jumps.iter().filter(|(_, sources)| !sources.is_empty()) {
                for index in (0..function.blocks[block].parameters.len()).rev() {
                    let parameter = function.blocks[block].parameters[index];
                    let operand =
                        |&source: &Block| self.resolve(function.blocks[source].exit.atoms()[index]);
                    let mut others = sources
                        .iter()
                        .map(operand)
                        .filter(|&atom| atom != parameter.into());
                    let Some(first) = others
                        .next()
                        .filter(|&first| others.all(|atom| atom == first))
                    else {
                        continue;
                    };
                    self.substitute(parameter, first);
                    function.blocks[block].parameters.remove(index);
                    for &source in sources {
                        if let Exit::Jump(_, operands) = &mut function.blocks[source].exit {
                            operands.remove(index);
                        }
                    }
                    is_changed = true;
                }
            }
        }
    }
}

/// Replaces each jump to a block that only passes control on with that block's exit.
/// Gives whether there is more to fold. `uses` is room to count in.
pub fn thread(
    function: &mut Function,
    captured: &SecondaryMap<Var, bool>,
    uses: &mut SecondaryMap<Var, u32>,
) -> bool {
    remove_unused(function, captured, uses);
    let predecessors = function.predecessors();
    let mut is_passage = function.table();
    for (block, data) in &function.blocks {
        let is_local = |&var: &Var| {
            let here = data.exit.atoms().iter().filter(|&&atom| atom == var.into());
            !captured[var] && here.count() == uses[var] as usize
        };
        is_passage[block] = data.statements.is_empty()
            && !is_header(&predecessors, block)
            && data.parameters.iter().all(is_local);
    }
    let (mut is_changed, mut is_rewired) = (false, false);
    for block in function.blocks.keys().rev() {
        is_changed |= skip_empty_branch(function, block);
        let Exit::Jump(target, operands) = &function.blocks[block].exit else {
            continue;
        };
        let passage = &function.blocks[*target];
        let parameter = |atom: &Atom| {
            passage
                .parameters
                .iter()
                .position(|&var| *atom == var.into())
        };
        let is_worthwhile = is_passage[*target]
            && match &passage.exit {
                Exit::Jump(..) | Exit::Return(_) => true,
                Exit::Branch(branch) => {
                    branch.operands.len() == 1 && parameter(&branch.operands[0]).is_some()
                }
                _ => false,
            };
        if !is_worthwhile {
            continue;
        }
        let mut exit = passage.exit.clone();
        for atom in exit.atoms_mut() {
            *atom = parameter(atom).map_or(*atom, |index| operands[index]);
        }
        if matches!(exit, Exit::Branch(_)) {
            is_changed = true;
            let is_cold = function.blocks[block].is_cold;
            exit.retarget(|target| function.add_forwarder(target, is_cold));
        }
        (function.blocks[block].exit, is_rewired) = (exit, true);
    }
    if is_changed || is_rewired {
        function.normalise();
    }
    is_changed
}

/// Removes a branch whose two sides make the same jump and nothing else.
fn skip_empty_branch(function: &mut Function, block: Block) -> bool {
    let Exit::Branch(branch) = &function.blocks[block].exit else {
        return false;
    };
    let jump = |side: Block| match &function.blocks[side] {
        BlockData {
            statements,
            exit: Exit::Jump(target, operands),
            ..
        } if statements.is_empty() => Some((*target, operands)),
        _ => None,
    };
    let is_empty = jump(branch.yes).is_some() && jump(branch.yes) == jump(branch.no);
    if is_empty {
        function.blocks[block].exit = function.blocks[branch.yes].exit.clone();
    }
    is_empty
}

/// Drops the bindings that have no effect and no use, and counts the uses that remain.
fn remove_unused(
    function: &mut Function,
    captured: &SecondaryMap<Var, bool>,
    uses: &mut SecondaryMap<Var, u32>,
) {
    for data in function.blocks.values() {
        data.definitions().for_each(|var| uses[var] = 0);
    }
    let count = |atom: Atom, uses: &mut SecondaryMap<Var, u32>| {
        if let Atom::Var(var) = atom {
            uses[var] += 1;
        }
    };
    // Backwards, every use comes before its definition.
    for data in function.blocks.values_mut().rev() {
        data.exit.atoms().iter().for_each(|&atom| count(atom, uses));
        data.statements.reverse();
        data.statements.retain(|statement| {
            let is_unused = matches!(statement, Statement::Let(binding)
                if binding.op.effect() < Effect::Fails
                    && !captured[binding.result]
                    && uses[binding.result] == 0);
            if !is_unused {
                statement.atoms().for_each(|atom| count(atom, uses));
            }
            !is_unused
        });
        data.statements.reverse();
    }
}
