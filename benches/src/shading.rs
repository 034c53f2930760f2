//! What a picture costs beside its depths and ids.

use std::time::{Duration, Instant};

use hither::shade::{Samples, Shade};
use hither::stage::Kind;
use hither::{Camera, Pipeline, Scene};

use crate::Error;

/// The contenders take turns this often, so that a change in the machine's speed meets them all.
const ROUNDS: usize = 5;

/// The median time of a view for each result, before encoding. Shading is smooth.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Measurement {
    /// Depths and ids, by the z-buffer.
    pub(crate) pixels: Duration,
    /// A picture with one sample in a pixel.
    pub(crate) picture: Duration,
    /// With four.
    pub(crate) anti_aliased: Duration,
    /// With one, and shadows.
    pub(crate) shadowed: Duration,
}

impl Measurement {
    /// Measures some views of a scene.
    pub(crate) fn of(scene: &Scene, cameras: &[Camera]) -> Result<Self, Error> {
        let zbuffer = || Pipeline::named("zbuffer");
        let shadowed = Shade::default().with_shadows(zbuffer()?.into_stage());
        let (mut pixels, mut picture) = (zbuffer()?, zbuffer()?.then(Shade::default()));
        let (mut anti_aliased, mut shadowed) =
            (zbuffer()?.shaded(Shade::default(), Samples::Four), zbuffer()?.then(shadowed));
        let mut times: [Vec<Duration>; 4] = Default::default();
        for round in 0..ROUNDS {
            time(&mut pixels, scene, cameras, &mut times[0])?;
            time(&mut picture, scene, cameras, &mut times[1])?;
            // These two are slow, and need no more.
            if round == 0 {
                time(&mut anti_aliased, scene, cameras, &mut times[2])?;
                time(&mut shadowed, scene, cameras, &mut times[3])?;
            }
        }
        let [pixels, picture, anti_aliased, shadowed] = times.map(|mut times| {
            times.sort_unstable();
            times.get(times.len() / 2).copied().ok_or(Error::NoCamera)
        });
        Ok(Self {
            pixels: pixels?,
            picture: picture?,
            anti_aliased: anti_aliased?,
            shadowed: shadowed?,
        })
    }
}

fn time<Output: Kind>(
    pipeline: &mut Pipeline<Output>,
    scene: &Scene,
    cameras: &[Camera],
    times: &mut Vec<Duration>,
) -> Result<(), Error> {
    for camera in cameras {
        let start = Instant::now();
        let (_, stats) = pipeline.run_measured(scene, camera)?;
        times.push(start.elapsed().saturating_sub(stats.preparation()));
    }
    Ok(())
}
