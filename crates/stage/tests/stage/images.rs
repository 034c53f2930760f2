//! Whatever has the size of the image.

use hither_stage::bumpalo::Bump;
use hither_stage::geometry::glam::{DVec2, DVec3};
use hither_stage::geometry::{Camera, CameraError, Scene, View};
use hither_stage::{DepthPlane, Error, Frame, Image, Pixels};

#[test]
fn pixels_are_read_by_rows_from_the_top() {
    let triangles = [0, 1, 2, 3, Pixels::NOTHING, 5];
    let pixels = Pixels::new((3, 2), &[1.0, 2.0, 3.0, 4.0, 0.0, 6.0], &triangles).unwrap();
    assert_eq!([pixels.at(2, 0), pixels.at(0, 1)], [Some((2, 3.0)), Some((3, 4.0))]);
    for (x, y) in [(1, 1), (3, 0), (0, 2), (u32::MAX, u32::MAX)] {
        assert_eq!(pixels.at(x, y), None);
    }
}

#[test]
fn buffers_of_the_wrong_length_are_refused() {
    let pixels = Pixels::new((2, 1), &[1.0; 2], &[0; 2]).unwrap();
    for error in [
        Pixels::new((2, 1), &[1.0; 3], &[0; 2]).unwrap_err(),
        Pixels::new((2, 1), &[1.0; 2], &[0; 3]).unwrap_err(),
        Image::new(&[[0; 4]; 3], pixels).unwrap_err(),
    ] {
        let message = "an image of 2x1 needs one value for each pixel, but 3 were given";
        assert_eq!(error.to_string(), message);
    }
    // The number of pixels is zero in 32 bits.
    assert!(Pixels::new((1 << 16, 1 << 16), &[], &[]).is_err());
}

#[test]
fn an_impossible_camera_makes_no_frame() {
    let (scene, arena) = (Scene::new(), Bump::new());
    let result = Frame::new(&scene, &Camera::framing(&scene, View::Iso, (0, 3)), &arena);
    assert!(matches!(result, Err(Error::Camera(CameraError::Size(0, 3)))));
}

#[test]
fn a_depth_plane_is_linear_in_the_image() {
    let plane = DepthPlane::new(DVec3::new(10.0, 20.0, 5.0), DVec2::new(0.5, -2.0));
    assert_eq!(plane.at(DVec2::new(14.0, 19.0)), 9.0);
}
