//! Cameras that show a whole scene.

use glam::{DVec2, DVec3};

use super::{Camera, Lens, direction, half_angle_tangent, view_axes};
use crate::{Aabb, Scene, Sphere};

/// The standard directions to look from, relative to a scene's [up axis](crate::UpAxis).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum View {
    /// Equally from the front, the right and above.
    #[default]
    Iso,
    /// From +z if y is up, from −y if z is up.
    Front,
    /// Opposite the front.
    Back,
    /// From −x.
    Left,
    /// From +x.
    Right,
    /// From above, with the front at the bottom of the image.
    Top,
    /// From below, with the front at the top of the image.
    Bottom,
}

impl View {
    /// The direction towards the eye, and the one that is up in the image.
    fn directions(self, up: DVec3) -> (DVec3, DVec3) {
        /// If x is this close to up, what is left of it across up is mostly rounding error.
        const LEAST_SINE: f64 = 1e-6;
        let across = |axis: DVec3| axis.reject_from_normalized(up);
        let axis = if across(DVec3::X).length() < LEAST_SINE { DVec3::Y } else { DVec3::X };
        let right = across(axis).normalize();
        let front = right.cross(up);
        match self {
            Self::Iso => ((front + right + up).normalize(), up),
            Self::Front => (front, up),
            Self::Back => (-front, up),
            Self::Left => (-right, up),
            Self::Right => (right, up),
            Self::Top => (up, -front),
            Self::Bottom => (-up, front),
        }
    }
}

/// Places cameras so that a scene fills the image.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Framing {
    view: View,
    /// `None` is a parallel view whose height is fitted.
    lens: Option<Lens>,
    up: Option<DVec3>,
    target: Option<DVec3>,
}

impl Framing {
    /// The share of the image's width or height that the scene may span.
    const FILL: f64 = 0.9;

    /// Frames from a standard direction, with the [default lens](Lens::default).
    pub fn new(view: View) -> Self {
        Self { view, lens: Some(Lens::default()), up: None, target: None }
    }

    /// Uses this lens. A parallel one keeps its height, whether or not the scene fits.
    #[must_use]
    pub fn with_lens(self, lens: Lens) -> Self {
        Self { lens: Some(lens), ..self }
    }

    /// Uses a parallel view that is just high enough.
    #[must_use]
    pub fn parallel(self) -> Self {
        Self { lens: None, ..self }
    }

    /// Takes this direction as the scene's up, in place of its [up axis](crate::UpAxis).
    #[must_use]
    pub fn with_up(self, up: DVec3) -> Self {
        Self { up: Some(up), ..self }
    }

    /// Keeps this point in the middle of the image, in place of the middle of the scene's outline.
    #[must_use]
    pub fn with_target(self, target: DVec3) -> Self {
        Self { target: Some(target), ..self }
    }

    /// The camera that comes as close as the scene's triangles allow.
    pub fn camera(&self, scene: &Scene, size: (u32, u32)) -> Camera {
        let sphere = self.bounding_sphere(scene);
        let (towards_eye, up) = self.view.directions(self.axis(scene));
        let axes = match view_axes(-towards_eye, up) {
            Ok(axes) if sphere.centre().is_finite() => axes,
            _ => return self.impossible(sphere.centre(), size),
        };
        let in_view = scene.corners().map(|corner| axes * (corner - sphere.centre()));
        let (eye, height) = self.fit(in_view, sphere.radius(), size);
        let target = sphere.centre() + axes.transpose() * eye.with_z(0.0);
        self.aim(target, towards_eye * -eye.z, up, height, size)
    }

    /// `count` cameras in equal steps anticlockwise round the up axis, starting from this view. All
    /// are equally far away, so that the scene keeps its size from one image to the next.
    pub fn orbit(
        &self,
        scene: &Scene,
        size: (u32, u32),
        count: usize,
    ) -> impl Iterator<Item = Camera> + use<> {
        let axis = self.axis(scene);
        let (towards_eye, up) = self.view.directions(axis);
        self.holding(&self.bounding_sphere(scene), axis, (towards_eye, up), size).orbit(axis, count)
    }

    /// `count` cameras that are spread evenly over a sphere round the scene, on a spiral from above to below. All are
    /// equally far away, and none is on the up axis.
    #[doc(alias = "Fibonacci")]
    pub fn sphere(
        &self,
        scene: &Scene,
        size: (u32, u32),
        count: usize,
    ) -> impl Iterator<Item = Camera> + use<> {
        /// The turn from one to the next, which keeps any two from lining up.
        const GOLDEN_ANGLE: f64 = 2.399_963_229_728_653;
        let (framing, sphere, axis) = (*self, self.bounding_sphere(scene), self.axis(scene));
        let (front, _) = View::Front.directions(axis);
        (0..count).map(move |step| {
            let height = 1.0 - (2 * step + 1) as f64 / count as f64;
            let (sine, cosine) = libm::sincos(GOLDEN_ANGLE * step as f64);
            let level = front * cosine + axis.cross(front) * sine;
            let towards_eye = axis * height + level * (1.0 - height * height).sqrt();
            framing.holding(&sphere, axis, (towards_eye, axis), size)
        })
    }

    /// The camera that holds a sphere, from whichever direction.
    fn holding(
        &self,
        sphere: &Sphere,
        axis: DVec3,
        (towards_eye, up): (DVec3, DVec3),
        size: (u32, u32),
    ) -> Camera {
        if axis == DVec3::ZERO || !sphere.centre().is_finite() {
            return self.impossible(sphere.centre(), size);
        }
        let room = Self::room(size).min_element();
        let distance = match self.lens {
            Some(Lens::Perspective(degrees)) => {
                let slope = half_angle_tangent(degrees) * room;
                sphere.radius() * (1.0 + slope * slope).sqrt() / slope
            }
            _ => 2.0 * sphere.radius(),
        };
        self.aim(sphere.centre(), towards_eye * distance, up, 2.0 * sphere.radius() / room, size)
    }

    /// The unit vector that is up; zero if the given one has no direction.
    fn axis(&self, scene: &Scene) -> DVec3 {
        direction(self.up.unwrap_or(scene.up().vector())).unwrap_or_default()
    }

    /// A camera that hands a faulty target or up direction on, for its own check to name.
    fn impossible(&self, target: DVec3, size: (u32, u32)) -> Camera {
        self.aim(target, DVec3::X, self.up.unwrap_or_default(), 1.0, size)
    }

    /// A sphere round the scene, centred on the target if there is one. It is never a point.
    fn bounding_sphere(&self, scene: &Scene) -> Sphere {
        let centre = self.target.unwrap_or_else(|| scene.bounds().centre());
        let squared = scene.corners().map(|it| it.distance_squared(centre)).fold(0.0, f64::max);
        Sphere::new(centre, if squared > 0.0 { squared.sqrt() } else { 1.0 })
    }

    /// The width and height that the scene may span, as shares of the image's height.
    fn room((width, height): (u32, u32)) -> DVec2 {
        DVec2::new(f64::from(width) / f64::from(height), 1.0) * Self::FILL
    }

    /// The eye's position among points in view space, and the height that a parallel view needs.
    ///
    /// Each side of the view is a plane of known slope. Pushed in until they touch the points, the
    /// left and right planes meet in a line, and so do top and bottom; the eye is on the farther.
    fn fit(
        &self,
        points: impl Iterator<Item = DVec3>,
        radius: f64,
        size: (u32, u32),
    ) -> (DVec3, f64) {
        let room = Self::room(size);
        let slope = match self.lens {
            Some(Lens::Perspective(degrees)) => room * half_angle_tangent(degrees),
            _ => DVec2::ZERO,
        };
        let (mut low, mut high, mut bounds) = (DVec2::INFINITY, DVec2::NEG_INFINITY, Aabb::EMPTY);
        for point in points {
            low = low.min(point.truncate() + slope * point.z);
            high = high.max(point.truncate() - slope * point.z);
            bounds = bounds.including(point);
        }
        if bounds.is_empty() {
            return (DVec3::NEG_Z, 1.0);
        }
        let middle = if self.target.is_some() { DVec2::ZERO } else { (low + high) / 2.0 };
        let half = (high - middle).max(middle - low);
        let distance =
            if slope == DVec2::ZERO { 2.0 * radius } else { (half / slope).max_element() };
        // A needle seen end on has no outline to keep the eye away from it.
        let least = radius / 16.0;
        let distance = distance.max(least - bounds.min().z).max(least);
        let height = 2.0 * (half / room).max_element();
        (middle.extend(-distance), if height > 0.0 { height } else { radius })
    }

    fn aim(
        &self,
        target: DVec3,
        to_eye: DVec3,
        up: DVec3,
        height: f64,
        size: (u32, u32),
    ) -> Camera {
        let lens = self.lens.unwrap_or(Lens::Parallel(height));
        Camera::look_at(target + to_eye, target, up, lens, size)
    }
}
