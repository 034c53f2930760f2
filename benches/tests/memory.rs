//! The peak is the whole process's, so its test has a process of its own.

#![cfg(target_os = "linux")]

#[path = "../src/memory.rs"]
mod memory;

use std::hint::black_box;

use memory::PeakWatch;

#[test]
fn freed_memory_counts_only_if_it_was_used_after_the_start() {
    const BYTES: u64 = 128 << 20;
    let first = PeakWatch::start();
    drop(black_box(vec![1_u8; BYTES as usize]));
    assert!(first.peak().unwrap() >= BYTES);
    assert!(PeakWatch::start().peak().unwrap() < BYTES);
}
