//! Which areas `Fill` makes one face.

use hither_fixtures::shapes;
use hither_shade::{Fill, FillStyle};
use hither_stage::bumpalo::Bump;
use hither_stage::geometry::glam::{DVec2, DVec3, dvec3};
use hither_stage::geometry::{Camera, Lens, Mesh};
use hither_stage::{DepthPlane, Frame, Patch, Regions, VisibilityStage, kind};

fn card(left: f64, size: f64, z: f64) -> Mesh {
    let corners = [(0.0, 0.0), (size, 0.0), (size, size), (0.0, size)];
    shapes::quad(corners.map(|(x, y)| dvec3(left + x, y, z)))
}

/// How many faces two cards make that are side by side in the image, in a scene that may hold more.
fn face_count(step: f64, more: Option<Mesh>) -> usize {
    let scene = shapes::scene([card(0.0, 1.0, 0.0), card(1.0, 1.0, step)].into_iter().chain(more));
    let camera =
        Camera::look_at(DVec3::Z * 4.0, DVec3::ZERO, DVec3::Y, Lens::Parallel(8.0), (64, 64));
    let (arena, style) = (Bump::new(), FillStyle::default().with_coplanar_merged(true));
    let mut fill = Fill::<kind::Regions>::new(style);
    let mut frame = Frame::new(&scene, &camera, &arena).unwrap();
    let patches = [0, 1, 2, 3].map(|number| {
        let corners = scene.triangle(number).unwrap().in_world().0;
        let ring = arena.alloc(corners.map(|it| frame.projection().project(it).unwrap().0));
        Patch::new(number, arena.alloc([&ring[..]]), DepthPlane::new(DVec3::ZERO, DVec2::ZERO))
    });
    fill.run(&mut frame, Regions::new(arena.alloc(patches))).unwrap().faces().len()
}

#[test]
fn what_is_far_or_huge_does_not_flatten_a_step() {
    for more in [None, Some(card(1e6, 1.0, -1e6)), Some(card(-1e4, 2e4, -1.0))] {
        assert_eq!(face_count(0.01, more.clone()), 2);
        assert_eq!(face_count(1e-12, more), 1);
    }
}
