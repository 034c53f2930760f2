//! Asks which of a row of crates behind a wall with a doorway are worth drawing.
//!
//! `cargo run --example occlusion`

use std::io::{Write, stdout};

use hither::cull::OcclusionBuffer;
use hither::geometry::Aabb;
use hither::glam::{DVec3, dvec3};
use hither::{Camera, Lens, Mesh, Scene};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut occluders = Scene::new();
    for (left, right) in [(-20.0, -0.5), (0.5, 20.0)] {
        let corners = [(left, 0.0), (right, 0.0), (right, 3.0), (left, 3.0)];
        let wall =
            Mesh::new(corners.map(|(x, y)| dvec3(x, y, 0.0)).into(), vec![[0, 1, 2], [0, 2, 3]])?;
        occluders.add("wall", wall)?;
    }
    let camera = Camera::look_at(
        dvec3(0.0, 1.7, 6.0),
        DVec3::Y,
        DVec3::Y,
        Lens::Perspective(60.0),
        (1920, 1080),
    );
    let buffer = OcclusionBuffer::new(&occluders, &camera.with_near(0.1))?;

    let corners = (-4..=4).map(|place| dvec3(1.5 * f64::from(place) - 0.5, 0.0, -4.0));
    let crates: Vec<Aabb> = corners.map(|corner| Aabb::new(corner, corner + 1.0)).collect();
    for (bounds, may_show) in crates.iter().zip(buffer.may_show_boxes(&crates)) {
        writeln!(
            stdout(),
            "x = {:4}: {}",
            bounds.centre().x,
            if may_show { "draw" } else { "skip" }
        )?;
    }
    Ok(())
}
