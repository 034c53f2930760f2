//! Makes shapes valid whose corners were rounded through each other's edges.
//!
//! Clipping them again would only make new crossings to round. Snap rounding, from Hobby, "Practical
//! Segment Intersection with Finite Precision Output" (1999), ends that in one pass:
//!
//! 1. Take a grid whose points are all pairs of `f64`, and snap the corners to it. The pixel round a
//!    grid point is *hot* if it holds a corner or a crossing.
//! 2. Bend each edge through the centre of every hot pixel that it passes. Now edges may touch or lie
//!    on each other, but none cross.
//! 3. Trace the area that they fill. That is exact, and needs no new point.
//! 4. Give each corner its own coordinates back if there is room for that, so that trouble in one
//!    place changes nothing elsewhere.
//!
//! The outline moves by about a step, and what is thinner than that may vanish.

mod hot_pixels;

use hither_stage::geometry::glam::DVec2;

use self::hot_pixels::{HotPixel, HotPixels};
use crate::sweep::{Grid, GridPoint, Input, Sweep};
use crate::vatti::Tracer;
use crate::{Error, FillRule, Operation, Shape};

/// A corner is less than a step from its own coordinates. So it cannot meet an edge on the way there
/// if they are this many steps apart.
const ROOM_TO_RETURN: i64 = 2;

/// Valid shapes that fill the same area, but for rounding.
pub(crate) fn snap_rounded(shapes: &[Shape]) -> Result<Vec<Shape>, Error> {
    let rings = shapes.iter().flat_map(Shape::rings);
    let corners = rings.clone().flatten().copied();
    let Some(grid) = Grid::representable(corners.clone()) else { return Ok(Vec::new()) };
    let snapped: Vec<_> = rings.map(|ring| snap(&grid, ring)).collect();

    let centres = snapped.iter().flatten();
    let mut hot: Vec<_> =
        centres.zip(corners).map(|(&centre, position)| HotPixel { centre, position }).collect();
    Sweep::<()>::default().run(
        &Input::on_grid(grid, &snapped)?,
        FillRule::NonZero,
        |junction| {
            let centre = junction.rounded_crossing();
            hot.extend(centre.map(|centre| HotPixel { centre, position: grid.position(centre) }));
            Ok(())
        },
    )?;
    let mut hot = HotPixels::new(hot);

    let bent: Vec<_> = snapped.iter().map(|ring| bend(ring, &hot)).collect();
    let input = Input::on_grid(grid, &bent)?;
    let (mut shapes, _) = Tracer::default().shapes(&input, Operation::Union, FillRule::NonZero)?;

    pin_crowded_corners(&shapes, &grid, &mut hot);
    for Shape { shell, holes } in &mut shapes {
        for corner in shell.iter_mut().chain(holes.iter_mut().flatten()) {
            *corner = hot.at(grid.snap_within_range(*corner)).map_or(*corner, |it| it.position);
        }
    }
    Ok(shapes)
}

fn snap(grid: &Grid, ring: &[DVec2]) -> Vec<GridPoint> {
    ring.iter().map(|&corner| grid.snap_within_range(corner)).collect()
}

fn edges(ring: &[GridPoint]) -> impl Iterator<Item = [GridPoint; 2]> {
    ring.iter().zip(ring.iter().cycle().skip(1)).map(|(&from, &to)| [from, to])
}

/// The centres of the hot pixels that a ring passes, in its order.
fn bend(ring: &[GridPoint], hot: &HotPixels) -> Vec<GridPoint> {
    let mut bent = Vec::with_capacity(ring.len());
    for [from, to] in edges(ring) {
        let start = bent.len();
        hot.visit_near([from, to], 1, &mut |centre| {
            if centre != to && passes_through([from, to], centre) {
                bent.push(centre);
            }
        });
        let direction = to - from;
        bent[start..]
            .sort_unstable_by_key(|it| it.x * direction.x.signum() + it.y * direction.y.signum());
    }
    bent
}

/// Whether an edge meets the pixel round a point. A pixel has its left and lower sides.
fn passes_through([from, to]: [GridPoint; 2], centre: GridPoint) -> bool {
    let is_between = |a: i64, b: i64, middle: i64| a.min(b) <= middle && middle <= a.max(b);
    let direction = to - from;
    let aside = 2 * direction.cross(centre - from);
    let meets_inside = aside.abs() < i128::from(direction.x.abs() + direction.y.abs());
    let meets_lower_left_corner = aside == i128::from(direction.x - direction.y);
    (meets_inside || meets_lower_left_corner)
        && is_between(from.x, to.x, centre.x)
        && is_between(from.y, to.y, centre.y)
}

/// Keeps a corner on the grid if an edge is close to it, and the ends of that edge too.
fn pin_crowded_corners(shapes: &[Shape], grid: &Grid, hot: &mut HotPixels) {
    let rings: Vec<_> = shapes.iter().flat_map(Shape::rings).map(|it| snap(grid, it)).collect();
    // Many pixels were hot only for slivers that have vanished.
    hot.keep_only(rings.iter().flatten().copied());
    let mut crowded = Vec::new();
    for ends in rings.iter().flat_map(|ring| edges(ring)) {
        hot.visit_near(ends, ROOM_TO_RETURN, &mut |centre| {
            if !ends.contains(&centre) {
                crowded.extend([centre, ends[0], ends[1]]);
            }
        });
    }
    for centre in crowded {
        hot.place(HotPixel { centre, position: grid.position(centre) });
    }
}
