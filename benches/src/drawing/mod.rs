//! Hidden-line drawings, by the strategies and by Blender's Line Art.

mod ink;
#[cfg(feature = "peers")]
mod line_art;
#[cfg(all(test, feature = "peers"))]
mod tests;

use std::hint::black_box;
use std::time::{Duration, Instant};

use hither::glam::DVec2;
use hither::{Camera, Options, Scene, Strategies, Strategy};
use serde::{Deserialize, Serialize};

use self::ink::Ink;
#[cfg(feature = "peers")]
pub(crate) use self::line_art::version as line_art_version;
use crate::Error;
use crate::measurement::{PATIENCE, ROUNDS};
use crate::memory::PeakWatch;

/// The strategy whose ink the others' is compared with.
const REFERENCE: &str = "roberts";

/// Something that makes line drawings.
#[derive(Clone, Debug)]
pub(crate) enum Drafter {
    /// One of Hither's strategies, with the default options.
    Strategy(Strategy),
    /// The Line Art modifier of the `blender` command.
    #[cfg(feature = "peers")]
    LineArt,
}

/// What one drafter made of one view.
#[derive(Clone, Copy, Debug, Deserialize, Serialize)]
pub(crate) struct Measurement {
    /// From the mesh to joined strokes, with all preparation.
    pub(crate) drawing: Duration,
    /// The least time for the view after that, if the drafter keeps what it has prepared.
    pub(crate) again: Option<Duration>,
    /// The most bytes that the drafter's process held, if the system says.
    pub(crate) peak_memory: Option<u64>,
    /// How many strokes it drew.
    pub(crate) strokes: usize,
    /// The ink of `roberts` that it lacks, as a share of that ink.
    pub(crate) missing: f64,
    /// The ink that it has and `roberts` lacks, as a share of the same.
    pub(crate) extra: f64,
}

struct Drawn {
    /// In image coordinates.
    strokes: Vec<Vec<DVec2>>,
    time: Duration,
    again: Option<Duration>,
    peak_memory: Option<u64>,
}

impl Drafter {
    /// The name in tables and on the command line.
    pub(crate) fn name(&self) -> &'static str {
        match self {
            Self::Strategy(strategy) => strategy.name(),
            #[cfg(feature = "peers")]
            Self::LineArt => "line-art",
        }
    }
}

impl Measurement {
    /// Measures a drafter. That means most with a fresh scene in a fresh process.
    pub(crate) fn take(drafter: &Drafter, scene: &Scene, camera: &Camera) -> Result<Self, Error> {
        let drawn = match drafter {
            Drafter::Strategy(strategy) => draw(strategy, scene, camera, ROUNDS)?,
            #[cfg(feature = "peers")]
            Drafter::LineArt => line_art::draw(scene, &camera.projection(scene)?)?,
        };
        let reference = draw(Strategies::built_in().get(REFERENCE)?, scene, camera, 0)?;
        let [own, reference] = [&drawn, &reference].map(|it| Ink::of(&it.strokes, camera.size()));
        let whole = reference.length().max(f64::MIN_POSITIVE);
        Ok(Self {
            drawing: drawn.time,
            again: drawn.again,
            peak_memory: drawn.peak_memory,
            strokes: drawn.strokes.len(),
            missing: reference.length_away_from(&own) / whole,
            extra: own.length_away_from(&reference) / whole,
        })
    }
}

fn draw(
    strategy: &Strategy,
    scene: &Scene,
    camera: &Camera,
    rounds: usize,
) -> Result<Drawn, Error> {
    let (memory, mut pipeline) = (PeakWatch::start(), strategy.line_drawing(&Options::default())?);
    let began = Instant::now();
    let drawing = pipeline.run(scene, camera)?;
    let (time, peak_memory) = (began.elapsed(), memory.peak());
    let strokes = drawing.strokes().iter().map(|it| it.points().to_vec()).collect();

    let mut times = Vec::new();
    while times.len() < rounds && (times.is_empty() || began.elapsed() < PATIENCE) {
        let start = Instant::now();
        black_box(pipeline.run(scene, camera)?);
        times.push(start.elapsed());
    }
    Ok(Drawn { strokes, time, again: times.into_iter().min(), peak_memory })
}
