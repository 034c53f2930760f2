//! The colours of materials and vertices, without light.

use hither_fixtures::shapes;
use hither_shade::Shading;
use hither_stage::geometry::glam::{DMat3, DMat4, DVec3, Vec3};
use hither_stage::geometry::{Attribute, Camera, Lens, Material, Mesh, Placement, Scene, View};

use crate::picture::{Picture, SIZE, scene_of};

fn decode(byte: u8) -> f32 {
    let encoded = f32::from(byte) / 255.0;
    if encoded <= 0.04045 { encoded / 12.92 } else { libm::powf((encoded + 0.055) / 1.055, 2.4) }
}

fn square() -> Mesh {
    shapes::quad([DVec3::ZERO, DVec3::X, DVec3::X + DVec3::Y, DVec3::Y])
}

fn unlit(material: Option<Vec3>, vertices: Option<Vec3>) -> [u8; 4] {
    let mut scene = Scene::new();
    let mesh = match vertices {
        Some(colour) => square().with_colours(Attribute::PerTriangle(vec![colour; 2])).unwrap(),
        None => square(),
    };
    let placement = Placement::new(scene.add_object("square"), scene.add_mesh(mesh).unwrap());
    let paint = material.into_iter().fold(Material::new("paint"), Material::with_colour);
    let paint = scene.add_material(paint);
    scene.place(placement.with_material(paint)).unwrap();
    let camera = Camera::framing(&scene, View::Front, (1, 1));
    Picture::new(Shading::Unlit, &scene, &camera).pixels()[0].colour
}

#[test]
fn every_srgb_byte_comes_back() {
    for byte in 0..=u8::MAX {
        let colour = Vec3::from_array([byte, !byte, 0].map(decode));
        assert_eq!(unlit(Some(colour), None), [byte, !byte, 0, 255]);
    }
}

#[test]
fn vertex_colours_multiply_the_materials_in_linear_light() {
    let (orange, grey) = (Vec3::new(1.0, 0.5, 0.0), Vec3::splat(0.5));
    assert_eq!(unlit(None, Some(orange)), [255, 188, 0, 255]);
    assert_eq!(unlit(Some(grey), Some(orange)), [188, 137, 0, 255]);
}

#[test]
fn a_surface_without_colour_shows_on_black_and_on_white() {
    assert!(unlit(None, None)[..3].iter().all(|channel| (100..240).contains(channel)));
}

#[test]
fn impossible_colours_are_clamped() {
    assert_eq!(unlit(Some(Vec3::new(f32::INFINITY, -1.0, f32::NAN)), None), [255, 0, 0, 255]);
}

#[test]
fn colours_stay_on_their_points_for_every_camera() {
    // A floor that passes behind the eye, coloured by position.
    let corners = [(-9.0, -9.0), (9.0, -9.0), (9.0, 9.0), (-9.0, 9.0)];
    let floor = shapes::quad(corners.map(|(x, z)| DVec3::new(x, 1.0, z)));
    let colour_at = |point: DVec3| (point / 18.0 + 0.5).as_vec3();
    let colours = floor.positions().iter().copied().map(colour_at).collect();
    let scene = scene_of(floor.with_colours(Attribute::PerVertex(colours)).unwrap());

    let aimed =
        |lens| Camera::look_at(DVec3::ZERO, DVec3::new(1.0, 1.0, 3.0), -DVec3::Y, lens, SIZE);
    let skewed = DMat3::from_cols_array(&[30.0, 0.0, 0.0, 4.0, 50.0, 0.0, 11.0, 3.0, 1.0]);
    let calibrated = Camera::from_opencv(skewed, DMat4::IDENTITY, SIZE);
    for camera in [aimed(Lens::Perspective(70.0)), aimed(Lens::Parallel(4.0)), calibrated] {
        let picture = Picture::new(Shading::Unlit, &scene, &camera);
        assert!(picture.colours_where(|_| true).len() > 100);
        for pixel in picture.pixels() {
            let Some((_, point)) = pixel.hit else { continue };
            let [red, green, blue, _] = pixel.colour.map(decode);
            // Half of the widest step between two bytes.
            assert!(Vec3::new(red, green, blue).abs_diff_eq(colour_at(point), 0.0045));
        }
    }
}
