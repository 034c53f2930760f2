//! Clipped and projected polygons.

use hither_geometry::glam::{DVec2, DVec3};

/// Convex polygons in screen space, in some order. They may overlap.
#[derive(Debug)]
pub struct Polygons<'f> {
    polygons: &'f mut [Polygon<'f>],
}

impl<'f> Polygons<'f> {
    /// A list of polygons, usually in the frame's arena.
    pub fn new(polygons: &'f mut [Polygon<'f>]) -> Self {
        Self { polygons }
    }

    /// The polygons.
    #[inline]
    pub fn as_slice(&self) -> &[Polygon<'f>] {
        self.polygons
    }

    /// The polygons, to reorder or replace.
    #[inline]
    pub fn as_mut_slice(&mut self) -> &mut [Polygon<'f>] {
        self.polygons
    }
}

/// A convex part of one triangle, in screen space.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Polygon<'f> {
    vertices: &'f [DVec3],
    plane: DepthPlane,
    triangle: u32,
}

impl<'f> Polygon<'f> {
    /// The part of a numbered triangle with these vertices, which lie in this plane.
    #[inline]
    pub fn new(triangle: u32, vertices: &'f [DVec3], plane: DepthPlane) -> Self {
        Self { vertices, plane, triangle }
    }

    /// The scene's number for the source triangle.
    #[inline]
    pub fn triangle(&self) -> u32 {
        self.triangle
    }

    /// Image x, image y and screen depth of each vertex, not snapped to any grid. They run the same
    /// way round as the source triangle's corners.
    #[inline]
    pub fn vertices(&self) -> &'f [DVec3] {
        self.vertices
    }

    /// The source triangle's plane.
    #[inline]
    pub fn plane(&self) -> &DepthPlane {
        &self.plane
    }

    /// Whether the two are in one plane, but for [rounding](DepthPlane::tolerance_at).
    pub fn is_coplanar_with(&self, other: &Polygon) -> bool {
        let lies_in = |polygon: &Polygon, plane: &DepthPlane| {
            let mut vertices = polygon.vertices.iter();
            vertices.all(|it| (plane.at(it.truncate()) - it.z).abs() <= plane.tolerance_at(it.z))
        };
        lies_in(self, &other.plane) || lies_in(other, &self.plane)
    }
}

/// A plane in screen space that is not edge-on: screen depth as a linear function of the position
/// in the image.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct DepthPlane {
    point: DVec3,
    slope: DVec2,
}

impl DepthPlane {
    /// The plane through a point, whose screen depth rises by `slope` for a pixel's step in x and y.
    #[inline]
    pub fn new(point: DVec3, slope: DVec2) -> Self {
        Self { point, slope }
    }

    /// The rise in screen depth for a pixel's step in x and in y.
    #[inline]
    pub fn slope(&self) -> DVec2 {
        self.slope
    }

    /// The screen depth at a position in the image.
    #[inline]
    pub fn at(&self, position: DVec2) -> f64 {
        self.point.z + self.slope.dot(position - self.point.truncate())
    }

    /// How far in depth rounding may have moved a point of the plane that is at this screen depth.
    #[inline]
    pub fn tolerance_at(&self, depth: f64) -> f64 {
        // Both are some thousand times the rounding of one operation.
        const SHARE_OF_DEPTH: f64 = 1e-12;
        const PIXELS_ASIDE: f64 = 1e-10;
        SHARE_OF_DEPTH * depth.abs() + PIXELS_ASIDE * self.slope.abs().element_sum()
    }
}
