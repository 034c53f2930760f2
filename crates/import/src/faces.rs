//! Cuts polygonal faces into triangles.
//!
//! A face with n corners always gives n − 2 triangles, so a triangle's number follows from the
//! file alone. Each face is first stored as a fan from its first corner, which needs no positions
//! and so lets faces come before their vertices. Once the positions are known, a concave face whose
//! fan folds over is cut again, in place, by ear clipping.

use earcut::Earcut;
use hither_geometry::glam::{DVec3, Vec3};
use hither_geometry::{Attribute, Mesh, polygon};

use crate::error::{Error, Result};
use crate::warning::Warnings;

/// Faces in file order. A corner `C` is a vertex's index, with whatever else the format gives.
pub(crate) struct Faces<C = u32> {
    triangles: Vec<[C; 3]>,
    /// Each triangle's face. It is kept only from the first face that is not a triangle.
    sources: Option<Vec<u32>>,
    face_count: u32,
}

impl<C> Default for Faces<C> {
    fn default() -> Self {
        Self { triangles: Vec::new(), sources: None, face_count: 0 }
    }
}

impl<C: Copy> Faces<C> {
    pub(crate) fn reserve(&mut self, triangles: usize) {
        self.triangles.reserve_exact(triangles);
    }

    pub(crate) fn triangles(&self) -> &[[C; 3]] {
        &self.triangles
    }

    pub(crate) fn triangle_count(&self) -> u64 {
        self.triangles.len() as u64
    }

    pub(crate) fn face_count(&self) -> usize {
        self.face_count as usize
    }

    #[inline]
    pub(crate) fn push(&mut self, corners: &[C], warnings: &mut Warnings) {
        match *corners {
            [a, b, c] => self.push_triangle([a, b, c]),
            [first, _, _, ..] => {
                self.keep_sources();
                self.triangles.extend(corners[1..].windows(2).map(|it| [first, it[0], it[1]]));
                self.end_face();
            }
            _ => {
                warnings.add("faces with fewer than three corners are left out");
                self.skip();
            }
        }
    }

    #[inline]
    pub(crate) fn push_triangle(&mut self, corners: [C; 3]) {
        self.triangles.push(corners);
        self.end_face();
    }

    /// Counts a face that is left out, so that the others keep their numbers.
    pub(crate) fn skip(&mut self) {
        self.keep_sources();
        self.end_face();
    }

    fn keep_sources(&mut self) {
        self.sources.get_or_insert_with(|| (0..self.face_count).collect());
    }

    #[inline]
    fn end_face(&mut self) {
        if let Some(sources) = &mut self.sources {
            sources.resize(self.triangles.len(), self.face_count);
        }
        self.face_count = self.face_count.saturating_add(1);
    }

    /// Spreads one value for each face over the face's triangles.
    pub(crate) fn per_triangle<T: Copy>(&self, per_face: Vec<T>) -> Vec<T> {
        match &self.sources {
            Some(sources) => sources.iter().map(|&face| per_face[face as usize]).collect(),
            None => per_face,
        }
    }

    /// The same faces with other corners.
    pub(crate) fn map<D>(self, mut corner: impl FnMut(C) -> D) -> Faces<D> {
        let triangles = self.triangles.into_iter().map(|it| it.map(&mut corner)).collect();
        Faces { triangles, sources: self.sources, face_count: self.face_count }
    }

    /// Cuts again the faces that their fans do not fit.
    pub(crate) fn recut_concave(&mut self, position: impl Fn(C) -> DVec3) {
        let Some(sources) = &self.sources else { return };
        let (mut corners, mut outline, mut earcut) = (Vec::new(), Vec::new(), Earcut::new());
        let mut start = 0;
        for face in sources.chunk_by(u32::eq) {
            let fan = &mut self.triangles[start..start + face.len()];
            start += face.len();
            if fan.len() == 1 {
                continue;
            }
            corners.clear();
            corners.extend_from_slice(&fan[0][..2]);
            for &[_, _, last] in &*fan {
                corners.push(last);
            }
            outline.clear();
            for &corner in &corners {
                outline.push(position(corner));
            }
            if let Some(ears) = ears_if_folded(&mut earcut, &outline) {
                // Repeated and straight corners give no ear; triangles of no size fill their places.
                fan.fill([corners[0]; 3]);
                for (triangle, &[a, b, c]) in fan.iter_mut().zip(&ears) {
                    *triangle = [corners[a], corners[b], corners[c]];
                }
            }
        }
    }
}

impl Faces {
    /// The mesh of faces whose corners have all passed [`vertex_index`].
    pub(crate) fn into_mesh(mut self, positions: Vec<DVec3>) -> Result<Mesh> {
        self.recut_concave(|vertex| positions[vertex as usize]);
        self.into_mesh_as_cut(positions)
    }

    pub(crate) fn into_mesh_as_cut(mut self, mut positions: Vec<DVec3>) -> Result<Mesh> {
        positions.shrink_to_fit();
        self.triangles.shrink_to_fit();
        let mesh = Mesh::new(positions, self.triangles)?;
        Ok(match self.sources {
            Some(sources) => mesh.with_source_faces(sources)?,
            None => mesh,
        })
    }
}

/// The mesh with whichever of the attributes the file gives.
pub(crate) fn with_attributes(
    mut mesh: Mesh,
    normals: Option<Attribute<Vec3>>,
    colours: Option<Attribute<Vec3>>,
) -> Result<Mesh> {
    if let Some(normals) = normals {
        mesh = mesh.with_normals(normals)?;
    }
    if let Some(colours) = colours {
        mesh = mesh.with_colours(colours)?;
    }
    Ok(mesh)
}

/// Checks an index that counts from 0.
#[inline]
pub(crate) fn vertex_index(index: i64, vertex_count: u64) -> Result<u32> {
    u32::try_from(index).ok().filter(|&index| u64::from(index) < vertex_count).ok_or_else(|| {
        Error::malformed(format!(
            "a face uses vertex {index}, but there are {vertex_count} vertices, numbered from 0"
        ))
    })
}

fn ears_if_folded(earcut: &mut Earcut<f64>, outline: &[DVec3]) -> Option<Vec<[usize; 3]>> {
    let normal = polygon::normal(outline)?;
    fan_folds_over(outline, normal).then(|| ears(earcut, outline, normal))
}

/// Whether a triangle of the fan faces backwards. If none does, the fan covers just the polygon.
fn fan_folds_over(outline: &[DVec3], normal: DVec3) -> bool {
    /// Rounding can tip a triangle at a straight corner over by this share of the face's area.
    const ROUNDING: f64 = 1e-12;
    let area = |edge: &[DVec3]| (edge[0] - outline[0]).cross(edge[1] - outline[0]).dot(normal);
    let areas = outline[1..].windows(2).map(area);
    areas.clone().fold(0.0, f64::min) < -ROUNDING * areas.sum::<f64>()
}

/// Triangles that cover the polygon and run the same way round, as places in the outline.
fn ears(earcut: &mut Earcut<f64>, outline: &[DVec3], normal: DVec3) -> Vec<[usize; 3]> {
    // Dropping a coordinate is exact, so edges that coincide, as in a keyhole, still do.
    let dropped = normal.abs().max_position();
    let flat = outline.iter().map(|point| [point[(dropped + 1) % 3], point[(dropped + 2) % 3]]);
    let mut places: Vec<usize> = Vec::new();
    earcut.earcut(flat, &[], &mut places);
    // Earcut's triangles run anticlockwise, whichever way the outline does.
    let turn = |&[a, b, c]: &[usize; 3]| if normal[dropped] > 0.0 { [a, b, c] } else { [a, c, b] };
    places.as_chunks().0.iter().map(turn).collect()
}
