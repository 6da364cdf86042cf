//! Turns the generic operations that are left into calls of the support library.

use crate::cps::{Callee, Continuation, Exit, Generic, Op, Program, Statement};

pub fn run(program: &mut Program) {
    let routines =
        Generic::ALL.map(|(generic, name)| (Op::Generic(generic), program.support[name]));
    program.edit_all(|_, _, function| {
        for block in function.blocks.keys() {
            while let Some(index) = function.blocks[block].last_generic() {
                let next = function.cut(block, index + 1);
                let data = &mut function.blocks[block];
                if let Some(Statement::Let(binding)) = data.statements.pop()
                    && let Some(&(_, routine)) = routines.iter().find(|(op, _)| *op == binding.op)
                {
                    data.exit = Exit::call(
                        Callee::Known(routine),
                        &binding.operands,
                        Continuation::Block(next),
                        binding.site,
                    );
                    function.blocks[next].parameters.push(binding.result);
                }
            }
        }
    });
    for (_, name) in Generic::ALL {
        program.support.remove(name);
    }
}
