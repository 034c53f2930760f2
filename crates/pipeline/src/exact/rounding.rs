//! How far a point may be from where it was meant to be.

use hither_geometry::glam::DVec3;
use hither_geometry::{Instance, Mesh, Projection, Scene};
use hither_kit::threads;

/// The error of a point after placing, clipping and projecting, as a share of its coordinates. It is some
/// fifty times that of one operation.
const ARITHMETIC: f64 = 1e-14;

/// The same for the work in the image, as a share of its longer side.
const IMAGE_ARITHMETIC: f64 = 1e-13;

/// Rounding that moves a point by more than this share of the image is there to be seen, and is not
/// allowed for.
const PLAIN_TO_SEE: f64 = 1e-4;

/// For each of a scene's meshes, the share of a coordinate that was lost when it was stored.
#[derive(Clone, Debug)]
pub(super) struct Precision {
    revision: u64,
    shares: Vec<f64>,
}

impl Precision {
    pub(super) fn of(scene: &Scene) -> Self {
        let share = |mesh: &Mesh| {
            let fits_f32 = |it: &DVec3| !it.is_finite() || it.as_vec3().as_dvec3() == *it;
            if mesh.positions().iter().all(fits_f32) { f64::from(f32::EPSILON) / 2.0 } else { 0.0 }
        };
        let meshes: Vec<_> = scene.meshes().collect();
        Self { revision: scene.geometry_revision(), shares: threads::map(meshes, share) }
    }

    pub(super) fn is_of(&self, scene: &Scene) -> bool {
        self.revision == scene.geometry_revision()
    }

    /// Along each of the world's axes, the error that came with mesh coordinates of these magnitudes.
    pub(super) fn stored(&self, instance: &Instance, magnitudes: DVec3) -> DVec3 {
        let share = self.shares.get(instance.mesh_id().index()).copied().unwrap_or_default();
        instance.transform().matrix3.abs() * magnitudes * share
    }
}

/// The error, in model units, that our own arithmetic adds to mesh coordinates of these magnitudes.
pub(super) fn computed(instance: &Instance, magnitudes: DVec3) -> f64 {
    let transform = instance.transform();
    ARITHMETIC * (transform.matrix3.abs() * magnitudes + transform.translation.abs()).max_element()
}

/// What lengths in the model come to in screen space, at one depth.
#[derive(Clone, Copy)]
pub(super) struct Gauge {
    pixels_per_unit: f64,
    /// The screen depth that spans as much of the model as a pixel does.
    depth_per_pixel: f64,
    image_side: f64,
    /// The error of the way from the world to the view, in model units.
    view_error: f64,
}

impl Gauge {
    pub(super) fn at(projection: &Projection, screen_depth: f64) -> Self {
        let depth = projection.depth_from_screen(screen_depth);
        let pixel_size = projection.pixel_size_at(depth).abs();
        let depth_per_unit =
            if projection.is_parallel() { 1.0 } else { screen_depth * screen_depth };
        let (width, height) = projection.size();
        Self {
            pixels_per_unit: pixel_size.recip(),
            depth_per_pixel: pixel_size * depth_per_unit,
            image_side: width.max(height).into(),
            view_error: ARITHMETIC * projection.view_from_world().translation.abs().max_element(),
        }
    }

    pub(super) fn pixels(self, length: f64) -> f64 {
        length * self.pixels_per_unit
    }

    /// The pixels to allow for an error that was [stored](Precision::stored).
    pub(super) fn stored(self, error: f64) -> f64 {
        self.pixels(error).min(PLAIN_TO_SEE * self.image_side)
    }

    /// The pixels to allow for an error that was [computed].
    pub(super) fn computed(self, error: f64) -> f64 {
        self.stored(error + self.view_error) + IMAGE_ARITHMETIC * self.image_side
    }

    /// The screen depth by which a plane of this steepness moves, if it moves along its normal by as much
    /// as so many pixels span.
    pub(super) fn depth(self, pixels: f64, steepness: f64) -> f64 {
        pixels * (steepness + self.depth_per_pixel)
    }
}
