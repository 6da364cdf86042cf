//! Makes the frame only on the paths that use it.
//!
//! Cranelift gives every function a frame on entry. But the base case of a recursion keeps nothing
//! on the stack, and a leaf calls only to fail or to collect. So the prologue and the epilogues are
//! taken out, and put back on the edges between the blocks that have a frame and those that do not.
//! This is known as shrink-wrapping.
//!
//! A block may do without a frame if some path reaches it that never uses the stack. A slot is set
//! on every path to where it is live, so none is live there, and any other path may drop its frame.

use iced_x86::{
    Code as Opcode, IcedError, Instruction, InstructionInfoFactory, MemoryOperand, Mnemonic,
    Register,
};
use smallvec::SmallVec;

use super::graph::{Block, CALLEE_SAVED, Exit, Graph, Item, STACK, bit};

/// Cranelift touches each page of a frame that comes near the size of one, as it makes it.
const MAX_SIZE: u32 = 2048;

/// Takes out the code that makes and drops the frame, unless it is of an unusual kind.
pub fn detach(graph: &mut Graph) -> bool {
    if graph.frame_size > MAX_SIZE {
        return false;
    }
    let length = 2 + usize::from(graph.frame_size > 0);
    let take_out = |items: &mut Vec<Item>, start: usize| {
        let mut sequence = items.drain(start..start + length);
        assert!(sequence.all(|item| item.writes & STACK != 0));
    };
    let entry = &mut graph.blocks[0].items;
    take_out(entry, 0);
    // Each register that is used is then saved, at the top. What restored them was dead.
    let mut unsaved = CALLEE_SAVED;
    while let Some(save) = entry.first()
        && let Some(saved) = save.whole(1).filter(|&it| bit(it) & unsaved != 0)
        && save.instruction.memory_base() == Register::RSP
    {
        let offset = entry.remove(0).instruction.memory_displacement32();
        graph.frame_size = graph.frame_size.min(offset);
        unsaved &= !bit(saved);
    }
    for block in graph.blocks.iter_mut().filter(|block| leaves(block)) {
        let last = block.items.len() - 1;
        take_out(&mut block.items, last - length);
    }
    true
}

/// Whether the block ends in a return or a tail call.
fn leaves(block: &Block) -> bool {
    let last = block.items.last().map(|item| item.instruction.mnemonic());
    matches!(block.exit, Exit::Stop) && last != Some(Mnemonic::Ud2)
}

/// Puts back what [`detach`] took, where it is needed.
pub fn attach(graph: &mut Graph) {
    let order = graph.postorder();
    let predecessors = graph.predecessors(&order);
    let is_framed = framed(graph);
    let (prologue, epilogue) = sequences(graph.frame_size);
    // A block whose every source is in the other state changes the state itself.
    let is_alike = |(block, sources): (usize, &SmallVec<_>)| {
        sources
            .iter()
            .any(|&source: &usize| is_framed[source] == is_framed[block])
    };
    let is_mixed: Vec<_> = predecessors.iter().enumerate().map(is_alike).collect();
    let change = |block: usize| {
        if is_framed[block] {
            &prologue
        } else {
            &epilogue
        }
    };
    let mut doors = vec![None; graph.blocks.len()];
    for &index in &order {
        if !is_mixed[index] && (index > 0 || is_framed[0]) {
            graph.blocks[index]
                .items
                .splice(..0, change(index).iter().copied());
        }
        let block = &mut graph.blocks[index];
        if is_framed[index] && leaves(block) {
            let last = block.items.len() - 1;
            block.items.splice(last..last, epilogue.iter().copied());
        }
        let mut exit = block.exit.clone();
        for target in exit.successors_mut() {
            if is_framed[*target] == is_framed[index] || !is_mixed[*target] {
                continue;
            }
            if let Exit::Jump(_) = graph.blocks[index].exit {
                graph.blocks[index].items.extend(change(*target));
                continue;
            }
            *target = *doors[*target].get_or_insert_with(|| {
                graph.blocks.push(Block {
                    items: change(*target).clone(),
                    exit: Exit::Jump(*target),
                    is_cold: true,
                });
                graph.blocks.len() - 1
            });
            graph.blocks[*target].is_cold &= graph.blocks[index].is_cold;
        }
        graph.blocks[index].exit = exit;
    }
    // A door that hot code uses comes just before its block.
    let (mut layout, mut last) = (Vec::new(), Vec::new());
    for &block in &graph.layout {
        match doors[block] {
            Some(door) if graph.blocks[door].is_cold => last.push(door),
            door => layout.extend(door),
        }
        layout.push(block);
    }
    graph.layout = [layout, last].concat();
}

/// Which blocks have a frame. A path keeps the frame that it has made, unless it is a cold one that
/// comes back to hot code.
fn framed(graph: &Graph) -> Vec<bool> {
    let uses_stack = |block: &Block| {
        let body = &block.items[..block.items.len() - usize::from(leaves(block))];
        body.iter()
            .any(|item| (item.reads | item.writes) & STACK != 0)
    };
    let mut is_framed = vec![true; graph.blocks.len()];
    let mut pending = vec![0];
    while let Some(index) = pending.pop() {
        if is_framed[index] && !uses_stack(&graph.blocks[index]) {
            is_framed[index] = false;
            pending.extend(graph.blocks[index].exit.successors());
        }
    }
    pending = graph.postorder();
    pending.retain(|&index| is_framed[index]);
    while let Some(index) = pending.pop() {
        let block = &graph.blocks[index];
        for &next in block.exit.successors() {
            if !is_framed[next] && (!block.is_cold || graph.blocks[next].is_cold) {
                is_framed[next] = true;
                pending.push(next);
            }
        }
    }
    is_framed
}

/// The prologue and the epilogue of a frame of this size. They leave the flags alone.
fn sequences(size: u32) -> (Vec<Item>, Vec<Item>) {
    let mut info = InstructionInfoFactory::new();
    let mut item = |made: Result<Instruction, IcedError>| {
        Item::new(
            made.expect("the operands suit the instruction"),
            None,
            &mut info,
        )
    };
    let shift = |bytes: i64| {
        let address = MemoryOperand::with_base_displ(Register::RSP, bytes);
        (bytes != 0).then(|| Instruction::with2(Opcode::Lea_r64_m, Register::RSP, address))
    };
    let prologue = [
        Some(Instruction::with1(Opcode::Push_r64, Register::RBP)),
        Some(Instruction::with2(
            Opcode::Mov_r64_rm64,
            Register::RBP,
            Register::RSP,
        )),
        shift(-i64::from(size)),
    ];
    let epilogue = [
        shift(size.into()),
        Some(Instruction::with1(Opcode::Pop_r64, Register::RBP)),
    ];
    (
        prologue.into_iter().flatten().map(&mut item).collect(),
        epilogue.into_iter().flatten().map(&mut item).collect(),
    )
}
