//! The calling conventions, on both sides.
//!
//! A known function takes its parameters in registers, and any further ones in the VM state. A
//! dispatcher takes its closure, the number of arguments, and the arguments in the same way.

use std::mem::offset_of;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{F64, I64};
use cranelift_codegen::ir::{
    self, AbiParam, ExtFuncData, ExternalName, InstBuilder, MemFlagsData, Signature,
};
use cranelift_codegen::isa::CallConv;
use hoist_abi::entries::{Effect, Entry};
use hoist_abi::memory::{REGISTER_ARGUMENTS, VmState};
use hoist_abi::{Header, Tag, Value};

use super::heap::Run;
use super::{Emitter, argument_address, vm};
use crate::cps::{
    Arm, Atom, Call, Callee, Continuation, FunctionId, MAX_PARAMETERS, Program, Var, entry,
};

/// The integer argument registers of the `Tail` convention, on both targets.
const INTEGER_REGISTERS: usize = 6;

pub fn make_signature(
    convention: CallConv,
    parameters: &[ir::Type],
    result: Option<ir::Type>,
) -> Signature {
    Signature {
        params: parameters.iter().copied().map(AbiParam::new).collect(),
        returns: result.map(AbiParam::new).into_iter().collect(),
        call_conv: convention,
    }
}

fn scheme_signature(parameters: &[ir::Type]) -> Signature {
    make_signature(CallConv::Tail, parameters, Some(I64))
}

/// Each parameter of a known function, with its address unless it is in a register.
fn passing(program: &Program, id: FunctionId) -> impl Iterator<Item = (Var, Option<u64>)> {
    let mut integers = 0_usize..;
    program.functions[id].parameters().iter().map(move |&var| {
        let index = (!program.variables[var].is_unboxed)
            .then(|| integers.next())
            .flatten();
        (
            var,
            index
                .and_then(|index| index.checked_sub(INTEGER_REGISTERS))
                .map(argument_address),
        )
    })
}

pub fn signature(program: &Program, id: FunctionId) -> Signature {
    if program.functions[id].arms().is_some() {
        return scheme_signature(&[I64; 2 + REGISTER_ARGUMENTS]);
    }
    let registers = passing(program, id).filter(|(_, address)| address.is_none());
    let types = registers.map(|(var, _)| {
        if program.variables[var].is_unboxed {
            F64
        } else {
            I64
        }
    });
    scheme_signature(&types.collect::<Vec<_>>())
}

/// Lets a function call a symbol, which keeps its name in listings.
fn declare(caller: &mut ir::Function, symbol: &str, signature: Signature) -> ir::FuncRef {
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
    pub(super) fn enter_function(&mut self) {
        let block = self.new_block(false);
        self.switch_to(block);
        let types: Vec<_> = self
            .cursor
            .func
            .signature
            .params
            .iter()
            .map(|parameter| parameter.value_type)
            .collect();
        let registers: Vec<_> = types
            .into_iter()
            .map(|kind| self.add_parameter(block, kind))
            .collect();
        let mut registers = registers.into_iter();
        for (var, address) in passing(self.unit.program, self.id) {
            let value = match address {
                Some(address) => self.load_static(address),
                None => registers.next().expect("the signature has this parameter"),
            };
            self.state.define(var, value);
        }
        self.incoming = registers.collect();
    }

    pub(super) fn dispatch(&mut self, arms: &[Arm]) {
        let count = self.incoming[0];
        let state = std::mem::take(&mut self.state);
        for (index, arm) in arms.iter().enumerate() {
            let comparison = if arm.arity.is_variadic {
                IntCC::SignedGreaterThanOrEqual
            } else {
                IntCC::Equal
            };
            let accepts = self.compare(comparison, count, Value::from(arm.arity.required).0);
            let (accepted, next) = (
                self.new_block(false),
                self.new_block(index + 1 == arms.len()),
            );
            self.branch(accepts, accepted, next);
            self.switch_to(accepted);
            if arm.arity.required <= MAX_PARAMETERS {
                let listed = arm.arity.is_variadic.then(|| self.new_block(false));
                if let Some(listed) = listed {
                    let is_exact =
                        self.compare(IntCC::Equal, count, Value::from(arm.arity.required).0);
                    self.require(is_exact, listed);
                }
                self.state = state.clone();
                let null = self.constant(Value::NULL);
                self.enter_arm(arm, REGISTER_ARGUMENTS, null);
                listed.into_iter().for_each(|listed| self.switch_to(listed));
            }
            if arm.takes_list() {
                self.state = state.clone();
                self.enter_arm_with_list(arm);
            }
            self.switch_to(next);
        }
        let message =
            self.unit.statics.arity_messages[self.id].expect("a dispatcher has a message");
        let message = self.word(Atom::Object(message));
        self.mark(self.function.site, Vec::new());
        self.fail("fail-1", &[message, count]);
    }

    /// The arguments wait in the VM state, so that no register need be saved around the runtime.
    fn enter_arm_with_list(&mut self, arm: &Arm) {
        let closure = self.function.parameters()[0];
        let spare = vm(offset_of!(VmState, result));
        let value = self.fetch(closure);
        self.store_static(value, spare);
        for index in 0..REGISTER_ARGUMENTS {
            self.store_static(self.incoming[1 + index], argument_address(index));
        }
        let first = self.constant(arm.direct().into());
        let list = self.call_runtime(entry("%rest-arguments"), &[first, self.incoming[0]]);
        let value = self.load_static(spare);
        self.state.define(closure, value);
        self.state.run = Run::OWING;
        self.enter_arm(arm, 0, list);
    }

    fn enter_arm(&mut self, arm: &Arm, in_registers: usize, list: ir::Value) {
        for (index, &parameter) in self.function.blocks[arm.block]
            .parameters
            .iter()
            .enumerate()
        {
            let value = match index {
                _ if index == arm.direct() => list,
                _ if index < in_registers => self.incoming[1 + index],
                _ => self.load_static(argument_address(index)),
            };
            self.state.define(parameter, value);
        }
        self.leave_for(arm.block);
    }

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
    pub(super) fn fail(&mut self, name: &str, operands: &[ir::Value]) {
        let callee = self.import_function(self.unit.program.support[name]);
        let operands: Vec<_> = operands
            .iter()
            .map(|&operand| self.detach(operand))
            .collect();
        self.cursor.ins().call(callee, &operands);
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
            Callee::Apply => self.spread_call("%spread", &call.operands),
            Callee::ApplyValues => self.spread_call("%spread-values", &call.operands),
        };
        self.position += 1;
        self.save_all();
        self.detach_if_cold(&mut values);
        self.mark(call.site, self.roots());
        let is_tail = call.then == Continuation::Return;
        let instruction = match target {
            Target::Direct(callee) if is_tail => self.cursor.ins().return_call(callee, &values),
            Target::Direct(callee) => self.cursor.ins().call(callee, &values),
            Target::Indirect(code) => {
                let signature =
                    self.cursor
                        .func
                        .import_signature(scheme_signature(&vec![I64; values.len()]));
                if is_tail {
                    self.cursor
                        .ins()
                        .return_call_indirect(signature, code, &values)
                } else {
                    self.cursor.ins().call_indirect(signature, code, &values)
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
                if self.is_unboxed(parameter) {
                    result = self.cursor.ins().bitcast(F64, MemFlagsData::new(), result);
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
            let value = self.operand(operand, self.is_unboxed(parameter));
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
            return (self.code_of(values[0]), values);
        };
        // The registers that the call does not use need not be set.
        let signature = scheme_signature(&vec![I64; values.len()]);
        (
            Target::Direct(declare(self.cursor.func, &self.unit.symbols[id], signature)),
            values,
        )
    }

    fn spread_call(&mut self, spreader: &str, operands: &[Atom]) -> (Target, Vec<ir::Value>) {
        let packed = self.word(operands[1]);
        self.save_all();
        let count = self.call_runtime(entry(spreader), &[packed]);
        let closure = self.word(operands[0]);
        let arguments =
            (0..REGISTER_ARGUMENTS).map(|index| self.load_static(argument_address(index)));
        let values = [closure, count].into_iter().chain(arguments).collect();
        (self.code_of(closure), values)
    }

    fn code_of(&mut self, closure: ir::Value) -> Target {
        let offset = Header::CODE_OFFSET as i32 - Tag::Procedure as i32;
        Target::Indirect(
            self.cursor
                .ins()
                .uload32(MemFlagsData::trusted(), closure, offset),
        )
    }

    pub(super) fn entry(&mut self, result: Var, entry: &Entry, operands: &[Atom]) {
        let mut values = self.words(operands);
        self.save_all();
        self.detach_if_cold(&mut values);
        let value = self.call_runtime(entry, &values);
        self.state.define(result, value);
        if entry.effect != Effect::Pure {
            self.safepoint();
        }
    }

    pub(super) fn call_c(
        &mut self,
        symbol: &str,
        kind: ir::Type,
        values: &[ir::Value],
    ) -> ir::Value {
        let callee = self.import(symbol, || {
            make_signature(CallConv::SystemV, &vec![kind; values.len()], Some(kind))
        });
        let call = self.cursor.ins().call(callee, values);
        self.cursor.func.dfg.first_result(call)
    }

    /// The runtime never collects, so values may stay in registers across this.
    pub(super) fn call_runtime(&mut self, entry: &Entry, values: &[ir::Value]) -> ir::Value {
        if entry.effect == Effect::Pure {
            return self.call_c(&entry.symbol(), I64, values);
        }
        let allocation = vm(offset_of!(VmState, allocation));
        let pointer = self.cursor.ins().get_pinned_reg(I64);
        self.store_static(pointer, allocation);
        let result = self.call_c(&entry.symbol(), I64, values);
        let pointer = self.load_static(allocation);
        self.cursor.ins().set_pinned_reg(pointer);

        let (succeeded, failed) = (self.new_block(false), self.new_block(true));
        let has_failed = self.compare(IntCC::Equal, result, Value::FAILED.0);
        self.branch(has_failed, failed, succeeded);
        self.switch_to(failed);
        self.fail("fail-entry", &[]);
        self.switch_to(succeeded);
        result
    }
}
