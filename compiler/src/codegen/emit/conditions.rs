//! Emits tests.

use cranelift_codegen::ir::condcodes::{FloatCC, IntCC};
use cranelift_codegen::ir::types::{I8, I32, I64};
use cranelift_codegen::ir::{self, InstBuilder, MemFlagsData};
use hoist_abi::memory::{FROZEN_START, YOUNG_END, YOUNG_START};
use hoist_abi::{Element, Kind, Kinds, Tag, Value};

use super::Emitter;
use crate::codegen::statics::header;
use crate::cps::{Atom, Comparison, Test};

/// Gives the block that a test goes to when it knows its outcome before its last condition.
type Exits<'a, E> = &'a mut dyn FnMut(&mut E, bool) -> ir::Block;

/// The kinds that a word's own bits show: those under the mask are the pattern.
const PATTERNS: [(Kinds, u64, u64); 11] = [
    (Kinds::FIXNUM, Value::TAG_MASK, 0),
    (Kinds::FLONUM, Value::FLONUM_MASK, Value::FLONUM_TAG),
    (Kinds::PAIR, Value::TAG_MASK, Tag::Pair as u64),
    (Kinds::VECTOR, Value::TAG_MASK, Tag::Vector as u64),
    (Kinds::PROCEDURE, Value::TAG_MASK, Tag::Procedure as u64),
    (Kinds::CHARACTER, 0xff, Kind::Character.byte() as u64),
    (Kinds::SYMBOL, 0xff, Kind::Symbol.byte() as u64),
    (Kinds::FALSE, u64::MAX, Value::FALSE.0),
    (Kinds::TRUE, u64::MAX, Value::TRUE.0),
    (Kinds::NULL, u64::MAX, Value::NULL.0),
    (Kinds::EOF, u64::MAX, Value::EOF.0),
];

/// The headers that objects of these kinds have.
fn headers(kinds: Kinds) -> impl Iterator<Item = Kind> {
    let packed = Element::ALL.map(|element| (Kinds::number_vector(element), element.kind()));
    let others = [
        (Kinds::VALUES, Kind::Values),
        (Kinds::PORT, Kind::Port),
        (Kinds::FLONUM, Kind::Flonum),
        (Kinds::BIGNUM, Kind::PositiveBignum),
        (Kinds::BIGNUM, Kind::NegativeBignum),
        (Kinds::RATNUM, Kind::Ratnum),
        (Kinds::COMPNUM, Kind::Compnum),
        (Kinds::STRING, Kind::String),
    ];
    let all = others.into_iter().chain(packed);
    all.filter(move |&(its, _)| kinds.overlaps(its))
        .map(|(_, kind)| kind)
}

impl Emitter<'_> {
    pub(super) fn compare(
        &mut self,
        comparison: IntCC,
        value: ir::Value,
        constant: u64,
    ) -> ir::Value {
        self.ins().icmp_imm_s(comparison, value, constant as i64)
    }

    pub(super) fn is_between(&mut self, value: ir::Value, start: u64, end: u64) -> ir::Value {
        let distance = self.ins().iadd_imm_s(value, -(start as i64));
        self.compare(IntCC::UnsignedLessThan, distance, end - start)
    }

    pub(super) fn has_bits(&mut self, mut value: ir::Value, mask: u64, pattern: u64) -> ir::Value {
        if mask == u64::MAX {
            return self.compare(IntCC::Equal, value, pattern);
        }
        if mask == 0xff {
            let byte = self.ins().ireduce(I8, value);
            return self.ins().icmp_imm_u(IntCC::Equal, byte, pattern as i64);
        }
        if pattern != 0 {
            value = self.ins().iadd_imm_s(value, -(pattern as i64));
        }
        let masked = self.ins().band_imm_s(value, mask as i64);
        self.compare(IntCC::Equal, masked, 0)
    }

    pub(super) fn is_byte(&mut self, byte: ir::Value, kind: Kind) -> ir::Value {
        self.ins()
            .icmp_imm_u(IntCC::Equal, byte, i64::from(kind.byte()))
    }

    fn require_headed(&mut self, value: ir::Value, otherwise: ir::Block) {
        let is_headed = self.has_bits(value, Value::TAG_MASK, Tag::Object as u64);
        self.require(is_headed, otherwise);
    }

    /// The low byte of the first word, if the value has the tag `Object`.
    pub(super) fn first_byte(&mut self, value: ir::Value, otherwise: ir::Block) -> ir::Value {
        self.require_headed(value, otherwise);
        self.ins()
            .load(I8, MemFlagsData::trusted(), value, -(Tag::Object as i32))
    }

    /// Ends the current block.
    pub(super) fn test(&mut self, test: Test, operands: &[Atom], yes: ir::Block, no: ir::Block) {
        match self.condition(test, operands, &mut |_, outcome| {
            if outcome { yes } else { no }
        }) {
            (condition, true) => self.branch(condition, yes, no),
            (condition, false) => self.branch(condition, no, yes),
        }
    }

    pub(super) fn boolean(&mut self, test: Test, operands: &[Atom]) -> ir::Value {
        let mut early = [None; 2];
        let (condition, outcome) = self.condition(test, operands, &mut |this, outcome| {
            *early[usize::from(outcome)].get_or_insert_with(|| this.new_block())
        });
        self.state.fitted = None;
        let holds = self.constant(outcome.into());
        let fails = self.constant((!outcome).into());
        let result = self.ins().select(condition, holds, fails);
        if early == [None; 2] {
            return result;
        }
        let join = self.new_block();
        self.jump(join, &[result]);
        for (outcome, block) in [false, true].into_iter().zip(early) {
            let Some(block) = block else { continue };
            self.switch_to(block);
            let result = self.constant(outcome.into());
            self.jump(join, &[result]);
        }
        self.switch_to(join);
        self.add_parameter(join, I64)
    }

    /// The last condition of a test, and the outcome when it holds.
    fn condition(&mut self, test: Test, operands: &[Atom], exit: Exits<Self>) -> (ir::Value, bool) {
        if let Test::Fits(operation) = test {
            return self.fits(operation, [operands[0], operands[1]]);
        }
        let mut values: Vec<_> = operands
            .iter()
            .map(|&atom| self.operand(atom, test.takes()))
            .collect();
        if let Test::Defined(global) = test {
            values.push(self.load_static(self.unit.statics.globals[&global]));
        }
        let (first, last) = (values[0], values[values.len() - 1]);
        let condition = match test {
            Test::Is(kinds) => {
                return self.is_of_kinds(first, kinds, self.unit.program.kinds(operands[0]), exit);
            }
            Test::Eq => {
                let [left, right] = self.comparable(first, last, operands[1]);
                self.ins().icmp(IntCC::Equal, left, right)
            }
            Test::Fixnum(comparison) => self.ins().icmp(condition_codes(comparison).0, first, last),
            Test::Flonum(comparison) => self.ins().fcmp(condition_codes(comparison).1, first, last),
            Test::Words(comparison) => {
                self.ins()
                    .icmp(condition_codes(comparison).0.unsigned(), first, last)
            }
            Test::Word => {
                let is_natural = self.has_bits(first, 1 << 63 | Value::TAG_MASK, 0);
                self.succeed_if(Some(is_natural), exit);
                let no = exit(self, false);
                self.require_headed(first, no);
                let word = self.load(first, -(Tag::Object as i32));
                self.compare(IntCC::Equal, word, header(Kind::PositiveBignum, 1))
            }
            Test::Convertible => {
                let is_fixnum = self.is_convertible_fixnum(first);
                self.succeed_if(Some(is_fixnum), exit);
                return self.is_of_kinds(first, Kinds::FLONUM, Kinds::ANY, exit);
            }
            Test::Small => {
                let low = self.ins().ireduce(I32, first);
                let extended = self.ins().sextend(I64, low);
                self.ins().icmp(IntCC::Equal, extended, first)
            }
            Test::Below => self.ins().icmp(IntCC::UnsignedLessThan, first, last),
            Test::Index => {
                let (no, is_fixnum) = (exit(self, false), self.has_bits(first, Value::TAG_MASK, 0));
                self.require(is_fixnum, no);
                self.ins().icmp(IntCC::UnsignedLessThan, first, last)
            }
            Test::Ordered => self.ins().fcmp(FloatCC::Ordered, first, first),
            Test::Record | Test::FloatRecord | Test::Count(0 | 2..) => {
                if self.unit.program.kinds(operands[0]) != Kinds::RECORD {
                    let no = exit(self, false);
                    self.require_headed(first, no);
                }
                let word = self.load(first, -(Tag::Object as i32));
                match test {
                    Test::Count(count) => {
                        self.compare(IntCC::Equal, word, header(Kind::Values, count as usize))
                    }
                    Test::FloatRecord => {
                        let header = self.flat_record_header(operands[1]);
                        self.ins().icmp(IntCC::Equal, word, header)
                    }
                    _ => self.ins().icmp(IntCC::Equal, word, last),
                }
            }
            Test::Count(1) | Test::RecordType => {
                let (kind, outcome) = if test == Test::RecordType {
                    (Kind::RecordType, true)
                } else {
                    (Kind::Values, false)
                };
                let otherwise = exit(self, !outcome);
                let byte = self.first_byte(first, otherwise);
                return (self.is_byte(byte, kind), outcome);
            }
            Test::Mutable => {
                return (
                    self.is_between(first, FROZEN_START, self.unit.statics.immutable_end),
                    false,
                );
            }
            Test::Constant => {
                self.is_pointer_between(first, FROZEN_START, self.unit.statics.immutable_end, exit)
            }
            Test::Young => self.is_pointer_between(first, YOUNG_START, YOUNG_END, exit),
            Test::Headed => self.has_bits(first, Value::TAG_MASK, Tag::Object as u64),
            Test::Pointer => return (self.has_bits(first, 1, 0), false),
            Test::Defined(_) | Test::Bound => {
                self.compare(IntCC::NotEqual, first, Value::UNBOUND.0)
            }
            Test::Code(id) => self.has_code(first, id),
            Test::Circular => {
                let no = exit(self, false);
                self.look_for_cycle(first, last, no)
            }
            Test::Fits(_) => unreachable!("handled above"),
        };
        (condition, true)
    }

    fn is_pointer_between(
        &mut self,
        value: ir::Value,
        start: u64,
        end: u64,
        exit: Exits<Self>,
    ) -> ir::Value {
        let (no, is_between) = (exit(self, false), self.is_between(value, start, end));
        self.require(is_between, no);
        self.ins().band_imm_s(value, 1)
    }

    fn succeed_if(&mut self, condition: Option<ir::Value>, exit: Exits<Self>) {
        if let Some(condition) = condition {
            let (yes, next) = (exit(self, true), self.new_block());
            self.branch(condition, yes, next);
            self.switch_to(next);
        }
    }

    fn is_of_kinds(
        &mut self,
        value: ir::Value,
        kinds: Kinds,
        possible: Kinds,
        exit: Exits<Self>,
    ) -> (ir::Value, bool) {
        let (wanted, unwanted) = (kinds & possible, possible & !kinds);
        let flat = if self.unit.program.has_flat_objects {
            Kinds::VECTOR | Kinds::RECORD
        } else {
            Kinds::NONE
        };
        let is_simple = |&&(its, ..): &&(Kinds, u64, u64)| {
            its == unwanted && !its.overlaps(Kinds::FLONUM | flat)
        };
        if let Some(&(_, mask, pattern)) = PATTERNS.iter().find(is_simple) {
            return (self.has_bits(value, mask, pattern), false);
        }
        let mut last = None;
        for (_, mask, pattern) in PATTERNS
            .into_iter()
            .filter(|&(its, ..)| wanted.overlaps(its))
        {
            self.succeed_if(last, exit);
            last = Some(self.has_bits(value, mask, pattern));
        }
        let record = wanted.overlaps(Kinds::RECORD).then_some(None);
        let mut byte = None;
        let flat = [Kind::FloatVector, Kind::FloatRecord]
            .into_iter()
            .filter(|&kind| Kinds::of_headed(kind).overlaps(wanted & flat));
        for kind in headers(wanted).chain(flat).map(Some).chain(record) {
            self.succeed_if(last, exit);
            let byte = *byte.get_or_insert_with(|| {
                let no = exit(self, false);
                self.first_byte(value, no)
            });
            last = Some(match kind {
                Some(kind) => self.is_byte(byte, kind),
                // A record starts with a pointer to its type.
                None => self.ins().band_imm_u(byte, 1),
            });
        }
        (last.unwrap_or_else(|| self.ins().iconst(I8, 0)), true)
    }
}

fn condition_codes(comparison: Comparison) -> (IntCC, FloatCC) {
    match comparison {
        Comparison::Equal => (IntCC::Equal, FloatCC::Equal),
        Comparison::Less => (IntCC::SignedLessThan, FloatCC::LessThan),
        Comparison::LessOrEqual => (IntCC::SignedLessThanOrEqual, FloatCC::LessThanOrEqual),
        Comparison::Greater => (IntCC::SignedGreaterThan, FloatCC::GreaterThan),
        Comparison::GreaterOrEqual => {
            (IntCC::SignedGreaterThanOrEqual, FloatCC::GreaterThanOrEqual)
        }
    }
}
