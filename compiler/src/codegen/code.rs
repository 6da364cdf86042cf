//! The machine code of one function, with what is known of its parts.

use std::ops::Range;

use cranelift_codegen::ir::{self, SourceLoc};
use cranelift_codegen::{CompiledCode, FinalizedMachReloc};

/// The bit of a source location that says that its instruction is in a cold block.
const COLD: u32 = 1 << 30;

/// A function's code. Every list is in the order of the bytes.
#[derive(Default)]
pub struct Code {
    pub bytes: Vec<u8>,
    pub alignment: u32,
    pub relocations: Vec<FinalizedMachReloc>,
    /// The address after each call.
    pub returns: Vec<u32>,
    /// Runs of instructions, each with the index of the emitter's mark.
    pub spans: Vec<(Range<u32>, u32)>,
    /// For a listing, where the blocks start.
    pub block_starts: Vec<u32>,
    /// Where the cold blocks start, which come last.
    pub cold_start: u32,
    /// The bytes from the stack pointer up to the frame pointer.
    pub frame_size: u32,
}

impl Code {
    /// Lets [`Self::of`] tell where the function's cold blocks have gone.
    pub fn flag_cold_blocks(function: &mut ir::Function) {
        let layout = &function.layout;
        let cold = layout.blocks().filter(|&block| layout.is_cold(block));
        let instructions: Vec<_> = cold.flat_map(|block| layout.block_insts(block)).collect();
        for instruction in instructions {
            let location = SourceLoc::new(function.srcloc(instruction).bits() | COLD);
            function.set_srcloc(instruction, location);
        }
    }

    /// The index of the mark that a source location stands for.
    pub fn mark(location: SourceLoc) -> u32 {
        location.bits() & !COLD
    }

    /// What Cranelift has made.
    pub fn of(compiled: &CompiledCode) -> Self {
        let buffer = &compiled.buffer;
        let spans = buffer.get_srclocs_sorted().iter();
        let spans = spans.filter(|span| span.start < span.end && !span.loc.is_default());
        let first_cold = spans.clone().find(|span| span.loc.bits() & COLD != 0);
        let layout = buffer.frame_layout().expect("a function has a frame");
        Self {
            bytes: buffer.data().to_vec(),
            alignment: buffer.alignment,
            relocations: buffer.relocs().to_vec(),
            returns: buffer.call_sites().map(|call| call.ret_addr).collect(),
            spans: spans
                .map(|span| (span.start..span.end, Self::mark(span.loc)))
                .collect(),
            block_starts: compiled.bb_starts.clone(),
            cold_start: first_cold.map_or(buffer.total_size(), |span| span.start),
            frame_size: layout.frame_to_fp_offset,
        }
    }

    /// The span that holds a byte.
    pub fn span_at(&self, offset: u32) -> Option<&(Range<u32>, u32)> {
        let index = self.spans.partition_point(|(span, _)| span.end <= offset);
        let found = self.spans.get(index);
        found.filter(|(span, _)| span.contains(&offset))
    }
}
