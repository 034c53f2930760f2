//! A scene with every kind of surface that is not opaque.

use hither::geometry::{Aabb, Alpha, Attribute, Material, Texture};
use hither::glam::{DVec3, Vec3, dvec3};
use hither::shade::{Light, Lighting, Shade};
use hither::{Camera, Lens, Scene};
use hither_fixtures::shapes;

use crate::studio::*;

/// Several bands high, and no multiple of anything.
pub(super) const SIZE: (u32, u32) = (83, 71);

/// A floor with a block and a decal on it, a glass ball, crossing panes that fade, and a fence with holes.
pub(super) fn glassware() -> Scene {
    let level = |half: f64| {
        [(-1.0, 1.0), (1.0, 1.0), (1.0, -1.0), (-1.0, -1.0)].map(|(x, z)| dvec3(x, 0.0, z) * half)
    };
    let upright = |(x, z): (f64, f64), (u, w): (f64, f64)| {
        textured([dvec3(x, 0.0, z), dvec3(u, 0.0, w), dvec3(u, 2.0, w), dvec3(x, 2.0, z)])
    };
    let fading = Attribute::PerVertex(vec![0.0, 1.0, 1.0, 0.3]);
    let slats =
        || Texture::new((4, 1), [255, 0, 255, 90].map(|it| [200, 150, 50, it]).into()).unwrap();
    scene_of([
        (shapes::quad(level(3.0)), paint(Vec3::splat(0.7))),
        (shapes::cuboid(Aabb::new(dvec3(-2.0, 0.0, -1.5), dvec3(-1.0, 1.5, -0.5))), paint(Vec3::Y)),
        (shapes::grid(level(1.0), 3), paint(Vec3::Z).with_opacity(0.5)),
        (shapes::sphere(dvec3(1.0, 1.2, 0.5), 0.9, 20), paint(Vec3::X).with_opacity(0.3)),
        (upright((-2.0, 1.0), (1.0, 2.0)).with_opacities(fading).unwrap(), paint(Vec3::ONE)),
        (upright((-2.0, 2.0), (0.5, 0.0)), Material::new("tint").with_texture(slats())),
        (
            upright((0.0, -2.0), (2.5, -1.0)),
            Material::new("fence").with_texture(slats()).with_alpha(Alpha::Mask(0.5)),
        ),
    ])
}

/// From outside, in parallel, and from among the panes.
pub(super) fn cameras() -> [Camera; 3] {
    let from = |eye, lens| Camera::look_at(eye, dvec3(0.0, 0.7, 0.0), DVec3::Y, lens, SIZE);
    [
        from(dvec3(4.0, 5.0, 7.0), Lens::Perspective(35.0)),
        from(dvec3(-5.0, 4.0, 6.0), Lens::Parallel(6.0)),
        from(dvec3(-0.7, 1.0, 1.2), Lens::Perspective(90.0)),
    ]
}

pub(super) fn by_lamplight() -> Shade {
    let lamp = Light::point(dvec3(0.3, 3.0, 1.0), Vec3::splat(0.8));
    Shade::default().with_lighting(Lighting::ambient(Vec3::splat(0.2)).with(lamp))
}
