//! Translates one function to Cranelift's IR.
//!
//! The emitter builds SSA form itself, because it also decides where each variable lives: see
//! [`locations`]. Every value is a 64-bit integer, or a raw float.

mod arguments;
mod builder;
mod calls;
mod characters;
mod conditions;
mod control;
mod convention;
mod cycles;
mod division;
mod entry;
mod fields;
mod flat;
mod floats;
mod foreign;
mod heap;
mod locations;
mod numbers;
mod outline;
mod rounding;
mod runtime;
mod small;
mod spills;
mod switch;
mod words;

use std::mem::offset_of;

use cranelift_codegen::cursor::FuncCursor;
use cranelift_codegen::ir::{self, InstBuilder};
use cranelift_entity::SecondaryMap;
use hoist_abi::layout::WORD;
use hoist_abi::memory::{STATIC_START, VmState};
use rustc_hash::FxHashMap;

use super::Unit;
use crate::cps::{
    Atom, Block, ENTRY, Field, Function, FunctionId, Let, Op, Representation, Site, Statement,
    Step, Test, Var,
};
pub use convention::make_signature;
use locations::{Edge, State};
use outline::Outline;
pub use outline::cold_blocks;
pub use spills::spill_area;

/// What is known at a run of instructions. Their source location is an index into a list of these.
pub struct Mark {
    pub site: Site,
    pub step: Step,
    /// The stack slots that hold pointers during a call.
    pub roots: Vec<ir::StackSlot>,
}

struct Emitter<'a> {
    unit: &'a Unit<'a>,
    id: FunctionId,
    function: &'a Function,
    outline: Outline,
    cursor: FuncCursor<'a>,
    marks: Vec<Mark>,
    site: Site,
    /// The block that is being translated.
    block: Block,
    step: Step,
    is_cold: bool,
    /// The likelier target of the test that is being emitted.
    expected: Option<ir::Block>,
    imports: FxHashMap<String, ir::FuncRef>,
    /// The procedures that have been imported as ones that never return.
    failures: FxHashMap<FunctionId, ir::FuncRef>,
    /// The code of each character that was made from one.
    codes: FxHashMap<ir::Value, ir::Value>,
    slots: Vec<ir::StackSlot>,
    state: State,
    /// The number of the current statement in its block, from 1.
    position: usize,
    /// Where each variable is last used in the block. One that outlives it has the largest number.
    last_uses: FxHashMap<Var, usize>,
    /// The unfinished blocks of Cranelift's that go on to each block.
    edges: SecondaryMap<Block, Vec<Edge>>,
    /// How each loop that has been started expects to be entered.
    headers: FxHashMap<Block, (ir::Block, State)>,
    /// The registers of a dispatcher's unknown call: the count, then the arguments.
    incoming: Vec<ir::Value>,
}

pub fn emit(unit: &Unit, id: FunctionId) -> (ir::Function, Vec<Mark>) {
    let function = &unit.program.functions[id];
    let name = ir::UserFuncName::testcase(&unit.symbols[id]);
    let mut clif = ir::Function::with_name_signature(name, convention::signature(unit.program, id));
    let mut emitter = Emitter {
        unit,
        id,
        function,
        outline: Outline::of(function),
        cursor: FuncCursor::new(&mut clif),
        marks: Vec::new(),
        site: None,
        block: ENTRY,
        step: (ENTRY, 0),
        is_cold: false,
        expected: None,
        imports: FxHashMap::default(),
        failures: FxHashMap::default(),
        codes: FxHashMap::default(),
        slots: Vec::new(),
        state: State::default(),
        position: 0,
        last_uses: FxHashMap::default(),
        edges: SecondaryMap::new(),
        headers: FxHashMap::default(),
        incoming: Vec::new(),
    };
    emitter.mark(function.site, Vec::new());
    for block in function.blocks.keys() {
        emitter.block(block);
    }
    let marks = emitter.marks;
    (clif, marks)
}

/// The address of a field of the VM state.
const fn vm(offset: usize) -> u64 {
    STATIC_START + offset as u64
}

const fn argument_address(index: usize) -> u64 {
    vm(offset_of!(VmState, arguments) + index * WORD)
}

impl Emitter<'_> {
    fn block(&mut self, block: Block) {
        self.block = block;
        self.is_cold = self.outline.is_cold[block];
        self.last_uses = self.outline.last_uses(self.function, block);
        self.position = 0;
        self.begin((block, 0));
        if block == ENTRY {
            self.enter_function();
            self.open_spill_area();
        } else {
            self.enter_block(block);
        }
        let data = &self.function.blocks[block];
        for statement in &data.statements {
            self.begin((block, self.step.1 + 1));
            self.locate(statement.site());
            // What these compute is out of date after a collection, and C may call back.
            if let Some(
                Op::Address
                | Op::CallC(_)
                | Op::Test(Test::Young)
                | Op::Load(Field::Collections | Field::FullCollections),
            ) = statement.as_let().map(|binding| binding.op)
            {
                self.settle_heap();
            }
            self.position += 1;
            match statement {
                Statement::Let(binding) => self.binding(binding),
                Statement::Check(check) => self.check(check),
                Statement::Functions(_) => unreachable!("closure conversion has run"),
            }
        }
        self.begin((block, self.step.1 + 1));
        self.exit(&data.exit);
    }

    fn binding(&mut self, binding: &Let) {
        let (result, operands) = (binding.result, &binding.operands[..]);
        let value = match binding.op {
            Op::UnboxFlonum | Op::ToFlonum => self.float_of(binding.op, operands[0]),
            Op::Copy | Op::Narrow(_) => self.operand(operands[0], self.representation(result)),
            Op::Test(test) => self.boolean(test, operands),
            Op::Allocate(shape) => return self.allocate(result, shape, operands),
            Op::Load(field) => self.load_field(field, operands),
            Op::Store(field) => return self.store_field(field, operands),
            Op::BoxFlonum => return self.box_flonum(result, operands[0]),
            Op::BoxWord => return self.box_word(result, operands[0]),
            Op::UnboxWord => self.unbox_word(operands[0]),
            Op::Word(operation) => self.word_arithmetic(operation, [operands[0], operands[1]]),
            Op::Entry(entry) => return self.entry_unless_small(result, entry, operands),
            Op::CallC(function) => return self.call_foreign(result, function, operands),
            Op::Peek(element) => return self.peek(result, element, operands),
            Op::Poke(element) => return self.poke(element, operands),
            Op::EitherLength => self.either_length(operands[0]),
            Op::Decode => return self.decode(result, operands),
            Op::Encode(_) => return self.encode(result, operands),
            Op::Spill(spill) => return self.spill(result, spill, operands),
            op => self.compute(op, operands),
        };
        self.state.define(result, value);
    }

    fn representation(&self, var: Var) -> Representation {
        self.unit.program.variables[var].representation
    }

    fn type_of(&self, var: Var) -> ir::Type {
        convention::machine_type(self.representation(var))
    }

    fn operand(&mut self, atom: Atom, representation: Representation) -> ir::Value {
        match (atom, representation) {
            (Atom::Var(var), _) => self.fetch(var),
            (_, Representation::Tagged) => self.constant(self.unit.statics.value(atom)),
            (Atom::Flonum(bits), Representation::Float) => {
                self.ins().f64const(f64::from_bits(bits))
            }
            // Only code that a test keeps from running takes a constant of another type.
            (_, Representation::Float) => self.ins().f64const(0.0),
            (_, Representation::Word) => {
                let bits = self.unit.program.constants.low_bits(atom).unwrap_or(0);
                self.ins().iconst(ir::types::I64, bits as i64)
            }
        }
    }

    fn word(&mut self, atom: Atom) -> ir::Value {
        self.operand(atom, Representation::Tagged)
    }

    fn words(&mut self, atoms: &[Atom]) -> Vec<ir::Value> {
        atoms.iter().map(|&atom| self.word(atom)).collect()
    }
}
