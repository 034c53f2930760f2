//! Looking up textures.

use hither_geometry::glam::{Affine2, Vec2, vec2};
use hither_geometry::{Magnify, Texture, Wrap};

/// Its alpha is 0, 0.2, 0.4 and 1 from left to right.
fn ramp() -> Texture {
    Texture::new((4, 1), [0, 51, 102, 255].map(|alpha| [0, 0, 0, alpha]).into()).unwrap()
}

#[test]
fn each_wrap_continues_the_picture_in_its_way() {
    for (wrap, wanted) in
        [(Wrap::Repeat, [1.0, 0.2]), (Wrap::Clamp, [0.0, 1.0]), (Wrap::Mirror, [0.0, 0.4])]
    {
        let texture = ramp().with_wrap(wrap, wrap).with_magnify(Magnify::Nearest);
        assert_eq!([-0.1, 1.3].map(|u| texture.at(vec2(u, 7.0)).w), wanted, "{wrap:?}");
    }
}

#[test]
fn texels_are_blended_between_their_centres() {
    assert_eq!([0.375, 0.25, 0.0].map(|u| ramp().at(vec2(u, 0.5)).w), [0.2, 0.1, 0.5]);
    assert_eq!(
        ramp().with_transform(Affine2::from_translation(Vec2::X / 8.0)).at(vec2(0.25, 0.5)).w,
        0.2
    );
}

#[test]
fn a_long_footprint_blurs_only_along_itself() {
    let stripes = (0..64 * 64).map(|index| if index % 2 == 0 { [255; 4] } else { [0, 0, 0, 255] });
    let (texture, centre) =
        (Texture::new((64, 64), stripes.collect()).unwrap(), Vec2::splat(0.5 / 64.0));
    let (long, short) = (8.0 / 64.0, 0.5 / 64.0);
    assert_eq!(texture.mean(centre, [Vec2::X * short, Vec2::Y * long]).x, 1.0);
    assert!((texture.mean(centre, [Vec2::X * long, Vec2::Y * short]).x - 0.5).abs() < 0.01);
}

#[test]
fn bad_input_is_survived() {
    assert!(
        Texture::new((0, 0), Vec::new()).is_err() && Texture::new((2, 2), vec![[0; 4]; 3]).is_err()
    );
    for bad in [Vec2::NAN, Vec2::INFINITY, Vec2::splat(-1e38)] {
        for texture in
            [ramp(), ramp().with_wrap(Wrap::Mirror, Wrap::Clamp).with_magnify(Magnify::Nearest)]
        {
            assert!(texture.at(bad).is_finite() && texture.mean(bad, [Vec2::ONE; 2]).is_finite());
            assert!(texture.mean(Vec2::ZERO, [bad, Vec2::ONE]).is_finite());
        }
    }
}
