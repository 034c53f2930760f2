//! Line drawings, from every strategy that gives them.

#![cfg(test)]

extern crate hither_for_tests as hither;

mod agreement;
mod changes;
mod fixtures;
mod growth;
mod meshes;
#[path = "../../../../fixtures/harness/lines.rs"]
mod oracle;
mod pitfalls;
mod stages;
mod tolerances;
mod two_sided;

use std::cell::RefCell;

use hither::cull::CullMode;
use hither::geometry::Aabb;
use hither::glam::{DQuat, DVec2, DVec3};
use hither::lines::{HiddenLines, LineStyle};
use hither::stage::{LineKind, Stroke, kind};
use hither::{Camera, Lens, Mesh, Options, Scene, Strategies};
use hither_fixtures::shapes;

use self::oracle::Oracle;

/// In the views of [`seen_from`].
const PIXELS_PER_UNIT: f64 = 10.0;

fn block(min: [f64; 3], max: [f64; 3]) -> Mesh {
    shapes::cuboid(Aabb::new(min.into(), max.into()))
}

/// A parallel view of the twenty units round the origin.
fn seen_from(direction: [f64; 3]) -> Camera {
    let eye = DVec3::from(direction).normalize() * 50.0;
    let up = if eye.x.abs() + eye.y.abs() < 1.0 { DVec3::Y } else { DVec3::Z };
    Camera::look_at(eye, DVec3::ZERO, up, Lens::Parallel(200.0 / PIXELS_PER_UNIT), (200, 200))
}

fn with_hidden() -> LineStyle {
    LineStyle::default().with_hidden(HiddenLines::All)
}

/// Calls `check` with the strokes that each strategy draws.
fn for_each_drawing(scene: &Scene, camera: &Camera, style: LineStyle, check: impl Fn(&[Stroke])) {
    let (table, options) = (Strategies::built_in(), Options::default().with_line_style(style));
    assert!(table.for_lines().count() > 1);
    for strategy in table.for_lines() {
        println!("{}", strategy.name());
        check(strategy.line_drawing(&options).unwrap().run(scene, camera).unwrap().strokes());
    }
}

/// What the oracle has against any strategy's lines, the hidden ones included.
fn faults(scene: &Scene, camera: &Camera) -> Vec<String> {
    let (oracle, mut faults) = (Oracle::new(scene, camera), Vec::new());
    let options = Options::default().with_line_style(with_hidden());
    for strategy in Strategies::built_in().for_lines() {
        let mut pipeline = strategy.pipeline_to::<kind::Lines>(&options).unwrap();
        let found = oracle.faults(pipeline.run(scene, camera).unwrap().as_slice());
        faults.extend(found.iter().take(3).map(|it| format!("{}: {it}", strategy.name())));
    }
    faults
}

fn assert_culling_changes_no_ink(scene: &Scene, camera: &Camera) {
    for strategy in Strategies::built_in().for_lines() {
        let [culled, whole] = [CullMode::Auto, CullMode::None].map(|mode| {
            let mut pipeline =
                strategy.line_drawing(&Options::default().with_cull_mode(mode)).unwrap();
            ink(pipeline.run(scene, camera).unwrap().strokes(), |_| true)
        });
        assert!((culled - whole).abs() < 1e-2, "{}: {culled} for {whole}", strategy.name());
    }
}

fn segments<'s>(strokes: impl IntoIterator<Item = &'s Stroke<'s>>) -> Vec<[DVec2; 2]> {
    let pairs = strokes.into_iter().flat_map(|it| it.points().windows(2));
    pairs.map(|it| [it[0], it[1]]).collect()
}

/// The length of some of the strokes in a view of [`seen_from`], in units.
fn ink(strokes: &[Stroke], counts: impl Fn(&Stroke) -> bool) -> f64 {
    let chosen = segments(strokes.iter().filter(|it| counts(it)));
    chosen.iter().map(|[from, to]| from.distance(*to) / PIXELS_PER_UNIT).sum()
}

#[track_caller]
fn assert_ink(strokes: &[Stroke], visible: f64, hidden: f64) {
    let drawn = [false, true].map(|is_hidden| ink(strokes, |it| it.is_hidden() == is_hidden));
    let is_right = (drawn[0] - visible).abs() < 1e-3 && (drawn[1] - hidden).abs() < 1e-3;
    assert!(is_right, "{drawn:?} for {:?}: {strokes:?}", [visible, hidden]);
}

#[track_caller]
fn assert_ink_of_kind(strokes: &[Stroke], kind: LineKind, expected: f64) {
    let drawn = ink(strokes, |it| it.kind() == kind && !it.is_hidden());
    assert!((drawn - expected).abs() < 1e-3, "{drawn} of {kind:?} for {expected}: {strokes:?}");
}

/// The lengths of the visible and of the hidden ink that each strategy draws, in units.
fn inks(scene: &Scene, camera: &Camera, style: LineStyle) -> Vec<[f64; 2]> {
    let all = RefCell::new(Vec::new());
    for_each_drawing(scene, camera, style, |strokes| {
        all.borrow_mut()
            .push([false, true].map(|hidden| ink(strokes, |it| it.is_hidden() == hidden)));
    });
    all.into_inner()
}

#[track_caller]
fn assert_same_ink(scene: &Scene, reference: &Scene, camera: &Camera, style: LineStyle) {
    let [drawn, expected] = [scene, reference].map(|it| inks(it, camera, style));
    let mut pairs = drawn.as_flattened().iter().zip(expected.as_flattened());
    assert!(
        expected[0][0] > 0.0 && pairs.all(|(a, b)| (a - b).abs() < 1e-2),
        "{drawn:?} for {expected:?}"
    );
}

/// A turn that leaves nothing along an axis.
fn tilted(point: DVec3) -> DVec3 {
    DQuat::from_xyzw(0.1, 0.2, 0.3, 0.9).normalize() * point
}

fn moved(mesh: &Mesh, to: impl Fn(DVec3) -> DVec3) -> Mesh {
    Mesh::new(mesh.positions().iter().map(|&it| to(it)).collect(), mesh.indices().to_vec()).unwrap()
}

/// One mesh with the triangles of all these.
fn merged(meshes: &[Mesh]) -> Mesh {
    let (mut positions, mut indices) = (Vec::new(), Vec::new());
    for mesh in meshes {
        indices.extend(mesh.indices().iter().map(|it| it.map(|it| it + positions.len() as u32)));
        positions.extend(mesh.positions());
    }
    Mesh::new(positions, indices).unwrap()
}
