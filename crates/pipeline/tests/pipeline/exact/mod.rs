//! The faces and vertices that are exactly visible.

mod oracle;

use hither::cull::CullMode;
use hither::geometry::{Aabb, Alpha, Attribute, Material, Placement, Texture};
use hither::glam::{DAffine3, DVec3, Vec2, dvec3};
use hither::{Camera, FindVisible, Lens, Mesh, Options, Pipeline, Scene, VisibleSet};
use hither_fixtures::{shapes, soups};

use self::oracle::Oracle;

const LENSES: [Lens; 2] = [Lens::Perspective(60.0), Lens::Parallel(6.0)];

fn seen(scene: &Scene, camera: &Camera) -> VisibleSet {
    Pipeline::exactly_visible(&Options::default()).run(scene, camera).unwrap()
}

fn from_above(lens: Lens) -> Camera {
    Camera::look_at(DVec3::Z * 6.0, DVec3::ZERO, DVec3::Y, lens, (4, 4)).with_near(0.5)
}

/// It faces up.
fn pane((left, right): (f64, f64), (bottom, top): (f64, f64), z: f64) -> Mesh {
    let corners = [(left, bottom), (right, bottom), (right, top), (left, top)];
    shapes::quad(corners.map(|(x, y)| dvec3(x, y, z)))
}

fn square(half: f64, z: f64) -> Mesh {
    pane((-half, half), (-half, half), z)
}

fn moved(mesh: &Mesh, to: impl Fn(DVec3) -> DVec3) -> Mesh {
    Mesh::new(mesh.positions().iter().copied().map(to).collect(), mesh.indices().into()).unwrap()
}

#[test]
fn soups_agree_with_brute_force() {
    let mut pipeline = Pipeline::exactly_visible(&Options::default());
    for number in 0..240 {
        let (mut soup, camera) = soups::numbered(number);
        soup.truncate(10);
        let scene = soups::scene(&soup);
        let (found, oracle) =
            (pipeline.run(&scene, &camera).unwrap(), Oracle::new(&scene, &camera));
        assert_eq!(found.faces(), oracle.faces(), "faces of {number}");
        assert_eq!(found.vertices(), oracle.vertices(), "vertices of {number}");
    }
}

#[test]
fn the_resolution_does_not_matter() {
    for fixture in [hither_fixtures::instances(), hither_fixtures::room()] {
        let [coarse, fine] =
            [(4, 3), (40_000, 30_000)].map(|it| seen(fixture.scene(), &fixture.camera(it)));
        assert!(coarse.faces().len() > 20);
        assert_eq!(coarse, fine);
    }
}

#[test]
fn a_speck_is_seen_and_so_is_a_face_behind_a_slit() {
    let halves = [pane((-2.0, -1e-9), (-2.0, 2.0), 0.0), pane((1e-9, 2.0), (-2.0, 2.0), 0.0)];
    let specks = [1.0, -1.0].map(|z| pane((0.3, 0.3 + 1e-9), (0.3, 0.3 + 1e-9), z));
    let scene = shapes::scene(halves.into_iter().chain(specks).chain([square(1.0, -2.0)]));
    for lens in LENSES {
        assert_eq!(seen(&scene, &from_above(lens)).faces(), [0, 1, 2, 3, 4, 5, 8, 9]);
    }
}

#[test]
fn a_rounded_t_junction_hides_none_of_its_vertices_and_all_that_is_behind() {
    let mut wall = vec![pane((-2.0, 0.0), (-2.0, 2.0), 0.0)];
    wall.extend(
        (-8..8).map(|it| pane((0.0, 2.0), (f64::from(it) / 4.0, f64::from(it + 1) / 4.0), 0.0)),
    );
    wall.push(square(0.5, -0.5));
    for offset in [0.0, 100.0] {
        let place = DAffine3::from_translation(DVec3::splat(offset))
            * DAffine3::from_mat3(hither::glam::DMat3::from_cols(
                dvec3(0.9, 0.31, 0.13),
                dvec3(-0.29, 0.93, 0.17),
                DVec3::Z,
            ));
        let rounded = |point| place.transform_point3(point).as_vec3().as_dvec3();
        let scene = shapes::scene(wall.iter().map(|it| moved(it, rounded)));
        for lens in LENSES {
            let middle = DVec3::splat(offset);
            let found = seen(
                &scene,
                &Camera::look_at(middle + DVec3::Z * 6.0, middle, DVec3::Y, lens, (9, 9)),
            );
            assert!(found.faces().iter().copied().eq(0..34), "{found:?}");
            assert!(found.vertices().iter().copied().eq(0..68), "{found:?}");
        }
    }
}

#[test]
fn what_is_far_or_huge_changes_nothing() {
    let sunk = square(1.0, -1e-4);
    let scene = shapes::scene([square(1e4, 0.0), sunk, square(1.0, 1e-4), square(1.0, -1e12)]);
    for lens in LENSES {
        let found = seen(&scene, &from_above(lens));
        assert_eq!((found.faces(), found.vertices()), (&[0, 1, 4, 5][..], &[8, 9, 10, 11][..]));
    }
}

#[test]
fn instances_are_numbered_in_turn_and_a_mirrored_one_keeps_its_front() {
    let mut scene = Scene::new();
    let (object, mesh) = (scene.add_object("panes"), scene.add_mesh(square(1.0, 0.0)).unwrap());
    // The first is turned over, and the second is a mirror image that still faces up.
    for scale in [dvec3(1.0, -1.0, -1.0), dvec3(-1.0, 1.0, 1.0), DVec3::ONE] {
        scene
            .place(Placement::new(object, mesh).with_transform(DAffine3::from_scale(scale)))
            .unwrap();
    }
    let camera = from_above(LENSES[0]);
    assert_eq!(seen(&scene, &camera).faces(), [2, 3]);
    assert!(seen(&scene, &camera).vertices().iter().copied().eq(0..12));
    for (mode, faces, vertices) in
        [(CullMode::Back, [2, 3], 4..12), (CullMode::Front, [0, 1], 0..4)]
    {
        let mut pipeline = Pipeline::exactly_visible(&Options::default().with_cull_mode(mode));
        let found = pipeline.run(&scene, &camera).unwrap();
        assert!(
            found.faces() == faces && found.vertices().iter().copied().eq(vertices),
            "{found:?}"
        );
    }
}

#[test]
fn glass_hides_nothing_and_a_mask_hides_the_vertices_behind_its_solid_part() {
    let front = square(2.0, 1.0);
    let coordinates =
        front.positions().iter().map(|it| it.truncate().as_vec2() / 4.0 + Vec2::splat(0.5));
    let coordinates = Attribute::PerVertex(coordinates.collect());
    let mut scene =
        shapes::scene([front.with_texture_coordinates(coordinates).unwrap(), square(1.5, 0.0)]);
    let left: Vec<_> = (4..8)
        .filter(|&it| scene.instances()[1].mesh().positions()[it as usize - 4].x < 0.0)
        .collect();
    let hole_on_left = Texture::new((4, 1), vec![[0; 4], [0; 4], [255; 4], [255; 4]]).unwrap();
    let mask = Material::new("mask").with_texture(hole_on_left).with_alpha(Alpha::Mask(0.5));
    for (material, faces, vertices) in [
        (Material::new("glass").with_opacity(0.5), 0..4, (0..8).collect()),
        (Material::new("air").with_opacity(0.0), 2..4, (4..8).collect()),
        (mask.clone(), 0..4, [vec![0, 1, 2, 3], left].concat()),
        (mask.with_alpha(Alpha::Ignore), 0..2, (0..4).collect::<Vec<u64>>()),
    ] {
        let material = scene.add_material(material);
        scene.set_material(0, material).unwrap();
        let found = seen(&scene, &from_above(LENSES[1]));
        assert!(
            found.faces().iter().copied().eq(faces) && found.vertices() == vertices,
            "{found:?}"
        );
    }
}

#[test]
fn of_a_cylinder_of_slivers_the_faces_that_face_the_eye_are_seen() {
    let scene = shapes::scene([shapes::cylinder(DVec3::NEG_Z, 1.0, 2.0, 1000)]);
    let eye = dvec3(3.1, 2.3, 4.7);
    let camera = Camera::look_at(eye, DVec3::ZERO, DVec3::Z, LENSES[0], (64, 64));
    let mut pipeline = Pipeline::exactly_visible(&Options::default());
    let (found, stats) = pipeline.run_measured(&scene, &camera).unwrap();
    assert!(stats.stages().any(|(name, _)| name == "pairwise"), "{stats:?}");

    let faces_eye = |it: hither::geometry::Triangle| it.scaled_normal().dot(eye - it.0[0]) > 0.0;
    let faces: Vec<_> =
        scene.triangles().filter(|it| faces_eye(it.in_world())).map(|it| it.number()).collect();
    assert_eq!(found.faces(), faces);
    let mesh = scene.instances()[0].mesh();
    let corners = faces.iter().flat_map(|&it| mesh.indices()[it as usize]).map(u64::from);
    let corners: std::collections::BTreeSet<_> = corners.collect();
    assert!(found.vertices().iter().eq(&corners));
}

#[test]
fn copies_fine_meshes_fans_and_stacks_cost_little_more_than_their_number() {
    let cube = shapes::cuboid(Aabb::new(DVec3::NEG_ONE, DVec3::ONE));
    let copies = |count| shapes::scene(vec![cube.clone(); count]);
    let rod = |segments| shapes::scene([shapes::cylinder(DVec3::NEG_Z, 1.0, 2.0, segments)]);
    let stack = |count: u32| {
        shapes::scene((0..count).map(|layer| square(1.0, f64::from(layer) / f64::from(count))))
    };
    let ball = |segments| shapes::scene([shapes::sphere(DVec3::ZERO, 1.0, segments)]);
    let camera = Camera::look_at(dvec3(3.1, 2.3, 4.7), DVec3::ZERO, DVec3::Z, LENSES[0], (64, 64));
    let comparisons = |scene: &Scene| {
        let mut pipeline = Pipeline::exactly_visible(&Options::default());
        pipeline.run_measured(scene, &camera).unwrap().1.counter("comparisons")
    };
    let pairs = [
        (copies(30), copies(120)),
        (ball(20), ball(40)),
        (rod(500), rod(2000)),
        (stack(1000), stack(4000)),
    ];
    for (few, four_times_as_many) in pairs {
        let costs = [comparisons(&few), comparisons(&four_times_as_many)];
        assert!(costs[1] < 8 * costs[0], "{costs:?} from {} triangles", few.triangle_count());
    }
}

#[test]
fn a_spent_budget_is_an_error() {
    let mut pipeline = Pipeline::new(FindVisible::default().with_step_budget(0));
    let error =
        pipeline.run(&shapes::scene([square(1.0, 0.0)]), &from_above(LENSES[0])).unwrap_err();
    assert!(error.to_string().contains("budget"), "{error}");
}
