//! What the lights promise, wherever and however a mesh is placed.

use hither_fixtures::shapes;
use hither_shade::Shading;
use hither_stage::geometry::glam::{DAffine3, DVec3, Vec3};
use hither_stage::geometry::{Aabb, Attribute, Camera, Framing, Lens, Mesh, Triangle, View};

use crate::picture::{Picture, SIZE, corners_of, scene_of, unshared};

fn ball() -> Mesh {
    shapes::sphere(DVec3::ZERO, 1.0, 20)
}

/// Sets each vertex's normal from its position.
fn with_normals(mesh: Mesh, normal_at: impl Fn(DVec3) -> DVec3) -> Mesh {
    let normals = mesh.positions().iter().map(|&it| normal_at(it).as_vec3()).collect();
    mesh.with_normals(Attribute::PerVertex(normals)).unwrap()
}

fn picture(shading: Shading, mesh: Mesh, transform: DAffine3) -> Picture {
    let mut scene = scene_of(mesh);
    scene.set_transform(0, transform).unwrap();
    // Askew, so that no pixel's centre is on an edge.
    let askew = Framing::new(View::Iso).with_up(DVec3::new(0.1, 1.0, 0.3));
    Picture::new(shading, &scene, &askew.camera(&scene, SIZE))
}

#[test]
fn the_faces_of_a_cube_are_clearly_apart() {
    let scene = scene_of(shapes::cuboid(Aabb::new(DVec3::ZERO, DVec3::ONE)));
    for framing in [Framing::new(View::Iso), Framing::new(View::Iso).parallel()] {
        let picture = Picture::new(Shading::Smooth, &scene, &framing.camera(&scene, SIZE));
        let [right, top, left] = [0, 1, 2].map(|axis| picture.tone(|it| it[axis] > 1.0 - 1e-9));
        assert!(right + 30.0 < left && left + 30.0 < top, "{right} {left} {top}");
    }
}

#[test]
fn the_walls_of_a_room_are_apart_from_their_neighbours() {
    let scene = scene_of(shapes::cuboid(Aabb::new(DVec3::NEG_ONE, DVec3::ONE)));
    let camera =
        Camera::look_at(DVec3::Z * 0.9, DVec3::ZERO, DVec3::Y, Lens::Perspective(90.0), SIZE);
    let picture = Picture::new(Shading::Smooth, &scene, &camera);
    let walls = [DVec3::NEG_X, DVec3::Y, DVec3::X, DVec3::NEG_Y, DVec3::NEG_Z];
    let [left, ceiling, right, floor, far] =
        walls.map(|wall| picture.tone(|it| it.dot(wall) > 1.0 - 1e-9));
    let round = [(left, ceiling), (ceiling, right), (right, floor), (floor, left)];
    for (a, b) in round.into_iter().chain([left, ceiling, right, floor].map(|it| (it, far))) {
        assert!((a - b).abs() > 4.0, "{left} {ceiling} {right} {floor} {far}");
    }
}

#[test]
fn a_step_shows_from_straight_above() {
    let mut scene = scene_of(shapes::cuboid(Aabb::new(DVec3::ZERO, DVec3::new(10.0, 1.0, 10.0))));
    scene.add("step", shapes::cuboid(Aabb::new(DVec3::ONE, DVec3::new(6.0, 1.5, 6.0)))).unwrap();
    let camera = Framing::new(View::Top).parallel().camera(&scene, SIZE);
    let picture = Picture::new(Shading::Flat, &scene, &camera);
    assert!(picture.tone(|it| it.y > 1.2) > picture.tone(|it| it.y < 1.2) + 10.0);

    // Neither the planes nor what is hidden has a say.
    scene
        .add(
            "hidden",
            shapes::cuboid(Aabb::new(DVec3::new(1.0, -99.0, 1.0), DVec3::new(2.0, -98.0, 2.0))),
        )
        .unwrap();
    assert_eq!(Picture::new(Shading::Flat, &scene, &camera.with_far(1e6)).distance_to(&picture), 0);
}

#[test]
fn a_white_ball_is_nowhere_lost_in_black_or_white() {
    let white = Attribute::PerTriangle(vec![Vec3::ONE; ball().triangle_count()]);
    let picture = picture(Shading::Smooth, ball().with_colours(white).unwrap(), DAffine3::IDENTITY);
    let colours = picture.colours_where(|_| true);
    assert!(colours.iter().flat_map(|colour| &colour[..3]).all(|it| (60..250).contains(it)));
}

#[test]
fn the_back_of_a_face_is_lit_as_its_front() {
    let inside_out = || unshared(corners_of(&ball()).map(|[a, b, c]| [a, c, b]));
    for (shading, front, back) in [
        (Shading::Flat, ball(), inside_out()),
        (Shading::Smooth, ball(), inside_out()),
        (Shading::Smooth, with_normals(ball(), |it| it), with_normals(inside_out(), |it| it)),
        (Shading::Smooth, with_normals(ball(), |it| it), with_normals(ball(), |it| -it)),
    ] {
        let [front, back] = [front, back].map(|mesh| picture(shading, mesh, DAffine3::IDENTITY));
        assert!(front.distance_to(&back) <= 1);
    }
}

#[test]
fn an_instance_looks_like_a_mesh_with_the_transform_applied() {
    let mirror = DAffine3::from_scale(DVec3::new(-1.0, 1.0, 1.0));
    let stretch = DAffine3::from_scale(DVec3::new(1.0, 3.0, 0.5));
    let shear = DAffine3::from_cols(DVec3::X, DVec3::ONE, DVec3::Z, DVec3::Y);
    for transform in [mirror, stretch, shear * mirror * stretch] {
        let moved = unshared(corners_of(&ball()).map(|it| Triangle(it).transformed(&transform).0));
        let inverse = transform.inverse();
        let moved =
            with_normals(moved, |it| inverse.matrix3.transpose() * inverse.transform_point3(it));
        for shading in [Shading::Smooth, Shading::Flat] {
            let instance = picture(shading, with_normals(ball(), |it| it), transform);
            let distance =
                instance.distance_to(&picture(shading, moved.clone(), DAffine3::IDENTITY));
            assert!(distance <= 1, "{distance} for {shading:?} under {transform}");
        }
    }
}

#[test]
fn scale_and_place_do_not_matter() {
    let expected = picture(Shading::Smooth, ball(), DAffine3::IDENTITY);
    let survey = DVec3::new(408_201.0, 4_080_928.0, 0.0);
    for (scale, offset) in [(1e-20, DVec3::ZERO), (1e20, DVec3::ZERO), (0.1, survey)] {
        let transform =
            DAffine3::from_translation(offset) * DAffine3::from_scale(DVec3::splat(scale));
        let as_instance = picture(Shading::Smooth, ball(), transform);
        let as_mesh =
            picture(Shading::Smooth, shapes::sphere(offset, scale, 20), DAffine3::IDENTITY);
        assert!(as_instance.distance_to(&expected) <= 1 && as_mesh.distance_to(&expected) <= 1);
    }
}

#[test]
fn a_meshs_own_normals_count_unless_they_are_missing_or_shading_is_flat() {
    let scene = scene_of(ball());
    let camera = Camera::framing(&scene, View::Iso, SIZE);
    let distance = |shading, normal: DVec3| {
        let with_own = scene_of(with_normals(ball(), |_| normal));
        Picture::new(shading, &with_own, &camera)
            .distance_to(&Picture::new(shading, &scene, &camera))
    };
    assert!(distance(Shading::Smooth, DVec3::ONE) > 40);
    assert_eq!(distance(Shading::Flat, DVec3::ONE), 0);
    assert_eq!([DVec3::ZERO, DVec3::NAN].map(|it| distance(Shading::Smooth, it)), [0, 0]);
}
