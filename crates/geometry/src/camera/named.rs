//! A camera as a file lists it.

use super::Camera;

/// A camera, and usually the name of its photograph.
#[derive(Clone, Debug, PartialEq)]
pub struct NamedCamera {
    camera: Camera,
    name: Option<String>,
}

impl NamedCamera {
    /// The camera under a name, or under none.
    pub fn new(camera: Camera, name: Option<String>) -> Self {
        Self { camera, name }
    }

    /// The camera.
    pub fn camera(&self) -> &Camera {
        &self.camera
    }

    /// The name, as it was given. It may hold anything.
    pub fn name(&self) -> Option<&str> {
        self.name.as_deref()
    }
}
