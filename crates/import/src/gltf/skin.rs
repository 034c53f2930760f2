//! Linear blend skinning.
//!
//! Each joint carries the mesh from where it was bound to where the joint now stands in the world, and a
//! vertex goes by the weighted mean of its joints' transforms. So a skinned mesh is in the world's
//! coordinates, and the transform of its own node does not count.

use std::collections::HashMap;
use std::collections::hash_map::Entry;

use hither_geometry::glam::{DAffine3, DMat3, DMat4, DVec3, DVec4, Vec3};

use super::accessor::{Accessor, MATRIX};
use super::attributes::Semantic;
use super::buffers::Buffers;
use super::nodes;
use super::vertices::Vertices;
use super::whole::Whole;
use crate::context::Context;
use crate::error::{Error, Result};

/// The skins that have been needed so far.
#[derive(Default)]
pub(super) struct Skeletons {
    /// For each node. It is empty until a skin is needed.
    to_world: Vec<Option<DAffine3>>,
    known: HashMap<Whole, Skeleton>,
}

/// For each joint of a skin, the transform from the mesh to the world.
pub(super) struct Skeleton(Vec<DMat4>);

impl Skeletons {
    pub(super) fn get(
        &mut self,
        index: Whole,
        buffers: &Buffers<'_>,
        context: &mut Context<'_>,
    ) -> Result<&Skeleton> {
        if self.to_world.is_empty() {
            self.to_world = nodes::world_transforms(buffers.document)?;
        }
        Ok(match self.known.entry(index) {
            Entry::Occupied(entry) => entry.into_mut(),
            Entry::Vacant(entry) => {
                let skeleton = Skeleton::new(index, &self.to_world, buffers, context);
                entry.insert(skeleton.map_err(index.blame("skin"))?)
            }
        })
    }
}

impl Skeleton {
    fn new(
        index: Whole,
        to_world: &[Option<DAffine3>],
        buffers: &Buffers<'_>,
        context: &mut Context<'_>,
    ) -> Result<Self> {
        let skin = index.of(&buffers.document.skins, "skin")?;
        let open =
            |index| Accessor::open_beside(index, MATRIX, skin.joints.len(), buffers, context);
        let inverse_binds = skin.inverse_bind_matrices.map(open).transpose()?;
        let transform = |(place, joint): (usize, &Whole)| {
            let in_cycle = || Error::malformed(format!("node {} contains itself", joint.0));
            let to_world = joint.of(to_world, "node")?.ok_or_else(in_cycle)?;
            Ok(to_world * inverse_binds.as_ref().map_or(DMat4::IDENTITY, |all| all.matrix(place)))
        };
        skin.joints.iter().enumerate().map(transform).collect::<Result<_>>().map(Self)
    }

    /// Moves a primitive's vertices into the world.
    pub(super) fn deform(
        &self,
        vertices: &Vertices<'_>,
        positions: &mut [DVec3],
        mut normals: Option<&mut [Vec3]>,
        triangles: &mut [[u32; 3]],
        context: &mut Context<'_>,
    ) -> Result<()> {
        let mut mirrored_count = 0;
        for (vertex, blend) in self.blends(vertices, positions.len(), context)?.iter().enumerate() {
            positions[vertex] = blend.transform_point3(positions[vertex]);
            mirrored_count += usize::from(blend.matrix3.determinant() < 0.0);
            if let Some(normals) = &mut normals {
                normals[vertex] = turned_normal(blend.matrix3, normals[vertex]);
            }
        }
        // As with a mirrored node, the outside stays the front.
        if 2 * mirrored_count > positions.len() {
            for triangle in triangles {
                triangle.swap(1, 2);
            }
        }
        Ok(())
    }

    /// The transform of each of the vertices.
    fn blends(
        &self,
        vertices: &Vertices<'_>,
        count: usize,
        context: &mut Context<'_>,
    ) -> Result<Vec<DAffine3>> {
        let mut sums = vec![(DMat4::ZERO, 0.0); count];
        for set in vertices.joint_sets() {
            let joints = vertices.gather(Semantic::Joints(set), DVec4::as_vec4, context)?;
            let weights = vertices.gather(Semantic::Weights(set), DVec4::as_vec4, context)?;
            let (joints, weights) = joints.zip(weights).ok_or_else(|| {
                Error::malformed(format!("the joints of set {} have no weights", set.0))
            })?;
            for ((sum, total), (joints, weights)) in sums.iter_mut().zip(joints.iter().zip(weights))
            {
                for (joint, weight) in joints.to_array().into_iter().zip(weights.to_array()) {
                    if weight != 0.0 {
                        *sum += *Whole(joint as usize).of(&self.0, "joint")? * f64::from(weight);
                        *total += f64::from(weight);
                    }
                }
            }
        }
        // Weights that were rounded would pull a vertex towards the origin, and none at all would put it
        // there. Viewers scale them to a sum of 1, and give such a vertex to the first joint.
        let first = *Whole(0).of(&self.0, "joint")?;
        let mean = |(sum, total): (DMat4, f64)| if total == 0.0 { first } else { sum / total };
        Ok(sums.into_iter().map(mean).map(DAffine3::from_mat4).collect())
    }
}

/// By the inverse transpose, whose direction needs no division.
fn turned_normal(matrix: DMat3, normal: Vec3) -> Vec3 {
    let (x, y, z) = (matrix.x_axis, matrix.y_axis, matrix.z_axis);
    let cofactors = DMat3::from_cols(y.cross(z), z.cross(x), x.cross(y));
    (cofactors * normal.as_dvec3() * matrix.determinant().signum()).normalize_or_zero().as_vec3()
}
