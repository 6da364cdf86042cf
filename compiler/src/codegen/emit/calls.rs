//! Emits calls of Scheme procedures.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{F64, I8, I64};
use cranelift_codegen::ir::{
    self, ExtFuncData, ExternalName, InstBuilder, MemFlagsData, Signature,
};
use cranelift_codegen::isa::CallConv;
use hoist_abi::memory::REGISTER_ARGUMENTS;
use hoist_abi::{Header, Tag};

use super::convention::{make_signature, passing, scheme_signature, signature};
use super::heap::Run;
use super::{Emitter, argument_address};
use crate::cps::{Atom, Call, Callee, Continuation, FunctionId, Support};

/// Lets a function call a symbol, which keeps its name in listings.
pub fn declare(caller: &mut ir::Function, symbol: &str, signature: Signature) -> ir::FuncRef {
    let data = ExtFuncData {
        name: ExternalName::testcase(symbol),
        signature: caller.import_signature(signature),
        colocated: true,
        patchable: false,
    };
    caller.import_function(data)
}

/// Where a call goes.
enum Target {
    Direct(ir::FuncRef),
    Indirect(ir::Value),
}

impl Emitter<'_> {
    pub(super) fn import(
        &mut self,
        symbol: &str,
        signature: impl FnOnce() -> Signature,
    ) -> ir::FuncRef {
        if let Some(&known) = self.imports.get(symbol) {
            return known;
        }
        let imported = declare(self.cursor.func, symbol, signature());
        self.imports.insert(symbol.to_owned(), imported);
        imported
    }

    fn import_function(&mut self, id: FunctionId) -> ir::FuncRef {
        let unit = self.unit;
        self.import(&unit.symbols[id], || signature(unit.program, id))
    }

    /// Calls a procedure of the support library that never returns.
    pub(super) fn fail(&mut self, failure: Support, operands: &[ir::Value]) {
        let (unit, id) = (self.unit, self.unit.program.support(failure));
        // On x86-64 this convention differs only in that the call destroys no register, which
        // spares the register allocator much work.
        let callee = match unit.isa.name() {
            "x64" => *self.failures.entry(id).or_insert_with(|| {
                let signature =
                    make_signature(CallConv::PreserveAll, &vec![I64; operands.len()], None);
                declare(self.cursor.func, &unit.symbols[id], signature)
            }),
            _ => self.import_function(id),
        };
        let operands: Vec<_> = operands
            .iter()
            .map(|&operand| self.detach(operand))
            .collect();
        self.ins().call(callee, &operands);
        self.unreachable();
    }

    pub(super) fn call(&mut self, call: &Call) {
        self.mark(call.site, Vec::new());
        let (target, mut values) = match call.callee {
            Callee::Known(id) => (
                Target::Direct(self.import_function(id)),
                self.known_arguments(id, &call.operands),
            ),
            Callee::Control(control) => {
                let callee = self.import(control.symbol, || {
                    scheme_signature(&vec![I64; control.arity])
                });
                (Target::Direct(callee), self.words(&call.operands))
            }
            Callee::Procedure(known) => self.procedure_call(known, &call.operands),
            Callee::Apply | Callee::ApplyValues => {
                let values = self.spread(call);
                (Target::Indirect(self.code_of(values[0])), values)
            }
        };
        self.position += 1;
        self.save_all();
        self.detach_if_cold(&mut values);
        self.mark(call.site, self.roots());
        let is_tail = call.then == Continuation::Return;
        let instruction = match target {
            Target::Direct(callee) if is_tail => self.ins().return_call(callee, &values),
            Target::Direct(callee) => self.ins().call(callee, &values),
            Target::Indirect(code) => {
                let signature =
                    self.cursor
                        .func
                        .import_signature(scheme_signature(&vec![I64; values.len()]));
                if is_tail {
                    self.ins().return_call_indirect(signature, code, &values)
                } else {
                    self.ins().call_indirect(signature, code, &values)
                }
            }
        };
        self.mark(call.site, Vec::new());
        match call.then {
            Continuation::Return => {}
            Continuation::Never => self.unreachable(),
            Continuation::Block(next) => {
                let parameter = self.function.blocks[next].parameters[0];
                let mut result = self.cursor.func.dfg.first_result(instruction);
                if self.type_of(parameter) == F64 {
                    result = self.ins().bitcast(F64, MemFlagsData::new(), result);
                }
                self.detach_if_cold(std::slice::from_mut(&mut result));
                self.state.define(parameter, result);
                self.state.run = Run::default();
                self.leave_for(next);
            }
        }
    }

    fn known_arguments(&mut self, id: FunctionId, operands: &[Atom]) -> Vec<ir::Value> {
        let mut values = Vec::new();
        for ((parameter, address), &operand) in passing(self.unit.program, id).zip(operands) {
            let value = self.operand(operand, self.representation(parameter));
            match address {
                Some(address) => self.store_static(value, address),
                None => values.push(value),
            }
        }
        values
    }

    fn procedure_call(
        &mut self,
        known: Option<FunctionId>,
        operands: &[Atom],
    ) -> (Target, Vec<ir::Value>) {
        let mut values = vec![
            self.word(operands[0]),
            self.constant((operands.len() - 1).into()),
        ];
        for (index, &operand) in operands[1..].iter().enumerate() {
            let value = self.word(operand);
            if index < REGISTER_ARGUMENTS {
                values.push(value);
            } else {
                self.store_static(value, argument_address(index));
            }
        }
        let Some(id) = known else {
            return (Target::Indirect(self.code_of(values[0])), values);
        };
        // The registers that the call does not use need not be set.
        let signature = scheme_signature(&vec![I64; values.len()]);
        (
            Target::Direct(declare(self.cursor.func, &self.unit.symbols[id], signature)),
            values,
        )
    }

    /// Whether a procedure's code is this dispatcher. No procedure's is one that has been dropped.
    pub(super) fn has_code(&mut self, closure: ir::Value, id: FunctionId) -> ir::Value {
        if !self.unit.statics.headers.contains_key(&id) {
            return self.ins().iconst(I8, 0);
        }
        let dispatcher = self.import_function(id);
        let (found, wanted) = (self.code_of(closure), self.ins().func_addr(I64, dispatcher));
        self.ins().icmp(IntCC::Equal, found, wanted)
    }

    fn code_of(&mut self, closure: ir::Value) -> ir::Value {
        let offset = Header::CODE_OFFSET as i32 - Tag::Procedure as i32;
        self.ins().uload32(MemFlagsData::trusted(), closure, offset)
    }
}
