//! Which side each face shows.

use hither_stage::Clusters;
use hither_stage::geometry::Sides;
use hither_stage::geometry::cluster::TriangleBatch;
use hither_stage::geometry::threads::prelude::*;

use super::View;
use crate::model::Surface;

/// A face is edge-on if the line of sight is within this many radians of its plane. It then appears
/// no more than a few tolerances wide.
const EDGE_ON: f64 = 4e-6;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Facing {
    Front,
    Back,
    EdgeOn,
    /// An earlier stage has dropped the face. It is not drawn, and hides nothing.
    Culled,
}

pub(super) fn of_faces(
    surface: &Surface,
    view: &View,
    clusters: &Clusters,
    triangle_count: usize,
) -> Vec<Facing> {
    let wanted = wanted_sides(clusters, triangle_count);
    let faces = surface.faces.par_iter().zip(&surface.normals).with_min_len(4096);
    let facing = faces.map(|(face, normal)| {
        let to_eye = view.eye.truncate() - surface.point(face.corners[0]) * view.eye.w;
        let rise = normal.dot(to_eye);
        match wanted[face.triangle as usize] {
            Some(_) if rise * rise <= EDGE_ON * EDGE_ON * to_eye.length_squared() => Facing::EdgeOn,
            Some(Sides::Front | Sides::Both) if rise > 0.0 => Facing::Front,
            Some(Sides::Back | Sides::Both) if rise < 0.0 => Facing::Back,
            _ => Facing::Culled,
        }
    });
    facing.collect()
}

/// For each triangle of the scene that is still a candidate, the sides from which it is drawn.
fn wanted_sides(clusters: &Clusters, triangle_count: usize) -> Vec<Option<Sides>> {
    let mut wanted = vec![None; triangle_count];
    for candidate in clusters.candidates() {
        let first = candidate.instance().triangle_numbers().start;
        let batches = candidate.cluster().triangle_batches();
        for (slot, index) in batches.iter().flat_map(TriangleBatch::indices).enumerate() {
            let remains = candidate.slots() >> slot & 1 == 1;
            if let Some(sides) = wanted.get_mut((first + index) as usize).filter(|_| remains) {
                *sides = Some(candidate.sides());
            }
        }
    }
    wanted
}
