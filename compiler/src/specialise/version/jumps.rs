//! Chooses the track at the far end of each jump, testing the numbers at the head of a loop.

use rustc_hash::FxHashMap;

use super::guess::Guess;
use super::{Track, Versioner};
use crate::cps::{Atom, Atoms, Block, Exit, Op, Test};

impl Versioner<'_> {
    pub(super) fn jump(&mut self, source: Block, track: Track, target: Block, operands: Atoms) {
        let track = if self.regions.is_numeric[target] {
            track
        } else {
            Track::First
        };
        if self.regions.loop_numbers[target].is_empty() {
            let version = self.version(target, track);
            return self.end(Exit::Jump(version, operands));
        }
        let is_repeat = track == Track::First && target <= source;
        let mut attempts = vec![(
            self.block,
            if track == Track::Second {
                track
            } else {
                Track::First
            },
        )];
        while let Some((block, track)) = attempts.pop() {
            self.block = block;
            self.test_loop_numbers(target, track, &operands, is_repeat, &mut attempts);
            let version = self.version(target, track);
            self.end(Exit::Jump(version, operands.clone()));
        }
    }

    /// Tests the numbers that a loop will use, and renames them so that the loop knows their type.
    /// Each failure starts an attempt at another track.
    fn test_loop_numbers(
        &mut self,
        header: Block,
        track: Track,
        operands: &[Atom],
        is_repeat: bool,
        attempts: &mut Vec<(Block, Track)>,
    ) {
        let parameters = &self.original.blocks[header].parameters;
        let mut failures = FxHashMap::default();
        let mut invariants = Vec::new();
        for var in self.regions.loop_numbers[header].clone() {
            let index = parameters.iter().position(|&parameter| parameter == var);
            let is_sure =
                self.guess(var.into()) != Some(Guess::ProbablyFlonum) || self.doubtful.is_some();
            let is_wanted = index.is_some() || is_sure && !(is_repeat && track == Track::First);
            let Some(kinds) = self
                .expected(var.into(), track)
                .filter(|_| is_wanted && track != Track::Generic)
            else {
                continue;
            };
            let fallback = self.fallback(var.into(), track);
            let failure = *failures.entry(fallback).or_insert_with(|| {
                let block =
                    self.new_block(Vec::new(), fallback == Track::Generic || self.is_cold());
                attempts.push((block, fallback));
                block
            });
            let value = index.map_or(var.into(), |index| operands[index]);
            self.guard(Test::Is(kinds), &[value], true, failure);
            if index.is_none() {
                invariants.push((var, kinds));
            }
        }
        for (var, kinds) in invariants {
            self.bind(var, Op::Narrow(kinds), &[var.into()], None);
        }
    }
}
