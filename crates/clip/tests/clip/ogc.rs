//! Validity by the OGC's Simple Features, decided exactly and by brute force.

use hither_clip::geometry::polygon;
use hither_clip::geometry::predicates::{self, Winding};
use hither_clip::glam::DVec2;

use crate::figures::{Rings, edges, winding};

type Verdict = Result<(), &'static str>;

fn require(holds: bool, fault: &'static str) -> Verdict {
    if holds { Ok(()) } else { Err(fault) }
}

/// Names the first fault of some polygons, each an anticlockwise shell and then clockwise holes.
pub(crate) fn check(polygons: &[Rings]) -> Verdict {
    let rings: Vec<_> = polygons.iter().flatten().collect();
    for (index, ring) in rings.iter().enumerate() {
        check_ring(ring)?;
        rings[..index].iter().try_for_each(|other| touches(ring, other).map(drop))?;
    }
    for (index, polygon) in polygons.iter().enumerate() {
        let (shell, holes) = polygon.split_first().ok_or("collapsed")?;
        require(polygon::winding(shell) == Winding::Anticlockwise, "direction")?;
        for (place, hole) in holes.iter().enumerate() {
            require(polygon::winding(hole) == Winding::Clockwise, "direction")?;
            require(lies_in(hole, shell)?, "nesting")?;
            for other in &holes[..place] {
                require(!lies_in(hole, other)? && !lies_in(other, hole)?, "nesting")?;
            }
        }
        for (_, other) in polygons.iter().enumerate().filter(|&(other, _)| other != index) {
            let within: Result<Vec<_>, _> = other.iter().map(|it| lies_in(shell, it)).collect();
            require(within?.into_iter().filter(|&it| it).count() % 2 == 0, "nesting")?;
        }
        check_connected(polygon)?;
    }
    Ok(())
}

fn check_ring(ring: &[DVec2]) -> Verdict {
    require(ring.len() >= 3 && edges(ring).all(|[from, to]| from != to), "collapsed")?;
    let all: Vec<_> = edges(ring).collect();
    for (index, &edge) in all.iter().enumerate() {
        for (before, &other) in all[..index].iter().enumerate() {
            let are_neighbours = before + 1 == index || index - before + 1 == all.len();
            require(meeting(edge, other)?.is_none() || are_neighbours, "self-touch")?;
        }
    }
    Ok(())
}

/// The one point in which two edges touch, if any.
fn meeting(a: [DVec2; 2], b: [DVec2; 2]) -> Result<Option<DVec2>, &'static str> {
    let straddles = |[from, to]: [DVec2; 2], other: [DVec2; 2]| {
        let sides = other.map(|it| predicates::winding(from, to, it));
        sides[0] != sides[1] && !sides.contains(&Winding::Collinear)
    };
    require(!(straddles(a, b) && straddles(b, a)), "crossing")?;
    let mut common = a.into_iter().chain(b).filter(|&it| is_on(a, it) && is_on(b, it));
    let first = common.next();
    require(common.all(|it| Some(it) == first), "overlap")?;
    Ok(first)
}

fn is_on([from, to]: [DVec2; 2], point: DVec2) -> bool {
    point.clamp(from.min(to), from.max(to)) == point
        && predicates::winding(from, to, point) == Winding::Collinear
}

fn touches(a: &[DVec2], b: &[DVec2]) -> Result<Vec<DVec2>, &'static str> {
    let pairs = edges(a).flat_map(|edge| edges(b).map(move |other| meeting(edge, other)));
    pairs.filter_map(Result::transpose).collect()
}

/// Whether one ring is inside another, whose edges it does not cross. It is a fault if it passes
/// through at a vertex.
fn lies_in(ring: &[DVec2], other: &[DVec2]) -> Result<bool, &'static str> {
    let mut verdicts = Vec::new();
    for [from, to] in edges(ring) {
        if !edges(other).any(|edge| is_on(edge, from)) {
            verdicts.push(winding([other], from) != 0);
        }
        // Wherever it touches the other ring, the way that it goes on says the same.
        for ([before, corner], [_, after]) in edges(other).zip(edges(other).cycle().skip(1)) {
            let inward = polygon::winding(other);
            let is_inward = |a, b| predicates::winding(a, b, to) == inward;
            if corner != to && is_on([from, to], corner) {
                let sides = [is_inward(before, corner), is_inward(corner, after)];
                let is_convex = predicates::winding(before, corner, after) == inward;
                verdicts.push(if is_convex { sides[0] && sides[1] } else { sides[0] || sides[1] });
            } else if from != corner && from != after && is_on([corner, after], from) {
                verdicts.push(is_inward(corner, after));
            }
        }
    }
    require(verdicts.iter().all(|&it| it == verdicts[0]), "crossing")?;
    Ok(verdicts[0])
}

/// The interior is cut in two just if rings and the points where they touch form a cycle.
fn check_connected(rings: &Rings) -> Verdict {
    let mut points = Vec::new();
    for (index, ring) in rings.iter().enumerate() {
        for other in &rings[..index] {
            points.extend(touches(ring, other)?);
        }
    }
    points.sort_by(|a, b| a.to_array().partial_cmp(&b.to_array()).unwrap());
    points.dedup();
    let mut groups: Vec<_> = (0..rings.len()).collect();
    for point in points {
        let passes = |&ring: &usize| edges(&rings[ring]).any(|edge| is_on(edge, point));
        let met: Vec<_> = (0..rings.len()).filter(passes).collect();
        for &ring in &met[1..] {
            let (kept, ended) = (groups[met[0]], groups[ring]);
            require(kept != ended, "disconnected")?;
            groups.iter_mut().filter(|it| **it == ended).for_each(|it| *it = kept);
        }
    }
    Ok(())
}
