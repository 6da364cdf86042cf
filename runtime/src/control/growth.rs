//! Growing the stack on demand, and stopping endless recursion.
//!
//! Compiled code has no stack checks. Nothing is mapped below the stack, so going too far faults,
//! and the handler either maps more or ends the program.

use std::cell::Cell;
use std::ffi::c_int;

use super::fatal_at;
use super::stack::{BASE, Stack};
use crate::gc;
use crate::global::Shared;
use crate::memory::{self, GRANULE, MEBIBYTE};

/// The part that is always mapped. It has small pages, since most programs use only a few.
const FIRST_SIZE: u64 = 8 * MEBIBYTE;
/// Unless the user has set a cap on memory, recursion is taken to be endless once it is this deep.
const DEFAULT_LIMIT: u64 = 4 << 30;
/// A recursion that allocates could fill the machine first. So the limit drops to the first of
/// these sizes when the whole program has reached the second.
const CROWDED_LIMIT: (u64, u64) = (64 * MEBIBYTE, 6 << 30);
/// The stack must stay clear of the static data, whatever the cap.
const LARGEST_SIZE: u64 = BASE - (8 << 30);
const HANDLER_STACK_SIZE: usize = 128 << 10;

struct Growth {
    /// The lowest address that is mapped.
    end: Cell<u64>,
    has_overflowed: Cell<bool>,
}

static GROWTH: Shared<Growth> = Shared(Growth {
    end: Cell::new(BASE - FIRST_SIZE),
    has_overflowed: Cell::new(false),
});
static HANDLER_STACK: Shared<Cell<[u8; HANDLER_STACK_SIZE]>> =
    Shared(Cell::new([0; HANDLER_STACK_SIZE]));

pub fn initialise() -> bool {
    let handler_stack = libc::stack_t {
        ss_sp: HANDLER_STACK.as_ptr().cast(),
        ss_flags: 0,
        ss_size: HANDLER_STACK_SIZE,
    };
    // SAFETY: a zeroed `sigaction` is valid, and the handler has the signature of `SA_SIGINFO`.
    unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        action.sa_sigaction = handle_fault as *const () as usize;
        action.sa_flags = libc::SA_SIGINFO | libc::SA_ONSTACK;
        libc::sigaltstack(&raw const handler_stack, std::ptr::null_mut());
        libc::sigaction(libc::SIGSEGV, &raw const action, std::ptr::null_mut());
    }
    memory::map(BASE - FIRST_SIZE..BASE)
}

pub fn is_mapped(address: u64) -> bool {
    (GROWTH.end.get()..BASE).contains(&address)
}

/// The most memory that a continuation may take.
fn limit() -> u64 {
    if memory::is_cap_chosen() {
        LARGEST_SIZE
    } else if memory::used() > CROWDED_LIMIT.1 {
        CROWDED_LIMIT.0
    } else {
        DEFAULT_LIMIT
    }
}

fn overflow(stack: Stack) -> ! {
    let size = (BASE - GROWTH.end.get()) / MEBIBYTE;
    fatal_at(
        stack,
        format_args!(
            "stack overflow: recursion is too deep (stopped at {size} MiB; \
             HOIST_MAX_MEMORY sets the limit)"
        ),
    )
}

impl Stack {
    /// The size of the whole continuation, with the frames that are in the heap.
    fn depth(self) -> u64 {
        BASE - self.range().start
    }

    /// Ends the program if its continuation has grown too large.
    pub fn check_depth(self) {
        if GROWTH.has_overflowed.get() || self.depth() > limit() {
            overflow(self);
        }
    }

    /// Gives back the memory that deep recursion and captures have left behind.
    pub fn trim(self) {
        let end = BASE - (self.depth() * 2 + FIRST_SIZE).next_multiple_of(GRANULE);
        if end > GROWTH.end.get() {
            // SAFETY: the range is far below the collector's own frames.
            unsafe { memory::retract(GROWTH.end.replace(end)..end) };
        }
        let vacated = (self.range().end + GRANULE).next_multiple_of(GRANULE)..BASE - FIRST_SIZE;
        if !vacated.is_empty() {
            // SAFETY: the frames that belong there are in the heap.
            unsafe { memory::discard(vacated) };
        }
    }
}

extern "C" fn handle_fault(signal: c_int, details: &libc::siginfo_t, context: &libc::ucontext_t) {
    let end = GROWTH.end.get();
    // SAFETY: this signal comes with an address.
    let address = unsafe { details.si_addr() } as u64;
    if !(BASE - LARGEST_SIZE - GRANULE..end).contains(&address) {
        // SAFETY: the fault is not ours, so it gets its usual effect when the handler returns.
        unsafe {
            libc::signal(signal, libc::SIG_DFL);
            libc::raise(signal);
        }
        return;
    }
    let size = BASE - end;
    let room = limit().saturating_sub(size).min(memory::available() / 4);
    // A return to a deep continuation may need much at once.
    let step = (size / 8)
        .min(room)
        .max(end - address)
        .next_multiple_of(GRANULE);
    if size < limit() && memory::extend(end - step..end) {
        GROWTH.end.set(end - step);
    } else if !GROWTH.has_overflowed.replace(true) && memory::map(end - GRANULE..end) {
        // The fault may have struck in the middle of writing to a port. A little more stack lets
        // the runtime finish, and the program ends at the next safepoint or the next fault.
        GROWTH.end.set(end - GRANULE);
        gc::request_collection();
    } else {
        overflow(Stack::interrupted(frame_pointer(context)));
    }
}

#[cfg(target_arch = "x86_64")]
fn frame_pointer(context: &libc::ucontext_t) -> u64 {
    context.uc_mcontext.gregs[libc::REG_RBP as usize] as u64
}

#[cfg(target_arch = "aarch64")]
fn frame_pointer(context: &libc::ucontext_t) -> u64 {
    context.uc_mcontext.regs[29]
}
