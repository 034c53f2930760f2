//! How much an occlusion buffer culls, and what it costs beside a full render.

use std::time::Duration;

use hither::cull::{Containment, Frustum, OcclusionBuffer};
use hither::geometry::{Aabb, Instance};
use hither::{Camera, Pipeline, Pixels, Scene};

use crate::Error;
use crate::timing::timed;

/// One view's figures. Each instance counts as an object, and each time is the median of 15 runs.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Measurement {
    /// The objects whose boxes are in the view.
    pub(crate) in_view: usize,
    /// Those of them that a full render shows no pixel of.
    pub(crate) hidden: usize,
    /// Those of the hidden that the buffer culls.
    pub(crate) culled: usize,
    /// The objects that it culls although the render shows them.
    pub(crate) wrongly_culled: usize,
    /// Drawing the occluders.
    pub(crate) drawing: Duration,
    /// Testing the box of every object of the scene.
    pub(crate) testing: Duration,
    /// Depths and ids of the whole scene, by the z-buffer.
    pub(crate) render: Duration,
}

impl Measurement {
    /// Measures one view of a scene that has these occluders in it.
    pub(crate) fn of(scene: &Scene, occluders: &Scene, camera: &Camera) -> Result<Self, Error> {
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
    for triangle in pixels.triangles().iter().filter_map(|&number| scene.triangle(number)) {
        shown[triangle.instance().index()] = true;
    }
    shown
}
