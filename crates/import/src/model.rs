//! The result of loading a file.

use std::path::PathBuf;

use hither_geometry::glam::DVec3;
use hither_geometry::{Camera, Lens, Scene};

use crate::{Format, Warning};

/// A scene with at least one triangle, and what was learnt in reading it.
#[derive(Clone, Debug)]
pub struct Model {
    pub(crate) scene: Scene,
    pub(crate) format: Format,
    pub(crate) cameras: Vec<StoredCamera>,
    pub(crate) warnings: Vec<Warning>,
    pub(crate) files: Vec<PathBuf>,
}

impl Model {
    /// The scene, in the file's own units and axes.
    pub fn scene(&self) -> &Scene {
        &self.scene
    }

    /// Gives up the scene.
    pub fn into_scene(self) -> Scene {
        self.scene
    }

    /// The format that the file turned out to be in.
    pub fn format(&self) -> Format {
        self.format
    }

    /// The cameras in the file, in the order of their nodes. Only glTF has any.
    pub fn cameras(&self) -> &[StoredCamera] {
        &self.cameras
    }

    /// What was left out or had to be assumed.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// The files that the model consists of, which a program should not write over: its own, and then
    /// those that it names. One that was missing, damaged, out of bounds or not needed is listed too, and
    /// a file may be listed under several names. A model from memory has none.
    pub fn files(&self) -> &[PathBuf] {
        &self.files
    }
}

/// A camera that a file holds.
#[derive(Clone, Debug, PartialEq)]
pub struct StoredCamera {
    pub(crate) name: String,
    pub(crate) eye: DVec3,
    pub(crate) forward: DVec3,
    pub(crate) up: DVec3,
    pub(crate) lens: Lens,
    pub(crate) near: Option<f64>,
    pub(crate) far: Option<f64>,
}

impl StoredCamera {
    /// The name of its node, or else its own.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The same view of a scene that has been scaled about the origin, and then moved.
    #[must_use]
    pub fn following(self, scale: f64, translation: DVec3) -> Self {
        let lens = if let Lens::Parallel(height) = self.lens {
            Lens::Parallel(height * scale)
        } else {
            self.lens
        };
        let (near, far) = (self.near.map(|it| it * scale), self.far.map(|it| it * scale));
        Self { eye: self.eye * scale + translation, lens, near, far, ..self }
    }

    /// The camera for an image of `size` (width, height). It keeps the height of its view, and the width
    /// follows from the image.
    pub fn camera(&self, size: (u32, u32)) -> Camera {
        // Far from the origin, a target one unit ahead would lose the direction to rounding.
        let target = self.eye + self.forward * self.eye.length().max(1.0);
        let camera = Camera::look_at(self.eye, target, self.up, self.lens, size);
        let camera = self.near.map_or(camera, |near| camera.with_near(near));
        self.far.map_or(camera, |far| camera.with_far(far))
    }
}
