//! Turns the generic operations that are left into calls of the support library.

use super::isolate_generics;
use crate::cps::{Callee, Continuation, Exit, Generic, Op, Program, Statement};

pub fn run(program: &mut Program) {
    program.edit_all(|program, _, function| {
        for block in isolate_generics(function) {
            let data = &mut function.blocks[block];
            let (Some(Statement::Let(binding)), Exit::Jump(next, _)) =
                (data.statements.pop(), &data.exit)
            else {
                unreachable!("the operation stands alone");
            };
            let mut all = Generic::ALL.into_iter();
            let (_, name) = all
                .find(|&(generic, _)| binding.op == Op::Generic(generic))
                .expect("it is generic");
            let (next, callee) = (*next, Callee::Known(program.support[name]));
            data.exit = Exit::call(
                callee,
                &binding.operands,
                Continuation::Block(next),
                binding.site,
            );
            function.blocks[next].parameters.push(binding.result);
        }
    });
    for (_, name) in Generic::ALL {
        program.support.remove(name);
    }
}
