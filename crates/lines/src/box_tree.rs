//! A tree of boxes that has no links: each eight neighbours in a list are the children of one node.
//!
//! So all the work of building lies in [ordering](spatial_order) the items. A model's faces are put
//! in order once, and the tree of their images in any view then takes one pass.
//!
//! The boxes are in `f32`. Rounding never reverses a comparison, so boxes that met still meet.

use std::ops::{ControlFlow, RangeInclusive};

use hither_stage::geometry::Aabb;
use hither_stage::geometry::glam::{BVec4A, DVec2, DVec3, Vec3A, Vec4};
use hither_stage::geometry::threads::{self, prelude::*};

pub(crate) const CHILDREN: usize = 8;

/// Fewer items than this are not worth handing to another thread.
const PARALLEL_ITEMS: usize = 2048;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Bounds {
    pub(crate) min: Vec3A,
    pub(crate) max: Vec3A,
}

/// The boxes of four children, by axis.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Four {
    pub(crate) min: [Vec4; 3],
    pub(crate) max: [Vec4; 3],
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Node([Four; 2]);

#[derive(Clone, Debug)]
pub(crate) struct BoxTree {
    /// From the nodes that hold the items up to the root.
    levels: Vec<Vec<Node>>,
}

impl Bounds {
    pub(crate) const EMPTY: Self = Self { min: Vec3A::INFINITY, max: Vec3A::NEG_INFINITY };

    #[inline]
    pub(crate) fn round(points: impl IntoIterator<Item = DVec3>) -> Self {
        let bounds = Aabb::from_points(points);
        Self { min: bounds.min().as_vec3a(), max: bounds.max().as_vec3a() }
    }

    #[inline]
    fn union(self, other: Self) -> Self {
        Self { min: self.min.min(other.min), max: self.max.max(other.max) }
    }
}

impl Four {
    #[inline]
    pub(crate) fn meet(&self, other: &Bounds) -> BVec4A {
        let on = |axis: usize| {
            self.min[axis].cmple(Vec4::splat(other.max[axis]))
                & self.max[axis].cmpge(Vec4::splat(other.min[axis]))
        };
        on(0) & on(1) & on(2)
    }
}

impl Node {
    fn of(child: impl Fn(usize) -> Bounds) -> Self {
        let mut halves = [Four { min: [Vec4::ZERO; 3], max: [Vec4::ZERO; 3] }; 2];
        for place in 0..CHILDREN {
            let (bounds, half) = (child(place), &mut halves[place / 4]);
            for axis in 0..3 {
                half.min[axis][place % 4] = bounds.min[axis];
                half.max[axis][place % 4] = bounds.max[axis];
            }
        }
        Self(halves)
    }

    #[inline]
    pub(crate) fn child(&self, place: usize) -> Bounds {
        let Four { min, max } = &self.0[place / 4];
        let lane = |[x, y, z]: &[Vec4; 3]| Vec3A::new(x[place % 4], y[place % 4], z[place % 4]);
        Bounds { min: lane(min), max: lane(max) }
    }

    #[inline]
    pub(crate) fn bounds(&self) -> Bounds {
        let [a, b] = &self.0;
        Bounds {
            min: [0, 1, 2].map(|axis| a.min[axis].min(b.min[axis]).min_element()).into(),
            max: [0, 1, 2].map(|axis| a.max[axis].max(b.max[axis]).max_element()).into(),
        }
    }

    /// The places of the children that pass a test.
    #[inline]
    pub(crate) fn passing(
        &self,
        test: impl Fn(&Four) -> BVec4A,
    ) -> impl Iterator<Item = usize> + 'static {
        let mut rest = test(&self.0[0]).bitmask() | test(&self.0[1]).bitmask() << 4;
        std::iter::from_fn(move || {
            let place = (rest != 0).then(|| rest.trailing_zeros() as usize)?;
            rest &= rest - 1;
            Some(place)
        })
    }
}

impl BoxTree {
    /// The tree of so many items. It is quick to search if neighbours in the list are close.
    pub(crate) fn new(count: usize, bounds: impl Fn(usize) -> Bounds + Sync) -> Self {
        let mut levels = vec![level(count, bounds)];
        while let Some(below) = levels.last().filter(|it| it.len() > 1) {
            levels.push(level(below.len(), |child| below[child].bounds()));
        }
        Self { levels }
    }

    /// The nodes that hold the items.
    pub(crate) fn leaves(&self) -> &[Node] {
        &self.levels[0]
    }

    /// Visits the items whose boxes pass a test, until `visit` breaks. The test must pass a box if it
    /// passes one inside it, and must fail an empty one.
    #[inline]
    pub(crate) fn search(
        &self,
        test: impl Fn(&Four) -> BVec4A,
        mut visit: impl FnMut(usize) -> ControlFlow<()>,
    ) {
        _ = descend(&self.levels, 0, &test, &mut visit);
    }

    /// As [`search`](Self::search), but visits the [leaves](Self::leaves).
    #[inline]
    pub(crate) fn search_leaves(
        &self,
        test: impl Fn(&Four) -> BVec4A,
        mut visit: impl FnMut(usize) -> ControlFlow<()>,
    ) {
        _ = descend(&self.levels[1..], 0, &test, &mut visit);
    }
}

fn level(count: usize, bounds: impl Fn(usize) -> Bounds + Sync) -> Vec<Node> {
    let child = |index| if index < count { bounds(index) } else { Bounds::EMPTY };
    let nodes = (0..count.div_ceil(CHILDREN).max(1)).into_par_iter();
    let nodes = nodes.with_min_len(PARALLEL_ITEMS / CHILDREN);
    nodes.map(|node| Node::of(|place| child(node * CHILDREN + place))).collect()
}

fn descend(
    levels: &[Vec<Node>],
    index: usize,
    test: &impl Fn(&Four) -> BVec4A,
    visit: &mut impl FnMut(usize) -> ControlFlow<()>,
) -> ControlFlow<()> {
    let Some((level, below)) = levels.split_last() else { return visit(index) };
    let mut children = level[index].passing(test).map(|place| index * CHILDREN + place);
    if below.is_empty() {
        children.try_for_each(visit)
    } else {
        children.try_for_each(|child| descend(below, child, test, visit))
    }
}

/// The test for boxes that reach into a range of z, and come within `margin` of a segment in x and y.
#[inline]
pub(crate) fn along(
    [from, to]: [DVec2; 2],
    margin: f64,
    z: RangeInclusive<f64>,
) -> impl Fn(&Four) -> BVec4A {
    let reach = Bounds {
        min: (from.min(to) - margin).extend(z.start().max(f32::MIN.into())).as_vec3a(),
        max: (from.max(to) + margin).extend(z.end().min(f32::MAX.into())).as_vec3a(),
    };
    let normal = (to - from).perp().normalize_or_zero();
    let rounding = 8.0 * f64::from(f32::EPSILON) * from.abs().max(to.abs()).max_element();
    let [least, most] =
        [-1.0, 1.0].map(|sign| Vec4::splat((normal.dot(from) + sign * (margin + rounding)) as f32));
    let (x, y) = (normal.x as f32, normal.y as f32);
    move |boxes| {
        let xs = [boxes.min[0] * x, boxes.max[0] * x];
        let ys = [boxes.min[1] * y, boxes.max[1] * y];
        let lowest = xs[0].min(xs[1]) + ys[0].min(ys[1]);
        let highest = xs[0].max(xs[1]) + ys[0].max(ys[1]);
        boxes.meet(&reach) & lowest.cmple(most) & highest.cmpge(least)
    }
}

/// An order for so many items in which each node of their tree is small.
pub(crate) fn spatial_order(count: usize, bounds: impl Fn(usize) -> Bounds + Sync) -> Vec<u32> {
    let member = |index| {
        let Bounds { min, max } = bounds(index);
        Member { corners: [min.x, min.y, min.z, max.x, max.y, max.z], index: index as u32 }
    };
    let mut members: Vec<_> =
        (0..count).into_par_iter().with_min_len(PARALLEL_ITEMS).map(member).collect();
    halve(&mut members);
    members.iter().map(|it| it.index).collect()
}

#[derive(Clone, Copy)]
struct Member {
    /// Halving by corners, not by centres, also parts the long from the short.
    corners: [f32; 6],
    index: u32,
}

fn halve(members: &mut [Member]) {
    let count = members.len();
    if count <= CHILDREN {
        return members.sort_unstable_by_key(|it| it.index);
    }
    let spread = |part: usize| {
        let points = members.iter().map(|it| Vec3A::from_slice(&it.corners[part..]));
        let all = points.map(|it| Bounds { min: it, max: it }).fold(Bounds::EMPTY, Bounds::union);
        (all.min, all.max - all.min)
    };
    let [low, high] = [spread(0), spread(3)];
    let (part, (least, size)) =
        if high.1.max_element() > low.1.max_element() { (3, high) } else { (0, low) };
    let axis = size.max_position();
    let node_size = CHILDREN.pow((count - 1).ilog(CHILDREN));
    let middle = count.div_ceil(node_size) / 2 * node_size;
    // The bits of a float that is not negative are in the order of its size. The index breaks ties,
    // so that the halves do not depend on how the selection is written.
    let least = least[axis];
    members.select_nth_unstable_by_key(middle, |it| {
        u64::from((it.corners[part + axis] - least).to_bits()) << 32 | u64::from(it.index)
    });
    let (first, second) = members.split_at_mut(middle);
    if count < PARALLEL_ITEMS {
        halve(first);
        halve(second);
    } else {
        threads::join(|| halve(first), || halve(second));
    }
}
