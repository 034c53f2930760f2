//! Why a camera cannot exist.

use super::{Camera, Projection};

/// A camera describes no possible view.
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum CameraError {
    /// The width or the height is zero or too large.
    #[error("the size is {0}x{1}, but each side must be from 1 to {max} pixels", max = Camera::MAX_SIDE)]
    Size(u32, u32),
    /// The named vector holds an infinity or a NaN.
    #[error("`{0}` holds a number that is not finite")]
    NotFinite(&'static str),
    /// There is no direction to look in.
    #[error("the eye and the target are the same point; move one of them")]
    EyeAtTarget,
    /// Nothing says how the image is turned.
    #[error("`up` is zero or lies along the line of sight; choose another up direction")]
    UpAlongView,
    /// The field of view, in degrees, is impossible.
    #[error("the field of view is {0}°, but must be more than 0° and less than 180°")]
    FieldOfView(f64),
    /// The height of a parallel view is impossible.
    #[error("the parallel view's height is {0}, but must be positive and finite")]
    ViewHeight(f64),
    /// The near plane is not in front of a perspective eye, or is not finite.
    #[error("near is {0}, but must be finite, and in perspective more than 0")]
    Near(f64),
    /// The far plane (second) is not beyond the near plane (first).
    #[error("far is {1}, but must be more than near, which is {0}")]
    Far(f64, f64),
    /// The view's scale is beyond what depth maps and pixel coordinates can hold.
    #[error(
        "the view's distances are out of range: depths must lie from {min:e} to {max:e}; \
         scale the scene, or set near and far",
        min = 1.0 / Projection::MAX_DEPTH,
        max = Projection::MAX_DEPTH
    )]
    OutOfRange,
    /// The intrinsic matrix is not a pinhole's.
    #[error(
        "the intrinsics must be [[fx, skew, cx], [0, fy, cy], [0, 0, 1]] by rows, \
         with fx and fy positive"
    )]
    Intrinsics,
    /// The extrinsic matrix is not a rigid motion.
    #[error(
        "the extrinsics must be a rotation and a translation by rows, ending in [0, 0, 0, 1], \
         without scaling or mirroring"
    )]
    Extrinsics,
    /// OpenGL's view matrix is not a rigid motion.
    #[error("the view matrix must be a rotation and a translation, without scaling or mirroring")]
    ViewMatrix,
    /// OpenGL's projection matrix is of another kind, or transposed.
    #[error(
        "the projection matrix must be as from glFrustum or glOrtho, with depths from -1 at near \
         to 1 at far; if it is, it may be transposed"
    )]
    ProjectionMatrix,
    /// An engine's matrix is no perspective or parallel view.
    #[error(
        "the view-projection matrix must be a perspective or parallel view, with near and far planes \
         square to its axis; if it is, it may be transposed"
    )]
    ViewProjection,
    /// An engine's matrix does not give the depths that its clip space names.
    #[error(
        "the view-projection matrix's depths run the other way; check whether they are reversed"
    )]
    DepthConvention,
    /// An engine's matrix would show the scene's mirror image.
    #[error(
        "the view-projection matrix mirrors the image; check whether y is flipped and depth reversed, \
         and for a left-handed world negate z in both the matrix and the instances"
    )]
    Mirrored,
    /// A lens has more coefficients than its model takes, which is this many.
    #[error(
        "the lens model takes {0} distortion coefficients; further ones, as for a thin prism or a \
         tilted sensor, must be 0"
    )]
    Distortion(usize),
    /// A parallel view was given a curved lens.
    #[error("a parallel view cannot have distortion, or be a fisheye or a panorama")]
    ParallelLens,
    /// A curved lens has met code that needs straight lines to stay straight.
    #[error(
        "this cannot follow a lens that bends straight lines, as distortion, a fisheye and a panorama \
         do; only ray casting can, which gives pixels and pictures"
    )]
    NeedsRays,
}
