//! Makes a mesh of the tables of vertices, faces and triangle strips, and passes over the rest.

use hither_geometry::glam::{DVec3, Vec3};
use hither_geometry::{Attribute, Mesh};

use super::header::{Element, Header, Scalar};
use super::record::{Record, Records};
use crate::colour;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::faces::{Faces, vertex_index, with_attributes};
use crate::text::quoted;

pub(super) fn read(
    header: &Header,
    mut records: impl Records,
    context: &mut Context<'_>,
) -> Result<Mesh> {
    let mut tables = Tables { vertex_count: header.count_of("vertex"), ..Tables::default() };
    for element in header.elements.iter().filter(|element| element.count > 0) {
        match element.name.as_str() {
            "vertex" => tables.read_vertices(element, &mut records, context),
            "face" => tables.read_faces(element, &mut records, context),
            "tristrips" => tables.read_strips(element, &mut records, context),
            _ if element.properties.is_empty() => Ok(()),
            _ => for_each_record(element, None, &mut records, context, |_, _| Ok(())),
        }?;
    }
    if !records.is_at_end()? {
        context.warnings.add("data after the elements that the header counts are ignored");
    }
    tables.into_mesh()
}

#[derive(Default)]
struct Tables {
    /// Known from the header, so that faces can be checked even if they come first.
    vertex_count: u64,
    positions: Vec<DVec3>,
    normals: Vec<Vec3>,
    vertex_colours: Vec<Vec3>,
    faces: Faces,
    face_colours: Vec<Vec3>,
}

impl Tables {
    fn read_vertices(
        &mut self,
        element: &Element,
        records: &mut impl Records,
        context: &mut Context<'_>,
    ) -> Result<()> {
        let position = Columns::find(element, [&["x"], &["y"], &["z"]])
            .ok_or_else(|| Error::malformed("the vertices lack one of the properties x, y, z"))?;
        let normal = Columns::find(element, [&["nx"], &["ny"], &["nz"]]);
        let colour = Columns::of_colour(element);
        self.positions.reserve_exact(element.count as usize);
        for_each_record(element, None, records, context, |record, _| {
            self.positions.push(position.of(record));
            self.normals.extend(normal.map(|normal| normal.of(record).as_vec3()));
            self.vertex_colours.extend(colour.map(|colour| colour.of(record).as_vec3()));
            Ok(())
        })?;
        colour.inspect(|colour| colour.make_linear(element, &mut self.vertex_colours));
        Ok(())
    }

    fn read_faces(
        &mut self,
        element: &Element,
        records: &mut impl Records,
        context: &mut Context<'_>,
    ) -> Result<()> {
        context.limits.check_triangles(element.count)?;
        self.faces.reserve(element.count as usize);
        let (colour, mut corners) = (Columns::of_colour(element), Vec::new());
        for_each_record(
            element,
            Some(index_list(element)?),
            records,
            context,
            |record, context| {
                corners.clear();
                for &index in &record.list {
                    corners.push(vertex_index(index, self.vertex_count)?);
                }
                self.face_colours.extend(colour.map(|colour| colour.of(record).as_vec3()));
                self.add_face(&corners, context)
            },
        )?;
        colour.inspect(|colour| colour.make_linear(element, &mut self.face_colours));
        Ok(())
    }

    fn read_strips(
        &mut self,
        element: &Element,
        records: &mut impl Records,
        context: &mut Context<'_>,
    ) -> Result<()> {
        const RESTART: i64 = -1;
        for_each_record(element, Some(index_list(element)?), records, context, |record, context| {
            for strip in record.list.split(|&index| index == RESTART) {
                for (place, three) in strip.windows(3).enumerate() {
                    let corner = |which: usize| vertex_index(three[which], self.vertex_count);
                    let odd = place % 2;
                    self.add_face(&[corner(odd)?, corner(1 - odd)?, corner(2)?], context)?;
                }
            }
            Ok(())
        })
    }

    #[inline]
    fn add_face(&mut self, corners: &[u32], context: &mut Context<'_>) -> Result<()> {
        self.faces.push(corners, &mut context.warnings);
        context.limits.check_triangles(self.faces.triangle_count())
    }

    fn into_mesh(self) -> Result<Mesh> {
        let colours = if !self.vertex_colours.is_empty() {
            Some(Attribute::PerVertex(self.vertex_colours))
        } else if self.face_colours.len() == self.faces.face_count() {
            Some(Attribute::PerTriangle(self.faces.per_triangle(self.face_colours)))
        } else {
            None
        };
        let normals = (!self.normals.is_empty()).then_some(Attribute::PerVertex(self.normals));
        with_attributes(self.faces.into_mesh(self.positions)?, normals, colours)
    }
}

#[inline]
fn for_each_record(
    element: &Element,
    list_column: Option<usize>,
    records: &mut impl Records,
    context: &mut Context<'_>,
    mut visit: impl FnMut(&Record<'_>, &mut Context<'_>) -> Result<()>,
) -> Result<()> {
    let mut record = Record::new(element, list_column);
    for _ in 0..element.count {
        let visited = records.read(&mut record).and_then(|()| visit(&record, context));
        visited.map_err(|error| error.at(records.location()))?;
    }
    if record.has_surplus {
        let name = quoted(&element.name);
        context.warnings.add(format_args!("values of {name} that the header omits are ignored"));
    }
    Ok(())
}

fn index_list(element: &Element) -> Result<usize> {
    let names = ["vertex_indices", "vertex_index"];
    let lists = || element.properties.iter().enumerate().filter(|(_, it)| it.length.is_some());
    lists().find(|(_, it)| names.contains(&&*it.name)).map(|(column, _)| column).ok_or_else(|| {
        let other = lists().next().map(|(_, it)| format!(", only {}", quoted(&it.name)));
        Error::malformed(format!(
            "the faces have no list called \"vertex_indices\"{}",
            other.unwrap_or_default()
        ))
    })
}

/// Three columns that make a vector.
#[derive(Clone, Copy)]
struct Columns([usize; 3]);

impl Columns {
    fn find(element: &Element, names: [&[&str]; 3]) -> Option<Self> {
        let [a, b, c] = names.map(|names| element.column(names));
        Some(Self([a?, b?, c?]))
    }

    fn of_colour(element: &Element) -> Option<Self> {
        let red = ["red", "r", "diffuse_red"];
        let green = ["green", "g", "diffuse_green"];
        let blue = ["blue", "b", "diffuse_blue"];
        Self::find(element, [&red, &green, &blue])
    }

    #[inline]
    fn of(self, record: &Record<'_>) -> DVec3 {
        DVec3::from_array(self.0.map(|column| record.values[column]))
    }

    /// Converts the colours that came from these columns, whose type gives their range.
    fn make_linear(self, element: &Element, colours: &mut [Vec3]) {
        let full = match element.properties[self.0[0]].value {
            Scalar::F32 | Scalar::F64 => return colour::from_srgb_of_unknown_range(colours),
            Scalar::U16 if colours.iter().any(|colour| colour.max_element() > 255.0) => 65535.0,
            _ => 255.0,
        };
        for colour in colours {
            *colour = colour::from_srgb(colour.as_dvec3(), full);
        }
    }
}
