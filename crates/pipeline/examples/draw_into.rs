//! Draws a model's objects one after another into one buffer, through a porthole, and checks the result
//! against drawing them all at once.
//!
//! `cargo run --example draw_into -- fixtures/models/part.obj`

use std::io::{Write, stdout};

use hither::export::text;
use hither::raster::Mask;
use hither::{Camera, Pipeline, PixelBuffer, View};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let scene = hither::import::load(std::env::args_os().nth(1).ok_or("name a model's file")?)?;
    let camera = Camera::framing(&scene, View::Iso, (64, 48));
    let porthole = Mask::new(|x, y| x.abs_diff(32).pow(2) + y.abs_diff(24).pow(2) < 18 * 18);
    let mut pipeline = Pipeline::named("zbuffer")?.then(porthole);

    let mut buffer = PixelBuffer::default();
    for (object, _) in scene.objects() {
        pipeline.draw_into(&mut buffer, &scene, &camera, |instance| instance.object() == object)?;
    }
    let is_same = buffer.pixels() == pipeline.run(&scene, &camera)?;
    Ok(writeln!(
        stdout(),
        "{}the same as all at once: {is_same}",
        text::objects(&buffer.pixels(), &scene)
    )?)
}
