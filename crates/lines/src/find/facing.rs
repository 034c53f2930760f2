//! Which side each face shows.

use std::hint::select_unpredictable;

use hither_kit::base::Bits;
use hither_kit::threads;
use hither_stage::Clusters;
use hither_stage::geometry::cluster::TriangleBatch;
use hither_stage::geometry::glam::DVec3;
use hither_stage::geometry::{Aabb, Sides};

use super::Viewpoint;
use crate::box_tree::PARALLEL_ITEMS;
use crate::box_tree::order::RUN;
use crate::model::{Model, Surface};

/// A face is edge-on if the line of sight is within this many radians of its plane. It then appears
/// no more than a few tolerances wide.
const EDGE_ON: f64 = 4e-6;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Facing {
    Front = 1,
    Back = 2,
    EdgeOn = 4,
    /// It has been dropped, here or by an earlier stage. It is not drawn, and hides nothing.
    Culled = 0,
}

impl Facing {
    /// `rise` is how far the way to the eye leads out of the face's plane.
    #[inline]
    fn of(rise: f64, to_eye: DVec3) -> Self {
        let is_edge_on = rise * rise <= EDGE_ON * EDGE_ON * to_eye.length_squared();
        [Self::Back, Self::Front, Self::EdgeOn, Self::EdgeOn]
            [2 * usize::from(is_edge_on) + usize::from(rise > 0.0)]
    }
}

pub(super) fn of_faces(
    model: &Model,
    view: &Viewpoint,
    clusters: &Clusters,
    triangle_count: usize,
) -> Vec<Facing> {
    let surface = &model.surface;
    let wanted = (!clusters.is_whole()).then(|| wanted_sides(clusters, triangle_count));
    // A solid from which anything has been taken may show its inside.
    let shells = model.shells.as_ref().filter(|_| clusters.is_whole());
    let solids = shells.iter().flat_map(|it| &it.bounds);
    let backs: Vec<_> = solids
        .map(|it| if it.is_some_and(|it| view.spares(&it)) { Facing::Culled } else { Facing::Back })
        .collect();
    let shells = shells.filter(|_| backs.contains(&Facing::Culled));

    let mut facing = vec![Facing::Culled; surface.faces.len()];
    let fill_run = |run: usize, facing: &mut [Facing]| {
        let first = run * RUN;
        find_sides(surface, view, first, facing);
        if let Some(shells) = shells {
            for (seen, &shell) in facing.iter_mut().zip(&shells.of_faces[first..]) {
                let back = backs[shell as usize];
                *seen = select_unpredictable(*seen == Facing::Back, back, *seen);
            }
        }
        if let Some(wanted) = &wanted {
            for (seen, face) in facing.iter_mut().zip(&surface.faces[first..]) {
                let is_wanted = wanted[face.triangle as usize] & *seen as u8 != 0;
                *seen = select_unpredictable(is_wanted, *seen, Facing::Culled);
            }
        }
    };
    threads::for_each(facing.chunks_mut(PARALLEL_ITEMS).enumerate(), |(share, facing)| {
        for (run, facing) in (share * PARALLEL_ITEMS / RUN..).zip(facing.chunks_mut(RUN)) {
            if !is_out_of_sight(surface, view, run) {
                fill_run(run, facing);
            }
        }
    });
    for &face in &model.retired {
        facing[face as usize] = Facing::Culled;
    }
    facing
}

fn is_out_of_sight(surface: &Surface, view: &Viewpoint, run: usize) -> bool {
    !view.holds_all() && surface.runs.get(run).is_some_and(|it| view.misses(&it.widened()))
}

/// Fills in the sides that the faces from this one on show.
#[inline]
fn find_sides(surface: &Surface, view: &Viewpoint, first: usize, facing: &mut [Facing]) {
    let all = facing.iter_mut().zip(&surface.normals[first..]);
    if view.projection.is_parallel() {
        let to_eye = view.to_eye(DVec3::ZERO);
        all.for_each(|(facing, &normal)| *facing = Facing::of(normal.dot(to_eye), to_eye));
    } else {
        for ((facing, &normal), face) in all.zip(first..) {
            let to_eye = view.to_eye(surface.point(surface.faces[face].corners[0]));
            *facing = Facing::of(normal.dot(to_eye), to_eye);
            // A wide ground is edge-on at its far corners, but not under the eye.
            if *facing == Facing::EdgeOn {
                let ways = Aabb::from_points(surface.corners(face).map(|it| view.to_eye(it)));
                let shortest = DVec3::ZERO.max(ways.min()).min(ways.max());
                *facing = Facing::of(normal.dot(to_eye), shortest);
            }
        }
    }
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
