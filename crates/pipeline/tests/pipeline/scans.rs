//! What vision and robotics read from pixels.

use std::sync::Mutex;

use hither::export::{exr, json, npy, ply, png};
use hither::geometry::Aabb;
use hither::glam::{DMat3, DMat4, DVec3, Vec3, dvec3};
use hither::raycast::{Bvh, Ray};
use hither::stage::{DepthMeasure, Error, NormalSpace};
use hither::{Camera, Options, Pixels, Scan, Scene, Strategies, View, for_each_view};
use hither_fixtures::shapes;

use crate::studio::*;

fn with_scan<T>(scene: &Scene, camera: &Camera, read: impl FnOnce(&Scan) -> T) -> T {
    read(&Scan::new(scene, camera, zbuffer().run(scene, camera).unwrap()).unwrap())
}

/// A wall 4 ahead of a camera at the origin, whose second pixel looks along (0.75, 0, 1).
fn wall_ahead() -> (Scene, Camera) {
    let intrinsics = DMat3::from_cols(DVec3::X / 0.75, DVec3::Y, DVec3::Z);
    let camera = Camera::from_opencv(intrinsics, DMat4::IDENTITY, (3, 1));
    (
        shapes::scene([pane((50.0, 1.0), (51.0, 1.0)), pane((-1.0, 4.0), (5.0, 4.0))]),
        camera.with_near(1.0).with_far(10.0),
    )
}

fn written(write: impl FnOnce(&mut Vec<u8>) -> Result<(), hither::export::Error>) -> Vec<u8> {
    let mut bytes = Vec::new();
    write(&mut bytes).unwrap();
    bytes
}

fn floats(bytes: &[u8]) -> Vec<f32> {
    bytes.as_chunks().0.iter().copied().map(f32::from_le_bytes).collect()
}

#[test]
fn depth_is_measured_in_three_ways() {
    let (scene, camera) = wall_ahead();
    with_scan(&scene, &camera, |scan| {
        assert_eq!(scan.depths(DepthMeasure::AlongAxis).values(), [4.0, 4.0, 0.0]);
        assert_eq!(scan.depths(DepthMeasure::AlongRay).values(), [4.0, 5.0, 0.0]);
        assert_eq!(scan.depths(DepthMeasure::Window).values(), [5.0 / 6.0, 5.0 / 6.0, 1.0]);
    });
}

#[test]
fn a_point_lands_where_a_skewed_calibration_puts_it_for_every_strategy() {
    let intrinsics =
        DMat3::from_cols(dvec3(50.0, 0.0, 0.0), dvec3(8.0, 40.0, 0.0), dvec3(20.0, 26.0, 1.0));
    let camera =
        Camera::from_opencv(intrinsics, DMat4::from_translation(dvec3(0.0, 0.0, 4.0)), (64, 48));
    // K·(1, −1, 2) is (82, 12, 2).
    let point = dvec3(1.0, -1.0, -2.0);
    let speck = [(-1.0, -1.0), (1.0, -1.0), (1.0, 1.2), (-1.0, 1.0)]
        .map(|(x, y)| point + dvec3(x, y, 0.0) * 0.004);
    let scene = shapes::scene([shapes::quad(speck)]);
    for strategy in Strategies::built_in().for_pixels() {
        let mut pipeline = strategy.pipeline(&Options::default()).unwrap();
        let scan = Scan::new(&scene, &camera, pipeline.run(&scene, &camera).unwrap()).unwrap();
        let [only] = scan.points().collect::<Vec<_>>()[..] else { panic!("{}", strategy.name()) };
        assert_eq!(only.pixel(), (41, 6));
        assert!(only.position().distance(point) < 1e-6);
        assert!(only.triangle().in_world().point_at(only.barycentrics()).distance(point) < 1e-9);
    }
}

#[test]
fn normals_face_the_camera_in_either_space() {
    let scene = shapes::scene([pane((0.0, 0.0), (1.0, 0.75)), pane((2.0, 0.0), (1.0, 0.0))]);
    with_scan(&scene, &flat_camera((3, 1)), |scan| {
        let world = [Vec3::new(-0.6, 0.0, 0.8), Vec3::Z, Vec3::ZERO];
        assert_eq!(scan.normals(NormalSpace::World).collect::<Vec<_>>(), world);
        assert_eq!(
            scan.normals(NormalSpace::Camera).collect::<Vec<_>>(),
            world.map(|it| it.with_z(-it.z))
        );
    });
}

#[test]
fn the_files_hold_the_scan() {
    let (scene, camera) = wall_ahead();
    with_scan(&scene, &camera, |scan| {
        let objects = written(|out| npy::write_objects(out, scan));
        assert_eq!(objects[128..], [1_i32, 1, -1].map(i32::to_le_bytes).concat());
        let normals = written(|out| npy::write_normals(out, scan, NormalSpace::World));
        assert!(String::from_utf8_lossy(&normals).contains("'shape': (1, 3, 3)"));
        assert_eq!(floats(&normals[128..]), [0.0, 0.0, -1.0, 0.0, 0.0, -1.0, 0.0, 0.0, 0.0]);

        // The table's one offset leads to row 0, of 12 bytes.
        let depths = written(|out| exr::write_depths(out, &scan.pixels()));
        let (header, row) = depths.split_at(depths.len() - 20);
        assert!(header.starts_with(b"v/1\x01\x02\0\0\0channels\0chlist\0\x13\0\0\0Y\0\x02"));
        assert!(
            header.ends_with(&(header.len() as u64).to_le_bytes())
                && row.starts_with(&[0, 0, 0, 0, 12, 0, 0, 0])
        );
        assert_eq!(floats(&row[8..]), [4.0, 4.0, 0.0]);
        let normals = written(|out| exr::write_normals(out, scan, NormalSpace::World));
        assert_eq!(
            floats(&normals[normals.len() - 36..]),
            [-1.0, -1.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0]
        );

        let cloud = written(|out| ply::write_points(out, scan));
        let (header, points) = cloud.split_at(cloud.len() - 2 * 52);
        assert!(
            header.ends_with(b"end_header\n")
                && String::from_utf8_lossy(header).contains("element vertex 2\n")
        );
        assert_eq!(points[52..76], [3.0_f64, 0.0, 4.0].map(f64::to_le_bytes).concat());
        assert_eq!(points[92..], [1_i32, 1, 0].map(i32::to_le_bytes).concat());

        let decoded = |file: Vec<u8>| {
            let mut reader = ::png::Decoder::new(std::io::Cursor::new(file)).read_info().unwrap();
            reader.next_row().unwrap().unwrap().data().to_vec()
        };
        assert_eq!(decoded(written(|out| png::write_objects(out, scan))), [0, 2, 0, 2, 0, 0]);
        assert_eq!(
            decoded(written(|out| png::write_normals(out, scan, NormalSpace::World))),
            [128, 128, 0, 128, 128, 0, 0, 0, 0]
        );
    });
}

#[test]
fn what_is_visible_is_counted() {
    let square = |left: f64, side: f64, z: f64| {
        textured(
            [(0.0, 0.0), (1.0, 0.0), (1.0, 1.0), (0.0, 1.0)]
                .map(|(x, y)| dvec3(left + x * side, 1.0 + y * side, z)),
        )
    };
    let named = |name: &str| hither::geometry::Material::new(name);
    // The lid hides the two corners of the base on the right, and all of the nut.
    let scene = scene_of([
        (square(1.0, 2.0, 1.0), named("base")),
        (square(3.2, 1.0, 0.0), named("nut")),
        (
            shapes::quad(
                [(2.0, 0.5), (6.0, 0.0), (6.0, 4.0), (2.0, 4.0)]
                    .map(|(x, y)| dvec3(x, y - 0.1, 2.0)),
            ),
            named("\"lid\""),
        ),
        (square(0.0, 1.0, 3.0), named("glass").with_opacity(0.5)),
    ]);
    with_scan(&scene, &flat_camera((5, 4)), |scan| {
        let visible = scan.visible();
        let objects: Vec<_> =
            visible.objects().iter().map(|(object, count)| (object.index(), *count)).collect();
        assert_eq!(objects, [(0, 2), (2, 12), (3, 1)]);
        assert_eq!(visible.faces().iter().map(|(_, count)| count).sum::<u64>(), 15);
        assert_eq!(visible.vertices(), [0, 3, 8, 10, 12, 13, 14, 15]);
        let file = String::from_utf8(written(|out| json::write_visible(out, scan))).unwrap();
        assert!(file.ends_with("\"objects\": [0, 2, 3],\n\"object_pixels\": [2, 12, 1],\n\"object_names\": [\"base\", \"\\\"lid\\\"\", \"glass\"]}\n"), "{file}");
    });
}

#[test]
fn the_vertices_that_are_seen_are_those_with_a_line_of_sight() {
    let cube = shapes::scene([shapes::cuboid(Aabb::new(DVec3::ZERO, DVec3::ONE))]);
    assert_eq!(
        with_scan(&cube, &Camera::framing(&cube, View::Iso, (50, 50)), |it| it
            .visible()
            .vertices()
            .len()),
        7
    );

    // Coarse and fine beside the pixels.
    for segments in [16, 300] {
        let scene = shapes::scene(
            [0.0, 1.0].map(|it| shapes::sphere(dvec3(it, 0.3 * it, 2.5 * it), 1.0, segments)),
        );
        let (camera, bvh) = (Camera::framing(&scene, View::Front, (200, 200)), Bvh::new(&scene));
        let (eye, seen) = (
            camera.projection(&scene).unwrap().eye().truncate(),
            Scan::new(&scene, &camera, zbuffer().run(&scene, &camera).unwrap()).unwrap().visible(),
        );
        let vertices = scene.instances().iter().flat_map(|it| it.mesh().positions());
        let is_wrong = |&(number, &point): &(u64, &DVec3)| {
            bvh.blocks(&Ray::between(point, eye)) == seen.vertices().binary_search(&number).is_ok()
        };
        let wrong = (0..).zip(vertices).filter(is_wrong).count();
        assert!(wrong * 8 < seen.vertices().len(), "{wrong} of {}", seen.vertices().len());
    }
}

#[test]
fn pixels_of_another_scene_are_refused() {
    let pixels = Pixels::new((1, 1), &[1.0], &[7]).unwrap();
    assert!(matches!(
        Scan::new(&Scene::new(), &flat_camera((1, 1)), pixels),
        Err(Error::UnknownTriangle(7))
    ));
    assert!(matches!(
        Scan::new(&Scene::new(), &flat_camera((2, 1)), pixels),
        Err(Error::WrongSize { .. })
    ));
}

#[test]
fn many_views_share_a_few_pipelines_and_report_the_first_failure() {
    let part = hither_fixtures::part();
    let (scene, mut cameras) = (part.scene(), part.orbit((40, 30), 60));
    let pool = rayon_core::ThreadPoolBuilder::new().num_threads(3).build().unwrap();
    let run = |cameras: &[Camera]| {
        let (made, taken) = (Mutex::new(0), Mutex::new(vec![Vec::<u32>::new(); cameras.len()]));
        let make = || {
            *made.lock().unwrap() += 1;
            Ok::<_, Error>(zbuffer())
        };
        let take = |index: usize, pixels: Pixels| {
            taken.lock().unwrap()[index].extend(pixels.triangles());
            Ok(())
        };
        let outcome = pool.install(|| for_each_view(scene, cameras, make, take));
        assert!(made.into_inner().unwrap() <= 3);
        (outcome, taken.into_inner().unwrap())
    };
    let one_by_one: Vec<Vec<u32>> =
        cameras.iter().map(|it| zbuffer().run(scene, it).unwrap().triangles().to_vec()).collect();
    assert!(matches!(run(&cameras), (Ok(()), taken) if taken == one_by_one));

    (cameras[20], cameras[21]) = (cameras[20].with_near(-20.0), cameras[21].with_near(-21.0));
    let (outcome, taken) = run(&cameras);
    assert!(outcome.unwrap_err().to_string().starts_with("near is -20"));
    assert_eq!(taken[..20], one_by_one[..20]);
}
