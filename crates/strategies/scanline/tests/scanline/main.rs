//! What every strategy must do, and the work that these two do.

#![cfg(test)]

#[path = "../../../../../fixtures/harness/polygons/mod.rs"]
mod harness;

use hither_scanline::{Scanline, ScanlineZBuffer};
use hither_stage::bumpalo::Bump;
use hither_stage::geometry::glam::{DVec2, dvec2};
use hither_stage::{Clusters, Error, Frame, Pixels, VisibilityStage};

use crate::harness::duties::{self, SIZE};
use crate::harness::{Picture, Sheet, crossing_walls, draw, project, render};

fn by_both(size: (u32, u32), sheets: &[Sheet]) -> [Result<Picture, Error>; 2] {
    [
        draw(&mut Scanline::default(), size, sheets),
        draw(&mut ScanlineZBuffer::default(), size, sheets),
    ]
}

#[test]
fn ties_extreme_sizes_and_bad_polygons_are_handled() {
    duties::check_awkward_polygons::<Scanline>();
    duties::check_awkward_polygons::<ScanlineZBuffer>();
}

#[test]
fn the_fixtures_are_right() {
    duties::check_fixtures::<Scanline>();
    duties::check_fixtures::<ScanlineZBuffer>();
}

#[test]
fn the_number_of_threads_changes_nothing() {
    duties::check_threads::<Scanline>();
    duties::check_threads::<ScanlineZBuffer>();
}

#[test]
fn random_and_grid_aligned_scenes_are_right() {
    duties::check_soups::<Scanline>();
    duties::check_soups::<ScanlineZBuffer>();
}

#[test]
fn edges_that_all_cross_each_other_stay_in_order() {
    // From one row to the next, the order of the needles is reversed.
    let needle = |index: u32| {
        let reach = dvec2(2.0 * f64::from(index) - 63.0, 1.0) * 9.0;
        let middle = dvec2(32.0, 5.0);
        let outline = vec![middle - reach, middle + reach, middle + reach + DVec2::X * 5.0];
        Sheet(index, outline, 1.0 + f64::from(index), DVec2::ZERO)
    };
    let needles: Vec<_> = (0..64).map(needle).collect();
    let [spanning, zbuffer] = by_both(SIZE, &needles).map(Result::unwrap);
    assert!(zbuffer.triangles.iter().filter(|&&it| it != Pixels::NOTHING).count() > 100);
    assert_eq!(spanning.triangles, zbuffer.triangles);
}

#[test]
fn a_span_is_split_where_faces_cross_and_written_once() {
    let [spanning, zbuffer] = by_both(SIZE, &crossing_walls()).map(Result::unwrap);
    let row: Vec<_> = (0..64).map(|x| u32::from(x >= 20)).collect();
    assert_eq!(spanning.triangles, row.repeat(32));
    assert_eq!(zbuffer.triangles, spanning.triangles);
    assert_eq!((spanning.splits, spanning.samples_written), (32, 64 * 32));
    assert_eq!(zbuffer.samples_written, (64 + 44) * 32);
}

#[test]
fn spanning_fits_a_budget_that_testing_every_sample_does_not() {
    let walls = crossing_walls();
    assert!(draw(&mut Scanline::default().with_step_budget(8), SIZE, &walls).is_ok());
    assert!(draw(&mut ScanlineZBuffer::default().with_step_budget(128), SIZE, &walls).is_ok());
    for over in [
        draw(&mut Scanline::default().with_step_budget(1), SIZE, &walls),
        draw(&mut ScanlineZBuffer::default().with_step_budget(127), SIZE, &walls),
    ] {
        let message = over.unwrap_err().to_string();
        assert!(message.contains("budget of 1") && message.contains("`zbuffer`"), "{message}");
    }
}

#[test]
fn rows_come_in_order_and_stop_at_the_caller_s_error() {
    let (fixture, arena, mut project) = (hither_fixtures::piercing(), Bump::new(), project());
    let (scene, camera) = (fixture.scene(), fixture.camera((90, 107)));
    let mut stage = ScanlineZBuffer::default();
    let whole = render(&mut stage, scene, &camera);

    let pool = rayon_core::ThreadPoolBuilder::new().num_threads(2).build().unwrap();
    pool.install(move || {
        let mut frame = Frame::new(scene, &camera, &arena).unwrap();
        let clusters = Clusters::all(&mut frame);
        let polygons = project.run(&mut frame, clusters).unwrap();

        let (mut depths, mut triangles) = (Vec::new(), Vec::new());
        let gathered = stage.for_each_row(&mut frame, &polygons, |y, row| {
            assert_eq!((y as usize * 90, row.size()), (depths.len(), (90, 1)));
            depths.extend_from_slice(row.depths());
            triangles.extend_from_slice(row.triangles());
            Ok::<(), Error>(())
        });
        gathered.unwrap();
        let pixels = Pixels::new(camera.size(), &depths, &triangles).unwrap();
        assert!(Picture::new(&pixels, &frame) == whole);

        let mut visited = 0;
        let stopped = stage.for_each_row(&mut frame, &polygons, |y, _| {
            visited += 1;
            if y == 40 { Err(Error::in_stage("writer", "full")) } else { Ok(()) }
        });
        assert_eq!((stopped.unwrap_err().to_string().as_str(), visited), ("writer: full", 41));
    });
}
