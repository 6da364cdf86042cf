//! From generic arithmetic on tagged words to machine arithmetic on fixnums and raw floats.

mod clones;
mod guess;
pub mod lower;
mod regions;
pub mod unbox;
pub mod version;

use crate::cps::{Block, BlockData, Exit, Function, Let, Op, Statement};

/// The index of the block's last generic operation.
fn last_generic(data: &BlockData) -> Option<usize> {
    let is_generic = |statement: &Statement| {
        matches!(
            statement,
            Statement::Let(Let {
                op: Op::Generic(_),
                ..
            })
        )
    };
    data.statements.iter().rposition(is_generic)
}

/// Moves the block's exit, and its statements from `index` on, to a new block.
fn cut(function: &mut Function, block: Block, index: usize) -> Block {
    let rest = function.blocks.next_key();
    let data = &mut function.blocks[block];
    let moved = BlockData {
        parameters: Vec::new(),
        statements: data.statements.drain(index..).collect(),
        exit: std::mem::replace(&mut data.exit, Exit::jump(rest)),
        is_cold: data.is_cold,
    };
    function.blocks.push(moved)
}
