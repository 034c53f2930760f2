//! Counts what drawing from front to back saves.
//!
//! `cargo run --release --example draw_order -- fixtures/models/part.obj`

use std::io::{Write, stdout};

use hither::clip::ClipAndProject;
use hither::zbuffer::{DrawOrder, InOrderZBuffer};
use hither::{Camera, Pipeline, View, VisibilityStage};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let scene = hither::import::load(std::env::args_os().nth(1).ok_or("name a model's file")?)?;
    let camera = Camera::framing(&scene, View::Iso, (1024, 768));
    for order in [DrawOrder::BackToFront, DrawOrder::FrontToBack] {
        let mut pipeline =
            Pipeline::new(ClipAndProject::default().then(order).then(InOrderZBuffer::default()));
        let (_, stats) = pipeline.run_measured(&scene, &camera)?;
        let [tested, written] = ["samples tested", "samples written"].map(|it| stats.counter(it));
        writeln!(stdout(), "{order:?}: {tested} samples tested, {written} written")?;
    }
    Ok(())
}
