//! Unites the areas of each flat face.

use std::collections::HashMap;

use hither_clip::{Error, FillRule, Vatti};
use hither_stage::Frame;
use hither_stage::geometry::glam::{DVec2, DVec3, IVec3};
use hither_stage::geometry::polygon::signed_area;

use super::Area;

/// Normals this close are parallel, and planes this share of the scene's size apart are one. It covers
/// the noise in a flat face of `f32` triangles, and is far less than changes a colour's byte.
const FLATNESS: f64 = 1e-3;

/// A hole narrower than this many pixels is a crack left by rounding.
const CRACK: f64 = 1e-5;

/// A direction's number, a colour and a glow.
type Key = (usize, [[u32; 3]; 2], bool);

pub(super) fn coplanar<'f>(
    frame: &Frame<'f>,
    areas: &[Area<'f>],
    may_reorder: bool,
) -> Result<Vec<Area<'f>>, Error> {
    let mut directions = Directions::default();
    let keyed = areas.iter().map(|area| {
        let (direction, normal) = directions.nearest(area.normal);
        (
            (
                direction,
                [area.look.colour, area.look.glow].map(|it| it.to_array().map(f32::to_bits)),
                area.look.is_unlit,
            ),
            normal.dot(area.point),
            area,
        )
    });
    let mut keyed: Vec<(Key, f64, &Area)> = keyed.collect();
    if may_reorder {
        keyed.sort_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
    }

    let (gap, arena) = (FLATNESS * frame.scene().bounds().size().length(), frame.arena());
    let (mut clipper, mut merged) = (Vatti::new(), Vec::new());
    for group in keyed.chunk_by(|a, b| a.0 == b.0 && (a.1 - b.1).abs() <= gap) {
        let first = *group[0].2;
        if group.len() == 1 {
            merged.push(first);
            continue;
        }
        let rings =
            group.iter().flat_map(|(_, _, area)| area.rings.iter().enumerate().map(oriented));
        for shape in clipper.simplify(FillRule::NonZero, rings)? {
            let holes = shape.holes().iter().map(Vec::as_slice).filter(|hole| !is_crack(hole));
            let rings = [shape.shell()].into_iter().chain(holes);
            let rings: Vec<&[DVec2]> = rings.map(|ring| &*arena.alloc_slice_copy(ring)).collect();
            merged.push(Area { rings: arena.alloc_slice_copy(&rings), ..first });
        }
    }
    Ok(merged)
}

/// With a positive area if it is the shell, which comes first, and a negative one otherwise.
fn oriented((place, ring): (usize, &&[DVec2])) -> Vec<DVec2> {
    let mut ring = ring.to_vec();
    if (signed_area(&ring) > 0.0) != (place == 0) {
        ring.reverse();
    }
    ring
}

fn is_crack(ring: &[DVec2]) -> bool {
    let length: f64 = ring.windows(2).map(|edge| edge[0].distance(edge[1])).sum();
    signed_area(ring).abs() < CRACK * length
}

/// The first normal met in each direction. Comparing with that one, and not with the latest, keeps a
/// finely curved surface from passing as flat.
#[derive(Default)]
struct Directions {
    /// By their cubes in a grid, which are too small to need more than one.
    cubes: HashMap<IVec3, (usize, DVec3)>,
}

impl Directions {
    fn nearest(&mut self, normal: DVec3) -> (usize, DVec3) {
        let (cube, count) = ((normal / FLATNESS).floor().as_ivec3(), self.cubes.len());
        let mut near = (0..27)
            .filter_map(|it| self.cubes.get(&(cube + IVec3::new(it % 3, it / 3 % 3, it / 9) - 1)));
        match near.find(|(_, known)| known.abs_diff_eq(normal, FLATNESS)) {
            Some(&found) => found,
            None => *self.cubes.entry(cube).or_insert((count, normal)),
        }
    }
}
