//! How much an occlusion buffer culls, and what it costs beside a full render.

use std::time::{Duration, Instant};

use hither::cull::{Containment, Frustum, OcclusionBuffer};
use hither::geometry::{Aabb, Instance};
use hither::{Camera, Pipeline, Pixels, Scene};

use crate::Error;

const RUNS: usize = 15;

/// One view's figures. Each instance counts as an object, and each time is the median of 15 runs.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Measurement {
    /// The objects whose boxes are in the view.
    pub in_view: usize,
    /// Those of them that a full render shows no pixel of.
    pub hidden: usize,
    /// Those of the hidden that the buffer culls.
    pub culled: usize,
    /// The objects that it culls although the render shows them.
    pub wrongly_culled: usize,
    /// Drawing the occluders.
    pub drawing: Duration,
    /// Testing the box of every object of the scene.
    pub testing: Duration,
    /// Depths and ids of the whole scene, by the z-buffer.
    pub render: Duration,
}

impl Measurement {
    /// Measures one view of a scene that has these occluders in it.
    ///
    /// # Errors
    ///
    /// If the camera is impossible.
    pub fn of(scene: &Scene, occluders: &Scene, camera: &Camera) -> Result<Self, Error> {
        let boxes: Vec<Aabb> = scene.instances().iter().map(Instance::bounds).collect();
        let mut pipeline = Pipeline::named("zbuffer")?;
        let (render, ()) = timed(|| Ok(pipeline.run(scene, camera).map(drop)?))?;
        let (drawing, buffer) = timed(|| Ok(OcclusionBuffer::new(occluders, camera)?))?;
        let (testing, may_show) = timed(|| Ok(buffer.may_show_boxes(&boxes)))?;

        let shown = shown_instances(scene, &pipeline.run(scene, camera)?);
        let frustum = Frustum::new(&camera.projection(scene)?);
        let all = 0..boxes.len();
        let in_view =
            all.clone().filter(|&it| frustum.test_box(&boxes[it]) != Containment::Outside);
        let hidden = in_view.clone().filter(|&it| !shown[it]);
        Ok(Self {
            in_view: in_view.count(),
            hidden: hidden.clone().count(),
            culled: hidden.filter(|&it| !may_show[it]).count(),
            wrongly_culled: all.filter(|&it| shown[it] && !may_show[it]).count(),
            drawing,
            testing,
            render,
        })
    }
}

fn shown_instances(scene: &Scene, pixels: &Pixels) -> Vec<bool> {
    let mut shown = vec![false; scene.instances().len()];
    for &number in pixels.triangles().iter().filter(|&&it| it != Pixels::NOTHING) {
        shown[scene.instances().partition_point(|it| it.triangle_numbers().end <= number)] = true;
    }
    shown
}

/// The median time, after a run that warms up, and the result.
fn timed<T>(mut work: impl FnMut() -> Result<T, Error>) -> Result<(Duration, T), Error> {
    let (result, mut times) = (work()?, [Duration::ZERO; RUNS]);
    for time in &mut times {
        let start = Instant::now();
        std::hint::black_box(work()?);
        *time = start.elapsed();
    }
    times.sort_unstable();
    Ok((times[RUNS / 2], result))
}
