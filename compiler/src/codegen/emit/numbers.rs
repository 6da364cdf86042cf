//! Emits arithmetic and conversions.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{F64, I64};
use cranelift_codegen::ir::{self, InstBuilder};
use hoist_abi::{Tag, Value};

use super::Emitter;
use super::characters::PAYLOAD_TO_FIXNUM;
use crate::cps::{Arithmetic, Atom, Bits, Math, Op};

const FIXNUM_SHIFT: i64 = Value::FIXNUM_SHIFT as i64;
const FIXNUM_BITS: i64 = 64 - FIXNUM_SHIFT;

impl Emitter<'_> {
    pub(super) fn compute(&mut self, op: Op, operands: &[Atom]) -> ir::Value {
        if let Op::Fixnum(operation) | Op::Wrapping(operation) = op {
            return self.fixnum(operation, [operands[0], operands[1]]);
        }
        // The reciprocal of a power of two is exact, and multiplying is several times faster.
        if let (Op::Flonum(Arithmetic::Divide), &[dividend, Atom::Flonum(bits)]) = (op, operands)
            && bits.trailing_zeros() >= f64::MANTISSA_DIGITS - 1
            && f64::from_bits(bits).recip().is_normal()
        {
            let reciprocal = Atom::flonum(f64::from_bits(bits).recip());
            return self.compute(Op::Flonum(Arithmetic::Multiply), &[dividend, reciprocal]);
        }
        let values: Vec<_> = operands
            .iter()
            .map(|&atom| self.operand(atom, op.takes(0)))
            .collect();
        let (first, last) = (values[0], values[values.len() - 1]);
        let is_constant_first =
            matches!(operands[0], Atom::Flonum(bits) if !f64::from_bits(bits).is_nan());
        match op {
            Op::VectorLength => self.load(first, -(Tag::Vector as i32)),
            Op::Length => {
                let header = self.load(first, -(Tag::Object as i32));
                let shifted = self.ins().ushr_imm_u(header, PAYLOAD_TO_FIXNUM);
                self.clear_tag(shifted)
            }
            Op::Address => self.clear_tag(first),
            Op::CharacterToFixnum => self.character_to_fixnum(first),
            Op::FixnumToCharacter => self.character_of_fixnum(first),
            Op::FixnumToFlonum => {
                let integer = self.untag_fixnum(first);
                self.ins().fcvt_from_sint(F64, integer)
            }
            Op::FlonumToFixnum => {
                let integer = self.ins().fcvt_to_sint_sat(I64, first);
                self.tag_fixnum(integer)
            }
            Op::WordToFlonum => self.ins().fcvt_from_uint(F64, first),
            Op::Bits(bits) => self.bits(bits, first, operands[operands.len() - 1]),
            // As the second operand, a constant is read from memory by the instruction itself.
            Op::Flonum(Arithmetic::Add) if is_constant_first => self.ins().fadd(last, first),
            Op::Flonum(Arithmetic::Multiply) if is_constant_first => self.ins().fmul(last, first),
            Op::Flonum(Arithmetic::Add) => self.ins().fadd(first, last),
            Op::Flonum(Arithmetic::Subtract) => self.ins().fsub(first, last),
            Op::Flonum(Arithmetic::Multiply) => self.ins().fmul(first, last),
            Op::Flonum(_) => self.ins().fdiv(first, last),
            Op::Math(Math::Abs) => self.ins().fabs(first),
            Op::Math(Math::Sqrt) => self.ins().sqrt(first),
            Op::Math(way @ (Math::Floor | Math::Ceiling | Math::Truncate | Math::Round)) => {
                self.round(way, first)
            }
            Op::Math(Math::MultiplyAdd) => self.ins().fma(first, values[1], last),
            Op::Math(Math::Copysign) => self.ins().fcopysign(first, last),
            Op::Math(Math::Library(symbol)) => {
                self.save_all();
                self.call_c(symbol, F64, &values)
            }
            _ => unreachable!("{op:?} is lowered earlier or emitted elsewhere"),
        }
    }

    pub(super) fn tag_fixnum(&mut self, integer: ir::Value) -> ir::Value {
        self.ins().ishl_imm_u(integer, FIXNUM_SHIFT)
    }

    pub(super) fn untag_fixnum(&mut self, fixnum: ir::Value) -> ir::Value {
        self.ins().sshr_imm_u(fixnum, FIXNUM_SHIFT)
    }

    fn clear_tag(&mut self, word: ir::Value) -> ir::Value {
        self.ins().band_imm_s(word, !(Value::TAG_MASK as i64))
    }

    pub(super) fn untagged(&mut self, atom: Atom) -> ir::Value {
        match atom.as_fixnum() {
            Some(number) => self.ins().iconst(I64, number),
            None => {
                let fixnum = self.word(atom);
                self.untag_fixnum(fixnum)
            }
        }
    }

    fn fixnum(&mut self, operation: Arithmetic, operands: [Atom; 2]) -> ir::Value {
        if let Some((tested, same, result)) = self.state.fitted
            && (tested, same) == (operation, operands)
        {
            return result;
        }
        let [left, right] = constant_last(operation, operands);
        let (a, b) = (self.word(left), self.word(right));
        match operation {
            Arithmetic::Add => self.ins().iadd(a, b),
            // An addition need not overwrite its operand.
            Arithmetic::Subtract if let Atom::Immediate(step) = right => {
                self.ins().iadd_imm_s(a, (step.0 as i64).wrapping_neg())
            }
            Arithmetic::Subtract => self.ins().isub(a, b),
            Arithmetic::Multiply => {
                let factor = self.untagged(right);
                self.ins().imul(a, factor)
            }
            Arithmetic::Divide
            | Arithmetic::Quotient
            | Arithmetic::Remainder
            | Arithmetic::Modulo => self.divide(operation, left, right),
            Arithmetic::And => self.ins().band(a, b),
            Arithmetic::Or => self.ins().bor(a, b),
            Arithmetic::Xor => self.ins().bxor(a, b),
            Arithmetic::Shift => self.shift(a, right),
        }
    }

    fn shift(&mut self, value: ir::Value, count: Atom) -> ir::Value {
        match count.as_fixnum() {
            Some(count @ 0..) => self.ins().ishl_imm_u(value, count.min(63)),
            Some(count) => {
                let shifted = self.ins().sshr_imm_u(value, (-count).min(63));
                self.clear_tag(shifted)
            }
            None => {
                let count = self.untagged(count);
                let left = self.ins().ishl(value, count);
                let (negated, most) = (self.ins().ineg(count), self.ins().iconst(I64, 63));
                let bounded = self.ins().smin(negated, most);
                let shifted = self.ins().sshr(value, bounded);
                let right = self.clear_tag(shifted);
                let is_right = self.compare(IntCC::SignedLessThan, count, 0);
                self.ins().select(is_right, right, left)
            }
        }
    }

    /// A condition, and the outcome of [`crate::cps::Test::Fits`] when it holds.
    pub(super) fn fits(&mut self, operation: Arithmetic, operands: [Atom; 2]) -> (ir::Value, bool) {
        let [left, right] = constant_last(operation, operands);
        let (a, b) = (self.word(left), self.word(right));
        let (result, overflows) = match (operation, right.as_fixnum()) {
            // Cranelift does not branch on the overflow flag, but does fuse this comparison.
            (Arithmetic::Add | Arithmetic::Subtract, Some(step)) => {
                let result = self.fixnum(operation, operands);
                let rises = (step >= 0) == (operation == Arithmetic::Add);
                let wrong_way = if rises {
                    IntCC::SignedLessThan
                } else {
                    IntCC::SignedGreaterThan
                };
                (result, self.ins().icmp(wrong_way, result, a))
            }
            (Arithmetic::Add, _) => self.ins().sadd_overflow(a, b),
            (Arithmetic::Subtract, _) => self.ins().ssub_overflow(a, b),
            (Arithmetic::Multiply, _) => {
                let factor = self.untagged(right);
                self.ins().smul_overflow(a, factor)
            }
            (Arithmetic::Quotient, _) => {
                // The divisor is neither zero nor minus one.
                let one = Value::fixnum(1).0;
                let raised = self.ins().iadd_imm_s(b, one as i64);
                return (self.compare(IntCC::UnsignedGreaterThan, raised, one), true);
            }
            (Arithmetic::Remainder | Arithmetic::Modulo, _) => {
                return (self.compare(IntCC::NotEqual, b, 0), true);
            }
            (Arithmetic::Shift, _) => {
                let count = self.untagged(right);
                let shifted = self.ins().ishl(a, count);
                let back = self.ins().sshr(shifted, count);
                let is_kept = self.ins().icmp(IntCC::Equal, back, a);
                if right
                    .as_fixnum()
                    .is_some_and(|count| (0..FIXNUM_BITS).contains(&count))
                {
                    return (is_kept, true);
                }
                let is_short = self.compare(IntCC::SignedLessThan, count, FIXNUM_BITS as u64);
                let is_right = self.compare(IntCC::SignedLessThan, count, 0);
                let is_left = self.ins().band(is_short, is_kept);
                return (self.ins().bor(is_left, is_right), true);
            }
            _ => {
                return (
                    self.ins().iconst(ir::types::I8, 1),
                    operation != Arithmetic::Divide,
                );
            }
        };
        self.state.fitted = Some((operation, operands, result));
        (overflows, false)
    }

    fn bits(&mut self, bits: Bits, first: ir::Value, last: Atom) -> ir::Value {
        let untagged = self.untagged(last);
        match bits {
            Bits::ShiftLeft => self.ins().ishl(first, untagged),
            Bits::ShiftRight => {
                let shifted = self.ins().sshr(first, untagged);
                self.clear_tag(shifted)
            }
            Bits::Count => {
                let count = self.ins().popcnt(first);
                self.tag_fixnum(count)
            }
            Bits::Length => {
                let (zeros, all) = (self.ins().clz(untagged), self.ins().iconst(I64, 64));
                let length = self.ins().isub(all, zeros);
                self.tag_fixnum(length)
            }
        }
    }
}

pub fn constant_last(operation: Arithmetic, [left, right]: [Atom; 2]) -> [Atom; 2] {
    let commutes = matches!(operation, Arithmetic::Add | Arithmetic::Multiply);
    if commutes && left.as_var().is_none() {
        [right, left]
    } else {
        [left, right]
    }
}
