//! How much of a strategy's drawing was wasted.

use hither_stage::{Pixels, Stats, counter};

/// The samples that were written for each pixel that shows something: 1 if none was covered up later.
/// `None` if the image is empty, or no stage keeps the counter `samples written`.
pub fn overdraw(pixels: &Pixels<'_>, stats: &Stats) -> Option<f64> {
    let covered = pixels.triangles().iter().filter(|&&it| it != Pixels::NOTHING).count();
    let written = stats.counter(counter::SAMPLES_WRITTEN);
    (covered > 0 && written > 0).then(|| written as f64 / covered as f64)
}
