//! Machine code as blocks of instructions, each with the registers that it reads and writes.

use iced_x86::{
    ConditionCode, FlowControl, Instruction, InstructionInfoFactory, InstructionInfoOptions,
    Mnemonic, OpAccess, OpKind, Register,
};
use smallvec::{SmallVec, smallvec};

/// A set of the 16 integer registers, by their numbers, and of [`FLAGS`].
pub type Registers = u32;

pub const INTEGERS: Registers = 0xffff;
/// Cranelift tests a flag in the block that sets it, so all of them can count as one register.
pub const FLAGS: Registers = 1 << 16;
/// The stack pointer and the frame pointer.
pub const STACK: Registers = set_of(&[Register::RSP, Register::RBP]);
/// The allocation pointer.
pub const PINNED: Registers = set_of(&[Register::R15]);
/// What C preserves besides.
pub const CALLEE_SAVED: Registers =
    set_of(&[Register::RBX, Register::R12, Register::R13, Register::R14]);

/// The set of these whole registers.
pub const fn set_of(registers: &[Register]) -> Registers {
    match registers {
        [] => 0,
        [first, rest @ ..] => 1 << (*first as u32 - Register::RAX as u32) | set_of(rest),
    }
}

/// The set of the integer register that this is a part of, or else the empty one.
pub fn bit(register: Register) -> Registers {
    if register.is_gpr() {
        set_of(&[register.full_register()])
    } else {
        0
    }
}

/// The low `size` bytes of a whole register.
pub fn part(whole: Register, size: usize) -> Register {
    let number = whole.number() as u32;
    match size {
        1 if number < 4 => Register::AL + number,
        1 => Register::SPL + (number - 4),
        2 => Register::AX + number,
        4 => Register::EAX + number,
        _ => whole,
    }
}

/// An instruction that is not a jump within the function.
#[derive(Clone, Copy)]
pub struct Item {
    /// An address that it names is still that in the old code.
    pub instruction: Instruction,
    pub reads: Registers,
    /// A write of a part counts as one of the whole, since Cranelift takes the rest to be garbage.
    pub writes: Registers,
    /// The index of the emitter's mark.
    pub mark: Option<u32>,
    /// The index of the relocation of its last four bytes.
    pub relocation: Option<u32>,
}

/// How a block ends.
#[derive(Clone)]
pub enum Exit {
    Jump(usize),
    /// Goes to the first block if the condition holds. It has its mark.
    Branch(ConditionCode, [usize; 2], Option<u32>),
    /// The last item jumps through a table of these blocks.
    Table(Vec<usize>),
    /// The last item returns, makes a tail call or traps.
    Stop,
}

#[derive(Clone)]
pub struct Block {
    pub items: Vec<Item>,
    pub exit: Exit,
    pub is_cold: bool,
}

pub struct Graph {
    /// The first is the entry, and nothing leads to it.
    pub blocks: Vec<Block>,
    /// The order in which they are laid out. It may name some that nothing leads to.
    pub layout: Vec<usize>,
    /// Where the constants start in the old code.
    pub constants: u32,
    pub frame_size: u32,
}

impl Item {
    /// Of a call, this knows only what the instruction itself does.
    pub fn new(
        instruction: Instruction,
        mark: Option<u32>,
        info: &mut InstructionInfoFactory,
    ) -> Self {
        let mut item = Self {
            instruction,
            reads: u32::from(instruction.rflags_read() != 0) * FLAGS,
            writes: u32::from(instruction.rflags_modified() != 0) * FLAGS,
            mark,
            relocation: None,
        };
        let info = info.info_options(&instruction, InstructionInfoOptions::NO_MEMORY_USAGE);
        for used in info.used_registers() {
            let bit = bit(used.register());
            if used.access() != OpAccess::Write {
                item.reads |= bit;
            }
            if !matches!(used.access(), OpAccess::Read | OpAccess::CondRead) {
                item.writes |= bit;
            }
        }
        item
    }

    /// Puts another instruction in its place. A call keeps its arguments and what it destroys.
    pub fn replace(&mut self, instruction: Instruction, info: &mut InstructionInfoFactory) {
        let new = Self::new(instruction, self.mark, info);
        if instruction.flow_control() != FlowControl::Next {
            self.reads |= new.reads;
        } else {
            (self.reads, self.writes) = (new.reads, new.writes);
        }
        self.instruction = instruction;
    }

    /// The operand, if it is a register.
    pub fn register(&self, index: u32) -> Option<Register> {
        let instruction = &self.instruction;
        (index < instruction.op_count() && instruction.op_kind(index) == OpKind::Register)
            .then(|| instruction.op_register(index))
    }

    /// The operand, if it is a whole integer register.
    pub fn whole(&self, index: u32) -> Option<Register> {
        self.register(index).filter(|register| register.is_gpr64())
    }

    /// The destination and the source of a copy between whole registers.
    pub fn as_copy(&self) -> Option<(Register, Register)> {
        let is_move = self.instruction.mnemonic() == Mnemonic::Mov;
        self.whole(0).zip(self.whole(1)).filter(|_| is_move)
    }
}

impl Exit {
    pub fn successors(&self) -> &[usize] {
        match self {
            Self::Jump(target) => std::slice::from_ref(target),
            Self::Branch(_, targets, _) => targets,
            Self::Table(targets) => targets,
            Self::Stop => &[],
        }
    }

    pub fn successors_mut(&mut self) -> &mut [usize] {
        match self {
            Self::Jump(target) => std::slice::from_mut(target),
            Self::Branch(_, targets, _) => targets,
            Self::Table(targets) => targets,
            Self::Stop => &mut [],
        }
    }
}

impl Graph {
    /// The blocks that can be reached, each after its successors unless those close a loop.
    pub fn postorder(&self) -> Vec<usize> {
        let mut is_seen = vec![false; self.blocks.len()];
        let (mut order, mut path) = (Vec::new(), vec![(0, 0)]);
        while let Some((block, done)) = path.pop() {
            let Some(&next) = self.blocks[block].exit.successors().get(done) else {
                order.push(block);
                continue;
            };
            path.push((block, done + 1));
            if !std::mem::replace(&mut is_seen[next], true) {
                path.push((next, 0));
            }
        }
        order
    }

    /// For each block, those in `order` that lead to it.
    pub fn predecessors(&self, order: &[usize]) -> Vec<SmallVec<[usize; 2]>> {
        let mut predecessors = vec![smallvec![]; self.blocks.len()];
        for &block in order {
            for &next in self.blocks[block].exit.successors() {
                predecessors[next].push(block);
            }
        }
        predecessors
    }
}
