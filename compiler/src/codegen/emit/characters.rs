//! Makes characters, and uses the code of one that has just been made in its place.
//!
//! Most characters that are read from a string are only compared. Cranelift then drops the
//! instructions that would have tagged them.

use cranelift_codegen::ir::{self, InstBuilder};
use hoist_abi::{Kind, Value};

use super::Emitter;
use crate::cps::Atom;

const PAYLOAD_SHIFT: i64 = Value::PAYLOAD_SHIFT as i64;
/// Shifting right by this takes a payload to the place of a fixnum.
pub const PAYLOAD_TO_FIXNUM: i64 = PAYLOAD_SHIFT - Value::FIXNUM_SHIFT as i64;
const _: () = assert!(Kind::Character.byte() >> PAYLOAD_TO_FIXNUM == 0);

impl Emitter<'_> {
    pub(super) fn character(&mut self, code: ir::Value) -> ir::Value {
        let (shifted, tag) = (
            self.ins().ishl_imm_u(code, PAYLOAD_SHIFT),
            Kind::Character.byte(),
        );
        let character = self.ins().bor_imm_s(shifted, i64::from(tag));
        self.codes.insert(character, code);
        character
    }

    pub(super) fn character_of_fixnum(&mut self, fixnum: ir::Value) -> ir::Value {
        let shifted = self.ins().ishl_imm_u(fixnum, PAYLOAD_TO_FIXNUM);
        self.ins()
            .bor_imm_s(shifted, i64::from(Kind::Character.byte()))
    }

    pub(super) fn character_to_fixnum(&mut self, character: ir::Value) -> ir::Value {
        match self.codes.get(&character) {
            Some(&code) => self.tag_fixnum(code),
            None => self.ins().ushr_imm_u(character, PAYLOAD_TO_FIXNUM),
        }
    }

    pub(super) fn code_of_character(&mut self, character: ir::Value) -> ir::Value {
        match self.codes.get(&character) {
            Some(&code) => code,
            None => self.ins().ushr_imm_u(character, PAYLOAD_SHIFT),
        }
    }

    /// Two words that are equal just if these values are. `last` is the value of `operand`.
    pub(super) fn comparable(
        &mut self,
        first: ir::Value,
        last: ir::Value,
        operand: Atom,
    ) -> [ir::Value; 2] {
        match (self.codes.get(&first), self.codes.get(&last), operand) {
            (Some(&left), Some(&right), _) => [left, right],
            (Some(&code), _, Atom::Immediate(value)) if value.0 as u8 == Kind::Character.byte() => {
                [code, self.constant(Value(value.0 >> PAYLOAD_SHIFT))]
            }
            _ => [first, last],
        }
    }
}
