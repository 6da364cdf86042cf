//! The machine code as it is in the object file, with labels, symbols and comments.

use std::collections::BTreeMap;

use cranelift_codegen::ir::ExternalName;
use cranelift_codegen::{Context, FinalizedMachReloc, FinalizedRelocTarget};

use super::Lister;
use super::decode::{DATA, Instruction, number};
use super::values::{Meanings, WideMoves};
use crate::codegen::emit::emit;
use crate::codegen::{machine, symbols};
use crate::cps::{FunctionId, Line};

/// Comments start in this column, and are cut short at this many characters.
const COMMENT_COLUMN: usize = 42;
const COMMENT_WIDTH: usize = 56;

impl Lister<'_> {
    pub fn assembly(&mut self, id: FunctionId) -> Vec<Line> {
        let (unit, (function, marks)) = (self.unit, emit(self.unit, id));
        let origins = self.origins(id, marks);
        let mut context = Context::for_function(function);
        let code = machine::run(unit, &mut context);
        let mut instructions = self.decoder.decode(&code.bytes, &code.block_starts);
        name_symbols(&mut instructions, &code.relocations);
        find_jump_tables(&mut instructions, &code.block_starts);
        let labels = name_labels(&mut instructions);

        let mut lines = vec![Line {
            text: format!("{}:", symbols::shown(&unit.symbols[id])),
            site: unit.program.functions[id].site,
            ..Line::default()
        }];
        let (mut step, mut meanings, mut moves) = (None, Meanings::default(), WideMoves::default());
        for instruction in &instructions {
            let at = instruction.bytes.start;
            lines.extend(labels.get(&at).map(|label| format!("{label}:").into()));
            let span = code.span_at(at).filter(|_| instruction.mnemonic != DATA);
            let origin = span.and_then(|&(_, mark)| origins.of(mark));
            let mut comments = Vec::new();
            if let Some((origin, new)) = origin.and_then(|it| Some((it, it.step?)))
                && step.replace(new) != Some(new)
            {
                meanings = Meanings::of(unit, &mut self.printer, id, new);
                // A block's head has nothing to say of the moves that lead into it.
                comments.extend((new.1 > 0).then(|| shortened(origin.text.trim_start())));
            }
            let meaning = meanings.find(instruction, moves.follow(instruction), &self.addresses);
            let is_new = |meaning: &&str| !comments.iter().any(|it| it.contains(meaning));
            comments.extend(meaning.filter(is_new).map(shortened));
            let text = format!("    {:7} {}", instruction.mnemonic, instruction.operands);
            lines.push(Line {
                text: match comments.is_empty() {
                    true => text.trim_end().into(),
                    false => format!("{text:COMMENT_COLUMN$} ; {}", comments.join("  ; ")),
                },
                site: origin.and_then(|origin| origin.site),
                step: None,
                offset: Some(at),
            });
        }
        lines
    }
}

fn shortened(text: &str) -> String {
    match text.char_indices().nth(COMMENT_WIDTH) {
        Some((end, _)) => format!("{}...", &text[..end]),
        None => text.into(),
    }
}

/// Puts each symbol that the linker will fill in where its placeholder is.
fn name_symbols(instructions: &mut [Instruction], relocations: &[FinalizedMachReloc]) {
    for relocation in relocations {
        let name = match &relocation.target {
            FinalizedRelocTarget::ExternalName(ExternalName::TestCase(symbol)) => {
                symbols::shown(&String::from_utf8_lossy(symbol.raw()))
            }
            FinalizedRelocTarget::ExternalName(ExternalName::LibCall(call)) => {
                cranelift_module::default_libcall_names()(*call)
            }
            _ => continue,
        };
        let index = instructions.partition_point(|it| it.bytes.end <= relocation.offset);
        let instruction = &mut instructions[index];
        match instruction.target.take() {
            Some((_, place)) => instruction.operands.replace_range(place, &name),
            None => instruction.operands += &format!(" <{name}>"),
        }
    }
}

/// A jump table follows its jump, and holds the distances of blocks from its own start.
fn find_jump_tables(instructions: &mut [Instruction], block_starts: &[u32]) {
    let mut table = None;
    for instruction in instructions {
        if instruction.mnemonic != DATA {
            let is_indirect = matches!(&*instruction.mnemonic, "jmp" | "br");
            table = (is_indirect && instruction.target.is_none()).then_some(instruction.bytes.end);
        } else if let Some((start, distance)) = table.zip(number(&instruction.operands)) {
            let target = start.wrapping_add(distance as u32);
            let is_block = block_starts.binary_search(&target).is_ok();
            instruction.target = is_block.then_some((target, 0..instruction.operands.len()));
        }
    }
}

/// Replaces each place in the function by a label, and gives the labels.
fn name_labels(instructions: &mut [Instruction]) -> BTreeMap<u32, String> {
    let targets = instructions.iter().filter_map(|it| it.target.as_ref());
    let is_start = |at: &u32| {
        instructions
            .binary_search_by_key(at, |it| it.bytes.start)
            .is_ok()
    };
    let targets = targets.map(|&(target, _)| target).filter(is_start);
    let mut labels: BTreeMap<_, _> = targets.map(|at| (at, String::new())).collect();
    for (number, label) in (1..).zip(labels.values_mut()) {
        *label = format!(".L{number}");
    }
    for instruction in instructions {
        if let Some((target, place)) = instruction.target.clone()
            && let Some(label) = labels.get(&target)
        {
            instruction.operands.replace_range(place, label);
        }
    }
    labels
}
