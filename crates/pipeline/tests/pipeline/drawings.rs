//! Filled drawings, from every strategy that gives one.

use hither::geometry::Aabb;
use hither::geometry::polygon::signed_area;
use hither::glam::{DVec3, dvec3};
use hither::shade::{FillStyle, Shading};
use hither::stage::{Face, kind};
use hither::{Camera, Framing, Lens, Options, Scene, Strategies, View};
use hither_fixtures::shapes;

fn area(face: &Face) -> f64 {
    let areas: Vec<_> = face.rings().iter().map(|ring| signed_area(ring).abs()).collect();
    areas[0] - areas[1..].iter().sum::<f64>()
}

/// Calls `check` with the faces that each strategy draws, and whether they are regions.
fn for_each_drawing(
    scene: &Scene,
    camera: &Camera,
    style: FillStyle,
    check: impl Fn(&[Face], bool),
) {
    let mut count = 0;
    for strategy in Strategies::built_in().iter() {
        if let Ok(mut pipeline) = strategy.filled_faces(&Options::default(), style) {
            println!("{}", strategy.name());
            let gives_regions = strategy.pipeline_to::<kind::Regions>(&Options::default()).is_ok();
            check(pipeline.run(scene, camera).unwrap().faces(), gives_regions);
            count += 1;
        }
    }
    assert!(count > 1);
}

#[test]
fn a_flat_face_of_many_triangles_is_one_path_with_no_seams() {
    let corners =
        [dvec3(0.0, 0.0, 0.1), dvec3(3.0, 0.0, 0.7), dvec3(3.0, 2.0, 0.9), dvec3(0.0, 2.0, 0.3)];
    let scene = shapes::scene([shapes::grid(corners, 9)]);
    let camera = Camera::framing(&scene, View::Iso, (400, 300));
    let projection = camera.projection(&scene).unwrap();
    let expected = signed_area(&corners.map(|it| projection.project(it).unwrap().0)).abs();
    for_each_drawing(
        &scene,
        &camera,
        FillStyle::default().with_coplanar_merged(true),
        |faces, _| {
            assert!(
                matches!(faces, [face] if face.rings().len() == 1 && (area(face) - expected).abs() < 1e-3)
            );
        },
    );
    for_each_drawing(&scene, &camera, FillStyle::default(), |faces, _| assert!(faces.len() >= 162));
}

#[test]
fn the_sides_of_a_cube_differ_only_when_lit() {
    let scene = shapes::scene([shapes::cuboid(Aabb::new(DVec3::ZERO, DVec3::ONE))]);
    let camera = Framing::new(View::Iso).parallel().camera(&scene, (100, 100));
    for (shading, expected) in [(Shading::Flat, 3), (Shading::Unlit, 1)] {
        let style = FillStyle::default().with_shading(shading).with_coplanar_merged(true);
        for_each_drawing(&scene, &camera, style, |faces, are_regions| {
            let colours: std::collections::BTreeSet<_> = faces.iter().map(Face::colour).collect();
            assert_eq!(colours.len(), expected);
            assert!(faces.len() == 3 || !are_regions);
        });
    }
}

#[test]
fn overlapping_cubes_give_regions_that_tile_the_silhouette() {
    let cube = |corner: DVec3| shapes::cuboid(Aabb::new(corner, corner + 2.0));
    let scene = shapes::scene([cube(DVec3::ZERO), cube(DVec3::ONE)]);
    let middle = DVec3::splat(1.5);
    let camera =
        Camera::look_at(middle + DVec3::Z * 9.0, middle, DVec3::Y, Lens::Parallel(4.0), (40, 40));
    for_each_drawing(
        &scene,
        &camera,
        FillStyle::default().with_coplanar_merged(true),
        |faces, are_regions| {
            let total: f64 = faces.iter().map(area).sum();
            assert!((total - if are_regions { 700.0 } else { 800.0 }).abs() < 1e-6, "{total}");
        },
    );
}
