//! Emits a switch as a binary search, with a jump table wherever the cases are dense.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I32;
use cranelift_codegen::ir::{self, InstBuilder, JumpTableData};
use hoist_abi::Value;

use super::Emitter;
use crate::cps::{Atom, Block};

const MAX_LINEAR_CASES: usize = 3;
const MIN_TABLE_CASES: usize = 5;
/// A table may have this many entries for each case.
const MAX_SPARSENESS: u64 = 16;

impl Emitter<'_> {
    pub(super) fn switch(&mut self, subject: Atom, cases: &[(Vec<Value>, Block)], other: Block) {
        let subject = self.word(subject);
        let mut starts = vec![(other, self.block_for(other))];
        let mut words = Vec::new();
        for (values, target) in cases {
            let (_, block) = *starts.push_mut((*target, self.block_for(*target)));
            words.extend(values.iter().map(|value| (value.0 as i64, block)));
        }
        words.sort_unstable();
        self.search(subject, &words, starts[0].1);
        let state = std::mem::take(&mut self.state);
        for (target, block) in starts {
            self.start(target, block, state.clone());
        }
    }

    fn search(&mut self, subject: ir::Value, cases: &[(i64, ir::Block)], other: ir::Block) {
        if cases.len() <= MAX_LINEAR_CASES {
            for &(word, target) in cases {
                let differs = self.compare(IntCC::NotEqual, subject, word as u64);
                self.require(differs, target);
            }
            return self.jump(other, &[]);
        }
        // Values of one type differ only above their tag, so they lie a power of two apart.
        let first = cases[0].0;
        let distances = cases.iter().map(|&(word, _)| word.abs_diff(first));
        let shift = distances
            .clone()
            .fold(0, |bits, distance| bits | distance)
            .trailing_zeros();
        let last = cases[cases.len() - 1].0.abs_diff(first) >> shift;
        if cases.len() < MIN_TABLE_CASES || last >= MAX_SPARSENESS * cases.len() as u64 {
            let (below, above) = cases.split_at(cases.len() / 2);
            let upper = self.new_block();
            let is_below = self.compare(IntCC::SignedLessThan, subject, above[0].0 as u64);
            self.require(is_below, upper);
            self.search(subject, below, other);
            self.switch_to(upper);
            return self.search(subject, above, other);
        }

        // The rotation makes a huge index of any word between two entries.
        let distance = self.ins().iadd_imm_s(subject, first.wrapping_neg());
        let index = self.ins().rotr_imm_u(distance, i64::from(shift));
        let is_inside = self.compare(IntCC::UnsignedLessThanOrEqual, index, last);
        self.require(is_inside, other);
        let mut targets = vec![other; last as usize + 1];
        for (distance, &(_, target)) in distances.zip(cases) {
            targets[(distance >> shift) as usize] = target;
        }
        let dfg = &mut self.cursor.func.dfg;
        let entries: Vec<_> = targets
            .into_iter()
            .map(|target| dfg.block_call(target, &[]))
            .collect();
        let table = JumpTableData::new(dfg.block_call(other, &[]), &entries);
        let table = self.cursor.func.create_jump_table(table);
        let index = self.ins().ireduce(I32, index);
        self.ins().br_table(index, table);
    }
}
