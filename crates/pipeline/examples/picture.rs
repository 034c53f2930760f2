//! Makes an anti-aliased picture under a sun and a lamp, with their shadows.
//!
//! `cargo run --release --example picture -- fixtures/models/part.obj part.png`

use hither::export::{png, save};
use hither::glam::{DVec3, Vec3};
use hither::shade::{Light, Lighting, Samples, Shade};
use hither::{Camera, Pipeline, View};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut arguments = std::env::args_os().skip(1);
    let (model, picture) =
        arguments.next().zip(arguments.next()).ok_or("name a model and a PNG")?;
    let scene = hither::import::load(model)?;
    let bounds = scene.bounds();

    let sun = Light::distant(DVec3::new(-0.4, 1.0, 0.7), Vec3::new(0.7, 0.65, 0.55));
    let lamp = Light::point(bounds.max() + bounds.size() / 4.0, Vec3::new(0.15, 0.2, 0.35));
    let lighting = Lighting::ambient(Vec3::splat(0.12)).with(sun).with(lamp);

    // One pipeline finds what the lights see, and another what the camera sees.
    let shade = Shade::default()
        .with_lighting(lighting)
        .with_shadows(Pipeline::named("zbuffer")?.into_stage());
    let mut pipeline = Pipeline::named("zbuffer")?.shaded(shade, Samples::Eight);
    let image = pipeline.run(&scene, &Camera::framing(&scene, View::Iso, (1024, 768)))?;
    Ok(save(picture, |out| png::write_image(out, &image))?)
}
