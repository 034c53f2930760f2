//! The nodes of the default scene, and where they put their meshes.

use std::collections::HashSet;

use hither_geometry::glam::{DAffine3, DMat4, DQuat, DVec3, DVec4};

use super::accessor::Accessor;
use super::buffers::Buffers;
use super::document::{Document, Node};
use super::outline::Outline;
use super::whole::Whole;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::hierarchy::{self, Hierarchy, Link};

/// Checks the scene against the limits, from the document alone.
pub(super) fn hierarchy(document: &Document, context: &mut Context<'_>) -> Result<Hierarchy> {
    let (mut mesh_sizes, mut shapes) = (Vec::new(), HashSet::new());
    for (index, mesh) in document.meshes.iter().enumerate() {
        let mut triangles = 0;
        for primitive in &mesh.primitives {
            let outline =
                Outline::of(&primitive.shape, document).map_err(Whole(index).blame("mesh"))?;
            if shapes.insert(&primitive.shape) {
                context.will_unpack(outline.bytes)?;
            }
            triangles += outline.triangle_count;
        }
        mesh_sizes.push((triangles, mesh.primitives.len() as u64));
    }
    let measured = |node: &Node| {
        let (triangles, instances) =
            node.mesh.map_or(Ok(&(0, 0)), |it| it.of(&mesh_sizes, "mesh"))?;
        let copies = copy_count(node, document)?.unwrap_or(1) as u64;
        Ok(hierarchy::Node {
            children: links(&node.children, document)?,
            triangles: copies.saturating_mul(*triangles),
            instances: copies.saturating_mul(*instances),
        })
    };
    let nodes = document.nodes.iter().enumerate();
    let nodes = nodes.map(|(index, node)| measured(node).map_err(Whole(index).blame("node")));
    let nodes = nodes.collect::<Result<_>>()?;
    let roots = links(&roots(document)?, document)?;
    Hierarchy::new(nodes, roots, &context.limits, |node| format!("node {node}"))
}

/// The default scene's nodes, or else the first scene's, or else all that have no parent.
fn roots(document: &Document) -> Result<Vec<Whole>> {
    if !document.scenes.is_empty() {
        return Ok(document.scene.unwrap_or_default().of(&document.scenes, "scene")?.nodes.clone());
    }
    parentless(document)
}

fn parentless(document: &Document) -> Result<Vec<Whole>> {
    let mut is_root = vec![true; document.nodes.len()];
    for child in document.nodes.iter().flat_map(|node| &node.children) {
        child.of(&document.nodes, "node")?;
        is_root[child.0] = false;
    }
    Ok((0..is_root.len()).filter(|&node| is_root[node]).map(Whole).collect())
}

/// Links to those of the nodes that are not hidden.
fn links(indices: &[Whole], document: &Document) -> Result<Vec<Link>> {
    let mut links = Vec::new();
    for index in indices {
        let node = index.of(&document.nodes, "node")?;
        if node.extensions.visibility.as_ref().and_then(|it| it.visible) != Some(false) {
            links.push(Link { node: index.0, transform: transform(node), material: None });
        }
    }
    Ok(links)
}

/// Every node's transform to the world, whether or not it is in the scene or hidden. One in a cycle has none.
pub(super) fn world_transforms(document: &Document) -> Result<Vec<Option<DAffine3>>> {
    let mut to_world = vec![None; document.nodes.len()];
    let at_top = |node: Whole| (node, DAffine3::IDENTITY);
    let mut waiting: Vec<_> = parentless(document)?.into_iter().map(at_top).collect();
    while let Some((index, parent)) = waiting.pop() {
        if to_world[index.0].is_none() {
            let node = &document.nodes[index.0];
            let own = parent * transform(node);
            to_world[index.0] = Some(own);
            waiting.extend(node.children.iter().map(|&child| (child, own)));
        }
    }
    Ok(to_world)
}

fn transform(node: &Node) -> DAffine3 {
    match node.matrix.as_ref().map(DMat4::from_cols_array) {
        Some(matrix) if matrix != DMat4::IDENTITY => DAffine3::from_mat4(matrix),
        _ => compose(
            node.translation.map(DVec3::from_array),
            node.rotation.map(DVec4::from_array),
            node.scale.map(DVec3::from_array),
        ),
    }
}

fn compose(translation: Option<DVec3>, rotation: Option<DVec4>, scale: Option<DVec3>) -> DAffine3 {
    // A quaternion that was rounded for the file would also scale a little.
    let rotation =
        rotation.and_then(DVec4::try_normalize).map_or(DQuat::IDENTITY, DQuat::from_vec4);
    let (scale, translation) = (scale.unwrap_or(DVec3::ONE), translation.unwrap_or_default());
    DAffine3::from_scale_rotation_translation(scale, rotation, translation)
}

/// The accessors of `EXT_mesh_gpu_instancing`: translations, rotations and scales.
fn copy_accessors(node: &Node) -> [Option<Whole>; 3] {
    let attributes = node.extensions.instancing.as_ref().map(|it| &it.attributes);
    attributes.map_or([None; 3], |it| [it.translation, it.rotation, it.scale])
}

fn copy_count(node: &Node, document: &Document) -> Result<Option<usize>> {
    let mut agreed = None;
    for index in copy_accessors(node).into_iter().flatten() {
        let count = index.of(&document.accessors, "accessor")?.count.0;
        if *agreed.get_or_insert(count) != count {
            return Err(Error::malformed("the instances' attributes differ in length"));
        }
    }
    Ok(agreed)
}

/// Where each copy of the node's mesh stands, within the node. Most nodes have just one.
pub(super) fn copies(
    node: &Node,
    buffers: &Buffers<'_>,
    context: &mut Context<'_>,
) -> Result<Vec<DAffine3>> {
    let [translations, rotations, scales] = copy_accessors(node);
    let mut open = |index: Option<Whole>, width| {
        index.map(|index| Accessor::open(index, width, buffers, context)).transpose()
    };
    let (translations, rotations) = (open(translations, 3)?, open(rotations, 4)?);
    let scales = open(scales, 3)?;
    let copy = |index| {
        compose(
            translations.as_ref().map(|all| all.get(index).truncate()),
            rotations.as_ref().map(|all| all.get(index)),
            scales.as_ref().map(|all| all.get(index).truncate()),
        )
    };
    Ok((0..copy_count(node, buffers.document)?.unwrap_or(1)).map(copy).collect())
}
