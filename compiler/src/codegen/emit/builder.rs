//! Appends instructions and blocks to Cranelift's function.

use cranelift_codegen::cursor::{Cursor, FuncCursor};
use cranelift_codegen::ir::condcodes::CondCode;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{self, InsertBuilder, InstBuilder, MemFlagsData, SourceLoc};
use hoist_abi::Value;

use super::{Emitter, Mark};
use crate::cps::{Site, Step};

impl<'a> Emitter<'a> {
    pub(super) fn ins(&mut self) -> InsertBuilder<'_, &mut FuncCursor<'a>> {
        self.cursor.ins()
    }

    pub(super) fn constant(&mut self, value: Value) -> ir::Value {
        self.ins().iconst(I64, value.0 as i64)
    }

    pub(super) fn load(&mut self, base: ir::Value, offset: i32) -> ir::Value {
        self.ins().load(I64, MemFlagsData::trusted(), base, offset)
    }

    pub(super) fn store(&mut self, value: ir::Value, base: ir::Value, offset: i32) {
        self.ins()
            .store(MemFlagsData::trusted(), value, base, offset);
    }

    pub(super) fn load_static(&mut self, address: u64) -> ir::Value {
        let base = self.constant(Value(address));
        self.load(base, 0)
    }

    pub(super) fn store_static(&mut self, value: ir::Value, address: u64) {
        let base = self.constant(Value(address));
        self.store(value, base, 0);
    }

    /// A copy of a word, which the register allocator will not merge with the original. A cold call
    /// wants its operands and its result in certain registers, and without copies the allocator
    /// would move them there and back on the paths that matter.
    pub(super) fn detach(&mut self, value: ir::Value) -> ir::Value {
        let dfg = &self.cursor.func.dfg;
        let is_new = |inst| match dfg.insts[inst].opcode() {
            ir::Opcode::Load => {
                self.cursor.func.layout.inst_block(inst) == self.cursor.current_block()
            }
            opcode => opcode == ir::Opcode::Iconst,
        };
        if dfg.value_def(value).inst().is_some_and(is_new) || dfg.value_type(value) != I64 {
            return value;
        }
        self.ins().iadd_imm_s(value, 0)
    }

    pub(super) fn detach_if_cold(&mut self, values: &mut [ir::Value]) {
        if self.is_cold {
            for value in values.iter_mut() {
                *value = self.detach(*value);
            }
        }
    }

    pub(super) fn new_block(&mut self) -> ir::Block {
        self.new_block_cold_if(false)
    }

    pub(super) fn new_cold_block(&mut self) -> ir::Block {
        self.new_block_cold_if(true)
    }

    /// Any block that is made from a cold one is cold.
    pub(super) fn new_block_cold_if(&mut self, is_cold: bool) -> ir::Block {
        let block = self.cursor.func.dfg.make_block();
        self.cursor.func.layout.append_block(block);
        if is_cold || self.is_cold {
            self.cursor.func.layout.set_cold(block);
        }
        block
    }

    pub(super) fn switch_to(&mut self, block: ir::Block) {
        self.cursor.goto_bottom(block);
    }

    pub(super) fn add_parameter(&mut self, block: ir::Block, kind: ir::Type) -> ir::Value {
        self.cursor.func.dfg.append_block_param(block, kind)
    }

    pub(super) fn jump(&mut self, target: ir::Block, values: &[ir::Value]) {
        self.ins().jump(target, &block_arguments(values));
    }

    /// Cranelift orders a branch's second target first, and afterwards moves cold blocks away.
    /// So the second target is the expected one, or else a cold one: explored first, that could
    /// lead Cranelift into the middle of a hot loop.
    pub(super) fn branch(&mut self, condition: ir::Value, yes: ir::Block, no: ir::Block) {
        let is_cold = |block| self.cursor.func.layout.is_cold(block);
        let should_swap = (is_cold(yes), self.expected == Some(yes)) > (is_cold(no), false);
        let dfg = &mut self.cursor.func.dfg;
        let definition = dfg.value_def(condition).inst().filter(|_| should_swap);
        if let Some(ir::InstructionData::IntCompare { cond, .. }) =
            definition.map(|inst| &mut dfg.insts[inst])
        {
            *cond = cond.complement();
            self.ins().brif(condition, no, &[], yes, &[]);
        } else {
            self.ins().brif(condition, yes, &[], no, &[]);
        }
    }

    /// Goes on in a new block if the condition holds.
    pub(super) fn require(&mut self, condition: ir::Value, otherwise: ir::Block) {
        let next = self.new_block();
        let expected = self.expected.replace(next);
        self.branch(condition, next, otherwise);
        self.expected = expected;
        self.switch_to(next);
    }

    pub(super) fn mark(&mut self, site: Site, roots: Vec<ir::StackSlot>) {
        self.site = site;
        self.cursor
            .set_srcloc(SourceLoc::new(self.marks.len() as u32));
        self.marks.push(Mark {
            site,
            step: self.step,
            roots,
        });
    }

    /// For a listing, the instructions of each step get a mark of their own.
    pub(super) fn begin(&mut self, step: Step) {
        self.step = step;
        if self.unit.is_for_listing {
            self.mark(self.site, Vec::new());
        }
    }

    pub(super) fn locate(&mut self, site: Site) {
        if site.is_some() && site != self.site {
            self.mark(site, Vec::new());
        }
    }
}

pub fn block_arguments(values: &[ir::Value]) -> Vec<ir::BlockArg> {
    values.iter().copied().map(ir::BlockArg::Value).collect()
}
