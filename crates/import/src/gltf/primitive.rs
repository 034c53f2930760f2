//! Makes a mesh of a primitive: a list, strip or fan of triangles.

use hither_geometry::glam::{DVec4, Vec4Swizzles};
use hither_geometry::{Attribute, Mesh};

use super::accessor::Accessor;
use super::attributes::Semantic;
use super::buffers::Buffers;
use super::document::Shape;
use super::outline::{Mode, Outline};
use super::pose::Morph;
use super::skin::Skeleton;
use super::vertices::Vertices;
use super::whole::Whole;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::faces::{vertex_index, with_attributes};
use crate::picture::UNMAPPED;

/// What a material needs of a primitive's vertices.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(super) struct Layout {
    /// The sets of texture coordinates that become the mesh's first and second.
    pub(super) sets: [Option<Whole>; 2],
    pub(super) drops_alpha: bool,
}

/// The mesh, morphed and then skinned, if the primitive has any triangles.
pub(super) fn read(
    shape: &Shape,
    layout: Layout,
    morph: &Morph,
    skeleton: Option<&Skeleton>,
    buffers: &Buffers<'_>,
    context: &mut Context<'_>,
) -> Result<Option<Mesh>> {
    let Some((vertices, mut triangles)) = open(shape, morph, buffers, context)? else {
        return Ok(None);
    };
    let positions = vertices.gather(Semantic::Position, DVec4::xyz, context)?;
    let mut positions =
        positions.ok_or_else(|| Error::malformed("the vertices have no positions"))?;
    let mut normals = vertices.gather(Semantic::Normal, |it| it.xyz().as_vec3(), context)?;
    if let Some(skeleton) = skeleton {
        let normals = normals.as_deref_mut();
        skeleton.deform(&vertices, &mut positions, normals, &mut triangles, context)?;
    }
    let mesh =
        with_attributes(Mesh::new(positions, triangles)?, normals.map(Attribute::PerVertex), None)?;
    let mesh = with_colours(mesh, &vertices, layout, context)?;
    with_coordinates(mesh, &vertices, layout, context).map(Some)
}

fn open<'b>(
    shape: &'b Shape,
    morph: &'b Morph,
    buffers: &'b Buffers<'b>,
    context: &mut Context<'_>,
) -> Result<Option<(Vertices<'b>, Vec<[u32; 3]>)>> {
    let outline = Outline::of(shape, buffers.document)?;
    let (Some(positions), 1..) = (shape.attributes.get(Semantic::Position), outline.triangle_count)
    else {
        return Ok(None);
    };
    if let Some(packing) = &shape.extensions.draco {
        #[cfg(not(feature = "draco"))]
        return Err(Error::left_out("draco"));
        #[cfg(feature = "draco")]
        {
            let decoded = super::draco::decode(packing, outline.triangle_count, buffers, context)?;
            let triangles = decoded.triangles();
            return Ok(Some((Vertices::decoded(shape, morph, buffers, decoded), triangles)));
        }
    }
    let count = Accessor::open(positions, 3, buffers, context)?.count();
    let indices = shape.indices.map(|it| Accessor::open(it, 1, buffers, context)).transpose()?;
    let mut triangles = triangles(&outline, indices.as_ref(), count)?;
    let vertices = Vertices::indexed(shape, morph, buffers, count, triangles.as_flattened_mut());
    Ok(Some((vertices, triangles)))
}

fn with_colours(
    mut mesh: Mesh,
    vertices: &Vertices<'_>,
    layout: Layout,
    context: &mut Context<'_>,
) -> Result<Mesh> {
    let clamped = |colour: DVec4| colour.clamp(DVec4::ZERO, DVec4::ONE).as_vec4();
    let Some(colours) = vertices.gather(Semantic::Colour, clamped, context)? else {
        return Ok(mesh);
    };
    if !layout.drops_alpha && colours.iter().any(|colour| colour.w < 1.0) {
        mesh =
            mesh.with_opacities(Attribute::PerVertex(colours.iter().map(|it| it.w).collect()))?;
    }
    Ok(mesh.with_colours(Attribute::PerVertex(colours.iter().map(|it| it.xyz()).collect()))?)
}

fn with_coordinates(
    mut mesh: Mesh,
    vertices: &Vertices<'_>,
    layout: Layout,
    context: &mut Context<'_>,
) -> Result<Mesh> {
    let gather = |set: Whole, context: &mut Context<'_>| {
        vertices.gather(Semantic::Coordinates(set), |it| it.xy().as_vec2(), context)
    };
    if layout.sets[0].is_none() {
        // They serve a texture that the caller may add, so the model survives a fault in them.
        let spare = gather(Whole(0), context);
        if let Some(Some(coordinates)) = context.unless_faulty(spare)? {
            mesh = mesh.with_texture_coordinates(Attribute::PerVertex(coordinates))?;
        }
    }
    let adders = [Mesh::with_texture_coordinates, Mesh::with_second_texture_coordinates];
    for (set, add) in layout.sets.into_iter().flatten().zip(adders) {
        match gather(set, context)? {
            Some(coordinates) => mesh = add(mesh, Attribute::PerVertex(coordinates))?,
            None => context.warnings.leave_out(UNMAPPED),
        }
    }
    Ok(mesh)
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
