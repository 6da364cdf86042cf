//! Says what the numbers in an instruction stand for: globals, constants and tags.
//!
//! An address means one thing wherever it appears. A small number could be anything, so it is named
//! only in the code of a step that is known to use it.

use std::mem::offset_of;

use hoist_abi::layout::WORD;
use hoist_abi::memory::{FROZEN_START, NURSERY_LIMIT, STATIC_START, VmState, YOUNG_START};
use hoist_abi::{Kind, Kinds, Tag, Value};
use rustc_hash::FxHashMap;

use super::decode::{Instruction, number};
use crate::codegen::{Unit, symbols};
use crate::cps::print::{Printer, hyphenated};
use crate::cps::{Atom, Exit, FunctionId, Op, Shape, Statement, Step, Test};

/// The fixed places of a program.
pub struct Addresses(FxHashMap<i64, String>);

impl Addresses {
    pub fn of(unit: &Unit) -> Self {
        let vm = |offset: usize| STATIC_START + offset as u64;
        let fixed = [
            (NURSERY_LIMIT, "heap limit"),
            (YOUNG_START, "start of the nursery"),
            (FROZEN_START, "start of the immutable data"),
            (vm(offset_of!(VmState, allocation)), "allocation pointer"),
            (vm(offset_of!(VmState, result)), "spare word"),
            (vm(offset_of!(VmState, collections)), "count of collections"),
        ];
        let mut names = Vec::from(fixed.map(|(address, name)| (address, name.to_owned())));
        let arguments =
            (vm(offset_of!(VmState, arguments))..vm(size_of::<VmState>())).step_by(WORD);
        names.extend((arguments.zip(0..)).map(|(at, index)| (at, format!("argument {index}"))));
        for (&global, &at) in &unit.statics.globals {
            names.push((at, format!("global {}", unit.program.globals[global])));
        }
        for (&id, &at) in &unit.statics.headers {
            names.push((
                at,
                format!("header of {}", symbols::shown(&unit.symbols[id])),
            ));
        }
        let mut table: FxHashMap<_, _> =
            names.into_iter().map(|(at, it)| (at as i64, it)).collect();
        // A test of a range subtracts its start.
        for start in [YOUNG_START, FROZEN_START].map(u64::cast_signed) {
            table.insert(-start, table[&start].clone());
        }
        Self(table)
    }
}

/// The numbers that one step is known to use, each with the instructions that may hold it.
#[derive(Default)]
pub struct Meanings(Vec<(&'static [&'static str], i64, String)>);

const WHOLE: &[&str] = &["mov", "movabs", "movz", "movk", "cmp", "orr"];
const OFFSET: &[&str] = &["lea", "add", "sub"];
const MASK: &[&str] = &["test", "tst", "and"];
const COMPARISON: &[&str] = &["cmp"];

/// The constants of a step beyond this many go unnamed, so that a long call is listed quickly.
const MOST_CONSTANTS: usize = 64;

impl Meanings {
    pub fn of(unit: &Unit, printer: &mut Printer, id: FunctionId, (block, index): Step) -> Self {
        let mut meanings = Self::default();
        let data = &unit.program.functions[id].blocks[block];
        let Some(index) = index.checked_sub(1) else {
            return meanings;
        };
        let (op, atoms) = match (data.statements.get(index), &data.exit) {
            (Some(Statement::Let(binding)), _) => (binding.op, binding.operands.to_vec()),
            (Some(Statement::Check(check)), _) => {
                let message = [Atom::Object(check.message)];
                (
                    Op::Test(check.test),
                    [&check.operands[..], &message].concat(),
                )
            }
            (_, Exit::Branch(branch)) => (Op::Test(branch.test), branch.operands.to_vec()),
            (_, Exit::Dispatch(_)) => {
                let message = unit.statics.arity_messages[id].map(Atom::Object);
                (Op::Copy, message.into_iter().collect())
            }
            (_, exit) => (Op::Copy, exit.atoms().to_vec()),
        };
        for atom in atoms
            .into_iter()
            .filter(|it| it.as_var().is_none())
            .take(MOST_CONSTANTS)
        {
            let text = printer.atoms(&[atom]);
            meanings.add(WHOLE, unit.statics.value(atom).0, text.clone());
            if let Atom::Flonum(bits) = atom {
                meanings.add(WHOLE, bits, text);
            }
        }
        meanings.operation(op);
        meanings
    }

    fn add(&mut self, mnemonics: &'static [&str], number: u64, name: impl Into<String>) {
        self.0.push((mnemonics, number.cast_signed(), name.into()));
    }

    fn tag(&mut self, tag: Tag) {
        let name = format!("{} tag", hyphenated(&tag));
        self.add(OFFSET, tag as u64, name.clone());
        self.add(OFFSET, (tag as u64).wrapping_neg(), name);
    }

    fn operation(&mut self, op: Op) {
        match op {
            Op::Test(Test::Is(kinds)) => self.test(kinds),
            Op::Test(Test::Record | Test::Headed | Test::Index) => self.test(Kinds::RECORD),
            Op::Test(Test::Defined(_) | Test::Bound) => {
                self.add(WHOLE, Value::UNBOUND.0, "unbound")
            }
            Op::Entry(_) => self.add(COMPARISON, Value::FAILED.0, "failure"),
            Op::Allocate(Shape::Pair) => self.tag(Tag::Pair),
            Op::Allocate(Shape::Vector) => self.tag(Tag::Vector),
            Op::Allocate(Shape::Closure(_) | Shape::Environment(_)) => self.tag(Tag::Procedure),
            Op::Allocate(_) => self.tag(Tag::Object),
            Op::BoxFlonum | Op::UnboxFlonum => self.test(Kinds::FLONUM),
            _ => {}
        }
    }

    fn test(&mut self, kinds: Kinds) {
        self.add(MASK, Value::TAG_MASK, "tag bits");
        if kinds.overlaps(Kinds::FLONUM) {
            self.add(MASK, Value::FLONUM_MASK, "tag bits");
            self.add(OFFSET, Value::FLONUM_TAG, "float tag");
            self.add(OFFSET, Value::FLONUM_TAG.wrapping_neg(), "float tag");
            self.add(WHOLE, Value::FLONUM_BIAS, "float bias");
            self.add(WHOLE, Value::FLONUM_BIAS.wrapping_neg(), "float bias");
        }
        for tag in [Tag::Pair, Tag::Procedure, Tag::Vector, Tag::Object] {
            self.tag(tag);
        }
        for (its, value, name) in [
            (Kinds::FALSE, Value::FALSE, "#f"),
            (Kinds::TRUE, Value::TRUE, "#t"),
            (Kinds::NULL, Value::NULL, "'()"),
            (Kinds::EOF, Value::EOF, "#<eof>"),
        ] {
            if kinds.overlaps(its) {
                self.add(COMPARISON, value.0, name);
            }
        }
        for kind in (0..=u8::MAX).filter_map(Kind::from_byte) {
            self.add(
                COMPARISON,
                kind.byte().into(),
                format!("{} tag", hyphenated(&kind)),
            );
        }
    }

    /// `built` is the constant that the instruction has put together, if it is such a one.
    pub fn find<'a>(
        &'a self,
        instruction: &Instruction,
        built: Option<i64>,
        addresses: &'a Addresses,
    ) -> Option<&'a str> {
        let mnemonic = instruction.mnemonic.as_str();
        let last = instruction.operands.rsplit(", ").next()?;
        // Only in `lea` is a displacement a number in its own right.
        let last = match mnemonic {
            "lea" => last
                .trim_start_matches(|it| !"+-".contains(it))
                .replace(['+', ' ', ']'], ""),
            _ => last.into(),
        };
        let address = instruction
            .operands
            .split(['[', ']'])
            .nth(1)
            .and_then(number);
        if let Some(name) = address.and_then(|address| addresses.0.get(&address)) {
            return Some(name);
        }
        let value = built.or_else(|| number(&last).filter(|_| !instruction.is_branch()))?;
        let is_meant = |(mnemonics, number, _): &&(&[&str], i64, String)| {
            *number == value && mnemonics.contains(&mnemonic)
        };
        let known = self.0.iter().find(is_meant).map(|(.., name)| name);
        known.or(addresses.0.get(&value)).map(String::as_str)
    }
}

/// Follows the moves by which aarch64 puts a constant together, 16 bits at a time.
#[derive(Default)]
pub struct WideMoves(i64);

impl WideMoves {
    pub fn follow(&mut self, instruction: &Instruction) -> Option<i64> {
        let mut numbers = instruction.operands.split('#').skip(1);
        let mut next = || number(numbers.next()?.split(',').next()?);
        let (bits, shift) = (next()?, next().unwrap_or(0));
        self.0 = match &*instruction.mnemonic {
            "mov" | "movz" => bits << shift,
            "movk" => self.0 & !(0xffff << shift) | bits << shift,
            _ => return None,
        };
        Some(self.0)
    }
}
