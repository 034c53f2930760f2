//! The stage and single rays, against the judge and against known answers.

#![cfg(test)]

mod batches;
mod candidates;
mod judged;
mod single;
mod stage;

use hither_raycast::RayCast;
use hither_stage::bumpalo::Bump;
use hither_stage::geometry::glam::{DVec3, dvec3};
use hither_stage::geometry::{Camera, Lens, Scene};
use hither_stage::{Clusters, Frame, Pixels, VisibilityStage};

/// The triangle and the depth of each pixel.
type Samples = Vec<Option<(u32, f32)>>;

fn samples(pixels: &Pixels) -> Samples {
    let (width, height) = pixels.size();
    (0..width * height).map(|index| pixels.at(index % width, index / width)).collect()
}

/// Renders what `thin_out` leaves.
fn render_after(
    scene: &Scene,
    camera: &Camera,
    thin_out: impl for<'f> FnOnce(&Frame<'f>, &mut Clusters<'f>),
) -> Samples {
    let (arena, mut stage) = (Bump::new(), RayCast::default());
    let mut frame = Frame::new(scene, camera, &arena).unwrap();
    let mut clusters = Clusters::all(&mut frame);
    thin_out(&frame, &mut clusters);
    samples(&stage.run(&mut frame, clusters).unwrap())
}

fn render(scene: &Scene, camera: &Camera) -> Samples {
    render_after(scene, camera, |_, _| ())
}

/// Anticlockwise from above.
fn square(half: f64, z: f64) -> [DVec3; 4] {
    [(-1.0, -1.0), (1.0, -1.0), (1.0, 1.0), (-1.0, 1.0)].map(|(x, y)| dvec3(x * half, y * half, z))
}

/// From a height of 4, in 32×32 pixels.
fn from_above(lens: Lens) -> Camera {
    Camera::look_at(DVec3::Z * 4.0, DVec3::ZERO, DVec3::Y, lens, (32, 32))
}
