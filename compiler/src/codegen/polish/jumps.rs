//! Saves jumps: those to another jump, to a short end of the function, and to a loop's short test.
//!
//! ```text
//! top: cmp rax, 0xc; je done             top:  cmp rax, 0xc; je done
//!      ...                        =>     body: ...
//!      jmp top                                 cmp rax, 0xc; jne body
//! ```

use iced_x86::Mnemonic;

use super::graph::{Exit, Graph};

/// The most instructions that are copied to save a jump. A test of a tag takes two.
const MAX_COPIED: usize = 3;
/// An empty loop is an endless chain of jumps.
const MAX_CHAIN: usize = 4;

pub fn straighten(graph: &mut Graph) {
    for index in 0..graph.blocks.len() {
        let mut exit = std::mem::replace(&mut graph.blocks[index].exit, Exit::Stop);
        for target in exit.successors_mut() {
            for _ in 0..MAX_CHAIN {
                match (
                    &graph.blocks[*target].items[..],
                    &graph.blocks[*target].exit,
                ) {
                    ([], &Exit::Jump(next)) => *target = next,
                    _ => break,
                }
            }
        }
        graph.blocks[index].exit = exit;
    }
    for index in 0..graph.blocks.len() {
        let Exit::Jump(target) = graph.blocks[index].exit else {
            continue;
        };
        let (block, next) = (&graph.blocks[index], &graph.blocks[target]);
        let is_worthwhile = match next.exit {
            Exit::Branch(..) => target < index,
            Exit::Stop => true,
            Exit::Jump(_) | Exit::Table(_) => false,
        };
        let mut mnemonics = next.items.iter().map(|item| item.instruction.mnemonic());
        let is_short = next.items.len() <= MAX_COPIED && mnemonics.all(|it| it != Mnemonic::Call);
        if is_worthwhile && is_short && !block.is_cold {
            let copy = next.clone();
            graph.blocks[index].items.extend(copy.items);
            graph.blocks[index].exit = copy.exit;
        }
    }
}
