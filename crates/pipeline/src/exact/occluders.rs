//! The triangles in the image, and the search for those that lie over a point.

use hither_clip::{ScreenPolygon, ViewClipper};
use hither_geometry::glam::{DVec2, DVec3, Vec3};
use hither_geometry::{Aabb, Finish, Plane, PolygonTree, Projection, Scene, SceneTriangle, Sides};
use hither_stage::{Candidate, Clusters, Frame, Polygon};

use super::rounding::{self, Gauge, Precision};

/// What a triangle does to the light from behind it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Body {
    Solid,
    /// It may be solid in some places and not in others.
    Patchy,
    Translucent,
    /// It is not there to be seen.
    Clear,
}

/// The part of a triangle that is in the view. Its errors are in model units.
pub(super) struct Facet<'f> {
    pub(super) polygon: Polygon<'f>,
    pub(super) body: Body,
    faces_eye: bool,
    is_anticlockwise: bool,
    /// The error that its corners came with, in any direction.
    pub(super) error_aside: f64,
    /// The same along its normal, where a level floor has none however large it is.
    pub(super) error_across: f64,
    pub(super) computed_error: f64,
    /// Its extents along the axes, as far as they count along its normal: 0 if it is square to one.
    pub(super) tilted_size: f64,
}

/// An index of the facets that can hide something.
pub(super) struct Occluders<'o> {
    pub(super) projection: Projection,
    facets: Vec<&'o Facet<'o>>,
    index: PolygonTree,
    /// No facet's errors are greater. They bound a search, and decide nothing.
    pub(super) most_error: f64,
    pub(super) most_computed_error: f64,
}

impl Body {
    pub(super) fn of(scene: &Scene, candidate: &Candidate, number: u32) -> Self {
        let triangle = if candidate.is_opaque(scene) { None } else { scene.triangle(number) };
        let Some(triangle) = triangle else { return Self::Solid };
        let finish = Finish::of(scene, triangle);
        if finish.opacity_varies() {
            return Self::Patchy;
        }
        match finish.opacity_at(Vec3::X) {
            1.0.. => Self::Solid,
            ..=0.0 => Self::Clear,
            _ => Self::Translucent,
        }
    }
}

/// The facets that have an area in the image, by [rank](Facet::rank).
pub(super) fn facets<'f>(
    frame: &Frame<'f>,
    clusters: &Clusters,
    precision: &Precision,
) -> Vec<Facet<'f>> {
    let (scene, projection) = (frame.scene(), frame.projection());
    let clipper = ViewClipper::new(projection);
    let mut facets = Vec::with_capacity(clusters.triangle_count());
    for candidate in clusters.candidates() {
        let matrix = projection.matrix_for(candidate.instance().transform());
        for (number, image) in clipper.clip_cluster(candidate, &matrix) {
            let Some(triangle) = scene.triangle(number) else { continue };
            let body = Body::of(scene, candidate, number);
            let facet = Facet::new(frame, triangle, &image, body, precision);
            if body != Body::Clear && !facet.is_edge_on(projection) {
                facets.push(facet);
            }
        }
    }
    facets.sort_unstable_by_key(Facet::rank);
    facets
}

impl<'f> Facet<'f> {
    fn new(
        frame: &Frame<'f>,
        triangle: SceneTriangle,
        image: &ScreenPolygon,
        body: Body,
        precision: &Precision,
    ) -> Self {
        let instance = triangle.instance();
        let in_mesh = Aabb::from_points(triangle.in_mesh().0);
        let magnitudes = in_mesh.min().abs().max(in_mesh.max().abs());
        let error = precision.stored(instance, magnitudes);
        let in_world = triangle.in_world();
        let normal = in_world.normal().unwrap_or_default().abs();
        let vertices = frame.arena().alloc_slice_copy(image.vertices());
        let is_anticlockwise = image.shows(Sides::Front);
        Self {
            polygon: Polygon::new(triangle.number(), vertices, image.plane()),
            body,
            faces_eye: is_anticlockwise != instance.is_mirrored(),
            is_anticlockwise,
            error_aside: error.length(),
            error_across: error.dot(normal),
            computed_error: rounding::computed(instance, magnitudes),
            tilted_size: Aabb::from_points(in_world.0).size().dot(normal),
        }
    }

    /// Of facets that coincide, that with the least is seen.
    pub(super) fn rank(&self) -> (bool, u32) {
        (!self.faces_eye, self.polygon.triangle())
    }

    pub(super) fn steepness(&self) -> f64 {
        self.polygon.plane().slope().abs().element_sum()
    }

    /// How far a point of screen space is behind its plane.
    pub(super) fn gap(&self, point: DVec3) -> f64 {
        point.z - self.polygon.plane().at(point.truncate())
    }

    /// Planes that are seen edge-on and face out, so many pixels outside the outline. Those of its box come
    /// last: they blunt the sharp corners, which would otherwise grow far more.
    pub(super) fn sides(&self, margin: f64) -> impl Iterator<Item = Plane> {
        let vertices = self.polygon.vertices();
        let turn = if self.is_anticlockwise { 1.0 } else { -1.0 };
        let edges = vertices.iter().zip(vertices.iter().cycle().skip(1));
        let outwards = edges
            .filter_map(move |(from, to)| ((*to - *from).truncate().perp() * turn).try_normalize());
        let of_box = [DVec2::X, DVec2::Y, DVec2::NEG_X, DVec2::NEG_Y];
        // The offset is not taken from the edge, since a very short one has no direction to speak of.
        outwards.chain(of_box).filter_map(move |outward| {
            let reaches = vertices.iter().map(|vertex| outward.dot(vertex.truncate()));
            let offset = reaches.fold(f64::NEG_INFINITY, f64::max) + margin;
            Plane::from_coefficients(outward.extend(0.0).extend(-offset))
        })
    }

    /// Whether a point is within its [sides](Self::sides).
    pub(super) fn lies_over(&self, point: DVec3, margin: f64) -> bool {
        self.sides(margin).all(|side| side.distance(point) <= 0.0)
    }

    /// Whether it has a width only by the rounding of our arithmetic.
    fn is_edge_on(&self, projection: &Projection) -> bool {
        let vertices = self.polygon.vertices();
        let farthest = vertices.iter().map(|it| it.z).fold(f64::NEG_INFINITY, f64::max);
        width(vertices) <= Gauge::at(projection, farthest).computed(self.computed_error)
    }
}

impl<'o> Occluders<'o> {
    pub(super) fn new(frame: &Frame, facets: &'o [Facet<'o>]) -> Self {
        let facets: Vec<_> = facets.iter().filter(|it| it.body != Body::Translucent).collect();
        let most = |error: fn(&Facet) -> f64| facets.iter().map(|it| error(it)).fold(0.0, f64::max);
        Self {
            projection: *frame.projection(),
            index: PolygonTree::new(facets.iter().map(|it| it.polygon.vertices())),
            most_error: most(|it| it.error_aside),
            most_computed_error: most(|it| it.computed_error),
            facets,
        }
    }

    /// Offers `is_enough` the facets that may come within `margin` pixels of a point and reach nearer than
    /// its screen depth plus `slack`, roughly the nearest first. Returns the comparisons that it made.
    pub(super) fn search(
        &self,
        point: DVec3,
        margin: f64,
        slack: f64,
        mut is_enough: impl FnMut(&'o Facet<'o>) -> bool,
    ) -> usize {
        let outline = [point];
        let mut search = self.index.search(&outline, margin, f64::NEG_INFINITY..=point.z + slack);
        search.any(|place| is_enough(self.facets[place]));
        search.steps()
    }
}

/// In the image, twice the area of a convex outline.
pub(super) fn twice_area(outline: &[DVec3]) -> f64 {
    let spoke = |vertex: DVec3| (vertex - outline[0]).truncate();
    outline.windows(2).map(|edge| spoke(edge[0]).perp_dot(spoke(edge[1]))).sum::<f64>().abs()
}

/// In the image, about the least width of a convex outline.
pub(super) fn width(outline: &[DVec3]) -> f64 {
    let length = Aabb::from_points(outline.iter().copied()).size().truncate().length();
    if length > 0.0 { twice_area(outline) / length } else { 0.0 }
}
