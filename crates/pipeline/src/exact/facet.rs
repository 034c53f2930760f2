//! The triangles in the image, with their errors.

use hither_clip::{ScreenPolygon, ViewClipper};
use hither_geometry::glam::{DVec2, DVec3, Vec3};
use hither_geometry::{Aabb, Finish, Plane, Projection, Scene, SceneTriangle, Sides};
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
#[derive(Clone, Copy)]
pub(super) struct Facet<'f> {
    pub(super) polygon: Polygon<'f>,
    pub(super) body: Body,
    faces_eye: bool,
    is_anticlockwise: bool,
    /// In pixels. A part keeps that of the whole.
    pub(super) width: f64,
    /// The error that its corners came with, in any direction.
    pub(super) error_aside: f64,
    /// The same along its normal, where a level floor has none however large it is.
    pub(super) error_across: f64,
    pub(super) computed_error: f64,
    /// Its extents along the axes, as far as they count along its normal: 0 if it is square to one.
    pub(super) tilted_size: f64,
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
    drop_copies(&mut facets);
    facets.sort_by_cached_key(Facet::rank);
    facets
}

/// Keeps only the first by rank of solid facets that have the same vertices. The others cannot be seen, and
/// would each be compared with every probe.
fn drop_copies(facets: &mut Vec<Facet>) {
    let checksum = |facet: &Facet| {
        let mixed = |vertex: &DVec3| {
            let [x, y, z] = vertex.to_array().map(f64::to_bits);
            x ^ y.rotate_left(21) ^ z.rotate_left(42)
        };
        facet.polygon.vertices().iter().map(mixed).fold(0, u64::wrapping_add)
    };
    facets.sort_by_cached_key(|facet| (facet.body == Body::Solid, checksum(facet), facet.rank()));
    facets.dedup_by(|later, kept| {
        let (own, others) = (later.polygon.vertices(), kept.polygon.vertices());
        [later.body, kept.body] == [Body::Solid; 2] && own.iter().all(|it| others.contains(it))
    });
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
            width: width(vertices),
            error_aside: error.length(),
            error_across: error.dot(normal),
            computed_error: rounding::computed(instance, magnitudes),
            tilted_size: Aabb::from_points(in_world.0).size().dot(normal),
        }
    }

    /// The convex part with these vertices, which have this much more error.
    pub(super) fn part(&self, vertices: &'f [DVec3], error: f64) -> Self {
        Self {
            polygon: Polygon::new(self.polygon.triangle(), vertices, *self.polygon.plane()),
            is_anticlockwise: twice_signed_area(vertices) < 0.0,
            computed_error: self.computed_error + error,
            ..*self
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
        self.width <= Gauge::at(projection, farthest).computed(self.computed_error)
    }
}

/// In the image, twice the area of a convex outline.
pub(super) fn twice_area(outline: &[DVec3]) -> f64 {
    twice_signed_area(outline).abs()
}

/// With y down, it is negative for an outline that appears anticlockwise.
fn twice_signed_area(outline: &[DVec3]) -> f64 {
    let spoke = |vertex: DVec3| (vertex - outline[0]).truncate();
    outline.windows(2).map(|edge| spoke(edge[0]).perp_dot(spoke(edge[1]))).sum()
}

/// In the image, about the least width of a convex outline.
pub(super) fn width(outline: &[DVec3]) -> f64 {
    let length = Aabb::from_points(outline.iter().copied()).size().truncate().length();
    if length > 0.0 { twice_area(outline) / length } else { 0.0 }
}
