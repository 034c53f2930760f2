//! A scissor gives a tile of the whole picture.

use hither::Pipeline;
use hither::geometry::Alpha;
use hither::raster::{Mask, Rect};
use hither::shade::{Samples, Shade};

use super::glassware::*;
use crate::studio::*;

const BACKGROUND: [u8; 4] = [9, 8, 7, 255];

#[test]
fn tiles_stitch_to_the_bit() {
    let tiles =
        [(-5..37, 0..45), (37..900, 0..45), (0..83, 45..71), (20..20, 0..9), (99..120, 0..9)];
    let mut opaque = glassware();
    opaque.change_materials(|material| material.with_alpha(Alpha::Ignore));
    for (scene, defers) in [(opaque, false), (glassware(), false), (glassware(), true)] {
        for (samples, has_shadows) in
            [(Samples::One, false), (Samples::One, true), (Samples::Four, true)]
        {
            let picture = |pipeline: Pipeline| {
                let shade = Shade::default().with_background(BACKGROUND);
                let shade =
                    if has_shadows { shade.with_shadows(zbuffer().into_stage()) } else { shade };
                let mut pipeline = pipeline.with_deferred_fragments(defers).shaded(shade, samples);
                // What an earlier view has painted must not show.
                pipeline.run(&scene, &cameras()[2]).unwrap();
                let image = pipeline.run(&scene, &cameras()[0]).unwrap();
                let depths = image.pixels().depths().iter().copied();
                image.colours().iter().copied().zip(depths).collect::<Vec<_>>()
            };
            let whole = picture(zbuffer());
            for (columns, rows) in tiles.clone() {
                let tile = picture(
                    zbuffer().then(Mask::scissor(Rect::new(columns.clone(), rows.clone()))),
                );
                for (index, (&found, &in_whole)) in (0..).zip(tile.iter().zip(&whole)) {
                    let (x, y) = (index % SIZE.0 as i32, index / SIZE.0 as i32);
                    let is_kept = columns.contains(&x) && rows.contains(&y);
                    assert_eq!(
                        found,
                        if is_kept { in_whole } else { (BACKGROUND, 0.0) },
                        "{x}, {y}"
                    );
                }
            }
        }
    }
}

#[test]
fn two_scissors_keep_what_both_do() {
    let picture = |areas: &[Rect]| {
        let cut =
            areas.iter().fold(zbuffer(), |pipeline, &area| pipeline.then(Mask::scissor(area)));
        cut.then(Shade::default()).run(&glassware(), &cameras()[0]).unwrap().colours().to_vec()
    };
    let (first, second) = (Rect::new(0..50, 0..50), Rect::new(30..80, 20..70));
    assert!(picture(&[first, second]) == picture(&[first.intersection(&second)]));
}
