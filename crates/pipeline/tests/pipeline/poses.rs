//! Frames with poses, and what each object covers.

use std::sync::Mutex;

use hither::glam::{DAffine3, DVec3, dvec3};
use hither::raster::Rect;
use hither::stage::Error;
use hither::{Camera, Options, Pipeline, PixelBuffer, Scene, Strategies};
use hither_fixtures::shapes;

use crate::studio::flat_camera;

/// Squares of 8 × 8 pixels at the bottom left, the second in front.
fn cards() -> (Scene, Camera) {
    let card = |z| {
        shapes::quad([(0.0, 0.0), (8.0, 0.0), (8.0, 8.0), (0.0, 8.0)].map(|(x, y)| dvec3(x, y, z)))
    };
    (shapes::scene([card(0.0), card(1.0)]), flat_camera((20, 10)))
}

fn second_moved_by(x: f64) -> Vec<DAffine3> {
    vec![DAffine3::IDENTITY, DAffine3::from_translation(DVec3::X * x)]
}

#[test]
fn each_object_has_its_mask_its_fraction_and_its_boxes() {
    let (scene, camera) = cards();
    for strategy in Strategies::built_in().for_pixels() {
        let mut pipeline = strategy.pipeline(&Options::default()).unwrap().with_coverage();
        for (shift, fraction, visible) in
            [(6.0, 0.75, Some(0..6)), (0.0, 0.0, None), (99.0, 1.0, Some(0..8))]
        {
            let posed = scene.posed(&second_moved_by(shift)).unwrap();
            let coverage = pipeline.run(&posed, &camera).unwrap();
            let [back, front] = coverage.objects() else { panic!() };
            assert_eq!((back.unoccluded_pixels(), back.visible_fraction()), (64, fraction));
            assert_eq!(back.unoccluded_box(), Some(Rect::new(0..8, 2..10)));
            assert_eq!(back.visible_box(), visible.map(|columns| Rect::new(columns, 2..10)));
            for (x, y) in (0..21).flat_map(|x| (0..11).map(move |y| (x, y))) {
                assert_eq!(back.covers(x, y), x < 8 && (2..10).contains(&y));
                assert_eq!(
                    front.covers(x, y),
                    coverage.pixels().at(x, y).is_some_and(|it| it.0 >= 2)
                );
            }
            assert_eq!(front.visible_fraction(), if shift < 99.0 { 1.0 } else { 0.0 });
        }
    }
}

#[test]
fn frames_are_as_if_moved_beforehand() {
    let (scene, camera) = cards();
    let frames: Vec<_> = (0..12).map(|step| (camera, second_moved_by(step.into()))).collect();
    let (make, seen) =
        (|| Ok::<_, Error>(Pipeline::named("zbuffer").unwrap()), Mutex::new(Vec::new()));
    let keep = |index, posed: &Scene, pixels: hither::Pixels| {
        seen.lock().unwrap().push((index, posed.bounds().max().x, PixelBuffer::of(&pixels)?));
        Ok(())
    };
    hither::for_each_posed_view(&scene, &frames, make, keep).unwrap();
    assert_eq!(seen.lock().unwrap().len(), 12);
    for (index, right, pixels) in &*seen.lock().unwrap() {
        let mut moved = cards().0;
        moved.set_transform(1, frames[*index].1[1]).unwrap();
        assert_eq!(
            (*right, pixels.pixels()),
            (*index as f64 + 8.0, make().unwrap().run(&moved, &camera).unwrap())
        );
    }
    let error = hither::for_each_posed_view(&scene, &[(camera, vec![])], make, keep).unwrap_err();
    assert!(error.to_string().contains("poses"), "{error}");
}
