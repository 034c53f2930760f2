//! The division of a mesh into clusters.

use hither_geometry::cluster::{Cluster, MAX_TRIANGLES, MAX_VERTICES, TriangleBatch, VertexBatch};
use hither_geometry::glam::DVec3;
use hither_geometry::predicates::Side;
use hither_geometry::{Aabb, Material, Mesh, Scene, Triangle};
use proptest::prelude::*;

use crate::support::{cuboid, mesh_of, point, seeded, torus, unit_cube};

fn triangles(cluster: &Cluster) -> impl Iterator<Item = (usize, Triangle)> {
    (0..).map_while(|slot| cluster.triangle(slot))
}

/// Every finite triangle is in one cluster, unchanged and within its bounds.
#[track_caller]
fn check(mesh: &Mesh) {
    for cluster in mesh.clusters() {
        assert!((1..=MAX_TRIANGLES).contains(&cluster.triangle_count()));
        assert!(cluster.vertex_batches().len() * VertexBatch::LEN <= MAX_VERTICES);
        for (index, Triangle(corners)) in triangles(cluster) {
            assert_eq!(cluster.material(), mesh.material_of(index));
            assert!(corners.iter().all(|&it| cluster.bounds().contains(it)));
            assert!(corners.iter().all(|&it| cluster.sphere().contains(it)));
        }
        for (slot, batch) in cluster.triangle_batches().iter().enumerate() {
            let used = cluster.triangle_count() - slot * TriangleBatch::LEN;
            let [first, second, _] = batch.corners();
            assert!(first.iter().zip(second).skip(used).all(|(a, b)| a == b), "padding has area");
        }
    }
    let mut found: Vec<_> = mesh.clusters().iter().flat_map(triangles).collect();
    found.sort_by_key(|&(index, _)| index);
    assert!(found.into_iter().eq(mesh.triangles()));
}

#[test]
fn a_smooth_surface_gives_full_and_compact_clusters() {
    let mesh = mesh_of(&torus(100));
    check(&mesh);
    assert!(mesh.triangle_count() / mesh.clusters().len() >= 100);
    assert!(mesh.clusters().iter().all(|cluster| cluster.sphere().radius() < 1.5));
}

#[test]
fn awkward_meshes_are_divided_too() {
    let triangle = [DVec3::ZERO, DVec3::X, DVec3::Y];
    check(&mesh_of(&[]));
    check(&mesh_of(&[[DVec3::NAN; 3]; 200]));
    check(&mesh_of(&vec![[DVec3::ONE; 3]; 3000]));
    check(&mesh_of(&vec![triangle; 3000]));
    check(&mesh_of(&[torus(30), cuboid(DVec3::MIN, DVec3::MAX)].concat()));
    let ever_larger = (0..3000).map(|step| triangle.map(|it| it * libm::pow(1.1, step.into())));
    check(&mesh_of(&ever_larger.collect::<Vec<_>>()));
}

#[test]
fn materials_are_never_mixed() {
    let mut scene = Scene::new();
    let [a, b] = ["a", "b"].map(|name| Some(scene.add_material(Material::new(name))));
    let mesh = mesh_of(&torus(20));
    // Clusters that were made before the materials must not survive them.
    check(&mesh);
    check(&mesh.with_materials([a, None, b].into_iter().cycle().take(800)).unwrap());
}

#[test]
fn the_number_of_threads_leaves_no_trace() {
    let [one, three] = [1, 3].map(|threads| {
        let pool = rayon_core::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| format!("{:?}", mesh_of(&torus(80)).clusters()))
    });
    assert!(one == three);
}

#[test]
fn only_clusters_of_solids_have_solid_bounds() {
    let mut scene = Scene::new();
    let label = Some(scene.add_material(Material::new("label")));
    let soup = [unit_cube(), vec![[DVec3::NEG_X, DVec3::NEG_Y, DVec3::NEG_Z]]].concat();
    let mesh = mesh_of(&soup).with_materials([None; 12].into_iter().chain([label])).unwrap();
    let bounds: Vec<_> = mesh.clusters().iter().map(Cluster::solid_bounds).collect();
    assert_eq!(bounds, [Some(&Aabb::new(DVec3::ZERO, DVec3::ONE)), None]);
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn loose_triangles_are_divided(
        soup in prop::collection::vec(prop::array::uniform3(point(1.0)), 0..600),
    ) {
        check(&mesh_of(&soup));
    }

    #[test]
    fn cones_decide_and_never_wrongly(eye in point(20.0), is_parallel: bool) {
        let (mesh, eye) = (mesh_of(&torus(96)), eye.extend(if is_parallel { 0.0 } else { 1.0 }));
        let mut decided = 0;
        for cluster in mesh.clusters() {
            let Some(side) = cluster.cone().side_seen(cluster.sphere(), eye) else { continue };
            decided += 1;
            for (_, triangle) in triangles(cluster) {
                let to_eye = eye.truncate() - triangle.0[0] * eye.w;
                prop_assert_eq!(Side::of_sign(triangle.scaled_normal().dot(to_eye)), side);
            }
        }
        prop_assert!(decided > 0);
    }
}
