//! How close counts as the same: at a point of the surface, and along a line in the image.

use hither_kit::base::{greater, lesser};
use hither_stage::Line;
use hither_stage::geometry::glam::DVec2;
use hither_stage::geometry::weld::Accuracy;
use hither_stage::geometry::{Aabb, Projection};

/// A face is a sliver if it is narrower than so many times the noise. Rounding decides its normal.
const SLIVER_NOISES: f64 = 2.0;

/// So is one that is narrower than so many steps of its coordinates, up to a share of the radius.
const SLIVER_STEPS: (f64, f64) = (8.0, 1e-5);

/// Where the numbers are coarser than that, real faces may be only one step wide.
const LEAST_SLIVER_STEPS: f64 = 0.75;

/// Rounding leaves a corner within so many steps, or tolerances, of the edge that it lies on.
const GAP: f32 = 2.0;

/// In the image, the tolerance is between these shares of the diagonal, however close the view is. The
/// greater is a thirtieth of a pixel at 1280 × 960.
const IN_IMAGE: [f64; 2] = [5e-8, 2e-5];

/// It is this many times the noise, since a line may end on a larger surface than its own.
const NOISES_IN_IMAGE: f64 = 64.0;

/// Beyond this share of the diagonal of the drawing, only the rounding of coordinates raises it.
const MOST_NOISE_IN_IMAGE: f64 = 5e-7;

/// That counts for so many steps.
const ROUNDING_STEPS: f64 = 4.0;

/// A [lead](Tolerance::lead) is between these shares of the diagonal. The lesser is far more than a probe
/// gains by its step aside; with the greater, a line runs on by a third of a pixel into what it pierces.
const LEAD: [f64; 2] = [1e-8, 2e-4];

/// The [`Accuracy`] of a point, in the surface's coordinates and in half the room.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Tolerance {
    distance: f32,
    noise: f32,
    step: f32,
    sliver: f32,
}

impl Tolerance {
    #[inline]
    pub(crate) fn of(accuracy: &Accuracy) -> Self {
        let (noise, step) = (accuracy.noise(), accuracy.step());
        let rounded = lesser(SLIVER_STEPS.0 * step, SLIVER_STEPS.1 * accuracy.radius());
        Self {
            distance: accuracy.tolerance() as f32,
            noise: noise as f32,
            step: step as f32,
            sliver: greater(greater(SLIVER_NOISES * noise, rounded), LEAST_SLIVER_STEPS * step)
                as f32,
        }
    }

    /// Points closer than this are one point, and a face hides only what is farther behind it.
    #[inline]
    pub(crate) fn distance(self) -> f64 {
        self.distance.into()
    }

    #[inline]
    pub(crate) fn step(self) -> f64 {
        self.step.into()
    }

    /// The step, unless it is that of decimal places, which do not count towards the distance.
    #[inline]
    pub(crate) fn binary_step(self) -> f64 {
        lesser(self.step(), self.distance())
    }

    /// The width of the widest sliver.
    #[inline]
    pub(crate) fn sliver(self) -> f64 {
        self.sliver.into()
    }

    /// How far a corner may be from an edge on which it makes a T-junction.
    #[inline]
    pub(crate) fn gap(self) -> f64 {
        (GAP * self.distance.max(self.step)).max(self.sliver).into()
    }

    /// That of a line along a T-junction, which is off its faces by up to the rounding.
    #[inline]
    pub(crate) fn on_seam(self) -> Self {
        Self { distance: self.distance.max(GAP * self.step), ..self }
    }

    /// That of a point which rounding has put this far from a face that it lies on. Beyond a limit it stays
    /// as it is, and the point counts as off the face.
    pub(crate) fn off_by(self, height: f64) -> Self {
        /// So the point is well within the face's plane.
        const HEIGHTS: f32 = 8.0;
        const MOST_NOISES: f32 = 256.0;
        let distance = HEIGHTS * height as f32;
        if distance <= self.distance || distance > MOST_NOISES * self.noise {
            return self;
        }
        Self { distance, step: self.step.max(height as f32), ..self }
    }

    #[inline]
    pub(crate) fn coarser(self, other: Self) -> Self {
        if other.distance > self.distance { other } else { self }
    }

    #[inline]
    pub(crate) fn finer(self, other: Self) -> Self {
        if other.distance < self.distance { other } else { self }
    }

    /// How far a face must be in front of a point to hide it, in pixels.
    #[inline]
    pub(crate) fn lead(self, pixels_per_unit: f64, diagonal: f64) -> f64 {
        within(self.distance() * pixels_per_unit, LEAD, diagonal)
    }

    /// How far the point's image may be off, in pixels: by noise, and by rounding where that is more.
    #[inline]
    pub(crate) fn in_image(self, pixels_per_unit: f64, diagonal: f64) -> InImage {
        let noise = NOISES_IN_IMAGE * f64::from(self.noise);
        let is_rounded = self.distance > self.noise;
        let rounding =
            if is_rounded { lesser(self.distance(), ROUNDING_STEPS * self.step()) } else { 0.0 };
        let in_pixels = |length: f64| within(length * pixels_per_unit, IN_IMAGE, diagonal) as f32;
        InImage { noise: in_pixels(noise), rounding: in_pixels(rounding) }
    }
}

/// The two parts of a tolerance in pixels.
#[derive(Clone, Copy, Debug)]
pub(crate) struct InImage {
    noise: f32,
    rounding: f32,
}

impl InImage {
    #[inline]
    pub(crate) fn coarser(self, other: Self) -> Self {
        Self { noise: self.noise.max(other.noise), rounding: self.rounding.max(other.rounding) }
    }
}

/// Gives each line its tolerance. Those of an ordinary model all get the same, which follows the size of the
/// drawing. Only a far smaller part gets less, and only coarse numbers get more.
pub(crate) fn assign(lines: &mut [Line], tolerances: impl Iterator<Item = InImage>) {
    let most_noise = of_drawing(lines);
    for (line, InImage { noise, rounding }) in lines.iter_mut().zip(tolerances) {
        *line = line.with_tolerance(greater(lesser(noise.into(), most_noise), rounding.into()));
    }
}

#[inline]
fn within(pixels: f64, [least, most]: [f64; 2], diagonal: f64) -> f64 {
    lesser(greater(pixels, least * diagonal), most * diagonal)
}

pub(crate) fn diagonal(projection: &Projection) -> f64 {
    let (width, height) = projection.size();
    DVec2::new(width.into(), height.into()).length()
}

/// The tolerance in pixels for lines that do not know their own, as those of other programs' stages may not.
/// It takes the lines for the model.
pub(crate) fn for_unknown(lines: &[Line]) -> f64 {
    if lines.iter().all(|it| it.tolerance() > 0.0) { 0.0 } else { of_drawing(lines) }
}

fn of_drawing(lines: &[Line]) -> f64 {
    let bounds = Aabb::from_points(lines.iter().flat_map(Line::ends));
    MOST_NOISE_IN_IMAGE * bounds.size().truncate().length()
}

/// A line's own tolerance, or else the one [for those that know none](for_unknown).
#[inline]
pub(crate) fn of_line(line: &Line, unknown: f64) -> f64 {
    if line.tolerance() > 0.0 { line.tolerance() } else { unknown }
}
