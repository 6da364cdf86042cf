//! Polishes the x86-64 code that Cranelift has made.
//!
//! Cranelift chooses instructions and registers, and never looks at the result. What it leaves is
//! about one instruction in five: copies for the sake of cold paths, constants in registers, a flag
//! that is saved only to be tested, and a frame on paths that have no use for one.
//!
//! ```text
//!      push rbp; mov rbp, rsp                     test dil, 7
//!      mov rcx, rdi                               jne  slow
//!      test rcx, 7; jne slow                      add  rax, rdi
//!      add rax, rcx                        =>     jo   slow
//!      seto dl; test dl, dl; jne slow             ret
//!      mov rsp, rbp; pop rbp; ret           slow: push rbp; mov rbp, rsp
//! ```
//!
//! The code is decoded to a [`graph`] of blocks, improved, and encoded again. No step moves or drops
//! a store or a call, or changes what a register holds when it is read. So the collector's view of
//! a frame is the same, and the steps need know nothing of Scheme. Each takes linear time.
//!
//! There is one exception. No value is in a register across a call of Scheme code (see
//! `emit::locations`), so such code need not preserve any, and here it stops doing so.

mod align;
mod blanks;
mod calls;
mod dead;
mod decode;
mod encode;
mod frame;
mod graph;
mod jumps;
mod values;

use cranelift_codegen::ir;

use super::code::Code;

/// Improves the code that was made from `function`. Debug information describes the prologue, so
/// with that the frame must stay as it is.
pub fn run(code: &Code, function: &ir::Function, keeps_frame: bool) -> Code {
    let calls = calls::Calls::of(function);
    let mut graph = decode::decode(code, &calls);
    values::propagate(&mut graph);
    dead::remove(&mut graph);
    blanks::pair_tests(&mut graph);
    let is_detached = !keeps_frame && !calls.use_stack && frame::detach(&mut graph);
    jumps::straighten(&mut graph);
    if is_detached {
        frame::attach(&mut graph);
    }
    encode::encode(&graph, code)
}
