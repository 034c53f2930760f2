//! Makes a mesh of the tables of vertices, faces and triangle strips, and passes over the rest.

use std::mem::take;

use hither_geometry::glam::{DVec3, Vec2, Vec3};
use hither_geometry::{Attribute, MaterialId, Mesh};

use super::columns::{self, Columns};
use super::header::{Element, Header};
use super::record::{Lists, Record, Records};
use super::texture::Wedges;
use crate::colour;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::faces::{Faces, vertex_index, with_attributes};
use crate::picture::from_bottom;
use crate::text::quoted;

/// `materials` has those of the textures that the header names.
pub(super) fn read(
    header: &Header,
    materials: &[Option<MaterialId>],
    records: &mut dyn Records,
    context: &mut Context<'_>,
) -> Result<Mesh> {
    let mut tables = Tables {
        vertex_count: header.count_of("vertex"),
        wedges: Wedges::are_in(header).then(Wedges::default),
        ..Tables::default()
    };
    for element in header.elements.iter().filter(|element| element.count > 0) {
        match element.name.as_str() {
            "vertex" => tables.read_vertices(element, records, context),
            "face" => tables.read_faces(element, records, context),
            "tristrips" => tables.read_strips(element, records, context),
            _ if element.properties.is_empty() => Ok(()),
            name => {
                if name == "edge" || name == "material" || name.starts_with("multi_texture") {
                    context.warnings.leave_out(&format!("the element {}", quoted(name)));
                }
                for_each_record(element, Lists::default(), records, context, |_, _| Ok(()))
            }
        }?;
    }
    if !records.is_at_end()? {
        context.warnings.add("data after the elements that the header counts are ignored");
    }
    tables.into_mesh(materials, context)
}

#[derive(Default)]
struct Tables {
    /// Known from the header, so that faces can be checked even if they come first.
    vertex_count: u64,
    positions: Vec<DVec3>,
    normals: Vec<Vec3>,
    vertex_colours: Vec<Vec3>,
    coordinates: Vec<Vec2>,
    /// If there are wedges, the corners index those, and otherwise the vertices.
    faces: Faces,
    wedges: Option<Wedges>,
    /// The number of each face's texture, if the faces say.
    texture_numbers: Vec<u32>,
    face_colours: Vec<Vec3>,
}

impl Tables {
    fn read_vertices(
        &mut self,
        element: &Element,
        records: &mut dyn Records,
        context: &mut Context<'_>,
    ) -> Result<()> {
        let position = Columns::find(element, [&["x"], &["y"], &["z"]])
            .ok_or_else(|| Error::malformed("the vertices lack one of the properties x, y, z"))?;
        let normal = Columns::find(element, [&["nx"], &["ny"], &["nz"]]);
        let colour = Columns::of_colour(element);
        let coordinates = columns::of_coordinates(element);
        self.positions.reserve_exact(element.count as usize);
        for_each_record(element, Lists::default(), records, context, |record, _| {
            self.positions.push(position.of(record));
            self.normals.extend(normal.map(|normal| normal.of(record).as_vec3()));
            self.coordinates
                .extend(coordinates.map(|[u, v]| from_bottom(record.values[u], record.values[v])));
            self.vertex_colours.extend(colour.map(|colour| colour.of(record).as_vec3()));
            Ok(())
        })?;
        colour.inspect(|colour| colour.make_linear(element, &mut self.vertex_colours));
        Ok(())
    }

    fn read_faces(
        &mut self,
        element: &Element,
        records: &mut dyn Records,
        context: &mut Context<'_>,
    ) -> Result<()> {
        context.limits.check_triangles(element.count)?;
        self.faces.reserve(element.count as usize);
        let (colour, mut corners) = (Columns::of_colour(element), Vec::new());
        let lists =
            Lists { indices: Some(index_list(element)?), coordinates: Wedges::column(element) };
        let texture_number = element.column(&["texnumber"]);
        for_each_record(element, lists, records, context, |record, context| {
            corners.clear();
            for &index in &record.indices {
                corners.push(vertex_index(index, self.vertex_count)?);
            }
            self.face_colours.extend(colour.map(|colour| colour.of(record).as_vec3()));
            if let Some(column) = texture_number {
                // A face without a texture has −1.
                self.texture_numbers
                    .push(u32::try_from(record.values[column] as i64).unwrap_or(u32::MAX));
            }
            self.add_face(&mut corners, &record.coordinates, context)
        })?;
        colour.inspect(|colour| colour.make_linear(element, &mut self.face_colours));
        Ok(())
    }

    fn read_strips(
        &mut self,
        element: &Element,
        records: &mut dyn Records,
        context: &mut Context<'_>,
    ) -> Result<()> {
        const RESTART: i64 = -1;
        let lists = Lists { indices: Some(index_list(element)?), coordinates: None };
        for_each_record(element, lists, records, context, |record, context| {
            for strip in record.indices.split(|&index| index == RESTART) {
                for (place, three) in strip.windows(3).enumerate() {
                    let corner = |which: usize| vertex_index(three[which], self.vertex_count);
                    let odd = place % 2;
                    self.add_face(&mut [corner(odd)?, corner(1 - odd)?, corner(2)?], &[], context)?;
                }
            }
            Ok(())
        })
    }

    #[inline]
    fn add_face(
        &mut self,
        corners: &mut [u32],
        coordinates: &[f64],
        context: &mut Context<'_>,
    ) -> Result<()> {
        if let Some(wedges) = &mut self.wedges {
            wedges.add(corners, coordinates, &mut context.warnings);
        }
        self.faces.push(corners, &mut context.warnings);
        context.limits.check_triangles(self.faces.triangle_count())
    }

    fn into_mesh(
        mut self,
        materials: &[Option<MaterialId>],
        context: &mut Context<'_>,
    ) -> Result<Mesh> {
        let materials = self.materials_of_triangles(materials);
        let is_textured = materials.as_ref().is_some_and(|all| all.iter().all(Option::is_some));
        let colours = self.take_colours(is_textured, context);
        let normals = (!self.normals.is_empty()).then_some(Attribute::PerVertex(self.normals));
        let mut mesh = match self.wedges {
            Some(wedges) => wedges.into_mesh(self.faces, self.positions)?,
            None if self.coordinates.is_empty() => self.faces.into_mesh(self.positions)?,
            None => self
                .faces
                .into_mesh(self.positions)?
                .with_texture_coordinates(Attribute::PerVertex(self.coordinates))?,
        };
        if let Some(materials) = materials {
            mesh = mesh.with_materials(materials)?;
        }
        with_attributes(mesh, normals, colours)
    }

    /// `None` if there are no textures.
    fn materials_of_triangles(
        &self,
        materials: &[Option<MaterialId>],
    ) -> Option<Vec<Option<MaterialId>>> {
        materials.iter().flatten().next()?;
        let of_face = |face: usize| {
            let is_mapped = self.wedges.as_ref().is_none_or(|wedges| wedges.is_mapped(face));
            let number = self.texture_numbers.get(face).copied().unwrap_or(0);
            materials.get(number as usize)?.filter(|_| is_mapped)
        };
        Some(self.faces.per_triangle((0..self.faces.face_count()).map(of_face).collect()))
    }

    fn take_colours(
        &mut self,
        is_textured: bool,
        context: &mut Context<'_>,
    ) -> Option<Attribute<Vec3>> {
        let (of_vertices, of_faces) =
            (take(&mut self.vertex_colours), take(&mut self.face_colours));
        let are_used = |colours: &[Vec3]| colours.iter().any(|&colour| colour != Vec3::ONE);
        // Scans have them for programs that show no textures, and the two multiplied would be too dark.
        if is_textured {
            if are_used(&of_vertices) || are_used(&of_faces) {
                context.warnings.leave_out("colours beside a texture");
            }
            return None;
        }
        if of_vertices.is_empty() && of_faces.len() == self.faces.face_count() {
            return Some(Attribute::PerTriangle(self.faces.per_triangle(of_faces)));
        }
        if are_used(&of_faces) {
            context.warnings.leave_out("the colours of faces");
        }
        (!of_vertices.is_empty()).then_some(Attribute::PerVertex(of_vertices))
    }
}

#[inline]
fn for_each_record(
    element: &Element,
    lists: Lists,
    records: &mut dyn Records,
    context: &mut Context<'_>,
    mut visit: impl FnMut(&Record<'_>, &mut Context<'_>) -> Result<()>,
) -> Result<()> {
    let mut record = Record::new(element, lists);
    let alpha = Columns::of_colour(element).and(columns::of_alpha(element));
    let mut is_translucent = false;
    for _ in 0..element.count {
        let visited = records.read(&mut record).and_then(|()| visit(&record, context));
        visited.map_err(|error| error.at(records.location()))?;
        is_translucent |= alpha.is_some_and(|column| colour::is_translucent(record.values[column]));
    }
    if is_translucent {
        context.warnings.leave_out(colour::ALPHA);
    }
    if record.has_surplus {
        let name = quoted(&element.name);
        context.warnings.add(format_args!("values of {name} that the header omits are ignored"));
    }
    Ok(())
}

fn index_list(element: &Element) -> Result<usize> {
    element.list_column(&["vertex_indices", "vertex_index"]).ok_or_else(|| {
        let other = element.properties.iter().find(|property| property.length.is_some());
        let other = other.map(|it| format!(", only {}", quoted(&it.name))).unwrap_or_default();
        Error::malformed(format!("the faces have no list called \"vertex_indices\"{other}"))
    })
}
