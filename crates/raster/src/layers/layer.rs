//! The clusters and triangles that are not opaque, and the rule for each of their samples.

use hither_clip::ViewClipper;
use hither_stage::geometry::glam::DVec2;
use hither_stage::geometry::{Alpha, Projection, Scene};
use hither_stage::{Candidate, Pixels};

use super::Layers;
use super::ties::Doubt;
use crate::opacity::Opacity;
use crate::{GUARD_BAND, Rect, SnappedTriangle, TieBreaker};

/// A fragment is moved towards the eye by as much as snapping and rounding may have moved it away. A
/// decal, or the bottom of a glass, then shows all over the face that it lies on, and not in speckles.
const SNAPPING_PIXELS: f64 = 1.0 / 128.0;
const ROUNDING: f64 = 1e-6;

/// A cluster in the image.
#[derive(Clone, Debug)]
pub(super) struct LayerCluster<'s> {
    pub(super) cluster: Candidate<'s>,
    pub(super) bounds: Rect,
    pub(super) may_be_solid: bool,
    pub(super) may_be_translucent: bool,
    /// The opacity, if it is the same all over.
    even: Option<f32>,
}

/// A triangle in the image.
#[derive(Clone, Copy, Debug)]
pub(super) struct Layer {
    pub(super) triangle: SnappedTriangle,
    pub(super) number: u32,
    pub(super) even: Option<f32>,
    /// The most by which the screen depth changes for a pixel's step along both axes.
    steepness: f64,
    pub(super) doubt: Doubt,
}

/// Whether a sample of this opacity is a fragment.
#[inline]
pub(super) fn is_translucent(opacity: f32) -> bool {
    opacity > 0.0 && opacity < 1.0
}

impl<'s> LayerCluster<'s> {
    /// `None` if it covers no pixel for certain.
    pub(super) fn new(
        scene: &Scene,
        projection: &Projection,
        cluster: &Candidate<'s>,
    ) -> Option<Self> {
        let bounds = bounds_of(projection, cluster);
        let (first, _) = cluster.triangles().next().filter(|_| !bounds.is_empty())?;
        // The triangles of a cluster have one material and one mesh, so they vary or not alike.
        let even = match Opacity::of(scene, projection, first) {
            Opacity::Even(opacity) => Some(opacity),
            Opacity::Varying(..) => None,
        };
        let material = cluster.material().and_then(|id| scene.material(id));
        let is_mask = material.is_some_and(|it| matches!(it.alpha(), Alpha::Mask(_)));
        Some(Self {
            cluster: *cluster,
            bounds,
            may_be_solid: even.is_none_or(|opacity| opacity >= 1.0),
            may_be_translucent: even.map_or(!is_mask, is_translucent),
            even,
        })
    }

    /// Its triangles that may cover a pixel of the area.
    pub(super) fn layers(
        &self,
        projection: &Projection,
        area: Rect,
    ) -> impl Iterator<Item = Layer> + use<> {
        let clipper = ViewClipper::new(projection).with_guard_band(GUARD_BAND);
        let matrix = projection.matrix_for(self.cluster.instance().transform());
        let mut layers = Vec::new();
        for (number, polygon) in clipper.clip_cluster(&self.cluster, &matrix) {
            // The clipper keeps every vertex in range, so none of these is an error.
            for triangle in SnappedTriangle::fan(polygon.vertices()).flatten() {
                if !triangle.bounds().intersection(&area).is_empty() {
                    let steepness = polygon.plane().slope().abs().element_sum();
                    let doubt = Doubt::of(&triangle, projection);
                    layers.push(Layer { triangle, number, even: self.even, steepness, doubt });
                }
            }
        }
        layers.into_iter()
    }
}

/// The pixels round the cluster's box, or all if that reaches behind the eye.
fn bounds_of(projection: &Projection, cluster: &Candidate) -> Rect {
    let image = Rect::of_size(projection.size());
    let matrix = projection.matrix_for(cluster.instance().transform());
    let (mut min, mut max) = (DVec2::INFINITY, DVec2::NEG_INFINITY);
    for corner in cluster.cluster().bounds().corners() {
        let corner = matrix * corner.extend(1.0);
        let position = DVec2::new(corner.x, corner.y) / corner.w;
        if !(corner.w > 0.0 && position.is_finite()) {
            return image;
        }
        (min, max) = (min.min(position), max.max(position));
    }
    Rect::covering(min, max).intersection(&image)
}

impl Layer {
    pub(super) fn opacity<'s>(&self, scene: &'s Scene, projection: &Projection) -> Opacity<'s> {
        self.even.map_or_else(|| Opacity::of(scene, projection, self.number), Opacity::Even)
    }

    /// The depth of its fragment at a sample with this screen depth.
    #[inline]
    pub(super) fn fragment_depth(&self, projection: &Projection, screen_depth: f32) -> f32 {
        let (screen_depth, nearest) = (f64::from(screen_depth), f64::from(self.triangle.nearest()));
        let unsnapped = (screen_depth - self.steepness * SNAPPING_PIXELS).max(nearest);
        depth_of(projection, unsnapped - screen_depth.abs() * ROUNDING)
    }

    /// No fragment of it is nearer.
    pub(super) fn least_depth(&self, projection: &Projection) -> f32 {
        let (nearest, farthest) = (self.triangle.nearest(), self.triangle.farthest());
        let rounding = f64::from(nearest.abs().max(farthest.abs())) * ROUNDING;
        depth_of(projection, f64::from(nearest) - rounding)
    }

    /// Gives its solid samples the pixels of an area at which they are the nearest.
    pub(super) fn draw_solid(
        &self,
        view: &Layers,
        area: &Rect,
        depths: &mut [f32],
        triangles: &mut [u32],
        tie_breaker: &mut TieBreaker,
    ) {
        let opacity = self.opacity(view.scene, &view.projection);
        self.triangle.for_each_sample(area, |x, y, screen_depth| {
            let index = (y - area.rows().start) as usize * area.columns().len() + x as usize;
            let depth = depth_of(&view.projection, screen_depth.into());
            let is_nearest = triangles[index] == Pixels::NOTHING
                || tie_breaker.hides(
                    (depth, self.number),
                    (depths[index], triangles[index]),
                    self.doubt.at(depth),
                );
            if is_nearest && opacity.at(x, y) >= 1.0 {
                (depths[index], triangles[index]) = (depth, self.number);
            }
        });
    }
}

/// Adding zero turns −0 into 0.
#[inline]
fn depth_of(projection: &Projection, screen_depth: f64) -> f32 {
    projection.depth_from_screen(screen_depth) as f32 + 0.0
}
