//! Hither's clippers beside each other and beside other crates.

mod cases;
mod polygons;
mod segments;
#[cfg(test)]
mod tests;

use std::time::{Duration, Instant};

pub(crate) use self::cases::{Case, Figure};
pub(crate) use self::polygons::{PolygonClipper, PolygonMeasurement};
pub(crate) use self::segments::{SegmentClipper, Traffic};

/// The least time of up to fifty runs. None starts once a second has passed.
fn least_time(mut run: impl FnMut()) -> Duration {
    let start = Instant::now();
    let times =
        (0..50).take_while(|&round| round == 0 || start.elapsed().as_secs() < 1).map(|_| {
            let before = Instant::now();
            run();
            before.elapsed()
        });
    times.min().unwrap_or_default()
}

/// Numbers from 0 to 1 that are the same on every run, by `SplitMix64`.
fn dice(mut state: u64) -> impl FnMut() -> f64 {
    move || {
        state = state.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (state ^ state >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        (mixed >> 11) as f64 / (1_u64 << 53) as f64
    }
}
