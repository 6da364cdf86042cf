//! Follows the registers that hold a constant, or another register plus a constant, and uses that
//! in their place. The instructions that set them are then mostly dead.
//!
//! ```text
//! mov eax, 0x60000460; mov rax, [rax]      =>     mov rax, [0x60000460]
//! mov rcx, r15; cmp rcx, 0x4f000000               cmp r15, 0x4f000000
//! seto al; test al, al; jne slow                  jo slow
//! ```
//!
//! It is one pass in reverse postorder, which starts each loop with no knowledge.

use iced_x86::{
    Code as Opcode, ConditionCode, Instruction, InstructionInfoFactory, MemoryOperand, Mnemonic,
    OpKind, Register,
};

use super::graph::{
    Block, Exit, FLAGS, Graph, INTEGERS, Item, Registers, STACK, bit, part, set_of,
};

/// The integer registers, by their numbers.
const WHOLE: [Register; 16] = {
    use Register::{R8, R9, R10, R11, R12, R13, R14, R15, RAX, RBP, RBX, RCX, RDI, RDX, RSI, RSP};
    [
        RAX, RCX, RDX, RBX, RSP, RBP, RSI, RDI, R8, R9, R10, R11, R12, R13, R14, R15,
    ]
};

/// A whole register, or [`Register::None`], plus a constant.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Sum(Register, i32);

/// What each register holds. The register in a sum is one that is known only to hold itself.
#[derive(Clone, Copy)]
struct Known([Sum; 16]);

pub fn propagate(graph: &mut Graph) {
    let order = graph.postorder();
    let predecessors = graph.predecessors(&order);
    let mut after = vec![None::<Known>; graph.blocks.len()];
    let mut info = InstructionInfoFactory::new();
    for &index in order.iter().rev() {
        let sources = predecessors[index].iter();
        let states = sources.map(|&source| after[source].unwrap_or_else(Known::nothing));
        let mut known = states.reduce(Known::meet).unwrap_or_else(Known::nothing);
        let block = &mut graph.blocks[index];
        branch_on_flag(block);
        // An addition whose flags nothing reads may become another instruction.
        let mut are_flags_live = matches!(block.exit, Exit::Branch(..));
        for item in block.items.iter_mut().rev() {
            let sets_flags = item.writes & FLAGS != 0;
            if !are_flags_live && item.instruction.mnemonic() == Mnemonic::Add {
                item.writes &= !FLAGS;
            }
            are_flags_live = are_flags_live && !sets_flags || item.reads & FLAGS != 0;
        }
        block.items.retain_mut(|item| known.step(item, &mut info));
        after[index] = Some(known);
    }
}

/// Branches on a flag itself where the block has saved it in a register, and tests that.
fn branch_on_flag(block: &mut Block) {
    let (Exit::Branch(condition, targets, _), [.., test]) = (&mut block.exit, &block.items[..])
    else {
        return;
    };
    let Some(saved) = test.register(0).filter(|&it| test.register(1) == Some(it)) else {
        return;
    };
    let mut earlier = block.items.iter().rev().skip(1);
    let setter = earlier.find(|item| item.writes & (FLAGS | bit(saved)) != 0);
    let Some(setter) = setter.filter(|item| item.register(0) == Some(saved)) else {
        return;
    };
    let flag = setter.instruction.condition_code();
    if test.instruction.code() == Opcode::Test_rm8_r8
        && flag != ConditionCode::None
        && matches!(condition, ConditionCode::e | ConditionCode::ne)
    {
        if std::mem::replace(condition, flag) == ConditionCode::e {
            targets.reverse();
        }
        block.items.pop();
    }
}

impl Sum {
    /// The sum of two, unless both have a register or the constant grows too large.
    fn plus(self, other: Self) -> Option<Self> {
        let register = match (self.0, other.0) {
            (register, Register::None) | (Register::None, register) => register,
            _ => return None,
        };
        Some(Self(register, self.1.checked_add(other.1)?))
    }

    /// An instruction that puts this in a register, and leaves the flags alone.
    fn load(self, to: Register) -> Instruction {
        let instruction = match self {
            Self(Register::None, 0..) => {
                Instruction::with2(Opcode::Mov_r32_imm32, part(to, 4), self.1)
            }
            Self(Register::None, _) => Instruction::with2(Opcode::Mov_rm64_imm32, to, self.1),
            Self(from, 0) => Instruction::with2(Opcode::Mov_r64_rm64, to, from),
            Self(base, offset) => {
                let address = MemoryOperand::with_base_displ(base, offset.into());
                Instruction::with2(Opcode::Lea_r64_m, to, address)
            }
        };
        instruction.expect("the operands suit the instruction")
    }
}

impl Known {
    fn nothing() -> Self {
        Self(WHOLE.map(|register| Sum(register, 0)))
    }

    fn get(&self, register: Register) -> Sum {
        match register.is_gpr() {
            true => self.0[register.full_register().number()],
            false => Sum(register, 0),
        }
    }

    /// What holds on both of two paths.
    fn meet(mut self, other: Self) -> Self {
        for (sum, itself) in self.0.iter_mut().zip(Self::nothing().0) {
            if other.get(sum.0).plus(Sum(Register::None, sum.1)) != Some(other.get(itself.0)) {
                *sum = itself;
            }
        }
        self
    }

    fn forget(&mut self, written: Registers) {
        let is_written = |it: Register| it != Register::None && set_of(&[it]) & written != 0;
        for (sum, itself) in self.0.iter_mut().zip(WHOLE) {
            if is_written(itself) || is_written(sum.0) {
                *sum = Sum(itself, 0);
            }
        }
    }

    /// Improves the item, and learns from it. Gives whether it is needed.
    fn step(&mut self, item: &mut Item, info: &mut InstructionInfoFactory) -> bool {
        let written = item.writes & INTEGERS;
        let is_plain = written & STACK == 0 && item.relocation.is_none();
        let result = is_plain.then(|| self.result(item)).flatten();
        let Some((to, sum)) = result else {
            if let Some(better) = self.simpler(item).filter(|_| item.relocation.is_none()) {
                item.replace(better, info);
            }
            self.forget(written);
            return true;
        };
        if self.get(to) == sum {
            return false;
        }
        // A copy of a sum stays a copy, which `dead` can merge with the addition.
        let is_kept = item.as_copy().is_some() && sum.0 != Register::None && sum.1 != 0;
        if item.reads != 0 && !is_kept {
            item.replace(sum.load(to), info);
        }
        self.forget(written);
        if sum.0 != to {
            self.0[to.number()] = sum;
        }
        true
    }

    /// The whole register that the item sets, if that is all that it does, and its new value.
    fn result(&self, item: &Item) -> Option<(Register, Sum)> {
        let (instruction, to) = (&item.instruction, item.register(0)?);
        let constant = || {
            let immediate = instruction.try_immediate(1).ok()? as i64;
            Some(Sum(Register::None, immediate.try_into().ok()?))
        };
        let source = || item.whole(1).map(|from| self.get(from)).or_else(constant);
        let sum = match instruction.mnemonic() {
            Mnemonic::Mov if to.is_gpr64() => source(),
            Mnemonic::Mov if to.is_gpr32() => constant(),
            Mnemonic::Xor if item.reads == 0 && to.size() >= 4 => Some(Sum(Register::None, 0)),
            Mnemonic::Add if to.is_gpr64() && item.writes & FLAGS == 0 => {
                self.get(to).plus(source()?)
            }
            Mnemonic::Lea if to.is_gpr64() => self
                .address(instruction)
                .filter(|it| it.1 == Register::None)
                .map(|it| it.0),
            _ => None,
        };
        Some((to.full_register(), sum?))
    }

    /// The memory operand as a sum and an index, with as few registers as may be.
    fn address(&self, instruction: &Instruction) -> Option<(Sum, Register)> {
        let (base, index) = (instruction.memory_base(), instruction.memory_index());
        let is_usual = |register: Register| register == Register::None || register.is_gpr64();
        if !is_usual(base) || !is_usual(index) {
            return None;
        }
        let displacement = (instruction.memory_displacement64() as i64)
            .try_into()
            .ok()?;
        let Sum(index, offset) = self.get(index);
        let offset = offset.checked_mul(instruction.memory_index_scale() as i32)?;
        let sum = self
            .get(base)
            .plus(Sum(Register::None, offset.checked_add(displacement)?))?;
        match (sum.0, index) {
            (Register::None, _) if instruction.memory_index_scale() == 1 => {
                Some((Sum(index, sum.1), Register::None))
            }
            (_, Register::RSP) => None,
            _ => Some((sum, index)),
        }
    }

    /// The instruction with the originals in the place of the copies that it reads, if it reads any.
    fn simpler(&self, item: &Item) -> Option<Instruction> {
        let mut instruction = item.instruction;
        let is_known = |number: usize| self.0[number] != Sum(WHOLE[number], 0);
        if !(0..16).any(|number| item.reads >> number & 1 == 1 && is_known(number)) {
            return None;
        }
        // Adding a word in memory to zero is how Cranelift copies one that it has just loaded.
        if instruction.code() == Opcode::Add_r64_rm64
            && item.writes & FLAGS == 0
            && self.get(instruction.op0_register()) == Sum(Register::None, 0)
        {
            instruction.set_code(Opcode::Mov_r64_rm64);
        }
        for index in 0..instruction.op_count() {
            match item.register(index) {
                Some(register) if is_free_source(&instruction, index) => {
                    if let Sum(original, 0) = self.get(register)
                        && original.is_gpr64()
                        && bit(original) & STACK == 0
                    {
                        instruction.set_op_register(index, part(original, register.size()));
                    }
                }
                None if instruction.op_kind(index) == OpKind::Memory => {
                    if let Some((Sum(base, offset), index)) = self.address(&instruction) {
                        set_address(&mut instruction, base, index, offset);
                    }
                }
                _ => {}
            }
        }
        Some(instruction)
    }
}

fn set_address(instruction: &mut Instruction, base: Register, index: Register, offset: i32) {
    instruction.set_memory_base(base);
    instruction.set_memory_index(index);
    if index == Register::None {
        instruction.set_memory_index_scale(1);
    }
    instruction.set_memory_displacement64(i64::from(offset) as u64);
    // The encoder widens a displacement of one byte as needed, if there is a base.
    let size = if base == Register::None {
        8
    } else {
        u32::from(offset != 0)
    };
    instruction.set_memory_displ_size(size);
}

/// Whether the operand is only read, and may be any register.
fn is_free_source(instruction: &Instruction, index: u32) -> bool {
    use Mnemonic::{
        Add, And, Call, Cmp, Cvtsi2sd, Imul, Mov, Movq, Movsxd, Movzx, Or, Sub, Test, Xor,
    };
    match instruction.mnemonic() {
        Cmp | Test | Call => true,
        // These clear a register if both operands are the same, whatever it held.
        Sub | Xor => index == 1 && instruction.op0_register() != instruction.op1_register(),
        Mov | Movzx | Movsxd | Movq | Cvtsi2sd | Add | And | Or | Imul => index == 1,
        _ => false,
    }
}
