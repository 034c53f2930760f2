//! Life under `ulimit -v` or `ulimit -d`, where memory can also run out outside the allocator.
//!
//! | What fails | Would end in | So |
//! |---|---|---|
//! | The runtime's start, before `main` | An abort | Room is checked before it |
//! | The main thread's stack, as it grows | A segmentation fault | It is grown at the start |
//! | A thread's stack for signals | A panic | Room is checked before each thread starts |
//! | The C library's own records | An abort | An abort with no room left counts as running out |

#![expect(unsafe_code, reason = "the standard library has no word for limits and mappings")]

use std::hint::black_box;
use std::mem::MaybeUninit;
use std::sync::mpsc;
use std::{io, ptr, thread};

use crate::out_of_memory;

/// That of a worker thread, which may do any of the work.
const STACK: usize = 2 << 20;

/// More than the runtime or the C library asks for at a time.
const MARGIN: usize = 1 << 20;

#[used]
#[unsafe(link_section = ".init_array")]
static BEFORE_MAIN: extern "C" fn() = prepare;

extern "C" fn prepare() {
    if limit().is_none() {
        return;
    }
    if !has_room(STACK + MARGIN) {
        out_of_memory::stop(STACK + MARGIN);
    }
    if soft_limit(libc::RLIMIT_STACK as _).is_none_or(|bytes| bytes >= 2 * STACK) {
        grow_stack();
    }
    // SAFETY: the handler has the signature that `signal` expects.
    unsafe { libc::signal(libc::SIGABRT, on_abort as extern "C" fn(_) as libc::sighandler_t) };
}

/// The bytes that the process may map, if there is a limit.
pub(crate) fn limit() -> Option<usize> {
    [libc::RLIMIT_AS, libc::RLIMIT_DATA].into_iter().filter_map(|it| soft_limit(it as _)).min()
}

/// Starts one of the pool's threads.
pub(crate) fn spawn(worker: rayon_core::ThreadBuilder) -> io::Result<()> {
    if limit().is_none() {
        return thread::Builder::new().spawn(|| worker.run()).map(drop);
    }
    if !has_room(STACK + MARGIN) {
        return Err(io::ErrorKind::OutOfMemory.into());
    }
    let (has_started, start) = mpsc::channel::<()>();
    thread::Builder::new().stack_size(STACK).spawn(move || {
        drop(has_started);
        worker.run();
    })?;
    // Or the next thread could take the room that this one still needs.
    _ = start.recv();
    Ok(())
}

/// Whether so many more bytes can be mapped.
fn has_room(bytes: usize) -> bool {
    let access = libc::PROT_READ | libc::PROT_WRITE;
    let kind = libc::MAP_PRIVATE | libc::MAP_ANONYMOUS;
    // SAFETY: the system chooses an unused place, and only that is unmapped.
    unsafe {
        let block = libc::mmap(ptr::null_mut(), bytes, access, kind, -1, 0);
        block != libc::MAP_FAILED && libc::munmap(block, bytes) == 0
    }
}

fn soft_limit(resource: u8) -> Option<usize> {
    let mut limits = libc::rlimit { rlim_cur: libc::RLIM_INFINITY, rlim_max: libc::RLIM_INFINITY };
    // SAFETY: it writes only to `limits`.
    unsafe { libc::getrlimit(resource.into(), &raw mut limits) };
    usize::try_from(limits.rlim_cur).ok().filter(|_| limits.rlim_cur != libc::RLIM_INFINITY)
}

/// A stack keeps the addresses that it has once reached.
#[inline(never)]
fn grow_stack() {
    let mut frame = MaybeUninit::<[u8; STACK]>::uninit();
    black_box(&mut frame);
}

/// When this returns, the abort goes on.
extern "C" fn on_abort(_: libc::c_int) {
    if !has_room(MARGIN) {
        out_of_memory::stop(MARGIN);
    }
}
