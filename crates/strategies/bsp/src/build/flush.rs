//! Lays faces that coincide exactly into one plane.
//!
//! Rounded coordinates leave such faces a little apart and tilted, and the tree would cut one with the other
//! wherever that happens to make them cross. In one plane they end up in one node, where the rule for
//! [ties](hither_stage::Ties) orders them.
//!
//! Faces are looked at along the axis that they face most, where those that coincide overlap. Tilted layers
//! overlap too, so the search counts towards the budget.

use hither_kit::PolygonTree;
use hither_kit::base::DisjointSets;
use hither_stage::geometry::glam::DVec3;
use hither_stage::geometry::{Aabb, Flush, Plane, SceneTriangle, Triangle};

use crate::OverBudget;

/// Faces that coincide have normals that are closer than this.
const MOST_TILT: f64 = 1.0 / 32.0;

/// And they are closer than this share of either's size. No vertex is moved farther.
const MOST_GAP: f64 = 1e-3;

/// Neighbours must overlap by this share of their size to be looked at.
const LEAST_OVERLAP: f64 = 1e-9;

/// A triangle with an area, as it enters the tree.
pub(super) struct Source<'s> {
    pub(super) triangle: SceneTriangle<'s>,
    pub(super) corners: [DVec3; 3],
    pub(super) plane: Plane,
    /// Whether it coincides with another.
    pub(super) is_tied: bool,
}

/// Returns the steps taken.
pub(super) fn align(sources: &mut [Source], most_steps: usize) -> Result<usize, OverBudget> {
    let (mut sets, mut steps) = (DisjointSets::new(sources.len()), 0_usize);
    for axis in 0..3 {
        let facing = |&place: &usize| {
            let normal = sources[place].plane.normal().abs();
            normal[axis] + MOST_TILT >= normal.max_element()
        };
        let places: Vec<_> = (0..sources.len()).filter(facing).collect();
        let turned = |it: DVec3| DVec3::new(it[(axis + 1) % 3], it[(axis + 2) % 3], it[axis]);
        let outlines: Vec<_> = places.iter().map(|&it| sources[it].corners.map(turned)).collect();
        let mut tree = PolygonTree::new(outlines.iter().map(|it| &it[..]));
        for (index, (&own, outline)) in places.iter().zip(&outlines).enumerate() {
            tree.remove(index);
            let bounds = Aabb::from_points(*outline);
            let size = bounds.size().max_element();
            let depths = bounds.min().z - MOST_GAP * size..=bounds.max().z + MOST_GAP * size;
            let mut search = tree.search(outline, -LEAST_OVERLAP * size, depths);
            for other in search.by_ref().map(|it| places[it]) {
                if sets.root(own) != sets.root(other)
                    && sources[own].coincides_with(&sources[other])
                {
                    sets.join(own, other);
                }
            }
            steps = steps.saturating_add(search.steps());
            OverBudget::check(steps, most_steps, "steps")?;
        }
    }

    let mut by_set: Vec<_> = sets.into_roots().into_iter().zip(0_usize..).collect();
    by_set.sort_unstable();
    for set in by_set.chunk_by(|a, b| a.0 == b.0).filter(|set| set.len() > 1) {
        let Some(plane) =
            mean_plane(set.iter().map(|&(_, place)| Triangle(sources[place].corners)))
        else {
            continue;
        };
        for &(_, place) in set {
            sources[place].lay_into(&plane);
        }
    }
    Ok(steps)
}

impl<'s> Source<'s> {
    /// `None` if the triangle has no area.
    pub(super) fn of(triangle: SceneTriangle<'s>) -> Option<Self> {
        let in_world = triangle.in_world();
        Some(Self { triangle, corners: in_world.0, plane: in_world.plane()?, is_tied: false })
    }

    fn size(&self) -> f64 {
        Aabb::from_points(self.corners).size().max_element()
    }

    fn coincides_with(&self, other: &Self) -> bool {
        let reach = MOST_GAP * self.size().min(other.size());
        let is_near = |source: &Self, plane: &Plane| {
            let distances = DVec3::from(source.corners.map(|corner| plane.distance(corner)));
            distances.min_element() <= reach && distances.max_element() >= -reach
        };
        is_near(self, &other.plane)
            && self.triangle.flush_with(&other.triangle, f64::INFINITY) == Some(Flush::Coincident)
    }

    /// A chain of faces that coincide can bend away from any one plane. Those are left as they are.
    fn lay_into(&mut self, plane: &Plane) {
        let reach = MOST_GAP * self.size();
        if self.corners.iter().all(|&corner| plane.distance(corner).abs() <= reach) {
            self.corners = self.corners.map(|it| it - plane.normal() * plane.distance(it));
            let is_alike = self.plane.normal().dot(plane.normal()) > 0.0;
            self.plane = if is_alike {
                *plane
            } else {
                Plane::from_coefficients(-plane.coefficients()).unwrap_or(*plane)
            };
            self.is_tied = true;
        }
    }
}

/// The plane through the middle of some triangles, with the mean of their normals, both by area.
fn mean_plane(mut triangles: impl Iterator<Item = Triangle>) -> Option<Plane> {
    let first = triangles.next()?;
    let (mut normal, mut moment, mut area) = (first.scaled_normal(), DVec3::ZERO, first.area());
    for triangle in triangles {
        let own = triangle.scaled_normal();
        normal += own * own.dot(normal).signum();
        moment += (triangle.centroid() - first.centroid()) * triangle.area();
        area += triangle.area();
    }
    Plane::new(first.centroid() + moment / area, normal)
}
