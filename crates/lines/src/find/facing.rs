//! Which side each face shows.

use hither_raster::Bits;
use hither_stage::Clusters;
use hither_stage::geometry::Sides;
use hither_stage::geometry::cluster::TriangleBatch;
use hither_stage::geometry::glam::DVec3;
use hither_stage::geometry::threads::prelude::*;

use super::View;
use crate::model::{Face, Surface};

/// The faces that one thread takes at a time.
const BATCH: usize = 8192;

/// A face is edge-on if the line of sight is within this many radians of its plane. It then appears
/// no more than a few tolerances wide.
const EDGE_ON: f64 = 4e-6;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Facing {
    Front = 1,
    Back = 2,
    EdgeOn = 4,
    /// An earlier stage has dropped the face. It is not drawn, and hides nothing.
    Culled = 0,
}

impl Facing {
    #[inline]
    fn of(normal: DVec3, to_eye: DVec3) -> Self {
        let rise = normal.dot(to_eye);
        let is_edge_on = rise * rise <= EDGE_ON * EDGE_ON * to_eye.length_squared();
        [Self::Back, Self::Front, Self::EdgeOn, Self::EdgeOn]
            [2 * usize::from(is_edge_on) + usize::from(rise > 0.0)]
    }
}

pub(super) fn of_faces(
    surface: &Surface,
    view: &View,
    clusters: &Clusters,
    triangle_count: usize,
) -> Vec<Facing> {
    let wanted = wanted_sides(clusters, triangle_count);
    let mut facing = vec![Facing::Culled; surface.faces.len()];
    let batches = surface.faces.par_chunks(BATCH).zip(surface.normals.par_chunks(BATCH));
    facing.par_chunks_mut(BATCH).zip(batches).for_each(|(facing, (faces, normals))| {
        let all = facing.iter_mut().zip(faces).zip(normals);
        let if_wanted = |face: &Face, seen: Facing| {
            if wanted[face.triangle as usize] & seen as u8 == 0 { Facing::Culled } else { seen }
        };
        if view.projection.is_parallel() {
            let to_eye = view.to_eye(DVec3::ZERO);
            all.for_each(|((facing, face), &normal)| {
                *facing = if_wanted(face, Facing::of(normal, to_eye));
            });
        } else {
            all.for_each(|((facing, face), &normal)| {
                *facing = if_wanted(
                    face,
                    Facing::of(normal, view.to_eye(surface.point(face.corners[0]))),
                );
            });
        }
    });
    facing
}

/// For each triangle of the scene, the bits of the ways in which it may face and still be drawn.
fn wanted_sides(clusters: &Clusters, triangle_count: usize) -> Vec<u8> {
    let mut wanted = vec![0; triangle_count];
    for candidate in clusters.candidates() {
        let sides = Facing::EdgeOn as u8
            | match candidate.sides() {
                Sides::Front => Facing::Front as u8,
                Sides::Back => Facing::Back as u8,
                Sides::Both => Facing::Front as u8 | Facing::Back as u8,
            };
        let own = &mut wanted[candidate.instance().triangle_numbers().start as usize..];
        let (batches, mut slots) = (candidate.cluster().triangle_batches(), candidate.slots());
        for batch in batches {
            Bits(u32::from(slots as u16))
                .for_each(|lane| own[batch.indices()[lane] as usize] = sides);
            slots >>= TriangleBatch::LEN;
        }
    }
    wanted
}
