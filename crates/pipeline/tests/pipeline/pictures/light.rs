//! Lights of the user's own.

use hither::geometry::{Gloss, Material};
use hither::glam::{DVec3, Vec3, dvec3, vec3};
use hither::shade::{Light, Lighting, Samples, Shade};

use crate::studio::*;

/// The nine pixels of a row across a wall at z = 0.
fn row(material: Material, lighting: Lighting) -> Vec<[u8; 4]> {
    let shade = Shade::default().with_lighting(lighting);
    colours(&scene_of([(wall(0.0), material)]), &flat_camera((9, 1)), shade, Samples::One)
}

fn matt(colour: Vec3) -> Material {
    paint(colour).with_gloss(Gloss::MATT)
}

#[test]
fn diffuse_light_follows_the_cosine_in_linear_colour() {
    let (colour, sun) = (vec3(1.0, 0.5, 0.25), vec3(0.8, 0.8, 0.4));
    for (towards, cosine) in
        [(DVec3::Z * 1e-200, 1.0), (dvec3(4.0, 0.0, 3.0), 0.6), (DVec3::NEG_Z, 0.0)]
    {
        let lighting = Lighting::ambient(Vec3::splat(0.1)).with(Light::distant(towards, sun));
        assert_colour(row(matt(colour), lighting)[4], colour * (0.1 + sun * cosine), 1.0);
    }
}

#[test]
fn a_point_light_comes_from_its_place_and_may_fall_off() {
    let lamp = Light::point(dvec3(0.5, 0.5, 3.0), Vec3::ONE);
    let [even, falling] = [lamp, lamp.with_falloff(2.0)]
        .map(|it| row(matt(Vec3::ONE), Lighting::ambient(Vec3::ZERO).with(it)));
    for (x, distance) in [(0, 3.0), (4, 5.0)] {
        assert_colour(even[x], Vec3::splat(3.0 / distance), 1.0);
        assert_colour(falling[x], Vec3::splat(3.0 / distance * 4.0 / (distance * distance)), 1.0);
    }
}

#[test]
fn the_highlight_is_blinns_and_has_the_lights_colour() {
    let black = paint(Vec3::ZERO).with_gloss(Gloss::new(0.5, 50.0));
    let lit_from = |towards| {
        row(black.clone(), Lighting::ambient(Vec3::ZERO).with(Light::distant(towards, Vec3::X)))[4]
    };
    assert_colour(lit_from(DVec3::Z), Vec3::X * 0.5, 1.0);
    // The light is 16.26° off the normal, and the halfway vector has a cosine of 0.98995.
    assert_colour(lit_from(dvec3(7.0, 0.0, 24.0)), Vec3::X * 0.5 * libm::powf(0.989_95, 50.0), 1.0);
    assert_colour(lit_from(DVec3::NEG_Z), Vec3::ZERO, 1.0);
}

#[test]
fn a_glow_needs_no_light() {
    let lamp = matt(Vec3::ONE).with_emission(vec3(0.2, 9.0, 0.0));
    assert_colour(row(lamp, Lighting::ambient(Vec3::ZERO))[0], vec3(0.2, 1.0, 0.0), 1.0);
}

#[test]
fn an_impossible_light_is_an_error() {
    let scene = scene_of([(wall(0.0), matt(Vec3::ONE))]);
    for light in [
        Light::distant(DVec3::ZERO, Vec3::ONE),
        Light::distant(DVec3::Z, Vec3::NAN),
        Light::point(DVec3::INFINITY, Vec3::ONE),
        Light::point(DVec3::Z, Vec3::ONE).with_falloff(0.0),
    ] {
        let mut pipeline =
            zbuffer().then(Shade::default().with_lighting(Lighting::studio().with(light)));
        assert!(
            pipeline
                .run(&scene, &flat_camera((2, 2)))
                .unwrap_err()
                .to_string()
                .contains("a light needs")
        );
    }
}
