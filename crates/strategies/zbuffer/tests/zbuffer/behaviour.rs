//! Ties, reuse, extreme sizes and skipped work.

use hither_fixtures::shapes;
use hither_stage::bumpalo::Bump;
use hither_stage::geometry::glam::{DVec2, DVec3, dvec3};
use hither_stage::geometry::{Camera, Lens, Mesh, Scene};
use hither_stage::{
    Clusters, DepthPlane, Frame, Pixels, Polygon, Polygons, VectorWidth, VisibilityStage,
};
use hither_zbuffer::{InOrderZBuffer, ZBuffer};

use crate::{in_order, render};

const WIDEST: VectorWidth = VectorWidth::Widest;

fn wall(half: f64, depth: f64, cells: u32) -> Mesh {
    let corners = [(-1.0, -1.0), (1.0, -1.0), (1.0, 1.0), (-1.0, 1.0)];
    shapes::grid(corners.map(|(x, y)| dvec3(x * half, y * half, -depth)), cells)
}

fn camera(size: (u32, u32)) -> Camera {
    Camera::look_at(DVec3::ZERO, DVec3::NEG_Z, DVec3::Y, Lens::Parallel(2.0), size)
}

#[test]
fn equal_depths_go_to_the_lower_number() {
    for cells in [[1, 40], [40, 1], [40, 33]] {
        let scene = shapes::scene(cells.map(|cells| wall(2.0, 3.0, cells)));
        let is_first = |it: &(u32, f32)| it.0 < 2 * cells[0] * cells[0] && it.1 == 3.0;
        let camera = camera((150, 100));
        assert!(render(&mut ZBuffer::default(), &scene, &camera, WIDEST).iter().all(is_first));
        assert!(render(&mut in_order(), &scene, &camera, WIDEST).iter().all(is_first));
    }
}

#[test]
fn a_view_leaves_no_trace_in_the_next() {
    let mut kept = ZBuffer::default();
    for size in [(200, 120), (120, 200), (200, 120), (17, 3)] {
        for fixture in hither_fixtures::small() {
            let (scene, camera) = (fixture.scene(), fixture.camera(size));
            let fresh = render(&mut ZBuffer::default(), scene, &camera, WIDEST);
            assert!(render(&mut kept, scene, &camera, WIDEST) == fresh, "{}", fixture.name());
        }
        let nothing = render(&mut kept, &Scene::new(), &camera(size), WIDEST);
        assert!(nothing.iter().all(|&it| it == (Pixels::NOTHING, 0.0)));
    }
}

#[test]
fn the_longest_images_are_covered_to_their_ends() {
    let scene = shapes::scene([wall(1e6, 3.0, 3)]);
    for size in [(Camera::MAX_SIDE, 2), (2, Camera::MAX_SIDE), (1, 1)] {
        let samples = render(&mut ZBuffer::default(), &scene, &camera(size), WIDEST);
        assert!(samples.iter().all(|it| it.1 == 3.0), "{size:?}");
    }
}

#[test]
fn clusters_behind_a_wall_are_skipped() {
    let scene = shapes::scene([wall(0.9, 5.0, 64), wall(2.0, 3.0, 1)]);
    let (arena, mut zbuffer) = (Bump::new(), ZBuffer::default());
    let mut frame = Frame::new(&scene, &camera((256, 256)), &arena).unwrap();
    let clusters = Clusters::all(&mut frame);
    zbuffer.run(&mut frame, clusters).unwrap();
    assert!(frame.stats().counter("clusters hidden in a tile") >= 64);
}

#[test]
fn an_unclipped_polygon_is_an_error() {
    let (scene, arena, mut stage) = (Scene::new(), Bump::new(), InOrderZBuffer::default());
    let vertices = [DVec3::ZERO, DVec3::X * 1e9, DVec3::Y];
    let mut polygons = [Polygon::new(0, &vertices, DepthPlane::new(DVec3::ZERO, DVec2::ZERO))];
    let mut frame = Frame::new(&scene, &camera((8, 8)), &arena).unwrap();
    let error = stage.run(&mut frame, Polygons::new(&mut polygons)).unwrap_err();
    assert!(error.to_string().contains("clip the triangle first"), "{error}");
}
