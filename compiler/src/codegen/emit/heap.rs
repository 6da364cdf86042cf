//! Allocation, safepoints, and access to the fields of objects with the write barrier.

use std::mem::offset_of;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{F32, F64, I8, I16, I32, I64};
use cranelift_codegen::ir::{self, InstBuilder, MemFlagsData};
use cranelift_codegen::isa::CallConv;
use hoist_abi::layout::WORD;
use hoist_abi::memory::{MAX_RUN, NURSERY_LIMIT, VmState, YOUNG_END, YOUNG_START};
use hoist_abi::stubs::{COLLECT, REMEMBER};
use hoist_abi::{Element, Kind, Tag, Value};

use super::{Emitter, block_arguments, make_signature, vm};
use crate::codegen::statics::header;
use crate::cps::{Atom, Field, Shape, Var, entry};

/// The most that a run allocates before a safepoint, and the largest object that is made inline.
/// Between two safepoints lie the end of one run and the start of another.
const MAX_BYTES: usize = MAX_RUN / 4;

/// The allocation since the last call, loop header or safepoint. One safepoint serves a whole run.
#[derive(Clone, Copy, Default)]
pub struct Run {
    has_safepoint: bool,
    owes_safepoint: bool,
    bytes: usize,
}

impl Run {
    pub const OWING: Self = Self {
        has_safepoint: false,
        owes_safepoint: true,
        bytes: 0,
    };

    pub fn merge(self, other: Self) -> Self {
        Self {
            has_safepoint: self.has_safepoint && other.has_safepoint,
            owes_safepoint: self.owes_safepoint || other.owes_safepoint,
            bytes: self.bytes.max(other.bytes),
        }
    }
}

impl Emitter<'_> {
    pub(super) fn allocate(&mut self, result: Var, shape: Shape, operands: &[Atom]) {
        let count = operands.len();
        let (tag, first) = match shape {
            Shape::Pair => (Tag::Pair, None),
            Shape::Record => (Tag::Object, None),
            Shape::Vector => (Tag::Vector, Some(self.constant(count.into()))),
            Shape::Box(_) => (
                Tag::Object,
                Some(self.constant(Value(header(Kind::Box, count)))),
            ),
            Shape::Values => (
                Tag::Object,
                Some(self.constant(Value(header(Kind::Values, count)))),
            ),
            Shape::Closure(id) => (
                Tag::Procedure,
                Some(self.load_static(self.unit.statics.headers[&id])),
            ),
            Shape::Environment(_) => (
                Tag::Procedure,
                Some(self.constant(Value(header(Kind::Closure, count)))),
            ),
        };
        let start = usize::from(first.is_some());
        let base = self.reserve(start + count);
        first
            .into_iter()
            .for_each(|first| self.store(first, base, 0));
        for (index, &operand) in (start..).zip(operands) {
            let value = self.word(operand);
            self.store(value, base, (index * WORD) as i32);
        }
        let object = self.cursor.ins().iadd_imm_s(base, tag as i64);
        self.state.define(result, object);
        if self.state.run.bytes >= MAX_BYTES {
            self.safepoint();
        }
    }

    /// The address of room for an object.
    fn reserve(&mut self, words: usize) -> ir::Value {
        let bytes = words * WORD;
        let run = &mut self.state.run;
        run.bytes += bytes;
        run.owes_safepoint = !run.has_safepoint;
        if bytes > MAX_BYTES {
            let operands = [
                self.constant((words - 1).into()),
                self.constant(Value::FALSE),
            ];
            let vector = self.call_runtime(entry("%make-vector"), &operands);
            return self.cursor.ins().iadd_imm_s(vector, -(Tag::Vector as i64));
        }
        let base = self.cursor.ins().get_pinned_reg(I64);
        let end = self.cursor.ins().iadd_imm_s(base, bytes as i64);
        self.cursor.ins().set_pinned_reg(end);
        base
    }

    /// Makes the safepoint that the run owes. It waits for the end of a block, where few variables
    /// are live.
    pub(super) fn settle_heap(&mut self) {
        if self.state.run.owes_safepoint {
            self.safepoint();
        }
    }

    pub(super) fn safepoint(&mut self) {
        self.prune();
        self.state.fitted = None;
        self.state.run = Run {
            has_safepoint: true,
            ..Run::default()
        };
        let in_registers = self
            .state
            .locations
            .iter()
            .filter_map(|(&var, location)| Some((var, location.register?)));
        let (pointers, values): (Vec<_>, Vec<_>) = in_registers
            .filter(|&(var, _)| self.may_be_pointer(var))
            .unzip();
        let (collect, next) = (self.new_block(true), self.new_block(false));
        let pointer = self.cursor.ins().get_pinned_reg(I64);
        let is_full = self.compare(IntCC::UnsignedGreaterThan, pointer, NURSERY_LIMIT);
        self.cursor
            .ins()
            .brif(is_full, collect, &[], next, &block_arguments(&values));

        self.switch_to(collect);
        let before = self.state.clone();
        self.evict(Self::may_be_pointer);
        let stub = self.import(COLLECT, || make_signature(CallConv::PreserveAll, &[], None));
        self.mark(self.site, self.roots());
        self.cursor.ins().call(stub, &[]);
        self.mark(self.site, Vec::new());
        let moved: Vec<_> = pointers.iter().map(|&var| self.fetch(var)).collect();
        self.jump(next, &moved);

        self.switch_to(next);
        self.state = before;
        for var in pointers {
            let register = Some(self.add_parameter(next, I64));
            self.state.locations.entry(var).or_default().register = register;
        }
    }

    pub(super) fn box_flonum(&mut self, result: Var, operand: Atom) {
        let float = self.operand(operand, true);
        let bits = self.cursor.ins().bitcast(I64, MemFlagsData::new(), float);
        let biased = self
            .cursor
            .ins()
            .iadd_imm_s(bits, Value::FLONUM_BIAS as i64);
        let word = self
            .cursor
            .ins()
            .rotl_imm_u(biased, i64::from(Value::FLONUM_ROTATION));
        let is_immediate = self.has_bits(word, Value::FLONUM_MASK, Value::FLONUM_TAG);
        let boxed = self.new_block(true);
        self.require(is_immediate, boxed);
        self.prune();
        let before = self.state.clone();
        self.state.define(result, word);
        self.prune();
        let immediate = self.suspend(false);

        let was_cold = std::mem::replace(&mut self.is_cold, true);
        self.switch_to(boxed);
        self.state = before;
        let (base, first) = (
            self.reserve(2),
            self.constant(Value(header(Kind::Flonum, 1))),
        );
        self.store(first, base, 0);
        self.store(float, base, WORD as i32);
        let object = self.cursor.ins().iadd_imm_s(base, Tag::Object as i64);
        self.state.define(result, object);
        self.safepoint();
        let allocated = self.suspend(true);
        self.is_cold = was_cold;
        self.merge(vec![immediate, allocated]);
    }

    /// A base address and an offset from it.
    fn address(&mut self, field: Field, operands: &[Atom]) -> (ir::Value, i32) {
        let (tag, word) = match field {
            Field::Global(global) => {
                return (self.constant(Value(self.unit.statics.globals[&global])), 0);
            }
            Field::Collections => {
                return (
                    self.constant(Value(vm(offset_of!(VmState, collections)))),
                    0,
                );
            }
            Field::FullCollections => {
                return (
                    self.constant(Value(vm(offset_of!(VmState, full_collections)))),
                    0,
                );
            }
            Field::Car => (Tag::Pair, 0),
            Field::Cdr => (Tag::Pair, 1),
            Field::TypeOfRecord => (Tag::Object, 0),
            Field::Record(index) | Field::Value(index) => (Tag::Object, 1 + index as i32),
            Field::Captured(_, index) => (Tag::Procedure, 1 + index as i32),
            Field::Element => (Tag::Vector, 1),
            Field::Box(_)
            | Field::Character
            | Field::Packed(_)
            | Field::Slot
            | Field::AnyRecord => (Tag::Object, 1),
        };
        let (object, offset) = (self.word(operands[0]), word * WORD as i32 - tag as i32);
        let size = match field {
            Field::Element | Field::Slot | Field::AnyRecord => WORD,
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
                .cursor
                .ins()
                .ushr_imm_u(scaled, i64::from(Value::FIXNUM_SHIFT - size.ilog2()));
        }
        (self.cursor.ins().iadd(object, scaled), offset)
    }

    pub(super) fn load_field(&mut self, field: Field, operands: &[Atom]) -> ir::Value {
        let (base, offset) = self.address(field, operands);
        let Some(kind) = packed_type(field) else {
            return self.load(base, offset);
        };
        let raw = self
            .cursor
            .ins()
            .load(kind, MemFlagsData::trusted(), base, offset);
        let wide = match field {
            _ if kind == F64 => return raw,
            _ if kind == F32 => return self.cursor.ins().fpromote(F64, raw),
            Field::Packed(Element::S8 | Element::S16 | Element::S32) => {
                self.cursor.ins().sextend(I64, raw)
            }
            _ => self.cursor.ins().uextend(I64, raw),
        };
        if field != Field::Character {
            return self.tag_fixnum(wide);
        }
        let shifted = self
            .cursor
            .ins()
            .ishl_imm_u(wide, i64::from(Value::PAYLOAD_SHIFT));
        self.cursor
            .ins()
            .bor_imm_s(shifted, i64::from(Kind::Character.byte()))
    }

    pub(super) fn store_field(&mut self, field: Field, operands: &[Atom]) {
        let stored = *operands.last().expect("a store has a value");
        let kind = packed_type(field);
        let mut value = self.operand(stored, matches!(kind, Some(F32 | F64)));
        match kind {
            None | Some(F64) => {}
            Some(F32) => value = self.cursor.ins().fdemote(F32, value),
            Some(kind) => {
                let shift = if field == Field::Character {
                    Value::PAYLOAD_SHIFT
                } else {
                    Value::FIXNUM_SHIFT
                };
                let untagged = self.cursor.ins().sshr_imm_u(value, i64::from(shift));
                value = self.cursor.ins().ireduce(kind, untagged);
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
        let done = self.new_block(false);
        let is_young = self.is_between(value, YOUNG_START, YOUNG_END);
        self.require(is_young, done);
        let (remember, is_young) = (
            self.new_block(true),
            self.is_between(base, YOUNG_START, YOUNG_END),
        );
        self.branch(is_young, done, remember);

        self.switch_to(remember);
        let (call, is_pointer) = (self.new_block(true), self.cursor.ins().band_imm_s(value, 1));
        self.branch(is_pointer, call, done);
        self.switch_to(call);
        let slot = self.cursor.ins().iadd_imm_s(base, i64::from(offset));
        let stub = self.import(REMEMBER, || {
            make_signature(CallConv::PreserveAll, &[I64], None)
        });
        self.cursor.ins().call(stub, &[slot]);
        self.jump(done, &[]);
        self.switch_to(done);
    }
}

/// The machine type of a field that does not hold a value.
fn packed_type(field: Field) -> Option<ir::Type> {
    match field {
        Field::Character => Some(I32),
        Field::Packed(Element::F32) => Some(F32),
        Field::Packed(Element::F64) => Some(F64),
        Field::Packed(element) => Some([I8, I16, I32][element.size().ilog2() as usize]),
        _ => None,
    }
}
