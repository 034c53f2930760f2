//! Prints a snapshot of a model, and draws the pixels that the plain painter gets wrong.
//!
//! `cargo run --example difference -- fixtures/models/piercing.obj wrong.png`

use std::io::{Write, stdout};

use hither::export::save;
use hither::shade::Shade;
use hither::{Camera, Difference, Pipeline, View, snapshot};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut arguments = std::env::args_os().skip(1);
    let (model, picture) =
        arguments.next().zip(arguments.next()).ok_or("name a model and a PNG")?;
    let scene = hither::import::load(model)?;
    writeln!(
        stdout(),
        "{}",
        snapshot::objects(&scene, &Camera::framing(&scene, View::Iso, (60, 30)))?
    )?;

    let camera = Camera::framing(&scene, View::Iso, (640, 480));
    let (mut zbuffer, mut painter) =
        (Pipeline::named("zbuffer")?.then(Shade::default()), Pipeline::named("painter")?);
    let right = zbuffer.run(&scene, &camera)?;
    let difference =
        Difference::of_pixels(&scene, &camera, [&right.pixels(), &painter.run(&scene, &camera)?])?;
    save(picture, |out| difference.write_png(out, &right))?;
    Ok(writeln!(stdout(), "{difference}")?)
}
