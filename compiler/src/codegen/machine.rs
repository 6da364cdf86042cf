//! Runs Cranelift on one function, and reads off what the tables need.

use cranelift_codegen::control::ControlPlane;
use cranelift_codegen::ir;
use cranelift_codegen::isa::unwind::UnwindInfo;
use cranelift_codegen::isa::{self, OwnedTargetIsa};
use cranelift_codegen::settings::{self, Configurable};
use cranelift_codegen::{Context, FinalizedMachReloc};
use hoist_abi::image::RUN;
use hoist_abi::layout::WORD;

use super::code::Code;
use super::emit::{emit, spill_area};
use super::{Unit, polish};
use crate::cps::{FunctionId, Site, SiteId};
use crate::options::{Level, Options};

const COMPILED: &str = "the function has been compiled";

pub struct Compiled {
    pub bytes: Vec<u8>,
    pub alignment: u32,
    pub relocations: Vec<FinalizedMachReloc>,
    pub frames: Vec<Frame>,
    /// With debug information: where the code of each site starts.
    pub lines: Vec<(u32, SiteId)>,
    pub unwind: Option<UnwindInfo>,
}

/// The frame during a call.
pub struct Frame {
    pub return_offset: u32,
    pub site: Site,
    /// A list of [`hoist_abi::image::Image::roots`], without its count.
    pub roots: Vec<u32>,
}

/// The baseline processor of the target.
pub fn target(options: &Options, is_for_listing: bool) -> OwnedTargetIsa {
    let switch = |is_on: bool| if is_on { "true" } else { "false" };
    let mut flags = settings::builder();
    for (name, value) in [
        // Its optimiser would undo the emitter's choice of what stays in a register across a call.
        ("opt_level", "none"),
        ("enable_verifier", switch(options.verify)),
        ("unwind_info", switch(options.debug_info)),
        ("machine_code_cfg_info", switch(is_for_listing)),
        ("enable_pinned_reg", "true"),
        ("preserve_frame_pointers", "true"),
        ("use_colocated_libcalls", "true"),
        ("enable_probestack", "true"),
        ("probestack_strategy", "inline"),
    ] {
        flags.set(name, value).expect("Cranelift has this setting");
    }
    let builder = isa::lookup(options.target.clone()).expect("Cranelift has the target");
    builder
        .finish(settings::Flags::new(flags))
        .expect("the settings suit the target")
}

/// Compiles the function that is in the context.
pub fn run(unit: &Unit, context: &mut Context) -> Code {
    Code::flag_cold_blocks(&mut context.func);
    if let Err(error) = context.compile(&*unit.isa, &mut ControlPlane::default()) {
        panic!(
            "Cranelift refused a function: {:?}\n{}",
            error.inner, error.func
        );
    }
    let code = Code::of(context.compiled_code().expect(COMPILED));
    if unit.isa.name() == "x64" && unit.options.level > Level::O0 {
        return polish::run(&code, &context.func, unit.options.debug_info);
    }
    code
}

pub fn compile(unit: &Unit, id: FunctionId, context: &mut Context) -> Compiled {
    let (function, marks) = emit(unit, id);
    context.clear();
    context.func = function;
    let code = run(unit, context);
    let original = context.compiled_code().expect(COMPILED);
    let layout = original.buffer.frame_layout();
    let slots = &layout.expect("a function has a frame").stackslots;
    let distance = |&slot: &ir::StackSlot| (code.frame_size - slots[slot].offset) / WORD as u32;
    let spill_roots = unit.program.functions[id].spill_roots;
    let describe = |slot: &ir::StackSlot| {
        let is_run = spill_roots > 1 && *slot == spill_area();
        std::iter::once(distance(slot)).chain(is_run.then(|| RUN + spill_roots - 1))
    };
    let frames = code.returns.iter().filter_map(|&return_offset| {
        let mark = &marks[code.span_at(return_offset - 1)?.1 as usize];
        (mark.site.is_some() || !mark.roots.is_empty()).then(|| Frame {
            return_offset,
            site: mark.site,
            roots: mark.roots.iter().flat_map(describe).collect(),
        })
    });
    let frames = frames.collect();
    let (mut lines, mut unwind) = (Vec::new(), None);
    if unit.options.debug_info {
        let located = code.spans.iter().filter(|(span, _)| span.start > 0);
        lines.extend(unit.program.functions[id].site.map(|site| (0, site)));
        lines.extend(
            located.filter_map(|(span, mark)| Some((span.start, marks[*mark as usize].site?))),
        );
        lines.dedup_by_key(|&mut (_, site)| site);
        unwind = original.create_unwind_info(&*unit.isa).ok().flatten();
    }
    Compiled {
        bytes: code.bytes,
        alignment: code.alignment.max(unit.isa.function_alignment().preferred),
        relocations: code.relocations,
        frames,
        lines,
        unwind,
    }
}
