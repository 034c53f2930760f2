//! Edges that coincide in the image, steep faces, and small things beside far or huge ones.

use hither::bsp::{Bsp, Partition, TreeOptions};
use hither::glam::{DVec3, dvec2, dvec3};
use hither::raster::{DepthFrom, Paint};
use hither::raycast::{Bvh, Ray};
use hither::{Camera, Lens, Pipeline, Pixels, Scene, VisibilityStage};
use hither_fixtures::{Judge, shapes, soups};

/// Soups in which snapping opens a crack, or lets a hidden piece take a sample from beside it. In 4420 an
/// edge runs through a corner of the image.
const SNAPPED_WRONG: [u64; 12] =
    [185, 221, 748, 1175, 1402, 2366, 2902, 3011, 4022, 4420, 5008, 5899];

/// Soups in which rounding opens a crack under a ray.
const ROUNDED_APART: [u64; 16] =
    [145, 185, 343, 835, 973, 1504, 1970, 2221, 2336, 2941, 3160, 3281, 3637, 3827, 3929, 5066];

fn check(pipeline: &mut Pipeline, scene: &Scene, camera: &Camera, label: &str) {
    let pixels = pipeline.run(scene, camera).unwrap();
    assert_eq!(Judge::new(scene, camera).unwrap().wrong_pixels(&pixels), [], "{label}");
}

#[test]
fn nothing_slips_between_edges_that_coincide_in_the_image() {
    for name in ["bsp", "depth-sort", "raycast", "pairwise", "weiler-atherton"] {
        let mut pipeline = Pipeline::named(name).unwrap();
        for number in SNAPPED_WRONG.into_iter().chain(ROUNDED_APART) {
            let (soup, camera) = soups::numbered(number);
            check(&mut pipeline, &soups::scene(&soup), &camera, &format!("{name} {number}"));
        }
    }
}

#[test]
fn no_single_ray_slips_between_them_either() {
    for number in ROUNDED_APART {
        let (soup, camera) = soups::numbered(number);
        let (scene, (width, height)) = (soups::scene(&soup), camera.size());
        let (bvh, projection) = (Bvh::new(&scene), camera.projection(&scene).unwrap());
        let pick = |index: u32| {
            let centre = dvec2((index % width).into(), (index / width).into()) + 0.5;
            let hit = bvh.nearest_hit(&Ray::through(&projection, centre));
            hit.map_or((0.0, Pixels::NOTHING), |hit| (hit.distance() as f32, hit.triangle()))
        };
        let (depths, triangles): (Vec<_>, Vec<_>) = (0..width * height).map(pick).unzip();
        let pixels = Pixels::new((width, height), &depths, &triangles).unwrap();
        assert_eq!(Judge::new(&scene, &camera).unwrap().wrong_pixels(&pixels), [], "{number}");
    }
}

#[test]
fn a_far_triangle_or_a_huge_ground_spoils_no_small_part() {
    let speck = |at: f64| vec![[[at, at, at], [at + 1.0, at, at], [at, at + 1.0, at + 1.0]]];
    let ground = |half: f64| {
        let [a, b, c, d] = [(-1.0, -1.0), (1.0, -1.0), (1.0, 1.0), (-1.0, 1.0)]
            .map(|(x, z)| [x * half, -1.0, z * half]);
        vec![[a, b, c], [a, c, d]]
    };
    let by_objects = Bsp::new(TreeOptions::default().with_partition(Partition::Objects));
    let [bsp, raycast] = ["bsp", "raycast"].map(|name| Pipeline::named(name).unwrap());
    for mut pipeline in [bsp, raycast, Pipeline::new(by_objects.then(Paint::default()))] {
        for number in [4, 9, 14, 18, 24, 51, 117] {
            for (place, extra) in [speck(1e14), ground(1e4), ground(1e9)].iter().enumerate() {
                let (soup, camera) = soups::numbered(number);
                let parts = [&soup, extra].map(|it| soups::scene(it));
                let scene = shapes::scene(parts.iter().flat_map(|it| it.meshes().cloned()));
                check(&mut pipeline, &scene, &camera, &format!("{number} {place}"));
            }
        }
    }
}

#[test]
fn a_painted_region_has_the_depth_of_the_pixel_s_centre() {
    let camera =
        Camera::look_at(DVec3::Z * 20.0, DVec3::ZERO, DVec3::Y, Lens::Parallel(8.0), (32, 32));
    for slope in [dvec2(7.0, 0.0), dvec2(0.0, 7.0), dvec2(-5.0, 3.0)] {
        let corners = [dvec2(-1.9, -2.1), dvec2(2.1, -1.7), dvec2(1.7, 1.9), dvec2(-2.2, 2.05)];
        let scene =
            shapes::scene([shapes::quad(corners.map(|it| dvec3(it.x, it.y, slope.dot(it))))]);
        for depth_from in [DepthFrom::Edges, DepthFrom::Plane] {
            let regions =
                hither::clip::ClipAndProject::default().then(hither::pairwise::Pairwise::default());
            let mut pipeline =
                Pipeline::new(regions.then(Paint::default().with_depth_from(depth_from)));
            let pixels = pipeline.run(&scene, &camera).unwrap();
            let errors: Vec<_> = (0..32 * 32)
                .filter_map(|index: u32| {
                    let (x, y) = (index % 32, index / 32);
                    let in_world = dvec2(f64::from(x) - 15.5, 15.5 - f64::from(y)) / 4.0;
                    Some(f64::from(pixels.at(x, y)?.1) - (20.0 - slope.dot(in_world)))
                })
                .collect();
            assert!(errors.len() > 200 && errors.iter().all(|it| it.abs() < 2e-6), "{errors:?}");
        }
    }
}
