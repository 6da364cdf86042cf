//! Drops the instructions whose results nothing reads, and makes a result in the register that it
//! would be copied to.
//!
//! ```text
//! lea rdx, [rcx + 16]; mov r15, rdx      =>     lea r15, [rcx + 16]
//! ```

use iced_x86::{ConditionCode, Mnemonic, Register};

use super::graph::{Block, Exit, FLAGS, Graph, Item, PINNED, Registers, STACK, bit, part};

/// How far before a copy its source is looked for.
const WINDOW: usize = 8;

pub fn remove(graph: &mut Graph) {
    let live = liveness(graph);
    for block in &mut graph.blocks {
        let mut live = live_after(block, &live);
        let mut end = block.items.len();
        for index in (0..end).rev() {
            let (before, item) = block.items[..=index].split_at_mut(index);
            let item = item[0];
            if is_dead(&item, live) || merge_copy(before, &item, live) {
                continue;
            }
            live = live & !item.writes | item.reads;
            end -= 1;
            block.items[end] = item;
        }
        block.items.drain(..end);
    }
}

/// What is live at the start of each block. An instruction that is dead keeps nothing alive.
fn liveness(graph: &Graph) -> Vec<Registers> {
    let mut pending = graph.postorder();
    let predecessors = graph.predecessors(&pending);
    pending.reverse();
    let mut live = vec![0; graph.blocks.len()];
    let mut is_pending = vec![true; graph.blocks.len()];
    while let Some(index) = pending.pop() {
        is_pending[index] = false;
        let block = &graph.blocks[index];
        let step = |live, item: &Item| match is_dead(item, live) {
            true => live,
            false => live & !item.writes | item.reads,
        };
        let found = block.items.iter().rfold(live_after(block, &live), step);
        if std::mem::replace(&mut live[index], found) != found {
            let sources = predecessors[index].iter();
            pending.extend(sources.filter(|&&it| !std::mem::replace(&mut is_pending[it], true)));
        }
    }
    live
}

fn live_after(block: &Block, live: &[Registers]) -> Registers {
    let tested = u32::from(matches!(block.exit, Exit::Branch(..))) * FLAGS;
    let successors = block.exit.successors().iter();
    successors.fold(tested, |all, &next| all | live[next])
}

fn is_dead(item: &Item, live: Registers) -> bool {
    use Mnemonic::{Add, And, Lea, Mov, Movzx, Xor};
    let instruction = &item.instruction;
    item.writes & (live | STACK | PINNED) == 0
        && item.register(0).is_some_and(Register::is_gpr)
        && (matches!(instruction.mnemonic(), Mov | Movzx | Lea | Add | And | Xor)
            || instruction.condition_code() != ConditionCode::None)
}

/// If the item copies a register for the last time, tries to have one of those `before` it write to
/// the copy's destination instead. Gives whether it has.
fn merge_copy(before: &mut [Item], item: &Item, live: Registers) -> bool {
    let is_last = |&(to, from): &(Register, Register)| {
        bit(from) & (live | PINNED) == 0 && (bit(to) | bit(from)) & STACK == 0
    };
    let Some((to, from)) = item.as_copy().filter(is_last) else {
        return false;
    };
    let is_involved = |item: &&mut Item| (item.reads | item.writes) & (bit(to) | bit(from)) != 0;
    let Some(source) = before.iter_mut().rev().take(WINDOW).find(is_involved) else {
        return false;
    };
    use Mnemonic::{Lea, Mov, Movzx};
    let size = source.register(0).map_or(0, Register::size);
    let is_plain = matches!(source.instruction.mnemonic(), Mov | Movzx | Lea) && size >= 4;
    let is_merged = is_plain && source.writes == bit(from);
    if is_merged {
        source.instruction.set_op0_register(part(to, size));
        source.writes = bit(to);
    }
    is_merged
}
