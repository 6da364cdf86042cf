//! Packs variables into one area of the frame, in functions that keep very many live at once.
//!
//! The emitter follows each live variable through each block, and each call lists its roots, so
//! such a function would take quadratic time and space to compile. A packed variable has a word of
//! its own, and is live in the emitter's eyes only next to its definition and its uses. The
//! collector is told of the whole area as one run.
//!
//! ```text
//! a = call read           a = call read; set-frame[7] a
//! …                  =>   …
//! call write a            a1 = frame[7]; clear-frame[7..8]; call write a1
//! ```
//!
//! A word is cleared where its variable dies, so that it keeps nothing alive. A continuation copies
//! the area with the rest of the frame.
//!
//! This needs each variable's representation, and must be the last pass.

use std::collections::BinaryHeap;
use std::ops::Range;

use cranelift_entity::SecondaryMap;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::cps::graph::Predecessors;
use crate::cps::liveness::{Occurrence, crowded_out, occurrences};
use crate::cps::{Atom, Block, BlockData, Function, Op, Program, Spill, Statement, Var};

/// How many long-lived variables the emitter may follow at once: twice what registers can hold.
const ROOM: usize = 64;
/// Longer blocks are cut, since liveness does not see the variables that stay within one.
const MAX_STATEMENTS: usize = 200;
/// The deaths of only this many variables are found, as each 64 of them cost a walk.
const MAX_CLEARED: usize = 1 << 14;
/// The most runs of words that are cleared on one edge. Variables that die together have
/// neighbouring words, so one or two are usual.
const MAX_RUNS: usize = 16;

/// Where the packed variables that may be pointers die.
#[derive(Default)]
struct Deaths {
    /// At their last use in the block.
    within: FxHashSet<(Block, Var)>,
    /// On the edge that leads to the block.
    before: SecondaryMap<Block, Vec<Range<u32>>>,
}

/// Runs the pass.
pub fn run(program: &mut Program) {
    program.revise_all(|program, function| {
        let blocks = function.blocks.len();
        for block in function.blocks.keys() {
            while let length @ MAX_STATEMENTS.. = function.blocks[block].statements.len() {
                function.cut(block, length - MAX_STATEMENTS / 2);
            }
        }
        let is_cut = function.blocks.len() > blocks;
        if is_cut {
            function.normalise();
        }
        let packed = crowded_out(function, ROOM, |_| true);
        if !packed.is_empty() {
            pack(program, function, &packed);
        }
        is_cut || !packed.is_empty()
    });
}

fn pack(program: &mut Program, function: &mut Function, packed: &FxHashSet<Var>) {
    let occurrences = occurrences(function, |var| packed.contains(&var));
    let mut by_word: Vec<_> = occurrences.chunk_by(|a, b| a.var == b.var).collect();
    let is_root = |same: &&[Occurrence]| program.variables[same[0].var].is_root();
    by_word.sort_by_key(|same| (!is_root(same), same[same.len() - 1].block));
    let roots = by_word.partition_point(is_root);
    (function.spill_words, function.spill_roots) = (by_word.len() as u32, roots as u32);

    let mut deaths = Deaths::default();
    let predecessors = function.predecessors();
    for (first, batch) in (0..)
        .step_by(64)
        .zip(by_word[..roots.min(MAX_CLEARED)].chunks(64))
    {
        deaths.find(&predecessors, function.blocks.len(), first, batch);
    }
    let words = by_word.iter().map(|same| same[0].var).zip(0..).collect();
    for (block, data) in &mut function.blocks {
        rewrite(program, &words, &deaths, block, data);
    }
}

impl Deaths {
    /// Follows up to 64 variables at once, as the bits of a word. They lie from word `first` on.
    fn find(
        &mut self,
        predecessors: &Predecessors,
        blocks: usize,
        first: u32,
        batch: &[&[Occurrence]],
    ) {
        let [mut defined, mut live_in, mut live_out] =
            [(); 3].map(|()| SecondaryMap::<Block, u64>::with_capacity(blocks));
        let all = || {
            let numbered = batch.iter().enumerate();
            numbered.flat_map(|(index, same)| same.iter().map(move |each| (1 << index, each)))
        };
        let mut pending = BinaryHeap::new();
        for (bit, occurrence) in all() {
            if occurrence.is_use {
                live_in[occurrence.block] |= bit;
                pending.push(occurrence.block);
            } else {
                defined[occurrence.block] |= bit;
            }
        }
        while let Some(block) = pending.pop() {
            for &source in &predecessors[block] {
                live_out[source] |= live_in[block];
                let more = live_out[source] & !defined[source] & !live_in[source];
                if more != 0 {
                    live_in[source] |= more;
                    pending.push(source);
                }
            }
        }
        let dying = all().filter(|(bit, occurrence)| live_out[occurrence.block] & bit == 0);
        self.within
            .extend(dying.map(|(_, occurrence)| (occurrence.block, occurrence.var)));
        for (block, sources) in predecessors.iter() {
            let &[source] = sources else { continue };
            let mut dying = live_out[source] & !live_in[block];
            let runs = &mut self.before[block];
            while dying != 0 && runs.len() < MAX_RUNS {
                // A run may take in words that are dead already.
                let start = dying.trailing_zeros();
                let end =
                    (start + (live_in[block] >> start).trailing_zeros()).min(batch.len() as u32);
                dying &= u64::MAX.checked_shl(end).unwrap_or(0);
                match runs.last_mut() {
                    Some(last) if last.end == first + start => last.end = first + end,
                    _ => runs.push(first + start..first + end),
                }
            }
        }
    }
}

/// Builds the block's statements anew from its end, where the last use of each variable comes first.
fn rewrite(
    program: &mut Program,
    words: &FxHashMap<Var, u32>,
    deaths: &Deaths,
    block: Block,
    data: &mut BlockData,
) {
    let unused = |program: &mut Program, spill, operands: &[Atom]| {
        Statement::bind(program.temporary(), Op::Spill(spill), operands, None)
    };
    let store = |program: &mut Program, var: Var| {
        let word = *words.get(&var)?;
        Some(unused(program, Spill::Store(word), &[var.into()]))
    };
    let mut cleared = FxHashSet::default();
    let mut load = |program: &mut Program, atom: &mut Atom, reversed: &mut Vec<Statement>| {
        let Some((&var, &word)) = atom.as_var().and_then(|var| words.get_key_value(&var)) else {
            return;
        };
        if deaths.within.contains(&(block, var)) && cleared.insert(var) {
            reversed.push(unused(program, Spill::Clear(word, word + 1), &[]));
        }
        let loaded = program.variables.push(program.variables[var].clone());
        reversed.push(Statement::bind(
            loaded,
            Op::Spill(Spill::Load(word)),
            &[],
            None,
        ));
        *atom = loaded.into();
    };
    let mut reversed = Vec::new();
    for atom in data.exit.atoms_mut() {
        load(program, atom, &mut reversed);
    }
    for mut statement in data.statements.drain(..).rev() {
        reversed.extend(
            statement
                .as_let()
                .and_then(|binding| store(program, binding.result)),
        );
        let mut loads = Vec::new();
        for atom in statement.atoms_mut() {
            load(program, atom, &mut loads);
        }
        reversed.push(statement);
        reversed.append(&mut loads);
    }
    reversed.extend(
        data.parameters
            .iter()
            .filter_map(|&var| store(program, var)),
    );
    for run in &deaths.before[block] {
        reversed.push(unused(program, Spill::Clear(run.start, run.end), &[]));
    }
    reversed.reverse();
    data.statements = reversed;
}
