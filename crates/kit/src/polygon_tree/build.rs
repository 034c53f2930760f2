//! Builds the tree, by halving the polygons again and again.

use hither_stage::geometry::Aabb;
use hither_stage::geometry::glam::{DVec2, DVec3, DVec4};
use smallvec::SmallVec;

use super::{Content, Node, PolygonTree, Side};

/// So many polygons round one vertex are a fan. Ordinary meshes have about six.
const FEWEST_IN_FAN: usize = 16;

struct Member<'p> {
    place: usize,
    outline: &'p [DVec3],
    nearest: f64,
    /// Its centre, and a vector for its longest edge. Polygons that are close by this measure make
    /// a group that is little larger than one of them.
    pose: DVec4,
}

/// What a group hands up to its parent.
struct Shape {
    hull: Hull,
    shared_vertices: SmallVec<[DVec3; 3]>,
}

type Hull = SmallVec<[DVec2; 12]>;

impl PolygonTree {
    /// The index of some polygons, each given as its vertices.
    pub fn new<'p>(polygons: impl IntoIterator<Item = &'p [DVec3]>) -> Self {
        let mut members: Vec<_> = polygons.into_iter().enumerate().map(Member::new).collect();
        let mut tree = Self {
            nodes: Vec::with_capacity(2 * members.len()),
            leaf_of_polygon: vec![0; members.len()],
            hubs: Vec::new(),
        };
        if !members.is_empty() {
            tree.add(&mut members);
        }
        tree
    }

    fn add(&mut self, members: &mut [Member]) -> Shape {
        let (node, count) = (self.nodes.len(), members.len());
        let (bounds, sides, content) = (Aabb::EMPTY, [Side::OPEN; 2], Content::Group);
        self.nodes.push(Node { bounds, sides, count, content });

        let shape = if let [Member { place, outline, .. }] = *members {
            self.leaf_of_polygon[place] = node;
            self.nodes[node].content = Content::Polygon(place as u32);
            self.nodes[node].bounds = Aabb::from_points(outline.iter().copied());
            let hull = convex_hull(outline.iter().map(|it| it.truncate()).collect());
            Shape { hull, shared_vertices: outline.into() }
        } else {
            let [nearer, farther] = halves(members);
            let (first, second) = (node + 1, node + 2 * nearer.len());
            let shape = self.add(nearer).joined(&self.add(farther));
            self.nodes[node].bounds = self.nodes[first].bounds.union(self.nodes[second].bounds);
            shape
        };
        if let (Some(&hub), FEWEST_IN_FAN..) = (shape.shared_vertices.first(), count) {
            self.nodes[node].content = Content::Fan(self.hubs.len() as u32);
            self.hubs.push(hub);
        }
        self.nodes[node].sides = longest_sides(&shape.hull);
        shape
    }
}

impl<'p> Member<'p> {
    fn new((place, outline): (usize, &'p [DVec3])) -> Self {
        let bounds = Aabb::from_points(outline.iter().copied());
        let next = outline.iter().cycle().skip(1);
        let edges = outline.iter().zip(next).map(|(from, to)| (*to - *from).truncate());
        let longest = edges.max_by(|a, b| a.length_squared().total_cmp(&b.length_squared()));
        let edge = longest.unwrap_or_default();
        // Doubling the angle gives an edge and its reverse the same vector.
        let (centre, axis) = (bounds.centre(), edge.rotate(edge.normalize_or_zero()) / 2.0);
        let pose = DVec4::new(centre.x, centre.y, axis.x, axis.y);
        Self { place, outline, nearest: bounds.min().z, pose }
    }
}

impl Shape {
    fn joined(mut self, other: &Self) -> Self {
        self.hull.extend_from_slice(&other.hull);
        self.shared_vertices.retain(|it| other.shared_vertices.contains(it));
        Self { hull: convex_hull(self.hull), ..self }
    }
}

/// Parts the members across the widest spread of their poses. The half that reaches nearer is first.
fn halves<'m, 'p>(members: &'m mut [Member<'p>]) -> [&'m mut [Member<'p>]; 2] {
    let widen = |(min, max): (DVec4, DVec4), it: &Member| (min.min(it.pose), max.max(it.pose));
    let (min, max) = members.iter().fold((DVec4::INFINITY, DVec4::NEG_INFINITY), widen);
    let (axis, middle) = ((max - min).max_position(), members.len() / 2);
    members.select_nth_unstable_by(middle, |a, b| {
        a.pose[axis].total_cmp(&b.pose[axis]).then(a.place.cmp(&b.place))
    });
    let nearest = |half: &[Member]| half.iter().map(|it| it.nearest).fold(f64::INFINITY, f64::min);
    let (low, high) = members.split_at_mut(middle);
    if nearest(high) < nearest(low) { [high, low] } else { [low, high] }
}

/// Anticlockwise with y up, by Andrew's monotone chain.
fn convex_hull(mut points: Hull) -> Hull {
    points.sort_unstable_by(|a, b| a.x.total_cmp(&b.x).then(a.y.total_cmp(&b.y)));
    let mut hull = Hull::new();
    for _lower_then_upper in 0..2 {
        let start = hull.len();
        for &point in &points {
            while matches!(hull[start..], [.., a, b] if (b - a).perp_dot(point - b) <= 0.0) {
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

fn longest_sides(hull: &[DVec2]) -> [Side; 2] {
    let mut longest = [DVec2::ZERO; 2];
    for (&from, &to) in hull.iter().zip(hull.iter().cycle().skip(1)) {
        let outward = (from - to).perp();
        if outward.length_squared() > longest[0].length_squared() {
            longest = [outward, longest[0]];
        } else if outward.length_squared() > longest[1].length_squared() {
            longest[1] = outward;
        }
    }
    longest.map(|outward| Side::round(hull.iter().copied(), outward))
}
