//! Shows z-fighting come and go: a poster (`B`) hangs two centimetres before a wall (`A`).
//!
//! `cargo run --example z_fighting`

use std::io::{Write, stdout};

use hither::export::text;
use hither::geometry::{Material, Placement};
use hither::glam::{DVec3, dvec3};
use hither::zbuffer::{DepthFormat, DepthState, InOrderZBuffer};
use hither::{Camera, Lens, Mesh, Options, Pipeline, Scene};

const DISTANCE: f64 = 10.0;
const FAR: f64 = 100.0;

fn square(half: f64, z: f64) -> Result<Mesh, hither::geometry::Error> {
    let corners = [(-1.0, -1.0), (1.0, -1.0), (1.0, 1.0), (-1.0, 1.0)];
    Mesh::new(
        corners.map(|(x, y)| dvec3(2.0 * x * half, y * half, z)).into(),
        vec![[0, 1, 2], [0, 2, 3]],
    )
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut scene = Scene::new();
    scene.add("wall", square(2.0, 0.0)?)?;
    let paper = scene.add_material(Material::new("paper"));
    let poster = Placement::new(scene.add_object("poster"), scene.add_mesh(square(1.2, 0.02)?)?);
    scene.place(poster.with_material(paper))?;
    let eye = dvec3(0.5, 0.1, 1.0).normalize() * DISTANCE;
    let camera = Camera::look_at(eye, DVec3::ZERO, DVec3::Y, Lens::Perspective(16.0), (44, 16));

    let (usual, pulled_forward) =
        (DepthState::default(), DepthState::default().with_offset(0.0, -1.0));
    for (title, format, near, state) in [
        ("16 bits, near 1", DepthFormat::Fixed16, 1.0, usual),
        ("16 bits, near 0.02: they fight", DepthFormat::Fixed16, 0.02, usual),
        ("the same, with the poster offset by a step", DepthFormat::Fixed16, 0.02, pulled_forward),
        ("floats, near 0.02", DepthFormat::Float, 0.02, usual),
    ] {
        let zbuffer =
            InOrderZBuffer::default().with_format(format).with_material_state(paper, state);
        let mut pipeline = Pipeline::in_order(zbuffer, &Options::default());
        let pixels = pipeline.run(&scene, &camera.with_near(near).with_far(FAR))?;
        let resolution = format.resolution(DISTANCE, near, FAR);
        writeln!(
            stdout(),
            "{title} (resolution {resolution:.1e})\n{}",
            text::objects(&pixels, &scene)
        )?;
    }
    Ok(())
}
