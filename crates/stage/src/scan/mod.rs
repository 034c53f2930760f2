//! What pixels say about the scene that they show.

mod depths;
mod rows;
mod visible;

use hither_geometry::glam::{DVec2, DVec3, Vec3};
use hither_geometry::{Barycentrics, Camera, ObjectId, Projection, Scene, SceneTriangle};

pub use self::depths::{DepthMap, DepthMeasure};
pub use self::rows::ScanRows;
pub use self::visible::Visible;
use crate::{Error, Pixels};

/// Any strategy's pixels together with their scene and camera, as a range scanner would report them.
/// Maps come by rows from the top, and are of the nearest opaque surface.
#[derive(Clone, Copy, Debug)]
pub struct Scan<'s> {
    scene: &'s Scene,
    projection: Projection,
    pixels: Pixels<'s>,
    /// The image's row at which the pixels start. It is 0, except within [`ScanRows`].
    top: u32,
}

/// The surface at one pixel's centre.
#[derive(Clone, Copy, Debug)]
pub struct ScanPoint<'s> {
    projection: &'s Projection,
    centre: DVec2,
    depth: f32,
    triangle: SceneTriangle<'s>,
}

/// The axes in which normals are given.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum NormalSpace {
    /// The scene's.
    #[default]
    World,
    /// The camera's, as in OpenCV: x right, y down and z forward.
    Camera,
}

impl<'s> Scan<'s> {
    /// The scan of pixels that this camera took of this scene.
    ///
    /// # Errors
    ///
    /// If the camera is impossible, or the pixels are of another size or show a triangle that the scene
    /// does not have.
    pub fn new(scene: &'s Scene, camera: &Camera, pixels: Pixels<'s>) -> Result<Self, Error> {
        let projection = camera.projection_through_lens(scene)?;
        pixels.check_size(camera.size())?;
        Self::from_row(scene, &projection, 0, pixels)
    }

    fn from_row(
        scene: &'s Scene,
        projection: &Projection,
        top: u32,
        pixels: Pixels<'s>,
    ) -> Result<Self, Error> {
        let opaque = pixels.triangles().iter().copied().filter(|&it| it != Pixels::NOTHING);
        match opaque.chain(pixels.fragments().iter().map(crate::Fragment::triangle)).max() {
            Some(last) if scene.triangle(last).is_none() => Err(Error::UnknownTriangle(last)),
            _ => Ok(Self { scene, projection: *projection, pixels, top }),
        }
    }

    /// The scene.
    pub fn scene(&self) -> &'s Scene {
        self.scene
    }

    /// The pixels.
    pub fn pixels(&self) -> Pixels<'s> {
        self.pixels
    }

    /// What a pixel shows, if anything.
    #[inline]
    pub fn at(&self, x: u32, y: u32) -> Option<ScanPoint<'_>> {
        let (number, depth) = self.pixels.at(x, y)?;
        let (centre, triangle) = (centre_of(x, self.top + y), self.scene.triangle(number)?);
        Some(ScanPoint { projection: &self.projection, centre, depth, triangle })
    }

    /// The pixels that show something: a point cloud.
    pub fn points(&self) -> impl Iterator<Item = ScanPoint<'_>> {
        self.places().filter_map(|(x, y)| self.at(x, y))
    }

    /// Each pixel's object.
    pub fn objects(&self) -> impl Iterator<Item = Option<ObjectId>> {
        self.places().map(|(x, y)| Some(self.at(x, y)?.triangle.object()))
    }

    /// Each pixel's [normal](ScanPoint::normal); zero where there is nothing.
    pub fn normals(&self, space: NormalSpace) -> impl Iterator<Item = Vec3> {
        let in_space = move |normal: DVec3| match space {
            NormalSpace::World => normal,
            NormalSpace::Camera => self.projection.view_from_world().transform_vector3(normal),
        };
        let normal = move |point: ScanPoint| in_space(point.normal()).as_vec3() + 0.0;
        self.places().map(move |(x, y)| self.at(x, y).map_or(Vec3::ZERO, normal))
    }

    fn places(&self) -> impl Iterator<Item = (u32, u32)> + use<> {
        let (width, height) = self.pixels.size();
        (0..height).flat_map(move |y| (0..width).map(move |x| (x, y)))
    }
}

impl<'s> ScanPoint<'s> {
    /// The pixel's column and row.
    pub fn pixel(&self) -> (u32, u32) {
        (self.centre.x as u32, self.centre.y as u32)
    }

    /// The triangle, which leads to its object and source face.
    pub fn triangle(&self) -> SceneTriangle<'s> {
        self.triangle
    }

    /// The distance along the view axis. It is negative behind a [wide](Projection::is_wide) lens.
    pub fn depth(&self) -> f32 {
        if self.projection.is_wide() {
            (f64::from(self.depth) * self.projection.ray_in_view(self.centre).1.z) as f32
        } else {
            self.depth
        }
    }

    /// The point of the world that is at that depth on the pixel's ray.
    pub fn position(&self) -> DVec3 {
        self.projection.unproject(self.centre, self.depth.into())
    }

    /// The triangle's own unit normal in the world, on the side that is seen. It is not smoothed, and so
    /// agrees with the depths.
    pub fn normal(&self) -> DVec3 {
        let (corners, eye) = (self.triangle.in_world(), self.projection.eye());
        let normal = corners.normal().unwrap_or_default();
        if normal.dot(eye.truncate() - corners.0[0] * eye.w) < 0.0 { -normal } else { normal }
    }

    /// The weights of the triangle's corners in the point, which add up to 1.
    pub fn barycentrics(&self) -> DVec3 {
        let barycentrics = Barycentrics::new(self.projection, self.triangle);
        if !self.projection.is_curved() {
            return barycentrics.at(self.centre);
        }
        let (_, step) = self.projection.ray_in_view(self.centre);
        barycentrics.at_homogeneous(self.projection.homogeneous_position(step))
    }
}

#[inline]
fn centre_of(x: u32, y: u32) -> DVec2 {
    DVec2::new(x.into(), y.into()) + 0.5
}
