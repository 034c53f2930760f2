//! Fragments that are deferred give the pictures of those that are listed.

use hither::clip::ClipToPlanes;
use hither::geometry::Plane;
use hither::glam::{DVec3, Vec3, dvec3};
use hither::raster::{Layers, Mask};
use hither::shade::{Light, Lighting, Samples, Shade};
use hither::stage::kind;
use hither::{Budget, Camera, Options, Pipeline, PixelBuffer, Scene, Strategies, View};
use hither_fixtures::shapes;

use super::glassware::*;
use crate::studio::*;

#[track_caller]
fn assert_same_either_way(
    scene: &Scene,
    cameras: &[Camera],
    make: impl Fn() -> Pipeline<kind::Image>,
) {
    let (mut listing, mut deferring) = (make(), make().with_deferred_fragments(true));
    for camera in cameras {
        let listed = listing.run(scene, camera).unwrap();
        let deferred = deferring.run(scene, camera).unwrap();
        assert!(listed.colours() == deferred.colours());

        let pixels = deferred.pixels();
        let layers = Layers::new(scene, &camera.projection(scene).unwrap(), pixels.deferred());
        let fragments =
            [pixels.fragments(), &layers.list(&pixels, Budget::USUAL).unwrap()].concat();
        assert!(!fragments.is_empty());
        assert!(pixels.with_fragments(&fragments).unwrap() == listed.pixels());
    }
}

fn shadowed(shade: Shade) -> Shade {
    shade.with_shadows(zbuffer().into_stage())
}

#[test]
fn every_strategy_gives_the_same_picture_and_lists_nothing() {
    let (scene, cameras) = (glassware(), cameras());
    for strategy in Strategies::built_in().for_pixels() {
        let pipeline = || strategy.pipeline(&Options::default()).unwrap();
        let shade = || Shade::default().with_shadows(pipeline().into_stage());
        assert_same_either_way(&scene, &cameras[..1], || pipeline().shaded(shade(), Samples::Four));
        let mut deferring = pipeline().with_deferred_fragments(true);
        assert_eq!(deferring.run(&scene, &cameras[0]).unwrap().fragments(), []);
    }
}

#[test]
fn so_do_all_lights_and_samples() {
    for samples in [Samples::One, Samples::Sixteen] {
        for shade in [Shade::default, || shadowed(Shade::default()), || shadowed(by_lamplight())] {
            assert_same_either_way(&glassware(), &cameras(), || zbuffer().shaded(shade(), samples));
        }
    }
}

#[test]
fn cuts_and_masks_apply_to_what_is_deferred() {
    let cut = || ClipToPlanes::new(Plane::new(DVec3::Y, DVec3::NEG_Y));
    let cut_open = || zbuffer().preceded_by(cut()).shaded(Shade::default(), Samples::Four);
    assert_same_either_way(&glassware(), &cameras(), cut_open);
    let masked = || zbuffer().then(Mask::new(|x, y| x > y)).shaded(Shade::default(), Samples::Four);
    assert_same_either_way(&glassware(), &cameras(), masked);
}

#[test]
fn a_buffer_that_is_drawn_into_keeps_its_glass() {
    let (scene, mut buffer) = (glassware(), PixelBuffer::default());
    let mut deferring = zbuffer().with_deferred_fragments(true);
    deferring.draw_into(&mut buffer, &scene, &cameras()[0], |_| true).unwrap();
    assert!(buffer.pixels() == zbuffer().run(&scene, &cameras()[0]).unwrap());
}

fn panes(count: u32) -> Scene {
    let pane = |index| {
        let corners = [(0.0, 0.0), (1.0, 0.0), (1.0, 1.0), (0.0, 1.0)];
        let z = f64::from(index) / f64::from(count);
        (shapes::quad(corners.map(|(x, y)| dvec3(x, y, z))), paint(Vec3::Y).with_opacity(0.1))
    };
    let ball = (shapes::sphere(DVec3::splat(0.5), 0.3, 12), paint(Vec3::X));
    scene_of((0..count).map(pane).chain([ball]))
}

fn shadow_texels(scene: &Scene, size: (u32, u32), shade: Shade) -> u64 {
    let mut pipeline =
        zbuffer().with_deferred_fragments(true).shaded(shadowed(shade), Samples::Sixteen);
    let camera = Camera::framing(scene, View::Iso, size);
    pipeline.run_measured(scene, &camera).unwrap().1.counter("shadow texels")
}

#[test]
fn a_shadow_map_that_is_drawn_in_strips_has_no_seams() {
    let (scene, size) = (panes(3), (170, 170));
    let camera = Camera::framing(&scene, View::Iso, size);
    for shade in [Shade::default, by_lamplight] {
        assert!(shadow_texels(&scene, size, shade()) > 1 << 21);
        assert_same_either_way(&scene, &[camera], || {
            zbuffer().shaded(shadowed(shade()), Samples::Sixteen)
        });
    }
}

#[test]
fn more_layers_make_a_lights_maps_no_larger_than_the_largest() {
    let among = Lighting::ambient(Vec3::ZERO).with(Light::point(dvec3(0.1, 0.9, 0.51), Vec3::ONE));
    let texels = shadow_texels(&panes(50), (150, 150), Shade::default().with_lighting(among));
    assert!(texels.abs_diff(4096 * 4096) < 4096 * 100, "{texels}");
}
