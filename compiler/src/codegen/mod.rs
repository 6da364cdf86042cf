//! From first-order code with explicit representations to an object file, through Cranelift.

mod code;
mod dwarf;
mod emit;
mod file;
mod image;
pub mod listing;
mod machine;
mod object;
mod polish;
mod statics;
mod symbols;

use std::sync::atomic::{AtomicUsize, Ordering};

use cranelift_codegen::isa::OwnedTargetIsa;
use cranelift_entity::SecondaryMap;
use hoist_syntax::source::Sources;

use crate::cps::{FunctionId, Program};
use crate::options::Options;
pub use emit::cold_blocks;
use statics::Statics;

/// What every function is compiled against.
pub struct Unit<'a> {
    pub program: &'a Program,
    sources: &'a Sources,
    options: &'a Options,
    isa: OwnedTargetIsa,
    order: Vec<FunctionId>,
    statics: Statics,
    symbols: SecondaryMap<FunctionId, String>,
    /// Whether to note where each instruction comes from. The code is the same either way.
    is_for_listing: bool,
}

impl<'a> Unit<'a> {
    pub fn new(program: &'a mut Program, sources: &'a Sources, options: &'a Options) -> Self {
        let order = program.reachable();
        Self {
            statics: Statics::lay_out(program, &order),
            symbols: symbols::assign(program, &order),
            isa: machine::target(options, false),
            is_for_listing: false,
            program,
            sources,
            options,
            order,
        }
    }

    pub fn for_listing(
        program: &'a mut Program,
        sources: &'a Sources,
        options: &'a Options,
    ) -> Self {
        Self {
            isa: machine::target(options, true),
            is_for_listing: true,
            ..Self::new(program, sources, options)
        }
    }

    pub fn object(&self) -> Vec<u8> {
        object::write(self, &self.compile_all())
    }

    /// Compiles on every core. The result is in the functions' order, whoever compiled each.
    fn compile_all(&self) -> Vec<machine::Compiled> {
        let mut queue: Vec<_> = self.order.iter().copied().enumerate().collect();
        queue.sort_by_key(|&(_, id)| std::cmp::Reverse(self.program.functions[id].blocks.len()));
        let next = AtomicUsize::new(0);
        let work = || {
            let mut context = cranelift_codegen::Context::new();
            let jobs = std::iter::from_fn(|| queue.get(next.fetch_add(1, Ordering::Relaxed)));
            jobs.map(|&(index, id)| (index, machine::compile(self, id, &mut context)))
                .collect::<Vec<_>>()
        };
        let threads = self.options.threads.min(queue.len() / 16);
        let mut done = std::thread::scope(|scope| {
            // If a thread cannot be started, the others do its share.
            let spawn = |_| {
                std::thread::Builder::new()
                    .stack_size(64 << 20)
                    .spawn_scoped(scope, work)
                    .ok()
            };
            let workers: Vec<_> = (1..threads).filter_map(spawn).collect();
            let mut done = work();
            for worker in workers {
                done.extend(
                    worker
                        .join()
                        .unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
                );
            }
            done
        });
        done.sort_unstable_by_key(|&(index, _)| index);
        done.into_iter().map(|(_, compiled)| compiled).collect()
    }
}
