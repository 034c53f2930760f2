//! Building a mesh, and reading its attributes.

use hither_geometry::glam::{DVec3, Vec3};
use hither_geometry::{Aabb, Attribute, Error, Material, Mesh, Scene};
use proptest::prelude::*;

use crate::support::{mesh_of, seeded, unit_cube};

fn quad() -> Mesh {
    let corners = vec![DVec3::ZERO, DVec3::X, DVec3::X + DVec3::Y, DVec3::Y];
    Mesh::new(corners, vec![[0, 1, 2], [0, 2, 3]]).unwrap()
}

#[test]
fn an_index_out_of_range_is_named() {
    let error = Mesh::new(vec![DVec3::ZERO; 3], vec![[0, 1, 2], [0, 3, 1]]).unwrap_err();
    assert_eq!(error.to_string(), "triangle 1 uses vertex 3, but there are only 3 vertices");
}

#[test]
fn lists_of_the_wrong_length_are_refused() {
    let check = |result: Result<Mesh, Error>, message: &str| {
        assert_eq!(result.unwrap_err().to_string(), format!("the mesh needs {message} were given"));
    };
    check(quad().with_normals(Attribute::PerVertex(vec![Vec3::Z; 3])), "4 normals, but 3");
    check(quad().with_colours(Attribute::PerTriangle(vec![Vec3::Z; 4])), "2 colours, but 4");
    check(quad().with_colours(Attribute::PerCorner(vec![[Vec3::Z; 3]])), "6 colours, but 3");
    check(quad().with_source_faces(vec![]), "2 source faces, but 0");
    check(quad().with_materials([None; 5]), "2 materials, but 5");
}

#[test]
fn attributes_of_every_rate_are_read_by_corner() {
    let [x, y, z, o] = [Vec3::X, Vec3::Y, Vec3::Z, Vec3::ONE];
    for (attribute, expected) in [
        (Attribute::PerVertex(vec![x, y, z, o]), [x, z, o]),
        (Attribute::PerTriangle(vec![x, y]), [y; 3]),
        (Attribute::PerCorner(vec![[o; 3], [z, y, x]]), [z, y, x]),
    ] {
        let mesh = quad().with_colours(attribute).unwrap();
        assert_eq!(mesh.colours_of(1), Some(expected));
        assert_eq!((mesh.colours_of(2), mesh.normals_of(1)), (None, None));
    }
}

#[test]
fn source_faces_default_to_the_triangles() {
    assert_eq!(quad().source_face_of(1), 1);
    assert_eq!(quad().with_source_faces(vec![7, 7]).unwrap().source_face_of(1), 7);
}

#[test]
fn unused_vertices_and_triangles_that_are_not_finite_are_left_out() {
    let mut positions = vec![DVec3::ZERO, DVec3::X, DVec3::Y];
    positions.extend([DVec3::NAN, DVec3::INFINITY, DVec3::splat(9.0), DVec3::splat(-9.0)]);
    let mesh = Mesh::new(positions, vec![[5, 1, 3], [0, 1, 2], [4, 1, 2]]).unwrap();
    assert_eq!((mesh.triangle_count(), mesh.non_finite_count()), (3, 2));
    assert_eq!(mesh.triangles().map(|(index, _)| index).collect::<Vec<_>>(), [1]);
    assert_eq!(mesh.bounds(), Aabb::new(DVec3::ZERO, DVec3::X + DVec3::Y));
}

#[test]
fn loose_welding_overlooks_rounding_errors_only() {
    for scale in [1e-9, 1.0, 1e9] {
        let near = [DVec3::splat(1e-17), DVec3::splat(-1e-17), DVec3::X * (1.0 - 1e-9)];
        let apart = [DVec3::Z * 2e-6, DVec3::NAN];
        let positions = [quad().positions(), &near, &apart].concat();
        let mesh = Mesh::new(positions.iter().map(|it| it * scale).collect(), vec![[0, 1, 2]]);
        assert_eq!(
            hither_geometry::weld::within_accuracy(&mesh.unwrap()),
            [0, 1, 2, 3, 0, 0, 1, 7, 8]
        );
    }
    let no_size = Mesh::new(vec![DVec3::X, DVec3::Y, DVec3::X], vec![]).unwrap();
    assert_eq!(hither_geometry::weld::within_accuracy(&no_size), [0, 1, 0]);
}

proptest! {
    #![proptest_config(seeded(64))]

    #[test]
    fn each_triangle_keeps_its_material(choices in prop::array::uniform12(0..3_usize)) {
        let mut scene = Scene::new();
        let [a, b] = ["a", "b"].map(|name| Some(scene.add_material(Material::new(name))));
        let materials = choices.map(|choice| [None, a, b][choice]);
        let mesh = mesh_of(&unit_cube()).with_materials(materials).unwrap();
        prop_assert_eq!(std::array::from_fn(|index| mesh.material_of(index)), materials);
        prop_assert_eq!(mesh.material_of(12), None);
    }

    #[test]
    fn welding_finds_the_first_equal_position(
        positions in prop::collection::vec(
            prop::array::uniform3(prop::sample::select(&[0.0, -0.0, 1.0, 1e-300, f64::NAN][..]))
                .prop_map(DVec3::from_array),
            0..100,
        ),
    ) {
        let first = |(vertex, position)| positions.iter().position(|it| it == position).unwrap_or(vertex);
        let expected: Vec<_> = positions.iter().enumerate().map(|it| first(it) as u32).collect();
        prop_assert_eq!(hither_geometry::weld::exactly(&positions), expected);
    }
}
