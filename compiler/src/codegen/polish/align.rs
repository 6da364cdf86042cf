//! Keeps a short loop within as few cache lines as will hold it.
//!
//! The processor fetches from one line a cycle, so a loop across two can take a third longer.

use iced_x86::Mnemonic;

use super::graph::Graph;

/// The size of a cache line.
pub const LINE: u32 = 64;
/// A loop that would need more than this is left where it is.
pub const MAX_PADDING: u32 = 40;
/// In a longer loop, one more line makes little difference.
const MAX_BLOCKS: usize = 16;

/// The longest instruction that does nothing, and then each shorter one.
const NOTHING: [&[u8]; 8] = [
    &[0x0f, 0x1f, 0x84, 0, 0, 0, 0, 0],
    &[0x0f, 0x1f, 0x80, 0, 0, 0, 0],
    &[0x66, 0x0f, 0x1f, 0x44, 0, 0],
    &[0x0f, 0x1f, 0x44, 0, 0],
    &[0x0f, 0x1f, 0x40, 0],
    &[0x0f, 0x1f, 0],
    &[0x66, 0x90],
    &[0x90],
];

/// For each place in `layout` at which a short, hot loop starts, the place of its last block. Such
/// a loop makes no call and holds no other.
pub fn short_loops(graph: &Graph, layout: &[usize]) -> Vec<Option<usize>> {
    let mut ends = vec![None; layout.len()];
    // No loop starts before this place, since it would hold a call or another loop.
    let mut floor = 0;
    for (last, block) in layout.iter().map(|&it| &graph.blocks[it]).enumerate() {
        let mut mnemonics = block.items.iter().map(|item| item.instruction.mnemonic());
        if block.is_cold || mnemonics.any(|it| it == Mnemonic::Call) {
            floor = last + 1;
        }
        let mut places = floor.max(last.saturating_sub(MAX_BLOCKS))..=last;
        if let Some(first) = places.rfind(|&it| block.exit.successors().contains(&layout[it])) {
            (ends[first], floor) = (Some(last), first);
        }
    }
    ends
}

/// How far to move a loop of this size that would start here.
pub fn padding(start: u32, size: u32) -> u32 {
    let straddles = (start % LINE + size).div_ceil(LINE) > size.div_ceil(LINE);
    let distance = start.wrapping_neg() % LINE;
    if straddles && distance <= MAX_PADDING {
        distance
    } else {
        0
    }
}

/// Adds this many bytes of instructions that do nothing.
pub fn pad(mut size: usize, bytes: &mut Vec<u8>) {
    while let Some(nothing) = NOTHING.iter().find(|nothing| nothing.len() <= size) {
        bytes.extend(*nothing);
        size -= nothing.len();
    }
}
