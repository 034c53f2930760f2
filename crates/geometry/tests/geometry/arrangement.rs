//! Scenes that are joined, posed and normalised.

use glam::{DAffine3, DVec3, dvec3};
use hither_geometry::{Framing, Material, Mesh, Scene, View};

fn painted(name: &str, corner: DVec3) -> Scene {
    let mut scene = Scene::new();
    let material = scene.add_material(Material::new(name));
    let mesh = Mesh::new(vec![corner, corner + DVec3::X * 4.0, corner + DVec3::Y], vec![[0, 1, 2]]);
    scene.add(name, mesh.unwrap().with_materials([Some(material)]).unwrap()).unwrap();
    scene
}

fn pair() -> Scene {
    let mut scene = painted("first", DVec3::ZERO);
    scene.append(painted("second", dvec3(6.0, 1.0, 2.0))).unwrap();
    scene
}

#[test]
fn what_is_appended_keeps_its_names_and_materials() {
    let scene = pair();
    for (triangle, name) in scene.triangles().zip(["first", "second"]) {
        assert_eq!(scene.object_name(triangle.object()), Some(name));
        assert_eq!(scene.material(triangle.material().unwrap()).unwrap().name(), name);
    }
    assert_eq!(
        scene.triangle(1).unwrap().instance().mesh().clusters()[0].material().unwrap().index(),
        1
    );
}

#[test]
fn normalising_goes_by_what_is_shown_and_keeps_true_sizes() {
    let mut scene = pair();
    scene.set_millimetres_per_unit(2.0).unwrap();
    scene.normalise().unwrap();
    assert!(scene.bounds().max().abs_diff_eq(dvec3(0.5, 0.1, 0.1), 1e-15));
    assert_eq!(scene.millimetres_per_unit(), Some(20.0));
    scene.show_objects(|_, name| name == "second");
    scene.normalise().unwrap();
    assert!(scene.bounds().min().abs_diff_eq(dvec3(-0.5, -0.125, 0.0), 1e-15));
}

#[test]
fn a_posed_copy_shares_its_geometry() {
    let scene = pair();
    let posed = scene.posed(&[DAffine3::IDENTITY, DAffine3::from_translation(DVec3::Z)]).unwrap();
    assert_eq!((posed.bounds().max().z, scene.bounds().max().z), (3.0, 2.0));
    assert_eq!(posed.geometry_revision(), scene.geometry_revision());
    assert!(scene.posed(&[DAffine3::IDENTITY]).is_err());
    assert!(scene.posed(&[DAffine3::IDENTITY, DAffine3::NAN]).is_err());
}

#[test]
fn views_on_a_sphere_are_spread_evenly_and_hold_the_scene() {
    let scene = pair();
    let cameras = Framing::new(View::Iso).sphere(&scene, (40, 30), 50);
    let projections: Vec<_> = cameras.map(|it| it.projection(&scene).unwrap()).collect();
    let eyes: Vec<_> = projections
        .iter()
        .map(|it| (it.eye().truncate() - scene.bounds().centre()).normalize())
        .collect();
    for (index, eye) in eyes.iter().enumerate() {
        let others = eyes.iter().enumerate().filter(|it| it.0 != index);
        let nearest = others.map(|it| it.1.distance(*eye)).fold(9.0, f64::min);
        // A fiftieth of the sphere is a square with sides of 0.5.
        assert!((0.4..0.55).contains(&nearest), "{nearest}");
    }
    for corner in scene.triangles().flat_map(|it| it.in_world().0) {
        let positions = projections.iter().map(|it| it.project(corner).unwrap().0);
        assert!(
            positions.into_iter().all(|it| it.min_element() > 0.0 && it.x < 40.0 && it.y < 30.0)
        );
    }
}
