//! Builds the tree, by halving the entries again and again.

use hither_kit::threads;
use hither_stage::geometry::Aabb;
use hither_stage::geometry::glam::DVec3;

use super::hull::Hull;
use super::prism::Prism;
use super::{Content, Entry, Index, Node};
use crate::relief::Relief;

const MOST_IN_LEAF: usize = 4;

/// Fewer entries than this are not worth another thread.
const FEWEST_TO_SHARE: usize = 2048;

/// A cut through the middle of the poses' spread sets a huge or distant face apart at once, but may
/// be lopsided. Below this level cuts go through the median, which bounds the tree's height.
const LEVELS_CUT_BY_SPREAD: usize = 48;

/// Entries that are close by this measure make a group that is little larger than one of them: the
/// centre, a vector for the longest edge, and the side that shows.
type Pose = [f64; 6];

/// The place of the centre's screen depth in a pose. All else is in pixels.
const DEPTH: usize = 2;

/// A search runs along the view, so a group may be deeper than it is wide. Against 1, this saves a
/// twentieth of the comparisons on the bunny and an eighth on a thread; less than this saves no more.
const WEIGHT_OF_DEPTH: f64 = 0.25;

/// More than any image is wide, so that far sides are set apart first, and the two skins of a thin
/// plate never share a group.
const BETWEEN_SIDES: f64 = 1e12;

#[derive(Clone, Copy)]
struct Plan {
    relief: Relief,
    fewest_to_share: usize,
}

struct Member {
    entry: Entry,
    pose: Pose,
}

/// What a group hands up to its parent.
struct Summary {
    hull: Hull,
    /// The sum of its members' normals, each as long as its area and turned towards greater depth.
    normal: DVec3,
}

impl Index {
    /// Takes O(n log n) time.
    pub(crate) fn new(entries: impl Iterator<Item = Entry>, relief: Relief) -> Self {
        Self::planned(entries, Plan { relief, fewest_to_share: FEWEST_TO_SHARE })
    }

    pub(crate) fn on_one_thread(entries: impl Iterator<Item = Entry>, relief: Relief) -> Self {
        Self::planned(entries, Plan { relief, fewest_to_share: usize::MAX })
    }

    fn planned(entries: impl Iterator<Item = Entry>, plan: Plan) -> Self {
        let mut members: Vec<_> = entries.map(Member::new).collect();
        let (root, _) = Node::new(&mut members, 0, 0, plan);
        Self { entries: members.into_iter().map(|member| member.entry).collect(), root }
    }
}

impl Node {
    /// The node for some members, of which the first has this place among all.
    fn new(members: &mut [Member], first: usize, level: usize, plan: Plan) -> (Self, Summary) {
        let count = members.len();
        let (content, summary) = if count <= MOST_IN_LEAF {
            (Content::Entries(first..first + count), Summary::of(members))
        } else {
            let middle = halve(members, level, plan.relief);
            let (low, high) = members.split_at_mut(middle);
            let mut low = || Self::new(low, first, level + 1, plan);
            let mut high = || Self::new(high, first + middle, level + 1, plan);
            let (low, high) = if count < plan.fewest_to_share {
                (low(), high())
            } else {
                threads::join(low, high)
            };
            (Content::Halves(Box::new([low.0, high.0])), low.1.joined(&high.1))
        };
        let entries = members.iter().map(|member| &member.entry);
        let weight = entries.clone().map(|entry| entry.weight).fold(0.0, f64::max);
        let has_far_side = entries.clone().any(|entry| entry.is_far_side);
        let prism = Prism::round(entries, &summary.hull, summary.normal);
        (Self { prism, weight, has_far_side, content }, summary)
    }
}

impl Member {
    fn new(entry: Entry) -> Self {
        let vertices = &entry.vertices;
        let centre = Aabb::from_points(vertices.iter().copied()).centre();
        let next = vertices.iter().cycle().skip(1);
        let edges = vertices.iter().zip(next).map(|(from, to)| (*to - *from).truncate());
        let longest = edges.max_by(|a, b| a.length_squared().total_cmp(&b.length_squared()));
        let edge = longest.unwrap_or_default();
        // Doubling the angle gives an edge and its reverse the same vector.
        let axis = edge.rotate(edge.normalize_or_zero()) / 2.0;
        let is_clockwise = scaled_normal(vertices).z < 0.0;
        let side = BETWEEN_SIDES * if entry.is_far_side { -2.0 } else { f64::from(is_clockwise) };
        Self { pose: [centre.x, centre.y, centre.z, axis.x, axis.y, side], entry }
    }
}

impl Summary {
    fn of(members: &[Member]) -> Self {
        let outlines = members.iter().map(|member| &member.entry.vertices);
        let normals = outlines.clone().map(|vertices| scaled_normal(vertices));
        Self {
            hull: Hull::round(outlines.flatten().map(|vertex| vertex.truncate())),
            normal: normals.map(|normal| normal * normal.z.signum()).sum(),
        }
    }

    fn joined(&self, other: &Self) -> Self {
        Self {
            hull: Hull::round(self.hull.corners().chain(other.hull.corners())),
            normal: self.normal + other.normal,
        }
    }
}

fn scaled_normal(vertices: &[DVec3]) -> DVec3 {
    let Some((&first, rest)) = vertices.split_first() else { return DVec3::ZERO };
    rest.windows(2).map(|edge| (edge[0] - first).cross(edge[1] - first)).sum()
}

/// Parts the members across the widest spread of their poses, and says where the second part starts.
fn halve(members: &mut [Member], level: usize, relief: Relief) -> usize {
    let (axis, middle) = widest_spread(members, relief);
    let mut low_count = 0;
    if level < LEVELS_CUT_BY_SPREAD {
        for place in 0..members.len() {
            if members[place].pose[axis] < middle {
                members.swap(low_count, place);
                low_count += 1;
            }
        }
    }
    if (1..members.len()).contains(&low_count) {
        return low_count;
    }
    let median = members.len() / 2;
    members.select_nth_unstable_by(median, |a, b| {
        a.pose[axis].total_cmp(&b.pose[axis]).then(a.entry.label.cmp(&b.entry.label))
    });
    median
}

/// A place in the poses, and the middle of their values there.
fn widest_spread(members: &[Member], relief: Relief) -> (usize, f64) {
    let (mut min, mut max) = (members[0].pose, members[0].pose);
    for member in members {
        for (axis, &value) in member.pose.iter().enumerate() {
            min[axis] = if value < min[axis] { value } else { min[axis] };
            max[axis] = if value > max[axis] { value } else { max[axis] };
        }
    }
    let middle = |axis: usize| min[axis].midpoint(max[axis]);
    let mut spreads: Pose = std::array::from_fn(|axis| max[axis] - min[axis]);
    spreads[DEPTH] *= WEIGHT_OF_DEPTH * relief.pixels_per_depth(middle(DEPTH));
    let widest = (0..spreads.len()).max_by(|&a, &b| spreads[a].total_cmp(&spreads[b])).unwrap_or(0);
    (widest, middle(widest))
}
