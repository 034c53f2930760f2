//! Occlusion culling, against full renders.

use hither::cull::{OcclusionBuffer, OcclusionCull};
use hither::geometry::{Aabb, Instance, Sides, Sphere};
use hither::glam::{DVec3, Vec3, dvec3};
use hither::{Camera, Lens, Mesh, Scan, Scene};
use hither_fixtures::{City, shapes, soups};
use proptest::prelude::*;

use crate::studio::*;

fn small_box(centre: DVec3) -> Aabb {
    Aabb::new(centre - 0.25, centre + 0.25)
}

proptest! {
    #![proptest_config(soups::seeded(200, 6))]

    #[test]
    fn nothing_that_a_render_shows_is_culled(
        triangles in soups::either(1..12),
        places in prop::collection::vec(prop::array::uniform3(-3.0..3.0), 30),
        eye in prop::sample::select(vec![dvec3(0.0, 0.0, 6.0), dvec3(4.0, 4.0, 4.0), dvec3(0.7, -0.4, 1.9)]),
        (is_parallel, cells) in (any::<bool>(), 5_u32..90),
    ) {
        let mut scene = soups::scene(&triangles);
        scene.add("ball", shapes::sphere(places[0].into(), 1.3, 8)).unwrap();
        scene.add("block", shapes::cuboid(Aabb::new(places[1].into(), places[2].into()))).unwrap();
        let lens = if is_parallel { Lens::Parallel(7.0) } else { Lens::Perspective(70.0) };
        let camera = Camera::look_at(eye, DVec3::ZERO, DVec3::Y, lens, (160, 120)).with_near(0.25).with_far(12.0);
        let buffer = OcclusionBuffer::with_cells(&scene, &camera, cells).unwrap();

        // Whatever holds a point that is seen may be seen, however small it is.
        let mut plain = zbuffer();
        let scan = Scan::new(&scene, &camera, plain.run(&scene, &camera).unwrap()).unwrap();
        let spheres: Vec<_> = scan.points().map(|it| Sphere::new(it.position(), 0.0)).collect();
        prop_assert!(buffer.may_show_spheres(&spheres).iter().all(|&it| it));

        for place in &places {
            scene.add("crate", shapes::cuboid(small_box((*place).into()))).unwrap();
        }
        let mut culling = zbuffer().preceded_by(OcclusionCull::default().with_cells(cells));
        prop_assert!(culling.run(&scene, &camera).unwrap() == plain.run(&scene, &camera).unwrap());
    }
}

#[test]
fn nothing_is_culled_through_a_gap_of_less_than_a_pixel() {
    let (camera, behind) =
        (flat_camera((640, 100)), Aabb::new(dvec3(90.0, 40.0, -5.0), dvec3(110.0, 60.0, -4.0)));
    for (place, gap) in [100.0, 100.3, 100.5, 101.9]
        .into_iter()
        .flat_map(|it| [0.0, 0.9, 0.1, 1e-6].map(|gap| (it, gap)))
    {
        let walls = shapes::scene([
            pane((-9.0, 0.0), (place, 0.0)),
            pane((place + gap, 0.0), (700.0, 0.0)),
        ]);
        assert_eq!(
            OcclusionBuffer::new(&walls, &camera).unwrap().may_show_box(&behind),
            gap > 0.0,
            "{gap} at {place}"
        );
    }
}

#[test]
fn from_inside_a_closed_box_everything_outside_is_culled() {
    let room = shapes::scene([shapes::cuboid(Aabb::new(DVec3::NEG_ONE, DVec3::ONE))]);
    for (eye, ahead) in [
        (DVec3::ZERO, DVec3::X),
        (DVec3::ZERO, DVec3::ONE),
        (DVec3::X * 0.95, dvec3(0.2, 0.1, 1.0)),
    ] {
        let camera =
            Camera::look_at(eye, eye + ahead, DVec3::Y, Lens::Perspective(90.0), (1920, 1080));
        let buffer = OcclusionBuffer::new(&room, &camera.with_near(0.01)).unwrap();
        let [inside, outside] = [0.6, 4.0].map(|distance| eye + ahead.normalize() * distance);
        assert_eq!(buffer.may_show_boxes(&[small_box(inside), small_box(outside)]), [true, false]);
        assert_eq!(
            buffer.may_show_spheres(&[Sphere::new(inside, 0.3), Sphere::new(outside, 1.5)]),
            [true, false]
        );
    }
}

#[test]
fn only_what_is_opaque_and_shown_occludes() {
    let culls = |mesh: Mesh, material| {
        let buffer =
            OcclusionBuffer::new(&scene_of([(mesh, material)]), &flat_camera((50, 50))).unwrap();
        !buffer.may_show_box(&small_box(dvec3(25.0, 25.0, -1.0)))
    };
    assert!(culls(wall(0.0), paint(Vec3::ONE)));
    assert!(!culls(wall(0.0), paint(Vec3::ONE).with_opacity(0.99)));
    assert!(!culls(wall(0.0), paint(Vec3::ONE).with_sides(Sides::Back)));
    assert!(!culls(wall(-0.75), paint(Vec3::ONE)));
}

#[test]
fn odd_bounds_are_answered_safely() {
    let camera = Camera::look_at(DVec3::Z, DVec3::ZERO, DVec3::Y, Lens::Perspective(60.0), (9, 9));
    let buffer = OcclusionBuffer::new(&Scene::new(), &camera).unwrap();
    let (round_the_eye, behind, beside) =
        (small_box(DVec3::Z), small_box(DVec3::Z * 3.0), small_box(DVec3::X * 9.0));
    let endless = Aabb::new(DVec3::NEG_INFINITY, DVec3::INFINITY);
    let unknown = Aabb::new(DVec3::NAN, DVec3::NAN);
    assert_eq!(
        buffer.may_show_boxes(&[round_the_eye, endless, unknown, behind, beside, Aabb::EMPTY]),
        [true, true, true, false, false, false]
    );
}

#[test]
fn most_of_what_a_city_hides_is_culled() {
    let city = City::new(24);
    let (scene, mut plain) = (city.scene(), zbuffer());
    let boxes: Vec<Aabb> = scene.instances().iter().map(Instance::bounds).collect();
    for (name, camera) in &city.views((640, 360))[..3] {
        let may_show =
            OcclusionBuffer::new(city.occluders(), camera).unwrap().may_show_boxes(&boxes);
        let in_view = OcclusionBuffer::new(&Scene::new(), camera).unwrap().may_show_boxes(&boxes);
        let pixels = plain.run(scene, camera).unwrap();
        let visible = Scan::new(scene, camera, pixels).unwrap().visible();
        assert!(visible.objects().iter().all(|(object, _)| may_show[object.index()]), "{name}");
        let [kept, hidden] = [may_show, in_view]
            .map(|all| all.iter().filter(|&&it| it).count() - visible.objects().len());
        assert!(kept * 10 < hidden, "{kept} of {hidden} {name}");

        let mut culling = zbuffer().preceded_by(OcclusionCull::default());
        let (culled, stats) = culling.run_measured(scene, camera).unwrap();
        assert!(culled == pixels, "{name}");
        // The stage has to guess its occluders, so it culls less than a buffer of the buildings.
        let [occluded, all] = ["clusters occluded", "clusters"].map(|it| stats.counter(it));
        assert!(2 * occluded > all, "{occluded} of {all} {name}");
    }
}
