//! Lenses that bend straight lines, as OpenCV and COLMAP model them.
//!
//! Each model says where a direction lands, in units of the focal length. A renderer needs the way back, which
//! Newton's method finds. A polynomial that was fitted to one image may turn round outside it, so a lens ends where
//! its radius first stops growing.

use std::f64::consts::{FRAC_PI_2, PI};

use glam::{DMat2, DVec2, DVec3};

use super::CameraError;

/// Newton's method has converged once it is off by less than this share.
const PRECISION: f64 = 1e-13;

/// It usually takes three steps. If it must halve its range every time, it takes this many.
const MOST_STEPS: usize = 64;

/// The steps in which the radius is followed outwards, to where it stops growing.
const SCAN_STEPS: u32 = 1024;

/// How a lens maps directions to the image.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum LensModel {
    /// The radius goes with the tangent of the angle from the axis.
    #[default]
    Pinhole,
    /// The radius goes with that angle itself, which may pass 90°.
    Fisheye,
    /// A whole panorama: x is the longitude and y the latitude.
    Equirectangular,
}

/// A lens that no matrix describes. A [camera with one](super::Camera::with_lens) is a source of rays.
#[derive(Clone, Copy, Debug, PartialEq)]
#[doc(alias("distortion", "fisheye", "panorama", "Brown-Conrady", "Kannala-Brandt"))]
pub struct CurvedLens {
    model: LensModel,
    /// The radius is multiplied by one polynomial in its square, and divided by another. Both start with 1.
    multiplier: [f64; 4],
    divisor: [f64; 4],
    tangential: DVec2,
    /// The undistorted radius at which the lens ends.
    widest: f64,
}

impl CurvedLens {
    /// Sees every direction. The camera's intrinsics are ignored: its axis meets the middle of the image.
    pub const EQUIRECTANGULAR: Self = Self::plain(LensModel::Equirectangular);

    /// A lens from OpenCV's coefficients, of which any at the end may be left out.
    ///
    /// | Model | Coefficients |
    /// |---|---|
    /// | Pinhole | k1, k2, p1, p2, k3, k4, k5, k6 |
    /// | Fisheye | k1, k2, k3, k4 |
    /// | Equirectangular | None |
    ///
    /// # Errors
    ///
    /// If one is not finite, or there are further ones that are not 0, as for a thin prism or a tilted sensor.
    pub fn new(model: LensModel, coefficients: &[f64]) -> Result<Self, CameraError> {
        if coefficients.iter().any(|it| !it.is_finite()) {
            return Err(CameraError::NotFinite("distortion"));
        }
        let most = model.coefficient_count();
        if coefficients.iter().skip(most).any(|&it| it != 0.0) {
            return Err(CameraError::Distortion(most));
        }
        let at = |index: usize| coefficients.get(index).copied().unwrap_or(0.0);
        let mut lens = Self::plain(model);
        if model == LensModel::Pinhole {
            lens.multiplier = [at(0), at(1), at(4), 0.0];
            lens.divisor = [at(5), at(6), at(7), 0.0];
            lens.tangential = DVec2::new(at(2), at(3));
        } else {
            lens.multiplier = [0, 1, 2, 3].map(at);
        }
        Ok(lens.with_its_end())
    }

    /// Sets the factor of the radius's eighth power. A pinhole has none in OpenCV; nerfstudio calls it `k4`.
    ///
    /// # Errors
    ///
    /// If it is not finite.
    pub fn with_eighth_power(mut self, factor: f64) -> Result<Self, CameraError> {
        if !factor.is_finite() {
            return Err(CameraError::NotFinite("distortion"));
        }
        self.multiplier[3] = factor;
        Ok(self.with_its_end())
    }

    /// Its model.
    pub fn model(&self) -> LensModel {
        self.model
    }

    /// All its coefficients, as [`new`](Self::new) takes them.
    pub fn coefficients(&self) -> Vec<f64> {
        let ([k1, k2, k3, _], [k4, k5, k6, _]) = (self.multiplier, self.divisor);
        match self.model {
            LensModel::Pinhole => {
                vec![k1, k2, self.tangential.x, self.tangential.y, k3, k4, k5, k6]
            }
            LensModel::Fisheye => self.multiplier.into(),
            LensModel::Equirectangular => Vec::new(),
        }
    }

    /// The factor of the radius's [eighth power](Self::with_eighth_power).
    pub fn eighth_power(&self) -> f64 {
        self.multiplier[3]
    }

    /// Whether it is a pinhole without distortion.
    pub(super) fn is_straight(&self) -> bool {
        *self == Self { widest: self.widest, ..Self::plain(LensModel::Pinhole) }
    }

    /// Where a direction in view space lands. `None` if that is past the lens's end.
    pub(super) fn landing(&self, direction: DVec3) -> Option<DVec2> {
        let DVec3 { x, y, z } = direction;
        match self.model {
            LensModel::Pinhole => {
                let undistorted = direction.truncate() / z;
                (z > 0.0 && undistorted.length() <= self.widest)
                    .then(|| self.distorted(undistorted).0)
            }
            LensModel::Fisheye => {
                let angle = libm::atan2(libm::hypot(x, y), z);
                let outwards = direction.truncate().normalize_or(DVec2::X);
                (angle <= self.widest).then(|| outwards * self.radius(angle).0)
            }
            LensModel::Equirectangular => {
                Some(DVec2::new(libm::atan2(x, z), libm::atan2(y, libm::hypot(x, z))))
            }
        }
    }

    /// A direction that lands at a place, if there is one.
    pub(super) fn direction(&self, place: DVec2) -> Option<DVec3> {
        if self.model == LensModel::Equirectangular {
            let (across, down) = (libm::sincos(place.x), libm::sincos(place.y));
            return Some(DVec3::new(across.0 * down.1, down.0, across.1 * down.1));
        }
        let outwards = place.normalize_or_zero();
        let radius = self.undistorted_radius(place.length());
        if self.model == LensModel::Fisheye {
            let (sine, cosine) = libm::sincos(radius?);
            Some((outwards * sine).extend(cosine))
        } else if self.tangential == DVec2::ZERO {
            Some((outwards * radius?).extend(1.0))
        } else {
            // Near the end, the tangential terms may reach a place that the radial ones alone do not.
            let guess = outwards * radius.unwrap_or(0.9 * self.widest);
            Some(self.undistorted(place, guess)?.extend(1.0))
        }
    }

    /// The greatest angle from the axis that lands within a radius, or a little more.
    pub(super) fn widest_angle_within(&self, radius: f64) -> f64 {
        let undistorted = self.undistorted_radius(radius).unwrap_or(self.widest);
        match self.model {
            LensModel::Pinhole => libm::atan(2.0 * undistorted).min(FRAC_PI_2.next_down()),
            LensModel::Fisheye => undistorted,
            LensModel::Equirectangular => PI,
        }
    }

    const fn plain(model: LensModel) -> Self {
        Self { model, multiplier: [0.0; 4], divisor: [0.0; 4], tangential: DVec2::ZERO, widest: PI }
    }

    /// The distorted radius, and its slope.
    #[inline]
    fn radius(&self, undistorted: f64) -> (f64, f64) {
        let square = undistorted * undistorted;
        let (factor, slope) = self.factor(square);
        (undistorted * factor, factor + 2.0 * square * slope)
    }

    /// What a radius with this square is multiplied by, and how that changes with the square.
    #[inline]
    fn factor(&self, square: f64) -> (f64, f64) {
        let with_slope = |[a, b, c, d]: [f64; 4]| {
            let value = 1.0 + square * (a + square * (b + square * (c + square * d)));
            (value, a + square * (2.0 * b + square * (3.0 * c + square * 4.0 * d)))
        };
        let (above, below) = (with_slope(self.multiplier), with_slope(self.divisor));
        let per_below = below.0.recip();
        let factor = above.0 * per_below;
        (factor, (above.1 - factor * below.1) * per_below)
    }

    /// Where a point of the plane z = 1 lands, and the Jacobian.
    #[inline]
    fn distorted(&self, point: DVec2) -> (DVec2, DMat2) {
        let (square, shear) =
            (point.length_squared(), DVec2::new(self.tangential.y, self.tangential.x));
        let (factor, slope) = self.factor(square);
        let gain = factor + 2.0 * shear.dot(point);
        let outer = |a: DVec2, b: DVec2| DMat2::from_cols(a * b.x, a * b.y);
        let jacobian = DMat2::IDENTITY * gain
            + (outer(point, point * slope + shear) + outer(shear, point)) * 2.0;
        (point * gain + shear * square, jacobian)
    }

    /// Newton's method, kept within a range that holds the answer.
    fn undistorted_radius(&self, wanted: f64) -> Option<f64> {
        let (mut low, mut high) = (0.0, self.widest);
        let mut radius = wanted.min(high);
        for _ in 0..MOST_STEPS {
            let (distorted, slope) = self.radius(radius);
            let excess = distorted - wanted;
            if excess.abs() <= PRECISION * wanted {
                return Some(radius);
            }
            if excess < 0.0 {
                low = radius;
            } else {
                high = radius;
            }
            if low == high {
                break;
            }
            let next = radius - excess / slope;
            let beyond =
                if high == self.widest && next >= high { high } else { low.midpoint(high) };
            radius = if low < next && next < high { next } else { beyond };
        }
        None
    }

    fn undistorted(&self, wanted: DVec2, mut point: DVec2) -> Option<DVec2> {
        for _ in 0..MOST_STEPS / 4 {
            let (distorted, jacobian) = self.distorted(point);
            let excess = distorted - wanted;
            if excess.abs().max_element() <= PRECISION * wanted.abs().max_element() {
                let is_within = jacobian.determinant() > 0.0 && point.length() <= self.widest;
                return is_within.then_some(point);
            }
            point -= jacobian.inverse() * excess;
        }
        None
    }

    /// Finds where the radius first stops growing.
    fn with_its_end(self) -> Self {
        let at_step = |step: u32| {
            let share = f64::from(step.min(SCAN_STEPS)) / f64::from(SCAN_STEPS);
            // A pinhole's steps lengthen outwards, and end a ten-thousandth of a radian short of 90°.
            if self.model == LensModel::Pinhole { share / (1.0001 - share) } else { share * PI }
        };
        let grows = |from: f64, to: f64| self.radius(from).0 < self.radius(to).0;
        let Some(last) = (0..SCAN_STEPS).find(|&step| !grows(at_step(step), at_step(step + 1)))
        else {
            return Self { widest: at_step(SCAN_STEPS), ..self };
        };
        let (mut low, mut high) = (at_step(last.saturating_sub(1)), at_step(last + 1));
        for _ in 0..MOST_STEPS {
            let third = (high - low) / 3.0;
            if grows(low + third, high - third) { low += third } else { high -= third }
        }
        Self { widest: low, ..self }
    }
}

impl LensModel {
    /// Every model.
    pub const ALL: &[Self] = &[Self::Pinhole, Self::Fisheye, Self::Equirectangular];

    /// Its name in files and arguments.
    pub fn name(self) -> &'static str {
        match self {
            Self::Pinhole => "pinhole",
            Self::Fisheye => "fisheye",
            Self::Equirectangular => "equirectangular",
        }
    }

    fn coefficient_count(self) -> usize {
        match self {
            Self::Pinhole => 8,
            Self::Fisheye => 4,
            Self::Equirectangular => 0,
        }
    }
}
