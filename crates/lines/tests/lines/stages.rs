//! What each stage does in its own way.

use hither::appel::Appel;
use hither::clip::ClipToPlanes;
use hither::geometry::Plane;
use hither::glam::DVec3;
use hither::lines::{FindEdges, HiddenLines, HideBackEdges, Join, LineStyle};
use hither::roberts::Roberts;
use hither::stage::{LineKind, kind};
use hither::{Options, Pipeline, Scene, Strategies, VisibilityStage};
use hither_fixtures::shapes;

use super::{Oracle, assert_ink, assert_ink_of_kind, block, seen_from, with_hidden};

const ABOVE: [f64; 3] = [0.0, 0.0, 1.0];

/// Each covers all those under it.
fn boards() -> Scene {
    shapes::scene([1.0, 2.0, 3.0].map(|it| block([-it, -it, 2.0 * it], [it, it, 2.0 * it + 1.0])))
}

fn complaint(mut pipeline: Pipeline<kind::Lines>) -> String {
    pipeline.run(&boards(), &seen_from([1.0; 3])).unwrap_err().to_string()
}

#[test]
fn hiding_back_edges_is_right_for_one_convex_solid_only() {
    let stages = FindEdges::default().then(HideBackEdges::default()).then(Join::new(with_hidden()));
    let (mut pipeline, camera) = (Pipeline::new(stages), seen_from([1.0, 2.0, 3.0]));
    let can = shapes::scene([shapes::cylinder(DVec3::ZERO, 4.0, 3.0, 9)]);
    for (scene, is_right) in [(can, true), (boards(), false)] {
        let lines = pipeline.run(&scene, &camera).unwrap();
        assert_eq!(Oracle::new(&scene, &camera).faults(lines.as_slice()).is_empty(), is_right);
    }
}

#[test]
fn appel_draws_as_many_layers_deep_as_asked() {
    let table = Strategies::built_in();
    let options = |most| {
        Options::default()
            .with_line_style(LineStyle::default().with_hidden(HiddenLines::UpToLayers(most)))
    };
    for (most, hidden) in [(1, 0.0), (2, 16.0), (3, 16.0), (4, 24.0)] {
        let mut pipeline = table.get("appel").unwrap().line_drawing(&options(most)).unwrap();
        assert_ink(pipeline.run(&boards(), &seen_from(ABOVE)).unwrap().strokes(), 24.0, hidden);
    }
    let uncounted = complaint(table.get("roberts").unwrap().pipeline_to(&options(1)).unwrap());
    assert!(uncounted.contains("`appel`"), "{uncounted}");
}

#[test]
fn a_budget_or_an_impossible_angle_is_an_error_that_names_it() {
    let roberts =
        Pipeline::new(FindEdges::default().then(Roberts::default().with_piece_budget(20)));
    let appel = Pipeline::new(FindEdges::default().then(Appel::default().with_piece_budget(20)));
    for message in [roberts, appel].map(complaint) {
        assert!(
            message.contains("budget of 20 pieces") && message.contains("zbuffer"),
            "{message}"
        );
    }
    let bent = FindEdges::new(LineStyle::default().with_crease_angle(f64::NAN));
    assert!(
        complaint(Pipeline::new(bent.then(Roberts::default()))).contains("crease angle is NaN")
    );
}

#[test]
fn a_cutting_plane_draws_its_section() {
    for strategy in Strategies::built_in().for_lines() {
        let cut = ClipToPlanes::new(Plane::new(DVec3::Z * 4.5, DVec3::NEG_Z));
        let mut pipeline = strategy.line_drawing(&Options::default()).unwrap().preceded_by(cut);
        let scene = boards();
        let strokes = pipeline.run(&scene, &seen_from([1.0; 3])).unwrap().strokes();
        assert_ink_of_kind(strokes, LineKind::Section, 16.0 * (2.0_f64 / 3.0).sqrt());
        assert!(strokes.iter().all(|it| it.object() < 2));
    }
}

#[test]
fn a_scene_is_studied_again_once_it_has_changed() {
    for strategy in Strategies::built_in().for_lines() {
        let (mut scene, mut pipeline) =
            (boards(), strategy.line_drawing(&Options::default()).unwrap());
        assert_ink(pipeline.run(&scene, &seen_from(ABOVE)).unwrap().strokes(), 24.0, 0.0);
        scene.add("beside", block([5.0; 3], [6.0; 3])).unwrap();
        assert_ink(pipeline.run(&scene, &seen_from(ABOVE)).unwrap().strokes(), 28.0, 0.0);
    }
}

#[test]
fn the_backs_of_a_solid_are_dropped_only_while_nothing_can_show_them() {
    let cube = block([-2.0; 3], [2.0; 3]);
    let flipped = cube.indices().iter().map(|&[a, b, c]| [a, c, b]).collect();
    let inside_out = hither::Mesh::new(cube.positions().to_vec(), flipped).unwrap();
    let edges = |mesh: &hither::Mesh, camera: &hither::Camera| {
        let finder = FindEdges::default().with_backs_of_solids(false);
        let (scene, mut pipeline) = (shapes::scene([mesh.clone()]), Pipeline::new(finder));
        let (_, stats) = pipeline.run_measured(&scene, camera).unwrap();
        assert_eq!(stats.counter("clusters"), 0);
        stats.counter("edges")
    };
    let camera = seen_from([1.0, 1.0, 1.0]);
    assert_eq!((edges(&cube, &camera), edges(&inside_out, &camera)), (9, 12));
    // The near plane takes off the nearest corner, and adds a section of three sides.
    assert!(edges(&cube, &camera.with_near(47.0)) >= 15);
}
