//! The end of a run for which there is not enough memory.
//!
//! Left to itself, Rust aborts, and an arena panics. Hardly any allocation can report its failure, and the
//! command could do nothing but stop anyway, so it stops in the allocator. Nothing here allocates.

#![cfg_attr(
    unix,
    expect(unsafe_code, reason = "only `_exit` ends a process without running more code")
)]

use std::io::Write;
use std::sync::OnceLock;

static QUIET_STATUS: OnceLock<u8> = OnceLock::new();

/// For a process whose parent does the telling.
pub(crate) fn exit_quietly_with(status: u8) {
    _ = QUIET_STATUS.set(status);
}

/// Removes the unfinished outputs, says that so many more bytes were refused, and exits with status 1.
#[cold]
pub(crate) fn stop(bytes: usize) -> ! {
    // Any other thread that fails meanwhile waits here for the end.
    let _discarded = hither::export::discard_unfinished();
    if let Some(&status) = QUIET_STATUS.get() {
        exit_saying(&[], status);
    }
    let mut line = [0; 512];
    let mut rest = line.as_mut_slice();
    _ = writeln!(
        rest,
        "error: out of memory: the system refused {bytes} more bytes; allow more (see `ulimit -v`), \
         or ask for less: a smaller --size or model, fewer --samples or --threads, or another --strategy"
    );
    let unused = rest.len();
    exit_saying(&line[..line.len() - unused], 1)
}

/// Another thread may hold the lock on standard error, so this goes round it.
#[cfg(unix)]
fn exit_saying(line: &[u8], status: u8) -> ! {
    // SAFETY: the pointer and the length are those of a slice, and `_exit` takes a plain number.
    unsafe {
        libc::write(libc::STDERR_FILENO, line.as_ptr().cast(), line.len());
        libc::_exit(status.into())
    }
}

#[cfg(not(unix))]
#[expect(clippy::exit, reason = "an allocator must not unwind")]
fn exit_saying(line: &[u8], status: u8) -> ! {
    _ = std::io::stderr().write_all(line);
    std::process::exit(status.into())
}
