//! Small inputs that other renderers have got wrong. Every strategy must get them right.

use hither::geometry::Aabb;
use hither::glam::{DVec3, dvec3};
use hither::shade::Shade;
use hither::{Camera, Lens, Mesh, Options, Pipeline, Pixels, Strategies};
use hither_fixtures::shapes;

const SIDE: u32 = 64;

type Samples = Vec<Option<(u32, f32)>>;

/// Calls `check` with a function that renders meshes, once for each strategy.
fn for_each_strategy(check: impl Fn(&mut dyn FnMut(Vec<Mesh>, Camera) -> Samples)) {
    for strategy in Strategies::built_in().for_pixels() {
        println!("{}", strategy.name());
        let mut pipeline = strategy.pipeline(&Options::default()).unwrap();
        check(&mut |meshes, camera| {
            let scene = shapes::scene(meshes);
            let pixels: Pixels = pipeline.run(&scene, &camera).unwrap();
            (0..SIDE * SIDE).map(|index| pixels.at(index % SIDE, index / SIDE)).collect()
        });
    }
}

fn looking_down_z(lens: Lens) -> Camera {
    Camera::look_at(DVec3::ZERO, DVec3::NEG_Z, DVec3::Y, lens, (SIDE, SIDE))
}

fn square(half: f64, depth: f64) -> [DVec3; 4] {
    [(-1.0, -1.0), (1.0, -1.0), (1.0, 1.0), (-1.0, 1.0)]
        .map(|(x, y)| dvec3(x * half, y * half, -depth))
}

#[test]
fn a_diagonal_through_pixel_centres_is_covered_once() {
    for_each_strategy(|render| {
        let (corners, camera) = (square(1.0, 1.0), looking_down_z(Lens::Parallel(2.0)));
        let halves = [[0, 1, 2], [0, 2, 3]]
            .map(|it| render(vec![Mesh::new(corners.into(), vec![it]).unwrap()], camera));
        assert!(halves[0].iter().zip(&halves[1]).all(|(a, b)| a.is_some() != b.is_some()));
        assert!(render(vec![shapes::quad(corners)], camera).iter().all(Option::is_some));
    });
}

#[test]
fn a_floor_that_passes_behind_the_camera_reaches_the_image_s_edge() {
    for_each_strategy(|render| {
        for cells in [1, 7, 60] {
            let floor = square(100.0, 1.0).map(|it| dvec3(it.x, it.z, it.y));
            let samples =
                render(vec![shapes::grid(floor, cells)], looking_down_z(Lens::Perspective(90.0)));
            for (row, samples) in (0..).zip(samples.chunks(SIDE as usize)) {
                let below_horizon = (f64::from(row) + 0.5) / f64::from(SIDE / 2) - 1.0;
                // A fiftieth of a pixel up or down.
                let is_right = |sample: &Option<(u32, f32)>| match sample {
                    Some((_, depth)) => (1.0 / f64::from(*depth) - below_horizon).abs() < 6e-4,
                    None => below_horizon < 0.0,
                };
                assert!(samples.iter().all(is_right), "row {row} with {cells} cells");
            }
        }
    });
}

#[test]
fn only_what_is_between_near_and_far_shows() {
    for_each_strategy(|render| {
        for lens in [Lens::Perspective(90.0), Lens::Parallel(4.0)] {
            let quads = [square(50.0, 0.5), square(1.0, 2.0), square(50.0, 20.0)].map(shapes::quad);
            let samples = render(quads.into(), looking_down_z(lens).with_near(1.0).with_far(10.0));
            let seen: Vec<_> = samples.into_iter().flatten().collect();
            assert_eq!(seen.len(), 32 * 32);
            assert!(
                seen.iter().all(|(triangle, depth)| (2..4).contains(triangle) && *depth == 2.0)
            );
        }
    });
}

#[test]
fn parallel_depth_is_the_distance() {
    for_each_strategy(|render| {
        let camera = looking_down_z(Lens::Parallel(2.0)).with_near(0.05).with_far(100.0);
        let samples = render(vec![shapes::quad(square(3.0, 1.0))], camera);
        assert!(samples.iter().all(|sample| sample.is_some_and(|(_, depth)| depth == 1.0)));
    });
}

#[test]
fn survey_coordinates_change_nothing() {
    for_each_strategy(|render| {
        let [unmoved, moved] = [DVec3::ZERO, dvec3(408_201.0, 4_080_928.0, 0.0)].map(|place| {
            let (eye, lens) = (place + dvec3(0.31, -0.22, 0.27), Lens::Perspective(30.0));
            let camera = Camera::look_at(eye, place + 0.05, DVec3::Z, lens, (SIDE, SIDE));
            render(vec![shapes::cuboid(Aabb::new(place, place + 0.1))], camera)
        });
        assert!(unmoved.iter().flatten().count() > 1000);
        for pair in unmoved.iter().zip(&moved) {
            match pair {
                (Some(a), Some(b)) => assert!(a.0 == b.0 && (a.1 - b.1).abs() < 1e-5 * a.1),
                (a, b) => assert_eq!(a, b),
            }
        }
    });
}

#[test]
fn faces_finer_than_a_pixel_cover_what_the_whole_does() {
    for_each_strategy(|render| {
        for scale in [1e-4, 1.0, 1e4] {
            let (corners, camera) =
                (square(0.31 * scale, scale), looking_down_z(Lens::Perspective(90.0)));
            let [whole, cut] = [1, 70].map(|cells| {
                let samples = render(vec![shapes::grid(corners, cells)], camera);
                samples.iter().map(Option::is_some).collect::<Vec<_>>()
            });
            assert_eq!(whole.iter().filter(|&&covered| covered).count(), 20 * 20);
            assert_eq!(whole, cut, "at the scale {scale}");
        }
    });
}

#[test]
fn a_far_triangle_in_the_same_mesh_leaves_the_picture_as_it_is() {
    let ball = shapes::sphere(DVec3::Z * -4.0, 1.0, 16);
    let picture = |far: Option<f64>| {
        let (mut positions, mut indices) = (ball.positions().to_vec(), ball.indices().to_vec());
        if let Some(far) = far {
            indices.push([0, 1, 2].map(|it| positions.len() as u32 + it));
            positions.extend(DVec3::AXES.map(|axis| (dvec3(1.0, 1.0, -1.0) + axis * 1e-3) * far));
        }
        let scene = shapes::scene([Mesh::new(positions, indices).unwrap()]);
        let mut pipeline = Pipeline::named("zbuffer").unwrap().then(Shade::default());
        pipeline.run(&scene, &looking_down_z(Lens::Perspective(40.0))).unwrap().colours().to_vec()
    };
    let alone = picture(None);
    assert!(alone.iter().filter(|colour| colour[3] > 0).count() > 1000);
    for far in [1e6, 1e9, 1e15] {
        let both = picture(Some(far));
        let mut channels = alone.as_flattened().iter().zip(both.as_flattened());
        assert!(channels.all(|(a, b)| a.abs_diff(*b) <= 1), "beside a triangle at {far}");
    }
}
