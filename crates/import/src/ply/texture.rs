//! Textures, which comments name, and the coordinates that faces give for their corners.

use std::path::PathBuf;

use hither_geometry::glam::{DVec3, Vec2};
use hither_geometry::{Alpha, Attribute, Material, MaterialId, Mesh, Scene};

use super::columns;
use super::header::{Element, Header};
use crate::context::Context;
use crate::error::Result;
use crate::faces::Faces;
use crate::picture::{self, Encoded, UNMAPPED, from_bottom};
use crate::warning::Warnings;

/// A material for each texture that the header names, or with a warning `None`.
pub(super) fn materials(
    header: &Header,
    scene: &mut Scene,
    context: &mut Context<'_>,
) -> Result<Vec<Option<MaterialId>>> {
    let mut paths = Vec::new();
    for name in &header.texture_files {
        // MeshLab's word for the model's own name.
        let path = context.find(&name.replace("<this>", context.default_name), None);
        paths.push(context.unless_faulty(path)?);
    }
    let is_mapped = |it: &Element| it.name == "vertex" && columns::of_coordinates(it).is_some();
    let wanted: Vec<&PathBuf> = paths.iter().flatten().collect();
    if !wanted.is_empty() && !Wedges::are_in(header) && !header.elements.iter().any(is_mapped) {
        context.warnings.leave_out(UNMAPPED);
        return Ok(Vec::new());
    }
    let textures = picture::load_all(
        &wanted,
        |path, context| Encoded::read(path, context),
        |path, error| error.in_file(path),
        context,
    )?;
    let add = |(name, path): (&String, &Option<PathBuf>)| {
        let texture = textures.get(&path.as_ref()?)?.clone();
        // In a scan, alpha marks the unused parts of the picture, and would open the seams.
        Some(
            scene.add_material(Material::new(name).with_texture(texture).with_alpha(Alpha::Ignore)),
        )
    };
    Ok(header.texture_files.iter().zip(&paths).map(add).collect())
}

/// The corners of all faces, each a vertex with texture coordinates of its own.
#[derive(Default)]
pub(super) struct Wedges {
    corners: Vec<(u32, Vec2)>,
    /// For each face, whether it has coordinates.
    is_mapped: Vec<bool>,
}

impl Wedges {
    pub(super) fn are_in(header: &Header) -> bool {
        header.elements.iter().any(|it| it.name == "face" && Self::column(it).is_some())
    }

    pub(super) fn column(faces: &Element) -> Option<usize> {
        faces.list_column(&["texcoord", "texcoords"])
    }

    /// Adds a face's wedges, and replaces its vertices by their numbers.
    pub(super) fn add(
        &mut self,
        corners: &mut [u32],
        coordinates: &[f64],
        warnings: &mut Warnings,
    ) {
        let is_mapped = coordinates.len() == 2 * corners.len();
        if !is_mapped && !coordinates.is_empty() {
            warnings.leave_out("texture coordinates that do not fit their face");
        }
        self.is_mapped.push(is_mapped);
        let mut pairs = coordinates.as_chunks().0.iter();
        for corner in corners {
            let place = pairs.next().map_or(Vec2::ZERO, |&[across, up]| from_bottom(across, up));
            let vertex = std::mem::replace(corner, self.corners.len() as u32);
            self.corners.push((vertex, place));
        }
    }

    pub(super) fn is_mapped(&self, face: usize) -> bool {
        self.is_mapped[face]
    }

    pub(super) fn into_mesh(self, mut faces: Faces, positions: Vec<DVec3>) -> Result<Mesh> {
        let vertex_of = |wedge: u32| self.corners[wedge as usize].0;
        let place_of = |wedge: u32| self.corners[wedge as usize].1;
        faces.recut_concave(|wedge| positions[vertex_of(wedge) as usize]);
        let places = faces.triangles().iter().map(|wedges| wedges.map(place_of)).collect();
        let mesh = faces.map(vertex_of).into_mesh_as_cut(positions)?;
        Ok(mesh.with_texture_coordinates(Attribute::PerCorner(places))?)
    }
}
