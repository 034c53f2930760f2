//! Vectors and matrices that come from other libraries.

use hither_geometry::Mesh;
use hither_geometry::glam::{DMat4, DVec3, dvec3};

#[test]
fn a_mesh_is_made_of_mint_s_points_and_read_as_numbers() {
    let points = [[0.0, 0.0, 0.0], [2.0, 0.0, 0.0], [0.0, 3.0, 0.0]].map(mint::Point3::<f64>::from);
    let mesh = Mesh::new(points.map(DVec3::from).to_vec(), vec![[0, 1, 2]]).unwrap();
    let numbers: &[f64] = bytemuck::cast_slice(mesh.positions());
    assert_eq!(numbers, [0.0, 0.0, 0.0, 2.0, 0.0, 0.0, 0.0, 3.0, 0.0]);
}

#[test]
fn a_matrix_by_rows_keeps_its_meaning() {
    let rows =
        [[1.0, 0.0, 0.0, 5.0], [0.0, 1.0, 0.0, 6.0], [0.0, 0.0, 1.0, 7.0], [0.0, 0.0, 0.0, 1.0]];
    let matrix = DMat4::from(mint::RowMatrix4::<f64>::from(rows));
    assert_eq!(matrix, DMat4::from_translation(dvec3(5.0, 6.0, 7.0)));
}
