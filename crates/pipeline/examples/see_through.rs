//! Builds two tinted panes that cross, behind a textured fence with holes, and says what a pixel holds.
//!
//! `cargo run --release --example see_through -- panes.png`

use std::io::{Write, stdout};

use hither::export::{png, save};
use hither::geometry::{Alpha, Attribute, Magnify, Material, Placement, Texture};
use hither::glam::{DVec3, Vec3, dvec3, vec2};
use hither::shade::{Samples, Shade};
use hither::{Camera, Mesh, Pipeline, Scene, View};

type Result<T = ()> = std::result::Result<T, Box<dyn std::error::Error>>;

/// Adds an upright rectangle, over which a texture repeats six times each way.
fn add_pane(scene: &mut Scene, from: DVec3, to: DVec3, material: Material) -> Result {
    let corners = vec![from, to.with_y(from.y), to, from.with_y(to.y)];
    let coordinates = vec![vec2(0.0, 6.0), vec2(6.0, 6.0), vec2(6.0, 0.0), vec2(0.0, 0.0)];
    let mesh = Mesh::new(corners, vec![[0, 1, 2], [0, 2, 3]])?
        .with_texture_coordinates(Attribute::PerVertex(coordinates))?;
    let placement = Placement::new(scene.add_object(material.name()), scene.add_mesh(mesh)?);
    let material = scene.add_material(material);
    scene.place(placement.with_material(material))?;
    Ok(())
}

fn main() -> Result {
    let picture = std::env::args_os().nth(1).ok_or("name a PNG")?;
    let (wood, hole) = ([170, 120, 60, 255], [170, 120, 60, 0]);
    let texels = (0..16).map(|index| if index < 4 || index % 4 == 0 { wood } else { hole });
    let lattice = Texture::new((4, 4), texels.collect())?.with_magnify(Magnify::Nearest);
    let fence = Material::new("fence").with_texture(lattice).with_alpha(Alpha::Mask(0.5));
    let glass = |name, colour| Material::new(name).with_colour(colour).with_opacity(0.6);

    let mut scene = Scene::new();
    add_pane(&mut scene, dvec3(-1.0, 0.0, -0.5), dvec3(1.0, 2.0, 0.5), glass("red", Vec3::X))?;
    add_pane(&mut scene, dvec3(-1.0, 0.0, 0.5), dvec3(1.0, 2.0, -0.5), glass("blue", Vec3::Z))?;
    add_pane(&mut scene, dvec3(-1.2, -0.1, 0.7), dvec3(1.2, 0.9, 0.7), fence)?;

    let shade = Shade::default().with_background([255; 4]);
    let mut pipeline = Pipeline::named("zbuffer")?.shaded(shade, Samples::Four);
    let image = pipeline.run(&scene, &Camera::framing(&scene, View::Front, (512, 512)))?;
    save(picture, |out| png::write_image(out, &image))?;

    writeln!(stdout(), "opaque: {:?}", image.pixels().at(200, 150))?;
    for fragment in image.pixels().fragments_at(200, 150) {
        writeln!(
            stdout(),
            "before that: triangle {} at {}",
            fragment.triangle(),
            fragment.depth()
        )?;
    }
    Ok(())
}
