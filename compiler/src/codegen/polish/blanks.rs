//! Tests two floats for being NaNs with one comparison.
//!
//! Each float that is loaded from a flat object is tested, in case it stands for something else.
//! Those tests are a third of a loop that does little with each.
//!
//! ```text
//! ucomisd xmm0, xmm0; jp first           ucomisd xmm0, xmm1; jp both
//! mulsd   xmm0, xmm2              =>     mulsd   xmm0, xmm2
//! ucomisd xmm1, xmm1; jp second          ...
//! ...                              both: the code on the left
//! ```

use iced_x86::{ConditionCode, Mnemonic, Register};

use super::graph::{Block, Exit, Graph, Item};

/// The most instructions between the tests that are copied.
const MAX_BETWEEN: usize = 8;

pub fn pair_tests(graph: &mut Graph) {
    for place in 1..graph.layout.len() {
        let (first, second) = (graph.layout[place - 1], graph.layout[place]);
        let leads_on = tested(&graph.blocks[first]).is_some_and(|(_, next)| next == second);
        let Some((other, after)) = tested(&graph.blocks[second]).filter(|_| leads_on) else {
            continue;
        };
        let (_, between) = graph.blocks[second]
            .items
            .split_last()
            .expect("it has a test");
        let keeps_other = |item: &Item| {
            item.register(0) != Some(other) && item.instruction.mnemonic() != Mnemonic::Call
        };
        if between.len() > MAX_BETWEEN || !between.iter().all(keeps_other) {
            continue;
        }
        let (fast, slow) = (graph.blocks.len(), graph.blocks.len() + 1);
        graph.blocks.push(Block {
            items: between.to_vec(),
            exit: Exit::Jump(after),
            is_cold: false,
        });
        let block = &mut graph.blocks[first];
        let test = block.items.last_mut().expect("it has a test");
        let (original, mark) = (*test, test.mark);
        test.instruction.set_op1_register(other);
        let exit = std::mem::replace(
            &mut block.exit,
            Exit::Branch(ConditionCode::p, [slow, fast], mark),
        );
        graph.blocks.push(Block {
            items: vec![original],
            exit,
            is_cold: true,
        });
        graph.blocks[second].is_cold = true;
        graph.layout[place] = fast;
        graph.layout.extend([slow, second]);
    }
}

/// The register that a hot block ends by testing, and where it goes if that is no NaN.
fn tested(block: &Block) -> Option<(Register, usize)> {
    let test = block.items.last().filter(|_| !block.is_cold)?;
    let next = match block.exit {
        Exit::Branch(ConditionCode::p, [_, next], _)
        | Exit::Branch(ConditionCode::np, [next, _], _) => next,
        _ => return None,
    };
    let is_self_test =
        test.instruction.mnemonic() == Mnemonic::Ucomisd && test.register(0) == test.register(1);
    test.register(0).filter(|_| is_self_test).zip(Some(next))
}
