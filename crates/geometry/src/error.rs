//! What can go wrong in building a mesh or a scene.

use crate::Scene;

/// A mesh or a scene cannot be built as asked.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A triangle names a vertex that the mesh does not have.
    #[error("triangle {triangle} uses vertex {vertex}, but there are only {vertex_count} vertices")]
    #[non_exhaustive]
    VertexOutOfRange {
        /// The triangle's index in the mesh.
        triangle: usize,
        /// The index that is out of range.
        vertex: u32,
        /// How many vertices there are.
        vertex_count: usize,
    },
    /// A list that describes each vertex or triangle is too long or too short.
    #[error("the mesh needs {expected} {what}, but {found} were given")]
    #[non_exhaustive]
    WrongLength {
        /// What the list holds.
        what: &'static str,
        /// The length that fits the mesh.
        expected: usize,
        /// The list's length.
        found: usize,
    },
    /// A flat list ends within a vertex or a triangle.
    #[error("there are {found} {what}, which is not a multiple of {stride}")]
    #[non_exhaustive]
    Incomplete {
        /// What the list holds.
        what: &'static str,
        /// How many of them make a vertex or a triangle.
        stride: usize,
        /// The list's length.
        found: usize,
    },
    /// The triangles could not all be numbered.
    #[error(
        "there are more than {} triangles, the most that can be numbered",
        Scene::MAX_TRIANGLES
    )]
    TooManyTriangles,
    /// The id of a mesh, material or object is not from this scene.
    #[error("the scene has no {what} {index}; add it to this scene first")]
    #[non_exhaustive]
    UnknownId {
        /// What the id stands for.
        what: &'static str,
        /// The id's index.
        index: usize,
    },
    /// A texture's texels do not fill it.
    #[error("a texture of {}x{} cannot be made of {texels} texels", .size.0, .size.1)]
    #[non_exhaustive]
    TextureSize {
        /// The texture's width and height.
        size: (u32, u32),
        /// How many texels were given.
        texels: usize,
    },
    /// An instance's transform holds an infinity or a NaN.
    #[error("a transform holds a number that is not finite")]
    NonFiniteTransform,
    /// A unit's length is zero, negative or not finite.
    #[error("a unit must have a positive, finite length")]
    ImpossibleUnit,
}

impl Error {
    pub(crate) fn check_multiple(
        what: &'static str,
        stride: usize,
        found: usize,
    ) -> Result<(), Self> {
        if found.is_multiple_of(stride) {
            Ok(())
        } else {
            Err(Self::Incomplete { what, stride, found })
        }
    }

    pub(crate) fn check_length(
        what: &'static str,
        expected: usize,
        found: usize,
    ) -> Result<(), Self> {
        if found == expected { Ok(()) } else { Err(Self::WrongLength { what, expected, found }) }
    }
}
