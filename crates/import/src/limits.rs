//! Bounds on what a file may ask for.

use hither_geometry::Scene;

use crate::error::{Error, ErrorKind, Result};

/// The largest model that is accepted. Through instancing or compression a small file can describe
/// more than any machine holds; such a file is refused before the memory is taken.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Limits {
    triangles: u64,
    instances: u64,
    unpacked_bytes: u64,
    node_depth: u64,
    texels: u64,
}

/// One of the [`Limits`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Limit {
    /// See [`Limits::with_triangles`].
    Triangles,
    /// See [`Limits::with_instances`].
    Instances,
    /// See [`Limits::with_unpacked_bytes`].
    UnpackedBytes,
    /// See [`Limits::with_node_depth`].
    NodeDepth,
    /// See [`Limits::with_texels`].
    Texels,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            triangles: 500_000_000,
            instances: 4_000_000,
            unpacked_bytes: 4 << 30,
            node_depth: 1024,
            texels: 1 << 28,
        }
    }
}

impl Limits {
    /// Sets the most triangles over all instances: by default 500 million, and never more than
    /// [`Scene::MAX_TRIANGLES`].
    #[must_use]
    pub fn with_triangles(self, triangles: u64) -> Self {
        Self { triangles: triangles.min(Scene::MAX_TRIANGLES as u64), ..self }
    }

    /// Sets the most appearances of meshes, and of the nodes above them: by default 4 million.
    #[must_use]
    pub fn with_instances(self, instances: u64) -> Self {
        Self { instances, ..self }
    }

    /// Sets the most bytes that a model may be unpacked or decoded to: by default 4 GiB.
    #[must_use]
    pub fn with_unpacked_bytes(self, unpacked_bytes: u64) -> Self {
        Self { unpacked_bytes, ..self }
    }

    /// Sets how deeply glTF nodes and 3MF components may be nested: by default 1,024.
    #[must_use]
    pub fn with_node_depth(self, node_depth: u64) -> Self {
        Self { node_depth, ..self }
    }

    /// Sets the most texels in one texture: by default 16,384 × 16,384.
    #[must_use]
    pub fn with_texels(self, texels: u64) -> Self {
        Self { texels, ..self }
    }

    /// Holds a scene that was put together from several files to the limits on triangles and instances.
    ///
    /// # Errors
    ///
    /// If it exceeds one.
    pub fn check_scene(&self, scene: &hither_geometry::Scene) -> Result<()> {
        self.check_triangles(scene.triangle_count() as u64)?;
        self.check_instances(scene.instances().len() as u64)
    }

    pub(crate) fn check_texels(&self, count: u64) -> Result<()> {
        check(count, self.texels, Limit::Texels)
    }

    pub(crate) fn unpacked_bytes(&self) -> u64 {
        self.unpacked_bytes
    }

    #[inline]
    pub(crate) fn check_triangles(&self, count: u64) -> Result<()> {
        check(count, self.triangles, Limit::Triangles)
    }

    pub(crate) fn check_instances(&self, count: u64) -> Result<()> {
        check(count, self.instances, Limit::Instances)
    }

    pub(crate) fn check_unpacked_bytes(&self, count: u64) -> Result<()> {
        check(count, self.unpacked_bytes, Limit::UnpackedBytes)
    }

    pub(crate) fn check_node_depth(&self, depth: u64) -> Result<()> {
        check(depth, self.node_depth, Limit::NodeDepth)
    }
}

#[inline]
fn check(count: u64, most: u64, limit: Limit) -> Result<()> {
    if count <= most { Ok(()) } else { Err(refusal(count, most, limit)) }
}

#[cold]
fn refusal(count: u64, most: u64, limit: Limit) -> Error {
    let what = match limit {
        Limit::Triangles => "triangles",
        Limit::Instances => "instances",
        Limit::UnpackedBytes => "unpacked bytes",
        Limit::NodeDepth => "levels of nesting",
        Limit::Texels => "texels in a texture",
    };
    let cause = format!("the model has at least {count} {what}, and the limit is {most}");
    Error::new(ErrorKind::TooLarge, cause).past(limit)
}
