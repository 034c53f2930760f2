//! Times short work.

use std::hint::black_box;
use std::time::{Duration, Instant};

use crate::Error;

const RUNS: usize = 15;

/// The median time of 15 runs, after one that warms up, and the result of that one.
pub(crate) fn timed<T>(mut work: impl FnMut() -> Result<T, Error>) -> Result<(Duration, T), Error> {
    let result = work()?;
    let mut times = [Duration::ZERO; RUNS];
    for time in &mut times {
        let start = Instant::now();
        black_box(work()?);
        *time = start.elapsed();
    }
    times.sort_unstable();
    Ok((times[RUNS / 2], result))
}

/// The time of one run, and its result.
pub(crate) fn stopwatch<T>(work: impl FnOnce() -> T) -> (Duration, T) {
    let start = Instant::now();
    let result = work();
    (start.elapsed(), result)
}
