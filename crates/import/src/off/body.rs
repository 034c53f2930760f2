//! The vertices and the faces.

use hither_geometry::glam::{DVec3, Vec2, Vec3};
use hither_geometry::{Attribute, Mesh};

use super::header::Header;
use super::layout::Layout;
use super::values::Values;
use crate::Limits;
use crate::colour::{self, Colours};
use crate::error::Result;
use crate::faces::{Faces, vertex_index, with_attributes};
use crate::picture::from_bottom;
use crate::warning::Warnings;

#[derive(Default)]
pub(super) struct Body {
    positions: Vec<DVec3>,
    normals: Vec<Vec3>,
    coordinates: Vec<Vec2>,
    vertex_colours: Colours,
    faces: Faces,
    face_colours: Colours,
    /// Whether the file goes on after the last face.
    pub(super) has_surplus: bool,
    /// Kept here, since another reading of the file may replace this one.
    warnings: Warnings,
}

impl Body {
    pub(super) fn read(header: &Header, values: &mut impl Values, limits: &Limits) -> Result<Self> {
        let mut body = Self::default();
        for _ in 0..header.vertex_count {
            values.begin_record()?;
            body.add_vertex(values, header.layout)?;
        }
        let mut corners = Vec::new();
        for _ in 0..header.face_count {
            values.begin_face()?;
            corners.clear();
            for _ in 0..values.count()? {
                corners.push(vertex_index(values.integer()?, header.vertex_count)?);
            }
            body.faces.push(&corners, &mut body.warnings);
            let width = values.face_colour_width()?;
            body.face_colours.push(read_colour(values, width, &mut body.warnings)?);
            limits.check_triangles(body.faces.triangle_count())?;
        }
        body.has_surplus = !values.is_at_end()?;
        Ok(body)
    }

    fn add_vertex(&mut self, values: &mut impl Values, layout: Layout) -> Result<()> {
        let position = values.vector()?;
        let weight = if layout.has_weight { values.real()? } else { 1.0 };
        self.positions.push(position / weight);
        if layout.has_normal {
            self.normals.push(values.vector()?.as_vec3());
        }
        let width = values.vertex_colour_width(layout);
        self.vertex_colours.push(read_colour(values, width, &mut self.warnings)?);
        if layout.has_texture && values.has_coordinates() {
            self.coordinates.push(from_bottom(values.real()?, values.real()?));
        }
        Ok(())
    }

    /// Hands its warnings over too.
    pub(super) fn into_mesh(self, warnings: &mut Warnings) -> Result<Mesh> {
        *warnings = self.warnings;
        if self.has_surplus {
            warnings.add("lines after the faces that the header counts are ignored");
        }
        let colours = match (self.vertex_colours.into_linear(), self.face_colours.into_linear()) {
            (Some(of_vertices), of_faces) => {
                of_faces.inspect(|_| warnings.leave_out("the colours of faces"));
                Some(Attribute::PerVertex(of_vertices))
            }
            (None, of_faces) => {
                of_faces.map(|it| Attribute::PerTriangle(self.faces.per_triangle(it)))
            }
        };
        let normals = (!self.normals.is_empty()).then_some(Attribute::PerVertex(self.normals));
        let mut mesh = self.faces.into_mesh(self.positions)?;
        if self.coordinates.len() == mesh.positions().len() {
            mesh = mesh.with_texture_coordinates(Attribute::PerVertex(self.coordinates))?;
        } else if !self.coordinates.is_empty() {
            warnings.leave_out("texture coordinates that only some vertices have");
        }
        with_attributes(mesh, normals, colours)
    }
}

/// Fewer than three numbers are an index into a colour map that the file does not hold.
#[inline]
fn read_colour(
    values: &mut impl Values,
    width: usize,
    warnings: &mut Warnings,
) -> Result<Option<Vec3>> {
    let colour = values.colour(width);
    match width {
        0 => return Ok(None),
        1 | 2 => {
            warnings.leave_out("colours from a colour map");
            return Ok(None);
        }
        _ => {}
    }
    let colour = colour?;
    if colour::is_translucent(colour.w) {
        warnings.leave_out(colour::ALPHA);
    }
    Ok(Some(colour.truncate().as_vec3()))
}
