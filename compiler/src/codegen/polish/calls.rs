//! What each call reads and destroys, which only Cranelift's IR still shows.

use cranelift_codegen::ir::{self, ExternalName, Signature};
use cranelift_codegen::isa::CallConv;
use iced_x86::Register;
use rustc_hash::FxHashMap;

use super::graph::{CALLEE_SAVED, FLAGS, INTEGERS, PINNED, Registers, STACK, set_of};
use crate::codegen::code::Code;

/// The registers for arguments, in all the conventions that the emitter uses.
const ARGUMENTS: [Register; 6] = [
    Register::RDI,
    Register::RSI,
    Register::RDX,
    Register::RCX,
    Register::R8,
    Register::R9,
];
const FLOAT_ARGUMENTS: usize = 8;

/// What a call reads, and what it writes.
type Effect = (Registers, Registers);

pub struct Calls<'a> {
    /// By the index of the call's mark, and the callee's symbol if the call is direct.
    effects: FxHashMap<(u32, Option<&'a [u8]>), Effect>,
    /// Whether the function takes or passes any argument on the stack.
    pub use_stack: bool,
}

impl<'a> Calls<'a> {
    pub fn of(function: &'a ir::Function) -> Self {
        let (layout, dfg) = (&function.layout, &function.dfg);
        let mut effects = FxHashMap::<_, Effect>::default();
        for instruction in layout.blocks().flat_map(|block| layout.block_insts(block)) {
            let Some(signature) = dfg.call_signature(instruction) else {
                continue;
            };
            let callee = match dfg.insts[instruction] {
                ir::InstructionData::Call { func_ref, .. } => symbol(&dfg.ext_funcs[func_ref].name),
                _ => None,
            };
            let signature = &dfg.signatures[signature];
            let key = (Code::mark(function.srcloc(instruction)), callee);
            let (reads, writes) = effects.entry(key).or_default();
            *reads |= set_of(&ARGUMENTS[..integers(signature).min(ARGUMENTS.len())]);
            *writes |= destroyed(signature.call_conv);
        }
        let overflows = |signature: &Signature| {
            let integers = integers(signature);
            integers > ARGUMENTS.len() || signature.params.len() - integers > FLOAT_ARGUMENTS
        };
        Self {
            effects,
            use_stack: overflows(&function.signature) || dfg.signatures.values().any(overflows),
        }
    }

    /// The effect of the call, or tail call, that has this mark and callee.
    pub fn effect(&self, mark: Option<u32>, callee: Option<&ExternalName>) -> Effect {
        if let Some(ExternalName::LibCall(_)) = callee {
            return (set_of(&ARGUMENTS), destroyed(CallConv::SystemV));
        }
        let key = (mark.expect("a call has a mark"), callee.and_then(symbol));
        let (reads, writes) = self.effects[&key];
        (reads | PINNED, writes)
    }
}

fn symbol(name: &ExternalName) -> Option<&[u8]> {
    match name {
        ExternalName::TestCase(symbol) => Some(symbol.raw()),
        _ => None,
    }
}

fn integers(signature: &Signature) -> usize {
    let types = signature
        .params
        .iter()
        .map(|parameter| parameter.value_type);
    types.filter(|kind| kind.is_int()).count()
}

fn destroyed(convention: CallConv) -> Registers {
    FLAGS
        | match convention {
            CallConv::PreserveAll => PINNED,
            CallConv::Tail => INTEGERS & !STACK,
            _ => INTEGERS & !STACK & !CALLEE_SAVED,
        }
}
