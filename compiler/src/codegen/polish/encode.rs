//! From a graph to bytes, with short jumps where they reach.

use cranelift_codegen::FinalizedMachReloc;
use iced_x86::{ConditionCode, Encoder, Mnemonic};

use super::align;
use super::graph::{Exit, Graph, Item};
use crate::codegen::code::Code;

/// The first bytes of jumps. A conditional one has its condition added to the last of them.
const SHORT_JUMP: u8 = 0xeb;
const LONG_JUMP: u8 = 0xe9;
const SHORT_BRANCH: u8 = 0x70;
const LONG_BRANCH: [u8; 2] = [0x0f, 0x80];
const SHORT_SIZE: u32 = 2;
/// The size of a distance that is not short, and of an entry of a table.
const DISTANCE_SIZE: usize = 4;
/// Each round shortens the jumps that the last one has brought within reach. Later ones find few.
const ROUNDS: usize = 2;

/// What goes into the code.
enum Part<'a> {
    Label(usize),
    /// This many bytes that do nothing, before a loop that ends with this block.
    Padding(u32, usize),
    /// An item, with its place among the encoded ones and that of its displacement within it.
    Item(&'a Item, std::ops::Range<usize>, usize),
    Jump(Jump),
    Table(&'a [usize]),
}

struct Jump {
    /// The number that stands for the condition.
    condition: Option<u8>,
    target: usize,
    mark: Option<u32>,
    is_short: bool,
}

impl Part<'_> {
    fn size(&self) -> u32 {
        match self {
            Self::Label(_) => 0,
            Self::Padding(size, _) => *size,
            Self::Item(_, bytes, _) => bytes.len() as u32,
            Self::Jump(jump) if jump.is_short => SHORT_SIZE,
            Self::Jump(jump) => 1 + u32::from(jump.condition.is_some()) + DISTANCE_SIZE as u32,
            Self::Table(targets) => (targets.len() * DISTANCE_SIZE) as u32,
        }
    }
}

pub fn encode(graph: &Graph, old: &Code) -> Code {
    let (mut parts, encoded) = parts(graph);
    let mut labels = vec![0; graph.blocks.len()];
    for _ in 0..ROUNDS {
        place(&parts, &mut labels);
        let mut end = 0;
        for part in &mut parts {
            end += part.size();
            if let Part::Jump(jump) = part {
                jump.is_short |=
                    i8::try_from(i64::from(labels[jump.target]) - i64::from(end)).is_ok();
            }
        }
    }
    let alignment = old.alignment.max(fit_paddings(&mut parts));
    let size = place(&parts, &mut labels);
    // The constants keep their alignment.
    let constants = size + graph.constants.wrapping_sub(size) % old.alignment;
    let mut code = Code {
        alignment,
        frame_size: graph.frame_size,
        ..Code::default()
    };
    // The instruction that has named a table which is yet to come: its displacement, and its end.
    let mut table_user = (0, 0);
    for part in &parts {
        let start = code.bytes.len() as u32;
        let end = start + part.size();
        let mut mark = None;
        match part {
            Part::Label(_) => code.block_starts.push(start),
            Part::Padding(size, _) => align::pad(*size as usize, &mut code.bytes),
            Part::Item(item, bytes, displacement) => {
                code.bytes.extend(&encoded[bytes.clone()]);
                let (instruction, displacement) =
                    (&item.instruction, start as usize + displacement);
                if let Some(index) = item.relocation {
                    let offset = end - DISTANCE_SIZE as u32;
                    patch(&mut code.bytes, offset as usize, 0);
                    let relocation = old.relocations[index as usize].clone();
                    code.relocations.push(FinalizedMachReloc {
                        offset,
                        ..relocation
                    });
                } else if instruction.is_ip_rel_memory_operand() {
                    match instruction
                        .memory_displacement32()
                        .checked_sub(graph.constants)
                    {
                        Some(offset) => {
                            patch(&mut code.bytes, displacement, constants + offset - end)
                        }
                        None => table_user = (displacement, end),
                    }
                }
                code.returns
                    .extend((instruction.mnemonic() == Mnemonic::Call).then_some(end));
                mark = item.mark;
            }
            Part::Jump(jump) => {
                jump.write(labels[jump.target].wrapping_sub(end), &mut code.bytes);
                mark = jump.mark;
            }
            Part::Table(targets) => {
                patch(&mut code.bytes, table_user.0, start - table_user.1);
                let distances = targets.iter().map(|&it| labels[it].wrapping_sub(start));
                code.bytes.extend(distances.flat_map(u32::to_le_bytes));
            }
        }
        match (code.spans.last_mut(), mark) {
            (Some((span, last)), Some(mark)) if (span.end, *last) == (start, mark) => {
                span.end = end
            }
            _ => code.spans.extend(mark.map(|mark| (start..end, mark))),
        }
    }
    if graph.constants as usize != old.bytes.len() {
        code.bytes.resize(constants as usize, 0);
        code.bytes.extend(&old.bytes[graph.constants as usize..]);
    }
    code
}

/// Lays out the blocks that can be reached, with long jumps. Gives the encoded items too.
fn parts(graph: &Graph) -> (Vec<Part<'_>>, Vec<u8>) {
    let mut is_reached = vec![false; graph.blocks.len()];
    graph
        .postorder()
        .into_iter()
        .for_each(|index| is_reached[index] = true);
    let mut layout = graph.layout.clone();
    layout.retain(|&index| is_reached[index]);
    let loop_ends = align::short_loops(graph, &layout);
    let (mut parts, mut encoder, mut size) = (Vec::new(), Encoder::new(64), 0);
    for (place, &index) in layout.iter().enumerate() {
        let (block, next) = (&graph.blocks[index], layout.get(place + 1).copied());
        parts.extend(loop_ends[place].map(|last| Part::Padding(align::MAX_PADDING, layout[last])));
        parts.push(Part::Label(index));
        for item in &block.items {
            let length = encoder
                .encode(&item.instruction, 0)
                .expect("the instruction is valid");
            let displacement = encoder.get_constant_offsets().displacement_offset();
            parts.push(Part::Item(item, size..size + length, displacement));
            size += length;
        }
        let jump = |condition, target, mark| {
            Part::Jump(Jump {
                condition,
                target,
                mark,
                is_short: false,
            })
        };
        let last = match block.exit {
            Exit::Jump(target) => Some(target),
            Exit::Branch(condition, [mut yes, mut no], mark) => {
                let mut number = condition as u8 - ConditionCode::o as u8;
                // If neither comes next, the branch goes where a loop would: back, and to hot code.
                let rank = |it: usize| (Some(it) == next, graph.blocks[it].is_cold, it > index);
                if rank(yes) > rank(no) {
                    (number, yes, no) = (number ^ 1, no, yes);
                }
                parts.push(jump(Some(number), yes, mark));
                Some(no)
            }
            Exit::Table(ref targets) => {
                parts.push(Part::Table(targets));
                None
            }
            Exit::Stop => None,
        };
        parts.extend(last.filter(|_| last != next).map(|it| jump(None, it, None)));
    }
    (parts, encoder.take_buffer())
}

/// Cuts each padding down to what its loop needs, which brings no jump out of reach. Gives the
/// alignment that the function must then have.
fn fit_paddings(parts: &mut [Part]) -> u32 {
    let (mut start, mut alignment) = (0, 1);
    let mut rest = parts;
    while let [part, later @ ..] = rest {
        if let Part::Padding(size, last) = part {
            let mut is_in_last = false;
            let inside = later.iter().take_while(|part| match part {
                Part::Label(block) => !std::mem::replace(&mut is_in_last, block == last),
                part => !matches!(part, Part::Padding(..)),
            });
            *size = align::padding(start, inside.map(Part::size).sum());
            alignment = align::LINE;
        }
        (start, rest) = (start + part.size(), later);
    }
    alignment
}

/// Finds where each block starts, and gives the size of all.
fn place(parts: &[Part], labels: &mut [u32]) -> u32 {
    parts.iter().fold(0, |start, part| {
        if let Part::Label(block) = *part {
            labels[block] = start;
        }
        start + part.size()
    })
}

fn patch(bytes: &mut [u8], offset: usize, distance: u32) {
    bytes[offset..][..DISTANCE_SIZE].copy_from_slice(&distance.to_le_bytes());
}

impl Jump {
    fn write(&self, distance: u32, bytes: &mut Vec<u8>) {
        match (self.condition, self.is_short) {
            (None, true) => bytes.push(SHORT_JUMP),
            (None, false) => bytes.push(LONG_JUMP),
            (Some(number), true) => bytes.push(SHORT_BRANCH + number),
            (Some(number), false) => bytes.extend([LONG_BRANCH[0], LONG_BRANCH[1] + number]),
        }
        let size = if self.is_short { 1 } else { DISTANCE_SIZE };
        bytes.extend(&distance.to_le_bytes()[..size]);
    }
}
