use std::sync::Arc;

use hither_geometry::glam::{DAffine3, DVec3, dvec3};
use hither_geometry::{Error, Instance, Material, Mesh, Placement, Scene};

/// So many copies of one triangle.
fn copies(count: usize) -> Mesh {
    Mesh::from_flat(&[0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 1.0, 0.0], &[0_u16, 1, 2].repeat(count))
        .unwrap()
}

fn scene() -> Scene {
    let mut scene = Scene::new();
    for count in 1..4 {
        scene.add("part", copies(count)).unwrap();
    }
    scene
}

fn numbers(scene: &Scene) -> Vec<(usize, u32)> {
    scene.instances().iter().map(|it| (it.index(), it.triangle_numbers().start)).collect()
}

#[test]
fn each_change_revises_only_its_own_aspects() {
    let mut scene = scene();
    let paint = scene.add_material(Material::new("paint"));
    let mesh = scene.instances()[0].mesh_id();
    let mut revised = |change: &dyn Fn(&mut Scene) -> Result<(), Error>| {
        let of = |it: &Scene| {
            [it.revision(), it.geometry_revision(), it.pose_revision(), it.material_revision()]
        };
        let before = of(&scene);
        _ = change(&mut scene);
        std::array::from_fn(|aspect| u8::from(of(&scene)[aspect] != before[aspect]))
    };
    assert_eq!(revised(&|it| it.set_transform(1, DAffine3::IDENTITY)), [1, 0, 1, 0]);
    assert_eq!(revised(&|it| it.set_shown(1, false)), [1, 0, 1, 0]);
    assert_eq!(revised(&|it| it.set_material(1, paint)), [1, 0, 0, 1]);
    assert_eq!(revised(&|it| it.replace_material(paint, Material::new("other"))), [1, 0, 0, 1]);
    assert_eq!(revised(&|it| it.replace_mesh(mesh, copies(9))), [1, 1, 0, 1]);
    assert_eq!(revised(&|it| it.remove_instance(0)), [1, 1, 1, 1]);
    assert_eq!(revised(&|it| it.remove_instance(2)), [0; 4]);
    assert_eq!(revised(&|it| it.set_shown(2, true)), [0; 4]);
}

#[test]
fn hiding_keeps_the_numbers_and_removing_closes_the_gap() {
    let mut scene = scene();
    scene.set_transform(1, DAffine3::from_translation(DVec3::Z)).unwrap();
    scene.set_shown(1, false).unwrap();
    assert_eq!(numbers(&scene), [(0, 0), (1, 1), (2, 3)]);
    assert_eq!(scene.triangles().map(|it| it.number()).collect::<Vec<_>>(), [0, 3, 4, 5]);
    assert_eq!(
        (scene.area(), scene.bounds().max(), scene.rough_bounds().max().z),
        (2.0, dvec3(1.0, 1.0, 0.0), 0.0)
    );

    let [first, _, last] = [0, 1, 2].map(|it| scene.instances()[it].clone());
    scene.replace_instance(1, Placement::new(first.object(), last.mesh_id())).unwrap();
    assert_eq!(numbers(&scene), [(0, 0), (1, 1), (2, 4)]);
    scene.replace_mesh(last.mesh_id(), copies(5)).unwrap();
    assert_eq!((numbers(&scene), scene.triangle_count()), (vec![(0, 0), (1, 1), (2, 6)], 11));
    scene.remove_mesh(first.mesh_id()).unwrap();
    assert_eq!(numbers(&scene), [(0, 0), (1, 5)]);
    assert!(scene.instances().iter().map(Instance::mesh_id).all(|it| it == last.mesh_id()));
}

#[test]
fn a_mesh_that_would_make_too_many_triangles_is_refused() {
    let mut scene = scene();
    let instance = scene.instances()[0].clone();
    for _ in 0..1 << 15 {
        scene.place(Placement::new(instance.object(), instance.mesh_id())).unwrap();
    }
    let count = scene.triangle_count();
    assert_eq!(
        scene.replace_mesh(instance.mesh_id(), copies(1 << 16)),
        Err(Error::TooManyTriangles)
    );
    assert_eq!(scene.triangle_count(), count);
}

#[test]
fn what_is_derived_stays_with_the_mesh_until_that_changes() {
    let mut scene = scene();
    let derived = |scene: &Scene| scene.instances()[1].mesh().derived(Mesh::triangle_count);
    let first = derived(&scene);
    scene.set_transform(1, DAffine3::ZERO).unwrap();
    scene.remove_instance(2).unwrap();
    assert!(Arc::ptr_eq(&first, &derived(&scene.clone())));

    let mesh = copies(1);
    assert_eq!(
        (*mesh.derived(|_| 1_u8), *mesh.derived(|_| 2_u8), *mesh.derived(|_| 3_i8)),
        (1, 1, 3)
    );
    assert_eq!(*mesh.with_source_faces(vec![7]).unwrap().derived(|_| 4_u8), 4);
}

#[test]
fn an_engine_s_buffers_make_a_mesh_or_an_error() {
    let vertices: Vec<f32> = (0..15_u8).map(f32::from).collect();
    let mesh = Mesh::from_interleaved(&vertices, 5, &[2_u32, 1, 0]).unwrap();
    assert_eq!((mesh.positions()[2], mesh.indices()), (dvec3(10.0, 11.0, 12.0), &[[2, 1, 0]][..]));
    for (stride, indices, words) in [
        (4, &[0_u32, 1, 2][..], "15 numbers, which is not a multiple of 4"),
        (5, &[0, 1], "2 indices"),
        (0, &[], "needs 3 numbers for a vertex"),
        (5, &[0, 1, 3], "vertex 3"),
    ] {
        let message = Mesh::from_interleaved(&vertices, stride, indices).unwrap_err().to_string();
        assert!(message.contains(words), "{message}");
    }
}
