//! From generic arithmetic on tagged words to machine arithmetic on fixnums and raw floats.

mod clones;
mod guess;
pub mod lower;
mod regions;
pub mod unbox;
pub mod version;

use crate::cps::{Block, BlockData, Exit, Function, Let, Op, Statement};

/// Cuts each block that has generic operations, so that each of them stands alone in a block that
/// has no parameters, and jumps to one that has no other predecessor. Gives the first blocks.
fn isolate_generics(function: &mut Function) -> Vec<Block> {
    let is_generic = |statement: &Statement| {
        matches!(
            statement,
            Statement::Let(Let {
                op: Op::Generic(_),
                ..
            })
        )
    };
    let mut isolated = Vec::new();
    for block in function.blocks.keys() {
        while let Some(index) = function.blocks[block]
            .statements
            .iter()
            .rposition(is_generic)
        {
            cut(function, block, index + 1);
            isolated.push(cut(function, block, index));
        }
    }
    isolated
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
