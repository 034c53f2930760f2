//! Every strategy on every small fixture.

use hither::export::{Page, json, svg};
use hither::lines::LineStyle;
use hither::stage::Stroke;
use hither::{Options, Strategies};
use hither_fixtures::{Fixture, small};

use super::{assert_culling_changes_no_ink, faults, for_each_drawing, inks, segments, with_hidden};

#[test]
fn no_line_is_wrong() {
    for fixture in small() {
        for camera in fixture.orbit((160, 120), 2) {
            assert_eq!(faults(fixture.scene(), &camera), [""; 0], "{}", fixture.name());
        }
    }
}

#[test]
fn the_drawings_are_those_of_the_snapshots() {
    for fixture in small() {
        // The part's hidden lines would be too many to read.
        let style = if fixture.name() == "part" { LineStyle::default() } else { with_hidden() };
        let (scene, camera) = (fixture.scene(), fixture.camera((800, 600)));
        let roberts = Strategies::built_in().get("roberts").unwrap().clone();
        let mut pipeline =
            roberts.line_drawing(&Options::default().with_line_style(style)).unwrap();
        let mut file = Vec::new();
        svg::write_drawing(&mut file, &pipeline.run(scene, &camera).unwrap(), &Page::default())
            .unwrap();
        insta::assert_binary_snapshot!(&format!("{}.svg", fixture.name()), file);

        // The others may join the same ink into other strokes.
        let all = inks(scene, &camera, style);
        let is_same = |other: &[f64; 2]| (0..2).all(|it| (other[it] - all[0][it]).abs() < 1e-2);
        assert!(all.iter().all(is_same), "{}: {all:?}", fixture.name());
    }
}

#[test]
fn threads_change_no_byte() {
    for strategy in Strategies::built_in().for_lines() {
        let [first, others @ ..] = [1, 2, 5].map(|threads| {
            let options = Options::default().with_line_style(with_hidden());
            let (mut pipeline, mut file) = (strategy.line_drawing(&options).unwrap(), Vec::new());
            let draw = |fixture: Fixture| {
                let drawing = pipeline.run(fixture.scene(), &fixture.camera((400, 300))).unwrap();
                json::write_drawing(&mut file, &drawing, &Page::default()).unwrap();
            };
            let pool = rayon_core::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
            pool.install(|| small().into_iter().for_each(draw));
            file
        });
        assert!(others.iter().all(|other| *other == first), "{}", strategy.name());
    }
}

#[test]
fn dropping_the_backs_of_solids_changes_no_visible_ink() {
    for fixture in small() {
        for camera in fixture.orbit((400, 300), 3) {
            assert_culling_changes_no_ink(fixture.scene(), &camera);
        }
    }
}

#[test]
fn the_pen_is_mostly_down() {
    let part = hither_fixtures::part();
    for_each_drawing(part.scene(), &part.camera((800, 600)), LineStyle::default(), |strokes| {
        let down: f64 = segments(strokes).iter().map(|[from, to]| from.distance(*to)).sum();
        let hop = |pair: &[Stroke]| pair[0].points().last().unwrap().distance(pair[1].points()[0]);
        let up: f64 = strokes.windows(2).map(hop).sum();
        assert!(up < down / 2.0, "{up} up and {down} down");
    });
}
