use hither_geometry::glam::{DAffine3, DMat4, DVec2, DVec3, DVec4, dvec2, dvec3, dvec4};
use hither_geometry::{Camera, CameraError, ClipSpace, Projection, Scene};
use proptest::prelude::*;

use crate::support::{point, rotation, seeded};

const SIZE: (u32, u32) = (640, 360);
const NEAR: f64 = 0.5;
const FAR: f64 = 40.0;

/// With the depths of the near and the far plane, and the sign of y.
const SPACES: [(ClipSpace, [f64; 2], f64); 5] = [
    (ClipSpace::OPENGL, [-1.0, 1.0], 1.0),
    (ClipSpace::OPENGL.reversed(), [1.0, -1.0], 1.0),
    (ClipSpace::ZERO_TO_ONE, [0.0, 1.0], 1.0),
    (ClipSpace::ZERO_TO_ONE.reversed(), [1.0, 0.0], 1.0),
    (ClipSpace::ZERO_TO_ONE.y_flipped(), [0.0, 1.0], -1.0),
];

/// An off-centre lens that looks along −z, and gives these depths at `NEAR` and at `far`.
fn lens(is_parallel: bool, [at_near, at_far]: [f64; 2], y_sign: f64, far: f64) -> DMat4 {
    let rows = if is_parallel {
        let slope = (at_far - at_near) / (far - NEAR);
        [
            dvec4(0.2, 0.0, 0.0, 0.1),
            dvec4(0.0, 0.3, 0.0, -0.2) * y_sign,
            dvec4(0.0, 0.0, -slope, at_near - slope * NEAR),
            DVec4::W,
        ]
    } else {
        let over_depth = (at_near - at_far) / (1.0 / NEAR - 1.0 / far);
        let z = dvec4(0.0, 0.0, over_depth / far - at_far, over_depth);
        [dvec4(1.2, 0.0, 0.1, 0.0), dvec4(0.0, 2.0, -0.2, 0.0) * y_sign, z, DVec4::NEG_Z]
    };
    DMat4::from_cols(rows[0], rows[1], rows[2], rows[3]).transpose()
}

fn projection(matrix: DMat4, space: ClipSpace) -> Result<Projection, CameraError> {
    Camera::from_view_projection(matrix, space, SIZE).projection(&Scene::new())
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn a_point_lands_where_the_engine_puts_it(
        (space, depths, y_sign) in prop::sample::select(&SPACES[..]),
        (is_parallel, is_single) in any::<(bool, bool)>(),
        (turn, shift, offset) in (rotation(), point(20.0), point(1.0)),
    ) {
        let view = DAffine3::from_mat3_translation(turn, shift);
        let matrix = lens(is_parallel, depths, y_sign, FAR) * DMat4::from(view);
        let matrix = if is_single { matrix.as_mat4().as_dmat4() } else { matrix };
        let projection = projection(matrix, space).unwrap();

        let in_view = offset + DVec3::NEG_Z * 5.0;
        let in_world = view.inverse().transform_point3(in_view);
        let in_clip = matrix.project_point3(in_world);
        let wanted = (dvec2(in_clip.x, -y_sign * in_clip.y) + DVec2::ONE) * dvec2(320.0, 180.0);
        let start = if is_parallel { NEAR } else { 0.0 };
        let (position, depth) = projection.project(in_world).unwrap();
        prop_assert!(position.distance(wanted) < 1e-3 && (start + depth + in_view.z).abs() < 1e-4);
        prop_assert!((start + projection.near() - NEAR).abs() < 1e-4 && (start + projection.far() - FAR).abs() < 1e-2);
    }
}

#[test]
fn an_infinite_matrix_has_no_far_plane_even_after_rounding() {
    let view = DMat4::from_axis_angle(dvec3(0.6, 0.0, 0.8), 1.0);
    for (space, depths, y_sign) in SPACES {
        let matrix = (lens(false, depths, y_sign, f64::INFINITY) * view).as_mat4().as_dmat4();
        let projection = projection(matrix, space.infinite()).unwrap();
        assert!((projection.near() - NEAR).abs() < 1e-6 && projection.far() >= 1e24, "{space:?}");
    }
}

#[test]
fn a_matrix_that_contradicts_its_clip_space_is_refused() {
    let (space, view) = (ClipSpace::ZERO_TO_ONE, DMat4::from_translation(dvec3(1.0, 2.0, -9.0)));
    let [central, parallel] = [false, true].map(|it| lens(it, [0.0, 1.0], 1.0, FAR) * view);
    let mut oblique = central;
    oblique.x_axis.z = 0.1;
    for (matrix, space, error) in [
        (central, space.reversed(), CameraError::DepthConvention),
        (central, space.y_flipped(), CameraError::Mirrored),
        (parallel, space.reversed(), CameraError::Mirrored),
        (oblique, space, CameraError::ViewProjection),
        (central.transpose(), space, CameraError::ViewProjection),
        (DMat4::ZERO, space, CameraError::ViewProjection),
        (DMat4::NAN, space, CameraError::NotFinite("view_projection")),
    ] {
        assert_eq!(projection(matrix, space), Err(error), "{matrix}");
    }
}
