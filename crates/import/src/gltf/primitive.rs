//! Makes a mesh of a primitive: a list, strip or fan of triangles.

use hither_geometry::glam::{Vec2, Vec3, Vec4, Vec4Swizzles};
use hither_geometry::{Attribute, Mesh};

use super::accessor::Accessor;
use super::buffers::Buffers;
use super::document::{Document, Shape, Whole};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::faces::{vertex_index, with_attributes};
use crate::subset::Subset;

/// What a mesh takes in memory, at least.
pub(super) const BYTES_PER_VERTEX: u64 = 24;
const BYTES_PER_TRIANGLE: u64 = 12;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Mode {
    Points,
    Lines,
    List,
    Strip,
    Fan,
}

/// What a primitive amounts to, as far as the document alone tells.
pub(super) struct Outline {
    pub(super) mode: Mode,
    pub(super) triangle_count: u64,
    pub(super) bytes: u64,
}

impl Outline {
    pub(super) fn of(shape: &Shape, document: &Document) -> Result<Self> {
        let mode = match shape.mode.map(|mode| mode.0) {
            Some(0) => Mode::Points,
            Some(1..=3) => Mode::Lines,
            Some(4) | None => Mode::List,
            Some(5) => Mode::Strip,
            Some(6) => Mode::Fan,
            Some(other) => return Err(Error::malformed(format!("{other} is not a mode"))),
        };
        let count = |index: Whole| Ok(index.of(&document.accessors, "accessor")?.count.0 as u64);
        let vertices: u64 = shape.attributes.position.map_or(Result::Ok(0), count)?;
        let corners = shape.indices.map_or(Ok(vertices), count)?;
        let triangle_count = match mode {
            Mode::List if vertices > 0 => corners / 3,
            Mode::Strip | Mode::Fan if vertices > 0 => corners.saturating_sub(2),
            _ => 0,
        };
        let bytes = vertices.min(3 * triangle_count) * BYTES_PER_VERTEX
            + triangle_count * BYTES_PER_TRIANGLE;
        Ok(Self { mode, triangle_count, bytes })
    }
}

/// What a primitive has for each vertex besides its position.
pub(super) struct VertexValues {
    pub(super) normals: Option<Vec<Vec4>>,
    /// With alpha.
    pub(super) colours: Option<Vec<Vec4>>,
    pub(super) coordinates: Option<Vec<Vec4>>,
}

impl VertexValues {
    pub(super) fn add_to(self, mut mesh: Mesh) -> Result<Mesh> {
        fn part<T>(values: &[Vec4], of: fn(Vec4) -> T) -> Attribute<T> {
            Attribute::PerVertex(values.iter().copied().map(of).collect())
        }
        if let Some(coordinates) = &self.coordinates {
            mesh = mesh.with_texture_coordinates(part::<Vec2>(coordinates, Vec4::xy))?;
        }
        if let Some(colours) = self.colours.as_ref().filter(|all| all.iter().any(|it| it.w < 1.0)) {
            mesh = mesh.with_opacities(part(colours, |it| it.w))?;
        }
        let [normals, colours] =
            [self.normals, self.colours].map(|it| Some(part::<Vec3>(&it?, Vec4::xyz)));
        with_attributes(mesh, normals, colours)
    }
}

/// The mesh with one `set` of its texture coordinates, if the primitive has any triangles.
pub(super) fn read(
    shape: &Shape,
    set: Option<Whole>,
    buffers: &Buffers<'_>,
    context: &mut Context<'_>,
) -> Result<Option<Mesh>> {
    let outline = Outline::of(shape, buffers.document)?;
    let (Some(positions), 1..) = (shape.attributes.position, outline.triangle_count) else {
        return Ok(None);
    };
    if let Some(packing) = &shape.extensions.draco {
        #[cfg(not(feature = "draco"))]
        return Err(Error::left_out("draco"));
        #[cfg(feature = "draco")]
        return super::draco::decode(shape, set, packing, outline.triangle_count, buffers, context)
            .map(Some);
    }

    let positions = Accessor::open(positions, 3, buffers, context)?;
    let indices = shape.indices.map(|it| Accessor::open(it, 1, buffers, context)).transpose()?;
    let mut triangles = triangles(&outline, indices.as_ref(), positions.count())?;
    let corners = triangles.as_flattened_mut();
    let vertices = if positions.count() <= corners.len() {
        Subset::Range(0..positions.count() as u32)
    } else {
        Subset::covering(corners.iter().copied())
    };
    for corner in corners {
        *corner = vertices.place_of(*corner);
    }

    let mut attribute = |index: Option<Whole>, width: usize| {
        let Some(index) = index else { return Ok(None) };
        let values = Accessor::open(index, width, buffers, context)?;
        if values.count() < positions.count() {
            return Err(index.blame("accessor")(Error::malformed("some vertices have no value")));
        }
        let padding = if values.width() < 4 { Vec4::W } else { Vec4::ZERO };
        Ok(Some(vertices.gather(|it| values.get(it).as_vec4() + padding)))
    };
    let values = VertexValues {
        normals: attribute(shape.attributes.normal, 3)?,
        colours: attribute(shape.attributes.colour, 3)?,
        coordinates: attribute(shape.attributes.texture_coordinates(set), 2)?,
    };
    let mesh = Mesh::new(vertices.gather(|vertex| positions.get(vertex).truncate()), triangles)?;
    values.add_to(mesh).map(Some)
}

fn triangles(
    outline: &Outline,
    indices: Option<&Accessor<'_>>,
    vertex_count: usize,
) -> Result<Vec<[u32; 3]>> {
    let vertex = |corner: usize| {
        let index = indices.map_or(corner as i64, |indices| indices.get(corner).x as i64);
        vertex_index(index, vertex_count as u64)
    };
    let mut triangles = Vec::with_capacity(outline.triangle_count as usize);
    for i in 0..outline.triangle_count as usize {
        let [a, b, c] = match outline.mode {
            Mode::Strip => [i, i + 1 + i % 2, i + 2 - i % 2],
            Mode::Fan => [i + 1, i + 2, 0],
            _ => [3 * i, 3 * i + 1, 3 * i + 2],
        };
        triangles.push([vertex(a)?, vertex(b)?, vertex(c)?]);
    }
    Ok(triangles)
}
