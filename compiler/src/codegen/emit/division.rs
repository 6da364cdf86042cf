//! Emits the division of fixnums. A constant divisor becomes a multiplication by its reciprocal,
//! as in Granlund and Montgomery, "Division by Invariant Integers using Multiplication".

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{I32, I64};
use cranelift_codegen::ir::{self, InstBuilder};
use hoist_abi::Value;

use super::Emitter;
use crate::cps::{Arithmetic, Atom};

impl Emitter<'_> {
    pub(super) fn divide(&mut self, operation: Arithmetic, left: Atom, right: Atom) -> ir::Value {
        let (dividend, divisor) = (self.word(left), self.word(right));
        let constant = right.as_fixnum().filter(|&divisor| divisor > 1);
        if constant.is_some() || self.unit.isa.name() != "x64" {
            return self.divide_signed(operation, [dividend, divisor], constant);
        }
        // x86-64 divides 32 bits in half the time of 64, and in a quarter on older processors.
        let (narrow, wide, done) = (self.new_block(), self.new_block(), self.new_block());
        let both = self.ins().bor(dividend, divisor);
        let high = self.ins().ushr_imm_u(both, 32);
        let is_narrow = self.compare(IntCC::Equal, high, 0);
        let expected = self.expected.replace(narrow);
        self.branch(is_narrow, narrow, wide);
        self.expected = expected;

        self.switch_to(wide);
        let result = self.divide_signed(operation, [dividend, divisor], None);
        self.jump(done, &[result]);

        self.switch_to(narrow);
        let [a, b] = [dividend, divisor].map(|word| self.ins().ireduce(I32, word));
        let result = if operation == Arithmetic::Quotient {
            let quotient = self.ins().udiv(a, b);
            self.ins()
                .ishl_imm_u(quotient, i64::from(Value::FIXNUM_SHIFT))
        } else {
            self.ins().urem(a, b)
        };
        let result = self.ins().uextend(I64, result);
        self.jump(done, &[result]);
        self.switch_to(done);
        self.add_parameter(done, I64)
    }

    fn divide_signed(
        &mut self,
        operation: Arithmetic,
        [dividend, divisor]: [ir::Value; 2],
        constant: Option<i64>,
    ) -> ir::Value {
        let quotient = constant.map(|divisor| self.quotient_by(dividend, divisor as u64));
        if operation == Arithmetic::Quotient {
            let quotient = quotient.unwrap_or_else(|| self.ins().sdiv(dividend, divisor));
            return self.tag_fixnum(quotient);
        }
        let remainder = match quotient {
            Some(quotient) => {
                let product = self.ins().imul(quotient, divisor);
                self.ins().isub(dividend, product)
            }
            None => self.ins().srem(dividend, divisor),
        };
        if operation == Arithmetic::Remainder {
            return remainder;
        }
        // A remainder whose sign is not the divisor's is one divisor short of the modulus.
        let mut signs = remainder;
        if constant.is_none() {
            let differing = self.ins().bxor(remainder, divisor);
            signs = self.ins().select(remainder, differing, remainder);
        }
        let mask = self.ins().sshr_imm_u(signs, 63);
        let correction = self.ins().band(mask, divisor);
        self.ins().iadd(remainder, correction)
    }

    /// The untagged quotient.
    fn quotient_by(&mut self, dividend: ir::Value, divisor: u64) -> ir::Value {
        let number = self.untag_fixnum(dividend);
        if divisor.is_power_of_two() {
            let power = i64::from(divisor.ilog2());
            let sign = self.ins().sshr_imm_u(dividend, 63);
            let bias = self.ins().ushr_imm_u(sign, 64 - power);
            let biased = self.ins().iadd(number, bias);
            return self.ins().sshr_imm_u(biased, power);
        }
        // A fixnum has three bits to spare, so this reciprocal fits a word and is exact enough.
        let shift = divisor.ilog2() - 1;
        let reciprocal = (1_u128 << (64 + shift)) / u128::from(divisor) + 1;
        let reciprocal = self.ins().iconst(I64, reciprocal as i64);
        let high = self.ins().smulhi(number, reciprocal);
        let floor = self.ins().sshr_imm_u(high, i64::from(shift));
        let is_negative = self.ins().ushr_imm_u(dividend, 63);
        self.ins().iadd(floor, is_negative)
    }
}
