//! From bytes to a graph.

use cranelift_codegen::FinalizedRelocTarget;
use iced_x86::{
    Code as Opcode, Decoder, DecoderOptions, FlowControl, Instruction, InstructionInfoFactory,
    OpKind, Register,
};

use super::calls::Calls;
use super::graph::{Block, Exit, Graph, Item, PINNED, part, set_of};
use crate::codegen::code::Code;

/// The instructions that are tied to the accumulator, each with its general form.
const GENERAL_FORMS: [(Opcode, Opcode); 6] = [
    (Opcode::Cmp_RAX_imm32, Opcode::Cmp_rm64_imm32),
    (Opcode::Cmp_EAX_imm32, Opcode::Cmp_rm32_imm32),
    (Opcode::Cmp_AL_imm8, Opcode::Cmp_rm8_imm8),
    (Opcode::Test_RAX_imm32, Opcode::Test_rm64_imm32),
    (Opcode::Test_EAX_imm32, Opcode::Test_rm32_imm32),
    (Opcode::Test_AL_imm8, Opcode::Test_rm8_imm8),
];

/// One instruction. Its exit names addresses, not blocks.
struct Piece {
    start: u32,
    item: Option<Item>,
    exit: Option<Exit>,
}

pub fn decode(code: &Code, calls: &Calls) -> Graph {
    let (pieces, constants) = sweep(code, calls);
    let exits = pieces.iter().filter_map(|piece| piece.exit.as_ref());
    let mut starts: Vec<_> = exits.flat_map(Exit::successors).copied().collect();
    let ends = pieces.windows(2).filter(|pair| pair[0].exit.is_some());
    starts.extend(ends.map(|pair| pair[1].start as usize).chain([0]));
    starts.sort_unstable();
    starts.dedup();

    let mut blocks = Vec::<Block>::with_capacity(starts.len());
    for piece in pieces {
        if let Some(&next) = starts.get(blocks.len())
            && next <= piece.start as usize
        {
            assert_eq!(next, piece.start as usize, "a jump lands on an instruction");
            blocks.push(Block {
                items: Vec::new(),
                exit: Exit::Jump(blocks.len() + 1),
                is_cold: false,
            });
        }
        let block = blocks.last_mut().expect("the entry starts a block");
        block.items.extend(piece.item);
        block.is_cold = piece.start >= code.cold_start;
        if let Some(exit) = piece.exit {
            block.exit = exit;
            for target in block.exit.successors_mut() {
                *target = starts.partition_point(|start| start < target);
            }
        }
    }
    Graph {
        layout: (0..blocks.len()).collect(),
        blocks,
        constants,
        frame_size: code.frame_size,
    }
}

/// Decodes up to the last instruction that can be reached, and gives the address after that.
fn sweep(code: &Code, calls: &Calls) -> (Vec<Piece>, u32) {
    let mut decoder = Decoder::new(64, &code.bytes, DecoderOptions::NONE);
    let mut info = InstructionInfoFactory::new();
    let mut relocations = (0..).zip(&code.relocations).peekable();
    let mut spans = code.spans.iter().peekable();
    let mut pieces = Vec::with_capacity(code.bytes.len() / 4);
    let (mut start, mut farthest) = (0, 0);
    while start as usize <= farthest {
        let instruction = general(decoder.decode());
        assert!(!instruction.is_invalid(), "Cranelift's code is valid");
        let mut end = instruction.next_ip32();
        while spans.next_if(|(span, _)| span.end <= start).is_some() {}
        let span = spans
            .peek()
            .copied()
            .filter(|(span, _)| span.start <= start);
        let mark = span.map(|&(_, mark)| mark);
        let relocation = relocations.next_if(|(_, relocation)| relocation.offset < end);
        let callee = relocation.map(|(_, relocation)| match &relocation.target {
            FinalizedRelocTarget::ExternalName(name) => name,
            FinalizedRelocTarget::Func(_) => unreachable!("the emitter names every callee"),
        });
        let is_local_jump = callee.is_none() && instruction.op0_kind() == OpKind::NearBranch64;
        let mut item = (!is_local_jump).then(|| Item::new(instruction, mark, &mut info));
        let (target, mut effect) = (instruction.near_branch_target() as usize, (0, 0));
        let exit = match instruction.flow_control() {
            FlowControl::ConditionalBranch => {
                let targets = [target, end as usize];
                Some(Exit::Branch(instruction.condition_code(), targets, mark))
            }
            FlowControl::UnconditionalBranch if is_local_jump => Some(Exit::Jump(target)),
            FlowControl::IndirectBranch if has_table_at(&pieces, end) => {
                // The table is a part of the jump, which ends its block and so its span.
                let table = end..span.expect("a switch has a mark").0.end;
                let entries = code.bytes[end as usize..table.end as usize].as_chunks().0;
                let target = |&entry| table.start.wrapping_add(u32::from_le_bytes(entry)) as usize;
                end = table.end;
                decoder.set_ip(end.into());
                decoder
                    .set_position(end as usize)
                    .expect("it is in the code");
                Some(Exit::Table(entries.iter().map(target).collect()))
            }
            FlowControl::UnconditionalBranch | FlowControl::IndirectBranch => {
                effect.0 = calls.effect(mark, callee).0;
                Some(Exit::Stop)
            }
            FlowControl::Call | FlowControl::IndirectCall => {
                effect = calls.effect(mark, callee);
                None
            }
            FlowControl::Return => {
                effect.0 = set_of(&[Register::RAX]) | PINNED;
                Some(Exit::Stop)
            }
            FlowControl::Exception => Some(Exit::Stop),
            _ => None,
        };
        if let Some(item) = &mut item {
            item.reads |= effect.0;
            item.writes |= effect.1;
            item.relocation = relocation.map(|(index, _)| index);
        }
        let reached = exit.as_ref().map(|exit| exit.successors().iter().max());
        farthest = farthest.max(reached.map_or(end as usize, |last| *last.unwrap_or(&0)));
        pieces.push(Piece { start, item, exit });
        start = end;
    }
    (pieces, start)
}

fn general(mut instruction: Instruction) -> Instruction {
    let form = GENERAL_FORMS
        .iter()
        .find(|form| form.0 == instruction.code());
    if let Some(&(_, general)) = form {
        instruction.set_code(general);
    }
    // A test of the low bits needs only the low byte, and is then half as long.
    if instruction.code() == Opcode::Test_rm64_imm32
        && instruction.op0_kind() == OpKind::Register
        && instruction.immediate(1) <= i8::MAX as u64
    {
        instruction.set_code(Opcode::Test_rm8_imm8);
        instruction.set_op0_register(part(instruction.op0_register(), 1));
        instruction.set_op1_kind(OpKind::Immediate8);
    }
    instruction
}

/// Whether the three instructions that find a place in a table, which come last, have named this.
fn has_table_at(pieces: &[Piece], address: u32) -> bool {
    let mut items = pieces.iter().rev().take(3).filter_map(|piece| piece.item);
    items.any(|item| {
        item.relocation.is_none()
            && item.instruction.is_ip_rel_memory_operand()
            && item.instruction.ip_rel_memory_address() == u64::from(address)
    })
}
