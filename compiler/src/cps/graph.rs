//! The control-flow graph of a function: order, predecessors, dominators and loops.

use std::ops::Index;

use cranelift_entity::{EntityRef, PrimaryMap, SecondaryMap};
use smallvec::SmallVec;

use super::{Block, ENTRY, Function};

/// Each block's predecessors, in ascending order. A block that was added later has none.
pub struct Predecessors(Vec<SmallVec<[Block; 2]>>);

impl Predecessors {
    /// Each block with its predecessors.
    pub fn iter(&self) -> impl Iterator<Item = (Block, &[Block])> {
        (0..)
            .map(Block::new)
            .zip(self.0.iter().map(SmallVec::as_slice))
    }
}

impl Index<Block> for Predecessors {
    type Output = [Block];

    fn index(&self, block: Block) -> &[Block] {
        self.0.get(block.index()).map_or(&[], |sources| sources)
    }
}

impl Function {
    /// Drops unreachable blocks, and numbers the rest in reverse postorder.
    pub fn normalise(&mut self) {
        let order = self.reverse_postorder();
        if order.iter().copied().eq(self.blocks.keys()) {
            return;
        }
        let mut numbers = self.table();
        for (number, &block) in order.iter().enumerate() {
            numbers[block] = Block::new(number);
        }
        let mut blocks = PrimaryMap::with_capacity(order.len());
        for block in order {
            let mut data = std::mem::take(&mut self.blocks[block]);
            data.exit.retarget(|target| numbers[target]);
            blocks.push(data);
        }
        self.blocks = blocks;
    }

    /// Hot successors are explored first, so that cold code never decides where a loop starts.
    /// In cold code a test that holds goes first. It leads back to the head of an outer loop, where
    /// a failure would go on to enter the loops inside that.
    fn reverse_postorder(&self) -> Vec<Block> {
        let mut seen = vec![false; self.blocks.len()];
        let mut order = Vec::with_capacity(self.blocks.len());
        let mut stack = Vec::with_capacity(self.blocks.len());
        stack.push((ENTRY, false));
        while let Some((block, is_finished)) = stack.pop() {
            if is_finished {
                order.push(block);
            } else if !std::mem::replace(&mut seen[block.index()], true) {
                stack.push((block, true));
                let first = stack.len();
                self.blocks[block]
                    .exit
                    .for_each_successor(|next| stack.push((next, false)));
                let is_cold = |&(next, _): &(Block, bool)| self.blocks[next].is_cold;
                match &mut stack[first..] {
                    [] | [_] => {}
                    all if all.iter().all(is_cold) => all.reverse(),
                    all if all.iter().any(is_cold) => all.sort_by_key(|next| !is_cold(next)),
                    _ => {}
                }
            }
        }
        order.reverse();
        order
    }

    /// A table with room for every block, which is cheaper than one that grows.
    pub fn table<V: Clone + Default>(&self) -> SecondaryMap<Block, V> {
        let mut table = SecondaryMap::new();
        table.resize(self.blocks.len());
        table
    }

    /// Each block's predecessors.
    pub fn predecessors(&self) -> Predecessors {
        let mut predecessors: Vec<_> = self.blocks.keys().map(|_| SmallVec::new()).collect();
        for (block, data) in &self.blocks {
            data.exit
                .for_each_successor(|next| predecessors[next.index()].push(block));
        }
        Predecessors(predecessors)
    }
}

/// Whether an edge that closes a loop leads to the block.
pub fn is_header(predecessors: &Predecessors, block: Block) -> bool {
    predecessors[block].last() >= Some(&block)
}

/// The dominator tree, by the iterative method of Cooper, Harvey and Kennedy.
pub struct Dominators {
    nodes: Vec<Option<Node>>,
}

#[derive(Clone, Copy, Default, PartialEq)]
struct Node {
    /// The immediate dominator. The entry's is itself.
    parent: Block,
    depth: usize,
    /// A further ancestor, chosen as in a skew-binary list, so that climbing is logarithmic.
    skip: Block,
}

impl Dominators {
    pub fn of(function: &Function, predecessors: &Predecessors) -> Self {
        let mut tree = Self {
            nodes: vec![None; function.blocks.len()],
        };
        tree.nodes[0] = Some(Node::default());
        let mut is_changed = true;
        while std::mem::take(&mut is_changed) {
            for block in function.blocks.keys().skip(1) {
                let sources = predecessors[block].iter().copied();
                let sources = sources.filter(|source| tree.nodes[source.index()].is_some());
                let node = sources
                    .reduce(|a, b| tree.common(a, b))
                    .map(|parent| tree.child_of(parent));
                is_changed |= std::mem::replace(&mut tree.nodes[block.index()], node) != node;
            }
        }
        tree
    }

    fn node(&self, block: Block) -> Node {
        self.nodes[block.index()].expect("every block is reachable")
    }

    fn child_of(&self, parent: Block) -> Node {
        let near = self.node(parent);
        let far = self.node(near.skip);
        let is_even = near.depth + self.node(far.skip).depth == 2 * far.depth;
        Node {
            parent,
            depth: near.depth + 1,
            skip: if is_even { far.skip } else { parent },
        }
    }

    pub fn parent(&self, block: Block) -> Block {
        self.node(block).parent
    }

    /// The nearest block that dominates both.
    pub fn common(&self, mut left: Block, mut right: Block) -> Block {
        while left != right {
            (left, right) = (left.min(right), left.max(right));
            let node = self.node(right);
            right = if node.skip >= left {
                node.skip
            } else {
                node.parent
            };
        }
        left
    }

    /// Each block with its depth, after its dominators and after the sources of its forward edges.
    pub fn preorder(&self) -> Vec<(Block, usize)> {
        let count = self.nodes.len();
        let mut sizes = vec![1; count];
        for index in (1..count).rev() {
            sizes[self.parent(Block::new(index)).index()] += sizes[index];
        }
        // For each block, its depth and the position of its next child.
        let mut next = vec![(0, 1); count];
        let mut order = vec![(ENTRY, 0); count];
        for index in 1..count {
            let parent = self.parent(Block::new(index)).index();
            let (depth, position) = next[parent];
            order[position] = (Block::new(index), depth + 1);
            next[parent].1 += sizes[index];
            next[index] = (depth + 1, position + 1);
        }
        order
    }
}

/// The nest of loops among the blocks that are not cold.
pub struct Loops {
    /// The header of the innermost loop that holds each block. A header is in its own loop.
    innermost: SecondaryMap<Block, Option<Block>>,
    /// For each header, that of the enclosing loop.
    outer: SecondaryMap<Block, Option<Block>>,
}

impl Loops {
    pub fn of(function: &Function, predecessors: &Predecessors) -> Self {
        let mut loops = Self {
            innermost: SecondaryMap::new(),
            outer: SecondaryMap::new(),
        };
        for header in function.blocks.keys().rev() {
            if !is_header(predecessors, header) || function.blocks[header].is_cold {
                continue;
            }
            let mut pending = predecessors[header].to_vec();
            while let Some(block) = pending.pop() {
                if block < header || function.blocks[block].is_cold {
                    continue;
                }
                loops.innermost[header] = Some(header);
                match loops.around(block).last() {
                    Some(outermost) if outermost == header => {}
                    Some(inner) => {
                        loops.outer[inner] = Some(header);
                        pending.extend(&predecessors[inner]);
                    }
                    None => {
                        loops.innermost[block] = Some(header);
                        pending.extend(&predecessors[block]);
                    }
                }
            }
        }
        loops
    }

    /// The headers of the loops that hold the block, from the innermost out.
    pub fn around(&self, block: Block) -> impl Iterator<Item = Block> {
        std::iter::successors(self.innermost[block], |&header| self.outer[header])
    }

    pub fn holds(&self, block: Block) -> bool {
        self.innermost[block].is_some()
    }
}
