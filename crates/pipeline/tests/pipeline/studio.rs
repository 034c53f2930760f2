//! Scenes of a few panes, seen along −z from 10 away, in which the right answers can be worked out by hand.

use hither::geometry::{Attribute, Material, MaterialId, Placement, srgb};
use hither::glam::{DVec3, Vec3, dvec3, vec2};
use hither::shade::{Samples, Shade, Shading};
use hither::{Camera, Lens, Mesh, Pipeline, Scene};
use hither_fixtures::shapes;

/// A pixel is one unit, and the world's origin is at the image's bottom left.
pub(crate) fn flat_camera(size: (u32, u32)) -> Camera {
    let middle = dvec3(size.0.into(), size.1.into(), 0.0) / 2.0;
    Camera::look_at(middle.with_z(10.0), middle, DVec3::Y, Lens::Parallel(size.1.into()), size)
        .with_near(0.0)
        .with_far(20.0)
}

/// An upright pane from (x, z) to (x, z), higher than any image, which a texture spans once.
pub(crate) fn pane(from: (f64, f64), to: (f64, f64)) -> Mesh {
    let corners = [(from, -99.0), (to, -99.0), (to, 299.0), (from, 299.0)];
    textured(corners.map(|((x, z), y)| dvec3(x, y, z)))
}

/// A quad from its texture's bottom left, anticlockwise.
pub(crate) fn textured(corners: [DVec3; 4]) -> Mesh {
    let coordinates = vec![vec2(0.0, 1.0), vec2(1.0, 1.0), vec2(1.0, 0.0), vec2(0.0, 0.0)];
    let mesh = Mesh::new(corners.into(), vec![[0, 1, 2], [0, 2, 3]]).unwrap();
    mesh.with_texture_coordinates(Attribute::PerVertex(coordinates)).unwrap()
}

pub(crate) fn wall(z: f64) -> Mesh {
    pane((-99.0, z), (299.0, z))
}

pub(crate) fn paint(colour: Vec3) -> Material {
    Material::new("paint").with_colour(colour)
}

pub(crate) fn add(scene: &mut Scene, mesh: Mesh, material: Material) -> MaterialId {
    let (object, material) = (scene.add_object(material.name()), scene.add_material(material));
    let mesh = scene.add_mesh(mesh).unwrap();
    scene.place(Placement::new(object, mesh).with_material(material)).unwrap();
    material
}

pub(crate) fn scene_of(parts: impl IntoIterator<Item = (Mesh, Material)>) -> Scene {
    let mut scene = shapes::scene([]);
    for (mesh, material) in parts {
        add(&mut scene, mesh, material);
    }
    scene
}

pub(crate) fn zbuffer() -> Pipeline {
    Pipeline::named("zbuffer").unwrap()
}

pub(crate) fn colours(
    scene: &Scene,
    camera: &Camera,
    shade: Shade,
    samples: Samples,
) -> Vec<[u8; 4]> {
    zbuffer().shaded(shade, samples).run(scene, camera).unwrap().colours().to_vec()
}

pub(crate) fn unlit(scene: &Scene, camera: &Camera) -> Vec<[u8; 4]> {
    colours(scene, camera, Shade::new(Shading::Unlit), Samples::One)
}

/// Allows for one level of rounding.
#[track_caller]
pub(crate) fn assert_colour(found: [u8; 4], linear: Vec3, alpha: f32) {
    let [red, green, blue] = linear.to_array().map(srgb::to_byte);
    let wanted = [red, green, blue, (alpha * 255.0).round() as u8];
    assert!(
        found.iter().zip(wanted).all(|(a, b)| a.abs_diff(b) <= 1),
        "{found:?} is not {wanted:?}"
    );
}
