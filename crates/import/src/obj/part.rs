//! Consecutive faces of one object, which become a mesh.

use std::iter;

use hither_geometry::glam::Vec3;
use hither_geometry::{Attribute, MaterialId, Mesh};

use super::corner::Corner;
use super::pool::Pool;
use crate::error::Result;
use crate::faces::{Faces, with_attributes};
use crate::picture::UNMAPPED;
use crate::subset::Subset;
use crate::warning::Warnings;

#[derive(Default)]
pub(super) struct Part {
    pub(super) name: String,
    faces: Faces<Corner>,
    /// A material, as its place among those in use, and how many triangles in a row have it.
    material_runs: Vec<(Option<usize>, usize)>,
}

impl Part {
    pub(super) fn named(name: String) -> Self {
        Self { name, ..Self::default() }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.faces.triangle_count() == 0
    }

    #[inline]
    pub(super) fn add_face(
        &mut self,
        corners: &[Corner],
        material: Option<usize>,
        warnings: &mut Warnings,
    ) {
        self.faces.push(corners, warnings);
        let triangles = corners.len().saturating_sub(2);
        match self.material_runs.last_mut() {
            Some((latest, length)) if *latest == material => *length += triangles,
            _ => self.material_runs.push((material, triangles)),
        }
    }

    /// Gives all the faces one material.
    pub(super) fn set_material(&mut self, material: usize) {
        self.material_runs = vec![(Some(material), self.faces.triangles().len())];
    }

    /// Warns if a face lacks the coordinates for its material's texture.
    pub(super) fn check_coordinates(
        &self,
        pool: &Pool,
        has_texture: impl Fn(usize) -> bool,
        warnings: &mut Warnings,
    ) {
        let is_missing = |corner: &Corner| corner.coordinates as usize >= pool.coordinates.len();
        let mut rest = self.faces.triangles();
        for &(material, length) in &self.material_runs {
            let run;
            (run, rest) = rest.split_at(length);
            if material.is_some_and(&has_texture) && run.as_flattened().iter().any(is_missing) {
                warnings.leave_out(UNMAPPED);
            }
        }
    }

    pub(super) fn vertices(&self) -> Subset {
        Subset::covering(self.faces.triangles().as_flattened().iter().map(|corner| corner.vertex))
    }

    pub(super) fn into_mesh(
        mut self,
        vertices: &Subset,
        pool: &Pool,
        colours: Option<&[Vec3]>,
        materials: &[MaterialId],
    ) -> Result<Mesh> {
        self.faces.recut_concave(|corner| pool.positions[corner.vertex as usize]);
        let triangles = self.faces.triangles();
        let normals = attribute(triangles, vertices, &pool.normals, |it| it.normal);
        let coordinates = attribute(triangles, vertices, &pool.coordinates, |it| it.coordinates);
        let colours = colours.map(|all| Attribute::PerVertex(vertices.gather(|it| all[it])));
        let faces = self.faces.map(|corner| vertices.place_of(corner.vertex));
        let mesh = faces.into_mesh_as_cut(vertices.gather(|vertex| pool.positions[vertex]))?;
        let by_triangle = self.material_runs.iter().flat_map(|&(material, length)| {
            iter::repeat_n(material.map(|place| materials[place]), length)
        });
        let mut mesh = mesh.with_materials(by_triangle)?;
        if let Some(coordinates) = coordinates {
            mesh = mesh.with_texture_coordinates(coordinates)?;
        }
        with_attributes(mesh, normals, colours)
    }
}

/// Values by vertex if the corners at each vertex agree, which takes a sixth of the memory, and
/// otherwise by corner.
fn attribute<T: Copy + Default + PartialEq>(
    triangles: &[[Corner; 3]],
    vertices: &Subset,
    all: &[T],
    index: impl Fn(Corner) -> u32,
) -> Option<Attribute<T>> {
    all.first()?;
    let corners = triangles.as_flattened();
    corners.iter().find(|&&corner| (index(corner) as usize) < all.len())?;
    let value_at = |corner: Corner| all.get(index(corner) as usize).copied().unwrap_or_default();
    let place = |corner: Corner| vertices.place_of(corner.vertex) as usize;

    let mut by_vertex = vertices.gather(|_| T::default());
    for &corner in corners {
        by_vertex[place(corner)] = value_at(corner);
    }
    Some(if corners.iter().all(|&corner| by_vertex[place(corner)] == value_at(corner)) {
        Attribute::PerVertex(by_vertex)
    } else {
        Attribute::PerCorner(triangles.iter().map(|triangle| triangle.map(value_at)).collect())
    })
}
