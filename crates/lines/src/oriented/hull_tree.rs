//! A tree of [hulls](super::hull) round triangles in screen space.

use hither_kit::threads;
use hither_stage::geometry::Projection;
use hither_stage::geometry::glam::{DVec2, DVec3};
use smallvec::{SmallVec, smallvec};

use super::hull::{Hull, convex_hull, weighted_slope};
use super::{Hierarchy, Member, longest_side};
use crate::Remainder;
use crate::box_tree::PARALLEL_ITEMS;

#[derive(Debug)]
pub(crate) struct HullTree {
    hierarchy: Hierarchy,
    hulls: Vec<Option<Hull>>,
}

/// Which of the triangles that overlap a segment in the image a search wants.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Depths {
    /// Those that are in front of it somewhere.
    Nearer,
    /// Those that it passes through.
    Same,
}

impl HullTree {
    /// The tree of so many triangles. A segment is one with its last corner twice.
    pub(crate) fn new(
        count: usize,
        corners: impl Fn(usize) -> [DVec3; 3] + Sync,
        projection: &Projection,
    ) -> Self {
        // With the depth in pixels too, no axis counts for more than another.
        let scale = projection.pixel_size_at(1.0).recip();
        let is_parallel = projection.is_parallel();
        let even =
            |it: DVec3| it.with_z(scale * if is_parallel { it.z } else { -libm::log(-it.z) });
        let member = |item: usize| Member::new(item, longest_side(corners(item).map(even)));
        let hierarchy = Hierarchy::of((0..count).map(member).collect());
        let mut hulls = vec![None; hierarchy.node_count()];
        if count > 0 {
            fit(&hierarchy, 0, &corners, &mut hulls);
        }
        Self { hierarchy, hulls }
    }

    /// Visits the triangles that may meet what is left of a segment, of which `visit` may take more away.
    ///
    /// It goes first to the child that covers more of what is left. Under a stack of plates, that leads
    /// straight to the one which hides most, after which the others cover nothing. From front to back, each
    /// would hide a little more than the last.
    #[inline]
    pub(crate) fn search(
        &self,
        ends: [DVec3; 2],
        depths: Depths,
        left: &mut Remainder,
        mut visit: impl FnMut(&[Member], &mut Remainder),
    ) {
        let clip = |node: usize| {
            let hull = self.hulls.get(node)?.as_ref()?;
            Some((node, hull.clip(ends, depths == Depths::Same)?, hull.nearest()))
        };
        let Some(root) = clip(0) else { return };
        let mut stack: SmallVec<[_; 32]> = smallvec![root];
        while let Some((node, shares, _)) = stack.pop() {
            if !left.meets(&shares) {
                continue;
            }
            let Some([first, second]) = self.hierarchy.children(node) else {
                visit(self.hierarchy.members(node), left);
                continue;
            };
            match (clip(first), clip(second)) {
                (Some(a), Some(b)) => {
                    let is_better = (left.length_in(&a.1), -a.2) > (left.length_in(&b.1), -b.2);
                    let (better, worse) = if is_better { (a, b) } else { (b, a) };
                    stack.push(worse);
                    stack.push(better);
                }
                (Some(only), None) | (None, Some(only)) => stack.push(only),
                (None, None) => {}
            }
        }
    }
}

/// Fills in the hulls of a node and of those below it. Returns its outline and its [`weighted_slope`].
fn fit(
    hierarchy: &Hierarchy,
    node: usize,
    corners: &(impl Fn(usize) -> [DVec3; 3] + Sync),
    hulls: &mut [Option<Hull>],
) -> (Vec<DVec2>, (f64, DVec2)) {
    let triangles = hierarchy.members(node).iter().map(|it| corners(it.item as usize));
    let heavier = |a: (f64, DVec2), b: (f64, DVec2)| if b.0 > a.0 { b } else { a };
    let (points, slope) = if let Some([first, second]) = hierarchy.children(node) {
        let (of_first, of_second) = hulls[1..].split_at_mut(second - first);
        let mut fit_first = || fit(hierarchy, first, corners, of_first);
        let mut fit_second = || fit(hierarchy, second, corners, of_second);
        let (one, other) = if triangles.len() < PARALLEL_ITEMS {
            (fit_first(), fit_second())
        } else {
            threads::join(fit_first, fit_second)
        };
        ([one.0, other.0].concat(), heavier(one.1, other.1))
    } else {
        let points = triangles.clone().flatten().map(DVec3::truncate).collect();
        (points, triangles.clone().map(weighted_slope).reduce(heavier).unwrap_or_default())
    };
    let outline = convex_hull(points);
    hulls[0] = Some(Hull::round(&outline, triangles, slope.1));
    (outline, slope)
}
