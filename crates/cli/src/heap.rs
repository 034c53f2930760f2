//! The system's allocator, tuned for one short job, and a count of what it holds.
//!
//! A job fills a few large lists, frees them and fills others. As it comes, glibc hands each back to the
//! kernel, and every 4 KiB of the next one then costs a page fault. Keeping memory for reuse, in huge pages,
//! saves 7 to 20% of a whole command's time.
//!
//! It never returns a failure: when the system refuses, the run [ends](crate::out_of_memory).

#![expect(unsafe_code, reason = "an allocator cannot be written without it")]

use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicIsize};

use crate::out_of_memory;

/// Threads that all change one counter slow each other, so it counts only when asked.
static IS_COUNTING: AtomicBool = AtomicBool::new(false);
static HELD: AtomicIsize = AtomicIsize::new(0);
static PEAK: AtomicIsize = AtomicIsize::new(0);

/// The command's allocator, for `#[global_allocator]`. Without it the command is slower, `compare` has no figure
/// for memory, and running out of memory aborts.
#[derive(Clone, Copy, Debug, Default)]
pub struct Heap;

/// Does some work, and gives the most bytes by which the heap grew meanwhile. The system's own count
/// cannot tell those from what earlier work has freed. `None` if this is not the program's allocator.
pub(crate) fn with_peak<T>(work: impl FnOnce() -> T) -> (T, Option<usize>) {
    HELD.store(0, Relaxed);
    PEAK.store(0, Relaxed);
    IS_COUNTING.store(true, Relaxed);
    let result = work();
    IS_COUNTING.store(false, Relaxed);
    (result, Some(PEAK.load(Relaxed).unsigned_abs()).filter(|&bytes| bytes > 0))
}

fn count(change: isize) {
    if IS_COUNTING.load(Relaxed) {
        PEAK.fetch_max(HELD.fetch_add(change, Relaxed) + change, Relaxed);
    }
}

fn granted(block: *mut u8, size: usize, old_size: usize) -> *mut u8 {
    if block.is_null() {
        out_of_memory::stop(size);
    }
    count(size as isize - old_size as isize);
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    glibc::ask_for_huge_pages(block, size);
    block
}

// SAFETY: every call goes to the system's allocator as it is, and its result comes back as it is, or
// the process ends without unwinding.
unsafe impl GlobalAlloc for Heap {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's promises are those that `System` needs.
        granted(unsafe { System.alloc(layout) }, layout.size(), 0)
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: as above.
        granted(unsafe { System.alloc_zeroed(layout) }, layout.size(), 0)
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: as above.
        granted(unsafe { System.realloc(block, layout, size) }, size, layout.size())
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        count(-(layout.size() as isize));
        // SAFETY: as above.
        unsafe { System.dealloc(block, layout) }
    }
}

/// Call it before any thread starts.
pub(crate) fn tune() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    glibc::keep_what_is_freed();
}

#[cfg(all(target_os = "linux", target_env = "gnu"))]
mod glibc {
    const HUGE_PAGE: usize = 2 << 20;

    /// Larger blocks, such as images, are better mapped afresh: they need no clearing, and all threads
    /// share the faults.
    const LARGEST_KEPT: usize = 6 << 20;

    /// The heap's addresses are reserved in steps of this size, so that advice has something to apply to.
    const STEP: usize = 64 << 20;

    /// Under a limit on addresses, a step is at most this part of them.
    const LEAST_STEPS: usize = 64;

    /// A heap of its own costs a thread 64 MiB of addresses. Under a limit there is one for each so many.
    const ROOM_FOR_AN_ARENA: usize = 1 << 30;

    pub(super) fn keep_what_is_freed() {
        let limit = crate::address_space::limit();
        let step = limit.map_or(STEP, |bytes| STEP.min(bytes / LEAST_STEPS));
        // A large block in the heap holds on to the addresses of all that was freed below it.
        set(libc::M_MMAP_THRESHOLD, LARGEST_KEPT.min(step));
        set(libc::M_TRIM_THRESHOLD, 2 * step);
        set(libc::M_TOP_PAD, step);
        if let Some(bytes) = limit {
            set(libc::M_ARENA_MAX, bytes.div_ceil(ROOM_FOR_AN_ARENA));
        }
    }

    fn set(setting: libc::c_int, value: usize) {
        // SAFETY: it takes plain numbers, and no other thread is allocating.
        unsafe { libc::mallopt(setting, value.try_into().unwrap_or(libc::c_int::MAX)) };
    }

    pub(super) fn ask_for_huge_pages(block: *mut u8, size: usize) {
        if size >= HUGE_PAGE / 16 {
            // glibc writes at the end of a block before it hands it over, and a small page there would
            // rule out a huge one. So the advice reaches past where the next block can end.
            let ahead = if size < LARGEST_KEPT { LARGEST_KEPT } else { 0 };
            let before = block.addr() % HUGE_PAGE;
            let (start, length) =
                (block.wrapping_sub(before), (before + size + ahead).next_multiple_of(HUGE_PAGE));
            // SAFETY: this advice changes no contents and no permissions, whatever the range holds. A
            // refusal costs only speed.
            unsafe { libc::madvise(start.cast(), length, libc::MADV_HUGEPAGE) };
        }
    }
}
