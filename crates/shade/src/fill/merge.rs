//! Unites the areas of each flat face.

use std::collections::HashMap;

use hither_clip::{Error, FillRule, Vatti};
use hither_stage::Frame;
use hither_stage::geometry::glam::{DVec2, DVec3, IVec3};
use hither_stage::geometry::polygon::signed_area;

use super::Area;

/// Normals this close are parallel. It covers the noise in a flat face of `f32` triangles, and is far
/// less than changes a colour's byte.
const FLATNESS: f64 = 1e-3;

/// A hole narrower than this many pixels is a crack left by rounding.
const CRACK: f64 = 1e-5;

/// A direction's number, a colour and a glow, and whether the face is unlit.
type Key = (usize, [[u32; 3]; 2], bool);

/// An area, and the planes of its direction that its triangle lies between.
struct Layer<'a, 'f> {
    key: Key,
    low: f64,
    high: f64,
    area: &'a Area<'f>,
}

pub(super) fn coplanar<'f>(
    frame: &Frame<'f>,
    areas: &[Area<'f>],
    may_reorder: bool,
) -> Result<Vec<Area<'f>>, Error> {
    let mut directions = Directions::default();
    let mut layers: Vec<_> = areas.iter().map(|area| Layer::new(area, &mut directions)).collect();
    if may_reorder {
        layers.sort_by(|a, b| a.key.cmp(&b.key).then(a.low.total_cmp(&b.low)));
    }

    let arena = frame.arena();
    let (mut clipper, mut merged) = (Vatti::new(), Vec::new());
    let mut rest = layers.as_slice();
    while let Some(group) = take_coplanar(&mut rest) {
        let first = *group[0].area;
        if group.len() == 1 {
            merged.push(first);
            continue;
        }
        let rings =
            group.iter().flat_map(|layer| layer.area.rings.iter().enumerate().map(oriented));
        for shape in clipper.simplify(FillRule::NonZero, rings)? {
            let holes = shape.holes().iter().map(Vec::as_slice).filter(|hole| !is_crack(hole));
            let rings = [shape.shell()].into_iter().chain(holes);
            let rings: Vec<&[DVec2]> = rings.map(|ring| &*arena.alloc_slice_copy(ring)).collect();
            merged.push(Area { rings: arena.alloc_slice_copy(&rings), ..first });
        }
    }
    Ok(merged)
}

impl<'a, 'f> Layer<'a, 'f> {
    fn new(area: &'a Area<'f>, directions: &mut Directions) -> Self {
        let (direction, normal) = directions.nearest(area.normal);
        let look = [area.look.colour, area.look.glow].map(|it| it.to_array().map(f32::to_bits));
        let heights = DVec3::from(area.corners.map(|corner| normal.dot(corner)));
        Self {
            key: (direction, look, area.look.is_unlit),
            low: heights.min_element() - area.rounding,
            high: heights.max_element() + area.rounding,
            area,
        }
    }
}

/// Takes the leading layers that overlap in one plane. Each has its own thickness, so what is far
/// away or far larger does not decide which others are one face.
fn take_coplanar<'l, 'a, 'f>(layers: &mut &'l [Layer<'a, 'f>]) -> Option<&'l [Layer<'a, 'f>]> {
    let Layer { key, mut low, mut high, .. } = *layers.first()?;
    let mut count = 1;
    while let Some(next) = layers.get(count) {
        if next.key != key || next.low > high || next.high < low {
            break;
        }
        low = low.min(next.low);
        high = high.max(next.high);
        count += 1;
    }
    layers.split_off(..count)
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
