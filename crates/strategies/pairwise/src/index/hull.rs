//! A convex polygon of few sides round some points.
//!
//! Only the directions of its sides are used, so rounding here can cost time but no correctness.

use hither_stage::geometry::glam::DVec2;
use smallvec::SmallVec;

/// Enough for a triangle or a parallelogram that is swept along a line.
pub(super) const MOST_SIDES: usize = 6;

/// A corner that stands out by fewer pixels than this is rounding on a straight side.
const STRAIGHT: f64 = 1e-10;

type Points = SmallVec<[DVec2; 16]>;

/// Its corners run anticlockwise, with y up.
#[derive(Debug)]
pub(super) struct Hull(Points);

impl Hull {
    pub(super) fn round(points: impl Iterator<Item = DVec2>) -> Self {
        let mut corners = convex_hull(points.collect());
        while corners.len() > MOST_SIDES {
            let bypasses = (0..corners.len()).filter_map(|side| Bypass::of(&corners, side));
            let Some(cheapest) = bypasses.min_by(|a, b| a.area.total_cmp(&b.area)) else { break };
            let next = (cheapest.side + 1) % corners.len();
            corners[cheapest.side] = cheapest.corner;
            corners.remove(next);
        }
        Self(corners)
    }

    pub(super) fn corners(&self) -> impl Iterator<Item = DVec2> {
        self.0.iter().copied()
    }

    /// The unit vector that points out of each side.
    pub(super) fn normals(&self) -> impl Iterator<Item = DVec2> {
        let sides = self.0.iter().zip(self.0.iter().cycle().skip(1));
        sides.filter_map(|(&from, &to)| (from - to).perp().try_normalize())
    }
}

/// Does away with a side, by extending those before and after it until they meet.
struct Bypass {
    side: usize,
    corner: DVec2,
    /// Twice what that adds.
    area: f64,
}

impl Bypass {
    fn of(corners: &[DVec2], side: usize) -> Option<Self> {
        let count = corners.len();
        let corner = |place: usize| corners[if place < count { place } else { place - count }];
        let (from, to) = (corner(side), corner(side + 1));
        let (before, after) = (from - corner(side + count - 1), corner(side + 2) - to);
        let turn = before.perp_dot(after);
        (turn > 0.0).then(|| {
            let extension = before * ((to - from).perp_dot(after) / turn);
            Self { side, corner: from + extension, area: extension.perp_dot(to - from) }
        })
    }
}

/// By Andrew's monotone chain.
fn convex_hull(mut points: Points) -> Points {
    points.sort_unstable_by(|a, b| a.x.total_cmp(&b.x).then(a.y.total_cmp(&b.y)));
    points.dedup();
    let mut hull = Points::new();
    for _lower_then_upper in 0..2 {
        let start = hull.len();
        for &point in &points {
            while matches!(hull[start..], [.., a, b] if !stands_out([a, b, point])) {
                hull.pop();
            }
            hull.push(point);
        }
        // The next chain starts with it.
        hull.pop();
        points.reverse();
    }
    hull
}

fn stands_out([before, corner, after]: [DVec2; 3]) -> bool {
    let (arriving, leaving) = (corner - before, after - corner);
    let turn = arriving.perp_dot(leaving);
    turn > STRAIGHT * (after - before).abs().max_element()
        || arriving.dot(leaving) < 0.0 && turn > 0.0
}
