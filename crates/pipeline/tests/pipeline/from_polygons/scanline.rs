//! Ties, extreme sizes, errors and the work that is done.

use hither_scanline::{Scanline, ScanlineZBuffer};
use hither_stage::bumpalo::Bump;
use hither_stage::geometry::Camera;
use hither_stage::geometry::glam::{DVec2, dvec2};
use hither_stage::{Clusters, Error, Frame, Pixels, VisibilityStage};

use super::{Picture, Sheet, crossing_walls, draw, project, render, wall};

const SIZE: (u32, u32) = (64, 32);

fn by_both(size: (u32, u32), sheets: &[Sheet]) -> [Result<Picture, Error>; 2] {
    [
        draw(&mut Scanline::default(), size, sheets),
        draw(&mut ScanlineZBuffer::default(), size, sheets),
    ]
}

#[test]
fn equal_depths_go_to_the_lower_number_in_any_order() {
    for numbers in [[3, 5, 7], [7, 3, 5], [5, 7, 3]] {
        let walls = numbers.map(|number| wall(number, SIZE, 9.0, dvec2(1e-4, 3e-4)));
        for picture in by_both(SIZE, &walls) {
            assert!(picture.unwrap().triangles.iter().all(|&it| it == 3));
        }
    }
}

#[test]
fn the_longest_images_are_covered_to_their_ends() {
    for size in [(Camera::MAX_SIDE, 2), (2, Camera::MAX_SIDE)] {
        let walls = [wall(0, size, 4.0, DVec2::ZERO), wall(1, size, 3.0, DVec2::ZERO)];
        for picture in by_both(size, &walls) {
            assert!(picture.unwrap().depths.iter().all(|&it| it == 3.0), "{size:?}");
        }
    }
}

#[test]
fn polygons_with_no_area_show_nothing() {
    let line = [dvec2(0.5, 0.5), dvec2(9.5, 9.5), dvec2(20.5, 20.5)];
    let sheets = [0, 1, 2, 3].map(|count| Sheet(0, line[..count].to_vec(), 1.0, DVec2::ZERO));
    for picture in by_both(SIZE, &sheets) {
        assert!(picture.unwrap().depths.iter().all(|&it| it == 0.0));
    }
}

#[test]
fn an_unclipped_polygon_is_an_error() {
    for x in [1e9, f64::NAN] {
        let sheets = [Sheet(0, vec![DVec2::ZERO, dvec2(x, 0.0), DVec2::Y], 1.0, DVec2::ZERO)];
        for picture in by_both(SIZE, &sheets) {
            let message = picture.unwrap_err().to_string();
            assert!(message.contains("clip the triangle first"), "{message}");
        }
    }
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

    let pool = rayon::ThreadPoolBuilder::new().num_threads(2).build().unwrap();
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
