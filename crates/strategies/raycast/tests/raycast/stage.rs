//! Edges, ties, repeatability and limits.

use hither_fixtures::{shapes, small};
use hither_raycast::RayCast;
use hither_stage::bumpalo::Bump;
use hither_stage::geometry::glam::{DAffine3, DVec3, dvec2};
use hither_stage::geometry::{Camera, Lens, Mesh, Scene};
use hither_stage::{Clusters, Error, Frame, VectorWidth, VisibilityStage};

use crate::{Samples, from_above, render, render_after, samples, square};

/// The samples, and how many tests they took.
fn run(
    stage: &mut RayCast,
    scene: &Scene,
    camera: &Camera,
    width: VectorWidth,
) -> Result<(Samples, u64), Error> {
    let arena = Bump::new();
    let mut frame = Frame::new(scene, camera, &arena)?.with_vector_width(width);
    let clusters = Clusters::all(&mut frame);
    Ok((samples(&stage.run(&mut frame, clusters)?), frame.stats().counter("ray tests")))
}

#[test]
fn a_pixel_on_an_edge_or_a_vertex_is_covered_exactly_once() {
    for (eye, lens) in
        [(DVec3::Z, Lens::Parallel(16.0)), (DVec3::new(0.3, 0.7, 1.1), Lens::Perspective(50.0))]
    {
        let camera = Camera::look_at(eye, DVec3::ZERO, DVec3::Y, lens, (16, 16));
        let projection = camera.projection(&Scene::new()).unwrap();
        let corners = [(-1.5, -1.5), (18.5, -1.5), (18.5, 18.5), (-1.5, 18.5)]
            .map(|(x, y)| projection.unproject(dvec2(x, y), 1.0));
        let scene = shapes::scene([shapes::grid(corners, 10)]);
        let mut covers = [0; 256];
        for only in 0..200 {
            let samples = render_after(&scene, &camera, |_, clusters| {
                clusters.retain(|candidate| {
                    candidate.retain_triangles(|number, _| number == only);
                    true
                });
            });
            covers.iter_mut().zip(samples).for_each(|(count, it)| *count += it.iter().len());
        }
        assert_eq!(covers, [1; 256]);
    }
}

#[test]
fn top_and_left_edges_own_their_pixels() {
    let scene = shapes::scene([shapes::quad(square(1.5, 0.0))]);
    for (index, sample) in render(&scene, &from_above(Lens::Parallel(32.0))).iter().enumerate() {
        assert_eq!(sample.is_some(), matches!((index % 32, index / 32), (14..17, 14..17)));
    }
}

#[test]
fn equal_depths_go_to_the_lower_number() {
    for cells in [[1, 13], [13, 1]] {
        let scene = shapes::scene(cells.map(|cells| shapes::grid(square(9.0, 0.0), cells)));
        let eye = DVec3::new(0.4, 0.9, 3.0);
        let camera = Camera::look_at(eye, DVec3::ZERO, DVec3::Y, Lens::Perspective(60.0), (32, 32));
        assert!(render(&scene, &camera).iter().all(|it| it.unwrap().0 < 2 * cells[0] * cells[0]));
    }
}

#[test]
fn the_near_and_far_planes_belong_to_the_view() {
    let scene = shapes::scene(
        [(9.0, 3.5), (0.5, 3.0), (3.0, 0.0), (90.0, -1.0)]
            .map(|(half, z)| shapes::quad(square(half, z))),
    );
    for lens in [Lens::Parallel(8.0), Lens::Perspective(90.0)] {
        let samples = render(&scene, &from_above(lens).with_near(1.0).with_far(4.0));
        let depths = [0, 5, 16].map(|column| samples[16 * 32 + column].map(|it| it.1));
        assert_eq!(depths, [None, Some(4.0), Some(1.0)]);
    }
}

#[test]
fn threads_and_instruction_sets_change_nothing() {
    use VectorWidth::{Bits128, Bits256, Scalar, Widest};
    let [first, others @ ..] =
        [(1, Scalar), (2, Bits128), (3, Bits256), (5, Widest)].map(|(threads, width)| {
            let pool = rayon_core::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
            let mut stage = RayCast::default();
            let render = |it: hither_fixtures::Fixture| {
                run(&mut stage, it.scene(), &it.camera((150, 99)), width).unwrap()
            };
            pool.install(|| small().into_iter().map(render).collect::<Vec<_>>())
        });
    assert!(others.iter().all(|other| *other == first));
}

#[test]
fn the_hierarchy_follows_the_scene() {
    let (mut stage, camera) = (RayCast::default(), from_above(Lens::Parallel(4.0)));
    let first = shapes::scene([shapes::sphere(DVec3::ZERO, 1.0, 12)]);
    let mut moved = first.clone();
    moved.set_transform(0, DAffine3::from_translation(DVec3::ONE)).unwrap();
    let other = shapes::scene([Mesh::new(vec![], vec![]).unwrap(), shapes::quad(square(1.0, 0.0))]);
    for scene in [first, moved, other, Scene::new()] {
        let (samples, _) = run(&mut stage, &scene, &camera, VectorWidth::Widest).unwrap();
        assert_eq!(samples, render(&scene, &camera));
        assert_eq!(samples.iter().any(Option::is_some), scene.triangle_count() > 0);
    }
}

#[test]
fn what_is_hidden_costs_no_tests() {
    let [few, many] = [10, 100].map(|cells| {
        let scene =
            shapes::scene([shapes::grid(square(1.0, 0.0), cells), shapes::quad(square(9.0, 1.0))]);
        let camera = from_above(Lens::Perspective(40.0));
        run(&mut RayCast::default(), &scene, &camera, VectorWidth::Widest).unwrap().1
    });
    assert!(few > 0 && many == few, "{few}, {many}");
}

#[test]
fn a_pile_of_triangles_stops_at_the_budget() {
    let pile = Mesh::new(square(9.0, 0.0).into(), vec![[0, 1, 2]; 200]).unwrap();
    let (scene, camera) = (shapes::scene([pile]), from_above(Lens::Parallel(2.0)));
    let with = |budget| {
        run(&mut RayCast::default().with_step_budget(budget), &scene, &camera, VectorWidth::Widest)
    };
    let message = with(50).unwrap_err().to_string();
    assert!(message.contains("budget of 50") && message.contains("`zbuffer`"), "{message}");
    assert!(with(usize::MAX).unwrap().0.iter().flatten().all(|it| it.0 == 0));
}
