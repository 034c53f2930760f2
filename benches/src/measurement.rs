//! The one procedure by which every renderer is measured.

use std::hint::black_box;
use std::time::{Duration, Instant};

use hither::stage::counter;
use hither::{Camera, Difference, Pipeline, Pixels, Scene, ZBuffer, overdraw};
use hither_fixtures::Judge;
use serde::{Deserialize, Serialize};

use crate::contender::Contender;
use crate::{Error, Renderer};

/// Each view is timed this often, unless the [`PATIENCE`] runs out.
pub(crate) const ROUNDS: usize = 7;

/// No further round starts after this long.
pub(crate) const PATIENCE: Duration = Duration::from_secs(3);

/// If the first view takes longer than this, only its camera is timed.
const SLOW: Duration = Duration::from_secs(2);

/// What one renderer made of one scene.
#[derive(Clone, Copy, Debug, Deserialize, Serialize)]
#[non_exhaustive]
pub struct Measurement {
    /// The mean over the cameras of each one's least time.
    pub view: Duration,
    /// The time for work that no camera affects.
    pub preparation: Duration,
    /// The most bytes that the whole process held, if the system says.
    pub peak_memory: Option<u64>,
    /// How many pixels of the first view the [`Judge`] refutes.
    pub wrong_pixels: usize,
    /// How many [differ](Difference::of_pixels) from the z-buffer's.
    pub differing_pixels: usize,
    /// How often a polygon was split for that view, if it is a strategy.
    pub splits: Option<u64>,
    /// That view's [overdraw], if the renderer counts it.
    pub overdraw: Option<f64>,
}

impl Measurement {
    /// Measures a renderer. Preparation and memory mean most with a fresh scene in a fresh process:
    /// meshes keep what was prepared for them, and allocators keep what was freed.
    ///
    /// # Errors
    ///
    /// If there is no camera, one is impossible, or the renderer fails.
    pub fn take(renderer: &Renderer, scene: &Scene, cameras: &[Camera]) -> Result<Self, Error> {
        let first = cameras.first().ok_or(Error::NoCamera)?;
        let (memory, mut contender) = renderer.start(scene)?;
        // The first view prepares, compiles shaders and touches the buffers' pages.
        let start = Instant::now();
        contender.render(first)?;
        let is_slow = start.elapsed().saturating_sub(contender.preparation()) > SLOW;
        let view =
            time_per_view(contender.as_mut(), if is_slow { &cameras[..1] } else { cameras })?;
        let (preparation, peak_memory) = (contender.preparation(), memory.peak());

        let rendered = contender.render(first)?;
        let (size, depths, triangles) =
            (rendered.size(), rendered.depths().to_vec(), rendered.triangles().to_vec());
        let (pixels, mut zbuffer) =
            (Pixels::new(size, &depths, &triangles)?, Pipeline::new(ZBuffer::default()));
        Ok(Self {
            view,
            preparation,
            peak_memory,
            wrong_pixels: Judge::new(scene, first)?.wrong_pixels(&pixels).len(),
            differing_pixels: Difference::of_pixels(
                scene,
                first,
                [&zbuffer.run(scene, first)?, &pixels],
            )?
            .pixels()
            .len(),
            splits: contender.stats().map(|stats| stats.counter(counter::SPLITS)),
            overdraw: contender.stats().and_then(|stats| overdraw(&pixels, stats)),
        })
    }
}

/// Takes the cameras in turn, so that no view finds the caches as its own last run left them.
/// Other work on the machine can only add time, so the least is the best estimate.
fn time_per_view(contender: &mut dyn Contender, cameras: &[Camera]) -> Result<Duration, Error> {
    let (began, mut least) = (Instant::now(), vec![Duration::MAX; cameras.len()]);
    for _ in 0..ROUNDS {
        for (camera, least) in cameras.iter().zip(&mut least) {
            let start = Instant::now();
            black_box(contender.render(camera)?);
            *least = start.elapsed().min(*least);
        }
        if began.elapsed() > PATIENCE {
            break;
        }
    }
    Ok(least.iter().sum::<Duration>() / cameras.len() as u32)
}
