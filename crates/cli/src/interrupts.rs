//! Removes the unfinished outputs when a signal ends the run.
//!
//! A handler could interrupt the very thread that is listing a new temporary file. So the signals are
//! blocked in every thread, and one that does nothing else waits for them.

#![expect(unsafe_code, reason = "the standard library has no word for signals")]

use std::ffi::{c_int, c_void};
use std::{mem, ptr};

const ENDING: [c_int; 5] =
    [libc::SIGHUP, libc::SIGINT, libc::SIGQUIT, libc::SIGTERM, libc::SIGXCPU];

/// The least that every system accepts.
const STACK: usize = 128 << 10;

/// Call it before any thread starts, since they inherit what is blocked. If the system allows no further
/// thread, the signals keep their usual effect.
pub(crate) fn watch() {
    let signals = watched();
    // SAFETY: each pointer is to a local of the right type, which is set up before it is read, and `wait`
    // takes no argument. A thread of the standard library would cost the allocator an arena.
    unsafe {
        // A file past `ulimit -f` is then a failed write like any other.
        libc::signal(libc::SIGXFSZ, libc::SIG_IGN);

        let mut before = mem::zeroed();
        libc::pthread_sigmask(libc::SIG_BLOCK, &raw const signals, &raw mut before);
        let (mut thread, mut attributes) = (mem::zeroed(), mem::zeroed());
        libc::pthread_attr_init(&raw mut attributes);
        libc::pthread_attr_setstacksize(&raw mut attributes, STACK);
        if libc::pthread_create(&raw mut thread, &raw const attributes, wait, ptr::null_mut()) != 0
        {
            libc::pthread_sigmask(libc::SIG_SETMASK, &raw const before, ptr::null_mut());
        }
        libc::pthread_attr_destroy(&raw mut attributes);
    }
}

/// A signal that is ignored, as under `nohup`, stays so.
fn watched() -> libc::sigset_t {
    // SAFETY: both types are plain numbers, and `sigaction` without a new action only reads.
    unsafe {
        let mut signals = mem::zeroed();
        libc::sigemptyset(&raw mut signals);
        for signal in ENDING {
            let mut action: libc::sigaction = mem::zeroed();
            libc::sigaction(signal, ptr::null(), &raw mut action);
            if action.sa_sigaction != libc::SIG_IGN {
                libc::sigaddset(&raw mut signals, signal);
            }
        }
        signals
    }
}

/// The process still dies of the signal, which is what tells a shell to stop its loop.
extern "C" fn wait(_: *mut c_void) -> *mut c_void {
    const STATUS_OF_SIGNALS: c_int = 128;
    let (signals, mut signal) = (watched(), 0);
    // SAFETY: the pointers are to locals of the right types.
    while unsafe { libc::sigwait(&raw const signals, &raw mut signal) } != 0 {}
    let _discarded = hither::export::discard_unfinished();
    // SAFETY: as above; the rest are plain numbers.
    unsafe {
        libc::pthread_sigmask(libc::SIG_UNBLOCK, &raw const signals, ptr::null_mut());
        libc::raise(signal);
        // The first process of a container does not die of its own signals.
        libc::_exit(STATUS_OF_SIGNALS + signal)
    }
}
