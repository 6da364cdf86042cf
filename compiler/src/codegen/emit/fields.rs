//! Emits loads and stores of the fields of objects, with the write barrier.

use std::mem::offset_of;

use cranelift_codegen::ir::types::{F32, F64, I8, I16, I32, I64};
use cranelift_codegen::ir::{self, InstBuilder, MemFlagsData};
use cranelift_codegen::isa::CallConv;
use hoist_abi::layout::WORD;
use hoist_abi::memory::{VmState, YOUNG_END, YOUNG_START};
use hoist_abi::stubs::REMEMBER;
use hoist_abi::{Element, Kind, Tag, Value};

use super::{Emitter, make_signature, vm};
use crate::cps::{Atom, Field, Op, Representation};

impl Emitter<'_> {
    /// A base address and an offset from it.
    pub(super) fn address(&mut self, field: Field, operands: &[Atom]) -> (ir::Value, i32) {
        let globals = &self.unit.statics.globals;
        let mut fixed = |address| (self.constant(Value(address)), 0);
        let (tag, word) = match field {
            Field::Global(global) => return fixed(globals[&global]),
            Field::Collections => return fixed(vm(offset_of!(VmState, collections))),
            Field::FullCollections => return fixed(vm(offset_of!(VmState, full_collections))),
            Field::Car => (Tag::Pair, 0),
            Field::Cdr => (Tag::Pair, 1),
            Field::TypeOfRecord => (Tag::Object, 0),
            Field::Record(index) | Field::FloatRecord(index) | Field::Value(index) => {
                (Tag::Object, 1 + index as i32)
            }
            Field::Captured(_, index) => (Tag::Procedure, 1 + index as i32),
            Field::Element => (Tag::Vector, 1),
            Field::Box(_)
            | Field::Character
            | Field::FloatElement
            | Field::Packed(_)
            | Field::Slot
            | Field::AnyRecord => (Tag::Object, 1),
        };
        let (object, offset) = (self.word(operands[0]), word * WORD as i32 - tag as i32);
        let size = match field {
            Field::Element | Field::FloatElement | Field::Slot | Field::AnyRecord => WORD,
            Field::Character => Kind::String.unit(),
            Field::Packed(element) => element.size(),
            _ => return (object, offset),
        };
        if let Some(index @ 0..0x10_0000) = operands[1].as_fixnum() {
            return (object, offset + index as i32 * size as i32);
        }
        let mut scaled = self.word(operands[1]);
        if size < WORD {
            scaled = self
                .ins()
                .ushr_imm_u(scaled, i64::from(Value::FIXNUM_SHIFT - size.ilog2()));
        }
        (self.ins().iadd(object, scaled), offset)
    }

    pub(super) fn load_field(&mut self, field: Field, operands: &[Atom]) -> ir::Value {
        let (base, offset) = self.address(field, operands);
        let Some(kind) = packed_type(field) else {
            return self.load(base, offset);
        };
        let flags = MemFlagsData::trusted();
        if field == Field::Character {
            let code = self.ins().uload32(flags, base, offset);
            return self.character(code);
        }
        let wide = match field {
            Field::Packed(Element::U8) => self.ins().uload8(I64, flags, base, offset),
            Field::Packed(Element::S8) => self.ins().sload8(I64, flags, base, offset),
            Field::Packed(Element::U16) => self.ins().uload16(I64, flags, base, offset),
            Field::Packed(Element::S16) => self.ins().sload16(I64, flags, base, offset),
            Field::Packed(Element::U32) => self.ins().uload32(flags, base, offset),
            Field::Packed(Element::S32) => self.ins().sload32(flags, base, offset),
            Field::Packed(Element::F32) => {
                let single = self.ins().load(F32, flags, base, offset);
                return self.ins().fpromote(F64, single);
            }
            _ => return self.ins().load(kind, flags, base, offset),
        };
        self.tag_fixnum(wide)
    }

    pub(super) fn store_field(&mut self, field: Field, operands: &[Atom]) {
        let stored = *operands.last().expect("a store has a value");
        let kind = packed_type(field);
        let is_raw = |var| self.representation(var) == Representation::Float;
        if kind.is_none() && stored.as_var().is_some_and(is_raw) {
            let (base, offset) = self.address(field, operands);
            return self.with_boxed(stored, |this, boxed, is_allocated| {
                this.store(boxed, base, offset);
                if is_allocated && !matches!(field, Field::Global(_)) {
                    this.barrier(boxed, base, offset);
                }
            });
        }
        let mut value = self.operand(stored, Op::Store(field).takes(operands.len() - 1));
        match kind {
            None | Some(F64 | I64) => {}
            Some(F32) => value = self.ins().fdemote(F32, value),
            Some(kind) => {
                let untagged = match field {
                    Field::Character => self.code_of_character(value),
                    _ => self.untag_fixnum(value),
                };
                value = self.ins().ireduce(kind, untagged);
            }
        }
        let (base, offset) = self.address(field, operands);
        self.store(value, base, offset);
        let may_be_young = stored.as_var().is_some_and(|var| self.may_be_pointer(var));
        if may_be_young && kind.is_none() && !matches!(field, Field::Global(_)) {
            self.barrier(value, base, offset);
        }
    }

    fn barrier(&mut self, value: ir::Value, base: ir::Value, offset: i32) {
        let done = self.new_block();
        let is_young = self.is_between(value, YOUNG_START, YOUNG_END);
        self.require(is_young, done);
        let remember = self.new_cold_block();
        let is_young = self.is_between(base, YOUNG_START, YOUNG_END);
        self.branch(is_young, done, remember);

        self.switch_to(remember);
        let (call, is_pointer) = (self.new_cold_block(), self.ins().band_imm_s(value, 1));
        self.branch(is_pointer, call, done);
        self.switch_to(call);
        let slot = self.ins().iadd_imm_s(base, i64::from(offset));
        let stub = self.import(REMEMBER, || {
            make_signature(CallConv::PreserveAll, &[I64], None)
        });
        self.ins().call(stub, &[slot]);
        self.jump(done, &[]);
        self.switch_to(done);
    }
}

/// The machine type of a field that does not hold a value.
fn packed_type(field: Field) -> Option<ir::Type> {
    match field {
        Field::Character => Some(I32),
        Field::Packed(Element::F32) => Some(F32),
        Field::Packed(Element::F64) | Field::FloatElement | Field::FloatRecord(_) => Some(F64),
        Field::Packed(element) => Some([I8, I16, I32, I64][element.size().ilog2() as usize]),
        _ => None,
    }
}
