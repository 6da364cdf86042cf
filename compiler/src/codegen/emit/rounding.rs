//! Emits the rounding of floats to whole numbers.
//!
//! The baseline x86-64 has no instruction for it, and a call would put every live float on the
//! stack. But floats from 2⁵² on have no fraction, so adding that and taking it away again rounds
//! to the nearest. The other ways of rounding correct this by one.

use cranelift_codegen::ir::condcodes::FloatCC;
use cranelift_codegen::ir::types::{F64, I64};
use cranelift_codegen::ir::{self, InstBuilder, MemFlagsData};

use super::Emitter;
use crate::cps::Math;

const LEAST_WHOLE: f64 = (1_u64 << (f64::MANTISSA_DIGITS - 1)) as f64;

impl Emitter<'_> {
    pub(super) fn round(&mut self, way: Math, float: ir::Value) -> ir::Value {
        if self.unit.isa.has_round() {
            return match way {
                Math::Floor => self.ins().floor(float),
                Math::Ceiling => self.ins().ceil(float),
                Math::Truncate => self.ins().trunc(float),
                _ => self.ins().nearest(float),
            };
        }
        let magnitude = self.ins().fabs(float);
        let limit = self.ins().f64const(LEAST_WHOLE);
        let (operand, shift) = match way {
            Math::Floor | Math::Ceiling => (float, self.ins().fcopysign(limit, float)),
            _ => (magnitude, limit),
        };
        let shifted = self.ins().fadd(operand, shift);
        let nearest = self.ins().fsub(shifted, shift);
        let whole = match way {
            Math::Round => nearest,
            Math::Ceiling => {
                let step = self.one_if_greater(operand, nearest);
                self.ins().fadd(nearest, step)
            }
            _ => {
                let step = self.one_if_greater(nearest, operand);
                self.ins().fsub(nearest, step)
            }
        };
        let signed = self.ins().fcopysign(whole, float);
        let has_fraction = self.ins().fcmp(FloatCC::GreaterThan, limit, magnitude);
        self.ins().select(has_fraction, signed, float)
    }

    /// A choice between floats would be a branch, and this one cannot be predicted.
    fn one_if_greater(&mut self, left: ir::Value, right: ir::Value) -> ir::Value {
        let is_greater = self.ins().fcmp(FloatCC::GreaterThan, left, right);
        let [one, zero] = [1_f64, 0.0].map(|it| self.ins().iconst(I64, it.to_bits() as i64));
        let bits = self.ins().select(is_greater, one, zero);
        self.ins().bitcast(F64, MemFlagsData::new(), bits)
    }
}
