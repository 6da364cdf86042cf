//! Emits calls of the runtime and of the C library.

use std::mem::offset_of;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{self, InstBuilder};
use cranelift_codegen::isa::CallConv;
use hoist_abi::Value;
use hoist_abi::entries::{Effect, Entry};
use hoist_abi::memory::VmState;

use super::convention::make_signature;
use super::{Emitter, vm};
use crate::cps::{Atom, Support, Var};

impl Emitter<'_> {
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
        let call = self.ins().call(callee, values);
        self.cursor.func.dfg.first_result(call)
    }

    /// The runtime never collects, so values may stay in registers across this.
    pub(super) fn call_runtime(&mut self, entry: &Entry, values: &[ir::Value]) -> ir::Value {
        if entry.effect == Effect::Pure {
            return self.call_c(&entry.symbol(), I64, values);
        }
        let allocation = vm(offset_of!(VmState, allocation));
        let pointer = self.ins().get_pinned_reg(I64);
        self.store_static(pointer, allocation);
        let result = self.call_c(&entry.symbol(), I64, values);
        let pointer = self.load_static(allocation);
        self.ins().set_pinned_reg(pointer);

        let (succeeded, failed) = (self.new_block(), self.new_cold_block());
        let has_failed = self.compare(IntCC::Equal, result, Value::FAILED.0);
        self.branch(has_failed, failed, succeeded);
        self.switch_to(failed);
        self.fail(Support::FailEntry, &[]);
        self.switch_to(succeeded);
        result
    }
}
