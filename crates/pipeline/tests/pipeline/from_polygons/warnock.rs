//! Ties, extreme sizes, errors and the work that is done.

use hither_stage::geometry::Camera;
use hither_stage::geometry::glam::{DVec2, dvec2};
use hither_warnock::Warnock;

use super::{Sheet, crossing_walls, draw, wall};

const SIZE: (u32, u32) = (64, 32);

#[test]
fn equal_depths_go_to_the_lower_number_in_any_order() {
    for numbers in [[3, 5, 7], [7, 3, 5], [5, 7, 3]] {
        let walls = numbers.map(|number| wall(number, SIZE, 9.0, dvec2(1e-4, 3e-4)));
        let picture = draw(&mut Warnock::default(), SIZE, &walls);
        assert!(picture.unwrap().triangles.iter().all(|&it| it == 3));
    }
}

#[test]
fn the_longest_images_are_covered_to_their_ends() {
    for size in [(Camera::MAX_SIDE, 2), (2, Camera::MAX_SIDE)] {
        let walls = [wall(0, size, 4.0, DVec2::ZERO), wall(1, size, 3.0, DVec2::ZERO)];
        let picture = draw(&mut Warnock::default(), size, &walls);
        assert!(picture.unwrap().depths.iter().all(|&it| it == 3.0), "{size:?}");
    }
}

#[test]
fn polygons_with_no_area_show_nothing() {
    let line = [dvec2(0.5, 0.5), dvec2(9.5, 9.5), dvec2(20.5, 20.5)];
    let sheets = [0, 1, 2, 3].map(|count| Sheet(0, line[..count].to_vec(), 1.0, DVec2::ZERO));
    let picture = draw(&mut Warnock::default(), SIZE, &sheets);
    assert!(picture.unwrap().depths.iter().all(|&it| it == 0.0));
}

#[test]
fn an_unclipped_polygon_is_an_error() {
    for x in [1e9, f64::NAN] {
        let sheets = [Sheet(0, vec![DVec2::ZERO, dvec2(x, 0.0), DVec2::Y], 1.0, DVec2::ZERO)];
        let picture = draw(&mut Warnock::default(), SIZE, &sheets);
        let message = picture.unwrap_err().to_string();
        assert!(message.contains("clip the triangle first"), "{message}");
    }
}

#[test]
fn areas_are_divided_only_where_faces_cross() {
    let picture = draw(&mut Warnock::default(), SIZE, &crossing_walls()).unwrap();
    let row: Vec<_> = (0..64).map(|x| u32::from(x >= 20)).collect();
    assert_eq!(picture.triangles, row.repeat(32));
    // The band, and then the squares of sides 32, 16 and 8 that hold both columns.
    assert_eq!((picture.splits, picture.samples_written), (1 + 1 + 2 + 4, 64 * 32));
}

#[test]
fn a_surrounding_polygon_hides_what_is_behind_it_at_once() {
    let small = |it: u32| {
        let outline = [DVec2::ZERO, DVec2::X, DVec2::Y].map(|to| to * 9.0 + f64::from(it));
        Sheet(it, outline.to_vec(), 700.0, DVec2::ZERO)
    };
    let [front, _] = crossing_walls();
    let sheets: Vec<_> = (1..20).map(small).chain([front]).collect();
    let picture = draw(&mut Warnock::default(), SIZE, &sheets).unwrap();
    assert!(picture.triangles.iter().all(|&it| it == 0));
    assert_eq!(picture.splits, 0);
}

#[test]
fn coincident_faces_stop_at_the_budget() {
    let walls: Vec<_> = (0..50).map(|number| wall(number, SIZE, 3.0, DVec2::ZERO)).collect();
    let mut stage = Warnock::default().with_step_budget(10_000);
    let message = draw(&mut stage, SIZE, &walls).unwrap_err().to_string();
    assert!(message.contains("budget of 10000") && message.contains("`zbuffer`"), "{message}");
    assert!(draw(&mut stage, SIZE, &crossing_walls()).is_ok());
}
