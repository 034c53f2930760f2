//! Surfaces whose colour does not come from the lights.

use hither_fixtures::shapes;
use hither_shade::Shading;
use hither_stage::geometry::glam::{DVec3, Vec2, Vec3};
use hither_stage::geometry::{
    Attribute, Camera, Gloss, Magnify, Material, Mesh, Texture, View, srgb,
};

use crate::picture::{Picture, SIZE, scene_of};

fn picture(mesh: Mesh, material: Material) -> Picture {
    let mut scene = scene_of(mesh);
    let material = scene.add_material(material);
    scene.set_material(0, material).unwrap();
    Picture::new(Shading::Smooth, &scene, &Camera::framing(&scene, View::Front, SIZE))
}

#[test]
fn an_unlit_material_shows_just_its_colour() {
    let colour = Vec3::from_array([255, 128, 10].map(srgb::from_byte));
    let material = Material::new("scan").with_colour(colour).with_emission(Vec3::ONE);
    let picture = picture(shapes::sphere(DVec3::ZERO, 1.0, 8), material.with_unlit(true));
    assert_eq!(picture.colours_where(|_| true), [[255, 128, 10, 255]]);
}

#[test]
fn a_glow_follows_its_texture_by_the_coordinates_that_it_asks_for() {
    let square = shapes::quad([DVec3::ZERO, DVec3::X, DVec3::X + DVec3::Y, DVec3::Y]);
    let places = |place: fn(DVec3) -> Vec2| {
        Attribute::PerVertex(square.positions().iter().copied().map(place).collect())
    };
    let (straight, mirrored) =
        (places(|it| it.truncate().as_vec2()), places(|it| 1.0 - it.truncate().as_vec2()));
    let mapped = square.clone().with_texture_coordinates(straight).unwrap();
    let mapped = mapped.with_second_texture_coordinates(mirrored).unwrap();

    let red_then_black = Texture::new((2, 1), vec![[255, 0, 0, 255], [0, 0, 0, 255]]).unwrap();
    let screen = |uses_second| {
        let texture = red_then_black.clone().with_magnify(Magnify::Nearest);
        let dark = Material::new("screen").with_colour(Vec3::ZERO).with_gloss(Gloss::MATT);
        dark.with_emission(Vec3::splat(0.5))
            .with_emission_texture(texture.with_second_coordinates(uses_second))
    };
    let halves = |picture: Picture| {
        [picture.colours_where(|it| it.x < 0.45), picture.colours_where(|it| it.x > 0.55)].concat()
    };
    let (red, black) = ([188, 0, 0, 255], [0, 0, 0, 255]);
    assert_eq!(halves(picture(mapped.clone(), screen(false))), [red, black]);
    assert_eq!(halves(picture(mapped, screen(true))), [black, red]);
    assert_eq!(halves(picture(square, screen(false))), [black, black]);
}
